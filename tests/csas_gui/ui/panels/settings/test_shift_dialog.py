from dataclasses import replace

import pytest

from csas_gui.project.project import History, Project
from csas_gui.ui.panels.settings.shift_dialog import ShiftDialog, edit_shift
from sim import Orders, ShiftSettings
from tests.instances import paper_project


@pytest.fixture
def dialog_for(qtbot):
    def made(project):
        dialog = ShiftDialog(project)
        qtbot.addWidget(dialog)
        return dialog

    return made


@pytest.mark.parametrize("accepted", [True, False])
def test_settings_and_pickers_change_in_one_undo_step(document, monkeypatch, accepted):
    def fill_in(dialog):
        dialog.fields["pick_seconds"].setValue(12)
        dialog.fields["wage"].setValue(18.5)
        dialog.release.setCurrentText("By order")
        dialog.teams["2"].setValue(3)
        return accepted

    before = document.project
    monkeypatch.setattr(ShiftDialog, "exec", fill_in)
    edit_shift(document, None)
    assert document.undo_stack.count() == accepted
    if accepted:
        assert document.project.shift == ShiftSettings(pick_seconds=12, wage=18.5, release="order")
        assert [zone.pickers for zone in document.project.layout.zones] == [1, 3, 1]
        assert document.project.current == before.current
        document.undo_stack.undo()
    assert document.project is before


def test_fields_left_alone_keep_every_digit(dialog_for):
    shift = ShiftSettings(speed=1.23456, pick_seconds=5000.123, wage=0.0)
    project = replace(paper_project(), shift=shift, unit="ft")
    assert dialog_for(project).applied_to(project) == project


def test_speed_is_entered_in_the_projects_unit(dialog_for):
    dialog = dialog_for(replace(paper_project(), unit="ft"))
    dialog.fields["speed"].setValue(5)
    assert dialog.settings().speed == pytest.approx(1.524)


def test_a_speed_of_zero_is_explained_and_cannot_be_accepted(dialog_for):
    dialog = dialog_for(Project())
    dialog.fields["speed"].setValue(0)
    assert (dialog.message.text(), dialog.ok.isEnabled()) == ("The walking speed must be above 0.", False)
    dialog.fields["speed"].setValue(1.2)
    assert dialog.ok.isEnabled()


def test_only_orders_without_dates_are_cut_into_days(dialog_for):
    dated = dialog_for(paper_project())
    assert not dated.fields["orders_per_day"].isEnabled()
    undated = History.split(Orders.from_lists("abc"))
    dialog = dialog_for(replace(paper_project(), history=undated, shift=ShiftSettings(orders_per_day=9)))
    assert dialog.fields["orders_per_day"].isEnabled()
    dialog.fields["orders_per_day"].setValue(0)
    assert dialog.settings().orders_per_day is None
