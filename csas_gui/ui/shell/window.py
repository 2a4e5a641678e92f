"""The main window. It puts the parts together and owns none of their logic."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import QByteArray, QSettings, Qt, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QApplication, QDialog, QMainWindow, QProgressBar, QStackedWidget, QWidget

from csas_gui.project.project import Project
from csas_gui.project.wording import count
from csas_gui.ui.document.changes import Change
from csas_gui.ui.document.document import Document
from csas_gui.ui.document.tasks import Task
from csas_gui.ui.kit.icons import icon
from csas_gui.ui.kit.widgets import column, framed, label
from csas_gui.ui.panels.scenarios.table import ScenarioTable
from csas_gui.ui.shell.context_bar import ContextBar
from csas_gui.ui.shell.files import ProjectFiles
from csas_gui.ui.shell.header import Header
from csas_gui.ui.shell.help import Manual
from csas_gui.ui.shell.menus import Menus, MenuTargets
from csas_gui.ui.shell.table_dock import TableDock
from csas_gui.ui.shell.welcome import Welcome
from csas_gui.ui.shell.workspaces import Workspaces

_STATUS_MILLISECONDS = 8000
_BUSY_BAR_WIDTH = 120


class MainWindow(QMainWindow):
    def __init__(self) -> None:
        super().__init__()
        self.document = Document(parent=self)
        self.files = ProjectFiles(self.document, self)
        self.workspaces = Workspaces(self.document)
        self.table = ScenarioTable(self.document)
        self.dock = TableDock(self, self.table)
        targets = MenuTargets(
            self.document,
            self.files,
            self.workspaces,
            self.table,
            self.dock,
            self.take_files,
            self.show_moves,
            partial(self.show_moves, results=True),
            self.show_manual,
            self.focus_next_pane,
        )
        self.menus = Menus(self, targets)
        switches = list(self.workspaces.switches.values())
        self.header = Header(self.document, switches, self.table.commands, self.menus.move_list)
        show_layout = self.workspaces.switches["Layout"].trigger
        self.context = ContextBar(self.document, self.menus, show_layout)
        self.welcome = Welcome(
            self.menus.sample, self.menus.shop_sample, self.menus.own_files, self.menus.open
        )
        self._pages = QStackedWidget()
        self._pages.addWidget(self.welcome)
        self._pages.addWidget(framed(column(self.header, self.context, self.workspaces, gap=0)))
        self.setCentralWidget(self._pages)
        self._contents = label(role="muted")
        self.busy = QProgressBar(maximum=0, textVisible=False)
        self.busy.hide()
        self.busy.setFixedWidth(_BUSY_BAR_WIDTH)
        self.busy.setAccessibleName("Measuring")
        self.statusBar().addPermanentWidget(self.busy)
        self.statusBar().addPermanentWidget(self._contents)
        self.moves_window: QDialog | None = None
        self.manual: Manual | None = None

        self.welcome.recent_chosen.connect(self.files.open)
        self.table.wage_wanted.connect(self.menus.shift.trigger)
        self.files.opened.connect(self._show_project)
        self.files.saved.connect(self._show_title)
        for said in (self.files.said, self.workspaces.status, self.table.commands.said):
            said.connect(self._tell)
        self.document.changed.connect(self._follow)
        self.document.began_measuring.connect(self.busy.show)
        self.document.undo_stack.cleanChanged.connect(self._follow_clean)
        self.setAcceptDrops(True)
        self.setWindowIcon(icon("app"))
        self.setWindowTitle("CSAS Planner")
        self._restore_state()
        self.welcome.setFocus()

    @property
    def has_project(self) -> bool:
        return self._pages.currentWidget() is not self.welcome

    def take_files(self, paths: Sequence[Path] = ()) -> None:
        """Open a project file. Import others into the open project, or else start one from them."""
        if paths and paths[0].suffix.lower() == ".csas":
            self.files.open(paths[0])
        elif self.has_project:
            self.files.import_files(paths)
        else:
            self.files.start_from_files(paths)

    def show_moves(self, results: bool = False) -> None:
        from csas_gui.ui.panels.moves.panel import MovesView  # Loads the charts.

        if self.moves_window is None:
            self.moves_window = QDialog(self, Qt.WindowType.Window)
            self.moves_window.setWindowTitle("Move list")
            self.moves_window.setLayout(column(MovesView(self.document)))
            self.moves_window.resize(1080, 640)
            self.moves_window.addActions(self.menus.shared)
        if view := self.moves_window.findChild(MovesView):
            view.tabs.setCurrentWidget(view.results if results else view.batches)
        _bring_forward(self.moves_window)

    def show_manual(self) -> None:
        self.manual = self.manual or Manual(self)
        _bring_forward(self.manual)

    def focus_next_pane(self) -> None:
        """From the floor to the side panel, to the scenario table, and round again."""
        workspace, focused = self.workspaces.current, QApplication.focusWidget()
        if workspace is None:
            return
        panes: list[QWidget] = [workspace.floor, workspace.splitter.widget(1) or workspace, self.table.view]
        panes = [pane for pane in panes if pane.isVisible()]
        now = next((place for place, pane in enumerate(panes) if focused and pane.isAncestorOf(focused)), -1)
        pane = panes[(now + 1) % len(panes)]
        takers = (child for child in (pane, *pane.findChildren(QWidget)) if _takes_focus(child))
        next(takers, pane).setFocus(Qt.FocusReason.TabFocusReason)

    def closeEvent(self, event: QCloseEvent) -> None:
        if not self.files.may_close():
            event.ignore()
            return
        QSettings().setValue("window/geometry", self.saveGeometry())
        for window in (self.moves_window, self.manual, self):
            if window:
                window.hide()  # A worker that is compiling may take seconds to stop.
        Task.join_all()
        self.files.recovery.close()

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if any(url.isLocalFile() for url in event.mimeData().urls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        paths = [Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile()]
        # Later, so that the program that the files came from is not kept waiting by a dialog.
        QTimer.singleShot(0, self, partial(self.take_files, paths))

    def _restore_state(self) -> None:
        geometry = QSettings().value("window/geometry")
        if not (isinstance(geometry, QByteArray) and self.restoreGeometry(geometry)):
            self.resize(self.screen().availableSize() * 0.9)
            self.setWindowState(Qt.WindowState.WindowMaximized)

    def _show_project(self) -> None:
        if not self.has_project:
            self._pages.setCurrentIndex(1)
            self.dock.unfold()
            self.menus.offer_project_commands(True)
        self.workspaces.show_workspace("Slots" if self.document.project.layout.aisles else "Layout")
        self._show_title()

    def _show_title(self) -> None:
        # A title's own "[*]" would be taken for the place of the modified mark, unless it is doubled.
        self.setWindowTitle(f"{self.files.title.replace('[*]', '[*][*]')}[*] – CSAS Planner")
        self.setWindowModified(self.document.modified)

    def _tell(self, message: str) -> None:
        self.statusBar().showMessage(message, _STATUS_MILLISECONDS)

    def _follow(self, change: Change) -> None:
        self.busy.setVisible(self.document.measuring)
        if change & (Change.ORDERS | Change.SETTINGS):
            self._contents.setText(_describe(self.document.project))

    def _follow_clean(self, clean: bool) -> None:
        self.setWindowModified(not clean)


def _describe(project: Project) -> str:
    parts = ["Synthetic sample"] if project.synthetic else []
    orders = count(len(project.fitted) + len(project.recent), "order")
    held_back = f"the latest {len(project.recent):,}" if len(project.recent) else "none"
    return "  ·  ".join(
        [*parts, count(len(project.skus), "SKU"), f"{orders}, {held_back} held back as a test"]
    )


def _bring_forward(window: QWidget) -> None:
    window.show()
    window.raise_()
    window.activateWindow()


def _takes_focus(widget: QWidget) -> bool:
    return widget.isVisible() and widget.isEnabled() and bool(widget.focusPolicy() & Qt.FocusPolicy.TabFocus)
