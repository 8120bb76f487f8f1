"""What a support costs at each node, tabulated from the real mechanical model.

Three things besides its shape, role and turn decide it: its section's tension, its wind span, and the break in slope
between its two spans, which with the wind span gives every weight span.
"""

import functools
import itertools
import math
from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Array, Values, join, pick, take
from ..layout import NO_GUYS, Structure
from ..structures.guys import LAYOUTS
from ..structures.loads import CableLoads, Side, cable_loads, loaded_cases
from ..structures.shapes import Shape
from .lattice import Lattice
from .levels import Levels, levels_of
from .menu import Menu, Role, padded

# A break is the sum of both spans' slopes down from the support: positive on a crest.
_BREAK_STEP, _BREAK_LIMIT = 0.01, 1.5
_BREAK_BINS = np.arange(-_BREAK_LIMIT, _BREAK_LIMIT + _BREAK_STEP / 2, _BREAK_STEP)
_ALL_GUYS = frozenset(LAYOUTS) - {NO_GUYS}
_SLACKER_LEVELS = 15
_FIRST_BIN = 0.25  # of the reach: wind spans this short are all priced alike


@dataclass(frozen=True)
class Detail:
    """How finely one kind of table is divided."""

    wind_spans: int
    breaks: tuple[float, ...]
    class_stride: int = 1
    between: bool = False  # a bin lies between two breaks and takes the dearer, instead of around one


# A tower's ratings are cliffs, and its weight span moves by hundreds of metres within a pole's bin of break.
_STRAIN_BREAKS = (-1.5, -1.2, -0.95, -0.7, -0.5, -0.35, -0.22, -0.1, 0.05, 0.2, 0.35, 0.5, 0.7, 0.95, 1.2, 1.5)
_RUNNING_TOWER = Detail(
    12, (-1.5, *np.arange(-0.12, 0.2, 0.03).round(2), 0.23, 0.29, 0.35, 0.45, 0.55, 0.7, 1.5), between=True
)
_STRAIN_TOWER = Detail(4, _STRAIN_BREAKS, between=True)


@dataclass(frozen=True)
class Fineness:
    classes: int
    running: Detail
    strain: Detail
    special: Detail  # for a turn, an end or a structure that the user chose: each has tables of its own
    tower_stride: int  # of their classes


@dataclass(frozen=True)
class _Table:
    menu: Menu
    levels: Levels
    shape: Shape
    role: Role
    deflection_deg: float
    options: tuple[int, ...]
    detail: Detail
    classes: int
    reach_m: float  # the greatest wind span

    @property
    def columns(self) -> int:
        return math.ceil(self.classes / self.detail.class_stride)

    @property
    def wind_step_m(self) -> float:
        return self.reach_m * (1 - _FIRST_BIN) / self.detail.wind_spans


