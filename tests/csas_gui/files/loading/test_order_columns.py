"""Quantities and carts."""

import pytest

from csas_gui.files.loading.order_lines import Lines, build_orders, lines_of
from csas_gui.files.loading.picks import keep_picks
from csas_gui.files.tables.options import Field, Role, TableFile
from csas_gui.files.tables.records import read_records
from csas_gui.files.tables.table import open_table
from csas_gui.files.tables.watch import Watch
from sim import InputError
from tests.tables import load, write

WAVES = "order,sku,wave\n1,a,W1\n1,b,\n2,a,W1\n3,a,\n4,b,W2\n"


def units(orders):
    lines = zip(orders.line_orders, orders.picks, orders.quantities, strict=True)
    return {f"{orders.ids[order]}{orders.skus[sku]}": quantity for order, sku, quantity in lines}


def test_merged_lines_add_up_and_an_unreadable_quantity_is_one(tmp_path):
    orders = load(tmp_path, "order;sku;qty\n1;a;2\n1;b;?\n1;a;1,5\n1;a;-9\n").project.fitted
    assert units(orders) == {"1a": 3.5, "1b": 1}
    assert load(tmp_path, "order,sku\n1,a\n").project.fitted.quantities is None


@pytest.mark.parametrize("step", [1, -1])
def test_overlapping_exports_count_once(tmp_path, step):
    files = ["order,sku,qty\n1,a,4\n2,a,2\n", "order,sku,qty\n2,a,2\n2,a,3\n3,a,1\n"][::step]
    assert units(load(tmp_path, *files).project.fitted) == {"1a": 4, "2a": 5, "3a": 1}


def test_importing_a_file_again_changes_nothing(tmp_path):
    text = "order,sku,qty,cart\n1,a,4,C1\n1,a,1,C1\n2,b,2,C2\n"
    history = load(tmp_path, text, recorded_carts=True).project.fitted
    records = read_records(open_table(TableFile(write(tmp_path, "again.csv", text)), Role.ORDERS), Watch())
    joined = build_orders([Lines.of(history), lines_of(keep_picks(records), None)])
    assert (units(joined), joined.carts) == ({"1a": 5, "2b": 2}, ("C1", "C2"))


def test_carts_are_read_only_when_they_are_asked_for(tmp_path):
    assert load(tmp_path, WAVES).project.fitted.carts is None
    for reading in ({"recorded_carts": True}, {"columns": {Field.BATCH: "wave"}}):
        assert load(tmp_path, WAVES, **reading).project.fitted.carts == ("W1", "W1", "", "W2")


def test_a_pick_list_beside_an_order_is_its_cart(tmp_path):
    orders = load(
        tmp_path, "Pick List,Batch,Order,SKU\nP1,L7,1,a\nP1,L8,2,b\n", recorded_carts=True
    ).project.fitted
    assert (orders.ids, orders.carts) == (("1", "2"), ("P1", "P1"))


@pytest.mark.parametrize("text", ["order,sku\n1,a\n", "order,sku,wave\n1,a,\n"])
def test_recorded_carts_without_a_column_get_one_message(tmp_path, text):
    with pytest.raises(InputError, match=r"^orders\.csv: .*cart.*--batch-column"):
        load(tmp_path, text, recorded_carts=True)
