"""Clearance in linear time: one pass from a support serves all the spans that leave it."""

import itertools

import numpy as np

from ..arrays import Array

_STEEPEST_DESCENT = -5.0  # steeper than any span, and safe in single precision
_ROW_BY_ROW = 300


class Curves:
    """From supports of any height and width. Points run along the first axis, `ahead_m` from the support."""

    def __init__(self, ahead_m: Array, parameters_m: Array) -> None:
        half = np.minimum(ahead_m / (2 * parameters_m), 10)
        self._growth, self._chord_m = np.exp(half), 2 * parameters_m * np.sinh(half)

    def needed_rises_m(self, above_m: Array) -> Array:
        """How far above a support its cable must end, at each point, to clear every point up to there.

        `above_m` is the clearance line's height over the support, and may stop short of the last point. Curves from
        one support never cross, so a span clears when its departure u is at least the greatest u that reaches the
        line before it. Working in exp(u) needs only a square root for each point.
        """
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
