"""The choice of a column for each thing that a table holds, and of what its numbers mean."""

from collections.abc import Iterable
from dataclasses import replace
from functools import partial
from itertools import pairwise

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QComboBox, QGridLayout, QMenu, QPushButton, QWidget

from csas_gui.files.loading.movements import LEDGER_FIELDS
from csas_gui.files.tables.grid import column_letter
from csas_gui.files.tables.headings import meanings
from csas_gui.files.tables.measures import LENGTH_UNITS, WEIGHT_UNITS
from csas_gui.files.tables.numbers import read_numbers
from csas_gui.files.tables.options import ITEM_SIZES, SHELF_SIZES, Field, Reading, Role
from csas_gui.files.tables.recognition import Shape
from csas_gui.files.tables.sizes import WEIGHTS
from csas_gui.files.tables.table import Table
from csas_gui.ui.kit import spacing
from csas_gui.ui.kit.widgets import STRETCH, column, label, plain_tip

_PER_ROW = 4
_WIDEST_LIST = 480
_MANY_NEGATIVE = 0.25
"""With this share of negative quantities in its first rows, a file may be a stock ledger."""
_PART_TIP = "Where a location is split over columns, it needs at least an aisle and a bay."
_TIPS = {
    Field.ORDER: "Lines with the same number are picked together.",
    Field.SKU: "The article's number. It is kept as text, with its zeros.",
    Field.DATE: "Puts the orders in sequence, and gives the replay its days.",
    Field.QUANTITY: "The units picked. Lines with 0 or less are returns, and are left out.",
    Field.SLOT: "Where the SKU lies: a slot's address, or your own location code.",
    Field.STATUS: "Lines whose status says that they were cancelled are left out.",
    Field.POSITION: "Where a location code names a whole shelf: which of its positions, from 1.",
    Field.NAME: "Shown beside the SKU's number.",
    Field.CLASS: "A SKU with a class, such as cold, goes only to slots of that class.",
    Field.VARIANT: "Where a SKU spans two columns, such as article and size.",
    Field.BATCH: "Says which orders were picked together. Needed only to fill carts as your file records.",
    Field.CANCELLED: "Lines with a tick or a date here are left out.",
    Field.MOVEMENT: "In a list of stock movements: receipts, returns and transfers are left out.",
    Field.ORIGIN: "Stock that comes from a supplier or a customer is no pick.",
    Field.DESTINATION: "Stock that goes to a supplier or to scrap is no pick.",
    Field.SEQUENCE: "The order in which your system has pickers visit the locations.",
    **dict.fromkeys(ITEM_SIZES, "Of one unit, as it lies on the shelf."),
    **dict.fromkeys(SHELF_SIZES, "The room at a location, which decides what fits there."),
    **dict.fromkeys((Field.LENGTH_UNIT, Field.WEIGHT_UNIT), "A column of units, such as cm or kg."),
    **dict.fromkeys((Field.ZONE, Field.AISLE, Field.SIDE, Field.BAY, Field.LEVEL), _PART_TIP),
    **dict.fromkeys(
        (Field.X, Field.Y, Field.COORDINATES), "Where the location is. A new floor is built from it."
    ),
}
_CAPTIONS = {Field.BATCH: "Cart (batch or wave)"}


class Labelled(QWidget):
    """A control under its caption."""

    def __init__(self, caption: str, control: QWidget, tip: str) -> None:
        super().__init__()
        text = label(caption, "muted")
        text.setBuddy(control)
        control.setAccessibleName(caption.replace("&", ""))
        control.setToolTip(plain_tip(tip))
        self.control = control
        self.setLayout(column(text, control, STRETCH, gap=spacing.TINY))


