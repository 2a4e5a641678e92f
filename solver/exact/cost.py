"""What the exact method minimizes: metres, or seconds of labour. Both are linear in the same terms."""

import numpy as np

from sim import Plan
from sim.arrays import Ints
from sim.labour import slot_seconds
from solver.problem import Problem


class Cost:
    def __init__(self, problem: Problem) -> None:
        self._problem, shift, orders = problem, problem.shift, problem.orders
        self.per_metre, self.per_trip = 1.0, 0.0
        self.at_shelf = np.zeros((len(problem.skus), 1))
        """By SKU and `shelf`."""
        self.shelf: Ints = np.zeros_like(problem.capacities.slot_sizes.of_slot)
        """By slot: its size class, where that matters."""
        if problem.minimizes_labour:
            self.per_metre, self.per_trip = 1 / shift.speed, shift.depot_seconds
            self.shelf = problem.capacities.slot_sizes.of_slot
            at_shelf = slot_seconds(problem.capacities, orders.frequency, orders.units, shift)
            self.at_shelf = at_shelf + shift.pick_seconds * orders.frequency[:, None]

    def of(self, slots: Ints) -> float:
        """As `sim` measures it. SKUs without a slot cost nothing."""
        problem = self._problem
        trips = problem.walk(Plan(problem.skus, slots))
        return problem.labour(trips).seconds if problem.minimizes_labour else trips.total
