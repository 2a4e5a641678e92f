"""Remembers the planner's choices of columns, for the next file that has the same headings."""

import hashlib
import json
from dataclasses import replace

from PySide6.QtCore import QSettings

from csas_gui.files.tables.measures import LENGTH_UNITS, WEIGHT_UNITS
from csas_gui.files.tables.options import Field, Role
from csas_gui.ui.panels.importing.entry import Entry

_ANSWERS = {"length_unit": LENGTH_UNITS, "weight_unit": WEIGHT_UNITS, "negative_picks": (True,)}
"""What is remembered besides the columns, and the values that each may have."""


def remember(entry: Entry) -> None:
    choices = {field.name: at for field, at in entry.reading.columns.items()}
    choices |= {name: answer for name in _ANSWERS if (answer := getattr(entry.reading, name))}
    if entry.role and choices and (key := _key(entry, entry.role)):
        QSettings().setValue(key, json.dumps(choices))


def recalled(entry: Entry, roles: tuple[Role, ...]) -> Entry:
    """The entry in the first of `roles` for which there are choices, or else as it is."""
    for role in roles:
        key = _key(entry, role)
        try:
            stored = json.loads(str(QSettings().value(key, ""))) if key else {}
            answers = {
                name: stored.pop(name) for name, values in _ANSWERS.items() if stored.get(name) in values
            }
            columns = {Field[name]: None if at is None else int(at) for name, at in stored.items()}
        except (ValueError, KeyError, TypeError, AttributeError):  # Nothing is stored, or nothing sound.
            continue
        if columns or answers:
            return entry.reread(role, replace(entry.reading, columns=columns, **answers))
    return entry


def _key(entry: Entry, role: Role) -> str | None:
    if entry.table is None or not any(entry.table.shape.headings):
        return None
    headings = "\n".join(entry.table.shape.headings).casefold()
    kind = Role.ORDERS if role.holds_orders else role
    return f"import/columns/{kind.name}-{hashlib.sha256(headings.encode()).hexdigest()[:16]}"
