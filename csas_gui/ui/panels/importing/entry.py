"""One line of the import's list of files."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path

from csas_gui.files.layout_file import read_layout
from csas_gui.files.tables.options import ITEM_SIZES, SHELF_SIZES, Reading, Role, TableFile
from csas_gui.files.tables.preview import is_layout_file, preview, reread, survey
from csas_gui.files.tables.problems import UnknownUnit, Unsettled
from csas_gui.files.tables.records import read_records
from csas_gui.files.tables.sizes import read_sizes
from csas_gui.files.tables.table import Table, check_columns
from csas_gui.files.tables.watch import Watch
from sim import InputError, Layout
from sim.faults import faults_of


@dataclass(frozen=True, eq=False)
class Entry:
    """A layout file, which has no `role`, or a table. Until it is opened it has no content and no error."""

    path: Path
    role: Role | None = None
    reading: Reading = field(default_factory=Reading)
    table: Table | None = None
    layout: Layout | None = None
    error: str | None = None

    @property
    def pending(self) -> bool:
        return self.table is None and self.layout is None and self.error is None

    @property
    def name(self) -> str:
        return self.table.source if self.table else self.path.name

    @property
    def kind(self) -> str:
        return self.role.value if self.role else "Layout"

    @property
    def file(self) -> TableFile:
        """With the sheet that was previewed."""
        sheets = {self.role: self.table.sheet} if self.role and self.table and self.table.sheet else {}
        return TableFile(self.path, replace(self.reading, sheets=sheets or self.reading.sheets))

    @cached_property
    def problem(self) -> str | None:
        """What keeps it from being imported."""
        try:
            if self.table:
                check_columns(self.table)
                if self.table.shape.columns.keys() & {*ITEM_SIZES, *SHELF_SIZES}:
                    read_sizes(read_records(self.table, Watch()))
        except UnknownUnit as error:
            return f"{error.problem} Choose the unit above."
        except InputError as error:
            return message_of(error)
        return self.error

    def reread(self, role: Role, reading: Reading) -> "Entry":
        """For choices that need no new look at the file."""
        return replace(
            self, role=role, reading=reading, table=self.table and reread(self.table, role, reading)
        )


def message_of(error: InputError) -> str:
    """Without the advice on flags, which is for the commands."""
    return error.problem if isinstance(error, Unsettled) else str(error)


def open_entries(wanted: Entry) -> list[Entry]:
    """Look into a file, which may be slow. A new workbook gives an entry for each sheet that is of use."""
    path = wanted.path
    try:
        if is_layout_file(path):
            layout = read_layout(path)
            faults_of(layout)  # Kept with the layout, so that the window's thread need not work them out.
            return [Entry(path, layout=layout)]
        if wanted.role:
            return [replace(wanted, table=preview(wanted.file, wanted.role))]
        return [Entry(path, table.role, table=table) for table in survey(path)]
    except InputError as error:
        role = None if is_layout_file(path) else wanted.role or Role.ORDERS
        return [replace(wanted, role=role, error=message_of(error))]
