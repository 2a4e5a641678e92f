from threading import Event

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from sim import walk, what_if
from sim.routing.tour_kernels import LOOP, SWEEP, TABLE
from sim.routing.tours import tours_of
from sim.slots import NO_SLOT, slots_of
from sim.what_if import WhatIf
from tests.instances import paper_project, random_orders, random_plan, row, scattered_layout

LAYOUTS = {
    SWEEP: row("11123", bays=3, levels=2),
    TABLE: scattered_layout(1, aisles=9, zones=2, bays=3, levels=1),
    LOOP: scattered_layout(2, aisles=16, zones=1, bays=2, levels=1),
}
every_kind = pytest.mark.parametrize("kind", LAYOUTS, ids=["sweep", "table", "loop"])


def everywhere(layout):
    return np.ones(len(slots_of(layout)), bool)


def instance(kind, seed):
    """Some slots are empty, and some SKUs have none."""
    layout, orders = LAYOUTS[kind], random_orders(seed, skus=30, orders=15, longest=30)
    assert kind in tours_of(layout).kind
    placed = np.random.default_rng(seed).random(30) < 0.85
    return layout, orders, random_plan(seed, layout, orders.skus).only(placed)


def recomputed(layout, orders, plan, sku, slot):
    return walk(layout, orders, plan.with_sku_at(sku, slot)).total - walk(layout, orders, plan).total


@pytest.mark.parametrize(
    ("sku", "slot", "change"),
    [
        ("b", "01-R-01-1", -8),  # Its one trip turns at depth 2, not 6.
        ("d", "02-R-01-1", -22),  # It joins c's trip, and its own is spared.
        ("a", "01-R-03-1", 16),  # A swap with b: their shared order is as before, two others go 8 m further.
        ("a", "01-L-01-1", 0),
    ],
)
def test_changes_on_paper(sku, slot, change):
    project = paper_project()
    answers = WhatIf(walk(project.layout, project.fitted, project.current))

    assert answers.change(project.skus.index(sku), *slots_of(project.layout).find(slot)) == change


@every_kind
@given(seed=st.integers(0, 999), sku=st.integers(0, 29), slot=st.integers(NO_SLOT, 30))
def test_a_change_equals_a_full_recomputation(kind, seed, sku, slot):
    layout, orders, plan = instance(kind, seed)

    change = WhatIf(walk(layout, orders, plan)).change(sku, slot)

    assert change == pytest.approx(recomputed(layout, orders, plan, sku, slot), abs=1e-6)


@every_kind
@pytest.mark.parametrize("seed", range(3))
def test_the_changes_for_all_slots_equal_full_recomputations(kind, seed, monkeypatch):
    monkeypatch.setattr(what_if, "_LINES_AT_ONCE", 200)
    layout, orders, plan = instance(kind, seed)
    among = np.random.default_rng(seed).random(len(slots_of(layout))) < 0.8

    for sku in (0, 7, int(plan.placed.argmin()), int(orders.frequency.argmin())):
        expected = [
            recomputed(layout, orders, plan, sku, slot) if wanted else np.inf
            for slot, wanted in enumerate(among)
        ]
        assert WhatIf(walk(layout, orders, plan)).changes(sku, among) == pytest.approx(expected, abs=1e-6)


def test_a_cancelled_search_offers_nothing():
    layout, orders, plan = instance(SWEEP, 0)
    cancel = Event()
    cancel.set()

    assert np.isinf(WhatIf(walk(layout, orders, plan)).changes(0, everywhere(layout), cancel)).all()


@every_kind
def test_many_picks_are_slow_only_where_each_tour_is_searched_for(kind):
    layout, orders = LAYOUTS[kind], random_orders(0, orders=300)
    plan = random_plan(0, layout, orders.skus)

    assert WhatIf(walk(layout, orders, plan)).is_quick(0, 0) == (kind != LOOP)
