"""Placing the depot on the preview of a new floor."""

from collections.abc import Callable

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QKeyEvent, QPainter, QPen

from csas_gui.project.floor_edits.grid import AisleEnd, depot_point, nearest_end
from csas_gui.ui.kit.floor.shapes import shapes_of
from csas_gui.ui.kit.floor.slot_tip import slot_tip
from csas_gui.ui.kit.floor.tool import Pointer, Tool
from csas_gui.ui.kit.floor.view import FloorView
from csas_gui.ui.kit.floor.viewport import Viewport
from csas_gui.ui.kit.theme import theme

_MARK = QPointF(7, 7)
_SIDEWAYS = {Qt.Key.Key_Left: -1, Qt.Key.Key_Right: 1}


class DepotTool(Tool):
    """A click puts it at the nearest end of an aisle. Arrows move it between aisles and ends."""

    cursor = Qt.CursorShape.PointingHandCursor

    def __init__(
        self, view: FloorView, placed: Callable[[], AisleEnd | None], place: Callable[[int, bool], None]
    ) -> None:
        self._view, self._placed, self._place = view, placed, place
        self._hovered: AisleEnd | None = None

    def move(self, pointer: Pointer) -> None:
        aisles = self._view.picture.layout.aisles
        self._hovered = nearest_end(aisles, pointer.floor) if aisles else None

    def leave(self) -> None:
        self._hovered = None

    def click(self, pointer: Pointer) -> None:
        self.move(pointer)
        if self._hovered:
            self._place(*self._hovered)

    def key(self, event: QKeyEvent) -> bool:
        key, last = Qt.Key(event.key()), len(self._view.picture.layout.aisles) - 1
        if last < 0 or key not in (*_SIDEWAYS, Qt.Key.Key_Up, Qt.Key.Key_Down):
            return False
        placed = self._placed()
        if placed is None:
            self._place(last if key == Qt.Key.Key_Left else 0, key == Qt.Key.Key_Up)
        elif key in _SIDEWAYS:
            self._place(min(max(placed.aisle + _SIDEWAYS[key], 0), last), placed.rear)
        else:
            self._place(placed.aisle, key == Qt.Key.Key_Up)
        return True

    def tip(self, pointer: Pointer) -> str:
        layout = self._view.picture.layout
        return slot_tip(layout, shapes_of(layout).slot_at(pointer.floor))

    def paint(self, painter: QPainter, viewport: Viewport) -> None:
        aisles = self._view.picture.layout.aisles
        if aisles and self._hovered and self._hovered != self._placed():
            at = viewport.to_screen(depot_point(aisles, self._hovered))
            painter.setPen(QPen(QColor(theme().accent), 2))
            painter.drawRoundedRect(QRectF(at - _MARK, at + _MARK), 3, 3)
