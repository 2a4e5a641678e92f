"""The four workspaces. Each is loaded when it is first shown, which keeps the start quick."""

from functools import partial
from importlib import import_module

from PySide6.QtCore import Signal
from PySide6.QtGui import QAction, QActionGroup
from PySide6.QtWidgets import QStackedWidget, QWidget

from csas_gui.ui.document.document import Document
from csas_gui.ui.kit.widgets import action
from csas_gui.ui.workspaces.base import Workspace

_TIPS = {
    "Layout": "Draw the racks, depots and zones",
    "Slots": "See where SKUs lie, and move them",
    "Replay": "Watch pickers walk the plan",
    "Compare": "Compare scenarios in charts",
}


class Workspaces(QStackedWidget):
    status = Signal(str)

    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._document = document
        self._loaded: dict[str, Workspace] = {}
        self.switches: dict[str, QAction] = {}
        group = QActionGroup(self)
        for number, (name, tip) in enumerate(_TIPS.items(), 1):
            switch = action(
                self, name, partial(self.show_workspace, name), name.lower(), keys=f"Ctrl+{number}", tip=tip
            )
            switch.setCheckable(True)
            self.switches[name] = group.addAction(switch)

    @property
    def current(self) -> Workspace | None:
        widget = self.currentWidget()
        return widget if isinstance(widget, Workspace) else None

    def show_workspace(self, name: str) -> Workspace:
        if name not in self._loaded:
            module = import_module(f"csas_gui.ui.workspaces.{name.lower()}.workspace")
            self._loaded[name] = getattr(module, f"{name}Workspace")(self._document, self)
            self._loaded[name].status.connect(self.status)
            self.addWidget(self._loaded[name])
        self.switches[name].setChecked(True)
        self.setCurrentWidget(self._loaded[name])
        self._loaded[name].setFocus()
        return self._loaded[name]

    def zoom(self, factor: float) -> None:
        if self.current:
            self.current.floor.zoom(factor)

    def fit(self) -> None:
        if self.current:
            self.current.floor.fit()
