"""The structures that may be proposed at a place, and the cheapest of them that carries some loads."""

import itertools
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from enum import IntEnum

import numpy as np

from ..arrays import Array, stack, take
from ..cables.wires import limits_pct, wires_of
from ..layout import NO_GUYS, Structure
from ..standards.criteria import Criteria
from ..standards.structures import Function
from ..standards.towers import LEG_EXTENSION
from ..structures.bill import guy_total, insulator_name
from ..structures.fitness import proposed_deflections_deg
from ..structures.foundations import NO_LOADS, FoundationCheck, check_foundation, foundations_of, parse_foundation
from ..structures.loads import CableLoads
from ..structures.properties import footings_under, properties_of
from ..structures.response import Response, anchor_costs, respond
from ..structures.shapes import Shape, structure_shape
from ..terrain.sites import Place
from ..towers.footings import footings_of
from ..towers.legs import least_spacing_m
from ..towers.ratings import tower_properties
from ..towers.response import respond_as_rated


class Role(IntEnum):
    """What a support does to the sections: a running one lies within a section, and the others end one."""

    RUNNING = 0
    STRAIN = 1
    ANCHOR = 2
    TERMINAL = 3


ROLE_OF: dict[Function, Role] = {
    "tangent": Role.RUNNING,
    "angle": Role.RUNNING,
    "strain": Role.STRAIN,
    "anchor": Role.ANCHOR,
    "terminal": Role.TERMINAL,
}
# For rows and the options tried on them: the guys' real drops, and which options have an anchor with no place.
Ground = Callable[[Array, Array], tuple[Array, Array]]
_ROWS_AT_ONCE = 3000  # keeps the working arrays in the processor's cache
_FEW_ROWS = 300
_SLOPING_BASE = 0.85  # of its width, that the search counts on for foundations: uphill legs stand closer
_STEEP_PULL = 1.45  # the full tension over the horizontal one, on the steepest spans worth planning for


@dataclass(frozen=True, eq=False)
class Picks:
    """For each row of loads. `cost` is infinite where nothing passes."""

    option: Array
    foundation: Array
    cost: Array
    bounds: Array  # (rows, options): what each cost where it was tried, and otherwise the least that it could

    def keep_cheaper(self, rows: Array, options: Array, foundations: Array, cost: Array) -> None:
        # Dearest first, so that where a row repeats its cheapest is written last.
        order = np.lexsort((-options, -cost))
        order = order[cost[order] < self.cost[rows[order]]]
        self.option[rows[order]], self.cost[rows[order]] = options[order], cost[order]
        self.foundation[rows[order]] = foundations[order]


