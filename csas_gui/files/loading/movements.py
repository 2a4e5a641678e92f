"""Finds the receipts, returns and transfers in a list of stock movements."""

import re
from collections.abc import Iterator

import numpy as np

from csas_gui.files.tables.column import TextColumn
from csas_gui.files.tables.options import Field
from csas_gui.files.tables.records import Records
from csas_gui.files.tables.systems import (
    NO_PICK_FROM,
    NO_PICK_TO,
    NO_PICKS,
    ODOO_KINDS,
    ODOO_TRANSFER,
    PICKS,
    SAP_MOVEMENTS,
    TRANSFERS,
)
from sim.arrays import Flags

LEDGER_FIELDS = frozenset({Field.MOVEMENT, Field.ORIGIN, Field.DESTINATION})
_PICK_STEP = re.compile(r"\bpick(?!.?up)", re.IGNORECASE)
_LATER_STEP = re.compile(r"\b(?:deliver|ship|dispatch)", re.IGNORECASE)


def other_movements(records: Records) -> dict[str, Flags]:
    """The rows that are no picks, by reason."""
    inward, moved, shipped = np.zeros((3, len(records)), bool)
    for field, words in (
        (Field.SLOT, NO_PICK_FROM),
        (Field.ORIGIN, NO_PICK_FROM),
        (Field.DESTINATION, NO_PICK_TO),
    ):
        if field in records.columns:
            inward |= records[field].where(words.search)
    for kinds, is_of_orders in _kinds_of_movement(records):
        refused = kinds.where(NO_PICKS.search)
        picked = kinds.where(PICKS.search) & ~refused
        inward |= refused
        # An order of the type "transfer" is picked like any other, for another site.
        if picked.any() and not is_of_orders:
            moved |= kinds.where(TRANSFERS.search) & ~picked
            shipped |= _shipped_after_picking(kinds, picked, records[Field.SKU])
    return {
        "a receipt, return or other movement that is no pick": inward,
        "a transfer, refill or purchase": moved,
        "the shipping of what other rows pick": shipped,
    }


def _shipped_after_picking(kinds: TextColumn, picked: Flags, skus: TextColumn) -> Flags:
    """Where picking is booked as a step of its own, the same goods are booked again as they leave."""
    first = kinds.where(_PICK_STEP.search) & picked
    later = kinds.where(_LATER_STEP.search) & ~first
    again = np.isin(skus.codes[later], skus.codes[first]).sum()
    shipped: Flags = later & (2 * min(again, first.sum()) > later.sum())
    return shipped


def _kinds_of_movement(records: Records) -> Iterator[tuple[TextColumn, bool]]:
    """In words, from a column of them or from order numbers such as WH/IN/00012; and if they type orders."""
    if Field.MOVEMENT in records.columns:
        column = records[Field.MOVEMENT]
        decoded = column.mapped(_sap_kind)
        # Another system's own codes may look like SAP's, but will hardly include its goods issues.
        yield (
            decoded if "issue" in decoded.values else column,
            "order" in records.heading(Field.MOVEMENT).casefold(),
        )
    if "/" in "".join(records[Field.ORDER].values):
        yield records[Field.ORDER].mapped(_odoo_kind), False


def _sap_kind(code: str) -> str:
    return next((kind for codes, kind in SAP_MOVEMENTS if codes.fullmatch(code)), code)


def _odoo_kind(number: str) -> str:
    transfer = ODOO_TRANSFER.fullmatch(number)
    return ODOO_KINDS.get(transfer["kind"], "transfer") if transfer else ""
