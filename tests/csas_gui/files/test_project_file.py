import errno
import io
import json
import os
import subprocess
import sys
import zipfile
from dataclasses import replace
from datetime import date
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from csas_gui.files import archive
from csas_gui.files.project_file import open_project, save_project
from csas_gui.project.figures import evaluate
from csas_gui.project.project import Backdrop, Handling, History, Project
from csas_gui.project.running import run_scenario, with_plan
from csas_gui.project.scenario import Scenario
from sim import InputError, Orders, ShiftSettings
from solver import Distance, Exact, FindRatios, Frequency, Rules, Stop, preset
from tests.instances import paper_project, random_plan, random_project, scattered_layout


def orders_of(project):
    return [
        (orders.ids, orders.starts.tolist(), orders.picks.tolist(), str(orders.days))
        for orders in (project.fitted, project.recent)
    ]


@pytest.fixture
def saved(tmp_path):
    project = paper_project()
    path = tmp_path / "old.csas"
    save_project(project.with_scenario(run_scenario(project, Scenario("F", Frequency()))), path)
    return path


def rewrite(path, name, change):
    with zipfile.ZipFile(path) as file:
        members = {member: file.read(member) for member in file.namelist()}
    members[name] = change(members[name])
    with zipfile.ZipFile(path, "w") as file:
        for member, data in members.items():
            if data is not None:
                file.writestr(member, data)


def npy(values, dtype="<i4"):
    buffer = io.BytesIO()
    np.save(buffer, np.array(values, dtype))
    return lambda _: buffer.getvalue()


def entry(**changes):
    return lambda data: json.dumps(json.loads(data) | changes).encode()


@given(st.integers(0, 20), st.lists(st.text(min_size=1), min_size=8, max_size=8, unique=True), st.booleans())
def test_a_project_comes_back_whole_and_fresh(tmp_path_factory, seed, skus, dated):
    project = random_project(seed, scattered_layout(seed), skus=8, orders=30, days=9 if dated else None)
    skus = tuple(skus)
    project = Project(
        skus[0],
        project.layout,
        History(replace(project.fitted, skus=skus), replace(project.recent, skus=skus)),
        replace(project.current, skus=skus),
        replace(project.current, skus=skus).only(np.arange(8) < 2),
        {skus[1]: skus[2]},
        {skus[3]: "cold"},
        (Scenario("Failed", FindRatios(), error="No."),),
        ShiftSettings(1.25, wage=20),
        Handling(4, 2.5),
        "ft",
        Backdrop(b"\x89PNG", 1, 2, 30.5),
    )
    for method in (Distance(12), preset(seed % 16 + 1), Exact(skus[:2])):
        scenario = Scenario(skus[4], method, Rules(False, 3, 10), Stop(steps=5), seed)
        project = project.with_scenario(with_plan(project, scenario, random_plan(seed, project.layout, skus)))
    path = tmp_path_factory.mktemp("trip") / "größe.csas"
    save_project(project, path)
    opened = open_project(path)
    assert orders_of(opened) == orders_of(project)
    assert replace(opened, history=project.history) == project
    assert not evaluate(opened).stale


def test_an_unfinished_project_can_be_saved(tmp_path):
    save_project(Project(), tmp_path / "blank.csas")
    assert evaluate(open_project(tmp_path / "blank.csas")).obstacle == "The layout has no racks."


def test_format_1_opens_with_its_figures():
    project = open_project(Path(__file__).parent / "formats" / "version-1.csas")
    evaluation = evaluate(project)
    assert (evaluation.baseline.fitted.total, evaluation.baseline.recent.total) == (82, 36)
    names = ["frequency", "distance", "csas-15", "exact", "random", "by-hand", "find-ratios"]
    assert [scenario.method.name for scenario in project.scenarios] == names
    assert evaluation.of(project.scenarios[3].id).fitted.total == 32
    assert not evaluation.stale
    assert evaluation.of(project.scenarios[0].id).expected.unseen


def test_format_2_opens_with_its_figures_and_is_saved_as_it_was(tmp_path):
    project = open_project(Path(__file__).parent / "formats" / "version-2.csas")
    evaluation = evaluate(project)
    done, edited = (evaluation.of(scenario.id).expected for scenario in project.scenarios)
    assert (evaluation.baseline.fitted.total, evaluation.stale) == (10 + 10 + 6, set())
    assert (done.footing, done.before.metres, done.after.metres) == ("unseen", 22 + 14, 10 + 10)
    assert (edited.footing, edited.before.metres, edited.after.metres) == ("edited", 10 + 6, 20 + 12)
    assert (project.stock.extra_slots, project.stock.retired) == ({17: "a"}, {"gone"})
    assert project.move_record.rounds[0].done_on == (date(2026, 1, 8),) * 2
    assert (project.fitted.units.sum(), project.selected) == (14, project.scenarios[0].id)
    save_project(project, tmp_path / "again.csas")
    assert replace(open_project(tmp_path / "again.csas"), history=project.history) == project


