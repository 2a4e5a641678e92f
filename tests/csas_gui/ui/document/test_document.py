import threading
from dataclasses import dataclass, replace

import pytest

from csas_gui.project.scenario import Scenario
from csas_gui.ui.document import document as document_module
from csas_gui.ui.document import run_queue
from csas_gui.ui.document.changes import Change
from csas_gui.ui.document.tasks import Task
from csas_gui.ui.panels.scenarios.state import state_of
from sim import Picking
from sim.interrupt import current_cancel
from solver import Frequency, Rules
from tests.instances import paper_project


@dataclass(frozen=True)
class Held(Frequency):
    """Runs until its gate opens or it is cancelled."""

    def run(self, problem, run):
        while not (GATE.wait(0.005) or run.cancelled):
            run.report(0.5, "Held")
        return super().run(problem, run)


GATE = threading.Event()


@pytest.fixture(autouse=True)
def _closed_gate(monkeypatch):
    GATE.clear()
    monkeypatch.setattr(run_queue, "available_cores", lambda: 2)


def test_an_edit_announces_what_changed_and_undoes(document, qtbot):
    before = document.project
    with qtbot.waitSignal(document.changed) as signal:
        document.edit("Use feet", replace(before, unit="ft"))
    assert (signal.args, document.modified) == ([Change.SETTINGS], True)
    document.undo_stack.undo()
    assert document.project is before
    assert not document.modified


def test_a_gesture_is_one_step_and_none_if_it_changed_nothing(document):
    name = document.project.name
    document.edit("Name", replace(document.project))
    for text in ("a", "ab"):
        document.edit("Name", replace(document.project, name=text), gesture=1)
    assert document.undo_stack.count() == 1
    document.edit("Name", replace(document.project, name=name), gesture=1)
    assert document.undo_stack.count() == 0


def test_undoing_an_edit_made_during_a_run_keeps_the_result(document, settle):
    document.run("Optimize", [Scenario("Held", Held())])
    document.edit("Pin", replace(document.project, pinned=document.project.current))
    GATE.set()
    settle()
    assert document.scenario.id in document.evaluation.stale
    document.undo_stack.undo()
    settle()
    assert document.figures.fitted_saving > 0
    assert not document.evaluation.stale
    document.undo_stack.undo()
    assert document.project.scenarios == ()
    document.undo_stack.redo()
    assert document.scenario.outcome is not None


def test_slow_figures_are_announced_and_do_not_hide_staleness(document, qtbot, settle, monkeypatch):
    document.run("Run", [Scenario("a", Frequency())])
    settle()
    evaluate = document_module.evaluate
    monkeypatch.setattr(document_module, "evaluate", lambda *given: GATE.wait(30) and evaluate(*given))
    with qtbot.waitSignal(document.began_measuring):
        document.edit("Carts", replace(document.project, picking=Picking(cart_orders=3)))
    assert state_of(document, document.scenario).word == "Out of date"
    document.edit("No carts", replace(document.project, picking=Picking()))
    assert state_of(document, document.scenario).word == "Measuring…"
    GATE.set()
    settle()
    assert state_of(document, document.scenario).word == "Done"


@pytest.mark.parametrize("winds_up", [False, True])
def test_cancelling_breaks_off_measuring_unless_the_work_winds_up(document, settle, winds_up):
    interrupts = []
    task = Task(document, lambda _: current_cancel(), interrupts.append, winds_up=winds_up)
    settle()
    task.cancel.set()
    assert interrupts[0].is_set() != winds_up
    task.abandon()
    assert interrupts[0].is_set()


def test_a_result_is_carried_over_to_a_layout_that_changed_meanwhile(document, settle):
    document.run("Optimize", [Scenario("Held", Held())])
    layout = document.project.layout
    document.edit("Delete aisle", document.project.with_layout(replace(layout, aisles=layout.aisles[1:])))
    GATE.set()
    settle()
    assert {name[:2] for name in document.plan.to_names(document.project.layout).values()} <= {"02", "03"}
    assert not document.plan.placed.all()


def test_a_result_follows_an_aisle_that_was_renamed_meanwhile(document, settle):
    document.run("Optimize", [Scenario("Held", Held())])
    first, *others = document.project.layout.aisles
    layout = replace(document.project.layout, aisles=(replace(first, id="A"), *others))
    document.edit("Rename aisle", document.project.with_layout(layout, {first.id: "A"}))
    GATE.set()
    settle()
    assert document.scenario.plan.placed.all()


def test_the_queue_uses_the_cores_and_cancel_keeps_the_best_so_far(document, settle):
    document.run("Run", [Scenario(name, Held()) for name in "abc"])
    assert [run.scenario.name for run in document.runs.running()] == ["a", "b"]
    document.runs.cancel()
    settle()
    assert [s.outcome and s.outcome.cancelled for s in document.project.scenarios] == [True, True, None]


def test_a_run_ends_with_its_scenario_or_its_project(document, settle):
    document.run("Run", [Scenario("a", Held())])
    document.open(paper_project())
    settle()
    assert (document.project.scenarios, document.modified, len(document.runs)) == ((), False, 0)


def test_a_failed_run_keeps_its_message(document, settle):
    document.run("Run", [Scenario("a", Frequency(), Rules(max_moves=1))])
    settle()
    assert "cannot keep a move budget" in document.scenario.error


def test_changing_todays_plan_by_hand_starts_a_scenario(document):
    today = document.plan
    document.edit_plan("Move SKU", today.with_sku_at(0, today.slots[1]))
    assert document.project.current is today
    assert (document.scenario.name, document.plan.moved_from(today).sum()) == ("My changes", 2)


def test_a_run_stopped_in_the_queue_loses_its_ticket_in_every_undo_step(document, settle):
    document.run("Run", [Scenario(name, Held()) for name in "abc"])
    document.edit("Use feet", replace(document.project, unit="ft"))
    document.runs.cancel({document.project.scenarios[2].id})
    assert [bool(scenario.ticket) for scenario in document.project.scenarios] == [True, True, False]
    document.undo_stack.undo()
    assert document.project.scenarios[2].ticket is None


def test_a_move_by_hand_leaves_a_stale_scenario_stale(document, settle):
    document.edit_plan("Move SKU", document.plan.with_sku_at(0, document.plan.slots[1]))
    document.edit("Classes", replace(document.project, sku_classes={"s0": "cold"}))
    document.edit_plan("Move SKU", document.plan.with_sku_at(2, document.plan.slots[3]))
    settle()
    assert document.evaluation.stale == {document.selected_id}


def test_workers_have_the_stack_that_compiling_needs(document):
    assert Task(document, lambda _: None, lambda _: None).stackSize() >= 8 * 1024**2
