from dataclasses import replace

import pytest

from csas_gui.project.floor_edits.adding import (
    add_aisle,
    add_depot,
    delete,
    duplicate,
    extract,
    next_aisle,
    paste,
)
from csas_gui.project.floor_edits.arranging import align, distribute, move, rotate
from csas_gui.project.floor_edits.grid import Arrangement, Grid
from csas_gui.project.floor_edits.marking import BayRange, Mark, mark_slots, runs_in
from csas_gui.project.floor_edits.names import next_name
from csas_gui.project.floor_edits.review import review, usable_slots
from csas_gui.project.floor_edits.selection import Key, things_of
from csas_gui.project.floor_edits.shaping import rename, stretched, with_sides
from csas_gui.project.floor_edits.snapping import Magnet
from csas_gui.project.floor_edits.zoning import NEW, paint_block, paint_zone
from sim import InputError, Layout, Picking, Rack, Wall, walk
from sim.faults import faults_of
from sim.geometry import Rect
from tests.instances import paper_project, random_project, row, scattered_layout


def aisles(*names):
    return frozenset(Key("aisle", name) for name in names)


def everything(layout):
    return frozenset(things_of(layout))


@pytest.mark.parametrize(("two_sided", "xs"), [(True, [0, 4, 8, 12, 16]), (False, [0, 3, 6, 9, 12])])
def test_a_grid_stands_rack_against_rack_in_even_zones(two_sided, xs):
    layout = Grid(5, 3, 2, two_sided=two_sided, arrangement=Arrangement(zones=2, depot="middle")).layout()
    assert [aisle.x for aisle in layout.aisles] == xs
    assert [aisle.zone for aisle in layout.aisles] == list("11122")
    assert layout.depots[0].x == xs[2]
    assert not faults_of(layout)


@pytest.mark.parametrize("skus", [1, 359, 401, 16_470])
def test_a_suggested_grid_holds_the_skus(skus):
    assert skus <= usable_slots(Grid.to_hold(skus).layout()) <= 1.4 * skus + 4


@pytest.mark.parametrize(
    ("taken", "expected"), [(["A09"], "A10"), (["01", "02"], "03"), (["Z"], "AA"), (["Mezz"], "Mezz 2")]
)
def test_names_count_on(taken, expected):
    assert next_name(taken, taken[0]) == expected


@pytest.mark.parametrize("seed", range(4))
def test_turning_and_moving_the_whole_floor_changes_no_walk(seed):
    project = random_project(seed, scattered_layout(seed), skus=12)
    layout, every = project.layout, everything(project.layout)
    turned = move(rotate(layout, every), every, 3.3, -7.1)
    assert turned.aisles[0].heading != layout.aisles[0].heading
    before, after = (walk(floor, project.fitted, project.current).distance for floor in (layout, turned))
    assert after == pytest.approx(before)
    assert rotate(rotate(layout, every), every, clockwise=False) == layout


def test_a_lone_aisle_turns_about_its_mouth():
    turned = rotate(row(), aisles("03")).aisles[2]
    assert (turned.mouth, turned.heading) == ((8, 0), "east")


def test_align_and_distribute():
    layout = Layout(walls=(Wall(0, 0, 1, 1), Wall(2, 3, 2, 2), Wall(10, 5, 1, 4)))
    every = everything(layout)
    assert [wall.y for wall in align(layout, every, "north").walls] == [8, 7, 5]
    assert [wall.x for wall in align(layout, every, "centre x").walls] == [5, 4.5, 5]
    assert [wall.x for wall in distribute(layout, every, "x").walls] == [0, 4.5, 10]


def test_stretching_keeps_the_difference_between_racks():
    aisle = stretched(row().aisles[0], 2, "R")
    longer = stretched(aisle, 6)
    assert (longer.left.bays, longer.right.bays) == (6, 5)
    assert with_sides(with_sides(longer, ("R",)), ("L", "R")).left == Rack(5)


