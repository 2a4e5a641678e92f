"""Moving, turning and lining up things that are on the floor already."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Literal

from csas_gui.project.floor_edits.selection import (
    Key,
    Selection,
    Thing,
    bounds_of,
    chosen,
    rect_of,
    things_of,
)
from sim import Aisle, Depot, Layout, Wall, Zone
from sim.geometry import Point, Rect
from sim.layout import HEADINGS

Edge = Literal["west", "east", "south", "north", "centre x", "centre y"]
Axis = Literal["x", "y"]


def tidy(length: float) -> float:
    """Rounded to a micrometre, so that a step there and back leaves no trace."""
    return round(length, 6) + 0.0


def with_things(layout: Layout, things: Mapping[Key, Thing], zones: tuple[Zone, ...] | None = None) -> Layout:
    """Put things in the place of those that have their keys; those with new keys are added."""
    merged = (things_of(layout) | dict(things)).values()
    return Layout(
        tuple(thing for thing in merged if isinstance(thing, Depot)),
        layout.zones if zones is None else zones,
        tuple(thing for thing in merged if isinstance(thing, Aisle)),
        tuple(thing for thing in merged if isinstance(thing, Wall)),
        layout.shelves,
    )


def shifted(thing: Thing, east: float, north: float) -> Thing:
    x = tidy(thing.x + east) if tidy(east) else thing.x
    y = tidy(thing.y + north) if tidy(north) else thing.y
    return replace(thing, x=x, y=y)


def move(layout: Layout, selection: Selection, east: float, north: float) -> Layout:
    things = chosen(layout, selection)
    return with_things(layout, {key: shifted(thing, east, north) for key, thing in things.items()})


def rotate(layout: Layout, selection: Selection, clockwise: bool = True) -> Layout:
    """A quarter turn. A lone aisle turns about its mouth, and so stays on its cross aisle."""
    things = chosen(layout, selection)
    if not things:
        return layout
    first = next(iter(things.values()))
    pivot = (
        first.mouth if len(things) == 1 and isinstance(first, Aisle) else bounds_of(things.values()).centre
    )
    turn = 1 if clockwise else -1
    return with_things(layout, {key: _turned(thing, pivot, turn) for key, thing in things.items()})


def align(layout: Layout, selection: Selection, edge: Edge) -> Layout:
    things = chosen(layout, selection)
    if not things:
        return layout
    target = _coordinate(bounds_of(things.values()), edge)
    axis: Axis = "x" if edge in ("west", "east", "centre x") else "y"
    steps = {key: target - _coordinate(rect_of(thing), edge) for key, thing in things.items()}
    return with_things(layout, {key: _stepped(things[key], axis, step) for key, step in steps.items()})


def distribute(layout: Layout, selection: Selection, axis: Axis) -> Layout:
    """Make the gaps between things equal. The two outermost stay where they are."""
    things = chosen(layout, selection)
    if len(things) < 3:
        return layout
    low = "xy".index(axis)
    spans = {key: rect_of(thing)[low::2] for key, thing in things.items()}
    order = sorted(spans, key=lambda key: sum(spans[key]))
    place = spans[order[0]][0]
    gap = (spans[order[-1]][1] - place - sum(end - start for start, end in spans.values())) / (len(order) - 1)
    spread = {}
    for key in order:
        start, end = spans[key]
        spread[key] = _stepped(things[key], axis, place - start)
        place += end - start + gap
    return with_things(layout, spread)


def _stepped(thing: Thing, axis: Axis, step: float) -> Thing:
    return shifted(thing, step, 0) if axis == "x" else shifted(thing, 0, step)


def _coordinate(rect: Rect, edge: Edge) -> float:
    x, y = rect.centre
    return {**rect._asdict(), "centre x": x, "centre y": y}[edge]


def _turned(thing: Thing, pivot: Point, turn: int) -> Thing:
    def around(point: Point) -> Point:
        return tidy(pivot[0] + turn * (point[1] - pivot[1])), tidy(pivot[1] - turn * (point[0] - pivot[0]))

    if isinstance(thing, Wall):
        rect = Rect.around(map(around, thing.rect.corners))
        return Wall(rect.west, rect.south, thing.height, thing.width)
    x, y = around((thing.x, thing.y))
    if isinstance(thing, Depot):
        return replace(thing, x=x, y=y)
    compass = list(HEADINGS)
    return replace(thing, x=x, y=y, heading=compass[(compass.index(thing.heading) + turn) % len(compass)])
