"""Every span between two nodes that complies for some range of ruling spans."""

import math
from dataclasses import dataclass

import numpy as np

from ..arrays import Array, join, pick, stack, take
from ..cables.catenary import departure, height_m
from ..checks.gaps import end_of
from ..corridor import span_width_m, string_length_m
from ..progress import Progress, silent
from .clearing import Curves
from .lattice import Lattice
from .levels import LEVELS, TOP, Levels

_STATIONS_AT_ONCE = 400
_BLOCKED_M = 1e4
_TYPES: dict[str, type] = {"target": np.int32, "least": np.uint8, "greatest": np.uint8, "faulty": bool}
_Width = tuple[float, float]


@dataclass(frozen=True, eq=False)
class Spans:
    """A faulty span complies at no level: it only keeps the line connected."""

    target: Array  # node
    least: Array  # level
    greatest: Array
    faulty: Array


def find_spans(lattice: Lattice, progress: Progress = silent) -> tuple[Spans, Array]:
    """Sorted by their first node, and where those of each node start."""
    # Buffers grow in place, whereas joining the batches would need twice the memory.
    buffers, counts = {name: bytearray() for name in _TYPES}, np.zeros(lattice.allowed.size + 1, int)
    rooms: dict[_Width, tuple[Array, Array]] = {}
    for first, end, levels in lattice.stretches:
        batch = math.ceil((end - first) / math.ceil((end - first) / _STATIONS_AT_ONCE))
        for start in range(first, end, batch):
            progress(start / len(lattice.stations_m))
            source, spans = _Batch(lattice, levels, np.arange(start, min(start + batch, end)), rooms).spans()
            order, own = source.argsort(kind="stable"), np.bincount(source)
            counts[start * len(lattice.shapes) + 1 :][: len(own)] = own
            for name, buffer in buffers.items():
                buffer += getattr(spans, name).take(order).astype(_TYPES[name], copy=False).data
    return Spans(**{name: np.frombuffer(buffer, _TYPES[name]) for name, buffer in buffers.items()}), counts.cumsum()


