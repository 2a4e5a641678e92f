"""The commands that work on the selection."""

import json
from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QMimeData, QObject
from PySide6.QtGui import QAction, QGuiApplication, QKeySequence

from csas_gui.files.json_values import parse_json
from csas_gui.files.layout_file import layout_from_json, layout_to_json
from csas_gui.project.floor_edits import adding, arranging
from csas_gui.project.floor_edits.arranging import Axis, Edge
from csas_gui.project.floor_edits.selection import Edit, Selection, bounds_of, things_of
from csas_gui.ui.kit.floor.view import FloorView
from csas_gui.ui.kit.widgets import action
from csas_gui.ui.workspaces.layout.editor import Editor
from sim import Layout

CLIPBOARD_TYPE = "application/x-csas-layout+json"

_EDGES: dict[Edge, str] = {
    "west": "Align left edges",
    "centre x": "Align centres",
    "east": "Align right edges",
    "north": "Align tops",
    "centre y": "Align middles",
    "south": "Align bottoms",
}
_AXES: dict[Axis, str] = {"x": "Distribute left to right", "y": "Distribute top to bottom"}


class Commands(QObject):
    def __init__(self, editor: Editor, view: FloorView) -> None:
        super().__init__(view)
        self._editor, self._view = editor, view
        self._needs: dict[QAction, int] = {}
        standard = QKeySequence.StandardKey
        self.rotate = self._edit("Rotate right", "Rotate", arranging.rotate, "rotate", "R")
        self.duplicate = self._edit("Duplicate", "Duplicate", adding.duplicate, "duplicate", "Ctrl+D")
        self.delete = self._edit("Delete", "Delete", adding.delete, "delete", "Del")
        self.delete.setShortcuts([QKeySequence("Del"), QKeySequence("Backspace")])
        rotate_left = self._edit(
            "Rotate left", "Rotate", partial(arranging.rotate, clockwise=False), keys="Shift+R"
        )
        cut = action(self, "Cut", self._cut, keys=standard.Cut)
        copy = action(self, "Copy", self._copy, "copy", keys=standard.Copy)
        self.paste = action(self, "Paste", self._paste, keys=standard.Paste)
        self._needs |= {cut: 1, copy: 1}
        self.editing = [cut, copy, self.paste, self.duplicate, self.delete, self.rotate, rotate_left]
        self.arranging = [
            *(
                self._edit(text, "Align", partial(arranging.align, edge=e), needs=2)
                for e, text in _EDGES.items()
            ),
            *(
                self._edit(text, "Distribute", partial(arranging.distribute, axis=a), needs=3)
                for a, text in _AXES.items()
            ),
        ]
        self.selecting = [
            action(self, "Select all", self._select_all, keys=standard.SelectAll),
            action(self, "Select next", partial(self._step, 1, adds=False), keys="N"),
            action(self, "Select previous", partial(self._step, -1, adds=False), keys="P"),
            action(self, "Add next to selection", partial(self._step, 1, adds=True), keys="Shift+N"),
        ]
        editor.selection_changed.connect(self._enable)
        QGuiApplication.clipboard().dataChanged.connect(self._enable)
        self._enable()

    def _edit(
        self,
        text: str,
        verb: str,
        operation: Callable[[Layout, Selection], Layout | Edit],
        icon: str = "",
        keys: str = "",
        needs: int = 1,
    ) -> QAction:
        made = action(self, text, partial(self._run, verb, operation), icon, keys=keys)
        self._needs[made] = needs
        return made

    def _run(self, verb: str, operation: Callable[[Layout, Selection], Layout | Edit]) -> None:
        self._view.tool.abort()
        selection = self._editor.selection
        self._editor.apply(self._editor.named(verb), lambda layout: operation(layout, selection))
        self._reveal()

    def _enable(self) -> None:
        for command, needs in self._needs.items():
            command.setEnabled(len(self._editor.selection) >= needs)
        self.paste.setEnabled(bool(_copied()))

    def _copy(self) -> None:
        data = QMimeData()
        part = adding.extract(self._editor.layout, self._editor.selection)
        data.setData(CLIPBOARD_TYPE, json.dumps(layout_to_json(part)).encode())
        QGuiApplication.clipboard().setMimeData(data)

    def _cut(self) -> None:
        self._copy()
        self._run("Cut", adding.delete)

    def _paste(self) -> None:
        def pasted(layout: Layout) -> Edit:
            return adding.paste(
                layout, layout_from_json(parse_json(_copied(), "The clipboard"), "The clipboard")
            )

        self._view.tool.abort()
        self._editor.apply("Paste", pasted)
        self._reveal()

    def _select_all(self) -> None:
        self._view.tool.abort()
        self._editor.select(frozenset(things_of(self._editor.saved)))

    def _step(self, step: int, adds: bool) -> None:
        self._view.tool.abort()
        keys, selection = list(things_of(self._editor.saved)), self._editor.selection
        if not keys:
            return
        places = [place for place, key in enumerate(keys) if key in selection]
        place = (max(places, default=-1) if step > 0 else min(places, default=0)) + step
        self._editor.select((selection if adds else frozenset()) | {keys[place % len(keys)]})
        self._reveal()

    def _reveal(self) -> None:
        if selected := self._editor.selected:
            self._view.reveal(bounds_of(selected.values()))


def _copied() -> str:
    data = QGuiApplication.clipboard().mimeData()
    return bytes(data.data(CLIPBOARD_TYPE).data()).decode(errors="replace") if data else ""
