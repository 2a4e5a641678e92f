"""A floor of parallel aisles along one cross aisle, from a few numbers."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from math import ceil, sqrt
from typing import Literal, NamedTuple

from sim import Aisle, Depot, InputError, Layout, Rack, Zone

DepotPlace = Literal["first", "middle", "last"]

DEPOT_SETBACK = 2.0
"""How far south of the cross aisle's centre line the depot is put."""
SPARE_SLOTS = 0.1
"""The share of slots that a suggested floor leaves empty."""


class RackPair(NamedTuple):
    aisle: str
    left: Rack | None
    right: Rack | None


@dataclass(frozen=True)
class Arrangement:
    """What a list of racks does not tell: the zones, the depot and the dimensions."""

    zones: int = 1
    depot: DepotPlace = "first"
    setback: float = Aisle.setback
    width: float = Aisle.width
    rack_depth: float = Aisle.rack_depth
    bay_width: float = Aisle.bay_width

    def lay_out(self, pairs: Sequence[RackPair]) -> Layout:
        """The aisles side by side from west to east, rack against rack, in zones of near equal size."""
        if not 1 <= self.zones <= len(pairs):
            raise InputError(f"{self.zones:,} zones need as many aisles, and there are {len(pairs):,}.")
        aisles: list[Aisle] = []
        sizes = self.setback, self.width, self.rack_depth, self.bay_width
        for index, (name, left, right) in enumerate(pairs):
            clear = self.width / 2 + (self.rack_depth if left else 0)
            x = round(aisles[-1].rect.east + clear, 6) if aisles else 0.0
            zone = str(index * self.zones // len(pairs) + 1)
            aisles.append(Aisle(name, zone, x, 0.0, "north", left, right, *sizes))
        depot_x = aisles[-1].x * {"first": 0.0, "middle": 0.5, "last": 1.0}[self.depot]
        depot = Depot("D1", depot_x, -DEPOT_SETBACK)
        zones = tuple(Zone(str(number + 1), depot=depot.id) for number in range(self.zones))
        return Layout((depot,), zones, tuple(aisles))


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
