"""Sections grouped by ruling span, each group with the best that any of its sections can have."""

import math
from collections.abc import Sequence

import numpy as np

from ..arrays import Array, stack, take
from ..cables.wires import tensions_of
from ..checks.gaps import end_of, phase_gap_m, spacing_factor
from ..corridor import string_length_m
from ..spotting.levels import Levels
from ..structures.shapes import Shape

CLASSES = 24
# Ruling spans in basic spans, and the share of the classes below each. They are narrowest where most sections fall.
_RULING, _SHARE_BELOW = (0.4, 0.72, 1.05, 1.5, 2.6), (0, 0.12, 0.62, 0.88, 1)
# A tension moves no faster than its ruling span, so the slack covers what lies between two samples.
_SPAN_SAMPLE, _SLACK = 0.003, 0.0015
_TRUXA_SAMPLE = 1.04


def class_edges_m(levels: Levels, shortest_m: float, most_truxa: float) -> Array:
    least_m, most_m = shortest_m / most_truxa, max(levels.span_limit_m, shortest_m)
    ruling = np.exp(np.interp(np.arange(1, CLASSES) / CLASSES, _SHARE_BELOW, np.log(_RULING)))
    return np.clip([least_m, *levels.basic_span_m * ruling, most_m], least_m, most_m)


class Classes:
    """A section is classed by √(Σa³ / Σ(a′²/a)): its ruling span over its Truxá factor (CEO 2012 §4.8.8).

    Tables are (cases, wires, classes), and `tension_dan` has the least and the greatest before those.
    """

    def __init__(self, levels: Levels, edges_m: Array, most_truxa: float, skews: Array) -> None:
        """The lowest wire sets the class. `skews` bound the ratio between each wire's figure and that one's."""
        self.levels, self.edges_m, self._skews = levels, edges_m, skews
        margin = math.log(skews.max()) + 2 * _SPAN_SAMPLE
        self._spans_m = np.exp(np.arange(math.log(edges_m[0]) - margin, math.log(edges_m[-1]) + margin, _SPAN_SAMPLE))
        truxa = np.geomspace(1, most_truxa, math.ceil(math.log(most_truxa, _TRUXA_SAMPLE)) + 1)[:, None]
        spans_m, truxa = (each.ravel() for each in np.broadcast_arrays(self._spans_m * truxa, truxa))
        self._sampled = [tensions_of(levels.criteria, wire, levels.climate, spans_m, truxa) for wire in levels.wires]
        wires = list(enumerate(self._sampled))
        self.tension_dan = np.array(
            [[extreme(own.horizontal_dan, wire) for wire, own in wires] for extreme in (self._least, self._greatest)]
        ).swapaxes(1, 2)
        self.wind_dan_m = np.stack([self._least(own.wind_dan_m, wire) for wire, own in wires], axis=1)
        self.weight_dan_m = np.stack([own.weight_dan_m[:, :1] for _, own in wires], axis=1)

    def _least(self, values: Array, wire: int) -> Array:
        by_span = values.reshape(*values.shape[:-1], -1, len(self._spans_m)).min(axis=-2)
        return self._by_class(by_span, np.minimum, wire) * (1 - _SLACK)

    def _greatest(self, values: Array, wire: int) -> Array:
        """Under one limit a tension moves one way with Truxá's factor. It can peak where another limit takes over."""
        by_span = values.reshape(*values.shape[:-1], -1, len(self._spans_m)).max(axis=-2)
        peaks = np.ptp(self._sampled[wire].governing.reshape(-1, len(self._spans_m)), axis=0) > 0
        return self._by_class(by_span * np.where(peaks, math.sqrt(_TRUXA_SAMPLE), 1), np.maximum, wire) * (1 + _SLACK)

    def _by_class(self, by_span: Array, extreme: np.ufunc, wire: int) -> Array:
        """Over the samples of each class, and the next one to each side."""
        firsts = self._spans_m.searchsorted(self.edges_m[:-1] / self._skews[wire], side="right") - 1
        ends = self._spans_m.searchsorted(self.edges_m[1:] * self._skews[wire]) + 1
        found = [extreme.reduce(by_span[..., first:end], axis=-1) for first, end in zip(firsts, ends, strict=True)]
        return np.stack(found, axis=-1)

    def hot_m(self, wire: int) -> Array:
        """The tautest of each class or of a lower one, so that a span which clears in one clears in all above it."""
        return np.maximum.accumulate(self._greatest(self._sampled[wire].sagging_parameter_m(), wire))

    def longest_m(self, shapes: Sequence[Shape]) -> Array:
        """(shapes, shapes, classes): no level span longer than this keeps its phases apart (CEO 2012 §4.3.3).

        The rule asks for k·U + K·√(f + λ), and a level span sags at least a²/8C.
        """
        levels, (one, other) = self.levels, np.indices((len(shapes),) * 2).reshape(2, -1)
        criteria, phase = levels.criteria, self._sampled[0]
        ends = stack([end_of(levels.wires, shape) for shape in shapes])
        gaps_m = phase_gap_m(levels.wires[0], take(ends, one), take(ends, other))
        hanging_ends = ends.hangs[one].astype(int) + ends.hangs[other]
        longest_m = np.full((len(one), CLASSES), np.inf)
        for rule in criteria.clearances.spacing:
            parameter_m = self._greatest(phase.parameter_m(rule.case), 0)
            for count in np.unique(hanging_ends).tolist():
                at = hanging_ends == count
                factor = np.min(spacing_factor(rule, phase.blow_out_deg("max_wind"), count < 2))
                room_m = np.maximum(gaps_m[at] - rule.per_kv_m * criteria.line.voltage_kv, 0)
                sag_m = np.maximum((room_m / max(factor, 1e-9)) ** 2 - string_length_m(criteria) * (count > 0), 0)
                longest_m[at] = np.minimum(longest_m[at], np.sqrt(8 * parameter_m * sag_m[:, None]))
        return np.maximum.accumulate(longest_m, axis=1).reshape(len(shapes), len(shapes), -1)
