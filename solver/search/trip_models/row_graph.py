"""The graph of S-shape and largest-gap routing.

Seen from the row's near end, a trip is two threads that begin together and meet again. The inner one walks
through the aisles and along their rears. The outer one passes the depot, and the mouths of the aisles that
are entered from the front. A state holds each thread as the ways from its end to the gates ahead, less the
shortest of them, so that on a straight cross aisle it does not matter where the thread was left.
"""

from collections.abc import Iterator
from enum import Enum, auto
from functools import partial
from typing import NamedTuple

import numpy as np

from sim.arrays import Floats, Ints
from sim.routing.largest_gap import LargestGapRouting
from sim.routing.row import RowRouting
from solver.search.trip_models.graph_kernels import ANY, EMPTY, FROM_BOTH_ENDS, FROM_FRONT, FROM_REAR, PICKED
from solver.search.trip_models.zone_graph import GraphStep, Stretch, Transition, ZoneGraph

_Thread = tuple[float, ...]
_ENDED = "ended"


class _Phase(Enum):
    FRONT = auto()
    REAR = auto()
    FINISHED = auto()
    """At the front, with no further aisle to walk through."""


class _State(NamedTuple):
    """Before the trip has begun, the threads are None."""

    phase: _Phase
    inner: _Thread | None
    outer: _Thread | None


def row_graph(routing: RowRouting, zone: int) -> ZoneGraph:
    slots, walkways = routing.slots, routing.walkways
    aisles = np.unique(slots.aisle[slots.zone == zone])
    aisles = aisles[np.argsort(routing.place_in_row[aisles])]
    at_depot = int(routing.before_depot[aisles].sum())
    stretches: list[Stretch | None] = []
    for aisle in aisles:
        own = np.arange(*slots.aisle.searchsorted([aisle, aisle + 1]))
        stretches.append(Stretch(own, slots.depth[own], routing.layout.aisles[aisle].length))
    stretches.insert(at_depot, None)
    row = _Row(
        routing,
        np.insert(walkways.mouth[aisles], at_depot, walkways.depot[zone]),
        np.insert(walkways.rear[aisles], at_depot, -1),
        at_depot,
    )
    steps = [
        GraphStep(stretch, partial(row.transitions, place, stretch))
        for place, stretch in enumerate(stretches)
    ]
    return ZoneGraph.of(_State(_Phase.FRONT, None, None), steps)


class _Row:
    """A place is an aisle or the depot. `fronts` and `rears` are their nodes, and -1 is no rear."""

    def __init__(self, routing: RowRouting, fronts: Ints, rears: Ints, at_depot: int) -> None:
        first_gate, between = routing.walkways.first_gate, routing.walkways.network.between
        self._skips_gaps, self._at_depot = isinstance(routing, LargestGapRouting), at_depot
        self._is_through = rears >= 0
        fronts, rears = fronts - first_gate, np.where(self._is_through, rears, fronts) - first_gate
        self._along_front = between[np.ix_(fronts, fronts)]
        self._along_rear = np.where(self._is_through, between[np.ix_(rears, rears)], np.inf)

    def transitions(self, place: int, stretch: Stretch | None, state: _State | str) -> Iterator[Transition]:
        is_last = place == len(self._is_through) - 1
        for transition in self._all_transitions(place, stretch, state):
            if transition.state == _ENDED or not is_last:
                yield transition

    def _all_transitions(
        self, place: int, stretch: Stretch | None, state: _State | str
    ) -> Iterator[Transition]:
        if isinstance(state, str):
            yield Transition(state, EMPTY, 0.0)
            return
        if state.inner is None or state.outer is None:
            yield from [Transition(state, EMPTY, 0.0)] if stretch else []
            inner = outer = self._along_front[place, place:]
        else:
            inner, outer = np.array(state.inner), np.array(state.outer)
            yield from [_onward(state.phase, inner[1:], outer[1:], EMPTY, 0.0)] if stretch else []

        for mode, phase in self._choices(place, stretch, state.phase):
            metres = stretch.length if stretch and mode == PICKED else 0.0
            inner_ahead, outer_ahead, unwalked = inner[1:], outer[1:], inner[0] + outer[0]
            if mode in (PICKED, FROM_REAR, FROM_BOTH_ENDS):
                side = self._along_rear if phase == _Phase.REAR else self._along_front
                inner_ahead = inner[0] + side[place, place + 1 :]
            if mode in (ANY, FROM_FRONT, FROM_BOTH_ENDS):
                outer_ahead = outer[0] + self._along_front[place, place + 1 :]
            yield _onward(phase, inner_ahead, outer_ahead, mode, metres)
            if phase != _Phase.REAR and place >= self._at_depot:
                yield Transition(_ENDED, mode, metres + unwalked)

    def _choices(self, place: int, stretch: Stretch | None, phase: _Phase) -> list[tuple[int, _Phase]]:
        """How a place with picks may be served, and the phase after it. PICKED is walking through."""
        if not self._is_through[place]:
            return [(FROM_FRONT if stretch else ANY, phase)]
        if phase == _Phase.FRONT:
            return [(PICKED, _Phase.REAR), (FROM_FRONT, _Phase.FINISHED)]
        if phase == _Phase.FINISHED:
            return []
        if self._skips_gaps:
            return [
                (PICKED, _Phase.FINISHED),
                *((mode, phase) for mode in (FROM_FRONT, FROM_REAR, FROM_BOTH_ENDS)),
            ]
        return [(PICKED, _Phase.FRONT)]


def _onward(phase: _Phase, inner: Floats, outer: Floats, mode: int, metres: float) -> Transition:
    """Pay now for the least that each thread must walk on."""
    threads = []
    for ways in (inner, outer):
        least = float(ways.min()) if np.isfinite(ways).any() else 0.0
        threads.append(tuple((ways - least).round(6).tolist()))
        metres += least
    return Transition(_State(phase, *threads), mode, metres)
