"""A profile read under some criteria: the given facts that the search and the checker both start from."""

from collections.abc import Iterable
from functools import cached_property

import numpy as np
import shapely

from .arrays import Array, Values
from .cables.catenary import sag_m
from .cables.wind import Climate, climate_of
from .cables.wires import limits_of, tensions_of, wires_of
from .obstacles.demands import corridor_constraints
from .obstacles.keep_outs import SITE_REACH_M, KeepOuts
from .obstacles.rules import LineEnvelope
from .standards.criteria import Criteria
from .structures.shapes import Shape, shape_of
from .terrain.constraints import Constraints, Floor
from .terrain.profile import Profile
from .terrain.sites import Sites


def half_width_m(criteria: Criteria) -> float:
    """From the axis to the farthest phase or pole of any usable assembly."""
    heads = [criteria.heads[assembly.head] for assembly in criteria.usable_assemblies.values()]
    offsets_m = [offset_m for head in heads for offset_m in (*(each[0] for each in head.phases), *head.pole_offsets_m)]
    return max(map(abs, offsets_m)) + criteria.configuration.hang_m / 2


def string_length_m(criteria: Criteria) -> float:
    """The longest suspension string of any level of pollution."""
    names = [level.suspension for level in criteria.pollution.values() if level.suspension in criteria.insulators]
    return max((criteria.insulators[name].length_m for name in names), default=0.0)


def span_limit_m(criteria: Criteria, climate: Climate) -> float:
    """The least of the limits of the area, the configuration and each cable."""
    by_cable = [limits_of(criteria, wire, climate).max_span_m for wire in wires_of(criteria)]
    return min(climate.area.max_span_m, criteria.configuration.max_span_m, *by_cable)


def line_envelope(criteria: Criteria) -> LineEnvelope:
    climate = climate_of(criteria, 0.0, zone=max(criteria.zones, key=lambda name: criteria.zones[name].wind_m_s))
    # A section of short spans sags more in a long one than that span would alone.
    span_m = max(area.max_span_m for area in criteria.areas.values())
    span_m = min(span_m, criteria.configuration.max_span_m)
    parameter_m = tensions_of(criteria, wires_of(criteria)[0], climate, span_m / 2).parameter_m("max_wind")
    width_m, clearances = half_width_m(criteria), criteria.clearances
    reach_m = width_m + float(sag_m(span_m, 0.0, parameter_m)[0]) + string_length_m(criteria)
    line = criteria.line
    return LineEnvelope(
        line.voltage_kv, width_m, clearances.ground_m, clearances.margin_m, line.right_of_way_m, reach_m
    )


