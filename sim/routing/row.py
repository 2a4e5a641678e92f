"""What S-shape and largest-gap routing share: a zone is one row of aisles, with a front and a rear."""

from abc import abstractmethod
from typing import ClassVar

import numpy as np

from sim.arrays import Flags, Ints, frozen
from sim.compiled import compiled
from sim.errors import InputError
from sim.geometry import TOUCHING
from sim.layout import HEADINGS, Aisle, Layout
from sim.routing.waypoints import TripPicks, Walks, WaypointRouting

FROM_FRONT, THROUGH, FROM_REAR = range(3)
"""How a pick is reached: in and out by the mouth, on the way through its aisle, or in and out by the rear."""
_OUT, _ALONG, _HOME = range(3)


class RowRouting(WaypointRouting):
    title: ClassVar[str]

    def __init__(self, layout: Layout) -> None:
        self.place_in_row: Ints = np.zeros(len(layout.aisles), np.int32)
        """By aisle: its place in its zone's row, from the end nearer the depot."""
        self.before_depot = np.zeros(len(layout.aisles), bool)
        """By aisle: whether it lies between that end and the depot."""
        super().__init__(layout)

    @abstractmethod
    def approaches(self, trips: TripPicks) -> Ints:
        """FROM_FRONT, THROUGH or FROM_REAR for each pick. A trip walks through an even number of aisles."""

    def slot_order(self) -> Ints:
        for number, zone in enumerate(self.layout.zones):
            aisles = [i for i, aisle in enumerate(self.layout.aisles) if aisle.zone == zone.id and aisle.bays]
            if aisles:
                self._arrange(number, np.array(aisles))
        return np.lexsort((self.slots.depth, self.place_in_row[self.slots.aisle]))

    def walks(self, trips: TripPicks) -> Walks:
        mouth, rear, before_depot = self.walkways.mouth, self.walkways.rear, frozen(self.before_depot, bool)
        approach = self.approaches(trips)
        return Walks(
            *_row_walks(trips.starts, trips.slots, approach, self.slots.aisle, mouth, rear, before_depot)
        )

    def _arrange(self, zone: int, aisles: Ints) -> None:
        walkways, own = self.walkways, [self.layout.aisles[index] for index in aisles]
        if objection := _why_no_row(own):
            raise InputError(
                f"{self.title} routing needs each zone to be one row of parallel aisles, but in zone "
                f"{self.layout.zones[zone].id} {objection}. Split the zone, or choose another routing."
            )
        axis = int(HEADINGS[own[0].heading][0] != 0)
        across, depot = walkways.points[walkways.mouth[aisles], axis], walkways.depot[zone]
        to_depot = walkways.network.between[
            depot - walkways.first_gate, walkways.mouth[aisles] - walkways.first_gate
        ]
        low, high = ((round(to_depot[end], 6), end) for end in (across.argmin(), across.argmax()))
        beyond_depot = (across - walkways.points[depot, axis]) * (1 if low <= high else -1)
        self.place_in_row[aisles] = np.argsort(np.argsort(beyond_depot))
        self.before_depot[aisles] = beyond_depot < 0


def _why_no_row(aisles: list[Aisle]) -> str | None:
    first = aisles[0]
    for other in aisles:
        if other.heading != first.heading:
            return f"aisle {first.id} runs {first.heading} and aisle {other.id} {other.heading}"
    heading = np.array(HEADINGS[first.heading])
    fronts = np.array([aisle.mouth for aisle in aisles]) @ heading
    ends = fronts + [aisle.bay_edge(aisle.bays, 1) for aisle in aisles]
    if fronts.max() > ends.min() - TOUCHING:
        return f"aisle {aisles[fronts.argmax()].id} lies behind aisle {aisles[ends.argmin()].id}"
    return None


@compiled
def _row_walks(
    starts: Ints, slots: Ints, approach: Ints, aisle_of: Ints, mouth: Ints, rear: Ints, before_depot: Flags
) -> tuple[Ints, Ints]:
    """Out to the row's near end, along it through the aisles, and home along the front.

    A pick from the front is made when its mouth is passed on the way out or home.
    """
    walk_starts, nodes, count = np.zeros(len(starts), np.int64), np.empty(3 * len(slots), np.int32), 0
    visits = np.empty(
        2 * len(mouth) + 1, np.int64
    )  # Where each run of picks with one aisle and approach begins.
    for trip in range(len(starts) - 1):
        found, last_key = 0, -1
        for pick in range(starts[trip], starts[trip + 1]):
            key = 3 * aisle_of[slots[pick]] + approach[pick]
            visits[found] = pick
            found, last_key = found + (key != last_key), key
        visits[found], at_rear = starts[trip + 1], False
        for stage in range(3):
            for turn in range(found):
                visit = turn if stage == _ALONG else found - 1 - turn
                first, last = visits[visit], visits[visit + 1]
                aisle, how = aisle_of[slots[first]], approach[first]
                if stage != (_ALONG if how != FROM_FRONT else _OUT if before_depot[aisle] else _HOME):
                    continue
                nodes[count] = rear[aisle] if at_rear else mouth[aisle]
                for offset in range(last - first):
                    nodes[count + 1 + offset] = slots[last - 1 - offset if at_rear else first + offset]
                count += last - first + 2
                at_rear ^= how == THROUGH
                nodes[count - 1] = rear[aisle] if at_rear else mouth[aisle]
        walk_starts[trip + 1] = count
    return walk_starts, nodes[:count]
