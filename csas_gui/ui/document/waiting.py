"""Work that the planner has to wait for, such as opening, saving or exporting."""

from collections.abc import Callable
from typing import Any, TypeVar

from PySide6.QtCore import QEventLoop, Qt, QTimer
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QProgressBar, QWidget

from csas_gui.ui.document.tasks import Task
from csas_gui.ui.kit import spacing
from csas_gui.ui.kit.widgets import column, label, show_error
from sim import InputError

Result = TypeVar("Result")

_QUIET_MILLISECONDS = 250
_BAR_STEPS = 1000


def wait_for(
    parent: QWidget, text: str, work: Callable[[Task], Result], *, cancellable: bool = True
) -> Result | None:
    """Run `work` in the background behind a progress dialog, and return what it returns.

    The work may report a fraction. If it is cancelled, or raises an InputError, which is shown, the
    result is None.
    """
    dialog = _WaitDialog(parent, text, cancellable)
    ending: list[Any] = []
    loop = QEventLoop()

    def end(value: object) -> None:
        ending.append(value)
        loop.quit()

    task = Task(dialog, work, end, end, dialog.advance)
    dialog.on_cancel = task.cancel.set
    # Most waits are over before a dialog could be read, so it shows late; until then input waits.
    quiet = QTimer(singleShot=True)
    quiet.timeout.connect(loop.quit)
    quiet.start(_QUIET_MILLISECONDS)
    loop.exec(QEventLoop.ProcessEventsFlag.ExcludeUserInputEvents)
    quiet.stop()
    if not ending:
        dialog.show()
        loop.exec()
    dialog.hide()
    dialog.deleteLater()

    if task.cancel.is_set() or not ending:
        return None
    if isinstance(ending[0], InputError):
        show_error(parent, str(ending[0]))
        return None
    if isinstance(ending[0], Exception):
        raise ending[0]
    result: Result = ending[0]
    return result


class _WaitDialog(QDialog):
    def __init__(self, parent: QWidget, text: str, cancellable: bool) -> None:
        super().__init__(parent)
        self.setWindowTitle("Please wait")
        self.setWindowModality(Qt.WindowModality.ApplicationModal)
        self.setMinimumWidth(360)
        self.on_cancel: Callable[[], None] = lambda: None
        self._cancellable = cancellable
        self._text = label(text, wrap=True)
        self._bar = QProgressBar(maximum=0, textVisible=False)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel, self)
        buttons.rejected.connect(self.reject)
        self.setLayout(column(self._text, self._bar, buttons, margin=spacing.LARGE))
        buttons.setVisible(cancellable)

    def advance(self, fraction: float) -> None:
        self._bar.setMaximum(_BAR_STEPS)
        self._bar.setValue(round(fraction * _BAR_STEPS))

    def reject(self) -> None:
        """Stay open until the work has really stopped."""
        if self._cancellable:
            self._text.setText("Stopping…")
            self.on_cancel()
