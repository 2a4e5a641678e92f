import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sim import Orders, Plan, walk
from sim.route import route
from sim.traffic import traffic
from tests.instances import paper_project, random_project, scattered_layout

PAPER = paper_project()


def test_stretches_count_each_pass():
    counted = traffic(PAPER.layout, Orders.from_lists(["a", "ab", "b"]), PAPER.current)
    rows = np.column_stack([counted.starts, counted.ends, counted.passes]).tolist()
    assert rows == [[0, -1, 0, 0, 6], [0, 0, 0, 2, 6], [0, 2, 0, 6, 4]]


def test_no_trips_make_no_traffic():
    assert len(traffic(PAPER.layout, PAPER.fitted, Plan.empty()).passes) == 0


def test_a_checkpoint_can_end_the_count():
    def give_up():
        raise TimeoutError

    with pytest.raises(TimeoutError):
        traffic(PAPER.layout, PAPER.fitted, PAPER.current, give_up)


@settings(max_examples=12)
@given(seed=st.integers(0, 999))
def test_the_counts_are_those_of_the_true_paths(seed):
    project = random_project(seed, scattered_layout(seed, aisles=8), orders=30)
    given_to_all = project.layout, project.fitted, project.current
    counted, trips = traffic(*given_to_all), walk(*given_to_all)
    paths = [route(*given_to_all, *trip).points for trip in zip(trips.order, trips.zone, strict=True)]
    low = np.vstack([np.minimum(path[:-1], path[1:]) for path in paths]) - 1e-6
    high = np.vstack([np.maximum(path[:-1], path[1:]) for path in paths]) + 1e-6
    probes = (counted.starts + (counted.ends - counted.starts) / np.pi)[:, None]  # Never on a pick.
    covers = ((low <= probes) & (probes <= high)).all(axis=2)
    assert counted.passes.tolist() == covers.sum(axis=1).tolist()
    assert counted.distance == pytest.approx(trips.total)
