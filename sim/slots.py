"""A layout's slots as a table, and their names."""

import re
from collections.abc import Iterator, Mapping
from functools import cached_property

import numpy as np

from sim.arrays import Flags, Floats, Ints, frozen
from sim.derived import derived
from sim.layout import SIDES, Cell, Layout, Rack, Side

NO_SLOT = -1

_ADDRESS_ENDINGS = tuple(
    re.compile(rf"(.+)-([LR])-(\d{{1,9}})-(\d{{1,9}}){position}", re.IGNORECASE | re.ASCII)
    for position in (r"-(\d{1,9})", "()")
)


class Slots:
    """One row per slot, by aisle, side, bay, level and position. A slot's number is its row.

    `aisle`, `zone` and `block` index the layout's tuples; `side` is 0 for left and 1 for right.
    """

    def __init__(self, layout: Layout) -> None:
        self._aisle_ids = [aisle.id for aisle in layout.aisles]
        self._racks: dict[tuple[str, Side], tuple[int, Rack]] = {}
        columns = [np.empty((5, 0), np.int32)]
        first = 0
        for index, aisle in enumerate(layout.aisles):
            for side, rack in aisle.racks():
                self._racks[aisle.id, side] = first, rack
                first += rack.size
                place = np.repeat([[index], [SIDES.index(side)]], rack.size, axis=1)
                columns.append(np.vstack([place, _cells(rack)]))
        table = frozen(np.hstack(columns), np.int32)
        self.aisle: Ints = table[0]
        self.side: Ints = table[1]
        self.bay: Ints = table[2]
        self.level: Ints = table[3]
        self.position: Ints = table[4]

        zones = np.array([layout.zone_index[aisle.zone] for aisle in layout.aisles], np.int32)
        blocks = np.array([layout.blocks.index(zone.block) for zone in layout.zones], np.int32)
        setbacks = np.array([aisle.setback for aisle in layout.aisles])
        bay_widths = np.array([aisle.bay_width for aisle in layout.aisles])
        self.zone: Ints = frozen(zones[self.aisle], np.int32)
        self.block: Ints = frozen(blocks[self.zone], np.int32)
        self.depth: Floats = frozen(setbacks[self.aisle] + (self.bay - 0.5) * bay_widths[self.aisle], float)

    def __len__(self) -> int:
        return len(self.aisle)

    @cached_property
    def blocked(self) -> Flags:
        flags = np.zeros(len(self), bool)
        for first, rack in self._racks.values():
            flags[[first + rack.offset(cell) for cell in rack.blocked]] = True
        return frozen(flags, bool)

    @cached_property
    def storage_class(self) -> Mapping[int, str]:
        """The class of each slot that has one."""
        return dict(self._marks("classes"))

    @cached_property
    def code(self) -> Mapping[int, str]:
        """The planner's own code of each slot that has one."""
        return dict(self._marks("codes"))

    @cached_property
    def by_code(self) -> Mapping[str, tuple[int, ...]]:
        slots: dict[str, tuple[int, ...]] = {}
        for slot, code in sorted(self.code.items()):
            slots[code] = (*slots.get(code, ()), slot)
        return slots

    def place(self, slot: int) -> tuple[str, Side, Cell]:
        """The slot's aisle id, side and cell."""
        cell = int(self.bay[slot]), int(self.level[slot]), int(self.position[slot])
        return self._aisle_ids[self.aisle[slot]], SIDES[self.side[slot]], cell

    def at(self, aisle: str, side: Side, cell: Cell) -> int:
        """The slot at a place, or NO_SLOT."""
        first, rack = self._racks.get((aisle, side), (0, None))
        return first + rack.offset(cell) if rack and rack.has(cell) else NO_SLOT

    def address(self, slot: int) -> str:
        aisle, side, (bay, level, position) = self.place(slot)
        shelf = f"{aisle}-{side}-{bay:02d}-{level}"
        return f"{shelf}-{position}" if self._racks[aisle, side][1].positions > 1 else shelf

    def label(self, slot: int) -> str:
        """What the planner calls the slot: their own code, or else its address."""
        return self.code.get(slot) or self.address(slot)

    def find(self, name: str) -> tuple[int, ...]:
        """The slots that a code or an address names: one, a whole shelf's positions, or none."""
        if name in self.by_code:
            return self.by_code[name]
        for ending in _ADDRESS_ENDINGS:
            match = ending.fullmatch(name)
            if not match:
                continue
            aisle, letter, bay, level, position = match.groups()
            side: Side = "L" if letter in "Ll" else "R"
            slot = self.at(aisle, side, (int(bay), int(level), int(position or 1)))
            if slot != NO_SLOT:
                count = 1 if position else self._racks[aisle, side][1].positions
                return tuple(range(slot, slot + count))
        return ()

    def numbers_in(self, other: "Slots", renamed: Mapping[str, str] | None = None) -> Ints:
        """Each slot's number in another layout, or NO_SLOT. `renamed` maps old aisle ids to new ones."""
        renamed = renamed or {}
        taken_over = set(renamed.values()) - set(renamed)
        numbers = np.full(len(self), NO_SLOT, np.int32)
        for (aisle, side), (first, rack) in self._racks.items():
            new_first, new = other._racks.get((renamed.get(aisle, aisle), side), (0, None))
            if new is None or aisle in taken_over:
                continue
            cells = _cells(rack) - 1
            shape = new.bays, new.levels, new.positions
            kept = np.flatnonzero((shape > cells.T).all(axis=1))
            numbers[first + kept] = new_first + np.ravel_multi_index(tuple(cells[:, kept]), shape)
        return numbers

    def _marks(self, kind: str) -> Iterator[tuple[int, str]]:
        for first, rack in self._racks.values():
            for cell, text in getattr(rack, kind).items():
                yield first + rack.offset(cell), text


@derived
def slots_of(layout: Layout) -> Slots:
    return Slots(layout)


def _cells(rack: Rack) -> Ints:
    return np.indices((rack.bays, rack.levels, rack.positions)).reshape(3, -1) + 1
