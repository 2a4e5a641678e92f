"""Tells the rows of an order file that are picks from those that are not."""

import re
import unicodedata

import numpy as np

from csas_gui.files.loading.first_rows import filled_down
from csas_gui.files.loading.movements import LEDGER_FIELDS, other_movements
from csas_gui.files.tables.column import ERROR_VALUE, NOTHING
from csas_gui.files.tables.dates import is_date
from csas_gui.files.tables.numbers import read_numbers
from csas_gui.files.tables.options import Field
from csas_gui.files.tables.problems import Unsettled
from csas_gui.files.tables.records import Records
from csas_gui.files.tables.summary import Remark
from csas_gui.files.tables.systems import CANCELLED, REJECTION, STATUS_CODES, UNCONFIRMED
from sim.arrays import Flags, Floats
from sim.errors import count

_NO_DIGITS = re.compile(r"\D*")
_PHRASE = re.compile(r"\D*[ :]\D*")
_COMMENT = re.compile(r"(?:#|//) .*")
_WHOLE_NUMBER = re.compile(r"\d+(?:\.0)?")
_TICKED = re.compile(r"y|yes|true|t|x|-?1(?:\.0)?|j|ja|wahr", re.IGNORECASE)
_CODE = re.compile(r"\S*\d\S*")
_FEW_WITHOUT_SKU = 0.1
"""The share of lines that may be tips, fees and notes."""
_FEWEST_IN_A_LEDGER = 10
"""With fewer negative rows than these, a file is not suspected of booking its picks as negative."""


def keep_picks(records: Records) -> Records:
    """Leave out the rows that are no picks."""
    records = _with_skus_only(_with_plain_digits(records))
    records = _with_status_in_words(records)
    records = records.without(_not_orders(records) | {"a status of cancelled": _cancelled(records)})
    records = records.without({"the status of a draft, quotation or failed order": _unconfirmed(records)})
    records = records.without(other_movements(records))
    remedy = (
        f"If those are picks, add {Field.MOVEMENT.flag} none." if Field.MOVEMENT in records.columns else ""
    )
    if Field.QUANTITY in records.columns and len(records):
        records, remedy = _without_returns(records)
    if not len(records):
        causes = "; ".join(f"{rows.reason}: {rows.listed()}" for rows in records.summary.left_out)
        cause = f"Every row was left out ({causes})." if causes else "There are no rows below its headings."
        raise Unsettled(f"{records.summary.source} has no order lines. {cause}", remedy)
    orders = records[Field.ORDER]
    if "." in "".join(orders.values) and all(map(_WHOLE_NUMBER.fullmatch, orders.values)):
        return records.with_column(Field.ORDER, orders.mapped(lambda n: n.removesuffix(".0")))
    return records


def quantities_of(records: Records) -> Floats:
    """Each row's quantity as it is written; NaN where it is no number."""
    column = records[Field.QUANTITY]
    quantities: Floats = read_numbers(column.values, mostly_whole=True).values[column.codes]
    return quantities


def _with_plain_digits(records: Records) -> Records:
    """Japanese and Chinese keyboards type digits at full width."""
    for field in records.columns.keys() & {Field.ORDER, Field.BATCH, Field.DATE}:
        if not "".join(records[field].values).isascii():
            plain = records[field].mapped(lambda text: re.sub("[\uff01-\uff5e]+", _narrow, text))
            records = records.with_column(field, plain)
    return records


def _narrow(wide: re.Match[str]) -> str:
    return unicodedata.normalize("NFKC", wide[0])


def _with_skus_only(records: Records) -> Records:
    """A row without a SKU may still begin an order, so it goes only once it has passed on what it says."""
    skus = records[Field.SKU]
    if "" in skus.values:
        is_line_or_heads_one = ~skus.equals("") | records[Field.ORDER].where(_CODE.fullmatch)
        records = records.without({"no SKU": ~is_line_or_heads_one})
    records = filled_down(records)
    skus = records[Field.SKU]
    if Field.NAME in records.columns:
        named = (skus.equals("") & ~records[Field.NAME].equals("")).sum()
        if named > _FEW_WITHOUT_SKU * len(records):
            cause = f"{count(int(named), 'line')} with a name but no SKU will not be slotted."
            remedy = f"To go by the names, add {Field.SKU.flag} “{records.heading(Field.NAME)}”."
            records.summary.warnings.append(Remark(cause, remedy))
    return records.without(
        {
            "no SKU": skus.equals(""),
            "an error value in place of a SKU": skus.where_text(ERROR_VALUE.fullmatch),
        }
    )


