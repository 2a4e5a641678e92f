"""Marks and captions that are drawn in pixels, over or under a chart's data."""

from collections.abc import Callable
from dataclasses import dataclass

import pyqtgraph as pg
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QPainter, QPen

from csas_gui.ui.kit.charts.heading import KeyEntry
from csas_gui.ui.kit.charts.inks import Ink, colour_of


@dataclass(frozen=True)
class Reference:
    """A dashed line across the chart at one value, such as a target. Its name goes in the key."""

    name: str
    value: float
    ink: Ink = "muted"

    @property
    def key_entry(self) -> KeyEntry:
        return KeyEntry(self.name, self.ink, "dashes")

    def draw(self, painter: QPainter, view: pg.ViewBox, *, upright: bool = False) -> None:
        at, area = view.mapFromView(QPointF(self.value, self.value)), view.rect()
        painter.setPen(QPen(colour_of(self.ink), 1.5, Qt.PenStyle.DashLine))
        painter.drawLine(
            QLineF(at.x(), 0, at.x(), area.height()) if upright else QLineF(0, at.y(), area.width(), at.y())
        )


class Overlay(pg.GraphicsObject):
    """Calls `draw` with a painter whose units are the pixels of the plotting area."""

    def __init__(self, view: pg.ViewBox, draw: Callable[[QPainter], None], height: float) -> None:
        super().__init__()
        self._area, self._draw = QRectF(), draw
        self.setParentItem(view)
        self.setZValue(height)
        view.sigResized.connect(self._follow)

    def boundingRect(self) -> QRectF:
        return self._area

    def paint(self, painter: QPainter, *_: object) -> None:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        self._draw(painter)

    def _follow(self, view: pg.ViewBox) -> None:
        self.prepareGeometryChange()
        self._area = view.rect()


def write(painter: QPainter, at: QPointF, side: Qt.AlignmentFlag, text: str, ink: Ink = "muted") -> None:
    """Write one line so that the given `side` of it touches a point."""
    painter.setPen(colour_of(ink))
    flags = side | Qt.TextFlag.TextDontClip | Qt.TextFlag.TextSingleLine
    painter.drawText(QRectF(at.x(), at.y(), 0.01, 0.01), flags, text)
