from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import QDate, Qt

from csas_gui.project.basis import is_stale
from csas_gui.project.project import History
from csas_gui.project.running import scenario_by_hand
from csas_gui.project.scenario import Scenario
from csas_gui.ui.panels.moves.panel import MovesView
from sim import Orders, Plan
from solver import Distance, Frequency, Stop
from tests.instances import paper_project, random_project


@pytest.fixture
def view(qtbot, document, settle, monkeypatch):
    monkeypatch.setattr("csas_gui.ui.panels.moves.budgets.usual_stop", lambda _: Stop(steps=2000))
    document.run("Optimize", [Scenario("Fast first", Frequency())])
    settle()
    made = MovesView(document)
    qtbot.addWidget(made)
    made.show()
    settle()
    return made


def cells(table):
    model = table.model()
    return [
        [model.index(row, column).data() for column in range(model.columnCount())]
        for row in range(model.rowCount())
    ]


def open_paper_project(document, settle):
    project = replace(paper_project(), sku_names={"b": "<b>Bolt"})
    plan = Plan.from_names(project.layout, project.current.to_names(project.layout) | {"b": "01-R-01-1"})
    document.open(project.with_scenario(scenario_by_hand(project, "Near", plan)))
    settle()


def test_it_shows_the_batches_their_steps_and_the_payback(view, document, settle):
    open_paper_project(document, settle)
    tab = view.batches
    assert cells(tab.batches) == [["1", "1", "22.2%", "37.5 days"]]  # 300 s against 8 s on the latest day.
    assert tab.summary.saving.figure.text() == "22.2% less walking"
    assert tab.work.text() == "1 step: 1 to move a SKU to its new slot."
    assert cells(tab.steps) == [["1", "b", "<b>Bolt", "01-R-03-1", "01-R-01-1", ""]]
    assert "&lt;b&gt;Bolt" in tab.steps.model().index(0, 2).data(Qt.ItemDataRole.ToolTipRole)

    tab.minutes.setValue(1)
    assert document.project.handling.minutes_per_move == 1
    assert tab.summary.payback.figure.text() == "7.5 days"


def test_marking_batches_is_one_undo_step_and_the_list_goes_on(view, document):
    tab, before, steps = view.batches, document.project, document.undo_stack.count()
    moves = tab.worklist.moves
    tab.batches.selectRow(1)
    assert tab.mark.text() == "&Mark batches 1 to 2 as done"
    tab.mark.click()

    assert document.project.current == moves.plan_after(2)
    assert document.undo_stack.count() == steps + 1
    assert not is_stale(document.project, document.scenario)
    assert (tab.worklist.moves.batches, tab.worklist.remaining[0]) == (moves.batches, 2)
    assert tab.batches.currentIndex().row() == 2

    document.undo_stack.undo()
    assert (document.project.current, tab.worklist.done_on) == (before.current, None)


def test_the_last_batch_reaches_the_plan_and_can_be_taken_back(view, document):
    tab = view.batches
    count = len(tab.worklist.moves.batches)
    for _ in range(count):
        tab.mark.click()
    assert document.project.current == document.scenario.plan
    assert not tab.export.isEnabled()
    assert tab.mark.text() == f"&Mark batch {count} as not done"
    tab.mark.click()
    assert tab.worklist.remaining == [count - 1]


def test_the_batch_size_makes_a_new_list(view, document, settle):
    view.batches.batch_size.setValue(3)
    settle()
    assert max(int(row[1]) for row in cells(view.batches.batches)) == 3
    document.undo_stack.undo()
    assert view.batches.batch_size.value() == 10


def test_a_cancelled_list_can_be_started_again(view, settle):
    tab = view.batches
    tab.batch_size.setValue(3)
    tab.notice.cancel.click()
    settle()
    assert tab.worklist is None
    tab.notice.start.click()
    settle()
    assert tab.worklist.moves.batch_size == 3


def test_an_empty_view_says_what_to_do(view, document, settle):
    tab = view.batches
    document.select(None)
    assert "Select a scenario" in tab.notice.text.text()
    assert not tab.mark.isEnabled()
    document.add_scenario("Add", scenario_by_hand(document.project, "Same", document.project.current))
    settle()
    assert "nothing to move" in tab.notice.text.text()
    document.open(replace(random_project(), current=None))
    assert "Import the current locations" in tab.notice.text.text()
    assert view.curve.notice.start.isHidden()


def test_a_stale_list_is_pointed_out_and_a_broken_one_cannot_leave(view, document, settle):
    tab = view.batches
    assert tab.caution.isHidden()
    document.edit("Classify", replace(document.project, sku_classes={"gone": "heavy"}))
    settle()
    assert tab.caution.text.text().startswith("Out of date")
    assert tab.print.isEnabled()
    document.edit("Pin", replace(document.project, pinned=document.project.current.only(np.arange(24) < 3)))
    settle()
    assert "pinned to" in tab.caution.text.text()
    assert not tab.print.isEnabled()
    assert not tab.export.isEnabled()
    tab.caution.rerun.click()
    settle()
    assert tab.caution.isHidden()
    assert tab.print.isEnabled()


