"""How much work a piece of the search may do, in seconds or in steps. A step is one visit to one SKU."""

import threading
import time

from solver.run import Run
from solver.search.parameters import DEFAULT_PARAMETERS, TimingParameters


class WorkLimit:
    """`size` is in seconds if `timed`, and else in steps, which the caller counts with `spend`."""

    def __init__(
        self,
        size: float,
        timed: bool,
        cancel: threading.Event,
        timing: TimingParameters,
        slowness: float,
        deadline: float = float("inf"),
    ) -> None:
        self.size, self.timed, self._cancel, self._timing = size, timed, cancel, timing
        self.slowness = slowness if timed else 1.0
        """How many sweeps on tracks take as much of the limit as one on the problem's trip model."""
        self._began, self._steps = time.perf_counter(), 0.0
        if timed:  # A piece that starts late still ends with the whole.
            self.size = min(size, deadline - self._began)

    @classmethod
    def of(
        cls, run: Run, timing: TimingParameters = DEFAULT_PARAMETERS.timing, model: str = "tracks"
    ) -> "WorkLimit":
        timed = run.stop.steps is None
        return cls(run.stop.steps or run.seconds_left, timed, run.cancel, timing, timing.model_factors[model])

    @property
    def used(self) -> float:
        return time.perf_counter() - self._began if self.timed else self._steps

    @property
    def left(self) -> float:
        return max(self.size - self.used, 0.0)

    @property
    def fraction(self) -> float:
        return min(self.used / self.size, 1.0) if self.size > 0 else 1.0

    @property
    def cancelled(self) -> bool:
        return self._cancel.is_set()

    @property
    def over(self) -> bool:
        return self.cancelled or self.used >= self.size

    def spend(self, steps: float) -> None:
        self._steps += steps

    def piece(self, size: float) -> "WorkLimit":
        """A limit that begins now, and that the caller accounts for."""
        return WorkLimit(size, self.timed, self._cancel, self._timing, self.slowness, self._began + self.size)

    def take(self, share: float) -> "WorkLimit":
        """A share of what is left, which begins now."""
        return self.take_size(share * self.left)

    def take_size(self, size: float) -> "WorkLimit":
        size = min(size, self.left)
        self.spend(size)
        return self.piece(size)

    def sweep(self, lines: float, skus: float) -> float:
        """About the seconds or steps that it takes to visit `skus` SKUs with `lines` picks once each."""
        if not self.timed:
            return max(skus, 1.0)
        timing = self._timing
        visits = timing.sweep_seconds_per_line * lines + timing.sweep_seconds_per_sku * skus
        return self.slowness * visits + timing.sweep_overhead_seconds
