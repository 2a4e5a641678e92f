import errno
from pathlib import Path

import pytest

from csas_gui.files import safe_write
from sim import InputError


def refuse(*_):
    raise PermissionError(errno.EACCES, "in use")


def test_a_file_that_is_held_for_a_moment_is_replaced_all_the_same(tmp_path, monkeypatch):
    attempts = iter([refuse, refuse, Path.replace])
    monkeypatch.setattr(Path, "replace", lambda *paths: next(attempts)(*paths))
    with safe_write.replacing(tmp_path / "plan.csv") as draft:
        draft.write_text("new")
    assert (tmp_path / "plan.csv").read_text() == "new"


def test_a_file_that_another_program_holds_is_noticed_before_the_work(tmp_path, monkeypatch):
    (path := tmp_path / "plan.xlsx").touch()
    monkeypatch.setattr(Path, "open", refuse)
    with pytest.raises(InputError, match="another program has the file open"):
        safe_write.check_writable(path)
