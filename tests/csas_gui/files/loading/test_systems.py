"""Exports shaped like those of the usual systems. Each holds the same three orders, and things that are no picks."""

# ruff: noqa: E501
import pytest

from csas_gui.files.loading.load import Reading, Sources, load_project
from csas_gui.files.tables.options import Field
from sim import InputError
from tests.tables import baskets, days, left_out, load, write

BASKETS = [{"N-1", "N-2"}, {"N-2"}, {"N-1", "N-3"}]
DAYS = ["2025-02-03", "2025-02-04", "2025-02-05"]
BINS = {"A-1-1", "A-2-1", "B-1-2"}

EXPORTS = {
    "Shopify": """Name,Financial Status,Paid at,Created at,Lineitem quantity,Lineitem name,Lineitem sku,Canceled at,Location,Id,Receipt Number
        EU1001,paid,2025-02-09 08:00:00 +0100,2025-02-03 10:00:00 +0100,1,Nail,N-1,,Shop 1,881,
        EU1001,,,2025-02-03 10:00:00 +0100,2,Nut,N-2,,,,
        EU1002,pending,,2025-02-04 10:00:00 +0100,1,Nut,N-2,,Shop 2,882,17
        EU1003,refunded,,2025-02-04 11:00:00 +0100,1,Tip,,2025-02-04 12:00:00 +0100,,883,
        EU1003,,,2025-02-04 11:00:00 +0100,1,Net,N-3,,,,
        EU1004,paid,,2025-02-05 10:00:00 +0100,1,Nail,N-1,,,884,
        EU1004,,,2025-02-05 10:00:00 +0100,1,Net,N-3,,,,""",
    "Odoo sales orders": """Order Reference,Customer/Reference,Order Date,Status,Order Lines/Product/ID,Order Lines/Product/Internal Reference,Order Lines/Product/Name,Order Lines/Quantity
        S00011,C1,2025-02-03 10:00:00,Sales Order,71,N-1,Nail,1
        ,,,,72,N-2,Nut,2
        S00012,C1,2025-02-04 10:00:00,Sales Order,,,,0
        ,,,,72,N-2,Nut,1
        S00013,C2,2025-02-04 11:00:00,Cancelled,,,,0
        ,,,,73,N-3,Net,1
        S00014,C1,2025-02-05 10:00:00,Sales Order,71,N-1,Nail,1
        ,,,,73,N-3,Net,1""",
    "Odoo, field names": """id,name,date_order,state,order_line/product_id/default_code,order_line/product_uom_qty
        so_a,S11,2025-02-03 10:00:00,sale,N-1,1.0
        ,,,,N-2,2.0
        so_b,S12,2025-02-04 10:00:00,sale,N-2,1.0
        so_c,S13,2025-02-04 11:00:00,cancel,N-2,1.0
        ,,,,N-3,1.0
        so_d,S14,2025-02-05 10:00:00,sale,N-1,1.0
        ,,,,N-3,1.0""",
    "Odoo moves history, with bins": """Date,Reference,Product,From,To,Done,Unit of Measure,Status
        2025-02-01 08:00:00,Product Quantity Updated,N-1,Virtual Locations/Inventory adjustment,WH/Stock/A-1-1,90,Units,Done
        2025-02-02 08:00:00,WH/IN/00001,N-3,Partners/Vendors,WH/Stock/B-1-2,50,Units,Done
        2025-02-02 09:00:00,WH/INT/00001,N-2,WH/Stock/Z-9-9,WH/Stock/A-2-1,50,Units,Done
        2025-02-03 10:00:00,WH/PICK/00001,N-1,WH/Stock/A-1-1,WH/Output,1,Units,Done
        2025-02-03 10:00:00,WH/PICK/00001,N-2,WH/Stock/A-2-1,WH/Output,2,Units,Done
        2025-02-03 15:00:00,WH/OUT/00001,N-1,WH/Output,Partners/Customers,1,Units,Done
        2025-02-04 10:00:00,WH/PICK/00002,N-2,WH/Stock,WH/Output,1,Units,Done
        2025-02-04 16:00:00,SP/00001,N-2,WH/Stock/A-2-1,Virtual Locations/Scrap,1,Units,Done
        2025-02-05 10:00:00,WH/PICK/00003,N-1,WH/Stock/A-1-1,WH/Output,1,Units,Done
        2025-02-05 10:00:00,WH/PICK/00003,N-3,WH/Stock/B-1-2,WH/Output,1,Units,Done""",
    "ERPNext delivery notes": """ID,Customer,Date,Status,ID (Items),Item Code (Items),Item Name (Items),Quantity (Items),UOM (Items),Warehouse (Items)
        DN-0001,Ada,2025-02-03,Completed,a1f,N-1,Nail,1,Nos,Stores - X
        ,,,,b2e,N-2,Nut,2,Nos,Stores - X
        DN-0002,Ada,2025-02-04,To Bill,c3d,N-2,Nut,1,Nos,Stores - X
        DN-0003,Bo,2025-02-04,Return,d4c,N-2,Nut,-1,Nos,Stores - X
        DN-0004,Bo,2025-02-05,To Bill,e5b,N-1,Nail,1,Nos,Stores - X
        ,,,,f6a,N-3,Net,1,Nos,Stores - X""",
    "ERPNext stock ledger": """Date,Item,Item Name,Stock UOM,In Qty,Out Qty,Balance Qty,Warehouse,Voucher Type,Voucher #
        2025-02-01,N-1,Nail,Nos,90,0,90,Stores - X,Purchase Receipt,PR-1
        2025-02-03,N-1,Nail,Nos,0,-1,89,Stores - X,Delivery Note,DN-1
        2025-02-03,N-2,Nut,Nos,0,-2,8,Stores - X,Delivery Note,DN-1
        2025-02-04,N-2,Nut,Nos,0,-1,7,Stores - X,Delivery Note,DN-2
        2025-02-04,N-2,Nut,Nos,0,-3,4,Stores - X,Stock Reconciliation,SR-1
        2025-02-05,N-1,Nail,Nos,0,-1,88,Stores - X,Delivery Note,DN-3
        2025-02-05,N-3,Net,Nos,0,-1,5,Stores - X,Delivery Note,DN-3""",
    "ERPNext, field names": """name,creation,docstatus,parent,idx,item_code,qty
        a1,2025-02-03,1,DN-1,1,N-1,1
        b2,2025-02-03,1,DN-1,2,N-2,2
        c3,2025-02-04,1,DN-2,1,N-2,1
        d4,2025-02-04,0,DN-3,1,N-3,1
        e5,2025-02-04,2,DN-4,1,N-3,1
        f6,2025-02-05,1,DN-5,1,N-1,1
        g7,2025-02-05,1,DN-5,2,N-3,1""",
    "Odoo in Spanish": """Referencia del pedido,Fecha de pedido,Estado,Líneas del pedido/Producto,Líneas del pedido/Cantidad
        S11,2025-02-03,Pedido de venta,N-1,1
        ,,,N-2,2
        S12,2025-02-04,Pedido de venta,N-2,1
        S13,2025-02-04,Presupuesto enviado,N-2,1
        ,,,N-3,1
        S14,2025-02-05,Pedido de venta,N-1,1
        ,,,N-3,1""",
    "SAP sales orders": """Sales Document,Document Date,Material,Reason for Rejection,Order Quantity
        701,03.02.2025,N-1,,1
        701,03.02.2025,N-2,,2
        702,04.02.2025,N-2,,1
        702,04.02.2025,N-3,02,1
        703,05.02.2025,N-1,,1
        703,05.02.2025,N-3,,1""",
    "Japanese, with bins": """出荷日,伝票番号,商品コード,ロケーション,出荷数
        2025/02/03,11,N-1,A-1-1,1
        2025/02/03,11,N-2,A-2-1,2
        2025/02/04,12,N-2,A-2-1,1
        2025/02/05,13,N-1,A-1-1,1
        2025/02/05,13,N-3,B-1-2,1""",
    "WooCommerce": """Order ID,Order Number,Order Status,Order Date,State Code (Billing),Item #,SKU,Item Name,Quantity (- Refund)
        901,W-1,Completed,2025-02-03 10:00,OH,1,N-1,Nail,1
        901,W-1,Completed,2025-02-03 10:00,OH,2,N-2,Nut,2
        902,W-2,Processing,2025-02-04 10:00,CA,1,N-2,Nut,1
        903,W-3,Cancelled,2025-02-04 11:00,CA,1,N-2,Nut,1
        904,W-4,Completed,2025-02-05 10:00,NY,1,N-1,Nail,1
        904,W-4,Completed,2025-02-05 10:00,NY,2,N-3,Net,1""",
    "SAP material documents": """Material;Plant;Storage Location;Movement Type;Material Document;Item;Posting Date;Qty in unit of entry;Unit of Entry;Order;Purchase Order
        N-3;1000;0001;101;5000001;1;01.02.2025;50,000;PC;;4500001
        N-1;1000;0001;601;4900001;1;03.02.2025;1,000-;PC;;
        N-2;1000;0001;601;4900001;2;03.02.2025;2,000-;PC;;
        N-2;1000;0001;261;4900002;1;04.02.2025;1,000-;PC;700001;
        N-2;1000;0001;311;4900003;1;04.02.2025;9,000-;PC;;
        N-2;1000;0001;602;4900004;1;04.02.2025;1,000;PC;;
        N-1;1000;0001;601;4900005;1;05.02.2025;1,000-;PC;;
        N-3;1000;0001;601;4900005;2;05.02.2025;1,000-;PC;;""",
    "SAP transfer orders, with bins": """Transfer Order Number;Item;Movement Type (WM);Material;Storage Location;Dest.Storage Bin;Source Storage Type;Source Storage Bin;Batch;Source target qty;Creation Date
        70;1;101;N-3;0001;B-1-2;902;WE-ZONE;L1;50;01.02.2025
        71;1;601;N-1;0001;80001;005;A-1-1;L2;1;03.02.2025
        71;2;601;N-2;0001;80001;005;A-2-1;L3;2;03.02.2025
        72;1;601;N-2;0001;80002;005;A-2-1;L3;1;04.02.2025
        73;1;319;N-2;0001;A-2-1;001;Z-9-9;L3;40;04.02.2025
        74;1;601;N-1;0001;80003;005;A-1-1;L2;1;05.02.2025
        74;2;601;N-3;0001;80003;005;B-1-2;L1;1;05.02.2025""",
    "NetSuite, with bins": """Internal ID,Date,Type,Document Number,Name,Item,Quantity,Location,Bin Number
        51,2025-02-01,Item Receipt,IR1,Acme,N-3,50,Main,B-1-2
        52,2025-02-03,Item Fulfillment,IF1,Ada,N-1,1,Main,A-1-1
        52,2025-02-03,Item Fulfillment,IF1,Ada,N-2,2,Main,A-2-1
        53,2025-02-04,Item Fulfillment,IF2,Ada,N-2,1,Main,A-2-1
        54,2025-02-05,Item Fulfillment,IF3,Bo,N-1,1,Main,A-1-1
        54,2025-02-05,Item Fulfillment,IF3,Bo,N-3,1,Main,B-1-2""",
    "Business Central item ledger": """Posting Date,Entry Type,Document Type,Document No.,Item No.,Location Code,Quantity,Remaining Quantity,Entry No.
        2025-02-01,Purchase,Purchase Receipt,107001,N-3,MAIN,50,49,1
        2025-02-03,Sale,Sales Shipment,102001,N-1,MAIN,-1,0,2
        2025-02-03,Sale,Sales Shipment,102001,N-2,MAIN,-2,0,3
        2025-02-04,Sale,Sales Shipment,102002,N-2,EAST,-1,0,4
        2025-02-04,Sale,Sales Return Receipt,109001,N-2,MAIN,1,1,5
        2025-02-04,Negative Adjmt.,,T00001,N-2,MAIN,-4,0,6
        2025-02-05,Sale,Sales Shipment,102003,N-1,MAIN,-1,0,7
        2025-02-05,Sale,Sales Shipment,102003,N-3,MAIN,-1,0,8""",
    "Business Central shipment lines": """Document No.,Sell-to Customer No.,Type,No.,Description,Quantity,Shipment Date
        102001,C1,Item,N-1,Nail,1,2025-02-03
        102001,C1,Item,N-2,Nut,2,2025-02-03
        102001,C1,G/L Account,6810,Freight,1,2025-02-03
        102002,C1,Item,N-2,Nut,1,2025-02-04
        102003,C2,Item,N-1,Nail,1,2025-02-05
        102003,C2,Item,N-3,Net,1,2025-02-05""",
    "Dynamics 365 transactions, with bins": """Item number,Physical date,Reference,Number,Receipt,Issue,Quantity,Warehouse,Location
        N-3,2025-02-01,Purchase order,PO-1,Purchased,,50,24,B-1-2
        N-1,2025-02-03,Sales order,SO-1,,Sold,-1,24,A-1-1
        N-2,2025-02-03,Sales order,SO-1,,Sold,-2,24,A-2-1
        N-2,2025-02-04,Sales order,SO-2,,Sold,-1,24,A-2-1
        N-1,2025-02-05,Sales order,SO-3,,Sold,-1,24,A-1-1
        N-3,2025-02-05,Sales order,SO-3,,Sold,-1,24,B-1-2""",
    "a task log, with bins": """task_id,timestamp,activity,order_ref,item_id,to_loc,from_loc,qty,user
        1,2025-02-02T09:00,PUTAWAY,ASN7,N-3,B-1-2,DOCK1,50,u1
        2,2025-02-03T09:00,PICK,O1,N-1,PACK1,A-1-1,1,u1
        3,2025-02-03T09:01,PICK,O1,N-2,PACK1,A-2-1,2,u1
        4,2025-02-03T11:00,SHIP,O1,N-1,DOOR2,PACK1,1,u2
        5,2025-02-04T09:00,PICK,O2,N-2,PACK2,A-2-1,1,u2
        6,2025-02-04T10:00,REPLENISH,R1,N-2,A-2-1,Z-9-9,40,u2
        7,2025-02-04T12:00,CYCLE COUNT,C1,N-1,,A-1-1,9,u2
        8,2025-02-05T09:00,PICK,O3,N-1,PACK1,A-1-1,1,u1
        9,2025-02-05T09:01,PICK,O3,N-3,PACK1,B-1-2,1,u1""",
    "a pick log in parts, with bins": """Date,Pick List,Part,Qty,Aisle,Rack,Bin
        2025-02-03,P1,N-1,1,A,1,1
        2025-02-03,P1,N-2,2,A,2,1
        2025-02-04,P2,N-2,1,A,2,1
        2025-02-05,P3,N-1,1,A,1,1
        2025-02-05,P3,N-3,1,B,1,2""",
}


