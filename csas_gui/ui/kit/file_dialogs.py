"""Asking for a file, starting in the folder that was used last."""

import re
from pathlib import Path

from PySide6.QtCore import QSettings
from PySide6.QtWidgets import QFileDialog, QWidget

_FOLDER_KEY = "files/folder"


def ask_to_open(parent: QWidget, title: str, filters: str) -> Path | None:
    name, _ = QFileDialog.getOpenFileName(parent, title, str(_last_folder()), filters)
    return _remembered(name)


def ask_to_open_several(parent: QWidget, title: str, filters: str) -> list[Path]:
    names, _ = QFileDialog.getOpenFileNames(parent, title, str(_last_folder()), filters)
    return [path for name in names if (path := _remembered(name))]


def ask_to_save(parent: QWidget, title: str, stem: str, filters: str) -> Path | None:
    """`filters` is like 'Workbook (*.xlsx);;CSV (*.csv)'. The path ends in one of their suffixes."""
    suffixes = re.findall(r"\*(\.\w+)", filters)
    dialog = QFileDialog(parent, title, str(_last_folder()), filters)
    dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
    # The dialog adds the suffix itself, so that it asks before replacing the file that is really meant.
    dialog.setDefaultSuffix(suffixes[0])
    dialog.filterSelected.connect(lambda chosen: dialog.setDefaultSuffix(re.findall(r"\*(\.\w+)", chosen)[0]))
    dialog.selectFile(re.sub(r'[\\/:*?"<>|]', "-", stem) + suffixes[0])
    path = None
    while path is None and dialog.exec():
        path = _remembered(dialog.selectedFiles()[0])
        if path and path.suffix.lower() not in suffixes:
            path = path.with_name(f"{path.name}.{dialog.defaultSuffix()}")
            if path.exists():
                dialog.selectFile(path.name)
                path = None
    dialog.deleteLater()
    return path


def _last_folder() -> Path:
    return Path(str(QSettings().value(_FOLDER_KEY, str(Path.cwd()))))


def _remembered(name: str) -> Path | None:
    if not name:
        return None
    QSettings().setValue(_FOLDER_KEY, str(Path(name).parent))
    return Path(name)
