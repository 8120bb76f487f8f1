"""What a section's ruling span does to its cables, tabulated for the search.

A span's sag is known only once its whole section is. So the search gives each span the range of ruling spans for
which it complies, as a range of *levels*, and closes a section only where its real level lies in all its spans' ranges.

The tables are for level ground. A section is looked up by its ruling span over its Truxá factor, which is on the safe
side for the hot and cold curves when the everyday limit governs; the checker has the last word otherwise.
"""

import math
from collections.abc import Sequence
from functools import cached_property

import numpy as np

from ..arrays import Array, Values, pick, stack, take
from ..cables.catenary import sag_m
from ..cables.wind import Climate
from ..cables.wires import tensions_of, wires_of
from ..checks.gaps import End, end_of, phase_gap_m, required_phase_gaps_m, wire_gap
from ..corridor import span_limit_m
from ..standards.climate import Case
from ..standards.criteria import Criteria
from ..standards.structures import RUNNING
from ..structures.shapes import Shape, shape_of

LEVELS = 240
TOP = LEVELS - 1
_LEAST_RULING_M = 8.0
_SAMPLE_RATIO = 1.25  # between the hot parameters at which clearance is computed exactly
_FRACTIONS = 64
_GAP_STRIDE = 4  # gaps change slowly with the ruling span
_GAP_BINS = 2048
_GAP_ROUNDING_M = 0.002
_GAP_SAFETY_M = 0.0002
_FIRST_CLASS = 0.6  # of the basic span: shorter ruling spans are rare, and share one strength class


