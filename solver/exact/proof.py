"""One run of the exact method: a start, the model, and an account of what is proven."""

import math
from dataclasses import replace

import numpy as np

from sim import InputError, Plan
from sim.arrays import Ints
from sim.errors import count
from solver.exact.cost import Cost
from solver.exact.model import SlottingModel, TooLarge
from solver.exact.scope import Scope, scope_of
from solver.milp import minimize
from solver.placement import mended, placement_of, planners_rules
from solver.placement.table import ANY_BLOCK
from solver.problem import Problem
from solver.run import Run, Solution, Stop
from solver.search.local_search.needless_moves import without_needless_moves
from solver.search.method import Distance

START_SHARE = 0.1
MAX_START_SECONDS = 0.5
START_STEPS = 200_000
"""Under a step limit, which itself counts HiGHS's nodes."""
STAGE = "Looking for a proof"


def solve_exactly(problem: Problem, run: Run, skus: tuple[str, ...], aisles: tuple[str, ...]) -> Solution:
    whole, cost = not (skus or aisles), Cost(problem)
    run.report(0.0, "Building the model")
    scope = scope_of(problem, planners_rules(problem), _base(problem, run, whole), skus, aisles)
    slots, bound = scope.base, cost.of(scope.base)
    within = "" if whole else f" that changes only the selected part ({count(int(scope.free.sum()), 'SKU')})"
    if problem.orders.frequency[scope.free].any():
        try:
            model = SlottingModel(problem, scope)
        except TooLarge:
            if not (narrowed := _narrowed(problem, scope, whole)):
                raise
            scope, restriction = narrowed
            model, within = SlottingModel(problem, scope), within + restriction
        start = _searched(problem if whole else scope.as_problem(problem), run, scope.base)
        slots, bound = _improve(problem, run, model, start)
    if problem.current:
        tidied = _without_needless_moves(problem, slots)  # By the search's figures, and for any SKU.
        if (scope.rules.lawful(tidied).all() if whole else scope.allows(tidied)) and cost.of(
            tidied
        ) <= cost.of(slots) + 1e-6:
            slots = tidied

    reached = cost.of(slots)
    closed = math.isclose(reached, bound, rel_tol=1e-9, abs_tol=1e-5)
    bound = reached if closed else max(bound, 0.0)
    less = f"less {'labour' if problem.minimizes_labour else 'walking'} on the orders that it was made from"
    if closed:
        account = f"Proven: no plan{within} takes {less}."
    elif bound:
        gap = math.ceil((1 - bound / reached) * 10_000) / 100
        account = f"Not proven: a plan{within} may take up to {gap:.2f}% {less}."
    else:
        account = "Not proven: the run ended before it could tell how far from the best this plan may be."
    return Solution(
        Plan(problem.skus, slots),
        proven=closed and not within,
        notes=(account,),
        details={"bound": bound, "gap": 1 - bound / reached, "free_skus": int(scope.free.sum())},
    )


def _narrowed(problem: Problem, scope: Scope, whole: bool) -> tuple[Scope, str] | None:
    """A smaller scope for a model that is too large, and the words that say what a proof then covers."""
    if not whole:
        return scope.without_empty_slots(), " and uses no empty slot (with those, the model was too large)"
    if ANY_BLOCK not in scope.rules.sku_block or len(np.unique(scope.rules.slot_block)) == 1:
        return None
    base = scope.base if placement_of(problem).lawful(scope.base).all() else mended(problem, problem.current)
    return scope_of(
        problem, placement_of(problem), base
    ), " that gives the SKUs without a slot the same blocks"


def _without_needless_moves(problem: Problem, slots: Ints) -> Ints:
    """The search deals SKUs without a slot to blocks of its own choice, so those are held if need be."""
    if not placement_of(problem).lawful(slots).all():
        held = problem.pinned.placed | (planners_rules(problem).sku_block == ANY_BLOCK)
        problem = replace(problem, pinned=Plan(problem.skus, slots).only(held))
    return without_needless_moves(problem, slots)


def _base(problem: Problem, run: Run, whole: bool) -> Ints:
    """A lawful plan to begin with."""
    current, budget = problem.current, problem.rules.max_moves
    if not (whole or run.start or current):
        raise InputError("Solving a part needs the current plan, since the other SKUs stay where they are.")
    base = mended(problem, run.start or current, any_block=True)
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
    return min(slots, found, key=Cost(problem).of)


def _improve(problem: Problem, run: Run, model: SlottingModel, slots: Ints) -> tuple[Ints, float]:
    """The better of a plan and the solver's, and the cost that no plan can beat."""
    cost, distance = Cost(problem), problem.walk(Plan(problem.skus, slots)).total
    outcome = minimize(
        model.lp,
        start=model.values_for(slots),
        seconds=run.seconds_left,
        nodes=run.stop.steps,
        cancel=run.cancel,
        on_wait=lambda: run.report(run.elapsed / (run.stop.seconds or run.elapsed + 10), STAGE, distance),
    )
    if outcome.values and cost.of(solved := model.slots_of(outcome)) < cost.of(slots) - 1e-9:
        slots = solved
    return slots, outcome.bound
