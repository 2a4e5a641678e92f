import re
from dataclasses import replace

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QAbstractButton, QApplication, QLabel, QMenu, QMessageBox

from csas_gui.bundled import bundled_folder
from csas_gui.files.project_file import open_project, save_project
from csas_gui.project.scenario import Scenario
from csas_gui.ui.document.tasks import Task
from csas_gui.ui.shell import files, preferences
from csas_gui.ui.shell.unexpected import ErrorReporter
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
    assert window.header.headline.footing.full_text.endswith("%")
    qtbot.mouseClick(window.header.optimize, Qt.LeftButton)
    settle()
    figures, headline = window.document.figures, window.header.headline
    assert figures.expected.unseen
    assert figures.expected.share > 0
    assert headline.saving.accessibleName() == f"{figures.expected.share:.1%} less walking"
    assert headline.moves.value.text() == str(figures.moves)


def test_the_second_sample_is_one_click_away_too(start, qtbot, settle):
    window = start()
    qtbot.mouseClick(window.welcome.shop_sample, Qt.LeftButton)
    settle()
    assert window.header.headline.hours.caption.text() == "labour hours a year"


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
    for page in bundled_folder("docs").glob("*.md"):
        for link in re.findall(r"\]\(([^)#:]+)(?:#[^)]*)?\)", page.read_text(encoding="utf-8")):
            assert (page.parent / link).exists(), f"{page.name} links to {link}"


def test_import_on_the_welcome_page_starts_a_project(start, qtbot, monkeypatch):
    window = start()
    qtbot.waitUntil(window.isActiveWindow)
    monkeypatch.setattr(window.files, "_imported", lambda *_: paper_project())
    qtbot.keyClick(window, Qt.Key_I, Qt.ControlModifier)
    assert window.has_project
    assert (window.document.project.name, window.document.modified) == ("Paper", True)


def test_a_run_that_ends_during_an_import_keeps_its_result(window, settle, monkeypatch):
    def slow_import(project, _):
        assert project.scenarios[0].outcome is None
        settle()
        return replace(project, sku_names={project.skus[0]: "Imported"})

    monkeypatch.setattr(window.files, "_imported", slow_import)
    window.document.run("Run", [Scenario("F", Frequency())])
    window.take_files()
    assert window.document.project.sku_names
    assert window.statusBar().currentMessage() == "Imported."
    assert window.document.scenario.outcome is not None


def test_no_mnemonic_is_taken_twice(window, settle):
    def repeated(texts):
        keys = [QKeySequence.mnemonic(text).toString() for text in texts]
        return [text for text, key in zip(texts, keys, strict=True) if key and keys.count(key) > 1]

    for name in window.workspaces.switches:
        window.workspaces.show_workspace(name)
        settle()
        shown = [each for each in window.findChildren(QLabel) if each.buddy()]
        shown += window.findChildren(QAbstractButton)
        texts = [each.text() for each in shown if each.isVisible()]
        assert repeated([*texts, *(menu.text() for menu in window.menuBar().actions())]) == []
    for menu in window.findChildren(QMenu):
        assert repeated([each.text() for each in menu.actions()]) == []


def test_the_manuals_links_open_in_the_manual(window, qtbot):
    window.show_manual()
    pages, contents = window.manual.pages, window.manual.pages.source()
    qtbot.waitUntil(pages.hasFocus)
    qtbot.keyClick(pages, Qt.Key_Tab)
    qtbot.keyClick(pages, Qt.Key_Return)
    assert pages.source() != contents


def test_the_manuals_search_leads_to_the_section(window, qtbot):
    window.show_manual()
    manual = window.manual
    qtbot.keyClicks(manual.query, "optimize json")
    assert manual.pages.source().fileName() == "commands.md"
    assert manual.results.currentItem().text() == "Commands: optimize"
    assert manual.pages.verticalScrollBar().value() > 0
    assert {mark.cursor.selectedText().lower() for mark in manual.pages.extraSelections()} == {
        "optimize",
        "json",
    }
    manual.query.setText("cross aisle")
    marks = [mark.cursor.selectionStart() for mark in manual.pages.extraSelections()]
    assert marks
    assert not any(manual.pages.document().characterAt(start - 1).isalpha() for start in marks)
    qtbot.keyClicks(manual.query, " (zebra")
    assert manual.results.item(0).text().startswith("Nothing found")


def test_the_table_regains_its_height_after_the_window_was_small(window, qtbot):
    window.showNormal()
    window.resize(1366, 740)
    qtbot.waitUntil(lambda: window.dock.height() == window.table.sizeHint().height())
    window.resize(window.minimumSizeHint())
    qtbot.waitUntil(lambda: window.dock.height() < window.table.sizeHint().height())
    window.resize(1366, 740)
    qtbot.waitUntil(lambda: window.dock.height() == window.table.sizeHint().height())


def test_today_and_three_scenarios_fit_the_table(window, qtbot, settle):
    window.showNormal()
    window.resize(1366, 740)
    window.document.run("Run", [Scenario(name, Frequency()) for name in "abc"])
    settle()
    qtbot.waitUntil(lambda: window.dock.height() == window.table.sizeHint().height())
    view = window.table.view
    assert view.viewport().height() >= sum(map(view.rowHeight, range(4)))


def test_macos_moves_only_about_and_quit_to_the_application_menu(window):
    items = [each for menu in window.findChildren(QMenu) for each in menu.actions()]
    roles = {each.text().replace("&", "").rstrip("…"): each.menuRole() for each in items}
    assert roles["Settings"] == roles["Shift settings"] == QAction.NoRole
    assert (roles["Quit"], roles["About CSAS Planner"]) == (QAction.QuitRole, QAction.AboutRole)


def test_reopening_selects_what_was_selected(window, settle):
    document = window.document
    document.run("Run", [Scenario(name, Frequency()) for name in "ab"])
    settle()
    for wanted in (document.project.scenarios[0].id, None):
        document.select(wanted)
        window.files.save()
        window.files.open(window.files.path)
        assert document.selected_id == wanted
