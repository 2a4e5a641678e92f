"""The part of a run that one piece of work may use."""

import math
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass, field


@dataclass(eq=False)
class WorkBudget:
    """Work is paced by `steps` where they are finite, so that it repeats; `seconds` then only cut it off."""

    seconds: float = math.inf
    steps: float = math.inf
    cancel: threading.Event = field(default_factory=threading.Event)
    on_progress: Callable[[float, str], None] = lambda fraction, stage: None
    steps_done: float = field(default=0.0, init=False)
    _began: float = field(default_factory=time.perf_counter, init=False)

    @property
    def seconds_left(self) -> float:
        return max(self.seconds - (time.perf_counter() - self._began), 0.0)

    @property
    def is_over(self) -> bool:
        """Cancelled, or out of time."""
        return self.cancel.is_set() or not self.seconds_left

    @property
    def used(self) -> float:
        """From 0 to 1."""
        if self.is_over:
            return 1.0
        if math.isfinite(self.steps):
            return min(self.steps_done / self.steps, 1.0)
        return min((time.perf_counter() - self._began) / self.seconds, 1.0)

    def spend(self, steps: float, stage: str) -> None:
        self.steps_done += steps
        self.on_progress(self.used, stage)
