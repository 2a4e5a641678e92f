"""The selected SKUs and the slot cursor, which the floor, the rack and the list all share."""

from collections.abc import Sequence

from PySide6.QtCore import QObject, Signal

from csas_gui.ui.workspaces.slots.shown import Shown
from sim.slots import NO_SLOT


class Selection(QObject):
    changed = Signal()
    """Other SKUs are selected."""
    cursor_moved = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.shown = Shown()
        self.skus: tuple[int, ...] = ()
        self.sku: int | None = None
        """The one of `skus` that was chosen last."""
        self.slot = NO_SLOT

    def follow(self, shown: Shown) -> None:
        """Keep the same SKUs selected in another plan, and the cursor with them."""
        before, self.shown = self.shown, shown
        if shown.project.layout is not before.project.layout:
            self.slot = NO_SLOT
        if shown.plan.skus != before.plan.skus:
            self.skus, self.sku = (), None
        elif self.sku is not None and self.slot in (NO_SLOT, before.slot_of(self.sku)):
            self.slot = shown.slot_of(self.sku)

    def choose(self, skus: Sequence[int], last: int | None = None) -> None:
        """Select SKUs, and put the cursor on the `last` chosen."""
        sku = last if last in skus else next(reversed(skus), None)
        self._select(tuple(skus), sku, self.slot if sku is None else self.shown.slot_of(sku))

    def choose_slot(self, slot: int) -> None:
        sku = self.shown.owner_of(slot)
        self._select(() if sku is None else (sku,), sku, slot)

    def toggle(self, sku: int) -> None:
        others = [other for other in self.skus if other != sku]
        self.choose(others if sku in self.skus else [*others, sku])

    def point_at(self, slot: int) -> None:
        """Move the cursor alone."""
        self._select(self.skus, self.sku, slot)

    def _select(self, skus: tuple[int, ...], sku: int | None, slot: int) -> None:
        other_skus, other_slot = (skus, sku) != (self.skus, self.sku), slot != self.slot
        self.skus, self.sku, self.slot = skus, sku, slot
        if other_skus:
            self.changed.emit()
        if other_slot:
            self.cursor_moved.emit()
