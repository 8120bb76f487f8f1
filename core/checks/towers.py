"""The legs and foundations of a layout of rated towers."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from ..arrays import stack, take
from ..geotechnics.rules import RULES
from ..geotechnics.site_wind import LANDFORMS
from ..language import Text
from ..layout import Layout
from ..standards.criteria import Criteria
from ..standards.towers import FOUNDATION_MATERIALS, LEG_EXTENSION
from ..towers.footings import LEGS, footings_of
from ..towers.legs import LEG_LETTERS, least_spacing_m, misfits, set_feet
from ..towers.ratings import TowerProperties, tower_properties
from ..towers.response import TowerResponse, respond_as_rated
from .analysis import (
    ENVELOPE,
    Check,
    Finding,
    FoundationResult,
    Hill,
    LegResult,
    SupportResult,
    TowerResult,
    support_label,
)
from .rigging import Rigging

_LISTED = 10


@dataclass(frozen=True, eq=False)
class Standing:
    structures: TowerProperties
    response: TowerResponse
    towers: list[TowerResult]


def stand_towers(rigging: Rigging, layout: Layout) -> Standing:
    """Set each tower's legs on the ground, load it, and size its foundation."""
    corridor, criteria, places = rigging.corridor, rigging.corridor.criteria, rigging.places
    structures = stack(
        [tower_properties(criteria, each.structure, at) for each, at in zip(layout, places, strict=True)]
    )
    feet = set_feet(corridor, rigging.stations_m, structures.base_width_m, structures.batter)
    response = respond_as_rated(criteria, structures, rigging.loads, feet.extension_m)
    columns = [each.T.tolist() for each in (*vars(feet).values(), *vars(response.legs).values())]
    exposures = {place.climate.exposure for place in places}
    hills = {each: corridor.sites.topography.hills_at(rigging.stations_m, each) for each in exposures}
    towers, spacings_m = [], least_spacing_m(feet.half_width_m).tolist()
    for row, place in enumerate(places):
        landform, *shape = (each.item() for each in vars(take(hills[place.climate.exposure], row)).values())
        towers.append(
            TowerResult(
                tuple(LegResult(*values) for values in zip(*(each[row] for each in columns), strict=True)),
                Hill(LANDFORMS[landform] if shape[0] else "none", *shape),
                footings_of(criteria, place.soil).design(response.founding, row, spacings_m[row]),
            )
        )
    return Standing(structures, response, towers)


def foundation_of(tower: TowerResult) -> FoundationResult:
    design = tower.foundation
    quantities = {FOUNDATION_MATERIALS[name]: LEGS * amount for name, amount in design.quantities.items() if amount > 0}
    return FoundationResult(design.settings.kind, design.model.width_m, design.dimensions["depth_m"], quantities)


def ground_cost(criteria: Criteria, tower: TowerResult) -> float:
    """Of what the site adds to a tower: its foundations and longer legs."""
    return LEGS * tower.foundation.cost + tower.extended_m * criteria.materials[LEG_EXTENSION].cost


def foundation_check(criteria: Criteria, tower: TowerResult) -> Check:
    """The one that governs it."""
    check = tower.foundation.governing
    rule = RULES[check.rule]
    name = Text(f"Foundation: {rule.title.en.lower()}", f"Cimentación: {rule.title.es.lower()}")
    demand, capacity = check.demand, check.capacity * check.HIGHEST
    if not math.isfinite(check.utilisation):
        demand, capacity = demand if 0 < demand < math.inf else 1e12, 0.0
    return Check("tower-foundation", name, ENVELOPE, criteria.founding.clause, rule.unit, demand, capacity, None)


