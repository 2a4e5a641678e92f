"""Finds the incumbent: annealing, begun afresh or from the best so far, again and again."""

import numpy as np

from sim.arrays import Ints
from sim.derived import derived
from solver.csas.annealing import State, Tables, anneal
from solver.csas.budget import WorkBudget
from solver.csas.instance import Instance
from solver.csas.objective import Objective

STAGE = "Grouping SKUs that are ordered together"
DENSE_UP_TO = 1_500
CHUNK_STEPS = 250_000
"""Short enough to answer a cancel at once."""
ROUND_STEPS_PER_SKU = 4_000
COLD = 0.1
"""Scores are whole numbers, so hardly any loss is accepted at this temperature."""
BOILING = 1e18
ENOUGH_FINDS = 10
"""Once so many fresh starts have ended at the best Z, more are unlikely to pass it."""


def search(
    instance: Instance, goal: Objective, budget: WorkBudget, until: float, random: np.random.Generator
) -> Ints:
    """The best assignment found by the time that the share `until` of the budget is used."""
    if budget.is_over:
        return instance.start
    tables = _tables_of(instance)
    best, best_value, finds = instance.start, goal.value(instance.achieved(instance.start)), 0
    strengths = instance.together.sum(axis=1)[instance.free]
    melting = max(float(strengths.mean()), float(strengths.max()) / 10, 1.0)
    rounds = 0
    while budget.used < until and finds < ENOUGH_FINDS:
        fresh = rounds % 2 == 0
        hot = melting * 10 ** (random.uniform(-0.8, 0) if fresh else random.uniform(-1.7, -0.5))
        state = _state(instance, best, random)
        if fresh and rounds:  # The most picked SKUs would otherwise stay together as they are.
            _scramble(tables, goal, state, budget)
        value = _cool(tables, goal, state, max(hot, COLD), budget, until)
        if value > best_value + 1e-9:
            best, best_value, finds = state.best_zones, value, 0
        finds += fresh and value > best_value - 1e-9
        rounds += 1
    return best


def _cool(
    tables: Tables, goal: Objective, state: State, hot: float, budget: WorkBudget, until: float
) -> float:
    """The best Z of one round, which cools faster if the budget would otherwise end before it does."""
    began, cooled, value = budget.used, 0.0, -np.inf
    steps = max(min(ROUND_STEPS_PER_SKU * len(tables.free), (until - began) * budget.steps), 1)
    chunk = int(min(steps, CHUNK_STEPS))
    while cooled < 1 and not budget.cancel.is_set():
        hurried = (budget.used - began) / (until - began) if until > began else 1.0
        last, cooled = cooled, min(max(cooled + chunk / steps, hurried), 1.0)
        value = anneal(
            tables, goal, state, hot * (COLD / hot) ** last, hot * (COLD / hot) ** cooled, chunk, value
        )
        budget.spend(chunk, STAGE)
    return value


def _scramble(tables: Tables, goal: Objective, state: State, budget: WorkBudget) -> None:
    steps = int(min(20 * len(tables.free) + len(tables.partner), CHUNK_STEPS))
    anneal(tables, goal, state, BOILING, BOILING, steps, np.inf)
    budget.spend(steps, STAGE)


def _state(instance: Instance, zones: Ints, random: np.random.Generator) -> State:
    affinity = instance.affinity(zones)
    return State(
        zones.astype(np.int64),
        affinity,
        instance.achieved(zones, affinity),
        *instance.room_left(zones, instance.free),
        random.integers(1, 2**63, 1, np.uint64),
        zones.astype(np.int64),
    )


@derived
def _tables_of(instance: Instance) -> Tables:
    together = instance.together
    sizes = np.bincount(instance.group[instance.free], minlength=len(instance.room))
    spare = instance.room.sum(axis=1) - sizes
    return Tables(
        together.indptr.astype(np.int64),
        together.indices.astype(np.int32, copy=False),
        together.data.astype(np.int32, copy=False),
        (together.toarray() if len(instance.skus) <= DENSE_UP_TO else np.zeros((0, 0))).astype(np.int32),
        instance.picks,
        instance.group.astype(np.int64),
        instance.heavy.astype(np.int64),
        instance.free.astype(np.int64),
        np.concatenate([[0], np.cumsum(sizes)]).astype(np.int64),
        (sizes + np.where(spare > 0, np.clip(spare, sizes // 8, sizes), 0)).astype(np.int64),
    )
