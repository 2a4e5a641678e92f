import json
import os
import signal
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pytest

from csas_gui.cli import optimize, simulate, terminal
from csas_gui.files.layout_file import layout_to_json
from csas_gui.files.project_file import save_project
from csas_gui.start import main
from tests.csas_gui.project.shelved import shelved_project
from tests.instances import paper_project, row

FILES = ["--layout", "layout.json", "--orders", "orders.csv"]
OPTIMIZE = ["optimize", *FILES, "--out", "new.csv"]
SIMULATE = ["simulate", *FILES, "--plan", "plan.csv"]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "layout.json").write_text(json.dumps(layout_to_json(row())))
    (tmp_path / "orders.csv").write_text("order,sku\n1,a\n1,b\n1,b\n2,a\n2,c\n3,c\n3,d\n4,a\n")
    (tmp_path / "recent.csv").write_text("order,sku\n5,d\n6,b\n")
    (tmp_path / "plan.csv").write_text("sku,slot\na,01-L-01-1\nb,01-R-03-1\nc,02-L-02-1\nd,03-L-01-1\n")
    return tmp_path


@pytest.fixture
def answer(capsys):
    def run(*arguments):
        assert main([*arguments, "--json"]) == 0
        return json.loads(capsys.readouterr().out)

    return run


def test_simulate_gives_the_figures_worked_on_paper(answer):
    result = answer(*SIMULATE)
    assert [result[key] for key in ("distance", "trips", "orders", "lines", "unslotted_lines")] == [
        82,
        5,
        4,
        7,
        0,
    ]
    zones = [(zone["id"], zone["distance"], zone["trips"], zone["utilization"]) for zone in result["zones"]]
    assert zones == [("1", 60, 4, 1), ("2", 22, 1, pytest.approx(22 / 60))]


def test_simulate_prints_a_table_and_warns_of_picks_without_a_slot(folder, capsys):
    (folder / "plan.csv").write_text("sku,slot\na,01-L-01-1\nb,01-R-03-1\nc,02-L-02-1\n")
    assert main([*SIMULATE, "--wage", "20", "--orders-per-day", "2"]) == 0
    out, err = capsys.readouterr()
    assert "60.0 m" in out
    assert "which cost" in out
    assert "1 pick left out, of SKUs that have no slot: d" in err


@pytest.mark.parametrize("method", ["distance", "exact", "frequency", "random", "csas-15"])
def test_a_written_plan_and_project_measure_what_optimize_said(answer, folder, method):
    extras = [
        "--current",
        "plan.csv",
        "--recent",
        "recent.csv",
        "--moves-out",
        "m.csv",
        "--save-project",
        "p.csas",
    ]
    result = answer(*OPTIMIZE, *extras, "--method", method, "--steps", "2000")
    assert (result["method"], result["baseline_distance"], result["recent_baseline_distance"]) == (
        method,
        82,
        36,
    )
    assert answer("simulate", *FILES, "--plan", "new.csv")["distance"] == result["distance"]
    assert answer("report", "p.csas", "--out", "r.xlsx")["scenarios"][0]["distance"] == result["distance"]
    assert len((folder / "m.csv").read_text(encoding="utf-8").splitlines()) > result["moves"]
    assert (folder / "r.xlsx").exists()


def test_a_cart_of_two_orders_shares_its_trips(answer):
    result = answer(*SIMULATE, "--cart-orders", "2")  # Zone 1: 30 and 22 m. Zone 2: 22 m.
    assert [result[key] for key in ("distance", "batches", "trips", "labour_seconds")] == [74, 2, 3, 74]


def test_shelves_and_sizes_give_labour_refills_and_misfits(answer, folder):
    (folder / "layout.json").write_text(json.dumps(layout_to_json(shelved_project().layout)))
    (folder / "skus.csv").write_text("sku,length (cm),width (cm),height (cm)\na,50,100,100\nb,200,10,10\n")
    result = answer(*SIMULATE, "--skus", "skus.csv", "--refill-seconds", "10")
    # Two of a fit a shelf and b does not fit; each of the 7 picks takes a second at the shelf.
    assert (result["refills"], result["misfits"]) == (3 / 2 + 1, 1)
    assert result["labour_seconds"] == 82 + 7 + 25


