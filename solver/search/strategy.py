"""Which parts get which job, and for how long. Lengths are in sweeps: one visit to each SKU."""

from collections.abc import Iterator

import numpy as np

from solver.search.allowance import Allowance
from solver.search.annealing import MELTING, WARM, anneal
from solver.search.goal import Candidate, Goal
from solver.search.part import Part
from solver.search.partition import partition
from solver.search.relaxation import Recipe, relax
from solver.search.rounds import Crew, Rounds
from solver.search.shaking import scramble, shake

WIDEST, WIDEST_SWAPPED, NARROW = 40, 16, 8
"""The most aisles in a part: for the relaxation, for swaps, and where many sweeps matter more."""
FULL_RUN = 120
"""The sweeps in which a fresh plan comes close to all that its recipe can give."""
FEW_SKUS = 100
AMPLE = 200
"""With so many sweeps for one job, swaps alone can compete with the relaxation."""


def search(goal: Goal, start: Candidate, crew: Crew, allowance: Allowance) -> Candidate:
    """The best plan found, which is `start` if none beats it."""
    rounds = Rounds(goal, start, crew)
    sweep = allowance.sweep(goal.problem.orders.lines, len(goal.problem.skus))
    if goal.budget is not None:
        _search_within_budget(rounds, allowance, sweep)
    elif goal.space.rank.max() >= 3 * WIDEST:
        _search_vast_floor(rounds, allowance, sweep)
    else:
        _search_freely(rounds, allowance, sweep)
    return rounds.best


def _search_freely(rounds: Rounds, allowance: Allowance, sweep: float) -> None:
    """Keep the best of some fresh plans, work its parts over, and polish it."""
    goal, random = rounds.goal, rounds.crew.random
    widest = WIDEST if allowance.size > 40 * sweep else NARROW
    for turn in _turns(allowance.take(0.5), FULL_RUN * sweep, 12):
        rounds.play(partition(goal, widest, random), _plan_afresh, turn)
    if goal.space.rank.max() >= WIDEST_SWAPPED:
        rounds.play(partition(goal, WIDEST_SWAPPED, random), _polish, allowance.take(0.2))

    ample = allowance.size > 10 * AMPLE * sweep
    for turn in _turns(allowance.take(0.85 if ample else 0.6), FULL_RUN * sweep / 2, 12):
        if random.random() < (0.8 if ample else 0.3):
            rounds.play(partition(goal, NARROW if ample else WIDEST_SWAPPED, random), _rework, turn)
        else:
            whole_zones = goal.rules.balance is not None or random.random() < 0.5
            rounds.play(partition(goal, int(random.integers(2, 7)), random, whole_zones), _plan_afresh, turn)
    for turn in _turns(allowance.take(1.0), FULL_RUN * sweep / 4, 3):
        rounds.play(partition(goal, NARROW, random), _polish, turn)


def _search_vast_floor(rounds: Rounds, allowance: Allowance, sweep: float) -> None:
    """No part sees much of the floor, so it takes many short rounds for SKUs to find each other."""
    for turn in _turns(allowance, 10 * sweep, 60):
        rounds.play(partition(rounds.goal, WIDEST_SWAPPED, rounds.crew.random), _polish, turn)


def _search_within_budget(rounds: Rounds, allowance: Allowance, sweep: float) -> None:
    """Get an early answer, keep the best of some runs from the melt, and work it over."""
    goal, random = rounds.goal, rounds.crew.random
    if allowance.size < FULL_RUN * sweep:
        for share in (0.3, 0.5, 1.0):
            rounds.play(partition(goal, WIDEST_SWAPPED, random), _polish, allowance.take(share))
        return
    ample = allowance.size > 10 * AMPLE * sweep
    rounds.play(partition(goal, WIDEST, random), _polish, allowance.take(0.03))
    for turn in _turns(allowance.take(0.3 if ample else 0.7), FULL_RUN * sweep, 12):
        rounds.play(partition(goal, WIDEST, random), _melt, turn)
    for turn in _turns(allowance.take(1.0), FULL_RUN * sweep / 2, 6):
        rounds.play(partition(goal, WIDEST, random), _shake if ample else _polish, turn)


def _turns(allowance: Allowance, least: float, most_turns: int) -> Iterator[Allowance]:
    """Equal shares of an allowance, each of at least some size if there is room for one."""
    for turns_left in range(int(np.clip(allowance.size / least, 1, most_turns)), 0, -1):
        if not allowance.cancelled:
            yield allowance.take(1 / turns_left)


def _plan_afresh(part: Part, allowance: Allowance, random: np.random.Generator) -> None:
    if _sweeps(part, allowance) > AMPLE and random.random() < 0.5:
        _melt(part, allowance, random)
    else:
        _relax(part, allowance, random, Recipe.drawn(random))


def _rework(part: Part, allowance: Allowance, random: np.random.Generator) -> None:
    if len(part.skus) <= FEW_SKUS and random.random() < 0.6:
        scramble(part, allowance, random)
    elif _sweeps(part, allowance) > FULL_RUN:
        _shake(part, allowance, random)
    else:
        _relax(part, allowance, random, Recipe.drawn(random, warmth=0.25))


def _relax(part: Part, allowance: Allowance, random: np.random.Generator, recipe: Recipe) -> None:
    sweeps = _sweeps(part, allowance)
    if len(part.ranks) > WIDEST_SWAPPED and sweeps < AMPLE and part.goal.rules.balance is None:
        relax(part, allowance, random, recipe)  # Narrower parts will polish it faster.
        return
    if sweeps > 5:
        relax(part, allowance.take(0.6 if sweeps < AMPLE else 0.3), random, recipe)
    _polish(part, allowance.take(1.0), random)


def _melt(part: Part, allowance: Allowance, random: np.random.Generator) -> None:
    part.going_price = 0.0
    anneal(part, allowance, random, MELTING * 2 ** random.uniform(-1, 1))


def _shake(part: Part, allowance: Allowance, random: np.random.Generator) -> None:
    shake(part, allowance.take(0.85), random)
    _polish(part, allowance.take(1.0), random)


def _polish(part: Part, allowance: Allowance, random: np.random.Generator) -> None:
    """The more time there is, the warmer it pays to begin."""
    anneal(part, allowance, random, WARM * float(np.clip(_sweeps(part, allowance) / 50, 0.5, 2.5)))


def _sweeps(part: Part, allowance: Allowance) -> float:
    return allowance.left / allowance.sweep(len(part.demand.skus), len(part.skus))
