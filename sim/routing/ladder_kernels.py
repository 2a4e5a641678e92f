"""Ratliff and Rosenthal's recursion, compiled: the length and order of shortest tours on a ladder."""

from typing import NamedTuple

import numpy as np

from sim.arrays import Floats, Ints
from sim.compiled import compiled, inlined, signed, uncounted
from sim.routing.ladder import Ladder
from sim.routing.ladder_states import (
    CLOSED,
    EMPTY,
    FROM_BOTH,
    FROM_HIGH,
    FROM_LOW,
    ONCE,
    SKIP,
    TWICE,
    Transitions,
)


class _Tables(NamedTuple):
    """One trip's recursion. A step is a column that the tour may use."""

    stops: Ints  # the trip's stops, with the depot
    column: Ints  # by step
    required: Ints  # by step: the junctions that spurs start from, as bits
    cost: Floats  # by step, block and way
    picks: Ints  # by step and block: where in `stops` its picks begin, pass their largest gap, and end
    value: Floats  # by step, block (the last is before crossing to the next column) and state


@compiled
def tour_lengths(
    ladder: Ladder, moves: Transitions, trips: Ints, starts: Ints, stops: Ints, lengths: Floats
) -> None:
    """Fill in the length of each of `trips`. Trip `i` has the ascending `stops[starts[i]:starts[i + 1]]`."""
    tables = _tables_for(ladder, moves, starts)
    for trip in trips:
        lengths[trip] = _recurse(ladder, moves, tables, stops, starts[trip], starts[trip + 1])[0]


@compiled
def tour_orders(
    ladder: Ladder, moves: Transitions, trips: Ints, starts: Ints, stops: Ints, nodes: Ints
) -> None:
    """Fill in the nodes of each of `trips`, in the order of its shortest tour."""
    tables = _tables_for(ladder, moves, starts)
    for trip in trips:
        count = starts[trip + 1] - starts[trip] + 1
        steps = _recurse(ladder, moves, tables, stops, starts[trip], starts[trip + 1])[1]
        edges = _chosen_edges(ladder, moves, tables, steps, count)
        order = _euler_order(edges, steps * (len(ladder.height) + 1), count)
        depot = 0
        while tables.stops[order[depot]] != ladder.depot:
            depot += 1
        for place in range(1, count):
            nodes[starts[trip] + place - 1] = ladder.node[tables.stops[order[(depot + place) % count]]]


@compiled
def _tables_for(ladder: Ladder, moves: Transitions, starts: Ints) -> _Tables:
    longest, columns, blocks = 0, len(ladder.across), len(ladder.height)
    for trip in range(len(starts) - 1):
        longest = max(longest, starts[trip + 1] - starts[trip])
    return _Tables(
        np.empty(longest + 1, np.uint32),
        np.empty(columns, np.uint32),
        np.empty(columns, np.uint32),
        np.empty((columns, blocks, FROM_BOTH + 1)),
        np.empty((columns, blocks, 3), np.int64),
        np.empty((columns + 1, blocks + 1, moves.along.shape[2] + 1)),
    )


@uncounted
def _recurse(
    ladder: Ladder, moves: Transitions, tables: _Tables, given: Ints, begin: int, end: int
) -> tuple[float, int]:
    """Fill the tables for one trip. Returns its length and the number of steps."""
    stops, count = tables.stops, end - begin + 1
    stops[0] = ladder.depot
    for index in range(1, count):
        before, stop = stops[index - 1], np.uint32(given[begin + index - 1])
        stops[index - 1], stops[index] = min(before, stop), max(before, stop)
    spurs, steps = _price_columns(ladder, tables, count)

    along, across_starts, across = moves
    value, cost, blocks, states = tables.value, tables.cost, len(ladder.height), along.shape[2]
    for step in range(steps + 1):
        for block in range(blocks + 1):
            for state in range(states):
                value[step, block, state] = np.inf
    value[0, 0, EMPTY] = 0.0
    for step in range(steps):
        for block in range(blocks):
            for way in range(FROM_BOTH + 1):
                added = cost[step, block, way]
                if added < np.inf:
                    for state in range(states):
                        after = along[block, way, state]
                        value[step, block + 1, after] = min(
                            value[step, block + 1, after], value[step, block, state] + added
                        )
        width, required = _width(ladder.across, tables.column, step, steps), tables.required[step]
        for row in range(across_starts[required], across_starts[required + 1]):
            length = value[step, blocks, across[row, 0]] + width * across[row, 2]
            value[step + 1, 0, across[row, 1]] = min(value[step + 1, 0, across[row, 1]], length)
    return value[steps, 0, CLOSED] + spurs, steps


