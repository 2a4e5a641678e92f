"""The Slots workspace's part in the floor view: its marks, its lines, and the mouse and keys."""

import numpy as np
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QColor, QKeyEvent, QPainter, QPainterPath, QPen

from csas_gui.ui.kit.floor.shapes import Shapes, shapes_of
from csas_gui.ui.kit.floor.tool import Pointer, Tool
from csas_gui.ui.kit.floor.view import FloorView
from csas_gui.ui.kit.floor.viewport import Viewport
from csas_gui.ui.kit.theme import faded, theme
from csas_gui.ui.workspaces.slots.adviser import Adviser
from csas_gui.ui.workspaces.slots.cursor import ARROWS, on_floor
from csas_gui.ui.workspaces.slots.hand import Hand
from csas_gui.ui.workspaces.slots.marks import Marks, highlight
from csas_gui.ui.workspaces.slots.selection import Selection
from sim.slots import NO_SLOT

_LINE_WIDTHS = 1.0, 2.6
_END_RADIUS = 3.5
_BOW = 0.18


class SlotTool(Tool):
    def __init__(
        self, view: FloorView, selection: Selection, adviser: Adviser, hand: Hand, marks: Marks
    ) -> None:
        self._view, self._selection, self._adviser = view, selection, adviser
        self._hand, self._marks = hand, marks

    @property
    def _shapes(self) -> Shapes:
        return shapes_of(self._selection.shown.project.layout)

    def slot_under(self, point: QPoint) -> int:
        at = self._view.mapFromGlobal(point)
        if not self._view.rect().contains(at):
            return NO_SLOT
        return self._shapes.slot_at(self._view.viewport.to_floor(QPointF(at)))

    def point_of(self, slot: int) -> QPoint:
        return self._view.mapToGlobal(self._centre(slot, self._view.viewport).toPoint())

    def reveal(self, slot: int) -> None:
        """Pan only for a slot that is wholly out of sight, so that none slips from under the pointer."""
        if slot not in self._shapes.within(self._view.viewport.visible):
            self._view.reveal(self._shapes.rect(slot))

    def press(self, pointer: Pointer) -> bool:
        slot = self._shapes.slot_at(pointer.floor)
        if slot == NO_SLOT or (self._selection.shown.sku_in(slot) is None and self._hand.held is None):
            return False
        self._hand.press(slot, self._on_screen(pointer), pointer.modifiers)
        return True

    def move(self, pointer: Pointer) -> None:
        self._hand.drag_to(self._on_screen(pointer))
        over_sku = self._selection.shown.sku_in(self._shapes.slot_at(pointer.floor)) is not None
        self.cursor = self._hand.cursor(over_sku)

    def release(self, pointer: Pointer) -> None:
        self._hand.release(self._on_screen(pointer))
        self.move(pointer)

    def click(self, pointer: Pointer) -> None:
        self._hand.put_back()
        self._selection.choose_slot(self._shapes.slot_at(pointer.floor))

    def key(self, event: QKeyEvent) -> bool:
        pans = bool(event.modifiers() & Qt.KeyboardModifier.ShiftModifier)
        if event.key() in ARROWS and not pans and len(self._shapes.rects):
            self._hand.step_to(on_floor(self._shapes.rects, self._selection.slot, ARROWS[event.key()]), self)
            return True
        return self._hand.key(event, self)

    def tip(self, pointer: Pointer) -> str:
        if self._hand.held is not None:
            return ""
        return self._selection.shown.describe(self._shapes.slot_at(pointer.floor))

    def paint(self, painter: QPainter, viewport: Viewport) -> None:
        slots, origin = self._shapes.within(viewport.visible), viewport.to_screen((0, 0))
        west, south, east, north = self._shapes.rects[slots].T * viewport.scale
        boxes = np.column_stack([origin.x() + west, origin.y() - north, east - west, north - south])
        if not self._adviser.seeking:
            self._link_partners(painter, viewport)
        self._marks.paint(painter, slots, boxes)

    def _link_partners(self, painter: QPainter, viewport: Viewport) -> None:
        """Lines to what the SKU is ordered with, from where it lies or would be dropped."""
        shown, sku, preview = self._selection.shown, self._selection.sku, self._hand.preview
        if sku is None or len(self._selection.skus) > 1:
            return
        slot = preview.slot if preview and preview.allowed else shown.slot_of(sku)
        partners, shares = self._adviser.partners, self._adviser.affinity
        for partner in partners[shown.plan.placed[partners]][::-1]:
            box = viewport.rect(self._shapes.rect(shown.slot_of(partner)))
            painter.setBrush(Qt.BrushStyle.NoBrush)
            if slot != NO_SLOT:
                width = float(np.interp(shares[partner], (0, shares[partners[0]]), _LINE_WIDTHS))
                painter.setPen(QPen(faded(highlight(), 0.85), width))
                painter.drawPath(_arc(self._centre(slot, viewport), box.center()))
            if max(box.width(), box.height()) >= self._marks.label_width:  # A dot would hide the label.
                painter.setPen(QPen(highlight(), 1.5))
                painter.drawRect(box)
            else:
                painter.setPen(QPen(QColor(theme().floor), 1.2))
                painter.setBrush(highlight())
                painter.drawEllipse(box.center(), _END_RADIUS, _END_RADIUS)

    def _centre(self, slot: int, viewport: Viewport) -> QPointF:
        return viewport.to_screen(self._shapes.rect(slot).centre)

    def _on_screen(self, pointer: Pointer) -> QPoint:
        return self._view.mapToGlobal(pointer.screen.toPoint())


def _arc(start: QPointF, end: QPointF) -> QPainterPath:
    """Bowed upwards, so that lines along one rack cover neither it nor each other."""
    way = end - start
    aside = QPointF(way.y(), -way.x()) * (_BOW if way.x() >= 0 else -_BOW)
    path = QPainterPath(start)
    path.quadTo((start + end) / 2 + aside, end)
    return path
