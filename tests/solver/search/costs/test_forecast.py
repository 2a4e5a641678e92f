from dataclasses import replace

import numpy as np
import pytest

from sim import InputError, Orders, Picking, Plan
from solver import Distance, Problem, Rules, Stop, solve
from solver.search.costs.forecast import as_they_were, forecast
from solver.search.costs.objective import Objective
from solver.search.costs.recency import recency_for
from solver.search.parameters import ForecastParameters
from tests.instances import row


def history(orders, drift, dated=True):
    """Skewed demand for 40 SKUs over 80 days. With drift, the favourites change as time passes."""
    random = np.random.default_rng(0)
    shifts = np.arange(orders) * drift // orders
    baskets = [[f"s{(sku + shift) % 40}" for sku in random.geometric(0.15, 2)] for shift in shifts]
    days = np.datetime64("2026-01-01") + np.arange(orders) * 80 // orders
    return Problem(row("123", bays=8), Orders.from_lists(baskets, days if dated else None))


def recency(problem, half_life="auto"):
    return recency_for(problem, half_life, ForecastParameters(), lambda: False)


def weighting(problem, half_life="auto"):
    return forecast(problem, recency(problem, half_life), ForecastParameters(), lambda: False)


def test_an_order_counts_half_after_the_half_life():
    weights = weighting(history(80, 0), 10).weights
    assert weights[-11] / weights[-1] == pytest.approx(0.5)
    assert weights.mean() == pytest.approx(1)


@pytest.mark.parametrize("dated", [True, False])
def test_drifting_demand_is_weighted_by_age(dated):
    chosen = weighting(history(4000, 20, dated))
    assert chosen.weights[0] < chosen.weights[-1] / 4
    assert "newer orders count more" in recency(history(4000, 20, dated)).note


def test_auto_stresses_the_latest_days_and_remembers_the_first():
    problem = history(4000, 20)
    chosen, single = weighting(problem).weights, weighting(problem, recency(problem).half_life).weights
    assert chosen[-1] > single[-1]
    assert chosen[0] > single[0]
    assert np.all(np.diff(chosen) >= 0)
    assert chosen.mean() == pytest.approx(1)


@pytest.mark.parametrize("dated", [True, False])
def test_steady_demand_is_weighted_equally(dated):
    chosen = weighting(history(4000, 0, dated))
    assert np.all(chosen.weights == 1)


def test_a_few_hundred_orders_are_a_pure_fit_however_they_drift():
    chosen = weighting(history(600, 20))
    assert np.all(chosen.weights == 1)
    assert not chosen.prior_picks.any()
    assert "too few" in recency(history(600, 20)).note


def test_orders_of_one_day_are_weighted_equally():
    problem = history(2000, 20)
    orders = replace(problem.orders, days=np.full(2000, np.datetime64("2026-01-01")))
    assert recency(replace(problem, orders=orders)).half_life is None


def test_a_half_life_in_days_needs_dates():
    with pytest.raises(InputError, match="needs orders with dates"):
        solve(history(50, 0, dated=False), Distance(7), Stop(steps=10))


def test_the_guard_keeps_a_chance_pairing_from_hiding_a_sku_in_the_far_end():
    """`rare` is picked once, with a SKU pinned at the end of the aisle, so a pure fit leaves it be."""
    layout, orders = row("1", bays=8), Orders.from_lists([["fast"]] * 1000 + [["rare", "far"]])
    current = Plan.from_names(layout, {"fast": "01-L-01-1", "rare": "01-R-08-1", "far": "01-L-08-1"})
    problem = Problem(layout, orders, current, Plan.from_names(layout, {"far": "01-L-08-1"}))
    places = [
        solve(problem, Distance(choice), Stop(steps=500)).plan.to_names(layout) for choice in ("none", "auto")
    ]
    assert [place["rare"] for place in places] == ["01-R-08-1", "01-R-01-1"]


def test_the_guard_moves_no_sku_that_nobody_picks():
    layout = row("1", bays=8)
    current = Plan.from_names(layout, {"fast": "01-L-01-1", "idle": "01-R-08-1"})
    problem = Problem(layout, Orders.from_lists([["fast"]] * 1000), current)
    assert solve(problem, Distance(), Stop(steps=500)).plan == problem.current


def test_carts_are_dealt_anew_among_neighbours_of_one_day():
    problem = replace(history(4000, 0), picking=Picking(cart_orders=5))
    real, *others = weighting(problem).dealings
    assert np.array_equal(real.of_order, problem.walk(Plan.empty()).batches.of_order)
    assert len(others) == 3
    for carts in others:
        firsts = carts.first_order[carts.of_order]
        assert not np.array_equal(carts.of_order, real.of_order)
        assert np.array_equal(carts.sizes, real.sizes)
        assert np.array_equal(problem.orders.days[firsts], problem.orders.days)
        assert np.mean(np.arange(4000) - firsts) < 10


def test_recorded_carts_are_not_dealt_anew():
    problem = history(2000, 0)
    orders = replace(problem.orders, carts=tuple(str(order % 3) for order in range(2000)))
    assert len(weighting(replace(problem, orders=orders, picking=Picking(batching="recorded"))).dealings) == 1


def test_skus_without_picks_are_expected_to_sell_only_where_newcomers_did():
    layout = row("12", bays=8)
    current = Plan.from_names(layout, {"idle": "01-L-08-1"})

    def expected(latest, picking="s-shape", max_moves=None):
        orders = Orders.from_lists([["old"]] * 900 + [latest] * 300)
        problem = Problem(layout, orders, current, rules=Rules(max_moves=max_moves), picking=Picking(picking))
        chosen = weighting(problem)
        return (chosen.imagined_picks - chosen.prior_picks)[problem.skus.index("idle")]

    # Of two unknown SKUs, one sold 300 in a quarter of the history: 600 each in a whole one.
    assert expected(["old", "new"]) == pytest.approx(600 / 4)
    assert (
        expected(["old"]) == expected(["old", "new"], "return") == expected(["old", "new"], max_moves=5) == 0
    )


def test_only_rare_skus_have_doubles_and_only_on_carts():
    orders = Orders.from_lists([[f"r{sku}"] for sku in range(30)] + [["fast", "other"]] * 1000)
    problem = Problem(row("123", bays=8), orders)
    assert weighting(problem).doubles is None
    doubles = weighting(replace(problem, picking=Picking(cart_orders=2))).doubles
    assert sorted(doubles) == list(range(32))
    picks = problem.orders.frequency
    assert np.array_equal(picks[doubles], picks)
    assert np.array_equal(doubles[picks > 1], np.flatnonzero(picks > 1))
    assert np.count_nonzero(doubles != np.arange(32)) > 20


def test_a_plan_that_only_learnt_the_carts_of_rare_skus_is_overfitted():
    """The carts hold a with b, and c with d. In the test, b and c trade places."""
    layout, orders = row("11", bays=4), Orders.from_lists("abcd")
    problem = Problem(layout, orders, picking=Picking(cart_orders=2))
    objective = Objective(problem, replace(as_they_were(problem), doubles=np.array([0, 2, 1, 3])), Rules())

    def plan(skus, bay):
        slots = [f"{aisle}-{side}-{bay}-1" for aisle in ("01", "02") for side in "LR"]
        placed = Plan.from_names(layout, dict(zip(skus, slots, strict=True)))
        return objective.evaluate_slots(placed.for_skus(problem.skus).slots)

    start, paired = plan("acbd", "04"), plan("abcd", "04")
    assert paired.beats(start)
    assert objective.is_overfitted(paired, start)
    assert not objective.is_overfitted(plan("abcd", "01"), start)