@inlined
def _width(across: Floats, column: Ints, step: int, steps: int) -> float:
    return across[column[step + 1]] - across[column[step]] if step + 1 < steps else 0.0


@inlined
def _price_columns(ladder: Ladder, tables: _Tables, count: int) -> tuple[float, int]:
    """Fill in each step's column and costs. Returns the walk in spurs, and the number of steps."""
    stops, cost, offset = tables.stops, tables.cost, ladder.offset
    spurs, step, end = 0.0, 0, 0
    while end < count if ladder.is_full else step < len(ladder.across):
        column = np.uint32(ladder.column[stops[end]] if ladder.is_full else step)
        tables.column[step], tables.required[step] = column, 0
        for block in range(len(ladder.height)):
            height = ladder.height[block] if ladder.walkable[column, block] else np.inf
            cost[step, block, SKIP], cost[step, block, ONCE], cost[step, block, TWICE] = (
                0.0,
                height,
                2 * height,
            )
            cost[step, block, FROM_LOW] = cost[step, block, FROM_HIGH] = cost[step, block, FROM_BOTH] = np.inf
            tables.picks[step, block, 0] = tables.picks[step, block, 2] = 0
        while end < count and ladder.column[stops[end]] == column:
            begin, behind_gap, gap, part = end, end, -np.inf, ladder.part[stops[end]]
            end += 1
            while end < count and ladder.run[stops[end]] == ladder.run[stops[begin]]:
                if offset[stops[end]] - offset[stops[end - 1]] > gap:
                    gap, behind_gap = offset[stops[end]] - offset[stops[end - 1]], end
                end += 1
            if part < 0:
                spurs += 2 * offset[stops[end - 1]]
                tables.required[step] |= 1 << (-1 - part)
                continue
            height = ladder.height[part]
            cost[step, part, SKIP], cost[step, part, FROM_BOTH] = np.inf, 2 * (height - gap)
            cost[step, part, FROM_LOW] = 2 * offset[stops[end - 1]]
            cost[step, part, FROM_HIGH] = 2 * (height - offset[stops[begin]])
            tables.picks[step, part, 0], tables.picks[step, part, 1], tables.picks[step, part, 2] = (
                begin,
                behind_gap,
                end,
            )
        step += 1
    return spurs, step


