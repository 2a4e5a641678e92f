"""Lines over a shared pair of axes."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QPainter, QPen

from csas_gui.ui.kit import spacing
from csas_gui.ui.kit.charts.axes import Axis
from csas_gui.ui.kit.charts.chart import Chart, Spot
from csas_gui.ui.kit.charts.heading import KeyEntry
from csas_gui.ui.kit.charts.inks import Ink, colour_of
from csas_gui.ui.kit.charts.overlay import Reference, write
from csas_gui.ui.kit.theme import faded
from sim.arrays import Floats

_DOT = 3.0
_MOST_DOTS = 80


@dataclass(frozen=True, eq=False)
class Line:
    """Points joined in the order given. A `y` of None or NaN leaves a gap."""

    name: str
    """For the key and the readout. A chart's only line needs none."""
    x: Sequence[float] | Floats
    y: Sequence[float | None] | Floats
    ink: Ink = "accent"
    dots: bool = False
    """Mark each point, while they are few enough to tell apart."""
    dashed: bool = False
    notes: Sequence[str] = ()
    """Adds to each point's readout."""


@dataclass(frozen=True)
class Band:
    """A named, shaded stretch of the x axis."""

    name: str
    start: float
    end: float
    ink: Ink = "muted"


class LineChart(Chart):
    """Left and Right walk along a line, Up and Down change the line."""

    clicked = Signal(int, int)
    """The index of a line, and of the point on it."""

    def show_lines(
        self,
        lines: Sequence[Line],
        x_axis: Axis,
        y_axis: Axis,
        *,
        bands: Sequence[Band] = (),
        references: Sequence[Reference] = (),
        selected: Spot | None = None,
        from_zero: bool = True,
    ) -> None:
        """Replace the data. The first line lies on top. `selected` rings a point, named as by `clicked`."""
        points = [np.column_stack([line.x, y_axis.denoised(np.array(line.y, float))]) for line in lines]
        known = [np.flatnonzero(np.isfinite(each).all(axis=1)) for each in points]
        if not any(map(len, known)):
            self.show_hint()
            return
        self._lines, self._points, self._known = lines, points, known
        self._x_axis, self._y_axis, self._from_zero = x_axis, y_axis, from_zero
        self._bands, self._references = bands, references
        exists = selected and 0 <= selected[0] < len(lines) and selected[1] in known[selected[0]]
        self._selected = selected if exists else None
        self._present()

    def _draw(self) -> None:
        key = [KeyEntry(line.name, line.ink, "dashes" if line.dashed else "line") for line in self._lines]
        self._heading.show_key(key + [reference.key_entry for reference in self._references])
        self._bottom.measure(self._x_axis, grid=False)
        self._left.measure(self._y_axis, grid=True)
        for line, points in reversed(list(zip(self._lines, self._points, strict=True))):
            style = Qt.PenStyle.DashLine if line.dashed else Qt.PenStyle.SolidLine
            pen = pg.mkPen(colour_of(line.ink), width=2 * self.devicePixelRatioF(), style=style)
            curve = pg.PlotCurveItem(*points.T, pen=pen, connect="finite", antialias=True)
            self._view.addItem(curve)

    def _frame(self) -> None:
        x, y = np.concatenate([each[known] for each, known in zip(self._points, self._known, strict=True)]).T
        xs = [x.min(), x.max(), *(edge for band in self._bands for edge in (band.start, band.end))]
        ys = [y.min(), y.max(), *(line.value for line in self._references), *([0.0] * self._from_zero)]
        wide = (max(xs) - min(xs)) * 0.015 or self._x_axis.per
        tall = (max(ys) - min(ys)) * 0.06 or self._y_axis.per
        self._view.setRange(
            xRange=(min(xs) - wide, max(xs) + wide),
            yRange=(min(ys) - tall / 2, max(ys) + tall * (2.5 if self._bands else 1)),
            padding=0,
        )

    def _draw_under(self, painter: QPainter) -> None:
        for band in self._bands:
            left, right = (self._view.mapFromView(QPointF(edge, 0)).x() for edge in (band.start, band.end))
            painter.fillRect(
                QRectF(left, 0, right - left, self._view.height()), faded(colour_of(band.ink), 0.1)
            )
            name = painter.fontMetrics().elidedText(band.name, Qt.TextElideMode.ElideRight, int(right - left))
            side = Qt.AlignmentFlag.AlignHCenter | Qt.AlignmentFlag.AlignTop
            write(painter, QPointF((left + right) / 2, spacing.TINY), side, name, "text")

    def _draw_over(self, painter: QPainter) -> None:
        for reference in self._references:
            reference.draw(painter, self._view)
        for index, (line, known) in reversed(list(enumerate(zip(self._lines, self._known, strict=True)))):
            if len(known) and ((line.dots and len(known) <= _MOST_DOTS) or self._is_speck(index)):
                painter.setPen(Qt.PenStyle.NoPen)
                painter.setBrush(colour_of(line.ink))
                for point in known.tolist():
                    painter.drawEllipse(self._view.mapFromView(self._anchor((index, point))), _DOT, _DOT)
        for spot, ink in ((self._selected, "text"), (self._spot, None)):
            if spot:
                painter.setPen(QPen(colour_of(ink or self._lines[spot[0]].ink), 2))
                painter.setBrush(Qt.BrushStyle.NoBrush)
                painter.drawEllipse(self._view.mapFromView(self._anchor(spot)), 2 * _DOT, 2 * _DOT)

    def _is_speck(self, line: int) -> bool:
        """Whether a line is too short to be seen without dots."""
        extent = np.ptp(self._points[line][self._known[line]], axis=0)
        return bool((extent < 2 * _DOT * np.array(self._view.viewPixelSize())).all())

    def _spot_at(self, point: QPointF) -> Spot | None:
        """Each line's nearest point along x, and of those the nearest on the screen."""
        pixel = np.array(self._view.viewPixelSize())
        candidates = []
        for index, (points, known) in enumerate(zip(self._points, self._known, strict=True)):
            if len(known):
                away = np.abs(points[known] - (point.x(), point.y())) / pixel
                nearest = (away[:, 0] + away[:, 1] / 20).argmin()
                candidates.append((np.hypot(*away[nearest]), (index, int(known[nearest]))))
        return min(candidates)[1]

    def _anchor(self, spot: Spot) -> QPointF:
        return QPointF(*self._points[spot[0]][spot[1]])

    def _describe(self, spot: Spot) -> str:
        line, (x, y) = self._lines[spot[0]], self._points[spot[0]][spot[1]]
        figures = [
            f"{axis.title}: {axis.text(value)}" if axis.title else axis.text(value)
            for axis, value in ((self._x_axis, x), (self._y_axis, y))
        ]
        return "\n".join(filter(None, [line.name, *figures, *line.notes[spot[1] : spot[1] + 1]]))

    def _first_spot(self) -> Spot | None:
        return self._step(self._selected or (0, 0), 0, 0)

    def _step(self, spot: Spot, right: int, down: int) -> Spot:
        drawn = [index for index, known in enumerate(self._known) if len(known)]
        line = drawn[(int(np.searchsorted(drawn, spot[0])) + down) % len(drawn)]
        known = self._known[line]
        return line, int(known[np.clip(np.searchsorted(known, spot[1]) + right, 0, len(known) - 1)])

    def _choose(self, spot: Spot) -> None:
        self.clicked.emit(*spot)
