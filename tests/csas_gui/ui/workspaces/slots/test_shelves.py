from dataclasses import replace
from threading import Event

import numpy as np
import pytest

from csas_gui.ui.workspaces.slots.effect import MOST_BEST_SLOTS, best_slots
from csas_gui.ui.workspaces.slots.rack_front import RackFront
from csas_gui.ui.workspaces.slots.shown import Shown
from sim import ItemSize, Picking, ShelfKind
from sim.what_if import WhatIf
from tests.instances import paper_project, random_project, row

KINDS = {"pallet": ShelfKind(1.2, 1.0, 0.8, 500), "bin": ShelfKind(0.6, 0.4, 0.2, 20, seconds=10)}
CUBE, CRATE = ItemSize(0.2, 0.2, 0.2, 1), ItemSize(0.6, 0.5, 0.4, 10)


def shelved(project, sizes):
    """Pallet places with bins above them."""
    aisles = tuple(
        replace(
            aisle, **{side: replace(aisle.left, levels=2, shelves=tuple(KINDS)) for side in ("left", "right")}
        )
        for aisle in project.layout.aisles
    )
    return replace(
        project.with_layout(replace(project.layout, aisles=aisles, shelves=KINDS)), sku_sizes=sizes
    )


def test_a_sku_goes_nowhere_that_it_does_not_fit_nor_does_the_one_that_gives_way(planner_of):
    planner = planner_of(shelved(paper_project(), {"a": CRATE, "b": CUBE}))
    planner.drag(planner.on_floor("01-L-01-1"), planner.on_floor("01-L-01-2"))
    assert "a cannot go there: at 60 × 50 × 40 cm it is too large for 01-L-01-2 (bin)" in planner.bubble
    planner.drag(planner.on_floor("01-R-03-1"), planner.on_floor("01-R-03-2"))
    planner.drag(planner.on_floor("01-R-03-2"), planner.on_floor("01-L-01-1"))
    assert "a cannot give way" in planner.bubble
    assert planner.document.undo_stack.count() == 1


def test_the_card_and_the_drag_count_refills_and_reaching(planner_of):
    """Two units of b are picked in three days. A pallet place holds 120, and a bin 6."""
    planner = planner_of(shelved(paper_project(), {"b": CUBE}))
    planner.carry(planner.on_floor("01-R-03-1"), planner.on_floor("01-R-01-2"))
    assert (
        planner.view.card.supply.full_text
        == "Slot holds 120 units · 180 days of supply · 0.04 refills a week"
    )
    assert planner.bubble.startswith("42.0 s more labour")
    assert "walking −16.0 s\nreaching and refills +58.0 s" in planner.bubble
    planner.let_go()
    planner.view.colouring.setCurrentText("Refills")
    assert planner.view.legend.accessibleDescription().startswith("Refills a week, 0 to 0.78, No sizes")


def test_a_misfit_is_listed_and_cannot_be_pinned(planner_of):
    planner = planner_of(shelved(paper_project(), {"a": ItemSize(weight=600)}))
    planner.view.sku_list.filters["Do not fit"].click()
    planner.press("P")
    assert (planner.listed, planner.pins) == (["a"], {})
    assert "a cannot be pinned: it weighs 600 kg" in planner.heard[-1]


def test_without_shelves_nothing_speaks_of_them(planner):
    assert planner.view.colouring.findText("Refills") < 0
    assert not planner.view.card.supply.isVisible()
    assert not planner.view.sku_list.filters["Do not fit"].isVisible()


def test_the_drag_follows_a_change_of_carts(planner):
    project = replace(planner.document.project, picking=Picking(cart_orders=2))
    planner.document.edit("Carts", project)
    planner.carry(planner.on_floor("01-L-01-1"), planner.on_floor("02-R-03-1"))
    moved = project.current.with_sku_at(project.skus.index("a"), planner.slot("02-R-03-1"))
    before, after = (project.walk(project.history.whole, plan).total for plan in (project.current, moved))
    assert planner.view.hand.preview.change == pytest.approx(after - before)


@pytest.mark.parametrize("seed", range(3))
def test_the_best_slots_save_the_most_labour_of_all_that_fit(seed):
    sizes = {f"s{sku}": (CUBE, CRATE)[sku % 4 == 0] for sku in range(20)}
    project = shelved(random_project(seed, row("112", 3, 2), orders=60), sizes)
    orders, plan = project.history.whole, project.current
    what_if, today = WhatIf(project.walk(orders, plan)), project.labour(project.walk(orders, plan))
    for sku in (0, 1):
        lawful = {}
        for slot in set(range(36)) - {plan.slots[sku]}:
            moved = plan.with_sku_at(sku, slot)
            labour = project.labour(project.walk(orders, moved))
            if not moved.moved_from(plan)[labour.misfits].any():
                lawful[slot] = labour.seconds - today.seconds
        offered = sorted(added for added in lawful.values() if added < -1e-6 or sku in today.misfits)
        best = best_slots(Shown(project, plan), what_if, sku, Event())
        assert [effect.seconds for effect in best.values()] == pytest.approx(offered[:MOST_BEST_SLOTS])
        assert [effect.seconds for effect in best.values()] == pytest.approx([lawful[slot] for slot in best])


def test_the_rack_is_drawn_to_scale():
    boxes = RackFront(shelved(paper_project(), {}).layout, 0).boxes((300, 100), 24)
    assert np.array_equal(boxes[:, 1], [[125, 0, 50, 20], [100, 20, 100, 80]])
