"""The compiled loops that group orders by nearness."""

from typing import NamedTuple

import numpy as np

from sim.arrays import Floats, Ints
from sim.compiled import compiled, inlined, uncounted

_OVERLAP_WEIGHT = 0.3
"""Of orders that add alike to a cart, the seed algorithm takes the one that would walk most alone."""
_ATTEMPTS = 8
"""Draws for each trial, since many overload a cart."""
_NEIGHBOURS = 24
"""A partner is mostly the order of one of so many picks that lie closest to one of the order's own."""


class Waves(NamedTuple):
    starts: Ints  # by wave: its first order
    of_order: Ints
    line_starts: Ints  # by order
    slots: Ints  # by line
    units: Floats  # by order
    most_orders: int
    most_units: float
    place: Ints  # by line: where it stands among the lines sorted by wave, aisle and depth
    order_at: Ints  # by such a place


class Carts(NamedTuple):
    of_order: Ints
    orders: Ints  # by cart and seat
    size: Ints
    length: Floats

    @classmethod
    def of(cls, waves: Waves, of_order: Ints, length: Floats) -> "Carts":
        by_cart, size = np.argsort(of_order, kind="stable"), np.bincount(of_order, minlength=len(of_order))
        orders = np.zeros((len(of_order), waves.most_orders), np.int32)
        carts = of_order[by_cart]
        orders[carts, np.arange(len(carts)) - (size.cumsum() - size)[carts]] = by_cart
        return cls(of_order.astype(np.int64), orders, size, length)


class Trials(NamedTuple):
    """Trial `t` gives new orders to two carts, which are its rows `2t` and `2t + 1`."""

    cart: Ints
    orders: Ints  # by row and seat
    size: Ints
    starts: Ints  # by row: where its pick list begins in `slots`
    slots: Ints

    @classmethod
    def empty(cls, waves: Waves, count: int) -> "Trials":
        cart, size = np.zeros((2, 2 * count), np.int64)
        orders = np.zeros((2 * count, waves.most_orders + 2), np.int32)
        slots = np.zeros(32 * len(waves.slots), np.int32)
        return cls(cart, orders, size, np.zeros(2 * count + 1, np.int64), slots)


@compiled
def seed_carts(waves: Waves, tracks: Ints, metres: Floats) -> Ints:
    """Start each cart with the order that walks most, and add those that add least.

    A cart's walk is estimated as the sum, over the `tracks` of its lines, of the most `metres` on each.
    """
    cart_of, alone = np.full(len(waves.units), -1), np.zeros(len(waves.units))
    reached, own = np.zeros(tracks.max() + 1 if len(tracks) else 0), metres.copy()
    for order in range(len(alone)):  # Within an order, only the farthest pick on each track counts.
        lines = range(waves.line_starts[order], waves.line_starts[order + 1])
        _extend(reached, tracks, metres, lines)
        for line in lines:
            for kind in range(2):
                own[line, kind], reached[tracks[line, kind]] = reached[tracks[line, kind]], 0.0
                alone[order] += own[line, kind]
    for wave in range(len(waves.starts) - 1):
        cart, size, load = waves.starts[wave], 0, 0.0
        while cart < waves.starts[wave + 1]:
            chosen, least = -1, np.inf
            for order in range(waves.starts[wave], waves.starts[wave + 1] if size < waves.most_orders else 0):
                if cart_of[order] >= 0 or (size and load + waves.units[order] > waves.most_units):
                    continue
                added = 0.0
                for line in range(waves.line_starts[order], waves.line_starts[order + 1]):
                    for kind in range(2):
                        added += max(own[line, kind] - reached[tracks[line, kind]], 0.0)
                score = added - _OVERLAP_WEIGHT * (alone[order] - added) if size else -added
                if score < least:
                    chosen, least = order, score
            if chosen >= 0:
                cart_of[chosen], size, load = cart, size + 1, load + waves.units[chosen]
                _extend(reached, tracks, own, range(waves.line_starts[chosen], waves.line_starts[chosen + 1]))
            else:
                cart, size, load = cart + 1 if size else waves.starts[wave + 1], 0, 0.0
                reached[:] = 0.0
    return cart_of


@inlined
def _extend(reached: Floats, tracks: Ints, metres: Floats, lines: range) -> None:
    for line in lines:
        for kind in range(2):
            reached[tracks[line, kind]] = max(reached[tracks[line, kind]], metres[line, kind])


