"""A square heat map whose rows and columns fall into the same coloured groups."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QImage, QLinearGradient, QPainter, QPen

from csas_gui.ui.kit import spacing
from csas_gui.ui.kit.charts.chart import Chart, Spot
from csas_gui.ui.kit.charts.inks import Ink, colour_of
from csas_gui.ui.kit.charts.overlay import write
from csas_gui.ui.kit.theme import ink_on, theme
from sim.arrays import Floats

_STRIP = 20
_RAMP = 10
_GAP = 2


@dataclass(frozen=True)
class Group:
    """The rows, and the columns, from `start` up to `end`."""

    name: str
    start: int
    end: int
    ink: Ink


class MatrixChart(Chart):
    def show_matrix(
        self,
        shares: Floats,
        groups: Sequence[Group],
        ends: tuple[str, str],
        describe: Callable[[int, int], str],
    ) -> None:
        """`shares` run from 0 to 1 along the theme's ramp, whose `ends` are named. NaN stays blank.

        `describe` gives the readout of a row and a column.
        """
        if not shares.size:
            self.show_hint()
            return
        self._shares, self._groups, self._ends, self._describe_cell = shares, groups, ends, describe
        self._present()

    def _draw(self) -> None:
        self._plot.hideAxis("left")
        self._plot.hideAxis("bottom")
        heat = theme().heat(np.nan_to_num(self._shares))
        pixels = np.where(np.isnan(self._shares), colour_of("floor").rgba(), heat).astype(np.uint32)
        size = len(pixels)
        self._image = QImage(pixels.tobytes(), size, size, 4 * size, QImage.Format.Format_RGB32).copy()

    def _frame(self) -> None:
        """Square cells, with the groups' strips above and to the left, and the ramp to the right."""
        edge = _STRIP + _GAP
        key = spacing.SMALL + max(map(self.fontMetrics().horizontalAdvance, self._ends))
        width, height = max(self._view.width(), 1), max(self._view.height(), 1)
        per_pixel = len(self._shares) / max(min(width - edge - key, height - edge - 1), 1)
        self._view.invertY(True)
        self._view.setRange(
            xRange=(-edge * per_pixel, (width - edge) * per_pixel),
            yRange=(-edge * per_pixel, (height - edge) * per_pixel),
            padding=0,
        )

    def _square(self, row: int, column: int, size: int) -> QRectF:
        corners = QPointF(column, row), QPointF(column + size, row + size)
        return QRectF(*map(self._view.mapFromView, corners))

    def _draw_under(self, painter: QPainter) -> None:
        whole = self._square(0, 0, len(self._shares))
        painter.setRenderHint(
            QPainter.RenderHint.SmoothPixmapTransform, whole.width() < 2 * len(self._shares)
        )
        painter.drawImage(whole, self._image)
        for group in self._groups:
            own = self._square(group.start, group.start, group.end - group.start)
            _draw_strip(painter, QRectF(own.left(), 0, own.width(), _STRIP), group)
            _draw_strip(painter, QRectF(0, own.top(), _STRIP, own.height()), group)
            for ink, width in (("surface", 3.5), (group.ink, 1.5)):
                painter.setPen(QPen(colour_of(ink), width))
                painter.drawRect(own)
        self._draw_ramp(painter, whole)

    def _draw_ramp(self, painter: QPainter, whole: QRectF) -> None:
        line = self.fontMetrics().height() + _GAP
        ramp = QRectF(whole.right() + spacing.SMALL, whole.top() + line, _RAMP, whole.height() - 2 * line)
        gradient = QLinearGradient(ramp.bottomLeft(), ramp.topLeft())
        for index, colour in enumerate(theme().ramp):
            gradient.setColorAt(index / (len(theme().ramp) - 1), colour)
        painter.fillRect(ramp, gradient)
        side = Qt.AlignmentFlag
        write(painter, QPointF(ramp.left(), whole.bottom()), side.AlignLeft | side.AlignBottom, self._ends[0])
        write(painter, QPointF(ramp.left(), whole.top()), side.AlignLeft | side.AlignTop, self._ends[1])

    def _draw_over(self, painter: QPainter) -> None:
        if self._spot:
            painter.setPen(QPen(colour_of("bad"), 1.5))
            painter.drawRect(self._square(*self._spot, 1).adjusted(-2, -2, 2, 2))

    def _spot_at(self, point: QPointF) -> Spot | None:
        inside = 0 <= point.x() < len(self._shares) and 0 <= point.y() < len(self._shares)
        return (int(point.y()), int(point.x())) if inside else None

    def _anchor(self, spot: Spot) -> QPointF:
        return QPointF(spot[1] + 0.5, spot[0] + 0.5)

    def _describe(self, spot: Spot) -> str:
        return self._describe_cell(*spot)

    def _step(self, spot: Spot, right: int, down: int) -> Spot:
        row, column = np.clip([spot[0] + down, spot[1] + right], 0, len(self._shares) - 1).tolist()
        return row, column


def _draw_strip(painter: QPainter, strip: QRectF, group: Group) -> None:
    colour, metrics = colour_of(group.ink), painter.fontMetrics()
    painter.fillRect(strip, colour)
    if metrics.horizontalAdvance(group.name) <= strip.width() and metrics.ascent() <= strip.height():
        painter.setPen(ink_on(colour))
        painter.drawText(strip, Qt.AlignmentFlag.AlignCenter, group.name)
