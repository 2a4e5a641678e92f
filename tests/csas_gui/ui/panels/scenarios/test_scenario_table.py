from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication

from csas_gui.project.scenario import Scenario
from csas_gui.ui.panels.scenarios import actions
from csas_gui.ui.panels.scenarios.columns import FIGURE_COLUMNS
from csas_gui.ui.panels.scenarios.dialog import ScenarioDialog
from csas_gui.ui.panels.scenarios.model import FIRST_FIGURE, NAME, STATE
from csas_gui.ui.panels.scenarios.table import ScenarioTable
from sim import ShiftSettings
from solver import Distance, Frequency, Random, Rules, Stop, preset
from tests.csas_gui.project.shelved import shelved_project
from tests.instances import paper_project


@pytest.fixture
def table(document, qtbot, settle):
    made = ScenarioTable(document)
    qtbot.addWidget(made)
    made.resize(1200, 600)
    made.show()
    qtbot.waitUntil(made.isActiveWindow)
    document.run("Run", [Scenario("=1+1", Random()), Scenario("<b>x", Frequency())])
    settle()
    return made


def cells(table, column):
    return [table.model.index(row, column).data() for row in range(table.model.rowCount())]


def click(qtbot, table, row):
    centre = table.view.visualRect(table.model.index(row, NAME)).center()
    qtbot.mouseClick(table.view.viewport(), Qt.LeftButton, pos=centre)


def test_a_click_selects_and_sorting_keeps_the_selection_and_the_baseline(table, document, qtbot):
    click(qtbot, table, 2)
    assert document.scenario.name == "<b>x"
    table.view.sortByColumn(FIRST_FIGURE, Qt.DescendingOrder)
    assert cells(table, NAME) == ["Today", "<b>x", "=1+1"]
    assert table.chosen() == [document.scenario]
    assert cells(table, FIRST_FIGURE)[1] == f"{document.figures.expected.share:.1%} less"


def test_rename_duplicate_and_delete_by_keys_and_undo(table, document, qtbot):
    click(qtbot, table, 1)
    qtbot.keyClick(table.view, Qt.Key_F2)
    qtbot.keyClicks(QApplication.focusWidget(), "Luck\r")
    qtbot.waitUntil(lambda: document.scenario.name == "Luck")
    qtbot.keyClick(table.view, Qt.Key_D, Qt.ControlModifier)
    assert cells(table, NAME) == ["Today", "Luck", "<b>x", "Luck (2)"]
    qtbot.keyClick(table.view, Qt.Key_Delete)
    assert cells(table, NAME) == ["Today", "Luck", "<b>x"]
    document.undo_stack.undo()
    assert document.scenario.name == "Luck (2)"


def test_a_copy_has_bare_numbers_and_no_formulas(table, document):
    table.copy.trigger()
    heading, today, first, _ = (line.split("\t") for line in QApplication.clipboard().text().splitlines())
    assert (
        float(today[heading.index("Distance (m)")].replace(",", "."))
        == document.evaluation.baseline.recent.total
    )
    assert first[0] == "'=1+1"


def column_of(title):
    return FIRST_FIGURE + [each.title for each in FIGURE_COLUMNS].index(title)


def test_a_loss_is_worded_on_screen_and_negative_in_a_copy(table):
    column = column_of("Against ABC slotting")
    table.copy.trigger()
    copied = QApplication.clipboard().text().splitlines()[2].split("\t")
    assert cells(table, column)[1:] == [f"{-float(copied[column].replace(',', '.')):.1f}% more", "the same"]


def test_only_what_decides_is_shown_until_more_is_asked_for(table):
    def shown():
        return [
            each
            for index, each in enumerate(FIGURE_COLUMNS, FIRST_FIGURE)
            if not table.view.isColumnHidden(index)
        ]

    assert len(shown()) == 5
    table.more_figures.trigger()
    assert shown() == list(FIGURE_COLUMNS)


def test_picks_an_hour_say_when_they_are_walking_only(table, document):
    column = column_of("Picks an hour{only}")
    assert table.model.headerData(column, Qt.Horizontal) == "Picks an hour (walking only)"
    document.edit("Time", replace(document.project, shift=ShiftSettings(pick_seconds=8)))
    assert table.model.headerData(column, Qt.Horizontal) == "Picks an hour"


def test_a_missing_wage_is_asked_for_where_the_money_would_stand(table, document, qtbot, settle):
    cell = table.model.index(2, column_of("Wages saved a year"))
    table.view.scrollTo(cell)
    with qtbot.waitSignal(table.wage_wanted):
        qtbot.mouseClick(table.view.viewport(), Qt.LeftButton, pos=table.view.visualRect(cell).center())
    document.edit("Wage", replace(document.project, shift=ShiftSettings(wage=20)))
    settle()
    assert cell.data() == f"{20 * document.figures.expected.hours_a_year:,.0f}"


def test_distances_side_by_side_are_of_the_same_picks(table, document, settle):
    project = paper_project()  # Today b has no slot, so only the latest order of d counts: 22 m, then 10.
    document.open(replace(project, current=project.current.only(np.array([True, False, True, True]))))
    document.run("Run", [Scenario("F", Frequency())])
    settle()
    document.edit_plan("Unslot d", document.plan.only(np.array([True, True, True, False])))
    settle()
    assert cells(table, column_of("Distance")) == ["22.0 m", "–"]
    document.undo_stack.undo()
    settle()
    assert cells(table, column_of("Distance")) == ["22.0 m", "10.0 m"]
    assert cells(table, FIRST_FIGURE)[1] == "54.5% less"


