"""Which orders share a cart. A batch is the orders on one cart, and its picks in one zone are one trip."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from sim.arrays import Ints, frozen
from sim.orders import Orders


@dataclass(frozen=True, eq=False)
class Batches:
    """Batches are numbered in the order of their first orders, and none spans two days."""

    orders: Orders
    of_order: Ints
    """The batch of each order."""

    def __post_init__(self) -> None:
        object.__setattr__(self, "of_order", frozen(self.of_order, np.int32))

    @classmethod
    def singly(cls, orders: Orders) -> "Batches":
        return cls(orders, np.arange(len(orders)))

    @classmethod
    def numbered(cls, orders: Orders, carts: Ints) -> "Batches":
        """Batches from any number for each order's cart."""
        _, first, cart = np.unique(carts, return_index=True, return_inverse=True)
        return cls(orders, np.argsort(np.argsort(first))[cart])

    def __len__(self) -> int:
        return len(self.sizes)

    @cached_property
    def are_single(self) -> bool:
        return len(self) == len(self.orders)

    @cached_property
    def sizes(self) -> Ints:
        """The number of orders in each batch."""
        return frozen(np.bincount(self.of_order), np.int64)

    @cached_property
    def first_order(self) -> Ints:
        starts, members = self._members
        return frozen(members[starts[:-1]], np.int32)

    def orders_in(self, batch: int) -> Ints:
        starts, members = self._members
        return members[starts[batch] : starts[batch + 1]]

    @property
    def pick_lists(self) -> Orders:
        """Each batch as one order, named and dated as its first, whose lines are the cart's stops."""
        return self.orders if self.are_single else self._merged[0]

    @cached_property
    def picks_at_stop(self) -> Ints:
        """For each line of `pick_lists`: how many of the batch's orders hold its SKU."""
        return frozen(np.ones(self.orders.lines) if self.are_single else self._merged[1], np.int32)

    @cached_property
    def _members(self) -> tuple[Ints, Ints]:
        return np.append(0, self.sizes.cumsum()), np.argsort(self.of_order, kind="stable")

    @cached_property
    def _merged(self) -> tuple[Orders, Ints]:
        orders, width = self.orders, max(len(self.orders.skus), 1)
        keys = self.of_order[orders.line_orders].astype(np.int64) * width + orders.picks
        keys, picks = np.unique(keys, return_counts=True)
        firsts = orders.take(self.first_order)
        starts = np.searchsorted(keys, np.arange(len(self) + 1) * width)
        return Orders(orders.skus, firsts.ids, starts, keys % width, firsts.days), picks


def day_starts_of(orders: Orders, orders_per_day: int | None) -> Ints:
    """The first order of each day, and last the number of orders. Dates without orders are no days."""
    count = len(orders)
    if not count:
        return np.zeros(1, np.int64)
    if orders.days is None:
        return np.append(np.arange(0, count, min(orders_per_day or count, count)), count)
    return np.concatenate([[0], np.flatnonzero(orders.days[1:] != orders.days[:-1]) + 1, [count]])
