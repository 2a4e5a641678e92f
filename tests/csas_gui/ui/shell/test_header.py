from dataclasses import replace

import pytest
from PySide6.QtCore import Qt

from csas_gui.project.project import Handling, History
from csas_gui.project.running import scenario_by_hand
from csas_gui.project.scenario import Scenario
from csas_gui.ui.panels.scenarios import actions
from csas_gui.ui.panels.scenarios.model import FIRST_FIGURE
from sim import Picking
from solver import Frequency, Stop
from tests.csas_gui.project.shelved import shelved_project
from tests.instances import paper_project


@pytest.fixture
def solve(window, settle):
    def open_and_run(project):
        window.document.open(project)
        window.document.run("Run", [Scenario("F", Frequency())])
        settle()
        return window.header.headline

    return open_and_run


def test_the_headline_is_the_saving_on_unseen_orders_or_says_that_it_is_not(solve):
    project = paper_project()
    headline = solve(project)
    assert (headline.saving.accessibleName(), headline.footing.full_text) == (
        "44.4% less walking",
        "On unseen orders",
    )
    assert headline.hours.accessibleName() == "1.1 hours a year saved"
    solve(replace(project, history=History.split(project.history.whole, 6)))
    assert headline.footing.full_text.startswith("Not tested on unseen orders: ")


def test_a_loss_is_more_walking(window, settle):
    project = paper_project()
    window.document.open(
        project.with_scenario(scenario_by_hand(project, "S", project.current.with_sku_at(3, 17)))
    )
    settle()
    assert window.header.headline.saving.accessibleName() == "22.2% more walking"


def test_no_saving_is_shown_until_the_depot_is_confirmed(window, solve, settle):
    headline = solve(replace(paper_project(), assumed=frozenset({"depot"})))
    model = window.table.model
    assert (headline.saving.value.text(), headline.hours.isVisible()) == ("–", False)
    assert not any(
        "%" in model.index(1, column).data() for column in range(FIRST_FIGURE, model.columnCount())
    )
    assert "place the depot" in window.context.remark.full_text
    offered = {each.iconText(): each for each in window.context.assumed.menu().actions() if each.isVisible()}
    offered["The depot is in the right place"].trigger()
    settle()
    assert headline.saving.value.text() == "44.4%"


def test_with_shelves_the_headline_is_labour_and_its_split(window, solve):
    headline = solve(shelved_project())  # The latest day takes 36 s of walking, then 20, and 2 s at shelves.
    assert headline.saving.accessibleName() == "42.1% less labour"
    assert headline.hours.accessibleName() == "2.6 → 1.5 labour hours a year"
    assert (
        window.context.split.text() == "Hours a year: walking 2.5 → 1.4, picking 0.1 → 0.1, refilling 0 → 0."
    )


def test_the_way_of_picking_is_in_sight_and_one_that_cannot_work_says_why(window, settle):
    document = window.document
    document.edit("Carts", replace(document.project, picking=Picking("s-shape", cart_units=40)))
    settle()
    assert window.context.picking.text() == "Picking: S-shape, 40 units a cart"
    assert window.context.remark.full_text == document.evaluation.obstacle


def test_optimize_keeps_to_the_limit_beside_it_and_the_project_remembers_it(
    window, qtbot, settle, monkeypatch
):
    monkeypatch.setattr(actions, "usual_stop", lambda _: Stop(steps=500))
    field = window.table.commands.move_limit
    field.lineEdit().selectAll()
    qtbot.keyClicks(field, "3")
    qtbot.mouseClick(window.header.optimize, Qt.LeftButton)
    settle()
    assert window.document.scenario.name == "3 moves"
    assert 0 < window.document.figures.moves <= 3
    saved = window.document.to_save
    window.document.open(paper_project())
    assert field.limit is None
    window.document.open(saved)
    assert field.currentText() == "3 moves"


@pytest.mark.parametrize("cursor", [0, 1, 8])
def test_a_typed_limit_replaces_the_one_shown(window, qtbot, cursor):
    field = window.table.commands.move_limit
    field.show_limit(30)
    field.lineEdit().setCursorPosition(cursor)
    qtbot.keyClicks(field, "20")
    assert field.limit == 20


@pytest.mark.parametrize(("minutes", "limit"), [(0.01, 3), (600, None)])
def test_a_limit_is_suggested_from_the_moves_that_pay_back(window, solve, minutes, limit):
    solve(replace(paper_project(), handling=Handling(minutes_per_move=minutes)))
    field = window.table.commands.move_limit
    field.setCurrentIndex(field.count() - 1)
    field.textActivated.emit(field.currentText())
    assert field.limit == limit
    assert "within 60 working days" in window.statusBar().currentMessage()
