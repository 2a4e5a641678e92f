from dataclasses import replace

import numpy as np
import pytest

from csas_gui.files.project_file import open_project, save_project
from csas_gui.project.basis import is_stale
from csas_gui.project.project import Handling
from csas_gui.project.running import run_scenario
from csas_gui.project.scenario import Scenario
from csas_gui.project.worklist import known_worklist, with_batches_done, worklist_of
from sim import InputError
from solver import Frequency
from tests.instances import random_project


@pytest.fixture
def project():
    made = replace(random_project(skus=60), handling=Handling(batch_size=4))
    made = replace(made, current=made.current.only(np.arange(60) % 7 > 0))
    return made.with_scenario(run_scenario(made, Scenario("Fast first", Frequency())))


def marked(project, done):
    (scenario,) = project.scenarios
    return with_batches_done(project, scenario, worklist_of(project, scenario).moves, done)


@pytest.mark.parametrize("done", [1, 3, 12])
def test_a_list_goes_on_with_the_same_batches_even_after_reopening(project, done, tmp_path):
    moves = worklist_of(project, *project.scenarios).moves
    save_project(marked(project, done), tmp_path / "begun.csas")
    later = open_project(tmp_path / "begun.csas")
    assert later.current == moves.plan_after(done)
    assert not is_stale(later, *later.scenarios)
    assert known_worklist(later, *later.scenarios) is None

    worklist = worklist_of(later, *later.scenarios)
    assert (worklist.done, worklist.moves.batches) == (done, moves.batches)


def test_taking_the_marks_back_restores_the_current_plan(project):
    assert marked(marked(project, 5), 0).current == project.current


@pytest.mark.parametrize(
    "change",
    [
        lambda project: replace(project, handling=Handling(batch_size=6)),
        lambda project: replace(project, current=project.current.with_sku_at(1, project.current.slots[2])),
    ],
)
def test_a_list_that_no_longer_fits_starts_afresh_from_the_current_plan(project, change):
    later = change(marked(project, 2))
    worklist = worklist_of(later, *later.scenarios)
    assert (worklist.done, worklist.moves.start) == (0, later.current)
    assert worklist.moves.plan_after(len(worklist.moves.batches)) == later.scenarios[0].plan


def test_a_damaged_note_of_progress_is_ignored(project):
    (scenario,) = project.scenarios
    damaged = replace(scenario, outcome=replace(scenario.outcome, details={"moves_done": [1]}))
    assert worklist_of(project, damaged).done == 0


def test_a_stale_scenario_stays_stale(project):
    stale = replace(project, sku_classes={"s1": "heavy"})
    later = marked(stale, 1)
    assert is_stale(later, *later.scenarios)


def test_there_is_no_list_without_a_current_plan(project):
    with pytest.raises(InputError, match="Import the current locations"):
        worklist_of(replace(project, current=None), *project.scenarios)
