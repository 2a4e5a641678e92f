import pytest
from PySide6.QtCore import QCoreApplication, QSettings, QStandardPaths
from PySide6.QtTest import QTest

from csas_gui.ui.document.document import Document
from csas_gui.ui.document.garbage import collect_if_due, collect_on_this_thread
from csas_gui.ui.document.tasks import Task
from csas_gui.ui.kit.style import apply_theme
from csas_gui.ui.kit.theme import LIGHT
from tests.instances import random_project

PATIENCE = 180_000
"""Milliseconds. The first use of a kernel compiles it."""


@pytest.fixture(scope="session", autouse=True)
def _dressed_application(qapp):
    QStandardPaths.setTestModeEnabled(True)
    QCoreApplication.setOrganizationName("CSAS Planner tests")
    QSettings.setDefaultFormat(QSettings.Format.IniFormat)
    apply_theme(LIGHT)
    collect_on_this_thread(qapp)


@pytest.fixture(autouse=True)
def _own_settings(tmp_path_factory):
    folder = tmp_path_factory.mktemp("settings")
    QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, str(folder))
    yield
    Task.join_all()
    collect_if_due()


@pytest.fixture
def settle(qtbot):
    """Call it to wait until all background work has ended and been delivered."""
    return lambda: qtbot.waitUntil(lambda: not Task.any_running(), timeout=PATIENCE)


@pytest.fixture
def shown(qtbot, settle):
    def show(dialog):
        qtbot.addWidget(dialog)
        dialog.show()
        assert QTest.qWaitForWindowActive(dialog)
        settle()
        return dialog

    return show


@pytest.fixture
def document(settle):
    made = Document(random_project())
    settle()
    return made
