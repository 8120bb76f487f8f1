"""How structures answer their loads: every strength check of CEO 2012 §4.4 and §4.9 to §4.12 and Air-e §9 and §10."""

import math
from dataclasses import dataclass

import numpy as np

from ..arrays import Array, pick, take
from ..standards.criteria import Criteria
from .foundations import FoundationLoads
from .guys import MAX_GUYS, guy_directions, guy_stiffness_dan_m, share_load
from .loads import CableLoads, LoadCase, load_cases, tension_resultant, wind_direction
from .properties import SWING_CASES, Properties

_BRACKET_M = 0.6


@dataclass(frozen=True, eq=False)
class Forces:
    """Unfactored, as (load cases, ..., rows). Pairs are (across, along) on the first axis."""

    attachment_dan: Array  # (2, cases, wires, rows): horizontal, from the cable
    vertical_dan: Array  # (cases, wires, rows)
    wind_direction: Array  # (2, cases, rows)
    moment_dan_m: Array  # (2, cases, rows): at the ground line of one pole
    shear_dan: Array
    guy_dan: Array  # (MAX_GUYS, cases, rows): in one cable
    residual_dan: Array  # (cases, rows): what the guys leave to the pole
    frame_axial_dan: Array  # (cases, rows): t_v of a braced frame


@dataclass(frozen=True, eq=False)
class Response:
    forces: Forces
    checks: dict[str, tuple[Array, Array]]  # factored demand (load cases, rows) and capacity
    swing_deg: Array  # (SWING_CASES, rows)
    foundation: FoundationLoads
    overturning_case: Array
    anchor: Array  # index of the cheapest guy anchor that holds, or else of the strongest
    passes: Array


def respond(
    criteria: Criteria, structures: Properties, loads: CableLoads, guy_drops_m: Array | None = None
) -> Response:
    """Check each structure under its row of loads.

    `guy_drops_m` (2, MAX_GUYS, rows) is the least and greatest drop from guy clamp to anchor among a frame's poles;
    without it the ground is level.
    """
    cases = load_cases(criteria)
    by_case = np.array([case.index for case in cases])
    bends = np.array([[not case.hypothesis.broken_wire] for case in cases]) & structures.applies[by_case]
    forces = _free_standing(cases, structures, loads)
    checks: dict[str, tuple[Array, Array]] = {}
    pole_factor = structures.pole_factor[by_case] * bends
    axial_dan = (forces.vertical_dan * structures.count).sum(axis=1)
    buckling_dan = (np.maximum(forces.vertical_dan, 0) * structures.buckling).sum(axis=1) + structures.dead_buckling_dan
    most_axial_dan = axial_dan.copy()

    guyed = np.flatnonzero(structures.guy_layout)
    if len(guyed):
        guys = take(structures, guyed)
        drops_m = (
            np.broadcast_to(guys.guy_height_m, (2, 1, len(guyed))) if guy_drops_m is None else pick(guy_drops_m, guyed)
        )
        down_dan, least_down_dan, section_dan_m = _add_guys(
            criteria, by_case, forces, guyed, guys, take(loads, guyed), drops_m
        )
        buckling_dan[:, guyed] += down_dan * guys.guy_buckling
        most_axial_dan[:, guyed] += down_dan
        axial_dan[:, guyed] += least_down_dan
        if criteria.line.underbuild:
            demand_dan_m = np.zeros_like(axial_dan)
            demand_dan_m[:, guyed] = section_dan_m
            checks["bending-underbuild"] = demand_dan_m * pole_factor, structures.moment_capacity_dan_m[1]
    if structures.brace_capacity_dan.any():
        sections = _add_braces(by_case, forces, structures)
        checks |= {name: (demand * pole_factor, capacity) for name, (demand, capacity) in sections.items()}
        buckling_dan += forces.frame_axial_dan
        most_axial_dan += forces.frame_axial_dan
        axial_dan -= forces.frame_axial_dan

    moment_dan_m = np.hypot(forces.moment_dan_m[0], np.abs(forces.moment_dan_m[1]) + structures.eccentric_along_dan_m)
    guy_dan = forces.guy_dan.max(axis=0) * bends
    anchor, anchor_dan = _choose_anchor(criteria, structures, guy_dan)
    checks |= {
        "bending": (moment_dan_m * pole_factor, structures.moment_capacity_dan_m[0]),
        "vertical": (buckling_dan * structures.vertical_factor * bends, structures.vertical_capacity_dan),
        "torsion": (
            _torsion_dan_m(cases, structures, loads) * structures.pole_factor[by_case],
            structures.torsion_capacity_dan_m,
        ),
        "insulator": (
            _insulator_dan(cases, structures, loads, forces) * structures.hardware_factor[by_case] * bends,
            structures.insulator_capacity_dan,
        ),
        "guy": (guy_dan * criteria.guying.safety, structures.guy_capacity_dan),
        "guy-anchor": (np.maximum(guy_dan, structures.anchor_least_dan) * bends, anchor_dan),
    }
    swing_deg = _swing_deg(structures, loads)
    passes = (swing_deg <= structures.swing_allowed_deg).all(axis=0)
    for demand, capacity in checks.values():
        passes &= demand.max(axis=0) <= capacity

    factor = structures.foundation_factor
    least_axial_dan = np.where(bends, axial_dan, np.inf).min(axis=0)
    foundation = FoundationLoads(
        (moment_dan_m * bends).max(axis=0) * factor,
        (np.hypot(*forces.shear_dan) * bends).max(axis=0) * factor,
        least_axial_dan + structures.dead_dan,
        np.where(bends, most_axial_dan, -np.inf).max(axis=0) + structures.dead_dan,
        np.maximum(-least_axial_dan, 0) * factor,
        structures.dead_dan,
    )
    return Response(forces, checks, swing_deg, foundation, (moment_dan_m * bends).argmax(axis=0), anchor, passes)


