"""What happens on an error that nobody foresaw: a log entry, a recovery copy and a dialog."""

import faulthandler
import logging
import traceback
from collections.abc import Callable
from logging.handlers import RotatingFileHandler
from pathlib import Path
from types import TracebackType

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtWidgets import QMessageBox, QWidget

from csas_gui import __version__
from csas_gui.ui.kit.widgets import message_box

_LOG_BYTES = 1_000_000

_log = logging.getLogger(__name__)


def start_log(folder: Path) -> Path | None:
    """Log to a file in `folder`. If that cannot be written, the log goes to standard error."""
    path = folder / "csas.log"
    try:
        folder.mkdir(parents=True, exist_ok=True)
        handler = RotatingFileHandler(path, maxBytes=_LOG_BYTES, backupCount=1, encoding="utf-8")
    except OSError:
        return None
    logging.basicConfig(handlers=[handler], format=f"%(asctime)s {__version__} %(name)s: %(message)s")
    if handler.stream:
        faulthandler.enable(handler.stream)  # A crash inside Qt at least says where it happened.
    return path


class ErrorReporter(QObject):
    _raised = Signal(str)

    def __init__(self, window: QWidget, log: Path | None, keep_work: Callable[[], None]) -> None:
        super().__init__(window)
        self._window, self._log, self._keep_work = window, log, keep_work
        self._box: QMessageBox | None = None
        self._seen: set[str] = set()
        # Queued, since the error may come from another thread or from the middle of painting.
        self._raised.connect(self._show, Qt.ConnectionType.QueuedConnection)

    def report(self, kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
        """For `sys.excepthook`."""
        _log.error("Unexpected error", exc_info=(kind, error, trace))
        self._raised.emit("".join(traceback.format_exception(kind, error, trace)))

    def _show(self, details: str) -> None:
        self._keep_work()
        # An error that comes with every frame must not lock the planner out of saving.
        if details in self._seen or (self._box and self._box.isVisible()):
            return
        self._seen.add(details)
        self._box = message_box(
            self._window, QMessageBox.Icon.Critical, "Something went wrong in CSAS Planner."
        )
        where = f" The details are in {self._log}." if self._log else ""
        self._box.setInformativeText(
            f"Your project is still open, and a recovery copy of unsaved work is being kept. "
            f"Save it, then restart the program.{where}"
        )
        self._box.setDetailedText(details)
        self._box.open()
