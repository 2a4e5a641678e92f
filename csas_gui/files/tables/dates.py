"""Dates in the usual spellings. Whether the day or the month comes first is told from the whole column."""

import re
import unicodedata
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import date
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from csas_gui.files.tables.problems import AmbiguousDates
from sim import InputError

Times = NDArray[np.datetime64]

_MONTH_NAMES = (
    "january januar janvier enero gennaio januari janeiro janner",
    "february februar fevrier febrero febbraio februari fevereiro",
    "march marz maerz mrz mars marzo maart mrt marco",
    "april avril abril aprile",
    "may mai mayo maggio mei maio",
    "june juni juin junio giugno junho",
    "july juli juillet julio luglio julho",
    "august aout agosto augustus",
    "september septembre septiembre settembre setembro",
    "october oktober octobre octubre ottobre outubro",
    "november novembre noviembre novembro",
    "december dezember decembre diciembre dicembre dezembro",
)
_MONTHS = {
    name[:length]: month
    for month, names in enumerate(_MONTH_NAMES, 1)
    for name in names.split()
    for length in (3, 4, len(name))
}
_CLOCK = re.compile(
    r"(?:(?<=\d)T|[\s,_]+|(?<=\d{4}-\d\d-\d\d)-|(?<=[a-z]\d{4}):)"  # The last two are Db2's and SAS's.
    r"(\d{1,2})(?::|h|(?<=\d\d \d\d)\.|(?<=\d\d \d)\.|(?<=\d{4}-\d\d-\d\d-\d\d)\.)(\d\d)"
    r"(?:[:.](\d\d)(?:[.,:]\d+)?)?\s*(?:([ap])\.?m\b\.?)?"
    r"\s*(?:[a-z]{1,5}\b)?\s*(?:[+-]\d\d?:?(?:\d\d)?\b)?",
    re.IGNORECASE,
)
_COMPACT = re.compile(r"(\d{8})(?:[T _]?(\d\d)(\d\d)(\d\d)?(?:Z|[+-]\d{4})?|[.,]0+)?", re.ASCII)
_SERIAL = re.compile(r"([2-7]\d{4})(?:[.,](\d+))?", re.ASCII)
_UNIX = re.compile(r"([12]\d{9})(?:\d{3}|\.\d+)?", re.ASCII)
_DOTTED = re.compile(r"\D*\d\d?\. ?\d\d?\. ?\d\d")
"""No country that writes dates with dots puts the month first."""
_DAY = 86_400
_EPOCH = date(1970, 1, 1).toordinal()
_EXCEL_EPOCH = date(1899, 12, 30).toordinal() - _EPOCH
_NONE = np.iinfo(np.int64).min
"""Reads as NaT."""

Readings = tuple[int, int, int]
"""A day's number since 1970 if the day, the month or the year comes first; `_NONE` where that is no date."""
_UNREADABLE = (_NONE, _NONE, _NONE)


@dataclass(frozen=True)
class Dates:
    times: Times
    """NaT where a value is no date."""
    note: str | None = None
    """Which part was taken to come first, where that was a question."""
    half_converted: bool = False
    """Only days up to the 12th are real dates: the mark of a spreadsheet that took days for months."""


def is_date(text: str) -> bool:
    return max(_parse(text)[:3]) != _NONE


def looks_like_date(text: str) -> bool:
    """Bare numbers do not count, though a column that is named as dates may hold them."""
    return bool(re.search(r"\d\D+\d+\D+\d|[^\W\d]{3}\W+\d", text)) and is_date(text)


def read_dates(values: Sequence[str], day_first: bool | None, place_of: Callable[[int], str]) -> Dates:
    """`day_first` only settles what the values leave open. `place_of` names a value's row in messages."""
    table = np.array([_parse(value) for value in values], np.int64).reshape(-1, 4)
    by_day, by_month, by_year, seconds = table.T
    only_day = np.flatnonzero((by_day != _NONE) & (by_month == _NONE))
    only_month = np.flatnonzero((by_day == _NONE) & (by_month != _NONE))
    differing = np.flatnonzero(by_day != by_month)
    if _year_comes_first(by_day, by_month, by_year):
        days, note = by_year, "Dates were read as year, month, day."
    elif len(only_day) and len(only_month):
        first, second = int(only_day[0]), int(only_month[0])
        raise InputError(
            f"{place_of(first)}: “{values[first]}” has the day first, but “{values[second]}” "
            f"({place_of(second)}) has the month first. Spell all dates one way."
        )
    elif len(differing):
        example = int(differing[0])
        if len(only_day) or len(only_month):
            day_first, example = bool(len(only_day)), int([*only_day[:1], *only_month[:1]][0])
        elif day_first is None and all(_DOTTED.match(values[each]) for each in differing.tolist()):
            day_first = True
        elif day_first is None:
            raise AmbiguousDates(
                f"{place_of(example)}: “{values[example]}” may be {_spelled(by_day[example])} or "
                f"{_spelled(by_month[example])}, and no other date in the column tells which.",
                "Add --day-first or --month-first.",
            )
        days = by_day if day_first else by_month
        first_part = "day" if day_first else "month"
        note = f"Dates have the {first_part} first: “{values[example]}” is {_spelled(days[example])}."
    else:
        days, note = by_day, None
    known = days != _NONE
    times = np.where(known, np.where(known, days, 0) * _DAY + seconds, _NONE)
    plain = days[known & (by_day == by_month)].astype("datetime64[D]")
    half_converted = (
        len(differing) == len(only_day) + len(only_month) > 0
        and len(np.unique(plain.astype("datetime64[M]"))) > 2
        and bool((plain - plain.astype("datetime64[M]") < np.timedelta64(12, "D")).all())
        and sum(value[:4].isdigit() for value in values) >= len(plain)
    )
    return Dates(times.view("datetime64[s]"), note, half_converted)