def _free_standing(cases: list[LoadCase], structures: Properties, loads: CableLoads) -> Forces:
    """The load tree and its moments at the ground line (CEO 2012 §4.9.8 to §4.9.11)."""
    rows, wires = len(structures.poles), len(structures.count)
    attachment_dan, direction = np.empty((2, len(cases), wires, rows)), np.empty((2, len(cases), rows))
    weather = [loads.cases.index(case.hypothesis.case) for case in cases]
    for index, case in enumerate(cases):
        pull_dan = tension_resultant(loads, case, structures.unbalance[case.index])
        wind_dan = loads.wind_dan[weather[index]] * structures.wind_factor
        for axis, share in enumerate(wind_direction(case, *pull_dan, loads.deflection_deg)):
            direction[axis, index] = share
            attachment_dan[axis, index] = pull_dan[axis] + wind_dan * share
    by_case, vertical_dan = [case.index for case in cases], loads.vertical_dan[weather]
    moment_dan_m = (attachment_dan * structures.lever_m).sum(axis=2) + direction * structures.body_wind_dan_m[by_case]
    moment_dan_m[0] += _eccentric_dan_m(vertical_dan, structures)
    shear_dan = (attachment_dan * structures.count).sum(axis=2) + direction * structures.body_wind_dan[by_case]
    unused = np.zeros((MAX_GUYS + 2, len(cases), rows))
    return Forces(attachment_dan, vertical_dan, direction, moment_dan_m, shear_dan, unused[2:], unused[0], unused[1])


def _eccentric_dan_m(vertical_dan: Array, structures: Properties) -> Array:
    """M_EV (CEO 2012 §4.9.5.5)."""
    return (vertical_dan * structures.offset_m).sum(axis=1) + structures.eccentric_across_dan_m


