"""The content of the move list window."""

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QHideEvent, QShowEvent
from PySide6.QtWidgets import QTabWidget, QWidget

from csas_gui.ui.document.changes import Change
from csas_gui.ui.document.document import Document
from csas_gui.ui.kit import spacing
from csas_gui.ui.kit.widgets import column, label, plain_tip
from csas_gui.ui.panels.moves.batches import BatchesTab
from csas_gui.ui.panels.moves.curve import CurveTab
from csas_gui.ui.panels.moves.results import ResultsTab

_WIDEST_NAME = 420


class MovesView(QWidget):
    """Follows the selected scenario, and works only while it is shown."""

    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._document = document
        self.batches, self.curve, self.results = (
            BatchesTab(document),
            CurveTab(document),
            ResultsTab(document),
        )
        self.tabs = QTabWidget()
        self.tabs.setAccessibleName("Move list views")
        self.tabs.addTab(self.batches, "Move &list")
        self.tabs.addTab(self.curve, "Saving against m&oves")
        self.tabs.addTab(self.results, "&Results")
        self._route = label("", "heading")
        self._route.setContentsMargins(0, 0, spacing.MEDIUM, spacing.TINY)
        self.tabs.setCornerWidget(self._route)
        self.setLayout(column(self.tabs))
        document.changed.connect(self._follow)

    def sizeHint(self) -> QSize:
        return QSize(1120, 600)

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    def hideEvent(self, event: QHideEvent) -> None:
        if not event.spontaneous():  # A minimized window works on.
            self.batches.stop()
            self.curve.stop()
            self.results.stop()

    def _follow(self, change: Change) -> None:
        if self.isVisible() and change != Change.FIGURES:
            self._refresh()

    def _refresh(self) -> None:
        scenario = self._document.scenario
        text = f"Scenario: {scenario.name}" if scenario else ""
        self._route.setText(self.fontMetrics().elidedText(text, Qt.TextElideMode.ElideRight, _WIDEST_NAME))
        self._route.setToolTip(plain_tip(text))
        self.batches.refresh()
        self.curve.refresh()
        self.results.refresh()
