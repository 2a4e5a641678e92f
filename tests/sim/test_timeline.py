from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sim import Orders, ShiftSettings, Trips, Zone, walk, work_shift
from sim.timeline import Timeline
from tests.instances import paper_project, random_project, scattered_layout

PAPER = paper_project()


def timeline_of(orders, layout=PAPER.layout, plan=PAPER.current, day=0, **shift):
    trips = walk(layout, orders, plan)
    return Timeline(work_shift(layout, orders, trips, ShiftSettings(**shift)), plan, day)


def paper(*baskets, **options):
    """The depot is at (0, -1); a is picked at (0, 2), b at (0, 6), c at (4, 4) and d at (8, 2)."""
    return timeline_of(Orders.from_lists(baskets), **options)


def shown(moment):
    return [(state.position, state.busy, state.odometer) for state in moment.pickers], moment.orders_done


@pytest.mark.parametrize(
    ("time", "y", "walked", "busy"),
    [(0, -1, 0, True), (2, 1, 2, True), (5, 2, 3, True), (10, 4, 5, True), (19, 4, 9, True),
     (25, -1, 14, True), (26, -1, 14, False)],
)  # fmt: skip
def test_a_picker_walks_stands_at_each_pick_and_hands_over(time, y, walked, busy):
    state = paper("ab", pick_seconds=5, depot_seconds=2).at(time).pickers[0]
    assert (state.position, state.odometer, state.busy) == ((0, y), walked, busy)


def test_by_order_a_picker_waits_at_the_depot_for_the_slowest():
    timeline = paper("ad", "b", release="order")
    assert shown(timeline.at(10)) == ([((0, -1), False, 6), ((8, 1), True, 10)], 0)
    assert shown(timeline.at(23)) == ([((0, 0), True, 7), ((0, -1), False, 22)], 1)
    assert timeline.busy_shares(0, np.array([0, 12, 22, 36])).tolist() == [0.5, 0, 1]
    assert timeline.order_span(1) == (22, 36)


def test_steps_reach_every_pick_and_order_in_both_directions():
    timeline = paper("ad", "ab", "a")
    for step, times in ((timeline.next_pick, [3, 9, 11, 13, 23]), (timeline.next_order, [0, 6, 20])):
        assert [step(time) for time in [-1, *times]] == [*times, None]
        assert [step(time, forward=False) for time in [*times, 26]] == [None, *times]


def test_an_empty_day_has_everyone_at_the_depot():
    timeline = timeline_of(Orders.from_lists(["a", "x"], ["2026-01-05", "2026-01-06"]), day=1)
    assert (timeline.length, timeline.order_count, timeline.next_pick(0)) == (0, 0, None)
    assert shown(timeline.at(0)) == ([((0, -1), False, 0)] * 2, 0)
    assert timeline.order_span(0) is None


def test_a_zone_without_a_depot_has_nobody_on_the_floor():
    layout = replace(PAPER.layout, zones=(*PAPER.layout.zones, Zone("spare")))
    assert [state.zone for state in paper("a", layout=layout).at(1).pickers] == [0, 1]


def test_paths_are_built_only_for_the_moment_shown(monkeypatch):
    built, build = [], Trips.route
    monkeypatch.setattr(
        Trips, "route", lambda trips, trip: built.append(trips.order[trip]) or build(trips, trip)
    )
    timeline = paper(*["a"] * 500)
    timeline.at(601)
    timeline.at(602)
    assert built == [100]


@settings(max_examples=15)
@given(seed=st.integers(0, 999), release=st.sampled_from(["day", "order"]), seconds=st.sampled_from([0, 3]))
def test_pickers_walk_clear_of_obstacles_and_scrubbing_equals_playing(seed, release, seconds):
    project = random_project(seed, scattered_layout(seed), skus=16, orders=16, days=2)

    def fresh():
        shift = {"speed": 1.5, "pick_seconds": seconds, "depot_seconds": seconds, "release": release}
        return timeline_of(project.fitted, project.layout, project.current, **shift)

    played = fresh()
    times = np.linspace(0, played.length, 300)
    moments = [played.at(time) for time in times]
    positions = np.array([[state.position for state in moment.pickers] for moment in moments])

    assert moments[-1].distance == pytest.approx(played.distance)
    assert (moments[-1].orders_done, moments[-1].picks) == (played.order_count, played.picks)
    assert np.abs(np.diff(positions, axis=0)).sum(axis=2).max() <= 1.5 * times[1] + 1e-6
    for rect in project.layout.obstacles:
        low, high = rect.grown(-1e-6).corners
        assert not ((positions > low) & (positions < high)).all(axis=2).any()
    scrubbed = fresh()
    for frame in np.random.default_rng(seed).permutation(300)[:20]:
        assert shown(scrubbed.at(times[frame])) == shown(moments[frame])
