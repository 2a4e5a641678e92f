import pytest

from csas_gui.project.floor_edits.depot_check import depot_doubt
from csas_gui.project.floor_edits.grid import AisleEnd, Arrangement, Grid
from csas_gui.project.project import History, Project
from sim import Orders, Plan


def doubt(fast, depot):
    """Eight aisles with a slow SKU in each, and one fast SKU with 60% of the picks."""
    layout = Grid(8, 10, 1, arrangement=Arrangement(depot=depot, rear_aisle=True)).layout()
    places = {f"slow{aisle}": f"{aisle:02d}-R-05-1" for aisle in range(1, 9)}
    orders = Orders.from_lists([["fast"]] * 60 + [[sku] for sku in places] * 5)
    current = Plan.from_names(layout, places | {"fast": fast})
    return depot_doubt(
        Project(layout=layout, history=History(orders, Orders.from_lists([])), current=current)
    )


@pytest.mark.parametrize(
    ("fast", "depot", "said"),
    [
        ("08-L-01-1", AisleEnd(0), "70% of today's picks are in aisles 07, 08, far from the depot."),
        ("01-L-10-1", AisleEnd(0), "60% of today's picks are at the other end of the aisles"),
        ("01-L-01-1", AisleEnd(0, rear=True), "60% of today's picks are at the other end of the aisles"),
    ],
)
def test_fast_movers_far_from_the_depot_raise_a_doubt(fast, depot, said):
    assert doubt(fast, depot).startswith(said)


@pytest.mark.parametrize(
    ("fast", "depot"),
    [("08-L-01-1", AisleEnd(7)), ("02-L-02-1", AisleEnd(0)), ("01-L-10-1", AisleEnd(0, rear=True))],
)
def test_fast_movers_near_the_depot_raise_none(fast, depot):
    assert not doubt(fast, depot)


def test_without_a_slotting_there_is_nothing_to_doubt():
    assert not depot_doubt(Project(layout=Grid().layout()))
