from dataclasses import replace

import pytest
from PySide6.QtCore import Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from csas_gui.project.project import Project
from csas_gui.ui.panels.new_floor.codes_dialog import CodesDialog
from csas_gui.ui.workspaces.layout.starting import CodeListDialog
from sim import Plan

LEFT = Qt.MouseButton.LeftButton
CODES = {f"{aisle}-{bay:02d}-{level}": 1 for aisle in "AB" for bay in range(1, 7) for level in (1, 2)}


def answer(*steps):
    """Take one step in each of the dialogs that open next."""

    def take():
        answer(*steps[1:])
        steps[0](QApplication.activeModalWidget())

    if steps:
        QTimer.singleShot(0, take)


def create(dialog):
    dialog.place_depot(0)
    dialog.accept()


def test_several_pasted_columns_are_refused(shown):
    dialog = shown(CodeListDialog())
    dialog.text.setPlainText("A-01-1\t4711")
    assert not dialog.next_button.isEnabled()
    assert "several columns" in dialog.count.text()


def test_a_blank_floor_offers_to_start_from_numbers(planner_with):
    planner = planner_with()
    answer(create)
    QTest.mouseClick(planner.workspace.start_card.buttons[0], LEFT)
    assert len(planner.layout.aisles) == 6
    assert planner.document.project.assumed == {"dimensions"}
    assert not planner.workspace.start_card.isVisible()
    planner.steps.undo()
    assert planner.workspace.start_card.isVisible()


@pytest.mark.parametrize("facing", ["odd left", "odd right"])
def test_a_new_floor_from_codes_keeps_each_sku_at_its_code(planner_with, shown, settle, facing):
    first = shown(CodesDialog(CODES))
    create(first)
    settle()
    layout = first.layout_result()
    planner = planner_with(replace(Project(layout=layout), current=Plan.from_names(layout, {"x": "A-03-2"})))

    def paste(dialog):
        dialog.text.setPlainText("\n".join([*CODES, "C-01-1"]))
        dialog.accept()

    def face(dialog):
        dialog.facing.entered.emit(facing)
        planner.settle()
        create(dialog)

    answer(paste, face)
    planner.workspace.starter.ways[1].trigger()
    assert len(planner.layout.aisles) == 3
    assert planner.document.project.current.to_names(planner.layout) == {"x": "A-03-2"}
