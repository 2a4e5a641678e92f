"""The warehouse floor: depots, zones, aisles with their racks, and walls. Lengths are in metres.

A layout may be unfinished; `sim.faults` says what keeps one from being walked.
"""

import math
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise
from typing import Literal

from sim.errors import InputError, count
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
class ShelfKind:
    """A shelf's inner sizes in metres and its load in kilograms, each None where there is no limit."""

    width: float | None = None
    depth: float | None = None
    height: float | None = None
    max_weight: float | None = None
    seconds: float = 0.0
    """Extra time for each pick, for bending or a ladder."""

    def __post_init__(self) -> None:
        limits = (
            name for name in ("width", "depth", "height", "max_weight") if getattr(self, name) is not None
        )
        _check_range(self, 0.001, MAX_LENGTH, *limits)
        _check_range(self, 0, 86_400, "seconds")


@dataclass(frozen=True)
class Crossing:
    """A middle cross aisle: a gap in both racks of an aisle."""

    after_bay: int
    width: float = 3.0

    def __post_init__(self) -> None:
        _check_range(self, 1, MAX_SLOTS, "after_bay")
        _check_range(self, 0.01, MAX_LENGTH, "width")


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
    shelves: tuple[str | None, ...] = ()
    """The kind of shelf on each level, from level 1."""
    shelf_overrides: Mapping[tuple[int, int], str] = field(default_factory=dict, hash=False)
    """By bay and level: single shelves of another kind."""
    sequence: Mapping[Cell, float] = field(default_factory=dict, hash=False)
    """The planner's own pick sequence: lower numbers are visited first."""

    def __post_init__(self) -> None:
        _check_range(self, 1, MAX_SLOTS, "bays", "levels", "positions")
        object.__setattr__(self, "blocked", frozenset(filter(self.has, self.blocked)))
        for name in ("classes", "codes"):
            marks = {cell: text for cell, text in getattr(self, name).items() if text and self.has(cell)}
            object.__setattr__(self, name, marks)
        overrides = {shelf: kind for shelf, kind in self.shelf_overrides.items() if self.has((*shelf, 1))}
        object.__setattr__(self, "shelf_overrides", overrides)
        object.__setattr__(self, "shelves", tuple(self.shelves[: self.levels]))
        object.__setattr__(
            self, "sequence", {cell: at for cell, at in self.sequence.items() if self.has(cell)}
        )

    @property
    def size(self) -> int:
        return self.bays * self.levels * self.positions

    def has(self, cell: Cell) -> bool:
        bay, level, position = cell
        return 1 <= bay <= self.bays and 1 <= level <= self.levels and 1 <= position <= self.positions

    def shelf(self, bay: int, level: int) -> str | None:
        """The name of a shelf's kind."""
        usual = self.shelves[level - 1] if level <= len(self.shelves) else None
        return self.shelf_overrides.get((bay, level), usual)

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
    rear: float | None = None
    """From the far edge of the last bay to the centre line of the rear cross aisle. None is a dead end."""
    crossings: tuple[Crossing, ...] = ()

    def __post_init__(self) -> None:
        if self.heading not in HEADINGS:
            raise InputError(f"heading must be north, east, south or west, not {self.heading!r}.")
        _check_range(self, -MAX_LENGTH, MAX_LENGTH, "x", "y")
        _check_range(self, 0, MAX_LENGTH, "setback")
        _check_range(self, 0.01, MAX_LENGTH, "width", "rack_depth", "bay_width")
        if self.rear is not None:
            _check_range(self, 0, MAX_LENGTH, "rear")
        object.__setattr__(self, "crossings", tuple(sorted(self.crossings, key=lambda each: each.after_bay)))
        after = [crossing.after_bay for crossing in self.crossings]
        if after and after[-1] >= self.bays:
            raise InputError(
                f"Aisle {self.id} has {count(self.bays, 'bay')}, so it cannot have a crossing after "
                f"bay {after[-1]}. A cross aisle behind the last bay is the aisle's rear."
            )
        if len(set(after)) < len(after):
            raise InputError(f"Aisle {self.id} has two crossings after the same bay.")

    @property
    def mouth(self) -> Point:
        return self.x, self.y

    @cached_property
    def bays(self) -> int:
        return max((rack.bays for _, rack in self.racks()), default=0)

    @property
    def length(self) -> float:
        """From the mouth to the rear centre line, or in a dead end to the far edge of the last bay."""
        return self.bay_edge(self.bays, 1) + (self.rear or 0.0)

    @cached_property
    def openings(self) -> tuple[float, ...]:
        """How deep the places lie where pickers can enter and leave: mouth, crossings, and any rear."""
        middles = (self.bay_edge(each.after_bay, 1) + each.width / 2 for each in self.crossings)
        return (0.0, *middles, *(() if self.rear is None else (self.length,)))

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
        return self.bay_edge(bay, 0.5)

    def bay_edge(self, bay: int, share: float) -> float:
        """How deep a bay's near edge (`share` 0) or far edge (1) lies, or a point between."""
        gaps = sum(crossing.width for crossing in self.crossings if crossing.after_bay < bay)
        return self.setback + (bay - 1 + share) * self.bay_width + gaps

    def point(self, depth: float, to_right: float = 0.0) -> Point:
        """The place on the floor that lies `depth` into the aisle and `to_right` of its centre line."""
        east, north = HEADINGS[self.heading]
        return self.x + east * depth + north * to_right, self.y + north * depth - east * to_right

    def bays_rect(self, side: Side, first: int, last: int) -> Rect:
        """The floor that bays `first` to `last` of one side stand on."""
        outward = -1 if side == "L" else 1
        near = self.point(self.bay_edge(first, 0), outward * self.width / 2)
        far = self.point(self.bay_edge(last, 1), outward * (self.width / 2 + self.rack_depth))
        return Rect.around([near, far])

    @cached_property
    def rack_rects(self) -> dict[Side, Rect]:
        """Each whole rack, with the gaps of any crossings."""
        return {side: self.bays_rect(side, 1, rack.bays) for side, rack in self.racks()}

    @cached_property
    def rack_sections(self) -> tuple[tuple[Side, int, int], ...]:
        """The side and the first and last bay of each unbroken stretch of rack."""
        cuts = [0, *(crossing.after_bay for crossing in self.crossings), self.bays]
        return tuple(
            (side, before + 1, min(last, rack.bays))
            for side, rack in self.racks()
            for before, last in pairwise(cuts)
            if before < rack.bays
        )

    @cached_property
    def section_rects(self) -> tuple[Rect, ...]:
        return tuple(self.bays_rect(*section) for section in self.rack_sections)


