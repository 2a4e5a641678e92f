"""How a warehouse counts its bays, levels or positions: 01 02 03, A B C, 0 1 2 or 10 20 30."""

import re
from collections.abc import Collection
from math import gcd

from csas_gui.drafting.names import letters, letters_number, natural

_SMALLEST_STRIDE = 5
"""Numbers with a smaller common divisor, such as 2, 4 and 6, are taken to have gaps."""


class Numbering:
    """Turns the labels seen in codes into numbers from 1, and numbers back into labels."""

    def __init__(self, labels: Collection[str]) -> None:
        self._first, self._stride = 1, 1
        self._width = min(map(len, labels))
        self._digits = all(re.fullmatch("[0-9]+", label) for label in labels)
        self._letters = all(re.fullmatch("[A-Za-z]{1,2}", label) for label in labels)
        self._lower = all(map(str.islower, labels))
        if self._digits:
            values = {label: int(label) for label in labels}
            self._count_numbers(set(values.values()))
        elif self._letters:
            values = {label: letters_number(label) for label in labels}
            self._first = letters_number("A" * self._width)
        else:
            values = {label: rank + 1 for rank, label in enumerate(sorted(labels, key=natural))}
        self.numbers = {label: (value - self._first) // self._stride + 1 for label, value in values.items()}
        self._labels = {number: label for label, number in sorted(self.numbers.items())}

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
