"""Simulated annealing of a subproblem, by swaps."""

import numpy as np

from sim.arrays import Ints
from solver.search.costs.tables import CostCache
from solver.search.local_search import swaps
from solver.search.local_search.penalties import BalancePenalty, MovePenalty
from solver.search.subproblem import Subproblem
from solver.search.work_limit import WorkLimit

_WORK_PER_CALL = 4e6
_REFRESH_ONLY = -1.0
_LINE = 16
"""The costs in one cache line."""


class Annealer:
    def __init__(self, subproblem: Subproblem, limit: WorkLimit, random: np.random.Generator) -> None:
        self._subproblem, self._limit = subproblem, limit
        cells, count = len(subproblem.cell_numbers), len(subproblem.items.cell)
        # Rows of an odd number of cache lines, or a column's entries would evict each other.
        width = (count // _LINE + 1 | 1) * _LINE
        self.cache = CostCache(
            np.empty((cells, width), np.float32),
            np.empty(count, np.float32),
            np.empty(cells),
            random.integers(1 << 63, size=1, dtype=np.uint64),
        )
        lines = np.diff(subproblem.demand.sku_start[: count + 1])
        self.picked = np.flatnonzero(lines + subproblem.items.prior_trips)
        self.sweep(np.arange(count), _REFRESH_ONLY)

    def sweep(self, visited: Ints, temperature: float, window: int = swaps.WINDOW) -> None:
        subproblem = self._subproblem
        for chunk in chunks(subproblem, visited, len(subproblem.cell_numbers) + window):
            if self._limit.over:
                return
            swaps.visit(
                subproblem.model,
                subproblem.cells,
                subproblem.demand,
                subproblem.items,
                subproblem.penalties,
                self.cache,
                chunk,
                temperature,
                window,
            )
            self._limit.spend(0 if temperature == _REFRESH_ONLY else len(chunk))


def anneal(
    subproblem: Subproblem,
    limit: WorkLimit,
    random: np.random.Generator,
    hot: float,
    final: float | None = None,
) -> None:
    """Cool from the temperature `hot` to `final`, within any move budget, and towards any balance."""
    tuning = subproblem.parameters.annealing
    final, cooling = final or tuning.final, 1 - tuning.descent_share
    balance_penalty = BalancePenalty(subproblem) if subproblem.objective.balance.percent is not None else None
    annealer = Annealer(subproblem, limit, random)
    if limit.over or not len(annealer.picked):
        return
    move_penalty = MovePenalty(subproblem, annealer.cache, random) if subproblem.has_move_budget else None
    # On a tiny subproblem, a call must hold several sweeps to be worth its overhead.
    sweeps = limit.size / limit.sweep(len(subproblem.demand.skus), len(subproblem.skus))
    repeats = int(np.clip(sweeps // 12, 1, 20)) if len(annealer.picked) < 200 and not balance_penalty else 1
    picked, fraction = np.tile(annealer.picked, repeats), limit.fraction
    while not limit.over:
        temperature = hot * (final / hot) ** (fraction / cooling) if fraction < cooling else 0.0
        if move_penalty:
            annealer.sweep(move_penalty.worth_a_visit(), temperature, len(subproblem.items.cell))
        else:
            annealer.sweep(picked, temperature)
        before, fraction = fraction, limit.fraction
        for penalty in (move_penalty, balance_penalty):
            if penalty:
                penalty.update(fraction, fraction - before)
    if move_penalty:
        move_penalty.finish()
    if balance_penalty:
        balance_penalty.return_to_best()


def chunks(subproblem: Subproblem, visited: Ints, work_per_item: int) -> list[Ints]:
    """Cut a list of items into calls of some milliseconds, so that a cancel is soon seen."""
    starts, tracks = subproblem.demand.sku_start, len(subproblem.tracks.stops)
    work = np.cumsum((starts[visited + 1] - starts[visited]) * (tracks + 30.0) + work_per_item)
    if len(work) and work[-1] > _WORK_PER_CALL:
        return np.split(visited, np.flatnonzero(np.diff(work // _WORK_PER_CALL)) + 1)
    return [visited]
