"""The `csas` command: opens the window, or hands over to the commands that need no screen."""

import os
import sys
from collections.abc import Sequence
from pathlib import Path

from csas_gui.system_libraries import missing_packages

_NO_SCREEN = (
    "There is no screen to open the window on. Start it from a desktop, or over `ssh -X`.\n"
    "Without a screen, try `csas demo`; `csas --help` lists the other commands."
)


def main(arguments: Sequence[str] | None = None) -> int:
    arguments = sys.argv[1:] if arguments is None else list(arguments)
    if opens_window(arguments):
        return _open_window(Path(arguments[0]) if arguments else None)
    from csas_gui.cli.main import run_command

    return run_command(arguments)


def opens_window(arguments: Sequence[str]) -> bool:
    return not arguments or (len(arguments) == 1 and arguments[0].lower().endswith(".csas"))


def _open_window(path: Path | None) -> int:
    if path and not path.is_file():
        print(f"csas: {path} does not exist.", file=sys.stderr)
        return 2
    if sys.platform == "linux" and not any(
        map(os.environ.get, ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"))
    ):
        print(f"csas: {_NO_SCREEN}", file=sys.stderr)
        return 2
    try:
        import PySide6.QtWidgets  # noqa: F401
    except ImportError as error:
        print(f"csas: {_advice(f'Qt does not load: {error}')}", file=sys.stderr)
        return 2
    from csas_gui.ui.shell.application import run_application

    return run_application(path, lambda: _advice(_NO_SCREEN))


def _advice(otherwise: str) -> str:
    packages = " ".join(missing_packages())
    if not packages:
        return otherwise
    command = f"sudo apt-get install {packages}"
    return f"The window needs system libraries that are missing. On Debian or Ubuntu:\n    {command}"
