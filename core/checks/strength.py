"""The strength of every support of a layout."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..arrays import Array
from ..language import Text
from ..layout import Layout
from ..standards.criteria import Criteria
from ..standards.towers import LEG_EXTENSION
from ..structures.bill import Item, assembly_code, guy_total, item_of, structure_items
from ..structures.foundations import KINDS, check_foundation, parse_foundation
from ..structures.loads import load_cases
from ..structures.properties import Properties, footings_under, properties_of
from ..structures.response import Response, anchor_costs, respond
from .analysis import ENVELOPE, Check, Finding, FoundationResult, GuyResult, SupportResult, support_label
from .anchors import Anchors, place_anchors
from .rigging import Rigging
from .towers import foundation_check, foundation_of, ground_cost, stand_towers

# Each check's name, its unit, and the table of the criteria whose clause it cites.
CHECKS: dict[str, tuple[Text, str, str]] = {
    "bending": (Text("Pole bending", "Flexión del poste"), "daN·m", "strength"),
    "bending-underbuild": (
        Text("Bending at the low-voltage bundle", "Flexión a la altura de la BT"),
        "daN·m",
        "strength",
    ),
    "bending-below-brace": (Text("Bending below the brace", "Flexión bajo las riostras"), "daN·m", "strength"),
    "bending-above-brace": (Text("Bending above the brace", "Flexión sobre las riostras"), "daN·m", "strength"),
    "brace": (Text("Brace force", "Esfuerzo en las riostras"), "daN", "strength"),
    "vertical": (Text("Pole compression", "Compresión del poste"), "daN", "strength"),
    "torsion": (Text("Pole torsion", "Torsión del poste"), "daN·m", "strength"),
    "insulator": (Text("Insulator load", "Carga del aislador"), "daN", "strength"),
    "swing": (Text("String swing", "Balanceo de la cadena"), "°", "strength"),
    "guy": (Text("Guy tension", "Tracción de la retenida"), "daN", "guying"),
    "guy-anchor": (Text("Guy anchor", "Ancla de la retenida"), "daN", "guying"),
    "overturning": (Text("Foundation overturning", "Vuelco de la cimentación"), "daN·m", "founding"),
    "bearing": (Text("Soil bearing", "Capacidad portante"), "daN", "founding"),
    "pull-out": (Text("Pole pull-out", "Arrancamiento del poste"), "daN", "founding"),
}
TOWER_CHECKS: dict[str, tuple[Text, str, str]] = {
    "wind-span": (Text("Wind span", "Vano viento"), "m", "strength"),
    "weight-span": (Text("Weight span", "Vano peso"), "m", "strength"),
    "uplift-span": (Text("Negative weight span", "Vano peso negativo"), "m", "strength"),
    "transverse": (Text("Transverse load of a phase", "Carga transversal de una fase"), "daN", "strength"),
    "transverse-earth": (Text("Transverse load of the earth wire", "Carga transversal del guarda"), "daN", "strength"),
    "longitudinal": (Text("Longitudinal load of a phase", "Carga longitudinal de una fase"), "daN", "strength"),
    "longitudinal-earth": (
        Text("Longitudinal load of the earth wire", "Carga longitudinal del guarda"),
        "daN",
        "strength",
    ),
    "leg": (Text("Leg compression", "Compresión de una pata"), "daN", "strength"),
}
_POLE_CURE = Text(
    "Use a stronger structure, guys or shorter spans.", "Use una estructura más fuerte, retenidas o vanos más cortos."
)
_TOWER_CURE = Text(
    "Use a stronger type of tower, or change its spans.", "Use un tipo de torre más fuerte, o cambie sus vanos."
)
_FOOTING_CURE = Text(
    "No size holds: use shorter spans, or another kind of foundation or larger sizes under towers.foundations.",
    "Ningún tamaño resiste: use vanos más cortos, u otro tipo de cimentación o tamaños mayores en towers.foundations.",
)
_SWING_WINDS = Text("Maximum wind", "Viento máximo"), Text("98 % wind", "Viento del 98 %")


@dataclass(frozen=True, eq=False)
class Strength:
    supports: tuple[SupportResult, ...]
    structures: Properties
    response: Response
    anchors: Anchors
    fits: Array  # each foundation suits its pole and soil


def assess(rigging: Rigging, layout: Layout, first_number: int = 1) -> Strength:
    """Load and check each structure as it is specified."""
    return (_assess_towers if rigging.corridor.criteria.rated else _assess_poles)(rigging, layout, first_number)


def _assess_towers(rigging: Rigging, layout: Layout, first_number: int) -> Strength:
    corridor, criteria, standing = rigging.corridor, rigging.corridor.criteria, stand_towers(rigging, layout)
    structures, response = standing.structures, standing.response
    parts = [
        {
            "guys": (),
            "foundation": foundation_of(tower),
            "tower": tower,
            "checks": (*checks, foundation_check(criteria, tower)),
        }
        for tower, checks in zip(standing.towers, _checks(criteria, structures, response, {}), strict=True)
    ]
    cost = structures.cost + [ground_cost(criteria, tower) for tower in standing.towers]
    anchors = place_anchors(corridor, rigging.stations_m, rigging.pole_offsets_m, rigging.base_m, structures.guy_layout)
    supports = _results(rigging, layout, first_number, structures, cost, parts)
    return Strength(supports, structures, response, anchors, np.ones(len(layout), bool))


def _assess_poles(rigging: Rigging, layout: Layout, first_number: int) -> Strength:
    corridor, criteria, places = rigging.corridor, rigging.corridor.criteria, rigging.places
    chosen = [support.structure for support in layout]
    structures = properties_of(criteria, chosen, places)
    clamps_m = rigging.base_m + structures.guy_height_m
    anchors = place_anchors(corridor, rigging.stations_m, rigging.pole_offsets_m, clamps_m, structures.guy_layout)
    response = respond(criteria, structures, rigging.loads, anchors.drops_by_row(structures.guy_height_m))
    footings = footings_under(criteria, chosen, places)
    kinds, widths_m = np.array([parse_foundation(each.foundation) for each in chosen]).T
    foundations = check_foundation(criteria.founding, footings, response.foundation, kinds.astype(int), widths_m)

    guy_totals = np.array([guy_total(criteria, each) for each in chosen])
    cost = structures.cost + structures.poles * foundations.cost(criteria)
    cost += guy_totals * anchor_costs(criteria)[response.anchor]
    checks, guys = (
        _checks(criteria, structures, response, foundations.checks),
        _guys(rigging, layout, structures, response, anchors),
    )
    parts = [
        {
            "guys": tuple(guys[row]),
            "foundation": FoundationResult(
                KINDS[int(kinds[row])],
                float(foundations.width_m[row]),
                float(foundations.depth_m[row]),
                {name: float(amount[row]) for name, amount in foundations.quantities.items() if amount[row] > 0},
            ),
            "checks": tuple(checks[row]),
        }
        for row in range(len(layout))
    ]
    supports = _results(rigging, layout, first_number, structures, cost, parts)
    return Strength(supports, structures, response, anchors, foundations.fits)


def _results(
    rigging: Rigging,
    layout: Layout,
    first_number: int,
    structures: Properties,
    cost: Array,
    parts: list[dict[str, Any]],
) -> tuple[SupportResult, ...]:
    """`parts` holds the fields that depend on the kind of structure."""
    corridor, criteria, places = rigging.corridor, rigging.corridor.criteria, rigging.places
    extra_cost = corridor.constraints.extra_cost_at(rigging.stations_m)
    lowest_m = rigging.lowest_m[corridor.lowest]
    weight_spans_m = rigging.weight_spans_m(lowest_m, rigging.span_tensions[corridor.lowest].parameter_m("cold"))
    numbers = {
        **dict(zip(("east_m", "north_m"), corridor.route.point_at(rigging.stations_m), strict=True)),
        "ground_m": corridor.profile.ground_at(rigging.stations_m),
        "base_m": rigging.base_m,
        "attachment_m": lowest_m,
        "deflection_deg": rigging.deflections_deg,
        "wind_span_m": rigging.wind_spans_m,
        "weight_span_cold_m": weight_spans_m,
        "poles": structures.poles,
        "extra_cost": extra_cost,
        "cost": cost + extra_cost,
    }
    columns = {name: values.tolist() for name, values in numbers.items()}
    return tuple(
        SupportResult(
            support=support,
            number=first_number + row,
            shape=rigging.shapes[row],
            place=places[row],
            function=criteria.assemblies[support.structure.assembly].function,
            code=assembly_code(criteria, support.structure.assembly, places[row].pollution),
            strength_dan=criteria.poles[support.structure.pole].strength_dan,
            governing=max(parts[row]["checks"], key=_urgency),
            **parts[row],
            **{name: values[row] for name, values in columns.items()},
        )
        for row, support in enumerate(layout)
    )


def _urgency(check: Check) -> float:
    """A tower's foundation is sized up to its limit, so it governs only when it fails."""
    return 0.0 if check.rule == "tower-foundation" and check.utilisation <= 1 else check.utilisation


