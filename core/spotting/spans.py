"""Every span between two nodes that complies for some range of ruling spans."""

import math
from dataclasses import dataclass

import numpy as np

from ..arrays import Array, join, pick, stack, take
from ..cables.catenary import departure, height_m
from ..checks.gaps import end_of
from ..corridor import span_width_m, string_length_m
from ..progress import Progress, silent
from .clearing import needed_rises_m
from .lattice import Lattice
from .levels import LEVELS, TOP, Levels

_STATIONS_AT_ONCE = 400
_BLOCKED_M = 1e4
_Width = tuple[float, float]


@dataclass(frozen=True, eq=False)
class Spans:
    """Sorted by their first node. A faulty span complies at no level: it only keeps the line connected."""

    source: Array
    target: Array
    least: Array  # level
    greatest: Array
    faulty: Array


def find_spans(lattice: Lattice, progress: Progress = silent) -> Spans:
    parts = []
    rooms: dict[_Width, tuple[Array, Array]] = {}
    for first, end, levels in lattice.stretches:
        batch = math.ceil((end - first) / math.ceil((end - first) / _STATIONS_AT_ONCE))
        for start in range(first, end, batch):
            progress(start / len(lattice.stations_m))
            parts.append(_Batch(lattice, levels, np.arange(start, min(start + batch, end)), rooms).spans())
    return join(parts)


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
        self.last = np.minimum(
            lattice.next_pin[sources], np.searchsorted(stations_m, stations_m[sources] + levels.span_limit_m + 1e-6) - 1
        )
        self.first = np.minimum(
            np.searchsorted(stations_m, stations_m[sources] + lattice.min_span_m - 1e-6), lattice.next_pin[sources]
        )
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

    def spans(self) -> Spans:
        parts = [self._connecting()]
        for shape in range(len(self.lattice.shapes)):
            own = np.flatnonzero(self.lattice.allowed[self.sources, shape])
            by_width: dict[tuple[_Width, bool], list[int]] = {}
            one = self.lattice.shapes[shape]
            for index in np.flatnonzero(self.lattice.allowed[self.window].any(axis=0)).tolist():
                other = self.lattice.shapes[index]
                hangs = bool(self.lattice.constraints.walls) and (one.hangs or other.hangs)
                by_width.setdefault((span_width_m(one, other), hangs), []).append(index)
            if len(own):
                found = (self._clearing(own, shape, np.array(others), *key) for key, others in by_width.items())
                parts += [each for each in found if each]
        spans = join(parts)
        local = (spans.source - self.sources[0] * len(self.lattice.shapes)).astype(
            np.uint16 if self.elevations_m.size < 65_536 else int
        )
        return take(spans, np.argsort(local, kind="stable"))

    def _connecting(self) -> Spans:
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
        return Spans(source.astype(np.int32), target.astype(np.int32), zeros, zeros + np.uint8(TOP), zeros == 0)

    def _clearing(self, own: Array, shape: int, others: Array, width_m: _Width, hangs: bool) -> Spans | None:
        """The spans from one shape to some others, all of one width."""
        lattice, levels, count = self.lattice, self.levels, len(self.lattice.shapes)
        stations_m, sources, first = lattice.stations_m, self.sources[own], self.first[own]
        reach_m = self.reach_m[shape, others]
        last = np.minimum(self.last[own], np.searchsorted(stations_m, stations_m[sources] + reach_m.max()) - 1)
        if not (last >= first).any():
            return None
        last = np.maximum(last, sources + 1)
        targets = first + np.arange((last - first).max() + 1)[:, None]
        valid = (targets <= last) & (targets <= self.last[own])
        targets = np.minimum(targets, last)
        spans_m = (stations_m[targets] - stations_m[sources]).astype(np.float32)
        start_m = self.elevations_m[sources - self.window.start, shape]
        needs_m, longest_m = self._needs(sources, start_m, targets, width_m, hangs)

        rises_m = pick(self.elevations_m.T[others], targets - self.window.start) - start_m
        clears = (rises_m >= np.where(valid, needs_m[-1], np.inf)) & (spans_m <= reach_m[:, None, None])
        found = np.flatnonzero(clears)
        counts = np.diff(found.searchsorted(np.arange(len(others) + 1) * targets.size))
        other, cell = others.repeat(counts), found - (np.arange(len(others)) * targets.size).repeat(counts)
        source, target = np.tile(sources, len(targets)).take(cell), targets.take(cell)
        span_m, rise_m = spans_m.take(cell), rises_m.take(found)
        # An inclined span sags like a level one that is longer by the root of its steepness.
        steepness = np.sqrt(1 + (rise_m / span_m) ** 2)
        bins = np.minimum(
            (span_m * np.sqrt(steepness) / np.float32(levels.gap_bin_m)).astype(int) + 1, self.gap_ranges.shape[2] - 1
        )
        pair = (
            (self.end_of[source - self.window.start] + shape) * self.ends
            + self.end_of[target - self.window.start]
            + other
        )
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
        return Spans(source, target, least[kept].astype(np.uint8), greatest[kept], np.zeros(len(source), bool))

    def _needs(
        self, sources: Array, start_m: Array, targets: Array, width_m: _Width, hangs: bool
    ) -> tuple[Array, Array | None]:
        """As (samples, targets, sources): the rise that each target needs, and the longest span that walls allow."""
        lattice, levels, on_grid = self.lattice, self.levels, self.on_grid
        origin, ends = on_grid[sources], on_grid[targets[-1]]
        grid = np.minimum(origin + np.arange(1, (ends - origin).max() + 1)[:, None], ends)
        ahead_m = np.minimum(lattice.grid_m[grid] - lattice.grid_m[origin], levels.span_limit_m).astype(np.float32)
        line_m, longest_m = lattice.clearance_line_m(width_m), None
        above_m = (line_m[grid] - self.datum_m).astype(np.float32) - start_m
        blocked = line_m[origin] - self.datum_m > start_m
        cells = (on_grid[targets] - origin - 1) * len(sources) + np.arange(len(sources))
        samples = len(levels.samples)
        if lattice.constraints.walls:
            if width_m not in self.rooms:
                self.rooms[width_m] = lattice.rooms_m(width_m)
            at_rest_m, blown_m = self.rooms[width_m]
            blown_m = blown_m / levels.blown_share - string_length_m(lattice.criteria) * hangs
            no_room = (at_rest_m < 0) | (blown_m < 0)
            above_m[no_room[grid]], blocked = _BLOCKED_M, blocked | no_room[origin]
            if np.isfinite(blown_m[grid]).any():
                # The blown sag at x is x·(a − x)/2C, which bounds the span a.
                parameters_m = 0.99 * levels.blown_m[levels.samples][:, None, None]
                longest_m = np.minimum.accumulate(ahead_m + 2 * parameters_m * blown_m[grid] / ahead_m, axis=1)
                longest_m = longest_m.reshape(samples, -1).take(cells, axis=1)
        above_m[0, blocked] = _BLOCKED_M

        parameters_m = levels.hot_m[levels.samples].astype(np.float32)[:, None]
        needs_m = needed_rises_m(ahead_m[:, None], above_m[:, None], parameters_m)
        return needs_m.swapaxes(0, 1).reshape(samples, -1).take(cells, axis=1), longest_m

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
