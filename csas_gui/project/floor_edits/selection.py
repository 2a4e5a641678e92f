"""The things on a floor that can be selected, and finding them by place."""

from collections.abc import Iterable, Iterator
from math import dist
from typing import Literal, NamedTuple

from sim import Aisle, Depot, Layout, Wall
from sim.geometry import Point, Rect

Thing = Aisle | Depot | Wall


class Key(NamedTuple):
    """Names a thing from one edit to the next. Walls have no names, so they go by their number."""

    kind: Literal["aisle", "depot", "wall"]
    name: str


Selection = frozenset[Key]


class Edit(NamedTuple):
    """A changed layout, and what is selected in it."""

    layout: Layout
    selection: Selection


def things_of(layout: Layout) -> dict[Key, Thing]:
    """Everything on the floor; what is drawn on top comes last."""
    return dict(_keyed(layout))


def chosen(layout: Layout, selection: Selection) -> dict[Key, Thing]:
    return {key: thing for key, thing in _keyed(layout) if key in selection}


def aisle_names(selection: Iterable[Key]) -> set[str]:
    return {key.name for key in selection if key.kind == "aisle"}


def rect_of(thing: Thing) -> Rect:
    return Rect(thing.x, thing.y, thing.x, thing.y) if isinstance(thing, Depot) else thing.rect


def bounds_of(things: Iterable[Thing]) -> Rect:
    return Rect.around(corner for thing in things for corner in rect_of(thing).corners)


def meet(one: Rect, other: Rect) -> bool:
    across = one.west <= other.east and other.west <= one.east
    return across and one.south <= other.north and other.south <= one.north


def thing_at(layout: Layout, point: Point, reach: float, depot_radius: float) -> Key | None:
    """The topmost thing at a point. `reach` helps to hit thin walls."""
    for depot in reversed(layout.depots):
        if dist(point, (depot.x, depot.y)) <= depot_radius:
            return Key("depot", depot.id)
    for key, thing in reversed(things_of(layout).items()):
        if rect_of(thing).grown(reach if key.kind == "wall" else 0).contains(point):
            return key
    return None


def things_in(layout: Layout, area: Rect) -> Selection:
    """Everything that the area touches."""
    return frozenset(key for key, thing in _keyed(layout) if meet(rect_of(thing), area))


def _keyed(layout: Layout) -> Iterator[tuple[Key, Thing]]:
    yield from ((Key("aisle", aisle.id), aisle) for aisle in layout.aisles)
    yield from ((Key("wall", str(number)), wall) for number, wall in enumerate(layout.walls))
    yield from ((Key("depot", depot.id), depot) for depot in layout.depots)
