"""Other people's routing and batching benchmarks, in our terms."""

import csv
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from sim import Aisle, Crossing, Depot, Layout, Rack, Zone
from sim.arrays import Ints
from sim.slots import slots_of


@dataclass(frozen=True)
class PublishedTrip:
    layout: Layout
    slots: Ints
    length: float


def published_trips(file: Path) -> Iterator[PublishedTrip]:
    """Each trip of Heßler and Irnich's collection, in one block and in two."""
    layouts: dict[tuple[object, ...], Layout] = {}
    with file.open(encoding="utf-8") as lines:
        for row in csv.DictReader(lines):
            for blocks in ("one_block", "two_blocks"):
                shape = (
                    int(row["aisles"]),
                    int(row["bays"]),
                    int(row["depot_aisle"]),
                    row["depot_end"],
                    blocks,
                )
                layout = layouts.get(shape) or layouts.setdefault(shape, _layout(*shape))
                places = (pick.split(":") for pick in row["picks"].split())
                slots = [slots_of(layout).at(aisle, "L", (int(bay), 1, 1)) for aisle, bay in places]
                yield PublishedTrip(layout, np.array(slots), float(row[blocks]))


def _layout(aisles: int, bays: int, depot_aisle: int, depot_end: str, blocks: str) -> Layout:
    crossings = (Crossing(bays // 2, 1.0),) if blocks == "two_blocks" else ()
    row = [
        Aisle(
            str(i + 1), "1", 3.0 * i, 0.0, "north", Rack(bays), Rack(bays), 0.5, 1.0, 1.0, 1.0, 0.5, crossings
        )
        for i in range(aisles)
    ]
    depot = row[depot_aisle - 1].point(0.0 if depot_end == "front" else row[0].length)
    return Layout((Depot("D", *depot),), (Zone("1", "A", "D"),), tuple(row))
