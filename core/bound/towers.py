"""The least that a tower can cost under loads that are known only within limits."""

import numpy as np

from ..arrays import Array, take
from ..spotting.menu import TowerMenu
from ..standards.climate import CASES
from ..standards.structures import Hypothesis
from ..towers.ratings import TowerProperties
from ..towers.response import DIAGONAL, OBLIQUE_CABLE_SHARE
from .limits import QUADRANTS, ROUNDING, LoadLimits, least_eccentric_dan_m


def least_tower_costs(menu: TowerMenu, options: Array, limits: LoadLimits) -> Array:
    """Of each row's option, or infinite where a rating rules it out.

    Its foundations hold an uplift and shears that its legs cannot stay under on level ground, and no foundation is
    sized for less than that ground.
    """
    criteria, towers = menu.criteria, take(menu.towers, options)
    possible, legs_dan = np.ones(len(options), bool), np.zeros((3, len(options)))
    for index, hypothesis in enumerate(criteria.strength.hypotheses.values()):
        applies, vertical_dan = towers.applies[index], limits.vertical_dan[:, CASES.index(hypothesis.case)]
        whole_dan = _attachment_dan(towers, limits, index, hypothesis)
        if hypothesis.broken_wire:
            trees = [_broken(towers, limits, index, hypothesis, whole_dan, wire) for wire in range(len(towers.count))]
        else:
            trees = [(whole_dan, towers.count, towers.lever_m)]
            unit_dan_m = np.minimum(towers.cable_weight_dan_m[index], towers.rated_weight_dan_m)
            possible &= ~applies | _within_ratings(towers, limits.wind_span_m, vertical_dan / unit_dan_m, whole_dan)
            vertical_dan = np.minimum(vertical_dan, towers.rated_weight_span_m * unit_dan_m * ROUNDING)
        wind = np.array([hypothesis.wind != "none", 0.0])
        if hypothesis.wind == "oblique":
            wind = np.full(2, DIAGONAL * criteria.towers.oblique_factor)
        for tree in trees:
            own_dan = _legs_dan(towers, index, wind[:, None, None], vertical_dan, *tree)
            legs_dan = np.maximum(legs_dan, own_dan * applies)
    cost = np.full(len(options), np.inf)
    cost[possible] = towers.cost[possible] + menu.soil.least_costs(legs_dan[:, possible], towers.batter[possible])
    return cost


def _within_ratings(towers: TowerProperties, wind_span_m: Array, weight_spans_m: Array, whole_dan: Array) -> Array:
    (across_dan, along_dan), (lightest_m, heaviest_m) = whole_dan.max(axis=1) / ROUNDING, weight_spans_m / ROUNDING
    within = (across_dan <= towers.rated_transverse_dan) & (lightest_m <= towers.rated_weight_span_m)
    as_dead_end = (along_dan <= towers.rated_longitudinal_dan) & (-heaviest_m <= towers.rated_uplift_span_m)
    within &= as_dead_end | ~towers.is_strain
    return within.all(axis=0) & (wind_span_m <= towers.rated_wind_span_m * ROUNDING)


def _attachment_dan(towers: TowerProperties, limits: LoadLimits, index: int, hypothesis: Hypothesis) -> Array:
    """(across and along, quadrants, wires, rows): the least on an attachment whose cable is whole."""
    attachment_dan = limits.least_pull_dan(hypothesis, None if hypothesis.broken_wire else towers.unbalance[index])
    share = {"none": 0.0, "oblique": OBLIQUE_CABLE_SHARE}.get(hypothesis.wind, 1.0)
    exposed_m = limits.wind_span_m * np.cos(np.radians(limits.deflection_deg) / 2)
    attachment_dan[0] += share * towers.cable_wind_dan_m[index] * exposed_m
    return attachment_dan


def _broken(
    towers: TowerProperties, limits: LoadLimits, index: int, hypothesis: Hypothesis, whole_dan: Array, wire: int
) -> tuple[Array, Array, Array]:
    """A load tree with the highest attachment of one wire broken, which counts as one more wire."""
    case, half_turn_rad = CASES.index(hypothesis.case), np.radians(limits.deflection_deg) / 2
    sides_dan = np.array([limits.own_dan[:, case, wire], limits.other_dan[:, case, wire]])
    left_dan = np.array([sides_dan[:, 0].min(axis=0), sides_dan[:, 1].max(axis=0)])
    left_dan = left_dan * (towers.unbalance[index] if wire == 0 else 1)
    across_dan = (QUADRANTS[0] * np.sin(half_turn_rad) * left_dan[:, None]).min(axis=0)
    broken_dan = np.array(np.broadcast_arrays(across_dan, left_dan[0] * np.cos(half_turn_rad)))
    own = np.repeat(np.arange(len(towers.count)), towers.count[:, 0]) == wire
    moved = np.append(-1.0 * (np.arange(len(towers.count)) == wire), 1)[:, None]
    count, lever_m = (np.vstack([each, 0 * each[0]]) for each in (towers.count, towers.lever_m))
    tree_dan = np.concatenate([whole_dan, broken_dan[:, :, None]], axis=2)
    return tree_dan, count + moved, lever_m + moved * towers.attachments_m[1, own].max(axis=0)


def _legs_dan(
    towers: TowerProperties, index: int, wind: Array, vertical_dan: Array, tree_dan: Array, count: Array, lever_m: Array
) -> Array:
    """(3, rows): the uplift, (Mx + My)/2b − W/4, and the bracing's mean shear across and along, F/4 − batter·M/2b."""
    arm_m = 2 * towers.base_width_m
    eccentric = vertical_dan[:, :, None], towers.offset_m[:, None], towers.eccentric_across_dan_m
    moments_dan_m = (tree_dan * lever_m).sum(axis=2) + wind * towers.body_wind_dan_m[index]
    moments_dan_m[0] += least_eccentric_dan_m(QUADRANTS[0], *eccentric)
    weight_dan = (vertical_dan[1] * towers.count).sum(axis=0) + towers.dead_dan
    uplift_dan = moments_dan_m.sum(axis=0).max(axis=0) / arm_m - weight_dan / 4
    shares = count / 4 - towers.batter * lever_m / arm_m
    body_dan = towers.body_wind_dan[index] / 4 - towers.batter * towers.body_wind_dan_m[index] / arm_m
    shears_dan = (tree_dan * shares).sum(axis=2) + wind * body_dan
    shears_dan[0] += towers.batter / arm_m * least_eccentric_dan_m(-QUADRANTS[0], *eccentric)
    # A cable above the point where the legs would meet takes shear off the bracing, which then has no limit here.
    return np.array([uplift_dan, *shears_dan.max(axis=1) * (shares >= 0).all(axis=0)])