def unindented(text):
    return "\n".join(line.strip() for line in text.splitlines())


@pytest.mark.parametrize("system", EXPORTS)
def test_an_export_gives_its_picks_with_no_settings(tmp_path, system):
    loaded = load(tmp_path, unindented(EXPORTS[system]))
    orders = loaded.project.fitted
    assert list(baskets(orders).values()) == BASKETS
    assert days(orders) == DAYS
    assert dict(zip(orders.skus, orders.units, strict=True)) == {"N-1": 2, "N-2": 3, "N-3": 1}
    assert {code.removeprefix("WH/Stock/") for code in loaded.codes} == (
        BINS if "with bins" in system else set()
    )


def read(folder, text, **reading):
    return baskets(load(folder, text, **reading).project.fitted)


@pytest.mark.parametrize(
    ("text", "named"),
    [
        (
            "Shopify Delivery Order,SKU\nTrue,a\nTrue,b\nFalse,a\n",
            "“Shopify Delivery Order” holds yes and no",
        ),
        ("Receipt Number,SKU\n,a\n,b\n", "“Receipt Number” is empty"),
        ("SKU,Maß\na,Units\nb,Units\nc,Box-12\nd,Box-12\n", "It has: SKU, Maß"),
        ("Delivery,SKU\nExpress,a\nPost,b\nExpress,c\nPost,a\n", "“Delivery” does not group lines"),
        ("ID,SKU\n701,a\n702,b\n703,a\n", "“ID” does not group lines"),
        (
            "Hof,SKU,Date\nH1,a,2025-01-01\nH1,b,2025-01-02\nH2,a,2025-01-03\nH2,c,2025-01-04\n",
            "Hof, SKU, Date",
        ),
    ],
)
def test_without_a_believable_order_number_the_planner_is_asked(tmp_path, text, named):
    with pytest.raises(InputError, match=f"order number.*{named}.*--order-column"):
        read(tmp_path, text)


