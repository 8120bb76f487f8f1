"""What the terrain of one climate tells of any section there: how steep it can be, and so its tensions."""

import math

import numpy as np

from ..arrays import Array, Values
from ..spotting.levels import Levels
from ..standards.climate import CASES
from ..structures.loads import loaded_cases
from .classes import Classes, class_edges_m
from .ground import Ground

_GENTLE_TRUXAS = 1.1, 1.25  # where no section can pass one of these, its tensions are known more closely


class Stretch:
    """The stations of one climate, from `first` to the dead end at `end`."""

    def __init__(self, ground: Ground, first: int, end: int, levels: Levels) -> None:
        self.ground, self.first, self.end, self.levels = ground, first, end, levels
        lattice, stations_m = ground.lattice, ground.stations_m
        elevations_m = lattice.base_m + np.vstack([ground.lowest_m, ground.mean_m])[:, None]
        # A station where nothing can stand keeps all its shapes, so that every figure stays finite.
        stands = ground.usable.T | ~ground.usable.any(axis=0)[:, None]
        self._low_m = elevations_m.min(axis=2, where=stands, initial=np.inf)
        self._high_m = elevations_m.max(axis=2, where=stands, initial=-np.inf)
        shortest_m = float((stations_m[lattice.nearest[first:end]] - stations_m[first:end]).min())
        self.steepest = float(np.abs(self._slopes(*self._pieces())).max())
        # A ruling span goes with the root of 1 + s², whose logarithm changes by s/(1 + s²) for each unit of slope.
        slope = min(self.steepest, 1)
        spreads_m = np.ptp(ground.lowest_m - ground.lowest_m[lattice.corridor.lowest], axis=1)
        skews = np.exp(spreads_m / shortest_m * slope / (1 + slope**2))
        most_truxa = math.hypot(1, self.steepest)
        truxas = [*(each for each in _GENTLE_TRUXAS if each * 1.05 < most_truxa), most_truxa]
        # For each station from `first` to `end`, the first of those factors that no section there can pass.
        self.grade = self._can_pass(np.array(truxas[:-1])).sum(axis=0)
        edges_m = class_edges_m(levels, shortest_m, most_truxa)
        self.graded = [Classes(levels, edges_m, each, skews) for each in truxas]
        self.classes = self.graded[-1]
        loaded = [CASES.index(case) for case in {"cold", *loaded_cases(levels.criteria)}]
        self.slackest_m = float((self.classes.tension_dan[0] / self.classes.weight_dan_m)[loaded].min())

    def _pieces(self) -> tuple[Array, Array]:
        """The first and last station of some short spans that any longer one can be cut into, in order of the first."""
        nearest, sources = self.ground.lattice.nearest, np.arange(self.first, self.end)
        counts = np.minimum(nearest[nearest[sources]], self.ground.lattice.next_pin[sources]) - nearest[sources] + 1
        targets = np.arange(counts.sum()) + np.repeat(nearest[sources] - counts.cumsum() + counts, counts)
        return np.repeat(sources, counts), targets

    def _can_pass(self, truxas: Array) -> Array:
        """(factors, stations): whether a section with a support there could have a Truxá factor over each (to 1.5).

        It has if Σ a·(1 + s²)·(√(1 + s²) − k) is positive (CEO 2012 §4.8.8). That term is convex in the slope, so the
        greatest sums are of short pieces between the lowest and the highest attachments.
        """
        if not len(truxas):
            return np.zeros((0, self.end - self.first + 1), bool)
        (sources, targets), lattice = self._pieces(), self.ground.lattice
        heights_m = np.array([self._low_m, self._high_m])[:, : len(lattice.corridor.wires)].transpose(2, 0, 1)
        span_m = (lattice.stations_m[targets] - lattice.stations_m[sources])[:, None, None, None, None]
        steepness = 1 + ((heights_m[targets, None] - heights_m[sources, :, None])[..., None] / span_m) ** 2
        # As (pieces, near height, far height, wires, factors).
        terms_m = span_m * steepness * (np.sqrt(steepness) - truxas)
        behind_m, ahead_m = np.zeros((2, len(heights_m), *terms_m.shape[2:]))
        blocks = [slice(*sources.searchsorted(block)) for block in lattice.blocks if self.first <= block[0] < self.end]
        for own in blocks:
            np.maximum.at(behind_m, targets[own], (behind_m[sources[own], :, None] + terms_m[own]).max(axis=1))
        for own in reversed(blocks):
            np.maximum.at(ahead_m, sources[own], (ahead_m[targets[own], None] + terms_m[own]).max(axis=2))
        return (behind_m + ahead_m > 0)[self.first : self.end + 1].any(axis=(1, 2)).T

    def classes_at(self, station: int) -> Classes:
        return self.graded[self.grade[station - self.first]]

    def _slopes(self, sources: Array, targets: Array) -> Array:
        """(2, spans): the least and greatest slope of any wire, up from the source."""
        low_m, high_m, stations_m = self._low_m, self._high_m, self.ground.stations_m
        rises_m = (
            (low_m[:, targets] - high_m[:, sources]).min(axis=0),
            (high_m[:, targets] - low_m[:, sources]).max(axis=0),
        )
        return np.array(rises_m) / np.abs(stations_m[targets] - stations_m[sources])

    def hang_limits(self, pin: int | None = None, side: int = 1) -> Array:
        """The least and greatest weight of a span on its support, over its tension: at a pin, or anywhere."""
        ground, limit_m = self.ground, self.levels.span_limit_m
        slopes, spans_m = np.array([[-self.steepest], [self.steepest]]), np.array([limit_m])
        if pin is not None:
            others = np.arange(pin + 1, self.end + 1) if side > 0 else np.arange(self.first, pin)
            sources, targets = np.minimum(others, pin), np.maximum(others, pin)
            spans_m = ground.stations_m[targets] - ground.stations_m[sources]
            joined = (targets >= ground.lattice.nearest[sources]) & (targets <= ground.lattice.next_pin[sources])
            joined &= spans_m <= max(limit_m, spans_m[joined].min()) + 1e-6
            slopes, spans_m = self._slopes(np.full(joined.sum(), pin), others[joined]), spans_m[joined]
        half = spans_m / (2 * self.slackest_m)
        least = -np.maximum(slopes[1], slopes[1] * half / np.tanh(half))
        return np.array([least.min(), (half - least_lift(slopes[0], half)).max()])


def least_lift(slope: Values, half: Values) -> Values:
    """A span weighs at most w·a/2 − H·lift on an end from which it rises at least at this slope, if a/2C ≤ `half`.

    By CEO 2012 §4.9.4.1 the weight over H is at most sinh(h)·√(1 + s²) − s·h·coth(h), which falls as s grows.
    """
    return np.minimum(slope, slope * (half / np.tanh(half))) - np.sinh(half) * np.sqrt(1 + slope * slope) + half
