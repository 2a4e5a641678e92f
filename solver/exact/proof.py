"""One run of the exact method: a start, the model, and an account of what is proven."""

import math
from dataclasses import replace

from sim import InputError, Plan, walk
from sim.arrays import Ints
from solver.exact.model import DistanceModel, TooLarge
from solver.exact.scope import Scope, scope_of
from solver.milp import minimize
from solver.placement import mended, placement_of
from solver.problem import Problem
from solver.run import Run, Solution, Stop
from solver.search.local_search.needless_moves import without_needless_moves
from solver.search.method import Distance

START_SHARE = 0.1
MAX_START_SECONDS = 0.5
START_STEPS = 200_000
"""Under a step limit, which itself counts HiGHS's nodes."""
STAGE = "Proving with PuLP"


def solve_exactly(problem: Problem, run: Run, skus: tuple[str, ...], aisles: tuple[str, ...]) -> Solution:
    whole = not (skus or aisles)
    run.report(0.0, "Building the model")
    scope = scope_of(problem, _base(problem, run, whole), skus, aisles)
    slots, bound = scope.base, _distance(problem, scope.base)
    remarks: tuple[str, ...] = ()
    if problem.orders.frequency[scope.free].any():
        try:
            model = DistanceModel(problem, scope)
        except TooLarge:
            if whole:
                raise
            scope = scope.without_empty_slots()
            model = DistanceModel(problem, scope)
            remarks = ("The SKUs only traded slots: with the empty ones nearby, the model was too large.",)
        start = _searched(problem, run, slots) if whole else _searched_part(problem, run, scope)
        slots, bound = _improve(problem, run, model, start)
    if problem.current:
        tidied = without_needless_moves(problem, slots)  # It knows nothing of parts.
        slots = tidied if whole or scope.allows(tidied) else slots

    distance = _distance(problem, slots)
    closed = math.isclose(distance, bound, rel_tol=1e-9, abs_tol=1e-5)
    bound = distance if closed else max(bound, 0.0)
    within = "" if whole else f" that changes only the selected part ({scope.free.sum():,} SKUs)"
    if closed:
        account = f"Proven: no plan{within} is shorter on the fitted orders."
    elif bound:
        gap = math.ceil((1 - bound / distance) * 10_000) / 100
        account = f"Not proven: a plan{within} may be up to {gap:.2f}% shorter on the fitted orders."
    else:
        account = "Not proven: the solver stopped before it had any bound."
    return Solution(
        Plan(problem.skus, slots),
        proven=closed and whole,
        notes=(account, *remarks),
        details={"bound": bound, "gap": 1 - bound / distance, "free_skus": int(scope.free.sum())},
    )


def _base(problem: Problem, run: Run, whole: bool) -> Ints:
    """A lawful plan to begin with."""
    current, budget = problem.current, problem.rules.max_moves
    if not (whole or run.start or current):
        raise InputError("Solving a part needs the current plan, since the other SKUs stay where they are.")
    base = mended(problem, run.start or current)
    if current and budget is not None and Plan(problem.skus, base).moved_from(current).sum() > budget:
        if not whole:
            raise InputError(f"The plan to start from already makes more than the budget's {budget:,} moves.")
        return mended(problem, current)
    return base


def _searched(problem: Problem, run: Run, slots: Ints) -> Ints:
    """A good plan lets the solver discard most of the others unseen."""
    seconds = min(run.seconds_left * START_SHARE, MAX_START_SECONDS)
    if not seconds or run.cancelled:
        return slots
    run.report(0.0, "Searching for a start")
    stop = Stop(steps=START_STEPS) if run.stop.steps else Stop(seconds=seconds)
    brief = replace(run, stop=stop, start=Plan(problem.skus, slots), on_progress=None)
    found = Distance(half_life="none").run(problem, brief).plan.slots
    return min(slots, found, key=lambda plan: _distance(problem, plan))


def _searched_part(problem: Problem, run: Run, scope: Scope) -> Ints:
    slots = _searched(scope.as_problem(problem), run, scope.base)
    # With less room, SKUs that have no current slot may have been dealt to other blocks.
    return slots if placement_of(problem).lawful(slots).all() else scope.base


def _improve(problem: Problem, run: Run, model: DistanceModel, slots: Ints) -> tuple[Ints, float]:
    """The shorter of a plan and the solver's, and the distance that no plan can beat."""
    distance = _distance(problem, slots)
    outcome = minimize(
        model.lp,
        start=model.values_for(slots),
        seconds=run.seconds_left,
        nodes=run.stop.steps,
        cancel=run.cancel,
        on_wait=lambda: run.report(run.elapsed / (run.stop.seconds or run.elapsed + 10), STAGE, distance),
    )
    if outcome.values and _distance(problem, solved := model.slots_of(outcome)) < distance - 1e-9:
        slots = solved
    return slots, outcome.bound


def _distance(problem: Problem, slots: Ints) -> float:
    return walk(problem.layout, problem.orders, Plan(problem.skus, slots)).total
