"""Edits by hand. Each takes a design and gives a new one that is judged whole, so undo is keeping the old."""

import itertools
import re
from bisect import bisect_left
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import shapely

from .arrays import Array
from .checks.analysis import Analysis
from .checks.judge import LEAST_SPAN_M, check_names, check_stations, is_dead_end, judge_around
from .corridor import Corridor
from .design import Design, design_line
from .electrical.hot_curve import heated_on
from .errors import InputError
from .files.crs import transform
from .files.layer import plain
from .language import Text
from .layout import Layout, Structure, Support
from .obstacles.reading import CORRIDOR_M
from .progress import Progress, silent
from .spotting.menu import Role, menu_of
from .spotting.sizing import Stake, size, stake_of
from .spotting.spotter import Spotter, Window
from .standards.criteria import Criteria
from .standards.towers import SIZED
from .stations import format_station
from .terrain.profile import Profile
from .terrain.route import AT_VERTEX_M, Route
from .terrain.route_files import RouteOptions, route_from_points

_LEAST_GAP_M = 2 * LEAST_SPAN_M
_SAME_PLACE_M = 0.05


@dataclass(frozen=True, eq=False)
class Trial:
    """A change with only the sections around it judged. It is no verdict on the line."""

    layout: Layout
    index: int  # of the changed support, in `layout`
    part: Analysis

    @property
    def first(self) -> int:
        """The index in `layout` of the part's first support."""
        return self.part.supports[0].number - 1


def vertex_of(design: Design, index: int) -> int | None:
    """The vertex of the route on which a support stands."""
    route, station_m = design.profile.route, design.layout[index].station_m
    vertex = int(route.nearest_vertex(station_m))
    return vertex if abs(route.vertex_stations_m[vertex] - station_m) <= AT_VERTEX_M else None


def check_free(design: Design, index: int) -> None:
    """Refuse a support that is locked, or that holds an end or a turn of the route."""
    check_unlocked(design, index)
    if vertex_of(design, index) is not None:
        raise InputError(
            f"Support {index + 1} stands on a vertex of the route. Move the vertex on the map.",
            f"El apoyo {index + 1} está en un vértice del trazado. Mueva el vértice en el mapa.",
        )


def check_unlocked(design: Design, index: int) -> None:
    if design.layout[index].locked:
        raise InputError(
            f"Support {index + 1} is locked. Unlock it first.",
            f"El apoyo {index + 1} está bloqueado. Desbloquéelo primero.",
        )


def try_move(design: Design, index: int, station_m: float) -> Trial:
    """One step of a drag. The support keeps its head and height, and stops short of its neighbours.

    Only those three are sized again; `move_support` sizes their whole sections.
    """
    check_free(design, index)
    layout, route = design.layout, design.profile.route
    own_m = layout[index].station_m
    low_m = layout[index - 1].station_m + _LEAST_GAP_M if index else route.start_m
    high_m = layout[index + 1].station_m - _LEAST_GAP_M if index + 1 < len(layout) else route.end_m
    moved = replace(layout[index], station_m=float(np.clip(station_m, min(low_m, own_m), max(high_m, own_m))))
    return _trial(design.corridor, layout, index, stake_of(design.corridor, moved), reach=1)


def move_support(design: Design, index: int, station_m: float) -> Design:
    layout = try_move(design, index, station_m).layout
    return design.with_layout(_trial(design.corridor, layout, index, stake_of(design.corridor, layout[index])).layout)


def add_support(design: Design, station_m: float) -> Design:
    """With the structure that suits the place best."""
    index = bisect_left(design.layout, station_m, key=lambda support: support.station_m)
    layout = (*design.layout[:index], Support(float(station_m)), *design.layout[index:])
    check_stations(design.corridor, layout)
    return design.with_layout(_best_fitted(design.corridor, layout, index))


def try_delete(design: Design, index: int) -> Trial:
    """The line without a support, whether or not it may be deleted."""
    layout = design.layout[:index] + design.layout[index + 1 :]
    check_stations(design.corridor, layout)
    beside = max(index - 1, 0)
    return _trial(design.corridor, layout, beside, stake_of(design.corridor, layout[beside]))


