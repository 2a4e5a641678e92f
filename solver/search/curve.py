"""Saving against moves."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from sim import InputError, Plan
from solver.problem import Problem
from solver.run import Run
from solver.search.method import Distance

if TYPE_CHECKING:
    from solver.search.costs.objective import Candidate

BUDGETS = 12
FULL_SHARE = 0.3
"""Of the run: the search for a full re-slot."""


@dataclass(frozen=True)
class CurvePoint:
    moves: int
    distance: float
    """Unweighted, on the fitted orders."""
    plan: Plan


def saving_curve(problem: Problem, method: Distance, run: Run) -> tuple[CurvePoint, ...]:
    """The best plans found for a range of move budgets, from a few moves to a full re-slot.

    Each has more moves and less walking or labour than the last. The problem's own budget is ignored.
    """
    from solver.search.schedule.driver import search_driver  # Start-up need not load the search.
    from solver.search.schedule.starts import best_start, frequency_start, given_starts

    if problem.current is None:
        raise InputError("Saving against moves needs the current plan, since moves are counted from it.")
    with search_driver(problem, method.half_life, run) as driver:
        objective = driver.objective.with_rules(max_moves=None)
        driver.stage, driver.reports_distance = "Searching for a full re-slot", False
        [latest] = given_starts(objective, None)
        start = best_start(objective, given_starts(objective, run.start), frequency_start(objective).slots)
        full = driver.improve(objective, start, FULL_SHARE)
        found, budgets = [full], _budgets(latest.moves, full.moves)
        for number, budget in enumerate(budgets):
            if run.cancelled or not run.seconds_left:
                break
            driver.stage = f"Searching within {budget:,} moves"
            limited = objective.with_rules(max_moves=budget)
            start = best_start(limited, [latest], full.slots)
            latest = driver.improve(limited, start, 1 / (len(budgets) - number))
            found.append(latest)

    kept: list[Candidate] = []
    for plan in sorted(found, key=lambda plan: (plan.moves, plan.unweighted)):
        if not kept or plan.unweighted < kept[-1].unweighted:
            kept.append(plan)
    return tuple(CurvePoint(plan.moves, plan.distance, Plan(problem.skus, plan.slots)) for plan in kept)


def _budgets(forced: int, full: int) -> list[int]:
    """Round numbers, closer together at the start, where the curve is steepest."""
    span = full - forced
    if span <= BUDGETS:
        return list(range(forced + 1, full))
    first = max(span / 500, 2)
    wanted = first + (0.75 * span - first) * (np.geomspace(1, 101, BUDGETS) - 1) / 100
    step = 10 ** np.floor(np.log10(wanted) - 1).clip(0)
    return (forced + np.unique((wanted / step).round() * step)).astype(int).tolist()
