"""Where and when order lines show each SKU being picked."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from csas_gui.files.loading.order_lines import Lines
from csas_gui.files.loading.slot_names import find_slots, is_nowhere
from csas_gui.files.tables.options import Field
from sim import Layout, Orders
from sim.arrays import Flags, Floats

UNDATED = math.inf
"""The time of every pick in a file without dates: later than all that is known, and all at once."""

_SECONDS_A_DAY = 86_400


@dataclass(frozen=True, slots=True)
class Sighting:
    """The picks of one SKU at one location. Times are days since 1970."""

    code: str
    slots: tuple[int, ...]
    """Those that the code names. There are none if the floor lacks it."""
    source: str
    row: int
    picks: int
    first: float
    last: float
    is_news: bool
    """Whether any of the picks is later than the orders that were known."""


def sightings_in(
    files: Sequence[Lines], layout: Layout | None, known: Orders | None = None
) -> dict[str, list[Sighting]]:
    """Each SKU's locations. Two spellings of one location are one."""
    seen: dict[str, dict[object, Sighting]] = defaultdict(dict)
    for lines in files:
        if (records := lines.records) is None or Field.SLOT not in records.columns:
            continue
        found = find_slots(records[Field.SLOT].values, layout)
        pairs, pair_of_row = records[Field.SKU].pairs_with(records[Field.SLOT])
        times = _order_times(lines)[lines.orders.codes]
        by_time = np.lexsort((times, pair_of_row))
        picks = np.bincount(pair_of_row)
        earliest, latest = by_time[picks.cumsum() - picks], by_time[picks.cumsum() - 1]
        news = np.bincount(pair_of_row, _later_than(known, lines)[lines.orders.codes]) > 0
        columns = records.numbers[earliest], picks, times[earliest], times[latest], news
        for (sku, code), *facts in zip(pairs, *(column.tolist() for column in columns), strict=True):
            if found[code] or not is_nowhere(code):
                new, place = Sighting(code, found[code], records.summary.source, *facts), found[code] or code
                seen[sku][place] = _joined(seen[sku][place], new) if place in seen[sku] else new
    return {sku: list(places.values()) for sku, places in seen.items()}


def newly_picked(files: Sequence[Lines], known: Orders) -> frozenset[str]:
    """The SKUs in orders that are later than the known ones."""
    later = (lines.skus.take(_later_than(known, lines)[lines.orders.codes]) for lines in files)
    return frozenset(sku for skus in later for sku in skus.values)


def _order_times(lines: Lines) -> Floats:
    if lines.times is None:
        return np.full(len(lines.orders.values), UNDATED)
    return lines.times.astype("datetime64[s]").astype(np.int64) / _SECONDS_A_DAY


def _later_than(known: Orders | None, lines: Lines) -> Flags:
    """For each order of a file, whether it is new and no older than the last known one."""
    numbers = lines.orders.values
    if known is None or not len(known):
        return np.ones(len(numbers), bool)
    if known.days is None or lines.times is None:
        ids = set(known.ids)
        return np.array([number not in ids for number in numbers], bool)
    days, last_day = lines.times.astype("datetime64[D]"), known.days.max()
    ids = {known.ids[order] for order in np.flatnonzero(known.days == last_day).tolist()}
    is_unknown = np.array([number not in ids for number in numbers], bool)
    return np.asarray((days > last_day) | ((days == last_day) & is_unknown))


def _joined(one: Sighting, other: Sighting) -> Sighting:
    return replace(
        one,
        picks=one.picks + other.picks,
        first=min(one.first, other.first),
        last=max(one.last, other.last),
        is_news=one.is_news or other.is_news,
    )
