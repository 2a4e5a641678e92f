import pytest
from PySide6.QtCore import QPoint, Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from csas_gui.ui.document.document import Document
from csas_gui.ui.workspaces.slots.workspace import SlotsWorkspace
from tests.instances import paper_project

LEFT, PLAIN = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier


class Planner:
    """Works the Slots workspace with mouse and key events only. A spot is a widget and a point in it."""

    def __init__(self, view, qtbot, settle):
        self._qtbot = qtbot
        self.view, self.document, self.settle = view, view.document, settle
        self.heard = []
        view.status.connect(self.heard.append)

    @property
    def places(self):
        return self.document.plan.to_names(self.document.project.layout)

    @property
    def pins(self):
        return self.document.project.pinned.to_names(self.document.project.layout)

    @property
    def selected(self):
        return [self.document.project.skus[sku] for sku in self.view.selection.skus]

    @property
    def listed(self):
        model = self.view.sku_list.model
        return [model.index(row, 0).data() for row in range(model.rowCount())]

    @property
    def bubble(self):
        return self.view.bubble.accessibleDescription() if self.view.bubble.isVisible() else ""

    def slot(self, name):
        return self.view.selection.shown.slots.find(name)[0]

    def on_floor(self, name):
        return self.view.floor, self.view.floor.mapFromGlobal(self.view.tool.point_of(self.slot(name)))

    def in_rack(self, name):
        widget = self.view.rack.viewport()
        return widget, widget.mapFromGlobal(self.view.rack.point_of(self.slot(name)))

    def in_list(self, sku):
        table = self.view.sku_list.table
        index = table.model().index(self.listed.index(sku), 0)
        table.scrollTo(index)
        return table.viewport(), table.visualRect(index).center()

    def click(self, spot, modifiers=PLAIN):
        QTest.mouseClick(spot[0], LEFT, modifiers, spot[1])
        self.settle()

    def carry(self, source, target):
        """Drag without letting go. As on a screen, the widget that took the press gets every event."""
        widget, start = source
        end = widget.mapFromGlobal(target[0].mapToGlobal(target[1]))
        QTest.mousePress(widget, LEFT, PLAIN, start)
        QTest.mouseMove(widget, start + QPoint(30, 30))
        QTest.mouseMove(widget, end)
        self._letting_go = widget, end
        self.settle()

    def let_go(self):
        widget, end = self._letting_go
        QTest.mouseRelease(widget, LEFT, PLAIN, end)
        self.settle()

    def drag(self, source, target):
        self.carry(source, target)
        self.let_go()

    def press(self, *keys):
        for key in keys:
            self.view.activateWindow()
            self._qtbot.waitUntil(lambda: QApplication.activeWindow() is self.view)
            QTest.keySequence(QApplication.focusWidget(), key)
            self.settle()

    def answer(self, key, text):
        """Open a dialog with a key, type into it and press Enter. Returns whether it took the answer."""
        taken = []

        def type_in():
            dialog = QApplication.activeModalWidget()
            if dialog is None:
                return
            watch.stop()
            QTest.qWaitForWindowActive(dialog)
            QTest.keySequence(dialog.field, "Ctrl+A")
            QTest.keyClicks(dialog.field, text)
            QTest.keyClick(dialog.field, Qt.Key.Key_Return)
            taken.append(not dialog.isVisible())
            dialog.close()

        watch = QTimer(interval=5)
        watch.timeout.connect(type_in)
        watch.start()
        self.press(key)
        return taken[0]


@pytest.fixture
def planner_of(qtbot, settle):
    def open_project(project):
        view = SlotsWorkspace(Document(project))
        qtbot.addWidget(view)
        view.resize(1366, 600)
        with qtbot.waitActive(view):
            view.show()
        view.setFocus()
        settle()
        return Planner(view, qtbot, settle)

    return open_project


@pytest.fixture
def planner(planner_of):
    """On the paper project: a in 01-L-01-1, b in 01-R-03-1, c in 02-L-02-1 and d in 03-L-01-1."""
    return planner_of(paper_project())
