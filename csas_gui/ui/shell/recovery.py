"""Keeps a copy of unsaved work, and finds the copies that a crash left behind."""

import json
import logging
import uuid
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import QLockFile, QObject, QTimer

from csas_gui.files.project_file import save_project
from csas_gui.project.project import Project
from csas_gui.ui.document.document import Document
from csas_gui.ui.document.tasks import Task

_MILLISECONDS_BETWEEN_COPIES = 30_000

_log = logging.getLogger(__name__)

Stamp = tuple[int, int]


class Origin(NamedTuple):
    """A project's file, and its time and size when it was last read or written."""

    path: Path
    stamp: Stamp | None


class Recovery(QObject):
    """A running program holds a lock beside its copy, so that a second one does not take it for lost."""

    def __init__(self, document: Document, folder: Path, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._document, self._folder = document, folder
        with suppress(OSError):
            folder.mkdir(parents=True, exist_ok=True)
        self._path = folder / f"{uuid.uuid4().hex}.csas"
        self._lock = _lock_for(self._path)
        self._lock.tryLock(0)
        self.origin: Origin | None = None
        """The file of the open project."""
        self._copied: Project | None = None
        self._writing = False
        self._timer = QTimer(self, interval=_MILLISECONDS_BETWEEN_COPIES)
        self._timer.timeout.connect(self.save_copy)
        self._timer.start()
        document.undo_stack.cleanChanged.connect(self._drop_needless_copy)

    def save_copy(self) -> None:
        project = self._document.project
        if self._document.modified and project is not self._copied and not self._writing:
            self._copied, self._writing = project, True
            write = partial(_write_copy, self._document.to_save, self._path, self.origin)
            Task(self, write, self._written, self._failed)

    def left_behind(self) -> list[Path]:
        """The copies of programs that are no longer running, newest first."""
        lost = [path for path in self._folder.glob("[!.]*.csas") if _lock_for(path).tryLock(0)]
        return sorted(lost, key=lambda path: path.stat().st_mtime, reverse=True)

    def take_over(self, copy: Path) -> None:
        """Keep a recovered copy as this program's own, until its project is saved or given up."""
        with suppress(OSError):
            copy.replace(self._path)
            _note_of(copy).replace(_note_of(self._path))

    def close(self) -> None:
        """Call after an orderly end, when no task runs any more."""
        self._timer.stop()
        self._remove_copy()
        self._lock.unlock()

    def _written(self, _: object = None) -> None:
        self._writing = False
        self._drop_needless_copy(not self._document.modified)

    def _failed(self, error: Exception) -> None:
        _log.warning("No recovery copy: %s", error)
        self._copied = None
        self._written()

    def _drop_needless_copy(self, saved: bool) -> None:
        if saved and not self._writing:
            self._remove_copy()

    def _remove_copy(self) -> None:
        self._copied = None
        discard(self._path)


def origin_of(copy: Path) -> Origin | None:
    try:
        note = json.loads(_note_of(copy).read_text("utf-8"))
        return Origin(Path(note["path"]), note["stamp"] and tuple(note["stamp"]))
    except (OSError, ValueError, KeyError, TypeError):  # The project had no file, or the note was cut short.
        return None


def discard(copy: Path) -> None:
    for path in (copy, _note_of(copy)):
        with suppress(OSError):
            path.unlink()


def _write_copy(project: Project, copy: Path, origin: Origin | None, _: Task) -> None:
    # Without its note a copy is only asked about, while another project's note would lead to the wrong file.
    _note_of(copy).unlink(missing_ok=True)
    save_project(project, copy)
    if origin:
        note = {"path": str(origin.path.absolute()), "stamp": origin.stamp}
        _note_of(copy).write_text(json.dumps(note), "utf-8")


def _note_of(copy: Path) -> Path:
    return copy.with_suffix(".json")


def _lock_for(copy: Path) -> QLockFile:
    lock = QLockFile(str(copy.with_suffix(".lock")))
    lock.setStaleLockTime(0)  # Only the end of its program frees a lock, never its age.
    return lock
