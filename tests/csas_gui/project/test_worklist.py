from dataclasses import replace
from datetime import date
from pathlib import Path

import numpy as np
import pytest

from csas_gui.files.project_file import open_project, save_project
from csas_gui.project.basis import is_stale
from csas_gui.project.move_check import first_fault
from csas_gui.project.project import Handling, History
from csas_gui.project.running import as_fresh, scenario_by_hand
from csas_gui.project.slotting import slotting_of
from csas_gui.project.stock import Stock
from csas_gui.project.stock_edits import free_extra_slots
from csas_gui.project.ticking import (
    with_batches_done,
    with_batches_open,
    with_list_closed,
    with_list_issued,
    with_moves_shown,
    with_plan_adopted,
)
from csas_gui.project.worklist import known_worklist, worklist_of
from sim import InputError, Plan, Rack
from sim.slots import slots_of
from tests.instances import paper_project, random_orders, random_plan, random_project

MONDAY, TUESDAY = date(2026, 2, 2), date(2026, 2, 3)


@pytest.fixture
def project():
    made = replace(random_project(skus=60), handling=Handling(batch_size=4))
    made = replace(made, current=made.current.only(np.arange(60) % 7 > 0))
    return made.with_scenario(scenario_by_hand(made, "Other", random_plan(5, made.layout, made.skus)))


def listed(project):
    return worklist_of(project, *project.scenarios)


def marked(project, batches):
    return with_batches_done(project, listed(project), batches, MONDAY)


def printed(**slots):
    project = paper_project()
    plan = Plan.from_names(project.layout, project.current.to_names(project.layout) | slots)
    project = project.with_scenario(scenario_by_hand(project, "Near", plan))
    return with_list_issued(project, listed(project))


def at(project, **names):
    return {sku: slots_of(project.layout).find(name)[0] for sku, name in names.items()}


def in_words(project):
    label = slots_of(project.layout).label
    return [
        [(s.sku, *(label(n) if n >= 0 else n for n in (s.source, s.destination))) for s in batch.steps]
        for batch in listed(project).batches
    ]


@pytest.mark.parametrize("done", [0, 1, 12])
def test_a_list_keeps_its_steps_through_new_orders_a_new_floor_and_reopening(project, done, tmp_path):
    later = marked(project, done)
    assert slotting_of(later.current) == slotting_of(listed(project).moves.plan_after(done))
    assert not is_stale(later, *later.scenarios)
    later = replace(later, history=History.split(random_orders(9, 70, 300, days=30)))
    first, *others = later.layout.aisles
    later = later.with_layout(replace(later.layout, aisles=(replace(first, left=Rack(6, 3)), *others)))
    save_project(later, tmp_path / "begun.csas")
    later = open_project(tmp_path / "begun.csas")

    worklist = known_worklist(later, *later.scenarios)
    assert (worklist.number, worklist.remaining[0]) == (1, done)
    assert worklist.done_on == ((MONDAY, MONDAY) if done else None)
    assert in_words(later) == in_words(project)
    assert first_fault(later, worklist) is None


def test_taking_the_marks_back_restores_todays_plan(project):
    later = marked(project, 15)
    later = with_batches_open(later, listed(later), 0)
    assert (later.current, later.stock, later.move_record.rounds) == (project.current, Stock(), [])


def test_a_new_list_starts_from_today_and_the_old_one_stays_in_the_record(project):
    later = marked(project, 2)
    later = with_list_closed(later, *later.scenarios)
    assert listed(later).before == slotting_of(later.current)
    later = marked(later, 1)
    assert [worklist.number for worklist in later.move_record.rounds] == [1, 2]
    assert later.move_record.rounds[0].before == slotting_of(project.current)


def test_batches_marked_done_in_format_1_are_done():
    project = open_project(Path(__file__).with_name("two-batches-done-1.csas"))
    assert listed(project).remaining == [2, 3]
    assert [step.sku for step in listed(project).batches[2].steps] == ["s12", "s7", "s5", "s14"]
    finished = marked(project, 4)
    assert finished.current == project.scenarios[0].plan
    assert not is_stale(finished, *finished.scenarios)

    other_size = listed(replace(project, handling=Handling(batch_size=3)))
    assert other_size.slotting(only_done=True) == slotting_of(project.current)
    assert sum(bool(step.done) for step in other_size.steps) == 8


def test_a_damaged_note_of_progress_is_ignored(project):
    (scenario,) = project.scenarios
    damaged = replace(scenario, outcome=replace(scenario.outcome, details={"moves_done": [1]}))
    assert worklist_of(project, damaged).done_on is None


def test_a_stale_scenario_stays_stale(project):
    later = marked(replace(project, sku_classes={"s1": "heavy"}), 1)
    assert is_stale(later, *later.scenarios)


def test_there_is_no_list_without_a_current_plan(project):
    with pytest.raises(InputError, match="Import the current locations"):
        listed(replace(project, current=None))


@pytest.mark.parametrize("name", ["02-R-01-1", "02-L-02-1"], ids=["alone", "beside another SKU"])
def test_a_freed_slot_adds_a_step_and_is_free_once_that_is_done(name):
    project = printed(b="01-R-01-1")
    (slot,) = at(project, a=name).values()
    project = free_extra_slots(project.with_stock(Stock({slot: "a"})), [slot])
    project = project.with_scenario(as_fresh(project, *project.scenarios))
    assert [step.source for step in listed(project).steps if step.clears] == [slot]
    done = marked(project, 2)
    assert done.stock == Stock()
    assert with_batches_open(done, listed(done), 0).stock == project.stock


def test_a_sku_in_its_new_slot_shows_that_the_one_before_it_has_left():
    project = printed(b="01-L-01-1", a="01-R-01-1", d="02-R-01-1")
    later, steps = with_moves_shown(project, at(project, b="01-L-01-1", d="03-L-01-1"), day=MONDAY)
    assert [step.sku for step in steps] == ["a", "b"]
    assert slotting_of(later.current) == at(later, a="01-R-01-1", b="01-L-01-1", c="02-L-02-1", d="03-L-01-1")
    assert {step.sku: step.done for step in listed(later).steps} == {"a": MONDAY, "b": MONDAY, "d": None}
    assert first_fault(later, listed(later)) is None


@pytest.mark.parametrize(
    ("seen_on", "shown"), [({"a": MONDAY, "b": TUESDAY}, 3), ({"a": TUESDAY, "b": MONDAY}, 0), ({}, 0)]
)
def test_a_swap_is_not_done_if_the_other_sku_is_seen_in_its_old_slot_later(seen_on, shown):
    project = printed(b="01-L-01-1", a="01-R-03-1")
    days = {sku: (day, day) for sku, day in seen_on.items()}
    assert len(with_moves_shown(project, at(project, a="01-L-01-1", b="01-L-01-1"), days)[1]) == shown


def test_adopting_a_plan_records_its_moves(project):
    (scenario,) = project.scenarios
    later = with_plan_adopted(project, scenario, MONDAY)
    (worklist,) = later.move_record.rounds
    assert (later.current, worklist.before) == (scenario.plan, slotting_of(project.current))
    assert worklist.slotting(only_done=True) == slotting_of(scenario.plan)
    assert not listed(later).batches
