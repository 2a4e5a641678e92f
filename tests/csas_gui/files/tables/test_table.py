import csv

import pytest
from hypothesis import given
from hypothesis import strategies as st

from csas_gui.files.loading.load import Sources, load_project
from csas_gui.files.tables import grid, table, text_grid
from csas_gui.files.tables.options import Field
from sim import InputError
from tests.tables import as_csv, baskets, days, left_out, load

CLEAN = {"1": {"a", "b"}, "2": {"a"}}
AWKWARD_SKUS = [
    "0017",
    "17",
    "90.750",
    "NA",
    "null",
    "1E5",
    "Total",
    "a,b;c",
    '12" pipe',
    "Größe",
    "'x",
    "sku",
]


def read(folder, text, **reading):
    return baskets(load(folder, text, **reading).project.fitted)


@given(
    orders=st.lists(st.sets(st.sampled_from(AWKWARD_SKUS), min_size=1), min_size=1, max_size=5),
    headings=st.sampled_from(
        [("order", "sku"), ("Order No.", "ITEM_CODE"), ("Auftragsnummer", "Artikel-Nr.")]
    ),
    sequence=st.permutations(range(4)),
    separator=st.sampled_from(",;\t|"),
    line_end=st.sampled_from(["\n", "\r\n", "\r"]),
    quoting=st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-32", "cp1252"]),
    above=st.sampled_from([[], [["Order export"], []], [["Date:", "2024-05-01"]]]),
    below=st.sampled_from([[], [[], []], [["Total", "7", "7", "7"]]]),
    padding=st.sampled_from(["", " ", "\xa0"]),
)
def test_every_ordinary_way_of_saving_gives_the_same_orders(
    tmp_path, orders, headings, sequence, separator, line_end, quoting, encoding, above, below, padding
):
    expected = {f"SO{number}": skus for number, skus in enumerate(orders)}
    rows = [(*headings, "Qty", "Remark")]
    rows += [(name, sku + padding, "1,5", "x, y") for name, skus in expected.items() for sku in sorted(skus)]
    rows = [*above, *([cells[place] for place in sequence] for cells in rows), *below]
    assert read(tmp_path, as_csv(rows, separator, line_end, quoting).encode(encoding)) == expected


@given(st.binary(max_size=60) | st.text('ordersku12,;"\n\t =', max_size=40).map("order,sku\n{}".format))
def test_any_file_is_read_or_refused_by_name(tmp_path, content):
    try:
        summary = load(tmp_path, content).summaries[0]
    except InputError as error:
        refusal = str(error)
    else:
        assert summary.rows_used > 0
        return
    assert refusal.startswith("orders.csv")


@pytest.mark.parametrize(
    "text",
    [
        "sep=;\norder;sku\n1;a\n1;b\n2;a\n",
        ",order,sku\n0,1,a\n1,1,b\n2,2,a\n",
        '"order","sku"\n"1",1,"a"\n"2",1,"b"\n"3",2,"a"\n',
        "order,sku\n1,a,\n1,b,\n2,a,\n",
        "order,sku\n1,a,x\n1,b,y\n2,a,z",
        "order  sku\n-----  ---\n1      a\n1      b\n2      a\n",
        "| order | sku |\n|---|---|\n| 1 | a |\n| 1 | b |\n| 2 | a |\n",
        'order,sku\n1,="a"\n1,b\0\0\n2.0, "a"\n\x1a',
        'order,sku,note\n1,a,"two\nlines"\n1,b,3" wide\n2,a,\n',
        'order\tsku\tnote\n1\ta\t"open\n1\tb\t\n2\ta\t"again\n',
        "Item No,Material,Sales Order\n10,a,1\n20,b,1\n10,a,2\n",
        "Day,Product,Product ID,Invoice\nMon,Soap,a,1\nMon,Salt,b,1\nTue,Soap,a,2\n",
    ],
)
def test_untidy_text(tmp_path, text):
    assert read(tmp_path, text) == CLEAN


def test_every_row_is_accounted_for_by_its_number(tmp_path):
    text = (
        "Picks\norder,sku,qty\n1,a,1\n1,a,2\n\n1,b,-1\norder,sku,qty\n2,,1\n,c,1\n2,c,d,1\n2,d,1\nTotal,9,4\n"
    )
    summary = load(tmp_path, text).summaries[0]
    assert left_out(summary) == {
        "blank": [5],
        "a quantity of 0 or less": [6],
        "headings or ruled lines": [7],
        "no SKU": [8],
        "no order number": [9],
        "more cells than there are headings": [10],
        "totals": [12],
    }
    assert (summary.rows_read, summary.rows_used) == (10, 2)
    assert "Merged 1 row: the SKU is in that order already (row 4)." in str(summary)


def test_an_order_number_that_begins_like_a_total_is_kept(tmp_path):
    assert read(tmp_path, "order,sku\nSUM-1,a\n") == {"SUM-1": {"a"}}


