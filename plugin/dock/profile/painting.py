"""Drawing a design, a drag and the template on the profile's paper."""

from collections.abc import Collection, Iterable

import numpy as np
from qgis.PyQt.QtCore import QLineF, QPointF, QRectF, Qt
from qgis.PyQt.QtGui import QColor, QPolygonF

from ....core.cables.template import Template
from ....core.checks.analysis import Analysis, SupportResult
from ....core.editing import Trial
from ....core.terrain.constraints import Ceiling, Floor, Wall
from ...locale import tr
from ..look import faded, icon, metres, t
from .canvas import DASHED, DOTTED, SOLID, Canvas
from .scene import Scene, Sketch

_CURVE_STEP_PX = 3
_DETAIL_PX = 9  # of the mean span; under this, supports are bare strokes
HANDLE_PX = 6


def paint_sketch(canvas: Canvas, sketch: Sketch) -> None:
    canvas.ground(sketch.stations_m, sketch.ground_m)
    void = np.isnan(sketch.ground_m)
    edges = np.flatnonzero(np.diff(np.concatenate([[False], void, [False]]))).reshape(-1, 2)
    for first, last in edges:
        ends_m = sketch.stations_m[max(first - 1, 0)], sketch.stations_m[min(last, len(void) - 1)]
        canvas.band(*ends_m, faded(canvas.colours.error, 40))
        middle = QPointF(canvas.frame.x(sum(ends_m) / 2), canvas.frame.plot.center().y())
        canvas.label(t("No terrain", "Sin terreno"), middle, canvas.colours.error)
    for station_m in sketch.vertices_m:
        paint_cursor(canvas, station_m)
    canvas.legend([(t("Ground under the route", "Terreno bajo el trazado"), canvas.colours.ground, SOLID)])


def paint_design(canvas: Canvas, scene: Scene, trial: Trial | None, selection: Collection[int]) -> None:
    design, colours = scene.design, canvas.colours
    profile, count = design.profile, len(design.layout)
    canvas.ground(profile.stations_m, profile.ground_m)
    detailed = canvas.frame.px_per_m * profile.route.length_m / count > _DETAIL_PX
    for side_m, style in zip(scene.sides_m, (DASHED, DOTTED), strict=True) if detailed else ():
        canvas.curve(profile.stations_m, side_m, faded(colours.ground, 170), 1, style)
    canvas.curve(design.corridor.stations_m, scene.clearance_m, colours.clearance, 1, DASHED)
    # Each piece is an analysis, the index of its first support in the line, and its own supports to draw.
    pieces = [(design.analysis, 0, 0, count - 1)]
    if trial:
        last = trial.first + len(trial.part.supports) - 1
        pieces = [(design.analysis, 0, 0, trial.first), (design.analysis, 0, last, count - 1)]
        pieces.append((trial.part, trial.first, 0, last - trial.first))
    for analysis, _, first, last in pieces:
        _paint_spans(canvas, analysis, first, last, detailed)
    supports: dict[int, tuple[SupportResult, bool]] = {}
    if not detailed:
        _paint_strokes(canvas, scene)
    for analysis, offset, first, last in pieces:
        failing = {finding.support for finding in analysis.errors}
        rows = range(len(analysis.supports))[canvas.frame.visible(analysis.rigging.stations_m)]
        for row in rows if detailed else [row for row in rows if row in failing or offset + row in selection]:
            # Where a trial was cut off, its end support lacks a span, and the whole line's result stands.
            if first <= row <= last and (offset + row not in supports or first < row < last):
                supports[offset + row] = analysis.supports[row], row in failing
    _paint_supports(canvas, supports, selection, detailed)
    _paint_obstacles(canvas, scene)


def paint_legend(canvas: Canvas) -> None:
    colours = canvas.colours
    canvas.legend(
        [
            (t("Hot", "En caliente"), colours.hot, SOLID),
            (t("Cold", "En frío"), colours.cold, SOLID),
            (t("Clearance", "Distancia mínima"), colours.clearance, DASHED),
            (t("Ground", "Terreno"), colours.ground, SOLID),
            (t("Left", "Izquierda"), colours.ground, DASHED),
            (t("Right", "Derecha"), colours.ground, DOTTED),
        ]
    )


def paint_cursor(canvas: Canvas, station_m: float) -> None:
    x, plot = canvas.frame.x(station_m), canvas.frame.plot
    canvas.pen(canvas.colours.selected)
    canvas.painter.drawLine(QLineF(x, plot.top(), x, plot.bottom()))


