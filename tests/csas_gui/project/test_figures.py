from dataclasses import replace

import numpy as np
import pytest

from csas_gui.project.basis import is_stale
from csas_gui.project.figures import evaluate
from csas_gui.project.project import History
from csas_gui.project.running import run_scenario, scenario_by_hand, with_current_plan
from csas_gui.project.sample import sample_project
from csas_gui.project.scenario import Scenario
from sim import Depot, Orders, Plan, ShiftSettings
from sim.slots import slots_of
from solver import Frequency
from tests.instances import paper_project


def solved():
    project = paper_project()
    return project.with_scenario(run_scenario(project, Scenario("F", Frequency())))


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


@pytest.mark.parametrize(
    ("change", "stale"),
    [
        (lambda p: p.with_layout(replace(p.layout, depots=(Depot("D", 3, -1),))), True),
        (lambda p: replace(p, history=History.split(p.history.whole, 2)), True),
        (lambda p: replace(p, pinned=p.current), True),
        (lambda p: replace(p, sku_classes={"a": "heavy"}), True),
        (lambda p: p.with_scenario(replace(p.scenarios[0], seed=1)), True),
        (lambda p: replace(p, current=p.current.with_sku_at(0, 2)), True),
        (lambda p: with_current_plan(p, p.current.with_sku_at(0, 2), p.scenarios[0]), False),
        (lambda p: replace(p, history=History(p.fitted, Orders.from_lists([["new"]]))), True),
        (lambda p: replace(p, shift=ShiftSettings(2), unit="ft", sku_names={"a": "A"}), False),
    ],
)
def test_a_result_is_stale_only_when_what_it_was_made_from_changes(change, stale):
    project = change(solved())
    assert is_stale(project, project.scenarios[0]) == stale


def test_the_sample_follows_the_papers_setting():
    project = sample_project()
    assert project.synthetic
    assert len(set(project.sku_names.values())) == project.current.placed.sum() == 359
    assert len(project.layout.obstacles) == 13
    assert np.bincount(slots_of(project.layout).zone).tolist() == [45, 49, 54, 22, 63, 68, 58]
    assert project.fitted.lines == pytest.approx(75_000, rel=0.05)
    assert [len(np.unique(orders.days)) for orders in (project.fitted, project.recent)] == [455, 148]
    assert sample_project().current == project.current
