"""Everything that the window offers, out of turn. pytest-qt fails a test on any exception in a slot."""

import random

import pytest
from PySide6.QtCore import QPoint, Qt, QTimer
from PySide6.QtWidgets import QAbstractButton, QApplication, QMenu

from csas_gui.files.project_file import open_project, save_project
from csas_gui.project.figures import evaluate
from csas_gui.project.scenario import Scenario
from solver import Distance, Frequency, Stop

STEPS = 150
KEYS = (Qt.Key_Space, Qt.Key_Left, Qt.Key_Up, Qt.Key_Return, Qt.Key_Delete, Qt.Key_Escape)
# These would end the walk, or leave it nothing to work on.
AVOIDED = ("Quit", "New blank project", "Open the sample")


def commands_of(window):
    """What a planner can reach now: the items of the menus, and the buttons in sight."""
    for menu in window.findChildren(QMenu):
        menu.aboutToShow.emit()
    items = [each for menu in window.findChildren(QMenu) for each in menu.actions() if each.isEnabled()]
    buttons = [each for each in window.findChildren(QAbstractButton) if each.isVisible()]
    offered = [(each.iconText(), each.trigger) for each in items] + [
        (each.text(), each.click) for each in buttons
    ]
    return [press for text, press in sorted(offered, key=lambda pair: pair[0]) if text not in AVOIDED]


def drag(qtbot, floor, choose):
    start, end = (QPoint(choose.randrange(floor.width()), choose.randrange(floor.height())) for _ in "ab")
    qtbot.mousePress(floor, Qt.LeftButton, pos=start)
    qtbot.mouseMove(floor, end)
    qtbot.mouseRelease(floor, Qt.LeftButton, pos=end)


def dismiss_dialogs():
    if dialog := QApplication.activePopupWidget() or QApplication.activeModalWidget():
        dialog.close()


@pytest.mark.parametrize("seed", range(3))
def test_a_random_walk_leaves_the_project_sound(window, qtbot, settle, answers, tmp_path, seed):
    choose, document = random.Random(seed), window.document
    dismisser = QTimer(window, interval=30, timeout=dismiss_dialogs)
    dismisser.start()
    methods = Frequency(), Distance()
    steps = [
        (8, lambda: choose.choice(commands_of(window))()),
        (3, lambda: window.workspaces.show_workspace(choose.choice(list(window.workspaces.switches)))),
        (4, lambda: drag(qtbot, window.workspaces.current.floor, choose)),
        (2, lambda: qtbot.keyClick(window.workspaces.current.floor, choose.choice(KEYS))),
        (2, lambda: document.run("Run", [Scenario("S", choose.choice(methods), stop=Stop(0.2))])),
        (2, lambda: document.select(choose.choice(window.table.model.ids))),
        (2, document.undo_stack.undo),
        (1, document.undo_stack.redo),
        (0.3, lambda: (answers.append("Don't save"), window.files.open(window.files.path))),
    ]
    weights, moves = zip(*steps, strict=True)
    for move in choose.choices(moves, weights, k=STEPS):
        move()
        qtbot.wait(choose.choice((1, 1, 20)))
    document.runs.cancel()
    settle()
    dismisser.stop()

    save_project(document.project, tmp_path / "after.csas")
    shown, fresh = document.evaluation, evaluate(open_project(tmp_path / "after.csas"))
    assert document.evaluated
    assert (shown.stale, shown.obstacle) == (fresh.stale, fresh.obstacle)
    assert {key: each.fitted.total for key, each in shown.scenarios.items()} == {
        key: each.fitted.total for key, each in fresh.scenarios.items()
    }
    assert not any("unexpected" in (scenario.error or "") for scenario in document.project.scenarios)
