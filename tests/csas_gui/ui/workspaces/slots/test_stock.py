from dataclasses import replace

import numpy as np
from PySide6.QtGui import QColor

from csas_gui.project.project import History
from csas_gui.project.stock import Stock
from csas_gui.ui.kit.theme import theme
from sim import Orders
from sim.slots import slots_of
from tests.instances import paper_project


def with_extra(place, sku):
    project = paper_project()
    return replace(project, stock=Stock({slots_of(project.layout).find(place)[0]: sku}))


def test_an_extra_slot_is_shown_and_is_no_target_until_it_is_freed(planner_of):
    planner = planner_of(with_extra("01-R-01-1", "a"))
    extra, view = planner.slot("01-R-01-1"), planner.view
    assert view.marks.colours[extra] != QColor(theme().empty_slot).rgba()
    assert "Extra slot" in view.legend.accessibleDescription()
    assert view.card.stock.full_text == "Extra stock in 01-R-01-1"
    planner.drag(planner.on_floor("01-R-03-1"), planner.on_floor("01-R-01-1"))
    assert "01-R-01-1 is an extra slot of a" in planner.bubble
    planner.press("B")
    assert view.adviser.best_slots
    assert extra not in view.adviser.best_slots
    assert not planner.document.modified

    planner.click(planner.on_floor("01-R-01-1"))
    planner.press("F")
    assert planner.document.project.stock.to_clear == {extra}
    planner.press("F")
    assert planner.document.project.stock.occupied == {extra}
    planner.press("F")
    planner.drag(planner.on_floor("01-R-03-1"), planner.on_floor("01-R-01-1"))
    assert planner.places["b"] == "01-R-01-1"
    assert "first clears a" in planner.heard[-1]


def test_a_conflict_is_listed_and_its_slot_takes_nobody_else(planner_of):
    planner = planner_of(with_extra("01-R-03-1", "d"))
    planner.view.sku_list.filters["Conflicts"].click()
    assert sorted(planner.listed) == ["b", "d"]
    planner.drag(planner.on_floor("01-L-01-1"), planner.on_floor("01-R-03-1"))
    planner.drag(planner.on_floor("01-R-03-1"), planner.on_floor("01-R-01-1"))
    assert "it shares 01-R-03-1 with d" in planner.bubble
    assert "b and d are both reported in 01-R-03-1" in planner.view.card.stock.full_text
    assert not planner.document.modified


def test_an_idle_sku_is_suggested_retired_and_brought_back(planner_of):
    orders = Orders.from_lists(["abcd", "abc"], np.array(["2026-01-05", "2026-06-05"], "datetime64[D]"))
    planner = planner_of(replace(paper_project(), history=History.split(orders, 1)))
    skus = planner.view.sku_list
    assert not skus.filters["Retired"].isVisible()
    skus.filters["Not selling"].click()
    assert planner.listed == ["d"]
    planner.click(planner.in_list("d"))
    skus.remedies["retire"].click()
    assert planner.document.project.stock.retired == {"d"}
    assert (skus.filters["No slot"].text(), skus.filters["Retired"].text()) == ("No slot", "Retired 1")
    planner.drag(planner.in_list("d"), planner.on_floor("01-R-01-1"))
    assert "it is retired" in planner.bubble
    planner.press("Del")
    assert planner.places["d"] == "03-L-01-1"
    assert planner.document.project.stock == Stock()


def test_a_sku_first_sold_in_the_latest_orders_has_its_picks(planner_of):
    orders = Orders.from_lists(["ab", "cd", "n", "n"])
    planner = planner_of(replace(paper_project(), history=History.split(orders, 2)))
    assert planner.selected == ["n"]
    assert planner.view.card.facts.full_text == "2 picks · class A · No slot"


def test_no_saving_is_shown_while_the_depot_is_a_guess(planner_of):
    planner = planner_of(replace(paper_project(), assumed=frozenset({"depot"})))
    planner.carry(planner.on_floor("01-R-03-1"), planner.on_floor("01-R-01-1"))
    assert "until you place the depot" in planner.bubble
    planner.document.edit("Confirm", replace(planner.document.project, assumed=frozenset()))
    planner.settle()
    assert planner.bubble.startswith("16.0 m less walking")