def test_a_stored_list_does_not_promise_its_old_saving_after_a_change(view, document, settle):
    view.batches.mark.click()
    document.edit("Classify", replace(document.project, sku_classes={"gone": "heavy"}))
    settle()
    summary = view.batches.summary
    assert (summary.saving.figure.text(), summary.payback.figure.text()) == ("Out of date", "–")


def test_a_new_list_points_to_the_open_steps_of_the_one_before(view, settle):
    view.batches.mark.click()
    view.batches.batch_size.setValue(3)
    settle()
    assert view.batches.caution.text.text().startswith("List 1 (Fast first) has")


def test_the_list_does_not_wait_for_a_queued_run_that_was_stopped(view, document, settle, monkeypatch):
    monkeypatch.setattr("csas_gui.ui.document.run_queue.available_cores", lambda: 1)
    first, queued = (Scenario(name, Distance(), stop=Stop(3600)) for name in ("First", "Queued"))
    document.run("Optimize", [first, queued])
    document.select(queued.id)
    waiting = view.batches.notice.text.text()
    document.runs.cancel({queued.id})
    stopped = view.batches.notice.text.text()
    document.runs.cancel()
    settle()
    assert "once the scenario has run" in waiting
    assert "Run it" in stopped


def test_no_saving_is_shown_while_the_depot_is_a_guess(view, document):
    document.edit("Guess", replace(document.project, assumed=frozenset({"depot"})))
    assert view.batches.summary.saving.figure.text() == view.batches.summary.payback.figure.text() == "–"
    assert {cell for row in cells(view.batches.batches) for cell in row[2:]} == {"–"}
    assert "place the depot" in view.curve.notice.text.text()


def test_the_suggested_number_of_moves_follows_the_period_and_can_be_planned(view, document, settle):
    advice = view.batches.advice
    advice.period.setValue(1)
    assert advice.text.text().startswith("No move")
    advice.period.setValue(30)
    assert advice.text.text().startswith("Suggested: 10 moves")
    advice.plan.click()
    settle()
    assert document.scenario.rules.max_moves == 10


def test_results_appear_once_orders_follow_the_moves(view, document, settle):
    open_paper_project(document, settle)
    tab = view.results
    assert "No moves are done yet" in tab.notice.text.text()
    view.batches.mark.click()
    settle()
    assert cells(tab.rounds)[0][1:] == ["1: Near", "1", "none yet", "22.2% less", "–", "–"]
    later = document.project.history.whole.followed_by(Orders.from_lists(["b"], ["2026-01-12"]))
    document.edit("Import", replace(document.project, history=History.split(later)))
    settle()
    tab.day.setDate(QDate(2026, 1, 9))
    settle()
    assert cells(tab.rounds) == [["2026-01-09", "1: Near", "1", "1", "22.2% less", "57.1% less", "8.0 s"]]
    assert tab.doubt.isHidden()
    document.edit("Import", document.project.with_current(paper_project().current))
    settle()
    assert "1 moved SKU elsewhere" in tab.doubt.text()


def test_a_click_on_the_curve_makes_a_scenario_once(qtbot, view, document, settle):
    tab = view.curve
    view.tabs.setCurrentWidget(tab)
    tab.seconds.setValue(1)
    tab.notice.start.click()
    settle()
    qtbot.wait(50)  # The chart is laid out before a point's place is asked for.
    budget, point = tab.budgets[-1], len(tab.budgets)

    for _ in range(2):
        document.select(None)
        qtbot.mouseClick(tab.chart, Qt.MouseButton.LeftButton, pos=tab.chart.position_of((0, point)))
        settle()

    assert len(document.project.scenarios) == 2
    assert document.scenario.rules.max_moves == budget.moves
    assert document.figures.expected.unseen
    assert not is_stale(document.project, document.scenario)
    assert view.batches.worklist.moves.moves <= budget.moves

    view.batches.mark.click()
    assert not tab.budgets
    document.undo_stack.undo()
    assert tab.budgets[-1] == budget


def test_cancelling_the_curve_ends_its_search(view, settle):
    tab = view.curve
    tab.seconds.setValue(3600)
    tab.notice.start.click()
    tab.notice.cancel.click()
    settle()
    assert not tab.notice.cancel.isVisibleTo(tab)


def test_an_export_is_confirmed_in_this_window(view, monkeypatch, tmp_path):
    monkeypatch.setattr("csas_gui.ui.panels.reports.actions.ask_to_save", lambda *_: tmp_path / "moves.csv")
    view.batches.export.menu().actions()[0].trigger()
    assert view.batches.status.text() == f"Exported {tmp_path / 'moves.csv'}"
