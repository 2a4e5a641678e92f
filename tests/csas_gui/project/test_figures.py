from dataclasses import replace

import numpy as np
import pytest

from csas_gui.project.figures import evaluate
from csas_gui.project.running import as_fresh, run_on_earlier_orders, run_scenario, scenario_by_hand
from csas_gui.project.sample import sample_project
from csas_gui.project.scenario import Scenario
from csas_gui.project.ticking import with_plan_adopted
from sim import ItemSize, Picking, Plan
from sim.slots import slots_of
from solver import Distance, Frequency
from tests.csas_gui.project.shelved import shelved_project
from tests.instances import paper_project, random_project, scattered_layout


def solved():
    project = paper_project()
    return project.with_scenario(run_on_earlier_orders(project, Scenario("F", Frequency())))


def test_figures_worked_on_paper():
    project = solved()  # a and c take the first bay of aisle 01, b and d its second.
    figures = evaluate(project).of(project.scenarios[0].id)
    assert (figures.fitted.total, figures.recent.total, figures.moves) == (10 + 6 + 10 + 6, 20, 3)
    assert (figures.fitted_saving, figures.recent_saving) == pytest.approx((1 - 32 / 82, 1 - 20 / 36))
    assert (figures.lines_per_trip, figures.busiest_share) == (7 / 4, 1)


def test_without_a_current_plan_the_baseline_is_random_and_says_so():
    evaluation = evaluate(replace(solved(), current=None))
    assert evaluation.baseline_name == "Random storage"
    assert evaluation.frequency.moves is None


def test_a_longer_day_for_the_busiest_picker_is_pointed_out():
    project = paper_project()
    places = {"a": "01-L-02-1", "b": "01-R-03-1", "c": "02-L-02-1", "d": "02-L-01-1"}
    project = project.with_scenario(
        scenario_by_hand(project, "One zone", Plan.from_names(project.layout, places))
    )
    evaluation = evaluate(project)  # 68 m for one picker, against 60 and 22 m.
    assert evaluation.cautions(evaluation.of(project.scenarios[0].id)) == [
        "The busiest picker's day gets 13.3% longer."
    ]


def test_the_busiest_pickers_day_is_compared_on_the_same_picks():
    project = paper_project()
    places = {"a": "01-L-01-1", "b": "01-R-03-1", "c": "02-L-01-1", "d": "03-L-01-1"}
    today = project.current.only(np.array([True, False, True, True]))
    project = replace(project, current=today)
    project = project.with_scenario(scenario_by_hand(project, "S", Plan.from_names(project.layout, places)))
    evaluation = evaluate(project)  # Without b, that picker walks 52 m today and 44 m then. With b, 52 m.
    figures = evaluation.of(project.scenarios[0].id)
    assert (figures.shift_before.zones[0].distance, figures.shift.zones[0].distance) == (52, 44)
    assert evaluation.cautions(figures) == ["The figures leave out 2 picks of SKUs that lack a slot."]


@pytest.mark.parametrize(
    ("change", "fault"),
    [
        (lambda p: p, None),
        (lambda p: p.with_layout(with_first_slot_blocked(p.layout)), "slot 01-L-01-1 is blocked"),
        (lambda p: replace(p, sku_classes={"b": "cold"}), "it needs a cold slot"),
        (lambda p: replace(p, sku_sizes={"b": ItemSize(2, 2, 2)}), "too large"),
        (lambda p: replace(p, pinned=Plan.from_names(p.layout, {"c": "03-R-03-1"})), "pinned to 03-R-03-1"),
    ],
)
def test_a_fresh_plan_by_hand_is_checked_against_the_rules(change, fault):
    project = change(shelved_project())
    scenario = scenario_by_hand(project, "Mine", project.current)
    found = evaluate(project.with_scenario(scenario)).faults.get(scenario.id)
    assert fault in found if fault else found is None


def with_first_slot_blocked(layout):
    first, *others = layout.aisles
    return replace(layout, aisles=(replace(first, left=replace(first.left, blocked={(1, 1, 1)})), *others))


def test_a_test_on_orders_that_todays_slotting_was_made_from_is_said_to_understate():
    project = paper_project()
    first = run_scenario(project, Scenario("First", Frequency()))
    project = with_plan_adopted(project.with_scenario(first), first)
    second = run_scenario(project, Scenario("Second", Frequency()))
    evaluation = evaluate(project.with_scenario(second))
    said = [" ".join(evaluation.cautions(evaluation.of(each.id))) for each in (first, second)]
    assert ["understates" in each for each in said] == [False, True]


def test_routes_that_are_not_proven_shortest_are_said_to_be_so():
    layout = scattered_layout(1)
    aisles = tuple(replace(aisle, rear=0.0) for aisle in layout.aisles)
    project = random_project(layout=replace(layout, aisles=aisles), skus=8)
    evaluation = evaluate(replace(project, picking=Picking("shortest")))
    assert evaluation.cautions(evaluation.baseline) == [
        "In zone 1, 2 the routes are good ones, not proven shortest."
    ]


def test_a_way_of_picking_that_the_orders_cannot_serve_is_one_message():
    evaluation = evaluate(replace(solved(), picking=Picking(cart_units=5)))
    assert evaluation.baseline is None
    assert "quantit" in evaluation.obstacle


def test_the_yardstick_names_its_pattern_and_a_search_that_only_matches_it_is_owned_up_to():
    project = replace(paper_project(), picking=Picking(cart_orders=2))
    abc = run_on_earlier_orders(project, Scenario("S", Frequency()))
    search = as_fresh(project, replace(abc, method=Distance()))
    said = evaluate(project.with_scenario(search)).against_yardstick(search)
    assert said.startswith("The search gains next to nothing over ABC slotting (filling the ")
    assert evaluate(solved()).yardstick_name == "ABC slotting"


def test_the_sample_follows_the_papers_setting():
    project = sample_project()
    assert project.synthetic
    assert len(set(project.sku_names.values())) == project.current.placed.sum() == 359
    assert len(project.layout.obstacles) == 13
    assert np.bincount(slots_of(project.layout).zone).tolist() == [45, 49, 54, 22, 63, 68, 58]
    assert project.fitted.lines == pytest.approx(75_000, rel=0.05)
    assert [len(np.unique(orders.days)) for orders in (project.fitted, project.recent)] == [455, 148]
    assert sample_project().current == project.current
