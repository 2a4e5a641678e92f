"""Work that runs off the window's thread."""

import threading
import time
from collections.abc import Callable
from concurrent.futures import CancelledError
from typing import Any, ClassVar

import shiboken6
from PySide6.QtCore import QObject, Qt, QThread, Signal, Slot

from sim.interrupt import interruptible

_SECONDS_BETWEEN_REPORTS = 0.05
_STACK_BYTES = 16 * 1024**2
"""numba recurses deeply while it compiles, and macOS gives a thread 512 KB."""


class Task(QThread):
    """Runs `work(task)` at once. The callbacks run on the window's thread, and only while `owner` lives.

    The work takes immutable values, looks at `task.cancel`, and may call `task.report(anything)`. An
    error that no `on_error` takes is raised on the window's thread, as an unexpected one.

    Cancelling also breaks off slow measuring with a CancelledError. Work that `winds_up` has a result to
    hand in after a cancel, so only abandoning it does that.
    """

    _progressed = Signal(object)
    _alive: ClassVar[set["Task"]] = set()  # Qt aborts the program if a running thread is collected.

    def __init__(
        self,
        owner: QObject,
        work: Callable[["Task"], Any],
        on_done: Callable[[Any], object],
        on_error: Callable[[Exception], object] | None = None,
        on_progress: Callable[[Any], object] | None = None,
        *,
        winds_up: bool = False,
    ) -> None:
        super().__init__()
        self.cancel = threading.Event()
        self._owner, self._work = owner, work
        self._on_done, self._on_error, self._on_progress = on_done, on_error, on_progress
        self._result: Any = None
        self._error: Exception | None = None
        self._abandoned = threading.Event()
        self._interrupt = self._abandoned if winds_up else self.cancel
        self._reported_at = 0.0
        self._progressed.connect(self._deliver_progress, Qt.ConnectionType.QueuedConnection)
        self.finished.connect(self._deliver_end, Qt.ConnectionType.QueuedConnection)
        self._alive.add(self)
        self.setStackSize(_STACK_BYTES)
        self.start(QThread.Priority.LowPriority)

    def report(self, progress: object) -> None:
        """Pass progress to `on_progress`. Reports that come faster than anyone can read are dropped."""
        now = time.monotonic()
        if now - self._reported_at >= _SECONDS_BETWEEN_REPORTS:
            self._reported_at = now
            self._progressed.emit(progress)

    def stop_if_cancelled(self) -> None:
        """Leave the work from deep inside. Nobody waits for the error that this raises."""
        if self.cancel.is_set():
            raise CancelledError

    def advance(self, fraction: float) -> None:
        """Report how far the work is, and leave it if it was cancelled."""
        self.stop_if_cancelled()
        self.report(fraction)

    def abandon(self) -> None:
        """Cancel, and call nothing back."""
        self._abandoned.set()
        self.cancel.set()

    @classmethod
    def any_running(cls) -> bool:
        return bool(cls._alive)

    @classmethod
    def join_all(cls) -> None:
        """Abandon every task and wait for it to end."""
        for task in cls._alive:
            task.abandon()
        while cls._alive:
            cls._alive.pop().wait()

    def run(self) -> None:
        try:
            with interruptible(self._interrupt):
                self._result = self._work(self)
        except Exception as error:
            self._error = error

    @property
    def _wanted(self) -> bool:
        return not self._abandoned.is_set() and shiboken6.isValid(self._owner)

    @Slot(object)
    def _deliver_progress(self, progress: object) -> None:
        if self._wanted and self._on_progress:
            self._on_progress(progress)

    @Slot()
    def _deliver_end(self) -> None:
        self.wait()
        self._alive.discard(self)
        if not self._wanted:
            return
        if self._error is None:
            self._on_done(self._result)
        elif self._on_error:
            self._on_error(self._error)
        else:
            raise self._error


class Latest(QObject):
    """One task at a time, for a view that wants only the answer to its newest request."""

    def __init__(
        self,
        parent: QObject,
        on_done: Callable[[Any], object],
        on_error: Callable[[Exception], object] | None = None,
    ) -> None:
        super().__init__(parent)
        self._on_done, self._on_error = on_done, on_error
        self._task: Task | None = None
        self._waiting: Callable[[Task], Any] | None = None

    @property
    def busy(self) -> bool:
        return self._task is not None

    def request(self, work: Callable[[Task], Any]) -> None:
        self.drop()
        self._waiting = work
        self._start_next()

    def drop(self) -> None:
        """Forget what was requested."""
        self._waiting = None
        if self._task:
            self._task.cancel.set()

    def _start_next(self) -> None:
        if self._task is None and self._waiting:
            self._task = Task(self, self._waiting, self._done, self._failed)
            self._waiting = None

    def _finish(self) -> bool:
        """Move on to the next request, and say whether the one that ended is still wanted."""
        wanted = self._task is not None and not self._task.cancel.is_set()
        self._task = None
        self._start_next()
        return wanted

    def _done(self, result: object) -> None:
        if self._finish():
            self._on_done(result)

    def _failed(self, error: Exception) -> None:
        if self._finish():
            if self._on_error is None:
                raise error
            self._on_error(error)
