"""The phases of a search: which subproblems get which job, and for how long."""

from collections.abc import Iterator

import numpy as np

from solver.search.costs.objective import Candidate, Objective
from solver.search.local_search.annealing import anneal
from solver.search.local_search.perturbation import iterated_local_search, multi_start
from solver.search.relaxation.mean_field import MeanFieldSettings, relax
from solver.search.schedule.decomposition import decompose
from solver.search.schedule.rounds import Rounds, Workers
from solver.search.subproblem import Subproblem
from solver.search.work_limit import WorkLimit


def search(objective: Objective, start: Candidate, workers: Workers, limit: WorkLimit) -> Candidate:
    """The best plan found, which is `start` if none beats it."""
    rounds = Rounds(objective, start, workers)
    sweep = limit.sweep(objective.weighting.lines, len(objective.problem.skus))
    if objective.budget is not None:
        _search_within_budget(rounds, limit, sweep)
    elif objective.space.rank.max() >= objective.parameters.schedule.vast_floor_aisles:
        _search_vast_floor(rounds, limit, sweep)
    elif _is_sparse(objective) and limit.size > objective.parameters.schedule.sparse_sweeps * sweep:
        _search_sparse_history(rounds, limit)
    else:
        _search_freely(rounds, limit, sweep)
    return rounds.best


def refine(objective: Objective, start: Candidate, workers: Workers, limit: WorkLimit) -> Candidate:
    """Like `search`, for a start that is good already."""
    rounds, schedule = Rounds(objective, start, workers), objective.parameters.schedule
    rounds.run(decompose(objective, schedule.swap_aisles, workers.random), _polish, limit)
    return rounds.best


def _search_freely(rounds: Rounds, limit: WorkLimit, sweep: float) -> None:
    """Construct several plans and keep the best, improve it a few aisles at a time, and polish it."""
    objective, random = rounds.objective, rounds.workers.random
    schedule = objective.parameters.schedule
    full_run, is_long = schedule.full_sweeps * sweep, bool(limit.size > schedule.long_run_sweeps * sweep)
    if not _construct(rounds, limit.take(schedule.construction_share), sweep):
        _only_polish(rounds, limit, sweep, schedule.relaxation_aisles, schedule.construction_share)
        _only_polish(rounds, limit, sweep, schedule.narrow_aisles)
        return
    if limit.slowness > 1 and limit.left < schedule.ample_sweeps * sweep:
        # A few aisles planned afresh could not be polished enough to compete with the rest.
        _only_polish(rounds, limit, sweep, schedule.narrow_aisles)
        return
    if objective.space.rank.max() >= schedule.swap_aisles:
        subproblems = decompose(objective, schedule.swap_aisles, random)
        rounds.run(subproblems, _polish, limit.take(schedule.first_polish_share))

    for turn in _turns(limit.take(schedule.improvement_share[is_long]), full_run / 2, schedule.max_rounds):
        if random.random() < schedule.rework_probability[is_long]:
            aisles = schedule.narrow_aisles if is_long else schedule.swap_aisles
            rounds.run(decompose(objective, aisles, random), _rework, turn)
        else:
            whole_zones = (
                objective.rules.balance is not None or random.random() < schedule.whole_zones_probability
            )
            aisles = int(random.integers(*schedule.restart_aisles))
            rounds.run(decompose(objective, aisles, random, whole_zones), _plan_afresh, turn)
    for turn in _turns(limit.take(1.0), full_run / 4, schedule.max_polish_rounds):
        rounds.run(decompose(objective, schedule.narrow_aisles, random), _polish, turn)


def _construct(rounds: Rounds, limit: WorkLimit, sweep: float) -> bool:
    """Keep the best of several fresh plans. Give up on them, and return False, at one that is overfitted."""
    objective, start = rounds.objective, rounds.best
    schedule = objective.parameters.schedule
    whole_run = limit.size / schedule.construction_share
    starts_wide = whole_run * limit.slowness > schedule.wide_start_sweeps * sweep
    aisles = schedule.relaxation_aisles if starts_wide else schedule.narrow_aisles
    for turn in _turns(limit, schedule.full_sweeps * sweep / limit.slowness, schedule.max_rounds):
        before = rounds.best
        rounds.run(decompose(objective, aisles, rounds.workers.random), _plan_afresh, turn)
        if rounds.best is not before and not limit.cancelled and objective.is_overfitted(rounds.best, start):
            rounds.best = before
            return False
    return True


def _only_polish(rounds: Rounds, limit: WorkLimit, sweep: float, aisles: int, share: float = 1.0) -> None:
    """Polish subproblems of so many aisles, for a share of what is left."""
    schedule = rounds.objective.parameters.schedule
    least = schedule.slow_polish_sweeps * sweep
    for turn in _turns(limit.take(share), least, schedule.max_slow_polish_rounds):
        rounds.run(decompose(rounds.objective, aisles, rounds.workers.random), _polish, turn)


def _is_sparse(objective: Objective) -> bool:
    """Whether there are many SKUs with few picks each, and no balance to seek."""
    schedule, orders = objective.parameters.schedule, objective.problem.orders
    picked = int(np.count_nonzero(orders.frequency))
    return objective.rules.balance is None and picked >= max(
        schedule.sparse_skus, orders.lines / schedule.sparse_picks
    )


