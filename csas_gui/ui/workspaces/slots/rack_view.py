"""One rack from the front: bays across, with the first on the left, and levels upwards."""

import numpy as np
from PySide6.QtCore import QEvent, QPoint, QRect, QRectF, QSize, Qt
from PySide6.QtGui import (
    QBrush,
    QColor,
    QHelpEvent,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QResizeEvent,
    QWheelEvent,
)
from PySide6.QtWidgets import QAbstractScrollArea, QFrame, QScrollBar, QToolTip

from csas_gui.project.floor_edits.numbering import bay_labels, level_labels
from csas_gui.ui.kit import spacing
from csas_gui.ui.kit.theme import faded, theme
from csas_gui.ui.kit.widgets import plain_tip
from csas_gui.ui.workspaces.slots.cursor import ARROWS
from csas_gui.ui.workspaces.slots.hand import Hand
from csas_gui.ui.workspaces.slots.marks import Marks
from csas_gui.ui.workspaces.slots.rack_front import LEVEL_HEIGHTS, RackFront, levels_in_sight
from csas_gui.ui.workspaces.slots.selection import Selection
from sim.arrays import Floats, Ints
from sim.slots import NO_SLOT

_OVERHANG = 10
"""How far a mark may reach beyond its slot."""
_LEFT, _TOP, _BOTTOM = 26, spacing.TINY, 17
"""Margins, for the numbers of the levels and the bays."""


