"""Saving against moves."""

from dataclasses import dataclass, replace

import numpy as np

from sim import InputError, Plan, walk
from solver.placement import mended
from solver.problem import Problem
from solver.run import Run, Stop
from solver.search.method import Distance


@dataclass(frozen=True)
class CurvePoint:
    moves: int
    distance: float
    """Unweighted, on the fitted orders."""
    plan: Plan


def saving_curve(problem: Problem, method: Distance, run: Run) -> tuple[CurvePoint, ...]:
    """The best plans found for a range of move budgets, from a few moves to a full re-slot."""
    if problem.current is None:
        raise InputError("Saving against moves needs the current plan, since moves are counted from it.")
    forced = Plan(problem.skus, mended(problem, problem.current)).moved_from(problem.current).sum()
    budgets = np.unique(forced + np.geomspace(2, len(problem.skus) + 2, 12).astype(int)).tolist()
    points: list[CurvePoint] = []
    for number, budget in enumerate(budgets):
        run.report(number / len(budgets), f"Searching within {budget:,} moves")
        stop = Stop(run.stop.seconds / len(budgets)) if run.stop.seconds else run.stop
        limited = replace(problem, rules=replace(problem.rules, max_moves=budget))
        plan = method.run(limited, Run(stop, run.seed, cancel=run.cancel)).plan
        moves = int(plan.moved_from(problem.current).sum())
        point = CurvePoint(moves, walk(problem.layout, problem.orders, plan).total, plan)
        if not points or (point.moves > points[-1].moves and point.distance < points[-1].distance):
            points.append(point)
    return tuple(points)
