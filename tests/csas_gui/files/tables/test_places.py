import numpy as np
import pytest

from csas_gui.files.tables.options import Field, Reading, Role, TableFile
from csas_gui.files.tables.places import read_places
from csas_gui.files.tables.preview import survey
from csas_gui.files.tables.problems import UnknownUnit, Unsettled
from tests.tables import write


def places_in(folder, text, **reading):
    return read_places(TableFile(write(folder, "bins.csv", text), Reading(**reading)))


def numbers(places):
    return {
        field: np.nan_to_num(values, nan=-1).round(6).tolist() for field, values in places.numbers.items()
    }


@pytest.mark.parametrize(
    "text",
    [
        'order,sku,Location,Coord\n1,a,A1,"[1.5, 2]"\n2,b,B1,"[4, 2]"\n3,c,A1,"[1.5, 2]"\n',
        "sku;bin;x;y\na;A1;1,5;2\nb;B1;4;2\nc;A1;1,5;2\n",
    ],
)
def test_coordinates_come_from_one_column_or_two(tmp_path, text):
    places = places_in(tmp_path, text)
    assert (places.codes, places.skus.tolist()) == (("A1", "B1"), [2, 1])
    assert numbers(places) == {Field.X: [1.5, 4], Field.Y: [2, 2]}


def test_a_list_of_bins_gives_their_sequence_and_sizes(tmp_path):
    text = (
        "Bin;Pick sequence;Width (mm);Depth cm;Height;Max weight (lb)\nA1;20;1200;60,5;0,4 m;100\nB1;10;;;;\n"
    )
    assert numbers(places_in(tmp_path, text)) == {
        Field.SEQUENCE: [20, 10],
        Field.SHELF_WIDTH: [1.2, -1],
        Field.SHELF_DEPTH: [0.605, -1],
        Field.SHELF_HEIGHT: [0.4, -1],
        Field.MAX_WEIGHT: [45.359237, -1],
    }
    assert [table.role for table in survey(tmp_path / "bins.csv")] == [Role.LOCATIONS]


def test_a_shelfs_unit_is_asked_for(tmp_path):
    with pytest.raises(UnknownUnit, match=r"“Bin width” does not say its unit. Add --length-unit"):
        places_in(tmp_path, "Bin,Bin width\nA1,30\n")
    assert numbers(places_in(tmp_path, "Bin,Bin width\nA1,30\n", length_unit="in")) == {
        Field.SHELF_WIDTH: [0.762]
    }


def test_beside_a_sku_a_bare_width_is_the_items(tmp_path):
    assert not places_in(tmp_path, "SKU,Bin,Width (cm)\na,A1,30\n").numbers
    assert [table.role for table in survey(tmp_path / "bins.csv")] == [Role.CURRENT, Role.SKUS]


def test_parts_are_joined_and_a_date_is_never_the_location(tmp_path):
    places = places_in(
        tmp_path, "Item,Zone,Aisle,Bay,Since\na,N,1,2.0,2001/2/3\nb,S,1,2,2002/1/5\nc,S,,,2003/1/1\n"
    )
    assert (places.codes, places.joined) == (("N-1-2", "S-1-2"), True)
    assert places.parts[Field.ZONE] == ("N", "S")


@pytest.mark.parametrize("headings", ["1,2,3", "SKU 1,SKU 2,SKU 3", "col_1,col_2,col_3"])
def test_a_shelf_of_a_wide_plan_has_room_for_its_last_position(tmp_path, headings):
    places = places_in(tmp_path, f"Location,{headings}\nA1,a,,c\nA2,,,\nA3,d,e,\n")
    assert dict(zip(places.codes, places.skus.tolist(), strict=True)) == {"A1": 3, "A2": 1, "A3": 2}


def test_amounts_of_stock_are_not_guessed_to_be_locations(tmp_path):
    with pytest.raises(Unsettled, match="no column was recognized as the location"):
        places_in(tmp_path, "sku,left\na,3\nb,12\nc,3\n")


@pytest.mark.parametrize(
    "headings", ["Allée,Colonne,Niveau", "Pasillo,Estantería,Altura", "Rua,Prédio,Nível"]
)
def test_split_locations_are_read_in_other_languages(tmp_path, headings):
    assert places_in(tmp_path, f"sku,{headings}\na,1,4,2\nb,2,4,1\n").codes == ("1-4-2", "2-4-1")
