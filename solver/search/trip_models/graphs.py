"""The graph model, for S-shape, largest-gap and shortest routing.

Each zone is a `ZoneGraph`, and an order is kept as the first pick, the last and the gaps in each stretch. One
pass forwards and one backwards give the best trip around every stretch, and so an item's price in every bay.
"""

from collections.abc import Mapping

import numpy as np

from sim import Layout
from sim.arrays import Floats, Ints
from sim.derived import derived
from sim.routing.base import Routing
from sim.routing.ladder import ladder_of
from sim.routing.row import RowRouting
from sim.slots import slots_of
from solver.search.lanes import LANES, aligned
from solver.search.trip_models.graph_kernels import ANY, BAY_BITS, FIELDS, MODES, MOST_BAYS, GraphModel
from solver.search.trip_models.interface import ModelScope, millimetres
from solver.search.trip_models.ladder_graph import ladder_graph
from solver.search.trip_models.row_graph import row_graph
from solver.search.trip_models.zone_graph import NO_STRETCH, Stretch, ZoneGraph


@derived
def graphs_of(routing: Routing) -> Mapping[int, ZoneGraph]:
    """By zone. Under shortest routing, every zone must be a ladder."""

    def graph(zone: int) -> ZoneGraph:
        if isinstance(routing, RowRouting):
            return row_graph(routing, zone)
        ladder = ladder_of(routing.layout, zone)
        assert ladder is not None
        return ladder_graph(ladder)

    return {zone: graph(zone) for zone in np.unique(routing.slots.zone).tolist()}


def graph_model(routing: Routing, scope: ModelScope) -> GraphModel:
    zones = np.unique(routing.slots.zone[scope.cell_slots])
    graphs = [graphs_of(routing)[zone] for zone in zones.tolist()]
    stretches = [stretch for graph in graphs for stretch in graph.stretches]
    node_start = np.cumsum([0, *(graph.nodes for graph in graphs)])
    stretch_start = np.cumsum([0, *(len(graph.stretches) for graph in graphs)])
    target, source, service = np.hstack(
        [
            [
                graph.target + first_node,
                graph.source + first_node,
                np.where(
                    graph.stretch == NO_STRETCH,
                    len(stretches) * MODES + ANY,
                    (graph.stretch + first_stretch) * MODES + graph.mode,
                ),
            ]
            for graph, first_node, first_stretch in zip(graphs, node_start, stretch_start, strict=False)
        ]
    )
    slot_spot, depth = _spots(routing.layout, stretches)
    cell_spot, priced_bays = slot_spot[scope.cell_slots], np.zeros(len(stretches), np.uint32)
    np.maximum.at(priced_bays, cell_spot >> BAY_BITS, cell_spot % MOST_BAYS + 1)

    orders, services = len(scope.demand.weight), (len(stretches) + 1) * MODES
    return GraphModel(
        zone=zones.astype(np.uint32),
        node_start=node_start.astype(np.uint32),
        stretch_start=stretch_start.astype(np.uint32),
        edge_start=target.searchsorted(np.arange(node_start[-1] + 1)).astype(np.uint32),
        source=source.astype(np.uint32),
        service=service.astype(np.uint32),
        edge_length=millimetres(np.concatenate([graph.metres for graph in graphs])),
        stretch_zone=np.repeat(np.arange(len(zones), dtype=np.uint32), np.diff(stretch_start)),
        stretch_length=millimetres(np.array([stretch.length for stretch in stretches])),
        depth=millimetres(depth).clip(1),
        priced_bays=priced_bays,
        trip_cost=float(scope.trip_cost),
        trip_effort=float(scope.trip_effort),
        cell_spot=cell_spot,
        spot=np.append(np.zeros(scope.mobile_items, np.uint32), slot_spot[scope.fixed_slots]),
        bays=np.empty((orders, len(stretches), 2), np.uint64),
        picks=np.empty((orders, len(stretches), FIELDS), np.float32),
        walked=np.empty((orders, len(zones)), np.float32),
        spot_costs=np.empty(depth.size),
        lane_picks=aligned((len(stretches) * FIELDS, LANES)),
        lane_weight=aligned((LANES,)),
        service_length=aligned((services, LANES)),
        rest=aligned((services, LANES)),
        forward=aligned((node_start[-1], LANES)),
        backward=aligned((node_start[-1], LANES)),
    )


def _spots(layout: Layout, stretches: list[Stretch]) -> tuple[Ints, Floats]:
    """Each slot's spot, and the depths by stretch and bay. Beyond MOST_BAYS, neighbours count as one."""
    spot, table = np.zeros(len(slots_of(layout)), np.uint32), np.zeros((len(stretches), MOST_BAYS))
    for number, stretch in enumerate(stretches):
        depths, bay = np.unique(stretch.depth, return_inverse=True)
        bay = bay * min(len(depths), MOST_BAYS) // len(depths)
        spot[stretch.slots] = number << BAY_BITS | bay
        table[number, : bay.max() + 1] = np.bincount(bay, stretch.depth) / np.bincount(bay)
    return spot, table