def _checks(
    criteria: Criteria, structures: Properties, response: Response, foundations: dict[str, tuple[Array, Array]]
) -> list[list[Check]]:
    cases = load_cases(criteria)
    checks: list[list[Check]] = [[] for _ in structures.poles]

    def add(rule: str, demand: Array, capacity: Array, case: Array | None, hypothesis: Text = ENVELOPE) -> None:
        name, unit, table = CHECKS.get(rule) or TOWER_CHECKS[rule]
        clause = criteria.clearances.same_structure_clause if rule == "swing" else getattr(criteria, table).clause
        # A demand that could not be computed is kept, and fails.
        for row in np.flatnonzero(~(demand <= 1e-6)).tolist():
            index = None if case is None else int(case[row])
            under = hypothesis if index is None else cases[index].hypothesis.name
            needed = float(demand[row]) if math.isfinite(demand[row]) else 1e12
            checks[row].append(Check(rule, name, under, clause, unit, needed, float(capacity[row]), index))

    for rule, (demand, capacity) in response.checks.items():
        add(rule, demand.max(axis=0), capacity, demand.argmax(axis=0))
    for wind, swing_deg, allowed_deg in zip(
        _SWING_WINDS, response.swing_deg, structures.swing_allowed_deg, strict=True
    ):
        add("swing", swing_deg, allowed_deg, None, wind)
    for rule, (demand, capacity) in foundations.items():
        add(rule, demand, capacity, response.overturning_case if rule == "overturning" else None)
    return checks


