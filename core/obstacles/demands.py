"""Turns the obstacles of a profile into the constraints that the search and the checker share."""

from collections import defaultdict
from collections.abc import Callable

import numpy as np
import shapely

from ..arrays import Array
from ..language import Text
from ..stations import format_station
from ..terrain.constraints import Cause, Constraints, Remark
from ..terrain.profile import Profile
from . import surfaces, wires
from .keep_outs import keep_outs
from .kinds import LABELS, at_least, given
from .rules import LineEnvelope, ObstacleRules
from .scene import OWN_CRITERIA, Scene

# An obligatory point this close to a vertex is the vertex's own support.
SAME_SITE_M = 3.0
_LISTED_STATIONS = 5


def corridor_constraints(profile: Profile, rules: ObstacleRules, line: LineEnvelope) -> Constraints:
    """Everything that the corridor demands, beyond the plain ground clearance."""
    scene = Scene(profile, rules, line)
    wires.release_connections(scene)
    for add in (
        surfaces.add_ways,
        surfaces.add_water,
        surfaces.add_woodland,
        surfaces.add_altitude,
        wires.add_lines,
        wires.add_railways,
        wires.add_street_lights,
        _add_buildings,
        _report_no_go,
        _report_unknown,
        _report_doubts,
    ):
        add(scene)
    barred_at, barred_by = keep_outs(scene)
    obligatory, free = _obligatory(scene), Constraints()
    return Constraints(
        floors=tuple(sorted(scene.floors, key=lambda floor: floor.from_m)),
        ceilings=tuple(sorted(scene.ceilings, key=lambda ceiling: ceiling.from_m)),
        walls=tuple(scene.walls),
        keep_out_at=barred_at or free.keep_out_at,
        keep_out_along=barred_at.along if barred_at else free.keep_out_along,
        keep_outs=barred_by,
        extra_cost_at=_extra_cost(scene) or free.extra_cost_at,
        obligatory=obligatory,
        remarks=tuple(sorted(dict.fromkeys(scene.remarks), key=lambda remark: remark.station_m)),
    )


def _add_buildings(scene: Scene) -> None:
    """CEO 2012 §4.3.1: never overflown, and kept clear of the blown conductor."""
    rules = scene.rules.buildings
    for kind, standard_m in (("building", rules.horizontal_m), ("sports_field", rules.sports_field_m)):
        indices = scene.of(kind)
        clearances_m = np.array([at_least(scene.obstacles[index], "clearance_m", standard_m) for index in indices])
        reach_m = scene.reach_m + scene.highest(clearances_m) + scene.radii_m[indices]
        near = scene.are_within(indices, reach_m)
        indices = indices[near]
        causes = [scene.cause(index, "horizontal", rules.clause) for index in indices]
        shapes, radii_m = scene.geometries[indices], scene.radii_m[indices]
        scene.add_walls(shapes, radii_m, clearances_m[near], causes, rules.counts_swing)
    if rules.outside_right_of_way:
        width_m = scene.line.right_of_way_m
        message = Text(
            f"it stands in the {width_m:g} m right of way. Move the route.",
            f"queda dentro de la servidumbre de {width_m:g} m. Mueva la ruta.",
        )
        for index, from_m, _ in scene.stretches(scene.of("building"), width_m / 2):
            scene.remark(True, from_m, scene.cause(index, "right-of-way", rules.clause), message)


def _report_no_go(scene: Scene) -> None:
    zones, width_m = scene.of("no_go"), scene.line.right_of_way_m
    entered = scene.stretches(zones, scene.line.half_width_m)
    for index, from_m, _ in scene.stretches(
        np.setdiff1d(zones, [each[0] for each in entered]).astype(int), width_m / 2
    ):
        message = Text(
            f"the wires stay out of it, but the {width_m:g} m right of way does not.",
            f"los cables no entran en ella, pero sí la servidumbre de {width_m:g} m.",
        )
        scene.remark(False, from_m, scene.cause(index, "right-of-way", OWN_CRITERIA), message)
    for index, from_m, to_m in entered:
        start, end = format_station(from_m), format_station(to_m)
        message = Text(
            f"the line is inside it from {start} to {end}. Move the route.",
            f"la línea pasa por ella de {start} a {end}. Mueva la ruta.",
        )
        scene.remark(True, from_m, scene.cause(index, "crossing", OWN_CRITERIA), message)


