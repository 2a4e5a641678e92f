"""The part of a run that one piece of work may use."""

import math
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass, field


@dataclass(eq=False)
class Budget:
    """Seconds or steps; the other is infinite."""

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
    def used(self) -> float:
        """From 0 to 1, which cancelling also brings."""
        if self.cancel.is_set() or self.seconds <= 0:
            return 1.0
        return min(max((time.perf_counter() - self._began) / self.seconds, self.steps_done / self.steps), 1.0)

    def spend(self, steps: float, stage: str) -> None:
        self.steps_done += steps
        self.on_progress(self.used, stage)
