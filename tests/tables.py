"""Small files as planners bring them, and plain views of what was read from them."""

import csv
import io

import xlsxwriter

from csas_gui.files.layout_file import write_layout
from csas_gui.files.loading.load import Reading, Sources, load_project
from tests.instances import row


def write(folder, name, content):
    path = folder / name
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return path


def as_csv(rows, separator=",", line_end="\n", quoting=csv.QUOTE_MINIMAL):
    text = io.StringIO()
    csv.writer(text, delimiter=separator, lineterminator=line_end, quoting=quoting).writerows(rows)
    return text.getvalue()


def write_xlsx(path, **sheets):
    with xlsxwriter.Workbook(path, {"default_date_format": "dd/mm/yyyy"}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for number, cells in enumerate(rows):
                sheet.write_row(number, 0, cells)
    return path


def layout_file(folder, layout=None):
    write_layout(layout or row(), folder / "layout.json")
    return folder / "layout.json"


def load(folder, *orders, layout=None, current=None, pinned=None, skus=None, recent=None, **reading):
    """Load tables that are given as their text or bytes."""
    others = {"current": current, "pinned": pinned, "skus": skus, "recent": recent}
    return load_project(
        Sources(
            layout and layout_file(folder, layout),
            [write(folder, f"orders{number or ''}.csv", text) for number, text in enumerate(orders)],
            **{name: write(folder, f"{name}.csv", text) for name, text in others.items() if text is not None},
            reading=Reading(**reading),
        )
    )


def baskets(orders):
    return {
        name: {orders.skus[sku] for sku in orders.skus_in(index)} for index, name in enumerate(orders.ids)
    }


def days(orders):
    return [str(day) for day in orders.days]


def slotting(project):
    return project.current.to_names(project.layout)


def left_out(summary):
    return {rows.reason: rows.numbers.tolist() for rows in summary.left_out}
