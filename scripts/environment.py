"""Sets up a private environment in `.venv`, with nothing but the standard library."""

import hashlib
import importlib.util
import os
import shutil
import signal
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
FOLDER = ROOT / ".venv"
PROGRAMS = FOLDER / ("Scripts" if os.name == "nt" else "bin")
PYTHON = PROGRAMS / ("python.exe" if os.name == "nt" else "python")

sys.path.insert(0, str(ROOT))


def prepare(*, for_tests: bool, for_qt: bool) -> None:
    """Install what is missing. With nothing missing this takes a few milliseconds."""
    if sys.version_info < (3, 11):  # noqa: UP036 (this script is the first thing that any Python runs)
        sys.exit(f"CSAS Planner needs Python 3.11 or later; this is {sys.version.split()[0]}.")
    if for_qt:
        _install_qt_libraries()
    stamp = FOLDER / ("installed-for-tests" if for_tests else "installed")
    recipe = b"".join((ROOT / name).read_bytes() for name in ("pyproject.toml", "constraints.txt"))
    wanted = hashlib.sha256(recipe + os.fsencode(ROOT)).hexdigest()
    if PYTHON.exists() and stamp.exists() and stamp.read_text(encoding="ascii") == wanted:
        return
    _say("Setting up a private environment in .venv. This takes a few minutes, once.")
    _create()
    install(".[dev]" if for_tests else ".")
    _say("Compiling the search.")
    _succeeds(PYTHON, "main.py", "demo", "--steps", "1", quietly=True)  # Or else the first solve would do it.
    for name in {stamp.name, "installed"}:
        (FOLDER / name).write_text(wanted, encoding="ascii")


def run_python(*arguments: str, folder: Path | None = None) -> int:
    """Run the environment's Python. Ctrl+C is for it to answer."""
    command = [str(PYTHON), *arguments]
    if os.name != "nt":
        os.chdir(folder or Path.cwd())
        os.execv(command[0], command)
    signal.signal(signal.SIGINT, lambda *_: None)
    return subprocess.call(command, cwd=folder)


def open_window(*arguments: str) -> int:
    """On Windows, apart from the console: closing that would end the program and lose unsaved work."""
    if os.name != "nt":
        return run_python(*arguments)
    subprocess.Popen([PYTHON.with_name("pythonw.exe"), *arguments])
    return 0


def _create() -> None:
    if PYTHON.exists() and _succeeds(PYTHON, "-m", "pip", "--version", quietly=True):
        return
    if importlib.util.find_spec("ensurepip") is None:  # Debian ships it apart from Python.
        _install_debian_packages([f"python3.{sys.version_info.minor}-venv"])
    if not _succeeds(sys.executable, "-m", "venv", "--clear", FOLDER):
        sys.exit(f"Could not make an environment in {FOLDER}; the messages above say why.")


def install(target: str) -> None:
    """Prefers wheels, since a version that has none for this system, as on an Intel Mac, needs a compiler."""
    pip = (PYTHON, "-m", "pip", "install", "--quiet", "--disable-pip-version-check", "--editable", target)
    if _succeeds(*pip, "--only-binary=:all:", "--constraint", "constraints.txt"):
        return
    _say("The tested versions did not install on this Python or system. Trying the newest that fit.")
    if not _succeeds(*pip, "--prefer-binary"):
        sys.exit("Could not install the Python packages; the messages above say why. Is the network up?")


def _install_qt_libraries() -> None:
    from csas_gui.system_libraries import missing_packages

    packages = missing_packages()
    if sys.platform == "linux" and not any(Path("/usr/share/fonts").rglob("*.[ot]tf")):
        packages.append("fonts-dejavu-core")
    if packages:
        _install_debian_packages(packages)


def _install_debian_packages(packages: list[str]) -> None:
    names = " ".join(packages)
    if shutil.which("apt-get") is None:
        _say(f"Some system packages are missing. Install your system's equivalents of Debian's: {names}")
        return
    _say(f"Installing missing system packages with apt-get: {names}")
    as_root = [] if os.geteuid() == 0 else ["sudo"] if sys.stdin.isatty() else ["sudo", "--non-interactive"]
    apt = (*as_root, "env", "DEBIAN_FRONTEND=noninteractive", "apt-get", "-qq")
    _succeeds(*apt, "update")
    if not _succeeds(*apt, "install", "--yes", "--no-install-recommends", *packages):
        _say(f"That did not work. Ask an administrator to run: apt-get install {names}")


def _succeeds(*command: str | Path, quietly: bool = False) -> bool:
    # Standard output is kept for the program's own results, such as --json.
    output = subprocess.DEVNULL if quietly else sys.stderr
    try:
        return subprocess.call(command, cwd=ROOT, stdout=output, stderr=output) == 0
    except OSError:
        return False


def _say(message: str) -> None:
    print(message, file=sys.stderr, flush=True)
