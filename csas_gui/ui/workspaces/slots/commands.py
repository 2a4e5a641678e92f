"""The workspace's commands, and when each can be used."""

import numpy as np
from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QWidget

from csas_gui.project import wording
from csas_gui.ui.document.document import Document
from csas_gui.ui.kit.widgets import action
from csas_gui.ui.workspaces.slots import edits
from csas_gui.ui.workspaces.slots.adviser import Adviser
from csas_gui.ui.workspaces.slots.dialogs import ClassDialog, MoveDialog
from csas_gui.ui.workspaces.slots.hand import Hand
from csas_gui.ui.workspaces.slots.selection import Selection
from sim.slots import NO_SLOT
from solver.exact.method import Exact

PROVABLE_SKUS = 8
"""A whole aisle is beyond a proof. This many take seconds, even where orders are long."""


class Commands(QObject):
    said = Signal(str)

    def __init__(
        self, window: QWidget, document: Document, selection: Selection, adviser: Adviser, hand: Hand
    ) -> None:
        super().__init__(window)
        self._window, self._document = window, document
        self._selection, self._adviser, self._hand = selection, adviser, hand
        self.best_slots = action(
            self,
            "Best slots for this SKU",
            self._seek,
            "target",
            keys="B",
            tip="Light up the slots where the selected SKU would save the most",
        )
        self.best_slots.setIconText("Best slots")
        self.move = action(
            self,
            "Move to slot…",
            self._ask_slot,
            "moves",
            keys="M",
            tip="Move the selected SKU to a slot that you type",
        )
        self.move.setIconText("Move to")
        self.pin = action(
            self,
            "Pin",
            self._toggle_pins,
            "pin",
            keys="P",
            tip="Hold the selected SKUs where they lie, or let them move again",
        )
        self.storage_class = action(
            self,
            "Set storage class…",
            self._ask_class,
            "tag",
            keys="S",
            tip="Mark the selected SKUs as cold, heavy or of another class",
        )
        self.optimize = action(
            self,
            "Optimize the rest",
            self._optimize,
            "optimize",
            keys="Ctrl+Shift+P",
            tip="Make a new scenario that moves every SKU but the pinned ones",
        )
        self.solve_skus = action(
            self,
            "Solve these SKUs exactly",
            self._solve_skus,
            "exact",
            keys="Ctrl+Shift+X",
            tip="Find the proven best places for the selected SKUs, with all others staying put. "
            "It suits up to about a dozen",
        )
        self.solve_aisle = action(
            self,
            f"Solve this aisle's {PROVABLE_SKUS} most picked SKUs exactly",
            self._solve_aisle,
            "exact",
            keys="Ctrl+Shift+A",
            tip="Find the proven best places for the busiest unpinned SKUs of the selected rack's aisle",
        )
        self.unpin_all = action(self, "Unpin all", self._unpin_all, tip="Let every pinned SKU move again")
        self.keep_blocks = action(
            self,
            "Keep SKUs in their block",
            self._switch_blocks,
            tip="Turn this off to move SKUs between blocks in the shown scenario",
        )
        for switch in (self.best_slots, self.pin, self.keep_blocks):
            switch.setCheckable(True)
        selection.changed.connect(self.refresh)
        selection.cursor_moved.connect(self.refresh)
        adviser.advised.connect(self.refresh)

    @property
    def on_skus(self) -> list[QAction]:
        return [self.best_slots, self.move, self.pin, self.storage_class]

    @property
    def exact(self) -> list[QAction]:
        return [self.solve_skus, self.solve_aisle]

    @property
    def rarer(self) -> list[QAction]:
        return [self.storage_class, self.keep_blocks, self.unpin_all]

    def refresh(self) -> None:
        shown, skus = self._selection.shown, list(self._selection.skus)
        has_floor = bool(len(shown.slots))
        solvable = has_floor and bool(shown.orders.lines)
        self.best_slots.setEnabled(self._adviser.seeking or (solvable and bool(skus)))
        self.best_slots.setChecked(self._adviser.seeking)
        self.move.setEnabled(has_floor and len(skus) == 1)
        self.pin.setEnabled(bool(skus))
        self.pin.setChecked(self._all_pinned())
        self.storage_class.setEnabled(bool(skus))
        self.optimize.setEnabled(solvable)
        self.solve_skus.setEnabled(solvable and len(skus) > 1)
        self.solve_aisle.setEnabled(solvable and bool(self._busiest_in_aisle()))
        self.unpin_all.setEnabled(bool(shown.pinned.any()))
        self.keep_blocks.setEnabled(solvable and len(shown.project.layout.blocks) > 1)
        self.keep_blocks.setChecked(shown.rules.keep_blocks)

    def _all_pinned(self) -> bool:
        skus = list(self._selection.skus)
        return bool(skus) and bool(self._selection.shown.pinned[skus].all())

    def _tell(self, text: str) -> None:
        self.refresh()
        self.said.emit(text)

    def _seek(self) -> None:
        self._adviser.seek(self.best_slots.isChecked())

    def _ask_slot(self) -> None:
        sku = self._selection.sku
        if sku is None:
            return
        self._hand.put_back()
        dialog = MoveDialog(self._window, self._selection.shown, sku, self._hand, self._adviser)
        if dialog.exec():
            self._hand.move(sku, dialog.slot)
        dialog.deleteLater()

    def _toggle_pins(self) -> None:
        edit = edits.unpin if self._all_pinned() else edits.pin
        self._tell(edit(self._document, self._selection.shown, self._selection.skus))

    def _unpin_all(self) -> None:
        shown = self._selection.shown
        self._tell(edits.unpin(self._document, shown, range(len(shown.plan.skus))))

    def _ask_class(self) -> None:
        shown, skus = self._selection.shown, self._selection.skus
        subject = f"SKU {shown.code(skus[0])}" if len(skus) == 1 else wording.count(len(skus), "SKU")
        in_use = [*shown.project.sku_classes.values(), *shown.slots.storage_class.values()]
        self._hand.put_back()
        dialog = ClassDialog(self._window, subject, shown.storage_class(skus[-1]), in_use)
        if dialog.exec():
            self._tell(
                edits.set_storage_class(self._document, self._selection.shown, skus, dialog.storage_class)
            )
        dialog.deleteLater()

    def _switch_blocks(self) -> None:
        self._tell(edits.keep_blocks(self._document, self._selection.shown, self.keep_blocks.isChecked()))

    def _optimize(self) -> None:
        self._tell(edits.optimize_rest(self._document, self._selection.shown))

    def _solve_skus(self) -> None:
        shown = self._selection.shown
        skus = tuple(map(shown.code, self._selection.skus))
        self._tell(
            edits.solve_exactly(self._document, shown, Exact(skus=skus), wording.count(len(skus), "SKU"))
        )

    def _solve_aisle(self) -> None:
        shown = self._selection.shown
        aisle = shown.slots.place(self._selection.slot)[0]
        method = Exact(skus=tuple(map(shown.code, self._busiest_in_aisle())))
        self._tell(
            edits.solve_exactly(
                self._document, shown, method, f"{wording.count(len(method.skus), 'SKU')} of aisle {aisle}"
            )
        )

    def _busiest_in_aisle(self) -> list[int]:
        shown, slot = self._selection.shown, self._selection.slot
        if slot == NO_SLOT:
            return []
        skus = shown.occupants[shown.slots.aisle == shown.slots.aisle[slot]]
        skus = skus[skus >= 0]
        skus = skus[~shown.pinned[skus]]
        by_picks = np.argsort(-shown.orders.frequency[skus], kind="stable")
        return [int(sku) for sku in skus[by_picks[:PROVABLE_SKUS]]]
