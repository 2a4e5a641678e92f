"""What to read, and how. Cheap to import, since the commands need it to parse their flags."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from enum import Enum
from pathlib import Path
from typing import Literal


class Field(Enum):
    """What a column may hold. The value is the planner's word for it."""

    ORDER = "order number"
    SKU = "SKU"
    VARIANT = "second part of the SKU"
    DATE = "date"
    QUANTITY = "quantity"
    STATUS = "status"
    SLOT = "location"
    POSITION = "position on the shelf"
    NAME = "SKU name"
    CLASS = "storage class"

    @property
    def title(self) -> str:
        return self.value[0].upper() + self.value[1:]

    @property
    def flag(self) -> str:
        return f"--{self.name.lower()}-column"


class Role(Enum):
    """What a table is for. The value is the planner's word for it."""

    ORDERS = "Orders"
    RECENT = "Recent orders"
    CURRENT = "Current locations"
    PINNED = "Pinned SKUs"
    SKUS = "SKU details"

    @property
    def holds_orders(self) -> bool:
        return self in (Role.ORDERS, Role.RECENT)

    @property
    def required(self) -> tuple[Field, ...]:
        if self.holds_orders:
            return Field.ORDER, Field.SKU
        return (Field.SKU,) if self is Role.SKUS else (Field.SKU, Field.SLOT)

    @property
    def fields(self) -> tuple[Field, ...]:
        optional = {
            Role.CURRENT: (Field.POSITION, Field.NAME),
            Role.PINNED: (Field.POSITION,),
            Role.SKUS: (Field.NAME, Field.CLASS),
        }.get(self, (Field.DATE, Field.QUANTITY, Field.STATUS, Field.SLOT, Field.NAME))
        return *self.required, *optional, Field.VARIANT

    @property
    def sheet_flag(self) -> str:
        return "--sheet" if self is Role.ORDERS else f"--{self.name.lower()}-sheet"


Crowding = Literal["refuse", "add-positions", "unslot"]
"""What to do when a shelf is given more SKUs than it has positions."""


@dataclass(frozen=True)
class Reading:
    """Whatever is not given here is worked out from the file."""

    columns: Mapping[Field, str | int | None] = field(default_factory=dict)
    """A column's heading, or its number from 1, or None for "there is none". A file that lacks the
    heading is read by the usual names, so that one choice can serve files of several kinds."""
    sheets: Mapping[Role, str] = field(default_factory=dict)
    day_first: bool | None = None
    encoding: str | None = None
    separator: str | None = None
    header_row: int | None = None
    """The row of the headings, from 1, or 0 if there are none."""
    crowding: Crowding = "refuse"
    skip_unknown_slots: bool = False

    def shared_with(self, role: Role) -> "Reading":
        """Rows, column numbers and the separator describe one kind of file, and are taken to mean orders."""
        if role.holds_orders:
            return self
        headings = {key: choice for key, choice in self.columns.items() if isinstance(choice, str)}
        return replace(self, columns=headings, separator=None, header_row=None)


@dataclass(frozen=True)
class TableFile:
    """A file with options of its own."""

    path: Path
    reading: Reading = field(default_factory=Reading)


@dataclass(frozen=True)
class Sources:
    """The files of one import. `reading` serves every table that is given as a bare path."""

    layout: Path | None = None
    orders: Sequence[Path | TableFile] = ()
    recent: Path | TableFile | None = None
    current: Path | TableFile | None = None
    pinned: Path | TableFile | None = None
    skus: Path | TableFile | None = None
    reading: Reading = field(default_factory=Reading)

    def tables(self) -> list[tuple[Role, TableFile]]:
        given = [(Role.ORDERS, file) for file in self.orders]
        others = zip(list(Role)[1:], (self.recent, self.current, self.pinned, self.skus), strict=True)
        given += [(role, file) for role, file in others if file is not None]
        return [
            (
                role,
                file
                if isinstance(file, TableFile)
                else TableFile(Path(file), self.reading.shared_with(role)),
            )
            for role, file in given
        ]
