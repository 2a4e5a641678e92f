from dataclasses import replace

import pytest

from csas_gui.project.floor_edits.adding import duplicate, next_aisle
from csas_gui.project.floor_edits.arranging import rotate
from csas_gui.project.floor_edits.cross_aisles import draw_cross_aisle, erase_cross_aisle
from csas_gui.project.floor_edits.marking import BayRange, runs_in
from csas_gui.project.floor_edits.selection import Key, things_of
from csas_gui.project.floor_edits.shaping import bays_up_to, change_aisles, stretched, with_sides
from sim import Crossing, Rack
from sim.faults import faults_of
from sim.geometry import Rect
from tests.instances import aisle, row

CROSSED = replace(aisle("01", "1", 0, bays=4), crossings=(Crossing(2, 3.0),), rear=1.5)
"""Bays at depths 1 to 3, 3 to 5, 8 to 10 and 10 to 12."""


def openings(layout):
    return [each.openings[1:] for each in layout.aisles]


@pytest.mark.parametrize("turns", range(4))
def test_a_stroke_cuts_the_aisles_that_it_crosses_at_any_heading_and_is_erased_again(turns):
    layout = row("111", bays=4)
    for _ in range(turns):
        layout = rotate(layout, frozenset(things_of(layout)))
    first, second, _ = layout.aisles
    stroke = first.point(5.4, -3), second.point(7)
    drawn = draw_cross_aisle(layout, *stroke, 3.0)
    assert openings(drawn) == [(6.5,), (6.5,), ()]
    assert erase_cross_aisle(drawn, first.point(7.9), second.point(7.9)) == layout


def test_rears_line_up_behind_the_longest_aisle_or_with_its_gap():
    layout = change_aisles(row("11", bays=4), {"02"}, lambda each: stretched(each, 2))
    behind = draw_cross_aisle(layout, (-1, 11), (5, 11), 2.0)
    assert openings(behind) == [(10,), (10,)]
    assert not faults_of(behind)
    assert erase_cross_aisle(behind, (-1, 10), (5, 10)) == layout
    assert openings(draw_cross_aisle(layout, (-1, 7), (5, 7), 2.0)) == [(8,), (8,)]


def test_a_stroke_opens_no_aisle_that_other_racks_stand_behind():
    layout = replace(row("1"), aisles=(aisle("01", "1", 0), aisle("02", "1", 0, y=10)))
    assert openings(draw_cross_aisle(layout, (-3, 18), (3, 18), 2.0)) == [(), (8,)]
    assert openings(draw_cross_aisle(layout, (-3, 9), (3, 9), 2.0)) == [(8,), ()]


@pytest.mark.parametrize(("bays", "side", "kept"), [(3, None, True), (2, None, False), (1, "L", True)])
def test_a_crossing_goes_with_the_last_bay_behind_it(bays, side, kept):
    short = stretched(CROSSED, bays, side)
    assert (bool(short.crossings), short.rear) == (kept, 1.5)


def test_a_rack_that_changes_sides_keeps_the_crossing():
    assert with_sides(with_sides(CROSSED, ("L",)), ("R",)).crossings == CROSSED.crossings


def test_bays_are_found_beyond_a_crossing():
    layout = replace(row("1"), aisles=(CROSSED,))
    assert [bays_up_to(CROSSED, (0, depth)) for depth in (4.5, 7.9, 10, 14)] == [2, 2, 3, 5]
    assert list(runs_in(layout, Rect(1.5, 6, 1.5, 7))) == []
    assert list(runs_in(layout, Rect(1.5, 4, 1.5, 9))) == [
        BayRange("01", "R", 2, 2),
        BayRange("01", "R", 3, 3),
    ]


def test_copies_keep_their_cross_aisles_but_not_the_pick_sequence():
    layout = replace(row("1"), aisles=(replace(CROSSED, left=Rack(4, sequence={(1, 1, 1): 5})),))
    for copy in duplicate(layout, frozenset({Key("aisle", "01")})).layout.aisles[1], next_aisle(layout):
        assert copy == replace(CROSSED, id="02", x=4)
