from datetime import datetime
from zipfile import ZipFile

import pytest
import xlsxwriter

from csas_gui.files.loading.load import Reading, Sources, load_project
from csas_gui.files.tables import workbook
from csas_gui.files.tables.options import Role
from csas_gui.files.tables.preview import survey
from sim import InputError
from tests.tables import baskets, days, layout_file, left_out, slotting, write, write_xlsx

ORDERS = [["Order", "SKU", "Date"], [1, 17, datetime(2024, 2, 1, 9)], [1, "0018", datetime(2024, 2, 1)]]
SLOTS = [["SKU", "Bin"], [17, "01-L-01-1"], ["0018", "02-R-01-1"]]


def orders_in(path, **reading):
    return load_project(Sources(orders=[path], reading=Reading(**reading))).project.fitted


def test_each_role_finds_its_sheet(tmp_path):
    path = write_xlsx(tmp_path / "a.xlsx", Cover=[["Report"]], Picks=ORDERS, Stock=SLOTS)
    project = load_project(Sources(layout_file(tmp_path), [path], current=path)).project
    assert baskets(project.fitted) == {"1": {"17", "0018"}}
    assert days(project.fitted) == ["2024-02-01"]
    assert slotting(project) == {"17": "01-L-01-1", "0018": "02-R-01-1"}
    assert [(each.sheet, each.role) for each in survey(path)] == [
        ("Picks", Role.ORDERS),
        ("Stock", Role.CURRENT),
    ]


def test_a_sheet_can_be_chosen(tmp_path):
    path = write_xlsx(tmp_path / "a.xlsx", May=ORDERS, June=[["order", "sku"], [2, "z"]])
    assert baskets(orders_in(path, sheets={Role.ORDERS: "june"})) == {"2": {"z"}}
    with pytest.raises(InputError, match=r"has no sheet “July”\. It has: May, June"):
        orders_in(path, sheets={Role.ORDERS: "July"})


def test_numbers_keep_the_zeros_that_they_show_and_merged_cells_fill_their_rows(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "a.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_row("B3", ["order", "sku"])
        sheet.merge_range("B4:B6", "SO1")
        sheet.write("C4", 17, book.add_format({"num_format": "0000"}))
        sheet.write("C5", 90.75, book.add_format({"num_format": "0.000"}))
        sheet.write("C6", 4006381333931)
        sheet.write("B7", "SO2")
    loaded = load_project(Sources(orders=[tmp_path / "a.xlsx"]))
    assert baskets(loaded.project.fitted) == {"SO1": {"0017", "90.750", "4006381333931"}}
    assert left_out(loaded.summaries[0]) == {"no SKU": [7]}


def write_ods(path, repeats=1):
    cell = '<table:table-cell office:value-type="string"><text:p>{}</text:p></table:table-cell>'
    filler = '<table:table-cell table:number-columns-repeated="16000"/>'
    rows = "".join(
        f'<table:table-row table:number-rows-repeated="{times}">{"".join(map(cell.format, cells))}{filler}'
        "</table:table-row>"
        for cells, times in ((["order", "sku"], 1), (["1", "0017"], repeats), ([], 1_000_000))
    )
    with ZipFile(path, "w") as book:
        book.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        book.writestr("META-INF/manifest.xml", "<manifest:manifest/>")
        book.writestr("content.xml", f'<document><table:table table:name="S">{rows}</table:table></document>')
    return path


def test_ods(tmp_path):
    assert baskets(orders_in(write_ods(tmp_path / "a.ods"))) == {"1": {"0017"}}
    with pytest.raises(InputError, match="has 900,000,001 rows"):
        orders_in(write_ods(tmp_path / "a.ods", 900_000_000))


def test_text_that_is_named_as_a_workbook(tmp_path):
    assert baskets(orders_in(write(tmp_path, "a.xls", "order\tsku\n1\ta\n"))) == {"1": {"a"}}


def test_a_far_flung_cell_is_refused_before_the_sheet_is_laid_out(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "a.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write("A1", "order")
        sheet.write("ZZ100000", 1)
    with pytest.raises(InputError, match="spans 70,200,000 cells"):
        orders_in(tmp_path / "a.xlsx")


def test_the_unpacked_size_is_limited(tmp_path, monkeypatch):
    monkeypatch.setattr(workbook, "MAX_UNPACKED_BYTES", 100)
    with pytest.raises(InputError, match="unpacks to more than"):
        orders_in(write_xlsx(tmp_path / "a.xlsx", Picks=ORDERS))


def rewritten(path, change):
    """A workbook as another program would spell its first sheet."""
    with ZipFile(path) as book:
        parts = {name: book.read(name).decode() for name in book.namelist()}
    parts["xl/worksheets/sheet1.xml"] = change(parts["xl/worksheets/sheet1.xml"])
    with ZipFile(path, "w") as book:
        for name, text in parts.items():
            book.writestr(name, text)
    return path


def with_formatted_cell(path, number, number_format):
    with xlsxwriter.Workbook(path) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["order", "sku"])
        sheet.write(1, 0, 1)
        sheet.write(1, 1, number, book.add_format({"num_format": number_format}))
    return path


@pytest.mark.parametrize("number_format", ["00000", "00000;@", "[$-409]00000_);(00000)"])
@pytest.mark.parametrize(
    "cell", ['<c r="B2" s="1">', '<c r="B2" t="n" s="1">', "<c s='1' r='B2'>", '<c s="1">']
)
def test_shown_zeros_are_kept_however_the_xml_is_spelled(tmp_path, number_format, cell):
    path = with_formatted_cell(tmp_path / "zeros.xlsx", 17, number_format)
    rewritten(path, lambda xml: xml.replace('<c r="B2" s="1">', cell))
    assert load_project(Sources(orders=[path])).project.skus == ("00017",)


def test_a_huge_duration_is_named_by_its_row(tmp_path):
    path = with_formatted_cell(tmp_path / "long.xlsx", 1e10, "[h]:mm:ss")
    with pytest.raises(InputError, match=r"long\.xlsx, sheet Sheet1, row 2: a number is too large"):
        load_project(Sources(orders=[path]))


def test_an_error_value_is_no_empty_cell_that_joins_the_order_above(tmp_path):
    path = write_xlsx(
        tmp_path / "errors.xlsx", Lines=[["order", "sku"], [1, "a"], [77, "b"], [77, "c"], [2, "a"]]
    )
    rewritten(path, lambda xml: xml.replace("><v>77</v>", ' t="e"><v>#REF!</v>'))
    loaded = load_project(Sources(orders=[path]))
    assert baskets(loaded.project.fitted) == {"1": {"a"}, "2": {"a"}}
    assert "an error value in place of an order number (rows 3–4)" in str(loaded.summaries[0])
