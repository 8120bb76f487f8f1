"""How rated towers answer their loads: each against its maker's ratings, and by statics down to its four legs."""

import math
from dataclasses import dataclass

import numpy as np

from ..arrays import Array, Values
from ..standards.criteria import Criteria
from ..structures.foundations import NO_LOADS
from ..structures.guys import MAX_GUYS
from ..structures.loads import CableLoads, LoadCase, load_cases, tension_resultant
from ..structures.properties import SWING_CASES
from ..structures.response import Forces, Response
from .legs import ACROSS, ALONG, leg_influence
from .ratings import TowerProperties

DIAGONAL = math.sqrt(0.5)
OBLIQUE_CABLE_SHARE = 0.5  # sin² 45°
_TOLERANCE = 1 + 1e-9  # a tower may stand exactly at a rating


@dataclass(frozen=True, eq=False)
class LegLoads:
    """Working loads on each foundation, as (legs, rows): the worst of all load cases, each on its own."""

    compression_dan: Array
    uplift_dan: Array
    across_dan: Array  # shear, without its sign
    along_dan: Array
    sustained_dan: Array  # the everyday compression


@dataclass(frozen=True, eq=False)
class FoundingLoads:
    """What bounds every load on any leg of each tower: its shear is the bracing's, plus its batter times its load."""

    compression_dan: Array
    uplift_dan: Array
    bracing_across_dan: Array
    bracing_along_dan: Array
    sustained_dan: Array
    batter: Array


@dataclass(frozen=True, eq=False)
class TowerResponse(Response):
    """Under a broken wire, `forces` holds the loads of the attachment that breaks, whichever it is."""

    legs: LegLoads
    founding: FoundingLoads  # never less than on level ground


def respond_as_rated(
    criteria: Criteria, towers: TowerProperties, loads: CableLoads, extensions_m: Array | None = None
) -> TowerResponse:
    """Check each tower under its row of loads. Without `extensions_m` (legs, rows) the ground is level."""
    cases = load_cases(criteria)
    by_case, weather = [case.index for case in cases], [loads.cases.index(case.hypothesis.case) for case in cases]
    applies, rows = towers.applies[by_case], len(towers.poles)
    trees = [_tree_dan(case, towers, loads) for case in cases]
    intact_dan, attachment_dan = (np.stack(each, axis=1) for each in zip(*trees, strict=True))
    vertical_dan, direction = (
        loads.vertical_dan[weather],
        np.array([_wind_direction(criteria, case) for case in cases]).T,
    )
    resultant = _resultant(towers, by_case, intact_dan, vertical_dan, direction[..., None])
    loading = resultant, attachment_dan - intact_dan
    legs, founding, compression_dan = _leg_loads(cases, towers, towers.level_influence, *loading)
    if extensions_m is not None:
        influence = np.moveaxis(leg_influence(towers.base_width_m, towers.batter, extensions_m), 0, -1)
        legs, own, _ = _leg_loads(cases, towers, influence, *loading, unequal_shares(criteria, extensions_m))
        founding = FoundingLoads(*map(np.maximum, vars(founding).values(), vars(own).values()))

    normal = applies & np.array([[not case.hypothesis.broken_wire] for case in cases])
    # A cable counts for its own weight span, or for that of the design cable which would weigh as much.
    weight_span_m = vertical_dan / np.minimum(towers.cable_weight_dan_m[by_case], towers.rated_weight_dan_m)
    checks = {
        "wind-span": (loads.wind_span_m * normal, towers.rated_wind_span_m),
        "weight-span": (weight_span_m.max(axis=1) * normal, towers.rated_weight_span_m),
        "uplift-span": (-weight_span_m.min(axis=1) * normal * towers.is_strain, towers.rated_uplift_span_m),
    }
    for wire, suffix in enumerate(("", "-earth")[: len(towers.count)]):
        across_dan, along_dan = np.abs(intact_dan[:, :, wire]) * normal
        checks["transverse" + suffix] = across_dan, towers.rated_transverse_dan[wire]
        checks["longitudinal" + suffix] = along_dan * towers.is_strain, towers.rated_longitudinal_dan[wire]
    checks["leg"] = compression_dan, towers.rated_leg_dan
    hanging_dan = np.hypot(np.hypot(*attachment_dan[:, :, 0]), vertical_dan[:, 0])
    string_dan = np.where(towers.is_strain, loads.pull_dan[weather, 0], hanging_dan)
    checks["insulator"] = string_dan * towers.hardware_factor[by_case] * applies, towers.insulator_capacity_dan
    checks = {rule: (demand, capacity * _TOLERANCE) for rule, (demand, capacity) in checks.items()}

    swing_deg = _swing_deg(towers, loads)
    passes = (swing_deg <= towers.swing_allowed_deg).all(axis=0)
    for demand, capacity in checks.values():
        passes &= demand.max(axis=0) <= capacity
    none, first = np.broadcast_to(0.0, (MAX_GUYS, len(cases), rows)), np.zeros(rows, int)
    moment_dan_m, directions = np.array([resultant[4], -resultant[3]]), direction[..., None] + none[0]
    forces = Forces(attachment_dan, vertical_dan, directions, moment_dan_m, resultant[:2], none, none[0], none[0])
    return TowerResponse(forces, checks, swing_deg, NO_LOADS, first, first, passes, legs, founding)


