import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from sim import Orders, Plan, walk
from sim.slots import slots_of
from solver import Distance, Problem, Random, Stop, solve
from solver.placement import placement_of
from solver.search.local_search.needless_moves import without_needless_moves
from tests.instances import random_project, row


def distance(problem, plan):
    return walk(problem.layout, problem.orders, plan).total


@given(st.integers(0, 500))
def test_tidying_is_lawful_never_longer_and_leaves_no_move_that_gains_nothing(awkward_problem, seed):
    problem = awkward_problem(seed)
    before, lawful = solve(problem, Random(), seed=seed).plan, placement_of(problem).lawful
    after = Plan(problem.skus, without_needless_moves(problem, before.slots))
    assert lawful(after.slots).all()
    assert distance(problem, after) <= distance(problem, before) + 1e-6
    assert after.moved_from(problem.current).sum() <= before.moved_from(problem.current).sum()
    for sku in np.flatnonzero(after.moved_from(problem.current)):
        undone = after.with_sku_at(sku, problem.current.slots[sku])
        assert not lawful(undone.slots).all() or distance(problem, undone) > distance(problem, after)


def test_a_plan_that_cannot_be_improved_is_left_alone():
    problem = random_project().problem()
    best = solve(problem, Distance(), Stop(steps=50_000)).plan
    again = solve(Problem(problem.layout, problem.orders, best), Distance(), Stop(steps=2000), seed=1)
    assert again.plan == best


def test_skus_without_picks_stay_unless_they_are_in_the_way():
    layout = row("1", bays=3)
    today = {"idle1": "01-L-01-1", "idle2": "01-R-01-1", "idle3": "01-L-02-1", "fast": "01-L-03-1"}
    problem = Problem(layout, Orders.from_lists([["fast"]]), Plan.from_names(layout, today))
    result = solve(problem, Distance(), Stop(steps=500))
    assert result.distance == 6
    assert result.plan.moved_from(problem.current).sum() == 2


def test_moved_skus_take_a_bays_lowest_free_levels_in_order_of_picks():
    layout = row("1", bays=2, levels=3)
    picks = {"stays": 1, "a": 2, "b": 9, "c": 4, "d": 3}
    today = {"stays": "01-L-01-1", "a": "01-L-02-1", "b": "01-L-02-2", "c": "01-L-02-3", "d": "01-R-02-1"}
    orders = Orders.from_lists([[sku] for sku, count in picks.items() for _ in range(count)])
    plan = solve(Problem(layout, orders, Plan.from_names(layout, today)), Distance(), Stop(steps=500)).plan
    levels = dict(zip(plan.skus, slots_of(layout).level[plan.slots].tolist(), strict=True))
    assert plan.to_names(layout)["stays"] == "01-L-01-1"
    assert levels == {"stays": 1, "b": 1, "c": 2, "d": 2, "a": 3}
