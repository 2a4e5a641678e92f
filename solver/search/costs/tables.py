"""What the compiled swaps read and change while they work on some aisles, beside the trip model.

An item is a SKU or an empty slot. The items that may move come first, most picked first. Time is counted as
the metres that could be walked in it.
"""

from typing import NamedTuple

from sim.arrays import Floats, Ints


class Cells(NamedTuple):
    aisle: Ints  # its rank
    zone: Ints
    size_class: Ints
    prior_trip: Floats  # the cost of an imagined trip to it
    forbidden: Floats  # by kind of item and cell: infinity where the rules forbid it, and else 0


class Items(NamedTuple):
    cell: Ints
    kind: Ints
    home: Ints  # its cell today; NO_CELL if it has none, ELSEWHERE if that is no part of the subproblem
    temperature_scale: Floats
    prior_trips: Floats
    shelf_cost: Floats  # by item and size class: reaching and refilling, where labour is minimized
    pick_effort: Floats  # by item and size class: what its picks add to the workload
    visitor: Ints  # by order: the last of its items that was visited


class Penalties(NamedTuple):
    """The cost, and what counts beside it: moves, and by zone the workload."""

    move_price: Floats  # one number
    moves_left: Ints  # one number
    cost: Floats  # one number, kept up to date
    load: Floats  # the effort of all the zone's pickers
    block: Ints
    block_sum: Floats  # room for a figure by block
    allowed_share: Floats  # of the block's load
    multiplier: Floats  # the Lagrange multiplier: the price of effort at the limit
    penalty_weight: Floats  # how fast that price rises beyond; 0 where there is no limit
    work_price: Floats  # the price of effort now


class CostCache(NamedTuple):
    """What each item would cost in each cell, as of its last visit."""

    table: Floats  # by cell and item
    own: Floats  # by item, in its own cell
    row: Floats  # by cell, for the item being visited
    random: Ints  # the generator's state
