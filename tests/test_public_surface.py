import re
from pathlib import Path

import pytest

import sim
import solver
from csas_gui import api

PAGE = (Path(__file__).parent.parent / "docs" / "python.md").read_text(encoding="utf-8")


@pytest.mark.parametrize("package", [sim, solver, api])
def test_every_public_name_is_in_the_manual(package):
    assert [name for name in package.__all__ if not re.search(rf"[`.]{name}\b", PAGE)] == []


def test_the_manuals_example_runs(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    exec(re.search(r"```python\n(.*?)```", PAGE, re.DOTALL)[1], {})
    assert "less walking" in capsys.readouterr().out
    assert len((tmp_path / "plan.csv").read_text(encoding="utf-8").splitlines()) == 360
