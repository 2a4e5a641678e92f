"""Picks a SKU up, previews it over slots and drops it, for the mouse and the keyboard alike."""

from typing import Protocol

from PySide6.QtCore import QObject, QPoint, Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QApplication

from csas_gui.ui.document.document import Document
from csas_gui.ui.workspaces.slots import rules
from csas_gui.ui.workspaces.slots.adviser import Adviser
from csas_gui.ui.workspaces.slots.cursor import in_next_rack
from csas_gui.ui.workspaces.slots.effect import Effect
from csas_gui.ui.workspaces.slots.preview import Bubble, Preview
from csas_gui.ui.workspaces.slots.selection import Selection
from sim.slots import NO_SLOT

ENTER_KEYS = Qt.Key.Key_Return, Qt.Key.Key_Enter


class Surface(Protocol):
    """A view of slots. Points are in global screen coordinates."""

    def slot_under(self, point: QPoint) -> int:
        """NO_SLOT where there is none."""

    def point_of(self, slot: int) -> QPoint:
        """Where to speak of a slot."""


class Hand(QObject):
    changed = Signal()
    said = Signal(str)

    def __init__(self, document: Document, selection: Selection, adviser: Adviser, bubble: Bubble) -> None:
        super().__init__(selection)
        self.surfaces: list[Surface] = []
        self.held: int | None = None
        self.preview: Preview | None = None
        self._document, self._selection, self._adviser, self._bubble = document, selection, adviser, bubble
        self._pressed: tuple[int, QPoint] | None = None
        self._target, self._at = NO_SLOT, QPoint()
        adviser.answered.connect(self.look_again)

    def slot_under(self, point: QPoint) -> int:
        return max(surface.slot_under(point) for surface in self.surfaces)

    def preview_of(self, sku: int, slot: int) -> Preview:
        shown = self._selection.shown
        if slot in (NO_SLOT, shown.slot_of(sku)):
            return Preview(shown.code(sku), "Choose a slot to move it to, or a SKU to swap with.", slot=slot)
        if objection := self._objection(sku, slot):
            return Preview("Not allowed", objection, tone="bad", slot=slot)
        other, change = shown.sku_in(slot), self._adviser.change(sku, slot)
        detail = f"{shown.code(sku)} to {shown.slots.label(slot)}"
        if other is not None and shown.plan.placed[sku]:
            detail += f"\n{shown.code(other)} to {shown.place(sku)}"
        parts = ""
        if change is not None:
            effect = Effect.of(shown, sku, slot, change)
            (headline, tone), parts = effect.worded(shown.project.unit), effect.parts(shown)
        else:
            headline, tone = "Saving unknown" if self._adviser.obstacle else "Measuring…", "muted"
        remark = rules.warning(shown, sku, slot) or self._adviser.obstacle
        if not shown.plan.placed[sku]:  # Picks enter or leave the total, which is no gain or loss.
            tone, remark = "", remark or "Its picks are not counted until it has a slot."
        return Preview(headline, detail, remark, tone, slot, change, allowed=True, parts=parts)

    def move(self, sku: int, slot: int, at: QPoint | None = None) -> None:
        """Make a move, or say which rule it breaks."""
        shown, preview = self._selection.shown, self.preview_of(sku, slot)
        if slot in (NO_SLOT, shown.slot_of(sku)):
            return
        if preview.allowed:
            swaps = shown.sku_in(slot) is not None and shown.plan.placed[sku]
            self._document.edit_plan("Swap SKUs" if swaps else "Move SKU", shown.plan.with_sku_at(sku, slot))
        self._selection.choose([sku])
        warning = rules.warning(shown, sku, slot) if preview.allowed else None
        if warning or not preview.allowed:
            self._bubble.pop_up(preview, at or self.surfaces[0].point_of(slot), briefly=True)
        outcome = "" if preview.change is None else f" {preview.headline}."
        done = f"Moved {preview.detail.replace(chr(10), ' and ')}.{outcome} {warning or ''}".rstrip()
        self.said.emit(done if preview.allowed else preview.detail)

    def press(self, slot: int, at: QPoint, modifiers: Qt.KeyboardModifier) -> None:
        """The button went down on a slot."""
        sku = self._selection.shown.sku_in(slot)
        if self.held is not None:
            self._aim(slot, at)
            self._drop()
        elif sku is not None and modifiers & Qt.KeyboardModifier.ControlModifier:
            self._selection.toggle(sku)
        else:
            self._selection.choose_slot(slot)
            self.grip(sku, at)

    def grip(self, sku: int | None, at: QPoint) -> None:
        """The button went down on a SKU. It is picked up once the pointer has travelled."""
        self._pressed = None if sku is None else (sku, at)
        self._bubble.hide()

    def drag_to(self, at: QPoint) -> None:
        if self._pressed and self.held is None:
            sku, start = self._pressed
            if (at - start).manhattanLength() >= QApplication.startDragDistance():
                self._take(sku)
        if self.held is not None:
            self._aim(self.slot_under(at), at)

    def release(self, at: QPoint) -> None:
        if self._pressed and self.held is not None:
            self.drag_to(at)
            self._drop()
        self._pressed = None

    def pick_up(self, surface: Surface) -> None:
        """Hold the selected SKU until Enter or a click drops it."""
        if self._selection.sku is not None and len(self._selection.shown.slots):
            self._take(self._selection.sku)
            self.step_to(max(self._selection.slot, 0), surface)
            self.said.emit("Arrow keys choose a slot, Enter drops the SKU there, Esc puts it back.")

    def step_to(self, slot: int, surface: Surface) -> None:
        """Move the cursor, with the held SKU if there is one."""
        if self.held is None:
            self._selection.choose_slot(slot)
            self.said.emit(self._selection.shown.describe(slot).replace("\n", " · "))
        else:
            self._selection.point_at(slot)
            self._aim(slot, surface.point_of(slot))

    def key(self, event: QKeyEvent, surface: Surface) -> bool:
        """Take the keys that mean the same on every surface."""
        slots = self._selection.shown.slots
        if event.key() in ENTER_KEYS and self.held is None:
            self.pick_up(surface)
        elif event.key() in ENTER_KEYS:
            self._drop()
        elif event.key() in (Qt.Key.Key_PageUp, Qt.Key.Key_PageDown) and len(slots):
            step = 1 if event.key() == Qt.Key.Key_PageDown else -1
            self.step_to(in_next_rack(slots, self._selection.slot, step), surface)
        else:
            return False
        return True

    def cursor(self, over_sku: bool) -> Qt.CursorShape:
        if self.held is not None:
            return Qt.CursorShape.ClosedHandCursor
        return Qt.CursorShape.OpenHandCursor if over_sku else Qt.CursorShape.ArrowCursor

    def put_back(self) -> None:
        self.held = self.preview = self._pressed = None
        self._bubble.hide()
        self.changed.emit()

    def look_again(self) -> None:
        """Renew the preview, since the plan or what is known of it has changed."""
        self.preview = None
        self._aim(self._target, self._at)

    def _objection(self, sku: int, slot: int) -> str | None:
        scenario = self._document.scenario
        if scenario and scenario.outcome and self._document.runs.of(scenario.id):
            return "This scenario is running, and its result would replace the move. Wait, or stop it."
        return rules.objection(self._selection.shown, sku, slot)

    def _take(self, sku: int) -> None:
        self._selection.choose([sku])
        self.held, self.preview = sku, None

    def _aim(self, slot: int, at: QPoint) -> None:
        if self.held is None:
            return
        self._target, self._at = slot, at
        if self.preview is None or self.preview.slot != slot:
            self.preview = self.preview_of(self.held, slot)
            self.changed.emit()
        self._bubble.pop_up(self.preview, at)

    def _drop(self) -> None:
        sku = self.held
        self.put_back()
        if sku is not None:
            self.move(sku, self._target, self._at)
