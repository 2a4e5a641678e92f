import math
import threading

import highspy
import numpy as np
import pulp
import pytest

from solver.milp import minimize


def knapsack():
    """The last two items are best: 100 - 4 - 4."""
    lp = pulp.LpProblem("knapsack")
    items = [lp.add_variable(f"item_{number}", cat="Binary") for number in range(3)]
    lp += 100 - pulp.lpDot([7, 4, 4], items)
    lp += pulp.lpDot([3, 2, 2], items) <= 4
    return lp, items


def market_split():
    """Small, and far too hard to prove."""
    lp = pulp.LpProblem("split")
    items = [lp.add_variable(f"item_{number}", cat="Binary") for number in range(50)]
    misses = [lp.add_variable(f"miss_{number}", 0) for number in range(6)]
    for miss, weights in zip(
        misses, np.random.default_rng(0).integers(100, size=(6, 50)).tolist(), strict=True
    ):
        lp += pulp.lpDot(weights, items) + miss == sum(weights) // 2
    lp += pulp.lpSum(misses) + 10
    return lp, items


def test_an_optimum_is_proven_and_counts_the_objectives_constant():
    lp, items = knapsack()
    outcome = minimize(lp)
    assert (outcome.proven, outcome.objective, outcome.bound) == (True, 92, 92)
    assert [outcome.is_set(item) for item in items] == [False, True, True]


def test_presolve_keeps_an_optimum_that_highs_1_14_loses():
    lp = pulp.LpProblem("singleton")
    cheap, whole = lp.add_variable("cheap", 0, 10), lp.add_variable("whole", 0, 10, "Integer")
    lp += 2 * cheap + 3 * whole
    lp += cheap + whole >= 4.5
    assert minimize(lp).objective == pytest.approx(9)


def test_a_model_without_a_solution_has_no_values_and_no_proof():
    lp, items = knapsack()
    lp += pulp.lpSum(items) == 3
    outcome = minimize(lp)
    assert (outcome.values, outcome.proven, outcome.objective) == ({}, False, math.inf)


def test_at_the_node_limit_there_is_a_solution_and_a_bound_but_no_proof():
    lp, _ = market_split()
    outcome = minimize(lp, nodes=5)
    assert not outcome.proven
    assert 10 - 1e-6 <= outcome.bound < outcome.objective
    lp.assignVarsVals(outcome.values)
    assert lp.valid(1e-5)
    assert lp.objective.value() == pytest.approx(outcome.objective)


def test_a_time_limit_ends_a_solve_that_would_not_end_by_itself():
    waits = []
    outcome = minimize(market_split()[0], seconds=0.5, on_wait=lambda: waits.append(1))
    assert waits
    assert not outcome.proven


def test_a_start_is_taken_up():
    lp, items = market_split()
    good = minimize(lp, nodes=300)
    start = {item: float(good.is_set(item)) for item in items}
    assert (
        minimize(lp, nodes=0, start=start).objective
        <= good.objective + 1e-6
        < minimize(lp, nodes=0).objective
    )


def test_cancelling_ends_a_solve_that_has_no_limit():
    cancel = threading.Event()
    assert not minimize(market_split()[0], cancel=cancel, on_wait=cancel.set).proven


def test_a_solver_that_takes_no_notice_of_a_cancel_is_not_waited_for(monkeypatch):
    cancel, release = threading.Event(), threading.Event()
    monkeypatch.setattr(highspy.Highs, "run", lambda highs: release.wait())
    try:
        assert minimize(knapsack()[0], cancel=cancel, on_wait=cancel.set).values == {}
    finally:
        release.set()


def test_maximizing_is_refused():
    with pytest.raises(ValueError, match="Negate"):
        minimize(pulp.LpProblem("up", pulp.LpMaximize))
