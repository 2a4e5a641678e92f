"""Checks the bounds in pyproject.toml.

python3 scripts/check_versions.py lowest [pytest's arguments]    runs the tests with the lowest versions
python3 scripts/check_versions.py wheels                         looks for wheels for Windows and macOS
"""

import os
import re
import subprocess
import sys
import tempfile
import tomllib
import venv
from pathlib import Path

from environment import FOLDER, PYTHON, ROOT

PLATFORMS = "win_amd64", "macosx_14_0_arm64", "macosx_14_0_x86_64"
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
PIP = "-m", "pip", "--quiet", "--disable-pip-version-check"


def test_lowest(scratch: Path, arguments: list[str]) -> None:
    lowest = [re.sub(r">=([^,]+).*", r"==\1", requirement) for requirement in PROJECT["dependencies"]]
    venv.create(scratch / "env", with_pip=True)
    python = scratch / "env" / PYTHON.relative_to(FOLDER)
    tools = [
        name for name in PROJECT["optional-dependencies"]["dev"] if name.startswith(("pytest", "hypothesis"))
    ]
    subprocess.run([python, *PIP, "install", "--only-binary=:all:", *lowest, *tools], check=True)
    # The project itself is not installed, and some tests start it from another folder.
    settings = os.environ | {"NUMBA_CACHE_DIR": str(scratch / "compiled"), "PYTHONPATH": str(ROOT)}
    subprocess.run([python, "-m", "pytest", *arguments], cwd=ROOT, env=settings, check=True)


def find_wheels(scratch: Path) -> None:
    for platform in PLATFORMS:
        wanted = "--only-binary=:all:", "--platform", platform, "--dest", scratch / platform
        subprocess.run([sys.executable, *PIP, "download", *wanted, *PROJECT["dependencies"]], check=True)
        found = ("-".join(wheel.name.split("-")[:2]) for wheel in (scratch / platform).iterdir())
        print(f"{platform}: {', '.join(sorted(found))}")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        match sys.argv[1:]:
            case ["lowest", *rest]:
                test_lowest(Path(name), rest)
            case ["wheels"]:
                find_wheels(Path(name))
            case _:
                sys.exit(__doc__)
