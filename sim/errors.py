"""The error that people are meant to read."""

from collections.abc import Sequence


class InputError(ValueError):
    """Input that cannot be used. The message is plain and complete, and is shown as it is."""


def name_some(names: Sequence[str], most: int = 5) -> str:
    """List names for a message, cutting a long list short: 'a, b, c and 12 more'."""
    shown = ", ".join(names[:most])
    return shown if len(names) <= most else f"{shown} and {len(names) - most:,} more"


def count(number: int, noun: str = "", plural: str = "") -> str:
    """'1,200', '1 move' or '2 batches'."""
    return f"{number:,} {noun if number == 1 or not noun else plural or noun + 's'}".rstrip()
