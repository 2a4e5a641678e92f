from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QContextMenuEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from csas_gui.project.project import History, Project
from csas_gui.ui.kit.floor.shapes import shapes_of
from csas_gui.ui.workspaces.slots.colourings import COLOURINGS
from csas_gui.ui.workspaces.slots.cursor import ARROWS, on_floor
from csas_gui.ui.workspaces.slots.marks import highlight
from csas_gui.ui.workspaces.slots.sku_model import SkuColumn, trend_text
from sim import Orders, Plan, Rack
from tests.instances import paper_project, random_project, row, scattered_layout


def pixel(spot):
    widget, point = spot
    return widget.grab().toImage().pixelColor(point)


def choose_colouring(planner, name):
    while planner.view.colouring.currentText() != name:
        planner.press("C")


def test_the_list_the_floor_and_the_rack_share_one_selection(planner):
    table = planner.view.sku_list.table

    planner.click(planner.on_floor("03-L-01-1"))
    assert [index.data() for index in table.selectionModel().selectedRows()] == ["d"]
    assert planner.view.rack_title.text() == "Aisle 03, left rack"

    planner.click(planner.in_list("b"))
    assert planner.view.selection.slot == planner.slot("01-R-03-1")
    assert planner.view.rack_title.text() == "Aisle 01, right rack"

    planner.click(planner.in_rack("01-R-01-1"))
    assert not table.selectionModel().hasSelection()


def test_the_card_and_the_lines_show_what_a_sku_is_ordered_with(planner_of):
    planner = planner_of(replace(paper_project(), sku_names={"c": "<b>Cups"}))
    card = planner.view.card

    planner.click(planner.in_list("c"))

    assert card.title.text() == "SKU c · <b>Cups"
    assert card.title.textFormat() == Qt.TextFormat.PlainText
    assert card.facts.text() == "2 picks · class A · 02-L-02-1"
    cells = [[card.table.item(row, place).text().strip() for place in range(3)] for row in range(2)]
    assert cells == [["a", "01-L-01-1", "50.0%"], ["d", "03-L-01-1", "50.0%"]]
    floor, start = planner.on_floor("02-L-02-1")
    between = (start.x() + planner.on_floor("03-L-01-1")[1].x()) // 2

    def crossed():
        image = floor.grab().toImage()
        return any(
            abs(image.pixelColor(between, y).hue() - highlight().hue()) < 5 for y in range(floor.height())
        )

    assert crossed()
    planner.press("Esc")
    assert not crossed()


@pytest.mark.parametrize(
    ("typed", "found"), [("red", ["a", "c"]), ("CUP red", ["c"]), ("03-L-01-1", ["d"]), ("(", [])]
)
def test_the_search_finds_names_and_slots(planner_of, typed, found):
    planner = planner_of(replace(paper_project(), sku_names={"a": "Red pot", "c": "Red cup"}))

    QTest.keyClicks(planner.view.sku_list.search, typed)

    assert planner.listed == found
    assert planner.selected == ["a"]


def test_the_list_sorts_by_click_and_by_key_with_numbers_in_order(planner_of):
    orders = Orders.from_lists([["10", "9", "b"], ["10", "A"], ["10", "A"]])
    planner = planner_of(Project("Sorted", row(), History.split(orders, 3)))
    header = planner.view.sku_list.table.horizontalHeader()
    assert planner.listed == ["10", "A", "9", "b"]

    planner.click((header.viewport(), QPoint(header.sectionViewportPosition(SkuColumn.SKU) + 20, 5)))
    assert planner.listed == ["9", "10", "A", "b"]
    planner.press("Alt+1")
    assert planner.listed == ["b", "A", "10", "9"]
    assert planner.selected == ["10"]


@pytest.mark.parametrize(
    ("name", "alike", "unlike", "legend"),
    [
        ("Pick frequency", "bd", "ab", "Picks, 2 to 3"),
        ("ABC class", "ac", "", "A: 4 SKUs"),
        ("Zone", "ac", "cd", "Zone, 1, 2"),
        ("Storage class", "ab", "bd", "Ordinary, Heavy"),
        ("Changed from today", "ac", "ab", "Moved: 1"),
        ("Ordered together", "cd", "ac", "0% to 50.0%"),
    ],
)
def test_each_colouring_tells_skus_apart_and_has_a_legend(planner_of, name, alike, unlike, legend):
    planner = planner_of(replace(paper_project(), sku_classes={"d": "heavy"}))
    planner.drag(planner.on_floor("01-R-03-1"), planner.on_floor("01-R-02-1"))

    choose_colouring(planner, name)

    def colours(skus):
        spots = [planner.on_floor(planner.places[sku]) for sku in skus]
        return {pixel((floor, point + QPoint(0, 20))).rgb() for floor, point in spots}

    assert len(colours(alike)) == 1
    assert len(colours(unlike)) == len(unlike)
    assert legend in planner.view.legend.accessibleDescription()


