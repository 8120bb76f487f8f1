"""A ranked route with its figures, and the table of them all."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np
import shapely

from ..comparison import verdict_cell
from ..design import Design
from ..export.blocks import Table
from ..language import Text
from ..obstacles.corridor import as_array
from .land import Land, slopes_deg
from .obstacle_map import CROSSED

Origin = Literal["proposed", "straight", "own"]
ORIGIN_NAMES: dict[Origin, Text] = {
    "proposed": Text("proposed", "propuesta"),
    "straight": Text("straight", "recta"),
    "own": Text("your own", "propia"),
}
_SAME_CROSSING_M = 1.0  # where a layer splits a road at the line
_BEARING_BASE_M = 10.0  # to each side, so that a stream's small bends do not count


@dataclass(frozen=True, eq=False)
class Alternative:
    """`design` is an ordinary design, which can be saved, exported and edited."""

    design: Design
    origin: Origin
    crossings: int  # of roads, railways, water and other lines
    least_crossing_deg: float | None  # 90 is square; None if nothing drawn as a line is crossed
    steep_m: float  # over ground steeper than `routing.steep_deg`
    road_distance_m: float | None  # the mean from a support; None without roads

    @property
    def length_m(self) -> float:
        return self.design.profile.route.length_m

    @property
    def supports(self) -> int:
        return len(self.design.layout)

    @property
    def angles(self) -> int:
        return len(self.design.profile.route.xy_m) - 2

    @property
    def cost(self) -> float:
        """With the cables, since routes differ in length. The ranking is by this."""
        return self.design.analysis.total_cost

    @property
    def compliant(self) -> bool:
        return self.design.compliant


def measured(design: Design, origin: Origin, land: Land) -> Alternative:
    profile, terrain, crs_wkt = design.profile, land.terrain, land.crs_wkt
    stations_m = np.linspace(profile.route.start_m, profile.route.end_m, 2 + int(profile.route.length_m / 10))
    slopes = slopes_deg(terrain, np.column_stack(profile.route.point_at(stations_m)), crs_wkt)
    steep_m = float(np.mean(slopes > design.criteria.routing.steep_deg) * profile.route.length_m)
    roads, road_distance_m = land.obstacles.geometries[land.obstacles.of("road")], None
    if len(roads):
        sites = shapely.points([(each.east_m, each.north_m) for each in design.analysis.supports])
        road_distance_m = float(shapely.STRtree(roads).query_nearest(sites, None, True, all_matches=False)[1].mean())
    angles_deg = crossing_angles_deg(design)
    least_deg = min((each for each in angles_deg if each is not None), default=None)
    return Alternative(design, origin, len(angles_deg), least_deg, steep_m, road_distance_m)


def crossing_angles_deg(design: Design) -> list[float | None]:
    """One for each crossing of the axis; None over an area, which has no direction."""
    route = design.profile.route
    axis = shapely.LineString(route.xy_m)
    crossed = as_array([each.geometry for each in design.profile.obstacles if each.kind in CROSSED])
    found: list[tuple[float, float | None]] = []
    for feature in shapely.get_parts(crossed):
        for meeting in shapely.get_parts(axis & feature):
            if meeting.is_empty:
                continue
            along_m, angle_deg = axis.project(meeting.centroid), None
            if not feature.area:
                at_m = feature.project(meeting.centroid)
                ends = [feature.interpolate(max(at_m + side * _BEARING_BASE_M, 0)) for side in (-1, 1)]
                heading_rad = route.heading_at(route.start_m + along_m / axis.length * route.length_m)
                turn_deg = np.degrees(np.arctan2(ends[1].x - ends[0].x, ends[1].y - ends[0].y) - heading_rad)
                angle_deg = float(abs((turn_deg + 90) % 180 - 90))
            found.append((along_m, angle_deg))
    found.sort(key=lambda each: each[0])
    gaps_m = np.diff([along_m for along_m, _ in found], prepend=-np.inf)
    return [angle_deg for (_, angle_deg), gap_m in zip(found, gaps_m, strict=True) if gap_m > _SAME_CROSSING_M]


def ranking_table(alternatives: Sequence[Alternative], language: str = "es") -> Table:
    """A row for each alternative, numbered as its folder is."""
    currency, least = alternatives[0].design.criteria.line.currency, alternatives[0].cost
    headers = [
        Text("No.", "N.º"),
        Text("Route", "Ruta"),
        Text("Complies", "Cumple"),
        Text("Length (m)", "Longitud (m)"),
        Text("Supports", "Apoyos"),
        Text("Angles", "Ángulos"),
        Text("Crossings", "Cruces"),
        Text("Worst crossing (°)", "Peor cruce (°)"),
        Text("Steep (m)", "Ladera (m)"),
        Text("To road (m)", "A la vía (m)"),
        Text("Structures", "Estructuras") + f" ({currency})",
        Text("Total", "Total") + f" ({currency})",
        Text("Difference (%)", "Diferencia (%)"),
    ]
    rows = [
        (
            rank,
            ORIGIN_NAMES[each.origin](language),
            verdict_cell(each.design, language),
            each.length_m,
            each.supports,
            each.angles,
            each.crossings,
            each.least_crossing_deg,
            each.steep_m,
            each.road_distance_m,
            float(each.design.cost),
            float(each.cost),
            float(100 * (each.cost / least - 1)) if least else None,
        )
        for rank, each in enumerate(alternatives, 1)
    ]
    return Table([header(language) for header in headers], rows, decimals=[0] * 12 + [1])
