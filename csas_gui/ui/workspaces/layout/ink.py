"""The marks that tools and layers draw on the floor."""

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from csas_gui.project.floor_edits.selection import Thing
from csas_gui.ui.kit import spacing
from csas_gui.ui.kit.floor.viewport import Viewport
from csas_gui.ui.kit.theme import faded, theme
from sim import Depot

HANDLE_RADIUS = 4.0
DEPOT_RADIUS = 9.0


def square(centre: QPointF, radius: float) -> QRectF:
    return QRectF(centre.x() - radius, centre.y() - radius, 2 * radius, 2 * radius)


def on_screen(thing: Thing, viewport: Viewport) -> QRectF:
    if isinstance(thing, Depot):
        return square(viewport.to_screen((thing.x, thing.y)), DEPOT_RADIUS)
    return viewport.rect(thing.rect)


def outline(painter: QPainter, rect: QRectF, colour: str, width: float = 1.5, dashed: bool = False) -> None:
    painter.setPen(QPen(QColor(colour), width, Qt.PenStyle.DashLine if dashed else Qt.PenStyle.SolidLine))
    painter.setBrush(faded(colour, 0.1))
    # Dashing the edges of something zoomed far past the screen would take seconds.
    painter.drawRect(rect.intersected(QRectF(painter.window()).adjusted(-9, -9, 9, 9)))


def handle(painter: QPainter, centre: QPointF) -> None:
    painter.setPen(QPen(QColor(theme().accent), 1.5))
    painter.setBrush(QColor(theme().surface))
    painter.drawRect(square(centre, HANDLE_RADIUS))


def caption(painter: QPainter, viewport: Viewport, beside: QPointF, text: str, colour: str = "") -> None:
    """A short note next to a point, kept within the view."""
    metrics = painter.fontMetrics()
    box = QRectF(0, 0, metrics.horizontalAdvance(text) + 2 * spacing.SMALL, metrics.height() + spacing.SMALL)
    box.moveLeft(max(0, min(beside.x() + spacing.LARGE, viewport.width - box.width() - spacing.TINY)))
    box.moveTop(max(0, min(beside.y() + spacing.MEDIUM, viewport.height - box.height())))
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(QColor(colour or theme().text))
    painter.drawRoundedRect(box, spacing.TINY, spacing.TINY)
    painter.setPen(QColor(theme().surface))
    painter.drawText(box, Qt.AlignmentFlag.AlignCenter, text)
