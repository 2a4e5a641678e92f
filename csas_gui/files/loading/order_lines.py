"""From the rows of order files to an order history."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from csas_gui.files.tables.column import NOTHING, TextColumn
from csas_gui.files.tables.dates import Times, read_dates
from csas_gui.files.tables.options import Field
from csas_gui.files.tables.problems import Unsettled
from csas_gui.files.tables.summary import Remark, Rows, Summary
from csas_gui.files.tables.table import Records
from csas_gui.project.wording import count
from sim import Orders
from sim.arrays import Flags, Ints

# Only the sign matters, so neither the decimal mark nor the grouping of digits has to be known.
_QUANTITY = re.compile(r"'?(\(?)\s*([-−–+]?)\s*([.,]?\d[\d.,'’\s]*)(?:[eE][-+]?\d+)?(-?)\)?\s*[^\W\d]*\.?")
_NO_DIGITS = re.compile(r"\D*")
_PHRASE = re.compile(r"\D*[ :]\D*")
_COMMENT = re.compile(r"(?:#|//) .*")
_WHOLE_NUMBER = re.compile(r"\d+(?:\.0)?")
_CANCELLED = re.compile(
    r"(?:wc-)?(?:cancel|void|storn|ann?ul|geannul)(?!.*(?:request|pending))", re.IGNORECASE
)
_TICKED = re.compile(r"y|yes|true|t|x|-?1(?:\.0)?|j|ja|wahr", re.IGNORECASE)
_LATEST = np.iinfo(np.int64).max


@dataclass(frozen=True)
class Lines:
    """The picks of one file, or of a history that is already in the project."""

    orders: TextColumn
    skus: TextColumn
    times: Times | None
    """One for each of `orders.values`."""
    records: Records | None = None

    @classmethod
    def of(cls, orders: Orders) -> "Lines":
        times = None if orders.days is None else orders.days.astype("datetime64[s]")
        return cls(
            TextColumn(list(orders.ids), orders.line_orders),
            TextColumn(list(orders.skus), orders.picks),
            times,
        )


def keep_picks(records: Records) -> Records:
    """Leave out the rows that are no picks."""
    records = _with_numbers_filled_down(records)
    reasons = _not_orders(records)
    if Field.STATUS in records.columns:
        reasons["a status of cancelled"] = _cancelled(records)
    remedy = ""
    if Field.QUANTITY in records.columns:
        returns = records[Field.QUANTITY].where(lambda quantity: _is_positive(quantity) is False)
        reasons["a quantity of 0 or less"] = returns
        if 2 * returns.sum() > len(records):  # A stock ledger books its picks as negative.
            remedy = f"If those are picks, add {Field.QUANTITY.flag} none."
            records.summary.warnings.append(Remark("Most rows have a quantity of 0 or less.", remedy))
    records = records.without(reasons)
    if not len(records):
        causes = "; ".join(f"{rows.reason}: {rows.listed()}" for rows in records.summary.left_out)
        cause = f"Every row was left out ({causes})." if causes else "There are no rows below its headings."
        raise Unsettled(f"{records.summary.source} has no order lines. {cause}", remedy)
    if Field.QUANTITY in records.columns:
        unknown = records[Field.QUANTITY].where(lambda quantity: _is_positive(quantity) is None)
        _warn(records, unknown, "without a readable quantity stayed in")
    if all(map(_WHOLE_NUMBER.fullmatch, records[Field.ORDER].values)):
        return records.with_column(Field.ORDER, records[Field.ORDER].mapped(lambda n: n.removesuffix(".0")))
    return records


def lines_of(records: Records, day_first: bool | None) -> Lines:
    times = _order_times(records, day_first) if Field.DATE in records.columns else None
    return Lines(records[Field.ORDER], records[Field.SKU], times, records)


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
        ids, line_orders = parts[0].orders.values, parts[0].orders.codes
    else:
        ids, line_orders, times = _join_orders(parts, times, summaries[-1])
    skus = TextColumn.joined([part.skus for part in parts])
    orders = Orders.from_lines(ids, skus.values, line_orders, skus.codes, times)

    repeats = np.zeros(len(skus), bool)
    if orders.lines < len(skus):
        repeats = (
            pd.Series(line_orders.astype(np.int64) * len(skus.values) + skus.codes).duplicated().to_numpy()
        )
    ends = np.cumsum([len(part.skus) for part in parts])
    for part, repeated in zip(parts, np.split(repeats, ends[:-1]), strict=True):
        if part.records is not None:
            _account(part, part.records, repeated)
    return orders


def _with_numbers_filled_down(records: Records) -> Records:
    """Pivot tables and printed reports give an order's number on its first line only."""
    orders = records[Field.ORDER]
    empty = orders.equals("")
    each_number_once = len(orders.values) - 1 == len(orders) - empty.sum()
    if empty.sum() < max(2, len(orders) / 10) or empty[0] or not each_number_once:
        return records
    _warn(records, empty, "without an order number joined the order above")
    above = np.maximum.accumulate(np.where(empty, 0, np.arange(len(orders))))
    return records.with_column(Field.ORDER, orders.take(above))