def delete_supports(design: Design, indices: Iterable[int]) -> Design:
    remaining = design
    for index in sorted(set(indices), reverse=True):
        check_free(design, index)
        remaining = replace(remaining, layout=try_delete(remaining, index).layout)
    return design.with_layout(remaining.layout)


def lock_supports(design: Design, indices: Iterable[int], locked: bool = True) -> Design:
    chosen = set(indices)
    layout = (replace(each, locked=locked) if row in chosen else each for row, each in enumerate(design.layout))
    return replace(design.with_layout(layout), method=design.method, lower_bound=design.lower_bound)


def set_structure(design: Design, index: int, kept: Structure) -> Design:
    """Keep what `kept` names from now on, and choose the rest: first the fewest violations, then the least cost."""
    support = design.layout[index]
    check_names(design.criteria, kept, format_station(support.station_m))
    layout = (*design.layout[:index], replace(support, kept=kept), *design.layout[index + 1 :])
    return design.with_layout(_best_fitted(design.corridor, layout, index))


def respot_between(design: Design, first: int, last: int, progress: Progress = silent) -> Design:
    """Spot again between two supports, which stay, as do those that are locked or have a chosen structure."""
    first, last = sorted((first, last))
    if first == last:
        raise InputError("Select two different supports.", "Seleccione dos apoyos distintos.")
    window = design.layout[first].station_m, design.layout[last].station_m
    return _respotted(design, design.layout, [window], progress)


def respot_all(
    design: Design, profile: Profile | None = None, criteria: Criteria | None = None, progress: Progress = silent
) -> Design:
    """Spot the whole route again around the supports that are locked or have a chosen structure.

    Under other criteria, those keep their place and as much of their structure as the new catalogue has.
    """
    profile = profile or design.profile
    criteria = heated_on(profile, criteria or design.criteria)
    held = [replace(each, kept=_known(criteria, each.kept)) for each in design.layout if _is_held(each)]
    spotted = design_line(profile, criteria, locked=held, name=design.name, progress=progress)
    layout = _with_own_locks(spotted.layout, held)
    return replace(spotted, layout=layout, analysis=spotted.with_layout(layout).analysis)


def rejudge(design: Design, profile: Profile, criteria: Criteria) -> Design:
    """The same supports on the same route, under other criteria or with the land read again."""
    corridor = Corridor(profile, heated_on(profile, criteria))
    return replace(design, corridor=corridor, template_cost=None).with_layout(design.layout)


def with_template_cost(design: Design, progress: Progress = silent) -> Design:
    """The design with the cost to compare it with, which is lost when its route or its criteria change."""
    locked = [each for each in design.layout if _is_held(each)]
    template = Spotter(design.corridor).spot("template", locked, progress).template.analysis
    return replace(design, template_cost=template.cost if len(template.errors) <= len(design.analysis.errors) else None)


def bent_vertices(design: Design, index: int, to_xy_m: Sequence[float] | None) -> Array:
    """The route's vertices with a support's place moved to a point, or with its turn straightened for `None`.

    A locked support never leaves its place on the ground, so the nearest one on each side becomes a vertex.
    """
    check_unlocked(design, index)
    route, station_m = design.profile.route, design.layout[index].station_m
    points = dict(zip(route.vertex_stations_m.tolist(), map(tuple, route.xy_m.tolist()), strict=True))
    locks_m = [
        each.station_m for row, each in enumerate(design.layout) if each.locked and vertex_of(design, row) is None
    ]
    before_m = [at_m for at_m in points if at_m < station_m - AT_VERTEX_M]
    after_m = [at_m for at_m in points if at_m > station_m + AT_VERTEX_M]
    before_m += [at_m for at_m in locks_m if max(before_m, default=np.inf) < at_m < station_m][-1:]
    after_m[:0] = [at_m for at_m in locks_m if station_m < at_m < min(after_m, default=-np.inf)][:1]
    before, after = ([points.get(at_m) or route.point_at(at_m) for at_m in side] for side in (before_m, after_m))
    return np.array([*before, *([] if to_xy_m is None else [to_xy_m]), *after], float)


