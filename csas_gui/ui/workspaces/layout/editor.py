"""The selection, and the way by which every change to the floor reaches the document."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

from PySide6.QtCore import QObject, Signal

from csas_gui.project import wording
from csas_gui.project.floor_edits.confirming import confirmed_by
from csas_gui.project.floor_edits.selection import Edit, Key, Selection, Thing, chosen, things_of
from csas_gui.project.project import Assumption, Backdrop, Unit
from csas_gui.ui.document.changes import Change
from csas_gui.ui.document.document import Document
from sim import InputError, Layout

Operation = Callable[[Layout], Layout | Edit]


class Editor(QObject):
    """A drag is previewed and reaches the document only at its end.

    So it is one undo step, and an aisle that was short for a moment on the way loses no SKUs.
    """

    shown_changed = Signal()
    """`layout` or `backdrop` changed for a preview."""
    selection_changed = Signal()
    refused = Signal(str)

    def __init__(self, document: Document, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.document = document
        self.snapping = True
        self._selection: Selection = frozenset()
        self._preview: Edit | None = None
        self._backdrop_preview: Backdrop | None = None
        self._wall_count = len(self.saved.walls)
        document.changed.connect(self._follow)

    @property
    def saved(self) -> Layout:
        """The document's layout."""
        return self.document.project.layout

    @property
    def layout(self) -> Layout:
        """The layout to show: that of a drag under way, or else the document's."""
        return self._preview.layout if self._preview else self.saved

    @property
    def backdrop(self) -> Backdrop | None:
        return self._backdrop_preview or self.document.project.backdrop

    @property
    def unit(self) -> Unit:
        return self.document.project.unit

    @property
    def assumed(self) -> frozenset[Assumption]:
        return self.document.project.assumed

    @property
    def selection(self) -> Selection:
        return self._preview.selection if self._preview else self._selection

    @property
    def selected(self) -> dict[Key, Thing]:
        return chosen(self.layout, self.selection)

    def select(self, selection: Selection) -> None:
        if selection != self._selection:
            self._selection = selection
            self.selection_changed.emit()

    def named(self, verb: str) -> str:
        """An undo step's name for something done to the selection: 'Move aisle', 'Move 3 walls'."""
        kinds = {key.kind for key in self._selection}
        noun = kinds.pop() if len(kinds) == 1 else "object"
        return f"{verb} {noun if len(self._selection) == 1 else wording.count(len(self._selection), noun)}"

    def apply(
        self,
        verb: str,
        operation: Operation,
        renamed: Mapping[str, str] | None = None,
        gesture: object = None,
    ) -> None:
        """Make an undo step, unless the operation changes nothing or is refused."""
        if edit := self._attempt(operation):
            self.discard()
            if edit.layout != self.saved:
                project = self.document.project.with_layout(edit.layout, renamed)
                assumed = project.assumed - confirmed_by(self.saved, edit.layout)
                self.document.edit(verb, replace(project, assumed=assumed), gesture=gesture)
            self.select(edit.selection)

    def preview(self, operation: Operation) -> None:
        """Show what an operation would make of the document's layout."""
        edit = self._attempt(operation)
        if edit and edit != self._preview:
            self._preview = edit
            self.shown_changed.emit()

    def preview_backdrop(self, backdrop: Backdrop) -> None:
        self._backdrop_preview = backdrop
        self.shown_changed.emit()

    def commit(self, verb: str) -> None:
        """Keep what is being previewed."""
        edit, backdrop = self._preview, self._backdrop_preview
        if edit:
            self.apply(verb, lambda _: edit)
        elif backdrop:
            self.discard()
            self.change_project(verb, backdrop=backdrop)

    def discard(self) -> None:
        if self._preview or self._backdrop_preview:
            self._preview = self._backdrop_preview = None
            self.shown_changed.emit()

    def change_project(self, verb: str, **values: Any) -> None:
        self.document.edit(verb, replace(self.document.project, **values))

    def _attempt(self, operation: Operation) -> Edit | None:
        try:
            result = operation(self.saved)
        except InputError as error:
            self.refused.emit(str(error))
            return None
        return result if isinstance(result, Edit) else Edit(result, self._selection)

    def _follow(self, change: Change) -> None:
        if Change.LAYOUT not in change:
            return
        self._preview = self._backdrop_preview = None
        kept = self._selection & frozenset(things_of(self.saved))
        # Walls go by number, so once some came or went a number may mean another wall.
        if self._wall_count != len(self.saved.walls):
            self._wall_count = len(self.saved.walls)
            kept = frozenset(key for key in kept if key.kind != "wall")
        self.select(frozenset() if Change.PROJECT in change else kept)
