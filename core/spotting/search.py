"""The least-cost search over position and structure together.

It is a dynamic programme that runs from the end of the line to its start. Its states are *tails*: ways to finish the
line from a node, each remembering its first span (three supports decide a structure) and its open section (whose
ruling span decides the sag). An estimate of the cheapest way to reach each node ranks the tails, and only the most
promising of each kind are kept.
"""

from dataclasses import dataclass

import numpy as np

from ..arrays import Array, pick, take
from ..checks.rigging import Rigging
from ..progress import Progress, part, silent
from .graph import Graph
from .heads import Heads
from .levels import LEVELS, TOP, Levels
from .menu import Role
from .sizing import Stake
from .tails import Tails, TailStore

# Guesses that only rank tails, in cheapest supports. They were tuned on real terrain, where cost is flat around them.
_OWED_AT_ONCE, _OWED_PER_SPAN = 0.15, 0.6  # by a section whose ruling span is out of range
_JOINS_PER_SPAN = 8
_RUNNING, _, _ANCHOR, _TERMINAL = map(int, Role)  # NumPy is slow to read an enumeration


@dataclass(frozen=True)
class Beam:
    """How much is kept at each step."""

    tails: int
    joins: int  # of a span to a tail, that are priced
    # Tails from one node are of one kind, and only the best is kept, unless they differ by this much:
    slopes: int = 4  # in their first span's slope, as steps between level and 45°
    levels: int = 8  # in their section's ruling span
    results: int = 1


def search(graph: Graph, beam: Beam, progress: Progress = silent, near: Rigging | None = None) -> list[list[Stake]]:
    """The best lines found, cheapest first by the tabulated prices.

    Where they will differ little from a known line, `near`, its sections tell what a tail's ruling span will be.
    """
    return _Search(graph, beam, near).run(progress)


