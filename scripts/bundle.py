"""Builds `dist/CSAS Planner`, a folder that runs without Python, and tries its commands."""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

from environment import PYTHON, ROOT, install, prepare

FOLDER = ROOT / "dist" / "CSAS Planner"


def main() -> None:
    prepare(for_tests=False, for_qt=True)
    install(".[bundle]")
    recipe = ROOT / "scripts" / "bundling" / "csas.spec"
    subprocess.run(
        [PYTHON, "-m", "PyInstaller", "--noconfirm", "--log-level=WARN", recipe], cwd=ROOT, check=True
    )
    with tempfile.TemporaryDirectory() as name:
        _try_commands(Path(name))
    print(f"The program is in {FOLDER}.")


def _try_commands(scratch: Path) -> None:
    """With no Python on the path: optimize, export, and start again from the compile cache."""
    settings = {key: value for key, value in os.environ.items() if not key.startswith("PYTHON")}
    settings |= {"PATH": "", "NUMBA_CACHE_DIR": str(scratch / "compiled")}

    def csas(*arguments: str) -> dict[Path, int]:
        subprocess.run([FOLDER / "csas", *arguments], cwd=scratch, env=settings, check=True)
        return {file: file.stat().st_mtime_ns for file in scratch.glob("compiled/**/*.nbc")}

    compiled = csas("demo", "--steps", "2000", "--save-project", "sample.csas")
    if not compiled or csas("demo", "--steps", "2000") != compiled:
        sys.exit("The bundle does not keep what it has compiled.")
    csas("report", "sample.csas", "--out", "report.xlsx")


if __name__ == "__main__":
    main()
