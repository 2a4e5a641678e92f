"""How a shift is worked. The number of pickers belongs to each zone of the layout."""

from dataclasses import dataclass
from typing import Literal

from sim.errors import InputError

Release = Literal["day", "order"]


@dataclass(frozen=True)
class ShiftSettings:
    speed: float = 1.0
    """Metres a second."""
    pick_seconds: float = 0.0
    depot_seconds: float = 0.0
    shift_hours: float = 8.0
    release: Release = "day"
    orders_per_day: int | None = None
    """Cuts orders without dates into days. None makes them one long day."""
    wage: float | None = None
    """Per picker and hour."""
    days_per_year: int = 250
    refill_seconds: float = 120.0

    def __post_init__(self) -> None:
        # The far limits keep every sum of times and costs finite.
        _require(self.speed > 0, "The walking speed must be above 0.")
        _require(0.001 <= self.speed <= 1000, "The walking speed must be between 0.001 and 1,000 m/s.")
        _require(0 <= self.pick_seconds <= 86_400, "The seconds per pick must be between 0 and 86,400.")
        _require(0 <= self.depot_seconds <= 86_400, "The seconds at the depot must be between 0 and 86,400.")
        _require(0 <= self.refill_seconds <= 86_400, "The seconds per refill must be between 0 and 86,400.")
        _require(0 < self.shift_hours <= 24, "A shift must be longer than 0 and at most 24 hours.")
        _require(self.release in ("day", "order"), "Work is released by 'day' or by 'order'.")
        _require(self.orders_per_day is None or self.orders_per_day >= 1, "A day needs at least one order.")
        _require(self.wage is None or 0 <= self.wage <= 1e9, "The wage must be between 0 and a billion.")
        _require(1 <= self.days_per_year <= 366, "A year has between 1 and 366 working days.")


def _require(holds: bool, message: str) -> None:
    if not holds:
        raise InputError(message)
