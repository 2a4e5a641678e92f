from dataclasses import replace

import pytest
from PySide6.QtCore import Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from csas_gui.project.floor_edits.review import usable_slots
from csas_gui.project.project import Project
from csas_gui.ui.panels.new_floor.codes_dialog import CodesDialog
from csas_gui.ui.panels.new_floor.grid_dialog import GridDialog
from csas_gui.ui.workspaces.layout.starting import CodeListDialog
from sim import Plan
from sim.slots import slots_of

LEFT = Qt.MouseButton.LeftButton
CODES = {f"{aisle}-{bay:02d}-{level}": 1 for aisle in "AB" for bay in range(1, 7) for level in (1, 2)}


@pytest.fixture
def shown(qtbot, settle):
    def show(dialog):
        qtbot.addWidget(dialog)
        dialog.show()
        assert QTest.qWaitForWindowActive(dialog)
        settle()
        return dialog

    return show


def enter(field, text):
    field.setFocus()
    field.selectAll()
    QTest.keyClicks(field, text)
    QTest.keyClick(field, Qt.Key.Key_Return)


def answer(*steps):
    """Take one step in each of the dialogs that open next."""

    def take():
        answer(*steps[1:])
        steps[0](QApplication.activeModalWidget())

    if steps:
        QTimer.singleShot(0, take)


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
    enter(dialog.form.zones, "9")
    dialog.accept()
    settle()
    assert dialog.isVisible()
    assert not dialog.create_button.isEnabled()
    assert dialog.warning.text() == "9 zones need as many aisles, and there are 6."


def test_a_wrong_guess_is_corrected_with_the_mouse_or_the_keys(shown, settle):
    dialog = shown(CodesDialog(CODES | {"A-01-1": 2, "DOCK": 1}))
    assert dialog.pattern.roles == ("aisle", "bay", "bay", "level")
    assert "DOCK" in dialog.warning.text()
    QTest.mouseClick(dialog.marker, LEFT, pos=dialog.marker.piece_rects()[3].center().toPoint())
    QTest.mouseClick(dialog.role_buttons["position"], LEFT)
    assert dialog.pattern.roles[3] == "position"
    QTest.keyClicks(dialog.marker, "s")
    settle()
    QTest.mouseClick(dialog.create_button, LEFT)
    slots = slots_of(dialog.layout_result())
    assert [slots.address(slot) for slot in slots.find("A-01-1")] == ["A-L-01-1-1", "A-L-01-1-2"]
    assert slots.address(*slots.find("B-05-2")) == "B-R-05-1"


def test_several_pasted_columns_are_refused(shown):
    dialog = shown(CodeListDialog())
    dialog.text.setPlainText("A-01-1\t4711")
    assert not dialog.next_button.isEnabled()
    assert "several columns" in dialog.count.text()


def test_a_blank_floor_offers_to_start_from_numbers(planner_with):
    planner = planner_with()
    answer(lambda dialog: dialog.accept())
    QTest.mouseClick(planner.workspace.start_card.buttons[0], LEFT)
    assert len(planner.layout.aisles) == 6
    assert not planner.workspace.start_card.isVisible()
    planner.steps.undo()
    assert planner.workspace.start_card.isVisible()


@pytest.mark.parametrize("facing", ["odd left", "odd right"])
def test_a_new_floor_from_codes_keeps_each_sku_at_its_code(planner_with, shown, facing):
    first = shown(CodesDialog(CODES))
    first.accept()
    layout = first.layout_result()
    planner = planner_with(replace(Project(layout=layout), current=Plan.from_names(layout, {"x": "A-03-2"})))

    def paste(dialog):
        dialog.text.setPlainText("\n".join([*CODES, "C-01-1"]))
        dialog.accept()

    def face(dialog):
        dialog.facing.show_value(facing)
        dialog.accept()

    answer(paste, face)
    planner.workspace.starter.ways[1].trigger()
    assert len(planner.layout.aisles) == 3
    assert planner.document.project.current.to_names(planner.layout) == {"x": "A-03-2"}
