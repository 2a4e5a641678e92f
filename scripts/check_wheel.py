"""Builds the wheel, installs it in a new environment outside the checkout, and uses it there."""

import os
import subprocess
import sys
import tempfile
import venv
from pathlib import Path

from environment import FOLDER, PYTHON, ROOT

OPEN_THE_WINDOW = """
import csas_gui, sys
from csas_gui.project.sample_shop import shop_project
from csas_gui.ui.kit.icons import icon
from csas_gui.ui.shell.application import make_application
from csas_gui.ui.shell.window import MainWindow

assert csas_gui.__file__.startswith(sys.prefix), csas_gui.__file__
application = make_application(str)
window = MainWindow()
window.show()
window.files.open_sample()
assert len(window.document.project.skus) == 359
assert len(shop_project().skus) == 800
for name in window.workspaces.switches:
    window.workspaces.show_workspace(name).grab()
assert icon("app").pixmap(16).toImage().pixelColor(8, 8).alpha() == 255
window.show_manual()
assert "first project" in window.manual.pages.toPlainText()
window.close()
print("The installed window opens with its samples, icons and manual.")
"""


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name).resolve()
        python = folder / "env" / PYTHON.relative_to(FOLDER)
        settings = os.environ | {
            "QT_QPA_PLATFORM": "offscreen",
            "XDG_CONFIG_HOME": name,
            "XDG_DATA_HOME": name,
        }

        def run(*command: str | Path) -> None:
            subprocess.run(command, check=True, cwd=folder, env=settings)

        pip = (sys.executable, "-m", "pip", "--quiet", "--disable-pip-version-check")
        run(*pip, "wheel", "--no-deps", ROOT)
        venv.create(folder / "env")
        constraints = ROOT / "constraints.txt"
        run(*pip, "--python", python, "install", "--no-compile", "-c", constraints, *folder.glob("*.whl"))
        run(python.with_stem("csas"), "demo", "--seconds", "1")
        run(python, "-c", OPEN_THE_WINDOW)


if __name__ == "__main__":
    main()
