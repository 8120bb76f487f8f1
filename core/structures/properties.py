"""A structure at a site, reduced to the numbers that its checks need, so that thousands are checked at once.

Frames are checked through their most loaded pole. A crossarm shares the load equally (CEO 2012 §4.10); poles that
stand apart each take the cables nearest to them.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TypeVar

import numpy as np

from ..arrays import Array, Values, columns_of, stack
from ..cables.wind import BOX_DRAG, INSULATOR_DRAG, Climate
from ..cables.wires import wires_of
from ..layout import NO_GUYS, Structure
from ..standards.climate import Case
from ..standards.criteria import Criteria
from ..standards.structures import RUNNING, Equipment, Insulator
from ..terrain.sites import Place
from .bill import guy_total, insulator_count, insulator_name, structure_items
from .foundations import KINDS, Footing
from .guys import LAYOUTS, anchor_capacity_dan
from .poles import SetPole, embedment_m
from .shapes import Shape, structure_shape

_GUYED_BUCKLING = 3.0  # CEO 2012 §4.9.3
# The heights at which bending is checked, beside the ground line.
SECTIONS = ("ground", "underbuild", "brace-bottom", "brace-top")
SWING_CASES: tuple[Case, Case] = ("max_wind", "breeze")
_Part = TypeVar("_Part")


@dataclass(frozen=True, eq=False)
class Properties:
    """One row for each structure, on the last axis. Sums run over one pole's share of the attachments."""

    poles: Values
    cost: Values  # without foundations and guy anchors
    applies: Values  # (hypotheses,)
    unbalance: Values  # (hypotheses,)
    pole_factor: Values  # (hypotheses,)
    hardware_factor: Values  # (hypotheses,)
    vertical_factor: Values
    foundation_factor: Values
    wind_factor: Values  # where the cables are higher than the height that their wind load is tabulated for
    count: Values  # (wires,)
    lever_m: Values  # (wires,): Σ height
    offset_m: Values  # (wires,): Σ offset from the pole
    influence: Values  # (wires,): Σ force at the guy's height per unit force
    buckling: Values  # (wires,): Σ P_U(rated height)/P_U(height)
    torsion_arm_m: Values
    body_wind_dan: Values  # (hypotheses,): on the pole, insulators and equipment
    body_wind_dan_m: Values
    body_wind_influence_dan: Values
    eccentric_across_dan_m: Values
    eccentric_along_dan_m: Values
    dead_dan: Values  # the pole and what is bolted to it
    dead_buckling_dan: Values
    moment_capacity_dan_m: Values  # (SECTIONS,)
    section_height_m: Values  # (SECTIONS,); zero where the structure has no such section
    vertical_capacity_dan: Values
    torsion_capacity_dan_m: Values
    is_strain: Values
    insulator_capacity_dan: Values
    insulator_weight_dan: Values
    insulator_wind_dan: Values  # under the maximum wind and the breeze
    swing_allowed_deg: Values  # the same two; infinite unless the phases hang
    swing_spread_deg: Values
    brace_capacity_dan: Values  # zero without a brace
    brace_angle_rad: Values
    frame_width_m: Values
    contraflexure_m: Values
    guy_layout: Values  # index into LAYOUTS
    guy_height_m: Values
    guy_axial_dan: Values  # E·A of the guys in one direction
    guy_cables: Values
    guy_capacity_dan: Values
    guy_pretension_dan: Values
    guy_buckling: Values
    pole_stiffness_dan_m: Values
    moment_influence_per_m: Values
    anchor_least_dan: Values  # what an anchor must hold whatever the load
    anchor_capacity_dan: Values  # (anchors,)


def set_pole(criteria: Criteria, name: str) -> SetPole:
    pole = criteria.poles[name]
    return SetPole(pole, embedment_m(criteria.strength, pole.length_m))


def footing_of(criteria: Criteria, pole_name: str, place: Place) -> Footing:
    pole, soil = set_pole(criteria, pole_name), criteria.soils[place.soil]
    return Footing(
        pole.pole.base_mm / 1000,
        pole.embedment_m,
        soil.bearing_dan_cm2 * 1e4,
        soil.modulus_dan_cm3 * 1e6,
        soil.weight_dan_m3,
        soil.friction_deg,
        soil.cohesion_dan_cm2 * 1e4,
        [kind in soil.foundations for kind in KINDS],
    )


def footings_under(criteria: Criteria, structures: Sequence[Structure], places: Sequence[Place]) -> Footing:
    """A row for each structure at its place."""
    rows = zip(structures, places, strict=True)
    return stack([_once(criteria, footing_of, each.pole, place) for each, place in rows])


