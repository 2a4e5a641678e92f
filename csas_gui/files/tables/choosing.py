"""Chooses a table's columns, weighing each one's name with its content and with the other choices."""

import re
from collections.abc import Sequence
from itertools import product

from csas_gui.files.tables.content import Sample, behaves_like_orders, follows_the_order, holds_areas
from csas_gui.files.tables.guessing import guess_columns, is_order_number
from csas_gui.files.tables.headings import LOOSE, VAGUE, meanings, same_heading
from csas_gui.files.tables.measures import LENGTH_UNITS, unit_in_heading
from csas_gui.files.tables.options import ITEM_SIZES, LOCATION_PARTS, SHELF_SIZES, Field, Reading, Role
from csas_gui.files.tables.systems import (
    CANCELLED,
    NO_PICK_FROM,
    NO_PICK_TO,
    NO_PICKS,
    PICKS,
    TRANSFERS,
    export_with,
)

_KNOWN_EXPORT = -100
"""The rank of a heading that the exporting system is known to use."""
_TELLING_CONTENT = -1
"""The rank of a vague name over numbers that only orders have."""
_OF_THE_LOCATION = (Field.X, Field.Y, Field.COORDINATES, Field.SEQUENCE, *SHELF_SIZES)
_MAY_START_EMPTY = (Field.DATE, Field.STATUS, Field.CANCELLED, Field.CLASS, Field.BATCH, *ITEM_SIZES)
"""Fields whose column may be filled only below the rows that are sampled."""
_NUMBER = re.compile(r"[-−–+(']?\s*[.,]?\d")
_LONGEST_PART = 20