class Menu:
    """Every structure that agrees with what the user chose, as tables with one row for each."""

    def __init__(self, criteria: Criteria, place: Place, kept: Structure) -> None:
        self.criteria = criteria
        self.structures = list(_structures(criteria, place, kept))
        self.foundations = [kept.foundation] if kept.foundation else foundations_of(criteria)
        self.least_cost = self._tabulate(place)
        area = place.climate.area_name
        self._turns_deg = np.array([proposed_deflections_deg(criteria, each, area) for each in self.structures]).T
        self._layouts = np.array([each.guy_layout for each in self.structures])
        groups: dict[tuple[Shape, Role], list[int]] = {}
        for option in np.argsort(self.least_cost, kind="stable").tolist():
            structure = self.structures[option]
            role = ROLE_OF[criteria.assemblies[structure.assembly].function]
            groups.setdefault((structure_shape(criteria, structure), role), []).append(option)
        self.groups = {key: np.array(options) for key, options in groups.items()}

    def _tabulate(self, place: Place) -> Array:
        """Make the tables, and return the least that each structure can cost."""
        criteria = self.criteria
        places = [place] * len(self.structures)
        self.properties = properties_of(criteria, self.structures, places)
        self.footings = footings_under(criteria, self.structures, places)
        kinds, widths_m = np.array([parse_foundation(name) for name in self.foundations]).T
        self.kinds, self.widths_m = kinds.astype(int)[:, None], widths_m[:, None]
        self.guy_totals = np.array([guy_total(criteria, each) for each in self.structures])
        above_ground = self.properties.cost + self.guy_totals * anchor_costs(criteria).min()
        return above_ground + self.properties.poles * self._least_foundation_cost()

    def _least_foundation_cost(self) -> Array:
        check = check_foundation(self.criteria.founding, self.footings, NO_LOADS, self.kinds, self.widths_m)
        cost = check.cost(self.criteria)
        return np.where(check.fits, cost, cost.max()).min(axis=0)

    def options(
        self, shape: Shape, role: Role, deflection_deg: float, barred_layouts: frozenset[str] = frozenset()
    ) -> Array:
        """Those that suit a turn, cheapest first."""
        options = self.groups.get((shape, role), np.zeros(0, int))
        least_deg, most_deg = self._turns_deg[:, options]
        suits = (least_deg <= abs(deflection_deg)) & (abs(deflection_deg) <= most_deg)
        if barred_layouts:
            suits &= ~np.isin(self._layouts[options], sorted(barred_layouts))
        return options[suits]

    def sizing_options(self, shape: Shape, role: Role, deflection_deg: float) -> Array:
        """What a support that was staked with this role may become."""
        return self.nearest_options(shape, role, deflection_deg)

    def nearest_options(self, shape: Shape, role: Role, deflection_deg: float) -> Array:
        """Those that suit a turn or, if none does, those that come nearest to it."""
        options = self.groups.get((shape, role), np.zeros(0, int))
        least_deg, most_deg = self._turns_deg[:, options]
        excess_deg = np.maximum(np.maximum(least_deg - abs(deflection_deg), abs(deflection_deg) - most_deg), 0)
        return options[excess_deg <= excess_deg.min(initial=np.inf)]

    def widest_turn_deg(self, shape: Shape, role: Role) -> float:
        return float(self._turns_deg[1, self.groups.get((shape, role), [])].max(initial=-1.0))

    def least_costs(self, options: Array) -> Array:
        return np.where(options >= 0, self.least_cost[options], np.inf)

    def cheapest(
        self,
        loads: CableLoads,
        options: Array,
        bounds: Array | None = None,
        ground: Ground | None = None,
        to_beat: Array | None = None,
    ) -> Picks:
        """The cheapest passing structure and foundation for each row of loads, among its row of `options` (-1 pads).

        Options are tried in order of the least they could cost. `bounds` may give that more sharply than their price.
        A row where nothing is cheaper than `to_beat` gets that cost, and no option.
        """
        bounds, rows = self.least_costs(options) if bounds is None else bounds.copy(), len(options)
        cost = np.full(rows, np.inf) if to_beat is None else to_beat.copy()
        picks = Picks(np.full(rows, -1), np.zeros(rows, int), cost, bounds)
        for at, column in cheapest_first(bounds, picks.cost, _FEW_ROWS):
            for start in range(0, len(at), _ROWS_AT_ONCE):
                part = at[start : start + _ROWS_AT_ONCE], column[start : start + _ROWS_AT_ONCE]
                bounds[part] = self._try(picks, loads, part[0], options[part], ground)
        return picks

    def _try(self, picks: Picks, loads: CableLoads, rows: Array, options: Array, ground: Ground | None) -> Array:
        """What each option costs on its row, infinite if it fails; the better ones go into `picks`."""
        drops_m, faulty = ground(rows, options) if ground else (None, np.False_)
        response = respond(self.criteria, take(self.properties, options), take(loads, rows), drops_m)
        passing, tried = np.flatnonzero(response.passes & ~faulty), np.full(len(rows), np.inf)
        if not len(passing):
            return tried
        rows, options = rows[passing], options[passing]
        check = self._foundations(options, response, passing)
        costs = np.where(check.passes, check.cost(self.criteria), np.inf)
        cost = self.properties.cost[options] + self.properties.poles[options] * costs.min(axis=0)
        cost += self.guy_totals[options] * anchor_costs(self.criteria)[response.anchor[passing]]
        picks.keep_cheaper(rows, options, costs.argmin(axis=0), cost)
        tried[passing] = cost
        return tried

    def _foundations(self, options: Array, response: Response, rows: Array | slice) -> FoundationCheck:
        footings, loads = take(self.footings, options), take(response.foundation, rows)
        return check_foundation(self.criteria.founding, footings, loads, self.kinds, self.widths_m)

    def least_overloaded(self, loads: CableLoads, row: int, options: Array, ground: Ground) -> tuple[int, int]:
        """Where nothing passes: the option and foundation that come nearest, so the violation is the smallest."""
        rows = np.full(len(options), row)
        drops_m, faulty = ground(rows, options)
        response = respond(self.criteria, take(self.properties, options), take(loads, rows), drops_m)
        check = self._foundations(options, response, slice(None))

        def worst(pairs: list[tuple[Array, Array]]) -> Array:
            return np.maximum.reduce([np.maximum(demand / np.maximum(capacity, 1e-9), 1) for demand, capacity in pairs])

        below = worst(list(check.checks.values())) + 1e3 * ~check.fits + 1e-15 * check.cost(self.criteria)
        above = worst([(demand.max(axis=0), capacity) for demand, capacity in response.checks.values()])
        best = int(np.argmin(above * below.min(axis=0) * (1 + faulty)))
        return int(options[best]), int(below[:, best].argmin())

    def structure(self, option: int, foundation: int) -> Structure:
        return replace(self.structures[option], foundation=self.foundations[foundation])