class _Search:
    def __init__(self, graph: Graph, beam: Beam, near: Rigging | None = None) -> None:
        self.graph, self.beam, self.prices = graph, beam, graph.prices
        self.heads = Heads(graph, near)
        self.classes = graph.fineness.classes
        self.class_of = {levels: levels.classes(self.classes)[0] for _, _, levels in graph.lattice.stretches}
        self.level_kinds = TOP // beam.levels + 1
        self.start_m = float(graph.lattice.stations_m[0])
        self.store = TailStore(graph.lattice.allowed.size, self._last_tails())

    def run(self, progress: Progress) -> list[list[Stake]]:
        lattice, shapes = self.graph.lattice, self.graph.shapes
        # With a guess at the node's own support, or dear shapes would look cheap for their long spans.
        self.through = self.heads.costs(part(progress, 0, 0.2)) + self.graph.least_prices
        for first, end in reversed(lattice.blocks[:-1]):
            progress(1 - 0.8 * first / len(lattice.stations_m))
            levels = self.graph.levels_at(first)
            reach = lattice.stations_m.searchsorted(lattice.stations_m[first] + self.graph.longest_span_m + 1)
            tails = self._with_roles(self._extend(first * shapes, end * shapes, levels), levels)
            self.store.add(tails, max(reach, end) * shapes)
        return self._best_lines()

    def _last_tails(self) -> Tails:
        graph = self.graph
        last = len(graph.stations_m) - graph.shapes
        shape, role = np.nonzero(self.prices.table[last:] >= 0)
        node, zeros = last + shape, np.zeros(len(shape))
        whole, end_m, table = zeros.astype(int), graph.stations_m[node], self.prices.table[last + shape, role]
        return Tails(
            node=node,
            role=role,
            table=table,
            rest=whole - 1,
            span_m=zeros,
            slope=zeros,
            climbs=np.zeros((len(graph.lines_m), len(node))),
            cost=np.tile(graph.node_cost[node], (self.classes, 1)),
            closed_class=whole,
            least=whole,
            greatest=whole + TOP,
            cubes_m3=zeros,
            chords_m=zeros,
            section_end_m=end_m,
            anchor_m=end_m,
            anchor_spacing_m=zeros + np.inf,
            rank=graph.node_cost[node] + self.prices.cheapest[table],
        )

    def _promising_joins(self, first_node: int, end_node: int) -> tuple[Array, Array, Array]:
        """Some spans that leave some nodes; and for each join, which of them it takes and the tail that follows."""
        spans, store, limit = self.graph.spans, self.store, self.beam.joins
        starts = self.graph.first_span[first_node : end_node + 1]
        own = slice(starts[0], starts[-1])
        before, target = self.through[first_node:end_node].repeat(starts[1:] - starts[:-1]), spans.target[own]
        before[spans.faulty[own]] += self.prices.fault
        span = _least(before + store.best_rank.take(target), limit // _JOINS_PER_SPAN)
        counts = store.count.take(target[span])
        which = np.arange(len(span)).repeat(counts)
        tail = (store.first.take(target[span]) - counts.cumsum() + counts)[which] + np.arange(len(which))
        kept = _least(before[span][which] + store.live.rank[tail], limit)
        return span + own.start, which[kept], tail[kept]

    def _extend(self, first_node: int, end_node: int, levels: Levels) -> Tails:
        """The best new tails from some nodes, before their roles are chosen."""
        graph, prices, old, class_of = self.graph, self.prices, self.store.live, self.class_of[levels]
        rows, which, tail = self._promising_joins(first_node, end_node)
        spans = take(graph.spans, rows)
        source = first_node + graph.first_span[first_node + 1 : end_node + 1].searchsorted(rows, "right")
        target = spans.target.astype(int)
        span_m = graph.stations_m[target] - graph.stations_m[source]
        slope, climbs = (graph.lowest_m[target] - graph.lowest_m[source]) / span_m, graph.climbs(levels, source, target)
        source, span_m, slope, climbs = source[which], span_m[which], slope[which], pick(climbs, which)
        station_m, wind_span_m = graph.stations_m[source], (span_m + old.span_m[tail]) / 2

        uplift = graph.least_without_uplift(levels, wind_span_m, climbs, pick(old.climbs, tail))
        old_least = old.least[tail]
        least = np.maximum(np.maximum(old_least, spans.least[which]), uplift * (old.role[tail] == _RUNNING))
        greatest = np.minimum(old.greatest[tail], spans.greatest[which])
        cubes_m3 = old.cubes_m3[tail] + span_m * span_m * span_m
        chords_m = old.chords_m[tail] + span_m * (1 + slope * slope)
        spacing_m = np.minimum(old.anchor_spacing_m[tail], levels.climate.area.anchor_spacing_m)
        anchor_m, section_end_m, no_level = old.anchor_m[tail], old.section_end_m[tail], least > greatest
        faults = spans.faulty[which] * 1.0 + no_level + (anchor_m - station_m > spacing_m + 1e-7)
        faults += section_end_m - station_m > levels.criteria.configuration.max_section_m + 1e-7
        least = np.where(no_level, old_least, least)
        added = graph.node_cost[source] + prices.fault * faults

        sums = self.heads.whole_section(source, cubes_m3, chords_m)
        level = levels.level(sums[0] / sums[1])
        wanted = np.maximum(np.minimum(level, greatest), least)
        likely, closed_class, can_close = (
            class_of[wanted],
            old.closed_class[tail],
            (least <= level) & (level <= greatest),
        )
        row = prices.row(old.table[tail], wind_span_m, slope - old.slope[tail])
        cost = old.cost.take(likely * old.cost.shape[1] + tail) + prices.cost(row, np.maximum(likely, closed_class))
        owed = self._owed_to_section(levels.ruling_m[wanted + (level > greatest)], *sums) * ~can_close
        owed_anchor, anchors_left = self._owed_to_anchors(station_m, anchor_m, spacing_m)
        rank = cost + added + owed + owed_anchor + self._owed_to_length(station_m, section_end_m)

        descent = ((np.minimum(np.maximum(slope, -1), 0.99) + 1) * self.beam.slopes).astype(int)
        kind = ((source - first_node) * 2 * self.beam.slopes + descent) * self.level_kinds + level // self.beam.levels
        kind = (kind * 2 + can_close) * 2 + (anchors_left & 1)
        kept = self._most_promising(rank + self.through[source] - graph.node_cost[source], kind, can_close)
        kept = kept[source[kept].argsort(kind="stable")]
        every_class = np.maximum(np.arange(self.classes)[:, None], closed_class[kept])
        return Tails(
            node=source[kept],
            role=0 * kept,
            table=0 * kept,
            rest=tail[kept] + self.store.retired,
            span_m=span_m[kept],
            slope=slope[kept],
            climbs=pick(climbs, kept),
            cost=pick(old.cost, tail[kept]) + prices.cost(row[kept], every_class) + added[kept],
            closed_class=likely[kept],
            least=least[kept],
            greatest=greatest[kept],
            cubes_m3=cubes_m3[kept],
            chords_m=chords_m[kept],
            section_end_m=section_end_m[kept],
            anchor_m=anchor_m[kept],
            anchor_spacing_m=spacing_m[kept],
            rank=rank[kept],
        )

    def _owed_to_section(self, wanted_m: Array, cubes_m3: Array, chords_m: Array) -> Array:
        """A guess at what it will cost to bring an open section's ruling span to the nearest in its range."""
        spans_short = np.abs(chords_m - cubes_m3 / (wanted_m * wanted_m)) / wanted_m
        return self.prices.unit * (_OWED_AT_ONCE + _OWED_PER_SPAN * spans_short)

    def _owed_to_anchors(self, station_m: Array, anchor_m: Array, spacing_m: Array) -> tuple[Array, Array]:
        """A guess at the anchors still to pay for, and how many they are at least."""
        needed = (anchor_m - self.start_m - 1e-6) / spacing_m
        left = needed.astype(int)
        overdue = np.maximum((anchor_m - station_m) / spacing_m - 0.85, 0) / 0.15
        return self.graph.premiums[1] * ((left + (needed - left) / 2 + overdue / 2) * (left > 0)), left

    def _owed_to_length(self, station_m: Array, section_end_m: Array) -> Array:
        limit_m = self.graph.lattice.criteria.configuration.max_section_m
        return (
            self.graph.premiums[0]
            * 1.3
            * (section_end_m - station_m)
            / limit_m
            * (section_end_m - self.start_m > limit_m)
        )

    def _most_promising(self, rank: Array, kind: Array, can_close: Array) -> Array:
        """The best of each kind, and of those the best; some places go to tails whose section could end here."""
        best = _best_of_each_kind(rank, kind)
        kept = _among_least(rank[best], self.beam.tails)
        kept |= _among_least(np.where(can_close[best], rank[best], np.inf), self.beam.tails // 3)
        return best[kept]

    def _with_roles(self, tails: Tails, levels: Levels) -> Tails:
        """Each tail with each role that its node can take. Any but a running support closes the open section."""
        prices = self.prices
        which, role = np.nonzero(prices.table[tails.node] >= 0)
        level = levels.level(tails.cubes_m3 / tails.chords_m)
        outside = np.maximum(np.maximum(tails.least - level, level - tails.greatest), 0)
        real_class = self.class_of[levels][level]
        closed = tails.cost[real_class, np.arange(len(level))] + prices.fault * (outside > 0) * (0.5 + outside / LEVELS)
        # A section that cannot close is closed only where no other role is on offer.
        worth = (outside == 0) | (prices.table[tails.node, _RUNNING] < 0)
        worth &= self._best_to_close(tails, closed)
        kept = (role == _RUNNING) | worth[which]
        which, role = which[kept], role[kept]

        tails, closes, anchors = take(tails, which), role != _RUNNING, role >= _ANCHOR
        station_m = self.graph.stations_m[tails.node]
        tails.role, tails.table = role, prices.table[tails.node, role]
        own_class = np.where(closes, real_class[which], tails.closed_class)
        tails.closed_class = own_class * closes
        tails.cost[:, closes] = closed[which[closes]]
        tails.least[closes], tails.greatest[closes], tails.cubes_m3[closes], tails.chords_m[closes] = 0, TOP, 0, 0
        tails.section_end_m[closes], tails.anchor_m[anchors] = station_m[closes], station_m[anchors]
        tails.anchor_spacing_m[anchors] = levels.climate.area.anchor_spacing_m
        owed_anchor, _ = self._owed_to_anchors(station_m, tails.anchor_m, tails.anchor_spacing_m)
        tails.anchor_spacing_m[anchors] = np.inf
        own = prices.cost(prices.row(tails.table, tails.span_m * np.where(role == _TERMINAL, 0.5, 0.9), 0.0), own_class)
        tails.rank = np.where(closes, closed[which] + owed_anchor, tails.rank) + np.minimum(
            own, 3 * prices.cheapest[tails.table]
        )
        return tails

    def _best_to_close(self, tails: Tails, closed_cost: Array) -> Array:
        """A closed section's ruling span no longer matters, so few tails of a node are still worth telling apart."""
        if self.beam.results > 1:
            return np.ones(len(closed_cost), bool)
        owed, anchors_left = self._owed_to_anchors(
            self.graph.stations_m[tails.node], tails.anchor_m, tails.anchor_spacing_m
        )
        kind = (tails.node * 2 + (tails.slope > 0)) * 2 + (anchors_left & 1)
        best = np.zeros(len(owed), bool)
        best[_best_of_each_kind(closed_cost + owed, kind)] = True
        return best

    def _best_lines(self) -> list[list[Stake]]:
        tails, prices = self.store.live, self.prices
        first = np.flatnonzero(tails.node[: self.store.size] < self.graph.shapes)
        row = prices.row(tails.table[first], tails.span_m[first] / 2, -tails.slope[first])
        cost = tails.cost[0, first] + prices.cost(row, tails.closed_class[first])
        best = first[np.argsort(cost, kind="stable")[: self.beam.results]]
        return [self.graph.lattice.stakes(*line) for line in self.store.lines(best)]


def _among_least(values: Array, count: int) -> Array:
    """Which are the least finite values; ties at the limit all are."""
    limit = np.partition(values, count)[count] if len(values) > count else np.inf
    return values <= limit if limit < np.inf else values < limit


def _least(values: Array, count: int) -> Array:
    return _among_least(values, count).nonzero()[0]


def _best_of_each_kind(rank: Array, kind: Array) -> Array:
    """The position of each kind's least rank, and of its first where several tie. It needs no sorting."""
    if not len(kind):
        return kind
    kind = kind - kind.min()
    # Only the entries of the kinds present are ever written or read.
    least, first = np.empty(kind.max() + 1), np.empty(kind.max() + 1, int)
    least[kind] = np.inf
    np.minimum.at(least, kind, rank)
    best = (rank == least[kind]).nonzero()[0]
    first[kind[best[::-1]]] = best[::-1]
    return best[first[kind[best]] == best]
