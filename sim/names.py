"""The order in which people sort names and codes."""

import re

_NUMBER = re.compile(r"([0-9]{1,18})")


def natural(name: str) -> tuple[list[int | str], str]:
    """A sort key that puts A2 before A10."""
    parts = _NUMBER.split(name.casefold())
    return [int(part) if index % 2 else part for index, part in enumerate(parts)], name
