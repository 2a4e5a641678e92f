"""S-shape routing: each aisle with picks is walked through. An odd last one is left by its mouth."""

import numpy as np

from sim.arrays import Ints
from sim.compiled import compiled
from sim.routing.row import FROM_FRONT, THROUGH, RowRouting
from sim.routing.waypoints import TripPicks


class SShapeRouting(RowRouting):
    title = "S-shape"

    def approaches(self, trips: TripPicks) -> Ints:
        return _approaches(trips.starts, trips.slots, self.slots.aisle, self.walkways.rear)


@compiled
def _approaches(starts: Ints, slots: Ints, aisle_of: Ints, rear: Ints) -> Ints:
    approach = np.full(len(slots), FROM_FRONT, np.int8)
    for trip in range(len(starts) - 1):
        through_aisles, last_aisle, last_begins = 0, -1, 0
        for pick in range(starts[trip], starts[trip + 1]):
            aisle = aisle_of[slots[pick]]
            if rear[aisle] >= 0:
                approach[pick] = THROUGH
                if aisle != last_aisle:
                    through_aisles, last_aisle, last_begins = through_aisles + 1, aisle, pick
        if through_aisles % 2:
            approach[last_begins : starts[trip + 1]] = FROM_FRONT
    return approach
