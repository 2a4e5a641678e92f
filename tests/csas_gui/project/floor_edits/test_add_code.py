from dataclasses import replace

import pytest

from csas_gui.project.floor_edits.add_code import add_codes
from csas_gui.project.floor_edits.code_guess import guess_patterns
from csas_gui.project.floor_edits.from_codes import racks_from_codes
from csas_gui.project.floor_edits.grid import Arrangement, Grid
from csas_gui.project.floor_edits.survey import Survey
from sim import Wall
from sim.faults import faults_of
from sim.slots import slots_of

CODES = {f"{aisle}-{bay:02d}-{level}": 1 for aisle in "BCE" for bay in range(1, 7) for level in (1, 2)}
del CODES["C-03-1"]


def floor(facing=None, **arrangement):
    return racks_from_codes(Survey(CODES), guess_patterns(CODES), facing).layout(Arrangement(**arrangement))


def add_code(layout, code):
    added, refused = add_codes(layout, {code: 1})
    assert not refused
    return added


def usable(layout):
    slots = slots_of(layout)
    return sorted((slots.label(slot), *slots.place(slot)) for slot in (~slots.blocked).nonzero()[0])


@pytest.mark.parametrize(
    ("code", "facing", "place"),
    [
        ("C-03-1", None, ("C", "L", (2, 1, 1))),
        ("C-10-1", None, ("C", "R", (5, 1, 1))),
        ("C-10-1", "odd right", ("C", "L", (5, 1, 1))),
        ("C-10-1", "one side", ("C", "L", (10, 1, 1))),
        ("C-10-1", "rack rows", ("B/C", "R", (10, 1, 1))),
        ("B-01-4", None, ("B", "L", (1, 4, 1))),
        ("B-01-2-X", None, ("B", "L", (1, 2, 2))),
        ("F-04-2", None, ("F", "R", (2, 2, 1))),
    ],
)
def test_a_code_gains_one_slot_where_it_belongs_and_nothing_else_changes(code, facing, place):
    before = floor(facing)
    after = add_code(before, code)
    assert usable(after) == sorted([*usable(before), (code, *place)])
    assert not faults_of(after)


@pytest.mark.parametrize(("code", "x"), [("A-01-1", -4), ("F-01-1", 12), ("D-01-1", 12)])
def test_a_new_aisle_stands_in_the_nearest_free_place_and_reaches_the_rear(code, x):
    layout = add_code(floor(rear_aisle=True), code)
    assert (layout.aisles[-1].x, layout.aisles[-1].length) == (x, pytest.approx(layout.aisles[0].length))


def test_several_skus_get_a_position_each_and_hopeless_codes_are_named():
    layout, refused = add_codes(floor(), {"B-01-1": 2, "B-09-1": 2, "C-01-1": 1, "DOCK": 1, "B-999-1": 1})
    assert refused == ("B-999-1", "DOCK")
    assert [label for label, *_ in usable(layout)] == sorted([*CODES, "B-01-1", "B-09-1", "B-09-1"])
    assert not faults_of(layout)


def test_a_floor_without_codes_grows_by_address():
    slots = slots_of(add_code(Grid(2, 3, 1).layout(), "02-L-05-1"))
    assert [slots.address(slot) for slot in slots.blocked.nonzero()[0]] == ["02-L-04-1"]
    assert slots.find("02-L-05-1")


def test_a_rack_does_not_grow_into_a_wall():
    walled = replace(floor(), walls=(Wall(-3, 6, 20, 1),))
    assert add_codes(walled, {"B-09-1": 1}) == (walled, ("B-09-1",))
