"""Selecting, moving and stretching."""

from dataclasses import replace
from math import dist

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent, QPainter

from csas_gui.project.floor_edits.arranging import move
from csas_gui.project.floor_edits.selection import Key, Selection, bounds_of, chosen, things_in, things_of
from csas_gui.project.floor_edits.snapping import carried_points
from csas_gui.ui.kit.floor.tool import Pointer
from csas_gui.ui.kit.floor.view import FloorView
from csas_gui.ui.kit.floor.viewport import Viewport
from csas_gui.ui.kit.theme import theme
from csas_gui.ui.workspaces.layout import ink
from csas_gui.ui.workspaces.layout.editor import Editor
from csas_gui.ui.workspaces.layout.tools.base import ARROWS, REACH, EditTool
from csas_gui.ui.workspaces.layout.tools.handles import AisleEnd, Handle, handles_of
from sim.geometry import Rect

_ADDING = Qt.KeyboardModifier.ShiftModifier | Qt.KeyboardModifier.ControlModifier


class SelectTool(EditTool):
    title, icon, shortcut = "Select", "pointer", "V"
    hint = (
        "Click or drag a box to select; Shift adds. Drag to move, or a grip to stretch. Space and drag pans."
    )
    cursor = Qt.CursorShape.ArrowCursor

    def __init__(self, editor: Editor, view: FloorView) -> None:
        super().__init__(editor, view)
        self._handle: Handle | None = None
        self._grabbed: Key | None = None
        self._before: Selection = frozenset()

    def hover(self, pointer: Pointer) -> None:
        if handle := self._handle_at(pointer):
            self.cursor = handle.cursor
        else:
            movable = self.thing_at(pointer.floor) in self.editor.selection
            self.cursor = Qt.CursorShape.SizeAllCursor if movable else Qt.CursorShape.ArrowCursor

    def begin(self, start: Pointer) -> None:
        self._before = self.editor.selection
        self._handle = self._handle_at(start)
        self._grabbed = None if self._handle else self.thing_at(start.floor)
        if not self._handle and self._grabbed not in self._before:
            self.editor.select(self._kept(start) | ({self._grabbed} if self._grabbed else set()))

    def drag(self, start: Pointer, pointer: Pointer) -> None:
        if not self.dragged:
            return
        if self._handle:
            self._stretch(self._handle, pointer)
        elif self._grabbed:
            self._carry(self._grabbed, start, pointer)
        else:
            band = Rect.around([start.floor, pointer.floor])
            self.editor.select(self._kept(start) | things_in(self.editor.saved, band))

    def finish(self, start: Pointer, pointer: Pointer) -> None:
        if self.dragged:
            self.editor.commit(self.editor.named("Stretch" if self._handle else "Move"))
        elif self._grabbed in self._before:
            clicked = frozenset({self._grabbed})
            self.editor.select(self._before - clicked if start.modifiers & _ADDING else clicked)

    def key(self, event: QKeyEvent) -> bool:
        selection = self.editor.selection
        if event.key() not in ARROWS or not selection or self.start:
            return False
        east, north = self.arrow_step(event)
        verb = self.editor.named("Nudge")
        self.editor.apply(verb, lambda layout: move(layout, selection, east, north), gesture=selection)
        self.view.reveal(Rect.around([bounds_of(self.editor.selected.values()).centre]))
        return True

    def paint_marks(self, painter: QPainter, viewport: Viewport) -> None:
        if self.start and self.pointer and self.dragged and not (self._handle or self._grabbed):
            band = Rect.around([self.start.floor, self.pointer.floor])
            ink.outline(painter, viewport.rect(band), theme().accent, 1, dashed=True)
        for handle in self._handles():
            ink.handle(painter, viewport.to_screen(handle.place))

    def _stretch(self, handle: Handle, pointer: Pointer) -> None:
        (key,) = self._before
        point = pointer.floor if isinstance(handle, AisleEnd) else self.snap(pointer, moving=self._before)
        self.editor.preview(lambda layout: handle.pulled(layout, key, point))
        self.note = handle.note(point, self.editor.unit)

    def _carry(self, grabbed: Key, start: Pointer, pointer: Pointer) -> None:
        selection, anchor = self.editor.selection, things_of(self.editor.saved)[grabbed]
        east, north = pointer.floor[0] - start.floor[0], pointer.floor[1] - start.floor[1]
        carried = carried_points(chosen(self.editor.saved, selection).values(), (anchor.x, anchor.y))
        x, y = self.snap(replace(pointer, floor=(anchor.x + east, anchor.y + north)), carried, selection)
        # A thing that lies off the grid stays put along an axis on which it was hardly moved.
        still = REACH / 2 / self.view.viewport.scale
        straight = bool(pointer.modifiers & Qt.KeyboardModifier.ShiftModifier)
        x = anchor.x if abs(east) < max(still, straight * abs(north)) else x
        y = anchor.y if abs(north) < max(still, straight * abs(east)) else y
        self.editor.preview(lambda layout: move(layout, selection, x - anchor.x, y - anchor.y))
        self.note = f"{self.length(x)}, {self.length(y)}"

    def _kept(self, start: Pointer) -> Selection:
        return self._before if start.modifiers & _ADDING else frozenset()

    def _handles(self) -> list[Handle]:
        things = list(self.editor.selected.values())
        return handles_of(things[0], self.view.viewport.scale) if len(things) == 1 else []

    def _handle_at(self, pointer: Pointer) -> Handle | None:
        nearest = min(self._handles(), key=lambda handle: dist(handle.place, pointer.floor), default=None)
        within = nearest and dist(nearest.place, pointer.floor) * self.view.viewport.scale <= REACH
        return nearest if within else None