def route_through(design: Design, xy_m: Array) -> Route:
    """The design's route with other vertices, given in its own CRS."""
    route = design.profile.route
    return route_from_points(xy_m, route.crs_wkt, RouteOptions(start_station_m=route.start_m, simplify_m=0), route.name)


def carry_onto(design: Design, profile: Profile, progress: Progress = silent) -> Design:
    """The design on an edited route. Supports stay on the ground where the route did, and the rest is spotted again."""
    old, new = design.profile.route, profile.route
    old_m = np.array([support.station_m for support in design.layout])
    new_m = _stations_on(new, *transform(*old.point_at(old_m), old.crs_wkt, new.crs_wkt))
    stays = ~np.isnan(new_m)
    for row in (row for row, support in enumerate(design.layout) if support.locked and not stays[row]):
        raise InputError(
            f"The new route misses support {row + 1}, which is locked. Unlock it or keep the route on it.",
            f"El nuevo trazado no pasa por el apoyo {row + 1}, que está bloqueado. Desbloquéelo o pase por él.",
        )
    rows = np.flatnonzero(stays)[np.argsort(new_m[stays])]
    layout = tuple(replace(design.layout[row], station_m=float(new_m[row])) for row in rows)
    criteria = heated_on(profile, _with_shifted_ranges(design.criteria, old, new, old_m[rows], new_m[rows]))
    if len(layout) < 2:
        return respot_all(replace(design, layout=layout), profile, criteria, progress)
    # Between neighbours, with a gap before the first and one after the last: is it anything but the span it was?
    at_m = new_m[rows]
    same = (np.diff(rows) == 1) & (np.abs(np.diff(at_m) - np.diff(old_m[rows])) < _SAME_PLACE_M)
    changed = np.array(
        [at_m[0] > new.start_m or rows[0] > 0, *~same, at_m[-1] < new.end_m or rows[-1] < len(old_m) - 1]
    )
    changed[np.searchsorted(at_m, np.setdiff1d(new.vertex_stations_m, at_m))] = True
    turned = np.abs(new.deflection_at(at_m) - old.deflection_at(old_m[rows])) > 0.01
    free = np.flatnonzero(changed[:-1] | changed[1:] | turned)
    edges_m = np.array([-np.inf, *at_m, np.inf])
    windows = [(float(edges_m[row]), float(edges_m[row + 2])) for row in free]
    carried = replace(design, corridor=Corridor(profile, criteria), template_cost=None)
    return _respotted(carried, layout, windows, progress) if windows else carried.with_layout(layout)


def with_earlier_obstacles(profile: Profile, earlier: Profile) -> Profile:
    """Keep the obstacles of layers that are no longer at hand, so that no edit complies by forgetting them."""
    present = {each.source for each in profile.obstacles}
    in_qgis = set(map(plain, present))
    present |= {source for source in {each.source for each in earlier.obstacles} if _layer_names(source) & in_qgis}

    def onto_route(xy: Array) -> Array:
        return np.column_stack(transform(xy[:, 0], xy[:, 1], earlier.route.crs_wkt, profile.route.crs_wkt))

    lost = [each for each in earlier.obstacles if each.source not in present]
    if not lost:
        return profile
    shapes = shapely.transform([each.geometry for each in lost], onto_route)
    # Even those that are now far off, since the next edit may come back to them.
    kept = [replace(each, geometry=shape) for each, shape in zip(lost, shapes, strict=True)]
    names = ", ".join(dict.fromkeys(each.source for each in lost))
    warning = Text(
        f"The obstacles of {names} are known only within {CORRIDOR_M:g} m of the route for which they were read. "
        "Assign their layers to check the route as it is now.",
        f"Los obstáculos de {names} solo se conocen a {CORRIDOR_M:g} m del trazado para el que se leyeron. Asigne sus "
        "capas para verificar el trazado actual.",
    )
    return replace(profile, obstacles=(*profile.obstacles, *kept), warnings=(*profile.warnings, warning))


