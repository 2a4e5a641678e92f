"""How much work a piece of the search may do, in seconds or in steps. A step is one visit to one SKU."""

import threading
import time

from solver.run import Run


class Allowance:
    def __init__(
        self, size: float, timed: bool, cancel: threading.Event, deadline: float = float("inf")
    ) -> None:
        self.size, self.timed, self._cancel = size, timed, cancel
        self._began, self._steps = time.perf_counter(), 0.0
        if timed:  # A piece that starts late still ends with the whole.
            self.size = min(size, deadline - self._began)

    @classmethod
    def of(cls, run: Run) -> "Allowance":
        timed = run.stop.steps is None
        return cls(run.stop.steps or run.seconds_left, timed, run.cancel)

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

    def piece(self, size: float) -> "Allowance":
        """An allowance that begins now, and that the caller accounts for."""
        return Allowance(size, self.timed, self._cancel, self._began + self.size)

    def take(self, share: float) -> "Allowance":
        """A share of what is left, which begins now."""
        return self.take_size(share * self.left)

    def take_size(self, size: float) -> "Allowance":
        size = min(size, self.left)
        self.spend(size)
        return self.piece(size)

    def sweep(self, lines: float, skus: float) -> float:
        """About what it takes to visit some SKUs once each."""
        return 5e-8 * lines + 1e-6 * skus + 2e-5 if self.timed else max(skus, 1.0)