def properties_of(criteria: Criteria, structures: Sequence[Structure], places: Sequence[Place]) -> Properties:
    """A row for each structure at its place. The foundation is checked apart, so it is no part of this."""
    frames, guys, guys_cost = [], [], []
    for each, place in zip(structures, places, strict=True):
        frames.append(_once(criteria, _frame, each.assembly, each.pole, each.double_strings, each.equipment, place))
        guys.append(_once(criteria, _guys, each.pole, each.guy_layout, each.guy, place.soil))
        guys_cost.append(guy_total(criteria, each) * criteria.guys[each.guy].cost if each.is_guyed else 0.0)
    values = columns_of(frames) | columns_of(guys)
    values["cost"] = values["cost"] + guys_cost
    values["vertical_capacity_dan"] *= np.where(values["guy_layout"] > 0, _GUYED_BUCKLING, 1)
    return Properties(**values)


def _once(criteria: Criteria, make: Callable[..., _Part], *arguments: object) -> _Part:
    """Hundreds of structures are combinations of a few parts."""
    key = make, *arguments
    if (found := criteria.cache.get(key)) is None:
        found = criteria.cache[key] = make(criteria, *arguments)
    return found


def pole_shares(criteria: Criteria, shape: Shape) -> tuple[list[Array], float]:
    """The most loaded pole's share of each attachment, and the offset that its moments are taken about."""
    poles_m = shape.pole_offsets_m
    if criteria.heads[shape.head].tied:
        return [np.full(len(each), 1 / len(poles_m)) for each in shape.offsets_m], float(poles_m.mean())
    nearest = [np.abs(each[:, None] - poles_m).argmin(axis=1) for each in shape.offsets_m]
    busiest = np.bincount(np.concatenate(nearest)).argmax()
    return [(each == busiest).astype(float) for each in nearest], float(poles_m[busiest])


def load_heights_m(shape: Shape, string_m: float) -> list[Array]:
    """A string hands its load to the crossarm above it."""
    return [shape.heights_m[0] + string_m * shape.hangs, *shape.heights_m[1:]]


def equipment_wind_dan(equipment: Equipment, climate: Climate, case: Case) -> float:
    """Air-e annex B2 §B2.5."""
    round_drag = climate.cylinder_drag(case, equipment.width_m, equipment.height_m)
    drag = BOX_DRAG if equipment.shape == "box" else round_drag
    return climate.body_force_dan(case, equipment.length_m * equipment.width_m, equipment.height_m, drag)


def _frame(
    criteria: Criteria, assembly_name: str, pole_name: str, doubled: bool, equipped: tuple[str, ...], place: Place
) -> dict[str, Values]:
    """All but the guys."""
    structure = Structure(assembly_name, pole_name, double_strings=doubled, equipment=equipped)
    assembly, climate = criteria.assemblies[assembly_name], place.climate
    shape, pole = structure_shape(criteria, structure), _once(criteria, set_pole, pole_name)
    insulator = criteria.insulators[insulator_name(criteria, assembly, place.pollution)]
    units = insulator_count(criteria, structure)
    names = *criteria.line.equipment, *equipped
    equipment = [criteria.equipment[name] for name in names]
    statics = _once(criteria, _statics, shape, pole, insulator.length_m * shape.hangs, names)

    def insulator_wind_dan(case: Case) -> float:
        return climate.body_force_dan(case, insulator.area_m2 * units, statics.phase_height_m, INSULATOR_DRAG)

    cases = [hypothesis.case for hypothesis in criteria.strength.hypotheses.values()]
    by_case = {
        case: [
            pole.wind_dan(climate, case),
            *(statics.phase_shares * insulator_wind_dan(case)),
            *(equipment_wind_dan(each, climate, case) for each in equipment),
        ]
        for case in set(cases)
    }
    body_dan, insulator_dan = np.array([by_case[case] for case in cases]), insulator.weight_dan * units
    head_dan = assembly.weight_dan / len(shape.pole_offsets_m) + insulator_dan * statics.values["count"][0]
    overhang_dan_m = {
        direction: sum(each.weight_dan * each.arm_m for each in equipment if each.direction == direction)
        for direction in ("across", "along")
    }
    side = -1.0 if criteria.line.arm_side == "left" else 1.0
    in_parallel = assembly.insulators_per_phase * (2 if doubled else 1)
    return {
        "cost": sum(item.cost for item in structure_items(criteria, structure, place.pollution)),
        "wind_factor": max(climate.cable_gust(statics.cable_height_m) / climate.cable_gust(), 1.0),
        "body_wind_dan": body_dan.sum(axis=1),
        "body_wind_dan_m": body_dan @ statics.body_heights_m,
        "body_wind_influence_dan": body_dan @ statics.body_influence,
        "eccentric_across_dan_m": insulator_dan * statics.values["offset_m"][0] + side * overhang_dan_m["across"],
        "eccentric_along_dan_m": overhang_dan_m["along"],
        "dead_dan": pole.pole.weight_dan + head_dan + sum(each.weight_dan for each in equipment),
        "dead_buckling_dan": head_dan * statics.head_buckling + statics.equipment_buckling_dan,
        "is_strain": assembly.function not in RUNNING,
        "insulator_capacity_dan": insulator.strength_dan * in_parallel,
        "insulator_weight_dan": insulator_dan,
        "insulator_wind_dan": [insulator_wind_dan(case) for case in SWING_CASES],
        "swing_allowed_deg": _swing_allowed_deg(criteria, shape, pole, insulator),
        "swing_spread_deg": [2 * climate.swing_deviation_deg(case) for case in SWING_CASES],
        **statics.values,
        **_once(criteria, _factors, assembly_name),
        **_once(criteria, _sections, assembly_name, shape, pole),
    }