def paint_template(canvas: Canvas, template: Template, station_m: float, elevation_m: float) -> None:
    """The four curves of CEO 2012 §4.8.11, hung from the hot curve's lowest point."""
    frame, colour = canvas.frame, canvas.colours.template
    reach_m = min(2.5 * template.ruling_span_m, template.hot_parameter_m)
    along_m = np.linspace(-reach_m, reach_m, 81)
    curves = (
        (template.hot_m, SOLID, t("hot", "caliente")),
        (template.ground_m, DASHED, t("ground", "terreno")),
        (template.foot_m, Qt.PenStyle.DashDotLine, t("pole foot", "pie de apoyo")),
        (template.cold_m, DOTTED, t("cold", "fría")),
    )
    outline = [frame.point(station_m + at_m, elevation_m + template.hot_m(at_m)) for at_m in along_m]
    outline += [frame.point(station_m + at_m, elevation_m + template.foot_m(at_m)) for at_m in along_m[::-1]]
    canvas.painter.setPen(Qt.PenStyle.NoPen)
    canvas.painter.setBrush(faded(colour, 28))
    canvas.painter.drawPolygon(QPolygonF(outline))
    for height_m, style, _ in curves:
        canvas.curve(station_m + along_m, elevation_m + height_m(along_m), colour, 1.4, style)
    canvas.pen(colour, 2)
    canvas.painter.setBrush(canvas.colours.paper)
    canvas.painter.drawEllipse(frame.point(station_m, elevation_m), HANDLE_PX, HANDLE_PX)
    ruling = t("Template for a ruling span of ", "Plantilla para vano regulador de ") + metres(template.ruling_span_m)
    canvas.legend(
        [*((name.capitalize(), colour, style) for _, style, name in curves), (ruling, colour, Qt.PenStyle.NoPen)]
    )


def _paint_spans(canvas: Canvas, analysis: Analysis, first: int, last: int, detailed: bool) -> None:
    frame, colours, rigging = canvas.frame, canvas.colours, analysis.rigging
    ends_m = rigging.stations_m[first : last + 1]
    from_m, to_m = max(frame.from_m, ends_m[0]), min(frame.to_m, ends_m[-1])
    if from_m >= to_m:
        return
    at_m = np.append(np.arange(from_m, to_m, _CURVE_STEP_PX / frame.px_per_m), to_m)
    at_m = np.union1d(at_m, ends_m[(ends_m > from_m) & (ends_m < to_m)])
    for finding in analysis.errors:
        if finding.span is None and finding.support is None and from_m <= finding.station_m <= to_m:
            canvas.band(finding.station_m, finding.station_m, faded(colours.error, 160))
    hot_m = rigging.hot_curve_m(at_m)
    if detailed:
        for attachments_m, tensions in zip(rigging.attachments_m, rigging.span_tensions, strict=True):
            highest_m = rigging.curve_m(at_m, attachments_m.max(axis=0), tensions.sagging_parameter_m())
            canvas.wire(at_m, highest_m, faded(colours.faint, 90))
    canvas.wire(at_m, rigging.cold_curve_m(at_m), colours.cold)
    canvas.curve(at_m, hot_m, colours.hot, 1.6 if detailed else 1)
    failing = {finding.span for finding in analysis.errors}
    spans = range(len(analysis.spans))[frame.visible(rigging.stations_m)]
    for span in spans if detailed else [span for span in spans if span in failing]:
        if first <= span < last:
            start_m, end_m = rigging.stations_m[span : span + 2]
            if span in failing:
                canvas.band(start_m, end_m, faded(colours.error, 36))
                own = (at_m >= start_m) & (at_m <= end_m)
                canvas.curve(at_m[own], hot_m[own], colours.error, 2.4)
            if (end_m - start_m) * frame.px_per_m > 3 * canvas.metrics.height():
                foot = QPointF(frame.x((start_m + end_m) / 2), frame.plot.bottom() - 1)
                canvas.label(metres(end_m - start_m), foot, colours.error if span in failing else colours.faint)


def _paint_strokes(canvas: Canvas, scene: Scene) -> None:
    """Every support at once, where they are too many to tell apart."""
    frame, rigging = canvas.frame, scene.design.analysis.rigging
    part = frame.visible(rigging.stations_m)
    x, foot, top = frame.x(rigging.stations_m[part]), frame.y(rigging.base_m[part]), frame.y(scene.tops_m[part])
    canvas.pen(canvas.colours.ink)
    canvas.painter.drawLines(list(map(QLineF, x.tolist(), foot.tolist(), x.tolist(), top.tolist())))


def _paint_supports(
    canvas: Canvas, supports: dict[int, tuple[SupportResult, bool]], selection: Collection[int], detailed: bool
) -> None:
    frame, colours, painter, height = canvas.frame, canvas.colours, canvas.painter, canvas.metrics.height()
    named = frame.plot.width() / max(len(supports) - 2, 1) > 6.5 * height
    # Selected and failing supports get their labels first.
    for index in sorted(supports, key=lambda index: (index not in selection, not supports[index][1], index)):
        support, fails = supports[index]
        colour = colours.error if fails else colours.ink
        foot, top = frame.point(support.station_m, support.base_m), frame.point(support.station_m, support.top_m)
        if index in selection:
            canvas.pen(faded(colours.selected, 110), 11 if detailed else 5)
            painter.drawLine(foot + QPointF(0, 4), top - QPointF(0, 4))
        canvas.pen(colour, 1.8 if detailed or fails else 1)
        if not detailed:
            painter.drawLine(foot, top)
            continue
        _paint_structure(canvas, support, foot, top, colour)
        above = top - QPointF(0, 5)
        box = canvas.label(support.support.label or str(support.number), above, colour, raised=True)
        if box and named:
            canvas.label(support.name, QPointF(top.x(), box.top()), colours.faint, raised=True)
        if support.support.locked:
            icon("lock").paint(painter, QRectF(foot.x() - 6, foot.y() + 3, 12, 12).toRect())