class Prices:
    """`table[node, role]` is -1 where a node cannot take a role."""

    def __init__(self, lattice: Lattice, reach_m: Array, fineness: Fineness) -> None:
        """`reach_m` is the longest span that each shape can have."""
        self._lattice, self.reach_m, self._fineness = lattice, reach_m, fineness
        self._tables: dict[_Table, int] = {}
        table = np.full((*lattice.allowed.shape, len(Role)), -1, np.int32)
        self._assign_free(table)
        for station in lattice.pins:
            self._assign_pinned(table, station)
        table[~lattice.allowed] = -1
        lattice.allowed &= (table >= 0).any(axis=2)
        self.table = table.reshape(-1, len(Role))
        self._fill()

    def _add(self, station: int, shape: int, role: Role, options: Array, special: bool) -> int:
        lattice, fineness = self._lattice, self._fineness
        if not len(options):
            return -1
        detail = fineness.special if special else fineness.running if role == Role.RUNNING else fineness.strain
        if lattice.criteria.rated:
            detail = _RUNNING_TOWER if role == Role.RUNNING else _STRAIN_TOWER
            detail = replace(detail, class_stride=fineness.tower_stride)
        levels = levels_of(lattice.criteria, lattice.places[lattice.place_of[station]].climate)
        reach_m = float(min(self.reach_m[shape], levels.span_limit_m)) / (2 if role == Role.TERMINAL else 1)
        turn_deg = float(lattice.deflections_deg[station])
        spec = lattice.menu(station), levels, lattice.shapes[shape], role, turn_deg, tuple(options.tolist())
        return self._tables.setdefault(_Table(*spec, detail, fineness.classes, reach_m), len(self._tables))

    def _assign_free(self, table: Array) -> None:
        lattice = self._lattice
        free = np.ones(len(lattice.stations_m), bool)
        free[list(lattice.pins)] = False
        guys_blocked = self._guys_blocked(free[:, None] & lattice.allowed)
        for index, shape in enumerate(lattice.shapes):
            blocked = guys_blocked[..., index]
            for place in np.unique(lattice.place_of[free & lattice.allowed[:, index]]):
                for role in (Role.RUNNING, Role.STRAIN, Role.ANCHOR):
                    for barred in (False, True):
                        at = np.flatnonzero(free & (lattice.place_of == place) & (blocked[int(role > 0)] == barred))
                        if len(at):
                            options = lattice.menu(at[0]).options(
                                shape, role, 0.0, _ALL_GUYS if barred else frozenset()
                            )
                            table[at, index, role] = self._add(at[0], index, role, options, special=False)

    def _guys_blocked(self, nodes: Array) -> Array:
        """(2, stations, shapes), for some nodes: whether a keep-out bars a guy across the line, and one along it."""
        lattice, corridor, blocked = self._lattice, self._lattice.corridor, np.zeros((2, *nodes.shape), bool)
        if not corridor.constraints.keep_outs or not corridor.criteria.line.guys:
            return blocked
        nodes = nodes & corridor.near_keep_outs(lattice.stations_m)[:, None]
        slope = math.tan(math.radians(corridor.criteria.guying.angle_deg))
        across, along = np.array([(1, -1, 0, 0), (0, 0, 1, -1)])[..., None, None]
        alike: dict[tuple[float, ...], list[int]] = {}
        for index, shape in enumerate(lattice.shapes):
            alike.setdefault((shape.guy_height_m, *shape.pole_offsets_m), []).append(index)
        for (height_m, *poles), shapes in alike.items():
            if not len(stations := np.flatnonzero(nodes[:, shapes].any(axis=1))):
                continue
            level_m, stations_m, offsets_m = height_m / slope, lattice.stations_m[stations], np.array(poles)[:, None]
            foot_m = corridor.profile.ground_near(stations_m, offsets_m)
            rise_m = corridor.profile.ground_near(stations_m, offsets_m + across * level_m, along * level_m) - foot_m
            drop_m = lattice.base_m[stations, shapes[0]] + height_m - foot_m
            lead_m = np.nan_to_num(drop_m / np.maximum(slope + rise_m / level_m, 0.3))
            anchors_m = corridor.route.point_at(stations_m, offsets_m + across * lead_m, along * lead_m)
            barred = corridor.barred_guys(corridor.route.point_at(stations_m, offsets_m), anchors_m) >= 0
            blocked[:, stations[:, None], shapes] = barred.reshape(2, -1, len(stations), 1).any(axis=1)
        return blocked

    def _assign_pinned(self, table: Array, station: int) -> None:
        lattice, pin = self._lattice, self._lattice.pins[station]
        menu, turn_deg = lattice.menu(station), float(lattice.deflections_deg[station])
        special = turn_deg != 0 or Role.TERMINAL in pin.roles or pin.support.kept != Structure()
        shapes = np.flatnonzero(lattice.allowed[station]).tolist()
        barred = self._barred_layouts(station, shapes) if pin.shape is None else dict.fromkeys(shapes, frozenset())
        found = {
            (index, role): menu.options(lattice.shapes[index], role, turn_deg, barred[index])
            for index in shapes
            for role in pin.roles
        }
        if not any(map(len, found.values())):
            widest = {(index, role): menu.widest_turn_deg(lattice.shapes[index], role) for index, role in found}
            nearest = [key for key in found if widest[key] >= min(max(widest.values()), abs(turn_deg))]
            found = {
                (index, role): menu.nearest_options(lattice.shapes[index], role, turn_deg) for index, role in nearest
            }
        for (index, role), options in found.items():
            table[station, index, role] = self._add(station, index, role, options, special)

    def _barred_layouts(self, station: int, shapes: list[int]) -> dict[int, frozenset[str]]:
        """By shape: the layouts of guys that would have an anchor with no place."""
        faulty = self._lattice.anchors(station, shapes).faulty_rows(len(shapes) * len(LAYOUTS)).reshape(len(shapes), -1)
        return {index: frozenset(itertools.compress(LAYOUTS, own)) for index, own in zip(shapes, faulty, strict=True)}

    def _fill(self) -> None:
        cache, tables = self._lattice.criteria.cache, list(self._tables)
        missing: dict[Menu, list[_Table]] = {}
        for table in tables:
            if table not in cache:
                missing.setdefault(table.menu, []).append(table)
        for menu, own in missing.items():
            cache.update(zip(own, _computed(menu, own), strict=True))
        self._cost = np.concatenate([cache[table] for table in tables])
        finite = np.isfinite(self._cost)
        cheapest = [cache[table].min() for table in tables]
        self.unit = float(min((cost for cost in cheapest if 0 < cost < np.inf), default=1.0))  # the cheapest support
        self.fault = 1e3 * max(float(self._cost.max(initial=0, where=finite)), self.unit)  # dearer than any detour
        self._cost = np.where(finite, self._cost, self.fault)
        self.cheapest = np.append(np.minimum(cheapest, self.fault), np.inf)
        self._per_metre = np.array([1 / table.wind_step_m for table in tables])
        self._start_m = np.array([_FIRST_BIN * table.reach_m + 1e-6 for table in tables])
        self._last_bin = np.array([table.detail.wind_spans - 1 for table in tables])
        self._breaks = np.array([len(table.detail.breaks) for table in tables])
        nearest = {
            detail: np.searchsorted(detail.breaks[1:-1], _BREAK_BINS)
            if detail.between
            else np.abs(_BREAK_BINS[:, None] - detail.breaks).argmin(axis=1)
            for detail in {each.detail for each in tables}
        }
        first_rows = np.cumsum([0, *(len(cache[table]) for table in tables[:-1])])
        self._break_row = np.array([nearest[table.detail] for table in tables]) + first_rows[:, None]

    def row(self, table: Values, wind_span_m: Values, slope_break: Values) -> Values:
        steps = np.maximum(wind_span_m - self._start_m[table], 0) * self._per_metre[table]
        wind_bin = np.minimum(steps.astype(int), self._last_bin[table])
        fine = np.minimum(np.maximum(slope_break, -_BREAK_LIMIT), _BREAK_LIMIT) / _BREAK_STEP + (len(_BREAK_BINS) / 2)
        return wind_bin * self._breaks[table] + self._break_row.take(table * len(_BREAK_BINS) + fine.astype(int))

    def cost(self, row: Values, tension_class: Values) -> Array:
        return self._cost.take(row * self._fineness.classes + tension_class)

    def by_role(self, node: int, wind_span_m: float, slope_break: float, tension_class: int) -> list[float]:
        """`row` and `cost` for one support, without NumPy's overhead; infinite for a role that it cannot take."""
        fine = int(min(max(slope_break, -_BREAK_LIMIT), _BREAK_LIMIT) / _BREAK_STEP + len(_BREAK_BINS) / 2)

        def cost(table: int) -> float:
            steps = max(wind_span_m - self._start_m.item(table), 0) * self._per_metre.item(table)
            row = min(int(steps), self._last_bin.item(table)) * self._breaks.item(table)
            return self._cost.item(row + self._break_row.item(table, fine), tension_class)

        return [cost(table) if table >= 0 else math.inf for table in self.table[node].tolist()]


