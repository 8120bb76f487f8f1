"""Loads that are known only within limits.

A structure is tried in each quadrant of its own axes, as the checker tries it with the wind from each side and the
unbalance each way. In a quadrant every load counts as positive when it acts into that quadrant.
"""

from dataclasses import dataclass

import numpy as np

from ..arrays import Array
from ..standards.climate import CASES
from ..standards.structures import Hypothesis

QUADRANTS = np.array([(1, 1), (1, -1), (-1, 1), (-1, -1)]).T[:, :, None]  # (across and along, quadrants, 1)
ROUNDING = 1 + 1e-6


@dataclass(frozen=True, eq=False)
class LoadLimits:
    """What is known of the cables at a support. Forces are (least and greatest, cases, wires, rows)."""

    own_dan: Array  # the tension on one side
    other_dan: Array  # and on the other; zero at an end of the line
    vertical_dan: Array
    wind_dan_m: Array  # (cases, wires, rows): the least
    wind_span_m: Array  # the least
    deflection_deg: Array
    runs: Array  # both sides are in one section
    has_back: Array
    has_ahead: Array

    def greater_dan(self, hypothesis: Hypothesis) -> Array:
        """The limits of the greater of the two sides' tensions."""
        case = CASES.index(hypothesis.case)
        return np.maximum(self.own_dan[:, case], self.other_dan[:, case])

    def least_pull_dan(self, hypothesis: Hypothesis, unbalance: Array | None) -> Array:
        """(across and along, quadrants, wires, rows): the least of `tension_resultant`, or of the real tensions."""
        case, half_turn_rad = CASES.index(hypothesis.case), np.radians(self.deflection_deg) / 2
        own_dan, other_dan = self.own_dan[:, case], self.other_dan[:, case]
        if hypothesis.unbalance and unbalance is not None:
            greater_dan = self.greater_dan(hypothesis)
            total_dan, difference_dan = (2 - unbalance) * greater_dan, unbalance * greater_dan[0]
        else:
            between_dan = np.minimum(own_dan[0] - other_dan[1], other_dan[0] - own_dan[1]) * ~self.runs
            pulled = QUADRANTS[1, :, None] * (self.has_ahead.astype(int) - self.has_back)
            total_dan = own_dan + other_dan
            difference_dan = np.where(pulled > 0, own_dan[0], np.where(pulled < 0, -own_dan[1], between_dan))
        inward = QUADRANTS[0, :, None] * np.sin(half_turn_rad)
        across_dan = np.minimum(inward * total_dan[0], inward * total_dan[1])
        return np.array(np.broadcast_arrays(across_dan, difference_dan * np.cos(half_turn_rad)))


def least_eccentric_dan_m(across: Array, vertical_dan: Array, offset_m: Array, own_dan_m: Array) -> Array:
    """Towards one side, of weights (least and greatest, wires, ...) held off the axis (CEO 2012 §4.9.5.5)."""
    return (across * vertical_dan * offset_m).min(axis=0).sum(axis=0) + across * own_dan_m