def _wind_direction(criteria: Criteria, case: LoadCase) -> tuple[float, float]:
    """The wind on the body across and along, over what it is when square to a face."""
    if case.hypothesis.wind != "oblique":
        return case.wind_sign, 0.0
    share = DIAGONAL * criteria.towers.oblique_factor
    return case.wind_sign * share, case.unbalance_sign * share


def _tree_dan(case: LoadCase, towers: TowerProperties, loads: CableLoads) -> tuple[Array, Array]:
    """(2, wires, rows): the load across and along on an attachment whose cable is whole, and on one that breaks."""
    hypothesis, half_turn_rad = case.hypothesis, np.radians(loads.deflection_deg) / 2
    sine, cosine, share = np.sin(half_turn_rad), np.cos(half_turn_rad), _wind_share(case, half_turn_rad)
    wind_dan = case.wind_sign * towers.cable_wind_dan_m[case.index] * loads.wind_span_m * share
    if not hypothesis.broken_wire:
        across_dan, along_dan = tension_resultant(loads, case, towers.unbalance[case.index])
        whole_dan = np.array([across_dan + wind_dan, along_dan])
        return whole_dan, whole_dan
    row = loads.cases.index(hypothesis.case)
    back_dan, ahead_dan = loads.back_dan[row], loads.ahead_dan[row]
    left_dan = (ahead_dan if case.unbalance_sign > 0 else back_dan).copy()
    left_dan[0] *= towers.unbalance[case.index]  # a string swings and relieves a phase; the earth wire is clamped
    return (
        np.array([(back_dan + ahead_dan) * sine + wind_dan, (ahead_dan - back_dan) * cosine]),
        np.array([left_dan * sine + wind_dan, case.unbalance_sign * left_dan * cosine]),
    )


def _wind_share(case: LoadCase, half_turn_rad: Array) -> Array:
    """Of the wind on a wind span, what acts across the tower."""
    return np.cos(half_turn_rad) * (OBLIQUE_CABLE_SHARE if case.hypothesis.wind == "oblique" else 1.0)


def _resultant(towers: TowerProperties, by_case: list[int], cables_dan: Array, down_dan: Array, wind: Array) -> Array:
    """(6, load cases, rows): the force across, along and up, and the moments about those axes, at the base."""
    across_dan, along_dan = (cables_dan * towers.count).sum(axis=2) + wind * towers.body_wind_dan[by_case]
    right_dan_m, ahead_dan_m = (cables_dan * towers.lever_m).sum(axis=2) + wind * towers.body_wind_dan_m[by_case]
    right_dan_m = right_dan_m + (down_dan * towers.offset_m).sum(axis=1) + towers.eccentric_across_dan_m
    up_dan = -(down_dan * towers.count).sum(axis=1) - towers.dead_dan
    return np.array(
        [across_dan, along_dan, up_dan, -ahead_dan_m, right_dan_m, (cables_dan[1] * towers.offset_m).sum(1)]
    )


