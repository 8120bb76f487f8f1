"""Moving vertices against the real, spotted cost.

Every other vertex moves at once. Cost is nearly local, so one spotting tells which of those moves paid, and the best
legs of all the trials are then joined into a line that is spotted in its turn.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np
import shapely

from ..arrays import Array
from ..errors import InputError
from ..language import Text
from ..obstacles.reading import CORRIDOR_M
from ..parallel import Workers
from ..progress import Progress, part, silent
from ..terrain.route import Route
from ..terrain.route_files import RouteOptions, route_from_points
from .estimate import estimate_legs
from .land import Land
from .lines import Rivals, best_through, is_stop, ring_m, without_straight_vertices
from .network import Network
from .trials import Costing, Site, cost_quickly

# How far vertices move in each round, in typical spans; each distance is a trial of its own.
_MOVES = ((1.0,), (0.35,))
_WIDER_MOVES = ((5.0, 1.5), (2.5, 0.6), (0.9, 0.25))
_MENDING_MOVES = ((0.6,), (0.15,))  # for lines that still have violations
_SIDESTEPS = (0.15, 0.4, 1.0)
# Work is counted in spottings, not seconds, so that results repeat. Trying to repair violations takes several.
_REPAIR_SPOTTINGS = 4
_SPOTTINGS_FOR_EACH, _SPOTTINGS_FOR_CHEAPEST = 8, 18  # after these no round starts
_VIOLATION_SUPPORTS = 30.0


@dataclass(frozen=True, eq=False)
class Trial:
    line: Array
    cost: float  # with the cables
    penalty: float  # from the weights
    leg_costs: Array  # with a high price on each violation
    leg_penalties: Array
    errors_m: Array  # along the line, in plan

    @property
    def error_places_m(self) -> Array:
        return np.column_stack([np.interp(self.errors_m, _along_m(self.line), axis) for axis in self.line.T])

    def merit(self, weighted: bool = True) -> tuple[int, float]:
        """Less is better."""
        return len(self.errors_m), self.cost + weighted * self.penalty


class Trials:
    """Every line that was spotted, so that none is spotted twice."""

    def __init__(self, land: Land, workers: Workers[Site], start_station_m: float) -> None:
        self.land, self._workers = land, workers
        self._options = RouteOptions(start_station_m=start_station_m, simplify_m=0.0)
        self._tried: dict[bytes, Trial | None] = {}
        self.refusals: list[Text] = []

    def ranked(self, weighted: bool = True) -> list[Trial]:
        """All so far, the best first."""
        return sorted(filter(None, self._tried.values()), key=lambda trial: trial.merit(weighted))

    @property
    def work(self) -> int:
        return sum(_REPAIR_SPOTTINGS if len(trial.errors_m) else 1 for trial in self.ranked())

    def route_of(self, line: Array) -> Route:
        return route_from_points(line, self.land.crs_wkt, self._options)

    def spot(self, lines: Iterable[Array], progress: Progress) -> list[Trial]:
        """Those that can be built, in order."""
        by_key = {line.tobytes(): line for line in lines}
        tasks = {}
        for key, line in by_key.items():
            if key not in self._tried:
                self._tried[key] = None
                try:
                    strip = shapely.LineString(line).buffer(CORRIDOR_M, quad_segs=4)
                    tasks[key] = self.route_of(line), self.land.obstacles.within(strip)
                except InputError as error:
                    self.refusals.append(error.text)
        costings = self._workers.map(cost_quickly, list(tasks.values()), progress)
        for (key, (route, _)), costing in zip(tasks.items(), costings, strict=True):
            if isinstance(costing, Text):
                self.refusals.append(costing)
            else:
                self._tried[key] = self._trial(by_key[key], route, costing)
        return [trial for key in by_key if (trial := self._tried[key])]

    def _trial(self, line: Array, route: Route, costing: Costing) -> Trial:
        land, vertices_m = self.land, _along_m(line)
        scale = vertices_m[-1] / route.length_m
        supports_m, errors_m = ((each - route.start_m) * scale for each in (costing.stations_m, costing.errors_m))

        def by_leg(at_m: Array, amounts: Array) -> Array:
            # What stands on a vertex is shared by its two legs.
            legs = [np.searchsorted(vertices_m[1:-1], at_m + shift_m) for shift_m in (-1.0, 1.0)]
            return np.bincount(np.concatenate(legs), np.tile(amounts / 2, 2), len(line) - 1)

        support_cost = land.yardstick.support_cost
        penalties = estimate_legs(land, line[:-1], line[1:]).penalty
        penalties += by_leg(vertices_m[1:-1], np.full(len(line) - 2, land.criteria.routing.angle_weight * support_cost))
        scores = by_leg(supports_m, costing.costs) + costing.cable_cost * np.diff(vertices_m) / vertices_m[-1]
        violations = by_leg(errors_m, np.full(len(errors_m), _VIOLATION_SUPPORTS * support_cost))
        return Trial(line, float(scores.sum()), float(penalties.sum()), scores + violations, penalties, errors_m)


def different(trials: Iterable[Trial], separation_m: float, count: int) -> list[Trial]:
    """The first ones that differ from all before them."""
    kept: list[Trial] = []
    for trial in trials:
        if len(kept) < count and Rivals([each.line for each in kept], separation_m).differ_from(trial.line):
            kept.append(trial)
    return kept


def improved(
    trials: Trials, seeds: Sequence[Trial], fixed: Rivals, reach_m: float, progress: Progress, weighted: bool = True
) -> list[Trial]:
    """For each seed, the best line found near it that still differs from the others and from the fixed lines.

    Unweighted, it seeks the least cost alone, and harder. `reach_m` is the room that there is to move in.
    """
    land, best, families = trials.land, list(seeds), [[seed] for seed in seeds]
    unit_m, rounds = min(land.yardstick.span_m, reach_m / 3), _MOVES if weighted else _WIDER_MOVES

    def rivals(index: int) -> Rivals:
        others = [each.line for at, each in enumerate(best) if at != index]
        return Rivals([*fixed.lines, *others], fixed.separation_m, 0.2)

    def adopt(lines: dict[int, list[Array]], own: Progress) -> None:
        trials.spot([line for each in lines.values() for line in each], own)
        for index, each in lines.items():
            spotted = trials.spot(each, silent)
            families[index] += spotted
            apart = [trial for trial in spotted if rivals(index).differ_from(trial.line)]
            best[index] = min([best[index], *apart], key=lambda trial: trial.merit(weighted))

    started, allowed = trials.work, len(seeds) * (_SPOTTINGS_FOR_EACH if weighted else _SPOTTINGS_FOR_CHEAPEST)
    for turn, moves in enumerate((*rounds, *_MENDING_MOVES)):
        # A compliant line is worth twice the wait.
        if trials.work - started >= allowed * (2 if any(len(trial.errors_m) for trial in best) else 1):
            break
        own = part(progress, *np.minimum(np.array([turn, turn + 1]) / len(rounds), 1).tolist())
        active = [index for index, trial in enumerate(best) if turn < len(rounds) or len(trial.errors_m)]
        moved = {
            at: [line for spans in moves for line in _moved(land, best[at], spans * unit_m, turn, rivals(at), weighted)]
            for at in active
        }
        adopt(moved, part(own, 0, 0.7))
        adopt({at: _joined(land, families[at], weighted) for at in active}, part(own, 0.7, 1))
    return best


def mend_cheaper(trials: Trials, reach_m: float, progress: Progress) -> None:
    """Where the cheapest line has violations that a dearer one lacks, spot it again with slight bends at them."""
    land, ranked = trials.land, trials.ranked(weighted=False)
    cheapest = min(ranked, key=lambda trial: trial.cost)
    if cheapest is not ranked[0]:
        unit_m, nobody = min(land.yardstick.span_m, reach_m / 3), Rivals((), 1.0)
        bent = (_moved(land, cheapest, spans * unit_m, 0, nobody, False) for spans in _SIDESTEPS)
        trials.spot([line for lines in bent for line in lines], progress)


def _along_m(line: Array) -> Array:
    return np.append(0.0, np.cumsum(np.hypot(*np.diff(line, axis=0).T)))


def _moved(land: Land, trial: Trial, move_m: float, turn: int, rivals: Rivals, weighted: bool) -> Iterator[Array]:
    """The line with its odd vertices moved or dropped, then its even ones, each where the estimate likes best.

    A violation far from any vertex gets a new one, so that the line can step aside there. So does a straight line.
    """
    line, vertices_m = trial.line, _along_m(trial.line)
    wanted_m = list(trial.errors_m)
    if not wanted_m and is_stop(land, line).all():
        longest = np.diff(vertices_m).argmax()
        wanted_m = [vertices_m[longest] + (0.5, 0.3, 0.7)[turn % 3] * np.diff(vertices_m)[longest]]
    is_new = np.zeros(len(line), bool)
    for at_m in wanted_m:
        if np.abs(vertices_m - at_m).min() > land.yardstick.span_m:
            at = np.searchsorted(vertices_m, at_m)
            line = np.insert(line, at, [np.interp(at_m, vertices_m, axis) for axis in line.T], axis=0)
            vertices_m, is_new = np.insert(vertices_m, at, at_m), np.insert(is_new, at, True)
    free = np.flatnonzero(~is_stop(land, line))
    moves_m = np.vstack([ring_m(move_m, 10, turn / 3), ring_m(move_m / 2, 6, turn / 3)])
    for moving in filter(len, (free[::2], free[1::2])):
        moves = np.isin(np.arange(len(line)), moving)
        layers = [point + moves_m if is_moved else point[None] for point, is_moved in zip(line, moves, strict=True)]
        # Dropping a vertex is tried in alternate rounds, or a leg that did not pay would be proposed for ever.
        optional = np.where(moves, ~is_new & (turn % 2 == 1), is_new)
        if (found := best_through(land, layers, optional, rivals, weighted)) is not None:
            yield found


def _joined(land: Land, family: Sequence[Trial], weighted: bool) -> list[Array]:
    """The line made of the best legs of some trials, if there is one."""
    ids: dict[tuple[float, ...], int] = {}
    scores: dict[tuple[int, int], list[float]] = {}
    for trial in family:
        points = [ids.setdefault(tuple(point), len(ids)) for point in trial.line.tolist()]
        for tail, head, score in zip(
            points, points[1:], trial.leg_costs + weighted * trial.leg_penalties, strict=False
        ):
            scores.setdefault((tail, head), []).append(score)
    xy_m, (tails, heads) = np.array(list(ids)), np.array(list(scores)).T
    network = Network(land, xy_m, tails, heads, ids[tuple(family[0].line[-1].tolist())])
    # The scores hold what their angles cost, so the network's own estimate of that must count for little.
    chain = network.cheapest(1e3 * np.array([np.mean(each) for each in scores.values()]) + 1e-9)
    return [without_straight_vertices(land, xy_m[network.points(chain)])] if len(chain) else []
