from dataclasses import replace

import numpy as np
import pytest

from csas_gui.project import wording
from csas_gui.project.expected import Spread, expected_saving, working_days
from csas_gui.project.figures import evaluate, expected_of
from csas_gui.project.project import History
from csas_gui.project.running import (
    run_on_earlier_orders,
    run_scenario,
    scenario_by_hand,
    with_current_plan,
    with_edited_plan,
)
from csas_gui.project.scenario import Scenario
from sim import Orders, Plan, ShiftSettings
from solver import Frequency
from tests.csas_gui.project.shelved import shelved_project
from tests.instances import paper_project


def drifting():
    """The latest orders are five of d on one day and one of a on the next: 22 m and 6 m each today."""
    project = paper_project()
    latest = Orders.from_lists("ddddda", ["2026-01-07"] * 5 + ["2026-01-08"])
    return replace(project, history=History(project.fitted, latest), shift=ShiftSettings(wage=36))


def solved(project):
    return project.with_scenario(run_scenario(project, Scenario("F", Frequency())))


def test_the_floor_gets_every_order_and_the_saving_is_the_trials():
    project = solved(drifting())
    (scenario,) = project.scenarios
    assert project.walk(project.recent, scenario.plan).total == 5 * 6 + 6
    expected = evaluate(project).of(scenario.id).expected
    assert (expected.unseen, expected.before.metres, expected.after.metres) == (True, 116, 5 * 10 + 6)
    assert expected == expected_of(project, scenario)


def test_hours_money_and_payback_come_from_the_same_orders_as_the_share():
    project = solved(drifting())
    expected = expected_of(project, project.scenarios[0])
    assert expected.seconds_a_day == 30
    assert (expected.hours_a_year, expected.money_a_year) == pytest.approx((30 * 250 / 3600, 75))
    assert expected.payback_days(300) == 10


def test_a_plan_that_walks_more_on_the_latest_orders_never_pays_back():
    project = drifting()
    worse = project.current.with_sku_at(project.skus.index("d"), 17)
    expected = expected_saving(project, project.current, worse)
    assert (wording.saving(expected), expected.payback_days(300)) == ("34.5% more walking", None)


def test_the_range_is_over_days_or_weeks_and_leaves_out_a_stub():
    def spread(baskets, days):
        project = paper_project()
        project = replace(project, history=History(project.fitted, Orders.from_lists(baskets, days)))
        return expected_saving(project, project.current, project.current.with_sku_at(1, 1)).spread

    monday = np.datetime64("2026-02-02")  # b is 14 m away today, and then 10 m; a stays at 6 m.
    assert spread("ab", monday + np.arange(2)) == Spread(0, pytest.approx(4 / 14), "day", 2)
    assert spread("b" * 21 + "a", monday + np.arange(22)) == Spread(*[pytest.approx(4 / 14)] * 2, "week", 3)


def test_a_last_day_that_is_not_full_counts_as_a_part_of_one():
    assert working_days(Orders.from_lists("a" * 101), 100) == 1.01


def test_with_shelves_the_saving_is_of_labour():
    project = shelved_project()
    project = replace(project, history=History.split(project.fitted, 4))
    expected = expected_saving(project, project.current, project.current.with_sku_at(1, 1))
    assert (expected.measure, expected.footing) == ("labour", "untested")
    assert vars(expected.before) == {
        "metres": 82,
        "walking_seconds": 82,
        "picking_seconds": 7,
        "refill_seconds": 180,
    }
    assert expected.share == pytest.approx(4 / 269)


def test_no_plan_that_may_have_seen_the_latest_orders_is_called_unseen():
    project = solved(drifting())
    (scenario,) = project.scenarios
    assert expected_of(project, scenario_by_hand(project, "Mine", project.current)).footing == "seen"
    held_back_more = replace(project, history=History.split(project.history.whole, 2))
    assert expected_of(held_back_more, scenario).footing == "seen"
    earlier = run_on_earlier_orders(project, Scenario("F", Frequency()))
    assert [expected_of(each, earlier).unseen for each in (project, held_back_more)] == [True, False]


def test_a_change_by_hand_counts_on_top_of_the_trial_and_undoing_it_restores_the_test():
    project = solved(drifting())
    (scenario,) = project.scenarios
    edited = with_edited_plan(project, scenario, scenario.plan.with_sku_at(project.skus.index("d"), 2))
    expected = expected_of(project, edited)
    assert (expected.footing, expected.after.metres) == ("edited", 56 + 5 * 8)
    assert expected_of(project, with_edited_plan(project, edited, scenario.plan)) == expected_of(
        project, scenario
    )


def test_doing_the_moves_leaves_their_expected_saving_as_it_was():
    project = solved(drifting())
    (scenario,) = project.scenarios
    done = with_current_plan(project, scenario.plan, scenario)
    figures = evaluate(done).of(scenario.id)
    assert (figures.expected, figures.moves, figures.recent_saving) == (expected_of(project, scenario), 0, 0)


def test_a_sku_without_a_slot_in_either_plan_is_left_out_of_both():
    project = drifting()
    only_a = Plan.from_names(project.layout, {"a": "01-L-02-1"})
    expected = expected_saving(project, project.current, only_a)
    assert (expected.picks, expected.before.metres, expected.after.metres) == (1, 6, 10)


@pytest.mark.parametrize(
    ("arguments", "text"),
    [
        ((0.195,), "19.5% less walking"),
        ((-0.195,), "19.5% more walking"),
        ((-0.113, "walking", "ABC slotting", 0), "11% more walking than ABC slotting"),
        ((-0.0001, "labour", "today"), "the same labour as today"),
    ],
)
def test_a_loss_is_never_a_negative_saving(arguments, text):
    assert wording.less_or_more(*arguments) == text


@pytest.mark.parametrize(
    ("low", "high", "text"),
    [(0.17, 0.22, "17% to 22% less"), (-0.03, 0.1, "3% more to 10% less"), (-0.2, -0.1, "10% to 20% more")],
)
def test_a_range_is_worded_on_either_side_of_nothing(low, high, text):
    project = paper_project()
    expected = expected_saving(project, project.current, project.current)
    assert (
        wording.saving_range(replace(expected, spread=Spread(low, high, "week", 4))) == f"{text} over 4 weeks"
    )
