"""What the four workspaces have in common: tools above, the floor in the middle, a panel at the side."""

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtGui import QAction, QShowEvent
from PySide6.QtWidgets import QSplitter, QToolBar, QWidget

from csas_gui.ui.document.changes import EVERYTHING, Change
from csas_gui.ui.document.document import Document
from csas_gui.ui.kit import spacing
from csas_gui.ui.kit.floor.view import FloorView
from csas_gui.ui.kit.theme import active
from csas_gui.ui.kit.widgets import column, framed


class Workspace(QWidget):
    """A subclass fills `toolbar`, `centre` and `panel`, and brings itself up to date in `refresh`."""

    status = Signal(str)
    """A line for the status bar."""

    def __init__(
        self, document: Document, parent: QWidget | None = None, panel_width: int = spacing.PANEL_WIDTH
    ) -> None:
        super().__init__(parent)
        self.document = document
        self.floor = FloorView()
        self.floor.hint = "There is no floor plan yet.\nDraw one in Layout, or choose File > Import."
        self.toolbar = QToolBar(iconSize=QSize(spacing.ICON, spacing.ICON))
        self.centre = column(self.toolbar, self.floor, gap=0)
        self.centre.setStretchFactor(self.floor, 1)
        self.panel = column(margin=spacing.MEDIUM)
        self.splitter = QSplitter(handleWidth=1, childrenCollapsible=False)
        self.splitter.addWidget(framed(self.centre))
        self.splitter.addWidget(framed(self.panel, "panel"))
        self.splitter.setStretchFactor(0, 1)
        self.splitter.setSizes([1, panel_width])
        self.setLayout(column(self.splitter))
        self.setFocusProxy(self.floor)
        self._missed = EVERYTHING
        document.changed.connect(self._follow)
        active.changed.connect(self._follow_theme)

    def refresh(self, change: Change) -> None:
        """Catch up with the document, and call `floor.show_floor`.

        Called only while the workspace is in sight; what it missed comes at once when it is shown. A new
        theme comes as every change but PROJECT.
        """
        raise NotImplementedError

    def add_command(self, command: QAction) -> QAction:
        """Make a command's keys work while the focus is in this workspace, and list it in the Tools menu."""
        command.setShortcutContext(Qt.ShortcutContext.WidgetWithChildrenShortcut)
        self.addAction(command)
        return command

    def showEvent(self, event: QShowEvent) -> None:
        self._follow(Change(0))

    def _follow_theme(self) -> None:
        self._follow(EVERYTHING & ~Change.PROJECT)

    def _follow(self, change: Change) -> None:
        self._missed |= change
        if not self.isVisible() or not self._missed:
            return
        change, self._missed = self._missed, Change(0)
        was_blank = self.floor.picture.layout.bounds is None
        self.floor.unit = self.document.project.unit
        self.refresh(change)
        if Change.PROJECT in change or (was_blank and Change.ORDERS in change):
            self.floor.fit()
