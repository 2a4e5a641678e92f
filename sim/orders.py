"""An order history: which SKUs were picked together, and when."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike, NDArray

from sim.arrays import Flags, Floats, Ints, frozen, ranges

Days = NDArray[np.datetime64]


@dataclass(frozen=True, eq=False)
class Orders:
    """Orders, oldest first. Order `i` picks the SKUs `picks[starts[i]:starts[i + 1]]`, each once.

    `picks` index `skus`, which may also list SKUs that no order holds. Build one with `from_lists` or
    `from_lines`, which establish all that.
    """

    skus: tuple[str, ...]
    ids: tuple[str, ...]
    starts: Ints
    picks: Ints
    days: Days | None = None
    quantities: Floats | None = None
    """The units of each line, where they are known."""
    carts: tuple[str, ...] | None = None
    """The batch that each order is recorded in, where the file has them; '' for none."""

    def __post_init__(self) -> None:
        object.__setattr__(self, "starts", frozen(self.starts, np.int64))
        object.__setattr__(self, "picks", frozen(self.picks, np.int32))
        if self.days is not None:
            object.__setattr__(self, "days", frozen(self.days, "datetime64[D]"))
        if self.quantities is not None:
            object.__setattr__(self, "quantities", frozen(self.quantities, float))

    @classmethod
    def from_lists(cls, orders: Iterable[Iterable[str]], days: ArrayLike | None = None) -> "Orders":
        """Build orders named 1, 2, 3… from one list of SKUs, and perhaps one date, each."""
        baskets = [list(basket) for basket in orders]
        codes: dict[str, int] = {}
        line_skus = np.array([codes.setdefault(sku, len(codes)) for basket in baskets for sku in basket], int)
        line_orders = np.repeat(np.arange(len(baskets)), np.array([len(basket) for basket in baskets], int))
        ids = [str(number + 1) for number in range(len(baskets))]
        times = None if days is None else np.array(days, "datetime64[D]")
        return cls.from_lines(ids, list(codes), line_orders, line_skus, times)

    @classmethod
    def from_lines(
        cls,
        ids: Sequence[str],
        skus: Sequence[str],
        line_orders: Ints,
        line_skus: Ints,
        times: Days | None,
        quantities: Floats | None = None,
        carts: Sequence[str] | None = None,
    ) -> "Orders":
        """Build orders from lines that index `ids` and `skus`, merging repeats.

        `times` has one entry per id and sorts the orders. Without it they keep the order of `ids`.
        `quantities` has one per line, and those of repeats add up. `carts` has one per id.
        """
        width = max(len(skus), 1)
        keys = line_orders.astype(np.int64) * width + line_skus
        if quantities is None:
            keys = np.sort(keys)
            keys = keys[np.diff(keys, prepend=-1) != 0]
        else:
            keys, merged = np.unique(keys, return_inverse=True)
            quantities = np.bincount(merged, quantities, len(keys)).astype(float)
        starts = np.searchsorted(keys, np.arange(len(ids) + 1) * width)
        orders = cls(
            tuple(skus),
            tuple(ids),
            starts,
            keys % width,
            times,
            quantities,
            None if carts is None else tuple(carts),
        )
        by_time = np.arange(len(ids)) if times is None else np.argsort(times, kind="stable")
        return orders.take(by_time[orders.sizes[by_time] > 0])

    def __len__(self) -> int:
        return len(self.ids)

    @property
    def lines(self) -> int:
        return len(self.picks)

    @cached_property
    def sizes(self) -> Ints:
        return frozen(np.diff(self.starts), np.int64)

    @cached_property
    def line_orders(self) -> Ints:
        """The order of each line."""
        return frozen(np.repeat(np.arange(len(self)), self.sizes), np.int32)

    @cached_property
    def frequency(self) -> Ints:
        """The picks of each SKU."""
        return frozen(np.bincount(self.picks, minlength=len(self.skus)), np.int64)

    @property
    def line_units(self) -> Floats:
        """The units of each line: 1 where quantities are unknown."""
        return np.ones(self.lines) if self.quantities is None else self.quantities

    @cached_property
    def units(self) -> Floats:
        """The units picked of each SKU."""
        return frozen(np.bincount(self.picks, self.quantities, len(self.skus)), float)

    @cached_property
    def units_by_order(self) -> Floats:
        return frozen(np.bincount(self.line_orders, self.quantities, len(self)), float)

    @cached_property
    def by_sku(self) -> tuple[Ints, Ints]:
        """`(starts, orders)`: SKU `s` is in `orders[starts[s]:starts[s + 1]]`, oldest first."""
        starts = np.concatenate([[0], np.cumsum(self.frequency)])
        orders = self.line_orders[np.argsort(self.picks, kind="stable")]
        return frozen(starts, np.int64), frozen(orders, np.int32)

    def skus_in(self, order: int) -> Ints:
        return self.picks[self.starts[order] : self.starts[order + 1]]

    def holding(self, sku: int) -> Ints:
        """The orders that hold a SKU."""
        starts, orders = self.by_sku
        return orders[starts[sku] : starts[sku + 1]]

    def take(self, orders: Ints) -> "Orders":
        """Some of the orders, with the same list of SKUs."""
        sizes = self.sizes[orders]
        lines = ranges(self.starts[orders], sizes)
        return Orders(
            self.skus,
            tuple(map(self.ids.__getitem__, orders.tolist())),
            np.concatenate([[0], np.cumsum(sizes)]),
            self.picks[lines],
            None if self.days is None else self.days[orders],
            None if self.quantities is None else self.quantities[lines],
            None if self.carts is None else tuple(map(self.carts.__getitem__, orders.tolist())),
        )

    def without(self, skus: Flags) -> "Orders":
        """The orders without the picks of some SKUs. An order that has no others is dropped."""
        kept = ~skus[self.picks]
        if kept.all():
            return self
        starts = np.append(0, kept.cumsum())[self.starts]
        quantities = None if self.quantities is None else self.quantities[kept]
        thinned = replace(self, starts=starts, picks=self.picks[kept], quantities=quantities)
        return thinned.take(np.flatnonzero(thinned.sizes))

    def split(self, first_recent: int) -> tuple["Orders", "Orders"]:
        return self.take(np.arange(first_recent)), self.take(np.arange(first_recent, len(self)))

    def followed_by(self, later: "Orders") -> "Orders":
        """These orders and then `later`, whose SKUs they list. Dates are kept only if all have one."""
        if not len(later):
            return self
        later = later.for_skus(self.skus)
        counted = self.quantities is not None or later.quantities is not None
        carts = (self.carts or ("",) * len(self)) + (later.carts or ("",) * len(later))
        return Orders(
            self.skus,
            self.ids + later.ids,
            np.concatenate([self.starts, later.starts[1:] + self.lines]),
            np.concatenate([self.picks, later.picks]),
            None if self.days is None or later.days is None else np.concatenate([self.days, later.days]),
            np.concatenate([self.line_units, later.line_units]) if counted else None,
            None if self.carts is None and later.carts is None else carts,
        )

    def start_of_last(self, share: float) -> int:
        """The first of the last `share` of the orders, moved to the nearest start of a day."""
        wanted = round(len(self) * (1 - share))
        if self.days is None or wanted >= len(self):
            return max(wanted, min(1, len(self)))
        day_starts = np.flatnonzero(self.days[1:] != self.days[:-1]) + 1
        return int(day_starts[np.abs(day_starts - wanted).argmin()]) if len(day_starts) else len(self)

    def for_skus(self, skus: tuple[str, ...]) -> "Orders":
        """The same orders, coded by another list that has every SKU they pick."""
        if skus is self.skus or skus == self.skus:
            return self
        picks = recode(self.skus, skus)[self.picks]
        if (picks < 0).any():
            raise ValueError("The new list of SKUs lacks some that the orders pick.")
        return replace(self, skus=skus, picks=picks)


def recode(skus: Sequence[str], into: Sequence[str]) -> Ints:
    """The index in `into` of each of `skus`, or -1."""
    index = {sku: code for code, sku in enumerate(into)}
    return np.fromiter((index.get(sku, -1) for sku in skus), np.int32, len(skus))