def _not_orders(records: Records) -> dict[str, Flags]:
    """Page headings and footers put words where the other rows have a number."""
    orders = records[Field.ORDER]
    wordy = orders.where(_NO_DIGITS.fullmatch)
    is_prose = orders.where(_PHRASE.fullmatch)
    if Field.QUANTITY in records.columns:
        is_prose |= records[Field.QUANTITY].where(lambda quantity: _is_positive(quantity) is None)
    return {
        "no order number": orders.where(lambda order: order.casefold() in NOTHING),
        "comments": orders.where(_COMMENT.fullmatch),
        "words in place of an order number": wordy & is_prose & (2 * wordy.sum() < len(orders)),
    }


def _cancelled(records: Records) -> Flags:
    """By the word, or by a tick in a column that is headed with it."""
    status = records[Field.STATUS]
    asks = _CANCELLED.search(records.summary.columns[Field.STATUS.value])
    return status.where(_CANCELLED.match) | (status.where(_TICKED.fullmatch) & bool(asks))


def _is_positive(quantity: str) -> bool | None:
    number = _QUANTITY.fullmatch(unicodedata.normalize("NFKC", quantity))
    if not number:
        return False if quantity in ("-", "–") else None  # How the accounting format shows a zero.
    bracket, sign, digits, minus_after = number.groups()
    return not (bracket or minus_after or sign not in ("", "+")) and any(map(int, re.findall(r"\d", digits)))


def _warn(records: Records, flags: Flags, what: str) -> None:
    if flags.any():
        rows = Rows(what, records.numbers[flags])
        records.summary.warnings.append(Remark(f"{count(len(rows), 'row')} {what} ({rows.listed()})."))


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
    _warn(records, later, "dated later than their order's first line joined that order")
    known = times != _LATEST
    _warn(records, ~known[orders.codes], "without a readable date took that of the order above")
    nearest = np.maximum.accumulate(np.where(known, np.arange(len(times)), np.argmax(known)))
    return times[nearest].view("datetime64[s]")


def _join_orders(
    parts: Sequence[Lines], times: Times | None, summary: Summary
) -> tuple[list[str], Ints, Times | None]:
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
    line_orders = np.concatenate([new[part.orders.codes] for new, part in zip(recodes, parts, strict=True)])
    ids = [numbers.values[code] for code in numbers.codes[firsts].tolist()]
    return ids, line_orders, None if times is None else times[firsts]


def _account(part: Lines, records: Records, repeated: Flags) -> None:
    summary = records.summary
    if repeated.any():
        summary.merged.append(Rows("the SKU is in that order already", records.numbers[repeated]))
    summary.result = f"{count(len(part.orders.values), 'order')} of {count(len(part.skus.values), 'SKU')}"
    if part.times is not None:
        first, last = (time.astype("datetime64[D]") for time in (part.times.min(), part.times.max()))
        summary.result += f", {first} to {last}"
