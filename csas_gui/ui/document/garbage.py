"""Collects garbage on the window's thread only.

Python collects on whichever thread happens to allocate. A worker that destroyed a Qt object of the window's
thread in that way could crash the program.
"""

import gc

from PySide6.QtCore import QObject, QTimer

_MILLISECONDS = 250


def collect_on_this_thread(owner: QObject) -> None:
    gc.disable()
    timer = QTimer(owner, interval=_MILLISECONDS)
    timer.timeout.connect(collect_if_due)
    timer.start()


def collect_if_due() -> None:
    """Collect the generations that Python would have."""
    due = 0
    for count, threshold in zip(gc.get_count(), gc.get_threshold(), strict=True):
        if not 0 < threshold < count:
            break
        due += 1
    if due:
        gc.collect(due - 1)