class ColumnChoices(QWidget):
    """Shows the usual fields and those that were found. The rest wait in the menu of `more`."""

    chosen = Signal(Reading)

    def __init__(self) -> None:
        super().__init__()
        self._table: Table | None = None
        self._role = Role.ORDERS
        self._revealed: set[Field] = set()
        self.fields = {field: narrow_combo() for field in Field}
        self.length_unit, self.weight_unit, self.sign = (narrow_combo() for _ in range(3))
        for combo, units in ((self.length_unit, LENGTH_UNITS), (self.weight_unit, WEIGHT_UNITS)):
            fill(combo, [("As the file says", None), *((unit, unit) for unit in units)])
        fill(self.sign, [("Positive quantities", False), ("Negative quantities", True)])
        self.more = QPushButton("&More columns", autoDefault=False)
        self.more.setAccessibleName("More columns")
        self.more.setToolTip(plain_tip("Read a further column, such as an aisle or the kind of movement."))
        self._menu = QMenu(self.more)
        self.more.setMenu(self._menu)

        self._boxes = {
            field: Labelled(_CAPTIONS.get(field, field.title), combo, _TIPS[field])
            for field, combo in self.fields.items()
        }
        unit_tip = "For the columns that do not say their unit."
        self._length_box = Labelled("Sizes are in", self.length_unit, unit_tip)
        self._weight_box = Labelled("Weights are in", self.weight_unit, unit_tip)
        self._sign_box = Labelled("Picks have", self.sign, "A stock ledger books what goes out as negative.")
        self._grid = even_grid()
        self._grid.setContentsMargins(0, 0, 0, 0)
        self._all_boxes = [*self._boxes.values(), self._length_box, self._weight_box, self._sign_box]
        for box in self._all_boxes:
            self._grid.addWidget(box, 0, 0)
        self.setLayout(self._grid)
        for field, combo in self.fields.items():
            combo.activated.connect(partial(self._choose_column, field))
        for combo in (self.length_unit, self.weight_unit, self.sign):
            combo.activated.connect(self._choose_meaning)

    def show_table(self, table: Table | None, role: Role) -> None:
        if not (table and self._table and table.grid is self._table.grid):
            self._revealed.clear()
        self._table, self._role = table, role
        self.setEnabled(table is not None)
        shape = table.shape if table else Shape(0, (), {})
        reading = table.reading if table else Reading()
        choices = [
            (f"{column_letter(i)}: {text}" if text else column_letter(i), i + 1)
            for i, text in enumerate(shape.headings)
        ]
        for field in role.fields:
            number = shape.columns[field] + 1 if field in shape.columns else None
            fill(self.fields[field], [(_without_column(field, role, shape), None), *choices], number)
        for combo, value in (
            (self.length_unit, reading.length_unit),
            (self.weight_unit, reading.weight_unit),
            (self.sign, reading.negative_picks),
        ):
            combo.setCurrentIndex(max(combo.findData(value), 0))
        self._revealed |= shape.columns.keys()
        if any(Field.VARIANT in meanings(heading) for heading in shape.headings):
            self._revealed.add(Field.VARIANT)
        self._arrange()

    def _arrange(self) -> None:
        role, table = self._role, self._table
        fields = [field for field in role.fields if field in role.usual_fields or field in self._revealed]
        sizes = table.shape.columns.keys() & {*ITEM_SIZES, *SHELF_SIZES} if table else set()
        shown = [self._boxes[field] for field in fields]
        shown += [self._length_box] if sizes - set(WEIGHTS) else []
        shown += [self._weight_box] if sizes & set(WEIGHTS) else []
        shown += [self._sign_box] if table and _may_be_a_ledger(table) else []
        for box in self._all_boxes:
            box.setVisible(box in shown)
        for place, box in enumerate(shown):
            self._grid.addWidget(box, *divmod(place, _PER_ROW))
        for before, after in pairwise([*(box.control for box in shown), self.more]):
            QWidget.setTabOrder(before, after)
        self._menu.clear()
        for field in role.fields:
            if field not in fields:
                self._menu.addAction(field.title).triggered.connect(partial(self._reveal, field))
        self.more.setEnabled(table is not None and not self._menu.isEmpty())

    def _reveal(self, field: Field, *_: object) -> None:
        self._revealed.add(field)
        self._arrange()
        self.fields[field].setFocus()

    def _choose_column(self, changed: Field, *_: object) -> None:
        if self._table:
            number = self.fields[changed].currentData()
            # All are fixed as shown, so that one choice does not set off new guesses at the others.
            shown = {field: self.fields[field].currentData() for field in self._role.fields}
            columns = {field: None if at == number else at for field, at in shown.items()} | {changed: number}
            self.chosen.emit(replace(self._table.reading, columns=columns))

    def _choose_meaning(self) -> None:
        if self._table:
            reading = replace(
                self._table.reading,
                length_unit=self.length_unit.currentData(),
                weight_unit=self.weight_unit.currentData(),
                negative_picks=self.sign.currentData(),
            )
            self.chosen.emit(reading)


def _without_column(field: Field, role: Role, shape: Shape) -> str:
    if field not in shape.columns and shape.has(field):
        return "From aisle and bay" if field is Field.SLOT else "Numbered columns"
    return "Choose…" if field in role.required else "None"


def _may_be_a_ledger(table: Table) -> bool:
    """Whether the planner has to say so. With columns of movements, the reader tells for itself."""
    at = table.shape.columns.get(Field.QUANTITY)
    if at is None or table.reading.negative_picks:
        return at is not None
    cells = [row[at] for row in table.grid.head[table.shape.first_row :] if at < len(row)]
    has_many = bool((read_numbers(cells).values < 0).sum() > _MANY_NEGATIVE * len(cells))
    return has_many and not table.shape.columns.keys() & LEDGER_FIELDS


def narrow_combo() -> QComboBox:
    combo = QComboBox(minimumContentsLength=10)
    combo.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
    return combo


def fill(combo: QComboBox, choices: Iterable[tuple[str, object]], chosen: object = None) -> None:
    combo.clear()
    for text, value in choices:
        combo.addItem(text, value)
        if value == chosen:
            combo.setCurrentIndex(combo.count() - 1)
    combo.view().setMinimumWidth(min(combo.view().sizeHintForColumn(0) + spacing.HUGE, _WIDEST_LIST))


def even_grid() -> QGridLayout:
    grid = QGridLayout()
    grid.setHorizontalSpacing(spacing.MEDIUM)
    grid.setVerticalSpacing(spacing.SMALL)
    for place in range(_PER_ROW):
        grid.setColumnStretch(place, 1)
    return grid
