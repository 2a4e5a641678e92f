"""The dock under the floor that holds the scenario table."""

from PySide6.QtCore import QEvent, QObject, QSettings, Qt, QTimer
from PySide6.QtWidgets import QDockWidget, QMainWindow, QWidget

_HEIGHT_KEY = "window/table_height"


class TableDock(QDockWidget):
    """Keeps the height that the planner dragged it to. Qt would keep what a small window squeezed it to."""

    def __init__(self, window: QMainWindow, table: QWidget) -> None:
        super().__init__("Scenario &table", window)
        self._window = window
        self._wanted = int(str(QSettings().value(_HEIGHT_KEY, table.sizeHint().height(), int)))
        self._pressed_at: int | None = None
        self.setFeatures(QDockWidget.DockWidgetFeature.DockWidgetClosable)
        self.setTitleBarWidget(QWidget())
        self.setWidget(table)
        window.addDockWidget(Qt.DockWidgetArea.BottomDockWidgetArea, self)
        window.installEventFilter(self)
        self.hide()

    def unfold(self) -> None:
        self.show()
        self._regain_height()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """The window itself gets the clicks on the line between the floor and the table."""
        if event.type() == QEvent.Type.Resize:
            QTimer.singleShot(0, self, self._regain_height)
        elif event.type() == QEvent.Type.MouseButtonPress:
            self._pressed_at = self.height()
        elif event.type() == QEvent.Type.MouseButtonRelease:
            QTimer.singleShot(0, self, self._note_drag)
        return False

    def _regain_height(self) -> None:
        self._window.resizeDocks([self], [self._wanted], Qt.Orientation.Vertical)

    def _note_drag(self) -> None:
        if self._pressed_at not in (None, self.height()):
            self._wanted = self.height()
            QSettings().setValue(_HEIGHT_KEY, self._wanted)
        self._pressed_at = None
