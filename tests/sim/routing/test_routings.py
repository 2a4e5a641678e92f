from contextlib import suppress
from dataclasses import replace
from itertools import pairwise, permutations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from sim import Aisle, Crossing, Depot, InputError, Layout, Orders, Picking, Plan, Rack, Wall, Zone, walk
from sim.faults import faults_of
from sim.floor import shortest_way
from sim.geometry import TOUCHING, Rect
from sim.layout import HEADINGS
from sim.picking import ROUTING_NAMES
from sim.routing.choice import routing_of
from sim.routing.ladder_states import transitions
from sim.routing.sequence import pick_order
from sim.slots import slots_of
from sim.traffic import traffic
from sim.what_if import WhatIf
from tests.instances import aisle, opened, random_orders, random_plan, row, scattered_layout

seeds = st.integers(0, 10_000)
OPEN_ROW = opened(row("1111"))
"""Aisles 8 m long at x = 0, 4, 8 and 12, with bays at 2, 4 and 6 m. The depot is 1 m before the first."""


def trips_to(layout, routing, *places):
    names = {place: f"0{place[0]}-L-0{place[1]}-1" for place in places}
    return walk(layout, Orders.from_lists([places]), Plan.from_names(layout, names), Picking(routing))


def random_row(seed):
    """Any heading and depot, some dead ends, perhaps a crossing, and aisles listed in any order."""
    random = np.random.default_rng(seed)
    heading = list(HEADINGS)[random.integers(4)]
    frame = Aisle("frame", "1", 0.0, 0.0, heading)
    crossings = (Crossing(int(random.integers(1, 5)), 2.0),) if random.random() < 0.6 else ()
    dead_share, zones = random.choice([0, 0, 0.4]), "12"[: random.integers(1, 3)]
    aisles = [
        replace(
            aisle(f"{i:02d}", str(random.choice(list(zones))), *frame.point(0, 4.0 * i), heading, bays=5),
            rear=None if random.random() < dead_share else 1.0,
            crossings=crossings,
        )
        for i in random.permutation(random.integers(2, 7)).tolist()
    ]
    spots = (-2, 0), (0, 6), (-1, 9), (5, -4), (frame.length + 15, 4)
    depot = Depot("D", *frame.point(*spots[random.integers(len(spots))]))
    return Layout((depot,), tuple(Zone(zone, "A", "D") for zone in zones), tuple(aisles))


def random_floor(seed):
    """A row, or scattered aisles and walls with whatever rears and crossings leave it free of faults."""
    if seed % 3:
        return random_row(seed)
    layout = scattered_layout(seed, zones=1)
    for each in layout.aisles:
        wider = opened(layout, seed % 2 or None, [each.id])
        layout = layout if faults_of(wider) else wider
    return layout


def walks(seed, longest, cart_orders=1):
    layout = random_floor(seed)
    orders = random_orders(seed, skus=18, orders=12, longest=longest)
    plan = random_plan(seed, layout, orders.skus)
    found = {}
    for name in ROUTING_NAMES:
        with suppress(InputError):
            found[name] = walk(layout, orders, plan, Picking(name, cart_orders))
    return layout, found


@pytest.mark.parametrize(
    ("routing", "places", "metres"),
    [
        ("return", ["11", "23", "31"], 2 + 16 + 2 * (2 + 6 + 2)),
        ("s-shape", ["11", "23"], 2 + 8 + 2 * 8),
        ("s-shape", ["11", "23", "31"], 2 + 16 + 2 * 8 + 2 * 2),
        ("s-shape", ["23"], 2 + 8 + 2 * 6),
        ("largest-gap", ["11", "23", "31"], 2 + 16 + 2 * 8 + 2 * 2),
        ("largest-gap", ["11", "21", "23", "31", "41"], 2 + 24 + 2 * 8 + 2 * (8 - 4) + 2 * 2),
        ("largest-gap", ["23"], 2 + 8 + 2 * 6),
        ("sequence", ["11", "21", "23"], 3 + (2 + 4 + 6) + 4 + (2 + 4 + 1)),
        ("shortest", ["11", "21", "23"], 2 + 8 + 2 * 8),
        ("shortest", ["11", "21"], 2 + 8 + 2 * (2 + 2)),
    ],
)
def test_trips_that_can_be_checked_on_paper(routing, places, metres):
    assert trips_to(OPEN_ROW, routing, *places).total == pytest.approx(metres)


def test_s_shape_starts_at_the_end_nearer_the_depot():
    at_far_end = replace(OPEN_ROW, depots=(Depot("D", 12.0, -1.0),))
    assert trips_to(at_far_end, "s-shape", "11", "23", "43").total == pytest.approx(2 + 24 + 2 * 8 + 2 * 2)


@pytest.mark.parametrize("routing", ["s-shape", "largest-gap"])
def test_a_dead_end_is_a_return_trip_from_its_mouth(routing):
    layout = opened(row("111"), aisles=["01", "03"])
    assert trips_to(layout, routing, "11", "23", "31").total == pytest.approx(2 + 16 + 2 * 8 + 2 * 6)


def test_only_sequence_and_shortest_use_a_crossing():
    layout = opened(row("11", bays=6), after_bay=2)  # The crossing is 6 m deep, bay 3 8 m, and the rear 16 m.
    metres = {name: trips_to(layout, name, "13", "23").total for name in ROUTING_NAMES}
    assert metres == pytest.approx(
        {"return": 42, "s-shape": 42, "largest-gap": 42, "sequence": 30, "shortest": 30}
    )


