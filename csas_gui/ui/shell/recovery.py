"""Keeps a copy of unsaved work, and finds the copies that a crash left behind."""

import logging
import uuid
from contextlib import suppress
from pathlib import Path

from PySide6.QtCore import QLockFile, QObject, QTimer

from csas_gui.files.project_file import save_project
from csas_gui.project.project import Project
from csas_gui.ui.document.document import Document
from csas_gui.ui.document.tasks import Task

_MILLISECONDS_BETWEEN_COPIES = 30_000

_log = logging.getLogger(__name__)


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
        self._copied: Project | None = None
        self._writing = False
        self._timer = QTimer(self, interval=_MILLISECONDS_BETWEEN_COPIES)
        self._timer.timeout.connect(self.save_copy)
        self._timer.start()
        document.undo_stack.cleanChanged.connect(self._drop_needless_copy)

    def save_copy(self) -> None:
        project, path = self._document.project, self._path
        if self._document.modified and project is not self._copied and not self._writing:
            self._copied, self._writing = project, True
            Task(self, lambda _: save_project(project, path), self._written, self._failed)

    def left_behind(self) -> list[Path]:
        """The copies of programs that are no longer running, newest first."""
        lost = [path for path in self._folder.glob("[!.]*.csas") if _lock_for(path).tryLock(0)]
        return sorted(lost, key=lambda path: path.stat().st_mtime, reverse=True)

    def take_over(self, copy: Path) -> None:
        """Keep a recovered copy as this program's own, until its project is saved or given up."""
        with suppress(OSError):
            copy.replace(self._path)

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
        with suppress(OSError):
            self._path.unlink()


def _lock_for(copy: Path) -> QLockFile:
    lock = QLockFile(str(copy.with_suffix(".lock")))
    lock.setStaleLockTime(0)  # Only the end of its program frees a lock, never its age.
    return lock
