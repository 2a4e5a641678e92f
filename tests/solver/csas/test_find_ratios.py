import threading

import pytest

from solver import FindRatios, Stop, preset, solve
from solver.csas.presets import PRESET_NUMBERS
from tests.instances import paper_project, random_project, row

STOP = Stop(steps=60_000)
PROJECT = random_project(
    layout=row("12345", bays=4, levels=2, blocks={"4": "B", "5": "B"}), skus=76, orders=900
)


def test_it_beats_every_preset_and_its_scenario_gives_the_plan_again():
    found, problem = solve(PROJECT.problem(), FindRatios(), STOP, threads=3), PROJECT.problem()
    assert found.distance < min(solve(problem, preset(number), STOP).distance for number in PRESET_NUMBERS)
    assert solve(problem, found.found_method, STOP).plan == found.plan
    assert solve(problem, FindRatios(), STOP, threads=1).plan == found.plan
    assert "best of the 16 presets" in found.notes[0]


def test_cancelling_at_once_still_gives_a_scenario():
    cancel = threading.Event()
    cancel.set()
    found = solve(PROJECT.problem(), FindRatios(), cancel=cancel)
    assert [model.block for model in found.found_method.blocks] == ["A", "B"]


@pytest.mark.parametrize("seconds", [0.001, 0.5])
def test_a_short_time_limit_gives_a_scenario(seconds):
    assert solve(paper_project().problem(), FindRatios(), Stop(seconds=seconds)).found_method.kind == "csas"