@dataclass(frozen=True, eq=False)
class _Statics:
    """Of a shape on a pole, whatever its assembly and its weather. Bodies are the pole, insulators and equipment."""

    values: dict[str, Values]  # of `Properties`
    phase_shares: Array
    phase_height_m: float
    cable_height_m: float
    body_heights_m: Array
    body_influence: Array
    head_buckling: float
    equipment_buckling_dan: float


def _statics(criteria: Criteria, shape: Shape, pole: SetPole, string_m: float, equipped: tuple[str, ...]) -> _Statics:
    shares, centre_m = pole_shares(criteria, shape)
    heights_m, arms_m = load_heights_m(shape, string_m), [each - centre_m for each in shape.offsets_m]
    equipment = [criteria.equipment[name] for name in equipped]
    poles, rated_dan = len(shape.pole_offsets_m), pole.vertical_capacity_dan(pole.rated_height_m)

    def summed(values: list[Array]) -> list[float]:
        return [float(share @ each) for share, each in zip(shares, values, strict=True)]

    def buckling(height_m: Values) -> Values:
        return rated_dan / pole.vertical_capacity_dan(np.minimum(height_m, pole.height_m))

    body_heights_m = np.array([pole.centroid_m, *heights_m[0], *(each.height_m for each in equipment)])
    body_influence = pole.force_influence(body_heights_m, shape.guy_height_m)
    body_influence[0] = pole.wind_influence(shape.guy_height_m)
    values = {
        "poles": poles,
        "count": [share.sum() for share in shares],
        "lever_m": summed(heights_m),
        "offset_m": summed(arms_m),
        "influence": summed([pole.force_influence(each, shape.guy_height_m) for each in heights_m]),
        "buckling": summed([buckling(each) for each in heights_m]),
        "torsion_arm_m": float(np.abs(arms_m[0]).max()) if poles == 1 else 0.0,
        "vertical_capacity_dan": rated_dan,
        "torsion_capacity_dan_m": pole.pole.torsion_dan_m,
        "guy_height_m": shape.guy_height_m,
        "guy_buckling": buckling(shape.guy_height_m),
        "pole_stiffness_dan_m": pole.stiffness_dan_m(shape.guy_height_m),
        "moment_influence_per_m": pole.moment_influence_per_m(shape.guy_height_m),
    }
    return _Statics(
        values,
        shares[0],
        float(heights_m[0].mean()),
        float(np.concatenate(shape.heights_m).mean()),
        body_heights_m,
        body_influence,
        buckling(heights_m[0].mean()),
        sum(each.weight_dan * buckling(each.height_m) for each in equipment),
    )


def _factors(criteria: Criteria, assembly_name: str) -> dict[str, Values]:
    """CEO 2012 tables 64, 65 and 67; Air-e DE.MA.021 tables 39 and 40."""
    strength, assembly = criteria.strength, criteria.assemblies[assembly_name]
    factors = strength.running if assembly.function in RUNNING else strength.strain
    hypotheses = strength.hypotheses.values()
    holds = "anchor" if assembly.function == "anchor" else criteria.fixing(assembly)
    normal = max(factors.horizontal, strength.least_pole_factor)
    return {
        "applies": [assembly.function in each.functions for each in hypotheses],
        "unbalance": [each.unbalance.get(holds, 0.0) for each in hypotheses],
        "pole_factor": [strength.abnormal_factor if each.abnormal else normal for each in hypotheses],
        "hardware_factor": [strength.abnormal_factor if each.abnormal else factors.hardware for each in hypotheses],
        "vertical_factor": factors.vertical,
        "foundation_factor": factors.foundation,
    }


