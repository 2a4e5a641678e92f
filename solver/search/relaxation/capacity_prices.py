"""Newton's method for the capacity prices of aisle segments."""

import numpy as np

from sim.arrays import Floats
from solver.search.relaxation import kernels
from solver.search.work_limit import WorkLimit

FULLNESS_TOLERANCE = 0.04


class CapacityPrices:
    """The prices at which the items' choices just fill each segment."""

    def __init__(self, capacity: Floats, shape: tuple[int, int]) -> None:
        self._capacity = capacity
        self._price = np.zeros(shape[0])
        self._probability = np.empty(shape, np.float32)
        self._least, self._total = np.empty((2, shape[1]), np.float32)
        self._factor, self._factor_serves = np.empty((shape[0], shape[0])), False

    def assign(self, cost: Floats, inverse_temperature: Floats, limit: WorkLimit) -> Floats:
        """Update the prices for `cost`, and return the probabilities. Both are by segment and item."""
        excess = self._excess(cost, inverse_temperature, self._price)
        for attempt in range(20):
            if np.all(np.abs(excess) <= FULLNESS_TOLERANCE * self._capacity + 0.05) or limit.over:
                break
            if attempt or not self._factor_serves:
                kernels.factor_hessian(
                    self._probability,
                    inverse_temperature,
                    0.02 * float(inverse_temperature.min()),
                    self._factor,
                )
                self._factor_serves = True
            step = excess.copy()
            kernels.newton_step(self._factor, step)
            promised = excess @ step
            for _ in range(12):
                excess = self._excess(cost, inverse_temperature, self._price + step)
                if excess @ step > -0.5 * promised:  # It has not overshot by much.
                    break
                step, promised = step / 3, promised / 3
            self._price += step
        return self._probability

    def _excess(self, cost: Floats, inverse_temperature: Floats, price: Floats) -> Floats:
        filled = np.empty(len(price))
        kernels.softmin(
            cost,
            price.astype(np.float32),
            inverse_temperature,
            self._probability,
            self._least,
            self._total,
            filled,
        )
        return filled - self._capacity
