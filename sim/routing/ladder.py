"""A zone as a ladder: parallel aisles between up to three straight cross aisles."""

from typing import NamedTuple

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import dijkstra

from sim.arrays import Flags, Floats, Ints, frozen
from sim.layout import HEADINGS, Layout
from sim.routing.walkways import walkways_of
from sim.slots import slots_of

MOST_CROSS_AISLES = 3
_DECIMALS = 6


class Ladder(NamedTuple):
    """A column is a line of aisles, and a block the stretch between two cross aisles. The depot has a column.

    Stops are the zone's slots and its depot, sorted by column, run and offset. A run is the stops of
    one column in one block, or of one dead end, which is a spur from a junction.
    """

    across: Floats  # by column: its position
    height: Floats  # by block
    walkable: Flags  # by column and block
    is_full: bool  # Every column can be walked in every block, so a tour needs only those with stops.
    depot: int  # its stop
    node: Ints  # by stop
    column: Ints  # by stop
    run: Ints  # by stop
    part: Ints  # by stop: its block, or for a spur -1 less its cross aisle
    offset: Floats  # by stop: the walk from the block's lower cross aisle, or from the spur's junction


def ladder_of(layout: Layout, zone: int) -> Ladder | None:
    """None unless the ways along a ladder are exactly the shortest ways across the zone's real floor."""
    walkways, slots = walkways_of(layout), np.flatnonzero(slots_of(layout).zone == zone)
    network, first_gate = walkways.network, walkways.first_gate
    aisles = np.unique(network.aisle[slots])
    axes = {int(HEADINGS[layout.aisles[aisle].heading][1] != 0) for aisle in aisles}
    if len(axes) != 1:
        return None
    axis = axes.pop()
    along, across = walkways.points.round(_DECIMALS)[:, [axis, 1 - axis]].T
    openings = first_gate + np.flatnonzero(np.isin(network.aisle[first_gate:], aisles))
    levels = np.unique(along[openings])
    level = levels.searchsorted(along)
    low, high = np.sort(level[first_gate + network.gates[slots]], axis=1).T
    if len(levels) > MOST_CROSS_AISLES or (high - low > 1).any():
        return None

    depot, positions = int(walkways.depot[zone]), np.unique(across[openings])
    depot_column = int(positions.searchsorted(across[depot]))
    column = positions.searchsorted(across)
    column += column >= depot_column
    column[depot] = depot_column
    walkable = np.zeros((len(positions) + 1, len(levels) - 1), bool)
    walkable[column[slots][high > low], low[high > low]] = True
    part = np.where(high > low, low, -1 - low)
    offset = np.abs(along[slots] - levels[low])
    nearest = int(np.abs(levels - along[depot]).argmin())
    if levels[0] < along[depot] < levels[-1] and along[depot] != levels[nearest]:
        part, offset = (
            np.append(part, level[depot] - 1),
            np.append(offset, along[depot] - levels[level[depot] - 1]),
        )
    else:
        part, offset = np.append(part, -1 - nearest), np.append(offset, abs(along[depot] - levels[nearest]))

    nodes = np.append(slots, depot)
    runs = np.unique(
        np.column_stack([column[nodes], part, network.aisle[nodes]]), axis=0, return_inverse=True
    )[1].ravel()
    order = np.lexsort((offset, runs))
    # Walking along the depot's column is allowed if it shortens no way, since a full ladder is quicker.
    for through_depot in (True, False) if part[-1] < 0 else (True,):
        walkable[depot_column] = through_depot
        ladder = Ladder(
            frozen(np.insert(positions, depot_column, across[depot]), float),
            frozen(np.diff(levels), float),
            frozen(walkable, bool),
            bool(walkable.all()),
            int(order.argmax()),
            frozen(nodes[order], np.int32),
            frozen(column[nodes][order], np.int32),
            frozen(runs[order], np.int32),
            frozen(part[order], np.int32),
            frozen(offset[order], float),
        )
        gates = np.append(openings, depot) - first_gate
        on_ladder = _distances(ladder, column[openings] * len(levels) + level[openings])
        if np.allclose(on_ladder, network.between[np.ix_(gates, gates)], rtol=0, atol=1e-5):
            return ladder
    return None


def _distances(ladder: Ladder, junctions: Ints) -> Floats:
    """The shortest ways on a ladder between some junctions, numbered by column, and last the depot."""
    grid = np.arange(len(ladder.across) * (len(ladder.height) + 1)).reshape(len(ladder.across), -1)
    column, block = np.nonzero(ladder.walkable)
    widths = np.repeat(np.diff(ladder.across), grid.shape[1])
    edges = [
        *zip(grid[:-1].ravel(), grid[1:].ravel(), widths, strict=True),
        *zip(grid[column, block], grid[column, block + 1], ladder.height[block], strict=True),
    ]
    own, part, offset = (
        grid[ladder.column[ladder.depot]],
        ladder.part[ladder.depot],
        ladder.offset[ladder.depot],
    )
    edges.append((grid.size, own[part if part >= 0 else -1 - part], offset))
    if part >= 0:
        edges.append((grid.size, own[part + 1], ladder.height[part] - offset))
    tails, heads, lengths = np.array(edges).T
    ends = tails.astype(np.int32), heads.astype(np.int32)
    graph = coo_array((lengths + 1e-12, ends), shape=(grid.size + 1,) * 2)  # A length of 0 would be no edge.
    wanted = np.append(junctions, grid.size)
    return dijkstra(graph.tocsr(), directed=False, indices=wanted)[:, wanted]