def _paint_structure(canvas: Canvas, support: SupportResult, foot: QPointF, top: QPointF, colour: QColor) -> None:
    """A symbol: one stroke for each pole or a tower's outline, slanting guys, and a diamond where a section ends."""
    painter, height_px = canvas.painter, foot.y() - top.y()
    if support.tower:
        waist = QPointF(foot.x(), canvas.frame.point(support.station_m, support.attachment_m).y())
        wide, narrow = QPointF(min(height_px / 9, 14), 0), QPointF(min(height_px / 36, 3.5), 0)
        painter.drawPolyline(QPolygonF([foot - wide, waist - narrow, top, waist + narrow, foot + wide]))
        for side in (-1, 1) if height_px > 40 else ():
            painter.drawLine(foot + wide * side, waist - narrow * side)
    for pole in range(0 if support.tower else support.poles):
        aside = QPointF(3.0 * (pole - (support.poles - 1) / 2), 0)
        painter.drawLine(foot + aside, top + aside)
    if support.guys:
        canvas.pen(faded(colour, 130))
        for side in (-1, 1):
            painter.drawLine(top + QPointF(0, 2), foot + QPointF(side * min(height_px / 4, 12), 0))
    if support.function not in ("tangent", "angle"):
        at = canvas.frame.point(support.station_m, support.attachment_m)
        canvas.pen(colour, 1.2)
        painter.setBrush(canvas.colours.paper if support.function == "strain" else colour)
        painter.drawPolygon(QPolygonF([at + QPointF(*each) for each in ((-4, 0), (0, -4), (4, 0), (0, 4))]))


def _paint_obstacles(canvas: Canvas, scene: Scene) -> None:
    frame, colours, profile = canvas.frame, canvas.colours, scene.design.profile
    constraints = scene.design.corridor.constraints
    barred_m = scene.keep_outs_m
    for from_m, to_m in barred_m[(barred_m[:, 1] > frame.from_m) & (barred_m[:, 0] < frame.to_m)]:
        at_m = np.linspace(from_m, to_m, 8)
        canvas.curve(at_m, profile.ground_at(at_m), faded(colours.warning, 150), 5)
    for stretch in scene.design.analysis.clearings:
        if stretch.to_m > frame.from_m and stretch.from_m < frame.to_m:
            at_m = np.linspace(stretch.from_m, max(stretch.to_m, stretch.from_m + 3 / frame.px_per_m), 16)
            canvas.curve(at_m, profile.ground_at(at_m), faded(colours.clearance, 130), 7)
    crossed: list[Floor | Ceiling] = [*constraints.floors, *constraints.ceilings]
    # The increase for altitude is no obstacle: the clearance line shows it.
    crossed = [each for each in crossed if each.cause.rule != "altitude-clearance"]
    seen = [each for each in crossed if each.to_m > frame.from_m and each.from_m < frame.to_m]
    for each in seen:
        middle_m = (each.from_m + each.to_m) / 2
        foot = frame.point(middle_m, float(profile.ground_at(middle_m)))
        colour = colours.cold if "water" in each.cause.rule else colours.ink
        top = foot if each.surface_m is None else frame.point(middle_m, each.surface_m)
        half = QPointF(max((each.to_m - each.from_m) * frame.px_per_m / 2, 2), 0)
        canvas.pen(colour, 3)
        canvas.painter.drawLine(top - half, top + half)
        canvas.pen(faded(colour, 120), 1, DOTTED)
        canvas.painter.drawLine(top, foot + QPointF(0, 8))
        if len(seen) < 40:
            canvas.label(
                _short(tr(each.cause.subject)), foot + QPointF(0, 8 + canvas.metrics.height()), colours.warning
            )
    _paint_beside(canvas, scene, (wall for wall in constraints.walls if len(wall.stations_m)))


def _paint_beside(canvas: Canvas, scene: Scene, walls: Iterable[Wall]) -> None:
    """Buildings and the like beside the line, as low blocks."""
    frame, height = canvas.frame, 7.0
    for wall in walls:
        from_m, to_m = float(wall.stations_m[0]), float(wall.stations_m[-1])
        if to_m > frame.from_m and from_m < frame.to_m:
            foot = frame.point(from_m, float(scene.design.profile.ground_at((from_m + to_m) / 2)))
            block = QRectF(foot.x(), foot.y() - height, max((to_m - from_m) * frame.px_per_m, 2), height)
            canvas.painter.fillRect(block, faded(canvas.colours.faint, 110))


def _short(text: str) -> str:
    return text if len(text) <= 26 else text[:25] + "…"
