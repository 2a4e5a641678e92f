"""The ways between any two places that a picker may stand at, through the openings of aisles.

A node is a slot, an opening or a depot, numbered in that order, so a slot's node is its own number. Within an
aisle pickers keep to the centre line. Between openings they take the shortest right-angled way.
"""

from typing import NamedTuple

import numpy as np

from sim.arrays import Floats, Ints, frozen
from sim.compiled import compiled, inlined
from sim.derived import derived
from sim.faults import check_layout
from sim.floor import Floor
from sim.layout import HEADINGS, Layout
from sim.slots import slots_of

NO_AISLE = -1


class Network(NamedTuple):
    """The tables of `Walkways` that compiled loops read. A gate is an opening or a depot, counted from 0."""

    aisle: Ints  # by node
    depth: Floats  # by node
    gates: Ints  # by node: the gate before it and the one behind it, or twice the same
    to_gates: Floats  # by node: the walk to each of those
    between: Floats  # by two gates that one zone uses


class Walkways:
    def __init__(self, layout: Layout) -> None:
        check_layout(layout)
        slots, aisles = slots_of(layout), layout.aisles
        self.first_gate = len(slots)
        counts = np.array([len(aisle.openings) for aisle in aisles])
        self.mouth: Ints = frozen(self.first_gate + counts.cumsum() - counts, np.int32)
        """By aisle: its node. Those of its other openings follow."""
        is_through = [aisle.rear is not None for aisle in aisles]
        self.rear: Ints = frozen(np.where(is_through, self.mouth + counts - 1, -1), np.int32)
        """By aisle: its node, or -1 for a dead end."""
        depots = {depot.id: self.first_gate + counts.sum() + i for i, depot in enumerate(layout.depots)}
        self.depot: Ints = frozen([depots.get(zone.depot or "", -1) for zone in layout.zones], np.int32)
        """By zone: its node."""

        openings = np.concatenate([aisle.openings for aisle in aisles])
        aisle = np.concatenate([slots.aisle, np.repeat(np.arange(len(aisles)), counts)])
        depth = np.concatenate([slots.depth, openings])
        mouths = np.array([each.mouth for each in aisles], float)
        headings = np.array([HEADINGS[each.heading] for each in aisles])
        inside = mouths[aisle] + headings[aisle] * depth[:, None]
        self.points: Floats = np.vstack([inside, [(depot.x, depot.y) for depot in layout.depots]])
        self.floor = Floor(layout.obstacles, self.points[self.first_gate :].tolist())
        aisle, depth = np.append(aisle, [NO_AISLE] * len(depots)), np.append(depth, [0.0] * len(depots))
        gates = self._gates_around(layout)
        self.network = Network(
            frozen(aisle, np.int32),
            frozen(depth, float),
            frozen(gates, np.int32),
            frozen(np.abs(depth[self.first_gate + gates] - depth[:, None]), float),
            frozen(self._distances(layout, aisle), float),
        )

    def via(self, starts: Ints, ends: Ints) -> tuple[Ints, Ints]:
        """For steps between aisles: the gates by which the shortest ways leave and enter."""
        _, _, gates, to_gates, between = self.network
        lengths = between[gates[starts, :, None], gates[ends, None, :]]
        lengths = lengths + to_gates[starts, :, None] + to_gates[ends, None, :]
        leave, enter = np.divmod(lengths.reshape(-1, 4).argmin(axis=1), 2)
        return gates[starts, leave], gates[ends, enter]

    def _gates_around(self, layout: Layout) -> Ints:
        slots = slots_of(layout)
        gates = np.repeat(np.arange(len(self.points))[:, None] - self.first_gate, 2, axis=1)
        for index, aisle in enumerate(layout.aisles):
            own = slice(*slots.aisle.searchsorted([index, index + 1]))
            behind = np.searchsorted(aisle.openings, slots.depth[own])
            around = np.column_stack([behind - 1, np.minimum(behind, len(aisle.openings) - 1)])
            gates[own] = self.mouth[index] - self.first_gate + around
        return gates

    def _distances(self, layout: Layout, node_aisle: Ints) -> Floats:
        gate_aisle = node_aisle[self.first_gate :]
        between = np.zeros((len(gate_aisle), len(gate_aisle)))
        for zone, depot in zip(layout.zones, self.depot.tolist(), strict=True):
            own = [index for index, aisle in enumerate(layout.aisles) if aisle.zone == zone.id and aisle.bays]
            if own:
                gates = [depot - self.first_gate, *np.flatnonzero(np.isin(gate_aisle, own))]
                between[np.ix_(gates, gates)] = self.floor.distances(gates)
        return between


@derived
def walkways_of(layout: Layout) -> Walkways:
    """Raises the layout's first fault, if it has any."""
    return Walkways(layout)


@compiled
def walk_lengths(network: Network, depots: Ints, starts: Ints, nodes: Ints) -> Floats:
    """The length of each walk from its depot through `nodes[starts[i]:starts[i + 1]]` and back."""
    aisle, depth, gates, to_gates, between = network
    lengths = np.empty(len(depots))
    for walk in range(len(depots)):
        here, length = depots[walk], 0.0
        for index in range(starts[walk], starts[walk + 1]):
            length += _step(aisle, depth, gates, to_gates, between, here, nodes[index])
            here = nodes[index]
        lengths[walk] = length + _step(aisle, depth, gates, to_gates, between, here, depots[walk])
    return lengths


@compiled
def distance_table(network: Network, nodes: Ints) -> Floats:
    """The shortest way between each two of some nodes of one zone."""
    aisle, depth, gates, to_gates, between = network
    table = np.zeros((len(nodes), len(nodes)))
    for i in range(len(nodes)):
        for j in range(i):
            table[i, j] = table[j, i] = _step(aisle, depth, gates, to_gates, between, nodes[i], nodes[j])
    return table


@inlined
def _step(
    aisle: Ints, depth: Floats, gates: Ints, to_gates: Floats, between: Floats, start: int, end: int
) -> float:
    one, other = np.uint32(start), np.uint32(end)  # Unsigned indices spare the check for negative ones.
    if aisle[one] == aisle[other]:
        return abs(depth[one] - depth[other])
    shortest = np.inf
    for leave in range(2):
        for enter in range(2):
            way = between[np.uint32(gates[one, leave]), np.uint32(gates[other, enter])]
            shortest = min(shortest, to_gates[one, leave] + way + to_gates[other, enter])
    return shortest
