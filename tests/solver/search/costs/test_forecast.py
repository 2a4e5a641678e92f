from dataclasses import replace

import numpy as np
import pytest

from sim import InputError, Orders, Plan
from solver import Distance, Problem, Stop, solve
from solver.search.costs.forecast import forecast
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
    return forecast(problem, recency(problem, half_life).half_life, ForecastParameters(), lambda: False)


def test_an_order_counts_half_after_the_half_life():
    weights = weighting(history(80, 0), 10).weights
    assert weights[-11] / weights[-1] == pytest.approx(0.5)
    assert weights.mean() == pytest.approx(1)


@pytest.mark.parametrize("dated", [True, False])
def test_drifting_demand_is_weighted_by_age(dated):
    chosen = weighting(history(4000, 20, dated))
    assert chosen.weights[0] < chosen.weights[-1] / 4
    assert "newer orders count more" in recency(history(4000, 20, dated)).note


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
