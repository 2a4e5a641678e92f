from dataclasses import replace

import pytest
from PySide6.QtCore import QPoint

from csas_gui.project.project import History, Project
from csas_gui.project.scenario import Scenario
from sim import Orders, Plan, Rack, walk, what_if
from solver import Frequency, Rules
from tests.instances import paper_project, row


def with_rack(project, aisle, **marks):
    """The project with marks on one aisle's right rack."""
    aisles = tuple(replace(a, right=Rack(3, **marks)) if a.id == aisle else a for a in project.layout.aisles)
    return project.with_layout(replace(project.layout, aisles=aisles))


def two_blocks():
    return paper_project().with_layout(row(blocks={"2": "B"}))


def without_slot(sku):
    project = paper_project()
    return replace(project, current=project.current.with_sku_at(project.skus.index(sku), -1))


def test_a_drag_shows_its_change_before_the_drop_and_leaves_today_as_it_is(planner):
    today = planner.document.project.current

    planner.carry(planner.on_floor("01-R-03-1"), planner.on_floor("01-R-01-1"))
    assert planner.bubble == "16.0 m less walking\nb to 01-R-01-1"
    assert not planner.document.modified
    planner.let_go()

    assert planner.places["b"] == "01-R-01-1"
    assert planner.document.figures.fitted.total == 82 - 8
    assert planner.document.scenario.name == "My changes"
    assert planner.document.project.current == today
    assert planner.bubble == ""


def test_a_drop_on_another_sku_swaps_them(planner):
    planner.carry(planner.on_floor("01-L-01-1"), planner.on_floor("01-R-03-1"))
    assert planner.bubble == "8.0 m more walking\na to 01-R-03-1\nb to 01-L-01-1"
    planner.let_go()

    assert (planner.places["a"], planner.places["b"]) == ("01-R-03-1", "01-L-01-1")
    assert planner.document.undo_stack.undoText() == "Swap SKUs"


@pytest.mark.parametrize("source", ["floor", "rack", "list"])
@pytest.mark.parametrize("target", ["floor", "rack"])
def test_a_sku_is_dragged_from_any_view_to_the_floor_or_the_rack(planner, source, target):
    planner.click(planner.on_floor("02-L-02-1"))
    spots = {"floor": planner.on_floor, "rack": planner.in_rack, "list": lambda _: planner.in_list("c")}

    planner.drag(spots[source]("02-L-02-1"), spots[target]("02-L-03-1"))

    assert planner.places["c"] == "02-L-03-1"


def test_a_click_a_drop_beside_the_racks_and_escape_move_nothing(planner):
    planner.click(planner.on_floor("01-R-03-1"))
    planner.drag(planner.on_floor("01-R-03-1"), (planner.view.floor, QPoint(3, 3)))
    planner.carry(planner.on_floor("01-R-03-1"), planner.on_floor("01-R-01-1"))
    planner.press("Esc")
    planner.let_go()

    assert planner.document.undo_stack.count() == 0
    assert planner.selected == ["b"]


def test_the_keys_alone_find_pick_up_and_drop_a_sku(planner):
    planner.press("Ctrl+F", "D", "Return", "Return", "Left", "Up")
    assert planner.bubble.endswith("d to 02-R-02-1")
    planner.press("Return")

    assert planner.places["d"] == "02-R-02-1"


def test_the_keys_move_a_sku_within_the_rack_and_on_to_the_next(planner):
    planner.click(planner.in_rack("01-L-01-1"))

    planner.press("Return", "Right", "PgDown", "Return")

    assert planner.places["a"] == "01-R-02-1"


def test_a_slot_can_be_typed(planner):
    assert not planner.answer("M", "99-L-01-1")
    assert planner.answer("M", "02-r-3-1")

    assert planner.places["a"] == "02-R-03-1"


def test_a_change_that_is_slow_to_measure_arrives_while_the_sku_is_held(planner, monkeypatch):
    monkeypatch.setattr(what_if.WhatIf, "is_quick", lambda *_: False)
    planner.click(planner.on_floor("01-R-03-1"))

    planner.press("Return", "Down")

    assert planner.bubble.startswith("8.0 m less walking")


def test_editing_a_solvers_plan_marks_it_and_the_figures_follow(planner):
    planner.document.run("Run", [Scenario("Frequency", Frequency())])
    planner.settle()
    before = planner.document.figures.fitted.total

    planner.carry(planner.on_floor(planner.places["a"]), planner.on_floor("03-R-03-1"))
    change = planner.view.hand.preview.change
    planner.let_go()

    assert planner.document.scenario.name == "Frequency"
    assert planner.document.scenario.outcome.edited
    assert planner.document.figures.fitted.total == before + change > before


