"""What a shift comes to: overall, and by zone, picker and day."""

from dataclasses import dataclass

import numpy as np

from sim.arrays import Floats, Ints
from sim.shift import Shift

HOUR = 3600.0


@dataclass(frozen=True)
class Work:
    """The work of some pickers on some days. Seconds are summed over both."""

    distance: float
    trips: int
    picks: int
    busy_seconds: float
    idle_seconds: float
    """Time without a trip, until the day's last picker is back."""
    finish_seconds: float
    """When these pickers end their last trip, on the mean day."""
    days_over_shift: int
    """The days on which they end it after the shift does."""
    wait_seconds: float
    """How long their part of a split cart lies at the depot until the last part is in, on average."""

    @property
    def utilization(self) -> float:
        present = self.busy_seconds + self.idle_seconds
        return self.busy_seconds / present if present else 0.0

    @property
    def picks_per_hour(self) -> float:
        """Per picker and busy hour."""
        return self.picks * HOUR / self.busy_seconds if self.busy_seconds else 0.0


@dataclass(frozen=True)
class ShiftFigures:
    overall: Work
    zones: tuple[Work, ...]
    pickers: tuple[Work, ...]
    days: tuple[Work, ...]
    mean_wait_seconds: float
    """From a split cart's first part coming back to its last, on average."""
    hours_per_year: float | None
    """Busy hours of all pickers. Unknown where orders without dates make one long day."""
    cost_per_year: float | None
    full_days: float
    """The days that the means are over."""

    @property
    def mean_day_seconds(self) -> float:
        return self.overall.finish_seconds

    @property
    def days_over_shift(self) -> int:
        return self.overall.days_over_shift

    @property
    def busiest_picker_seconds(self) -> float:
        """The mean busy time a day of the picker who has the most."""
        return max((picker.busy_seconds for picker in self.pickers), default=0.0) / self.full_days


def shift_figures(shift: Shift) -> ShiftFigures:
    pickers, days = len(shift.picker_zone), max(shift.full_days, 1)
    seconds = shift.day_seconds.sum()
    tally = _Tally(shift)
    (overall,) = tally.rows(np.zeros_like(shift.day), np.array([pickers * seconds]), days)
    teams = np.bincount(shift.picker_zone, minlength=shift.trips.zone_count)
    waits = shift.waits[~np.isnan(shift.waits)]
    hours, wage = _hours_per_year(shift, overall), shift.settings.wage
    return ShiftFigures(
        overall=overall,
        zones=tally.rows(shift.trips.zone, teams * seconds, days),
        pickers=tally.rows(shift.picker, np.full(pickers, seconds), days),
        days=tally.rows(shift.day, pickers * shift.day_seconds, 1),
        mean_wait_seconds=float(waits.mean()) if len(waits) else 0.0,
        hours_per_year=hours,
        cost_per_year=None if hours is None or wage is None else hours * wage,
        full_days=days,
    )


def _hours_per_year(shift: Shift, overall: Work) -> float | None:
    if not shift.has_real_days or not shift.day_count:
        return None
    return overall.busy_seconds / HOUR / shift.full_days * shift.settings.days_per_year


class _Tally:
    """Sums a shift's trips by any grouping of them."""

    def __init__(self, shift: Shift) -> None:
        self._shift = shift
        self._seconds = shift.end - shift.start
        complete = np.zeros(len(shift.trips.batches))
        np.maximum.at(complete, shift.trips.batch, shift.end)
        self._waits = complete[shift.trips.batch] - shift.end
        self._is_part = ~np.isnan(shift.waits)[shift.trips.batch]

    def rows(self, group: Ints, present: Floats, days: float) -> tuple[Work, ...]:
        """`present` is each group's busy plus idle time, which is spread over `days` days."""
        count, trips = len(present), self._shift.trips
        busy = np.bincount(group, self._seconds, count).astype(float)
        parts = np.bincount(group[self._is_part], minlength=count)
        finish_group, finish = self._finishes(group)
        late = finish > self._shift.settings.shift_hours * HOUR + 1e-6
        columns = (
            np.bincount(group, trips.distance, count).astype(float),
            np.bincount(group, minlength=count),
            np.bincount(group, trips.lines, count).astype(np.int64),
            busy,
            np.maximum(present - busy, 0.0),
            np.bincount(finish_group, finish, count) / days,
            np.bincount(finish_group[late], minlength=count),
            np.bincount(group, self._waits, count) / np.maximum(parts, 1),
        )
        return tuple(Work(*row) for row in zip(*(column.tolist() for column in columns), strict=True))

    def _finishes(self, group: Ints) -> tuple[Ints, Floats]:
        """The group and the last trip's end, for each group and day with any work."""
        by_group = np.argsort(group, kind="stable")
        group, day = group[by_group], self._shift.day[by_group]
        firsts = np.flatnonzero(np.diff(group, prepend=-1) | np.diff(day, prepend=-1))
        return group[firsts], np.maximum.reduceat(self._shift.end[by_group], firsts)
