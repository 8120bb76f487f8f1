"""The obstacles in plan, drawn through any window on the map."""

from collections.abc import Callable
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np
import shapely

from ...arrays import Array
from ...design import Design
from ...obstacles.corridor import as_array
from ...obstacles.kinds import WIRES, describe, given, width_m
from . import layers
from .canvas import SMALL_MM, Box, Canvas
from .layers import Layer
from .lettering import shortened
from .placing import Placer
from .shapes import draw_lines

ToPaper = Callable[[Array], Array]
_POINT_RADIUS_M = 1.0
_REPEAT_MM = 120.0  # a name is not written again nearer than this
_CROWD, SMALL_FEATURE_MM = 1000, 5.0


class Scenery:
    def __init__(self, design: Design) -> None:
        obstacles, rules = design.profile.obstacles, design.criteria.obstacles
        self._obstacles = [each for each in obstacles if not each.geometry.is_empty]
        self._geometries = as_array([each.geometry for each in self._obstacles])
        self._tree = shapely.STRtree(self._geometries)
        shapes, dimensions = self._geometries.copy(), shapely.get_dimensions(self._geometries)
        listed = list(zip(self._obstacles, (dimensions == 0).tolist(), strict=True))
        radii_m = np.array([width_m(each, rules, is_point) / 2 for each, is_point in listed])
        wide = (dimensions == 1) & (radii_m > 0) & np.array([each.kind not in WIRES for each, _ in listed], bool)
        shapes[wide] = shapely.buffer(shapes[wide], radii_m[wide], quad_segs=2)
        rows_of: dict[Layer, list[int]] = {}
        for row, obstacle in enumerate(self._obstacles):
            rows_of.setdefault(layers.obstacle_layer(obstacle.kind), []).append(row)
        self._outlines: dict[Layer, shapely.STRtree] = {}
        self._circles: dict[Layer, tuple[Array, Array]] = {}
        for layer, rows in rows_of.items():
            own = np.array(rows)
            self._outlines[layer] = shapely.STRtree(_edges(layer, shapes[own[dimensions[own] > 0]]))
            if len(points := own[dimensions[own] == 0]):
                centres_m, owner = shapely.get_coordinates(shapes[points], return_index=True)
                self._circles[layer] = centres_m, np.maximum(radii_m[points][owner], _POINT_RADIUS_M)

    def is_crowded(self, window: Any) -> bool:
        return len(self._tree.query(window)) > _CROWD

    def draw(
        self, canvas: Canvas, window: Any, to_paper: ToPaper, box: Box | None = None, overview: bool = False
    ) -> None:
        """What touches a polygon of the map, cut to a box on the paper. A crowded overview omits small features."""
        least_mm = SMALL_FEATURE_MM if overview and self.is_crowded(window) else 0.0
        for layer, tree in self._outlines.items():
            near = shapely.transform(tree.geometries[np.sort(tree.query(window))], to_paper)
            bounds = shapely.bounds(near).reshape(-1, 4)
            is_speck = shapely.is_closed(near) & ((bounds[:, 2:] - bounds[:, :2]).max(axis=1) < least_mm)
            draw_lines(canvas, layer, near[~is_speck], box)
        for layer, (centres_m, radii_m) in self._circles.items():
            west, south, east, north = window.bounds
            reach_m = radii_m[:, None]
            near = ((centres_m + reach_m >= (west, south)) & (centres_m - reach_m <= (east, north))).all(axis=1)
            centres = to_paper(centres_m[near])
            radii = np.hypot(*(to_paper(centres_m[near] + reach_m[near] * (1, 0)) - centres).T)
            for (x, y), radius in zip(centres.tolist(), radii.tolist(), strict=True):
                if 2 * radius < least_mm or (box and not box.grown(radius).has(x, y)):
                    continue
                if box is None or box.grown(-radius).has(x, y):
                    canvas.circle(layer, x, y, radius)
                else:
                    draw_lines(canvas, layer, shapely.Point(x, y).buffer(radius, quad_segs=4).exterior, box)

    def label(self, placer: Placer, window: Any, to_paper: ToPaper) -> None:
        """Names, where they fit. Other lines and zones are told apart even without one."""
        written: dict[str, list[Array]] = {}
        for index in np.sort(self._tree.query(window, "intersects")).tolist():
            obstacle = self._obstacles[index]
            layer = layers.obstacle_layer(obstacle.kind)
            if not obstacle.name and layer not in (layers.OTHER_LINES, layers.ZONES):
                continue
            text = obstacle.name or placer.canvas.say(describe(obstacle))
            if (voltage_kv := given(obstacle, "voltage_kv")) and "kv" not in text.lower():
                text += f" {voltage_kv:g} kV"
            seen = shapely.intersection(shapely.make_valid(obstacle.geometry), window)
            if seen.is_empty or not placer.canvas.say(text):
                continue
            spot = (
                seen.interpolate(0.25, normalized=True) if seen.geom_type == "LineString" else seen.point_on_surface()
            )
            at = to_paper(shapely.get_coordinates(spot))[0]
            earlier = written.setdefault(text, [])
            lines = [shortened(text, SMALL_MM, 45)]
            is_new = all(np.hypot(*(at - each)) > _REPEAT_MM for each in earlier)
            if is_new and placer.note(layer, lines, tuple(at), optional=True):
                earlier.append(at)


_made: WeakKeyDictionary[Design, Scenery] = WeakKeyDictionary()


def scenery_of(design: Design) -> Scenery:
    """The plan and the sheets share one, since merging a town's streets is slow."""
    if design not in _made:
        _made[design] = Scenery(design)
    return _made[design]


def _edges(layer: Layer, geometries: Array) -> Array:
    """Short lines. Roads and rivers are merged first, so that their junctions are open."""
    parts = shapely.get_parts(shapely.get_parts(geometries))
    dimensions = shapely.get_dimensions(parts)
    areas = parts[dimensions == 2]
    if layer in (layers.ROADS, layers.WATER):
        areas = shapely.get_parts(shapely.union_all(shapely.buffer(areas, 0)))
    lines = [*shapely.get_rings(areas), *parts[dimensions == 1]]
    # In pieces, since the edge of a whole road network would be clipped again for every sheet.
    pieces = [
        points[start : start + 201]
        for points in map(shapely.get_coordinates, lines)
        for start in range(0, len(points) - 1, 200)
    ]
    return as_array([shapely.linestrings(piece) for piece in pieces])
