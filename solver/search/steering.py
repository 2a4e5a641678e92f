"""Prices that hold an annealing run to a move budget and to a balance. They are set anew after each sweep."""

import numpy as np

from sim.arrays import Flags, Ints
from solver.search.balance import MOST_PRESSURE
from solver.search.part import Part
from solver.search.space import NO_CELL
from solver.search.state import Quotes

_PRICE_HEAT = 8.0
"""Rarely picked items get this many times the price of a move as heat, or they would never make way."""
_SPENDING = 0.85
"""From this fraction of a run on, the price only falls, so that the budget is used up."""
_SOFT, _STIFF = 3.0, 300.0
"""How fast the price of work rises with a zone's excess, at the start of a run and at its end."""


class Rationer:
    """Prices a move so that a few of the budget stay unspent, which lets better moves replace worse ones.

    No swap takes a part over its budget, whatever the price. Where the going price is known, the run
    only mends a plan: the price begins low enough to undo just the weakest moves, and rises only to
    win back those that a shake has overspent.
    """

    def __init__(self, part: Part, quotes: Quotes, random: np.random.Generator) -> None:
        self._part, self._quotes, self._random = part, quotes, random
        self._heat, self._housed = part.items.heat.copy(), np.flatnonzero(part.items.home >= 0)
        budget = max(int(part.terms.moves_left[0]) + int(self._away().sum()), 0)
        most_reserve = min(2 + budget // 100, budget // 3 + 1)
        self._reserve = random.integers(most_reserve + 1) if budget < 100 else most_reserve
        self._mending = part.going_price > 0
        gains = np.sort(quotes.own - quotes.table.min(axis=0))[::-1]
        self._bounds = 1e-9 * self._heat.max(), 4 * max(gains[0], self._heat.max())
        guess = float(gains[min(budget // 2, len(gains) - 1)]) / 2
        self._set_price(part.going_price * random.uniform(0.1, 0.6) if self._mending else guess)

    def worth_a_visit(self) -> Ints:
        """The items that have moved or could pay for a move, and a few others to keep their quotes fresh."""
        promising = self._away() | (self._quotes.own > self._part.terms.move_price[0] / 4)
        return np.flatnonzero(promising | (self._random.random(len(promising)) < 1 / 16))

    def steer(self, fraction: float, stride: float) -> None:
        unspent, price = self._part.terms.moves_left[0], float(self._part.terms.move_price[0])
        rate = min(0.02 + (3 if self._mending else 12) * stride, 0.5)
        exploring = not self._mending and fraction < _SPENDING
        if exploring:
            self._part.going_price = price
        if unspent < (self._reserve if exploring else 0):
            self._set_price(price * (1 + rate + 0.3 * self._mending))
        elif unspent:
            self._set_price(price * (1 - rate))

    def finish(self) -> None:
        self._part.items.heat[:] = self._heat

    def _away(self) -> Flags:
        items = self._part.items
        return (items.cell != items.home) & (items.home != NO_CELL)

    def _set_price(self, price: float) -> None:
        items, terms, housed = self._part.items, self._part.terms, self._housed
        price = float(np.clip(price, *self._bounds))
        rise, terms.move_price[0] = price - terms.move_price[0], price
        self._quotes.table[items.home[housed], housed] -= rise
        self._quotes.own[items.home == items.cell] -= rise
        items.heat[:] = self._heat + _PRICE_HEAT * price


class Leveller:
    """Prices work in the zones that are over their limit, and remembers the best state that it has seen."""

    def __init__(self, part: Part) -> None:
        self._part, self._balance = part, part.goal.balance
        self._best, self._best_cells = self._part.standing, part.items.cell.copy()
        self._stiffen(0.0)

    def steer(self, fraction: float, stride: float) -> None:
        terms = self._part.terms
        if (standing := self._part.standing) < self._best:
            self._best, self._best_cells = standing, self._part.items.cell.copy()
        stiffness = self._stiffen(fraction)
        excess = self._balance.excess(terms.load) + 1e-4  # Aim just under the limit.
        change = (min(0.1 + 10 * stride, 1.0) * stiffness * excess).clip(-0.2, 0.2)
        terms.pressure[:] = (terms.pressure + change * (1 + terms.pressure)).clip(0, MOST_PRESSURE)

    def return_to_best(self) -> None:
        if self._best < self._part.standing:
            self._part.place(self._best_cells)

    def _stiffen(self, fraction: float) -> float:
        terms, stiffness = self._part.terms, _SOFT * (_STIFF / _SOFT) ** fraction**2
        terms.stiffness[:] = stiffness / np.maximum(self._balance.fair_load(terms.load), 1.0)
        return stiffness