def test_a_project_is_planned_from_all_its_orders_and_tested_by_a_trial(answer, folder):
    (folder / "recent.csv").write_text("order,sku\n" + "".join(f"{n},d\n" for n in range(5, 10)))
    common = ["--current", "plan.csv", "--method", "frequency"]
    earlier = answer(*OPTIMIZE, *common, "--recent", "recent.csv", "--save-project", "p.csas")
    whole = answer(*OPTIMIZE, *common, "--orders", "recent.csv")
    saving = ["--out", "floor.csv", "--save-project", "p.csas"]
    result = answer("optimize", "--project", "p.csas", "--method", "frequency", *saving)
    assert answer(*SIMULATE, "--orders", "recent.csv", "--plan", "floor.csv")["distance"] == whole["distance"]
    for key in ("distance", "baseline_distance", "saving", "labour_seconds"):
        assert result[key] == whole[key]
    assert result["recent_distance"] == earlier["recent_distance"] == 5 * 10
    assert (result["expected"]["saving"], result["expected"]["unseen"]) == (earlier["recent_saving"], True)
    assert [each["stale"] for each in answer("report", "p.csas")["scenarios"]] == [False, False]


def test_no_command_states_a_saving_while_the_depot_is_a_guess(answer, capsys):
    save_project(replace(paper_project(), assumed=frozenset({"depot"})), "p.csas")
    planning = ["optimize", "--project", "p.csas", "--method", "frequency"]
    result = answer(*planning, "--save-project", "p.csas")
    (reported,) = answer("report", "p.csas")["scenarios"]
    assert {each[key] for each in (result, reported) for key in ("saving", "recent_saving", "expected")} == {
        None
    }
    assert main(planning) == 0
    out = capsys.readouterr().out
    assert "place the depot" in out
    assert "%" not in out


def test_figures_are_null_where_their_input_is_missing(answer):
    result = answer(*OPTIMIZE, "--method", "exact")
    assert (result["distance"], result["proven"]) == (32, True)
    assert {result[key] for key in ("baseline_distance", "recent_distance", "moves")} == {None}


def test_random_storage_is_a_baseline_where_the_skus_need_the_classed_slots(answer, folder):
    layout = layout_to_json(row("1", bays=2))
    layout["aisles"][0]["left"]["classes"] = {"2-1": "cold"}
    (folder / "layout.json").write_text(json.dumps(layout))
    (folder / "skus.csv").write_text("sku,storage class\na,cold\n")
    assert answer(*OPTIMIZE, "--skus", "skus.csv", "--method", "exact")["distance"] == 10 + 10 + 6 + 10


def test_a_zone_without_slots_does_not_count_towards_balance(answer, folder):
    layout = layout_to_json(row("11"))
    layout["zones"] += [{"id": "spare", "block": "A"}, {"id": "planned", "block": "B"}]
    (folder / "layout.json").write_text(json.dumps(layout))
    result = answer(*OPTIMIZE, "--balance", "0", "--steps", "2000")
    assert (result["distance"], result["warnings"]) == (32, [])


def test_ctrl_c_keeps_the_best_plan_so_far(answer, folder, monkeypatch):
    sent = []

    def interrupt(_, progress):
        if progress.distance is not None and not sent:
            sent.append(signal.raise_signal(signal.SIGINT))

    monkeypatch.setattr(terminal.ProgressBar, "show", interrupt)
    assert answer(*OPTIMIZE, "--seconds", "3600")["cancelled"]
    assert len((folder / "new.csv").read_text(encoding="utf-8").splitlines()) == 5


def test_ctrl_c_after_the_solve_does_not_lose_the_plan(answer, folder, monkeypatch):
    evaluate = optimize.evaluate
    monkeypatch.setattr(optimize, "evaluate", lambda p: signal.raise_signal(signal.SIGINT) or evaluate(p))
    answer(*OPTIMIZE, "--method", "frequency")
    assert (folder / "new.csv").exists()


def test_ctrl_c_within_compiled_code_ends_plainly(capsys, monkeypatch):
    def walk(*_):
        raise SystemError from KeyboardInterrupt()

    monkeypatch.setattr(simulate, "work_shift", walk)
    assert main(SIMULATE) == 130
    assert capsys.readouterr().err.endswith("csas: Interrupted.\n")


@pytest.mark.skipif(sys.platform != "linux", reason="Other systems have no device that is always full.")
def test_a_full_disk_under_standard_output_gets_a_message():
    command = [sys.executable, "-c", "from csas_gui.start import main; raise SystemExit(main())", *SIMULATE]
    with Path("/dev/full").open("wb") as full:
        result = subprocess.run(command, stdout=full, stderr=subprocess.PIPE, text=True, check=False)
    assert result.returncode == 2
    assert result.stderr.splitlines()[-1].startswith("csas: The command could not finish")


