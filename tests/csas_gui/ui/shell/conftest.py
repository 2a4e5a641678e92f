import pytest

from csas_gui.files.project_file import save_project
from csas_gui.ui.shell import files, preferences
from csas_gui.ui.shell.window import MainWindow
from tests.instances import random_project


@pytest.fixture
def answers(monkeypatch):
    """Answers to the questions about files, in order. Any further one is cancelled."""
    given = []
    monkeypatch.setattr(files, "ask", lambda *_: given.pop(0) if given else None)
    return given


@pytest.fixture
def start(qtbot, monkeypatch, tmp_path, answers):
    """Call it to start the program's window."""
    monkeypatch.setattr(preferences, "data_folder", lambda: tmp_path / "data")

    def start_window():
        window = MainWindow()
        qtbot.addWidget(window, before_close_func=lambda _: window.document.undo_stack.setClean())
        window.show()
        return window

    return start_window


@pytest.fixture
def window(qtbot, start, tmp_path, settle):
    save_project(random_project(), tmp_path / "mine.csas")
    opened = start()
    opened.files.open(tmp_path / "mine.csas")
    settle()
    opened.activateWindow()
    qtbot.waitUntil(opened.isActiveWindow)
    return opened
