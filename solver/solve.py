"""The one way to run any method."""

import threading
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from sim import InputError, Plan
from sim.errors import count, name_some
from solver.placement import mended, placement_of, planners_rules
from solver.problem import Problem
from solver.run import Method, Progress, Run, Solution, Stop, available_cores


@dataclass(frozen=True, eq=False, kw_only=True)
class Result(Solution):
    distance: float
    """Unweighted, on the problem's orders, as `sim` measures it."""
    seconds: float
    cancelled: bool


def solve(
    problem: Problem,
    method: Method,
    stop: Stop | None = None,
    *,
    seed: int = 0,
    start: Plan | None = None,
    on_progress: Callable[[Progress], None] | None = None,
    cancel: threading.Event | None = None,
    threads: int | None = None,
) -> Result:
    """Make a plan. Setting `cancel` ends the run early with the best plan so far.

    `start` is a plan to improve on, for the methods that improve. Raises InputError before the search if
    the rules cannot all hold, or the method cannot keep them.
    """
    if seed < 0:
        raise InputError("The seed must be 0 or more.")
    check(problem, method)
    if on_progress:
        on_progress(Progress(0.0, "Preparing (the first run after installing takes longer)"))
    method.prepare(problem)
    problem.walk(problem.pinned)  # Compiles the measuring before the clock starts.

    run = Run(
        stop or Stop(), seed, start, on_progress, cancel or threading.Event(), threads or available_cores()
    )
    solution = method.run(problem, run)
    seconds = run.elapsed
    _verify(problem, method, solution.plan)
    distance = problem.walk(solution.plan).total
    run.report(1.0, "Done", distance)
    solution = replace(solution, warnings=(*solution.warnings, *_misfit_warnings(problem, solution.plan)))
    return Result(**vars(solution), distance=distance, seconds=seconds, cancelled=run.cancelled)


def check(problem: Problem, method: Method) -> None:
    """Raise InputError if the rules cannot all hold, or the method cannot keep them."""
    rules = problem.rules
    if rules.max_moves is not None and not method.limits_moves:
        raise InputError(f"The {method.name} method cannot keep a move budget. Use the distance method.")
    if rules.balance is not None and not method.balances:
        raise InputError(f"The {method.name} method cannot balance workloads. Use the distance method.")
    if refusal := method.refusal(problem):
        raise InputError(refusal)
    placement_of(problem)
    if rules.max_moves is not None and problem.current is not None:
        forced = Plan(problem.skus, mended(problem, problem.current)).moved_from(problem.current)
        if forced.sum() > rules.max_moves:
            skus = name_some([sku for sku, moves in zip(problem.skus, forced, strict=True) if moves])
            raise InputError(
                f"Pins and the rules on slots force {count(int(forced.sum()), 'move')} ({skus}), "
                f"but the budget is {rules.max_moves:,}."
            )


def _verify(problem: Problem, method: Method, plan: Plan) -> None:
    """A plan that breaks a rule is a fault of ours, and must never reach the floor."""
    budget = problem.rules.max_moves
    moves = plan.moved_from(problem.current).sum() if problem.current else 0
    if not planners_rules(problem).lawful(plan.slots).all() or (budget is not None and moves > budget):
        raise RuntimeError(f"The {method.name} method returned a plan that breaks a rule.")


def _misfit_warnings(problem: Problem, plan: Plan) -> list[str]:
    misfits = np.flatnonzero(~problem.capacities.fits(np.arange(len(plan.skus)), plan.slots))
    if not len(misfits):
        return []
    names = name_some([plan.skus[sku] for sku in misfits])
    return [
        f"The plan leaves {count(len(misfits), 'SKU')} in a slot that is too small or too weak by the sizes "
        f"given ({names}). Check those sizes."
    ]
