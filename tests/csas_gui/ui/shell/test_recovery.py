from dataclasses import replace

import pytest

from csas_gui.files.project_file import open_project, save_project
from tests.instances import paper_project


@pytest.mark.parametrize("changed_meanwhile", [False, True])
def test_a_recovered_project_is_saved_to_its_own_file(
    window, start, settle, answers, tmp_path, changed_meanwhile
):
    window.document.edit("Change the unit", replace(window.document.project, unit="ft"))
    window.files.recovery.save_copy()
    settle()
    window.files.recovery._lock.unlock()  # As when its process dies.
    if changed_meanwhile:
        save_project(paper_project(), tmp_path / "mine.csas")
    second = start()
    answers.append("Recover")
    assert second.files.offer_recovery()
    assert second.files.path == tmp_path / "mine.csas"
    assert second.files.save() is not changed_meanwhile
    assert open_project(tmp_path / "mine.csas").unit == ("m" if changed_meanwhile else "ft")
