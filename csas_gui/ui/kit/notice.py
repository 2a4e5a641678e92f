"""What a tab shows in place of its content: what to do next, or how far the work is."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QHBoxLayout, QProgressBar, QWidget

from csas_gui.ui.kit import spacing
from csas_gui.ui.kit.widgets import STRETCH, button, column, label, plain_tip, row
from solver import Progress

_WIDTH = 440
_BAR_STEPS = 1000


class Notice(QWidget):
    def __init__(self, start_text: str, on_start: Callable[[], None], on_cancel: Callable[[], None]) -> None:
        super().__init__()
        self.text = label("", "muted", wrap=True)
        self.text.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.bar = QProgressBar(maximum=_BAR_STEPS, textVisible=False)
        self.bar.setAccessibleName("Progress")
        self.start = button(start_text, on_start, "optimize", primary=True)
        self.cancel = button("&Cancel", on_cancel, "stop")
        for part in (self.text, self.bar):
            part.setFixedWidth(_WIDTH)
        middle = column(
            self.text, self.bar, row(STRETCH, self.start, self.cancel, STRETCH), gap=spacing.MEDIUM
        )
        self.setLayout(column(STRETCH, row(STRETCH, middle, STRETCH), STRETCH))

    def say(self, text: str, *, can_start: bool = False) -> None:
        self._show(text, busy=False, can_start=can_start)

    def wait(self, text: str) -> None:
        self.bar.setValue(0)
        self._show(f"{text}…", busy=True, can_start=False)

    def advance(self, progress: Progress) -> None:
        self.text.setText(f"{progress.stage}…")
        self.bar.setValue(round(progress.fraction * _BAR_STEPS))

    def _show(self, text: str, *, busy: bool, can_start: bool) -> None:
        self.text.setText(text)
        self.bar.setVisible(busy)
        self.cancel.setVisible(busy)
        self.start.setVisible(can_start)


def labelled(text: str, field: QWidget, tip: str) -> QHBoxLayout:
    """A field behind its label, whose mnemonic leads to it."""
    name = label(text)
    name.setBuddy(field)
    field.setAccessibleName(text.replace("&", ""))
    for part in (name, field):
        part.setToolTip(plain_tip(tip))
    pair = row(name, field)
    pair.addSpacing(spacing.SMALL)
    return pair
