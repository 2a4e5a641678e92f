from dataclasses import replace

import pytest

from csas_gui.project.running import scenario_by_hand
from csas_gui.ui.document.document import Document
from csas_gui.ui.workspaces.replay.workspace import ReplayWorkspace
from sim import Plan
from tests.instances import paper_project


@pytest.fixture
def proposed():
    """The paper project, and a proposal that brings c from aisle 02 to the front of aisle 01.

    Its fitted orders 1 to 4 walk 14, 22, 40 and 6 m today, and 14, 6, 28 and 6 m under the proposal.
    """
    project = paper_project()
    plan = Plan.from_names(project.layout, project.current.to_names(project.layout) | {"c": "01-R-01-1"})
    return project.with_scenario(replace(scenario_by_hand(project, "<b>Nearer", plan), id="nearer"))


@pytest.fixture
def open_replay(qtbot, settle):
    def opened(project):
        workspace = ReplayWorkspace(Document(project))
        qtbot.addWidget(workspace)
        workspace.resize(1366, 440)
        with qtbot.waitActive(workspace):
            workspace.show()
        workspace.player.clock.set_speed(1)
        settle()
        workspace.setFocus()
        return workspace

    return opened


@pytest.fixture
def replay(open_replay, proposed):
    """Paused at the start of the first day, which holds orders 1 and 2."""
    workspace = open_replay(proposed)
    workspace.player.play_day(0)
    workspace.player.clock.pause()
    return workspace
