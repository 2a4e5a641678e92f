"""What is painted over the floor whichever tool is in hand."""

import math

from PySide6.QtCore import QLineF, QPointF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from csas_gui.project.wording import METRES_PER
from csas_gui.ui.kit import spacing
from csas_gui.ui.kit.floor.tool import Layer
from csas_gui.ui.kit.floor.viewport import Viewport
from csas_gui.ui.kit.theme import faded, theme
from csas_gui.ui.workspaces.layout import ink
from csas_gui.ui.workspaces.layout.editor import Editor
from sim.faults import Fault

_CLOSEST_GRID_LINES = 14


class GridLayer(Layer):
    def __init__(self, editor: Editor) -> None:
        self._editor = editor

    def paint(self, painter: QPainter, viewport: Viewport) -> None:
        if not self._editor.snapping:
            return
        metres = METRES_PER[self._editor.unit]
        least = _CLOSEST_GRID_LINES / viewport.scale / metres
        power = 10 ** math.floor(math.log10(least))
        step = metres * power * next(size for size in (1, 2, 5, 10) if size * power >= least)
        seen = viewport.visible
        columns = range(math.ceil(seen.west / step), math.ceil(seen.east / step))
        rows = range(math.ceil(seen.south / step), math.ceil(seen.north / step))
        xs = (viewport.to_screen((column * step, 0)).x() for column in columns)
        ys = (viewport.to_screen((0, row * step)).y() for row in rows)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
        painter.setPen(QPen(faded(theme().muted, 0.08), 0))
        painter.drawLines([QLineF(x, 0, x, viewport.height) for x in xs])
        painter.drawLines([QLineF(0, y, viewport.width, y) for y in ys])
        origin = viewport.to_screen((0, 0))
        painter.setPen(QPen(faded(theme().muted, 0.2), 0))
        painter.drawLine(QLineF(origin.x(), 0, origin.x(), viewport.height))
        painter.drawLine(QLineF(0, origin.y(), viewport.width, origin.y()))


class MouthLayer(Layer):
    """An arrow into each aisle, at the end that its bays are counted from."""

    def __init__(self, editor: Editor) -> None:
        self._editor = editor

    def paint(self, painter: QPainter, viewport: Viewport) -> None:
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(QColor(theme().muted))
        for aisle in self._editor.layout.aisles:
            size = min(aisle.width / 3, 4 / viewport.scale)
            corners = aisle.point(0, -size), aisle.point(1.6 * size), aisle.point(0, size)
            painter.drawPolygon([viewport.to_screen(corner) for corner in corners])


class SelectionLayer(Layer):
    def __init__(self, editor: Editor) -> None:
        self._editor = editor

    def paint(self, painter: QPainter, viewport: Viewport) -> None:
        for thing in self._editor.selected.values():
            ink.outline(painter, ink.on_screen(thing, viewport), theme().accent)


class FaultLayer(Layer):
    def __init__(self, editor: Editor) -> None:
        self._editor = editor
        self.faults: tuple[Fault, ...] = ()

    def paint(self, painter: QPainter, viewport: Viewport) -> None:
        if self._editor.layout is not self._editor.saved:
            return  # They belong to the floor as it was before this drag.
        for area, message in {fault.where: fault.message for fault in self.faults}.items():
            if area is None:
                continue
            # A floor is short of slots for most of its drawing, so that gets a note and no frame.
            if area == self._editor.saved.bounds:
                ink.caption(painter, viewport, QPointF(viewport.width, -spacing.SMALL), message, theme().bad)
                continue
            rect = viewport.rect(area).adjusted(-2, -2, 2, 2)
            ink.outline(painter, rect, theme().bad, dashed=True)
            badge = ink.square(rect.bottomRight(), 7)
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(QColor(theme().bad))
            painter.drawEllipse(badge)
            painter.setPen(QColor(theme().surface))
            painter.drawText(badge, Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextDontClip, "!")
