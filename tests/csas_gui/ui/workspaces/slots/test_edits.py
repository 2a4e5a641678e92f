from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import Qt

from csas_gui.project.scenario import Scenario
from csas_gui.ui.workspaces.slots.commands import PROVABLE_SKUS
from sim import Plan, walk
from solver import Frequency, Random, run
from tests.instances import paper_project, random_project, row, scattered_layout

CONTROL, SHIFT = Qt.KeyboardModifier.ControlModifier, Qt.KeyboardModifier.ShiftModifier


def total(document):
    return walk(document.project.layout, document.project.history.whole, document.plan).total


def test_several_skus_are_pinned_and_unpinned_from_the_list(planner):
    planner.click(planner.in_list("a"))
    planner.click(planner.in_list("c"), SHIFT)

    planner.press("P")
    assert planner.pins == {"a": "01-L-01-1", "c": "02-L-02-1", "b": "01-R-03-1"}
    planner.click(planner.in_list("c"))
    planner.press("P")
    assert set(planner.pins) == {"a", "b"}
    planner.view.commands.unpin_all.trigger()
    assert planner.pins == {}


@pytest.mark.parametrize(
    ("fields", "reason"),
    [
        ({"sku_classes": {"a": "cold"}}, "it needs a cold slot"),
        ({"pinned": Plan(("c",), [0])}, "c is pinned to 01-L-01-1"),
        ({"current": Plan(("b",), [3])}, "it has no slot"),
    ],
)
def test_a_pin_that_no_run_could_keep_is_refused(planner_of, fields, reason):
    planner = planner_of(replace(paper_project(), **fields))

    planner.press("P")

    assert "a" not in planner.pins
    assert f"a cannot be pinned: {reason}" in planner.heard[-1]
    assert not planner.view.commands.pin.isChecked()


def test_a_pin_leaves_the_shown_plan_fresh_and_freeing_it_makes_a_solvers_plan_stale(planner):
    document = planner.document
    shown, other = Scenario("Shown", Frequency()), Scenario("Other", Random())
    document.run("Run", [shown, other])
    planner.settle()

    planner.press("P")
    assert document.evaluation.stale == {other.id}
    planner.press("P")
    assert document.evaluation.stale == {shown.id}


def test_optimizing_the_rest_leaves_a_pinned_sku_where_it_was_dropped(planner, monkeypatch):
    monkeypatch.setattr(run, "DEFAULT_SECONDS", 0.3)
    planner.drag(planner.on_floor("01-R-03-1"), planner.on_floor("01-L-03-1"))
    by_hand = total(planner.document)

    planner.press("P", "Ctrl+Shift+P")

    assert planner.document.scenario.name == "Optimized around 1 pin"
    assert planner.places["b"] == "01-L-03-1"
    assert total(planner.document) < by_hand


@pytest.mark.parametrize(("keys", "staying"), [("Ctrl+Shift+X", "ac"), ("Ctrl+Shift+A", "cd")])
def test_a_part_is_solved_exactly_on_a_copy_of_the_shown_plan(planner, keys, staying):
    planner.drag(planner.on_floor("02-L-02-1"), planner.on_floor("02-R-03-1"))
    by_hand, before, distance = planner.document.scenario, planner.places, total(planner.document)
    planner.click(planner.on_floor("03-L-01-1"))
    planner.click(planner.on_floor("01-R-03-1"), CONTROL)

    planner.press(keys)

    assert planner.document.scenario.error is None
    assert total(planner.document) < distance
    assert all(planner.places[sku] == before[sku] for sku in staying)
    assert planner.document.project.scenario(by_hand.id) == by_hand


def test_a_storage_class_is_set_and_taken_away(planner):
    planner.answer("S", "Cold")
    assert planner.document.project.sku_classes == {"a": "cold"}
    assert "wrong kind of slot: a" in planner.heard[-1]

    planner.answer("S", "ordinary")
    assert planner.document.project.sku_classes == {}


def test_solving_an_aisle_frees_only_its_most_picked_skus_that_are_not_pinned(planner_of):
    planner = planner_of(random_project(0, row("11", 8, 2)))
    project, shown = planner.document.project, planner.view.selection.shown
    picks = dict(zip(project.skus, project.history.whole.frequency, strict=True))
    planner.press("P")
    aisle = shown.place(planner.view.selection.sku)[:2]
    free = {sku for sku, place in planner.places.items() if place.startswith(aisle)} - set(planner.pins)

    planner.press("Ctrl+Shift+A")

    chosen = set(planner.document.scenario.method.skus)
    assert len(chosen) == PROVABLE_SKUS
    assert chosen < free
    assert min(map(picks.get, chosen)) >= max(map(picks.get, free - chosen))
    assert planner.document.scenario.error is None


@pytest.mark.parametrize("seed", range(4))
def test_every_preview_is_exact_and_any_run_of_edits_is_undone_and_redone_exactly(planner_of, seed):
    layout = scattered_layout(seed, aisles=6, zones=3) if seed % 2 else row("1123", 4, 2, blocks={"3": "B"})
    project = random_project(seed, layout)
    project = replace(project, current=project.current.only(np.arange(len(project.skus)) % 7 > 0))
    planner, random = planner_of(project), np.random.default_rng(seed)
    document, slots = planner.document, planner.view.selection.shown.slots
    states, previews = [project], 0

    for edit in random.choice(["drag", "keys", "pin", "class", "blocks"], 30, p=[0.5, 0.25, 0.1, 0.1, 0.05]):
        before, sku = total(document), str(random.choice(project.skus))
        planner.click(planner.in_list(sku))
        preview = None
        if edit == "drag":
            planner.carry(planner.in_list(sku), planner.on_floor(slots.label(random.integers(len(slots)))))
            preview = planner.view.hand.preview
            planner.let_go()
        elif edit == "keys":
            planner.press("Return", *map(str, random.choice(["Left", "Right", "Up", "Down", "PgDown"], 3)))
            preview = planner.view.hand.preview
            planner.press("Return")
        elif edit == "pin":
            planner.press("P")
        elif edit == "class":
            planner.answer("S", str(random.choice(["heavy", "cold"])))
        else:
            planner.view.commands.keep_blocks.trigger()
        change = preview.change if preview and preview.allowed else 0
        previews += bool(change)
        assert total(document) - before == pytest.approx(change, abs=1e-6)
        if document.undo_stack.count() == len(states):
            states.append(document.project)

    assert previews >= 5
    for state in reversed(states[:-1]):
        document.undo_stack.undo()
        assert document.project == state
    assert (document.project, document.plan, document.modified) == (project, project.current, False)
    for state in states[1:]:
        document.undo_stack.redo()
        assert document.project == state