def _not_orders(records: Records) -> dict[str, Flags]:
    """Page headings and footers put words where the other rows have a number."""
    orders = records[Field.ORDER]
    wordy = orders.where_text(_NO_DIGITS.fullmatch)
    is_prose = orders.where_text(_PHRASE.fullmatch)
    if Field.QUANTITY in records.columns and wordy.any():
        is_prose |= np.isnan(quantities_of(records))
    return {
        "no order number": orders.where_text(lambda order: order.casefold() in NOTHING),
        "an error value in place of an order number": orders.where_text(ERROR_VALUE.fullmatch),
        "comments": orders.where_text(_COMMENT.fullmatch),
        "words in place of an order number": wordy & is_prose & (2 * wordy.sum() < len(orders)),
    }


def _with_status_in_words(records: Records) -> Records:
    if Field.STATUS not in records.columns:
        return records
    words = STATUS_CODES.get(records.heading(Field.STATUS).casefold(), {})
    column = records[Field.STATUS]
    if "sent" in words and "sale" not in column.values:  # Outside Odoo's sales, what is sent has left.
        return records
    return records.with_column(Field.STATUS, column.mapped(lambda code: words.get(code, code)))


def _unconfirmed(records: Records) -> Flags:
    """None in a file of nothing else, since whoever exports only drafts means them."""
    flags = np.zeros(len(records), bool)
    for field in records.columns.keys() & {Field.STATUS, Field.CANCELLED}:
        flags |= records[field].where(UNCONFIRMED.match)
    return np.zeros_like(flags) if flags.all() else flags


def _cancelled(records: Records) -> Flags:
    """By the word, or by a tick or a date in a column that is headed with it."""
    flags = np.zeros(len(records), bool)
    for field in records.columns.keys() & {Field.STATUS, Field.CANCELLED}:
        column = records[field]
        flags |= column.where(CANCELLED.match)
        if field is Field.CANCELLED or CANCELLED.search(records.heading(field)):
            flags |= column.where(lambda cell: _TICKED.fullmatch(cell) or is_date(cell))
        if REJECTION.search(records.heading(field)):
            flags |= column.where(lambda cell: cell.strip("0") and cell.casefold() not in NOTHING)
    return flags


def _without_returns(records: Records) -> tuple[Records, str]:
    """The rows that take stock out, and what to do if those are the wrong ones."""
    summary, quantities = records.summary, quantities_of(records)
    negative = int((quantities < 0).sum())
    is_mostly_negative = negative > (quantities > 0).sum()
    remedy = f"If those are picks, add {Field.QUANTITY.flag} none, or --negative-picks for a stock ledger."
    if records.reading.negative_picks or (is_mostly_negative and records.columns.keys() & LEDGER_FIELDS):
        summary.notes.append(Remark("It is a stock ledger, whose picks have negative quantities."))
        records = records.without({"stock that came in": quantities >= 0})
        remedy = ""
    elif is_mostly_negative and negative >= _FEWEST_IN_A_LEDGER:
        cause = f"most rows have a negative quantity under “{records.heading(Field.QUANTITY)}”"
        raise Unsettled(f"{summary.source}: {cause}, as picks do in a stock ledger.", remedy)
    else:
        if 2 * (quantities <= 0).sum() > len(records):
            summary.warnings.append(Remark("Most rows have a quantity of 0 or less.", remedy))
        records = records.without({"a quantity of 0 or less": quantities <= 0})
    if doubt := read_numbers(records[Field.QUANTITY].values, mostly_whole=True).doubt:
        summary.notes.append(Remark(f"The quantity {doubt}"))
    summary.warnings += records.remarks_on(
        np.isnan(quantities_of(records)), "without a readable quantity stayed in"
    )
    return records, remedy
