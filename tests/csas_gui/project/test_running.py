import numpy as np
import pytest

from csas_gui.project.project import History, Project
from csas_gui.project.running import usual_stop
from sim import Orders


@pytest.mark.parametrize(("lines", "seconds"), [(3, 5), (500_000, 20), (9_000_000, 180)])
def test_a_longer_history_is_searched_for_longer(lines, seconds):
    orders = Orders(("a",), ("1",), np.array([0, lines]), np.zeros(lines, int))
    assert usual_stop(Project(history=History.split(orders, 1))).seconds == seconds
