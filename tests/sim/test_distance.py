from dataclasses import replace
from itertools import pairwise, permutations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from sim import Depot, Layout, Orders, Plan, Wall, Zone, compare, walk
from sim.faults import depot_stop, floor_of
from sim.geometry import Rect
from sim.routing.tour_kernels import LOOP, SWEEP, TABLE
from sim.routing.tours import tours_of
from sim.slots import slots_of
from tests.instances import aisle, paper_project, random_orders, random_plan, row, scattered_layout


def one_trip(layout, *addresses):
    plan = Plan.from_names(layout, {address: address for address in addresses})
    return walk(layout, Orders.from_lists([addresses]), plan).total


def test_trips_worked_on_paper():
    project = paper_project()
    trips = walk(project.layout, project.fitted, project.current)
    assert trips.distance.tolist() == [14, 22, 18, 22, 6]
    assert trips.distance_by_order.tolist() == [14, 22, 40, 6]
    assert trips.distance_by_zone.tolist() == [60, 22]
    assert trips.trips_by_zone.tolist() == [4, 1]
    assert trips.lines_by_zone.tolist() == [6, 1]
    assert (trips.total, trips.unslotted_lines) == (82, 0)


def test_side_and_level_add_nothing():
    layout = row(levels=3)
    assert one_trip(layout, "01-L-02-1") == one_trip(layout, "01-R-02-3", "01-L-02-2") == 10


def test_a_wall_is_walked_around():
    layout = replace(row("1"), depots=(Depot("D", 0, -4),), walls=(Wall(-3, -2.5, 8, 1),))
    assert one_trip(layout, "01-L-01-1") == 2 * (3 + 4 + 3 + 2)


def test_each_zone_starts_from_its_own_depot():
    layout = replace(
        row("12"),
        depots=(Depot("D", 0, -1), Depot("E", 4, -3)),
        zones=(Zone("1", "A", "D"), Zone("2", "A", "E")),
    )
    assert one_trip(layout, "01-L-01-1", "02-L-01-1") == 6 + 10


@pytest.mark.parametrize("gap", [0, 0.0009])
def test_the_seam_between_racks_is_no_way_through(gap):
    aisles = aisle("01", "1", 0), aisle("02", "1", 4 + gap), aisle("03", "1", 2, y=9)
    layout = Layout((Depot("D", 2, 0),), (Zone("1", "A", "D"),), aisles)
    assert one_trip(layout, "03-L-01-1") == pytest.approx(2 * (1 + 9 + 1 + 2), abs=0.005)


def test_picks_without_a_slot_are_counted_and_never_look_like_a_saving():
    project = paper_project()
    without_d = project.current.only(np.array([sku != "d" for sku in project.skus]))
    trips = walk(project.layout, project.fitted, without_d)
    assert (trips.total, trips.unslotted_lines) == (60, 1)
    comparison = compare(project.layout, project.fitted, project.current, without_d)
    assert (comparison.saving, comparison.lines_left_out) == (0, 1)


def test_the_kind_of_tour_follows_the_floor():
    layouts = row("1" * 20), scattered_layout(0, 6, 1), scattered_layout(0, 16, 1)
    assert [tours_of(layout).kind[0] for layout in layouts] == [SWEEP, TABLE, LOOP]


floors = st.builds(
    lambda seed, shape: scattered_layout(seed, *shape) if shape else row("11112"),
    st.integers(0, 30),
    st.sampled_from([None, (5, 2), (6, 1), (16, 1)]),
)


@given(floors, st.integers(0, 1000))
def test_every_tour_is_the_shortest_by_brute_force(layout, seed):
    orders = random_orders(seed, skus=14, orders=5, longest=6)
    plan, slots = random_plan(seed, layout, orders.skus), slots_of(layout)
    trips = walk(layout, orders, plan)
    for order, zone, distance in zip(trips.order, trips.zone, trips.distance, strict=True):
        picked = [slot for slot in plan.slots[orders.skus_in(order)] if slots.zone[slot] == zone]
        deepest = {
            slots.aisle[slot]: slots.depth[slot] for slot in sorted(picked, key=slots.depth.__getitem__)
        }
        between = floor_of(layout).distances([depot_stop(layout, zone), *deepest])
        tours = ([0, *stops, 0] for stops in permutations(range(1, len(between))))
        shortest = min(sum(between[leg] for leg in pairwise(tour)) for tour in tours)
        assert distance == pytest.approx(shortest + 2 * sum(deepest.values()))


@given(floors, st.integers(0, 1000))
def test_a_path_is_as_long_as_its_trip_and_clear_of_obstacles(layout, seed):
    orders = random_orders(seed, skus=25, orders=3, longest=60)
    plan = random_plan(seed, layout, orders.skus)
    trips = walk(layout, orders, plan)
    for trip, (lines, distance) in enumerate(zip(trips.lines, trips.distance, strict=True)):
        path = trips.route(trip)
        assert path.length == pytest.approx(distance)
        assert len(path.slots) == lines
        assert path.points[0].tolist() == path.points[-1].tolist()
        west, south, east, north = np.array([rect.grown(-1e-6) for rect in layout.obstacles]).T
        for leg in map(Rect.around, pairwise(path.points)):
            assert min(leg.width, leg.height) < 1e-6
            assert not (
                (leg.west < east) & (leg.east > west) & (leg.south < north) & (leg.north > south)
            ).any()