class TowerMenu(Menu):
    """Of rated towers. Its `Ground` gives the legs' extensions, and which towers have a leg with no place."""

    def _tabulate(self, place: Place) -> Array:
        self.towers = stack([tower_properties(self.criteria, each, place) for each in self.structures])
        self.properties, self.soil = self.towers, footings_of(self.criteria, place.soil)
        return self.towers.cost + self.soil.least_cost

    def sizing_options(self, shape: Shape, role: Role, deflection_deg: float) -> Array:
        """The heavier types are anchors, and any of them can end a section."""
        heavier = self.options(shape, Role.ANCHOR, deflection_deg) if role == Role.STRAIN else np.zeros(0, int)
        return (
            np.append(self.options(shape, role, deflection_deg), heavier)
            if len(heavier)
            else self.nearest_options(shape, role, deflection_deg)
        )

    def _try(self, picks: Picks, loads: CableLoads, rows: Array, options: Array, ground: Ground | None) -> Array:
        extensions_m, faulty = ground(rows, options) if ground else (None, np.False_)
        towers = take(self.towers, options)
        response = respond_as_rated(self.criteria, towers, take(loads, rows), extensions_m)
        passing, cost = np.flatnonzero(response.passes & ~faulty), np.full(len(rows), np.inf)
        spacings_m, above_ground = _SLOPING_BASE * towers.base_width_m, towers.cost
        if extensions_m is not None:
            spacings_m = least_spacing_m(towers.base_width_m / 2 + towers.batter * extensions_m)
            above_ground = above_ground + extensions_m.clip(0).sum(axis=0) * self.criteria.materials[LEG_EXTENSION].cost
        founded = self.soil.costs(response.founding, passing, spacings_m[passing], rough=ground is None)
        cost[passing] = above_ground[passing] + founded
        picks.keep_cheaper(rows, options, np.zeros(len(rows), int), cost)
        return cost

    def least_overloaded(self, loads: CableLoads, row: int, options: Array, ground: Ground) -> tuple[int, int]:
        rows, towers = np.full(len(options), row), take(self.towers, options)
        extensions_m, faulty = ground(rows, options)
        response = respond_as_rated(self.criteria, towers, take(loads, rows), extensions_m)
        pairs = [*response.checks.values(), (response.swing_deg / towers.swing_allowed_deg, np.ones(len(rows)))]
        worst = np.maximum.reduce([demand.max(axis=0) / np.maximum(capacity, 1e-9) for demand, capacity in pairs])
        return int(options[np.argmin(np.maximum(worst, 1) * (1 + faulty))]), 0


def cheapest_first(bounds: Array, best: Array, few_rows: int = 0) -> Iterator[tuple[Array, Array]]:
    """Rows and columns to try, until no untried bound is under its row's `best`, which the caller lowers in place."""
    untried, active, batch = bounds.copy(), np.arange(len(bounds)), 0
    while len(active := active[untried[active].min(axis=1, initial=np.inf) < best[active]]):
        waiting = untried[active]
        # Few rows are quicker to try with many options at once, and so are those that have failed before.
        batch = max(few_rows // len(active), 2 * batch, 1)
        columns = (
            np.argsort(waiting, axis=1, kind="stable")[:, :batch] if batch > 1 else waiting.argmin(axis=1)[:, None]
        )
        worth = np.take_along_axis(waiting, columns, axis=1) < best[active, None]
        at, column = active[np.nonzero(worth)[0]], columns[worth]
        untried[at, column] = np.inf
        yield at, column


def menu_of(criteria: Criteria, place: Place, kept: Structure) -> Menu:
    key = (Menu, place, kept)
    if key not in criteria.cache:
        criteria.cache[key] = (TowerMenu if criteria.rated else Menu)(criteria, place, kept)
    return criteria.cache[key]


def padded(lists: list[Array]) -> Array:
    table = np.full((len(lists), max(map(len, lists), default=0)), -1)
    for row, values in enumerate(lists):
        table[row, : len(values)] = values
    return table


def _structures(criteria: Criteria, place: Place, kept: Structure) -> Iterator[Structure]:
    phase = wires_of(criteria)[0]
    pull_dan = _STEEP_PULL * limits_pct(criteria, phase, place.climate)["max_wind"] / 100 * phase.carrier.strength_dan
    for name in [kept.assembly] if kept.assembly else criteria.usable_assemblies:
        assembly = criteria.assemblies[name]
        string = criteria.insulators[insulator_name(criteria, assembly, place.pollution)]
        string_dan = string.strength_dan * assembly.insulators_per_phase / criteria.strength.strain.hardware
        may_need_two = criteria.fixing(assembly) == "strain" and pull_dan > string_dan
        doubles = [True] if kept.double_strings else [False, True][: 1 + may_need_two]
        layouts = [kept.guy_layout] if kept.guy_layout else [NO_GUYS, *(assembly.guys if criteria.line.guys else ())]
        guys = [kept.guy] if kept.guy else list(criteria.guys)
        guying = [(layout, guy) for layout in layouts for guy in ([""] if layout == NO_GUYS else guys)]
        poles = [kept.pole] if kept.pole else list(filter(assembly.takes, criteria.stock))
        poles = poles or (list(assembly.bodies) if kept.assembly else [])
        for pole, (layout, guy), double in itertools.product(poles, guying, doubles):
            yield Structure(name, pole, layout, guy, "", double, kept.equipment)
