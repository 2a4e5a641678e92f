"""A layout from the planner's own location codes."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import accumulate, product

from csas_gui.project.floor_edits.code_pattern import SIDE_LABELS, CodePattern, Role
from csas_gui.project.floor_edits.grid import Arrangement, RackPair
from csas_gui.project.floor_edits.names import natural
from csas_gui.project.floor_edits.numbering import Numbering
from sim import InputError, Layout, Rack
from sim.errors import name_some
from sim.layout import MAX_AISLES, SIDES, Cell, Side

MOST_UNLISTED = 100_000
"""More unlisted places than this, and ten for each listed one, come of a wrong pattern."""

_COUNTED: tuple[Role, ...] = ("bay", "level", "position")
_Places = dict[Cell, list[str]]
"""The codes at each bay, level and position of one rack."""


@dataclass(frozen=True)
class CodedRacks:
    pairs: tuple[RackPair, ...]
    misfits: tuple[str, ...]
    """The codes that have another shape than the rest, and so get no slot."""

    def layout(self, arrangement: Arrangement) -> Layout:
        return arrangement.lay_out(self.pairs)


def racks_from_codes(codes: Mapping[str, int], pattern: CodePattern) -> CodedRacks:
    """`codes` gives the number of SKUs at each code, and each of them gets a position of its own.

    Places between the listed ones are blocked. They carry the code that the pattern gives them, so
    that they have a name as soon as they are freed.
    """
    read = {code: parts for code in sorted(codes, key=natural) if (parts := pattern.read(code))}
    if not read:
        raise InputError("There are no location codes to build a floor from.")
    racks = _RackBuilder(codes, read, pattern).build()
    names = sorted({aisle for aisle, _ in racks}, key=natural)
    return CodedRacks(
        tuple(RackPair(name, racks.get((name, "L")), racks.get((name, "R"))) for name in names),
        tuple(sorted(codes.keys() - read.keys(), key=natural)),
    )


class _RackBuilder:
    def __init__(
        self, codes: Mapping[str, int], read: dict[str, dict[Role, str]], pattern: CodePattern
    ) -> None:
        self._codes, self._read, self._pattern = codes, read, pattern
        self._numbering = {role: Numbering({parts[role] for parts in read.values()}) for role in _COUNTED}
        self._named_sides = _sides({parts["side"].upper() for parts in read.values()})
        self._paired = {"bay"} == {"bay", "side"} & set(pattern.roles) and pattern.facing != "one side"
        begins_left = (pattern.facing == "odd left") != self._numbering["bay"].begins_even
        self._first_side, self._second_side = SIDES if begins_left else SIDES[::-1]

    def build(self) -> dict[tuple[str, Side], Rack]:
        racks: dict[tuple[str, Side], _Places] = defaultdict(lambda: defaultdict(list))
        for code, parts in self._read.items():
            number, level, position = (self._numbering[role].numbers[parts[role]] for role in _COUNTED)
            side, bay = self._side_and_bay(parts["side"], number)
            racks[parts["aisle"] or "01", side][bay, level, position].append(code)
        if (aisles := len({aisle for aisle, _ in racks})) > MAX_AISLES:
            raise InputError(f"Read this way the codes name {aisles:,} aisles. Mark less of them as aisle.")
        self._check_size(sum(_last(at, 0) * _last(at, 1) * _last(at, 2) for at in racks.values()))
        starts = {key: self._position_starts(places) for key, places in racks.items()}
        self._check_size(sum(_last(at, 0) * _last(at, 1) * starts[key][-1] for key, at in racks.items()))
        return {key: self._rack(key[1], places, starts[key]) for key, places in racks.items()}

    def _check_size(self, size: int) -> None:
        if size > MOST_UNLISTED + 10 * sum(max(1, self._codes[code]) for code in self._read):
            raise InputError(
                f"Read this way, {len(self._read):,} codes lie scattered over {size:,} places. "
                "Check which part is the bay, the level and the position."
            )

    def _side_and_bay(self, side_label: str, number: int) -> tuple[Side, int]:
        if not self._paired:
            return self._named_sides[side_label.upper()], number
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
        model = listed[0] if len({self._read[code]["other"] for code in listed}) == 1 else None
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

    def _derived(self, model: str, side: Side, place: Cell) -> str | None:
        """The code that an unlisted place would have, given another of the same rack."""
        bay, level, position = place
        numbers = 2 * bay - (side == self._first_side) if self._paired else bay, level, position
        parts: dict[Role, str] = {}
        for role, number in zip(_COUNTED, numbers, strict=True):
            if (label := self._numbering[role].label(number)) is None:
                return None
            parts[role] = label
        code = self._pattern.rewrite(model, parts)
        reads_back = self._pattern.read(code) == self._read[model] | parts
        return code if reads_back and code not in self._codes else None


def _sides(labels: set[str]) -> dict[str, Side]:
    if len(labels) > 2:
        found = name_some(sorted(labels, key=natural))
        raise InputError(f"An aisle has two sides, but the part marked as the side reads {found}.")
    known = next((pair for pair in SIDE_LABELS if labels <= set(pair)), sorted(labels, key=natural))
    return dict(zip(known, SIDES, strict=False))


def _last(places: _Places, axis: int) -> int:
    return max(place[axis] for place in places)