def unequal_shares(criteria: Criteria, extensions_m: Array) -> Array:
    """(2, rows): the shares added to vertical loads and shears, since statics misses a short leg's stiffness."""
    return np.outer(criteria.towers.unequal_legs_pct, np.ptp(extensions_m, axis=0)) / 100


def _leg_loads(
    cases: list[LoadCase],
    towers: TowerProperties,
    influence: Array,
    resultant: Array,
    break_dan: Array,
    unequal: Values = (0.0, 0.0),
) -> tuple[LegLoads, FoundingLoads, Array]:
    """Also each case's greatest compression. A broken wire adds `break_dan` at every attachment in turn."""
    offsets_m, heights_m = towers.attachments_m
    wire_of = np.repeat(np.arange(len(towers.count)), towers.count[:, 0])
    leaning = np.array([ACROSS, ALONG]) * towers.batter
    influence = np.concatenate([influence, influence[:2] + leaning[:, :, None] * influence[2]])
    highest, lowest = np.zeros((2, *influence.shape[:2], len(towers.poles)))
    by_case_dan, sustained_dan = np.zeros(resultant.shape[1:]), None
    for index, case in enumerate(cases):
        applies, total = towers.applies[case.index], resultant[:, index, None]
        if not applies.any():
            continue
        if case.hypothesis.broken_wire:
            across, along = break_dan[:, index, wire_of]
            total = total + np.array(
                [across, along, 0 * along, -along * heights_m, across * heights_m, along * offsets_m]
            )
        feet_dan = np.einsum("flkr,kvr->vflr", influence, total * applies)
        least_dan = feet_dan.min(axis=0)
        highest, lowest = np.maximum(highest, feet_dan.max(axis=0)), np.minimum(lowest, least_dan)
        by_case_dan[index] = -least_dan[2].min(axis=0)
        if case.hypothesis.case == "daily" and not case.hypothesis.abnormal and applies.all():
            sustained_dan = np.maximum(-least_dan[2], 0)
    greatest_dan = np.maximum(highest, -lowest)
    more_dan = unequal[1] * greatest_dan[:2].max(axis=1, keepdims=True)
    (across_dan, along_dan), bracing_dan = greatest_dan[:2] + more_dan, greatest_dan[3:] + more_dan
    added_dan = unequal[0] * greatest_dan[2].max(axis=0)
    vertical_dan = added_dan - lowest[2], added_dan + highest[2]
    lasting_dan = vertical_dan[0] if sustained_dan is None else sustained_dan
    worst_dan = (each.max(axis=0) for each in (*vertical_dan, *bracing_dan, lasting_dan))
    legs = LegLoads(vertical_dan[0], vertical_dan[1], across_dan, along_dan, lasting_dan)
    return legs, FoundingLoads(*(*worst_dan, towers.batter)), by_case_dan


def _swing_deg(towers: TowerProperties, loads: CableLoads) -> Array:
    """tan φ = (2·H·sin(θ/2) + wind + half the string's wind)/(weight + half the string's); zero at a strain tower."""
    rows, half_turn_rad = [loads.cases.index(case) for case in SWING_CASES], np.radians(loads.deflection_deg) / 2
    across_dan = (loads.back_dan + loads.ahead_dan)[rows, 0] * np.abs(np.sin(half_turn_rad))
    across_dan += towers.swing_wind_dan_m * loads.wind_span_m * np.cos(half_turn_rad) + towers.insulator_wind_dan / 2
    return np.degrees(np.arctan2(across_dan, loads.lightest_dan[rows] + towers.insulator_weight_dan / 2)) * (
        ~towers.is_strain
    )
