"""The profile's paper: pens, labels that never overlap, the grid and the ground."""

import math
from collections.abc import Iterable

import numpy as np
from qgis.PyQt.QtCore import QLineF, QPointF, QRectF, Qt
from qgis.PyQt.QtGui import QColor, QFontMetricsF, QPainter, QPen, QPolygonF

from ....core.arrays import Array
from ..look import colours, number
from ..readings import station
from .scene import Frame

SOLID, DASHED, DOTTED = Qt.PenStyle.SolidLine, Qt.PenStyle.DashLine, Qt.PenStyle.DotLine
_WIRE_GAP_PX = 1.0


class Canvas:
    def __init__(self, painter: QPainter, frame: Frame) -> None:
        self.painter, self.frame, self.colours = painter, frame, colours()
        self.metrics = QFontMetricsF(painter.font())
        self._taken: list[QRectF] = []
        self._skyline = np.full(int(frame.plot.right()) + 2, np.inf)  # the highest wire in each column of pixels

    def pen(self, colour: QColor, width: float = 1.0, style: Qt.PenStyle = SOLID) -> None:
        self.painter.setPen(QPen(colour, width, style, Qt.PenCapStyle.FlatCap, Qt.PenJoinStyle.BevelJoin))
        self.painter.setBrush(Qt.BrushStyle.NoBrush)

    def curve(
        self, stations_m: Array, elevations_m: Array, colour: QColor, width: float = 1.0, style: Qt.PenStyle = SOLID
    ) -> None:
        self.pen(colour, width, style)
        for line in self.frame.lines(stations_m, elevations_m):
            self.stroke(line, wide=width > 1 and style == SOLID)

    def stroke(self, line: QPolygonF, *, wide: bool) -> None:
        """Qt takes far longer over one long, wide, jagged line than over its pieces."""
        step = 16 if wide else len(line)
        for first in range(0, len(line) - 1, step):
            self.painter.drawPolyline(line.mid(first, step + 1))

    def band(self, from_m: float, to_m: float, colour: QColor) -> None:
        """A stretch, shaded over the whole height."""
        plot, left = self.frame.plot, self.frame.x(from_m)
        self.painter.fillRect(QRectF(left, plot.top(), max(self.frame.x(to_m) - left, 1.5), plot.height()), colour)

    def wire(self, stations_m: Array, elevations_m: Array, colour: QColor, width: float = 1.0) -> None:
        """A curve that raised labels keep clear of."""
        self.curve(stations_m, elevations_m, colour, width)
        x, y = self.frame.x(stations_m), self.frame.y(elevations_m)
        self._skyline = np.fmin(self._skyline, np.interp(np.arange(len(self._skyline)), x, y, np.inf, np.inf))

    def label(self, text: str, at: QPointF, colour: QColor, *, raised: bool = False) -> QRectF | None:
        """Centred above a point of the plot and moved wholly into it, unless another label is in the way.

        A raised one also rises over the wires. Returns where it went.
        """
        plot, box = self.frame.plot, self._box(text, at)
        if not plot.left() <= at.x() <= plot.right():
            return None
        box.moveLeft(max(min(box.left(), plot.right() - box.width()), plot.left()))
        if raised:
            under = self._skyline[int(box.left()) : int(box.right()) + 1]
            box.moveBottom(min(box.bottom(), float(under.min()) - _WIRE_GAP_PX))
        if not plot.top() <= box.top() <= plot.bottom() - box.height() or any(map(box.intersects, self._taken)):
            return None
        self._taken.append(box)
        self.painter.setPen(colour)
        self.painter.drawText(box, Qt.AlignmentFlag.AlignCenter, text)
        return box

    def _box(self, text: str, at: QPointF) -> QRectF:
        width, height = self.metrics.horizontalAdvance(text) + 6, self.metrics.height()
        return QRectF(at.x() - width / 2, at.y() - height, width, height)

    def grid(self) -> None:
        """It also clips what follows to the plot."""
        frame, plot, height = self.frame, self.frame.plot, self.metrics.height()
        for station_m in _ticks(frame.from_m, frame.to_m, plot.width() / (6 * height)):
            x = frame.x(station_m)
            self.pen(self.colours.grid)
            self.painter.drawLine(QLineF(x, plot.top(), x, plot.bottom()))
            if x < plot.right() - 1.5 * height:
                text = station(station_m)
                self.painter.setPen(self.colours.faint)
                box = self._box(text, QPointF(x, plot.bottom() + height + 1))
                self.painter.drawText(box, Qt.AlignmentFlag.AlignCenter, text)
        low_m, high_m = frame.elevation_m(plot.bottom()), frame.elevation_m(plot.top())
        for elevation_m in _ticks(low_m, high_m, plot.height() / (2 * height)):
            y = frame.y(elevation_m)
            self.pen(self.colours.grid)
            self.painter.drawLine(QLineF(plot.left(), y, plot.right(), y))
            self.painter.setPen(self.colours.faint)
            box = QRectF(0, y - height / 2, plot.left() - 4, height)
            self.painter.drawText(box, Qt.AlignmentFlag.AlignRight, number(elevation_m))
        self.painter.setClipRect(plot)
        self.painter.setRenderHint(QPainter.RenderHint.Antialiasing)

    def ground(self, stations_m: Array, ground_m: Array) -> None:
        bottom = self.frame.plot.bottom()
        for line in self.frame.lines(stations_m, ground_m):
            earth = QPolygonF(line)
            earth.append(QPointF(line.last().x(), max(bottom, line.boundingRect().bottom())))
            earth.append(QPointF(line.first().x(), earth.last().y()))
            self.painter.setPen(Qt.PenStyle.NoPen)
            self.painter.setBrush(self.colours.earth)
            self.painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
            self.painter.drawPolygon(earth)
            self.painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            self.pen(self.colours.ground, 1.4)
            self.stroke(line, wide=True)

    def legend(self, entries: Iterable[tuple[str, QColor, Qt.PenStyle]]) -> None:
        """In the margin above the plot, as far as it fits."""
        self.painter.setClipping(False)
        x, y = self.frame.plot.left(), self.frame.plot.top() / 2
        for text, colour, style in entries:
            width = self.metrics.horizontalAdvance(text)
            if x + 20 + width > self.frame.plot.right():
                return
            self.pen(colour, 1.6, style)
            self.painter.drawLine(QLineF(x, y, x + 16, y))
            self.painter.setPen(self.colours.faint)
            self.painter.drawText(QRectF(x + 20, 0, width + 2, 2 * y), Qt.AlignmentFlag.AlignVCenter, text)
            x += width + 32


def _ticks(low: float, high: float, most: float) -> list[float]:
    """Round values, a whole metre or more apart."""
    least = max((high - low) / max(most, 1), 1.0)
    decade = 10 ** math.floor(math.log10(least))
    step = next(decade * factor for factor in (1, 2, 5, 10) if decade * factor >= least)
    return (step * np.arange(math.ceil(low / step), math.floor(high / step) + 1)).tolist()
