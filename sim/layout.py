"""The warehouse floor: depots, zones, aisles with their racks, and walls. Lengths are in metres.

A layout may be unfinished; `sim.faults` says what keeps one from being walked.
"""

import math
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

from sim.errors import InputError
from sim.geometry import Point, Rect

MAX_AISLES = 2_000
MAX_SLOTS = 2_000_000
MAX_LENGTH = 100_000.0
MAX_PICKERS = 1_000

Heading = Literal["north", "east", "south", "west"]
HEADINGS: dict[Heading, Point] = {"north": (0, 1), "east": (1, 0), "south": (0, -1), "west": (-1, 0)}

Side = Literal["L", "R"]
SIDES: tuple[Side, Side] = ("L", "R")

Cell = tuple[int, int, int]
"""A slot within its rack: bay, level and position, each counted from 1."""


@dataclass(frozen=True)
class Depot:
    id: str
    x: float
    y: float

    def __post_init__(self) -> None:
        _check_range(self, -MAX_LENGTH, MAX_LENGTH, "x", "y")


@dataclass(frozen=True)
class Zone:
    id: str
    block: str = "A"
    depot: str | None = None
    pickers: int = 1

    def __post_init__(self) -> None:
        _check_range(self, 1, MAX_PICKERS, "pickers")


@dataclass(frozen=True)
class Wall:
    """A wall or pillar. `x` and `y` are its south-west corner."""

    x: float
    y: float
    width: float
    height: float

    def __post_init__(self) -> None:
        _check_range(self, -MAX_LENGTH, MAX_LENGTH, "x", "y")
        _check_range(self, 0.01, MAX_LENGTH, "width", "height")

    @property
    def rect(self) -> Rect:
        return Rect(self.x, self.y, self.x + self.width, self.y + self.height)


@dataclass(frozen=True)
class Rack:
    """One side of an aisle. Marks on cells that the rack does not have are dropped."""

    bays: int
    levels: int = 1
    positions: int = 1
    blocked: frozenset[Cell] = frozenset()
    classes: Mapping[Cell, str] = field(default_factory=dict, hash=False)
    codes: Mapping[Cell, str] = field(default_factory=dict, hash=False)
    """The planner's own location codes. The positions of one shelf may share a code."""

    def __post_init__(self) -> None:
        _check_range(self, 1, MAX_SLOTS, "bays", "levels", "positions")
        object.__setattr__(self, "blocked", frozenset(filter(self.has, self.blocked)))
        for name in ("classes", "codes"):
            marks = {cell: text for cell, text in getattr(self, name).items() if text and self.has(cell)}
            object.__setattr__(self, name, marks)

    @property
    def size(self) -> int:
        return self.bays * self.levels * self.positions

    def has(self, cell: Cell) -> bool:
        bay, level, position = cell
        return 1 <= bay <= self.bays and 1 <= level <= self.levels and 1 <= position <= self.positions

    def offset(self, cell: Cell) -> int:
        """The cell's place among the rack's slots, which run by bay, then level, then position."""
        bay, level, position = cell
        return ((bay - 1) * self.levels + level - 1) * self.positions + position - 1


