"""Exports in the styles of ERP systems, web shops and spreadsheets, which all hold the same two orders."""

from dataclasses import replace

import pytest

from sim import InputError, Rack
from tests.instances import row
from tests.tables import baskets, days, left_out, load, slotting

CLEAN = {"5001": {"a7", "b8"}, "5002": {"a7"}}
LINES = "5001;a7;1\n5001;b8;1\n5002;a7;1\n"


def read(folder, text):
    return baskets(load(folder, text).project.fitted)


@pytest.mark.parametrize(
    "headings",
    [
        "VBELN;MATNR;LFIMG",
        "Sales Document;Material;Order Quantity",
        "Lieferung;Material;Liefermenge",
        "Auftr.-Nr.;Art.-Nr.;Menge in Stk",
        "Rechnungsnummer;Artikelnummer;Anz.",
        "N° Cde;Réf. article;Qté livrée",
        "Nº Pedido;Cód. Artículo;Cant.",
        "Albarán;Referencia;Unidades",
        "Ordernummer;Artikelcode;Aantal besteld",
        "ORDNUM;PRTNUM;PCKQTY",
        "Order Reference;Order Lines/Product/Internal Reference;Order Lines/Quantity",
    ],
)
def test_columns_are_known_by_name_so_that_returns_are_left_out(tmp_path, headings):
    loaded = load(tmp_path, f"{headings}\n{LINES}5003;a7;1,000-\n")
    assert baskets(loaded.project.fitted) == CLEAN
    assert not loaded.summaries[0].warnings


@pytest.mark.parametrize(
    ("line", "reason"),
    [
        ("5002;Subtotal;1", "totals"),
        ("5002 Total;1;", "totals"),
        ("5002 Ergebnis;1;1", "totals"),
        ("Zwischensumme;1;1", "totals"),
        ("\fPick report;Page 2", "words in place of an order number"),
        ("Exported on;2024-03-17;", "words in place of an order number"),
        ("No.;No.;pcs", "words in place of an order number"),
        ("NULL;b8;1", "no order number"),
    ],
)
def test_rows_that_only_look_like_picks_are_left_out(tmp_path, line, reason):
    loaded = load(tmp_path, f"order;sku;qty\n{LINES}{line}\n")
    assert baskets(loaded.project.fitted) == CLEAN
    assert left_out(loaded.summaries[0]) == {reason: [5]}


def test_orders_may_be_named_in_words(tmp_path):
    assert read(tmp_path, "order,sku\nWard A,a\nWard B,b\n7,c\n").keys() == {"Ward A", "Ward B", "7"}


@pytest.mark.parametrize("status", ["Cancelled", "wc-cancelled", "storniert", "Annulée", "Anulado"])
def test_cancelled_lines_are_no_picks(tmp_path, status):
    text = f"order;sku;status\n5001;a7;done\n5001;b8;\n5002;a7;cancellation requested\n5003;a7;{status}\n"
    assert read(tmp_path, text) == CLEAN


@pytest.mark.parametrize(
    ("heading", "yes", "no"), [("Cancelled", "Y", "N"), ("is_canceled", "1", "0"), ("Storno", "X", "")]
)
def test_a_tick_under_cancelled_is_no_pick_but_one_under_status_is(tmp_path, heading, yes, no):
    rows = f"5001;a7;{no}\n5001;b8;{no}\n5002;a7;{no}\n5003;a7;{yes}\n"
    assert read(tmp_path, f"order;sku;{heading}\n{rows}") == CLEAN
    assert read(tmp_path, f"order;sku;status\n{rows}") == CLEAN | {"5003": {"a7"}}


def test_a_pivot_table_names_each_order_once(tmp_path):
    loaded = load(tmp_path, "order,sku\n1,a\n,b\n2,a\n,c\n")
    assert baskets(loaded.project.fitted) == {"1": {"a", "b"}, "2": {"a", "c"}}
    assert "2 rows without an order number joined the order above (rows 3, 5)" in str(loaded.summaries[0])
    assert read(tmp_path, "order,sku\n1,a\n1,b\n,c\n,d\n") == {"1": {"a", "b"}}


def test_a_web_shop_calls_its_order_number_name(tmp_path):
    text = "Name,Email,Total,Lineitem sku,Billing Name\n#1001,a@b.c,9.50,a7,Jo Do\n#1001,a@b.c,,b8,\n"
    assert read(tmp_path, text) == {"#1001": {"a7", "b8"}}