OVERLAPPING = json.dumps(layout_to_json(row())).replace('"x": 4.0', '"x": 3.5')


@pytest.mark.parametrize(
    ("arguments", "name", "text", "message"),
    [
        ([*SIMULATE, "--layout", "gone.json"], "", "", "gone.json"),
        (SIMULATE, "layout.json", OVERLAPPING, "racks of aisles 01 and 02 overlap"),
        (SIMULATE, "plan.csv", "sku,slot\na,09-L-01-1\n", "09-L-01-1"),
        (SIMULATE, "plan.csv", "sku,slot\na,01-L-01-1\nb,01-L-01-1\n", "01-L-01-1"),
        (SIMULATE, "orders.csv", "", "orders.csv"),
        (SIMULATE, "orders.csv", "order,sku\n", "orders.csv"),
        (
            OPTIMIZE,
            "orders.csv",
            "order,sku\n" + "".join(f"1,s{n}\n" for n in range(19)),
            "19 SKUs but only 18",
        ),
        ([*SIMULATE, "--speed", "0"], "", "", "speed must be above 0"),
        ([*SIMULATE, "--speed", "1e-320"], "", "", "speed must be between"),
        ([*SIMULATE, "--pick-seconds", "1e308"], "", "", "per pick must be between"),
        ([*OPTIMIZE, "--method", "csas-17"], "", "", "no method 'csas-17'"),
        ([*OPTIMIZE, "--seconds", "soon"], "", "", "--seconds"),
        ([*OPTIMIZE, "--max-moves", "3"], "", "", "needs the current plan"),
        ([*OPTIMIZE, "--out", "orders.csv"], "", "", "given twice"),
        ([*OPTIMIZE, "--out", "nowhere/new.csv"], "", "", "folder does not exist"),
        ([*SIMULATE, "--cart-orders", "0"], "", "", "at least 1 order"),
        ([*SIMULATE, "--cart-units", "9"], "", "", "quantit"),
        ([*OPTIMIZE, "--batching", "recorded"], "", "", "--batch-column"),
        ([*OPTIMIZE, "--project", "p.csas"], "", "", "leave out --layout and --orders"),
        (["optimize", *FILES], "", "", "Give --out"),
        (
            ["optimize", "--project", "p.csas", "--out", "x.csv", "--moves-out", "x.csv"],
            "",
            "",
            "given twice",
        ),
        (["report", "orders.csv"], "", "", "not a CSAS Planner project"),
        (["gone.csas"], "", "", "does not exist"),
    ],
)
def test_bad_input_gets_one_plain_message(folder, capsys, arguments, name, text, message):
    if name:
        (folder / name).write_text(text)
    assert main(arguments) == 2
    out, err = capsys.readouterr()
    assert not out
    assert message in err.splitlines()[-1]
    assert err.count("csas: ") == 1


def test_demo_prints_its_savings(capsys):
    assert main(["demo", "--steps", "20000"]) == 0
    out = capsys.readouterr().out
    assert "synthetic" in out
    assert float(out.splitlines()[-1].split("%")[0].split()[-1]) > 10


@pytest.mark.skipif(sys.platform != "linux", reason="Other systems always have a screen.")
@pytest.mark.parametrize("screen", [{}, {"QT_QPA_PLATFORM": "no-such-platform"}])
def test_without_a_screen_the_program_says_what_to_do(screen):
    settings = {
        k: v for k, v in os.environ.items() if k not in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    }
    command = [sys.executable, "-c", "from csas_gui.start import main; raise SystemExit(main([]))"]
    result = subprocess.run(command, env=settings | screen, capture_output=True, text=True, check=False)
    assert result.returncode == 2
    assert "csas demo" in result.stderr or "apt-get install" in result.stderr


@pytest.mark.skipif(sys.platform == "win32", reason="Links need a privilege there.")
def test_an_output_that_is_a_link_to_itself_is_refused(folder, capsys):
    (folder / "new.csv").symlink_to("new.csv")
    assert main(OPTIMIZE) == 2
    assert "a link which leads to itself" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("flags", "named"), [("--wave 5", "--batching nearby"), ("--batching nearby", "--cart-orders")]
)
def test_a_cart_flag_that_changes_nothing_is_pointed_out(capsys, flags, named):
    assert main([*SIMULATE, *flags.split()]) == 0
    assert named in capsys.readouterr().err
