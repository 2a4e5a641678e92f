"""The Layout workspace."""

from collections.abc import Iterable
from dataclasses import replace

from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QGridLayout, QMenu, QStackedLayout, QToolButton, QWidget

from csas_gui.project import wording
from csas_gui.project.floor_edits.review import Review, review
from csas_gui.project.floor_edits.selection import Key, things_of
from csas_gui.ui.document.changes import Change
from csas_gui.ui.document.document import Document
from csas_gui.ui.document.tasks import Latest
from csas_gui.ui.kit import spacing
from csas_gui.ui.kit.floor.legend import Legend, LegendView
from csas_gui.ui.kit.icons import icon
from csas_gui.ui.kit.widgets import action, framed, row
from csas_gui.ui.workspaces.base import Workspace
from csas_gui.ui.workspaces.layout.commands import Commands
from csas_gui.ui.workspaces.layout.editor import Editor
from csas_gui.ui.workspaces.layout.layers import FaultLayer, GridLayer, MouthLayer, SelectionLayer
from csas_gui.ui.workspaces.layout.side_panel import SidePanel
from csas_gui.ui.workspaces.layout.starting import StartCard, Starter
from csas_gui.ui.workspaces.layout.toolbox import Toolbox
from csas_gui.ui.workspaces.layout.tools.drawing import AisleTool
from csas_gui.ui.workspaces.layout.tools.measure import MeasureTool
from csas_gui.ui.workspaces.layout.tools.select import SelectTool
from csas_gui.ui.workspaces.layout.tools.trace import TraceTool
from sim.faults import Fault

_REDRAWN_FOR = Change.LAYOUT | Change.SETTINGS | Change.SKU_DETAILS
_REVIEWED_FOR = (
    Change.LAYOUT | Change.PLAN | Change.ORDERS | Change.SKU_DETAILS | Change.CURRENT | Change.SHIFT
)


