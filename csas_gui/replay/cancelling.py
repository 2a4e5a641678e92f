"""Leaving a background task from deep inside its work."""

from concurrent.futures import CancelledError

from csas_gui.document.tasks import Task


def stop_if_cancelled(task: Task) -> None:
    """The error goes no further, because nobody waits for a cancelled task's ending."""
    if task.cancel.is_set():
        raise CancelledError
