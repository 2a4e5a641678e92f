"""Makes the pictures of the README and the manual from the samples: `python -m scripts.pictures`."""

import os
import tempfile
import time
from pathlib import Path

from PIL import Image
from PySide6.QtWidgets import QApplication, QWidget

from csas_gui.project.sample_shop import shop_project
from csas_gui.project.scenario import Scenario
from csas_gui.ui.document.tasks import Task
from csas_gui.ui.panels.settings.picking_page import PickingDialog
from csas_gui.ui.shell.application import make_application
from csas_gui.ui.shell.preferences import choose_appearance
from csas_gui.ui.shell.window import MainWindow
from csas_gui.ui.workspaces.compare.ways import WaysPage
from csas_gui.ui.workspaces.compare.workspace import CompareWorkspace
from csas_gui.ui.workspaces.replay.film import Clip, write_gif
from csas_gui.ui.workspaces.replay.study import Study
from solver import Distance, Rules, Stop, preset

FOLDER = Path(__file__).resolve().parent.parent / "docs" / "pictures"


def settle(seconds: float = 0.5) -> None:
    """Let the window work until it has been idle for some seconds."""
    idle_since = time.monotonic()
    while time.monotonic() - idle_since < seconds:
        QApplication.processEvents()
        time.sleep(0.005)
        if Task.any_running():
            idle_since = time.monotonic()


def photograph(widget: QWidget, name: str, after: float = 0.5) -> None:
    settle(after)
    path = FOLDER / f"{name}.png"
    widget.grab().save(str(path))
    with Image.open(path) as picture:
        picture.convert("RGB").save(path, optimize=True)


def film(window: MainWindow) -> None:
    project, plan = window.document.project, window.document.plan
    assert project.current is not None
    assert plan is not None
    plans = [("Today", project.current), ("Optimized", plan)]
    study = Study.of(project.layout, project.recent, project.shift, plans)
    reel = study.day_reel(study.typical_day)
    caption = "A typical day of the synthetic sample"
    write_gif(FOLDER / "replay.gif", reel, Clip(seconds=8, speed=20), caption=caption)


def optimize(window: MainWindow, *scenarios: Scenario) -> None:
    for scenario in (*scenarios, Scenario("Optimized", Distance(), stop=Stop(8))):
        window.document.run("Optimize", [scenario])
        settle()


def picture_pharmacy(window: MainWindow) -> None:
    window.files.open_sample()
    settle()
    budget = Scenario("40 moves", Distance(), Rules(max_moves=40), Stop(5))
    optimize(window, budget, Scenario("CSAS 15", preset(15), stop=Stop(5)))
    photograph(window, "slots")
    film(window)
    window.document.select(budget.id)
    window.show_moves()
    assert window.moves_window is not None
    photograph(window.moves_window, "moves")
    window.moves_window.close()
    window.document.undo_stack.setClean()


def picture_shop(window: MainWindow) -> None:
    window.files.open_sample(shop_project)
    settle()
    optimize(window)
    for name in ("Layout", "Compare", "Replay"):
        workspace = window.workspaces.show_workspace(name)
        if isinstance(workspace, CompareWorkspace):
            workspace.tabs.setCurrentWidget(
                next(page for page in workspace.pages if isinstance(page, WaysPage))
            )
        photograph(window, name.lower(), after=20 if name == "Replay" else 0.5)
    window.workspaces.show_workspace("Slots")
    dialog = PickingDialog(window.document.project, window)
    dialog.show()
    photograph(dialog, "picking")
    dialog.close()
    window.document.undo_stack.setClean()


def main() -> None:
    FOLDER.mkdir(exist_ok=True)
    _application = make_application(str)
    choose_appearance("Light")
    window = MainWindow()
    window.showNormal()
    window.resize(1366, 768)
    picture_pharmacy(window)
    picture_shop(window)
    window.close()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as own_settings:
        os.environ |= {
            "QT_QPA_PLATFORM": "offscreen",
            "XDG_CONFIG_HOME": own_settings,
            "XDG_DATA_HOME": own_settings,
        }
        main()
