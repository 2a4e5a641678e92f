"""A floor of parallel aisles from a few numbers."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from math import ceil, sqrt
from typing import Literal, NamedTuple

from sim import Aisle, Depot, InputError, Layout, Rack, Zone
from sim.errors import count
from sim.geometry import Point
from sim.layout import Crossing


class AisleEnd(NamedTuple):
    aisle: int
    """Its place among the aisles, from 0. On a floor with fewer, the last."""
    rear: bool = False


DepotPlace = Literal["first", "middle", "last"] | AisleEnd | Depot

DEPOT_SETBACK = 2.0
"""How far outside the cross aisle's centre line the depot is put."""
REAR_SHARE = 0.15
"""How much of a floor's depth counts as its rear."""
SPARE_SLOTS = 0.1
"""The share of slots that a suggested floor leaves empty."""


class RackPair(NamedTuple):
    aisle: str
    left: Rack | None
    right: Rack | None
    start: Point | None = None
    """Where its centre line meets the near edge of the first bay, if that was measured."""
    crossings: tuple[Crossing, ...] = ()


@dataclass(frozen=True)
class Arrangement:
    """What a list of racks does not tell: the zones, the depot, the dimensions and the cross aisles."""

    zones: int = 1
    depot: DepotPlace = "first"
    setback: float = Aisle.setback
    width: float = Aisle.width
    rack_depth: float = Aisle.rack_depth
    bay_width: float = Aisle.bay_width
    rear_aisle: bool = False
    middle_aisles: int = 0
    """Cross aisles that cut the longest rack into equal parts."""
    cross_width: float = Crossing.width

    def lay_out(self, pairs: Sequence[RackPair]) -> Layout:
        """The aisles side by side from west to east, rack against rack, in zones of near equal size."""
        if not 1 <= self.zones <= len(pairs):
            raise InputError(f"{self.zones:,} zones need as many aisles, and there are {len(pairs):,}.")
        aisles: list[Aisle] = []
        sizes = self.setback, self.width, self.rack_depth, self.bay_width
        for index, (name, left, right, start, crossings) in enumerate(pairs):
            clear = self.width / 2 + (self.rack_depth if left else 0)
            x, y = start or (aisles[-1].rect.east + clear if aisles else 0.0, self.setback)
            zone = str(index * self.zones // len(pairs) + 1)
            mouth = round(x, 6), round(y - self.setback, 6)
            aisles.append(Aisle(name, zone, *mouth, "north", left, right, *sizes, crossings=crossings))
        aisles = self._with_rears(self._with_middle_aisles(aisles))
        depot = self._depot_among(aisles)
        zones = tuple(Zone(str(number + 1), depot=depot.id) for number in range(self.zones))
        return Layout((depot,), zones, tuple(aisles))

    def _with_middle_aisles(self, aisles: list[Aisle]) -> list[Aisle]:
        if not self.middle_aisles:
            return aisles
        bays, parts = max(aisle.bays for aisle in aisles), self.middle_aisles + 1
        if bays < parts:
            wanted = count(self.middle_aisles, "middle cross aisle")
            raise InputError(f"The longest rack has {count(bays, 'bay')}, which is too few for {wanted}.")
        cuts = [Crossing(bays * part // parts, self.cross_width) for part in range(1, parts)]
        return [
            replace(aisle, crossings=tuple(cut for cut in cuts if cut.after_bay < aisle.bays))
            for aisle in aisles
        ]

    def _with_rears(self, aisles: list[Aisle]) -> list[Aisle]:
        """The rear cross aisle is straight, so short aisles run on to it."""
        if not self.rear_aisle:
            return aisles
        longest = {aisle.y: aisle.length for aisle in sorted(aisles, key=lambda aisle: aisle.length)}
        return [
            replace(aisle, rear=round(longest[aisle.y] - aisle.length + self.cross_width / 2, 6))
            for aisle in aisles
        ]

    def _depot_among(self, aisles: list[Aisle]) -> Depot:
        if isinstance(self.depot, Depot):
            return self.depot
        if isinstance(self.depot, AisleEnd):
            return Depot("D1", *depot_point(aisles, self.depot))
        share = {"first": 0.0, "middle": 0.5, "last": 1.0}[self.depot]
        x = aisles[0].x + (aisles[-1].x - aisles[0].x) * share
        return Depot("D1", x, min(aisle.y for aisle in aisles) - DEPOT_SETBACK)


def depot_point(aisles: Sequence[Aisle], end: AisleEnd) -> Point:
    """In line with the aisle, and in front of or behind all racks."""
    x = aisles[min(end.aisle, len(aisles) - 1)].x
    if end.rear:
        return x, round(max(aisle.y + aisle.length for aisle in aisles) + DEPOT_SETBACK, 6)
    return x, min(aisle.y for aisle in aisles) - DEPOT_SETBACK


def nearest_end(aisles: Sequence[Aisle], point: Point) -> AisleEnd:
    """Most depots are in front, so the rear is meant only from the last bays on."""
    x, y = point
    front, back = min(aisle.y for aisle in aisles), max(aisle.y + aisle.length for aisle in aisles)
    nearest = min(range(len(aisles)), key=lambda index: abs(aisles[index].x - x))
    return AisleEnd(nearest, y > back - REAR_SHARE * (back - front))


@dataclass(frozen=True)
class Grid:
    aisles: int = 6
    bays: int = 20
    levels: int = 3
    positions: int = 1
    two_sided: bool = True
    arrangement: Arrangement = field(default_factory=Arrangement)

    @classmethod
    def to_hold(cls, sku_count: int) -> "Grid":
        """A roughly square floor with a slot for each SKU and some to spare."""
        if not sku_count:
            return cls()
        levels = 1 if sku_count <= 400 else 4
        bay_pairs = sku_count * (1 + SPARE_SLOTS) / (2 * levels)
        aisles = ceil(sqrt(bay_pairs * Aisle.bay_width / (Aisle.width + 2 * Aisle.rack_depth)))
        return cls(aisles, ceil(bay_pairs / aisles), levels)

    def layout(self) -> Layout:
        rack = Rack(self.bays, self.levels, self.positions)
        digits = max(2, len(str(self.aisles)))
        names = (f"{number + 1:0{digits}d}" for number in range(self.aisles))
        left = rack if self.two_sided else None
        return self.arrangement.lay_out([RackPair(name, left, rack) for name in names])
