"""New, Open, Import and Save, with the questions that keep work from being lost."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from datetime import datetime
from pathlib import Path

from PySide6.QtCore import QObject, QTimer, Signal
from PySide6.QtWidgets import QMessageBox, QWidget

from csas_gui.files.project_file import open_project, save_project
from csas_gui.project.project import Project
from csas_gui.project.sample import sample_project
from csas_gui.ui.document.document import Document
from csas_gui.ui.document.waiting import wait_for
from csas_gui.ui.kit.file_dialogs import ask_to_open, ask_to_save
from csas_gui.ui.kit.widgets import ask
from csas_gui.ui.shell import preferences
from csas_gui.ui.shell.recovery import Origin, Recovery, Stamp, discard, origin_of

_FILTER = "CSAS Planner project (*.csas)"

Role = QMessageBox.ButtonRole


class ProjectFiles(QObject):
    opened = Signal()
    saved = Signal()
    said = Signal(str)

    def __init__(self, document: Document, window: QWidget) -> None:
        super().__init__(window)
        self._document, self._window = document, window
        self.recovery = Recovery(document, preferences.data_folder() / "recovery", self)

    @property
    def path(self) -> Path | None:
        return self.recovery.origin.path if self.recovery.origin else None

    @property
    def title(self) -> str:
        return self.path.stem if self.path else self._document.project.name

    def new(self) -> None:
        if self.may_close():
            self._start(Project())

    def open_sample(self, make: Callable[[], Project] = sample_project) -> None:
        if self.may_close() and (project := wait_for(self._window, "Making the sample…", lambda _: make())):
            self._start(project)

    def open(self, path: Path | None = None) -> None:
        path = path or ask_to_open(self._window, "Open a project", _FILTER)
        if path is None or not self.may_close():
            return
        stamp = _stamp_of(path)
        if project := self._read(path):
            self._start(project, Origin(path, stamp))
            preferences.remember_project(path)
        elif stamp is None:
            preferences.forget_project(path)

    def start_from_files(self, paths: Sequence[Path] = ()) -> None:
        if self.may_close() and (project := self._imported(Project(), paths)):
            self._start(project)
            self._document.undo_stack.resetClean()

    def import_files(self, paths: Sequence[Path] = ()) -> None:
        if project := self._imported(self._document.project, paths):
            before = self._document.project
            self._document.edit("Import", project)
            self.said.emit("The files hold nothing new." if self._document.project is before else "Imported.")

    def save(self) -> bool:
        if self.recovery.origin is None:
            return self.save_as()
        path, stamp = self.recovery.origin
        if _stamp_of(path) not in (stamp, None):
            question = f"Someone else has changed {path.name} since you opened it."
            choices = {"Save as…": Role.AcceptRole, "Overwrite": Role.DestructiveRole}
            answer = ask(self._window, question, choices, "Overwriting it loses their changes.")
            if answer != "Overwrite":
                return answer is not None and self.save_as()
        return self._write(path)

    def save_as(self) -> bool:
        path = ask_to_save(self._window, "Save the project", self.title, _FILTER)
        return path is not None and self._write(path)

    def may_close(self) -> bool:
        """Whether the open project may go, after offering to save it."""
        if not self._document.modified:
            return True
        choices = {"Save": Role.AcceptRole, "Don't save": Role.DestructiveRole}
        detail = "Runs that have not ended are not saved." if len(self._document.runs) else ""
        answer = ask(self._window, f"Save the changes to {self.title}?", choices, detail)
        return self.save() if answer == "Save" else answer is not None

    def offer_recovery(self) -> bool:
        """Offer the work that a crash left unsaved, and say whether some was opened."""
        for copy in self.recovery.left_behind():
            when = datetime.fromtimestamp(copy.stat().st_mtime)
            question = "CSAS Planner did not close properly. Recover the unsaved work?"
            choices = {"Recover": Role.AcceptRole, "Discard": Role.DestructiveRole}
            answer = ask(
                self._window, question, choices, f"It was kept on {when:%Y-%m-%d at %H:%M}.", "Later"
            )
            if answer == "Discard":
                discard(copy)
            elif answer and (project := self._read(copy)):
                self._start(project, origin_of(copy))
                self._document.undo_stack.resetClean()
                self.recovery.take_over(copy)
                return True
        return False

    def _imported(self, project: Project, paths: Sequence[Path]) -> Project | None:
        from csas_gui.ui.panels.importing.dialog import ImportDialog  # Loads pandas.

        dialog = ImportDialog(project, paths, self._window)
        if not paths and len(project.fitted):  # A returning planner needs no word on what to bring.
            QTimer.singleShot(0, dialog, dialog.files.browse)
        imported = dialog.result_project() if dialog.exec() else None
        dialog.deleteLater()
        return imported

    def _read(self, path: Path) -> Project | None:
        return wait_for(self._window, f"Opening {path.name}…", lambda _: open_project(path))

    def _start(self, project: Project, origin: Origin | None = None) -> None:
        self.recovery.origin = origin
        self._document.open(project)
        self.opened.emit()

    def _write(self, path: Path) -> bool:
        project, to_save = self._document.project, self._document.to_save

        def write(_: object) -> Stamp | None:
            save_project(replace(to_save, name=path.stem), path)
            return _stamp_of(path)

        stamp = wait_for(self._window, f"Saving {path.name}…", write, cancellable=False)
        if stamp is None:
            return False
        self.recovery.origin = Origin(path, stamp)
        if self._document.project is project:  # A run may have ended meanwhile.
            self._document.undo_stack.setClean()
        preferences.remember_project(path)
        self.saved.emit()
        self.said.emit(f"Saved {path}")
        return True


def _stamp_of(path: Path) -> Stamp | None:
    try:
        status = path.stat()
    except OSError:
        return None
    return status.st_mtime_ns, status.st_size
