"""Chooses a table's columns, weighing each one's name with its content and with the other choices."""

from collections.abc import Sequence
from itertools import product

from csas_gui.files.tables.content import Sample, holds_areas, numbers_lines_of
from csas_gui.files.tables.guessing import guess_columns, is_order_number
from csas_gui.files.tables.headings import VAGUE, meanings, same_heading
from csas_gui.files.tables.options import LOCATION_PARTS, Field, Reading, Role
from csas_gui.files.tables.plausibility import doubt_of_order, doubt_of_sku, fits, may_be_locations
from csas_gui.files.tables.systems import export_with

_KNOWN_EXPORT = -100
"""The rank of a heading that the exporting system is known to use."""
_TELLING_CONTENT = -1
"""The rank of a vague name over numbers that only orders have."""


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
        self._settle_open_keys()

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
            if rank >= VAGUE and (each.is_empty or each.names_nothing):
                continue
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
        groupings = [each.filled_down for each in (*orders, self.columns.get(Field.ORDER)) if each]
        for each, rank in list(skus.items()):
            if rank > 0 and any(numbers_lines_of(each, order) for order in groupings):
                self.passed_over.setdefault(Field.SKU, f"“{each.heading}” numbers each order's lines")
                del skus[each]
        date, given_sku = self.columns.get(Field.DATE), self.columns.get(Field.SKU)
        costs = {}
        for order, sku in product([*orders, None], [*skus, None]):
            against_order = doubt_of_order(order, orders[order], sku or given_sku, date) if order else 0
            against_sku = doubt_of_sku(sku, skus[sku], self._role) if sku else 0
            if against_order is not None and against_sku is not None and (order is None or order is not sku):
                ranks = (skus[sku] if sku else 0, orders[order] if order else 0)
                costs[order, sku] = (sku is None, order is None, against_order + against_sku, ranks)
        best = [pair for pair, cost in costs.items() if cost == min(costs.values())]
        for field, tied in zip((Field.ORDER, Field.SKU), zip(*best, strict=True), strict=True):
            self._take_unless_rivalled(field, list(dict.fromkeys(filter(None, tied))))
        if (order := self.columns.get(Field.ORDER)) and orders.get(order, 0) >= VAGUE:
            self.vague.append(Field.ORDER)
        refused = [each.heading for each in orders if each not in self.columns.values()]
        if refused and self._is_open(Field.ORDER):
            self.passed_over.setdefault(Field.ORDER, f"“{refused[0]}” does not group lines into orders")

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
            each: rank
            for each, rank in self._believable(Field.SLOT).items()
            if may_be_locations(each, rank, self.columns)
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

    def _take_location_parts(self, may_be_a_part: bool) -> None:
        chosen = set(self.columns)
        for field in LOCATION_PARTS:
            self._take_best(field)
        aisle, code = self.columns.get(Field.AISLE), self.columns.get(Field.SLOT)
        wider = [self.columns[part] for part in (Field.AISLE, Field.BAY) if part in self.columns]
        if aisle and code and may_be_a_part and not all(code.decides(part, 0.5) for part in wider):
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
        named = self._named(field).items()
        if fitting := [each for each, rank in named if fits(field, each, rank, self._role, self.columns)]:
            self.columns[field] = min(fitting, key=lambda each: each.is_empty)

    def _settle_open_keys(self) -> None:
        """What to read where the column with the right name was passed over."""
        for field in (Field.ORDER, Field.SKU, Field.SLOT):
            is_split = field is Field.SLOT and Field.BAY in self.columns
            empty = [each for each, rank in self._named(field).items() if each.is_empty and rank < VAGUE]
            if field not in self.passed_over or not self._is_open(field) or field in self.rivals or is_split:
                self.passed_over.pop(field, None)
            elif field is Field.SKU and self._role.holds_orders and Field.NAME in self.columns:
                self.columns[field] = self.columns.pop(Field.NAME)  # A shop may never have given SKUs.
            elif empty and empty[0].goes_on:
                self.columns[field] = empty[0]
                del self.passed_over[field]
            elif field is Field.SKU:
                self._closed.add(field)  # A guess by content would hide that the SKUs are missing.