def test_the_objective_is_offered_only_where_there_are_shelves(qtbot):
    blank = Scenario("S", Distance())
    plain, shelved = (ScenarioDialog(project, blank) for project in (paper_project(), shelved_project()))
    for dialog in (plain, shelved):
        qtbot.addWidget(dialog)
    assert not plain.objective.isVisibleTo(plain)
    assert shelved.objective.isVisibleTo(shelved)
    assert shelved.applied_to(blank) == blank
    shelved.objective.setCurrentText("Walking only")
    assert shelved.applied_to(blank).rules == Rules(objective="walking")


def test_making_a_plan_todays_records_its_moves_unless_it_breaks_a_rule(table, document, monkeypatch):
    errors, before = [], document.project
    monkeypatch.setattr(actions, "show_error", lambda _, text: errors.append(text))
    table.commands.adopt.trigger()
    assert document.project.current == document.scenario.plan
    assert len(document.project.move_record.rounds) == 1
    document.edit("Pin all", replace(before, pinned=before.current))
    table.commands.adopt.trigger()
    assert document.project.current == before.current
    assert "is pinned" in errors[0]


def test_a_new_row_is_scrolled_into_sight(table, document, qtbot):
    table.resize(1200, 165)
    for number in range(8):
        document.add_scenario("Add", Scenario(str(number), Random()))
        qtbot.wait(1)
        row = table.view.visualRect(table.model.index(table.model.rowCount() - 1, NAME))
        assert table.view.viewport().rect().contains(row)


def test_rows_show_stale_results_and_failures(table, document, settle):
    document.edit("Classes", replace(document.project, sku_classes={"s0": "cold"}))
    document.select(document.project.scenarios[0].id)
    table.commands.run.trigger()
    settle()
    _, failed, stale = cells(table, STATE)
    assert failed.startswith("Failed: The rules cannot all hold")
    assert stale == "Out of date"


def test_the_papers_16_are_one_action_and_are_not_added_twice(table, document, settle, monkeypatch):
    monkeypatch.setattr(actions, "PAPER_STOP", Stop(steps=500))
    document.open(paper_project())
    for _ in range(2):
        table.commands.run_paper.trigger()
        settle()
    assert cells(table, NAME)[1:] == [f"CSAS {number}" for number in range(1, 17)]
    assert set(cells(table, STATE)[1:]) == {"Done"}


def test_the_dialog_sets_a_move_budget_only_where_the_method_keeps_it(document, qtbot):
    blank = Scenario("", Distance())
    dialog = ScenarioDialog(document.project, blank)
    qtbot.addWidget(dialog)
    dialog.limit_moves.click()
    dialog.moves.setValue(30)
    assert dialog.applied_to(blank) == replace(blank, name="30 moves", rules=Rules(max_moves=30))
    dialog.kind.setCurrentText("CSAS")
    assert dialog.applied_to(blank) == replace(blank, name="CSAS 15", method=preset(15))


@pytest.mark.qt_log_level_fail("WARNING")
@pytest.mark.qt_log_ignore("^(?!QWidget::setTabOrder)")
def test_a_late_page_follows_the_method_in_the_tab_order_and_stays_on_the_screen(document, qtbot):
    dialog = ScenarioDialog(document.project, Scenario("", Distance()))
    qtbot.addWidget(dialog)
    dialog.show()
    qtbot.waitUntil(dialog.isActiveWindow)
    bottom = dialog.screen().availableGeometry().bottom()
    dialog.move(0, bottom - dialog.frameGeometry().height())
    dialog.kind.setCurrentText("CSAS")
    qtbot.wait(20)
    dialog.kind.setFocus()
    visited = []
    while not dialog.keep_blocks.hasFocus() and len(visited) < 50:
        qtbot.keyClick(QApplication.focusWidget(), Qt.Key_Tab)
        visited.append(QApplication.focusWidget().accessibleName())
    assert visited[:2] == ["Preset", "Ranking"]
    assert visited.index("Model") < visited.index("Score ratio") < visited.index("Pick ratio")
    assert dialog.frameGeometry().bottom() <= bottom


def test_passing_over_find_ratios_does_not_lengthen_another_methods_search(document, qtbot):
    dialog = ScenarioDialog(document.project, Scenario("", Distance()))
    qtbot.addWidget(dialog)
    usual = dialog.seconds.value()
    dialog.kind.setCurrentText("CSAS, tuned")
    assert dialog.seconds.value() > usual
    dialog.kind.setCurrentText("Exact")
    assert dialog.seconds.value() == usual


def test_a_step_limit_is_shown_and_kept_until_a_time_is_typed(document, qtbot):
    scenario = Scenario("Mine", preset(15), stop=Stop(steps=2_000))
    dialog = ScenarioDialog(document.project, scenario)
    qtbot.addWidget(dialog)
    assert dialog.seconds.text() == "2,000 steps"
    assert dialog.applied_to(scenario).stop == Stop(steps=2_000)
    dialog.seconds.selectAll()
    qtbot.keyClicks(dialog.seconds, "10")
    assert dialog.applied_to(scenario).stop == Stop(seconds=10)


def test_the_linear_model_is_exported_from_the_menu(table, document, monkeypatch, tmp_path, qtbot):
    document.open(paper_project().with_scenario(scenario := Scenario("Mine", preset(15))))
    document.select(scenario.id)
    monkeypatch.setattr(actions, "ask_to_save", lambda *_: tmp_path / "model.lp")
    with qtbot.waitSignal(table.commands.said):
        table.commands.export_model.trigger()
    assert "Minimize" in (tmp_path / "model.lp").read_text(encoding="utf-8")
