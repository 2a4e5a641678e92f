"""What the tools share: a drag from one point to another, snapping, and a pointer for the keyboard."""

from collections.abc import Sequence
from dataclasses import replace
from typing import ClassVar

from PySide6.QtCore import QLineF, Qt
from PySide6.QtGui import QColor, QKeyEvent, QPainter, QPen
from PySide6.QtWidgets import QApplication, QWidget

from csas_gui.project import wording
from csas_gui.project.floor_edits.selection import Key, Selection, thing_at, things_of
from csas_gui.project.floor_edits.snapping import Magnet
from csas_gui.project.project import Unit
from csas_gui.ui.kit.floor.shapes import shapes_of
from csas_gui.ui.kit.floor.slot_tip import slot_tip
from csas_gui.ui.kit.floor.tool import Pointer, Tool
from csas_gui.ui.kit.floor.view import FloorView
from csas_gui.ui.kit.floor.viewport import Viewport
from csas_gui.ui.kit.theme import theme
from csas_gui.ui.workspaces.layout import colourings, ink
from csas_gui.ui.workspaces.layout.editor import Editor
from sim import Layout
from sim.geometry import Point, Rect
from sim.layout import MAX_LENGTH

REACH = 6.0
"""Pixels within which the pointer catches a handle, a thin wall or a neighbour's line."""

ARROWS: dict[int, Point] = {
    Qt.Key.Key_Left: (-1, 0),
    Qt.Key.Key_Right: (1, 0),
    Qt.Key.Key_Up: (0, 1),
    Qt.Key.Key_Down: (0, -1),
}

_GRID: dict[Unit, float] = {"m": 0.5, "ft": wording.METRES_PER["ft"]}
_FINE_GRID: dict[Unit, float] = {"m": 0.1, "ft": wording.METRES_PER["ft"] / 4}
_FINE_FROM_SCALE = 50
_LONG_STEP = 10


