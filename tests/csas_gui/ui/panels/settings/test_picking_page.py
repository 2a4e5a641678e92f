from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import Qt

from csas_gui.project.running import scenario_by_hand
from csas_gui.ui.document.document import Document
from csas_gui.ui.panels.settings.picking_page import PickingDialog, edit_picking
from sim import Picking
from tests.instances import aisle, opened, random_project, row


@pytest.fixture
def dialog_for(qtbot, settle):
    kept = []

    def shown(project):
        dialog = PickingDialog(project)
        kept.append(dialog)
        qtbot.addWidget(dialog)
        dialog.show()
        settle()
        return dialog

    return shown


def test_each_routing_is_pictured_by_its_own_path_on_this_floor(dialog_for):
    page = dialog_for(random_project(layout=opened(row("111111", bays=12)))).page
    assert len({card.example.route.points.tobytes() for card in page.cards.values()}) == 5


def test_tab_stops_at_the_chosen_routing_and_arrows_choose_another(dialog_for, qtbot):
    dialog = dialog_for(random_project(layout=opened(row("1111", bays=4))))
    assert [card.routing for card in dialog.page.cards.values() if card.focusPolicy() & Qt.TabFocus] == [
        "return"
    ]
    dialog.page.cart_orders.setFocus()
    qtbot.keyClick(dialog.page.cart_orders, Qt.Key_Backtab)
    qtbot.keyClick(dialog.focusWidget(), Qt.Key_Right)
    assert dialog.page.picking().routing == "s-shape"


def test_a_change_is_one_undo_step_and_makes_scenarios_stale(qtbot, settle, monkeypatch):
    project = replace(random_project(layout=opened(row("1111", bays=4))), assumed=frozenset({"picking"}))
    scenario = scenario_by_hand(project, "Mine", project.current)
    document = Document(project.with_scenario(scenario))

    def choose(dialog):
        qtbot.mouseClick(dialog.page.cards["s-shape"], Qt.MouseButton.LeftButton)
        dialog.page.cart_orders.setValue(6)
        return True

    monkeypatch.setattr(PickingDialog, "exec", choose)
    edit_picking(document, None)
    settle()
    assert (document.project.picking, document.project.assumed) == (Picking("s-shape", 6), frozenset())
    assert document.evaluation.stale == {scenario.id}
    document.undo_stack.undo()
    assert document.project.picking == Picking()


def test_a_routing_that_cannot_serve_the_floor_says_why_and_cannot_be_accepted(dialog_for):
    layout = row("11", bays=6)
    dialog = dialog_for(
        random_project(layout=replace(layout, aisles=(*layout.aisles, aisle("09", "1", 20, 0, "east"))))
    )
    dialog.page.cards["s-shape"].click()
    assert "aisle 09 east" in dialog.page.message.text()
    assert not dialog.ok.isEnabled()


def test_fields_appear_only_where_they_matter(dialog_for):
    page = dialog_for(random_project()).page
    fields = page.cart_units, page.batching, page.wave
    assert [field.isVisible() for field in fields] == [False] * 3
    page.cart_orders.setValue(4)
    page.batching.setCurrentIndex(page.batching.findData("nearby"))
    assert [field.isVisible() for field in fields] == [False, True, True]


@pytest.mark.parametrize(
    "picking", [Picking(), Picking(cart_orders=1), Picking(cart_units=7.5), Picking("sequence", 1, 9)]
)
def test_an_untouched_page_gives_back_what_it_was_given(dialog_for, picking):
    project = random_project()
    counted = {
        name: replace(orders, quantities=np.ones(orders.lines))
        for name, orders in (("fitted", project.fitted), ("recent", project.recent))
    }
    assert (
        dialog_for(
            replace(project, history=replace(project.history, **counted), picking=picking)
        ).page.picking()
        == picking
    )
