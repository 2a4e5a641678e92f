"""The search under every way of picking, and with shelves."""

import itertools
import threading
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.optimize import linear_sum_assignment

from sim import Crossing, ItemSize, Orders, Picking, Plan, Rack, ShelfKind, ShiftSettings
from sim.picking import ROUTING_NAMES
from sim.routing.choice import routing_of
from sim.routing.tours import reach_of
from sim.slots import slots_of
from solver import Distance, Frequency, Problem, Rules, Stop, solve
from solver.placement import placement_of
from solver.run import Run
from solver.search.curve import saving_curve
from solver.search.parameters import ScheduleParameters, SearchParameters
from solver.search.schedule.driver import make_plan
from tests.instances import random_orders, random_plan, row
from tests.solver.search.floors import opened, through_row

for_each_routing = pytest.mark.parametrize("routing", ROUTING_NAMES)
any_picking = st.builds(
    Picking,
    st.sampled_from(ROUTING_NAMES),
    st.integers(1, 4),
    batching=st.sampled_from(["arrival", "nearby"]),
)
any_rules = st.builds(
    Rules,
    st.booleans(),
    st.none() | st.integers(12, 25),
    st.none() | st.just(20.0),
    st.sampled_from(["auto", "walking"]),
)


def tiny_floor(crossing=False, lengths=(3, 3, 3)):
    layout, crossings = row("111"), (Crossing(1, 2.0),) * crossing
    aisles = zip(layout.aisles, lengths, strict=True)
    return replace(
        layout,
        aisles=tuple(
            replace(a, left=None, right=Rack(bays), rear=1.0, crossings=crossings) for a, bays in aisles
        ),
    )


