"""The plans that a search may begin from."""

from functools import reduce

import numpy as np
from scipy.optimize import linear_sum_assignment

from sim import Plan
from sim.arrays import Ints
from sim.slots import NO_SLOT
from solver.baselines import best_pattern
from solver.placement import mended, placement_of
from solver.search.costs.objective import Candidate, Objective


def given_starts(objective: Objective, start: Plan | None) -> list[Candidate]:
    """The current plan and the caller's, made lawful, as far as they are within the budget."""
    plans = [plan for plan in (objective.problem.current, start) if plan is not None]
    judged = [objective.evaluate_slots(mended(objective.problem, plan)) for plan in plans]
    return [plan for plan in judged if objective.budget is None or plan.moves <= objective.budget]


def frequency_start(objective: Objective) -> Candidate:
    """Frequency storage on the weighted orders, whatever the budget."""
    return objective.evaluate_slots(best_pattern(objective.problem, objective.weighting.fastest_first)[1])


def best_start(objective: Objective, known: list[Candidate], target: Ints) -> Candidate:
    """The best of the known plans, the slots `target` and a linear assignment, within any budget."""
    targets, budget = [target, *_assigned(objective)], objective.budget
    built = [
        objective.evaluate_slots(slots if budget is None else _towards(objective, slots, budget))
        for slots in targets
    ]
    return reduce(lambda best, other: other if other.beats(best) else best, [*known, *built])


def _assigned(objective: Objective) -> list[Ints]:
    """Where labour counts and the floor is small: the best plan if no two SKUs were ever picked together."""
    problem, space, weighting = objective.problem, objective.space, objective.weighting
    placement = placement_of(problem)
    skus, slots = np.flatnonzero(space.free), np.flatnonzero(space.capacity[space.slot_cell])
    if not problem.minimizes_labour or len(skus) * len(slots) > objective.parameters.schedule.assignment_size:
        return []
    cells = space.slot_cell[slots]
    trips = weighting.picks * sum(map(len, weighting.dealings)) / weighting.lines + weighting.prior_trips
    costs = np.outer(trips[skus], objective.prior_trip[cells])
    costs += objective.shelf_costs[np.ix_(skus, space.size_class[cells])]
    costs[~placement.allows(skus[:, None], slots)] = np.inf
    plan = placement.pinned.copy()
    plan[skus] = slots[linear_sum_assignment(costs)[1]]
    return [plan]


def _towards(objective: Objective, target: Ints, budget: int) -> Ints:
    """The current plan, with the SKUs that have most to gain swapped into their target slots."""
    problem, placement = objective.problem, placement_of(objective.problem)
    assert problem.current is not None
    today, slots = problem.current.slots, mended(problem, problem.current)
    occupant = Plan(problem.skus, slots).occupants(len(placement.low))
    space, skus = objective.space, np.arange(len(slots))
    now, then = space.slot_cell[slots], space.slot_cell[target]
    gain = objective.weighting.frequency * (objective.prior_trip[now] - objective.prior_trip[then])
    gain += (
        objective.shelf_costs[skus, space.size_class[now]]
        - objective.shelf_costs[skus, space.size_class[then]]
    )
    left = budget - np.count_nonzero((today != NO_SLOT) & (today != slots))
    for sku in np.argsort(-gain, kind="stable")[: np.count_nonzero(gain > 0)].tolist():
        here, there = slots[sku], target[sku]
        other = occupant[there]
        moves = int(today[sku] == here) - int(today[sku] == there)
        if other >= 0:
            moves += int(today[other] == there) - int(today[other] == here)
        if left == 0:
            break
        if moves > left or (other >= 0 and not placement.allows(other, here)):
            continue
        slots[sku], occupant[there], occupant[here], left = there, sku, other, left - moves
        if other >= 0:
            slots[other] = here
    return slots
