"""The bar above the workspaces: their switches, the headline, the move limit and the two main buttons."""

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QFrame, QSizePolicy, QToolButton

from csas_gui.ui.document.document import Document
from csas_gui.ui.kit import spacing
from csas_gui.ui.kit.icons import icon
from csas_gui.ui.kit.widgets import button, row
from csas_gui.ui.panels.scenarios.actions import ScenarioActions
from csas_gui.ui.shell.headline import Headline


class Header(QFrame):
    def __init__(
        self, document: Document, switches: list[QAction], commands: ScenarioActions, move_list: QAction
    ) -> None:
        super().__init__()
        self.setProperty("role", "bar")
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Fixed)
        self._document, self._commands = document, commands
        self.headline = Headline(document)
        self.optimize = button("Optimize", self._optimize_or_stop, "optimize", primary=True)
        self.optimize.setFixedWidth(self.optimize.sizeHint().width() + spacing.LARGE)
        self.move_list = button("Move list", move_list.trigger, "moves", tip=move_list.toolTip())
        for each in (self.optimize, self.move_list):
            each.setFocusPolicy(Qt.FocusPolicy.TabFocus)  # After a click, Space still belongs to the replay.
        divider = QFrame(frameShape=QFrame.Shape.VLine, frameShadow=QFrame.Shadow.Plain)
        divider.setStyleSheet("color: palette(mid);")
        content = row(row(*map(_switch_button, switches), gap=2), divider, gap=spacing.MEDIUM)
        content.addWidget(self.headline, 1)
        content.addLayout(row(commands.move_limit, self.optimize, self.move_list))
        content.setContentsMargins(spacing.SMALL, spacing.TINY, spacing.MEDIUM, spacing.TINY)
        self.setLayout(content)
        document.runs.progressed.connect(self._update)
        self._update()

    @property
    def _command(self) -> QAction:
        return self._commands.stop_all if len(self._document.runs) else self._commands.optimize

    def _optimize_or_stop(self) -> None:
        self._commands.move_limit.clearFocus()  # Or it would keep Space and Ctrl+Z to itself.
        self._command.trigger()

    def _update(self) -> None:
        running = len(self._document.runs)
        text = "Optimize" if not running else "Stop" if running == 1 else "Stop all"
        self.optimize.setText(text)
        self.optimize.setAccessibleName(text)
        self.optimize.setIcon(icon("stop" if running else "optimize", "on_accent"))
        self.optimize.setToolTip(self._command.toolTip())


def _switch_button(switch: QAction) -> QToolButton:
    made = QToolButton(toolButtonStyle=Qt.ToolButtonStyle.ToolButtonTextUnderIcon)
    made.setDefaultAction(switch)
    made.setIconSize(QSize(spacing.ICON, spacing.ICON))
    made.setFixedWidth(made.fontMetrics().horizontalAdvance("Compare") + spacing.LARGE)
    return made
