"""A tower at a site, reduced to the numbers that its checks need: its maker's ratings as loads, and its own wind."""

import dataclasses
import math
from dataclasses import dataclass

import numpy as np

from ..arrays import Values
from ..cables.wind import INSULATOR_DRAG
from ..cables.wires import iced_diameter_mm, weight_in_dan_m, wires_of
from ..layout import Structure
from ..standards.climate import Case
from ..standards.criteria import Criteria
from ..standards.structures import RUNNING
from ..structures.bill import insulator_count, insulator_name, structure_items
from ..structures.properties import SWING_CASES, Properties, load_heights_m
from ..structures.shapes import structure_shape
from ..terrain.sites import Place
from .legs import leg_influence


@dataclass(frozen=True, eq=False)
class TowerProperties(Properties):
    """What describes only poles and guys is zero. Ratings are working loads on one attachment."""

    base_width_m: Values
    batter: Values  # how far a leg leans in, across and along, for each metre up
    level_influence: Values  # (3, legs, 6): see `leg_influence`
    attachments_m: Values  # (2, attachments): the offset and height at which each cable loads the tower
    cable_wind_dan_m: Values  # (hypotheses, wires): at this site and height
    cable_weight_dan_m: Values  # (hypotheses, wires)
    swing_wind_dan_m: Values  # (SWING_CASES,)
    rated_wind_span_m: Values
    rated_weight_span_m: Values
    rated_uplift_span_m: Values
    rated_weight_dan_m: Values  # (wires,)
    rated_transverse_dan: Values  # (wires,)
    rated_longitudinal_dan: Values  # (wires,)
    rated_leg_dan: Values


@dataclass(frozen=True)
class Body:
    """It tapers from its base to its waist, at the lowest crossarm, and is straight above."""

    base_width_m: float
    waist_width_m: float
    waist_m: float
    height_m: float

    @property
    def batter(self) -> float:
        return (self.base_width_m - self.waist_width_m) / 2 / self.waist_m

    def width_m(self, height_m: float) -> float:
        """Below the base it is that of extended legs."""
        return self.base_width_m - 2 * self.batter * min(height_m, self.waist_m)


def body_of(criteria: Criteria, structure: Structure) -> Body:
    """The waist is level with the lowest phase, so that the outline does not change with the insulators."""
    pole, shape = criteria.poles[structure.pole], structure_shape(criteria, structure)
    return Body(pole.base_mm / 1000, pole.top_mm / 1000, float(shape.lowest_m[0]), shape.height_m)


def rated_transverse_dan(criteria: Criteria, assembly_name: str, role: str) -> float:
    """T = p·d·a·cos(θ/2) + 2·H·sin(θ/2), with the family's wind and cable and the type's wind span and angle."""
    assembly, family = criteria.assemblies[assembly_name], criteria.family
    cable, half_turn_rad = family.cable(role), math.radians(assembly.max_deflection_deg) / 2
    wind_dan = family.pressure_dan_m2 * cable.diameter_mm / 1000 * assembly.tower.wind_span_m
    return wind_dan * math.cos(half_turn_rad) + 2 * cable.tension_dan * math.sin(half_turn_rad)


def tower_properties(criteria: Criteria, structure: Structure, place: Place) -> TowerProperties:
    key = (TowerProperties, structure.assembly, structure.pole, structure.double_strings, place)
    if key not in criteria.cache:
        unused = dict.fromkeys((field.name for field in dataclasses.fields(Properties)), 0)
        values = unused | _loading(criteria, structure, place) | _ratings(criteria, structure)
        criteria.cache[key] = TowerProperties(**values)
    return criteria.cache[key]