def _guys(
    rigging: Rigging, layout: Layout, structures: Properties, response: Response, anchors: Anchors
) -> list[list[GuyResult]]:
    criteria = rigging.corridor.criteria
    forces, by_case = response.forces, [case.index for case in load_cases(criteria)]
    applies = structures.applies[by_case]
    tension_dan = (forces.guy_dan * applies).max(axis=1)
    # CEO 2012 §4.12.5: what the pole cannot take of its share, and at least a set part of the cable's strength.
    breaking_dan = np.array([criteria.poles[support.structure.pole].strength_dan for support in layout])
    excess_dan = ((forces.residual_dan - breaking_dan / structures.pole_factor[by_case]) * applies).max(axis=0)
    cosine = math.cos(math.radians(criteria.guying.angle_deg))
    pretension_dan = np.maximum(excess_dan / cosine / structures.guy_cables, structures.guy_pretension_dan)
    anchor_names = list(criteria.anchors) or [""]
    guys: list[list[GuyResult]] = [[] for _ in layout]
    for at, row in enumerate(anchors.row.tolist()):
        lead_m = float(anchors.lead_m[at])
        unless_lost = 0 * lead_m
        guys[row].append(
            GuyResult(
                layout[row].structure.guy,
                int(structures.guy_cables[row]),
                anchor_names[response.anchor[row]],
                float(anchors.pole_offset_m[at]),
                float(anchors.across[at]),
                float(anchors.along[at]),
                lead_m,
                lead_m / cosine,
                float(anchors.east_m[at] + unless_lost),
                float(anchors.north_m[at] + unless_lost),
                float(rigging.base_m[row] + structures.guy_height_m[row] - anchors.drop_m[at]),
                float(tension_dan[anchors.guy[at], row]),
                float(pretension_dan[row]),
            )
        )
    return guys


def support_items(criteria: Criteria, result: SupportResult) -> list[Item]:
    """A support's whole bill of materials; it adds up to its cost."""
    items = structure_items(criteria, result.support.structure, result.place.pollution)
    if result.guys and result.guys[0].anchor:
        items.append(item_of(criteria, "anchors", result.guys[0].anchor, result.guy_count))
    for name, quantity in result.foundation.quantities.items():
        items.append(item_of(criteria, "materials", name, quantity * result.poles))
    if result.tower and result.tower.extended_m:
        items.append(item_of(criteria, "materials", LEG_EXTENSION, result.tower.extended_m))
    if result.extra_cost:
        zone = Text("Extra cost of the site", "Sobrecosto del sitio")
        items.append(Item("obstacles", "extra_cost", zone, "u", 1, 0.0, result.extra_cost))
    return items


def strength_findings(criteria: Criteria, strength: Strength) -> Iterator[Finding]:
    for row, result in enumerate(strength.supports):
        for check in result.checks:
            if not check.demand <= check.capacity:
                digits = 2 if check.capacity < 10 and result.tower else 0
                demand, capacity = (
                    f"{each:.{digits}f} {check.unit}".strip() for each in (check.demand, check.capacity)
                )
                message = support_label(result) + Text(
                    f"{check.name.en.lower()} is {demand} against a capacity of {capacity} ({check.hypothesis.en}). ",
                    f"{check.name.es.lower()} de {demand} frente a {capacity} de capacidad ({check.hypothesis.es}). ",
                )
                message += (
                    _FOOTING_CURE if check.rule == "tower-foundation" else _TOWER_CURE if result.tower else _POLE_CURE
                )
                yield Finding(
                    "error", check.rule, result.station_m, check.demand, check.capacity, check.clause, message, row
                )
        if not strength.fits[row]:
            name, soil = result.support.structure.foundation, criteria.soils[result.place.soil].name
            message = support_label(result) + Text(
                f"the foundation {name} is too narrow for its pole, or is not allowed in this soil ({soil.en}).",
                f"la cimentación {name} es muy angosta para su poste, o no se permite en este terreno ({soil.es}).",
            )
            yield Finding("error", "foundation", result.station_m, None, None, criteria.founding.clause, message, row)
