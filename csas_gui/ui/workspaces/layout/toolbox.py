"""The tools, the buttons that take them in hand, and the bar with the options of the one in hand."""

from functools import partial

from PySide6.QtCore import QEvent, QObject, Qt, Signal
from PySide6.QtGui import QAction, QActionGroup, QKeyEvent
from PySide6.QtWidgets import QFrame

from csas_gui.ui.kit import spacing
from csas_gui.ui.kit.elided_label import ElidedLabel
from csas_gui.ui.kit.fields import UNITS, ChoiceField
from csas_gui.ui.kit.floor.view import FloorView
from csas_gui.ui.kit.widgets import action, restyle, row
from csas_gui.ui.workspaces.layout.editor import Editor
from csas_gui.ui.workspaces.layout.tools.base import EditTool
from csas_gui.ui.workspaces.layout.tools.cross_aisle import CrossAisleTool
from csas_gui.ui.workspaces.layout.tools.drawing import AisleTool, DepotTool, WallTool
from csas_gui.ui.workspaces.layout.tools.measure import MeasureTool
from csas_gui.ui.workspaces.layout.tools.painting import BlockBrush, ShelfBrush, SlotBrush, ZoneBrush
from csas_gui.ui.workspaces.layout.tools.select import SelectTool
from csas_gui.ui.workspaces.layout.tools.trace import TraceTool

_TOOLS = (
    SelectTool,
    AisleTool,
    CrossAisleTool,
    WallTool,
    DepotTool,
    ZoneBrush,
    BlockBrush,
    SlotBrush,
    ShelfBrush,
    MeasureTool,
    TraceTool,
)
_BAR_HEIGHT = 36


class Toolbox(QFrame):
    tool_changed = Signal()

    def __init__(self, editor: Editor, view: FloorView) -> None:
        super().__init__()
        self._editor, self._view = editor, view
        self.tools: dict[type[EditTool], EditTool] = {kind: kind(editor, view) for kind in _TOOLS}
        self.tool = self.tools[SelectTool]
        group = QActionGroup(self)
        self.choices: dict[type[EditTool], QAction] = {}
        for kind in _TOOLS:
            choice = action(group, kind.title, partial(self.take, kind), kind.icon, keys=kind.shortcut)
            choice.setCheckable(True)
            self.choices[kind] = group.addAction(choice)
        self.message = ElidedLabel()
        self.unit = ChoiceField("Unit", UNITS, "The unit that lengths are shown in")
        self.unit.entered.connect(self._set_unit)
        bar = row(*(tool.options for tool in self.tools.values() if tool.options), gap=spacing.MEDIUM)
        bar.addWidget(self.message, 1)
        bar.addWidget(self.unit)
        bar.setContentsMargins(spacing.MEDIUM, 0, spacing.SMALL, 0)
        self.setLayout(bar)
        self.setProperty("role", "bar")
        self.setFixedHeight(_BAR_HEIGHT)
        editor.refused.connect(partial(self.say, role="bad"))
        view.installEventFilter(self)
        self.take(SelectTool)

    def take(self, kind: type[EditTool]) -> None:
        self.tool.panning = False
        self.tool = self.tools[kind]
        self.tool.leave()
        self._view.set_tool(self.tool)
        self._view.setFocus()
        self.choices[kind].setChecked(True)
        for tool in self.tools.values():
            if tool.options:
                tool.options.setVisible(tool is self.tool)
        self.refresh()
        self.tool_changed.emit()

    def refresh(self) -> None:
        self.tool.refresh()
        self.unit.show_value(self._editor.unit)
        self.say(self.tool.hint, "muted")

    def say(self, text: str, role: str) -> None:
        self.message.set_text(text)
        restyle(self.message, "role", role)

    def step_back(self) -> None:
        """Drop the drag under way; or else put the tool down; or else select nothing."""
        if self.tool.start:
            self.tool.abort()
        elif not isinstance(self.tool, SelectTool):
            self.take(SelectTool)
        else:
            self._editor.select(frozenset())
        self._view.setFocus()
        self._view.update()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """Space lets the left button pan, for those who have no middle one."""
        if isinstance(event, QKeyEvent) and event.key() == Qt.Key.Key_Space and not event.isAutoRepeat():
            self.tool.panning = event.type() != QEvent.Type.KeyRelease
        elif event.type() == QEvent.Type.FocusOut:
            self.tool.panning = False
        return False

    def _set_unit(self, unit: str) -> None:
        self._editor.change_project("Change unit", unit=unit)