def test_a_guess_that_only_the_top_rows_bear_out_is_refused(tmp_path):
    rows = [f"T{line % 500 // 10},s{line},2025-01-{1 + line // 500:02}" for line in range(1500)]
    with pytest.raises(InputError, match=r"“Gruppe” seems not to be the order number.*--order-column"):
        read(tmp_path, "\n".join(["Gruppe,SKU,Date", *rows]))


def test_names_stand_for_skus_only_where_there_are_none(tmp_path):
    shop = "Order,Item #,SKU,EAN,Item Name\n1,1,{0},,Nail\n1,2,{1},,Nut\n2,1,{1},,Nut\n3,1,{0},,Nail\n"
    assert read(tmp_path, shop.format("a", "b"))["1"] == {"a", "b"}
    loaded = load(tmp_path, shop.format("", ""))
    assert baskets(loaded.project.fitted)["1"] == {"Nail", "Nut"}
    assert "since “SKU” is empty. To read another column, add --sku-column" in str(loaded.summaries[0])
    assert "2 lines with a name but no SKU" in str(load(tmp_path, shop.format("a", "")).summaries[0])


def test_a_column_that_begins_empty_is_still_read(tmp_path):
    loaded = load(tmp_path, "order,sku,bin\n" + "1,a,\n" * 600 + "2,b,A-1-1\n2,c,A-2-1\n")
    assert set(loaded.codes) == {"A-1-1", "A-2-1"}