def _add_guys(
    criteria: Criteria, by_case: Array, forces: Forces, rows: Array, guys: Properties, loads: CableLoads, drops_m: Array
) -> tuple[Array, Array, Array]:
    """Put the guys' relief into `forces`. Returns their most and least pull down, and the moment at an underbuild."""
    angle_deg = criteria.guying.angle_deg
    attachment_dan, direction = pick(forces.attachment_dan, rows), pick(forces.wind_direction, rows)
    eccentric_dan_m = _eccentric_dan_m(pick(forces.vertical_dan, rows), guys)
    cables_dan = (attachment_dan * guys.influence).sum(axis=2)
    force_dan = cables_dan + direction * guys.body_wind_influence_dan[by_case]
    force_dan[0] += eccentric_dan_m * guys.moment_influence_per_m

    has_back, has_ahead = loads.back_dan[0, 0] > 0, loads.ahead_dan[0, 0] > 0
    directions = guy_directions(guys.guy_layout, loads.deflection_deg, has_back, has_ahead)
    stiffest_dan_m, softest_dan_m = guy_stiffness_dan_m(guys.guy_axial_dan, angle_deg, drops_m)
    pole_dan_m = guys.pole_stiffness_dan_m
    pull_dan, left_dan = share_load((force_dan[0], force_dan[1]), pole_dan_m, softest_dan_m, directions)
    relief_dan = np.array([(pull_dan * each[:, None]).sum(axis=0) for each in directions])
    # The frame's longest guy leaves most to its pole, and its shortest takes most.
    stiffer = (1 + pole_dan_m / softest_dan_m) / (1 + pole_dan_m / stiffest_dan_m)
    tension_dan = pull_dan * stiffer[:, None] / math.cos(math.radians(angle_deg)) / guys.guy_cables

    # Statics, unless the standard's own sum is greater: it leaves the wind on the pole to the pole (CEO 2012 §4.12.3).
    free_dan_m, free_dan = pick(forces.moment_dan_m, rows), pick(forces.shear_dan, rows)
    statics_dan_m = free_dan_m + relief_dan * guys.guy_height_m
    cables_left_dan = np.array(share_load((cables_dan[0], cables_dan[1]), pole_dan_m, softest_dan_m, directions)[1])
    printed_dan_m = cables_left_dan * guys.guy_height_m + direction * guys.body_wind_dan_m[by_case]
    printed_dan_m[0] += eccentric_dan_m
    greater = np.hypot(*printed_dan_m) > np.hypot(*statics_dan_m)
    forces.moment_dan_m[..., rows] = np.where(greater, printed_dan_m, statics_dan_m)
    forces.shear_dan[..., rows] = free_dan + relief_dan
    forces.guy_dan[..., rows] = tension_dan
    forces.residual_dan[..., rows] = np.hypot(*left_dan)

    present = (np.hypot(*directions) > 0)[:, None]
    down = guys.guy_cables * math.sin(math.radians(angle_deg))
    most_dan = (np.maximum(tension_dan, guys.guy_pretension_dan) * present).sum(axis=0) * down
    least_dan = pull_dan.sum(axis=0) * math.tan(math.radians(angle_deg))
    section_m = guys.section_height_m[1]
    # Moving the section up would turn the moment of the wind below it the wrong way, so that is added whole.
    section_dan_m = np.hypot(*(statics_dan_m - (free_dan + relief_dan) * section_m))
    return most_dan, least_dan, section_dan_m + np.hypot(*direction) * guys.body_wind_dan[by_case] * section_m / 2


def _add_braces(by_case: Array, forces: Forces, frames: Properties) -> dict[str, tuple[Array, Array]]:
    """Put an X brace's relief into `forces`, and return the checks that only braced frames have (CEO 2012 §4.10).

    Below the brace each pole bends about a plane of contraflexure. The brace does nothing along the line.
    """
    braced = frames.brace_capacity_dan > 0
    bottom_m, top_m = frames.section_height_m[2:]
    (across_dan_m, along_dan_m), across_dan = np.abs(forces.moment_dan_m), np.abs(forces.shear_dan[0])
    cables_dan = np.abs((forces.attachment_dan * frames.count).sum(axis=2))
    cables_dan_m = np.abs((forces.attachment_dan * frames.lever_m).sum(axis=2))
    body_dan = np.abs(forces.wind_direction[0]) * frames.body_wind_dan[by_case]
    base_dan_m = across_dan * frames.contraflexure_m
    below_dan_m = np.hypot(across_dan * (bottom_m - frames.contraflexure_m), along_dan_m - cables_dan[1] * bottom_m)
    above_dan_m = np.hypot(*(cables_dan_m - cables_dan * top_m)) + body_dan * (frames.guy_height_m - top_m).clip(0)
    # The pole's own wind acts low, so its share above the plane is added rather than let it reduce t_v.
    lifting_dan_m = np.maximum(
        across_dan_m - base_dan_m, cables_dan_m[0] + (body_dan / 2 - cables_dan[0]) * frames.contraflexure_m
    )
    forces.frame_axial_dan[:] = braced * 2 * lifting_dan_m / np.maximum(frames.frame_width_m, 0.1)
    forces.moment_dan_m[0] = np.where(braced, np.sign(forces.moment_dan_m[0]) * base_dan_m, forces.moment_dan_m[0])
    return {
        "bending-below-brace": (below_dan_m * braced, frames.moment_capacity_dan_m[2]),
        "bending-above-brace": (above_dan_m * braced, frames.moment_capacity_dan_m[3]),
        "brace": (forces.frame_axial_dan / (2 * np.sin(frames.brace_angle_rad)), frames.brace_capacity_dan),
    }


