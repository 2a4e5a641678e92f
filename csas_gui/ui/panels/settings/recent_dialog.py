"""Moves the line between a project's earlier orders and the latest, which are held back as a test."""

from PySide6.QtWidgets import QDialog, QDialogButtonBox, QWidget

from csas_gui.project.project import History
from csas_gui.ui.kit import spacing
from csas_gui.ui.kit.widgets import STRETCH, column, framed, label
from csas_gui.ui.panels.settings.recent_line import RecentLine

EXPLANATION = (
    "The plan uses every order. Its saving is tested on the latest ones, with a trial plan that lacks them."
)


class RecentOrdersDialog(QDialog):
    def __init__(self, history: History, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.setWindowTitle("Orders held back as a test")
        self.setMinimumWidth(620)
        self._history = history
        self.line = RecentLine(history.whole, len(history.fitted)) if len(history.whole) else None
        buttons = QDialogButtonBox(
            QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel
        )
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        card = framed(column(self.line or label("There are no orders yet."), margin=spacing.MEDIUM), "card")
        hint = label("To bring test orders in a file of their own, use File > Import.", "muted", wrap=True)
        parts = label(EXPLANATION, wrap=True), card, hint, STRETCH, buttons
        self.setLayout(column(*parts, margin=spacing.LARGE, gap=spacing.MEDIUM))

    def history(self) -> History:
        """The history that was given, if the line has not moved."""
        if self.line is None or self.line.first_recent == len(self._history.fitted):
            return self._history
        return History.split(self._history.whole, self.line.first_recent)
