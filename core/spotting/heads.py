"""Guesses at the part of a line before each node. They only rank the search's tails."""

from collections.abc import Callable

import numpy as np

from ..arrays import Array
from ..checks.rigging import Rigging
from ..progress import Progress
from .graph import Graph
from .levels import Levels

# In cheapest supports, for each level that a span needs above its own, or above that of its section in a known line.
_OWED_PER_LEVEL, _OWED_PER_KNOWN_LEVEL = 0.002, 0.1
_HEAD_START = 0.5  # of the known line's own stations, which are sure to lead somewhere
_USUAL_BREAK = 0.03
_SPAN_BINS = 255


class Heads:
    """Where the result will differ little from a known line, `near`, that line's sections sharpen the guesses."""

    def __init__(self, graph: Graph, near: Rigging | None) -> None:
        self._graph, self._near = graph, near
        if near:
            self._nearest = np.searchsorted((near.stations_m[:-1] + near.stations_m[1:]) / 2, graph.stations_m)
            self._cubes_m3, self._chords_m = self._sums_behind(near)

    def _sums_behind(self, near: Rigging) -> tuple[Array, Array]:
        """Σa³ and Σa′²/a from the start of its section, if the nearest support moved to each node."""
        spans_m, rises_m, span = near.spans_m, near.rises_m[near.corridor.lowest], np.maximum(self._nearest - 1, 0)
        first, runs = near.section_ends[near.section_of_span[span]], ~np.isin(self._nearest, near.section_ends)
        last_m = np.maximum(self._graph.stations_m - near.stations_m[span], 1.0)
        cubes_m3, chords_m = (np.append(0, np.cumsum(each)) for each in (spans_m**3, spans_m + rises_m**2 / spans_m))
        return (
            (cubes_m3[span] - cubes_m3[first] + last_m**3) * runs,
            (chords_m[span] - chords_m[first] + last_m + rises_m[span] ** 2 / last_m) * runs,
        )

    def whole_section(self, node: Array, cubes_m3: Array, chords_m: Array) -> tuple[Array, Array]:
        """The sums of sections that are open at some nodes, with what is known of their part before them."""
        if not self._near:
            return cubes_m3, chords_m
        return cubes_m3 + self._cubes_m3[node], chords_m + self._chords_m[node]

    def costs(self, progress: Progress) -> Array:
        """Of the cheapest way to each node, with each support priced by the span that leaves it."""
        graph, lattice = self._graph, self._graph.lattice
        head = np.full(lattice.allowed.size, np.inf)
        head[: graph.shapes] = 0
        bins = graph.stations_m * (_SPAN_BINS / graph.longest_span_m)
        tables = graph.prices.table[np.arange(len(head)), graph.prices.cheapest[graph.prices.table].argmin(axis=1)]
        pricing = {levels: self._pricing(levels, tables) for _, _, levels in lattice.stretches}
        for first, end in lattice.blocks[:-1]:
            progress(first / len(lattice.stations_m))
            starts = graph.first_span[first * graph.shapes : end * graph.shapes + 1]
            own = slice(starts[0], starts[-1])
            source = np.arange(first * graph.shapes, end * graph.shapes).repeat(starts[1:] - starts[:-1])
            target = graph.spans.target[own].astype(int)
            span = np.minimum((bins[target] - bins[source]).astype(int), _SPAN_BINS)
            # The first support has only half a wind span.
            cost = pricing[graph.levels_at(first)](source, span if first else span // 2, graph.spans.least[own])
            cost[graph.spans.faulty[own]] += graph.prices.fault
            np.minimum.at(head, target, head[source] + graph.node_cost[source] + cost)
        if self._near:
            head[graph.stations_m == self._near.stations_m[self._nearest]] -= _HEAD_START * graph.prices.unit
        return head

    def _pricing(self, levels: Levels, tables: Array) -> Callable[[Array, Array, Array], Array]:
        """The price of a support, from its node and the bin and least level of its span."""
        graph, prices, near = self._graph, self._graph.prices, self._near
        spans_m = np.arange(_SPAN_BINS + 1) * (graph.longest_span_m / _SPAN_BINS)
        every, class_of = np.arange(len(prices.cheapest) - 1)[:, None], levels.classes(graph.fineness.classes)[0]
        rows, most = prices.row(every, 0.95 * spans_m, _USUAL_BREAK), 3 * prices.cheapest
        own_level = levels.level(spans_m * spans_m)
        own_costs = np.minimum(prices.cost(rows, class_of[own_level]), most[every])

        def alone(node: Array, span: Array, least: Array) -> Array:
            owed = prices.unit * _OWED_PER_LEVEL * np.maximum(least - own_level[span], 0)
            return own_costs.take(tables[node] * len(spans_m) + span) + owed

        if not near:
            return alone
        ruling_m, truxa = near.ruling[near.corridor.lowest]
        known = levels.level((ruling_m / truxa) ** 2)[np.append(near.section_of_span, -1)]

        def in_section(node: Array, span: Array, least: Array) -> Array:
            table, level = tables[node], known[self._nearest[node]]
            cost = np.minimum(prices.cost(rows.take(table * len(spans_m) + span), class_of[level]), most[table])
            return cost + prices.unit * _OWED_PER_KNOWN_LEVEL * np.maximum(least - level, 0)

        return in_section
