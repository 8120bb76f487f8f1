"""Routes between two points, ranked by what they really cost."""

from collections.abc import Sequence
from contextlib import closing
from dataclasses import asdict, replace
from typing import Any, get_args

import numpy as np
import shapely

from ..arrays import Array
from ..comparison import assembled
from ..design import Design
from ..errors import InputError, choose_from
from ..files.crs import WGS84
from ..files.settings import ASSUMED
from ..jobs import Surroundings
from ..language import Text
from ..parallel import Workers
from ..progress import Progress, part, silent
from ..spotting.spotter import Method
from ..standards.criteria import Criteria
from ..terrain.route import Route
from .alternatives import Alternative, Origin, measured, ranking_table
from .blockers import check_ground, check_sites, no_route
from .candidates import Web
from .estimate import estimate_legs
from .improve import Trial, Trials, different, improved, mend_cheaper
from .land import Land
from .lines import Rivals, polished, turns_deg
from .output import write_alternatives
from .request import MAX_ALTERNATIVES, Point, Request, checked_request
from .trials import Site, design_fully, prove_bound
from .yardstick import yardstick_of

__all__ = ["MAX_ALTERNATIVES", "Alternative", "propose_routes", "ranking_table", "write_alternatives"]

_SPARE_LINES = 2  # spotted besides those asked for, since the estimate misjudges some
_CHEAPEST_DESIGNED = 2
_REFILLS = 3
_SLIGHT_TURN_DEG, _WORTH_A_KINK = 2.0, 0.005  # and the share of the straight line's cost that it must save
_MARGIN_SPANS = 2.0  # around the area, so that a short line has room too


def propose_routes(
    start: Point | None,
    end: Point | None,
    surroundings: Surroundings,
    criteria: Criteria,
    *,
    waypoints: Sequence[Point] = (),
    crs: Any = WGS84,
    alternatives: int = 3,
    own_route: Route | None = None,
    corridor_m: float | None = None,
    start_station_m: float = 0.0,
    method: Method = "optimal",
    step_m: float | None = None,
    name: str = "",
    progress: Progress = silent,
) -> list[Alternative]:
    """Up to `alternatives` clearly different routes: the compliant first, then by cost with the cables.

    Points are (longitude, latitude) or (easting, northing) in `crs`. `own_route` is ranked besides them, and gives
    the ends that are None. With `corridor_m`, they stay within that distance of it, or else of the straight line.
    Proposals with violations are returned only if none complies. If no route exists, an `InputError` says why.
    """
    if method not in get_args(Method):
        unknown = Text(f"The method «{method}» is not known. ", f"El método «{method}» no se conoce. ")
        raise InputError(unknown + choose_from(method, get_args(Method)))
    request = checked_request(start, end, waypoints, crs, own_route, corridor_m, alternatives, criteria)
    arguments = surroundings, _with_assumed_weights(criteria), {"method": method, "step_m": step_m}
    site = Site(*arguments)
    with closing(site.terrain), Workers(site, Site, *arguments) as workers:
        web = _open_web(request, site, part(progress, 0, 0.12))
        land, trials = web.land, Trials(web.land, workers, start_station_m)
        finalists = _finalists(request, web, trials, alternatives, part(progress, 0.12, 0.7))
        designer = _Designer(request, site, workers, web, trials)
        own_design = designer.design(finalists, own_route, part(progress, 0.7, 0.87))
        chosen = designer.choose(alternatives, part(progress, 0.87, 0.91))
        origins: list[tuple[Design, Origin]] = [
            (design, "straight" if np.array_equal(trial.line, request.stops_m) else "proposed")
            for trial, design in chosen.items()
        ]
        origins += [(own_design, "own")] if own_design else []
        origins.sort(key=lambda each: (not each[0].compliant, each[0].analysis.total_cost))
        designs = _with_bounds([design for design, _ in origins], workers, part(progress, 0.91, 0.99))
        ranked = [
            measured(replace(design, name=_title(name, rank)), origin, land)
            for rank, (design, (_, origin)) in enumerate(zip(designs, origins, strict=True), 1)
        ]
    progress(1.0)
    return ranked


