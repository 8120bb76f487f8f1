"""Clearance in linear time: one pass from a support serves all the spans that leave it."""

import itertools

import numpy as np

from ..arrays import Array

_STEEPEST_DESCENT = -5.0  # steeper than any span, and safe in single precision
_ROW_BY_ROW = 300


def needed_rises_m(ahead_m: Array, above_m: Array, parameters_m: Array) -> Array:
    """How far above a support its cable must end, at each point, to clear every point up to there.

    Points run along the first axis: `ahead_m` is their distance from the support and `above_m` the clearance line's
    height over it. Curves from one support never cross, so a span clears when its departure u is at least the
    greatest u that reaches the line before it. Working in exp(u) needs only a square root for each point.
    """
    return Curves(ahead_m, parameters_m).needed_rises_m(above_m)


class Curves:
    """The part of `needed_rises_m` that is the same for supports of any height and width."""

    def __init__(self, ahead_m: Array, parameters_m: Array) -> None:
        half = np.minimum(ahead_m / (2 * parameters_m), 10)
        self._growth, self._chord_m = np.exp(half), 2 * parameters_m * np.sinh(half)

    def needed_rises_m(self, above_m: Array) -> Array:
        """`above_m` may stop short of the last point."""
        growth, chord_m = self._growth[: len(above_m)], self._chord_m[: len(above_m)]
        slope = above_m / chord_m
        slope.clip(_STEEPEST_DESCENT, 1e4, out=slope)
        leaving = np.sqrt(slope * slope + 1)
        leaving += slope
        leaving /= growth
        # NumPy's own running maximum goes element by element, which is slow unless rows are short.
        if leaving[0].size < _ROW_BY_ROW:
            np.maximum.accumulate(leaving, out=leaving)
        else:
            for before, row in itertools.pairwise(leaving):
                np.maximum(before, row, out=row)
        leaving *= growth
        leaving -= 1 / leaving
        leaving *= chord_m
        leaving *= 0.5
        return leaving