def _computed(menu: Menu, tables: list[_Table]) -> list[Array]:
    """Each table as (wind spans · breaks, classes).

    A structure costs no less under a longer wind span or a higher tension. So bins are priced in waves, each between
    a lighter and a heavier bin of earlier waves, and most need no trial at all.
    """
    made: dict[tuple[object, ...], int] = {}
    parts: list[CableLoads] = []
    load_rows, plans, firsts = [], [], [0]
    for table in tables:
        role = Role.STRAIN if table.role == Role.ANCHOR else table.role
        if (key := (table.levels, role, table.deflection_deg, table.detail, table.reach_m)) not in made:
            made[key] = sum(part.deflection_deg.size for part in parts)
            parts.append(_loads(table))
        plans.append(_waves(table.detail.wind_spans, len(table.detail.breaks), table.columns))
        load_rows.append(made[key] + np.arange(plans[-1].shape[1]))
        firsts.append(firsts[-1] + plans[-1].shape[1])
    loads, load_row = join(parts), np.concatenate(load_rows)
    wave, to_lighter, to_heavier = np.concatenate(plans, axis=1)
    options = padded([np.array(table.options) for table in tables])
    table_of = np.repeat(np.arange(len(tables)), np.diff(firsts))
    # Until a bin is priced it is infinitely dear, and so is no limit to itself.
    cost, bounds = np.full(len(wave), np.inf), menu.least_costs(options)[table_of]
    for each in np.unique(wave):
        rows = np.flatnonzero(wave == each)
        cost[rows], bounds[rows] = cost[rows + to_heavier[rows]], bounds[rows + to_lighter[rows]]
        rows = rows[cost[rows] > cost[rows + to_lighter[rows]]] if each else rows
        picks = menu.cheapest(take(loads, load_row[rows]), options[table_of[rows]], bounds[rows], to_beat=cost[rows])
        cost[rows], bounds[rows] = picks.cost, picks.bounds
    for table, part in zip(tables, np.split(cost, firsts[1:-1]), strict=True):
        if table.detail.between:
            by_break = part.reshape(table.detail.wind_spans, -1, table.columns)
            by_break[:, :-1] = np.maximum(by_break[:, :-1], by_break[:, 1:])
    return [
        pick(part.reshape(-1, table.columns), np.arange(table.classes) // table.detail.class_stride)
        for part, table in zip(np.split(cost, firsts[1:-1]), tables, strict=True)
    ]


@functools.cache
def _waves(wind_spans: int, breaks: int, classes: int) -> Array:
    """(3, bins): each bin's wave, and how many bins away a lighter and a heavier one of earlier waves are, or zero."""
    wind, _, tension = (each.ravel() for each in np.indices((wind_spans, breaks, classes)))
    by_wind, by_class = _halvings(wind_spans)[:, wind], _halvings(classes)[:, tension]
    wave = np.maximum(by_wind[0], by_class[0])
    steps = by_wind[1:] * (by_wind[0] == wave) * breaks * classes + by_class[1:] * (by_class[0] == wave)
    return np.vstack([wave, steps])


def _halvings(count: int) -> Array:
    """The same along one axis: first its start, then its end, then the middle of each gap."""
    plan, gaps = np.zeros((3, count), int), [(0, count - 1, 2)]
    if count > 1:
        plan[:, -1] = 1, 1 - count, 0
    while gaps:
        low, high, wave = gaps.pop()
        if (middle := (low + high) // 2) > low:
            plan[:, middle] = wave, low - middle, high - middle
            gaps += [(low, middle, wave + 1), (middle, high, wave + 1)]
    return plan


def _loads(table: _Table) -> CableLoads:
    """At the top of each bin of wind span and tension, and the middle of each bin of break."""
    detail, levels = table.detail, table.levels
    _, class_levels = levels.classes(table.classes)
    tops = np.minimum(
        np.arange(detail.class_stride - 1, table.classes + detail.class_stride - 1, detail.class_stride),
        table.classes - 1,
    )
    wind_spans_m = table.reach_m - table.wind_step_m * np.arange(detail.wind_spans)[::-1]
    span_m, slope_break, level = (
        each.ravel() for each in np.meshgrid(wind_spans_m, detail.breaks, class_levels[tops], indexing="ij")
    )
    # A strain structure is priced for the tauter of its sections; the other is taken as somewhat slacker.
    other = level if table.role == Role.RUNNING else np.maximum(level - _SLACKER_LEVELS, 0)
    if table.role == Role.TERMINAL:
        sides = [(0 * span_m, 0 * span_m, level), (2 * span_m, -slope_break * 2 * span_m, level)]
    else:
        sides = [(span_m, -slope_break * span_m / 2, each) for each in (other, level)]
    back, ahead = (
        Side(length_m, rise_m, rise_m, [take(each, at) for each in levels.tensions]) for length_m, rise_m, at in sides
    )
    return cable_loads(loaded_cases(levels.criteria), back, ahead, np.full(len(span_m), table.deflection_deg))
