import re
from dataclasses import replace

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QApplication, QMessageBox

from csas_gui.document.tasks import Task
from csas_gui.project.project_file import open_project, save_project
from csas_gui.project.scenario import Scenario
from csas_gui.shell import files, preferences
from csas_gui.shell.help import manual_folder
from csas_gui.shell.unexpected import ErrorReporter
from solver import Distance, Frequency, Stop
from tests.csas_gui.conftest import PATIENCE
from tests.instances import paper_project


def change(window):
    window.document.edit("Use feet", replace(window.document.project, unit="ft"))


def wait_for_a_plan_so_far(qtbot, window):
    qtbot.waitUntil(lambda: any(run.trace for run in window.document.runs.running()), timeout=PATIENCE)


def test_the_sample_is_one_click_away_and_stop_keeps_a_saving(start, qtbot, settle):
    window = start()
    qtbot.mouseClick(window.welcome.sample, Qt.LeftButton)
    settle()
    qtbot.mouseClick(window.header.optimize, Qt.LeftButton)
    assert window.header.optimize.text() == "Stop"
    wait_for_a_plan_so_far(qtbot, window)
    qtbot.mouseClick(window.header.optimize, Qt.LeftButton)
    settle()
    figures, headline = window.document.figures, window.header.headline
    assert figures.fitted_saving > 0
    assert headline.fitted.value.text() == f"{figures.fitted_saving:.1%}"
    assert headline.recent.value.text() == f"{figures.recent_saving:.1%}"
    assert headline.moves.value.text() == str(figures.moves)


def test_closing_during_a_solve_is_safe(window, qtbot, answers):
    window.document.run("Optimize", [Scenario("Long", Distance(), stop=Stop(3600))])
    wait_for_a_plan_so_far(qtbot, window)
    answers.append("Don't save")
    assert window.close()
    assert not Task.any_running()


def test_a_change_marks_the_window_and_closing_offers_to_save_it(window, answers):
    change(window)
    assert window.isWindowModified()
    assert not window.close()
    answers.append("Save")
    assert window.close()
    assert open_project(window.files.path).unit == "ft"
    assert preferences.recent_projects() == [window.files.path]


def test_a_saved_project_reopens_with_its_figures_and_no_solve(window, qtbot, settle):
    window.document.run("Run", [Scenario("F", Frequency())])
    settle()
    saving = window.document.figures.fitted_saving
    qtbot.keyClick(window, Qt.Key_S, Qt.ControlModifier)
    assert not window.isWindowModified()
    window.files.open(window.files.path)
    assert len(window.document.runs) == 0
    settle()
    assert (window.document.figures.fitted_saving, window.document.evaluation.stale) == (saving, set())


def test_a_file_that_someone_else_changed_is_not_overwritten_unasked(window, answers, monkeypatch, tmp_path):
    path = window.files.path
    save_project(paper_project(), path)
    change(window)
    assert not window.files.save()
    answers.append("Save as…")
    monkeypatch.setattr(files, "ask_to_save", lambda *_: tmp_path / "other.csas")
    assert window.files.save()
    assert (open_project(path).name, open_project(tmp_path / "other.csas").unit) == ("Paper", "ft")


def test_unsaved_work_is_offered_after_a_crash_but_not_while_its_program_runs(window, start, settle, answers):
    change(window)
    window.files.recovery.save_copy()
    settle()
    second = start()
    assert second.files.recovery.left_behind() == []
    window.files.recovery._lock.unlock()  # As when its process dies.
    answers.append("Recover")
    assert second.files.offer_recovery()
    assert (second.document.project.unit, second.document.modified) == ("ft", True)


def test_saving_removes_the_recovery_copy(window, settle, tmp_path):
    change(window)
    window.files.recovery.save_copy()
    settle()
    assert len(list(tmp_path.glob("data/recovery/*.csas"))) == 1
    window.files.save()
    assert list(tmp_path.glob("data/recovery/*.csas")) == []


def test_an_unexpected_error_is_shown_logged_and_leaves_the_work_recoverable(
    window, qtbot, settle, tmp_path, caplog
):
    change(window)
    reporter = ErrorReporter(window, tmp_path / "csas.log", window.files.recovery.save_copy)
    reporter.report(KeyError, KeyError("lost"), None)
    qtbot.waitUntil(lambda: isinstance(QApplication.activeModalWidget(), QMessageBox))
    assert "lost" in QApplication.activeModalWidget().detailedText()
    QApplication.activeModalWidget().close()
    settle()
    assert "KeyError: 'lost'" in caplog.text
    assert [open_project(copy).unit for copy in tmp_path.glob("data/recovery/*.csas")] == ["ft"]


def test_every_workspace_fits_a_small_screen_and_no_key_is_taken_twice(window, settle):
    for name in window.workspaces.switches:
        workspace = window.workspaces.show_workspace(name)
        settle()
        assert window.minimumSizeHint().width() <= 1366
        assert window.minimumSizeHint().height() <= 700
        everywhere = [
            each for each in window.findChildren(QAction) if each.shortcutContext() == Qt.WindowShortcut
        ]
        keys = [key.toString() for each in {*everywhere, *workspace.actions()} for key in each.shortcuts()]
        assert [key for key in keys if key and keys.count(key) > 1] == []


def test_the_manual_opens_offline_and_its_links_lead_somewhere(window):
    window.show_manual()
    assert "first project" in window.manual.pages.toPlainText()
    for page in manual_folder().glob("*.md"):
        for link in re.findall(r"\]\(([^)#:]+)(?:#[^)]*)?\)", page.read_text(encoding="utf-8")):
            assert (page.parent / link).exists(), f"{page.name} links to {link}"
