"""A layout's slots as a table, and their names."""

import re
from collections.abc import Iterator, Mapping
from functools import cached_property
from typing import Any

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
        racks, first = [], 0
        for index, aisle in enumerate(layout.aisles):
            for side, rack in aisle.racks():
                self._racks[aisle.id, side] = first, rack
                racks.append((index, SIDES.index(side), first, rack.levels, rack.positions, rack.size))
                first += rack.size
        table = np.array(racks, np.int32).reshape(-1, 6).T
        aisles, sides, firsts, levels, positions = np.repeat(table[:-1], table[-1], axis=1)
        shelf, position = np.divmod(np.arange(first, dtype=np.int32) - firsts, positions)
        bay, level = np.divmod(shelf, levels)
        self.aisle: Ints = frozen(aisles, np.int32)
        self.side: Ints = frozen(sides, np.int32)
        self.bay: Ints = frozen(bay + 1, np.int32)
        self.level: Ints = frozen(level + 1, np.int32)
        self.position: Ints = frozen(position + 1, np.int32)

        zones = np.array([layout.zone_index[aisle.zone] for aisle in layout.aisles], np.int32)
        blocks = np.array([layout.blocks.index(zone.block) for zone in layout.zones], np.int32)
        setbacks = np.array([aisle.setback for aisle in layout.aisles])
        bay_widths = np.array([aisle.bay_width for aisle in layout.aisles])
        self.zone: Ints = frozen(zones[self.aisle], np.int32)
        self.block: Ints = frozen(blocks[self.zone], np.int32)
        depth = setbacks[self.aisle] + (self.bay - 0.5) * bay_widths[self.aisle]
        for index, aisle in enumerate(layout.aisles):
            for crossing in aisle.crossings:
                own = slice(*self.aisle.searchsorted([index, index + 1]))
                depth[own] += crossing.width * (self.bay[own] > crossing.after_bay)
        self.depth: Floats = frozen(depth, float)

    def __len__(self) -> int:
        return len(self.aisle)

    @cached_property
    def blocked(self) -> Flags:
        flags = np.zeros(len(self), bool)
        for first, rack in self._racks.values():
            flags[first + _blocked_offsets(rack)] = True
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
    def sequence(self) -> Mapping[int, float]:
        """The planner's own place in the pick sequence of each slot that has one."""
        return dict(self._marks("sequence"))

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

    def rack_of(self, slot: int) -> Rack:
        aisle, side, _ = self.place(slot)
        return self._racks[aisle, side][1]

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
        """Each slot's number in another layout, or NO_SLOT. `renamed` maps old aisle ids to new ones.

        A slot goes where its code went. Otherwise it keeps its address, unless that now bears another code.
        """
        numbers = self._same_addresses(other, renamed or {})
        if not (self.code and other.code):
            return numbers
        there = numbers.tolist()
        strays = sorted(slot for slot, code in self.code.items() if other.code.get(there[slot]) != code)
        taken = {there[slot] for slot in self.code.keys() - strays}
        found: dict[int, int] = {}
        for slot in strays:
            if free := [new for new in other.by_code.get(self.code[slot], ()) if new not in taken]:
                found[slot] = free[0]
                taken.add(free[0])
            elif there[slot] in other.code:
                numbers[slot] = NO_SLOT
        numbers[np.isin(numbers, list(found.values()))] = NO_SLOT
        numbers[list(found)] = list(found.values())
        return numbers

    def _same_addresses(self, other: "Slots", renamed: Mapping[str, str]) -> Ints:
        taken_over = set(renamed.values()) - set(renamed)
        numbers = np.full(len(self), NO_SLOT, np.int32)
        for (aisle, side), (first, rack) in self._racks.items():
            new_first, new = other._racks.get((renamed.get(aisle, aisle), side), (0, None))
            if new is None or aisle in taken_over:
                continue
            cells = np.indices((rack.bays, rack.levels, rack.positions)).reshape(3, -1)
            shape = new.bays, new.levels, new.positions
            kept = np.flatnonzero((shape > cells.T).all(axis=1))
            numbers[first + kept] = new_first + np.ravel_multi_index(tuple(cells[:, kept]), shape)
        return numbers

    def _marks(self, kind: str) -> Iterator[tuple[int, Any]]:
        for first, rack in self._racks.values():
            for cell, text in getattr(rack, kind).items():
                yield first + rack.offset(cell), text


@derived
def slots_of(layout: Layout) -> Slots:
    return Slots(layout)


@derived
def _blocked_offsets(rack: Rack) -> Ints:
    """Kept with the rack, which outlives the many layouts of a drag."""
    return np.array([rack.offset(cell) for cell in rack.blocked], np.int32)