@pytest.mark.parametrize("skus", [5, 60, 450])
def test_few_or_a_great_many_selected_skus_are_each_marked(planner_of, skus):
    planner = planner_of(random_project(layout=row("1122" * 4, bays=15), skus=skus))
    planner.click(planner.in_list("s0"))

    planner.press("Ctrl+A")

    image = planner.view.floor.grab().toImage()
    assert len(planner.selected) == skus
    for slot in planner.places.values():
        middle = planner.on_floor(slot)[1]
        assert any(image.pixelColor(middle + QPoint(x, 0)) == highlight() for x in range(-8, 9))


def test_labels_appear_when_there_is_room(planner):
    planner.press("Esc")

    def shades():
        floor, point = planner.on_floor("02-L-02-1")
        image = floor.grab().toImage()
        return len({image.pixel(point + QPoint(x, y)) for x in range(-1, 2) for y in range(-4, 5)})

    assert shades() > 1
    planner.view.floor.zoom(6 / planner.view.floor.viewport.scale)
    assert shades() == 1


def test_the_rack_has_bays_across_levels_upwards_and_positions_side_by_side(planner_of):
    layout = row("1")
    layout = replace(layout, aisles=(replace(layout.aisles[0], left=Rack(30, 3, 2), right=None),))
    planner = planner_of(random_project(layout=layout))
    planner.click(planner.on_floor("01-L-01-1-1"))

    first, beside, next_bay, above = (
        planner.in_rack(name)[1] for name in ("01-L-01-1-1", "01-L-01-1-2", "01-L-02-1-1", "01-L-01-2-1")
    )
    assert first.x() == above.x() < beside.x() < next_bay.x()
    assert above.y() < first.y() == next_bay.y()

    planner.view.selection.choose_slot(planner.slot("01-L-30-3-1"))
    planner.click(planner.in_rack("01-L-30-2-1"))
    assert planner.view.selection.slot == planner.slot("01-L-30-2-1")


@pytest.mark.parametrize("seed", range(4))
def test_the_arrows_reach_every_slot(seed):
    rects = shapes_of(scattered_layout(seed)).rects
    reached, new = set(), {0}

    while new:
        reached |= new
        new = {on_floor(rects, slot, step) for slot in new for step in ARROWS.values()} - reached

    assert len(reached) == len(rects)


def test_a_right_click_selects_the_sku_and_offers_its_commands(planner):
    floor, point = planner.on_floor("03-L-01-1")

    QApplication.sendEvent(
        floor, QContextMenuEvent(QContextMenuEvent.Reason.Mouse, point, floor.mapToGlobal(point))
    )

    menu = QApplication.activePopupWidget()
    planner.click((menu, menu.actionGeometry(planner.view.commands.pin).center()))
    assert set(planner.pins) == {"d"}


@pytest.mark.parametrize(
    "project", [Project(), Project(layout=row()), Project(history=paper_project().history)]
)
def test_a_project_that_lacks_a_floor_or_orders_takes_every_key(planner_of, project):
    planner = planner_of(project)

    for widget in (planner.view.floor, planner.view.rack, planner.view.sku_list.table):
        widget.setFocus()
        planner.press("Down", "PgDown", "Return", "Return", "B", "P", "Ctrl+Shift+P", "Alt+1", "Alt+4")
    for _ in COLOURINGS:
        planner.press("C")
        planner.view.grab()

    assert planner.document.undo_stack.count() == 0


def test_the_workspace_fits_a_small_screen(planner_of):
    hint = planner_of(random_project(layout=row(levels=12))).view.minimumSizeHint()

    assert hint.width() < 1000
    assert hint.height() < 380


@pytest.mark.parametrize(
    ("growth", "text"),
    [(np.nan, "–"), (np.inf, "new"), (0.05, "steady"), (0.5, "↑ 50%"), (-1, "↓ 100%"), (24, "↑ 25×")],
)
def test_trends_in_words(growth, text):
    assert trend_text(growth) == text


def test_a_sku_that_is_pinned_elsewhere_says_where(planner_of):
    project = paper_project()
    pins = Plan.from_names(project.layout, {"a": "01-L-01-1", "c": "01-R-01-1"})
    planner = planner_of(replace(project, pinned=pins))
    shown = planner.view.selection.shown
    assert shown.describe(planner.slot("01-L-01-1")).endswith("pinned")
    assert shown.describe(planner.slot("02-L-02-1")).endswith("pinned to 01-R-01-1")