def _year_comes_first(*readings: NDArray[np.int64]) -> bool:
    """For 24-01-05. Taking days for years scatters a history over decades, so the shortest reading wins."""
    readable = np.max(readings, axis=0) != _NONE
    *others, by_year = (days[readable] for days in readings)
    if not len(by_year) or (by_year == _NONE).any():
        return False
    return all((days == _NONE).any() or np.ptp(days) > np.ptp(by_year) + 300 for days in others) and not any(
        np.array_equal(days, by_year) for days in others
    )


def _spelled(day: int) -> str:
    when = date.fromordinal(int(day) + _EPOCH)
    return f"{when.day} {_MONTH_NAMES[when.month - 1].split()[0].title()} {when.year}"


def _parse(text: str) -> tuple[int, int, int, int]:
    """The day's readings, then the time of day in seconds. A time zone is ignored: work is by local days."""
    text = text.removeprefix("'")
    if len(text) > 60:
        return *_UNREADABLE, 0
    if clock := _CLOCK.search(text):
        hour = int(clock[1]) % 12 + 12 * (clock[4] in "pP") if clock[4] else int(clock[1])
        seconds = hour * 3600 + int(clock[2]) * 60 + int(clock[3] or 0)
        return *_readings(f"{text[: clock.start()]} {text[clock.end() :]}".strip()), min(seconds, _DAY - 1)
    if compact := _COMPACT.fullmatch(text):
        hour, minute, second = (int(part or 0) for part in compact.groups()[1:])
        return *_readings(compact[1]), min(hour * 3600 + minute * 60 + second, _DAY - 1)
    if serial := _SERIAL.fullmatch(text):
        day, seconds = (
            int(serial[1]) + _EXCEL_EPOCH,
            min(round(float(f"0.{serial[2] or 0}") * _DAY), _DAY - 1),
        )
    elif unix := _UNIX.fullmatch(text):
        day, seconds = divmod(int(unix[1]), _DAY)
    else:
        return *_readings(text), 0
    return day, day, day, seconds


@lru_cache(8192)
def _readings(text: str) -> Readings:
    bare = unicodedata.normalize("NFKD", text.casefold()).encode("ascii", "replace").decode()
    numbers = re.findall(r"\d+", bare)
    words = re.findall(r"[a-z]+", re.sub(r"(?<=[a-z])\?", "", bare))
    months = [_MONTHS[word] for word in words if word in _MONTHS]
    if len(numbers) == 1 and len(digits := numbers[0]) == 8 and not words:
        year_first = _day(digits[:4], digits[4:6], digits[6:]) != _NONE
        numbers = (
            [digits[:4], digits[4:6], digits[6:]] if year_first else [digits[:2], digits[2:4], digits[4:]]
        )
    if months and len(numbers) == 2:
        day, year = numbers[::-1] if len(numbers[0]) == 4 else numbers
        return (_day(year, str(months[-1]), day),) * 3
    if len(numbers) != 3 or re.match(r"[a-z]+\d", bare):
        return _UNREADABLE
    first, second, third = numbers
    if len(first) == 4:
        return (_day(first, second, third),) * 3
    by_year = _day(first, second, third) if len(first) == len(third) == 2 else _NONE
    return _day(third, second, first), _day(third, first, second), by_year


def _day(year: str, month: str, day: str) -> int:
    if len(year) not in (2, 4) or len(month) > 2 or len(day) > 2:
        return _NONE
    full_year = int(year) if len(year) == 4 else 1970 + (int(year) - 70) % 100
    try:
        # Years such as 1900 and 9999 are what databases write for "no date".
        return (
            date(full_year, int(month), int(day)).toordinal() - _EPOCH if 1950 <= full_year < 2100 else _NONE
        )
    except ValueError:
        return _NONE