@compiled
def _chosen_edges(ladder: Ladder, moves: Transitions, tables: _Tables, steps: int, count: int) -> Ints:
    """Trace the recursion back. Each row is an edge: its two junctions, and the range of its stops."""
    along, across_starts, across = moves
    value, blocks = tables.value, len(ladder.height)
    edges, found, state = np.zeros((4 * steps * (blocks + 1) + count, 4), np.int64), 0, CLOSED
    for step in range(steps - 1, -1, -1):
        width, required = _width(ladder.across, tables.column, step, steps), tables.required[step]
        best, chosen, junction = np.inf, 0, step * (blocks + 1)
        for row in range(across_starts[required], across_starts[required + 1]):
            if (
                across[row, 1] == state
                and value[step, blocks, across[row, 0]] + width * across[row, 2] < best
            ):
                best, chosen = value[step, blocks, across[row, 0]] + width * across[row, 2], signed(row)
        state = signed(across[chosen, 0])
        for level in range(blocks + 1):
            for _ in range(across[chosen, 3 + level]):
                found = _add(edges, found, junction + level, junction + level + blocks + 1, 0, 0)
        for block in range(blocks - 1, -1, -1):
            best, chosen, came_from = np.inf, 0, 0
            for way in range(FROM_BOTH + 1):
                for before in range(along.shape[2]):
                    length = value[step, block, before] + tables.cost[step, block, way]
                    if along[block, way, before] == state and length < best:
                        best, chosen, came_from = length, way, before
            state, found = (
                came_from,
                _add_aisle(edges, found, junction + block, chosen, tables.picks[step, block]),
            )
    return edges[: _add_spurs(ladder, tables, edges, found, count)]


@compiled
def _add_aisle(edges: Ints, found: int, low: int, way: int, picks: Ints) -> int:
    begin, end = picks[0], picks[2]
    if way in (ONCE, TWICE):
        found = _add(edges, found, low, low + 1, begin, end)
        return _add(edges, found, low, low + 1, 0, 0) if way == TWICE else found
    middle = end if way == FROM_LOW else begin if way == FROM_HIGH else picks[1]
    if way in (FROM_LOW, FROM_BOTH):
        found = _add(edges, found, low, low, begin, middle)
    if way in (FROM_HIGH, FROM_BOTH):
        found = _add(edges, found, low + 1, low + 1, middle, end)
    return found


@compiled
def _add_spurs(ladder: Ladder, tables: _Tables, edges: Ints, found: int, count: int) -> int:
    stops, step = tables.stops, 0
    for index in range(count):
        while tables.column[step] != ladder.column[stops[index]]:
            step += 1
        if ladder.part[stops[index]] >= 0:
            continue
        if index and ladder.run[stops[index]] == ladder.run[stops[index - 1]]:
            edges[found - 1, 3] = index + 1
        else:
            junction = step * (len(ladder.height) + 1) - 1 - ladder.part[stops[index]]
            found = _add(edges, found, junction, junction, index, index + 1)
    return found


@inlined
def _add(edges: Ints, found: int, one: int, other: int, begin: int, end: int) -> int:
    edges[found, 0], edges[found, 1], edges[found, 2], edges[found, 3] = one, other, begin, end
    return found + 1


@compiled
def _euler_order(edges: Ints, junctions: int, count: int) -> Ints:
    """Hierholzer's algorithm: the stops in the order of a closed walk along every edge."""
    # Edge e is two arcs, 2e from its first junction and 2e + 1 from its second, in linked lists.
    first_arc, next_arc = np.full(junctions, -1), np.empty(2 * len(edges), np.int64)
    for arc in range(2 * len(edges)):
        next_arc[arc], first_arc[edges[arc // 2, arc % 2]] = first_arc[edges[arc // 2, arc % 2]], arc
    used, stack, order = (
        np.zeros(len(edges), np.int64),
        np.empty(len(edges), np.int64),
        np.empty(count, np.int64),
    )
    here, depth = edges[0, 0], 0
    while depth or first_arc[here] >= 0:
        arc = first_arc[here]
        if arc >= 0:
            first_arc[here] = next_arc[arc]
            if not used[arc // 2]:
                used[arc // 2], stack[depth] = 1, arc
                here, depth = edges[arc // 2, 1 - arc % 2], depth + 1
            continue
        depth -= 1  # The walk comes out backwards, so `order` fills from its end.
        edge, backwards = stack[depth] // 2, stack[depth] % 2
        for offset in range(edges[edge, 3] - edges[edge, 2]):
            count -= 1
            order[count] = edges[edge, 2] + offset if backwards else edges[edge, 3] - 1 - offset
        here = edges[edge, backwards]
    return order
