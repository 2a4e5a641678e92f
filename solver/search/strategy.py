"""Which parts get which job, and for how long."""

import numpy as np

from solver.search.allowance import Allowance
from solver.search.annealing import MELTING, WARM, anneal
from solver.search.goal import Candidate, Goal
from solver.search.part import Part
from solver.search.partition import partition
from solver.search.relaxation import relax
from solver.search.rounds import Crew, Rounds

WIDEST = 40
"""The most aisles in a part."""
WIDEST_POLISHED = 16
OPENING = 0.25
CLOSING = 0.1
SWEEPS = 50
ROUNDS = 30
SIZES = (2, 3, 4, 6, 8)
MELT = 300
BUDGET_HOT = 0.1
RELAX = 0.5
LOG = False


def search(goal: Goal, start: Candidate, crew: Crew, allowance: Allowance) -> Candidate:
    """The best plan found, which is `start` if none beats it."""
    rounds = Rounds(goal, start, crew)
    if goal.budget is None:
        _search_freely(rounds, allowance)
    else:
        _search_within_budget(rounds, allowance)
    return rounds.best


def _search_freely(rounds: Rounds, allowance: Allowance) -> None:
    """Plan everything afresh, then a few aisles at a time again and again, and polish at the end."""
    goal, random = rounds.goal, rounds.crew.random
    aisles = int(goal.space.rank.max()) + 1
    sweep = allowance.sweep(goal.problem.orders.lines, len(goal.problem.skus))
    shared_sweep = sweep / rounds.crew.lanes if allowance.timed else sweep
    opening = float(np.clip(40 * sweep / max(allowance.size, 1e-9), OPENING, 0.6))
    widest = WIDEST if allowance.size > 30 * sweep else WIDEST_POLISHED // 2
    rounds.play(partition(goal, widest, random), _replan, allowance.take(opening))
    if aisles > WIDEST_POLISHED:
        rounds.play(partition(goal, 12, random), _polish, allowance.take(0.15))
    if LOG:
        print("open", rounds.best.distance, rounds.best.overload)

    middle = allowance.take(1 - CLOSING / (1 - opening))
    length = max(SWEEPS * shared_sweep, middle.size / ROUNDS)
    while not middle.over:
        size = int(random.choice(SIZES))
        parts = partition(
            goal, size, random, whole := goal.balance.percent is not None or random.random() < 0.5
        )
        job = _replan if middle.left > length / 2 else _polish
        b = rounds.best.distance
        rounds.play(parts, job, middle.take(length / middle.left if middle.left > 1.5 * length else 1.0))
        if LOG:
            print(f"{size}{'w' if whole else ''}:{100 * (b - rounds.best.distance) / b:.3f}", end=" ")
    for share in (0.5, 1.0):
        rounds.play(partition(goal, 8 if share < 1 else 12, random), _polish, allowance.take(share))


def _search_within_budget(rounds: Rounds, allowance: Allowance) -> None:
    """A quick run for an early answer, long ones from the melt, and a polish."""
    goal = rounds.goal
    sweeps = allowance.size / allowance.sweep(goal.problem.orders.lines, len(goal.problem.skus))
    jobs = [(0.3, _polish), (0.5, _polish), (1.0, _polish)]
    if sweeps > 100:
        jobs = [(0.05, _polish), (0.3, _reheat), (0.4, _reheat), (0.7, _reheat), (1.0, _polish)]
    for share, job in jobs:
        rounds.play(
            partition(goal, WIDEST if sweeps > 100 else 12, rounds.crew.random), job, allowance.take(share)
        )
        if LOG:
            print(rounds.best.distance, rounds.best.moves, end=" ")


def _replan(part: Part, allowance: Allowance, random: np.random.Generator) -> None:
    sweeps = allowance.left / allowance.sweep(len(part.demand.skus), len(part.skus))
    if sweeps > MELT and random.random() < 0.5:
        anneal(part, allowance, random, MELTING * random.uniform(0.3, 1.5))
    elif len(np.unique(part.goal.space.rank[part.cells])) > WIDEST_POLISHED and not part.goal.balance.percent:
        relax(part, allowance, random)
    else:
        if sweeps > 5:
            relax(part, allowance.take(RELAX if sweeps < MELT else 0.2), random)
        anneal(part, allowance.take(1.0), random, WARM * (1 if sweeps < MELT else random.uniform(1, 4)))


def _polish(part: Part, allowance: Allowance, random: np.random.Generator) -> None:
    anneal(part, allowance, random, WARM)


def _reheat(part: Part, allowance: Allowance, random: np.random.Generator) -> None:
    anneal(part, allowance, random, BUDGET_HOT)