def test_a_tick_cancels_its_own_line_only(tmp_path):
    text = "order,sku,cancelled\n1,a,X\n1,b,\n2,a,\n3,a,\n"
    assert read(tmp_path, text) == {"1": {"b"}, "2": {"a"}, "3": {"a"}}


def test_an_order_is_cancelled_whatever_its_lines_say(tmp_path):
    assert read(tmp_path, "order,sku,line status,order status\n1,a,open,Cancelled\n2,a,open,New\n") == {
        "2": {"a"}
    }


def test_letters_may_name_orders_and_skus(tmp_path):
    assert read(tmp_path, "invoice,item\nA,M\nB,L\nA,L\nB,G\n") == {"A": {"M", "L"}, "B": {"L", "G"}}


def test_a_record_without_a_number_does_not_join_the_order_above(tmp_path):
    text = "Sales Order,Date,SKU\nS1,2025-01-01,a\n,,b\n,2025-01-02,c\n,,d\nS2,2025-01-03,a\n"
    assert read(tmp_path, text) == {"S1": {"a", "b"}, "S2": {"a"}}


@pytest.mark.parametrize(
    ("heading", "kinds"),
    [
        ("Order Type", ("Sales", "Transfer", "Return")),
        ("Transaction Type", ("Purchase", "Purchase", "Refund")),
    ],
)
def test_transfer_orders_and_a_shops_purchases_are_picks(tmp_path, heading, kinds):
    text = f"order,sku,{heading}\n" + "".join(f"{number},a,{kind}\n" for number, kind in enumerate(kinds, 1))
    assert read(tmp_path, text).keys() == {"1", "2"}


