import threading
from concurrent.futures import CancelledError
from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sim import InputError, Orders, Picking, Plan, ShiftSettings, shift_figures, walk, work_shift
from sim.interrupt import interruptible
from sim.picking import ROUTING_NAMES
from sim.timeline import Timeline
from tests.instances import opened, paper_project, random_orders, random_plan, row

PAPER = paper_project()


def carts(orders, orders_per_day=None, **picking):
    return walk(
        PAPER.layout, orders, PAPER.current, Picking(**picking), orders_per_day
    ).batches.of_order.tolist()


def with_units(*units):
    return replace(Orders.from_lists("a" * len(units)), quantities=np.array(units))


def test_carts_fill_in_turn_and_never_span_two_days():
    dated = Orders.from_lists("aaaaa", ["2026-01-05"] * 3 + ["2026-01-06"] * 2)
    assert carts(dated, cart_orders=2) == [0, 0, 1, 2, 2]
    assert carts(Orders.from_lists("aaaaa"), cart_orders=2) == [0, 0, 1, 1, 2]
    assert carts(Orders.from_lists("aaaaa"), orders_per_day=3, cart_orders=2) == [0, 0, 1, 2, 2]


def test_units_alone_limit_no_orders_and_too_large_an_order_rides_alone():
    assert carts(with_units(1, 1, 3, 9, 2, 3, 1), cart_units=5) == [0, 0, 0, 1, 2, 2, 3]
    assert carts(with_units(1, 1, 3), cart_units=5, cart_orders=2) == [0, 0, 1]


def test_recorded_carts_count_anew_each_day_and_an_order_without_one_rides_alone():
    dated = Orders.from_lists("aaaaaa", ["2026-01-05"] * 5 + ["2026-01-06"])
    assert carts(replace(dated, carts=("x", "", "y", "x", "", "x")), batching="recorded") == [
        0,
        1,
        2,
        0,
        3,
        4,
    ]


def test_quantities_of_merged_lines_add_up_and_follow_their_orders():
    orders = Orders.from_lines(
        ["1", "2"], "ab", np.array([0, 0, 0, 1]), np.array([1, 0, 1, 0]), None, np.arange(1.0, 5)
    )
    assert orders.quantities.tolist() == [2, 4, 4]
    assert orders.take(np.array([1])).followed_by(Orders.from_lists(["b"])).units.tolist() == [4, 1]
    assert orders.without(np.array([True, False])).quantities.tolist() == [4]


@pytest.mark.parametrize(
    ("picking", "cause"),
    [
        ({"cart_orders": 0}, "at least 1 order"),
        ({"cart_units": 0}, "at least 1 unit"),
        ({"batching": "recorded"}, "no column that says which cart"),
        ({"cart_units": 9}, "no quantities"),
    ],
)
def test_carts_that_cannot_be_filled_get_one_message(picking, cause):
    with pytest.raises(InputError, match=cause):
        carts(PAPER.fitted, **picking)


def test_a_sku_that_two_orders_hold_is_one_stop_and_two_picks():
    orders = Orders.from_lists(["ab", "ad"])
    trips = walk(PAPER.layout, orders, PAPER.current, Picking(cart_orders=2))
    assert (trips.distance.tolist(), trips.lines.tolist()) == ([14, 22], [3, 1])
    assert trips.distance_by_order.tolist() == [18, 18]

    shift = work_shift(PAPER.layout, orders, trips, ShiftSettings(pick_seconds=10))
    timeline = Timeline(shift, PAPER.current, 0)
    assert shift.end.tolist() == [44, 32]
    assert shift_figures(shift).mean_wait_seconds == 12
    at_first_stop = timeline.at(22.0).pickers[0]
    assert (at_first_stop.walked, at_first_stop.picks, at_first_stop.trip.orders.tolist()) == (3, 2, [0, 1])
    assert [timeline.at(time).orders_done for time in (43.0, 44.0)] == [0, 2]


def test_one_order_past_a_full_day_does_not_halve_the_mean_day():
    def mean_day(count):
        orders = Orders.from_lists("a" * count)
        figures = shift_figures(
            work_shift(
                PAPER.layout, orders, PAPER.walk(orders, PAPER.current), ShiftSettings(orders_per_day=100)
            )
        )
        return figures.mean_day_seconds, figures.busiest_picker_seconds

    assert mean_day(101) == pytest.approx(mean_day(100)) == (600, 600)


@pytest.mark.parametrize("routing", ROUTING_NAMES)
def test_nearby_finds_the_best_pairs(routing):
    layout, orders = opened(row("1111", bays=4)), random_orders(1, orders=6)
    plan = random_plan(1, layout, orders.skus)

    def least(left):
        if not left:
            return 0
        partners = [(), *combinations(left[1:], 1)]
        return min(
            walk(layout, orders.take(np.array([left[0], *other])), plan, Picking(routing, 2)).total
            + least([order for order in left[1:] if order not in other])
            for other in partners
        )

    assert walk(layout, orders, plan, Picking(routing, 2, batching="nearby")).total == pytest.approx(
        least([*range(6)])
    )


@settings(max_examples=12)
@given(st.integers(0, 1000), st.sampled_from([None, 1, 3]), st.sampled_from([None, 7]))
def test_nearby_keeps_every_limit_and_repeats(seed, cart_orders, wave):
    layout, orders = opened(row("1122")), random_orders(seed, orders=30, days=2)
    orders = replace(orders, quantities=np.random.default_rng(seed).integers(1, 6, orders.lines))
    plan = random_plan(seed, layout, orders.skus).only(np.arange(12) != seed % 3)
    picking = Picking("s-shape", cart_orders, 12, "nearby", wave)
    trips = walk(layout, orders, plan, picking)
    for batch in range(len(trips.batches)):
        own = trips.batches.orders_in(batch)
        assert len(own) == 1 or (len(own) <= picking.most_orders and orders.units_by_order[own].sum() <= 12)
        assert len({(order // 15, order % 15 // (wave or 15)) for order in own}) == 1
    assert np.array_equal(
        walk(layout, replace(orders), plan, picking).batches.of_order, trips.batches.of_order
    )
    assert wave or trips.total <= walk(layout, orders, plan, replace(picking, batching="arrival")).total


def test_grouping_can_be_given_up_and_is_done_afresh_the_next_time():
    orders, cancel = replace(PAPER.fitted), threading.Event()
    cancel.set()
    with interruptible(cancel), pytest.raises(CancelledError):
        carts(orders, cart_orders=2, batching="nearby")
    assert carts(orders, cart_orders=2, batching="nearby") == [0, 0, 1, 1]


def test_nearby_with_nothing_to_pick_walks_nowhere():
    assert (
        walk(PAPER.layout, PAPER.fitted, Plan.empty(), Picking(cart_orders=2, batching="nearby")).total == 0
    )
