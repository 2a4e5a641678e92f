"""Results that several threads may want, each worked out once."""

import threading
from collections.abc import Callable, Hashable
from typing import Generic, TypeVar

Value = TypeVar("Value")

POLL_SECONDS = 0.05


class Memo(Generic[Value]):
    def __init__(self) -> None:
        self._values: dict[Hashable, Value] = {}
        self._locks: dict[Hashable, threading.Lock] = {}

    def get(
        self,
        key: Hashable,
        work: Callable[[], Value],
        *,
        keep: Callable[[Value], bool] = lambda value: True,
        give_up: Callable[[], bool] = lambda: False,
    ) -> Value:
        """The value for a key, waiting for a thread that is at work on it.

        A value is remembered only if `keep` says so. Once `give_up` does, the caller waits no longer and
        does the work itself.
        """
        lock = self._locks.setdefault(key, threading.Lock())
        while not lock.acquire(timeout=POLL_SECONDS):
            if give_up():
                return work()
        try:
            if key in self._values:
                return self._values[key]
            value = work()
            if keep(value):
                self._values[key] = value
            return value
        finally:
            lock.release()