class Levels:
    """Level i stands for the ruling spans from `ruling_m[i]` to `ruling_m[i + 1]`."""

    def __init__(self, criteria: Criteria, climate: Climate) -> None:
        self.criteria, self.climate, self.wires = criteria, climate, wires_of(criteria)
        self.span_limit_m = span_limit_m(criteria, climate)
        self.ruling_m = np.geomspace(_LEAST_RULING_M, max(self.span_limit_m, 2 * _LEAST_RULING_M) * 1.001, LEVELS + 1)
        self._per_log = LEVELS / math.log(self.ruling_m[-1] / _LEAST_RULING_M)
        self.tensions = [tensions_of(criteria, wire, climate, self.ruling_m) for wire in self.wires]
        lowest = self.tensions[-1 if criteria.line.underbuild else 0]
        # The worst from each level upwards, so that what holds at one level holds at all higher ones.
        self.hot_m = _worst_from(lowest.sagging_parameter_m(), np.minimum)
        self.cold_m = np.array([_worst_from(each.parameter_m("cold"), np.maximum) for each in self.tensions])
        self._rising_cold_m, self.tautest_m = -self.cold_m, float(self.cold_m.max())
        self.blown_m = _worst_from(
            np.minimum(*(each.parameter_m("max_wind") for each in (lowest, self.tensions[0]))), np.minimum
        )
        self.blown_share = max(
            math.sin(math.radians(each.blow_out_deg("max_wind").max())) for each in (lowest, self.tensions[0])
        )
        self.gap_bin_m = 1.28 * self.span_limit_m / _GAP_BINS
        self._classes: dict[int, tuple[Array, Array]] = {}
        self._reaches: dict[tuple[Shape, ...], Array] = {}
        self._gap_ranges: dict[tuple[float, ...], Array] = {}

    def level(self, ruling_squared_m2: Values) -> Values:
        return np.minimum(
            np.log(np.maximum(ruling_squared_m2 / _LEAST_RULING_M**2, 1)) * (self._per_log / 2), TOP
        ).astype(int)

    @cached_property
    def samples(self) -> Array:
        """The levels at which clearance is computed; between them it is interpolated, on the safe side."""
        first_m = self.hot_m[self.level((0.4 * self.basic_span_m) ** 2)]
        count = math.ceil(math.log(self.hot_m[TOP] / first_m) / math.log(_SAMPLE_RATIO)) + 1
        wanted_m = np.geomspace(first_m, self.hot_m[TOP], max(count, 3))
        return np.unique([0, *np.minimum(np.searchsorted(self.hot_m, wanted_m[:-1]), TOP), TOP])

    @cached_property
    def _between_samples(self) -> Array:
        curvature = 1 / self.hot_m[self.samples]
        below = np.append(curvature[0], curvature[:-1])
        allowed = curvature[:, None] + (below - curvature)[:, None] * np.linspace(0, 1, _FRACTIONS + 1)
        return np.minimum(np.searchsorted(self.hot_m, (1 - 1e-12) / allowed), self.samples[:, None])

    def least_clearing(self, margins_m: Array) -> Array:
        """The least level that clears, from the margins at the samples (samples, spans); the last is not negative.

        The height that the far end needs is convex in 1/C, so a straight line between samples overestimates it.
        """
        sample = np.minimum((margins_m < 0).sum(axis=0, dtype=np.uint8), len(margins_m) - 1).astype(int)
        flat = sample * margins_m.shape[1] + np.arange(margins_m.shape[1])
        spare_m, short_m = margins_m.take(flat), margins_m.take(flat - margins_m.shape[1])
        share = np.clip(spare_m / np.maximum(spare_m - short_m, 1e-9), 0, 1)
        return self._between_samples.take(sample * (_FRACTIONS + 1) + (share * _FRACTIONS).astype(int))

    def least_without_uplift(self, wire: int, greatest_cold_m: Array) -> Array:
        """LEVELS where no ruling span makes the cold curve slack enough."""
        rising_m, least = self._rising_cold_m[wire], np.zeros(np.shape(greatest_cold_m), int)
        lifted = greatest_cold_m < -rising_m[0]
        least[lifted] = rising_m.searchsorted(-greatest_cold_m[lifted])
        return least

    @cached_property
    def _required_gaps_m(self) -> list[Array]:
        """(levels by stride, span bins): phase gaps for 0, 1 and 2 hanging ends, then the gap to each other wire."""
        coarse_m = np.linspace(0.01, _GAP_BINS * self.gap_bin_m, 65)
        at = np.arange(0, LEVELS + 1, _GAP_STRIDE)[:, None]
        phase, *others = (take(each, at) for each in self.tensions)
        tables = []
        # The shortest ruling spans cannot hold the longest spans; their overflow to infinity says just that.
        with np.errstate(over="ignore", invalid="ignore"):
            for ends in range(3):
                rules = required_phase_gaps_m(self.criteria, self.climate, phase, coarse_m, 0.0, np.array(ends))
                tables.append(np.maximum.reduce([np.zeros((len(at), len(coarse_m))), *(gaps_m for _, gaps_m in rules)]))
            for wire, own in zip(self.wires[1:], others, strict=True):
                tables.append(sum(wire_gap(self.criteria, wire, own, phase, coarse_m, 0.0)))
        position = np.arange(_GAP_BINS + 1) / (_GAP_BINS / 64)
        left = np.minimum(position.astype(int), 63)
        fine = []
        for table in tables:
            table = np.maximum.accumulate(np.clip(np.nan_to_num(table, nan=1e6), -1e6, 1e6), axis=1)
            table = np.maximum(table[:-1], table[1:])
            fine.append((pick(table, left) + pick(np.diff(table), left) * (position - left)).astype(np.float32))
        return fine

    def _gap_ranges_of(self, gaps: Array) -> Array:
        """(2, kinds, span bins): the least and greatest level that keeps every mid-span gap; LEVELS if none does.

        Each row of `gaps` is the count of hanging ends, the gap between phases, and the gap to each other wire.
        """
        hanging_ends, available_m = gaps[:, 0].astype(int), (gaps[:, 1:] - _GAP_SAFETY_M).astype(np.float32)
        # A longer span needs more, so each level keeps a gap up to some bin: (kinds, levels by stride).
        kept = [
            np.transpose([row.searchsorted(available_m[:, max(index - 2, 0)], "right") for row in table])
            for index, table in enumerate(self._required_gaps_m)
        ]
        bins = np.minimum.reduce([np.choose(hanging_ends[:, None], kept[:3]), *kept[3:]])
        widths = np.diff(np.maximum.accumulate(bins, axis=1), prepend=0, append=_GAP_BINS + 1)
        levels = np.tile(np.arange(0, LEVELS + 1, _GAP_STRIDE, dtype=np.uint8), len(gaps))
        least = levels.repeat(widths.ravel()).reshape(len(gaps), -1)
        least[:, -1], greatest = LEVELS, np.full_like(least, TOP)
        for kind, last in np.argwhere(np.diff(bins) < 0)[::-1].tolist():
            greatest[kind, bins[kind, last + 1] : bins[kind, last]] = (last + 1) * _GAP_STRIDE - 1
        return np.array([least, greatest])

    def gap_ranges(self, one: End, other: End) -> tuple[Array, Array]:
        """For pairs of ends: the kind of each, and each kind's ranges of level as (2, kinds, span bins)."""
        hanging_ends, phases_m = one.hangs.astype(int) + other.hangs, phase_gap_m(self.wires[0], one, other)
        gaps_m = np.minimum([phases_m, *((one.gaps_m + other.gaps_m) / 2)[1:]], 1e3)
        rounded_m = np.floor(gaps_m / _GAP_ROUNDING_M + 1e-6) * _GAP_ROUNDING_M
        kinds: dict[tuple[float, ...], int] = {}
        kind = [
            kinds.setdefault(gaps, len(kinds)) for gaps in zip(hanging_ends.tolist(), *rounded_m.tolist(), strict=True)
        ]
        if missing := [gaps for gaps in kinds if gaps not in self._gap_ranges]:
            self._gap_ranges.update(zip(missing, self._gap_ranges_of(np.array(missing)).swapaxes(0, 1), strict=True))
        return np.array(kind), np.stack([self._gap_ranges[gaps] for gaps in kinds], axis=1)

    def reach_m(self, shapes: Sequence[Shape]) -> Array:
        """(shapes, shapes): the longest level span that the limits and the mid-span gaps allow on a straight line."""
        key = tuple(shapes)
        if key not in self._reaches:
            ends, (one, other) = stack([end_of(self.wires, shape) for shape in shapes]), np.indices((len(shapes),) * 2)
            kind, ranges = self.gap_ranges(take(ends, one.ravel()), take(ends, other.ravel()))
            reach_m = ((ranges[0] < LEVELS).sum(axis=1) - 1) * self.gap_bin_m
            self._reaches[key] = np.clip(reach_m[kind], 1.0, self.span_limit_m).reshape(one.shape)
        return self._reaches[key]

    @cached_property
    def basic_span_m(self) -> float:
        """The longest span on level ground of the narrowest running head on the tallest pole."""
        criteria = self.criteria
        assemblies = criteria.usable_assemblies.values()
        heads = {each.head for each in assemblies if each.function in RUNNING} or {each.head for each in assemblies}
        tallest_m = max(criteria.poles[name].length_m for name in criteria.stock)
        shapes = [shape_of(criteria, head, tallest_m) for head in sorted(heads)]
        room_m = (
            max(shape.lowest_m.min() for shape in shapes) - criteria.clearances.ground_m - criteria.clearances.margin_m
        )
        clearing_m = self.ruling_m[1:][sag_m(self.ruling_m[1:], 0.0, self.hot_m) <= room_m].max(initial=_LEAST_RULING_M)
        return float(min(self.reach_m(shapes).diagonal().min(), clearing_m))

    def classes(self, count: int) -> tuple[Array, Array]:
        """Each level's strength class, and the level of greatest tension in each. Classes are equal steps of it."""
        if count not in self._classes:
            self._classes[count] = self._divide(count)
        return self._classes[count]

    def _divide(self, count: int) -> tuple[Array, Array]:
        cases: tuple[Case, Case] = "max_wind", "cold"
        pull_dan = (
            np.array([[each.tension_dan(case)[1:] for each in self.tensions] for case in cases]).sum(axis=1).max(axis=0)
        )
        first = self.level((_FIRST_CLASS * self.basic_span_m) ** 2)
        travelled = np.cumsum(
            np.abs(np.diff(np.log(pull_dan), prepend=math.log(pull_dan[0]))) * (np.arange(LEVELS) > first)
        )
        class_of = np.minimum(travelled / max(travelled[-1], 1e-9) * count, count - 1).astype(int)
        greatest = [
            np.where((class_of == each) & (np.arange(LEVELS) >= first), pull_dan, 0).argmax() + 1
            for each in range(count)
        ]
        return class_of, np.array(greatest)


def levels_of(criteria: Criteria, climate: Climate) -> Levels:
    key = (Levels, climate)
    if key not in criteria.cache:
        criteria.cache[key] = Levels(criteria, climate)
    return criteria.cache[key]


def _worst_from(values: Array, worse: np.ufunc) -> Array:
    return worse.accumulate(values[::-1])[::-1][:-1]
