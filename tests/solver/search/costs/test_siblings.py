import numpy as np
import pytest

from sim import Orders
from solver.search.costs.siblings import sibling_picks
from solver.search.parameters import ForecastParameters

SKUS, SIZES = 1200, 6


def imagined(demand, names):
    """The picks imagined for each SKU, from 6,000 single-line orders."""
    picks = np.random.default_rng(1).choice(SKUS, 6000, p=demand / demand.sum())
    orders = Orders.from_lists([[names[sku]] for sku in picks])
    found = sibling_picks(orders, np.ones(len(orders)), ForecastParameters())
    by_name = dict(zip(orders.skus, found, strict=True))
    return np.array([by_name.get(name, np.nan) for name in names])


@pytest.fixture
def demand_of_styles():
    return np.repeat(np.random.default_rng(0).lognormal(0, 1.2, SKUS // SIZES), SIZES)


def test_the_sizes_of_a_best_seller_are_expected_to_sell(demand_of_styles):
    picks = imagined(demand_of_styles, [f"S{number}" for number in range(SKUS)])
    slow, fast = np.quantile(demand_of_styles, [0.25, 0.9])
    assert np.nanmean(picks[demand_of_styles > fast]) > 4 * np.nanmean(picks[demand_of_styles < slow]) > 0


def test_numbers_given_at_random_add_nothing(demand_of_styles):
    numbers = np.random.default_rng(2).permutation(SKUS)
    assert np.nanmax(imagined(demand_of_styles, [f"S{number}" for number in numbers])) == 0


def test_a_trend_along_the_numbers_is_not_taken_for_siblings():
    demand = np.random.default_rng(0).lognormal(0, 1, SKUS) * np.geomspace(10, 1, SKUS)
    assert np.nanmax(imagined(demand, [str(number) for number in range(SKUS)])) == 0


def test_a_few_skus_are_too_few_to_tell():
    orders = Orders.from_lists([["a1", "a2"], ["b1"]] * 600)
    assert not sibling_picks(orders, np.ones(len(orders)), ForecastParameters()).any()
