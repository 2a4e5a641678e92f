"""A zone's routing as a graph without cycles, in which a trip is the shortest path that serves its picks.

A stretch is an aisle, or the part of one between two cross aisles. The graph passes the stretches in turn,
and a node is what the routing must remember between two of them.
"""

from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from sim.arrays import Floats, Ints
from solver.search.trip_models.graph_kernels import FROM_BOTH_ENDS, FROM_FRONT, FROM_REAR

NO_STRETCH = -1


class Stretch(NamedTuple):
    slots: Ints
    depth: Floats
    """By slot: how far it lies from the stretch's front."""
    length: float


class Transition(NamedTuple):
    state: Hashable
    mode: int
    metres: float


class GraphStep(NamedTuple):
    stretch: Stretch | None
    """None where the trip only moves on."""
    transitions: Callable[[Any], Iterable[Transition]]
    """From a state."""


@dataclass(frozen=True, eq=False)
class ZoneGraph:
    """The edges are sorted by target. Node 0 is the start, and the last node the end."""

    stretches: tuple[Stretch, ...]
    target: Ints
    source: Ints
    stretch: Ints
    mode: Ints
    metres: Floats

    @classmethod
    def of(cls, start: Hashable, steps: Sequence[GraphStep]) -> "ZoneGraph":
        """The last step must lead to one state only."""
        stretches: list[Stretch] = []
        edges: dict[tuple[int, int, int, int], float] = {}
        nodes, count = {start: 0}, 1
        for step in steps:
            stretch = NO_STRETCH if step.stretch is None else len(stretches)
            stretches += [] if step.stretch is None else [step.stretch]
            reached: dict[Hashable, int] = {}
            for state, source in nodes.items():
                for after, mode, metres in step.transitions(state):
                    edge = reached.setdefault(after, count + len(reached)), source, stretch, mode
                    edges[edge] = min(metres, edges.get(edge, np.inf))
            nodes, count = reached, count + len(reached)

        useful = _of_use(edges, end=count - 1)
        target, source_nodes, served, modes = np.array(useful).T
        target, source_nodes = np.unique([target, source_nodes], return_inverse=True)[1].reshape(2, -1)
        return cls(
            tuple(stretches), target, source_nodes, served, modes, np.array([edges[e] for e in useful])
        )

    @property
    def nodes(self) -> int:
        return int(self.target[-1]) + 1


def _of_use(edges: dict[tuple[int, int, int, int], float], end: int) -> list[tuple[int, int, int, int]]:
    """The edges that lead to the end, sorted, without those that another always matches."""
    useful, leading_on = [], {end}
    for edge in sorted(edges, reverse=True):
        target, source, stretch, mode = edge
        from_both_ends = edges.get((target, source, stretch, FROM_BOTH_ENDS), np.inf)
        is_matched = mode in (FROM_FRONT, FROM_REAR) and from_both_ends <= edges[edge] + 1e-9
        if target in leading_on and not is_matched:
            useful.append(edge)
            leading_on.add(source)
    return useful[::-1]
