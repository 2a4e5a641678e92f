from dataclasses import replace

from csas_gui.project.planning import left_out, left_out_warning, planning_problem
from csas_gui.project.project import History, Project
from csas_gui.project.stock_edits import bring_back, retire
from sim import Orders, Plan, Rack
from solver import Frequency, solve
from tests.instances import paper_project, row
from tests.tables import slotting


def full_floor():
    """Two slots, which `old` and `kept` hold, and two new SKUs."""
    layout = row("1", bays=1)
    orders = Orders.from_lists([["old", "kept"], ["fast", "slow"], ["fast", "kept"]])
    current = Plan.from_names(layout, {"old": "01-L-01-1", "kept": "01-R-01-1"})
    return Project("Full", layout, History.split(orders), current)


def test_a_full_floor_names_the_skus_that_it_has_no_room_for():
    project = full_floor()
    assert left_out(project, planning_problem(project)) == ("fast", "slow")
    project = retire(project, ["old"])
    plan = solve(planning_problem(project), Frequency()).plan
    assert plan.to_names(project.layout).keys() == {"kept", "fast"}
    assert left_out_warning(project, plan).startswith("There is no free slot for 1 SKU: slow.")


def test_a_sku_in_a_blocked_slot_of_a_full_floor_is_named_too():
    project = full_floor()
    aisle = replace(project.layout.aisles[0], left=Rack(1, blocked=frozenset({(1, 1, 1)})))
    project = project.with_layout(replace(project.layout, aisles=(aisle,)))
    assert set(left_out(project, solve(planning_problem(project), Frequency()).plan)) == {
        "fast",
        "slow",
        "old",
    }


def test_a_retired_sku_holds_its_slot_until_it_is_cleared():
    project = paper_project()
    retired = retire(replace(project, pinned=project.current), ["a"])
    assert (retired.stock.extra_slots, retired.stock.to_clear) == ({0: "a"}, {0})
    assert (retired.pinned.placed.sum(), retired.picked_without_slot()) == (3, ([], 0))
    back = bring_back(retired, ["a"])
    assert (back.current, back.stock) == (project.current, project.stock)
    assert "a" not in slotting(bring_back(retired.with_stock(retired.stock.without_extra({0})), ["a"]))


def test_a_sku_that_a_plan_leaves_out_does_not_free_its_slot():
    project = paper_project()
    after = project.with_current(Plan.from_names(project.layout, {"a": "02-R-01-1", "b": "03-L-01-1"}))
    assert slotting(after) == {"a": "02-R-01-1", "b": "03-L-01-1", "c": "02-L-02-1"}
    assert list(after.stock.conflicts(after.current).values()) == [("b", "d")]


def test_a_slot_that_is_drawn_again_holds_its_stock_again():
    project = paper_project()
    shrunk = project.with_layout(row(bays=1))
    assert slotting(shrunk).keys() == {"a", "d"}
    grown = shrunk.with_layout(project.layout)
    assert (grown.current, grown.stock) == (project.current, project.stock)
