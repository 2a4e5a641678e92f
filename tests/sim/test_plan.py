from dataclasses import replace

import numpy as np
import pytest

from sim import InputError, Orders, Plan, Rack
from sim.slots import slots_of
from tests.instances import aisle, row, scattered_layout

SHELVES = replace(
    row("1"),
    aisles=(replace(aisle("A-1", "1", 0), left=Rack(2, 1, 2, codes={(2, 1, 1): "S7", (2, 1, 2): "S7"})),),
)


@pytest.mark.parametrize("layout", [SHELVES, scattered_layout(3)])
def test_every_address_finds_its_slot(layout):
    slots = slots_of(layout)
    assert [slots.find(slots.address(slot)) for slot in range(len(slots))] == [
        (n,) for n in range(len(slots))
    ]


def test_a_shelf_takes_as_many_skus_as_it_has_positions():
    plan = Plan.from_names(SHELVES, {"a": "S7", "b": "A-1-L-02-1-1"})
    assert [slots_of(SHELVES).address(slot) for slot in plan.slots] == ["A-1-L-02-1-2", "A-1-L-02-1-1"]
    assert plan.to_names(SHELVES) == {"a": "S7", "b": "S7"}
    with pytest.raises(InputError, match="SKUs a and c are both in slot S7"):
        Plan.from_names(SHELVES, dict.fromkeys("abc", "S7"))


def test_an_unknown_slot_is_refused():
    with pytest.raises(InputError, match="SKU a is in slot '01-L-09-1'"):
        Plan.from_names(row(), {"a": "01-L-09-1"})


def test_a_move_onto_a_taken_slot_swaps():
    assert Plan(("a", "b"), [3, 5]).with_sku_at(0, 5).slots.tolist() == [5, 3]


def test_a_first_placing_is_no_move():
    assert Plan(("a", "b", "c"), [0, 1, 2]).moved_from(Plan(("b", "a"), [4, 0])).tolist() == [
        False,
        True,
        False,
    ]


def test_skus_keep_their_place_when_the_layout_changes():
    old, new = row("11"), replace(row("1"), aisles=(aisle("B", "1", 4, bays=2, levels=2),))
    plan = Plan.from_names(old, {"a": "01-L-01-1", "b": "02-R-02-1", "c": "02-R-03-1"})
    numbers = slots_of(old).numbers_in(slots_of(new), {"02": "B"})
    assert plan.renumbered(numbers).to_names(new) == {"b": "B-R-02-1"}


@pytest.mark.parametrize(
    ("old", "new", "numbers"),
    [
        ("AB.", "BA.", [1, 0, 2]),
        ("AB.", "AX.", [0, -1, 2]),
        ("AB.", "..A", [2, 1, -1]),
        ("AB.", "...", [0, 1, 2]),
        ("AAB", "BAA", [2, 1, 0]),
        ("AAA", "AA", [0, 1, -1]),
    ],
)
def test_a_slot_goes_where_its_code_went(old, new, numbers):
    def shelf(codes):
        marks = {(1, 1, position): code.strip(".") for position, code in enumerate(codes, 1)}
        only = replace(aisle("01", "1", 0), left=Rack(1, 1, len(codes), codes=marks), right=None)
        return slots_of(replace(row("1"), aisles=(only,)))

    assert shelf(old).numbers_in(shelf(new)).tolist() == numbers


def test_orders_merge_repeats_and_run_in_time():
    orders = Orders.from_lists(["aab", "c", ""], ["2026-02-02", "2026-02-01", "2026-02-03"])
    assert (orders.ids, orders.lines, orders.frequency.tolist()) == (("2", "1"), 3, [1, 1, 1])
    assert orders.holding(orders.skus.index("b")).tolist() == [1]
    with pytest.raises(ValueError, match="read-only"):
        orders.picks[0] = 1


@pytest.mark.parametrize(("days", "first_recent"), [([0, 0, 1, 1, 1, 2, 2, 2], 5), ([0] * 8, 8), (None, 6)])
def test_the_last_quarter_is_rounded_to_whole_days(days, first_recent):
    dates = None if days is None else np.datetime64("2026-01-01") + days
    assert Orders.from_lists(["a"] * 8, dates).start_of_last(0.25) == first_recent
