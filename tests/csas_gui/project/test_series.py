from collections import Counter
from dataclasses import replace
from itertools import permutations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from csas_gui.project.figures import evaluate
from csas_gui.project.project import History
from csas_gui.project.running import scenario_by_hand
from csas_gui.project.series import abc_curve, lines_per_trip_by_zone, saving_by_period, zone_matrix
from sim import Orders, Plan, walk
from sim.slots import slots_of
from tests.instances import paper_project, random_plan, random_project, row


def figures_of(project, plan):
    scenario = scenario_by_hand(project, "Mine", plan)
    return evaluate(project.with_scenario(scenario)).of(scenario.id)


def with_b_at_the_mouth(project):
    """Order 'ab' falls from 14 m to 6, and so does the recent order 'b'."""
    slot = slots_of(project.layout).find("01-R-01-1")[0]
    return figures_of(project, project.current.with_sku_at(project.skus.index("b"), slot))


def days(numbers):
    return [str(day) for day in numbers.astype("datetime64[D]")]


def test_a_week_is_cut_where_the_recent_orders_begin():
    project = paper_project()
    weeks = saving_by_period(project.history, with_b_at_the_mouth(project))
    assert days(weeks.first) == ["2026-01-05", "2026-01-07"]
    assert days(weeks.last) == ["2026-01-06", "2026-01-07"]
    assert weeks.recent.tolist() == [False, True]
    assert weeks.saving == pytest.approx([8 / 82, 8 / 36])


def test_saving_day_by_day():
    project = paper_project()
    periods = saving_by_period(project.history, with_b_at_the_mouth(project), days=1)
    assert periods.saving == pytest.approx([8 / 36, 0, 8 / 36])


def test_weeks_begin_on_monday_and_one_without_orders_is_left_out():
    orders = Orders.from_lists(["a", "a", "b", "b"], ["2026-01-04", "2026-01-05", "2026-01-11", "2026-01-26"])
    project = replace(paper_project(), history=History.split(orders, 4))
    weeks = saving_by_period(project.history, with_b_at_the_mouth(project))
    assert days(weeks.first) == ["2026-01-04", "2026-01-05", "2026-01-26"]
    assert weeks.orders.tolist() == [1, 2, 1]


def test_a_period_with_no_walking_has_no_saving():
    orders = Orders.from_lists(["b", "z"], ["2026-01-05", "2026-01-12"])
    project = replace(paper_project(), history=History.split(orders, 2))
    saving = saving_by_period(project.history, with_b_at_the_mouth(project)).saving
    assert saving == pytest.approx([8 / 14, np.nan], nan_ok=True)


def test_undated_orders_go_by_equal_runs():
    project = random_project(days=None)
    runs = saving_by_period(project.history, figures_of(project, project.current))
    assert not runs.dated
    assert runs.first.tolist() == list(range(1, 200, 10))
    assert runs.last.tolist() == list(range(10, 201, 10))
    assert runs.recent.sum() == 5


@given(st.integers(0, 99), st.integers(1, 60), st.sampled_from([None, 3, 40]))
def test_the_periods_add_up_to_the_whole_saving(seed, orders, span):
    project = random_project(seed, orders=orders, days=span)
    figures = figures_of(project, random_plan(seed + 1, project.layout, project.skus))
    periods = saving_by_period(project.history, figures)
    fitted = ~periods.recent
    assert periods.orders.sum() == orders
    assert 1 - periods.after[fitted].sum() / periods.before[fitted].sum() == pytest.approx(
        figures.fitted_saving
    )
    assert periods.after[~fitted].sum() == pytest.approx(figures.recent.total if figures.recent else 0)


def test_a_zone_without_trips_has_no_lines_per_trip():
    project = paper_project()
    trips = walk(project.layout, Orders.from_lists(["ab", "a"]), project.current)
    assert lines_per_trip_by_zone(trips) == pytest.approx([1.5, np.nan], nan_ok=True)


def test_two_of_the_three_pairs_on_paper_share_a_zone():
    project = paper_project()
    assert zone_matrix(project.layout, project.fitted, project.current).share_within_zones == 2 / 3


@given(st.integers(0, 99), st.sampled_from([1, 5, 12, 100]))
def test_the_matrix_equals_counting_every_pair(seed, most_cells):
    project = random_project(seed, orders=60)
    orders, plan = project.fitted, project.current.only(np.arange(24) != seed % 24)
    pairs = Counter(pair for order in range(len(orders)) for pair in permutations(orders.skus_in(order), 2))
    matrix = zone_matrix(project.layout, orders, plan, most_cells)
    rows = [matrix.skus_in(index) for index in range(len(matrix.zones))]

    assert sorted(matrix.skus) == np.flatnonzero(plan.placed).tolist()
    assert len(rows) <= most_cells + len(project.layout.zones)
    assert matrix.zones.tolist() == sorted(matrix.zones)
    for skus, zone in zip(rows, matrix.zones, strict=True):
        assert set(slots_of(project.layout).zone[plan.slots[skus]]) == {zone}
    counts = [[[pairs[a, b] for a in one for b in other if a != b] for other in rows] for one in rows]
    assert matrix.together.tolist() == [[sum(cell) for cell in line] for line in counts]
    means = [[np.mean(cell) if cell else np.nan for cell in line] for line in counts]
    np.testing.assert_allclose(matrix.per_pair, means)


def test_skus_that_are_ordered_together_lie_side_by_side():
    orders = Orders.from_lists([*"aaabbc", *["ac"] * 5, *["bd"] * 5])
    matrix = zone_matrix(row("1"), orders, Plan(orders.skus, np.arange(4)))
    names = "".join(orders.skus[sku] for sku in matrix.skus)
    assert {frozenset(names[:2]), frozenset(names[2:])} == {frozenset("ac"), frozenset("bd")}


def test_a_rare_pair_that_only_meets_itself_stands_out_against_chance():
    """T adds up to 8, the rows of a and b to 3 each, and those of c and d to 1."""
    orders = Orders.from_lists(["ab", "ab", "ab", "cd"])
    matrix = zone_matrix(row("1"), orders, Plan(orders.skus, np.arange(4)))
    a, b, c, d = np.argsort(matrix.skus)
    assert matrix.against_chance[[a, c, a], [b, d, c]] == pytest.approx([8 / 3, 8, 0])


def test_a_plan_that_places_nothing_has_an_empty_matrix():
    project = paper_project()
    matrix = zone_matrix(project.layout, project.fitted, Plan.empty())
    assert matrix.per_pair.shape == (0, 0)
    assert matrix.share_within_zones is None


def test_the_recent_abc_curve_keeps_the_fitted_order():
    history = History.split(Orders.from_lists("a" * 16 + "bbb" + "c" + "cccb"), 20)
    curve = abc_curve(history)
    assert curve.counts.tolist() == curve.class_ends.tolist() == [1, 2, 3]
    assert curve.fitted == pytest.approx([0.8, 0.95, 1])
    assert curve.recent == pytest.approx([0, 0.25, 1])


def test_a_thinned_abc_curve_keeps_the_class_limits():
    history = random_project().history
    whole, thinned = abc_curve(history), abc_curve(history, most_points=5)
    assert set(whole.class_ends) <= set(thinned.counts) < set(whole.counts)
    assert thinned.fitted == pytest.approx(whole.fitted[thinned.counts - 1])
