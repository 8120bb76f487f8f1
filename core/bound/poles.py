"""The least that a pole structure can cost under loads that are known only within limits.

Each check of `respond` that is kept here is given a demand that no load within the limits can fall under.
"""

import math
from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Array, take
from ..spotting.menu import Menu
from ..standards.climate import CASES
from ..standards.criteria import Criteria
from ..structures.foundations import KINDS, NO_LOADS, FoundationLoads, check_foundation
from ..structures.properties import Properties
from .guys import GuyLimits
from .limits import QUADRANTS, ROUNDING, LoadLimits, least_eccentric_dan_m

_USUAL_FOUNDATIONS = 5  # the cheapest few, which are tried first


@dataclass(frozen=True, eq=False)
class _Cases:
    """A few hypotheses, each in one quadrant, as (..., cases, rows). Leaving the others out only lowers the bound."""

    signs: Array  # (across and along, ...)
    attachment_dan: Array  # (across and along, wires, ...)
    vertical_dan: Array  # (least and greatest, wires, ...)
    hypothesis: Array
    blows: Array
    applies: Array

    def of(self, by_hypothesis: Array) -> Array:
        return np.take_along_axis(by_hypothesis, self.hypothesis, axis=0)


def least_pole_costs(menu: Menu, options: Array, limits: LoadLimits, drops_m: Array | None) -> Array:
    """Of each row's option; infinite if it cannot pass. Either all have guys, and `drops_m` for them, or none."""
    criteria, poles = menu.criteria, take(menu.properties, options)
    cases = _governing_cases(criteria, poles, limits)
    across, lever_m = cases.signs[0], poles.lever_m[:, None]
    eccentric_dan_m = least_eccentric_dan_m(
        across, cases.vertical_dan, poles.offset_m[:, None], poles.eccentric_across_dan_m
    )
    body_dan_m = cases.blows * cases.of(poles.body_wind_dan_m) + eccentric_dan_m
    moment_dan_m, shear_dan = ((cases.attachment_dan * arms).sum(axis=1) for arms in (lever_m, poles.count[:, None]))
    moment_dan_m[0] += body_dan_m
    shear_dan[0] += cases.blows * cases.of(poles.body_wind_dan)
    braced, bearable_dan_m = poles.brace_capacity_dan > 0, poles.moment_capacity_dan_m[0] / cases.of(poles.pole_factor)
    bearable_dan = poles.vertical_capacity_dan / poles.vertical_factor - poles.dead_buckling_dan
    checks, (left_dan_m, down_dan), most_down_dan = [], np.zeros(moment_dan_m.shape), 0.0
    if drops_m is None:
        moment_dan_m[0] = np.where(braced, shear_dan[0] * poles.contraflexure_m, moment_dan_m[0])
    else:
        guys = GuyLimits(criteria, poles, limits, drops_m, cases.signs)
        moment_dan_m *= ~braced
        cables_dan = (cases.attachment_dan * poles.influence[:, None]).sum(axis=1)
        force_dan = cables_dan.copy()
        force_dan[0] += cases.blows * cases.of(poles.body_wind_influence_dan)
        force_dan[0] += eccentric_dan_m * poles.moment_influence_per_m
        pulls_dan, excess_dan = guys.pulls_dan(force_dan), (moment_dan_m - bearable_dan_m) / poles.guy_height_m
        down_dan, guy_dan = guys.least_tensions_dan(force_dan, pulls_dan, excess_dan)
        left_dan_m = guys.least_moment_dan_m(cables_dan, pulls_dan, body_dan_m) * ~braced
        checks += [
            (guy_dan * criteria.guying.safety, poles.guy_capacity_dan),
            (np.maximum(guy_dan, poles.anchor_least_dan), poles.anchor_capacity_dan.max(axis=0)),
        ]
        # Guys can pull no harder than the pole can be pressed.
        most_down_dan = bearable_dan.clip(0) / poles.guy_buckling
        relief_dan = guys.lean * most_down_dan / math.tan(math.radians(criteria.guying.angle_deg))
        moment_dan_m, shear_dan = moment_dan_m - relief_dan * poles.guy_height_m, shear_dan - relief_dan

    moment_dan_m = np.maximum(_size(moment_dan_m), left_dan_m)
    buckling_dan = (cases.vertical_dan[0].clip(0) * poles.buckling[:, None]).sum(axis=0) + down_dan * poles.guy_buckling
    checks += [(moment_dan_m, bearable_dan_m), (buckling_dan, bearable_dan)]
    post_dan = _size(cases.attachment_dan[:, 0]) * ~poles.is_strain
    checks.append((post_dan * cases.of(poles.hardware_factor), poles.insulator_capacity_dan))
    passes = np.all([~cases.applies | (demand <= capacity * ROUNDING) for demand, capacity in checks], axis=(0, 1))
    rows = np.flatnonzero(passes & _holds_tension(criteria, poles, limits))

    pressing_dan = (cases.vertical_dan[0] * poles.count[:, None]).sum(axis=0) + down_dan
    loads = FoundationLoads(
        (moment_dan_m * cases.applies).max(axis=0) * poles.foundation_factor,
        (_size(shear_dan) * cases.applies).max(axis=0) * poles.foundation_factor,
        _steadying_dan(criteria, poles, limits) + most_down_dan + poles.dead_dan,
        np.where(cases.applies, pressing_dan, -np.inf).max(axis=0) + poles.dead_dan,
        0 * poles.dead_dan,
        poles.dead_dan,
    )
    cost = np.full(len(options), np.inf)
    cost[rows] = menu.least_cost[options[rows]] + poles.poles[rows] * _dearer_foundation(
        menu, options[rows], take(loads, rows)
    )
    return cost


