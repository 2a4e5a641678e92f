"""Blocking and freeing slots, and giving them a storage class."""

import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import product
from typing import Literal, NamedTuple

from csas_gui.project.floor_edits.selection import meet
from csas_gui.project.floor_edits.shaping import bays_before, with_rack
from sim import Layout, Rack
from sim.geometry import TOUCHING, Rect
from sim.layout import Side


class BayRange(NamedTuple):
    """Neighbouring bays of one rack, `first` to `last`."""

    aisle: str
    side: Side
    first: int
    last: int


@dataclass(frozen=True)
class Mark:
    """What is done to the slots of a bay. A level or position of 0 stands for all of them."""

    action: Literal["block", "free", "class"] = "block"
    storage_class: str = ""
    """For the action "class". An empty one takes the class away."""
    level: int = 0
    position: int = 0

    def put_on(self, rack: Rack, first: int, last: int) -> Rack:
        levels = [self.level] if self.level else range(1, rack.levels + 1)
        positions = [self.position] if self.position else range(1, rack.positions + 1)
        cells = set(product(range(first, min(last, rack.bays) + 1), levels, positions))
        if self.action == "class":
            return replace(rack, classes={**rack.classes, **dict.fromkeys(cells, self.storage_class.strip())})
        return replace(rack, blocked=rack.blocked | cells if self.action == "block" else rack.blocked - cells)


def mark_slots(layout: Layout, runs: Iterable[BayRange], mark: Mark) -> Layout:
    return change_bays(layout, runs, mark.put_on)


def change_bays(layout: Layout, runs: Iterable[BayRange], change: Callable[[Rack, int, int], Rack]) -> Layout:
    """`change` is given each run's rack, and its first and last bay."""
    aisles = {aisle.id: aisle for aisle in layout.aisles}
    for name, side, first, last in runs:
        if rack := aisles[name].rack(side):
            aisles[name] = with_rack(aisles[name], side, change(rack, first, last))
    return replace(layout, aisles=tuple(aisles.values()))


def runs_in(layout: Layout, area: Rect) -> Iterator[BayRange]:
    """The bays that an area touches. No run spans a cross aisle."""
    for aisle in layout.aisles:
        for (side, lowest, highest), rect in zip(aisle.rack_sections, aisle.section_rects, strict=True):
            if meet(rect.grown(-TOUCHING), area):
                near, far = sorted(bays_before(aisle, corner) for corner in area.corners)
                hair = TOUCHING / aisle.bay_width
                first, last = max(math.ceil(near + hair), lowest), min(math.floor(far - hair) + 1, highest)
                if first <= last:
                    yield BayRange(aisle.id, side, first, last)


def storage_classes(layout: Layout) -> list[str]:
    racks = (rack for aisle in layout.aisles for _, rack in aisle.racks())
    return sorted({name for rack in racks for name in rack.classes.values()})
