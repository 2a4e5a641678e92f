"""What keeps a layout from being walked."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from sim.arrays import Flags, Floats
from sim.derived import derived
from sim.errors import InputError
from sim.floor import Floor
from sim.geometry import TOUCHING, Rect
from sim.layout import Depot, Layout
from sim.slots import slots_of


@dataclass(frozen=True)
class Fault:
    message: str
    where: Rect | None = None
    aisles: tuple[str, ...] = ()


@derived
def floor_of(layout: Layout) -> Floor:
    """The layout's floor. Its stops are the aisles' mouths, then the depots."""
    stops = [aisle.mouth for aisle in layout.aisles] + [(depot.x, depot.y) for depot in layout.depots]
    return Floor(layout.obstacles, stops)


def depot_stop(layout: Layout, zone: int) -> int | None:
    """The stop on `floor_of(layout)` at which a zone's trips begin."""
    depot = layout.depot_of(layout.zones[zone])
    return None if depot is None else len(layout.aisles) + layout.depots.index(depot)


@derived
def faults_of(layout: Layout) -> tuple[Fault, ...]:
    if not len(slots_of(layout)):
        return (Fault("The layout has no racks."),)
    return (*_collisions(layout), *_cut_off(layout), *_shared_codes(layout))


def check_layout(layout: Layout) -> None:
    """Raise the layout's first fault, if it has any."""
    faults = faults_of(layout)
    if faults:
        more = f" There are {len(faults):,} problems in all." if len(faults) > 1 else ""
        raise InputError(faults[0].message + more)


def _collisions(layout: Layout) -> Iterator[Fault]:
    rects = np.array(layout.obstacles)
    owners = [aisle.id for aisle in layout.aisles for _ in aisle.rack_sections]
    for index, owner in enumerate(owners):
        rack = layout.obstacles[index]
        for other in np.flatnonzero(_cut_into(rects[index + 1 :], rack)) + index + 1:
            shared = Rect(*np.maximum(rects[other], rack)[:2], *np.minimum(rects[other], rack)[2:])
            if other < len(owners):
                message = f"The racks of aisles {owner} and {owners[other]} overlap."
                yield Fault(message, shared, (owner, owners[other]))
            else:
                yield Fault(f"A rack of aisle {owner} overlaps a wall.", shared, (owner,))
    for aisle in layout.aisles:
        centre_line = Rect.around(
            [aisle.mouth, aisle.point(max(aisle.depth(aisle.bays), aisle.openings[-1]))]
        )
        # Widened, so that a seam between two obstacles on the centre line is no way in.
        hits = np.flatnonzero(_cut_into(rects, centre_line.grown(2 * TOUCHING)))
        if aisle.bays and len(hits):
            culprit = f"A rack of aisle {owners[hits[0]]}" if hits[0] < len(owners) else "A wall"
            yield Fault(f"{culprit} stands in the walkway of aisle {aisle.id}.", aisle.rect, (aisle.id,))


def _cut_into(rects: Floats, rect: Rect) -> Flags:
    inner = rect.grown(-TOUCHING)
    west, south, east, north = rects.T
    return (west < inner.east) & (east > inner.west) & (south < inner.north) & (north > inner.south)


def _cut_off(layout: Layout) -> Iterator[Fault]:
    regions = floor_of(layout).regions()
    buried = [depot for depot in layout.depots if _is_buried(layout, depot)]
    for each in buried:
        yield Fault(
            f"Depot {each.id} stands in a rack or a wall.", Rect.around([(each.x, each.y)]).grown(0.5)
        )
    for number, zone in enumerate(layout.zones):
        aisles = {
            stop: aisle for stop, aisle in enumerate(layout.aisles) if aisle.zone == zone.id and aisle.bays
        }
        depot = depot_stop(layout, number)
        if aisles and depot is None:
            area = Rect.around(corner for aisle in aisles.values() for corner in aisle.rect.corners)
            yield Fault(f"Zone {zone.id} has no depot.", area, tuple(aisle.id for aisle in aisles.values()))
            continue
        for stop, aisle in aisles.items():
            if regions[stop] != regions[depot] and layout.depot_of(zone) not in buried:
                message = f"Aisle {aisle.id} cannot be reached from depot {zone.depot}."
                yield Fault(message, aisle.rect, (aisle.id,))


def _is_buried(layout: Layout, depot: Depot) -> bool:
    """Whether a depot that some zone starts from lies inside an obstacle."""
    inside = (rect.grown(-TOUCHING).contains((depot.x, depot.y)) for rect in layout.obstacles)
    return any(zone.depot == depot.id for zone in layout.zones) and any(inside)


def _shared_codes(layout: Layout) -> Iterator[Fault]:
    slots = slots_of(layout)
    for code, named in slots.by_code.items():
        first, last = named[0], named[-1]
        if last - first != slots.position[last] - slots.position[first]:
            aisle = layout.aisles[slots.aisle[last]]
            message = f"The code {code} names both {slots.address(first)} and {slots.address(last)}."
            yield Fault(message, aisle.rect, (aisle.id,))
