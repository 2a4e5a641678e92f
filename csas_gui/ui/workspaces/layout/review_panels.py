"""The list of the floor's problems, and that of the SKUs without a slot."""

from collections.abc import Mapping

from PySide6.QtCore import QModelIndex, QStringListModel, Qt, Signal
from PySide6.QtWidgets import QListView, QWidget

from csas_gui.ui.kit import spacing
from csas_gui.ui.kit.widgets import column, label
from sim.faults import Fault


class _ListPanel(QWidget):
    def __init__(self, name: str, when_empty: str, when_filled: str) -> None:
        super().__init__()
        self._advice = when_empty, when_filled
        self.note = label(when_empty, "muted", wrap=True)
        self.note.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.lines = QStringListModel(self)
        self.view = QListView()
        self.view.setAccessibleName(name)
        self.view.setEditTriggers(QListView.EditTrigger.NoEditTriggers)
        self.view.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.view.setModel(self.lines)
        self.setLayout(column(self.note, self.view, margin=spacing.MEDIUM))
        self.view.hide()

    def _show_lines(self, lines: list[str]) -> None:
        if lines != self.lines.stringList():
            self.lines.setStringList(lines)
        self.note.setText(self._advice[bool(lines)])
        self.view.setVisible(bool(lines))


class ProblemsPanel(_ListPanel):
    chosen = Signal(object)
    """Carries the fault to go to."""

    def __init__(self) -> None:
        super().__init__(
            "Problems",
            "No problems. Every aisle can be reached from its depot.",
            "Choose a problem to go to it. An unfinished floor can still be saved.",
        )
        self._faults: tuple[Fault, ...] = ()
        self.view.setWordWrap(True)
        self.view.setSpacing(2)
        self.view.clicked.connect(self._choose)
        self.view.activated.connect(self._choose)

    def show_faults(self, faults: tuple[Fault, ...]) -> None:
        self._faults = faults
        self._show_lines([fault.message for fault in faults])

    def _choose(self, index: QModelIndex) -> None:
        self.chosen.emit(self._faults[index.row()])


class UnslottedPanel(_ListPanel):
    def __init__(self) -> None:
        super().__init__(
            "SKUs with no slot",
            "SKUs whose slots are edited away are listed here. There are none.",
            "Undo brings back a slot with its SKU. Or place these in Slots, or optimize.",
        )
        self.view.setUniformItemSizes(True)

    def show_skus(self, skus: tuple[str, ...], names: Mapping[str, str]) -> None:
        self._show_lines([f"{sku} · {names[sku]}" if names.get(sku) else sku for sku in skus])