def test_a_file_is_the_same_in_any_number_of_chunks(tmp_path, monkeypatch):
    monkeypatch.setattr(text_grid, "_CHUNK_CELLS", 6)
    assert read(tmp_path, "order,sku\n1,a\n\n\n\n\n1,b\n2,a\n") == CLEAN


@pytest.mark.parametrize("heading", ["", "Wann,Was,Welle,Wieviel\n"])
def test_columns_are_told_by_content_and_the_guess_is_reported(tmp_path, heading):
    loaded = load(tmp_path, heading + "2024-01-05,X7,5001,1\n2024-01-05,Y8,5001,2\n2024-01-06,X7,5002,1\n")
    assert baskets(loaded.project.fitted) == {"5001": {"X7", "Y8"}, "5002": {"X7"}}
    assert days(loaded.project.fitted) == ["2024-01-05", "2024-01-06"]
    assert "by its content. If that is wrong, add --order-column" in str(loaded.summaries[0])


def test_columns_can_be_chosen_by_heading_or_number(tmp_path):
    text = "order,sku,wave,code\n7,x,1,a\n8,y,1,b\n9,z,2,a\n"
    assert read(tmp_path, text, columns={Field.ORDER: "WAVE", Field.SKU: 4}) == CLEAN
    with pytest.raises(InputError, match="No file has the column “waev” that --order-column names"):
        read(tmp_path, text, columns={Field.ORDER: "waev"})


def test_a_sku_may_span_two_columns(tmp_path):
    text = "order,article,size\n1,shirt,M\n1,shirt,L\n1,cap,\n"
    assert read(tmp_path, text, columns={Field.VARIANT: "size"}) == {"1": {"shirt-M", "shirt-L", "cap"}}
    assert "add --variant-column" in str(load(tmp_path, text).summaries[0])
    with pytest.raises(InputError, match=r"row 5: .*both make “shirt-M”"):
        read(tmp_path, text + "1,shirt-M,\n", columns={Field.VARIANT: "size"})


def test_a_code_page_is_named_when_guessed_and_can_be_given(tmp_path):
    assert "Western European (Windows), which gives “Crème”" in str(
        load(tmp_path, "order,sku\n1,Crème\n".encode("cp1252")).summaries[0]
    )
    assert read(tmp_path, "order,sku\n1,Łódź\n".encode("cp1250"), encoding="cp1250") == {"1": {"Łódź"}}


def test_a_stray_byte_does_not_spoil_the_rest(tmp_path):
    assert read(tmp_path, "order,sku\n1,Müsli\n".encode() + b"1,Caf\xe9\n") == {"1": {"Müsli", "Café"}}


def test_numbers_that_a_spreadsheet_rounded_are_pointed_out(tmp_path):
    assert "“4.00638E+12” looks like" in str(load(tmp_path, "order,sku\n1,4.00638E+12\n").summaries[0])


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "is empty"),
        ("\n , \n", "is empty"),
        ("order,sku\n", "has no order lines"),
        ("order,sku,qty\n1,a,0\n", "Every row was left out .a quantity of 0 or less: row 2"),
        ("customer,sku\nAnn,a\nAnn,b\n", "no column was recognized as the order number.*--order-column"),
        ("order,sku,SKU\n1,a,b\n", "columns B .* and C .* could each be the SKU.*--sku-column"),
        (
            'order,sku,note\n1,a,"open\n1,b,\n2,a,"again\n',
            "line 2: a quotation mark is opened and not closed",
        ),
        ("order,sku,date\n1,a,soon\n", "row 2: “soon” is not a date.*--date-column"),
        (b"\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR\x01\x02\x03", "neither text nor a workbook"),
        ("<html><table>", "web page"),
        (b"PK\x03\x04 cut short", "damaged"),
        ("order,sku" + ",x" * 2000 + "\n1,a\n", "2,002 columns; the limit is 1,000"),
    ],
    ids=lambda value: str(value)[:24],
)
def test_a_bad_file_gets_one_plain_message(tmp_path, content, message):
    with pytest.raises(InputError, match=rf"^orders\.csv.*{message}"):
        load(tmp_path, content)


@pytest.mark.parametrize(("module", "limit"), [(grid, "MAX_ROWS"), (table, "MAX_TABLE_BYTES")])
def test_limits(tmp_path, monkeypatch, module, limit):
    monkeypatch.setattr(module, limit, 2)
    with pytest.raises(InputError, match="limit"):
        load(tmp_path, "order,sku\n1,a\n1,b\n")


@pytest.mark.parametrize(
    ("name", "message"), [("gone.csv", r"gone\.csv does not exist"), ("", "is a folder")]
)
def test_a_path_that_is_no_file(tmp_path, name, message):
    with pytest.raises(InputError, match=message):
        load_project(Sources(orders=[tmp_path / name]))


def test_a_row_of_headings_below_the_table(tmp_path):
    with pytest.raises(InputError, match="has no table in row 9"):
        load(tmp_path, "order,sku\n1,a\n", header_row=9)