@dataclass(frozen=True)
class Layout:
    depots: tuple[Depot, ...] = ()
    zones: tuple[Zone, ...] = ()
    aisles: tuple[Aisle, ...] = ()
    walls: tuple[Wall, ...] = ()
    shelves: Mapping[str, ShelfKind] = field(default_factory=dict, hash=False)
    """The kinds of shelf, by the names that racks use."""

    def __post_init__(self) -> None:
        for kind, things in (("depots", self.depots), ("zones", self.zones), ("aisles", self.aisles)):
            for name, number in Counter(thing.id for thing in things).items():
                if number > 1:
                    raise InputError(f"{number} {kind} are named {name!r}. Each needs a name of its own.")
        for aisle in self.aisles:
            if aisle.zone not in self.zone_index:
                raise InputError(f"Aisle {aisle.id} is in zone {aisle.zone!r}, which does not exist.")
            for _, rack in aisle.racks():
                for shelf in {*rack.shelves, *rack.shelf_overrides.values()} - {None, *self.shelves}:
                    raise InputError(
                        f"Aisle {aisle.id} has shelves of the kind {shelf!r}, which is not defined."
                    )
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
        """What pickers walk around: every section of rack, then every wall."""
        racks = [rect for aisle in self.aisles for rect in aisle.section_rects]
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
