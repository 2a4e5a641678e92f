"""The tour model, for sequence routing, and for shortest routing on a floor that is no ladder.

Each order keeps its stops in the order of their visits, and an item's price is the detour to it. Under
sequence routing that is exact. For shortest routing the item goes where it adds least, which may miss a
better tour. An order's trips are one tour, which passes the depots between two zones.
"""

import numpy as np

from sim import Layout
from sim.arrays import Ints
from sim.routing.walkways import NO_AISLE, walkways_of
from sim.slots import slots_of
from solver.search.lanes import LANES, aligned
from solver.search.trip_models.interface import ModelScope, millimetres
from solver.search.trip_models.tour_kernels import Places, TourModel, fill_ways


def tour_model(layout: Layout, slot_turn: Ints | None, scope: ModelScope) -> TourModel:
    """`slot_turn` numbers the slots in a fixed sequence, zone by zone, if there is one."""
    table, slots = slots_of(layout), np.append(scope.cell_slots, scope.fixed_slots)
    bays = table.aisle[slots].astype(np.int64) << 32 | table.bay[slots]
    _, at_place, place = np.unique(bays, return_index=True, return_inverse=True)
    turns = bays if slot_turn is None else slot_turn[slots]
    _, at_stop, stop = np.unique(turns, return_index=True, return_inverse=True)
    cell_stop, fixed_stop = np.split((1 + stop).astype(np.uint32), [len(scope.cell_slots)])
    stop_place, columns = np.append(0, 1 + place[at_stop]).astype(np.uint32), np.unique(cell_stop)

    places = _places(layout, slots[at_place], scope.trip_cost)
    width = len(columns) + -len(columns) % LANES + LANES
    to_column = aligned((len(places.aisle), width))
    fill_ways(places, stop_place[columns], to_column)
    return TourModel(
        places=places,
        in_sequence=slot_turn is not None,
        place=stop_place,
        zone=np.append(-1, table.zone[slots[at_stop]]).astype(np.int32),
        column=columns.searchsorted(np.arange(len(stop_place) + 1)).astype(np.uint32),
        to_column=to_column,
        trip_effort=float(scope.trip_effort - scope.trip_cost),
        cell_stop=cell_stop,
        stop=np.append(np.zeros(scope.mobile_items, np.uint32), fixed_stop),
        tour=np.empty(len(scope.demand.skus), np.uint32),
        detour=aligned((width,)),
        column_costs=aligned((width,)),
    )


def _places(layout: Layout, slots: Ints, trip_cost: float) -> Places:
    """The places of some slots, after that of the depots. Half a trip's cost lies on each way to a depot."""
    walkways = walkways_of(layout)
    network = walkways.network
    gates, first, opening = np.unique(network.gates[slots], return_index=True, return_inverse=True)
    zone = slots_of(layout).zone[slots[first // 2]]
    to_depot = network.between[gates, walkways.depot[zone] - walkways.first_gate] + trip_cost / 2
    ways = np.add.outer(np.append(0.0, to_depot), np.append(0.0, to_depot))
    np.copyto(ways[1:, 1:], network.between[np.ix_(gates, gates)], where=zone[:, None] == zone)
    before_first = ((1, 0), (0, 0))
    return Places(
        aisle=np.append(NO_AISLE, network.aisle[slots]).astype(np.int32),
        depth=millimetres(np.append(0.0, network.depth[slots])),
        opening=np.pad(1 + opening.reshape(-1, 2), before_first).astype(np.uint32),
        offset=millimetres(np.pad(network.to_gates[slots], before_first)),
        ways=millimetres(ways),
    )