def _with_assumed_weights(criteria: Criteria) -> dict[str, Any]:
    """The tables of the criteria, with the weights that the user left alone marked so that reports list them."""
    given = criteria.data.get("routing", {})
    weights = asdict(criteria.routing)
    assumed = [key for key in weights if key not in given or key in given.get(ASSUMED, ())]
    return {**criteria.data, "routing": {**weights, ASSUMED: assumed}}


def _open_web(request: Request, site: Site, progress: Progress) -> Web:
    """Over the smallest area that holds the best way."""
    criteria, terrain, stops_m, crs_wkt = site.criteria, site.terrain, request.stops_m, request.crs_wkt
    progress(0.0)
    yardstick = yardstick_of(criteria, crs_wkt, check_ground(stops_m, crs_wkt, terrain), site.options.get("step_m"))
    sources = [*site.surroundings.obstacles, *terrain.coded_points()]
    found: Web | None = None
    for attempt, (areas, longest_m) in enumerate(request.areas(criteria, _MARGIN_SPANS * yardstick.span_m)):
        own = part(progress, 1 - 0.4**attempt, 1 - 0.4 ** (attempt + 1))
        area = shapely.union_all(areas)
        land = Land(area, stops_m, crs_wkt, terrain, sources, criteria, yardstick, part(own, 0, 0.5))
        check_sites(land)
        web = Web(land, areas, request.corridor_axis, part(own, 0.5, 1))
        if web.is_open:
            found = web
            if shapely.LineString(web.line_of(web.chain)).length <= longest_m:
                break
    if found is None:
        raise no_route(land, web.line_of(web.chain) if len(web.chain) else stops_m[:0], request.corridor_m is not None)
    return found


def _is_buildable(land: Land, line: Array) -> bool:
    is_blocked = estimate_legs(land, line[:-1], line[1:]).is_blocked.any()
    return not is_blocked and bool((turns_deg(line) <= land.yardstick.widest_turn_deg).all())


def _from_own(request: Request, web: Web) -> list[Array]:
    """The user's line as a start for improving, unless it might miss a waypoint."""
    if request.own_line is None or request.corridor_m is None or len(request.stops_m) > 2:
        return []
    land, reach_m = web.land, min(request.corridor_m, web.spacing_m)
    lines = [request.own_line, polished(land, request.own_line, reach_m, Rivals((), reach_m))]
    return [line for line in lines if _is_buildable(land, line) and land.can_turn_at(line[1:-1]).all()]


def _finalists(request: Request, web: Web, trials: Trials, count: int, progress: Progress) -> list[Trial]:
    """The lines that are worth designing in full, after spotting many quickly."""
    land, keeps_cheapest = web.land, web.land.criteria.routing.keep_cheapest
    separation_m, reach_m = request.separation_m(land.criteria), request.corridor_m or np.inf
    straight = [request.stops_m] if _is_buildable(land, request.stops_m) else []
    lines = web.different_lines(count + _SPARE_LINES, separation_m, part(progress, 0, 0.12))
    lines += [*straight, *_from_own(request, web), *(web.unweighted_lines() if keeps_cheapest else [])]
    if not trials.spot(lines, part(progress, 0.12, 0.35)):
        raise InputError(Text("No route was found. ", "No se halló ninguna ruta. ") + trials.refusals[0])
    cheapest: list[Trial] = []
    if keeps_cheapest:
        mend_cheaper(trials, reach_m, part(progress, 0.35, 0.42))
        first, nobody = trials.ranked(weighted=False)[:1], Rivals((), separation_m)
        cheapest = improved(trials, first, nobody, reach_m, part(progress, 0.42, 0.7), weighted=False)
    seeds = different([*cheapest, *trials.ranked()], separation_m, count)[len(cheapest) :]
    best = improved(
        trials, seeds, Rivals([each.line for each in cheapest], separation_m), reach_m, part(progress, 0.7, 1)
    )
    if keeps_cheapest:
        # Quick spotting misjudges a line by about one per cent, so the runners-up and the straight line may yet win.
        best += [*trials.ranked(weighted=False)[:_CHEAPEST_DESIGNED], *trials.spot(straight, silent)]
    return list(dict.fromkeys([*cheapest, *best]))