@pytest.mark.parametrize(
    ("project", "target", "reason"),
    [
        (with_rack(paper_project(), "02", blocked=frozenset({(1, 1, 1)})), "02-R-01-1", "is blocked"),
        (with_rack(paper_project(), "02", classes={(1, 1, 1): "cold"}), "02-R-01-1", "kept for cold SKUs"),
        (
            replace(paper_project(), sku_classes={"a": "cold"}),
            "02-R-01-1",
            "a cannot go there: it needs a cold",
        ),
        (
            replace(paper_project(), sku_classes={"c": "cold"}),
            "02-L-02-1",
            "c cannot give way: it needs a cold",
        ),
        (replace(paper_project(), pinned=Plan(("a",), [0])), "02-R-01-1", "a cannot go there: it is pinned"),
        (replace(paper_project(), pinned=Plan(("c",), [7])), "02-L-02-1", "c is pinned to 02-L-02-1"),
        (replace(paper_project(), pinned=Plan(("c",), [9])), "02-R-01-1", "c is pinned to 02-R-01-1"),
        (two_blocks(), "03-R-01-1", "it stays in block A, and this slot is in block B"),
    ],
)
def test_a_drop_that_breaks_a_rule_says_which(planner_of, project, target, reason):
    planner = planner_of(project)

    planner.carry(planner.on_floor("01-L-01-1"), planner.on_floor(target))
    assert reason in planner.bubble
    planner.let_go()

    assert reason in planner.bubble
    assert reason in planner.heard[-1]
    assert planner.document.undo_stack.count() == 0


def test_the_rule_on_blocks_can_be_lifted(planner_of):
    planner = planner_of(two_blocks())

    planner.view.commands.keep_blocks.trigger()
    planner.drag(planner.on_floor("01-L-01-1"), planner.on_floor("03-R-01-1"))

    assert planner.places["a"] == "03-R-01-1"
    assert not planner.document.scenario.rules.keep_blocks


def test_going_over_the_move_budget_warns(planner):
    planner.drag(planner.on_floor("01-L-01-1"), planner.on_floor("01-L-02-1"))
    planner.document.add_scenario("Budget", replace(planner.document.scenario, rules=Rules(max_moves=2)))

    planner.drag(planner.on_floor("01-R-03-1"), planner.on_floor("01-R-01-1"))
    assert "budget" not in planner.bubble + planner.heard[-1]
    planner.drag(planner.on_floor("02-L-02-1"), planner.on_floor("02-L-01-1"))

    assert "That makes 3 moves, over the limit of 2." in planner.bubble
    assert planner.places["c"] == "02-L-01-1"


def test_a_running_scenario_takes_no_move_that_its_result_would_replace(planner):
    planner.drag(planner.on_floor("01-L-01-1"), planner.on_floor("01-L-02-1"))
    planner.document.run("Run", [planner.document.scenario])

    assert "is running" in planner.view.hand.preview_of(0, planner.slot("01-L-03-1")).detail
    planner.settle()
    assert planner.view.hand.preview_of(0, planner.slot("01-L-03-1")).allowed


def test_a_sku_without_a_slot_is_placed_from_its_filter(planner_of):
    planner = planner_of(without_slot("c"))
    chip = planner.view.sku_list.filters["No slot"]
    planner.click((chip, chip.rect().center()))
    assert (chip.text(), planner.listed) == ("No slot 1", ["c"])

    planner.carry(planner.in_list("c"), planner.on_floor("01-L-01-1"))
    assert "a cannot give way: its stock would have nowhere to go" in planner.bubble
    planner.press("Esc")
    planner.let_go()
    planner.drag(planner.in_list("c"), planner.on_floor("01-R-01-1"))

    assert planner.places["c"] == "01-R-01-1"
    assert (chip.text(), planner.listed) == ("No slot", [])


def test_the_best_slots_keep_the_rules_and_enter_takes_the_first(planner_of):
    planner = planner_of(with_rack(paper_project(), "01", blocked=frozenset({(1, 1, 1)})))
    project, d = planner.document.project, planner.document.project.skus.index("d")
    planner.click(planner.in_list("d"))

    planner.press("B")

    totals = {
        slot: walk(project.layout, project.history.whole, project.current.with_sku_at(d, slot)).total - 118
        for slot in range(18)
        if slot != planner.slot("01-R-01-1")
    }
    best = {slot: effect.metres for slot, effect in planner.view.adviser.best_slots.items()}
    assert best == {slot: change for slot, change in totals.items() if change < 0}
    assert list(best.values()) == sorted(best.values())
    planner.view.card.table.setFocus()
    planner.press("Return")
    assert walk(project.layout, project.history.whole, planner.document.plan).total == 118 + min(
        totals.values()
    )


def test_skus_move_on_an_unfinished_layout_though_nothing_can_be_measured(planner_of):
    project = paper_project()
    planner = planner_of(project.with_layout(replace(project.layout, depots=())))

    planner.carry(planner.on_floor("01-L-01-1"), planner.on_floor("01-L-02-1"))
    assert "Saving unknown" in planner.bubble
    assert "has no depot" in planner.bubble
    planner.let_go()

    assert planner.places["a"] == "01-L-02-1"


def test_opening_another_project_lets_go_of_the_held_sku(planner):
    planner.press("Return", "Up")

    planner.document.open(Project("Other", row("1", bays=1), History.split(Orders.from_lists(["x"]))))
    planner.settle()

    assert (planner.view.hand.held, planner.bubble, planner.selected) == (None, "", ["x"])
    assert planner.view.selection.slot == planner.slot(planner.places["x"])