def test_negative_picks_are_asked_about_where_nothing_marks_a_ledger(tmp_path):
    text = "order,sku,qty\n99,a,40\n" + "".join(f"{number},a,-2\n" for number in range(10))
    with pytest.raises(InputError, match=r"most rows have a negative quantity.*--negative-picks"):
        read(tmp_path, text)
    assert load(tmp_path, text, negative_picks=True).project.fitted.units.tolist() == [20]


def test_wide_digits_and_error_values_make_no_extra_order(tmp_path):
    wide = "".join(chr(0xFF10 + int(digit)) for digit in "701")
    loaded = load(tmp_path, f"order,sku\n{wide},a\n701,b\n#REF!,c\n702,#VALUE!\n702,a\n")
    assert baskets(loaded.project.fitted) == {"701": {"a", "b"}, "702": {"a"}}
    assert left_out(loaded.summaries[0]) == {
        "an error value in place of an order number": [4],
        "an error value in place of a SKU": [5],
    }


def test_dates_with_dots_have_the_day_first_unless_the_planner_says(tmp_path):
    text = "order,sku,date\n1,a,01.12.2010 08:26\n"
    assert days(load(tmp_path, text).project.fitted) == ["2010-12-01"]
    assert days(load(tmp_path, text, day_first=False).project.fitted) == ["2010-01-12"]