def leg_findings(rigging: Rigging, supports: Sequence[SupportResult]) -> Iterator[Finding]:
    """Legs that cannot reach the ground, or that stand where none may."""
    criteria, keep_outs = rigging.corridor.criteria, rigging.corridor.constraints.keep_outs
    least_m, clause = criteria.towers.least_pedestal_m, criteria.strength.clause
    for row, result, tower in _towers(supports):
        tallest_m, label = tower.foundation.settings.projection_m, support_label(result)
        for letter, leg in zip(LEG_LETTERS, tower.legs, strict=True):
            if math.isnan(leg.ground_m):
                message = Text(
                    f"the ground under leg {letter} is unknown. Use a DEM that covers it.",
                    f"se desconoce el terreno bajo la pata {letter}. Use un MDE que lo cubra.",
                )
                yield Finding("error", "leg-extension", result.station_m, None, None, clause, label + message, row)
            elif misfits(leg.pedestal_m, least_m, tallest_m):
                allowed, actual = f"{least_m:g}–{tallest_m:g} m", f"{leg.pedestal_m:.2f} m"
                message = Text(
                    f"no extension fits leg {letter}: its pedestal would be {actual}, outside {allowed}. "
                    "Move the tower to gentler ground, or use a lower body.",
                    f"ninguna extensión sirve a la pata {letter}: su pedestal sería de {actual}, fuera de {allowed}. "
                    "Lleve la torre a un terreno más suave, o use un cuerpo más bajo.",
                )
                values = least_m if leg.pedestal_m < least_m else tallest_m, leg.pedestal_m
                yield Finding("error", "leg-extension", result.station_m, *values, clause, label + message, row)
        for index in dict.fromkeys(leg.keep_out for leg in tower.legs if leg.keep_out >= 0):
            cause = keep_outs[index]
            message = Text(
                f"a leg stands where none may ({cause.subject.en}). Move the tower or the route.",
                f"una pata queda donde no se permite ({cause.subject.es}). Mueva la torre o el trazado.",
            )
            yield Finding("error", cause.rule, result.station_m, None, None, cause.clause, label + message, row)


def tower_warnings(criteria: Criteria, supports: Sequence[SupportResult]) -> Iterator[Finding]:
    """What the ratings and the foundations' methods leave to the engineer: one warning of each kind for the line."""
    found: dict[tuple[str, str, Text], list[SupportResult]] = {}
    for _, result, tower in _towers(supports):
        founding, limit_m = criteria.founding.clause, criteria.family.max_altitude_m
        slope_deg = max(criteria.towers.gentle_slope_deg, tower.foundation.settings.soil.slope_deg)
        own = [("tower-foundation", founding, flag.message) for flag in tower.foundation.flags]
        if tower.slope_deg > slope_deg:
            steep = Text(
                f"The ground slopes more than {slope_deg:g}°, which the foundation was not sized for. Check its "
                "bearing, its uplift and the slope's stability there.",
                f"El terreno tiene más de {slope_deg:g}° de pendiente, para la que no se dimensionó la cimentación. "
                "Revise allí su capacidad portante, su arranque y la estabilidad de la ladera.",
            )
            own.append(("foundation-slope", founding, steep))
        if result.ground_m > limit_m:
            high = Text(
                f"The family's air gaps are rated up to {limit_m:g} m of altitude. Ask its maker about higher sites.",
                f"Las distancias en aire de la familia valen hasta {limit_m:g} m de altitud. Consulte al fabricante.",
            )
            own.append(("tower-altitude", criteria.strength.clause, high))
        for key in own:
            found.setdefault(key, []).append(result)
    for (rule, clause, message), results in found.items():
        numbers = ", ".join(str(each.number) for each in results[:_LISTED])
        numbers += f"… ({len(results)})" if len(results) > _LISTED else ""
        label = Text(f"Towers {numbers}: ", f"Torres {numbers}: ") if len(results) > 1 else support_label(results[0])
        yield Finding("warning", rule, results[0].station_m, None, None, clause, label + message)


def hill_warnings(rigging: Rigging) -> Iterator[Finding]:
    route, rules = rigging.corridor.route, rigging.corridor.criteria.towers
    for position, each in enumerate(rules.hills, 1):
        if each.to_m < route.start_m or each.from_m > route.end_m:
            message = Text(
                f"towers.hills[{position}] is off the route and has no effect. Check its stations.",
                f"towers.hills[{position}] queda fuera del trazado y no tiene efecto. Revise sus abscisas.",
            )
            yield Finding("warning", "input", route.start_m, None, None, "", message)


def _towers(supports: Sequence[SupportResult]) -> Iterator[tuple[int, SupportResult, TowerResult]]:
    return ((row, each, each.tower) for row, each in enumerate(supports) if each.tower)