class EditTool(Tool):
    """A subclass previews in `drag`, and keeps the result in `finish`.

    Without a mouse, the arrows move the pointer, and Enter stands for pressing and for letting go.
    """

    title: ClassVar[str]
    icon: ClassVar[str]
    shortcut: ClassVar[str]
    hint: ClassVar[str]
    cursor = Qt.CursorShape.CrossCursor

    def __init__(self, editor: Editor, view: FloorView) -> None:
        self.editor, self.view = editor, view
        self.options: QWidget | None = None
        """Shown above the floor while the tool is in hand."""
        self.panel: QWidget | None = None
        """Shown in place of the side panel meanwhile."""
        self.start: Pointer | None = None
        self.pointer: Pointer | None = None
        self.dragged = False
        """Whether the pointer has left the place where it was pressed."""
        self.note = ""
        """Shown beside the pointer during a drag."""
        self.panning = False
        """While it is set, a drag pans the view."""
        self._guides: tuple[float | None, float | None] = (None, None)
        self._by_keyboard = False

    def begin(self, start: Pointer) -> None:
        """The button went down."""

    def drag(self, start: Pointer, pointer: Pointer) -> None:
        """Called at the press, and whenever the pointer moves after it."""

    def finish(self, start: Pointer, pointer: Pointer) -> None:
        """The button came up."""

    def hover(self, pointer: Pointer) -> None:
        """The pointer moved while no drag is under way."""

    def paint_marks(self, painter: QPainter, viewport: Viewport) -> None:
        """Paint what is the tool's own."""

    def refresh(self) -> None:
        """Bring `options` and `panel` up to date with the document."""

    def colours(self, layout: Layout) -> colourings.Colours:
        return colourings.zones(layout)

    def snap(
        self, pointer: Pointer, carried: Sequence[Point] = ((0, 0),), moving: Selection = frozenset()
    ) -> Point:
        """The pointer's place, drawn to a neighbour's line or to the grid unless Ctrl is held."""
        scale = self.view.viewport.scale
        if not self.editor.snapping or pointer.modifiers & Qt.KeyboardModifier.ControlModifier:
            magnet = Magnet([], wording.METRES_PER[self.editor.unit] / 100, 0)
        else:
            fixed = [thing for key, thing in things_of(self.editor.saved).items() if key not in moving]
            grid = (_FINE_GRID if scale >= _FINE_FROM_SCALE else _GRID)[self.editor.unit]
            magnet = Magnet(fixed, grid, min(REACH / scale, grid / 2) if self._by_keyboard else REACH / scale)
        point, self._guides = magnet.snap(pointer.floor, carried)
        return point

    def arrow_step(self, event: QKeyEvent) -> Point:
        """One grid step; ten with Shift, and a fine one with Ctrl."""
        fine = event.modifiers() & Qt.KeyboardModifier.ControlModifier
        size = (_FINE_GRID if fine else _GRID)[self.editor.unit]
        size *= _LONG_STEP if event.modifiers() & Qt.KeyboardModifier.ShiftModifier else 1
        east, north = ARROWS[event.key()]
        return east * size, north * size

    def thing_at(self, point: Point) -> Key | None:
        scale = self.view.viewport.scale
        return thing_at(self.editor.saved, point, REACH / 2 / scale, ink.DEPOT_RADIUS / scale)

    def length(self, metres: float) -> str:
        return wording.length(metres, self.editor.unit)

    def press(self, pointer: Pointer) -> bool:
        if self.panning:
            return False
        self.abort()
        self.start = self.pointer = pointer = _within_limits(pointer)
        self.begin(pointer)
        self.drag(pointer, pointer)
        return True

    def move(self, pointer: Pointer) -> None:
        self._by_keyboard = False
        self._move(pointer)

    def release(self, pointer: Pointer) -> None:
        if start := self.start:
            self.start = None
            self.finish(start, pointer)
            self.abort()

    def leave(self) -> None:
        if not self.start:
            self.pointer, self._guides = None, (None, None)

    def abort(self) -> None:
        self.start, self.dragged, self.note, self._guides = None, False, "", (None, None)
        self.editor.discard()

    def key(self, event: QKeyEvent) -> bool:
        if event.key() not in (*ARROWS, Qt.Key.Key_Return, Qt.Key.Key_Enter):
            return False
        self._by_keyboard = True
        x, y = self.pointer.floor if self.pointer else self.view.viewport.centre
        east, north = self.arrow_step(event) if event.key() in ARROWS else (0, 0)
        point = x + east, y + north
        self.view.reveal(Rect.around([point]))
        modifiers = event.modifiers() & Qt.KeyboardModifier.ControlModifier
        pointer = Pointer(point, self.view.viewport.to_screen(point), modifiers, held=bool(self.start))
        if event.key() in ARROWS:
            self._move(pointer)
        elif self.start:
            self.release(pointer)
        else:
            self.press(pointer)
        return True

    def tip(self, pointer: Pointer) -> str:
        layout = self.editor.layout
        return "" if self.start else slot_tip(layout, shapes_of(layout).slot_at(pointer.floor))

    def paint(self, painter: QPainter, viewport: Viewport) -> None:
        x, y = self._guides
        across = viewport.to_screen((x or 0, y or 0))
        painter.setPen(QPen(QColor(theme().caution), 1, Qt.PenStyle.DashLine))
        if x is not None:
            painter.drawLine(QLineF(across.x(), 0, across.x(), viewport.height))
        if y is not None:
            painter.drawLine(QLineF(0, across.y(), viewport.width, across.y()))
        self.paint_marks(painter, viewport)
        if self.pointer:
            at = viewport.to_screen(self.pointer.floor)
            if self._by_keyboard:
                painter.setPen(QPen(QColor(theme().text), 1.5))
                painter.drawLine(QLineF(at.x() - 8, at.y(), at.x() + 8, at.y()))
                painter.drawLine(QLineF(at.x(), at.y() - 8, at.x(), at.y() + 8))
            if self.note:
                ink.caption(painter, viewport, at, self.note)

    def _move(self, pointer: Pointer) -> None:
        self.pointer = pointer = _within_limits(pointer)
        if self.start is None:
            self.hover(pointer)
            return
        far = (pointer.screen - self.start.screen).manhattanLength() >= QApplication.startDragDistance() / 2
        self.dragged |= far or self._by_keyboard
        self.drag(self.start, pointer)


def _within_limits(pointer: Pointer) -> Pointer:
    """Zoomed far out, the view shows more than a layout can hold."""
    x, y = (min(max(value, -MAX_LENGTH / 4), MAX_LENGTH / 4) for value in pointer.floor)
    return replace(pointer, floor=(x, y))
