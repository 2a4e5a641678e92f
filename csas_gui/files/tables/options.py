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
    BATCH = "cart"
    CANCELLED = "mark of cancelling"
    MOVEMENT = "kind of movement"
    ORIGIN = "source area"
    DESTINATION = "destination"
    LENGTH = "length"
    WIDTH = "width"
    HEIGHT = "height"
    WEIGHT = "weight"
    LENGTH_UNIT = "unit of each row's sizes"
    WEIGHT_UNIT = "unit of each row's weight"
    ZONE = "zone"
    AISLE = "aisle"
    SIDE = "side of the aisle"
    BAY = "bay"
    LEVEL = "level"
    X = "x coordinate"
    Y = "y coordinate"
    COORDINATES = "pair of coordinates"
    SEQUENCE = "pick sequence"
    SHELF_WIDTH = "shelf width"
    SHELF_DEPTH = "shelf depth"
    SHELF_HEIGHT = "shelf height"
    MAX_WEIGHT = "shelf's weight limit"

    @property
    def title(self) -> str:
        return self.value[0].upper() + self.value[1:]

    @property
    def flag(self) -> str:
        return f"--{self.name.lower().replace('_', '-')}-column"


SKU_JOINER = "-"
"""Between the two parts of a SKU."""
ITEM_SIZES = (Field.LENGTH, Field.WIDTH, Field.HEIGHT, Field.WEIGHT)
SHELF_SIZES = (Field.SHELF_WIDTH, Field.SHELF_DEPTH, Field.SHELF_HEIGHT, Field.MAX_WEIGHT)
SKU_DETAILS = (Field.NAME, Field.CLASS, *ITEM_SIZES)
LOCATION_PARTS = (Field.ZONE, Field.AISLE, Field.SIDE, Field.BAY, Field.LEVEL, Field.POSITION)
_UNITS = (Field.LENGTH_UNIT, Field.WEIGHT_UNIT)
_ON_THE_FLOOR = (*LOCATION_PARTS, Field.X, Field.Y, Field.COORDINATES, Field.SEQUENCE)
_SIGNS_OF_NO_PICK = (Field.CANCELLED, Field.MOVEMENT, Field.ORIGIN, Field.DESTINATION)


class Role(Enum):
    """What a table is for. The value is the planner's word for it."""

    ORDERS = "Orders"
    RECENT = "Latest orders (test)"
    CURRENT = "Current locations"
    PINNED = "Pinned SKUs"
    SKUS = "SKU details"
    LOCATIONS = "List of locations"

    @property
    def holds_orders(self) -> bool:
        return self in (Role.ORDERS, Role.RECENT)

    @property
    def required(self) -> tuple[Field, ...]:
        if self.holds_orders:
            return Field.ORDER, Field.SKU
        return {Role.SKUS: (Field.SKU,), Role.LOCATIONS: (Field.SLOT,)}.get(self, (Field.SKU, Field.SLOT))

    @property
    def usual_fields(self) -> tuple[Field, ...]:
        """Those that the window always offers."""
        optional = {
            Role.CURRENT: (Field.NAME,),
            Role.PINNED: (),
            Role.SKUS: SKU_DETAILS,
            Role.LOCATIONS: (Field.X, Field.Y, Field.SEQUENCE),
        }.get(self, (Field.DATE, Field.QUANTITY, Field.STATUS, Field.SLOT, Field.NAME, Field.BATCH))
        return *self.required, *optional

    @property
    def fields(self) -> tuple[Field, ...]:
        rarer = {
            Role.CURRENT: (Field.VARIANT, *_ON_THE_FLOOR, *SHELF_SIZES, *_UNITS),
            Role.PINNED: (Field.VARIANT, *LOCATION_PARTS),
            Role.SKUS: (Field.VARIANT, *_UNITS),
            Role.LOCATIONS: (*SHELF_SIZES, *_UNITS, *_ON_THE_FLOOR, Field.SKU),
        }.get(self, (Field.VARIANT, *_SIGNS_OF_NO_PICK, *_ON_THE_FLOOR))
        return tuple(dict.fromkeys((*self.usual_fields, *rarer)))

    @property
    def sheet_flag(self) -> str:
        return "--sheet" if self in (Role.ORDERS, Role.LOCATIONS) else f"--{self.name.lower()}-sheet"


IMPORTED_ROLES = (Role.ORDERS, Role.RECENT, Role.CURRENT, Role.PINNED, Role.SKUS)
"""The tables that an import makes a project of."""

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
    recorded_carts: bool = False
    """Whether orders need a column of carts. Only then is one sought: its names may mean the order."""
    negative_picks: bool = False
    """Whether picks have negative quantities, as in a stock ledger."""
    merge_twins: bool = False
    """Whether SKUs that differ only by letter case or a final .0 are one, even within a file."""
    length_unit: str | None = None
    """For sizes that do not say theirs: one of `measures.LENGTH_UNITS`."""
    weight_unit: str | None = None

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
        others = zip(IMPORTED_ROLES[1:], (self.recent, self.current, self.pinned, self.skus), strict=True)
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
