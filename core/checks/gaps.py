"""Distances between the cables at mid-span: what two supports give, and what the standard asks."""

import itertools
from dataclasses import dataclass

import numpy as np

from ..arrays import Array, Values
from ..cables.catenary import sag_m
from ..cables.wind import Climate
from ..cables.wires import Tensions, Wire
from ..corridor import string_length_m
from ..standards.cables import SpacingRule
from ..standards.climate import Case
from ..standards.criteria import Criteria
from ..structures.shapes import Shape

_SWING_CLAUSE = "CEO 2012 §4.4.2"


@dataclass(frozen=True, eq=False)
class End:
    """One end of each span, on the last axis."""

    across_m: Values  # (phases,): square to the span
    heights_m: Values  # (phases,)
    gaps_m: Values  # (wires,): from the nearest phase up to the earth wire, or down to the low-voltage bundle
    hangs: Values


def end_of(wires: tuple[Wire, ...], shape: Shape, deflection_deg: float = 0.0) -> End:
    narrowing = 1.0 if shape.square_to_spans else np.cos(np.radians(deflection_deg) / 2)
    gaps_m = [
        heights_m[0] - shape.heights_m[0].max() if wire.role == "earth" else shape.lowest_m[0] - heights_m[0]
        for wire, heights_m in zip(wires, shape.heights_m, strict=True)
    ]
    return End(shape.offsets_m[0] * narrowing, shape.heights_m[0], gaps_m, shape.hangs)


def phase_gap_m(wire: Wire, one: End, other: End) -> Values:
    """Between the surfaces of the two closest phases, from the mean X and Y of both ends (CEO 2012 §4.3.3)."""
    across_m, heights_m = (one.across_m + other.across_m) / 2, (one.heights_m + other.heights_m) / 2
    gap_m = np.full(across_m.shape[1:], np.inf)
    for first, second in itertools.combinations(range(len(across_m)), 2):
        gap_m = np.minimum(gap_m, np.hypot(across_m[first] - across_m[second], heights_m[first] - heights_m[second]))
    return gap_m - wire.diameter_mm / 1000


def required_phase_gaps_m(
    criteria: Criteria, climate: Climate, phase: Tensions, span_m: Values, rise_m: Values, hanging_ends: Values
) -> list[tuple[str, Array]]:
    """Each rule's clause and distance. `hanging_ends` counts a span's ends that hang from strings.

    The sag is that of the real, inclined span, which is never less than the level one of CEO 2012 §4.3.3.
    """
    string_m = string_length_m(criteria) * (hanging_ends > 0)

    def swinging_m(case: Case) -> Array:
        return sag_m(span_m, rise_m, phase.parameter_m(case)) + string_m

    required = []
    for rule in criteria.clearances.spacing:
        factor = spacing_factor(rule, phase.blow_out_deg("max_wind"), hanging_ends < 2)
        required.append(
            (rule.clause, rule.per_kv_m * criteria.line.voltage_kv + factor * np.sqrt(swinging_m(rule.case)))
        )
    if np.any(hanging_ends):
        gaps_m = (
            criteria.clearances.horizontal_m,
            max(criteria.clearances.horizontal_m, criteria.clearances.lightning_gap_m),
        )
        cases: tuple[Case, Case] = "max_wind", "breeze"
        for case, gap_m in zip(cases, gaps_m, strict=True):
            apart_m = swung_apart_m(
                swinging_m("swing"), phase.blow_out_deg(case), climate.swing_deviation_deg(case), gap_m
            )
            required.append((_SWING_CLAUSE, apart_m * (hanging_ends > 0)))
    return required


def spacing_factor(rule: SpacingRule, blow_out_deg: Array, rigid: Values) -> Values:
    """K of CEO 2012 table 21."""
    if not rule.k_by_swing:
        return rule.rigid_k
    limits_deg, factors = np.array(sorted(rule.k_by_swing)).T
    by_swing = factors[np.minimum(np.searchsorted(limits_deg, blow_out_deg, side="right"), len(factors) - 1)]
    return by_swing if rule.rigid_k is None else np.where(rigid, rule.rigid_k, by_swing)


def swung_apart_m(length_m: Values, swing_deg: Values, deviation_deg: float, gap_m: float) -> Values:
    """L_ff, less the conductor's diameter: two phases swing 2σ either side of φ and keep a gap (CEO 2012 §4.4.2)."""
    most_rad, least_rad = np.radians(swing_deg + 2 * deviation_deg), np.radians(swing_deg - 2 * deviation_deg)
    across_m = length_m * (np.sin(most_rad) - np.sin(least_rad))
    up_m = length_m * np.abs(np.cos(least_rad) - np.cos(most_rad))
    return np.where(gap_m > up_m, across_m + np.sqrt(np.maximum(gap_m**2 - up_m**2, 0)), 0.0)


def wire_gap(
    criteria: Criteria, wire: Wire, own: Tensions, phase: Tensions, span_m: Values, rise_m: Values
) -> tuple[Values, Values]:
    """The vertical gap required at mid-span between a wire and the phases, and how much of the ends' gap sag takes.

    The earth wire is compared with unloaded phases in the same still weather. The low-voltage bundle is taken at
    its everyday temperature under hot phases.
    """
    rules = criteria.clearances

    def sag(tensions: Tensions, case: Case) -> Array:
        return sag_m(span_m, rise_m, tensions.parameter_m(case))

    if wire.role == "earth":
        cases: tuple[Case, ...] = ("cold", "daily", "swing")
        lost_m = np.maximum.reduce([sag(own, case) - sag(phase, case) for case in cases])
        return rules.earth_wire_m + rules.earth_wire_per_100_m * span_m / 100, lost_m
    return rules.underbuild_gap_m + 0 * span_m, sag(phase, "hot") - sag(own, "daily")


def blow_out_m(
    criteria: Criteria, phase: Tensions, span_m: Array, rise_m: Array, share: Values, hangs: Values
) -> Array:
    """How far the maximum wind moves a phase sideways, at a share of the way along its span (CEO 2012 §4.3.1)."""
    below_chord_m = 4 * share * (1 - share) * sag_m(span_m, rise_m, phase.parameter_m("max_wind"))
    return (below_chord_m + string_length_m(criteria) * hangs) * np.sin(np.radians(phase.blow_out_deg("max_wind")))
