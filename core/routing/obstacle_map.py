"""The obstacles of a search area: what no line may pass, and where no vertex may stand."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import shapely

from ..arrays import Array
from ..corridor import line_envelope
from ..obstacles.corridor import as_array
from ..obstacles.kinds import WATERS, WIRES, at_least, given, width_m
from ..obstacles.plan_layers import cut
from ..obstacles.rules import ObstacleRules
from ..standards.criteria import Criteria
from ..terrain.profile import Obstacle

BUILDINGS = ("building", "sports_field")
CROSSED = ("road", "railway", *WATERS, *WIRES)
_QUARTER_SEGMENTS = 2
# Left for the swing of a short span; the spotting shortens spans beside a building, and the checker has the last word.
_LEAST_SWING_M = 1.0


class ObstacleMap:
    def __init__(self, obstacles: Sequence[Obstacle], criteria: Criteria, stops_m: Array, top_m: float) -> None:
        """`stops_m` are the ends and waypoints, and `top_m` the highest ground."""
        rules, line = criteria.obstacles, line_envelope(criteria)
        self.obstacles = obstacles
        self.kinds = np.array([each.kind for each in obstacles], str)
        self.geometries = as_array([each.geometry for each in obstacles])
        self.dimensions = shapely.get_dimensions(self.geometries)
        self._tree = shapely.STRtree(self.geometries)
        sized = zip(obstacles, self.dimensions.tolist(), strict=True)
        self.radii_m = np.array([width_m(each, rules, size == 0) / 2 if size < 2 else 0.0 for each, size in sized])

        # From each geometry, how far no pole may stand; NaN if it bars none.
        sites = zip(obstacles, self.radii_m.tolist(), strict=True)
        self.keep_outs_m = np.array([_keep_out_m(each, radius_m, rules) for each, radius_m in sites])
        self._barring = np.flatnonzero(np.isfinite(self.keep_outs_m))
        bounds_m = shapely.bounds(self.geometries[self._barring]).reshape(-1, 4)
        self._barring_tree = shapely.STRtree(
            shapely.box(*(bounds_m + self.keep_outs_m[self._barring, None] * [-1, -1, 1, 1]).T)
        )

        self.barrier_of = self.of("no_go", *BUILDINGS)
        gaps_m = np.array([_gap_m(obstacles[index], rules) for index in self.barrier_of]) * rules.altitude.factor(top_m)
        is_building = self.kinds[self.barrier_of] != "no_go"
        margins_m = gaps_m + line.half_width_m + np.where(is_building, _LEAST_SWING_M, 0.1)
        whole_strip = ~is_building | rules.buildings.outside_right_of_way
        margins_m[whole_strip] = np.maximum(margins_m[whole_strip], line.right_of_way_m / 2 + 0.1)
        self.swing_reach_m = line.swing_reach_m * rules.buildings.counts_swing + rules.buildings.horizontal_m
        shapes, radii_m = self.geometries[self.barrier_of], self.radii_m[self.barrier_of]
        # The user's own points may be closer than that, and the line must still be able to leave them.
        room_m = shapely.distance(shapes, shapely.multipoints(stops_m))
        self.barriers = grown(shapes, radii_m + margins_m)
        tight = shapely.intersects(self.barriers, shapely.multipoints(stops_m))
        self.barriers[tight] = grown(shapes[tight], np.maximum(0.9 * room_m[tight], 0.01))
        self.barrier_tree = shapely.STRtree(self.barriers)
        self.blocks = shapely.get_parts(shapely.union_all(self.barriers))

    def of(self, *kinds: str) -> Array:
        return np.flatnonzero(np.isin(self.kinds, kinds))

    def barring(self, xy_m: Array, margin_m: float = 0.0) -> tuple[Array, Array]:
        """Each point that is within a margin of a keep-out, and that obstacle."""
        boxes = shapely.box(*(xy_m - margin_m).T, *(xy_m + margin_m).T)
        point, found = self._barring_tree.query(boxes)
        index = self._barring[found]
        near = (
            shapely.distance(self.geometries[index], shapely.points(xy_m[point])) <= self.keep_outs_m[index] + margin_m
        )
        return point[near], index[near]

    def within(self, area: Any) -> tuple[Obstacle, ...]:
        """The obstacles of a strip, cut to it."""
        indices = np.sort(self._tree.query(area, "intersects"))
        pieces, rows = cut(self.geometries[indices], area)
        return tuple(replace(self.obstacles[at], geometry=each) for each, at in zip(pieces, indices[rows], strict=True))


def grown(geometries: Array, radii_m: Array) -> Array:
    """Buffers with few corners, which hold the true ones."""
    return shapely.buffer(geometries, radii_m / np.cos(np.pi / 4 / _QUARTER_SEGMENTS), quad_segs=_QUARTER_SEGMENTS)


def segments_of(geometries: Array, longest_m: float) -> tuple[Array, Array]:
    """The middle and the vector of each piece of some lines, or of the edges of some polygons."""
    areas = shapely.get_dimensions(geometries) == 2
    lines = shapely.get_parts(np.concatenate([geometries[~areas], shapely.boundary(geometries[areas])]))
    xy_m, line = shapely.get_coordinates(
        shapely.segmentize(lines[shapely.length(lines) > 0], longest_m), return_index=True
    )
    joined = np.diff(line) == 0
    return (xy_m[:-1] + xy_m[1:])[joined] / 2, np.diff(xy_m, axis=0)[joined]


def _gap_m(obstacle: Obstacle, rules: ObstacleRules) -> float:
    """The horizontal clearance from the nearest phase."""
    standard_m = {"building": rules.buildings.horizontal_m, "sports_field": rules.buildings.sports_field_m}
    return at_least(obstacle, "clearance_m", standard_m[obstacle.kind]) if obstacle.kind in standard_m else 0.0


def _keep_out_m(obstacle: Obstacle, radius_m: float, rules: ObstacleRules) -> float:
    """As `obstacles.keep_outs` has it, for an area instead of one route."""
    kind, roads = obstacle.kind, rules.roads
    if kind in ("road", "path"):
        setback_m = roads.setback_m
    elif kind in WATERS:
        setback_m = rules.water.setback_m
    elif kind in WIRES:
        setback_m = rules.lines.horizontal_m
    elif kind in BUILDINGS:
        setback_m = rules.buildings.setback_m
    else:
        others_m = {"railway": rules.railways.setback_m, "street_light": rules.street_lights.horizontal_m}
        setback_m = {**others_m, "no_go": 0.0, "no_support": 0.0}.get(kind, np.nan)
    if np.isnan(setback_m):
        return np.nan
    distance_m = radius_m + at_least(obstacle, "setback_m", setback_m)
    by_class = roads.ley_1228 and roads.class_orders.get(str(obstacle.attributes.get("class")))
    if kind == "road" and (order := given(obstacle, "order") or by_class):
        paved_m = 0.0 if radius_m else width_m(obstacle, rules)
        return max(distance_m, (roads.ley_1228_strips_m[int(order) - 1] - paved_m) / 2)
    return distance_m
