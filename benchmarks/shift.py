"""How long the shift simulation and a replay frame take.

python -m benchmarks.shift CASES_FOLDER
"""

import argparse
import os
import time
from dataclasses import replace
from pathlib import Path

import numpy as np
from PySide6.QtWidgets import QApplication, QWidget

from benchmarks.cases import CASES, load_case
from csas_gui.project.project import Project
from csas_gui.project.running import scenario_by_hand
from csas_gui.ui.document.document import Document
from csas_gui.ui.document.tasks import Task
from csas_gui.ui.kit.style import apply_theme
from csas_gui.ui.kit.theme import LIGHT
from csas_gui.ui.workspaces.replay.workspace import ReplayWorkspace
from sim import shift_figures, walk, work_shift
from sim.shift_settings import Release
from solver import Frequency, solve

FRAMES = 120
VIEW_SIZE = 1366, 700


def simulate(project: Project, release: Release) -> tuple[int, float]:
    """The trips, and the seconds from orders and plan to all figures, once the kernels are loaded."""
    assert project.current, "The case has no current plan."
    for _ in range(2):
        started = time.perf_counter()
        trips = walk(project.layout, project.fitted, project.current)
        shift_figures(
            work_shift(project.layout, project.fitted, trips, replace(project.shift, release=release))
        )
    return len(trips), time.perf_counter() - started


def open_replay(project: Project, window: QWidget) -> ReplayWorkspace:
    proposal = scenario_by_hand(project, "Frequency", solve(project.problem(), Frequency()).plan)
    workspace = ReplayWorkspace(Document(project.with_scenario(proposal)), window)
    workspace.resize(*VIEW_SIZE)
    workspace.show()
    while Task.any_running():
        QApplication.processEvents()
        time.sleep(0.01)
    return workspace


def frame_times(workspace: ReplayWorkspace, side_by_side: bool, speed: int) -> str:
    """Move the clock and repaint the real widgets, from the start of a day, when all pickers are busy."""
    player, milliseconds = workspace.player, []
    player.set_side_by_side(side_by_side)
    player.clock.pause()
    player.clock.set_speed(speed)
    player.clock.seek(0)
    QApplication.processEvents()
    for _ in range(FRAMES):
        started = time.perf_counter()
        player.clock.advance(1 / 60)
        QApplication.processEvents()
        milliseconds.append(1000 * (time.perf_counter() - started))
    return f"{np.median(milliseconds):.1f} / {np.percentile(milliseconds, 95):.1f}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cases", type=Path)
    folder = parser.parse_args().cases
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    application = QApplication([])
    apply_theme(LIGHT)
    window = QWidget()
    window.resize(*VIEW_SIZE)
    window.show()
    print(f"Frames in ms, median / 95th percentile of {FRAMES}, at {VIEW_SIZE[0]}x{VIEW_SIZE[1]}.\n")
    print(
        "| Case | Trips | By day, s | By order, s | One plan, 20x | Side by side, 20x | Side by side, 1000x |"
    )
    print("|---|---|---|---|---|---|---|")
    for case in CASES:
        project = load_case(folder / case)
        (trips, by_day), (_, by_order) = simulate(project, "day"), simulate(project, "order")
        workspace = open_replay(project, window)
        frames = [frame_times(workspace, *how) for how in ((False, 20), (True, 20), (True, 1000))]
        workspace.close()
        print(f"| {case} | {trips:,} | {by_day:.2f} | {by_order:.2f} | {' | '.join(frames)} |", flush=True)
    application.quit()


if __name__ == "__main__":
    main()
