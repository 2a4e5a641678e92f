"""The orders that the search fits: weighted, and cut down to the SKUs at hand.

From here on, an order is a cart's pick list.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from sim import Orders
from sim.arrays import Floats, Ints
from sim.compiled import compiled


class Demand(NamedTuple):
    """Order `o` picks `skus[order_start[o]:order_start[o + 1]]`, and `orders` lists them by SKU likewise."""

    order_start: Ints
    skus: Ints
    sku_start: Ints
    orders: Ints
    weight: Floats
    """By order: what a metre of it costs."""
    copies: Floats
    """By order: how many real orders it stands for."""


def demand_of(dealings: Sequence[Orders], weights: Sequence[Floats], copies: Sequence[float]) -> Demand:
    """The pick lists of some dealings. One more SKU, in no order, stands for empty slots."""
    order_start = np.concatenate([[0], *(lists.sizes for lists in dealings)]).cumsum().astype(np.uint32)
    skus = np.concatenate([lists.picks for lists in dealings]).astype(np.uint32)
    by_sku = _transposed(order_start, skus, len(dealings[0].skus) + 1)
    return Demand(
        order_start, skus, *by_sku, np.concatenate(weights), np.repeat(copies, [len(w) for w in weights])
    )


@compiled
def restricted(demand: Demand, chosen: Ints, leading: int) -> Demand:
    """The demand for some SKUs, numbered as listed, in the orders that hold one of the `leading` first.

    Orders that become identical are merged. They are told apart by a 64-bit sum of their SKUs' hashes.
    """
    sku_start, orders = demand.sku_start, demand.orders
    signature = np.zeros(len(demand.weight), np.uint64)
    for number, sku in enumerate(chosen):
        key = _hashed(number)
        for order in orders[sku_start[sku] : sku_start[sku + 1]]:
            if number < leading or signature[order]:
                signature[order] += key
    merged, weight, count = _merged(signature, demand.weight, demand.copies)

    own_start = np.zeros(len(chosen) + 1, np.uint32)
    lines = 0
    for sku in chosen:
        lines += sku_start[sku + 1] - sku_start[sku]
    own_orders, lines = np.empty(lines + 1, np.uint32), 0
    for number, sku in enumerate(chosen):
        for order in orders[sku_start[sku] : sku_start[sku + 1]]:
            own_orders[lines] = merged[order]
            lines += merged[order] >= 0
        own_start[number + 1] = lines
    order_start, skus = _transposed(own_start, own_orders[:lines], len(weight))
    return Demand(order_start, skus, own_start, own_orders[:lines], weight, count)


@compiled
def _hashed(number: int) -> np.uint64:
    """SplitMix64."""
    key = np.uint64(number + 1) * np.uint64(0x9E3779B97F4A7C15)
    key = (key ^ (key >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    key = (key ^ (key >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return key ^ (key >> np.uint64(31))


@compiled
def _merged(signature: Ints, weight: Floats, count: Floats) -> tuple[Ints, Floats, Floats]:
    """A new number for the first order of each signature but 0, -1 for the rest, and the sums of each."""
    present = np.flatnonzero(signature)
    size = 2
    while size < 2 * len(present):
        size *= 2
    first_with = np.full(size, -1, np.int32)
    merged = np.full(len(signature), -1, np.int32)
    weights, counts, found = np.zeros(len(present)), np.zeros(len(present)), 0
    for order in present:
        place = np.int64(signature[order]) & (size - 1)
        while first_with[place] >= 0 and signature[first_with[place]] != signature[order]:
            place = (place + 1) & (size - 1)
        if first_with[place] < 0:
            first_with[place], merged[order] = order, found
            found += 1
        weights[merged[first_with[place]]] += weight[order]
        counts[merged[first_with[place]]] += count[order]
    return merged, weights[:found], counts[:found]


@compiled
def _transposed(starts: Ints, members: Ints, count: int) -> tuple[Ints, Ints]:
    """Turn lists of members by owner into lists of owners by member."""
    member_start = np.zeros(count + 1, np.uint32)
    for member in members:
        member_start[member + 1] += 1
    for member in range(count):
        member_start[member + 1] += member_start[member]
    filled, owners = member_start.copy(), np.empty(len(members), np.uint32)
    for owner in range(len(starts) - 1):
        for member in members[starts[owner] : starts[owner + 1]]:
            owners[filled[member]] = owner
            filled[member] += 1
    return member_start, owners
