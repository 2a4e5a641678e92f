"""Finds the receipts, returns and transfers in a list of stock movements."""

import re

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
_PICK_STEP = re.compile(r"\bpick", re.IGNORECASE)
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
    for kinds in _kinds_of_movement(records):
        refused = kinds.where(NO_PICKS.search)
        picked = kinds.where(PICKS.search) & ~refused
        inward |= refused
        if picked.any():
            moved |= kinds.where(TRANSFERS.search) & ~picked
        # Where picking is booked as a step of its own, the same goods are booked again as they leave.
        first_step = kinds.where(_PICK_STEP.search) & picked
        later_step = kinds.where(_LATER_STEP.search) & ~first_step
        skus = records[Field.SKU].codes
        if (
            2 * np.isin(skus[later_step], skus[first_step]).sum() > later_step.sum()
            and 2 * first_step.sum() >= later_step.sum()
        ):
            shipped |= later_step
    return {
        "a receipt, return or other movement that is no pick": inward,
        "a transfer within the warehouse": moved,
        "the shipping of what other rows pick": shipped,
    }


def _kinds_of_movement(records: Records) -> list[TextColumn]:
    """In words, from a column of them or from order numbers such as WH/IN/00012."""
    kinds = []
    if Field.MOVEMENT in records.columns:
        column = records[Field.MOVEMENT]
        decoded = column.mapped(_sap_kind)
        # Another system's own codes may look like SAP's, but will hardly include its goods issues.
        kinds.append(decoded if "issue" in decoded.values else column)
    if "/" in "".join(records[Field.ORDER].values):
        kinds.append(records[Field.ORDER].mapped(_odoo_kind))
    return kinds


def _sap_kind(code: str) -> str:
    return next((kind for codes, kind in SAP_MOVEMENTS if codes.fullmatch(code)), code)


def _odoo_kind(number: str) -> str:
    transfer = ODOO_TRANSFER.fullmatch(number)
    return ODOO_KINDS.get(transfer["kind"], "transfer") if transfer else ""
