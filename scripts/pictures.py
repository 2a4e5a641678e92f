"""Makes the pictures of the README and the manual from the sample: `python -m scripts.pictures`."""

import os
import tempfile
import time
from pathlib import Path

from PIL import Image
from PySide6.QtWidgets import QApplication, QWidget

from csas_gui.project.scenario import Scenario
from csas_gui.ui.document.tasks import Task
from csas_gui.ui.panels.scenarios.dialog import ScenarioDialog
from csas_gui.ui.shell.application import make_application
from csas_gui.ui.shell.preferences import choose_appearance
from csas_gui.ui.shell.window import MainWindow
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
    caption = "A typical recent day of the synthetic sample"
    write_gif(FOLDER / "replay.gif", reel, Clip(seconds=8, speed=20), caption=caption)


def main() -> None:
    FOLDER.mkdir(exist_ok=True)
    _application = make_application(str)
    choose_appearance("Light")
    window = MainWindow()
    window.showNormal()
    window.resize(1366, 768)
    window.files.open_sample()
    settle()
    budget = Scenario("40 moves", Distance(), Rules(max_moves=40))
    for scenario in (
        budget,
        Scenario("CSAS 15", preset(15), stop=Stop(5)),
        Scenario("Optimized", Distance(), stop=Stop(5)),
    ):
        window.document.run("Optimize", [scenario])
        settle()
    for name in ("Slots", "Layout", "Compare", "Replay"):
        window.workspaces.show_workspace(name)
        photograph(window, name.lower(), after=25 if name == "Replay" else 0.5)
    window.workspaces.show_workspace("Slots")
    film(window)

    dialog = ScenarioDialog(window.document.project, budget, window)
    dialog.show()
    photograph(dialog, "scenario")
    dialog.close()
    window.document.select(budget.id)
    window.show_moves()
    assert window.moves_window is not None
    photograph(window.moves_window, "moves")
    window.document.undo_stack.setClean()
    window.close()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as own_settings:
        os.environ |= {
            "QT_QPA_PLATFORM": "offscreen",
            "XDG_CONFIG_HOME": own_settings,
            "XDG_DATA_HOME": own_settings,
        }
        main()