def _loading(criteria: Criteria, structure: Structure, place: Place) -> dict[str, Values]:
    assembly, pole = criteria.assemblies[structure.assembly], criteria.poles[structure.pole]
    shape, body, wires = structure_shape(criteria, structure), body_of(criteria, structure), wires_of(criteria)
    climate, strength = dataclasses.replace(place.climate, speed_up=place.speed_up), criteria.strength
    insulator = criteria.insulators[insulator_name(criteria, assembly, place.pollution)]
    units, heights_m = insulator_count(criteria, structure), load_heights_m(shape, insulator.length_m)
    cases = [hypothesis.case for hypothesis in strength.hypotheses.values()]

    def cable_wind_dan_m(case: Case, wire: int) -> float:
        """At the height of the wire's highest attachment."""
        pressure_dan_m2 = climate.pressure_dan_m2(case) * climate.cable_gust(float(shape.heights_m[wire].max()))
        return pressure_dan_m2 * iced_diameter_mm(wires[wire], climate, case) / 1000

    def insulator_wind_dan(case: Case) -> float:
        return climate.body_force_dan(case, insulator.area_m2 * units, float(heights_m[0].max()), INSULATOR_DRAG)

    # The members are spread evenly up the body, and each slice takes the pressure of its own top.
    slices_m = np.linspace(0, body.height_m, 11)
    loaded_m = np.concatenate([(slices_m[:-1] + slices_m[1:]) / 2, heights_m[0]])
    area_m2, drag = pole.wind_area_m2 / (len(slices_m) - 1), criteria.towers.body_drag
    body_dan = np.array(
        [
            [climate.body_force_dan(case, area_m2, top_m, drag) for top_m in slices_m[1:].tolist()]
            + [insulator_wind_dan(case)] * len(heights_m[0])
            for case in cases
        ]
    )
    strain, insulator_dan = assembly.function not in RUNNING, insulator.weight_dan * units
    hardware = (strength.strain if strain else strength.running).hardware
    holds = "anchor" if assembly.function == "anchor" else criteria.fixing(assembly)
    hypotheses, in_parallel = (
        strength.hypotheses.values(),
        assembly.insulators_per_phase * (1 + structure.double_strings),
    )
    return {
        "poles": 1,
        "cost": sum(item.cost for item in structure_items(criteria, structure, place.pollution)),
        "applies": [assembly.function in each.functions for each in hypotheses],
        "unbalance": [each.unbalance.get(holds, float(each.broken_wire)) for each in hypotheses],
        "hardware_factor": [strength.abnormal_factor if each.abnormal else hardware for each in hypotheses],
        "wind_factor": 1.0,
        "count": [len(each) for each in heights_m],
        "lever_m": [each.sum() for each in heights_m],
        "offset_m": [each.sum() for each in shape.offsets_m],
        "body_wind_dan": body_dan.sum(axis=1),
        "body_wind_dan_m": body_dan @ loaded_m,
        "eccentric_across_dan_m": insulator_dan * shape.offsets_m[0].sum(),
        "dead_dan": pole.weight_dan + assembly.weight_dan + insulator_dan * len(heights_m[0]),
        "is_strain": strain,
        "insulator_capacity_dan": insulator.strength_dan * in_parallel,
        "insulator_weight_dan": insulator_dan,
        "insulator_wind_dan": [insulator_wind_dan(case) for case in SWING_CASES],
        "swing_allowed_deg": assembly.tower.swing_deg if not strain else (math.inf, math.inf),
        "swing_spread_deg": (0.0, 0.0),
        "base_width_m": body.base_width_m,
        "batter": body.batter,
        "level_influence": leg_influence(np.array([body.base_width_m]), np.array([body.batter]))[0],
        "attachments_m": [np.concatenate(shape.offsets_m), np.concatenate(heights_m)],
        "cable_wind_dan_m": [[cable_wind_dan_m(case, wire) for wire in range(len(wires))] for case in cases],
        "cable_weight_dan_m": [[weight_in_dan_m(wire, climate, case) for wire in wires] for case in cases],
        "swing_wind_dan_m": [cable_wind_dan_m(case, 0) for case in SWING_CASES],
    }


def _ratings(criteria: Criteria, structure: Structure) -> dict[str, Values]:
    rating, roles = criteria.assemblies[structure.assembly].tower, [wire.role for wire in wires_of(criteria)]
    cables = [criteria.family.cable(role) for role in roles]
    return {
        "rated_wind_span_m": rating.wind_span_m,
        "rated_weight_span_m": rating.weight_span_m,
        "rated_uplift_span_m": rating.uplift_span_m,
        "rated_weight_dan_m": [cable.weight_dan_m for cable in cables],
        "rated_transverse_dan": [rated_transverse_dan(criteria, structure.assembly, role) for role in roles],
        "rated_longitudinal_dan": [rating.unbalance * cable.tension_dan for cable in cables],
        "rated_leg_dan": criteria.poles[structure.pole].strength_dan,
    }
