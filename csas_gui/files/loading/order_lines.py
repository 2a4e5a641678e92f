"""From the rows of order files to an order history."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from csas_gui.files.loading.picks import quantities_of
from csas_gui.files.tables.column import ERROR_VALUE, NOTHING, TextColumn
from csas_gui.files.tables.dates import Times, read_dates
from csas_gui.files.tables.headings import LOOSE, meanings
from csas_gui.files.tables.options import Field
from csas_gui.files.tables.problems import Unsettled
from csas_gui.files.tables.records import Records
from csas_gui.files.tables.summary import Remark, Rows, Summary
from sim import Orders
from sim.arrays import Flags, Floats, Ints
from sim.errors import count, name_some

_LATEST = np.iinfo(np.int64).max


@dataclass(frozen=True)
class Lines:
    """The picks of one file, or of a history that is already in the project."""

    orders: TextColumn
    skus: TextColumn
    times: Times | None
    """One for each of `orders.values`."""
    quantities: Floats | None = None
    """One for each line."""
    carts: Sequence[str] | None = None
    """One for each of `orders.values`; '' for none."""
    records: Records | None = None

    @classmethod
    def of(cls, orders: Orders) -> "Lines":
        times = None if orders.days is None else orders.days.astype("datetime64[s]")
        return cls(
            TextColumn(list(orders.ids), orders.line_orders),
            TextColumn(list(orders.skus), orders.picks),
            times,
            orders.quantities,
            orders.carts,
        )


def lines_of(records: Records, day_first: bool | None) -> Lines:
    times = _order_times(records, day_first) if Field.DATE in records.columns else None
    quantities = None
    if Field.QUANTITY in records.columns and not np.isnan(written := quantities_of(records)).all():
        quantities = np.nan_to_num(np.abs(written), nan=1)
    carts = _carts(records) if Field.BATCH in records.columns else None
    return Lines(records[Field.ORDER], records[Field.SKU], times, quantities, carts, records)


def build_orders(parts: Sequence[Lines]) -> Orders:
    """Join files into one history. A number in two of them is one order, unless its dates differ."""
    dated = [part.times for part in parts if part.times is not None]
    times = np.concatenate(dated) if len(dated) == len(parts) else None
    summaries = [part.records.summary for part in parts if part.records is not None]
    if dated and times is None:
        cause = (
            "Not every part of the history has dates, so none are used, and orders keep the files' sequence."
        )
        summaries[-1].warnings.append(Remark(cause))
    if len(parts) == 1:
        (only,) = parts
        ids, line_orders, carts = only.orders.values, only.orders.codes, only.carts
    else:
        ids, recodes, times = _join_orders(parts, times, summaries[-1])
        line_orders = np.concatenate(
            [new[part.orders.codes] for new, part in zip(recodes, parts, strict=True)]
        )
        carts = _joined_carts(parts, recodes, len(ids))
    skus = TextColumn.joined([part.skus for part in parts])
    keys = line_orders.astype(np.int64) * len(skus.values) + skus.codes
    quantities = parts[0].quantities if len(parts) == 1 else _joined_quantities(parts, keys, summaries[-1])
    orders = Orders.from_lines(ids, skus.values, line_orders, skus.codes, times, quantities, carts)

    repeats = np.zeros(len(skus), bool)
    if orders.lines < len(skus):
        repeats = pd.Series(keys).duplicated().to_numpy()
    ends = np.cumsum([len(part.skus) for part in parts])
    for part, repeated in zip(parts, np.split(repeats, ends[:-1]), strict=True):
        if part.records is not None:
            _account(part, part.records, repeated)
    return orders


def _carts(records: Records) -> list[str]:
    """An order rides on the first cart that its lines name."""
    orders, column = records[Field.ORDER], records[Field.BATCH]
    column = column.blanked(
        column.where(lambda cart: cart.casefold() in NOTHING or ERROR_VALUE.fullmatch(cart))
    )
    named = np.flatnonzero(~column.equals(""))
    if not len(named):
        cause = f"the column “{records.heading(Field.BATCH)}” is empty, so no order has a cart"
        raise Unsettled(f"{records.summary.source}: {cause}.", f"Name another with {Field.BATCH.flag}.")
    carts = np.full(len(orders.values), -1)
    with_cart, firsts = np.unique(orders.codes[named], return_index=True)
    carts[with_cart] = column.codes[named[firsts]]
    elsewhere = ~column.equals("") & (column.codes != carts[orders.codes])
    records.summary.warnings += records.remarks_on(
        elsewhere, "on another cart than their order's first joined that one"
    )
    records.summary.warnings += records.remarks_on(carts[orders.codes] < 0, "without a cart ride alone")
    return [column.values[cart] if cart >= 0 else "" for cart in carts.tolist()]


def _joined_carts(parts: Sequence[Lines], recodes: Sequence[Ints], orders: int) -> list[str] | None:
    if all(part.carts is None for part in parts):
        return None
    carts = [""] * orders
    for part, new in zip(parts, recodes, strict=True):
        for order, cart in zip(new.tolist(), part.carts or (), strict=False):
            carts[order] = carts[order] or cart
    return carts


def _joined_quantities(parts: Sequence[Lines], keys: Ints, summary: Summary) -> Floats | None:
    """A line that several files have counts once, from the file that gives it the most units."""
    counted = [part.quantities is not None for part in parts]
    if not any(counted):
        return None
    if not all(counted):
        summary.notes.append(
            Remark("Not every part of the history has quantities. A line without counts as 1.")
        )
    units = np.concatenate([np.ones(len(p.skus)) if p.quantities is None else p.quantities for p in parts])
    file = np.repeat(np.arange(len(parts)), [len(part.skus) for part in parts])
    lines, distinct = pd.factorize(keys)
    most, best = np.zeros(len(distinct)), np.zeros(len(distinct), int)
    for number in range(len(parts)):
        own = np.bincount(lines[file == number], units[file == number], len(distinct))
        best[own > most] = number
        most = np.maximum(most, own)
    return np.where(best[lines] == file, units, 0)


def _order_times(records: Records, day_first: bool | None) -> Times | None:
    """An order's time is that of its earliest line."""
    column, orders, summary = records[Field.DATE], records[Field.ORDER], records.summary
    dates = read_dates(
        column.values, day_first, lambda value: records.place(int(np.argmax(column.codes == value)))
    )
    undated = np.isnat(dates.times)[column.codes]
    written = ~column.equals("")
    if not written.any():
        summary.warnings.append(
            Remark("The column of dates is empty, so the orders keep the file's sequence.")
        )
        return None
    if 2 * (undated & written).sum() > written.sum():
        row = int(np.argmax(undated & written))
        raise Unsettled(
            f"{records.place(row)}: “{column.at(row)}” is not a date.",
            f"Name the right column with {Field.DATE.flag}, or give it as none.",
        )
    if dates.note:
        summary.notes.append(Remark(dates.note))
    if dates.half_converted:
        cause = "A spreadsheet seems to have swapped day and month in the dates up to the 12th."
        summary.warnings.append(Remark(f"{cause} Import the original export instead."))
    line_times = np.where(undated, _LATEST, dates.times.view(np.int64)[column.codes])
    times = np.full(len(orders.values), _LATEST)
    np.minimum.at(times, orders.codes, line_times)

    later = ~undated & (line_times // 86_400 != times[orders.codes] // 86_400)
    _check_orders_keep_to_a_day(records, later)
    summary.warnings += records.remarks_on(
        later, "dated later than their order's first line joined that order"
    )
    known = times != _LATEST
    summary.warnings += records.remarks_on(
        ~known[orders.codes], "without a readable date took that of the order above"
    )
    nearest = np.maximum.accumulate(np.where(known, np.arange(len(times)), np.argmax(known)))
    return times[nearest].view("datetime64[s]")


def _check_orders_keep_to_a_day(records: Records, later: Flags) -> None:
    """The top rows, by which the column was chosen, may all be of one day."""
    heading = records.heading(Field.ORDER)
    is_sure = Field.ORDER in records.reading.columns or meanings(heading).get(Field.ORDER, LOOSE) < LOOSE
    if not is_sure and 2 * later.sum() > len(later):
        cause = f"“{heading}” seems not to be the order number, since most of its values span several days"
        raise Unsettled(
            f"{records.summary.source}: {cause}. It has: {name_some(records.shape.headings, 30)}.",
            f"Name the order number with {Field.ORDER.flag}.",
        )


def _join_orders(
    parts: Sequence[Lines], times: Times | None, summary: Summary
) -> tuple[list[str], list[Ints], Times | None]:
    """The joined orders' numbers, the joined order of each part's orders, and the joined times."""
    numbers = TextColumn.of(order for part in parts for order in part.orders.values)
    days = 0 if times is None else times.astype("datetime64[D]").view(np.int64)
    codes, _ = pd.factorize(days * len(numbers.values) + numbers.codes.astype(np.int64))
    firsts = np.unique(codes, return_index=True)[1]
    if shared := len(codes) - len(firsts):
        remarks = summary.warnings if times is None else summary.notes
        remarks.append(
            Remark(f"Joined {count(shared, 'order')} with one of the same number in another file.")
        )
    recodes = np.split(codes, np.cumsum([len(part.orders.values) for part in parts])[:-1])
    ids = [numbers.values[code] for code in numbers.codes[firsts].tolist()]
    return ids, recodes, None if times is None else times[firsts]


def _account(part: Lines, records: Records, repeated: Flags) -> None:
    summary = records.summary
    if repeated.any():
        summary.merged.append(Rows("the SKU is in that order already", records.numbers[repeated]))
    if Field.SLOT in records.columns:
        summary.locations = sum(code.casefold() not in NOTHING for code in records[Field.SLOT].values)
    summary.result = f"{count(len(part.orders.values), 'order')} of {count(len(part.skus.values), 'SKU')}"
    if part.times is not None:
        first, last = (time.astype("datetime64[D]") for time in (part.times.min(), part.times.max()))
        summary.result += f", {first} to {last}"