def check_within_known_obstacles(route: Route, known: Profile) -> None:
    """Refuse a route that leaves the strip in which a profile's obstacles were read, for when no layer is at hand."""
    reach_m = CORRIDOR_M / 2  # the rest is for set-backs and the blown conductor
    xy_m = np.column_stack(transform(route.xy_m[:, 0], route.xy_m[:, 1], route.crs_wkt, known.route.crs_wkt))
    if known.obstacles and not shapely.linestrings(known.route.xy_m).buffer(reach_m).covers(shapely.linestrings(xy_m)):
        names = obstacle_sources(known)
        raise InputError(
            f"The obstacles of {names} are known only near the route for which they were read. To move it more than "
            f"{reach_m:g} m, add their layers and assign them under Obstacles.",
            f"Los obstáculos de {names} solo se conocen cerca del trazado para el que se leyeron. Para moverlo más de "
            f"{reach_m:g} m, agregue sus capas y asígnelas en Obstáculos.",
        )


def obstacle_sources(profile: Profile) -> str:
    return ", ".join(dict.fromkeys(each.source for each in profile.obstacles))


def _layer_names(source: str) -> set[str]:
    """What QGIS calls the layer of "vias.shp" or "plano.gpkg (casas)"."""
    found = re.fullmatch(r"(.+?)\.\w+(?: \((.+)\))?", source)
    if not found:
        return set()
    return {plain(found[2]), plain(f"{found[1]} {found[2]}")} if found[2] else {plain(found[1])}


def _trial(corridor: Corridor, layout: Layout, index: int, stake: Stake, reach: int | None = None) -> Trial:
    """Put a stake at `index` and size the sections that it affects, or only `reach` supports to each side."""
    (first, start), (last, stop) = (_section_ends(corridor, layout, index, step) for step in (-1, 1))
    if reach is not None:
        first, last = max(first, index - reach), min(last, index + reach)
    stakes = [stake if row == index else stake_of(corridor, layout[row]) for row in range(start, stop + 1)]
    sized = (*layout[:start], *size(corridor, stakes, range(first - start, last - start + 1)), *layout[stop + 1 :])
    return Trial(sized, index, judge_around(corridor, sized, index))


def _section_ends(corridor: Corridor, layout: Layout, index: int, step: int) -> tuple[int, int]:
    """The next two supports in one direction that end a section; an end of the line counts as often as needed."""
    end = len(layout) - 1 if step > 0 else 0
    found = (row for row in range(index + step, end + step, step) if is_dead_end(corridor, layout[row]))
    near, far, *_ = *itertools.islice(found, 2), end, end
    return near, far


def _best_fitted(corridor: Corridor, layout: Layout, index: int) -> Layout:
    """Try every head, height and role at one support."""
    support, route, criteria = layout[index], corridor.route, corridor.criteria
    at_m = np.array([support.station_m])
    place = corridor.sites.places(at_m, [corridor.sites.section_climate(at_m[0], at_m[0])])[0]
    menu, turn_deg = menu_of(criteria, place, support.kept), float(route.deflection_at(support.station_m))
    roles = {Role.RUNNING, Role.STRAIN}
    if min(support.station_m - route.start_m, route.end_m - support.station_m) <= AT_VERTEX_M:
        roles = {Role.TERMINAL}
    elif support.structure.is_complete and stake_of(corridor, support).role == Role.ANCHOR:
        # Only the whole line shows whether an anchor is needed, so it stays one unless its user says otherwise.
        roles = {Role.ANCHOR}
    fitting = [key for key in menu.groups if key[1] in roles] or list(menu.groups)
    fitting = [key for key in fitting if len(menu.options(*key, turn_deg))] or fitting
    trials = [_trial(corridor, layout, index, Stake(support, *key)) for key in fitting]
    return min(trials, key=_merit).layout


