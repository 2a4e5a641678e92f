"""Keeps the relaxation's bands from overflowing."""

import numpy as np

from sim.arrays import Floats
from solver.search import field
from solver.search.allowance import Allowance

FULLNESS_TOLERANCE = 0.04


class Market:
    """The prices at which the items' choices just fill each band."""

    def __init__(self, capacity: Floats, shape: tuple[int, int]) -> None:
        self._capacity = capacity
        self._price = np.zeros(shape[0])
        self._chance = np.empty(shape, np.float32)
        self._least, self._total = np.empty((2, shape[1]), np.float32)
        self._factor, self._factor_serves = np.empty((shape[0], shape[0])), False

    def clear(self, cost: Floats, coldness: Floats, allowance: Allowance) -> Floats:
        """Each item's chances at such prices."""
        excess = self._excess(cost, coldness, self._price)
        for attempt in range(20):
            if np.all(np.abs(excess) <= FULLNESS_TOLERANCE * self._capacity + 0.05) or allowance.over:
                break
            if attempt or not self._factor_serves:
                field.factor_response(self._chance, coldness, 0.02 * float(coldness.min()), self._factor)
                self._factor_serves = True
            step = excess.copy()
            field.price_step(self._factor, step)
            promised = excess @ step
            for _ in range(12):
                excess = self._excess(cost, coldness, self._price + step)
                if excess @ step > -0.5 * promised:  # It has not overshot by much.
                    break
                step, promised = step / 3, promised / 3
            self._price += step
        return self._chance

    def _excess(self, cost: Floats, coldness: Floats, price: Floats) -> Floats:
        filled = np.empty(len(price))
        field.choose(cost, price.astype(np.float32), coldness, self._chance, self._least, self._total, filled)
        return filled - self._capacity
