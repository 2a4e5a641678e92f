"""Asks which batches go on a move sheet."""

from collections.abc import Sequence

from PySide6.QtWidgets import QDialog, QDialogButtonBox, QSpinBox, QWidget

from csas_gui.ui.kit import spacing
from csas_gui.ui.kit.notice import labelled
from csas_gui.ui.kit.widgets import STRETCH, column, label, row


class BatchRangeDialog(QDialog):
    def __init__(self, parent: QWidget, remaining: Sequence[int]) -> None:
        super().__init__(parent)
        self.setWindowTitle("Move sheet")
        low, high = remaining[0] + 1, remaining[-1] + 1
        self.first = QSpinBox(minimum=low, maximum=high, value=low)
        self.last = QSpinBox(minimum=low, maximum=high, value=high)
        self.first.valueChanged.connect(self.last.setMinimum)
        buttons = QDialogButtonBox(
            QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel
        )
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        fields = row(
            labelled("&From batch", self.first, "The first batch on the sheet."),
            labelled("&to batch", self.last, "The last batch on the sheet."),
            STRETCH,
        )
        question = label(f"{len(remaining):,} batches are left. Which go on the sheet?")
        self.setLayout(column(question, fields, buttons, margin=spacing.LARGE, gap=spacing.MEDIUM))


def ask_for_batches(parent: QWidget, remaining: Sequence[int]) -> Sequence[int]:
    """Counted from 0. Empty if the planner cancels."""
    if len(remaining) < 2:
        return remaining
    dialog = BatchRangeDialog(parent, remaining)
    chosen = range(dialog.first.value() - 1, dialog.last.value()) if dialog.exec() else range(0)
    dialog.deleteLater()
    return [batch for batch in remaining if batch in chosen]
