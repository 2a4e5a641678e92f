"""Improves a part by swaps, at a falling temperature."""

import numpy as np

from sim.arrays import Ints
from solver.search import swaps
from solver.search.allowance import Allowance
from solver.search.part import Part
from solver.search.state import Quotes
from solver.search.steering import Leveller, Rationer

MELTING, WARM, COLD = 0.2, 0.007, 0.0005
"""Temperatures, as multiples of an item's heat."""
QUENCH = 0.1
"""The last share of the allowance, in which only gains are taken."""

_WORK_PER_CALL = 4e6
_QUOTE_ONLY = -1.0


class Annealer:
    def __init__(self, part: Part, allowance: Allowance, random: np.random.Generator) -> None:
        self._part, self._allowance = part, allowance
        cells, count = len(part.cells), len(part.items.cell)
        self.quotes = Quotes(
            np.empty((cells, count), np.float32),
            np.empty(count, np.float32),
            np.empty(cells),
            np.empty_like(part.ground.metres),
            random.integers(1 << 63, size=1, dtype=np.uint64),
        )
        self.picked = np.flatnonzero(np.diff(part.demand.sku_start[: count + 1]))
        self.sweep(np.arange(count), _QUOTE_ONLY)

    def sweep(self, visited: Ints, temperature: float, window: int = swaps.WINDOW) -> None:
        part = self._part
        for batch in batches(part, visited, len(part.cells) + window):
            if self._allowance.over:
                return
            swaps.visit(
                part.ground, part.demand, part.items, part.terms, self.quotes, batch, temperature, window
            )
            self._allowance.spend(0 if temperature == _QUOTE_ONLY else len(batch))


def anneal(part: Part, allowance: Allowance, random: np.random.Generator, hot: float) -> None:
    """Cool from `hot`, keeping the part's move budget if it has one, and seeking the goal's balance."""
    leveller = Leveller(part) if part.goal.balance.percent is not None else None
    annealer = Annealer(part, allowance, random)
    if allowance.over or not len(annealer.picked):
        return
    rationer = Rationer(part, annealer.quotes, random) if part.is_rationed else None
    # On a tiny part, a call must hold several sweeps to be worth its overhead.
    sweeps = allowance.size / allowance.sweep(len(part.demand.skus), len(part.skus))
    repeats = int(np.clip(sweeps // 12, 1, 20)) if len(annealer.picked) < 200 and not leveller else 1
    picked, fraction = np.tile(annealer.picked, repeats), allowance.fraction
    while not allowance.over:
        temperature = hot * (COLD / hot) ** (fraction / (1 - QUENCH)) if fraction < 1 - QUENCH else 0.0
        if rationer:
            annealer.sweep(rationer.worth_a_visit(), temperature, len(part.items.cell))
        else:
            annealer.sweep(picked, temperature)
        before, fraction = fraction, allowance.fraction
        for steering in (rationer, leveller):
            if steering:
                steering.steer(fraction, fraction - before)
    if rationer:
        rationer.finish()
    if leveller:
        leveller.return_to_best()


def batches(part: Part, visited: Ints, work_per_item: int) -> list[Ints]:
    """Cut a list of items into calls of some milliseconds, so that a cancel is soon seen."""
    starts, tracks = part.demand.sku_start, len(part.ground.stops)
    work = np.cumsum((starts[visited + 1] - starts[visited]) * (tracks + 30.0) + work_per_item)
    if len(work) and work[-1] > _WORK_PER_CALL:
        return np.split(visited, np.flatnonzero(np.diff(work // _WORK_PER_CALL)) + 1)
    return [visited]
