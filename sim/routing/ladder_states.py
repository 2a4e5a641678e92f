"""The states and transitions of Ratliff and Rosenthal's recursion, derived for any number of cross aisles.

The recursion builds a tour column by column, a column being the aisles on one line. A state describes the
partial tour at the column's junctions, one on each cross aisle: whether it leaves a junction untouched or
with an odd or even degree, and which junctions it connects. Two cross aisles give their 7 states; three give
those of Roodbergen and de Koster.
"""

from functools import cache
from itertools import product
from typing import NamedTuple

import numpy as np

from sim.arrays import Ints, frozen

SKIP, ONCE, TWICE, FROM_LOW, FROM_HIGH, FROM_BOTH = WAYS = range(6)
"""How a tour uses an aisle between two cross aisles: not at all, walking through, or turning back in it."""
_ADDED_DEGREES = ((0, 0), (1, 1), (2, 2), (2, 0), (0, 2), (2, 2))

EMPTY, CLOSED = 0, 1
"""The numbers of the states before the tour has begun, and after it has ended."""

_State = tuple[tuple[int, int], ...]
"""For each junction, its degree (0, 1 for odd or 2 for even) and its component. () is CLOSED."""


class Transitions(NamedTuple):
    along: Ints
    """By block, way and state: the next state. A forbidden way leads to an extra, dead state."""
    across_starts: Ints
    """By set of junctions that must be touched, as bits: where its rows begin in `across`."""
    across: Ints
    """Steps to the next column: the state, the next, the edges in all, and those on each cross aisle."""


@cache
def transitions(cross_aisles: int) -> Transitions:
    states: list[_State] = [((0, 0),) * cross_aisles, ()]

    def number(state: _State) -> int:
        if state not in states:
            states.append(state)
        return states.index(state)

    along, across = {}, []
    for index, state in enumerate(states):  # The list grows as states are reached.
        for block, way in product(range(cross_aisles - 1), WAYS):
            if state or way == SKIP:
                along[block, way, index] = number(_after_aisle(state, block, way))
        for required, edges in product(range(1 << cross_aisles), product(range(3), repeat=cross_aisles)):
            if (after := _after_crossing(state, edges, required)) is not None:
                across.append((required, index, number(after), sum(edges), *edges))
    table = np.full((cross_aisles - 1, len(WAYS), len(states)), len(states))
    for key, after_aisle in along.items():
        table[key] = after_aisle
    rows = np.array(sorted(across))
    starts = rows[:, 0].searchsorted(np.arange((1 << cross_aisles) + 1))
    return Transitions(frozen(table, np.uint8), frozen(starts, np.uint32), frozen(rows[:, 1:], np.uint8))


def _after_aisle(state: _State, block: int, way: int) -> _State:
    if way == SKIP:
        return state
    degrees = [degree for degree, _ in state]
    components = [component or -1 - junction for junction, (_, component) in enumerate(state)]
    for junction, added in enumerate(_ADDED_DEGREES[way], block):
        if added:
            degrees[junction] = 2 - (degrees[junction] + added) % 2
    if way in (ONCE, TWICE):
        components = [components[block] if each == components[block + 1] else each for each in components]
    return _normalized(degrees, components)


def _after_crossing(state: _State, edges: tuple[int, ...], required: int) -> _State | None:
    """None where the edges leave a degree odd, a junction out or a component stranded, or are of no use."""
    if not state:
        return None if required or any(edges) else state
    for junction, ((degree, _), count) in enumerate(zip(state, edges, strict=True)):
        if (degree + count) % 2 or (degree == 0 and bool(count) != bool(required >> junction & 1)):
            return None
    present = {component for degree, component in state if degree}
    carried = {component for (_, component), count in zip(state, edges, strict=True) if count}
    if present <= carried:
        return _normalized(list(edges), [part or -1 - junction for junction, (_, part) in enumerate(state)])
    return () if len(present) == 1 and not any(edges) else None


def _normalized(degrees: list[int], components: list[int]) -> _State:
    labels: dict[int, int] = {}
    return tuple(
        (degree, labels.setdefault(component, len(labels) + 1) if degree else 0)
        for degree, component in zip(degrees, components, strict=True)
    )
