"""How fluid the window is on the largest case: python -m benchmarks.window CASES_FOLDER

It drives the real window with mouse events. A frame lasts from the event until all is painted. Without
QT_QPA_PLATFORM set, the window is painted off screen.
"""

import argparse
import os
import time
from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np
from PySide6.QtCore import QEventLoop, QPoint, QPointF, QStandardPaths, Qt, QTimer
from PySide6.QtGui import QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from benchmarks.cases import load_case
from csas_gui.project.scenario import Scenario
from csas_gui.ui.document.tasks import Task
from csas_gui.ui.shell.application import make_application
from csas_gui.ui.shell.window import MainWindow
from csas_gui.ui.workspaces.layout.tools.base import EditTool
from csas_gui.ui.workspaces.layout.tools.drawing import AisleTool
from csas_gui.ui.workspaces.layout.tools.painting import SlotBrush
from csas_gui.ui.workspaces.layout.tools.select import SelectTool
from csas_gui.ui.workspaces.layout.workspace import LayoutWorkspace
from csas_gui.ui.workspaces.slots.workspace import SlotsWorkspace
from sim import Picking
from sim.geometry import Point
from solver import Distance, Stop

FRAME_GOAL, PAUSE_GOAL = 16, 100
"""Milliseconds."""
ZOOM_NOTCHES = 18
DRAG_TARGETS = 150
EDIT_STEPS = 40
TICK_MILLISECONDS = 2


def frames(events: Iterable[Callable[[], object]]) -> list[float]:
    seconds = []
    for send in events:
        began = time.perf_counter()
        send()
        QApplication.processEvents()
        seconds.append(time.perf_counter() - began)
    return seconds


def pauses_until_idle() -> list[float]:
    """Run the event loop until all background work is delivered, noting the gaps between a timer's ticks."""
    ticks, loop = [time.perf_counter()], QEventLoop()
    idle_ticks = 0

    def tick() -> None:
        nonlocal idle_ticks
        ticks.append(time.perf_counter())
        idle_ticks = 0 if Task.any_running() else idle_ticks + 1
        if idle_ticks == 10:
            loop.quit()

    timer = QTimer(interval=TICK_MILLISECONDS, timerType=Qt.TimerType.PreciseTimer)
    timer.timeout.connect(tick)
    timer.start()
    loop.exec()
    return np.diff(ticks).tolist()