class Chooser:
    """Fills `columns` on being made. The planner's own choices are never questioned."""

    def __init__(self, samples: Sequence[Sample], role: Role, reading: Reading) -> None:
        self.columns: dict[Field, Sample] = {}
        self.guessed: list[Field] = []
        """Told by content alone."""
        self.vague: list[Field] = []
        """Told by a name of several meanings, which the content bears out."""
        self.rivals: dict[Field, tuple[int, ...]] = {}
        self.passed_over: dict[Field, str] = {}
        """Why a column with a fitting name was not taken."""
        self._samples, self._role = samples, role
        self._export = export_with([each.heading for each in samples])
        self._closed = {field for field in Field if field not in role.fields}
        self._take_choices(reading)

        self._take_best(Field.DATE)
        self._take_order_and_sku()
        self._take_location()
        for field in role.fields:
            if field not in (Field.ORDER, Field.SKU, Field.SLOT, *LOCATION_PARTS):
                self._take_best(field)
        self._let_names_stand_for_empty_skus()

    def guess_the_rest(self, sku_columns: Sequence[int]) -> None:
        """`sku_columns` are those of a plan that has one for each position of a shelf."""
        if self.rivals:
            return
        if sku_columns:
            self._closed.add(Field.SKU)
        is_split = Field.AISLE in self.columns and Field.BAY in self.columns
        wanted = [f for f in Field if self._is_open(f) and not (is_split and f is Field.SLOT)]
        used = {*sku_columns, *(each.index for each in self.columns.values())}
        unused = [each for each in self._samples if each.index not in used]
        guesses = guess_columns(wanted, unused, self.columns, self._role)
        self.columns |= guesses
        self.guessed += guesses

    def _take_choices(self, reading: Reading) -> None:
        for field, choice in reading.columns.items():
            found = [
                each
                for each in self._samples
                if (
                    same_heading(each.heading, choice)
                    if isinstance(choice, str)
                    else each.index + 1 == choice
                )
            ]
            if found and field in self._role.fields:
                self.columns[field] = found[0]
            elif choice is None:
                self._closed.add(field)
        self._closed.add(Field.VARIANT)
        if not reading.recorded_carts:
            self._closed.add(Field.BATCH)
        if Field.STATUS in reading.columns:  # Whoever names the status has said what cancels a line.
            self._closed.add(Field.CANCELLED)
        if self._export:
            self._closed |= {field for field, headings in self._export.columns.items() if not headings}

    def _is_open(self, field: Field) -> bool:
        return field not in self.columns and field not in self._closed

    def _named(self, field: Field) -> dict[Sample, int]:
        """The unused columns whose heading may mean an open field, and their ranks, the best first."""
        known = self._export.columns.get(field, ()) if self._export else ()
        ranks = {}
        for each in self._samples if self._is_open(field) else ():
            own = [place for place, heading in enumerate(known) if same_heading(heading, each.heading)]
            rank = _KNOWN_EXPORT + own[0] if own else meanings(each.heading).get(field)
            if rank is not None and each not in self.columns.values():
                is_telling = field is Field.ORDER and rank >= VAGUE and each.mostly(is_order_number, 0.5)
                ranks[each] = _TELLING_CONTENT if is_telling else rank
        return dict(sorted(ranks.items(), key=lambda item: item[1]))

    def _believable(self, field: Field) -> dict[Sample, int]:
        """Of the named columns, those whose content does not rule them out as an order, SKU or location."""
        ranks = {}
        for each, rank in self._named(field).items():
            if each.is_empty:
                self.passed_over.setdefault(field, f"“{each.heading}” is empty")
            elif each.names_nothing and not (field is Field.SKU and rank <= 0):
                self.passed_over.setdefault(field, f"“{each.heading}” holds {each.names_nothing}")
            else:
                ranks[each] = rank
        return ranks

    def _take_order_and_sku(self) -> None:
        """Together, since one heading, such as “Reference”, may mean either."""
        orders, skus = self._believable(Field.ORDER), self._believable(Field.SKU)
        costs = {}
        for order, sku in product([*orders, None], [*skus, None]):
            if order is None or order is not sku:
                order_doubt = order and self._doubt_of_order(order, orders[order], sku)
                sku_doubt = sku and self._doubt_of_sku(sku, skus[sku])
                if not (order and order_doubt is None) and not (sku and sku_doubt is None):
                    costs[order, sku] = (
                        (sku is None, order is None),
                        (order_doubt or 0) + (sku_doubt or 0),
                        skus[sku] if sku else 0,
                        orders[order] if order else 0,
                    )
        best = [pair for pair, cost in costs.items() if cost == min(costs.values())]
        for field, tied in zip((Field.ORDER, Field.SKU), zip(*best, strict=True), strict=True):
            self._take_unless_rivalled(field, list(dict.fromkeys(filter(None, tied))))
        if (order := self.columns.get(Field.ORDER)) and orders.get(order, 0) >= VAGUE:
            self.vague.append(Field.ORDER)
        if orders and self._is_open(Field.ORDER) and (best_named := next(iter(orders))) is not best[0][1]:
            self.passed_over.setdefault(
                Field.ORDER, f"“{best_named.heading}” does not group lines into orders"
            )

    def _doubt_of_order(self, column: Sample, rank: int, sku: Sample | None) -> int | None:
        """How much speaks against it; None if too much does."""
        column, date = column.filled_down, self.columns.get(Field.DATE)
        if rank >= VAGUE:
            return 0 if behaves_like_orders(column, sku or self.columns.get(Field.SKU), date) else None
        spans_days = date is not None and not column.decides(date.days, 0.5)
        if rank > 0 and column.repeats and not column.has_digits and (spans_days or not column.comes_in_runs):
            return None  # As a “Delivery” of Express and Standard.
        if rank >= LOOSE and spans_days and not column.comes_in_runs:
            return None
        return spans_days + 2 * (2 * len(column.filled) < len(column.cells))

    def _doubt_of_sku(self, column: Sample, rank: int) -> int | None:
        if rank >= VAGUE and (self._role is not Role.SKUS or column.counts_rows or column.repeats):
            return None
        return 2 * (rank > 0 and column.counts_lines) + 2 * (
            rank > 0 and 2 * len(column.filled) < len(column.cells)
        )

    def _take_unless_rivalled(self, field: Field, tied: Sequence[Sample]) -> None:
        def is_as_good(other: Sample) -> bool:
            """An order's ID and its number group the lines alike, so either will do."""
            first = tied[0]
            same_groups = field is Field.ORDER and first.decides(other, 1) and other.decides(first, 1)
            return same_groups or other.cells == first.cells

        if rivals := [each for each in tied[1:] if not is_as_good(each)]:
            self.rivals[field] = tuple(each.index for each in (tied[0], *rivals))
        elif tied:
            self.columns[field] = tied[0]

    def _take_location(self) -> None:
        ranks = {
            each: rank for each, rank in self._believable(Field.SLOT).items() if self._is_bin(each, rank)
        }
        sku = self.columns.get(Field.SKU)
        areas = [each for each in ranks if sku and holds_areas(each, sku)]
        if self._role.holds_orders or len(areas) < len(ranks):
            ranks = {each: rank for each, rank in ranks.items() if each not in areas}
        if areas and not ranks:
            self.passed_over[Field.SLOT] = f"“{areas[0].heading}” names storage areas, not bins"
        tied = [each for each, rank in ranks.items() if rank == min(ranks.values())]
        self._take_unless_rivalled(Field.SLOT, tied if Field.SLOT in self._role.required else tied[:1])
        self._take_location_parts(may_be_a_part=bool(tied))

    def _is_bin(self, column: Sample, rank: int) -> bool:
        order, sku = self.columns.get(Field.ORDER), self.columns.get(Field.SKU)
        if rank >= LOOSE and order and sku and follows_the_order(column, order.filled_down, sku):
            return False
        if rank < VAGUE:
            return True
        # “From” may hold paths, and “Position” a line's number, and “Address” the customer's.
        is_path = column.mostly(lambda cell: "/" in cell, 0.5)
        is_code = column.has_digits and not column.mostly(
            lambda cell: (cell.isdecimal() and len(cell) < 4) or " " in cell
        )
        return is_path or (is_code and not column.counts_lines)

    def _take_location_parts(self, may_be_a_part: bool) -> None:
        chosen = set(self.columns)
        for field in LOCATION_PARTS:
            self._take_best(field)
        aisle, code = self.columns.get(Field.AISLE), self.columns.get(Field.SLOT)
        if aisle and code and may_be_a_part and not code.decides(aisle, 0.5):
            # A “Bin” that recurs in every aisle is only the last part of the location.
            for field in (Field.BAY, Field.POSITION):
                if self._is_open(field) and Field.SLOT in self.columns:
                    self.columns[field] = self.columns.pop(Field.SLOT)
        if not aisle or not {Field.SLOT, Field.BAY} & self.columns.keys():
            for field in set(LOCATION_PARTS) & self.columns.keys() - chosen:
                is_sure = meanings(self.columns[field].heading).get(field, VAGUE) < VAGUE
                if not (is_sure and code and field in (Field.LEVEL, Field.POSITION)):
                    del self.columns[field]

    def _take_best(self, field: Field) -> None:
        fitting = [
            each for each, rank in self._named(field).items() if self._fits(field, each, rank >= VAGUE)
        ]
        if fitting:
            self.columns[field] = min(
                fitting, key=lambda each: each.is_empty and field is not Field.CANCELLED
            )

    def _fits(self, field: Field, column: Sample, is_vague: bool) -> bool:
        if not column.filled:
            return not is_vague and (
                field in _MAY_START_EMPTY or (field is Field.QUANTITY and not column.cells)
            )
        if field in LOCATION_PARTS:
            is_short = column.mostly(lambda cell: len(cell) <= _LONGEST_PART)
            return is_short and not (is_vague and column.counts_rows and len(column.cells) > _LONGEST_PART)
        if field in _OF_THE_LOCATION:
            return self._describes_locations(field, column, is_vague)
        match field:
            case Field.DATE:
                return column.holds_dates or meanings(column.heading).get(field) == 0
            case Field.QUANTITY:
                return column.mostly(_NUMBER.match, 0.5) or (
                    meanings(column.heading).get(field, 0) < LOOSE and not column.names_nothing
                )
            case Field.NAME if is_vague:  # In orders, a bare “Name” may be the customer's.
                return not self._role.holds_orders
            case Field.STATUS if is_vague:
                return any(map(CANCELLED.match, column.filled)) or self._holds_odoo_states(column)
            case Field.MOVEMENT if is_vague:
                return column.mostly(
                    lambda cell: any(kind.search(cell) for kind in (PICKS, NO_PICKS, TRANSFERS))
                )
            case Field.ORIGIN | Field.DESTINATION:
                words = NO_PICK_FROM if field is Field.ORIGIN else NO_PICK_TO
                return column.mostly(lambda cell: "/" in cell or words.search(cell), 0.5)
            case _ if field in ITEM_SIZES:
                is_abbreviated = is_vague and not unit_in_heading(column.heading, LENGTH_UNITS)
                return column.mostly(_NUMBER.match, 0.5) and not is_abbreviated
        return True

    @staticmethod
    def _holds_odoo_states(column: Sample) -> bool:
        return column.mostly(lambda cell: cell.casefold() in ("done", "sale", "draft", "assigned"), 0.5)

    def _describes_locations(self, field: Field, column: Sample, is_vague: bool) -> bool:
        code = self.columns.get(Field.SLOT)
        if (
            is_vague
            and field not in (Field.X, Field.Y)
            and (self._role.holds_orders or (field in SHELF_SIZES and Field.SKU in self.columns))
        ):
            return False  # A bare “Sequence” may be the line's, and a bare “Width” the item's.
        is_located = (
            code.decides(column) if code else not self._role.holds_orders or Field.AISLE in self.columns
        )
        return is_located and column.has_digits

    def _let_names_stand_for_empty_skus(self) -> None:
        """A shop that never gave its products SKUs still exports the column."""
        is_empty = any(each.is_empty for each in self._named(Field.SKU))
        if (
            is_empty
            and self._role.holds_orders
            and Field.NAME in self.columns
            and Field.SKU not in self.rivals
        ):
            self.columns[Field.SKU] = self.columns.pop(Field.NAME)
        elif Field.SKU in self.columns:
            self.passed_over.pop(Field.SKU, None)
