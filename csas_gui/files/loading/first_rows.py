"""Fills in what an export gives on an order's first row only: its number, date, status and the like."""

import re

import numpy as np

from csas_gui.files.loading.movements import LEDGER_FIELDS
from csas_gui.files.tables.column import ERROR_VALUE
from csas_gui.files.tables.dates import is_date
from csas_gui.files.tables.options import Field
from csas_gui.files.tables.records import Records

_OF_AN_ORDER = frozenset({Field.DATE, Field.BATCH, Field.STATUS, Field.CANCELLED, *LEDGER_FIELDS})
_OF_ONE_LINE = re.compile(r"line|item|position", re.IGNORECASE)


def filled_down(records: Records) -> Records:
    records = _with_numbers(records)
    fields = [field for field in records.columns.keys() & _OF_AN_ORDER if "" in records[field].values]
    if not fields:
        return records
    orders = records[Field.ORDER]
    firsts = np.unique(orders.codes, return_index=True)[1]
    is_later = ~orders.equals("")
    is_later[firsts] = False
    for field in fields:
        column = records[field]
        filled = ~column.equals("")
        # A lone tick may be meant for its own line, while the date of a cancelling is the order's.
        is_of_orders = 2 * filled[firsts].sum() > len(firsts) or any(map(is_date, column.values))
        if is_of_orders and not filled[is_later].any() and not _OF_ONE_LINE.search(records.heading(field)):
            records = records.with_column(field, column.take(firsts[orders.codes]))
    return records


def _with_numbers(records: Records) -> Records:
    """Odoo, ERPNext, pivot tables and printed reports name each order once."""
    orders = records[Field.ORDER]
    empty = orders.equals("")
    if not empty.any():
        return records
    numbered = orders.codes[~empty & ~orders.where_text(ERROR_VALUE.fullmatch)]
    if len(np.unique(numbered)) < len(numbered) or not len(numbered):
        return records
    continues, is_certain = empty, False
    for field in records.columns.keys() & {Field.DATE, Field.STATUS}:
        lacking = records[field].equals("")
        if 2 * lacking[~empty].sum() < len(numbered) and lacking[empty].any():
            # The order's other cells are on its first row too, so a row that has one begins another record.
            continues, is_certain = continues & lacking, True
    if not is_certain and (empty[0] or empty.sum() < max(2, len(orders) / 10)):
        return records
    filled = orders.take(np.maximum.accumulate(np.where(continues, 0, np.arange(len(orders)))))
    remarks = records.summary.notes if is_certain else records.summary.warnings
    remarks += records.remarks_on(
        continues & ~filled.equals(""), "without an order number joined the order above"
    )
    return records.with_column(Field.ORDER, filled)