@pytest.mark.parametrize(
    ("name", "change", "message"),
    [
        ("project.json", entry(version=3), "a newer version"),
        ("project.json", entry(format="other"), "not a CSAS Planner project"),
        ("project.json", entry(unit="yd"), "project.unit cannot be 'yd'"),
        ("project.json", entry(shift={"speed": 0}), "walking speed"),
        ("project.json", lambda _: b"[" * 100_000, "nested too deeply"),
        ("skus.json", lambda _: b'["a", "a", "c", "d"]', "a SKU twice"),
        ("fitted/picks.npy", lambda _: None, "fitted/picks.npy is missing"),
        ("fitted/picks.npy", npy([0, 1, 0, 2, 2, 3, 9]), "names a SKU"),
        ("fitted/picks.npy", npy([0, 0, 0, 2, 2, 3, 0]), "twice in one order"),
        ("fitted/starts.npy", npy([0, 9, 4, 6, 7], "<i8"), "does not rise"),
        ("plans/current.npy", npy([0, 1, 2, 99]), "a slot that its layout does not have"),
        ("plans/current.npy", npy([0, 1, 2, 2]), "same slot"),
        ("plans/current.npy", npy([0, 1, 2, {}], object), "not a list of 4 values"),
    ],
)
def test_a_damaged_part_is_named_and_the_file_stays_untouched(saved, name, change, message):
    rewrite(saved, name, change)
    before = saved.read_bytes()
    with pytest.raises(InputError, match=f"old.csas.*{message}"):
        open_project(saved)
    assert saved.read_bytes() == before


def test_any_flipped_byte_is_refused_or_harmless(saved):
    whole, expected = saved.read_bytes(), orders_of(open_project(saved))
    refused = 0
    for place in range(0, len(whole), 7):
        saved.write_bytes(whole[:place] + bytes([whole[place] ^ 0x55]) + whole[place + 1 :])
        try:
            assert orders_of(open_project(saved)) == expected
        except InputError:
            refused += 1
    assert refused


def test_a_file_that_unpacks_too_large_is_refused(saved, monkeypatch):
    monkeypatch.setattr(archive, "MAX_UNPACKED_BYTES", 100)
    with pytest.raises(InputError, match="unpacks to more than the limit"):
        open_project(saved)


def test_a_save_that_is_killed_leaves_the_old_project(saved):
    before = saved.read_bytes()
    script = (
        "import os, sys\n"
        "from csas_gui.files import archive, project_file\n"
        "from csas_gui.project import project\n"
        "archive.Archive.write_array = lambda *_: os._exit(9)\n"
        "project_file.save_project(project.Project(), sys.argv[1])"
    )
    assert subprocess.run([sys.executable, "-c", script, saved], check=False).returncode == 9
    assert saved.read_bytes() == before


@pytest.mark.parametrize(
    ("owner", "step", "code", "message"),
    [
        (zipfile.ZipFile, "writestr", errno.ENOSPC, "the disk is full"),
        (os, "fsync", errno.ENOSPC, "the disk is full"),
        (Path, "touch", errno.EROFS, "the folder is read-only"),
        (Path, "replace", errno.EACCES, "another program has the file open"),
    ],
)
def test_each_failed_save_has_its_message_and_leaves_the_old_project(
    saved, monkeypatch, owner, step, code, message
):
    def fail(*_, **__):
        raise OSError(code, "")

    before = saved.read_bytes()
    monkeypatch.setattr(owner, step, fail)
    with pytest.raises(InputError, match=message):
        save_project(Project(), saved)
    assert saved.read_bytes() == before
    assert list(saved.parent.iterdir()) == [saved]


def test_a_disk_that_really_runs_out_leaves_the_old_project(saved):
    resource = pytest.importorskip("resource")
    before, limits = saved.read_bytes(), resource.getrlimit(resource.RLIMIT_FSIZE)
    large = Project(history=History.split(Orders.from_lists([str(n)] for n in range(200_000))))
    resource.setrlimit(resource.RLIMIT_FSIZE, (500_000, limits[1]))
    try:
        with pytest.raises(InputError, match="was not written"):
            save_project(large, saved)
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert saved.read_bytes() == before