class Corridor:
    """Build one for a profile and its criteria, and keep it while supports are moved: it caches the heavy parts."""

    def __init__(self, profile: Profile, criteria: Criteria) -> None:
        self.profile, self.criteria, self.route = profile, criteria, profile.route
        self.wires = wires_of(criteria)
        # The wire that hangs lowest, and so sets the clearances.
        self.lowest = len(self.wires) - 1 if criteria.line.underbuild else 0
        self.sites = Sites(profile, criteria)
        self._grounds: dict[tuple[float, float], Array] = {}

    @cached_property
    def constraints(self) -> Constraints:
        return corridor_constraints(self.profile, self.criteria.obstacles, line_envelope(self.criteria))

    @cached_property
    def stations_m(self) -> Array:
        """The profile's stations, with both ends of every floor."""
        ends_m = [end_m for floor in self.constraints.floors for end_m in (floor.from_m, floor.to_m)]
        return np.union1d(self.profile.stations_m, np.clip(ends_m, self.route.start_m, self.route.end_m))

    def between(self, from_m: float, to_m: float) -> slice:
        """The part of `stations_m` in a stretch, ends included."""
        return slice(np.searchsorted(self.stations_m, from_m), np.searchsorted(self.stations_m, to_m, side="right"))

    def ground_clearance_m(self, wire: int) -> float:
        """With the standard's margin (CEO 2012 §4.8.11)."""
        rules = self.criteria.clearances
        return (rules.underbuild_ground_m if self.wires[wire].role == "underbuild" else rules.ground_m) + rules.margin_m

    def ground_under(self, width_m: tuple[float, float]) -> Array:
        """The highest ground between two offsets, over `stations_m`; NaN where any of it is unknown."""
        if width_m not in self._grounds:
            highest_m = self.profile.highest_ground_m(*width_m)
            self._grounds[width_m] = np.interp(self.stations_m, self.profile.stations_m, highest_m)
        return self._grounds[width_m]

    def clearance_line(self, width_m: tuple[float, float]) -> Array:
        """The elevation that the lowest cable must keep above, for the ground and every floor, over `stations_m`."""
        ground_m = self.ground_under(width_m)
        return line_over(self.stations_m, ground_m, self.ground_clearance_m(self.lowest), self.constraints.floors)

    def footing_m(self, stations_m: Array, pole_offsets_m: Values) -> tuple[Array, Array]:
        """The lowest ground under a structure's poles, which sets its height, and the step up to the highest.

        The poles of a frame are equal and their tops level, so the uphill one is set deeper. NaN where unknown.
        """
        ground_m = self.profile.ground_near(stations_m[:, None], np.asarray(pole_offsets_m))
        return ground_m.min(axis=1), np.ptp(ground_m, axis=1)

    def barred_poles(self, stations_m: Array, pole_offsets_m: Array) -> Array:
        """For each station, the index of a keep-out that holds one of the poles, or -1."""
        east_m, north_m = self.route.point_at(stations_m[:, None], pole_offsets_m)
        return self.constraints.keep_out_at(east_m.ravel(), north_m.ravel()).reshape(east_m.shape).max(axis=1)

    def near_keep_outs(self, stations_m: Array) -> Array:
        """False where nothing can bar a support's poles, guys or legs, which saves testing each of them."""
        found = self.constraints.keep_out_at
        if not isinstance(found, KeepOuts) or found.steep:
            return np.full(len(stations_m), bool(self.constraints.keep_outs))
        east_m, north_m = self.route.point_at(stations_m)
        squares = shapely.box(
            east_m - SITE_REACH_M, north_m - SITE_REACH_M, east_m + SITE_REACH_M, north_m + SITE_REACH_M
        )
        station, shape = found.boxes.query(squares)
        points, reach_m = shapely.points(east_m[station], north_m[station]), found.distances_m[shape] + SITE_REACH_M
        return np.bincount(station, shapely.dwithin(found.shapes[shape], points, reach_m), len(stations_m)) > 0

    def barred_guys(self, poles_m: tuple[Array, Array], anchors_m: tuple[Array, Array]) -> Array:
        """For guys given by the east and north of both ends, the index of a keep-out that bars each, or -1."""
        constraints, shape = self.constraints, anchors_m[0].shape
        if not constraints.keep_outs or not anchors_m[0].size:
            return np.full(shape, -1)
        from_m, to_m = (
            np.column_stack([np.broadcast_to(each, shape).ravel() for each in end]) for end in (poles_m, anchors_m)
        )
        held = constraints.keep_out_at(to_m[:, 0], to_m[:, 1])
        return np.where(held >= 0, held, constraints.keep_out_along(from_m, to_m)).reshape(shape)

    @cached_property
    def stock_shapes(self) -> list[Shape]:
        """Every usable head on every length in stock that it goes on."""
        criteria = self.criteria
        heads = dict.fromkeys(assembly.head for assembly in criteria.usable_assemblies.values())
        built = {
            (assembly.head, criteria.poles[name].length_m)
            for assembly in criteria.usable_assemblies.values()
            for name in criteria.stock
            if assembly.takes(name)
        }
        return [shape_of(criteria, *each) for head in heads for each in sorted(built) if each[0] == head]


def span_width_m(one: Shape, other: Shape) -> tuple[float, float]:
    """A span is held to the wider of its two ends, on each side, all along."""
    return min(one.width_m[0], other.width_m[0]), max(one.width_m[1], other.width_m[1])


def line_over(stations_m: Array, ground_m: Array, clearance_m: float, floors: Iterable[Floor]) -> Array:
    """The clearance line at stations that include the ends of every floor."""
    line_m = ground_m + clearance_m
    for floor in floors:
        part = slice(np.searchsorted(stations_m, floor.from_m), np.searchsorted(stations_m, floor.to_m, side="right"))
        surface_m = ground_m[part] if floor.surface_m is None else floor.surface_m
        line_m[part] = np.maximum(line_m[part], surface_m + floor.clearance_m)
    return line_m