class LayoutWorkspace(Workspace):
    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__(document, parent)
        self.editor = editor = Editor(document, self)
        self.toolbox = Toolbox(editor, self.floor)
        self.commands = Commands(editor, self.floor)
        self.starter = Starter(editor, self)
        self.start_card = StartCard(self.starter)
        self.side = SidePanel(editor)
        self.legend = LegendView()
        self._faults = FaultLayer(editor)
        self._reviewing = Latest(self, self._show_review)
        self._reviewed = Review()

        self.floor.hint = ""
        self.floor.layers += [
            GridLayer(editor),
            MouthLayer(editor),
            self._faults,
            SelectionLayer(editor),
        ]
        QGridLayout(self.floor).addWidget(self.start_card, 0, 0, Qt.AlignmentFlag.AlignCenter)
        self.floor.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.centre.insertWidget(1, self.toolbox)
        self.centre.addWidget(framed(row(self.legend, margin=spacing.TINY), "panel"))
        self.panel.setContentsMargins(0, 0, 0, 0)
        self._panels = QStackedLayout()
        for panel in (self.side, *(tool.panel for tool in self.toolbox.tools.values() if tool.panel)):
            self._panels.addWidget(panel)
        self.panel.addLayout(self._panels)
        self._add_commands()
        self._show_selection()

        editor.shown_changed.connect(self._show_floor)
        editor.selection_changed.connect(self._show_selection)
        self.toolbox.tool_changed.connect(self._follow_tool)
        self.starter.started.connect(self._begin_drawing)
        self.side.problems.chosen.connect(self._go_to)
        self.floor.customContextMenuRequested.connect(self._offer_commands)

    def refresh(self, change: Change) -> None:
        if Change.PROJECT in change:
            self.toolbox.take(SelectTool)
        if change & _REDRAWN_FOR:
            self.toolbox.tool.abort()
            self.toolbox.refresh()
            self.side.refresh()
            self._show_floor()
        if change & _REVIEWED_FOR:
            project = self.document.project
            # Random storage stands in for a missing plan, and has no SKUs to lose.
            plan = self.document.plan if self.document.scenario or project.current else None
            self._reviewing.request(lambda _: review(project, plan))

    def _add_commands(self) -> None:
        commands = self.commands
        self.snap = action(
            self, "Snap", self._toggle_snapping, "snap", keys="G", tip="Snap to neighbours and the grid"
        )
        self.snap.setCheckable(True)
        self.snap.setChecked(self.editor.snapping)
        new_floor = self._menu("New floor", "new", self.starter.ways)
        self._arrange = self._menu("Align and distribute", "align", commands.arranging)
        exact = action(self, "Edit exact values", self._edit_exact_values, keys="F2")
        back = action(self, "Cancel or deselect", self.toolbox.step_back, keys="Esc")
        tools = list(self.toolbox.choices.values())
        aids = [self.toolbox.choices[kind] for kind in (MeasureTool, TraceTool)]
        groups = (
            [new_floor, *tools],
            [*commands.editing, self._arrange],
            [*commands.selecting, exact, back, self.snap],
        )
        for group in groups:
            for command in group:
                self.add_command(command)
            self.add_command(QAction(self)).setSeparator(True)
        for group in (
            [new_floor],
            tools,
            [commands.rotate, commands.duplicate, commands.delete, self._arrange, self.snap],
        ):
            if self.toolbar.actions():
                self.toolbar.addSeparator()
            for command in group:
                self._add_button(command, with_text=command in (new_floor, *tools) and command not in aids)

    def _menu(self, title: str, icon_name: str, commands: Iterable[QAction]) -> QAction:
        menu = QMenu(title, self)
        menu.setIcon(icon(icon_name))
        menu.addActions(list(commands))
        return menu.menuAction()

    def _add_button(self, command: QAction, with_text: bool) -> None:
        self.toolbar.addAction(command)
        made = self.toolbar.widgetForAction(command)
        if isinstance(made, QToolButton):
            made.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
            if with_text:
                made.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)

    def _follow_tool(self) -> None:
        if self.toolbox.tool.panel:  # Or Del, pressed in that panel, would delete what is selected.
            self.editor.select(frozenset())
        self._panels.setCurrentWidget(self.toolbox.tool.panel or self.side)
        self.floor.setFocus()
        self._show_floor()

    def _edit_exact_values(self) -> None:
        if panel := self.toolbox.tool.panel:
            panel.setFocus()
        else:
            self.side.focus_details()

    def _show_floor(self) -> None:
        layout, backdrop, tool = self.editor.layout, self.editor.backdrop, self.toolbox.tool
        colours, swatches = tool.colours(layout)
        self.legend.present(Legend(swatches=swatches))
        self.floor.show_floor(layout, colours, backdrop)
        self.start_card.setVisible(layout.bounds is None and not backdrop and isinstance(tool, SelectTool))

    def _show_selection(self) -> None:
        self._arrange.setEnabled(any(command.isEnabled() for command in self.commands.arranging))
        self.floor.update()

    def _show_review(self, found: Review) -> None:
        self._faults.faults = found.faults
        self.side.show_review(found)
        self.floor.update()
        if found.strays > self._reviewed.strays:
            places = wording.count(found.strays, "place")
            self.toolbox.say(
                f"Stock lies in {places} that the floor does not have: see “Problems”.", "caution"
            )
        elif len(found.unslotted) > len(self._reviewed.unslotted):
            self.toolbox.say(
                f"{wording.count(len(found.unslotted), 'SKU')} without a slot: see “No slot”.", "caution"
            )
        self._reviewed = found

    def _begin_drawing(self) -> None:
        self.toolbox.take(SelectTool if self.editor.saved.aisles else AisleTool)
        self.floor.fit()

    def _go_to(self, fault: Fault) -> None:
        aisles = frozenset(Key("aisle", name) for name in fault.aisles)
        self.editor.select(aisles & frozenset(things_of(self.editor.saved)))
        if fault.where:
            self.floor.look_at(replace(self.floor.viewport, centre=fault.where.centre))
            self.floor.reveal(fault.where)

    def _toggle_snapping(self) -> None:
        self.editor.snapping = self.snap.isChecked()
        self.floor.update()

    def _offer_commands(self, at: QPoint) -> None:
        self.toolbox.tool.abort()
        under = self.toolbox.tool.thing_at(self.floor.viewport.to_floor(at.toPointF()))
        if under and under not in self.editor.selection:
            self.editor.select(frozenset({under}))
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        menu.addActions([*self.commands.editing, self._arrange])
        menu.popup(self.floor.mapToGlobal(at))
