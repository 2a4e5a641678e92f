"""In the paper project aisles 01 to 03 stand at x = 0, 4 and 8, and reach from y = 0 to 7."""

from dataclasses import replace

import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QImage
from PySide6.QtTest import QTest

from csas_gui.ui.workspaces.layout import backdrop
from csas_gui.ui.workspaces.layout.tools.measure import MeasureTool
from sim import Depot, InputError, Wall
from sim.geometry import Rect
from tests.instances import paper_project

SHIFT, CONTROL = Qt.KeyboardModifier.ShiftModifier, Qt.KeyboardModifier.ControlModifier


@pytest.fixture
def planner(planner_with):
    return planner_with(paper_project())


def test_an_l_shaped_floor_is_drawn_from_a_blank_one(planner_with):
    planner = planner_with()
    assert planner.workspace.start_card.isVisible()
    planner.keys("A")
    assert not planner.workspace.start_card.isVisible()
    planner.drag((0.1, -0.1), (0.4, 13.4))
    planner.click((4.2, 0.1))
    planner.drag((10, 2), (20, 2.5))
    assert [(a.id, a.mouth, a.heading, a.bays) for a in planner.layout.aisles] == [
        ("01", (0, 0), "north", 10),
        ("02", (4, 0), "north", 10),
        ("03", (10, 2), "east", 7),
    ]
    assert planner.listed(planner.side.problems) == ["Zone 1 has no depot."]

    planner.keys("W")
    planner.drag((7, 6), (7, 14))
    planner.click((15, 10))
    planner.keys("D")
    planner.click((0, -2))
    planner.click((8, -2))
    planner.keys("Z")
    planner.click((14, 2))
    assert planner.layout.walls == (Wall(7, 6, 0.2, 8), Wall(14.75, 9.75, 0.5, 0.5))
    assert [(zone.id, zone.depot) for zone in planner.layout.zones] == [("1", "D1"), ("2", "D2")]
    assert planner.listed(planner.side.problems) == []
    assert planner.steps.count() == 8


def test_a_floor_is_drawn_with_the_keyboard_alone(planner_with):
    planner = planner_with()
    planner.keys("A Return Shift+Up Shift+Up Return D Left Down Return Return")
    (aisle,) = planner.layout.aisles
    assert (aisle.mouth, aisle.heading, aisle.bays) == ((10, 8), "north", 7)
    assert planner.layout.depots == (Depot("D1", 9.5, 7.5),)
    planner.keys("Esc N Ctrl+D R")
    assert [(a.x, a.heading) for a in planner.layout.aisles] == [(10, "north"), (14, "east")]


def test_selecting(planner):
    planner.click((0, 3))
    planner.click((8, 3), SHIFT)
    assert planner.selected == ["01", "03"]
    planner.click((0, 3), SHIFT)
    assert planner.selected == ["03"]
    planner.drag((-4, 10), (3, -2))
    assert planner.selected == ["01", "02", "D"]
    planner.click((4, 3))
    assert planner.selected == ["02"]
    planner.keys("Shift+N")
    assert planner.selected == ["02", "03"]
    planner.keys("Esc")
    assert planner.selected == []
    assert planner.steps.count() == 0


def test_a_drag_is_one_step_and_keeps_the_skus(planner):
    before = planner.document.project
    planner.drag((8, 3), (10, 5), (13, 4), (15.1, 3.2))
    assert planner.layout.aisles[2].mouth == (15, 0)
    assert planner.document.project.current == before.current
    assert (planner.steps.count(), planner.steps.undoText()) == (1, "Move aisle")
    planner.steps.undo()
    assert planner.document.project is before


def test_space_and_a_drag_pan(planner):
    QTest.keyPress(planner.floor, Qt.Key.Key_Space)
    planner.drag((8, 3), (12, 3))
    QTest.keyRelease(planner.floor, Qt.Key.Key_Space)
    assert (planner.floor.viewport.centre, planner.selected) == ((6, 8), [])
    planner.click((8, 3))
    assert planner.selected == ["03"]


