import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sim import Orders, Plan, walk
from sim.traffic import traffic
from tests.instances import paper_project, random_project, scattered_layout

PAPER = paper_project()


def test_stretches_count_each_pass():
    counted = traffic(PAPER.walk(Orders.from_lists(["a", "ab", "b"]), PAPER.current))
    rows = np.column_stack([counted.starts, counted.ends, counted.passes]).tolist()
    assert rows == [[0, -1, 0, 0, 6], [0, 0, 0, 2, 6], [0, 2, 0, 6, 4]]


def test_no_trips_make_no_traffic():
    assert len(traffic(PAPER.walk(PAPER.fitted, Plan.empty())).passes) == 0


def test_a_checkpoint_can_end_the_count():
    def give_up():
        raise TimeoutError

    with pytest.raises(TimeoutError):
        traffic(PAPER.walk(PAPER.fitted, PAPER.current), give_up)


@settings(max_examples=12)
@given(seed=st.integers(0, 999))
def test_the_counts_are_those_of_the_true_paths(seed):
    project = random_project(seed, scattered_layout(seed, aisles=8), orders=30)
    given_to_all = project.layout, project.fitted, project.current
    trips = walk(*given_to_all)
    counted = traffic(trips)
    paths = [trips.route(trip).points for trip in range(len(trips))]
    low = np.vstack([np.minimum(path[:-1], path[1:]) for path in paths]) - 1e-6
    high = np.vstack([np.maximum(path[:-1], path[1:]) for path in paths]) + 1e-6
    probes = (counted.starts + (counted.ends - counted.starts) / np.pi)[:, None]  # Never on a pick.
    covers = ((low <= probes) & (probes <= high)).all(axis=2)
    assert counted.passes.tolist() == covers.sum(axis=1).tolist()
    assert counted.distance == pytest.approx(trips.total)
