"""Everything that the window offers, out of turn. pytest-qt fails a test on any exception in a slot."""

import random
from dataclasses import replace
from functools import partial

import pytest
from PySide6.QtCore import QPoint, Qt, QTimer
from PySide6.QtWidgets import QAbstractButton, QApplication, QDialog, QMenu, QPushButton

from csas_gui.files.project_file import open_project, save_project
from csas_gui.project.figures import evaluate
from csas_gui.project.scenario import Scenario
from csas_gui.project.stock import Stock
from csas_gui.project.stock_edits import retire
from csas_gui.ui.panels.scenarios import actions
from sim import Crossing, ItemSize, Picking, ShelfKind
from sim.picking import BATCHINGS, ROUTING_NAMES
from solver import Distance, Frequency, Stop
from tests.instances import random_project

STEPS = 150
KEYS = (Qt.Key_Space, Qt.Key_Left, Qt.Key_Up, Qt.Key_Return, Qt.Key_Delete, Qt.Key_Escape)
# These would end the walk, or leave it nothing to work on.
AVOIDED = ("Quit", "New blank project", "Sample: pharmacy", "Sample: online shop")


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


def answer_dialog(choose):
    """Confirm some of the program's own dialogs. Those of the system would write files, or print."""
    if dialog := QApplication.activePopupWidget() or QApplication.activeModalWidget():
        own = isinstance(dialog, QDialog) and type(dialog).__module__.startswith("csas_gui.ui.panels")
        buttons = [each for each in dialog.findChildren(QPushButton) if each.isDefault() and each.isEnabled()]
        if own and buttons and choose.random() < 0.5:
            QTimer.singleShot(0, buttons[0], buttons[0].click)
        else:
            dialog.close()


def grown_project():
    """With all that format 1 lacks: cross aisles, carts, shelves, other stock, and a guess to confirm."""
    project = random_project()
    rack = replace(project.layout.aisles[0].left, shelves=("low", "high"))
    aisles = [
        replace(a, left=rack, right=rack, rear=1.0, crossings=(Crossing(2),)) for a in project.layout.aisles
    ]
    shelves = {"low": ShelfKind(1, 1, 1), "high": ShelfKind(1, 1, 0.3, seconds=4)}
    free = sorted(set(range(64)) - set(project.current.slots.tolist()))
    return replace(
        project,
        layout=replace(project.layout, aisles=tuple(aisles), shelves=shelves),
        picking=Picking("s-shape", cart_orders=4),
        sku_sizes={sku: ItemSize(*[0.1 + 0.1 * (n % 4)] * 3) for n, sku in enumerate(project.skus[:16])},
        stock=Stock({free[0]: "s0", free[1]: "s1"}, frozenset(free[:1])),
        assumed=frozenset({"dimensions", "picking"}),
    )


@pytest.mark.parametrize("seed", range(2))
def test_a_random_walk_leaves_the_project_sound(window, qtbot, settle, answers, tmp_path, monkeypatch, seed):
    choose, document = random.Random(seed), window.document
    monkeypatch.setattr(actions, "usual_stop", lambda _: Stop(0.2))
    if seed:
        save_project(grown_project(), window.files.path)
        window.files.open(window.files.path)
    dismisser = QTimer(window, interval=30, timeout=partial(answer_dialog, random.Random(seed)))
    dismisser.start()

    def change_picking():
        picking = Picking(
            choose.choice(ROUTING_NAMES), choose.choice((1, 3)), batching=choose.choice(BATCHINGS[:2])
        )
        document.edit("Pick", replace(document.project, picking=picking))

    methods = Frequency(), Distance()
    steps = [
        (8, lambda: choose.choice(commands_of(window))()),
        (3, lambda: window.workspaces.show_workspace(choose.choice(list(window.workspaces.switches)))),
        (4, lambda: drag(qtbot, window.workspaces.current.floor, choose)),
        (2, lambda: qtbot.keyClick(window.workspaces.current.floor, choose.choice(KEYS))),
        (2, lambda: document.run("Run", [Scenario("S", choose.choice(methods), stop=Stop(0.2))])),
        (2, lambda: document.select(choose.choice(window.table.model.ids))),
        (1, change_picking),
        (
            0.5,
            lambda: document.edit(
                "Retire", retire(document.project, choose.sample(document.project.skus, 1))
            ),
        ),
        (1, lambda: window.table.commands.move_limit.show_limit(choose.choice((None, 2, 9)))),
        (1, lambda: window.show_moves(results=choose.random() < 0.3)),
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
    assert (shown.stale, shown.faults, shown.obstacle) == (fresh.stale, fresh.faults, fresh.obstacle)
    assert {key: (each.fitted.total, each.expected) for key, each in shown.scenarios.items()} == {
        key: (each.fitted.total, each.expected) for key, each in fresh.scenarios.items()
    }
    assert not any(scenario.ticket for scenario in document.project.scenarios)
    assert not any("unexpected" in (scenario.error or "") for scenario in document.project.scenarios)