@dataclass(frozen=True)
class Aisle:
    """A walkway whose mouth is at `x`, `y`. Left and right are as seen walking in."""

    id: str
    zone: str
    x: float
    y: float
    heading: Heading = "north"
    left: Rack | None = None
    right: Rack | None = None
    setback: float = 1.5
    width: float = 2.0
    rack_depth: float = 1.0
    bay_width: float = 1.2

    def __post_init__(self) -> None:
        if self.heading not in HEADINGS:
            raise InputError(f"heading must be north, east, south or west, not {self.heading!r}.")
        _check_range(self, -MAX_LENGTH, MAX_LENGTH, "x", "y")
        _check_range(self, 0, MAX_LENGTH, "setback")
        _check_range(self, 0.01, MAX_LENGTH, "width", "rack_depth", "bay_width")

    @property
    def mouth(self) -> Point:
        return self.x, self.y

    @cached_property
    def bays(self) -> int:
        return max((rack.bays for _, rack in self.racks()), default=0)

    @property
    def length(self) -> float:
        """From the mouth to the far edge of the last bay."""
        return self.setback + self.bays * self.bay_width

    @cached_property
    def rect(self) -> Rect:
        """The walkway and the racks, from the mouth to the far end."""
        left = self.width / 2 + (self.rack_depth if self.left else 0)
        right = self.width / 2 + (self.rack_depth if self.right else 0)
        return Rect.around([self.point(0, -left), self.point(self.length, right)])

    def rack(self, side: Side) -> Rack | None:
        return self.left if side == "L" else self.right

    def racks(self) -> Iterator[tuple[Side, Rack]]:
        return ((side, rack) for side in SIDES if (rack := self.rack(side)))

    def depth(self, bay: int) -> float:
        """How far from the mouth a bay is picked."""
        return self.setback + (bay - 0.5) * self.bay_width

    def point(self, depth: float, to_right: float = 0.0) -> Point:
        """The place on the floor that lies `depth` into the aisle and `to_right` of its centre line."""
        east, north = HEADINGS[self.heading]
        return self.x + east * depth + north * to_right, self.y + north * depth - east * to_right

    def bays_rect(self, side: Side, first: int, last: int) -> Rect:
        """The floor that bays `first` to `last` of one side stand on."""
        outward = -1 if side == "L" else 1
        near = self.point(self.setback + (first - 1) * self.bay_width, outward * self.width / 2)
        far = self.point(self.setback + last * self.bay_width, outward * (self.width / 2 + self.rack_depth))
        return Rect.around([near, far])

    @cached_property
    def rack_rects(self) -> dict[Side, Rect]:
        return {side: self.bays_rect(side, 1, rack.bays) for side, rack in self.racks()}


@dataclass(frozen=True)
class Layout:
    depots: tuple[Depot, ...] = ()
    zones: tuple[Zone, ...] = ()
    aisles: tuple[Aisle, ...] = ()
    walls: tuple[Wall, ...] = ()

    def __post_init__(self) -> None:
        for kind, things in (("depots", self.depots), ("zones", self.zones), ("aisles", self.aisles)):
            for name, count in Counter(thing.id for thing in things).items():
                if count > 1:
                    raise InputError(f"{count} {kind} are named {name!r}. Each needs a name of its own.")
        for aisle in self.aisles:
            if aisle.zone not in self.zone_index:
                raise InputError(f"Aisle {aisle.id} is in zone {aisle.zone!r}, which does not exist.")
        for kind, things_counted in (("aisles", self.aisles), ("walls", self.walls), ("zones", self.zones)):
            if len(things_counted) > MAX_AISLES:
                raise InputError(
                    f"The layout has {len(things_counted):,} {kind}; the limit is {MAX_AISLES:,}."
                )
        size = sum(rack.size for aisle in self.aisles for _, rack in aisle.racks())
        if size > MAX_SLOTS:
            raise InputError(f"The layout has {size:,} slots; the limit is {MAX_SLOTS:,}.")

    @cached_property
    def zone_index(self) -> dict[str, int]:
        return {zone.id: index for index, zone in enumerate(self.zones)}

    @cached_property
    def blocks(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(zone.block for zone in self.zones))

    @cached_property
    def obstacles(self) -> tuple[Rect, ...]:
        """What pickers walk around: every rack, then every wall."""
        racks = [rect for aisle in self.aisles for rect in aisle.rack_rects.values()]
        return (*racks, *(wall.rect for wall in self.walls))

    @cached_property
    def bounds(self) -> Rect | None:
        """The rectangle around everything, or None on a blank floor."""
        rects = [thing.rect for thing in self.aisles] + [wall.rect for wall in self.walls]
        points = [corner for rect in rects for corner in rect.corners]
        points += [(depot.x, depot.y) for depot in self.depots]
        return Rect.around(points) if points else None

    def depot_of(self, zone: Zone) -> Depot | None:
        return next((depot for depot in self.depots if depot.id == zone.depot), None)


def _check_range(owner: object, low: float, high: float, *names: str) -> None:
    for name in names:
        value = getattr(owner, name)
        if math.isnan(value) or not low <= value <= high:
            raise InputError(f"{name} must be between {low:,.10g} and {high:,.10g}, not {value:.10g}.")
