"""A drop-down list that gets along with the replay's keys."""

from PySide6.QtCore import QEvent, Qt
from PySide6.QtWidgets import QComboBox, QListView


class Chooser(QComboBox):
    """A click does not focus it, so Space and the arrows stay with the replay once the list has closed."""

    def __init__(self, name: str, tip: str) -> None:
        super().__init__()
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.setAccessibleName(name)
        self.setToolTip(tip)
        self.setView(_OpenList(uniformItemSizes=True))
        self.setStyleSheet("combobox-popup: 0")  # A list that scrolls, not one as tall as the screen.

    def ignore_width_of_items(self) -> None:
        self.setMinimumContentsLength(1)
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)


class _OpenList(QListView):
    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.ShortcutOverride:
            event.accept()
            return True
        return super().event(event)
