import numpy as np
import pytest

from sim import Orders, Picking, Plan
from sim.picking import ROUTING_NAMES
from sim.slots import slots_of
from solver import Frequency, Problem, solve
from solver.baselines import PATTERNS, slot_orders
from solver.placement import by_picks, mended, placement_of
from tests.instances import random_orders, row
from tests.solver.search.floors import opened

FLOOR = opened(row("1111", bays=3))


def bays_in_order(pattern):
    slots, order = slots_of(FLOOR), slot_orders(Problem(FLOOR, Orders.from_lists(["a"])))[pattern]
    return list(dict.fromkeys(f"{slots.aisle[slot] + 1}{'abc'[slots.bay[slot] - 1]}" for slot in order))


@pytest.mark.parametrize(
    ("pattern", "bays"),
    [
        ("nearest-first", "1a 1b 1c 2a 2b 2c 3a 3b 3c 4a 4b 4c"),
        ("within-aisle", "1a 1b 1c 2a 2b 2c 3a 3b 3c 4a 4b 4c"),
        ("across-aisle", "1a 2a 3a 4a 1b 2b 3b 4b 1c 2c 3c 4c"),
        ("perimeter", "1a 1b 1c 2a 2c 3a 3c 4a 4b 4c 2b 3b"),
    ],
)
def test_each_pattern_fills_the_bays_in_its_order(pattern, bays):
    assert bays_in_order(pattern) == bays.split()


def test_return_routing_with_single_orders_keeps_nearest_first():
    problem = Problem(FLOOR, random_orders(0, 20, 100, longest=9))
    result = solve(problem, Frequency())
    assert np.array_equal(result.plan.slots, mended(problem, None))
    assert (result.notes, result.details) == ((), {"pattern": "nearest-first"})


@pytest.mark.parametrize("routing", ROUTING_NAMES)
def test_takes_the_pattern_that_walks_least_and_says_which(routing):
    problem = Problem(opened(row("11111", bays=8)), random_orders(1, 70, 200, 6), picking=Picking(routing, 2))
    distances = {
        name: problem.walk(Plan(problem.skus, placement_of(problem).fill(by_picks(problem), order))).total
        for name, order in slot_orders(problem).items()
    }
    result = solve(problem, Frequency())
    assert result.distance == distances[result.details["pattern"]] == min(distances.values())
    assert PATTERNS[result.details["pattern"]] in result.notes[0]
    assert routing != "s-shape" or result.details["pattern"] == "within-aisle"
