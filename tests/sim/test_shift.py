from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from sim import InputError, Orders, Plan, ShiftSettings, shift_figures, walk, work_shift
from tests.instances import paper_project, random_project

PAPER = paper_project()


def staffed(layout, *teams):
    zones = tuple(replace(zone, pickers=team) for zone, team in zip(layout.zones, teams, strict=True))
    return replace(layout, zones=zones)


def worked(baskets, days=None, layout=PAPER.layout, plan=PAPER.current, **settings):
    """Alone, a takes 6 m, b 14 m and c 18 m in zone 1, and d 22 m in zone 2."""
    orders = Orders.from_lists(baskets, days)
    return work_shift(layout, orders, walk(layout, orders, plan), ShiftSettings(**settings))


def spans(shift):
    return list(zip(shift.picker.tolist(), shift.start.tolist(), shift.end.tolist(), strict=True))


def test_by_day_each_zone_works_through_its_trips_without_waiting():
    shift = worked(["ad", "b", "cd"])
    assert spans(shift) == [(0, 0, 6), (1, 0, 22), (0, 6, 20), (0, 20, 38), (1, 22, 44)]
    figures = shift_figures(shift)
    assert [(zone.busy_seconds, zone.idle_seconds) for zone in figures.zones] == [(38, 6), (44, 0)]
    assert [zone.finish_seconds for zone in figures.zones] == [38, 44]
    assert figures.overall.utilization == pytest.approx(82 / 88)
    assert figures.mean_wait_seconds == (16 + 6) / 2
    assert [zone.wait_seconds for zone in figures.zones] == [11, 0]


def test_by_order_the_next_order_starts_when_the_slowest_is_back():
    shift = worked(["ad", "b", "cd"], release="order")
    assert spans(shift) == [(0, 0, 6), (1, 0, 22), (0, 22, 36), (0, 36, 54), (1, 36, 58)]
    figures = shift_figures(shift)
    assert figures.mean_day_seconds == 58
    assert figures.mean_wait_seconds == (16 + 4) / 2


def test_a_trip_takes_its_walk_its_picks_and_the_time_at_the_depot():
    shift = worked(["ab", "a"], speed=2, pick_seconds=5, depot_seconds=3)
    assert spans(shift) == [(0, 0, 7 + 10 + 3), (0, 20, 20 + 3 + 5 + 3)]
    assert shift_figures(shift).overall.picks_per_hour == pytest.approx(3 * 3600 / 31)


def test_a_trip_goes_to_the_picker_who_is_free_first():
    shift = worked(["c", "a", "a", "b", "d"], layout=staffed(PAPER.layout, 2, 1))
    assert spans(shift) == [(0, 0, 18), (1, 0, 6), (1, 6, 12), (1, 12, 26), (2, 0, 22)]
    assert [shift.picker_name(picker) for picker in range(3)] == ["1 #1", "1 #2", "2"]
    assert shift_figures(shift).zones[0].utilization == pytest.approx(44 / 52)


def test_by_order_a_team_takes_turns():
    shift = worked(["a", "a", "a"], layout=staffed(PAPER.layout, 2, 1), release="order")
    assert spans(shift) == [(0, 0, 6), (1, 6, 12), (0, 12, 18)]


def test_each_day_starts_afresh_and_counts_towards_the_year():
    days = ["2026-01-05", "2026-01-05", "2026-01-09"]
    figures = shift_figures(worked(["b", "c", "d"], days, shift_hours=30 / 3600, wage=20, days_per_year=200))
    assert [day.finish_seconds for day in figures.days] == [32, 22]
    assert (figures.mean_day_seconds, figures.busiest_picker_seconds) == (27, 16)
    assert figures.days_over_shift == 1
    assert [zone.days_over_shift for zone in figures.zones] == [1, 0]
    assert figures.hours_per_year == pytest.approx(1.5)
    assert figures.cost_per_year == pytest.approx(30)


def test_orders_without_dates_make_one_day_that_says_nothing_of_a_year():
    figures = shift_figures(worked(["a"] * 5, wage=20))
    assert [day.trips for day in figures.days] == [5]
    assert (figures.hours_per_year, figures.cost_per_year) == (None, None)


def test_a_short_last_day_does_not_shrink_the_year():
    figures = shift_figures(worked(["a"] * 5, orders_per_day=2, days_per_year=300))
    assert [day.trips for day in figures.days] == [2, 2, 1]
    assert figures.hours_per_year == pytest.approx(1)
    assert figures.cost_per_year is None


def test_a_day_without_trips_and_a_zone_without_picks_give_zeros():
    figures = shift_figures(worked(["a", "x"], ["2026-01-05", "2026-01-06"]))
    empty_day, idle_zone = figures.days[1], figures.zones[1]
    assert (empty_day.trips, empty_day.utilization, empty_day.picks_per_hour) == (0, 0, 0)
    assert (idle_zone.utilization, idle_zone.idle_seconds) == (0, 6)


@pytest.mark.parametrize("baskets", [[], ["a"]])
def test_no_trips_at_all_give_zeros(baskets):
    figures = shift_figures(worked(baskets, plan=Plan.empty()))
    assert (figures.overall.distance, figures.mean_day_seconds, figures.busiest_picker_seconds) == (0, 0, 0)
    assert len(figures.zones) == 2


def test_a_speed_of_zero_is_refused():
    with pytest.raises(InputError, match="speed must be above 0"):
        ShiftSettings(speed=0)


def test_trips_of_other_orders_are_refused():
    with pytest.raises(ValueError, match="not those of these orders"):
        work_shift(PAPER.layout, PAPER.recent, walk(PAPER.layout, PAPER.fitted, PAPER.current), PAPER.shift)


@given(
    seed=st.integers(0, 999),
    teams=st.tuples(*[st.integers(1, 3)] * 3),
    release=st.sampled_from(["day", "order"]),
    seconds=st.sampled_from([0, 2.5]),
)
def test_the_timeline_adds_up(seed, teams, release, seconds):
    project = random_project(seed, orders=60, days=5)
    layout = staffed(project.layout, *teams)
    trips = walk(layout, project.fitted, project.current)
    shift = work_shift(layout, project.fitted, trips, ShiftSettings(1.3, seconds, seconds, release=release))
    figures = shift_figures(shift)

    for rows in (figures.zones, figures.pickers, figures.days):
        assert sum(row.distance for row in rows) == pytest.approx(trips.total)
        assert sum(row.idle_seconds for row in rows) == pytest.approx(figures.overall.idle_seconds)
    assert np.array_equal(shift.picker_zone[shift.picker], trips.zone)
    for picker, row in enumerate(figures.pickers):
        idle = 0.0
        for day, length in enumerate(shift.day_seconds):
            own = (shift.picker == picker) & (shift.day == day)
            gaps = np.append(shift.start[own], length) - np.append(0, shift.end[own])
            assert (gaps >= 0).all()
            idle += gaps.sum()
        assert row.idle_seconds == pytest.approx(idle, abs=1e-6)
        assert row.busy_seconds + row.idle_seconds == pytest.approx(shift.day_seconds.sum())
