"""Shows how one table will be read, and lets the planner correct it."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QComboBox, QGridLayout, QSpinBox, QTableView, QWidget

from csas_gui.files.tables.grid import HEAD_ROWS, column_letter
from csas_gui.files.tables.options import IMPORTED_ROLES, Field, Role
from csas_gui.files.tables.text_file import CODE_PAGES
from csas_gui.ui.kit import spacing
from csas_gui.ui.kit.widgets import STRETCH, column, label, plain_tip, restyle
from csas_gui.ui.panels.importing.column_memory import recalled
from csas_gui.ui.panels.importing.entry import Entry
from csas_gui.ui.panels.importing.preview_model import PreviewModel

_PER_ROW = 4
_WIDEST_COLUMN = 220
_SEPARATORS = {"Automatic": None, "Comma": ",", "Semicolon": ";", "Tab": "\t", "Bar (|)": "|", "Spaces": " "}
_TIPS = {
    Field.ORDER: "Lines with the same number are picked together.",
    Field.SKU: "The article's number. It is kept as text, with its zeros.",
    Field.DATE: "Puts the orders in sequence, and gives the replay its days.",
    Field.QUANTITY: "Lines with 0 or less are returns or cancellations, and are left out.",
    Field.SLOT: "Where the SKU lies: a slot's address, or your own location code.",
    Field.STATUS: "Lines whose status says that they were cancelled are left out.",
    Field.POSITION: "Where a location code names a whole shelf: which of its positions, from 1.",
    Field.NAME: "Shown beside the SKU's number.",
    Field.CLASS: "A SKU with a class, such as cold, goes only to slots of that class.",
    Field.VARIANT: "Where a SKU spans two columns, such as article and size.",
}


class _Labelled(QWidget):
    """A control under its caption."""

    def __init__(self, caption: str, control: QWidget, tip: str) -> None:
        super().__init__()
        text = label(caption, "muted")
        text.setBuddy(control)
        control.setAccessibleName(caption.replace("&", ""))
        control.setToolTip(plain_tip(tip))
        self.setLayout(column(text, control, STRETCH, gap=spacing.TINY))


class TablePanel(QWidget):
    edited = Signal(Entry)
    """The entry as it should be. It is `pending` if the file must be opened again."""

    def __init__(self, roles: Sequence[Role] = IMPORTED_ROLES) -> None:
        super().__init__()
        self._entry: Entry | None = None
        self.role, self.sheet, self.encoding, self.separator = (_combo() for _ in range(4))
        _fill(self.role, ((role.value, role) for role in roles))
        _fill(self.encoding, [("Automatic", None), *((name, code) for code, name in CODE_PAGES.items())])
        _fill(self.separator, _SEPARATORS.items())
        self.header_row = QSpinBox(maximum=HEAD_ROWS - 1)
        self.header_row.setSpecialValueText("No headings")
        self.header_row.setKeyboardTracking(False)
        self.fields = {field: _combo() for field in Field}
        self.message = label(wrap=True)

        self._role_box = _Labelled("This file &holds", self.role, "What the file is for.")
        self._header_box = _Labelled("Headings in ro&w", self.header_row, "Rows above it are passed over.")
        self._sheet_box = _Labelled("&Sheet", self.sheet, "The sheet of the workbook to read.")
        self._text_boxes = [
            _Labelled("Se&parator", self.separator, "The character between columns."),
            _Labelled(
                "&Encoding", self.encoding, "Change it if letters look wrong. Unicode is always recognized."
            ),
        ]
        self._field_boxes = {
            field: _Labelled(field.title, self.fields[field], _TIPS.get(field, "")) for field in Field
        }
        self._file_grid, self._field_grid = _grid(), _grid()
        for place, box in enumerate([self._role_box, self._header_box, *self._text_boxes]):
            self._file_grid.addWidget(box, 0, place)
        self._file_grid.addWidget(self._sheet_box, 0, 2)
        for box in self._field_boxes.values():
            self._field_grid.addWidget(box, 0, 0)

        self._model = PreviewModel(self)
        self.preview = QTableView(wordWrap=False)
        self.preview.setAccessibleName("The file's first rows")
        self.preview.setTabKeyNavigation(False)
        self.preview.setModel(self._model)
        self.preview.horizontalHeader().setDefaultAlignment(Qt.AlignmentFlag.AlignLeft)
        self.preview.horizontalHeader().setMaximumSectionSize(_WIDEST_COLUMN)
        self.preview.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + spacing.SMALL)
        box_layout = column(self._file_grid, self._field_grid, self.message, gap=spacing.MEDIUM)
        box_layout.addWidget(self.preview, 1)
        self.setLayout(box_layout)

        self.role.activated.connect(self._choose_role)
        self.header_row.valueChanged.connect(self._choose_header_row)
        for combo in (self.sheet, self.encoding, self.separator):
            combo.activated.connect(self._reopen)
        for combo in self.fields.values():
            combo.activated.connect(self._choose_column)

    def show_entry(self, entry: Entry) -> None:
        self._entry = None  # Filling the controls is no edit.
        table, role = entry.table, entry.role or Role.ORDERS
        self.role.setCurrentIndex(self.role.findData(role))
        self.encoding.setCurrentIndex(max(self.encoding.findData(entry.reading.encoding), 0))
        self.separator.setCurrentIndex(max(self.separator.findData(entry.reading.separator), 0))
        self.header_row.setEnabled(table is not None)
        if table:
            _fill(self.sheet, ((sheet, sheet) for sheet in table.sheets), table.sheet)
            self.header_row.setValue(table.shape.first_row if any(table.shape.headings) else 0)
        if not entry.pending:
            self._sheet_box.setVisible(bool(table and table.sheets))
            for box in self._text_boxes:
                box.setVisible(not (table and table.sheets))
        self._show_fields(entry, role)
        self._model.show(table)
        self.preview.resizeColumnsToContents()
        text, tone = _verdict(entry)
        self.message.setText(text)
        restyle(self.message, "role", tone)
        self._entry = entry

    def _show_fields(self, entry: Entry, role: Role) -> None:
        shape = entry.table.shape if entry.table else None
        headings = enumerate(shape.headings if shape else ())
        choices = [
            (f"{column_letter(i)}: {text}" if text else column_letter(i), i + 1) for i, text in headings
        ]
        for field, box in self._field_boxes.items():
            box.setVisible(field in role.usual_fields)
            box.setEnabled(shape is not None)
        previous: QWidget = self.encoding
        for place, field in enumerate(role.fields):
            chosen = shape.columns[field] + 1 if shape and field in shape.columns else None
            _fill(
                self.fields[field],
                [("Choose…" if field in role.required else "None", None), *choices],
                chosen,
            )
            self._field_grid.addWidget(self._field_boxes[field], *divmod(place, _PER_ROW))
            QWidget.setTabOrder(previous, self.fields[field])
            previous = self.fields[field]

    def _choose_role(self) -> None:
        if entry := self._entry:
            role = self.role.currentData()
            keeps_columns = entry.role and entry.role.fields == role.fields
            reading = entry.reading if keeps_columns else replace(entry.reading, columns={})
            self.edited.emit(recalled(entry.reread(role, reading), () if reading.columns else (role,)))

    def _choose_header_row(self) -> None:
        if (entry := self._entry) and entry.role:
            self.edited.emit(
                entry.reread(entry.role, replace(entry.reading, header_row=self.header_row.value()))
            )

    def _choose_column(self) -> None:
        if (entry := self._entry) and entry.role:
            changed = next(field for field, combo in self.fields.items() if combo is self.sender())
            number = self.fields[changed].currentData()
            # All are fixed as shown, so that one choice does not set off new guesses at the others.
            shown = {field: self.fields[field].currentData() for field in entry.role.fields}
            columns = {field: None if at == number else at for field, at in shown.items()} | {changed: number}
            self.edited.emit(entry.reread(entry.role, replace(entry.reading, columns=columns)))

    def _reopen(self) -> None:
        if (entry := self._entry) and entry.role:
            reading = replace(
                entry.reading,
                sheets={entry.role: self.sheet.currentData()} if entry.table and entry.table.sheets else {},
                encoding=self.encoding.currentData(),
                separator=self.separator.currentData(),
            )
            if self.sender() is not self.encoding:
                reading = replace(reading, columns={}, header_row=None)
            self.edited.emit(Entry(entry.path, entry.role, reading))


def _verdict(entry: Entry) -> tuple[str, str]:
    if problem := entry.problem:
        return problem, "bad"
    if entry.table is None:
        return "Opening…", "muted"
    if guessed := [field.value for field in entry.table.shape.guessed]:
        return f"Please check what was told from the content alone: {', '.join(guessed)}.", "caution"
    if entry.table.encoding_guess:
        return entry.table.encoding_guess, "caution"
    return "The tinted columns will be read.", "muted"


def _combo() -> QComboBox:
    combo = QComboBox(minimumContentsLength=10)
    combo.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
    return combo


def _fill(combo: QComboBox, choices: Iterable[tuple[str, object]], chosen: object = None) -> None:
    combo.clear()
    for text, value in choices:
        combo.addItem(text, value)
        if value == chosen:
            combo.setCurrentIndex(combo.count() - 1)


def _grid() -> QGridLayout:
    grid = QGridLayout()
    grid.setHorizontalSpacing(spacing.MEDIUM)
    grid.setVerticalSpacing(spacing.SMALL)
    for place in range(_PER_ROW):
        grid.setColumnStretch(place, 1)
    return grid
