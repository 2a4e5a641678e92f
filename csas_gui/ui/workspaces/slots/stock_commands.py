"""Retiring SKUs and freeing extra slots. Each command turns into its opposite once it has been used."""

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QPushButton

from csas_gui.project import stock_edits, wording
from csas_gui.ui.document.document import Document
from csas_gui.ui.kit.widgets import action, button
from csas_gui.ui.workspaces.slots.selection import Selection


class StockCommands(QObject):
    said = Signal(str)

    def __init__(self, parent: QObject, document: Document, selection: Selection) -> None:
        super().__init__(parent)
        self._document, self._selection = document, selection
        self.retire = action(
            self,
            "Retire",
            self._retire,
            keys="Del",
            tip="A retired SKU needs no slot, and the move list clears the ones that it has",
        )
        self.free = action(
            self,
            "Free extra slot",
            self._free,
            keys="F",
            tip="Plans may use a freed slot, and the move list clears it first",
        )
        selection.changed.connect(self.refresh)
        selection.cursor_moved.connect(self.refresh)

    @property
    def both(self) -> list[QAction]:
        return [self.free, self.retire]

    def refresh(self) -> None:
        slots = self._extra_slots()
        self.retire.setEnabled(bool(self._selection.skus))
        self.retire.setText("Bring back" if self._all_retired() else "Retire")
        self.free.setEnabled(bool(slots))
        self.free.setText(f"{'Keep' if self._all_freed() else 'Free'} extra slot{'s' * (len(slots) > 1)}")

    def _all_retired(self) -> bool:
        skus = list(self._selection.skus)
        return bool(skus) and bool(self._selection.shown.retired[skus].all())

    def _all_freed(self) -> bool:
        slots = self._extra_slots()
        return bool(slots) and self._selection.shown.project.stock.to_clear.issuperset(slots)

    def _extra_slots(self) -> list[int]:
        """The one at the cursor, or else those of the selected SKUs."""
        selection, stock = self._selection, self._selection.shown.project.stock
        if len(selection.skus) <= 1 and selection.slot in stock.extra_slots:
            return [selection.slot]
        return stock.slots_holding(set(map(selection.shown.code, selection.skus)))

    def _retire(self) -> None:
        project, names = self._document.project, list(map(self._selection.shown.code, self._selection.skus))
        skus = wording.count(len(names), "SKU")
        if self._all_retired():
            self._document.edit("Bring back SKUs", stock_edits.bring_back(project, names))
            self.said.emit(f"Brought back {skus}.")
        else:
            self._document.edit("Retire SKUs", stock_edits.retire(project, names))
            self.said.emit(f"Retired {skus}. The next move list clears any stock that is left.")

    def _free(self) -> None:
        project, slots = self._document.project, self._extra_slots()
        counted = wording.count(len(slots), "extra slot")
        if self._all_freed():
            self._document.edit("Keep extra slots", stock_edits.keep_extra_slots(project, slots))
            self.said.emit(f"Kept {counted}. The stock stays there.")
        else:
            self._document.edit("Free extra slots", stock_edits.free_extra_slots(project, slots))
            self.said.emit(f"Freed {counted}. The next move list clears the stock first.")


def command_button(command: QAction) -> QPushButton:
    """A button that follows a command's text and state."""
    made = button(command.text(), command.trigger, tip=command.statusTip())

    def follow() -> None:
        made.setText(command.text())
        made.setAccessibleName(command.text())
        made.setEnabled(command.isEnabled())

    command.changed.connect(follow)
    follow()
    return made