def _sections(criteria: Criteria, assembly_name: str, shape: Shape, pole: SetPole) -> dict[str, Values]:
    """Where bending is checked, and the geometry of an X brace (CEO 2012 §4.10.2)."""
    brace, width_m = criteria.assemblies[assembly_name].brace, float(np.ptp(shape.pole_offsets_m))
    angle_rad = math.radians(brace.angle_deg if brace else 45.0)
    top_m = pole.height_m - brace.below_top_m if brace else 0.0
    bottom_m = max(top_m - width_m * math.tan(angle_rad), 0.0)
    # Without guys the moment only grows towards the ground, as the pole's strength does.
    underbuild_m = criteria.clearances.underbuild_height_m if criteria.line.underbuild else 0.0
    heights_m = [0.0, min(underbuild_m, shape.guy_height_m), bottom_m, top_m]
    ground_m, brace_m = pole.outer_m(0.0), pole.outer_m(bottom_m)
    return {
        "section_height_m": heights_m,
        "moment_capacity_dan_m": [pole.breaking_moment_dan_m(each) for each in heights_m],
        "brace_capacity_dan": brace.strength_dan if brace else 0.0,
        "brace_angle_rad": angle_rad,
        "frame_width_m": width_m,
        "contraflexure_m": bottom_m * (3 * ground_m - brace_m) / (3 * ground_m + brace_m),
    }


def _swing_allowed_deg(criteria: Criteria, shape: Shape, pole: SetPole, string: Insulator) -> list[float]:
    """How far a string may swing and keep each air gap to the pole (L_ft of CEO 2012 §4.4.2) and to the crossarm."""
    if not shape.hangs:
        return [math.inf, math.inf]
    to_pole_m = np.abs(shape.offsets_m[0][:, None] - shape.pole_offsets_m).min() - pole.outer_m(shape.lowest_m[0]) / 2
    radius_m = wires_of(criteria)[0].diameter_mm / 2000
    gaps_m = np.array([criteria.clearances.to_structure_m, criteria.clearances.lightning_gap_m]) + radius_m
    sideways_rad = np.arcsin(np.clip((to_pole_m - gaps_m) / string.length_m, 0, 1))
    upward_rad = np.arccos(np.clip(gaps_m / string.length_m, 0, 1))
    return list(np.degrees(np.minimum(sideways_rad, upward_rad)))


def _guys(criteria: Criteria, pole_name: str, layout: str, guy_name: str, soil_name: str) -> dict[str, Values]:
    guying, soil = criteria.guying, criteria.soils[soil_name]
    capacities_dan = [
        anchor_capacity_dan(each, soil_name, soil, guying.angle_deg) for each in criteria.anchors.values()
    ]
    values = {"guy_layout": LAYOUTS.index(layout), "anchor_capacity_dan": capacities_dan or [0.0]}
    if layout == NO_GUYS:
        unused = {"guy_axial_dan": 0.0, "guy_pretension_dan": 0.0, "anchor_least_dan": 0.0}
        return values | unused | {"guy_cables": 1, "guy_capacity_dan": math.inf}
    guy = criteria.guys[guy_name]
    if guying.anchor_rule == "cable":
        least_dan = guy.strength_dan * guying.anchor_safety / guying.safety  # CEO 2012 §4.12.6
    else:
        # Air-e DE.MA.021 table 51: a pair at 90° asks half as much of each anchor.
        # Guys side by side each have their own anchor, and take the figure of one such cable.
        tabulated = criteria.poles[pole_name].anchor_demand_kn
        same = [name for name in tabulated if name in criteria.guys and criteria.guys[name].area_mm2 == guy.area_mm2]
        tabulated_kn = tabulated.get(guy_name, tabulated[same[0]] if same else 0.0)
        least_dan = 100 * tabulated_kn * (0.5 if layout.startswith("square") else 1.0)
    return values | {
        "guy_axial_dan": guy.area_mm2 * guy.modulus_dan_mm2 * guy.count,
        "guy_pretension_dan": guy.strength_dan * guying.pretension_pct / 100,
        "anchor_least_dan": least_dan,
        "guy_cables": guy.count,
        "guy_capacity_dan": min(guy.strength_dan, guy.fittings_dan),
    }