def _report_unknown(scene: Scene) -> None:
    """One warning for each layer with unclassified features close enough to matter in some class."""
    by_source = defaultdict(list)
    for index in scene.of("unknown", within_m=scene.reach_m + scene.rules.buildings.sports_field_m):
        obstacle = scene.obstacles[index]
        by_source[obstacle.source, bool(obstacle.attributes.get("canopy"))].append(index)
    for (source, is_canopy), indices in by_source.items():
        stations_m = scene.corridor.route.nearest(scene.geometries[indices])[0]
        order = np.argsort(stations_m)
        stations_m = stations_m[order[:_LISTED_STATIONS]].tolist()
        places = ", ".join(map(format_station, stations_m)) + ", …" * (len(indices) > _LISTED_STATIONS)
        message = Text(
            f"{source}: features of unknown class near the line are not checked ({len(indices)}, at {places}). "
            "Give their class in a field named class, or in [obstacles.layers].",
            f"{source}: no se verifican los elementos sin clase cercanos a la línea ({len(indices)}, en {places}). "
            "Indique su clase en un campo llamado clase o en [obstacles.layers].",
        )
        if is_canopy:
            message = Text(
                f"The surface model has gaps, where trees are not checked (from {places}).",
                f"El modelo de superficie tiene vacíos, donde no se verifican los árboles (desde {places}).",
            )
        cause = scene.cause(indices[order[0]], "obstacle", OWN_CRITERIA)
        scene.remarks.append(Remark(False, stations_m[0], cause, message))


def _report_doubts(scene: Scene) -> None:
    """Features near the line whose own type or name gives a class that they are not checked as."""
    indices = np.array([index for index, each in enumerate(scene.obstacles) if "may_be" in each.attributes], int)
    rules = scene.rules
    room_m = max(rules.buildings.sports_field_m, rules.water.river_width_m / 2 + rules.water.setback_m)
    for index in indices[scene.are_within(indices, scene.radii_m[indices] + scene.reach_m + room_m)]:
        obstacle = scene.obstacles[index]
        other = LABELS.get(str(obstacle.attributes["may_be"]), LABELS["unknown"])
        message = Text(
            f"its type or name in {obstacle.source} says «{other.en}», and it is not checked as that. "
            "Give its class in a field named class, or in [obstacles.layers].",
            f"su tipo o su nombre en {obstacle.source} indica «{other.es}», y no se verifica como tal. "
            "Indique su clase en un campo llamado clase o en [obstacles.layers].",
        )
        station_m = float(scene.corridor.route.nearest(scene.geometries[index])[0])
        is_error = bool(obstacle.attributes.get("is_unsafe"))
        scene.remark(is_error, station_m, scene.cause(index, "class", OWN_CRITERIA), message)


def _obligatory(scene: Scene) -> tuple[tuple[float, Cause], ...]:
    route, found = scene.profile.route, dict[float, Cause]()
    for index in scene.of("obligatory"):
        cause = scene.cause(index, "point", OWN_CRITERIA)
        for part in shapely.get_parts(scene.geometries[index]):
            site = part.centroid if part.area else part
            station_m, away_m = map(float, scene.corridor.route.nearest(site))
            if away_m > scene.rules.obligatory_within_m:
                message = Text(
                    f"it is {away_m:.0f} m from the route, so it gets no support. Draw the route through it.",
                    f"está a {away_m:.0f} m de la ruta y no recibe apoyo. Haga pasar la ruta por él.",
                )
                scene.remark(False, station_m, cause, message)
                continue
            taken_m = (float(route.vertex_stations_m[route.nearest_vertex(station_m)]), *found)
            found.setdefault(next((at_m for at_m in taken_m if abs(at_m - station_m) <= SAME_SITE_M), station_m), cause)
    return tuple(sorted(found.items()))


def _extra_cost(scene: Scene) -> Callable[[Array], Array] | None:
    """The extra cost of a support by station; zones that overlap add up."""
    stretches = scene.stretches(scene.of("extra_cost"))
    if not stretches:
        return None
    own = [given(scene.obstacles[index], "cost") for index, _, _ in stretches]
    costs = np.array([scene.rules.extra_cost if cost is None else cost for cost in own])
    _, from_m, to_m = np.array(stretches).T
    edges_m = np.concatenate([from_m, np.nextafter(to_m, np.inf)])
    order = np.argsort(edges_m)
    edges_m, totals = edges_m[order], np.cumsum([0.0, *np.concatenate([costs, -costs])[order]]).round(4)
    return lambda stations_m: totals[np.searchsorted(edges_m, stations_m, side="right")]