def test_a_copy_takes_the_first_free_place_and_no_codes_that_are_taken():
    layout = row()
    coded = replace(layout.aisles[0], left=Rack(3, codes={(1, 1, 1): "X1"}))
    layout = replace(layout, aisles=(coded, *layout.aisles[1:]))
    copied, selection = duplicate(layout, aisles("01"))
    assert (selection, copied.aisles[-1].x, copied.aisles[-1].left.codes) == (aisles("04"), 12, {})
    assert not faults_of(copied)

    back = paste(delete(layout, aisles("01")).layout, extract(layout, aisles("01"))).layout
    assert back.aisles[-1] == coded


def test_a_floor_pasted_onto_a_blank_one_is_the_same_floor():
    layout = scattered_layout(1)
    assert paste(Layout(), extract(layout, everything(layout))).layout == layout


def test_zones_follow_their_aisles_and_depots():
    layout = add_aisle(Layout(), next_aisle(Layout())).layout
    assert [fault.message for fault in faults_of(layout)] == ["Zone 1 has no depot."]
    layout = rename(add_depot(layout, (0, -2)).layout, Key("depot", "D1"), " Dock ").layout
    assert layout.zones[0].depot == "Dock"
    assert delete(layout, frozenset({Key("depot", "Dock")})).layout.zones[0].depot is None
    assert delete(layout, aisles("01")).layout.zones == ()
    with pytest.raises(InputError, match="empty"):
        rename(layout, Key("aisle", "01"), " ")


def test_a_new_zone_or_block_is_made_only_where_it_would_differ():
    layout = row("112")
    assert paint_zone(layout, {"03"}, NEW) == layout
    assert [aisle.zone for aisle in paint_zone(layout, {"02"}, NEW).aisles] == list("132")
    assert [zone.id for zone in paint_zone(layout, {"03"}, "1").zones] == ["1"]
    split = paint_block(layout, {"03"}, NEW)
    assert split.blocks == ("A", "B")
    assert paint_block(split, {"03"}, NEW) == split


def test_marks_go_to_the_bays_and_level_that_are_asked_for():
    layout = row(levels=2)
    runs = list(runs_in(layout, Rect(1.5, 3.5, 2.5, 5.5)))
    assert runs == [BayRange("01", "R", 2, 3), BayRange("02", "L", 2, 3)]
    marked = mark_slots(layout, runs, Mark("class", "cold", level=2))
    assert marked.aisles[0].right.classes == {(2, 2, 1): "cold", (3, 2, 1): "cold"}
    assert mark_slots(marked, runs, Mark("class")) == layout


def test_a_neighbours_line_wins_over_the_grid():
    magnet = Magnet([Wall(0.13, 0, 1, 1)], grid=0.5, reach=0.2)
    assert magnet.snap((3.2, 7.3), carried=[(0, 0), (-2, 0)]) == ((3.13, 7.5), (1.13, None))


def test_the_review_names_what_the_floor_lacks():
    project = paper_project()
    small = delete(project.layout, aisles("02", "03")).layout
    project = project.with_layout(mark_slots(small, [BayRange("01", "L", 1, 3)], Mark("block")))
    found = review(project, project.current)
    assert [fault.message for fault in found.faults] == [
        "Too few slots: 4 SKUs, but 3 usable slots.",
        "Stock lies in 2 places that the floor does not have: 02-L-02-1 (c), 03-L-01-1 (d). "
        "Undo, draw the slots again, or move the stock.",
        "A SKU lies in a blocked slot of aisle 01.",
    ]
    assert found.unslotted == ("c", "d")


def test_the_review_says_when_an_edit_leaves_the_routing_without_its_row():
    project = replace(paper_project(), picking=Picking("s-shape"))
    assert not review(project, None).faults
    turned = project.with_layout(rotate(project.layout, aisles("01"), clockwise=False))
    turned = turned.with_layout(move(turned.layout, aisles("01"), -3, 0))
    (fault,) = review(turned, None).faults
    assert "zone 1" in fault.message.lower()
