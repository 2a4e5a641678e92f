"""The menu bar."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from functools import partial

from PySide6.QtCore import QObject
from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QDockWidget, QMainWindow, QMenu

from csas_gui.project.sample_shop import shop_project
from csas_gui.ui.document.document import Document
from csas_gui.ui.kit.floor.view import ZOOM_STEP
from csas_gui.ui.kit.icons import icon
from csas_gui.ui.kit.widgets import action
from csas_gui.ui.panels.scenarios.table import ScenarioTable
from csas_gui.ui.shell import preferences
from csas_gui.ui.shell.files import ProjectFiles
from csas_gui.ui.shell.help import show_about
from csas_gui.ui.shell.workspaces import Workspaces

Keys = QKeySequence.StandardKey

SEPARATOR = None


@dataclass(frozen=True)
class MenuTargets:
    """The parts of the window that the menus act on, and the window's own commands."""

    document: Document
    files: ProjectFiles
    workspaces: Workspaces
    table: ScenarioTable
    dock: QDockWidget
    take_files: Callable[[], None]
    show_moves: Callable[[], None]
    show_results: Callable[[], None]
    show_manual: Callable[[], None]
    focus_next_pane: Callable[[], None]


class Menus(QObject):
    def __init__(self, window: QMainWindow, targets: MenuTargets) -> None:
        super().__init__(window)
        self._window, self._targets = window, targets
        files = targets.files
        self.sample = action(self, "Sample: p&harmacy", files.open_sample, "sample")
        self.shop_sample = action(
            self, "Sample: on&line shop", partial(files.open_sample, shop_project), "sample"
        )
        self.own_files = action(self, "New from my &files…", files.start_from_files)
        self.open = action(self, "&Open…", files.open, "open", keys="Ctrl+O")
        self.move_list = action(
            self,
            "&Move list…",
            targets.show_moves,
            "moves",
            keys="Ctrl+M",
            tip="The moves to hand to the floor",
        )
        self.import_files = action(
            self,
            "&Import…",
            targets.take_files,
            "import",
            keys="Ctrl+I",
            tip="Bring in new orders or locations",
        )
        self.picking = action(
            self,
            "Way of &picking…",
            self._edit_picking,
            "aisle",
            tip="The route through the aisles, and the carts",
        )
        self.shift = action(
            self, "&Shift settings…", self._edit_shift, "clock", tip="Speeds, times, pickers and the wage"
        )
        self._recent, self._export = QMenu("Open &recent", window), QMenu("&Export", window)
        self._export.setIcon(icon("export"))
        self._recent.aboutToShow.connect(self._fill_recent)
        self._export.aboutToShow.connect(self._fill_export)
        self._for_projects: list[QAction] = []
        self.shared: list[QAction] = []
        """Those that work in the move list's window too."""

        self._add_file_menu()
        self._add_edit_menu()
        self._add_view_menu()
        self._add_scenario_menu()
        self._tools = self._add("&Tools", [], needs_project=True)
        self._tools.aboutToShow.connect(self._fill_tools)
        manual = action(self, "&Manual", targets.show_manual, "help", keys="F1")
        about = action(self, "&About CSAS Planner", partial(show_about, window))
        about.setMenuRole(QAction.MenuRole.AboutRole)
        self._add("&Help", [manual, about])
        self.offer_project_commands(False)

    def offer_project_commands(self, offered: bool) -> None:
        for command in self._for_projects:
            command.setEnabled(offered)

    def _add(self, title: str, commands: Iterable[QAction | None], needs_project: bool = False) -> QMenu:
        menu = self._window.menuBar().addMenu(title)
        for command in commands:
            if command is SEPARATOR:
                menu.addSeparator()
            else:
                menu.addAction(command)
        if needs_project:
            self._for_projects.append(menu.menuAction())
        return menu

    def _add_file_menu(self) -> None:
        files = self._targets.files
        new = action(self, "&New blank project", files.new, "new", keys="Ctrl+N")
        saving = [
            action(self, "&Save", files.save, "save", keys="Ctrl+S"),
            action(self, "Save &as…", files.save_as, keys="Ctrl+Shift+S"),
        ]
        exchange = [self.import_files, self._export.menuAction()]
        self._for_projects += [*saving, self._export.menuAction()]
        self.shared += saving
        starting = new, self.own_files, self.open, self._recent.menuAction(), self.sample, self.shop_sample
        leave = action(self, "&Quit", self._window.close, keys="Ctrl+Q")
        leave.setMenuRole(QAction.MenuRole.QuitRole)
        self._add("&File", [*starting, SEPARATOR, *saving, SEPARATOR, *exchange, SEPARATOR, leave])

    def _add_edit_menu(self) -> None:
        stack = self._targets.document.undo_stack
        undo, redo = stack.createUndoAction(self, "&Undo"), stack.createRedoAction(self, "&Redo")
        undo.setIcon(icon("undo"))
        undo.setShortcut(Keys.Undo)
        redo.setIcon(icon("redo"))
        redo.setShortcuts([QKeySequence("Ctrl+Y"), QKeySequence("Ctrl+Shift+Z")])
        self.shared += [undo, redo]
        latest = action(
            self,
            "Orders &held back as a test…",
            self._edit_recent,
            tip="Choose the orders that test a saving",
        )
        self._add("&Edit", [undo, redo, SEPARATOR, self.picking, self.shift, latest], needs_project=True)

    def _add_view_menu(self) -> None:
        targets, workspaces = self._targets, self._targets.workspaces
        zoom_in = action(self, "Zoom &in", partial(workspaces.zoom, ZOOM_STEP), "zoom-in")
        zoom_in.setShortcuts([QKeySequence("Ctrl++"), QKeySequence("Ctrl+=")])
        looking = [
            zoom_in,
            action(self, "Zoom &out", partial(workspaces.zoom, 1 / ZOOM_STEP), "zoom-out", keys="Ctrl+-"),
            action(self, "&Whole floor", workspaces.fit, "fit", keys="Ctrl+0"),
        ]
        panes = [
            targets.dock.toggleViewAction(),
            targets.table.more_figures,
            action(self, "&Next pane", targets.focus_next_pane, keys="F6"),
        ]
        self._for_projects += [*workspaces.switches.values(), *looking, *panes]
        menu = self._add("&View", [*workspaces.switches.values(), SEPARATOR, *looking, SEPARATOR, *panes])
        appearances, group = menu.addMenu("&Appearance"), QActionGroup(self)
        for name in preferences.APPEARANCES:
            choice = group.addAction(action(self, f"&{name}", partial(preferences.choose_appearance, name)))
            choice.setCheckable(True)
            choice.setChecked(name == preferences.appearance())
            appearances.addAction(choice)

    def _add_scenario_menu(self) -> None:
        table = self._targets.table
        commands = table.commands
        making = commands.optimize, commands.new, commands.run_paper
        running = commands.run, commands.stop, commands.stop_all
        keeping = commands.edit, table.rename, commands.duplicate, commands.delete, table.copy
        results = action(
            self,
            "Results of past mo&ves…",
            self._targets.show_results,
            tip="What the moves that are done have saved",
        )
        using = self.move_list, results, commands.adopt, commands.export_model
        self._for_projects += [*making, self.move_list]
        groups = [*making, SEPARATOR, *running, SEPARATOR, *keeping, SEPARATOR, *using]
        self._add("&Scenario", groups, needs_project=True)

    def _fill_recent(self) -> None:
        self._recent.clear()
        for path in preferences.recent_projects():
            opening = partial(self._targets.files.open, path)
            self._recent.addAction(action(self._recent, path.name.replace("&", "&&"), opening, tip=str(path)))
        if self._recent.isEmpty():
            self._recent.addAction("No saved projects yet").setEnabled(False)

    def _fill_export(self) -> None:
        if self._export.isEmpty():
            from csas_gui.ui.panels.reports.actions import (
                export_actions,  # Loads the workbook and PDF writers.
            )

            self._export.addActions(export_actions(self._targets.document, self._window))

    def _fill_tools(self) -> None:
        for command in self._tools.actions():  # PySide's `clear` would destroy the workspace's actions.
            self._tools.removeAction(command)
        if workspace := self._targets.workspaces.current:
            self._tools.addActions(workspace.actions())

    def _edit_picking(self) -> None:
        from csas_gui.ui.panels.settings.picking_page import edit_picking

        edit_picking(self._targets.document, self._window)

    def _edit_shift(self) -> None:
        from csas_gui.ui.panels.settings.shift_dialog import edit_shift

        edit_shift(self._targets.document, self._window)

    def _edit_recent(self) -> None:
        from csas_gui.ui.panels.settings.recent_dialog import RecentOrdersDialog

        document = self._targets.document
        dialog = RecentOrdersDialog(document.project.history, self._window)
        if dialog.exec():
            document.edit("Choose the orders held back", replace(document.project, history=dialog.history()))
        dialog.deleteLater()
