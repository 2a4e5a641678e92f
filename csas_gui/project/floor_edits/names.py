"""Choosing the names of aisles, zones, blocks and depots."""

import re
from collections.abc import Collection, Iterator
from itertools import count

_NUMBERED = re.compile(r"(.*?)([0-9]{1,18})")


def letters(number: int) -> str:
    """Counts as a spreadsheet's columns do: 1 is A and 27 is AA."""
    text = ""
    while number:
        number, rest = divmod(number - 1, 26)
        text = chr(ord("A") + rest) + text
    return text


def letters_number(text: str) -> int:
    return sum((ord(letter) - ord("A") + 1) * 26**power for power, letter in enumerate(text.upper()[::-1]))


def next_name(taken: Collection[str], like: str) -> str:
    """`like` if it is free, or else the first free name that counts on from it: A09, A10."""
    return next(name for name in _counting_from(like) if name not in taken)


def _counting_from(name: str) -> Iterator[str]:
    yield name
    if match := _NUMBERED.fullmatch(name):
        stem, digits = match.groups()
        yield from (f"{stem}{number:0{len(digits)}d}" for number in count(int(digits) + 1))
    elif re.fullmatch("[A-Z]{1,2}", name):
        yield from map(letters, count(letters_number(name) + 1))
    else:
        yield from (f"{name} {number}" for number in count(2))
