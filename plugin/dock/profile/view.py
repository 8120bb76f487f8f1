"""The profile as a widget: pan, zoom, select, drag supports and slide the template."""

from typing import Any

import numpy as np
from qgis.PyQt.QtCore import QPoint, QPointF, QRectF, Qt, pyqtSignal
from qgis.PyQt.QtGui import QFont, QPainter
from qgis.PyQt.QtWidgets import QApplication, QWidget

from ....core.cables.template import Template
from ....core.checks.stringing import template_of
from ..edits import Edits
from ..look import colours
from ..session import Session
from .canvas import Canvas
from .painting import HANDLE_PX, paint_cursor, paint_design, paint_legend, paint_sketch, paint_template
from .scene import Frame, Scene, Sketch

_REACH_PX = 7
_LEAST_WIDTH_M = 20.0
_FIRST_SPANS = 8
EXAGGERATIONS = (1, 2, 4, 10, 20, 50)


class ProfileView(QWidget):
    menu_wanted = pyqtSignal(QPoint, object)  # on the screen, and the station there
    rescaled = pyqtSignal()

    def __init__(self, session: Session, edits: Edits) -> None:
        super().__init__()
        self._session, self._edits = session, edits
        self._scene: Scene | None = None
        self._shown: object = None  # the document
        self.sketch: Sketch | None = None
        self.stretch_m = (0.0, 1000.0)
        self.exaggeration: float | None = None  # None fits the visible ground to the height
        self._middle_m = 0.0
        self.template_at_m: tuple[float, float] | None = None
        self._grip: tuple[str, QPointF, Frame, Any] | None = None  # what is held, where, in which frame, its value
        self._moved = False
        self.setMouseTracking(True)
        self.setFocusPolicy(Qt.FocusPolicy.ClickFocus)
        self.setMinimumSize(280, 120)
        session.shown.connect(self._follow_design)
        session.zoomed.connect(self.zoom_to)
        for signal in (session.tried, session.selected, session.pointed):
            signal.connect(self.update)

    @property
    def frame(self) -> Frame:
        line = self.fontMetrics().height()
        plot = QRectF(self.rect()).adjusted(2.6 * line, line + 2, -4, -line - 2)
        from_m, to_m = self.stretch_m
        low_m, high_m = 0.0, 10.0
        if self.sketch:
            from_m, to_m = 0.0, max(float(self.sketch.stations_m[-1]), _LEAST_WIDTH_M)
            known_m = self.sketch.ground_m[np.isfinite(self.sketch.ground_m)]
            low_m, high_m = (float(known_m.min()), float(known_m.max()) + 10) if len(known_m) else (low_m, high_m)
        elif self.exaggeration:
            return Frame(plot, from_m, to_m, self._middle_m, self.exaggeration)
        elif self._scene:
            low_m, high_m = self._scene.heights_m(from_m, to_m)
        # Room for the supports' labels above, and for the spans' lengths below.
        above, below = 2.4 * line, 1.3 * line
        px_per_m = max(plot.height() - above - below, line) / max(high_m - low_m, 1.0)
        middle_m = (low_m + high_m) / 2 + (above - below) / 2 / px_per_m
        return Frame(plot, from_m, to_m, middle_m, px_per_m * (to_m - from_m) / plot.width())

    def set_sketch(self, sketch: Sketch | None) -> None:
        self.sketch = sketch
        self.update()

    def set_exaggeration(self, exaggeration: float | None) -> None:
        self._middle_m, self.exaggeration = self.frame.middle_m, exaggeration
        self.rescaled.emit()
        self.update()

    def show_template(self, shown: bool) -> None:
        """It starts on the lowest point of a span near the middle of the view, close enough to be read."""
        self.template_at_m = None
        if shown and (design := self._session.design):
            rigging, middle_m = design.analysis.rigging, sum(self.stretch_m) / 2
            reach_m = _FIRST_SPANS / 2 * float(rigging.spans_m.mean())
            if self.stretch_m[1] - self.stretch_m[0] > 3 * reach_m:
                self.zoom_to(middle_m - reach_m, middle_m + reach_m)
            from_m, to_m = np.clip(self.stretch_m, rigging.stations_m[0], rigging.stations_m[-1])
            at_m = np.linspace(from_m, to_m, 1000)
            hot_m = rigging.hot_curve_m(at_m)
            lowest = 1 + np.flatnonzero(np.diff(np.sign(np.diff(hot_m))) > 0)
            best = min(lowest, key=lambda at: abs(at_m[at] - middle_m), default=len(at_m) // 2)
            self.template_at_m = float(at_m[best]), float(hot_m[best])
        self.update()

    def fit(self) -> None:
        if design := self._session.design:
            self.set_exaggeration(None)
            self.zoom_to(design.profile.route.start_m, design.profile.route.end_m)

    def zoom_to(self, from_m: float, to_m: float) -> None:
        margin_m = 0.03 * (to_m - from_m)
        self.stretch_m = from_m - margin_m, to_m + margin_m
        self.centre_on((from_m + to_m) / 2)

    def centre_on(self, station_m: float) -> None:
        half_m = (self.stretch_m[1] - self.stretch_m[0]) / 2
        self._set_stretch(station_m - half_m, station_m + half_m)
        if self._scene:
            self._middle_m = sum(self._scene.heights_m(*self.stretch_m)) / 2

    def let_go(self) -> None:
        """End a drag without changing anything."""
        self._grip = None
        self._session.set_trial(None)

    def paintEvent(self, event: Any) -> None:
        painter, session = QPainter(self), self._session
        try:
            font = QFont(self.font())
            font.setPointSizeF(max(0.88 * font.pointSizeF(), 7))
            painter.setFont(font)
            painter.fillRect(self.rect(), colours().paper)
            canvas = Canvas(painter, self.frame)
            if self.sketch:
                canvas.grid()
                paint_sketch(canvas, self.sketch)
            elif self._scene:
                canvas.grid()
                paint_design(canvas, self._scene, session.trial, set(session.selection))
                if session.cursor_m is not None and not session.trial:
                    paint_cursor(canvas, session.cursor_m)
                if self.template_at_m and (template := self._template()):
                    paint_template(canvas, template, *self.template_at_m)
                else:
                    paint_legend(canvas)
        finally:
            painter.end()

    def mousePressEvent(self, event: Any) -> None:
        if not self._scene or self.sketch:
            return
        at, frame = position(event), self.frame
        index, left = self._support_at(at), event.button() == Qt.MouseButton.LeftButton
        self.let_go()
        self._moved = False
        if event.button() == Qt.MouseButton.RightButton:
            if index is not None and index not in self._session.selection:
                self._session.select([index])
        elif left and self._on_template(at, handle_only=index is not None):
            self._grip = "template", at, frame, self.template_at_m
        elif left and index is not None:
            self._session.click(index, extend=bool(event.modifiers() & Qt.KeyboardModifier.ShiftModifier))
            self._grip = "support", at, frame, index
        else:
            self._grip = "paper", at, frame, None

    def mouseMoveEvent(self, event: Any) -> None:
        at, design = position(event), self._session.design
        if design is None or self.sketch:
            return
        if self._grip is None:
            route, station_m = design.profile.route, self.frame.station_m(at.x())
            self._session.point(station_m if route.start_m <= station_m <= route.end_m else None)
            shape = Qt.CursorShape.SizeAllCursor if self._on_template(at) else Qt.CursorShape.ArrowCursor
            self.setCursor(shape if self._support_at(at) is None else Qt.CursorShape.SizeHorCursor)
            return
        held, start, frame, value = self._grip
        self._moved |= (at - start).manhattanLength() >= QApplication.startDragDistance() / 3
        along_m = frame.station_m(at.x()) - frame.station_m(start.x())
        up_m = frame.elevation_m(at.y()) - frame.elevation_m(start.y())
        if not self._moved:
            return
        if held == "support":
            self._edits.drag(value, design.layout[value].station_m + along_m)
        elif held == "template":
            self.template_at_m = value[0] + along_m, value[1] + up_m
            self.update()
        else:
            self._middle_m = frame.middle_m - up_m
            self._set_stretch(frame.from_m - along_m, frame.to_m - along_m)

    def mouseReleaseEvent(self, event: Any) -> None:
        grip, self._grip = self._grip, None
        if event.button() == Qt.MouseButton.RightButton and self._scene and not self.sketch:
            self.menu_wanted.emit(
                self.mapToGlobal(position(event).toPoint()), self.frame.station_m(position(event).x())
            )
        elif grip and grip[0] == "support":
            self._edits.drop()
        elif grip and grip[0] == "paper" and not self._moved:
            self._session.select([])

    def mouseDoubleClickEvent(self, event: Any) -> None:
        at = position(event)
        if self._scene and event.button() == Qt.MouseButton.LeftButton and self._support_at(at) is None:
            self._edits.add(self.frame.station_m(at.x()))

    def wheelEvent(self, event: Any) -> None:
        if self._grip or not self._scene:
            return
        frame, at, factor = self.frame, event.position(), 1.25 ** (event.angleDelta().y() / 120)
        station_m, elevation_m = frame.station_m(at.x()), frame.elevation_m(at.y())
        if event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            self.set_exaggeration(float(np.clip(frame.exaggeration * factor, 0.5, 200)))
        else:
            factor = min(factor, (frame.to_m - frame.from_m) / _LEAST_WIDTH_M)
            self._set_stretch(*(station_m + (end_m - station_m) / factor for end_m in self.stretch_m))
        self._middle_m += elevation_m - self.frame.elevation_m(at.y())

    def leaveEvent(self, event: Any) -> None:
        self._session.point(None)

    def _set_stretch(self, from_m: float, to_m: float) -> None:
        """Never wider than the route with a margin, nor off it."""
        if design := self._session.design:
            route = design.profile.route
            margin_m = 0.03 * max(route.length_m, _LEAST_WIDTH_M)
            width_m = max(min(to_m - from_m, route.length_m + 2 * margin_m), _LEAST_WIDTH_M)
            margin_m = min(margin_m, width_m / 4)
            from_m = max(min(from_m, route.end_m + margin_m - width_m), route.start_m - margin_m)
            self.stretch_m = from_m, from_m + width_m
        self.rescaled.emit()
        self.update()

    def _follow_design(self) -> None:
        design, earlier = self._session.design, self._scene
        self._scene, self._grip = Scene(design, earlier) if design else None, None
        if self._session.document is not self._shown:
            self._shown = self._session.document
            self._show_first_spans()
            self.show_template(self.template_at_m is not None)
        self._set_stretch(*self.stretch_m)

    def _show_first_spans(self) -> None:
        """Close enough to see the poles, at the first violation if there is one."""
        if design := self._session.design:
            route, errors = design.profile.route, design.analysis.errors
            self.set_exaggeration(None)
            self.zoom_to(route.start_m, route.start_m + _FIRST_SPANS * route.length_m / len(design.analysis.spans))
            if errors:
                self.centre_on(errors[0].station_m)

    def _support_at(self, at: QPointF) -> int | None:
        if (design := self._session.design) is None:
            return None
        frame = self.frame
        gaps_px = np.abs(frame.x(design.analysis.rigging.stations_m) - at.x())
        support = design.analysis.supports[index := int(gaps_px.argmin())]
        beside = frame.y(support.top_m) - 4 * _REACH_PX <= at.y() <= frame.y(support.base_m) + 2 * _REACH_PX
        return index if beside and gaps_px[index] <= _REACH_PX else None

    def _template(self) -> Template | None:
        """Of the section under it."""
        design = self._session.design
        if design is None or self.template_at_m is None:
            return None
        rigging = design.analysis.rigging
        return template_of(design.analysis, int(rigging.section_of_span[rigging.span_at(self.template_at_m[0])]))

    def _on_template(self, at: QPointF, *, handle_only: bool = False) -> bool:
        template, frame = self._template(), self.frame
        if template is None or self.template_at_m is None:
            return False
        station_m, elevation_m = self.template_at_m
        along_m = frame.station_m(at.x()) - station_m
        if handle_only or abs(along_m) > template.hot_parameter_m:
            return bool((at - frame.point(station_m, elevation_m)).manhattanLength() <= 2 * HANDLE_PX)
        top, foot = (frame.y(elevation_m + curve(along_m)) for curve in (template.hot_m, template.foot_m))
        return bool(top - 2 * HANDLE_PX <= at.y() <= foot + HANDLE_PX)


def position(event: Any) -> QPointF:
    """Qt 6 renamed it."""
    return event.position() if hasattr(event, "position") else event.localPos()
