import pytest
from PySide6.QtCore import QEvent, QPointF, Qt
from PySide6.QtGui import QGuiApplication, QMouseEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from csas_gui.ui.document.document import Document
from csas_gui.ui.kit.floor.viewport import Viewport
from csas_gui.ui.workspaces.layout.workspace import LayoutWorkspace

LEFT, PLAIN = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier


class Planner:
    """Works the Layout workspace with the mouse and the keys. Points are on the floor, in metres."""

    def __init__(self, workspace, settle):
        self.workspace, self.settle = workspace, settle
        self.document, self.floor, self.side = workspace.document, workspace.floor, workspace.side
        self.steps = self.document.undo_stack

    @property
    def layout(self):
        return self.document.project.layout

    @property
    def selected(self):
        return sorted(key.name for key in self.workspace.editor.selection)

    def pixel(self, point):
        return self.floor.viewport.to_screen(point).toPoint()

    def click(self, point, modifiers=PLAIN):
        self.drag(point, modifiers=modifiers)

    def drag(self, *points, modifiers=PLAIN, midway=None):
        QTest.mousePress(self.floor, LEFT, modifiers, self.pixel(points[0]))
        for point in points[1:]:
            # QTest.mouseMove cannot hold a key down.
            at = QPointF(self.pixel(point))
            moved = QMouseEvent(QEvent.Type.MouseMove, at, at, Qt.MouseButton.NoButton, LEFT, modifiers)
            QApplication.sendEvent(self.floor, moved)
        self.floor.repaint()
        if midway:
            midway()
        QTest.mouseRelease(self.floor, LEFT, modifiers, self.pixel(points[-1]))

    def keys(self, keys):
        for key in keys.split():
            QTest.keySequence(QApplication.focusWidget(), key)

    def type(self, field, text):
        field.setFocus()
        field.selectAll()
        QTest.keyClicks(field, text)
        QTest.keyClick(field, Qt.Key.Key_Return)
        self.floor.setFocus()

    def choose(self, field, text):
        step = field.findText(text) - field.currentIndex()
        field.showPopup()
        for _ in range(abs(step)):
            QTest.keyClick(field.view(), Qt.Key.Key_Down if step > 0 else Qt.Key.Key_Up)
        QTest.keyClick(field.view(), Qt.Key.Key_Return)
        self.activate()

    def activate(self):
        self.workspace.activateWindow()
        assert QTest.qWaitForWindowActive(self.workspace)
        self.floor.setFocus()

    def listed(self, panel):
        self.settle()
        return panel.lines.stringList()


@pytest.fixture
def planner_with(qtbot, settle):
    def start(project=None):
        workspace = LayoutWorkspace(Document(project))
        qtbot.addWidget(workspace)
        workspace.resize(1366, 700)
        workspace.show()
        planner = Planner(workspace, settle)
        planner.activate()
        workspace.floor.look_at(Viewport(0, 0, (10, 8), 20))
        return planner

    yield start
    QGuiApplication.clipboard().clear()
