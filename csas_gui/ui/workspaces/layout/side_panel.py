"""The tabs beside the floor."""

from PySide6.QtWidgets import QTabWidget, QWidget

from csas_gui.project.floor_edits.review import Review
from csas_gui.ui.kit.widgets import scrolled
from csas_gui.ui.workspaces.layout.details import Details
from csas_gui.ui.workspaces.layout.editor import Editor
from csas_gui.ui.workspaces.layout.review_panels import ProblemsPanel, UnslottedPanel
from csas_gui.ui.workspaces.layout.zones_panel import ZonesPanel


class SidePanel(QTabWidget):
    def __init__(self, editor: Editor) -> None:
        super().__init__()
        self.setAccessibleName("Layout panel")
        self._editor = editor
        self.details = Details(editor)
        self.zones = ZonesPanel(editor)
        self.problems = ProblemsPanel()
        self.unslotted = UnslottedPanel()
        self.addTab(scrolled(self.details), "Details")
        self.addTab(self.zones, "Zones")
        self.addTab(self.problems, "Problems")
        self.addTab(self.unslotted, "No slot")
        editor.selection_changed.connect(self.refresh)
        editor.refused.connect(self.refresh)

    def refresh(self) -> None:
        self.details.refresh()
        self.zones.refresh()

    def show_review(self, review: Review) -> None:
        self.problems.show_faults(review.faults)
        self.unslotted.show_skus(review.unslotted, self._editor.document.project.sku_names)
        self._count(self.problems, "Problems", len(review.faults))
        self._count(self.unslotted, "No slot", len(review.unslotted))

    def focus_details(self) -> None:
        self.setCurrentIndex(0)
        self.tabBar().setFocus()
        self.focusNextChild()

    def _count(self, page: QWidget, title: str, number: int) -> None:
        short = str(number) if number < 1000 else f"{number // 1000}k"
        self.setTabText(self.indexOf(page), f"{title} ({short})" if number else title)
