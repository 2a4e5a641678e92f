"""The kinds of shelf: the one to paint with, and its sizes."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import QHeaderView, QTreeWidget, QTreeWidgetItem, QWidget

from csas_gui.project.floor_edits import shelf_kinds
from csas_gui.project.floor_edits.names import next_name
from csas_gui.ui.kit import spacing
from csas_gui.ui.kit.fields import LengthField, NameField, NumberField, field_grid
from csas_gui.ui.kit.widgets import button, column, framed, label, row
from csas_gui.ui.workspaces.layout import colourings
from csas_gui.ui.workspaces.layout.editor import Editor
from sim import Layout, ShelfKind
from sim.layout import MAX_LENGTH

_SIZES = {
    "width": "The clear width of the whole shelf. Its positions share it equally",
    "depth": "From the shelf’s front edge to its back",
    "height": "The clear height up to the next shelf",
}
_LONGEST_PICK = 3600


class _DecimalField(NumberField):
    def __init__(self, unit: str, name: str, low: float, high: float, tip: str) -> None:
        super().__init__(name, low, high, tip=tip)
        self.setDecimals(2)
        self.setSuffix(f" {unit}")

    @property
    def number(self) -> float:
        return self.value()


class ShelvesPanel(QWidget):
    """A floor without kinds is offered the usual ones, which become its own at the first edit."""

    def __init__(self, editor: Editor) -> None:
        super().__init__()
        self._editor = editor
        self._names: list[str | None] = []
        self.table = QTreeWidget()
        self.table.setRootIsDecorated(False)
        self.table.setAccessibleName("Kinds of shelf")
        self.table.setHeaderLabels(["Kind to paint", "Shelves"])
        self.table.header().setStretchLastSection(False)
        self.table.header().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        self.table.header().setSectionResizeMode(1, QHeaderView.ResizeMode.ResizeToContents)
        self.name = NameField("Name of the kind")
        self.sizes = {name: LengthField(name.capitalize(), 0, tip=tip) for name, tip in _SIZES.items()}
        self.load = _DecimalField(
            "kg", "Load", 0, MAX_LENGTH, tip="The most weight that the whole shelf bears"
        )
        self.seconds = _DecimalField(
            "s", "Extra time", 0, _LONGEST_PICK, tip="For bending or a ladder, at each pick"
        )
        for name, field in {**self.sizes, "max_weight": self.load, "seconds": self.seconds}.items():
            field.entered.connect(partial(self._set, name))
            field.setSpecialValueText("None" if field is self.seconds else "No limit")
        self._form = framed(
            field_grid(
                ("Name", self.name),
                ("Width, depth", self.sizes["width"], self.sizes["depth"]),
                ("Height, load", self.sizes["height"], self.load),
                ("Extra per pick", self.seconds),
            )
        )
        self.add = button("New kind", self._add, "add", tip="A copy of the chosen kind")
        self.remove = button("Remove", self._remove, "delete", tip="Its shelves are left without a kind")
        self._advice = label("These sizes are examples. Enter your own.", "muted", wrap=True)
        parts = self.table, self._advice, self._form, row(self.add, self.remove)
        self.setLayout(column(*parts, margin=spacing.MEDIUM))
        self.setFocusProxy(self.table)
        self.table.currentItemChanged.connect(self._show_kind)
        self.name.entered.connect(self._rename)
        editor.refused.connect(self._show_kind)

    @property
    def chosen(self) -> str | None:
        """None takes a shelf's kind away."""
        return self._names[self.table.currentIndex().row()]

    def refresh(self, choose: str | None = None) -> None:
        layout, place = self._layout, max(self.table.currentIndex().row(), 0)
        self._names = [*layout.shelves, None]
        counts = shelf_kinds.shelves_by_kind(layout.aisles)
        with QSignalBlocker(self.table):
            self.table.clear()
            for name, (text, colour) in zip(self._names, colourings.shelf_legend(layout), strict=True):
                item = QTreeWidgetItem(self.table, [text, f"{counts[name]:,}"])
                item.setData(0, Qt.ItemDataRole.DecorationRole, colour)
                item.setTextAlignment(1, Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
            place = self._names.index(choose) if choose in layout.shelves else min(place, len(layout.shelves))
            self.table.setCurrentIndex(self.table.model().index(place, 0))
        self._show_kind()

    @property
    def _layout(self) -> Layout:
        return shelf_kinds.with_kinds_to_start_from(self._editor.saved)

    @property
    def _kind(self) -> ShelfKind:
        return self._layout.shelves.get(self.chosen or "", ShelfKind())

    def _show_kind(self) -> None:
        if not self._names:
            return
        kind = self._kind
        for part in self._form, self.remove:
            part.setEnabled(self.chosen is not None)
        self._advice.setVisible(kind in shelf_kinds.USUAL_KINDS.values())
        self.name.setText(self.chosen or "")
        for name, field in self.sizes.items():
            field.show_length(getattr(kind, name) or 0.0, self._editor.unit)
        self.load.show_value(kind.max_weight or 0.0)
        self.seconds.show_value(kind.seconds)

    def _apply(self, verb: str, edit: Callable[[Layout, str], Layout], name: str | None) -> None:
        if name is not None:
            self._editor.apply(f"{verb} kind of shelf", lambda _: edit(self._layout, name))

    def _set(self, key: str, value: float) -> None:
        """A size or load of 0 stands for no limit."""
        values: dict[str, Any] = {key: value if key == "seconds" else value or None}
        self._apply("Change", partial(shelf_kinds.with_kind, kind=replace(self._kind, **values)), self.chosen)

    def _rename(self, new: str) -> None:
        self._apply("Rename", partial(shelf_kinds.rename_kind, new=new), self.chosen)

    def _add(self) -> None:
        name = next_name(self._layout.shelves, "Kind 1")
        self._apply("Add", partial(shelf_kinds.with_kind, kind=self._kind), name)
        self.refresh(name)
        self.name.setFocus()
        self.name.selectAll()

    def _remove(self) -> None:
        self._apply("Remove", shelf_kinds.without_kind, self.chosen)
