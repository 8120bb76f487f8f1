"""The location plan (CEO 2012 §7): north up, with grid, contours, vertices and the index of sheets."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import shapely

from ...arrays import Array
from ...design import Design
from ...language import Language, Text
from ...stations import format_station
from . import layers, words
from .canvas import LARGE_MM, NORMAL_MM, SMALL_MM, Box, Canvas
from .contours import Contours, label_contours
from .placing import Placer
from .plan import PlanView, draw_north
from .scenery import SMALL_FEATURE_MM, ToPaper
from .shapes import draw_curve, multiples, round_step
from .table import ROW_MM, draw_table

_PANEL_MM = 108.0
_VERTEX_COLUMNS_MM = (12, 20, 22, 22, 15, 17)
_TICK_MM = 16.0


class Window(NamedTuple):
    """The stretch of the route that a sheet is for, and the part of the map that it shows."""

    from_m: float
    to_m: float
    on_map: Box


class IndexEntry(NamedTuple):
    """A plan-and-profile sheet."""

    number: int
    from_m: float
    to_m: float


class LocationSheets:
    def __init__(self, design: Design, language: Language, area: Box, plan: PlanView, cuts_m: Sequence[float]) -> None:
        """`cuts_m` are the stations that bound the plan-and-profile sheets."""
        self.design, self.language, self._plan, self._route = design, language, plan, design.profile.route
        self.scale = design.criteria.submission.location_scale
        self._mm_per_m, self._cuts_m = 1000 / self.scale, np.array(cuts_m)
        area = area.grown(-4)
        self._panel = area._replace(left=area.right - _PANEL_MM)
        self._map = area._replace(right=self._panel.left - 2).grown(-5)
        self._key_mm = min(_PANEL_MM, 0.25 * area.height)
        self.windows = self._windows()
        self._contours = Contours(design.profile, self._mm_per_m)

    def notes(self, number: int) -> list[Text]:
        interval = f"{self._contours.interval_m:g} m"
        notes = [Text(f"Contours every {interval}, for guidance.", f"Curvas de nivel cada {interval}, orientativas.")]
        if self.design.profile.surrounding_ground is None:
            notes = [Text("The terrain gives no contours.", "El terreno no permite trazar curvas de nivel.")]
        if self._plan.scenery.is_crowded(shapely.box(*self.windows[number - 1].on_map)):
            notes.append(words.small_obstacles_omitted(SMALL_FEATURE_MM / self._mm_per_m))
        return notes

    def _windows(self) -> list[Window]:
        """Each takes as much of the route as fits the map, and no more rows than fit beside it."""
        route, inner = self._route, self._map.grown(-min(35, 0.1 * self._map.height))
        room_m = np.array([inner.width, inner.height]) / self._mm_per_m
        count = int(route.length_m * self._mm_per_m / 5) + 2
        stations_m = np.union1d(np.linspace(route.start_m, route.end_m, count), route.vertex_stations_m)
        xy_m = np.column_stack(route.point_at(stations_m))
        rows = np.searchsorted(np.sort([*route.vertex_stations_m, *self._cuts_m]), stations_m, "right")
        most_rows = int((self._panel.height - self._key_mm - 8) / ROW_MM) - 9
        windows, start = [], 0
        while start < len(stations_m) - 1:
            sizes_m = np.maximum.accumulate(xy_m[start:]) - np.minimum.accumulate(xy_m[start:])
            fits = (sizes_m <= room_m).all(axis=1) & (rows[start:] - rows[start] <= most_rows)
            stop = start + max(int(fits.sum()) - 1, 1)
            east_m, north_m = Box.around(xy_m[start : stop + 1]).centre
            half_east_m, half_north_m = np.array([self._map.width, self._map.height]) / self._mm_per_m / 2
            on_map = Box(east_m - half_east_m, north_m - half_north_m, east_m + half_east_m, north_m + half_north_m)
            windows.append(Window(float(stations_m[start]), float(stations_m[stop]), on_map))
            start = stop
        return windows

    def draw(self, number: int, count: int) -> Canvas:
        """Location sheets come first, so `number` counts them too. `count` is of the whole set."""
        canvas, window, box = Canvas(self.language), self.windows[number - 1], self._map

        def to_paper(xy_m: Array) -> Array:
            return (xy_m - window.on_map[:2]) * self._mm_per_m + box[:2]

        polygon = shapely.box(*window.on_map)
        contours = self._contours.draw(canvas, polygon, to_paper, box)
        self._draw_grid(canvas, window.on_map, to_paper)
        self._plan.scenery.draw(canvas, polygon, to_paper, box, overview=True)
        self._plan.draw_map(canvas, to_paper, self._mm_per_m, box)
        for station_m in self._cuts_m[1:-1].tolist():
            ends = [self._plan.on_map(station_m, side * _TICK_MM / self._mm_per_m) for side in (-1, 1)]
            draw_curve(canvas, layers.MATCH, to_paper(np.array(ends)), box)
        corner = self._free_corner(to_paper)
        self._draw_north_and_scale(canvas, corner)
        placer = Placer(canvas, box.grown(-0.5), covering=[layers.ROADS])
        placer.reserve(corner)
        entries = [
            IndexEntry(len(self.windows) + index + 1, from_m, to_m)
            for index, (from_m, to_m) in enumerate(zip(self._cuts_m[:-1], self._cuts_m[1:], strict=True))
            if from_m < window.to_m and to_m > window.from_m
        ]
        self._label_line(placer, number, entries, to_paper)
        self._plan.scenery.label(placer, polygon, to_paper)
        label_contours(placer, contours)
        self._draw_key(canvas, number)
        self._draw_tables(canvas, window, entries, count)
        return canvas

    def _draw_grid(self, canvas: Canvas, on_map: Box, to_paper: ToPaper) -> None:
        box, step_m = self._map, round_step(min(80, self._map.height / 6) / self._mm_per_m)
        for east_m in multiples(step_m, on_map.left, on_map.right):
            x = to_paper(np.array([east_m, 0]))[0]
            canvas.line(layers.GRID, [(x, box.bottom), (x, box.top)])
            for y in (box.bottom - 2.5, box.top + 2.5) if box.left + 11 < x < box.right - 11 else ():
                canvas.text(layers.TEXT, f"E {east_m:.0f}", (x, y), NORMAL_MM, "centre")
        for north_m in multiples(step_m, on_map.bottom, on_map.top):
            y = to_paper(np.array([0, north_m]))[1]
            canvas.line(layers.GRID, [(box.left, y), (box.right, y)])
            for x in (box.left - 2.5, box.right + 2.5) if box.bottom + 11 < y < box.top - 11 else ():
                canvas.text(layers.TEXT, f"N {north_m:.0f}", (x, y), NORMAL_MM, "centre", 90)
        canvas.rectangle(layers.BANDS, box)

    def _free_corner(self, to_paper: ToPaper) -> Box:
        """The one farthest from the line."""
        box, axis = self._map.grown(-4), shapely.transform(self._plan.axis, to_paper)
        corners = [Box(x, y, x + 70, y + 36) for y in (box.top - 36, box.bottom) for x in (box.right - 70, box.left)]
        return max(corners, key=lambda corner: min(axis.distance(shapely.box(*corner)), 70))

    def _draw_north_and_scale(self, canvas: Canvas, box: Box) -> None:
        draw_north(canvas, box.centre[0], box.bottom + 12)
        length_m = round_step(22 / self._mm_per_m)
        part = length_m * self._mm_per_m / 4
        left = box.centre[0] - 2 * part
        canvas.rectangle(layers.TEXT, Box(left, box.bottom + 5, left + 4 * part, box.bottom + 6.5))
        for start in (left, left + 2 * part):
            canvas.fill(layers.TEXT, Box(start, box.bottom + 5, start + part, box.bottom + 6.5).corners)
        for step, text in ((0, "0"), (2, f"{length_m / 2:g}"), (4, f"{length_m:g} m")):
            canvas.text(layers.TEXT, text, (left + step * part, box.bottom + 2.5), SMALL_MM, "centre")

    def _label_line(self, placer: Placer, number: int, entries: Sequence[IndexEntry], to_paper: ToPaper) -> None:
        window, route = self.windows[number - 1], self._route

        def note(layer: layers.Layer, text: Text | str, station_m: float, right_mm: float, height: float) -> None:
            x, y = to_paper(self._plan.on_map(station_m, right_mm / self._mm_per_m))
            placer.note(layer, [text], (x, y), -math.degrees(float(route.heading_at(station_m))), height)

        for vertex in self._vertices(window):
            note(layers.ANGLES, f"V{vertex + 1}", route.vertex_stations_m[vertex], 1, LARGE_MM)
        for support, at, heading_deg in self._plan.supports_on_paper(to_paper, self._map):
            placer.note(layers.TEXT, [str(support.number)], at, heading_deg + 90, optional=True)
        for entry in entries:
            middle_m = (max(entry.from_m, window.from_m) + min(entry.to_m, window.to_m)) / 2
            note(layers.MATCH, Text("Sheet ", "Hoja ") + str(entry.number), middle_m, 9, LARGE_MM)
        for station_m, other in ((window.from_m, number - 1), (window.to_m, number + 1)):
            if 1 <= other <= len(self.windows):
                note(layers.TEXT, Text("Continues on sheet ", "Continúa en la hoja ") + str(other), station_m, 0, 2.2)
        for station_m in multiples(round_step(100 / self._mm_per_m), window.from_m, window.to_m):
            note(layers.ROUTE, format_station(station_m), station_m, 0, NORMAL_MM)

    def _vertices(self, window: Window) -> list[int]:
        stations_m = self._route.vertex_stations_m
        return np.flatnonzero((stations_m >= window.from_m) & (stations_m <= window.to_m)).tolist()

    def _draw_key(self, canvas: Canvas, number: int) -> None:
        """The whole route, with the part of it that each location sheet shows."""
        box = self._panel._replace(bottom=self._panel.top - self._key_mm)
        canvas.rectangle(layers.BANDS, box)
        canvas.text(
            layers.BANDS, Text("KEY MAP", "ESQUEMA GENERAL"), (box.centre[0], box.top - 2.5), SMALL_MM, "centre"
        )
        inner = box._replace(top=box.top - 3).grown(-3)
        whole = Box.around([corner for window in self.windows for corner in window.on_map.corners])
        scale = min(inner.width / whole.width, inner.height / whole.height)

        def to_key(xy_m: object) -> Array:
            return (np.array(xy_m) - whole.centre) * scale + inner.centre

        for index, window in enumerate(self.windows, 1):
            canvas.line(layers.FRAME if index == number else layers.GRID_TEXT, to_key(window.on_map.corners), True)
        canvas.line(layers.ROUTE, to_key(self._route.xy_m))
        placer = Placer(Canvas(self.language), inner)
        for index in sorted(range(1, len(self.windows) + 1), key=lambda each: abs(each - number)):
            placer.note(layers.TEXT, [str(index)], tuple(to_key(self.windows[index - 1].on_map.centre)), optional=True)
        canvas.items += placer.canvas.items

    def _draw_tables(self, canvas: Canvas, window: Window, entries: Sequence[IndexEntry], count: int) -> None:
        route, profile = self._route, self.design.profile
        rows: list[Sequence[Text | str]] = [
            (
                Text("Vertex", "Vértice"),
                Text("Station", "Abscisa"),
                Text("Easting (m)", "Este (m)"),
                Text("Northing (m)", "Norte (m)"),
                Text("Elev. (m)", "Cota (m)"),
                Text("Deflection", "Deflexión"),
            )
        ]
        for vertex in self._vertices(window):
            station_m = route.vertex_stations_m[vertex]
            numbers = (words.fixed(each, 2) for each in (*route.xy_m[vertex], profile.ground_at(station_m)))
            turn = words.deflection(route.deflections_deg[vertex])
            rows.append((f"V{vertex + 1}", format_station(station_m, 2), *numbers, turn))
        left, top = self._panel.left, self._panel.top - self._key_mm - 3
        if len(rows) > 1:
            top = draw_table(canvas, (left, top), Text("VERTICES", "CUADRO DE VÉRTICES"), _VERTEX_COLUMNS_MM, rows) - 3
        first_structure = len(self.windows) + len(self._cuts_m)
        rows = [
            (Text("Sheet", "Hoja"), Text("Content", "Contenido")),
            (_numbers(1, len(self.windows)), words.LOCATION),
            (_numbers(len(self.windows) + 1, first_structure - 1), words.PLAN_AND_PROFILE),
            (_numbers(first_structure, count), words.STRUCTURES),
        ]
        if len(self._cuts_m) > 2:
            here = [(str(each.number), words.PLAN_AND_PROFILE + f" · {words.stretch(*each[1:])}") for each in entries]
            rows[3:3] = here
        draw_table(canvas, (left, top), Text("SHEET INDEX", "ÍNDICE DE HOJAS"), (24, _PANEL_MM - 24), rows)


def _numbers(first: int, last: int) -> str:
    return words.number_list(range(first, last + 1))