class _Designer:
    """Designs trials in full, and picks the alternatives from those designs."""

    def __init__(self, request: Request, site: Site, workers: Workers[Site], web: Web, trials: Trials) -> None:
        self._site, self._workers, self._web, self._trials = site, workers, web, trials
        self._own_line, self._separation_m = request.own_line, request.separation_m(site.criteria)
        self._designs: dict[Trial, Design] = {}

    def design(self, trials: Sequence[Trial], own_route: Route | None, progress: Progress) -> Design | None:
        """Returns the design of the user's own route."""
        site, trials = self._site, [trial for trial in trials if self._is_new(trial)]
        routes = [self._trials.route_of(trial.line) for trial in trials] + ([own_route] if own_route else [])
        designs = [
            assembled(site.corridor(profile, data), parts)
            for profile, data, parts in self._workers.map(design_fully, routes, progress)
        ]
        self._designs.update(zip(trials, designs, strict=False))
        return designs[-1] if own_route else None

    def choose(self, count: int, progress: Progress) -> dict[Trial, Design]:
        """Where some finalists fail or come too close to a better one, other trials take their place."""
        for attempt in range(_REFILLS):
            chosen, own = self._best(count), part(progress, attempt / _REFILLS, (attempt + 1) / _REFILLS)
            self._spot_detours(chosen, count, part(own, 0, 0.5))
            spare = [trial for trial in self._trials.ranked() if self._is_new(trial) and len(trial.errors_m) <= 1]
            more = different([*chosen, *spare], self._separation_m, count)[len(chosen) :]
            self.design(more, None, part(own, 0.5, 1))
        return {trial: self._designs[trial] for trial in self._best(count)}

    def _spot_detours(self, chosen: list[Trial], count: int, progress: Progress) -> None:
        """Where too few trials comply: the rest are mostly near copies that fail at the same places."""
        ranked, separation_m = self._trials.ranked(), self._separation_m
        sound = [trial for trial in ranked if self._is_new(trial) and not len(trial.errors_m)]
        places_m = np.vstack([trial.error_places_m for trial in ranked])
        if len(places_m) and len(different([*chosen, *sound], separation_m, count)) < count:
            self._trials.spot(
                self._web.lines_avoiding(places_m, [each.line for each in chosen], separation_m), progress
            )

    def _is_new(self, trial: Trial) -> bool:
        return trial not in self._designs and (self._own_line is None or not np.array_equal(trial.line, self._own_line))

    def _is_idle_kink(self, trial: Trial) -> bool:
        """All but straight, and cheaper than a compliant straight line by no more than the search's own scatter."""
        straight = next((design for each, design in self._designs.items() if len(each.line) == 2), None)
        if not straight or not straight.compliant or len(trial.line) == 2:
            return False
        saving = 1 - self._designs[trial].analysis.total_cost / max(straight.analysis.total_cost, 1e-9)
        return bool(turns_deg(trial.line).max() < _SLIGHT_TURN_DEG and 0 <= saving < _WORTH_A_KINK)

    def _best(self, count: int) -> list[Trial]:
        trials = [trial for trial, design in self._designs.items() if design.compliant] or list(self._designs)
        trials = [trial for trial in trials if not self._is_idle_kink(trial)]

        def merit(trial: Trial, weighted: bool = True) -> tuple[int, float]:
            analysis = self._designs[trial].analysis
            return len(analysis.errors), analysis.total_cost + weighted * trial.penalty

        cheapest = sorted(trials, key=lambda trial: merit(trial, False))[
            : int(self._site.criteria.routing.keep_cheapest)
        ]
        return different([*cheapest, *sorted(trials, key=merit)], self._separation_m, count)


def _with_bounds(designs: list[Design], workers: Workers[Site], progress: Progress) -> list[Design]:
    tasks = {
        design: (design.profile, design.criteria.data, design.layout, design.step_m, design.cost)
        for design in designs
        if design.compliant and design.step_m
    }
    proved = {
        design: replace(design, lower_bound=least, seconds={**design.seconds, "bound": seconds})
        for design, (least, seconds) in zip(
            tasks, workers.map(prove_bound, list(tasks.values()), progress), strict=True
        )
    }
    return [proved.get(design, design) for design in designs]


def _title(name: str, rank: int) -> str:
    """The same in both languages."""
    return f"{name} – Alt. {rank}" if name else f"Alt. {rank}"