def pan_and_zoom(slots: SlotsWorkspace) -> tuple[list[float], list[float]]:
    """Zoom from the whole floor in to readable labels and out again, with a pan at every step."""
    floor, middle = slots.floor, slots.floor.rect().center()
    pans, zooms = [], []
    floor.fit()
    for notch in [120] * ZOOM_NOTCHES + [-120] * ZOOM_NOTCHES:
        wheel = QWheelEvent(
            QPointF(middle),
            QPointF(floor.mapToGlobal(middle)),
            QPoint(),
            QPoint(0, notch),
            Qt.MouseButton.NoButton,
            Qt.KeyboardModifier.NoModifier,
            Qt.ScrollPhase.NoScrollPhase,
            False,
        )
        zooms += frames([partial(QApplication.sendEvent, floor, wheel)])
        QTest.mousePress(floor, Qt.MouseButton.MiddleButton, pos=middle)
        before = floor.viewport
        for shift in (20, 40, 20, 0):
            pans += frames([partial(QTest.mouseMove, floor, middle + QPoint(shift, shift // 2))])
            assert floor.viewport != before, "The floor did not pan."
            before = floor.viewport
        QTest.mouseRelease(floor, Qt.MouseButton.MiddleButton, pos=middle)
    return pans, zooms


def drag(slots: SlotsWorkspace) -> list[float]:
    """Drag the most picked SKU out of the list, over the next most picked ones and over slots at random."""
    shown, table = slots.selection.shown, slots.sku_list.table
    busiest = np.argsort(-shown.project.fitted.frequency)[1:11]
    others = np.random.default_rng(0).choice(len(shown.slots), DRAG_TARGETS - len(busiest))
    slots.floor.fit()
    slots.floor.zoom(3)  # So that each slot has a pixel of its own.
    QTest.mousePress(table.viewport(), Qt.MouseButton.LeftButton, pos=QPoint(20, 5))
    seconds = []
    for slot in [*shown.plan.slots[busiest].tolist(), *others.tolist()]:
        slots.tool.reveal(slot)
        QApplication.processEvents()
        point = table.viewport().mapFromGlobal(slots.tool.point_of(slot))
        frame = frames([partial(QTest.mouseMove, table.viewport(), point)])
        if slots.hand.preview and slots.hand.preview.change is not None:
            seconds += frame
    slots.hand.put_back()
    QTest.mouseRelease(table.viewport(), Qt.MouseButton.LeftButton)
    assert len(seconds) > 0.8 * DRAG_TARGETS, "Too few frames showed a change in distance."
    return seconds


def edit(editing: LayoutWorkspace, tool: type[EditTool], start: Point, end: Point) -> list[float]:
    """Drag a drawing tool across the floor, and drop what it made. Only frames that look different count."""
    floor = editing.floor
    editing.toolbox.take(tool)
    QApplication.processEvents()
    floor.fit()
    points = [floor.viewport.to_screen(point).toPoint() for point in np.linspace(start, end, EDIT_STEPS)]
    QTest.mousePress(floor, Qt.MouseButton.LeftButton, pos=points[0])
    seconds = []
    for point in [*points, *reversed(points)]:
        before = floor.grab().toImage()
        frame = frames([partial(QTest.mouseMove, floor, point)])
        if floor.grab().toImage() != before:
            seconds += frame
    editing.toolbox.tool.abort()
    QTest.mouseRelease(floor, Qt.MouseButton.LeftButton)
    assert seconds, "The tool showed nothing."
    return seconds


def edits(editing: LayoutWorkspace) -> dict[str, list[float]]:
    layout = editing.editor.saved
    first, last = layout.aisles[0], layout.aisles[-1]
    near, far = first.point(first.length / 4), last.point(last.length)
    return {
        "Dragging an aisle": edit(editing, SelectTool, near, far),
        "Drawing an aisle": edit(editing, AisleTool, near, far),
        "Blocking slots, up to most of the floor": edit(editing, SlotBrush, near, far),
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cases", type=Path)
    parser.add_argument("--case", default="retail-full")
    parser.add_argument("--routing", default="return", help="any other takes the floor of through aisles")
    parser.add_argument("--cart-orders", type=int)
    parser.add_argument("--seconds", type=float, default=10.0, help="of the solve")
    arguments = parser.parse_args()

    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    QStandardPaths.setTestModeEnabled(True)
    application = make_application(lambda: "Qt cannot reach a screen.")
    application.setOrganizationName("CSAS Planner benchmarks")
    window = MainWindow()
    window.showNormal()
    window.resize(1366, 768)
    case = load_case(
        arguments.cases / arguments.case, "layout.json" if arguments.routing == "return" else "open.json"
    )
    window.document.open(replace(case, picking=Picking(arguments.routing, arguments.cart_orders)))
    window.files.opened.emit()
    pauses_until_idle()
    slots = window.workspaces.current
    assert isinstance(slots, SlotsWorkspace)

    pans, zooms = pan_and_zoom(slots)
    rows = [("Pan frame", pans, FRAME_GOAL), ("Zoom frame", zooms, FRAME_GOAL)]
    rows.append(("Drag preview, current plan", drag(slots), FRAME_GOAL))
    scenario = Scenario("Optimized", Distance(), stop=Stop(arguments.seconds))
    QTimer.singleShot(0, partial(window.document.run, "Optimize", [scenario]))
    pauses = pauses_until_idle()
    assert window.document.figures, "The solve gave no plan."
    rows.append(("Drag preview, optimized plan", drag(slots), FRAME_GOAL))
    rows.append(("Pause from starting a solve to its figures", pauses, PAUSE_GOAL))

    editing = window.workspaces.show_workspace("Layout")
    assert isinstance(editing, LayoutWorkspace)
    pauses_until_idle()
    rows += [(name, seconds, FRAME_GOAL) for name, seconds in edits(editing).items()]

    print(f"{arguments.case}, window of {window.width()}x{window.height()}, times in ms\n")
    print("| Measure | Samples | Median | 95th percentile | Worst | Goal |\n|---|---|---|---|---|---|")
    for name, seconds, goal in rows:
        times = " | ".join(f"{1000 * value:.1f}" for value in np.percentile(seconds, [50, 95, 100]))
        print(f"| {name} | {len(seconds):,} | {times} | {goal} |")
    window.document.undo_stack.setClean()
    window.close()


if __name__ == "__main__":
    main()
