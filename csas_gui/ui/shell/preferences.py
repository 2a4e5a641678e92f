"""What the program remembers between starts."""

from pathlib import Path

from PySide6.QtCore import QSettings, QStandardPaths, Qt
from PySide6.QtGui import QGuiApplication

from csas_gui.ui.kit.style import apply_theme
from csas_gui.ui.kit.theme import DARK, LIGHT

APPEARANCES = ("System", "Light", "Dark")

_MOST_RECENT = 8


def data_folder() -> Path:
    """Where the log and the recovery copies are kept."""
    return Path(QStandardPaths.writableLocation(QStandardPaths.StandardLocation.AppLocalDataLocation))


def recent_projects() -> list[Path]:
    stored = QSettings().value("files/recent", [], list)
    return [Path(name) for name in stored] if isinstance(stored, list) else []


def remember_project(path: Path) -> None:
    path = path.resolve()
    _store_recent([path, *(other for other in recent_projects() if other != path)])


def forget_project(path: Path) -> None:
    _store_recent([other for other in recent_projects() if other != path.resolve()])


def appearance() -> str:
    return str(QSettings().value("window/appearance", APPEARANCES[0]))


def choose_appearance(name: str) -> None:
    QSettings().setValue("window/appearance", name)
    apply_appearance()


def apply_appearance() -> None:
    system_is_dark = QGuiApplication.styleHints().colorScheme() == Qt.ColorScheme.Dark
    apply_theme(DARK if {"Light": False, "Dark": True}.get(appearance(), system_is_dark) else LIGHT)


def _store_recent(paths: list[Path]) -> None:
    QSettings().setValue("files/recent", [str(path) for path in paths[:_MOST_RECENT]])
