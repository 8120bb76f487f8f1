"""The candidates of one search. A *node* is a shape at a station, numbered station · shapes + shape."""

import itertools
import math
from collections.abc import Iterable, Sequence
from functools import cached_property

import numpy as np

from ..arrays import Array
from ..cables.wind import Climate
from ..checks.anchors import Anchors, place_anchors
from ..corridor import Corridor, line_over
from ..layout import Structure, Support
from ..structures.guys import LAYOUTS
from ..structures.shapes import Shape, pole_offsets_of, structure_shape
from ..terrain.constraints import Constraints, Wall
from ..towers.legs import set_feet, unfit_sites
from ..towers.ratings import body_of
from .levels import Levels, levels_of
from .menu import Menu, Role, menu_of
from .pins import Pin
from .sizing import Stake

_SAFETY_M = 0.004  # covers single-precision arithmetic over the longest span
_UNKNOWN_GROUND_M = 1e5


class Lattice:
    """From the first pin to the last. No span passes a pin."""

    def __init__(
        self,
        corridor: Corridor,
        pins: Sequence[Pin],
        stations_m: Array,
        *,
        sample_m: float,
        min_span_m: float | None = None,
        constraints: Constraints | None = None,
    ) -> None:
        """`sample_m` is how closely the ground is followed. `constraints` may leave out what cannot be met."""
        self.corridor, self.criteria, self.sample_m = corridor, corridor.criteria, sample_m
        self.constraints = constraints or corridor.constraints
        self.min_span_m = min_span_m or self.criteria.line.min_span_m
        pinned_m = np.array([pin.station_m for pin in pins])
        stations_m = stations_m[(stations_m > pinned_m[0]) & (stations_m < pinned_m[-1])]
        after = np.searchsorted(pinned_m, stations_m)
        room_m = np.minimum(pinned_m[after] - stations_m, stations_m - pinned_m[after - 1])
        self.stations_m = np.union1d(pinned_m, stations_m[room_m >= self.min_span_m - 1e-6])
        pinned = np.searchsorted(self.stations_m, pinned_m)
        self.pins = dict(zip(pinned.tolist(), pins, strict=True))
        every = np.arange(len(self.stations_m))
        self.next_pin = pinned[np.minimum(np.searchsorted(pinned, every, side="right"), len(pinned) - 1)]
        # The first station that a span from each can end at.
        self.nearest = np.minimum(self.stations_m.searchsorted(self.stations_m + self.min_span_m - 1e-6), self.next_pin)
        self.deflections_deg = corridor.route.deflection_at(self.stations_m)
        self._find_places(pinned)

        kept = (shape for station in self.pins for shape, _ in self.menu(station).groups)
        self.shapes: list[Shape] = list(dict.fromkeys([*corridor.stock_shapes, *kept]))
        self._find_ground()
        self._lines: dict[tuple[float, float], Array] = {}

    def _find_places(self, pinned: Array) -> None:
        """Climates change at the pin nearest each boundary that cannot be a running support."""
        sites, last = self.corridor.sites, len(self.stations_m) - 1
        firm = np.array([0, last, *(at for at in pinned.tolist() if Role.RUNNING not in self.pins[at].roles)])
        inside = sites.boundaries_m[
            (sites.boundaries_m > self.stations_m[0]) & (sites.boundaries_m < self.stations_m[-1])
        ]
        cuts = np.unique([0, last, *(firm[np.abs(self.stations_m[firm] - at_m).argmin()] for at_m in inside)]).tolist()
        self.stretches: list[tuple[int, int, Levels]] = []
        climates: list[Climate] = []
        for first, end in itertools.pairwise(cuts):
            climate = sites.section_climate(self.stations_m[first], self.stations_m[end])
            self.stretches.append((first, end, levels_of(self.criteria, climate)))
            climates += [climate] * (end - first + (end == last))
            # As in the checker, a support between two climates stands in the windier.
            climates[first] = max(climate, climates[max(first - 1, 0)], key=lambda each: each.windiness)
        soils, pollution = (sites.named_at(key, self.stations_m) for key in ("soil", "pollution"))
        named = soils, pollution, sites.speed_ups(self.stations_m, climates)
        changes = np.flatnonzero(np.any([each[1:] != each[:-1] for each in named], axis=0)) + 1
        starts = np.union1d(changes, [0, *(cut + after for cut in cuts[1:-1] for after in (0, 1))])
        runs = sites.places(self.stations_m[starts], [climates[start] for start in starts])
        self.places = list(dict.fromkeys(runs))
        run_of = np.searchsorted(starts, np.arange(last + 1), side="right") - 1
        self.place_of = np.array([self.places.index(place) for place in runs])[run_of]

    def _find_ground(self) -> None:
        """Each node's base, whether it may be used, and whether using it breaks a rule."""
        corridor, count = self.corridor, (len(self.stations_m), len(self.shapes))
        self.base_m, self.breaks_rule = np.empty(count), np.zeros(count, bool)
        self.allowed = np.tile(np.arange(count[1]) < len(corridor.stock_shapes), (count[0], 1))
        axis_m = corridor.profile.ground_at(self.stations_m)
        for offsets_m in {tuple(shape.pole_offsets_m) for shape in self.shapes}:
            own = [tuple(shape.pole_offsets_m) == offsets_m for shape in self.shapes]
            base_m, step_m = corridor.footing_m(self.stations_m, offsets_m)
            faulty = ~(step_m <= self.criteria.strength.max_frame_step_m)
            faulty |= corridor.barred_poles(self.stations_m, np.array(offsets_m)) >= 0
            self.base_m[:, own], self.breaks_rule[:, own] = (
                np.where(np.isnan(base_m), axis_m, base_m)[:, None],
                faulty[:, None],
            )
        if self.criteria.rated:
            self.breaks_rule |= self._legless()
        # A faulty node is worth keeping only where its station has nothing better.
        self.allowed &= ~self.breaks_rule | (self.breaks_rule | ~self.allowed).all(axis=1, keepdims=True)
        for station, pin in self.pins.items():
            self.allowed[station] = [pin.shape in (None, shape) for shape in self.shapes]
        self.extra_cost = self.constraints.extra_cost_at(self.stations_m)

    def _legless(self) -> Array:
        """The nodes where no tower of that shape can set its legs."""
        criteria, legless = self.criteria, np.ones(self.base_m.shape, bool)
        for name, assembly in criteria.usable_assemblies.items():
            for tower in (Structure(name, pole) for pole in assembly.bodies):
                if (shape := structure_shape(criteria, tower)) in self.shapes:
                    column, body = legless[:, self.shapes.index(shape)], body_of(criteria, tower)
                    if len(stations_m := self.stations_m[column]):
                        feet = set_feet(self.corridor, stations_m, body.base_width_m, body.batter)
                        column[column] = unfit_sites(self.corridor, stations_m, feet)
        return legless

    def menu(self, station: int) -> Menu:
        kept = self.pins[station].support.kept if station in self.pins else Structure()
        return menu_of(self.criteria, self.places[self.place_of[station]], kept)

    def farthest(self, sources: Array, limit_m: float) -> Array:
        """The last station that a span from each can end at."""
        reached = self.stations_m.searchsorted(self.stations_m[sources] + limit_m + 1e-6) - 1
        return np.minimum(self.next_pin[sources], reached)

    def anchors(self, station: int, shapes: Sequence[int]) -> Anchors:
        """Where the guys would land, with a row for each of some shapes and each of `LAYOUTS`."""
        own, (row, layout) = (
            [self.shapes[index] for index in shapes],
            np.indices((len(shapes), len(LAYOUTS))).reshape(2, -1),
        )
        clamps_m = self.base_m[station, shapes] + [shape.guy_height_m for shape in own]
        stations_m = np.full(len(row), self.stations_m[station])
        return place_anchors(self.corridor, stations_m, pole_offsets_of(own)[row], clamps_m[row], layout)

    def thin_out(self) -> None:
        """Offer the shapes that serve only rare long spans or crests at every second or third free station."""
        levels = self.stretches[0][2]
        reach_m, groups = (
            levels.reach_m(self.shapes).diagonal(),
            menu_of(self.criteria, self.places[0], Structure()).groups,
        )
        thinned = self.allowed.copy()
        for index, shape in enumerate(self.shapes):
            if shape.hangs or (shape, Role.RUNNING) not in groups:
                thinned[:, index] &= np.arange(len(thinned)) % max(round(reach_m[index] / levels.basic_span_m), 1) == 0
        free = thinned.any(axis=1)
        free[list(self.pins)] = False
        self.allowed[free] = thinned[free]

    def keep_heads(self, stakes: Sequence[Stake]) -> None:
        """Allow at each free station only the head of the nearest stake, on poles of any length."""
        stakes_m = np.array([stake.support.station_m for stake in stakes])
        nearest = np.searchsorted((stakes_m[:-1] + stakes_m[1:]) / 2, self.stations_m)
        same = np.array([stake.shape.head for stake in stakes])[nearest, None] == [shape.head for shape in self.shapes]
        narrowed = (self.allowed & same).any(axis=1)
        self.allowed[narrowed] &= same[narrowed]

    def bar(self, stakes: Iterable[Stake], within_m: float) -> None:
        """Mark as faulty the nodes near some stakes that the checker rejected."""
        for stake in stakes:
            if stake.shape in self.shapes:
                near = np.abs(self.stations_m - stake.support.station_m) <= within_m
                self.breaks_rule[near, self.shapes.index(stake.shape)] = True

    def stakes(self, nodes: Iterable[int], roles: Iterable[int]) -> list[Stake]:
        stakes = []
        for node, role in zip(nodes, roles, strict=True):
            station, shape = divmod(int(node), len(self.shapes))
            support = self.pins[station].support if station in self.pins else Support(float(self.stations_m[station]))
            stakes.append(Stake(support, self.shapes[shape], Role(role)))
        return stakes

    @cached_property
    def blocks(self) -> list[tuple[int, int]]:
        """Runs of stations that no span joins, so that each run is handled in one step."""
        blocks, first = [], 0
        while first < len(self.stations_m):
            end = first + 1 if first in self.pins else int(self.nearest[first])
            blocks.append((first, end))
            first = end
        return blocks

    @cached_property
    def grid_m(self) -> Array:
        """Where clearance is tested: every candidate, both ends of every floor, and enough in between."""
        from_m, to_m = self.stations_m[[0, -1]]
        ends_m = np.array([end_m for floor in self.constraints.floors for end_m in (floor.from_m, floor.to_m)])
        marks_m = np.union1d(self.stations_m, ends_m[(ends_m > from_m) & (ends_m < to_m)])
        pieces = np.maximum(np.ceil(np.diff(marks_m) / self.sample_m - 1e-6), 1).astype(int)
        grid_m = np.interp(np.arange(pieces.sum() + 1), np.append(0, np.cumsum(pieces)), marks_m)
        grid_m[np.append(0, np.cumsum(pieces))] = marks_m
        return grid_m

    def clearance_line_m(self, width_m: tuple[float, float]) -> Array:
        """On the grid, and raised so that a cable which clears it there clears the real line everywhere."""
        if width_m not in self._lines:
            corridor, grid_m = self.corridor, self.grid_m
            part = corridor.between(grid_m[0], grid_m[-1])
            ground_m = np.nan_to_num(corridor.ground_under(width_m), nan=_UNKNOWN_GROUND_M)
            stations_m, at_grid_m = corridor.stations_m[part], np.interp(grid_m, corridor.stations_m, ground_m)
            excess_m = np.maximum(ground_m[part] - np.interp(stations_m, grid_m, at_grid_m), 0)
            bumps_m = np.zeros(len(grid_m))
            cell, first = np.unique(np.searchsorted(grid_m, stations_m, side="right") - 1, return_index=True)
            if len(cell):
                bumps_m[cell] = np.maximum.reduceat(excess_m, first)
            raised_m = at_grid_m + np.maximum(bumps_m, np.append(0, bumps_m[:-1]))
            line_m = line_over(grid_m, raised_m, corridor.ground_clearance_m(corridor.lowest), self.constraints.floors)
            # Between two grid points the cable hangs below their chord.
            slackest_m = min(levels.hot_m[levels.samples[1]] for _, _, levels in self.stretches)
            cells_m = np.diff(grid_m)
            dip_m = np.maximum(np.append(cells_m, 0), np.append(0, cells_m)) ** 2 / (8 * slackest_m)
            self._lines[width_m] = line_m + dip_m + _SAFETY_M
        return self._lines[width_m]

    def rooms_m(self, width_m: tuple[float, float]) -> tuple[Array, Array]:
        """On the grid: how far the phases may move sideways at rest and under wind; infinite where nothing is near.

        A wall that not even the narrowest shape clears is left to the checker, since no choice of supports helps.
        """
        rooms_m = np.full((2, len(self.grid_m)), np.inf)
        for wall in self.constraints.walls:
            inside = (wall.stations_m >= self.grid_m[0]) & (wall.stations_m <= self.grid_m[-1])
            if not inside.any():
                continue

            def room_m(
                left_m: float, right_m: float, offsets_m: Array = wall.offsets_m[inside], wall: Wall = wall
            ) -> Array:
                return np.where(offsets_m >= 0, offsets_m - right_m, left_m - offsets_m) - wall.clearance_m

            if max(room_m(*each).min() for each in {shape.width_m for shape in self.shapes}) > 0:
                after = np.searchsorted(self.grid_m, wall.stations_m[inside])
                for side in (after, np.maximum(after - 1, 0)):
                    np.minimum.at(rooms_m[int(wall.counts_swing)], side, room_m(*width_m))
        return rooms_m[0], rooms_m[1]


def regular_stations_m(
    corridor: Corridor, step_m: float, from_m: float | None = None, to_m: float | None = None
) -> Array:
    """Multiples of the step, so that pegs fall on round stations."""
    from_m, to_m = corridor.route.start_m if from_m is None else from_m, corridor.route.end_m if to_m is None else to_m
    return step_m * np.arange(math.ceil(from_m / step_m), math.floor(to_m / step_m) + 1)