def _torsion_dan_m(cases: list[LoadCase], structures: Properties, loads: CableLoads) -> Array:
    """From a broken conductor (Air-e DE.MA.021 eq. 18), or from the real unbalance of cables held to one side."""
    torsion_dan_m = np.zeros((len(cases), len(structures.poles)))
    for index, case in enumerate(cases):
        row = loads.cases.index(case.hypothesis.case)
        back_dan, ahead_dan = loads.back_dan[row], loads.ahead_dan[row]
        if case.hypothesis.broken_wire:
            torsion_dan_m[index] = structures.torsion_arm_m * np.maximum(back_dan[0], ahead_dan[0])
        elif not case.hypothesis.unbalance:
            # Cables on brackets are dead-ended on the pole itself; only a crossarm gives them a lever.
            on_crossarm = structures.torsion_arm_m > _BRACKET_M
            torsion_dan_m[index] = on_crossarm * np.abs(((ahead_dan - back_dan) * structures.offset_m).sum(axis=0))
        torsion_dan_m[index] *= structures.applies[case.index]
    return torsion_dan_m


def _insulator_dan(cases: list[LoadCase], structures: Properties, loads: CableLoads, forces: Forces) -> Array:
    """A post bends under the horizontal force, a suspension string takes all of it, and a strain string the pull."""
    hangs = np.isfinite(structures.swing_allowed_deg[0])
    running_dan = np.hypot(np.hypot(*forces.attachment_dan[:, :, 0]), forces.vertical_dan[:, 0] * hangs)
    pull_dan = loads.pull_dan[[loads.cases.index(case.hypothesis.case) for case in cases], 0]
    return np.where(structures.is_strain, pull_dan, running_dan)


def _swing_deg(structures: Properties, loads: CableLoads) -> Array:
    """φ + 2σ under the maximum wind and the breeze (CEO 2012 §4.4.2); zero where nothing hangs."""
    hangs = np.isfinite(structures.swing_allowed_deg)
    if not hangs.any():
        return np.zeros(hangs.shape)
    rows = [loads.cases.index(case) for case in SWING_CASES]
    angle_dan = (loads.back_dan + loads.ahead_dan)[rows, 0] * np.abs(np.sin(np.radians(loads.deflection_deg) / 2))
    across_dan = angle_dan + loads.wind_dan[rows, 0] * structures.wind_factor + structures.insulator_wind_dan / 2
    down_dan = loads.lightest_dan[rows] + structures.insulator_weight_dan / 2
    return (np.degrees(np.arctan2(across_dan, down_dan)) + structures.swing_spread_deg) * hangs


def _choose_anchor(criteria: Criteria, structures: Properties, guy_dan: Array) -> tuple[Array, Array]:
    capacity_dan = structures.anchor_capacity_dan
    holds = capacity_dan >= np.maximum(guy_dan.max(axis=0), structures.anchor_least_dan)
    anchor = np.where(
        holds.any(axis=0),
        np.where(holds, anchor_costs(criteria)[:, None], np.inf).argmin(axis=0),
        capacity_dan.argmax(axis=0),
    )
    return anchor, capacity_dan[anchor, np.arange(len(anchor))]


def anchor_costs(criteria: Criteria) -> Array:
    return np.array([anchor.cost for anchor in criteria.anchors.values()] or [0.0])
