"""Largest-gap routing: the outer aisles are walked through, and each between skips its largest gap."""

import numpy as np

from sim.arrays import Floats, Ints
from sim.compiled import compiled
from sim.routing.row import FROM_FRONT, FROM_REAR, THROUGH, RowRouting
from sim.routing.waypoints import TripPicks


class LargestGapRouting(RowRouting):
    title = "Largest-gap"

    def approaches(self, trips: TripPicks) -> Ints:
        network = self.walkways.network
        return _approaches(trips.starts, trips.slots, network.aisle, network.depth, self.walkways.rear)


@compiled
def _approaches(starts: Ints, slots: Ints, aisle_of: Ints, depth: Floats, rear: Ints) -> Ints:
    approach = np.full(len(slots), FROM_FRONT, np.int8)
    for trip in range(len(starts) - 1):
        first_aisle = last_aisle = -1
        for pick in range(starts[trip], starts[trip + 1]):
            if rear[aisle_of[slots[pick]]] >= 0:
                last_aisle = aisle_of[slots[pick]]
                first_aisle = last_aisle if first_aisle < 0 else first_aisle
        end = starts[trip]
        while first_aisle != last_aisle and end < starts[trip + 1]:
            begin, aisle = end, aisle_of[slots[end]]
            reached, largest, behind_gap = 0.0, -1.0, end
            while end < starts[trip + 1] and aisle_of[slots[end]] == aisle:
                if depth[slots[end]] - reached > largest:
                    largest, behind_gap = depth[slots[end]] - reached, end
                reached, end = depth[slots[end]], end + 1
            if aisle in (first_aisle, last_aisle):
                approach[begin:end] = THROUGH
            elif rear[aisle] >= 0 and largest > depth[rear[aisle]] - reached:
                approach[behind_gap:end] = FROM_REAR
    return approach
