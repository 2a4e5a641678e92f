import numpy as np
import pytest

from sim import Orders
from sim.slots import slots_of
from solver import Problem
from solver.csas.ranking import ranked_plan, ranks
from tests.instances import row

# Zone 1 holds a to d, and zone 2 holds x, which counts in no trip of zone 1.
PROBLEM = Problem(row("12"), Orders.from_lists(["abc", "abc", "abcx", "ab", "ax", "d", "dx"]))
ZONES = np.array([0, 0, 0, 0, 1])


@pytest.mark.parametrize(
    ("ranking", "expected"),
    [
        ("A", [7 + 5, 7 + 4, 6 + 3, 0 + 2, 3]),
        ("B", [25 / 12, 16 / 11, 9 / 9, 4 / 2, 9 / 3]),
        ("C", [3 / 3 + 1 / 2 + 1, 3 / 3 + 1 / 2, 3 / 3, 2, 3]),
    ],
)
def test_ranks_worked_on_paper(ranking, expected):
    assert ranks(PROBLEM.orders, ZONES, ranking) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("ranking", "bays"), [("A", [1, 1, 2, 2, 1]), ("B", [1, 2, 2, 1, 1]), ("C", [1, 2, 2, 1, 1])]
)
def test_the_highest_rank_lies_nearest_the_depot(ranking, bays):
    slots, plan = slots_of(PROBLEM.layout), ranked_plan(PROBLEM, ZONES, ranking)
    assert slots.bay[plan.slots].tolist() == bays
    assert slots.zone[plan.slots].tolist() == ZONES.tolist()