def test_near_twins_stay_apart_until_they_are_merged(tmp_path):
    text = "order,sku\n1,85123a\n1,7.0\n2,85123A\n2,7\n2,07\n"
    loaded = load(tmp_path, text)
    assert len(loaded.project.skus) == 5
    assert "85123a and 85123A; 7.0 and 7. If they are the same, add --merge-similar-skus" in str(
        loaded.summaries[0]
    )
    assert read(tmp_path, text, merge_twins=True) == {"1": {"85123A", "7"}, "2": {"85123A", "7", "07"}}


def test_a_product_with_its_code_in_brackets_is_matched_to_that_code(tmp_path):
    project = load(tmp_path, "order,product\n1,[N-1] Nail\n", skus="sku,name\nN-1,Nail\n").project
    assert project.skus == ("N-1",)


def test_the_planners_choice_is_never_questioned(tmp_path):
    path = write(tmp_path, "a.csv", "Order,SKU,Area\n1,a,NORTH/Stock\n1,b,NORTH/Stock\n2,c,SOUTH/Stock\n")
    sources = Sources(orders=[path], reading=Reading({Field.SLOT: "Area"}))
    assert load_project(sources).codes.keys() == {"NORTH/Stock", "SOUTH/Stock"}


@pytest.mark.parametrize("status", ["Draft", "Quotation", "Quotation Sent", "wc-failed", "Pending payment"])
def test_orders_that_never_reached_the_floor_are_no_picks_unless_there_are_no_others(tmp_path, status):
    def orders_with(other):
        path = write(tmp_path, "orders.csv", f"order,sku,status\n1,A,{status}\n2,B,{other}\n")
        return len(load_project(Sources(orders=[path])).project.fitted)

    assert (orders_with("Sent"), orders_with("Failed delivery"), orders_with(status)) == (1, 1, 2)
