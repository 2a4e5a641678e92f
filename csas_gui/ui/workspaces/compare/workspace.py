"""The floor, and beside it the tabs of charts."""

from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QComboBox, QTabWidget, QWidget

from csas_gui.project.demand import picks_for_colours
from csas_gui.ui.document.changes import Change
from csas_gui.ui.document.document import Document
from csas_gui.ui.kit import spacing
from csas_gui.ui.kit.theme import theme
from csas_gui.ui.kit.widgets import action, captioned, framed, plain_tip, row
from csas_gui.ui.workspaces.base import Workspace
from csas_gui.ui.workspaces.compare.abc_curve import AbcPage
from csas_gui.ui.workspaces.compare.centroids import CentroidsPage
from csas_gui.ui.workspaces.compare.correlation import CorrelationPage
from csas_gui.ui.workspaces.compare.page import Page
from csas_gui.ui.workspaces.compare.progress import ProgressPage
from csas_gui.ui.workspaces.compare.savings import SavingsPage
from csas_gui.ui.workspaces.compare.ways import WaysPage
from csas_gui.ui.workspaces.compare.weeks import WeeksPage
from csas_gui.ui.workspaces.compare.zone_key import ZoneKey, by_origin, by_zone_and_picks
from csas_gui.ui.workspaces.compare.zones import ZonesPage

_PAGES: tuple[tuple[str, type[Page], str], ...] = (
    ("Savings", SavingsPage, "Every scenario's saving, on the earlier and on the latest orders"),
    ("Ways to pick", WaysPage, "Is a larger cart or another route worth more than a re-slot?"),
    ("Zones", ZonesPage, "Distance, trips and picks per trip in each zone"),
    ("Over time", WeeksPage, "The saving week by week"),
    ("Ordered together", CorrelationPage, "Which SKUs are ordered together, and whether they share a zone"),
    ("ABC", AbcPage, "How few SKUs make most of the picks"),
    ("Progress", ProgressPage, "Running searches, live"),
    ("Zone targets", CentroidsPage, "A scenario of the CSAS method, as Table 1 of its paper shows it"),
)
_FLOOR_SHARE = 0.36
_ON_THE_FLOOR = Change.LAYOUT | Change.ORDERS | Change.CURRENT | Change.PLAN | Change.FIGURES


class CompareWorkspace(Workspace):
    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__(document, parent)
        self.floor.set_tool(ZoneKey(document))
        self.colouring = QComboBox()
        self.colouring.addItems(["Zone, stronger with more picks", "Zone that the SKU comes from"])
        self.colouring.currentIndexChanged.connect(self._colour_floor)
        choice = captioned("Colour by", self.colouring, "muted")
        self.toolbar.addWidget(framed(row(*choice, margin=spacing.TINY)))

        self.tabs = QTabWidget()
        self.tabs.setAccessibleName("Charts")
        self.pages = [kind(document) for _, kind, _ in _PAGES]
        for page, (title, _, tip) in zip(self.pages, _PAGES, strict=True):
            page.setContentsMargins(spacing.MEDIUM, spacing.TINY, spacing.SMALL, spacing.TINY)
            self.tabs.setTabToolTip(self.tabs.addTab(page, title), plain_tip(tip))
        self.panel.setContentsMargins(0, 0, 0, 0)
        self.panel.addWidget(self.tabs)

        self.add_command(action(self, "Next chart", lambda: self._turn(1), "next", keys="Ctrl+PgDown"))
        self.add_command(action(self, "Previous chart", lambda: self._turn(-1), "previous", keys="Ctrl+PgUp"))
        self.add_command(action(self, "Save chart as picture…", self._export, "picture", keys="Ctrl+Shift+E"))
        self._split_by_hand = False
        self.splitter.splitterMoved.connect(self._keep_split)

    @property
    def page(self) -> Page:
        return self.pages[self.tabs.currentIndex()]

    def refresh(self, change: Change) -> None:
        if change & _ON_THE_FLOOR:
            self._colour_floor()
        for page in self.pages:
            page.follow(change)

    def resizeEvent(self, event: QResizeEvent) -> None:
        if not self._split_by_hand:
            floor = round(self.width() * _FLOOR_SHARE)
            self.splitter.setSizes([floor, self.width() - floor])

    def _keep_split(self) -> None:
        self._split_by_hand = True

    def _colour_floor(self) -> None:
        project, plan, baseline = self.document.project, self.document.plan, self.document.baseline_plan
        if plan is None or not plan.placed.any():
            colours = None
        elif self.colouring.currentIndex() and baseline:
            colours = by_origin(project.layout, plan, baseline, theme())
        else:
            colours = by_zone_and_picks(
                project.layout, plan, picks_for_colours(project.history.whole), theme()
            )
        self.floor.show_floor(project.layout, colours)

    def _turn(self, steps: int) -> None:
        self.tabs.setCurrentIndex((self.tabs.currentIndex() + steps) % self.tabs.count())

    def _export(self) -> None:
        """Save the chart that has the focus, or else the tab's first."""
        drawn = [chart for chart in self.page.charts if chart.hint is None and chart.isVisible()]
        if drawn:
            next((chart for chart in drawn if chart.hasFocus()), drawn[0]).export()
        else:
            self.status.emit("This tab has no chart to save yet.")
