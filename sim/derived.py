"""Tables that are worked out once for an immutable value and live as long as it does."""

from collections.abc import Callable
from functools import wraps
from typing import TypeVar

Owner = TypeVar("Owner")
Table = TypeVar("Table")


def derived(build: Callable[[Owner], Table]) -> Callable[[Owner], Table]:
    """Like `cached_property`, but for a function in another module than its argument's class."""
    key = f"{build.__module__}.{build.__qualname__}"

    @wraps(build)
    def cached(owner: Owner) -> Table:
        tables = vars(owner)
        if key not in tables:
            tables.setdefault(key, build(owner))  # Of two threads that race, both get the first's table.
        table: Table = tables[key]
        return table

    return cached
