"""The racks that a set of addresses describes."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping
from itertools import accumulate, product
from typing import Literal

from csas_gui.project.floor_edits.code_pattern import Parts, Role
from csas_gui.project.floor_edits.code_places import Address
from csas_gui.project.floor_edits.code_words import SIDE_LABELS
from csas_gui.project.floor_edits.grid import RackPair
from csas_gui.project.floor_edits.names import letters_number
from csas_gui.project.floor_edits.numbering import Numbering
from sim import InputError, Rack
from sim.errors import name_some
from sim.layout import MAX_AISLES, SIDES, Cell, Side
from sim.names import natural

Facing = Literal["odd left", "odd right", "one side", "rack rows", "rack rows after one"]
"""Where the bays stand when the codes name no side. With rack rows, what looks like an aisle is one side of
it, and the first two face each other; "after one" lets the first stand alone, as against a wall."""

MOST_UNLISTED = 100_000
"""More unlisted places than this, and ten for each listed one, come of a wrong pattern."""

_COUNTED: tuple[Role, ...] = ("bay", "level", "position")
_ROW_NUMBER = re.compile(r"(.*?)([0-9]{1,9}|[A-Za-z])")
_Places = dict[Cell, list[str]]
"""The codes at each bay, level and position of one rack."""


def rack_pairs(codes: Mapping[str, int], addresses: Mapping[str, Address], facing: Facing) -> list[RackPair]:
    """`codes` gives the number of SKUs at each code, and each of them gets a position of its own.

    Places between the listed ones are blocked. They carry the code that the pattern gives them, so
    that they have a name as soon as they are freed.
    """
    aisles: dict[str, dict[str, Address]] = defaultdict(dict)
    for code, address in addresses.items():
        aisles[address.aisle][code] = address
    if len(aisles) > MAX_AISLES:
        raise InputError(f"Read this way the codes name {len(aisles):,} aisles. Mark less of them as aisle.")
    # Racks with one shape of code count alike, so one's gaps are told by the others.
    kinds: dict[object, dict[str, Address]] = defaultdict(dict)
    for own in aisles.values():
        patterns = {address.pattern for address in own.values()}
        kinds[max(patterns, key=lambda each: (len(each.codes), min(each.codes)) if each else ())] |= own
    racks = {
        key: rack
        for kind in kinds.values()
        for key, rack in _RackBuilder(codes, kind, facing).build().items()
    }
    pairs = [
        RackPair(name, racks.get((name, "L")), racks.get((name, "R"))) for name in sorted(aisles, key=natural)
    ]
    return list(_rows_facing(pairs, facing == "rack rows after one")) if "rows" in facing else pairs


def _rows_facing(rows: list[RackPair], first_alone: bool) -> Iterator[RackPair]:
    """Rows pair by their numbers, so that one that is missing from the list does not shift the rest."""
    if two_sided := [row.aisle for row in rows if row.left and row.right]:
        raise InputError(f"The codes of {two_sided[0]} name two sides, so it is an aisle and no rack row.")
    firsts: dict[str, int] = {}
    aisles: dict[tuple[str, int], dict[int, RackPair]] = defaultdict(dict)
    for row in rows:
        match = _ROW_NUMBER.fullmatch(row.aisle)
        stem, label = match.groups() if match else (row.aisle, "1")
        number = int(label) if label.isdecimal() else letters_number(label)
        aisle, side = divmod(number - firsts.setdefault(stem, number - first_alone), 2)
        while side in aisles[stem, aisle]:  # Rows 1 and 01, say.
            stem += "'"
        aisles[stem, aisle][side] = row
    for facing in aisles.values():
        racks = {side: row.left or row.right for side, row in facing.items()}
        yield RackPair("/".join(row.aisle for row in facing.values()), racks.get(0), racks.get(1))


class _RackBuilder:
    def __init__(self, codes: Mapping[str, int], addresses: Mapping[str, Address], facing: Facing) -> None:
        self._codes, self._addresses = codes, addresses
        labels = {role: {at.parts[role] for at in addresses.values()} for role in (*_COUNTED, "side")}
        self._numbering = {role: Numbering(labels[role]) for role in _COUNTED}
        self._named_sides = _sides({label.upper() for label in labels["side"]} - {""})
        self._paired = not self._named_sides and any(labels["bay"]) and facing in ("odd left", "odd right")
        begins_left = (facing == "odd left") != self._numbering["bay"].begins_even
        self._first_side, self._second_side = SIDES if begins_left else SIDES[::-1]

    def build(self) -> dict[tuple[str, Side], Rack]:
        racks: dict[tuple[str, Side], _Places] = defaultdict(lambda: defaultdict(list))
        for code, at in self._addresses.items():
            number, level, position = (self._numbering[role].numbers[at.parts[role]] for role in _COUNTED)
            side, bay = self._side_and_bay(at.parts["side"], number)
            racks[at.aisle, side][bay, level, position].append(code)
        self._check_size(sum(_last(at, 0) * _last(at, 1) * _last(at, 2) for at in racks.values()))
        starts = {key: self._position_starts(places) for key, places in racks.items()}
        self._check_size(sum(_last(at, 0) * _last(at, 1) * starts[key][-1] for key, at in racks.items()))
        return {key: self._rack(key[1], places, starts[key]) for key, places in racks.items()}

    def _check_size(self, size: int) -> None:
        if size > MOST_UNLISTED + 10 * sum(max(1, self._codes[code]) for code in self._addresses):
            raise InputError(
                f"Read this way, {len(self._addresses):,} codes lie scattered over {size:,} places. "
                "Check which part is the bay, the level and the position."
            )

    def _side_and_bay(self, side_label: str, number: int) -> tuple[Side, int]:
        if not self._paired:
            return self._named_sides.get(side_label.upper(), "L"), number
        return self._first_side if number % 2 else self._second_side, (number + 1) // 2

    def _position_starts(self, places: _Places) -> list[int]:
        """How many of the rack's positions come before each position that the codes count, and in all."""
        widths = [1] * _last(places, 2)
        for (_, _, position), codes in places.items():
            widths[position - 1] = max(widths[position - 1], len(self._one_per_sku(codes)))
        return [0, *accumulate(widths)]

    def _one_per_sku(self, codes: list[str]) -> list[str]:
        return [code for code in codes for _ in range(max(1, self._codes[code]))]

    def _rack(self, side: Side, places: _Places, starts: list[int]) -> Rack:
        listed = [code for codes in places.values() for code in codes]
        # What the pattern leaves unexplained, such as a check digit, cannot be made up.
        is_explained = len({self._addresses[code].parts["other"] for code in listed}) == 1
        model = max(listed, key=self._codes_like) if is_explained else None
        bays, levels = _last(places, 0), _last(places, 1)
        labels: dict[Cell, str] = {}
        blocked = set()
        for bay, level, position in product(range(1, bays + 1), range(1, levels + 1), range(1, len(starts))):
            here = self._one_per_sku(places.get((bay, level, position), []))
            spare = here[-1] if here else model and self._derived(model, side, (bay, level, position))
            for index in range(starts[position] - starts[position - 1]):
                cell = bay, level, starts[position - 1] + index + 1
                labels[cell] = here[index] if index < len(here) else spare or ""
                if index >= len(here):
                    blocked.add(cell)
        return Rack(bays, levels, starts[-1], frozenset(blocked), codes=labels)

    def _codes_like(self, code: str) -> int:
        pattern = self._addresses[code].pattern
        return len(pattern.codes) if pattern else 0

    def _derived(self, model: str, side: Side, place: Cell) -> str | None:
        """The code that an unlisted place would have, given another of the same rack."""
        bay, level, position = place
        like = self._addresses[model]
        if like.pattern is None:
            return None
        numbers = 2 * bay - (side == self._first_side) if self._paired else bay, level, position
        parts: Parts = {}
        for role, number in zip(_COUNTED, numbers, strict=True):
            label = "" if number == 1 and not like.parts[role] else self._numbering[role].label(number)
            if label is None:
                return None
            parts[role] = label
        code = like.pattern.rewrite(model, parts)
        return code if like.pattern.read(code) == like.parts | parts and code not in self._codes else None


def _sides(labels: Collection[str]) -> dict[str, Side]:
    if len(labels) > 2:
        found = name_some(sorted(labels, key=natural))
        raise InputError(f"An aisle has two sides, but the part marked as the side reads {found}.")
    usual = (pair for pair in SIDE_LABELS if labels and set(labels) <= set(pair))
    return dict(zip(next(usual, sorted(labels, key=natural)), SIDES, strict=False))


def _last(places: _Places, axis: int) -> int:
    return max(place[axis] for place in places)