def least_distance(problem):
    """Of all plans within the budget, measured in one call."""
    plans = np.array(list(itertools.permutations(range(len(slots_of(problem.layout))), len(problem.skus))))
    if problem.rules.max_moves is not None:
        plans = plans[(plans != problem.current.slots).sum(axis=1) <= problem.rules.max_moves]
    lists = problem.walk(problem.current).batches.pick_lists
    starts = np.append(0, np.tile(lists.sizes, len(plans)).cumsum())
    slots = plans[:, lists.picks].ravel().astype(np.int32)
    trips = routing_of(problem.layout, problem.picking).lengths(starts, slots)
    return np.bincount(trips.pick_list // len(lists), trips.distance).min()


@for_each_routing
@pytest.mark.parametrize(
    "floor",
    [tiny_floor(), tiny_floor(crossing=True), tiny_floor(lengths=(4, 2, 3))],
    ids=["plain", "crossed", "uneven"],
)
@pytest.mark.parametrize(("seed", "cart"), [(0, 1), (1, 3)])
def test_finds_what_trying_every_plan_finds(routing, floor, seed, cart):
    orders = random_orders(seed, skus=4, orders=15, longest=4)
    current = random_plan(seed, floor, orders.skus)
    problem = Problem(floor, orders, current, picking=Picking(routing, cart))
    assert solve(problem, Distance(), Stop(steps=2000)).distance == pytest.approx(least_distance(problem))


@pytest.mark.parametrize("routing", ROUTING_NAMES)
def test_finds_the_best_two_moves(routing):
    floor, orders = tiny_floor(crossing=True), random_orders(2, skus=5, orders=15, longest=4)
    current, rules = random_plan(2, floor, orders.skus), Rules(max_moves=2)
    problem = Problem(floor, orders, current, rules=rules, picking=Picking(routing))
    assert solve(problem, Distance(), Stop(steps=6000)).distance == pytest.approx(least_distance(problem))


@settings(max_examples=12)
@given(st.integers(0, 500), any_picking, any_rules, st.booleans())
def test_no_result_breaks_a_rule_or_is_worse_than_its_start(awkward_problem, seed, picking, rules, shelves):
    problem = awkward_problem(seed, rules, through_row(seed), picking, shelves)
    first = solve(problem, Distance(), Stop(steps=600), seed=seed).plan
    second = solve(problem, Distance(), Stop(steps=50), start=first).plan
    for plan in (first, second):
        assert placement_of(problem).lawful(plan.slots).all()
        assert not problem.occupied & set(plan.slots.tolist())
        assert rules.max_moves is None or plan.moved_from(problem.current).sum() <= rules.max_moves
    if rules.balance is None:
        trips = [problem.walk(plan) for plan in (first, second)]
        before, after = (problem.labour(t).seconds if problem.minimizes_labour else t.total for t in trips)
        assert after <= before + 1e-6


@pytest.mark.parametrize(
    "picking", [Picking("shortest"), Picking("sequence", 4), Picking("s-shape", 4, batching="nearby")]
)
def test_beats_frequency_storage_with_the_same_plan_on_any_number_of_threads(picking):
    layout, orders = opened(row("1" * 10, bays=4)), random_orders(1, skus=70, orders=1100, longest=5, days=10)
    problem = Problem(layout, orders, picking=picking)
    one, other = (solve(problem, Distance(), Stop(steps=3000), threads=count) for count in (1, 3))
    assert one.plan == other.plan
    assert one.details["gain_over_frequency"] > 0


def test_balances_zones_under_s_shape_with_carts():
    layout, orders = opened(row("112233", bays=4)), random_orders(3, skus=40, orders=300)
    problem = Problem(layout, orders, rules=Rules(balance=5), picking=Picking("s-shape", 3))
    result = solve(problem, Distance(), Stop(steps=10_000))
    by_zone = problem.walk(result.plan).distance_by_zone
    assert by_zone.max() <= 1.05 * by_zone.mean()


def test_an_aisle_of_more_bays_than_the_graph_tells_apart_is_still_improved():
    problem = Problem(
        opened(row("111", bays=100)), random_orders(0, 300, 300, 6), picking=Picking("largest-gap")
    )
    assert solve(problem, Distance(), Stop(steps=10_000)).distance < solve(problem, Frequency()).distance


def test_a_cancel_ends_a_search_with_nearby_carts():
    layout, cancel = opened(row("1111", bays=4)), threading.Event()
    orders = random_orders(0, 24, 100)
    problem = Problem(
        layout, orders, random_plan(0, layout, orders.skus), picking=Picking("shortest", 3, batching="nearby")
    )

    def on_progress(progress):
        if progress.distance is not None:
            cancel.set()

    result = solve(problem, Distance(), Stop(seconds=3600), on_progress=on_progress, cancel=cancel)
    assert result.cancelled
    assert result.distance < problem.walk(problem.current).total


def test_says_so_where_frequency_storage_is_as_good():
    lone = Problem(row("11"), Orders.from_lists(["a", "a", "b", "c"]))
    families = Problem(
        row("1234"), Orders.from_lists([[f"{sku}{family}" for sku in range(6)] for family in "abcd"])
    )
    assert "next to nothing" in solve(lone, Distance(), Stop(steps=200)).notes[-1]
    result = solve(families, Distance(), Stop(steps=2000))
    assert result.details["gain_over_frequency"] > 0.1
    assert not any("next to nothing" in note for note in result.notes)


def shelved_problem(seed, **fields):
    """Single-line orders for 20 SKUs, on 24 shelves of three kinds."""
    random, layout = np.random.default_rng(seed), row("11", bays=2, levels=3)
    kinds = {
        "pallet": ShelfKind(1.2, 1.0, 0.9, 500, 3.0),
        "shelf": ShelfKind(1.2, 0.6, 0.4, 120),
        "bin": ShelfKind(0.4, 0.3, 0.2, 10, 12.0),
    }
    rack = Rack(2, 3, shelves=tuple(kinds))
    layout = replace(
        layout, shelves=kinds, aisles=tuple(replace(a, left=rack, right=rack) for a in layout.aisles)
    )
    orders = random_orders(seed, skus=20, orders=400, longest=1)
    orders = replace(orders, quantities=random.integers(1, 6, orders.lines))
    sizes = {sku: ItemSize(*random.uniform(0.04, [0.45, 0.3, 0.2, 9])) for sku in orders.skus}
    return Problem(layout, orders, sizes=sizes, shift=ShiftSettings(speed=1.3, depot_seconds=5), **fields)


@pytest.mark.parametrize(
    "assignment_size", [0, ScheduleParameters().assignment_size], ids=["swaps", "default"]
)
@pytest.mark.parametrize("seed", range(4))
def test_with_single_line_orders_it_reaches_the_best_linear_assignment(seed, assignment_size):
    problem = shelved_problem(seed)
    orders, shift, slots = problem.orders, problem.shift, np.arange(24)
    capacity = problem.capacities.at(np.arange(len(problem.skus))[:, None], slots)
    per_pick = 2 * reach_of(problem.layout) / shift.speed + shift.depot_seconds + np.tile([3, 0, 12], 8)
    with np.errstate(divide="ignore"):
        seconds = (
            np.outer(orders.frequency, per_pick) + orders.units[:, None] / capacity * shift.refill_seconds
        )
    assert np.isinf(seconds).any()

    parameters = SearchParameters(schedule=ScheduleParameters(assignment_size=assignment_size))
    labour = problem.labour(
        problem.walk(make_plan(problem, "auto", Run(Stop(steps=20_000)), parameters).plan)
    )
    assert labour.seconds == pytest.approx(seconds[linear_sum_assignment(seconds)].sum())
    assert not len(labour.misfits)


def test_the_objective_decides_between_walking_and_labour():
    problems = [shelved_problem(0, rules=Rules(objective=objective)) for objective in ("walking", "labour")]
    walking, labour = (p.labour(p.walk(solve(p, Distance(), Stop(steps=5000)).plan)) for p in problems)
    assert walking.walking_seconds < labour.walking_seconds
    assert labour.seconds < walking.seconds
    assert not len(walking.misfits)


def test_the_curve_follows_labour():
    problem = shelved_problem(1)
    today = placement_of(problem).fill(np.arange(len(problem.skus)), np.arange(24)[::-1])
    problem = replace(problem, current=Plan(problem.skus, today))
    points = saving_curve(problem, Distance(), Run(Stop(steps=5000)))
    seconds = [problem.labour(problem.walk(point.plan)).seconds for point in points]
    assert len(seconds) > 4
    assert seconds == sorted(seconds, reverse=True)
