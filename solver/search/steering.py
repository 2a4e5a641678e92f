"""Prices that hold an annealing run to a move budget and to a balance. They are set anew after each sweep."""

import numpy as np

from sim.arrays import Ints
from solver.search.balance import MOST_PRESSURE
from solver.search.part import Part
from solver.search.space import NO_CELL
from solver.search.state import Quotes

HEAT = 3.0
SOFT, STIFF = 3.0, 300.0
RATE = 0.1


class Rationer:
    """Prices a move so that a few of the budget stay unspent, which lets better moves replace worse ones.

    The budget itself is never exceeded, whatever the price.
    """

    def __init__(self, part: Part, quotes: Quotes, random: np.random.Generator) -> None:
        self._part, self._quotes, self._random = part, quotes, random
        items = part.items
        self._heat, self._housed = items.heat.copy(), np.flatnonzero(items.home >= 0)
        self._budget = int(part.terms.moves_left[0]) + int(self._away().sum())
        gains = np.sort(quotes.own - quotes.table.min(axis=0))[::-1]
        self._least_price = 1e-9 * float(self._heat.max())
        self._set_price(float(gains[min(self._budget // 2, len(gains) - 1)]) / 2)

    def worth_a_visit(self) -> Ints:
        """The items that have moved or could pay for a move, and a few others to keep their quotes fresh."""
        items, price = self._part.items, self._part.terms.move_price[0]
        promising = (items.cell != items.home) & (items.home != NO_CELL) | (self._quotes.own > price / 4)
        return np.flatnonzero(promising | (self._random.random(len(promising)) < 1 / 16))

    def steer(self, fraction: float, stride: float) -> None:
        unspent = self._part.terms.moves_left[0]
        wanted = 2 + self._budget // 100 if fraction < 0.85 else 1
        rate = min(0.02 + 12 * stride, 0.5)
        factor = 1 - rate if unspent >= wanted else 1 + rate * (fraction < 0.85)
        self._set_price(self._part.terms.move_price[0] * factor)

    def _away(self) -> Ints:
        items = self._part.items
        return (items.cell != items.home) & (items.home != NO_CELL)

    def _set_price(self, price: float) -> None:
        items, terms, housed = self._part.items, self._part.terms, self._housed
        price = float(np.clip(price, self._least_price, 1e12 * self._least_price))
        rise, terms.move_price[0] = price - terms.move_price[0], price
        self._quotes.table[items.home[housed], housed] -= rise
        self._quotes.own[items.home == items.cell] -= rise
        items.heat[:] = self._heat + HEAT * price  # Rarely picked items must be warm enough to make way.


class Leveller:
    """Prices work in the zones that are over their limit, and remembers the best state that it has seen."""

    def __init__(self, part: Part) -> None:
        self._part, self._balance = part, part.goal.balance
        self._best, self._best_cells = self._standing(), part.items.cell.copy()
        self._stiffen(0.0)

    def steer(self, fraction: float, stride: float) -> None:
        terms = self._part.terms
        if (standing := self._standing()) < self._best:
            self._best, self._best_cells = standing, self._part.items.cell.copy()
        stiffness = self._stiffen(fraction)
        excess = self._balance.excess(terms.load) + 1e-4  # Aim just under the limit.
        change = (min(RATE + 10 * stride, 1.0) * stiffness * excess).clip(-0.2, 0.2)
        terms.pressure[:] = (terms.pressure + change * (1 + terms.pressure)).clip(0, MOST_PRESSURE)

    def return_to_best(self) -> None:
        if self._best < self._standing():
            self._part.place(self._best_cells)

    def _standing(self) -> tuple[float, float]:
        return self._balance.overload(self._part.terms.load), self._part.distance

    def _stiffen(self, fraction: float) -> float:
        terms, stiffness = self._part.terms, SOFT * (STIFF / SOFT) ** fraction**2
        terms.stiffness[:] = stiffness / np.maximum(self._balance.fair_load(terms.load), 1.0)
        return stiffness
