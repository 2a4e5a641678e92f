import subprocess
import sys

import pytest

# In a process of its own, which ends with a crash if the guard fails.
SCRIPT = """
import importlib
from csas_gui.ui.document.document import Document
from csas_gui.ui.document.tasks import Task
from csas_gui.ui.shell.application import make_application

application = make_application(str)
module, name = {place!r}
kind = getattr(importlib.import_module(module), name)
kind.refresh = lambda *_: [][0]
try:
    kind(Document()).show()
except IndexError:
    print("caught")
Task.join_all()
"""


@pytest.mark.parametrize(
    "place",
    [("csas_gui.ui.workspaces.base", "Workspace"), ("csas_gui.ui.workspaces.compare.page", "Page")],
    ids=["loaded at the start", "loaded later"],
)
def test_an_error_while_a_view_is_shown_does_not_crash_the_program(place):
    command = [sys.executable, "-c", SCRIPT.format(place=place)]
    ended = subprocess.run(command, capture_output=True, text=True, check=False)
    assert ended.returncode == 0
    assert "caught" in ended.stdout or "IndexError" in ended.stderr
