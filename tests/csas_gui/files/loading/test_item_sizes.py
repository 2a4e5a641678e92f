from dataclasses import astuple, replace

import pytest

from csas_gui.files.tables.problems import UnknownUnit
from sim import Rack
from sim.layout import ShelfKind
from sim.shelves import ItemSize
from tests.instances import row
from tests.tables import load

ORDERS = "order,sku\n1,a\n1,b\n2,b\n2,c\n3,b\n3,d\n4,e\n5,e\n"


def sizes(folder, skus, **more):
    return load(folder, ORDERS, skus=skus, **more).project.sku_sizes


@pytest.mark.parametrize(
    "table",
    [
        "sku,length (cm),width (cm),height (cm),weight (kg)\na,25.4,12.7,5.08,0.45359237",
        "Artikel;Länge in mm;Breite in mm;Höhe in mm;Gewicht [g]\na;254;127;50,8;453,59237",
        "item,LengthIn,Width (inches),height_in,Unit Weight lbs,Case Weight lbs\na,10,5,2,1,12",
        "sku;Item depth m;Item width m;Item height m;Gross weight\na;0,254;0,127;0,0508;16 oz",
        "Material;Length;Width;Height;Unit of Dimension;Gross Weight;Weight Unit\n"
        "a;254,000;127,000;50,800;MM;1,000;LB",
        "sku,Dimensions,Weight (lb)\na,10x5x2 in,1",
        "sku;Abmessungen (cm);Poids net (lb)\na;25,4 × 12,7 × 5,08;1",
        "No.,L (cm),W (cm),H (cm),Weight (lb)\na,25.4,12.7,5.08,1",
    ],
)
def test_sizes_are_read_in_any_usual_unit(tmp_path, table):
    assert astuple(sizes(tmp_path, table)["a"]) == pytest.approx((0.254, 0.127, 0.0508, 0.45359237))


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ("sku,length\na,30", "“length” does not say its unit. Add --length-unit with one of mm, cm"),
        ("sku,weight (stone)\na,3", "“weight .stone.” does not say its unit. Add --weight-unit"),
        ("sku,length,length unit\na,3,ell", "“length” is in “ell”, which is no known unit"),
    ],
)
def test_an_unknown_unit_is_asked_for(tmp_path, table, message):
    with pytest.raises(UnknownUnit, match=message):
        sizes(tmp_path, table)


def test_a_given_unit_serves_only_the_columns_without_one(tmp_path):
    read = sizes(tmp_path, "sku,length,width (m),weight\na,30,0.2,500", length_unit="cm", weight_unit="g")
    assert read == {"a": ItemSize(0.3, 0.2, None, 0.5)}


def test_a_list_of_names_is_held_up_by_its_weights_only_where_shelves_need_them(tmp_path):
    table = "sku,name,weight\na,Axe,3"
    loaded = load(tmp_path, ORDERS, skus=table)
    assert (loaded.project.sku_names, dict(loaded.project.sku_sizes)) == ({"a": "Axe"}, {})
    assert "No sizes were read" in str(loaded.summaries[-1])
    aisle = replace(row().aisles[0], left=Rack(3, 1, shelves=("bin",)))
    with pytest.raises(UnknownUnit):
        sizes(
            tmp_path,
            table,
            layout=replace(row("1"), aisles=(aisle,), shelves={"bin": ShelfKind(max_weight=9)}),
        )


def test_bad_sizes_are_listed_with_their_share_of_the_picks(tmp_path):
    table = (
        "sku,length cm,width cm,height cm,weight kg\na,10,10,10,1\nb,0,10,?,1\nc,9000,10,10,-1\nd,1,1,1,500\n"
    )
    loaded = load(tmp_path, ORDERS, skus=table)
    assert loaded.project.sku_sizes == {
        "a": ItemSize(0.1, 0.1, 0.1, 1),
        "b": ItemSize(None, 0.1, None, 1),
        "c": ItemSize(None, 0.1, 0.1, None),
    }
    assert [warning.text.partition(" for ")[2] for warning in loaded.summaries[-1].warnings] == [
        "2 SKUs, with 25.0% of the picks: c, d.",
        "1 SKU, with 37.5% of the picks: b.",
        "1 SKU, with 25.0% of the picks: e.",
    ]
