from dataclasses import replace

import pytest

from sim import Aisle, InputError, Layout, Rack, Wall, Zone
from sim.faults import check_layout, faults_of
from sim.floor import shortest_way
from sim.geometry import Rect
from tests.instances import aisle, row


def with_second(second):
    return replace(row("1"), aisles=(aisle("01", "1", 0), second))


BOX = (Wall(-1, -2, 2, 0.2), Wall(-1, -0.4, 2, 0.2), Wall(-1, -2, 0.2, 1.8), Wall(0.8, -2, 0.2, 1.8))
TWICE_CODED = replace(aisle("02", "1", 4), left=Rack(2, codes={(1, 1, 1): "X", (2, 1, 1): "X"}))


@pytest.mark.parametrize(
    ("layout", "message"),
    [
        (Layout(), "The layout has no racks."),
        (with_second(aisle("02", "1", 3.5)), "The racks of aisles 01 and 02 overlap."),
        (replace(row("1"), walls=(Wall(1.2, 2, 0.5, 0.5),)), "A rack of aisle 01 overlaps a wall."),
        (replace(row("1"), walls=(Wall(-0.5, 2, 1, 1),)), "A wall stands in the walkway of aisle 01."),
        (replace(row("1"), zones=(Zone("1"),)), "Zone 1 has no depot."),
        (replace(row("1"), walls=BOX), "Aisle 01 cannot be reached from depot D."),
        (replace(row("11"), walls=(Wall(-3, -3, 6, 2.5),)), "Depot D stands in a rack or a wall."),
        (with_second(TWICE_CODED), "The code X names both 02-L-01-1 and 02-L-02-1."),
    ],
)
def test_each_fault_is_named(layout, message):
    assert [fault.message for fault in faults_of(layout)] == [message]
    with pytest.raises(InputError, match=message):
        check_layout(layout)


@pytest.mark.parametrize("x", [4, 3.9991, 4.0009])
def test_racks_may_touch(x):
    assert faults_of(with_second(aisle("02", "1", x))) == ()


def test_corners_that_meet_leave_no_gap():
    way = shortest_way([Rect(-2, 0, 0, 2), Rect(0, -2, 2, 0)], (-1, -1), (1, 1))
    assert abs(way[1:] - way[:-1]).sum() == 8


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: Rack(0), "bays must be between 1"),
        (lambda: Aisle("01", "1", float("nan"), 0), "x must be between"),
        (lambda: Aisle("01", "1", 0, 0, "up"), "heading must be"),
        (lambda: with_second(aisle("01", "1", 4)), "2 aisles are named '01'"),
        (lambda: with_second(aisle("02", "9", 4)), "zone '9', which does not exist"),
        (lambda: with_second(aisle("02", "1", 4, bays=10**5, levels=10**3)), "the limit is 2,000,000"),
    ],
)
def test_impossible_parts_are_refused(build, message):
    with pytest.raises(InputError, match=message):
        build()
