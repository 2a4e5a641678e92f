"""Asks which stretch of the replay to save as an animation."""

import re

from PySide6.QtWidgets import QComboBox, QDialog, QDialogButtonBox, QFormLayout, QLineEdit, QSpinBox, QWidget

from csas_gui.ui.kit import spacing
from csas_gui.ui.kit.widgets import column, label, restyle
from csas_gui.ui.workspaces.replay.clock import SPEEDS, Clock, clock_text
from csas_gui.ui.workspaces.replay.film import LONGEST_SECONDS, Clip

_TIME = re.compile(r"(\d{1,12}):([0-5]\d)(?::([0-5]\d))?", re.ASCII)


class GifDialog(QDialog):
    def __init__(self, clock: Clock, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Save an animation")
        self.setMinimumWidth(360)
        self._length = clock.length
        self.start = QLineEdit(clock_text(clock.time if clock.time < clock.length else 0))
        self.start.setToolTip("Hours, minutes and seconds since the replay's start")
        self.speed = QComboBox()
        self.speed.addItems([f"{speed}×" for speed in SPEEDS])
        self.speed.setCurrentIndex(SPEEDS.index(clock.speed))
        self.seconds = QSpinBox(minimum=1, maximum=LONGEST_SECONDS, value=10, suffix=" s")
        self.summary = label(role="muted", wrap=True)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.save = buttons.addButton("Save…", QDialogButtonBox.ButtonRole.AcceptRole)
        self.save.setDefault(True)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        form = QFormLayout()
        form.addRow("&From", self.start)
        form.addRow("&Speed", self.speed)
        form.addRow("&Plays for", self.seconds)
        self.setLayout(column(form, self.summary, buttons, margin=spacing.LARGE, gap=spacing.MEDIUM))
        for changed in (self.start.textChanged, self.speed.currentIndexChanged, self.seconds.valueChanged):
            changed.connect(self._sum_up)
        self._sum_up()

    @property
    def clip(self) -> Clip | None:
        """None unless the start is a time within the replay."""
        match = _TIME.fullmatch(self.start.text().strip().replace(",", ""))
        if not match:
            return None
        hours, minutes, seconds = (int(part or 0) for part in match.groups())
        start = 3600 * hours + 60 * minutes + seconds
        speed = SPEEDS[self.speed.currentIndex()]
        return Clip(start, self.seconds.value(), speed) if start < self._length else None

    def _sum_up(self) -> None:
        clip = self.clip
        self.save.setEnabled(clip is not None)
        restyle(self.start, "invalid", clip is None)
        restyle(self.summary, "role", "muted" if clip else "bad")
        if clip:
            end = clip.times(self._length)[-1]
            self.summary.setText(f"Shows {clock_text(clip.start)} to {clock_text(end)}, as framed on screen.")
        else:
            self.summary.setText(f"Enter a time like 0:00:00, before {clock_text(self._length)}.")