def _search_sparse_history(rounds: Rounds, limit: WorkLimit) -> None:
    """One order's rare SKUs hold each other in place, so one slow cooling beats many quick ones."""
    objective, random = rounds.objective, rounds.workers.random
    schedule = objective.parameters.schedule
    for job, share in zip((_plan_afresh, _cool_slowly), schedule.sparse_shares, strict=True):
        rounds.run(decompose(objective, schedule.relaxation_aisles, random), job, limit.take(share))
    rounds.run(decompose(objective, schedule.narrow_aisles, random), _polish, limit.take(1.0))


def _search_vast_floor(rounds: Rounds, limit: WorkLimit, sweep: float) -> None:
    """No subproblem sees much of the floor, so it takes many short rounds for SKUs to find each other."""
    schedule = rounds.objective.parameters.schedule
    for turn in _turns(limit, schedule.vast_round_sweeps * sweep, schedule.max_vast_rounds):
        rounds.run(decompose(rounds.objective, schedule.swap_aisles, rounds.workers.random), _polish, turn)


def _search_within_budget(rounds: Rounds, limit: WorkLimit, sweep: float) -> None:
    """Get an early answer, keep the best of several annealing runs from a hot start, and improve it."""
    objective, random = rounds.objective, rounds.workers.random
    schedule = objective.parameters.schedule
    full_run, is_long = schedule.full_sweeps * sweep, bool(limit.size > schedule.long_run_sweeps * sweep)
    if limit.size < full_run:
        for share in schedule.budget_hurried_shares:
            rounds.run(decompose(objective, schedule.swap_aisles, random), _polish, limit.take(share))
        return
    aisles = schedule.relaxation_aisles
    rounds.run(decompose(objective, aisles, random), _polish, limit.take(schedule.budget_first_share))
    construction = limit.take(schedule.budget_construction_share[is_long])
    for turn in _turns(construction, full_run, schedule.max_rounds):
        rounds.run(decompose(objective, aisles, random), _anneal_from_hot, turn)
    for turn in _turns(limit.take(1.0), full_run / 2, schedule.max_budget_rounds):
        rounds.run(decompose(objective, aisles, random), _perturb_and_polish if is_long else _polish, turn)


def _turns(limit: WorkLimit, least: float, most_turns: int) -> Iterator[WorkLimit]:
    """Equal shares of a limit, each of at least the size `least` if there is room for one."""
    for turns_left in range(int(np.clip(limit.size / least, 1, most_turns)), 0, -1):
        if not limit.cancelled:
            yield limit.take(1 / turns_left)


def _plan_afresh(subproblem: Subproblem, limit: WorkLimit, random: np.random.Generator) -> None:
    schedule = subproblem.parameters.schedule
    if (
        _sweeps(subproblem, limit) > schedule.ample_sweeps
        and random.random() < schedule.hot_start_probability
    ):
        _anneal_from_hot(subproblem, limit, random)
    else:
        _relax(subproblem, limit, random, MeanFieldSettings.drawn(subproblem, random))


def _rework(subproblem: Subproblem, limit: WorkLimit, random: np.random.Generator) -> None:
    schedule = subproblem.parameters.schedule
    is_small = len(subproblem.skus) <= schedule.multi_start_skus
    if is_small and random.random() < schedule.multi_start_probability:
        multi_start(subproblem, limit, random)
    elif _sweeps(subproblem, limit) > schedule.full_sweeps:
        _perturb_and_polish(subproblem, limit, random)
    else:
        temperature = subproblem.parameters.relaxation.rework_temperature
        _relax(subproblem, limit, random, MeanFieldSettings.drawn(subproblem, random, temperature))


def _relax(
    subproblem: Subproblem, limit: WorkLimit, random: np.random.Generator, settings: MeanFieldSettings
) -> None:
    schedule, sweeps = subproblem.parameters.schedule, _sweeps(subproblem, limit)
    is_ample, is_wide = sweeps >= schedule.ample_sweeps, len(subproblem.ranks) > schedule.swap_aisles
    if is_wide and not is_ample and subproblem.objective.rules.balance is None:
        relax(subproblem, limit, random, settings)  # Narrower subproblems will polish it faster.
        return
    if sweeps * limit.slowness > schedule.least_relaxation_sweeps:
        relax(subproblem, limit.take(schedule.relaxation_share[is_ample]), random, settings)
    _polish(subproblem, limit.take(1.0), random)


def _anneal_from_hot(subproblem: Subproblem, limit: WorkLimit, random: np.random.Generator) -> None:
    subproblem.known_move_price = 0.0
    anneal(subproblem, limit, random, subproblem.parameters.annealing.hot * 2 ** random.uniform(-1, 1))


def _cool_slowly(subproblem: Subproblem, limit: WorkLimit, random: np.random.Generator) -> None:
    anneal(subproblem, limit, random, *subproblem.parameters.annealing.slow_cooling)


def _perturb_and_polish(subproblem: Subproblem, limit: WorkLimit, random: np.random.Generator) -> None:
    iterated_local_search(subproblem, limit.take(subproblem.parameters.schedule.perturbation_share), random)
    _polish(subproblem, limit.take(1.0), random)


def _polish(subproblem: Subproblem, limit: WorkLimit, random: np.random.Generator) -> None:
    """Anneal from a cool start. The more time there is, the warmer it pays to begin."""
    annealing = subproblem.parameters.annealing
    warmth = np.clip(_sweeps(subproblem, limit) / annealing.polish_sweeps, *annealing.polish_range)
    if subproblem.model is not subproblem.tracks:
        warmth *= annealing.stand_in_warmth
    anneal(subproblem, limit, random, annealing.polish * float(warmth))


def _sweeps(subproblem: Subproblem, limit: WorkLimit) -> float:
    return float(limit.left / limit.sweep(len(subproblem.demand.skus), len(subproblem.skus)))
