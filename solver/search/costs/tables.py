"""What the compiled swaps read and change while they work on some aisles.

An item is a SKU or an empty slot. The items that may move come first, most picked first. A mark is a
track and a stop on it in one number, `track << STOP_BITS | stop`.
"""

from typing import NamedTuple

from sim.arrays import Floats, Ints
from sim.routing.tour_kernels import Tours

STOP_BITS = 16
STOP_MASK = (1 << STOP_BITS) - 1


class Geometry(NamedTuple):
    tours: Tours
    metres: Floats  # by track and stop
    effort: Floats  # by track and stop: metres, plus the time at the depot as metres
    stops: Ints  # by track
    zone: Ints  # by track
    winding_rank: Ints  # by track
    cell_mark: Ints  # by cell, and AISLE, OUT or BACK
    cell_zone: Ints
    forbidden: Floats  # by kind of item and cell: infinity where the rules forbid it, and else 0


class Items(NamedTuple):
    cell: Ints
    kind: Ints
    home: Ints  # its cell today; NO_CELL if it has none, ELSEWHERE if it lies in others
    temperature_scale: Floats
    pick_effort: Floats  # the time that its picks take, as metres
    mark: Ints  # by AISLE, OUT or BACK, and item, fixed ones included
    farthest: Ints  # by order and track: the two farthest stops
    visitor: Ints  # by order: the last of its items that was visited


class Penalties(NamedTuple):
    """What counts beside the distance: moves, and by zone the workload."""

    move_price: Floats  # one number
    moves_left: Ints  # one number
    distance: Floats  # one number: the weighted distance, kept up to date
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
    track_costs: Floats  # by track and stop, for the item being visited
    random: Ints  # the generator's state