def test_a_bin_outranks_the_site_that_is_called_location(tmp_path):
    assert load(tmp_path, "order,sku,Location Code,Bin Code\n1,a,MAIN,B1\n").codes == {"B1": 1}


def test_a_ledger_of_negative_picks_is_told_the_way_out(tmp_path):
    with pytest.raises(InputError, match="add --quantity-column none"):
        read(tmp_path, "order,sku,qty\n1,a,-1\n")
    assert "Most rows" in str(load(tmp_path, "order,sku,qty\n1,a,-1\n2,a,-1\n3,a,1\n").summaries[0])


@pytest.mark.parametrize(
    ("late", "early"),
    [
        ("14.03.2024 10.15 Uhr", "14.03.2024 9.15 Uhr"),
        ("14/03/2024 10h15", "14/03/2024 9h15"),
        ("14-MAR-24 01.15.00.000000 PM", "14-MAR-24 10.15.00.000000 AM"),
    ],
)
def test_times_without_a_colon(tmp_path, late, early):
    orders = load(tmp_path, f"order;sku;date\n1;a;{late}\n2;a;{early}\n").project.fitted
    assert (orders.ids, days(orders)) == (("2", "1"), ["2024-03-14"] * 2)


def test_a_word_for_an_empty_bin_is_no_sku(tmp_path):
    bins = "bin,sku\n01-L-01-1,a\n01-L-02-1,<< leer >>\n01-L-03-1,EMPTY\n01-R-01-1,EMPTY\n01-R-02-1,Vide\n"
    project = load(tmp_path, "order,sku\n1,a\n", layout=row(), current=bins).project
    assert slotting(project) == {"a": "01-L-01-1", "Vide": "01-R-02-1"}


def test_an_address_may_be_split_over_columns(tmp_path):
    current = "sku,aisle,side,bay,level\na,01,R,2,1\nb,,,,\n"
    project = load(tmp_path, "order,sku\n1,a\n", layout=row(), current=current).project
    assert slotting(project) == {"a": "01-R-02-1"}


def test_what_was_shipped_counts_before_what_was_ordered(tmp_path):
    text = "Order;Item;Qty Ordered;Qty Shipped\n5001;a7;1;1\n5001;b8;1;1\n5002;a7;1;1\n5002;b8;1;0\n"
    assert read(tmp_path, text) == CLEAN


@pytest.mark.parametrize(
    "text",
    [
        "Order No  Item No  Name\n5001      a7       Red tea\n5001      b8       Green tea\n",
        "Order  Description  SKU\n5001   Red tea      a7\n5001   Green tea    b8\n5002   Red tea      a7\n",
    ],
)
def test_columns_that_spaces_within_cells_would_shift_are_refused(tmp_path, text):
    with pytest.raises(InputError, match="row 2: spaces separate the columns"):
        read(tmp_path, text)


def test_columns_of_single_words_may_be_lined_up_with_spaces(tmp_path):
    assert read(tmp_path, "Order  SKU\n-----  ---\n5001   a7\n5001   b8\n5002   a7\nEnd\n") == CLEAN


def test_fillers_are_no_storage_class_and_one_that_no_slot_has_is_reported(tmp_path):
    skus = "sku;class\na7;N/A\nb8;-\nc9;A\nd1;Heavy\n"
    loaded = load(tmp_path, f"order;sku;qty\n{LINES}", layout=row(), skus=skus)
    assert loaded.project.sku_classes == {"c9": "A", "d1": "Heavy"}
    (warning,) = loaded.summaries[-1].warnings
    assert "has the storage class “A”." in warning.text


@pytest.mark.parametrize("position", ["2", "02", "2.0"])
def test_a_shelf_position_is_a_number_however_it_is_spelled(tmp_path, position):
    layout = replace(row("1"), aisles=(replace(row().aisles[0], left=Rack(3, 1, 2)),))
    current = f"sku;slot;shelf position\na7;01-L-01-1;{position}\n"
    loaded = load(tmp_path, f"order;sku;qty\n{LINES}", layout=layout, current=current)
    assert slotting(loaded.project) == {"a7": "01-L-01-1-2"}
