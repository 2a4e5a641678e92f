"""Location codes as people write them."""

import re
from collections import defaultdict
from collections.abc import Iterable
from functools import cached_property

from csas_gui.files.tables.column import NOTHING
from sim import Layout
from sim.names import natural
from sim.slots import slots_of

_ADDRESS = re.compile(r"(.+?)(-[LR](?:-\d+){2,3})", re.IGNORECASE)
_DASHES = str.maketrans("\u2010\u2011\u2013\u2014\u2212", "-----")


def find_slots(codes: Iterable[str], layout: Layout | None) -> dict[str, tuple[int, ...]]:
    """The slots that each code names: none without a layout."""
    if layout is None:
        return dict.fromkeys(codes, ())
    finder = SlotFinder(layout)
    return {code: finder.find(code) for code in codes}


def is_nowhere(code: str) -> bool:
    return code.casefold() in NOTHING


class SlotFinder:
    """Finds slots by code or address, forgiving letter case and zeros where only one place can be meant."""

    def __init__(self, layout: Layout) -> None:
        self._layout = layout
        self._slots = slots_of(layout)

    def find(self, name: str) -> tuple[int, ...]:
        if exact := self._slots.find(name):
            return exact
        name = name.translate(_DASHES).removeprefix("'")
        codes = self._codes.get(_loosely(name.removesuffix(".0")), [])
        if len(codes) == 1:
            return self._slots.by_code[codes[0]]
        address = _ADDRESS.fullmatch(name)
        aisles = self._aisles.get(_loosely(address[1]), []) if address else []
        return self._slots.find(aisles[0] + address[2]) if address and len(aisles) == 1 else ()

    @cached_property
    def _codes(self) -> dict[tuple[str | int, ...], list[str]]:
        return _by_key(list(self._slots.by_code))

    @cached_property
    def _aisles(self) -> dict[tuple[str | int, ...], list[str]]:
        return _by_key([aisle.id for aisle in self._layout.aisles])


def _by_key(names: list[str]) -> dict[tuple[str | int, ...], list[str]]:
    groups = defaultdict(list)
    for name in names:
        groups[_loosely(name)].append(name)
    return groups


def _loosely(name: str) -> tuple[str | int, ...]:
    """The same for names that differ only by letter case or leading zeros."""
    return tuple(natural(name)[0])