def _merit(trial: Trial) -> tuple[int, float, float]:
    """Less is better. Where every choice leaves a span too low, the least low is the best."""
    lacking_m = sum(max(-span.clearance_margin_m, 0.0) for span in trial.part.spans)
    return len(trial.part.errors), round(lacking_m, 2), trial.part.cost


def _is_held(support: Support) -> bool:
    return support.locked or support.kept != Structure()


def _respotted(design: Design, layout: Layout, windows: Sequence[Window], progress: Progress) -> Design:
    """The search is given only the part that can change, so its time does not grow with the line."""
    corridor, end = design.corridor, len(layout) - 1
    anchors = [row for row, each in enumerate(layout) if stake_of(corridor, each).role >= Role.ANCHOR]
    from_m, to_m = min(window[0] for window in windows), max(window[1] for window in windows)
    first = max((row for row in anchors if layout[row].station_m <= from_m), default=0)
    last = min((row for row in anchors if layout[row].station_m >= to_m), default=end)
    # One section more, whose far support lacks a span there and so is left as it was.
    start, stop = _section_ends(corridor, layout, first, -1)[0], _section_ends(corridor, layout, last, 1)[0]
    held = tuple(replace(support, locked=_is_held(support)) for support in layout[start : stop + 1])
    part = _with_own_locks(Spotter(corridor).respot(held, windows, progress).layout, layout)
    before, after = layout[: start + 1] if start else (), layout[stop:] if stop < end else ()
    return design.with_layout((*before, *part[bool(before) : len(part) - bool(after)], *after))


def _with_own_locks(layout: Layout, earlier: Iterable[Support]) -> Layout:
    """Unlock what was locked only to hold its chosen structure through a search."""
    loose_m = {support.station_m for support in earlier if not support.locked}
    return tuple(replace(each, locked=False) if each.station_m in loose_m else each for each in layout)


def _known(criteria: Criteria, kept: Structure) -> Structure:
    return replace(
        kept,
        assembly=kept.assembly if kept.assembly in criteria.usable_assemblies else "",
        pole=kept.pole if kept.pole in criteria.poles else "",
        guy=kept.guy if kept.guy in criteria.guys else "",
        foundation=kept.foundation if (kept.foundation == SIZED) == criteria.rated else "",
        equipment=tuple(name for name in kept.equipment if name in criteria.equipment),
    )


def _stations_on(route: Route, east_m: Array, north_m: Array) -> Array:
    """The station of each point, exact on a vertex; NaN for one that is off the route."""
    stations_m, off_m = route.nearest(shapely.points(east_m, north_m))
    vertices_m = route.vertex_stations_m[route.nearest_vertex(stations_m)]
    stations_m = np.where(np.abs(stations_m - vertices_m) <= _SAME_PLACE_M, vertices_m, stations_m)
    return np.where(off_m <= _SAME_PLACE_M, stations_m, np.nan)


def _with_shifted_ranges(criteria: Criteria, old: Route, new: Route, old_m: Array, new_m: Array) -> Criteria:
    """Stretches of another zone, soil or landform stay where they are on the ground as the stations change."""
    if not criteria.ranges and not criteria.towers.hills:
        return criteria
    pairs = {old.start_m: new.start_m, old.end_m: new.end_m} | dict(zip(old_m.tolist(), new_m.tolist(), strict=True))
    known_m = sorted(pairs)

    def shifted(at_m: float) -> float:
        return float(np.interp(at_m, known_m, [pairs[each] for each in known_m]))

    def moved(stretches: Iterable[dict[str, Any]]) -> list[dict[str, Any]]:
        ends_m = [(each, shifted(each["from_m"]), shifted(each["to_m"])) for each in stretches]
        return [each | {"from_m": min(one, two), "to_m": max(one, two)} for each, one, two in ends_m if one != two]

    hills = {"towers": {"hills": moved(criteria.data["towers"]["hills"])}} if criteria.towers.hills else {}
    return criteria.changed({"ranges": moved(criteria.data.get("ranges", [])), **hills})
