"""A lattice with its spans and prices: what both the template and the least-cost search walk on."""

from functools import cached_property, reduce

import numpy as np

from ..arrays import Array, Values, pick
from ..progress import Progress, silent
from .lattice import Lattice
from .levels import LEVELS, Levels
from .menu import Role
from .prices import Fineness, Prices
from .spans import find_spans

_UPLIFT_SAFETY_M = 0.3


class Graph:
    def __init__(self, lattice: Lattice, fineness: Fineness, progress: Progress = silent) -> None:
        self.lattice, self.fineness = lattice, fineness
        self.shapes = len(lattice.shapes)
        reach_m = np.max([levels.reach_m(lattice.shapes).max(axis=1) for _, _, levels in lattice.stretches], axis=0)
        self.prices = Prices(lattice, reach_m, fineness)
        self.longest_span_m = max(levels.span_limit_m for _, _, levels in lattice.stretches) + lattice.min_span_m
        self.spans, self.first_span = find_spans(lattice, progress)
        self.stations_m = np.repeat(lattice.stations_m, self.shapes)
        self.node_cost = (lattice.extra_cost[:, None] + self.prices.fault * lattice.breaks_rule).ravel()
        # Cables whose heights differ alike on every shape lift a support alike, so one of them stands for the rest.
        lines = {
            (wire, *(shape.heights_m[wire][line] for shape in lattice.shapes)): wire
            for wire in range(len(lattice.corridor.wires))
            for line in range(len(lattice.shapes[0].heights_m[wire]))
        }
        wires = list(lines.values())
        self._lines_of = {wire: slice(wires.index(wire), wires.index(wire) + wires.count(wire)) for wire in wires}
        self.lines_m = np.array([(lattice.base_m + heights_m).ravel() for _, *heights_m in lines])
        self.lowest_m = (lattice.base_m + [shape.lowest_m[lattice.corridor.lowest] for shape in lattice.shapes]).ravel()

    def levels_at(self, station: int) -> Levels:
        """Of the spans that leave a station."""
        return next(
            (levels for _, end, levels in self.lattice.stretches if station < end), self.lattice.stretches[-1][2]
        )

    def climbs(self, levels: Levels, source: Array, target: Array) -> Array:
        """(lines, spans): asinh of each cable's slope, less the little that the catenary's length takes from it."""
        span_m = self.stations_m[target] - self.stations_m[source]
        shortening = 1 + (span_m / levels.cold_m[0, -1]) ** 2 / 24
        return np.arcsinh((pick(self.lines_m, target) - pick(self.lines_m, source)) / (span_m * shortening))

    def least_without_uplift(
        self, levels: Levels, wind_span_m: Values, back_climbs: Array, ahead_climbs: Array
    ) -> Array:
        """The weight span is the wind span less C times the change of climb (CEO 2012 §4.9.2.2)."""
        lifts, room_m = ahead_climbs - back_climbs, wind_span_m - _UPLIFT_SAFETY_M
        least = (
            levels.least_without_uplift(wire, room_m / lifts[lines].max(axis=0, initial=1e-9))
            for wire, lines in self._lines_of.items()
        )
        return reduce(np.maximum, least)

    @cached_property
    def least_prices(self) -> Array:
        """Of a support at each node."""
        return self.node_cost + self.prices.cheapest[self.prices.table].min(axis=1)

    @cached_property
    def least_onward(self) -> Array:
        """The least level at which any span leaves each node; zero at the end of the line."""
        least = np.append(np.where(self.spans.faulty, np.uint8(LEVELS), self.spans.least), np.uint8(0))
        return np.minimum.reduceat(least, self.first_span[:-1])

    @cached_property
    def usual_running_tables(self) -> Array:
        """For each shape, its cheapest table as a running support, or -1."""
        tables = self.prices.table[:, Role.RUNNING].reshape(-1, self.shapes)
        return tables[self.prices.cheapest[tables].argmin(axis=0), np.arange(self.shapes)]

    @cached_property
    def holds_anchor(self) -> Array:
        return self.prices.table[:, Role.ANCHOR :].max(axis=1) >= 0

    @cached_property
    def premiums(self) -> tuple[float, float]:
        """About what a strain structure, and an anchor, cost over a running support."""
        cheapest = self.prices.cheapest[self.prices.table].min(axis=0)
        running = min(cheapest[Role.RUNNING], cheapest.min())
        strain, anchor = (min(cheapest[role] - running, 3 * self.prices.unit) for role in (Role.STRAIN, Role.ANCHOR))
        return 1.3 * strain, 1.5 * anchor
