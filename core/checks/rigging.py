"""A row of supports with the cables strung on it: spans, sections, real ruling spans and tensions."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..arrays import Array, Values, join, take
from ..cables.catenary import departure, half_weight_span_m, height_m
from ..cables.state import ruling_spans
from ..cables.wind import Climate
from ..cables.wires import Tensions, tensions_of
from ..corridor import Corridor, span_width_m
from ..structures.loads import CableLoads, Side, cable_loads, loaded_cases
from ..structures.shapes import Shape, pole_offsets_of
from ..terrain.sites import Place


@dataclass(frozen=True, eq=False)
class Rigging:
    """Arrays run over supports, spans or sections; a leading axis or list follows `Corridor.wires`."""

    corridor: Corridor
    stations_m: Array
    shapes: Sequence[Shape]
    dead_ends: Array  # where a section ends; the first and last support always do

    @cached_property
    def deflections_deg(self) -> Array:
        return self.corridor.route.deflection_at(self.stations_m)

    @cached_property
    def _distinct(self) -> tuple[list[Shape], Array]:
        numbers: dict[Shape, int] = {}
        index = np.array([numbers.setdefault(shape, len(numbers)) for shape in self.shapes])
        return list(numbers), index

    def by_shape(self, value_of: Values) -> Array:
        """A function of each support's shape, with supports on the last axis."""
        shapes, index = self._distinct
        return np.moveaxis(np.array([value_of(shape) for shape in shapes]), 0, -1)[..., index]

    @cached_property
    def pole_offsets_m(self) -> Array:
        shapes, index = self._distinct
        return pole_offsets_of(shapes)[index]

    @cached_property
    def footing_m(self) -> tuple[Array, Array]:
        return self.corridor.footing_m(self.stations_m, self.pole_offsets_m)

    @cached_property
    def base_m(self) -> Array:
        """Where the side ground is unknown the checker says so, and the axis stands in for it."""
        base_m = self.footing_m[0]
        return np.where(np.isnan(base_m), self.corridor.profile.ground_at(self.stations_m), base_m)

    @cached_property
    def attachments_m(self) -> list[Array]:
        """The elevation of every attachment, as (attachments, supports)."""
        wires = range(len(self.corridor.wires))
        return [self.base_m + self.by_shape(lambda shape, wire=wire: shape.heights_m[wire]) for wire in wires]

    @cached_property
    def lowest_m(self) -> Array:
        """The elevation of each wire's lowest conductor."""
        return self.base_m + self.by_shape(lambda shape: shape.lowest_m)

    @cached_property
    def spans_m(self) -> Array:
        return np.diff(self.stations_m)

    @cached_property
    def rises_m(self) -> Array:
        return np.diff(self.lowest_m)

    @cached_property
    def widths_m(self) -> list[tuple[float, float]]:
        return [span_width_m(one, other) for one, other in zip(self.shapes[:-1], self.shapes[1:], strict=True)]

    @cached_property
    def section_ends(self) -> Array:
        """The supports that bound the sections."""
        return np.unique([0, *np.flatnonzero(self.dead_ends), len(self.stations_m) - 1])

    @cached_property
    def section_of_span(self) -> Array:
        return np.repeat(np.arange(len(self.section_ends) - 1), np.diff(self.section_ends))

    @cached_property
    def ruling(self) -> list[tuple[Array, Array]]:
        """Each section's ruling span and Truxá factor."""
        return [ruling_spans(self.spans_m, rises_m, self.section_ends[:-1]) for rises_m in self.rises_m]

    @cached_property
    def climates(self) -> list[Climate]:
        ends_m = self.stations_m[self.section_ends].tolist()
        return list(map(self.corridor.sites.section_climate, ends_m[:-1], ends_m[1:]))

    @cached_property
    def sections_by_climate(self) -> dict[Climate, list[int]]:
        groups: dict[Climate, list[int]] = {}
        for section, climate in enumerate(self.climates):
            groups.setdefault(climate, []).append(section)
        return groups

    @cached_property
    def section_tensions(self) -> list[Tensions]:
        groups, criteria = self.sections_by_climate, self.corridor.criteria
        order = np.argsort(np.concatenate(list(groups.values())))
        return [
            take(
                join([tensions_of(criteria, wire, each, spans_m[at], truxa[at]) for each, at in groups.items()]), order
            )
            for wire, (spans_m, truxa) in zip(self.corridor.wires, self.ruling, strict=True)
        ]

    @cached_property
    def span_tensions(self) -> list[Tensions]:
        return [take(tensions, self.section_of_span) for tensions in self.section_tensions]

    @cached_property
    def places(self) -> list[Place]:
        """A support between two climates stands in the windier."""
        windiness = {climate: climate.windiness for climate in self.sections_by_climate}
        by_section = np.array([windiness[climate] for climate in self.climates])
        back, ahead = (self.section_of_span[spans] for spans in self._neighbours)
        sections = np.where(by_section[back] > by_section[ahead], back, ahead)
        return self.corridor.sites.places(self.stations_m, [self.climates[section] for section in sections])

    @cached_property
    def _neighbours(self) -> tuple[Array, Array]:
        """The span behind and the span ahead of each support; an end repeats its only span."""
        spans = np.arange(len(self.spans_m))
        return np.append(0, spans), np.append(spans, spans[-1])

    @cached_property
    def wind_spans_m(self) -> Array:
        """CEO 2012 §4.9.2.1."""
        return (np.append(0, self.spans_m) + np.append(self.spans_m, 0)) / 2

    @cached_property
    def loads(self) -> CableLoads:
        mean_rises_m = np.array([np.diff(each.mean(axis=0)) for each in self.attachments_m])
        phase_rises_m = np.diff(self.attachments_m[0])
        lengths_m = np.append(0, self.spans_m), np.append(self.spans_m, 0)
        back, ahead = (
            Side(
                spans_m,
                sign * mean_rises_m[:, spans],
                (sign * phase_rises_m[:, spans]).max(axis=0),
                [take(tensions, spans) for tensions in self.span_tensions],
            )
            for sign, spans_m, spans in zip((-1, 1), lengths_m, self._neighbours, strict=True)
        )
        return cable_loads(loaded_cases(self.corridor.criteria), back, ahead, self.deflections_deg)

    def weight_spans_m(self, elevations_m: Array, parameters_m: Array) -> Array:
        """At each support, of cables at these elevations (..., supports) (CEO 2012 §4.9.2.2)."""
        rises_m = np.diff(elevations_m)
        spans_m = np.zeros(elevations_m.shape)
        spans_m[..., :-1] += half_weight_span_m(self.spans_m, rises_m, parameters_m)
        spans_m[..., 1:] += half_weight_span_m(self.spans_m, -rises_m, parameters_m)
        return spans_m

    def span_at(self, stations_m: Values) -> Values:
        return np.clip(np.searchsorted(self.stations_m, stations_m, side="right") - 1, 0, len(self.spans_m) - 1)

    def curve_m(self, stations_m: Values, elevations_m: Array, parameters_m: Array) -> Values:
        """The elevation at some stations of a cable hung from these elevations, with a parameter for each span."""
        span = self.span_at(stations_m)
        leaving = departure(self.spans_m, np.diff(elevations_m), parameters_m)
        return elevations_m[span] + height_m(stations_m - self.stations_m[span], leaving[span], parameters_m[span])

    def hot_curve_m(self, stations_m: Values, wire: int | None = None) -> Values:
        """Of a wire's lowest conductor; by default, of the lowest wire."""
        wire = self.corridor.lowest if wire is None else wire
        return self.curve_m(stations_m, self.lowest_m[wire], self.span_tensions[wire].sagging_parameter_m())

    def cold_curve_m(self, stations_m: Values, wire: int | None = None) -> Values:
        wire = self.corridor.lowest if wire is None else wire
        return self.curve_m(stations_m, self.lowest_m[wire], self.span_tensions[wire].parameter_m("cold"))
