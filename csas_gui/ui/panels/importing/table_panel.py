"""Shows how one table will be read, and lets the planner correct it."""

from collections.abc import Sequence
from dataclasses import replace

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QSpinBox, QTableView, QWidget

from csas_gui.files.tables.code_pages import CODE_PAGES
from csas_gui.files.tables.grid import HEAD_ROWS
from csas_gui.files.tables.options import Field, Reading, Role
from csas_gui.ui.kit import spacing
from csas_gui.ui.kit.widgets import column, label, restyle, row
from csas_gui.ui.panels.importing.column_choices import ColumnChoices, Labelled, even_grid, fill, narrow_combo
from csas_gui.ui.panels.importing.column_memory import recalled
from csas_gui.ui.panels.importing.entry import Entry
from csas_gui.ui.panels.importing.preview_model import PreviewModel

_WIDEST_COLUMN = 220
_SEPARATORS = {"Automatic": None, "Comma": ",", "Semicolon": ";", "Tab": "\t", "Bar (|)": "|", "Spaces": " "}


class TablePanel(QWidget):
    edited = Signal(Entry)
    """The entry as it should be. It is `pending` if the file must be opened again."""

    def __init__(self, roles: Sequence[Role] = tuple(Role)) -> None:
        super().__init__()
        self._entry: Entry | None = None
        self.role, self.sheet, self.encoding, self.separator = (narrow_combo() for _ in range(4))
        fill(self.role, ((role.value, role) for role in roles))
        fill(self.encoding, [("Automatic", None), *((name, code) for code, name in CODE_PAGES.items())])
        fill(self.separator, _SEPARATORS.items())
        self.header_row = QSpinBox(maximum=HEAD_ROWS - 1)
        self.header_row.setSpecialValueText("No headings")
        self.header_row.setKeyboardTracking(False)
        self.choices = ColumnChoices()
        self.fields = self.choices.fields
        self.message = label(wrap=True)

        self._role_box = Labelled("This file &holds", self.role, "What the file is for.")
        self._header_box = Labelled("Headings in ro&w", self.header_row, "Rows above it are passed over.")
        self._sheet_box = Labelled("&Sheet", self.sheet, "The sheet of the workbook to read.")
        self._text_boxes = [
            Labelled("Se&parator", self.separator, "The character between columns."),
            Labelled(
                "&Encoding", self.encoding, "Change it if letters look wrong. Unicode is always recognized."
            ),
        ]
        self._file_grid = even_grid()
        for place, box in enumerate([self._role_box, self._header_box, *self._text_boxes]):
            self._file_grid.addWidget(box, 0, place)
        self._file_grid.addWidget(self._sheet_box, 0, 2)

        self._model = PreviewModel(self)
        self.preview = QTableView(wordWrap=False)
        self.preview.setAccessibleName("The file's first rows")
        self.preview.setTabKeyNavigation(False)
        self.preview.setModel(self._model)
        self.preview.horizontalHeader().setDefaultAlignment(Qt.AlignmentFlag.AlignLeft)
        self.preview.horizontalHeader().setMaximumSectionSize(_WIDEST_COLUMN)
        self.preview.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + spacing.SMALL)
        verdict = row(self.message, self.choices.more, gap=spacing.MEDIUM)
        verdict.setStretchFactor(self.message, 1)
        box_layout = column(self._file_grid, self.choices, verdict, gap=spacing.MEDIUM)
        box_layout.addWidget(self.preview, 1)
        self.setLayout(box_layout)

        self.role.activated.connect(self._choose_role)
        self.header_row.valueChanged.connect(self._choose_header_row)
        for combo in (self.sheet, self.encoding, self.separator):
            combo.activated.connect(self._reopen)
        self.choices.chosen.connect(self._choose_reading)

    def show_entry(self, entry: Entry) -> None:
        self._entry = None  # Filling the controls is no edit.
        table, role = entry.table, entry.role or Role.ORDERS
        self.role.setCurrentIndex(self.role.findData(role))
        self.encoding.setCurrentIndex(max(self.encoding.findData(entry.reading.encoding), 0))
        self.separator.setCurrentIndex(max(self.separator.findData(entry.reading.separator), 0))
        self.header_row.setEnabled(table is not None)
        if table:
            fill(self.sheet, ((sheet, sheet) for sheet in table.sheets), table.sheet)
            self.header_row.setValue(table.shape.first_row if any(table.shape.headings) else 0)
        if not entry.pending:
            self._sheet_box.setVisible(bool(table and table.sheets))
            for box in self._text_boxes:
                box.setVisible(not (table and table.sheets))
        self.choices.show_table(table, role)
        self._model.show(table)
        self.preview.resizeColumnsToContents()
        text, tone = _verdict(entry)
        self.message.setText(text)
        restyle(self.message, "role", tone)
        self._entry = entry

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

    def _choose_reading(self, reading: Reading) -> None:
        if (entry := self._entry) and entry.role:
            self.edited.emit(entry.reread(entry.role, reading))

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
    shape = entry.table.shape
    if guessed := [field.value for field in shape.unsure]:
        return f"Please check what was told from the content: {', '.join(guessed)}.", "caution"
    if Field.SKU in shape.passed_over and Field.SKU in shape.columns:
        return f"{shape.passed_over[Field.SKU]}, so the names stand for the SKUs.", "caution"
    if entry.table.encoding_guess:
        return entry.table.encoding_guess, "caution"
    return "The tinted columns will be read.", "muted"