class RackView(QAbstractScrollArea):
    """Shows the rack that the cursor is in, or was in last."""

    def __init__(self, selection: Selection, hand: Hand, marks: Marks) -> None:
        super().__init__()
        self._selection, self._hand, self._marks = selection, hand, marks
        self._front: RackFront | None = None
        self._boxes: Ints = np.empty((0, 0, 4), int)
        """Those of the front's slots, before any scrolling."""
        self._bay_labels: list[str] = []
        self._level_labels: list[str] = []
        self._levels, self._aimed_at = 1, NO_SLOT
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setAccessibleName("Front view of the rack")
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.viewport().setMouseTracking(True)

    @property
    def _grid(self) -> Ints:
        return self._front.grid if self._front else np.empty((0, 0), int)

    @property
    def first_slot(self) -> int:
        return int(self._grid[-1, 0]) if self._grid.size else NO_SLOT

    @property
    def title(self) -> str:
        if self.first_slot == NO_SLOT:
            return ""
        aisle, side, _ = self._selection.shown.slots.place(self.first_slot)
        return f"Aisle {aisle}, {'left' if side == 'L' else 'right'} rack"

    def follow_layout(self) -> None:
        """Take one height for all of a layout's racks, so that the floor never jumps under the pointer."""
        self._front, self._boxes = None, np.empty((0, 0, 4), int)
        self._levels = levels_in_sight(self._selection.shown.project.layout)
        self.setMinimumHeight(self._height_for(LEVEL_HEIGHTS[0]))
        self.setMaximumHeight(self._height_for(LEVEL_HEIGHTS[1]))

    def follow_cursor(self) -> None:
        slots, slot = self._selection.shown.slots, self._selection.slot
        if slot == NO_SLOT and not self._grid.size and len(slots):
            slot = 0
        if slot != NO_SLOT:
            self._front = RackFront(self._selection.shown.project.layout, slot)
            self._bay_labels, self._level_labels = (
                bay_labels(self._front.rack),
                level_labels(self._front.rack),
            )
            self._fit_scroll_bars()
            self._scroll_to(slot)
        self.viewport().update()

    def follow_hand(self) -> None:
        """Repaint only the slots that a drag leaves and enters."""
        left, self._aimed_at = self._aimed_at, self._hand.preview.slot if self._hand.preview else NO_SLOT
        slots, boxes = self._in_sight()
        for box in boxes[(slots == left) | (slots == self._aimed_at)].tolist():
            self.viewport().update(QRect(*box).adjusted(-_OVERHANG, -_OVERHANG, _OVERHANG, _OVERHANG))

    def slot_under(self, point: QPoint) -> int:
        at = self.viewport().mapFromGlobal(point)
        if not self.isVisible() or not self._area().contains(at.toPointF()):
            return NO_SLOT
        slots, boxes = self._in_sight()
        inside = (boxes[:, :2] <= at.toTuple()) & (boxes[:, :2] + boxes[:, 2:] > at.toTuple())
        return int(slots[inside.all(axis=1)].max(initial=NO_SLOT))

    def point_of(self, slot: int) -> QPoint:
        slots, boxes = self._in_sight()
        box = next((QRectF(*box) for box in boxes[slots == slot].tolist()), self._area())
        return self.viewport().mapToGlobal(box.center().toPoint())

    def sizeHint(self) -> QSize:
        return QSize(400, self.minimumHeight())

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit_scroll_bars()
        self._scroll_to(self._selection.slot)

    def paintEvent(self, event: QPaintEvent) -> None:
        slots, boxes = self._in_sight()
        dirty = event.rect().adjusted(-_OVERHANG, -_OVERHANG, _OVERHANG, _OVERHANG)
        due = (boxes[:, 0] <= dirty.right()) & (boxes[:, 0] + boxes[:, 2] >= dirty.left())
        with QPainter(self.viewport()) as painter:
            painter.fillRect(event.rect(), QColor(theme().surface))
            self._number(painter, slots, boxes)
            slots, boxes = slots[due], boxes[due]
            painter.setClipRect(self._area().adjusted(-2, -_TOP, 2, 2))
            colours = self._marks.colours[slots].tolist()
            for (left, top, width, height), colour in zip(boxes.tolist(), colours, strict=True):
                painter.fillRect(left, top, width - 1, height - 1, QColor(colour))
            for left, top, width, height in boxes[self._selection.shown.slots.blocked[slots]].tolist():
                painter.setPen(Qt.PenStyle.NoPen)
                painter.setBrush(QBrush(faded(theme().wall, 0.7), Qt.BrushStyle.BDiagPattern))
                painter.drawRect(left, top, width - 1, height - 1)
            self._marks.paint(painter, slots, boxes - (0.0, 0.0, 1.0, 1.0))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        at = event.globalPosition().toPoint()
        if event.button() == Qt.MouseButton.LeftButton and (slot := self.slot_under(at)) != NO_SLOT:
            self._hand.press(slot, at, event.modifiers())

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        at = event.globalPosition().toPoint()
        self._hand.drag_to(at)
        over_sku = self._selection.shown.sku_in(self.slot_under(at)) is not None
        self.viewport().setCursor(self._hand.cursor(over_sku))

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            self._hand.release(event.globalPosition().toPoint())

    def wheelEvent(self, event: QWheelEvent) -> None:
        if self.verticalScrollBar().maximum():
            super().wheelEvent(event)
        else:
            bar = self.horizontalScrollBar()
            bar.setValue(bar.value() - event.angleDelta().x() - event.angleDelta().y())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in ARROWS and self._grid.size:
            right, up = ARROWS[event.key()]
            slot = self.first_slot
            for row, column in np.argwhere(self._grid == self._selection.slot):
                place = np.clip((row - up, column + right), 0, np.subtract(self._grid.shape, 1))
                slot = int(self._grid[tuple(place)])
            self._hand.step_to(slot, self)
        elif not self._hand.key(event, self):
            super().keyPressEvent(event)

    def viewportEvent(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.ToolTip and isinstance(event, QHelpEvent) and self._hand.held is None:
            text = self._selection.shown.describe(self.slot_under(event.globalPos()))
            QToolTip.showText(event.globalPos(), plain_tip(text), self)
            return True
        return super().viewportEvent(event)

    def _height_for(self, level_height: int) -> int:
        scroll_bar = self.horizontalScrollBar().sizeHint().height()
        return _TOP + self._levels * level_height + _BOTTOM + scroll_bar

    def _area(self) -> QRectF:
        return QRectF(self.viewport().rect().adjusted(_LEFT, _TOP, -spacing.MEDIUM, -_BOTTOM))

    def _fit_scroll_bars(self) -> None:
        """Sooner than drop the labels, the rack scrolls."""
        if self._front is None:
            for bar in self._bars():
                bar.setRange(0, 0)
            return
        area, narrowest = self._area(), max(self._marks.label_width + spacing.TINY, 2 * spacing.MEDIUM)
        self._boxes = boxes = self._front.boxes((area.width(), area.height()), narrowest)
        for axis, (bar, room) in enumerate(zip(self._bars(), (area.width(), area.height()), strict=True)):
            bar.setRange(0, max(int((boxes[..., axis] + boxes[..., axis + 2]).max() - room), 0))
            bar.setSingleStep(int(boxes[..., axis + 2].max()))
            bar.setPageStep(int(room))

    def _bars(self) -> tuple[QScrollBar, QScrollBar]:
        return self.horizontalScrollBar(), self.verticalScrollBar()

    def _scroll_to(self, slot: int) -> None:
        for box in self._boxes[self._grid == slot].tolist():
            for bar, start, size in zip(self._bars(), box[:2], box[2:], strict=True):
                bar.setValue(min(max(bar.value(), start + size - bar.pageStep()), start))

    def _in_sight(self) -> tuple[Ints, Floats]:
        """The slots that can be seen, and the left, top, width and height of each."""
        area, (across, down) = self._area(), self._bars()
        boxes = self._boxes.reshape(-1, 4) + np.array([_LEFT - across.value(), _TOP - down.value(), 0, 0])
        left, top, width, height = boxes.T
        seen = (left + width > area.left()) & (left < area.right())
        seen &= (top + height > area.top()) & (top < area.bottom())
        return self._grid.ravel()[seen], boxes[seen]

    def _number(self, painter: QPainter, slots: Ints, boxes: Floats) -> None:
        if not len(slots):
            return
        table, centred = self._selection.shown.slots, Qt.AlignmentFlag.AlignCenter
        painter.setFont(self._marks.font)
        painter.setPen(QColor(theme().muted))
        for level, index in zip(*np.unique(table.level[slots], return_index=True), strict=True):
            _, top, _, height = boxes[index].tolist()
            beside = QRectF(spacing.TINY, top, _LEFT - spacing.TINY, height)
            painter.drawText(beside, centred, self._level_labels[level - 1])
        foot = min((boxes[:, 1] + boxes[:, 3]).max(), self._area().bottom())
        positions, scrolled = table.rack_of(slots[0]).positions, _LEFT - self.horizontalScrollBar().value()
        bay_width = positions * self.horizontalScrollBar().singleStep()
        for bay in np.unique(table.bay[slots]).tolist():
            left = scrolled + (bay - 1) * bay_width
            under = QRectF(left, foot, bay_width, _BOTTOM)
            if under.center().x() > _LEFT:
                painter.drawText(under, centred, self._bay_labels[bay - 1])
            if positions > 1 and left >= _LEFT:
                painter.drawLine(left - 1, _TOP, left - 1, int(foot) + spacing.TINY)