class _Batch:
    """The spans that leave a run of stations."""

    def __init__(
        self, lattice: Lattice, levels: Levels, sources: Array, rooms: dict[_Width, tuple[Array, Array]]
    ) -> None:
        self.lattice, self.levels, self.sources, self.rooms = lattice, levels, sources, rooms
        stations_m, shapes = lattice.stations_m, lattice.shapes
        self.on_grid = np.searchsorted(lattice.grid_m, stations_m)
        lowest_m = np.array([shape.lowest_m[lattice.corridor.lowest] for shape in shapes])
        # Heights are taken from a nearby datum, to keep their digits in single precision.
        self.datum_m = lattice.base_m[sources].mean()
        self.first, self.last = lattice.nearest[sources], lattice.farthest(sources, levels.span_limit_m)
        self.window = slice(sources[0], max(self.last[-1], self.first[-1]) + 1)
        elevations_m = lattice.base_m[self.window] + lowest_m - self.datum_m
        self.elevations_m = np.where(lattice.allowed[self.window], elevations_m, -np.inf).astype(np.float32)
        self._find_gaps()

    def _find_gaps(self) -> None:
        """The ranges of level that the mid-span gaps allow, for each pair of ends. A turn makes an end of its own."""
        lattice, wires = self.lattice, self.levels.wires
        turns_deg, turn_of = np.unique(np.append(0, np.abs(lattice.deflections_deg[self.window])), return_inverse=True)
        count = len(lattice.shapes)
        self.end_of = turn_of[1:] * count
        ends = stack([end_of(wires, shape, turn_deg) for turn_deg in turns_deg for shape in lattice.shapes])
        self.ends = len(turns_deg) * count
        # Two turns are joined only if they are neighbours.
        turns = turn_of[1:][turn_of[1:] > 0]
        joined = np.zeros((len(turns_deg), len(turns_deg)), bool)
        joined[0], joined[:, 0], joined[turns[:-1], turns[1:]] = True, True, True
        pairs = np.flatnonzero(np.kron(joined, np.ones((count, count), bool)))
        self.gap_kind = np.zeros(self.ends**2, int)
        self.gap_kind[pairs], self.gap_ranges = self.levels.gap_ranges(
            take(ends, pairs // self.ends), take(ends, pairs % self.ends)
        )
        self.reach_m = self.levels.reach_m(lattice.shapes) + 1e-4

    def spans(self) -> tuple[Array, Spans]:
        """With the first node of each, counted from the batch's own first."""
        lattice, parts = self.lattice, [self._connecting()]
        present, by_stations = np.flatnonzero(lattice.allowed[self.window].any(axis=0)), dict[bytes, list[int]]()
        for shape in np.flatnonzero(lattice.allowed[self.sources].any(axis=0)).tolist():
            by_stations.setdefault(lattice.allowed[self.sources, shape].tobytes(), []).append(shape)
        for shapes in by_stations.values():
            fan = _Fan(self, lattice.allowed[self.sources, shapes[0]], self.reach_m[shapes][:, present].max())
            for shape in shapes:
                by_width: dict[tuple[_Width, bool], list[int]] = {}
                one = lattice.shapes[shape]
                for index in present.tolist():
                    other = lattice.shapes[index]
                    hangs = bool(lattice.constraints.walls) and (one.hangs or other.hangs)
                    by_width.setdefault((span_width_m(one, other), hangs), []).append(index)
                found = (self._clearing(fan, shape, np.array(others), *key) for key, others in by_width.items())
                parts += [each for each in found if each]
        sources, spans = zip(*parts, strict=True)
        # Short integers sort in linear time.
        source = np.concatenate(sources) - self.sources[0] * len(lattice.shapes)
        return source.astype(np.uint16 if self.elevations_m.size < 65_536 else int), join(spans)

    def _connecting(self) -> tuple[Array, Spans]:
        """From each node to every node of the nearest station that it could reach, and of the last in its run."""
        lattice, count = self.lattice, len(self.lattice.shapes)
        station, shape, other = np.nonzero(
            lattice.allowed[self.sources][:, :, None] & lattice.allowed[self.first][:, None, :]
        )
        # One source shape for each target is enough away from pins.
        pinned = np.isin(np.arange(len(lattice.stations_m)), list(lattice.pins))
        usual = lattice.allowed[self.first].argmax(axis=1)[station]
        needed = (other == usual) | (shape == lattice.allowed[self.sources].argmax(axis=1)[station])
        needed |= pinned[self.sources[station]] | pinned[self.first[station]]
        station, shape, other = station[needed], shape[needed], other[needed]
        zeros = np.zeros(len(station), np.uint8)
        source, target = self.sources[station] * count + shape, self.first[station] * count + other
        return source.astype(np.int32), Spans(target.astype(np.int32), zeros, zeros + np.uint8(TOP), zeros == 0)

    def _clearing(
        self, fan: "_Fan", shape: int, others: Array, width_m: _Width, hangs: bool
    ) -> tuple[Array, Spans] | None:
        """The spans from one shape to some others, all of one width."""
        levels, count = self.levels, len(self.lattice.shapes)
        reach_m, sources = self.reach_m[shape, others], fan.sources
        if not (rows := np.count_nonzero(fan.shortest_m <= reach_m.max())):
            return None
        targets, spans_m, valid = fan.targets[:rows], fan.spans_m[:rows], fan.valid[:rows]
        start_m = self.elevations_m[sources - self.window.start, shape]
        needs_m, longest_m = fan.needs(rows, start_m, width_m, hangs)

        rises_m = pick(self.elevations_m.T[others], targets - self.window.start) - start_m
        clears = (rises_m >= np.where(valid, needs_m[-1], np.inf)) & (spans_m <= reach_m[:, None, None])
        found = np.flatnonzero(clears)
        counts = np.diff(found.searchsorted(np.arange(len(others) + 1) * targets.size))
        other, cell = others.repeat(counts), found - (np.arange(len(others)) * targets.size).repeat(counts)
        source, target = fan.origins.take(cell), targets.take(cell)
        span_m, rise_m = spans_m.take(cell), rises_m.take(found)
        # An inclined span sags like a level one that is longer by the root of its steepness.
        steepness = np.sqrt(1 + (rise_m / span_m) ** 2)
        bins = np.minimum(
            (span_m * np.sqrt(steepness) / np.float32(levels.gap_bin_m)).astype(int) + 1, self.gap_ranges.shape[2] - 1
        )
        pair = fan.end_pairs.take(cell) + (shape * self.ends + other)
        bins += self.gap_kind.take(pair) * self.gap_ranges.shape[2]
        least, greatest = self.gap_ranges[0].take(bins), self.gap_ranges[1].take(bins)
        least = np.maximum(least, levels.least_clearing(rise_m - needs_m.reshape(len(needs_m), -1).take(cell, axis=1)))
        if longest_m is not None:
            too_long = (longest_m.reshape(len(longest_m), -1).take(cell, axis=1) < span_m * steepness).sum(axis=0)
            least = np.maximum(least, np.append(levels.samples, LEVELS)[too_long])
        self._pass_under(least, source, shape, target, other)
        kept = least <= greatest
        source, target = (
            (source * count + shape)[kept].astype(np.int32),
            (target * count + other)[kept].astype(np.int32),
        )
        return source, Spans(target, least[kept].astype(np.uint8), greatest[kept], np.zeros(len(source), bool))

    def _pass_under(self, least: Array, source: Array, shape: int, target: Array, other: Array) -> None:
        """Raise each span's least level until its cold cables are slack enough to pass under every ceiling."""
        lattice, levels = self.lattice, self.levels
        stations_m = lattice.stations_m
        for ceiling in lattice.constraints.ceilings:
            if ceiling.to_m < stations_m[self.window.start] or ceiling.from_m > stations_m[self.window.stop - 1]:
                continue
            at = np.flatnonzero((stations_m[source] <= ceiling.to_m) & (stations_m[target] >= ceiling.from_m))
            from_m, span_m = stations_m[source[at]], stations_m[target[at]] - stations_m[source[at]]
            too_high = np.zeros((len(levels.samples), len(at)), bool)
            for wire, cold_m in enumerate(levels.cold_m[:, levels.samples, None]):
                tops_m = np.array([each.heights_m[wire].max() for each in lattice.shapes])
                start_m = lattice.base_m[source[at], shape] + tops_m[shape]
                leaving = departure(span_m, lattice.base_m[target[at], other[at]] + tops_m[other[at]] - start_m, cold_m)
                for end_m in (ceiling.from_m, ceiling.to_m):
                    top_m = start_m + height_m(np.clip(end_m - from_m, 0, span_m), leaving, cold_m)
                    too_high |= top_m > ceiling.surface_m - ceiling.clearance_m - 0.01
            least[at] = np.maximum(least[at], np.append(levels.samples, LEVELS)[too_high.sum(axis=0)])


class _Fan:
    """All the stations within reach of some others, as (targets, sources), and the grid points on the way."""

    def __init__(self, batch: _Batch, own: Array, reach_m: float) -> None:
        lattice, levels, on_grid = batch.lattice, batch.levels, batch.on_grid
        self._batch, self.sources, first, stations_m = batch, batch.sources[own], batch.first[own], lattice.stations_m
        last = np.minimum(batch.last[own], np.searchsorted(stations_m, stations_m[self.sources] + reach_m) - 1)
        targets = first + np.arange(max((last - first).max(), 0) + 1)[:, None]
        self.valid, self.targets = targets <= last, np.minimum(targets, np.maximum(last, self.sources + 1))
        self.origins = np.tile(self.sources, len(targets))
        ends = batch.end_of[self.sources - batch.window.start], batch.end_of[self.targets - batch.window.start]
        self.end_pairs = ends[0] * batch.ends + ends[1]
        self.spans_m = (stations_m[self.targets] - stations_m[self.sources]).astype(np.float32)
        self.shortest_m = np.where(self.valid, self.spans_m, np.inf).min(axis=1)

        self._origin = on_grid[self.sources]
        self._points = on_grid[self.targets] - self._origin
        self._grid = np.minimum(self._origin + np.arange(1, self._points.max() + 1)[:, None], len(lattice.grid_m) - 1)
        ahead_m = np.minimum(lattice.grid_m[self._grid] - lattice.grid_m[self._origin], levels.span_limit_m)
        self._ahead_m, parameters_m = ahead_m.astype(np.float32), levels.hot_m[levels.samples].astype(np.float32)
        self._curves = Curves(self._ahead_m[:, None], parameters_m[:, None])
        self._lines_m: dict[_Width, Array] = {}

    def needs(self, rows: int, start_m: Array, width_m: _Width, hangs: bool) -> tuple[Array, Array | None]:
        """As (samples, targets, sources): the rise that each target needs, and the longest span that walls allow."""
        batch, origin, points = self._batch, self._origin, self._points[:rows]
        lattice, levels, grid = batch.lattice, batch.levels, self._grid[: points.max()]
        line_m, longest_m = lattice.clearance_line_m(width_m), None
        if width_m not in self._lines_m:
            self._lines_m[width_m] = (line_m[self._grid] - batch.datum_m).astype(np.float32)
        above_m, blocked = self._lines_m[width_m][: len(grid)] - start_m, line_m[origin] - batch.datum_m > start_m
        samples, sources = len(levels.samples), len(origin)
        cells = ((points - 1) * (samples * sources) + np.arange(sources)) + np.arange(samples)[:, None, None] * sources
        if lattice.constraints.walls:
            if width_m not in batch.rooms:
                batch.rooms[width_m] = lattice.rooms_m(width_m)
            at_rest_m, blown_m = batch.rooms[width_m]
            blown_m = blown_m / levels.blown_share - string_length_m(lattice.criteria) * hangs
            no_room = (at_rest_m < 0) | (blown_m < 0)
            above_m[no_room[grid]], blocked = _BLOCKED_M, blocked | no_room[origin]
            if np.isfinite(room_m := blown_m[grid][:, None]).any():
                # The blown sag at x is x·(a − x)/2C, which bounds the span a.
                parameters_m, ahead_m = 0.99 * levels.blown_m[levels.samples, None], self._ahead_m[: len(grid), None]
                longest_m = np.minimum.accumulate(ahead_m + 2 * parameters_m * room_m / ahead_m).take(cells)
        above_m[0, blocked] = _BLOCKED_M
        return self._curves.needed_rises_m(above_m[:, None]).take(cells), longest_m
