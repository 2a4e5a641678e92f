import math
from dataclasses import replace

import numpy as np
import pytest

from sim import ItemSize, Orders, Plan, Rack, ShelfKind, ShiftSettings, labour_of, walk, work_shift
from sim.labour import slot_seconds
from sim.shelves import Capacities, has_shelves, misfit_reason
from sim.timeline import Timeline
from tests.instances import row


def shelved(*kinds, positions=1, **more):
    """One bay, picked 3 m from the depot, with a level for each kind."""
    layout, names = row("1"), tuple(map(str, range(len(kinds))))
    rack = Rack(1, len(kinds), positions, shelves=names, **more)
    aisles = (replace(layout.aisles[0], left=rack, right=None),)
    return replace(layout, aisles=aisles, shelves=dict(zip(names, kinds, strict=True)))


@pytest.mark.parametrize(
    ("shelf", "positions", "item", "units"),
    [
        (ShelfKind(1.2, 0.4, 0.4), 1, ItemSize(0.4, 0.4, 0.4), 3),
        (ShelfKind(1.2, 0.6, 0.3), 1, ItemSize(0.1, 0.3, 0.6), 12),
        (ShelfKind(1.0, 0.5, 0.2), 1, ItemSize(0.2, 0.2, 0.9), 2),
        (ShelfKind(1.2, 0.4, 0.4), 2, ItemSize(0.4, 0.4, 0.4), 1),
        (ShelfKind(1.2, 0.4, 0.4), 1, ItemSize(0.5, 0.5, 0.1), 0),
        (ShelfKind(1.2, 0.4, 0.4, 0.3), 1, ItemSize(0.1, 0.1, 0.1, 0.1), 3),
        (ShelfKind(max_weight=30), 3, ItemSize(weight=4), 2),
        (ShelfKind(height=0.2), 1, ItemSize(0.3, 0.3, 0.3), 0),
        (ShelfKind(height=0.2), 1, ItemSize(0.3, 0.3, 0.2), math.inf),
        (ShelfKind(1.2, 0.4, 0.4, 20), 1, ItemSize(length=5), math.inf),
        (ShelfKind(seconds=3), 1, ItemSize(9, 9, 9, 9), math.inf),
    ],
)
def test_capacity_on_paper(shelf, positions, item, units):
    assert Capacities.of(shelved(shelf, positions=positions), ("a",), {"a": item}).at(0, 0) == units


def test_a_single_shelf_may_be_of_another_kind_than_its_level():
    layout = shelved(ShelfKind(max_weight=1), ShelfKind(max_weight=9), shelf_overrides={(1, 1): "1"})
    assert Capacities.of(layout, ("a",), {"a": ItemSize(weight=1)}).at(0, np.arange(2)).tolist() == [9, 9]
    assert has_shelves(layout)
    assert not has_shelves(shelved(ShelfKind()))


def test_a_misfit_says_why():
    layout = shelved(ShelfKind(0.5, 0.5, 0.5, 10))
    assert (
        misfit_reason(layout, ItemSize(0.1, 0.1, 0.1, 12), 0)
        == "it weighs 12 kg, and 01-L-01-1 (0) bears 10 kg"
    )
    assert "60 × 10 × 10 cm it is too large" in misfit_reason(layout, ItemSize(0.6, 0.1, 0.1), 0)
    assert misfit_reason(layout, ItemSize(0.5, 0.5, 0.5, 10), 0) is None


def test_labour_on_paper():
    layout = shelved(ShelfKind(max_weight=8, seconds=2), ShelfKind(max_weight=1, seconds=5), ShelfKind())
    orders = replace(Orders.from_lists(["ab", "ac", "d"]), quantities=np.array([3, 2, 3, 50, 1]))
    plan = Plan(("a", "b", "c"), np.arange(3))
    sizes = {"a": ItemSize(weight=2), "b": ItemSize(weight=2)}
    settings = ShiftSettings(speed=2, pick_seconds=10, depot_seconds=30, refill_seconds=100)
    trips = walk(layout, orders, plan)
    labour = labour_of(trips, settings, sizes)
    assert labour.refills == 6 / 4 + 2
    assert (labour.walking_seconds, labour.picking_seconds, labour.refill_seconds) == (6, 40 + 60 + 9, 350)
    assert labour.seconds == labour.seconds_by_order.sum() == 465
    assert (labour.misfits.tolist(), labour.unsized_picks) == ([1], 1)

    capacities = Capacities.of(layout, orders.skus, sizes)
    by_class = slot_seconds(capacities, orders.frequency, orders.units, settings)
    assert by_class[np.arange(3), capacities.slot_sizes.of_slot].sum() == 9 + 350

    shift = work_shift(layout, orders, trips, settings)
    assert shift.end.tolist() == [3 + 20 + 30 + 7, 60 + 3 + 20 + 30 + 2]
    assert Timeline(shift, plan, 0).at(2.0).pickers[0].trip.pick_times.tolist() == [1.5, 13.5]
