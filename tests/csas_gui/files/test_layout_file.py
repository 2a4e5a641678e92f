import json
from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from csas_gui.files.layout_file import layout_from_json, layout_to_json, read_layout
from sim import Crossing, InputError, Layout, Rack, ShelfKind
from tests.instances import row, scattered_layout
from tests.tables import layout_file, write

BY_HAND = """{
 "depots": [{"id": "Dépôt", "x": 0, "y": -10}], "zones": [{"id": 1, "depot": "Dépôt"}], "note": "east hall",
 "aisles": [{"id": "01", "zone": "1", "x": 10, "y": 0, "left": {"bays": 3, "positions": 2}}]
}"""

cells = st.tuples(st.integers(1, 3), st.integers(1, 2), st.integers(1, 2))
marks = st.dictionaries(cells, st.text(max_size=4))
racks = st.builds(Rack, st.just(3), st.just(2), st.integers(1, 2), st.frozensets(cells), marks, marks)


@given(st.integers(0, 3), racks, st.floats(0.01, 9), st.integers(1, 9))
def test_a_layout_comes_back_exactly(seed, rack, setback, pickers):
    layout = scattered_layout(seed, aisles=2)
    layout = replace(
        layout,
        aisles=(replace(layout.aisles[0], right=rack, setback=setback), layout.aisles[1]),
        zones=(replace(layout.zones[0], pickers=pickers, depot=None), layout.zones[1]),
    )
    assert layout_from_json(json.loads(json.dumps(layout_to_json(layout))), "layout") == layout


KINDS = {"bin": ShelfKind(0.6, 0.4, 0.3, 20, 2.5), "floor": ShelfKind()}


@pytest.mark.parametrize(
    ("values", "kinds", "version"),
    [
        ({}, {}, 1),
        ({"rear": 0.0}, {}, 2),
        ({"crossings": (Crossing(1, 2.5), Crossing(2))}, {}, 2),
        ({"left": Rack(3, 1, 2, sequence={(1, 1, 2): 0, (2, 1, 1): 7.5})}, {}, 2),
        ({}, KINDS, 2),
        ({"left": Rack(3, 2, 2, shelves=(None, "bin"), shelf_overrides={(2, 1): "floor"})}, KINDS, 2),
    ],
)
def test_only_a_layout_that_uses_a_newer_key_is_version_2(values, kinds, version):
    layout = replace(row("1"), aisles=(replace(row("1").aisles[0], **values),), shelves=kinds)
    data = json.loads(json.dumps(layout_to_json(layout)))
    assert data["version"] == version
    assert layout_from_json(data | {"version": 1}, "layout") == layout


def test_a_note_that_resembles_a_newer_key_is_still_passed_over():
    data = json.loads(BY_HAND.replace('"x": 10', '"x": 10, "area": "east"'))
    assert layout_from_json(data, "a") == layout_from_json(json.loads(BY_HAND), "a")


def test_feet_apply_to_the_sizes_of_a_shelf_but_not_to_its_load_or_time():
    kinds = {"bin": {"width": 10, "max_weight": 10, "seconds": 10}}
    layout = layout_from_json(json.loads(BY_HAND) | {"unit": "ft", "shelves": kinds}, "a")
    assert layout.shelves["bin"] == ShelfKind(width=3.048, max_weight=10, seconds=10)


@pytest.mark.parametrize("layout", [Layout(), row()])
def test_a_written_file_reads_back(tmp_path, layout):
    assert read_layout(layout_file(tmp_path, layout)) == layout


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"])
def test_any_usual_encoding(tmp_path, encoding):
    layout = read_layout(write(tmp_path, "a.json", BY_HAND.encode(encoding)), walkable=True)
    assert (layout.depots[0].id, layout.zones[0].id, layout.aisles[0].left.size) == ("Dépôt", "1", 6)


def test_feet_become_metres():
    layout = layout_from_json(json.loads(BY_HAND) | {"unit": "ft"}, "a")
    assert (layout.aisles[0].x, layout.depots[0].y) == pytest.approx((3.048, -3.048))


