"""Lets a caller give up on measuring, which takes seconds where carts are filled by nearness."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_NEVER = threading.Event()
_cancel = ContextVar("cancel", default=_NEVER)


@contextmanager
def interruptible(cancel: threading.Event) -> Iterator[None]:
    """Within this, slow measuring on this thread raises CancelledError once `cancel` is set."""
    token = _cancel.set(cancel)
    try:
        yield
    finally:
        _cancel.reset(token)


def current_cancel() -> threading.Event:
    return _cancel.get()
