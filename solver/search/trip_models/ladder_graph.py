"""The graph of shortest routing: Ratliff and Rosenthal's recursion, with the states that `sim` derives.

A state is one of those, and as bits the junctions of the column that the tour must touch.
"""

from collections.abc import Iterator
from functools import partial

import numpy as np

from sim.routing import ladder_states
from sim.routing.ladder import Ladder
from sim.routing.ladder_states import CLOSED, FROM_BOTH, FROM_HIGH, FROM_LOW, ONCE, SKIP, TWICE, Transitions
from solver.search.trip_models.graph_kernels import ANY, EMPTY, FROM_BOTH_ENDS, FROM_FRONT, FROM_REAR
from solver.search.trip_models.zone_graph import GraphStep, Stretch, Transition, ZoneGraph

_State = tuple[int, int]
_NO_TRIP = (-1, 0)
"""The state of an order that picks nothing in the zone, and so does not pass its depot either."""

_Ways = dict[int, tuple[int, float]]
"""For each way to use a block of a column: the mode and the metres."""


def ladder_graph(ladder: Ladder) -> ZoneGraph:
    moves = ladder_states.transitions(len(ladder.height) + 1)
    begun = [Transition((ladder_states.EMPTY, 0), ANY, 0.0), Transition(_NO_TRIP, ANY, 0.0)]
    steps = [GraphStep(None, lambda _: begun)]
    for column, width in enumerate(np.diff(ladder.across, append=ladder.across[-1])):
        steps += _column_steps(ladder, moves, column)
        steps.append(GraphStep(None, partial(_across, moves, float(width))))
    steps.append(
        GraphStep(None, lambda state: [Transition(None, ANY, 0.0)] * (state in (_NO_TRIP, (CLOSED, 0))))
    )
    return ZoneGraph.of(None, steps)


def _column_steps(ladder: Ladder, moves: Transitions, column: int) -> Iterator[GraphStep]:
    in_column, has_depot = ladder.column == column, column == ladder.column[ladder.depot]
    for block, height in enumerate(ladder.height.tolist()):
        own = in_column & (ladder.part == block)
        ways: _Ways = (
            {ONCE: (ANY, height), TWICE: (ANY, 2 * height)} if ladder.walkable[column, block] else {}
        )
        stretch = None
        if not own.any():
            ways |= {SKIP: (ANY, 0.0)}
        elif has_depot:
            offset = float(ladder.offset[ladder.depot])
            ways |= {FROM_LOW: (ANY, 2 * offset), FROM_HIGH: (ANY, 2 * (height - offset))}
        else:
            stretch = Stretch(ladder.node[own], ladder.offset[own], height)
            modes = {SKIP: EMPTY, FROM_LOW: FROM_FRONT, FROM_HIGH: FROM_REAR, FROM_BOTH: FROM_BOTH_ENDS}
            ways |= {way: (mode, 0.0) for way, mode in modes.items()}
        yield GraphStep(stretch, partial(_along, moves, block, ways, EMPTY if stretch else ANY))

    for run in np.unique(ladder.run[in_column & (ladder.part < 0)]):
        own = ladder.run == run
        junction, deepest = -1 - int(ladder.part[own][0]), float(ladder.offset[own].max())
        if has_depot:
            yield GraphStep(None, partial(_to_depot, junction, 2 * deepest))
        else:
            yield GraphStep(
                Stretch(ladder.node[own], ladder.offset[own], deepest), partial(_into_spur, junction)
            )


def _along(moves: Transitions, block: int, ways: _Ways, idle_mode: int, state: _State) -> list[Transition]:
    if state == _NO_TRIP:
        return [Transition(state, idle_mode, 0.0)]
    after = {way: int(moves.along[block, way, state[0]]) for way in ways}
    return [Transition((after[way], 0), *ways[way]) for way in ways if after[way] < moves.along.shape[2]]


def _into_spur(junction: int, state: _State) -> list[Transition]:
    entered = Transition((state[0], state[1] | 1 << junction), FROM_FRONT, 0.0)
    return [Transition(state, EMPTY, 0.0)] + [entered] * (state != _NO_TRIP)


def _to_depot(junction: int, metres: float, state: _State) -> list[Transition]:
    if state == _NO_TRIP:
        return [Transition(state, ANY, 0.0)]
    return [Transition((state[0], state[1] | 1 << junction), ANY, metres)]


def _across(moves: Transitions, width: float, state: _State) -> list[Transition]:
    if state == _NO_TRIP:
        return [Transition(state, ANY, 0.0)]
    rows = moves.across[moves.across_starts[state[1]] : moves.across_starts[state[1] + 1]]
    return [
        Transition((after, 0), ANY, width * edges)
        for after, edges in rows[rows[:, 0] == state[0], 1:3].tolist()
    ]