@uncounted
def propose(waves: Waves, carts: Carts, trials: Trials, random: Ints) -> int:
    """Draw exchanges of up to two orders each way that overload no cart. Returns how many it made."""
    made, orders, size, line_starts = 0, trials.orders, trials.size, waves.line_starts
    for _ in range(_ATTEMPTS * len(size) // 2):
        order = _below(random, len(waves.units))
        one, other = 2 * made, 2 * made + 1
        trials.cart[one], trials.cart[other] = (
            carts.of_order[order],
            _partner_cart(waves, carts, order, random),
        )
        if trials.cart[one] == trials.cart[other]:
            continue
        for row in (one, other):
            size[row] = carts.size[trials.cart[row]]
            for seat in range(size[row]):
                orders[row, seat] = carts.orders[trials.cart[row], seat]
        if not _exchange(waves, orders, size, one, order, random):
            continue
        end = trials.starts[one]
        for row in (one, other):
            for seat in range(size[row]):
                for line in range(line_starts[orders[row, seat]], line_starts[orders[row, seat] + 1]):
                    trials.slots[end], end = waves.slots[line], end + 1
            trials.starts[row + 1] = end
        made += 1
        if 2 * made == len(size) or end + len(waves.slots) > len(trials.slots):
            break
    return made


@inlined
def _partner_cart(waves: Waves, carts: Carts, order: int, random: Ints) -> int:
    """Mostly that of an order with a pick nearby; else any order's, or now and then an empty one."""
    first, end = waves.starts[waves.of_order[order]], waves.starts[waves.of_order[order] + 1]
    lines, draw = waves.line_starts[order + 1] - waves.line_starts[order], _below(random, 32)
    if draw < 20 and lines:
        place = waves.place[waves.line_starts[order] + _below(random, lines)]
        place += _below(random, _NEIGHBOURS + 1) - _NEIGHBOURS // 2
        place = min(max(place, waves.line_starts[first]), waves.line_starts[end] - 1)
        return carts.of_order[waves.order_at[place]]
    anyone = first + _below(random, end - first)
    return carts.of_order[anyone] if draw < 31 else anyone


@inlined
def _exchange(waves: Waves, orders: Ints, size: Ints, one: int, order: int, random: Ints) -> bool:
    """Hand `order`, and perhaps another, from row `one` to the next, and some back. False on overload."""
    other, seat, draw = one + 1, 0, _below(random, 16)
    while orders[one, seat] != order:
        seat += 1
    kept, theirs = size[one] - 1, size[other]
    _hand_over(orders, size, one, seat, other)
    if draw < 2 and kept:
        _hand_over(orders, size, one, _below(random, kept), other)
    for returned in range(min(theirs, 2)):
        if (returned or draw % 2) and _fits(waves, orders, size, other):
            break
        seat = _below(random, theirs - returned)
        orders[other, seat], orders[other, theirs - returned - 1] = (
            orders[other, theirs - returned - 1],
            orders[other, seat],
        )
        _hand_over(orders, size, other, theirs - returned - 1, one)
    return _fits(waves, orders, size, one) and _fits(waves, orders, size, other)


@inlined
def _hand_over(orders: Ints, size: Ints, source: int, seat: int, target: int) -> None:
    orders[target, size[target]], orders[source, seat] = (
        orders[source, seat],
        orders[source, size[source] - 1],
    )
    size[source], size[target] = size[source] - 1, size[target] + 1


@inlined
def _fits(waves: Waves, orders: Ints, size: Ints, row: int) -> bool:
    is_light = _load(waves, orders, size, row) <= waves.most_units
    return size[row] <= 1 or (size[row] <= waves.most_orders and is_light)


@inlined
def _load(waves: Waves, orders: Ints, size: Ints, row: int) -> float:
    load = 0.0
    for seat in range(size[row]):
        load += waves.units[orders[row, seat]]
    return load


@compiled
def accept(
    waves: Waves, carts: Carts, trials: Trials, lengths: Floats, slack: Floats, packing: float
) -> None:
    """Take each trial that adds less than its slack, unless an earlier one has changed its carts.

    A cart earns `packing` times the square of its share of the units, so carts tend to fill or empty.
    """
    changed = np.zeros(len(carts.size), np.bool_)
    for trial in range(len(slack)):
        one, other = trials.cart[2 * trial], trials.cart[2 * trial + 1]
        added = lengths[2 * trial] + lengths[2 * trial + 1] - carts.length[one] - carts.length[other]
        for row in (2 * trial, 2 * trial + 1):
            before = _load(waves, carts.orders, carts.size, trials.cart[row]) / waves.most_units
            added -= packing * (
                (_load(waves, trials.orders, trials.size, row) / waves.most_units) ** 2 - before**2
            )
        if changed[one] or changed[other] or added >= slack[trial] or abs(added) < 1e-9:
            continue
        for row in (2 * trial, 2 * trial + 1):
            cart = trials.cart[row]
            changed[cart], carts.size[cart], carts.length[cart] = True, trials.size[row], lengths[row]
            for seat in range(trials.size[row]):
                carts.orders[cart, seat], carts.of_order[trials.orders[row, seat]] = (
                    trials.orders[row, seat],
                    cart,
                )


@inlined
def _below(random: Ints, limit: int) -> int:
    """A whole number from 0 up to `limit`, from a linear congruential generator."""
    random[0] = random[0] * 6364136223846793005 + 1442695040888963407
    return ((random[0] >> 33) & 0x7FFFFFFF) * limit >> 31
