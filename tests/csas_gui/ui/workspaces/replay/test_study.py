import numpy as np
import pytest

from csas_gui.ui.workspaces.replay.study import Study, find_order
from sim import Orders, ShiftSettings


def study_of(project, proposal=None):
    plans = [("Today", project.current), ("Proposal", proposal or project.scenarios[0].plan)]
    return Study.of(project.layout, project.fitted, project.shift, plans)


def test_orders_are_ranked_by_their_walk_and_by_what_they_save(proposed):
    study = study_of(proposed)
    assert study.longest_orders.tolist() == [2, 1, 0, 3]
    assert study.most_improved_orders.tolist() == [1, 2]


def test_the_typical_day_is_of_middling_size_and_saves_what_the_whole_history_does(proposed):
    days = ["c", "cc", "aaa", "aaca", "ccccc", "aaaaaa"]
    dates = [
        np.datetime64("2026-01-05") + np.timedelta64(day, "D") for day, skus in enumerate(days) for _ in skus
    ]
    orders = Orders.from_lists("".join(days), dates)
    plans = [("Today", proposed.current), ("Proposal", proposed.scenarios[0].plan)]
    # The whole history saves 46%; the three middling days save 0%, 33% and 67%.
    assert Study.of(proposed.layout, orders, proposed.shift, plans).typical_day == 3


def test_leaving_a_sku_out_is_no_saving(proposed):
    without_d = proposed.current.only(np.array([sku != "d" for sku in proposed.skus]))
    assert [side.figures.overall.distance for side in study_of(proposed, without_d).sides] == [60, 60]


def test_an_order_alone_starts_all_its_trips_at_once(proposed):
    reel = study_of(proposed).order_reel(2)
    assert (reel.title, reel.length) == ("Order 3", 22)
    assert [timeline.at(5).distance for timeline in reel.timelines] == [10, 10]
    assert [timeline.distance for timeline in reel.timelines] == [40, 28]


@pytest.mark.parametrize(("per_day", "names"), [(None, ["One long day"]), (2, ["Day 1", "Day 2"])])
def test_days_without_dates_are_numbered(proposed, per_day, names):
    orders, settings = Orders.from_lists("abc"), ShiftSettings(orders_per_day=per_day)
    assert Study.of(proposed.layout, orders, settings, [("Today", proposed.current)]).day_names == names


@pytest.mark.parametrize(
    ("typed", "found"), [("7", 1), ("007", 0), (" so-1 ", 2), ("42", 3), ("4", None), ("", None)]
)
def test_an_exact_order_number_wins_over_one_that_is_alike(typed, found):
    ids = ["007", "7", "SO-1", "0042", "0"]
    assert find_order(Orders.from_lines(ids, ["a"], np.arange(5), np.zeros(5, int), None), typed) == found
