"""The moves that the floor has carried out. No import erases them."""

from dataclasses import dataclass
from datetime import date


@dataclass(frozen=True)
class DoneMove:
    """Slots are kept by address, so that the record outlives changes to the floor."""

    day: date
    sku: str
    source: str | None
    """None for a first placing."""
    destination: str | None
    """None where a slot was cleared."""


@dataclass(frozen=True)
class MoveRecord:
    moves: tuple[DoneMove, ...] = ()