@pytest.mark.parametrize(("keys", "modifiers"), [("G", Qt.KeyboardModifier.NoModifier), ("", CONTROL)])
def test_snapping_can_be_switched_off(planner, keys, modifiers):
    planner.keys(keys)
    planner.drag((8, 3), (15.15, 3.35), modifiers=modifiers)
    assert planner.layout.aisles[2].mouth == pytest.approx((15.15, 0.35), abs=0.03)


def test_what_changes_nothing_leaves_no_step(planner):
    planner.drag((8, 3), (15, 5), (8, 3))
    planner.drag((8, 3), (15, 5), midway=lambda: planner.keys("Esc"))
    planner.keys("Right Right Left Left")
    planner.drag((8, 7), (8, 2), (8, 7))
    planner.keys("Z")
    planner.click((20, 20))
    assert planner.steps.count() == 0
    assert planner.floor.picture.layout is planner.layout


def test_an_undo_in_the_middle_of_a_drag_ends_the_drag(planner):
    planner.click((8, 3))
    planner.keys("Ctrl+D")
    planner.drag((12, 3), (18, 3), midway=planner.steps.undo)
    assert planner.layout == paper_project().layout


def test_skus_of_bays_that_are_cut_off_are_listed_until_undo(planner):
    planner.click((0, 3))
    planner.drag((0, 7), (0, 3.2))
    assert planner.layout.aisles[0].bays == 1
    assert planner.listed(planner.side.unslotted) == ["b"]
    assert planner.side.tabText(3) == "No slot (1)"
    planner.steps.undo()
    assert planner.listed(planner.side.unslotted) == []
    planner.drag((-1.5, 7), (-1.5, 11))
    assert (planner.layout.aisles[0].left.bays, planner.layout.aisles[0].right.bays) == (5, 3)


def test_a_wall_is_stretched_by_its_corner(planner):
    planner.keys("W")
    planner.drag((14, 10), (17, 12))
    planner.keys("V")
    planner.drag((17, 12), (20, 15))
    assert planner.layout.walls == (Wall(14, 10, 6, 5),)


def test_copy_paste_and_delete(planner):
    planner.drag((-4, 10), (3, 3))
    planner.keys("Ctrl+C Ctrl+V")
    assert [aisle.x for aisle in planner.layout.aisles] == [0, 4, 8, 12, 16]
    assert planner.selected == ["04", "05"]
    planner.keys("Del")
    assert planner.layout == paper_project().layout


def test_exact_values_go_to_every_selected_aisle(planner):
    form = planner.side.details.forms["aisle"]
    planner.click((0, 3))
    planner.type(form.sizes["levels", "L"], "4")
    planner.click((4, 3), SHIFT)
    assert form.sizes["levels", "L"].text() == form.lengths["x"].text() == ""
    planner.type(form.sizes["levels", "L"], "4")
    planner.type(form.lengths["y"], "2.25")
    planner.choose(form.sides, "On the left")
    assert [(a.y, a.left.levels, a.right) for a in planner.layout.aisles[:2]] == [(2.25, 4, None)] * 2
    assert planner.steps.count() == 4


def test_passing_through_fields_in_feet_changes_nothing(planner):
    planner.choose(planner.workspace.toolbox.unit, "Feet")
    form = planner.side.details.forms["aisle"]
    planner.drag((3, 10), (9, 3))
    planner.keys("F2" + " Tab" * 14)
    assert planner.layout == paper_project().layout
    assert form.lengths["width"].text() == "6.562 ft"
    planner.type(form.lengths["y"], "10")
    assert planner.layout.aisles[2].y == 3.048


