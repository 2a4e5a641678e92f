"""Progress and cancelling for a read."""

import threading
from collections.abc import Callable
from dataclasses import dataclass, replace

from solver.run import Progress


class ReadingCancelled(Exception):
    """The read was cancelled, and nothing came of it."""


@dataclass(frozen=True)
class Watch:
    """One stretch of the progress bar, from `start` to `end`."""

    on_progress: Callable[[Progress], None] | None = None
    cancel: threading.Event | None = None
    stage: str = "Reading"
    start: float = 0.0
    end: float = 1.0

    def report(self, fraction: float) -> None:
        if self.cancel and self.cancel.is_set():
            raise ReadingCancelled
        if self.on_progress:
            self.on_progress(Progress(self._at(fraction), self.stage))

    def part(self, start: float, end: float, stage: str | None = None) -> "Watch":
        return replace(self, stage=stage or self.stage, start=self._at(start), end=self._at(end))

    def _at(self, fraction: float) -> float:
        return self.start + (self.end - self.start) * min(fraction, 1.0)
