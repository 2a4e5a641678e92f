import numpy as np
import pytest

from csas_gui.project.demand import abc_classes, affinity, closest_partners, picks_for_colours, trends
from sim import Orders


def with_picks(**picks):
    return Orders.from_lists([sku] for sku, count in picks.items() for _ in range(count)).for_skus(
        tuple(picks)
    )


@pytest.mark.parametrize(
    ("picks", "classes"),
    [
        ({"a": 50, "b": 30, "c": 15, "d": 5}, [0, 0, 1, 2]),
        ({"a": 4, "b": 70, "c": 20, "d": 6}, [2, 0, 0, 1]),
        ({"a": 70, "b": 10, "c": 10, "d": 10}, [0, 0, 0, 0]),
        ({"a": 1, "b": 0}, [0, 2]),
        ({"a": 0}, [2]),
        ({}, []),
    ],
)
def test_abc_classes(picks, classes):
    assert abc_classes(with_picks(**picks)).tolist() == classes


def test_growth_compares_the_last_quarter_of_the_orders_with_the_rest():
    orders = Orders.from_lists(["sf", "sr", "sf"] * 30 + ["srn"] * 29 + ["srnx"])

    found = trends(orders)

    growth = dict(zip(orders.skus, found.growth, strict=True))
    assert growth == pytest.approx({"s": 0, "f": -1, "r": 2, "n": np.inf, "x": np.nan}, nan_ok=True)
    assert found.shares[orders.skus.index("n")].tolist() == [0] * 9 + [1] * 3


def test_no_orders_have_no_trend():
    assert np.isnan(trends(with_picks(a=0)).growth).all()


def test_affinity_is_the_share_of_the_skus_own_orders():
    orders = Orders.from_lists(["ab", "abc", "ac", "ac", "bd"])

    shares = affinity(orders, 0)

    assert shares.tolist() == [0, 0.5, 0.75, 0]
    assert closest_partners(shares, 5).tolist() == [2, 1]
    assert closest_partners(shares, 1).tolist() == [2]


def test_a_rare_sku_does_not_stretch_the_colour_scale():
    common = [f"s{number}" for number in range(19)]
    orders = Orders.from_lists([["rare", *common], *[common] * 49, *[["s0"]] * 50])
    picks = picks_for_colours(orders)
    assert (picks.min(), picks.max()) == (50, 100)
