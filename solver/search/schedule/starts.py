"""The plans that a search may begin from."""

from functools import reduce

import numpy as np

from sim import Plan
from sim.arrays import Ints
from sim.routing.tours import reach_of
from sim.slots import NO_SLOT
from solver.placement import by_reach, mended, placement_of
from solver.search.costs.objective import Candidate, Objective


def given_starts(objective: Objective, start: Plan | None) -> list[Candidate]:
    """The current plan and the caller's, made lawful, as far as they are within the budget."""
    plans = [plan for plan in (objective.problem.current, start) if plan is not None]
    judged = [objective.evaluate_slots(mended(objective.problem, plan)) for plan in plans]
    return [plan for plan in judged if objective.budget is None or plan.moves <= objective.budget]


def best_start(objective: Objective, known: list[Candidate], target: Ints | None = None) -> Candidate:
    """The best of the known plans and `target`, or as much of it as the budget buys.

    The target is frequency storage unless given.
    """
    if target is None:
        target = placement_of(objective.problem).fill(
            objective.weighting.fastest_first, by_reach(objective.problem)
        )
    built = objective.evaluate_slots(
        target if objective.budget is None else _towards(objective, target, objective.budget)
    )
    return reduce(lambda best, other: other if other.beats(best) else best, [*known, built])


def _towards(objective: Objective, target: Ints, budget: int) -> Ints:
    """The current plan, with the SKUs that have most to gain swapped into their target slots."""
    problem, placement = objective.problem, placement_of(objective.problem)
    assert problem.current is not None
    today, slots = problem.current.slots, mended(problem, problem.current)
    occupant = Plan(problem.skus, slots).occupants(len(placement.low))
    reach = reach_of(problem.layout)
    gain = objective.weighting.frequency * (reach[slots] - reach[target])
    left = budget - np.count_nonzero((today != NO_SLOT) & (today != slots))
    for sku in np.argsort(-gain, kind="stable")[: np.count_nonzero(gain > 0)].tolist():
        here, there = slots[sku], target[sku]
        other = occupant[there]
        moves = int(today[sku] == here) - int(today[sku] == there)
        if other >= 0:
            moves += int(today[other] == there) - int(today[other] == here)
        if left == 0:
            break
        if moves > left or (other >= 0 and placement.heavy[other] and not placement.low[here]):
            continue
        slots[sku], occupant[there], occupant[here], left = there, sku, other, left - moves
        if other >= 0:
            slots[other] = here
    return slots