def _governing_cases(criteria: Criteria, poles: Properties, limits: LoadLimits) -> _Cases:
    """Those that bend each pole most to the right, to the left and along the line."""
    hypotheses, rows = list(criteria.strength.hypotheses.values()), np.arange(len(poles.poles))
    exposed_m = limits.wind_span_m * np.cos(np.radians(limits.deflection_deg) / 2) * poles.wind_factor
    weather, blows = np.array([(CASES.index(each.case), each.wind != "none") for each in hypotheses]).T
    attachment_dan = np.stack(
        [limits.least_pull_dan(each, poles.unbalance[index]) for index, each in enumerate(hypotheses)], 1
    )
    attachment_dan[0] += (blows[:, None, None] * limits.wind_dan_m[weather] * exposed_m)[:, None]
    # At a turn, the direction of a wind on the resultant is not known.
    bends = [
        (not each.broken_wire) & ((each.wind != "resultant") | (limits.deflection_deg == 0)) for each in hypotheses
    ]
    applies = poles.applies & bends
    across, along = (attachment_dan * poles.lever_m).sum(axis=3).clip(0) * poles.pole_factor[:, None]
    across += (blows[:, None] * poles.body_wind_dan_m * poles.pole_factor)[:, None]
    sideways = np.where(applies[:, None], across + 0.01 * along, -1)
    scores = [np.where(QUADRANTS[0] == side, sideways, -1) for side in (1, -1)]
    scores.append(np.where(applies[:, None], along + 0.3 * across, -1))
    hypothesis, quadrant = np.divmod(
        np.reshape(scores, (len(scores), -1, len(rows))).argmax(axis=1), QUADRANTS.shape[1]
    )
    wires = np.arange(len(poles.count))[:, None, None]
    return _Cases(
        QUADRANTS[:, :, 0].take(quadrant, axis=1),
        attachment_dan.reshape(2, -1).take(
            ((hypothesis * QUADRANTS.shape[1] + quadrant) * len(wires) + wires) * len(rows) + rows, axis=1
        ),
        limits.vertical_dan.reshape(2, -1).take((weather[hypothesis] * len(wires) + wires) * len(rows) + rows, axis=1),
        hypothesis,
        blows[hypothesis],
        applies[hypothesis, rows],
    )


def _holds_tension(criteria: Criteria, poles: Properties, limits: LoadLimits) -> Array:
    """A broken conductor twists the pole, and a whole one pulls on its strain string."""
    holds = np.ones(len(poles.poles), bool)
    for index, hypothesis in enumerate(criteria.strength.hypotheses.values()):
        tension_dan = limits.greater_dan(hypothesis)[0, 0] * poles.applies[index] / ROUNDING
        if hypothesis.broken_wire:
            holds &= tension_dan * poles.torsion_arm_m * poles.pole_factor[index] <= poles.torsion_capacity_dan_m
        else:
            holds &= tension_dan * poles.is_strain * poles.hardware_factor[index] <= poles.insulator_capacity_dan
    return holds


def _steadying_dan(criteria: Criteria, poles: Properties, limits: LoadLimits) -> Array:
    """The most that the cables can weigh in the hypothesis in which they weigh least."""
    weights_dan = [
        np.where(
            poles.applies[index], (limits.vertical_dan[1, CASES.index(each.case)] * poles.count).sum(axis=0), np.inf
        )
        for index, each in enumerate(criteria.strength.hypotheses.values())
        if not each.broken_wire
    ]
    return np.min(weights_dan, axis=0)


def _dearer_foundation(menu: Menu, options: Array, loads: FoundationLoads) -> Array:
    """What the cheapest foundation that could stand costs, over the cheapest that fits the pole."""
    founding, (distinct, same) = menu.criteria.founding, np.unique(options, return_inverse=True)
    footings = take(menu.footings, distinct)
    unloaded = check_foundation(founding, footings, NO_LOADS, menu.kinds, menu.widths_m)
    # Weight steadies a foundation only while the soil bears it, and a prism only up to a³·C·tan α / 2.
    wall = footings.modulus_dan_m3 * np.minimum(unloaded.depth_m / founding.modulus_depth_m, 1)
    best_dan = unloaded.width_m**3 * wall * founding.tilt / 2 - unloaded.checks["pull-out"][1]
    most_dan = np.minimum(unloaded.checks["bearing"][1], np.where(menu.kinds == KINDS.index("prism"), best_dan, np.inf))
    costs = np.where(unloaded.fits, unloaded.cost(menu.criteria), np.inf)
    # Broms's arm is the moment over the shear, so a little of the moment is turned into shear.
    shear_dan = np.maximum(loads.shear_dan, loads.moment_dan_m / 10_000)
    loads, least = (
        replace(loads, moment_dan_m=0.999 * loads.moment_dan_m, shear_dan=shear_dan),
        np.full(len(options), np.inf),
    )
    for some in np.split(np.argsort(costs.min(axis=1, initial=np.inf), kind="stable"), [_USUAL_FOUNDATIONS]):
        rows = np.flatnonzero(least > costs[some].min(axis=0, initial=np.inf)[same])
        own = take(loads, rows)
        own = replace(own, least_vertical_dan=np.minimum(own.least_vertical_dan, most_dan[some][:, same[rows]]))
        check = check_foundation(founding, take(footings, same[rows]), own, menu.kinds[some], menu.widths_m[some])
        passing = np.where(check.passes, costs[some][:, same[rows]], np.inf)
        least[rows] = np.minimum(least[rows], passing.min(axis=0, initial=np.inf))
    return least - np.nan_to_num(costs.min(axis=0), posinf=0.0)[same]


def _size(least: Array) -> Array:
    """That a vector must reach, from the least of its two parts."""
    return np.sqrt((least.clip(0) ** 2).sum(axis=0))
