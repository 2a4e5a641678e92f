import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from csas_gui.project.floor_edits.review import usable_slots
from csas_gui.project.floor_edits.survey import Survey
from csas_gui.project.project import Project
from csas_gui.ui.panels.new_floor.codes_dialog import CodesDialog
from csas_gui.ui.panels.new_floor.grid_dialog import GridDialog
from sim.slots import slots_of

LEFT = Qt.MouseButton.LeftButton
CODES = {f"{aisle}-{bay:02d}-{level}": 1 for aisle in "ABCD" for bay in range(1, 7) for level in (1, 2)}


def enter(field, text):
    field.setFocus()
    field.selectAll()
    QTest.keyClicks(field, text)
    QTest.keyClick(field, Qt.Key.Key_Return)


def choose(field, text):
    field.setCurrentIndex(field.findText(text, Qt.MatchFlag.MatchContains))
    field.activated.emit(field.currentIndex())


def click_mouth(dialog, aisle):
    at = dialog.preview.viewport.to_screen(dialog.preview.picture.layout.aisles[aisle].mouth)
    QTest.mouseClick(dialog.preview, LEFT, pos=at.toPoint())


def test_the_preview_follows_the_numbers(shown, settle):
    dialog = shown(GridDialog(sku_count=100))
    assert usable_slots(dialog.preview.picture.layout) >= 100
    enter(dialog.aisles, "2")
    enter(dialog.bays, "5")
    settle()
    assert dialog.isVisible()
    assert usable_slots(dialog.preview.picture.layout) == 20
    assert dialog.warning.text() == "These are too few slots for your 100 SKUs."


def test_numbers_that_give_no_floor_cannot_be_accepted(shown, settle):
    dialog = shown(GridDialog())
    dialog.place_depot(0)
    enter(dialog.form.zones, "9")
    dialog.accept()
    settle()
    assert dialog.isVisible()
    assert not dialog.create_button.isEnabled()
    assert dialog.warning.text() == "9 zones need as many aisles, and there are 6."


@pytest.mark.parametrize("make", [GridDialog, lambda: CodesDialog(CODES)])
def test_a_floor_takes_two_clicks_and_the_first_places_the_depot(shown, make):
    dialog = shown(make())
    dialog.accept()
    assert dialog.isVisible()
    assert not dialog.create_button.isEnabled()
    assert not dialog.preview.picture.layout.depots

    click_mouth(dialog, 2)
    QTest.mouseClick(dialog.create_button, LEFT)
    project = dialog.applied_to(Project(assumed=frozenset({"depot", "picking"})))
    assert dialog.result()
    assert (project.layout.depots[0].x, project.layout.depots[0].y) == (8, -2)
    assert project.assumed == {"picking", "dimensions"}


def test_the_keys_place_the_depot_and_it_follows_its_aisle(shown, settle):
    dialog = shown(GridDialog())
    for key in (Qt.Key.Key_Right, Qt.Key.Key_Right, Qt.Key.Key_Up):
        QTest.keyClick(dialog.preview, key)
    enter(dialog.form.lengths["width"], "3")
    settle()
    assert dialog.depot_field.currentText() == "Behind 02"
    assert dialog.layout_result().depots[0].x == 5
    assert "behind dead ends" in dialog.warning.text()
    assert not dialog.assumed


def test_cross_aisles_are_offered(shown, settle):
    dialog = shown(GridDialog())
    choose(dialog.form.rear, "Rear")
    choose(dialog.form.middle, "One")
    assert dialog.layout_result().aisles[0].openings == (0, 15, 30)


def test_fast_movers_far_from_the_depot_are_pointed_out(shown, settle):
    dialog = shown(CodesDialog(Survey(CODES, picks={"D-01-1": 90, "A-01-1": 10})))
    assert not dialog.warning.isVisible()
    click_mouth(dialog, 0)
    settle()
    assert dialog.warning.text().startswith("90% of today's picks are in aisle D, far from the depot.")
    click_mouth(dialog, 3)
    settle()
    assert not dialog.warning.isVisible()


def test_coordinates_give_the_dimensions_unless_the_planner_declines_them(shown, settle):
    points = {code: (3.0 * "ABCD".index(code[0]), 2.0 * ((int(code[2:4]) + 1) // 2)) for code in CODES}
    dialog = shown(CodesDialog(Survey(CODES, points=points)))
    assert (dialog.form.lengths["bay_width"].number, dialog.assumed) == (2, {"depot"})
    choose(dialog.source, "Codes alone")
    settle()
    assert (dialog.form.lengths["bay_width"].number, dialog.assumed) == (1.2, {"depot", "dimensions"})


def test_rack_rows_take_one_choice(shown, settle):
    dialog = shown(CodesDialog(CODES))
    choose(dialog.facing, "Two rack rows")
    settle()
    assert [aisle.id for aisle in dialog.preview.picture.layout.aisles] == ["A/B", "C/D"]


def test_a_wrong_guess_is_corrected_with_the_mouse_or_the_keys(shown, settle):
    dialog = shown(CodesDialog(CODES | {"A-01-1": 2, "DOCK": 1}))
    assert dialog.patterns[0].roles == ("aisle", "bay", "bay", "level")
    assert "DOCK" in dialog.warning.text()
    QTest.mouseClick(dialog.marker, LEFT, pos=dialog.marker.piece_rects()[3].center().toPoint())
    QTest.mouseClick(dialog.role_buttons["position"], LEFT)
    assert dialog.patterns[0].roles[3] == "position"
    QTest.keyClicks(dialog.marker, "s")
    slots = slots_of(dialog.layout_result())
    assert [slots.address(slot) for slot in slots.find("A-01-1")] == ["A-L-01-1-1", "A-L-01-1-2"]
    assert slots.address(*slots.find("B-05-2")) == "B-R-05-1"


def test_each_shape_of_code_is_corrected_on_its_own(shown, settle):
    dialog = shown(CodesDialog(CODES | {f"M{bay}.{level}": 1 for bay in (1, 2, 3) for level in (1, 2)}))
    choose(dialog.shape, "like M")
    QTest.mouseClick(dialog.marker, LEFT, pos=dialog.marker.piece_rects()[2].center().toPoint())
    QTest.keyClicks(dialog.marker, "p")
    slots = slots_of(dialog.layout_result())
    assert [slots.address(*slots.find(code)) for code in ("M3.2", "B-05-2")] == ["M-L-02-1-2", "B-L-03-2"]
