"""Penalties that hold an annealing run to a move budget and a balance, updated after each sweep."""

import numpy as np

from sim.arrays import Flags, Ints
from solver.search.costs.balance import MAX_MULTIPLIER
from solver.search.costs.space import NO_CELL
from solver.search.costs.tables import CostCache
from solver.search.subproblem import Subproblem

_SCALE_PER_PRICE = 8.0
"""The temperature scale gains this many move prices, or rarely picked items would never make way."""
_SPENDING = 0.85
"""From this fraction of a run on, the price only falls, so that the budget is used up."""
_SOFT, _STIFF = 3.0, 300.0
"""How fast the price of work rises with a zone's excess, at the start of a run and at its end."""


class MovePenalty:
    """Prices a move so that a few of the budget stay unspent, which lets better moves replace worse ones.

    No swap takes a subproblem over its budget, whatever the price. Where a price is known already, the run
    only mends a plan: the price begins low enough to undo just the weakest moves, and rises only to
    win back those that a perturbation has overspent.
    """

    def __init__(self, subproblem: Subproblem, cache: CostCache, random: np.random.Generator) -> None:
        self._subproblem, self._cache, self._random = subproblem, cache, random
        self._temperature_scale = subproblem.items.temperature_scale.copy()
        self._housed = np.flatnonzero(subproblem.items.home >= 0)
        budget = max(int(subproblem.penalties.moves_left[0]) + int(self._away().sum()), 0)
        most_reserve = min(2 + budget // 100, budget // 3 + 1)
        self._reserve = random.integers(most_reserve + 1) if budget < 100 else most_reserve
        self._mending = subproblem.known_move_price > 0
        gains = np.sort(cache.own - cache.table[:, : len(cache.own)].min(axis=0))[::-1]
        self._bounds = 1e-9 * self._temperature_scale.max(), 4 * max(gains[0], self._temperature_scale.max())
        guess = float(gains[min(budget // 2, len(gains) - 1)]) / 2
        self._set_price(subproblem.known_move_price * random.uniform(0.1, 0.6) if self._mending else guess)

    def worth_a_visit(self) -> Ints:
        """The items that have moved or could pay for a move, and a few others to refresh their costs."""
        promising = self._away() | (self._cache.own > self._subproblem.penalties.move_price[0] / 4)
        return np.flatnonzero(promising | (self._random.random(len(promising)) < 1 / 16))

    def update(self, fraction: float, stride: float) -> None:
        penalties = self._subproblem.penalties
        unspent, price = penalties.moves_left[0], float(penalties.move_price[0])
        rate = min(0.02 + (3 if self._mending else 12) * stride, 0.5)
        exploring = not self._mending and fraction < _SPENDING
        if exploring:
            self._subproblem.known_move_price = price
        if unspent < (self._reserve if exploring else 0):
            self._set_price(price * (1 + rate + 0.3 * self._mending))
        elif unspent:
            self._set_price(price * (1 - rate))

    def finish(self) -> None:
        self._subproblem.items.temperature_scale[:] = self._temperature_scale

    def _away(self) -> Flags:
        items = self._subproblem.items
        return (items.cell != items.home) & (items.home != NO_CELL)

    def _set_price(self, price: float) -> None:
        items, penalties, housed = self._subproblem.items, self._subproblem.penalties, self._housed
        price = float(np.clip(price, *self._bounds))
        rise, penalties.move_price[0] = price - penalties.move_price[0], price
        self._cache.table[items.home[housed], housed] -= rise
        self._cache.own[items.home == items.cell] -= rise
        items.temperature_scale[:] = self._temperature_scale + _SCALE_PER_PRICE * price


class BalancePenalty:
    """An augmented Lagrangian on the zones' workloads. It also keeps the best state of the run."""

    def __init__(self, subproblem: Subproblem) -> None:
        self._subproblem, self._balance = subproblem, subproblem.objective.balance
        self._best, self._best_cells = self._subproblem.score, subproblem.items.cell.copy()
        self._raise_weight(0.0)

    def update(self, fraction: float, stride: float) -> None:
        penalties = self._subproblem.penalties
        if (score := self._subproblem.score) < self._best:
            self._best, self._best_cells = score, self._subproblem.items.cell.copy()
        penalty_weight = self._raise_weight(fraction)
        excess = self._balance.excess(penalties.load) + 1e-4  # Aim just under the limit.
        change = (min(0.1 + 10 * stride, 1.0) * penalty_weight * excess).clip(-0.2, 0.2)
        penalties.multiplier[:] = (penalties.multiplier + change * (1 + penalties.multiplier)).clip(
            0, MAX_MULTIPLIER
        )

    def return_to_best(self) -> None:
        if self._best < self._subproblem.score:
            self._subproblem.place(self._best_cells)

    def _raise_weight(self, fraction: float) -> float:
        penalties, penalty_weight = self._subproblem.penalties, _SOFT * (_STIFF / _SOFT) ** fraction**2
        penalties.penalty_weight[:] = penalty_weight / np.maximum(
            self._balance.fair_load(penalties.load), 1.0
        )
        return penalty_weight