def test_the_sequence_is_the_planners_numbers_or_else_their_codes():
    def order_with(**marks):
        first = OPEN_ROW.aisles[0]
        layout = replace(OPEN_ROW, aisles=(replace(first, left=replace(first.left, **marks), right=None),))
        return pick_order(layout, Picking()).tolist(), pick_order(
            layout, Picking(own_sequence=False)
        ).tolist()

    codes = {(1, 1, 1): "A10", (2, 1, 1): "A2", (3, 1, 1): "A1"}
    assert order_with(codes=codes) == ([2, 1, 0], [0, 1, 2])
    assert order_with(codes=codes, sequence={(1, 1, 1): 5, (2, 1, 1): 1})[0] == [1, 2, 0]


@pytest.mark.parametrize("routing", ["s-shape", "largest-gap"])
@pytest.mark.parametrize(
    ("other", "cause"),
    [
        (aisle("09", "1", 30, 0, "east"), "runs north and aisle 09 east"),
        (aisle("09", "1", 0, 20), "09 lies behind"),
    ],
)
def test_a_zone_that_is_no_row_is_refused_by_name(routing, other, cause):
    with pytest.raises(InputError, match=f"in zone 1 aisle .*{cause}"):
        trips_to(replace(OPEN_ROW, aisles=(*OPEN_ROW.aisles, other)), routing, "11")


def test_a_crossing_past_the_last_bay_is_refused():
    with pytest.raises(InputError, match="3 bays, so it cannot have a crossing after bay 3"):
        opened(row(), after_bay=3)


def test_two_cross_aisles_give_ratliff_and_rosenthals_seven_states():
    assert transitions(2).along.shape[2] == 7


@given(seeds, st.integers(1, 3))
def test_a_path_is_as_long_as_its_trip_makes_every_pick_and_crosses_no_rack(seed, cart_orders):
    layout, found = walks(seed, 9, cart_orders)
    inner = np.array([rect.grown(-TOUCHING) for rect in layout.obstacles])
    for trips in found.values():
        assert traffic(trips).distance == pytest.approx(trips.total)
        for trip in range(len(trips)):
            route = trips.route(trip)
            assert route.length == pytest.approx(trips.distance[trip])
            assert trips.picks_at(trip, route.slots).sum() == trips.lines[trip]
            assert np.array_equal(route.points[0], route.points[-1])
            for leg in map(Rect.around, pairwise(route.points)):
                assert min(leg.width, leg.height) < 1e-6
                assert not ((inner[:, :2] < leg[2:]) & (inner[:, 2:] > leg[:2])).all(axis=1).any()


@given(seeds)
def test_shortest_is_never_longer_than_another_routing(seed):
    _, found = walks(seed, 8, cart_orders=5)
    for trips in found.values():
        assert (found["shortest"].distance <= trips.distance + 1e-6).all()


def brute_force(layout, zone, picked):
    """Every order of the picks, on ways that are found without the routings' tables."""
    table, depot = slots_of(layout), layout.depot_of(layout.zones[zone])

    def exits(slot):
        own = layout.aisles[table.aisle[slot]] if slot is not None else None
        return (
            [(own.point(at), abs(at - table.depth[slot])) for at in own.openings]
            if own
            else [((depot.x, depot.y), 0)]
        )

    def step(one, other):
        if None not in (one, other) and table.aisle[one] == table.aisle[other]:
            return abs(table.depth[one] - table.depth[other])
        return min(
            out + np.abs(np.diff(shortest_way(layout.obstacles, start, end), axis=0)).sum() + into
            for start, out in exits(one)
            for end, into in exits(other)
        )

    places = [None, *picked]
    steps = {
        frozenset(pair): step(*pair)
        for i, one in enumerate(places)
        for pair in ((one, b) for b in places[:i])
    }
    return min(
        sum(steps[frozenset(leg)] for leg in pairwise([None, *order, None])) for order in permutations(picked)
    )


@pytest.mark.parametrize("seed", range(24))
def test_shortest_equals_brute_force(seed):
    layout, found = walks(seed, 6)
    trips = found["shortest"]
    trip = int(trips.lines.argmax())
    picked = trips.route(trip).slots.tolist()
    assert trips.distance[trip] == pytest.approx(brute_force(layout, trips.zone[trip], picked))


def test_shortest_is_exact_for_aisles_on_both_sides_of_a_cross_aisle_and_says_where_it_is_not():
    south = tuple(replace(each, id=f"s{each.id}", heading="south") for each in OPEN_ROW.aisles)
    both_sides = replace(OPEN_ROW, depots=(Depot("D", -4.0, 0.0),), aisles=OPEN_ROW.aisles + south)
    walled = replace(OPEN_ROW, walls=(Wall(5.5, 7.0, 1.0, 5.0),))
    assert routing_of(both_sides, Picking("shortest")).inexact_zones == ()
    assert routing_of(walled, Picking("shortest")).inexact_zones == (0,)
    assert (
        routing_of(replace(OPEN_ROW, aisles=(replace(OPEN_ROW.aisles[0], right=Rack(2)),))).inexact_zones
        == ()
    )


@given(seeds, st.sampled_from(ROUTING_NAMES))
def test_the_preview_of_a_move_is_exact_under_any_routing_with_carts(seed, routing):
    layout, orders = random_row(seed), random_orders(seed, skus=10, orders=15)
    plan, picking = random_plan(seed, layout, orders.skus), Picking(routing, cart_orders=3)
    trips, everywhere = walk(layout, orders, plan, picking), np.ones(len(slots_of(layout)), bool)
    expected = [
        walk(layout, orders, plan.with_sku_at(1, slot), picking).total for slot in range(len(everywhere))
    ]
    assert WhatIf(trips).changes(1, everywhere) + trips.total == pytest.approx(expected)
    assert WhatIf(trips).change(1, 7) + trips.total == pytest.approx(expected[7])
