from dataclasses import replace

import numpy as np
import pytest

from csas_gui.project.basis import is_stale
from csas_gui.project.project import History
from csas_gui.project.running import run_on_earlier_orders, with_current_plan, with_plan
from csas_gui.project.scenario import Scenario
from csas_gui.project.stock import Stock
from sim import Crossing, Depot, ItemSize, Orders, Picking, ShelfKind, ShiftSettings
from solver import Frequency
from tests.csas_gui.project.shelved import shelved_project
from tests.instances import paper_project


def setting(**fields):
    return lambda project: replace(project, **fields)


def layout(**fields):
    return lambda project: project.with_layout(replace(project.layout, **fields))


def aisles(**fields):
    return lambda p: layout(aisles=tuple(replace(aisle, **fields) for aisle in p.layout.aisles))(p)


def own_sequence(project):
    return aisles(left=replace(project.layout.aisles[0].left, sequence={(2, 1, 1): 1}))(project)


def quantities(project):
    return replace(
        project, history=History(project.fitted, replace(project.recent, quantities=np.full(2, 3)))
    )


def carts(project):
    return replace(project, history=History(replace(project.fitted, carts=tuple("xxyy")), project.recent))


def later_orders(project):
    return replace(project, history=History(project.fitted, Orders.from_lists([["new"]])))


PLAIN, SHELVED = paper_project(), shelved_project()


def picked(**fields):
    return replace(PLAIN, picking=Picking(**fields))


@pytest.mark.parametrize(
    ("project", "change", "stale"),
    [
        (PLAIN, layout(depots=(Depot("D", 3, -1),)), True),
        (PLAIN, lambda p: replace(p, history=History.split(p.history.whole, 2)), True),
        (PLAIN, later_orders, True),
        (PLAIN, setting(pinned=PLAIN.current), True),
        (PLAIN, setting(sku_classes={"a": "heavy"}), True),
        (PLAIN, lambda p: p.with_scenario(replace(p.scenarios[0], seed=1)), True),
        (PLAIN, setting(current=PLAIN.current.with_sku_at(0, 2)), True),
        (PLAIN, lambda p: with_current_plan(p, p.current.with_sku_at(0, 2), p.scenarios[0]), False),
        (PLAIN, setting(shift=ShiftSettings(2), unit="ft", sku_names={"a": "A"}), False),
        (PLAIN, setting(picking=Picking("s-shape")), True),
        (PLAIN, setting(picking=Picking(cart_orders=2)), True),
        (PLAIN, setting(picking=Picking(cart_orders=1, batching="nearby")), False),
        (PLAIN, aisles(rear=1.0), True),
        (PLAIN, aisles(crossings=(Crossing(1),)), True),
        (PLAIN, setting(stock=Stock({17: "a"})), True),
        (PLAIN, setting(stock=Stock(retired=frozenset("b"))), True),
        (PLAIN, setting(layout=SHELVED.layout), True),
        (PLAIN, setting(sku_sizes=SHELVED.sku_sizes), False),
        (PLAIN, own_sequence, False),
        (PLAIN, quantities, False),
        (PLAIN, carts, False),
        (picked(routing="sequence"), own_sequence, True),
        (picked(cart_units=5), quantities, True),
        (picked(batching="recorded"), carts, True),
        (SHELVED, quantities, True),
        (SHELVED, setting(sku_sizes={"a": ItemSize(weight=2)}), True),
        (SHELVED, layout(shelves={"cube": ShelfKind(1, 1, 2, seconds=1)}), True),
        (SHELVED, setting(shift=ShiftSettings(refill_seconds=60)), True),
        (SHELVED, setting(shift=ShiftSettings(speed=2)), True),
        (SHELVED, setting(shift=ShiftSettings(pick_seconds=9, wage=20)), False),
    ],
)
def test_a_result_is_stale_only_when_what_it_was_made_from_changes(project, change, stale):
    project = change(project.with_scenario(with_plan(project, Scenario("S", Frequency()), project.current)))
    assert is_stale(project, project.scenarios[0]) == stale


def test_the_latest_orders_do_not_concern_a_plan_that_was_made_without_them():
    assert not is_stale(later_orders(PLAIN), run_on_earlier_orders(PLAIN, Scenario("F", Frequency())))
