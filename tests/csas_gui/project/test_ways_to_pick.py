from dataclasses import replace

import numpy as np
import pytest

from csas_gui.project.sample_shop import shop_project
from csas_gui.project.ways_to_pick import ways_to_pick
from sim import Picking, Plan
from tests.instances import aisle, paper_project


def ways_of(project, *plans):
    return ways_to_pick(project, [project.walk(project.fitted, plan) for plan in plans], lambda share: None)


def test_a_larger_cart_is_weighed_against_a_reslot():
    project = paper_project()
    nearer = Plan.from_names(project.layout, project.current.to_names(project.layout) | {"c": "01-R-01-1"})
    ways = ways_of(project, project.current, nearer)
    assert ways.metres[:, 0, :2].tolist() == [[82, 30 + 22 + 22], [54, 14 + 6 + 22]]
    assert ways.verdict() == "Re-slotting alone: 34% less walking.  4 orders a cart alone: 10% less walking."


def test_the_projects_own_cart_is_among_the_sizes_and_a_refused_routing_is_a_gap():
    project = replace(paper_project(), picking=Picking("sequence", 20))
    layout = replace(project.layout, aisles=(*project.layout.aisles, aisle("09", "1", 30, 0, "east")))
    ways = ways_of(project.with_layout(layout), project.current)
    assert (ways.cart_orders, ways.now) == ((1, 4, 8, 16, 20, 40), (3, 4))
    assert np.isnan(ways.metres[0, :, 0]).tolist() == [False, True, True, False, False]


def test_the_shop_sample_has_carts_and_shelves_that_its_skus_fit():
    shop = shop_project()
    trips = shop.walk(shop.recent, shop.current)
    labour = shop.labour(trips)
    assert trips.batches.sizes.mean() == pytest.approx(6, abs=0.2)
    assert (trips.unslotted_lines, len(labour.misfits), labour.unsized_picks) == (0, 0, 0)
    assert labour.refills > 0
