"""How a warehouse counts its bays, levels or positions: 01 02 03, A B C, 0 1 2 or 10 20 30."""

import re
from collections.abc import Collection
from itertools import takewhile
from math import gcd

from csas_gui.project.floor_edits.names import letters, letters_number
from sim import Rack
from sim.layout import Cell
from sim.names import natural

_SMALLEST_STRIDE = 5
"""Numbers with a smaller common divisor, such as 2, 4 and 6, are taken to have gaps."""
_LONGEST_LABEL = 3


class Numbering:
    """Turns the labels seen in codes into numbers from 1, and numbers back into labels.

    A missing label counts as 1. Among numbers, G is the ground level and comes first.
    """

    def __init__(self, labels: Collection[str]) -> None:
        labels = [label for label in labels if label] or [""]
        self._first, self._stride = 1, 1
        self._width = min(map(len, labels))
        self._digits = all(re.fullmatch("[0-9]+", label) for label in labels)
        self._letters = all(re.fullmatch("[A-Za-z]{1,2}", label) for label in labels)
        # A few letters from far down the alphabet, such as L, M and R, are initials and count nothing.
        self._letters = self._letters and (
            self._width > 1 or max(map(letters_number, labels)) <= 2 * len(labels) + 4
        )
        self._lower = all(map(str.islower, labels))
        if self._digits:
            values = {label: int(label) for label in labels}
            self._count_numbers(set(values.values()))
        elif self._letters:
            values = {label: letters_number(label) for label in labels}
            self._first = letters_number("A" * self._width)
        else:
            values = {label: rank + 1 for rank, label in enumerate(sorted(labels, key=_ground_first))}
        self.numbers = {label: (value - self._first) // self._stride + 1 for label, value in values.items()}
        self._labels = {number: label for label, number in sorted(self.numbers.items())}
        self.numbers[""] = 1

    @property
    def size(self) -> int:
        return max(self._labels)

    @property
    def begins_even(self) -> bool:
        """Whether number 1 stands for an even label, as where bays are counted from 0."""
        return self._digits and self._first // self._stride % 2 == 0

    def label(self, number: int) -> str | None:
        """None where the labels seen do not tell."""
        value = self._first + (number - 1) * self._stride
        if number in self._labels:
            return self._labels[number]
        if self._digits:
            return f"{value:0{self._width}d}"
        if self._letters:
            return letters(value).lower() if self._lower else letters(value)
        return None

    def _count_numbers(self, values: set[int]) -> None:
        divisor = gcd(*values)
        if len(values) > 1 and divisor >= _SMALLEST_STRIDE:
            self._stride = divisor
        # Bays 101 to 120 are twenty bays, with no hundred empty ones before them.
        hundreds = min(values) // 100 * 100 if 100 % self._stride == 0 else 0
        self._first = hundreds if hundreds in values else hundreds + self._stride


def _ground_first(label: str) -> tuple[bool, object]:
    return label.upper() != "G", natural(label)


def bay_labels(rack: Rack) -> list[str]:
    """What the planner's codes call the bays: with odd ones on the left, the tenth there is 19."""
    return _labels_of(rack, [(bay + 1, 1, 1) for bay in range(rack.bays)])


def level_labels(rack: Rack) -> list[str]:
    return _labels_of(rack, [(1, level + 1, 1) for level in range(rack.levels)])


def _labels_of(rack: Rack, cells: list[Cell]) -> list[str]:
    """The part in which the cells' codes differ, if it can be their name, or else their count."""
    codes = {cell: rack.codes[cell] for cell in cells if cell in rack.codes}
    start, tail = _shared_start([*codes.values()]), _shared_start([code[::-1] for code in codes.values()])
    labels = {cell: code[start : len(code) - tail] for cell, code in codes.items()}
    named = all(label.isalnum() and len(label) <= _LONGEST_LABEL for label in labels.values())
    # A blocked place without a code is a gap in the rack, and needs no name.
    if named and len(set(labels.values())) == len(labels) > 0 and rack.blocked >= set(cells) - set(codes):
        return [labels.get(cell, "") for cell in cells]
    return [str(number + 1) for number in range(len(cells))]


def _shared_start(codes: list[str]) -> int:
    return len(list(takewhile(lambda column: len(set(column)) == 1, zip(*codes, strict=False))))