def test_a_mark_on_a_shelf_covers_its_positions_unless_one_has_its_own():
    text = BY_HAND.replace('"bays": 3', '"bays": 3, "blocked": ["1-1"], "codes": {"2-1-2": "Y", "2-1": "X"}')
    rack = layout_from_json(json.loads(text), "a").aisles[0].left
    assert rack.blocked == {(1, 1, 1), (1, 1, 2)}
    assert rack.codes == {(2, 1, 1): "X", (2, 1, 2): "Y"}


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"x": 10', '"x": NaN', r"aisles\[0\].x: .*not NaN"),
        ('"x": 10', '"x": 1' + "0" * 400, r"aisles\[0\].x: .*ordinary size"),
        ('"x": 10', '"x": "10"', r"aisles\[0\].x: this must be a number"),
        ('"x": 10', '"x": true', r"aisles\[0\].x: this must be a number"),
        ('"x": 10', '"x": 10, "x": 2', r'aisles\[0\]: the key "x" is given twice'),
        ('"x": 10,', "", r'aisles\[0\]: "x" is missing'),
        ('"x": 10', '"x": 10, "bay_widht": 2', 'Did you mean "bay_width"'),
        ('"x": 10', '"x": 10, "width": -1', r"aisles\[0\]: width must be between"),
        ('"x": 10', '"x": 10, "heading": "up"', '"south" or "west", not "up"'),
        ('"bays": 3', '"bays": 2.5', r"left.bays: this must be a whole number"),
        ('"bays": 3', '"bays": 1000000, "levels": 1000000', "limit of 2,000,000 slots"),
        ('"bays": 3', '"bays": 3, "blocked": ["4-1"]', r"blocked\[0\]: .*outside the rack"),
        ('"zone": "1"', '"zone": "2"', "zone '2', which does not exist"),
        ('"note"', '"version": 3, "note"', "version 3"),
        ('"x": 10', '"x": 10, "raer": 2', 'Did you mean "rear"'),
        ('"x": 10', '"x": 10, "rear": -1', r"aisles\[0\]: rear must be between"),
        (
            '"x": 10',
            '"x": 10, "crossings": [{"after_bay": 3, "width": 2}]',
            r"aisles\[0\]: Aisle 01 has 3 bays, so it cannot have a crossing after bay 3",
        ),
        ('"bays": 3', '"bays": 3, "shelves": ["bin"]', r'shelves\[0\]: "bin" is not among the kinds'),
        ('"bays": 3', '"bays": 3, "shelves": [null, null]', "2 shelves are listed, but the rack has 1 level"),
        ('"bays": 3', '"bays": 3, "shelf_overrides": {"1-1-2": "bin"}', "must be a whole shelf"),
        ('"bays": 3', '"bays": 3, "sequence": {"1-1": "first"}', "sequence.1-1: this must be a number"),
        ('"note"', '"shelves": {"bin": {"width": 0}}, "note"', "shelves.bin: width must be between"),
        ('"note"', '"shelves": {" ": {}}, "note"', "empty name"),
        ('"note"', '"unit": "yd", "note"', '"m" or "ft"'),
        ('"east hall"', "[" * 5000, "nested more than"),
        ('"y": -10}', '"y": -10,}', "line 2, .*no comma may follow"),
        (BY_HAND, "[]", "an object"),
        (BY_HAND, "", "is empty"),
    ],
    ids=lambda text: text[:24],
)
def test_a_mistake_is_named_with_its_place(tmp_path, old, new, message):
    with pytest.raises(InputError, match=rf"^a\.json.*{message}"):
        read_layout(write(tmp_path, "a.json", BY_HAND.replace(old, new)))


def test_overlapping_racks_are_refused_only_where_the_floor_must_be_walked(tmp_path):
    layout = row("11")
    path = layout_file(tmp_path, replace(layout, aisles=(layout.aisles[0], replace(layout.aisles[1], x=3.5))))
    assert len(read_layout(path).aisles) == 2
    with pytest.raises(InputError, match=r"layout\.json: The racks of aisles 01 and 02 overlap"):
        read_layout(path, walkable=True)