def test_a_renamed_aisle_keeps_its_skus_and_a_taken_name_is_refused(planner):
    name = planner.side.details.forms["aisle"].name
    planner.click((8, 3))
    planner.type(name, "<b>Far")
    assert planner.document.project.current.to_names(planner.layout)["d"] == "<b>Far-L-01-1"
    planner.type(name, "01")
    assert "2 aisles are named '01'" in planner.workspace.toolbox.message.full_text
    assert (name.text(), planner.selected, planner.steps.count()) == ("<b>Far", ["<b>Far"], 1)


def test_blocks_and_pickers(planner):
    planner.keys("B")
    planner.click((8, 3))
    zones = planner.side.zones
    planner.side.setCurrentWidget(zones)
    row = zones.table.visualItemRect(zones.table.topLevelItem(0))
    QTest.mouseClick(zones.table.viewport(), Qt.MouseButton.LeftButton, pos=row.center())
    assert planner.selected == ["01", "02"]
    planner.type(zones.pickers, "3")
    planner.type(zones.name, "Fast")
    assert [(z.id, z.block, z.pickers) for z in planner.layout.zones] == [("Fast", "A", 3), ("2", "B", 1)]


def test_slots_are_blocked_freed_and_given_a_class(planner):
    planner.keys("S")
    brush = planner.workspace.toolbox.tool
    planner.drag((9.5, 2), (9.5, 6))
    planner.choose(brush.action, "Free")
    planner.click((9.5, 4))
    planner.choose(brush.action, "Set class")
    planner.type(brush.storage_class.lineEdit(), "cold")
    planner.click((9.5, 4))
    rack = planner.layout.aisles[2].right
    assert (rack.blocked, rack.classes) == ({(1, 1, 1), (3, 1, 1)}, {(2, 1, 1): "cold"})


def test_the_measured_way_goes_around_the_racks(planner):
    planner.keys("M")
    planner.drag((0, 3), (4, 3))
    planner.settle()
    assert planner.workspace.toolbox.tools[MeasureTool].reading == "Walk 8.0 m · 4.0 m in a straight line"


def test_a_click_on_a_problem_goes_to_it(planner):
    planner.drag((8, 3), (7.5, 3))
    problems = planner.side.problems
    assert planner.listed(problems) == ["The racks of aisles 02 and 03 overlap."]
    planner.floor.look_at(replace(planner.floor.viewport, centre=(500, 500)))
    planner.side.setCurrentWidget(problems)
    first = problems.view.visualRect(problems.lines.index(0))
    QTest.mouseClick(problems.view.viewport(), Qt.MouseButton.LeftButton, pos=first.center())
    assert planner.selected == ["02", "03"]
    assert planner.floor.viewport.centre == (5.75, 4)


def test_a_picture_is_placed_scaled_and_removed(planner, tmp_path, monkeypatch):
    image = QImage(40, 20, QImage.Format.Format_RGB32)
    image.fill(0)
    image.save(str(tmp_path / "plan.png"))
    monkeypatch.setattr(backdrop, "ask_to_open", lambda *_: tmp_path / "plan.png")
    planner.keys("T")
    tool = planner.workspace.toolbox.tool
    QTest.mouseClick(tool.choose, Qt.MouseButton.LeftButton)
    planner.type(tool.width, "20")
    placed = planner.document.project.backdrop
    planner.drag((0, 0), (2, 1))
    x, y = placed.x + 22, placed.y + 11
    planner.drag((x, y), (x + 5, y))
    moved = planner.document.project.backdrop
    assert (moved.x, moved.y, moved.width) == pytest.approx((placed.x + 2, placed.y + 1, 25), abs=0.06)
    QTest.mouseClick(tool.remove, Qt.MouseButton.LeftButton)
    assert planner.document.project.backdrop is None


def test_a_file_that_is_no_picture_is_named(tmp_path):
    (tmp_path / "plan.png").write_text("not a picture")
    with pytest.raises(InputError, match=r"plan\.png cannot be read as a picture"):
        backdrop.read_backdrop(tmp_path / "plan.png", Rect(0, 0, 10, 10))
