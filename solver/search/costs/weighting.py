"""The orders as the search counts them, so that a plan holds next month and not only on its own history."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from sim import Orders
from sim.arrays import Floats, Ints
from sim.batches import Batches
from solver.search.costs.demand import Demand, demand_of


@dataclass(frozen=True, eq=False)
class Weighting:
    dealings: tuple[Batches, ...]
    """Ways to put the orders on carts, which count equally. The first is the warehouse's own."""
    weights: Floats
    """By order, with a mean of 1."""
    prior_picks: Floats
    """By SKU: imagined picks, which outweigh a rare SKU's chance pairings."""
    prior_trip_share: float = 1.0
    """How much of a trip of its own an imagined pick takes."""
    debuts: Orders | None = None
    """Imagined pick lists that hold the SKUs without picks, in case those are new."""
    debut_weight: float = 0.0
    doubles: Ints | None = None
    """By SKU: the one to put in its place, to test whether a plan relies on the carts of rare SKUs."""

    @property
    def orders(self) -> Orders:
        return self.dealings[0].orders

    @cached_property
    def of_picked_skus(self) -> "Weighting":
        """Without the prior of SKUs that nobody picks: it is no reason for a move, unless they may be new."""
        prior_picks = self.prior_picks * (self.orders.frequency > 0)
        is_same = np.array_equal(prior_picks, self.prior_picks)
        return self if is_same or self.debuts else replace(self, prior_picks=prior_picks)

    @property
    def pick_lists(self) -> list[Orders]:
        return [carts.pick_lists for carts in self.dealings]

    @cached_property
    def lines(self) -> int:
        return sum(lists.lines for lists in self.pick_lists)

    @cached_property
    def cart_weights(self) -> list[Floats]:
        """By dealing and cart: the mean weight of its orders, shared among the dealings."""
        count = len(self.dealings)
        return [np.bincount(carts.of_order, self.weights) / carts.sizes / count for carts in self.dealings]

    @cached_property
    def prior_trips(self) -> Floats:
        return self.prior_picks * self.prior_trip_share

    @cached_property
    def imagined_picks(self) -> Floats:
        """By SKU: those of the prior, and of the debuts."""
        if self.debuts is None:
            return self.prior_picks
        unpicked = self.orders.frequency == 0
        return self.prior_picks + unpicked * self.debut_weight * self.debuts.frequency[unpicked].mean()

    @cached_property
    def demand(self) -> Demand:
        lists, weights = self.pick_lists, self.cart_weights
        copies = [1 / len(lists)] * len(lists)
        if self.debuts is None:
            return demand_of(lists, weights, copies)
        debut_weights = np.full(len(self.debuts), self.debut_weight)
        return demand_of([*lists, self.debuts], [*weights, debut_weights], [*copies, 0.0])

    @cached_property
    def picks(self) -> Floats:
        return weighted_sums(self.orders, self.weights)

    @cached_property
    def units(self) -> Floats:
        return weighted_sums(self.orders, self.weights, self.orders.line_units)

    @cached_property
    def frequency(self) -> Floats:
        return self.picks + self.prior_picks

    @cached_property
    def fastest_first(self) -> Ints:
        return np.argsort(-self.frequency, kind="stable")


def weighted_sums(orders: Orders, weights: Floats, by_line: Floats | float = 1.0) -> Floats:
    """By SKU: its weighted picks, or the weighted sum of a value of each line."""
    return np.bincount(orders.picks, weights[orders.line_orders] * by_line, len(orders.skus)).astype(float)
