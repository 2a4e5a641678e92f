import csv
from dataclasses import replace

import pytest
from python_calamine import CalamineWorkbook

from csas_gui.files.layout_file import write_layout
from csas_gui.files.loading.load import Sources, load_project
from csas_gui.files.results import write_comparison, write_moves, write_plan
from csas_gui.files.results.assumptions import RANDOM_BASELINE, SYNTHETIC, assumptions
from csas_gui.files.results.comparison import STALE
from csas_gui.files.results.moves import working_days
from csas_gui.files.results.sheets import Sheet, SheetColumn, write_sheet
from csas_gui.files.tables.options import Role, TableFile
from csas_gui.files.tables.table import open_table
from csas_gui.project.project import History, Project
from csas_gui.project.running import scenario_by_hand
from csas_gui.project.scenario import Scenario
from sim import InputError, Orders, Plan, Rack, ShiftSettings
from solver import Frequency, move_list
from tests.instances import paper_project, random_plan, random_project, row

AWKWARD = (
    "=1+1",
    "<b>x",
    "0017",
    "90.750",
    "NA",
    "1E5",
    "-5",
    "'=x",
    'a,"b"',
    "<r>x</r>",
    "Größe",
    "_x0041_",
)


def rows_of(path, sheet=None):
    if path.suffix == ".csv":
        with path.open(encoding="utf-8-sig", newline="") as file:
            return list(csv.reader(file))
    book = CalamineWorkbook.from_path(path)
    return book.get_sheet_by_name(sheet or book.sheet_names[0]).to_python()


def records_of(path, sheet=None):
    titles, *rows = rows_of(path, sheet)
    return [dict(zip(titles, row, strict=True)) for row in rows]


def awkward_project():
    layout = row()
    return Project(
        "Awkward", layout, History.split(Orders.from_lists([AWKWARD])), random_plan(1, layout, AWKWARD)
    )


def with_codes(project, codes):
    first, *others = project.layout.aisles
    first = replace(first, left=replace(first.left, codes=codes))
    return replace(project, layout=replace(project.layout, aisles=(first, *others)))


def changed(project, **slots):
    return Plan.from_names(project.layout, project.current.to_names(project.layout) | slots)


def test_a_plan_begins_with_sku_and_slot_in_the_planners_codes(tmp_path):
    project = replace(with_codes(paper_project(), {(1, 1, 1): "A0101"}), sku_names={"b": "Bolt"})
    write_plan(project, project.current, tmp_path / "plan.csv")
    assert (tmp_path / "plan.csv").read_bytes().splitlines()[:3] == [
        b"sku,slot,name,zone,picks",
        b"a,A0101,,1,3",
        b"b,01-R-03-1,Bolt,1,1",
    ]


def test_no_sku_becomes_a_formula_or_a_number(tmp_path):
    project = awkward_project()
    write_plan(project, project.current, tmp_path / "plan.xlsx")
    write_plan(project, project.current, tmp_path / "plan.csv")
    assert {record["sku"] for record in records_of(tmp_path / "plan.xlsx")} == set(AWKWARD)
    assert {"'=1+1", "'-5", "0017"} < {record["sku"] for record in records_of(tmp_path / "plan.csv")}
    assert (tmp_path / "plan.csv").read_bytes().startswith(b"\xef\xbb\xbf")


@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
def test_a_move_list_has_a_row_per_step_and_figures_per_batch(tmp_path, suffix):
    project = with_codes(paper_project(), {(1, 1, 1): "A0101"})
    target = changed(project, a="01-R-03-1", b="A0101", d="01-R-01-1")
    moves = move_list(project.layout, project.fitted, project.current, target, 2)
    write_moves(project, moves, path := tmp_path / f"moves{suffix}")

    records = records_of(path)
    assert [(int(r["batch"]), r["sku"], r["from"], r["to"]) for r in records] == [
        (1, "d", "03-L-01-1", "01-R-01-1"),
        (2, "b", "01-R-03-1", "Staging"),
        (2, "a", "A0101", "01-R-03-1"),
        (2, "b", "Staging", "A0101"),
    ]
    assert float(records[0]["saving so far (m)"]) == 18  # 18 + 22 m become one trip of 22 m.
    assert float(records[0]["days to pay back"]) == pytest.approx(300 / 9, abs=1e-3)
    assert records[1]["saving so far (m)"] == ""

    write_moves(project, moves, path, done=1)
    assert {int(record["batch"]) for record in records_of(path)} == {2}


def test_working_days_come_from_dates_or_else_from_orders_a_day():
    undated = random_project(days=None)
    assert working_days(paper_project()) == 2
    assert working_days(undated) is None
    assert working_days(replace(undated, shift=ShiftSettings(orders_per_day=60))) == 150 / 60


def test_the_comparison_holds_every_plan_with_its_figures(tmp_path):
    project = paper_project()
    project = project.with_scenario(scenario_by_hand(project, "=Near", changed(project, b="01-R-01-1")))
    project = project.with_scenario(Scenario("Later", Frequency()))
    write_comparison(project, path := tmp_path / "report.xlsx")

    today, frequency, near, later = records_of(path, "Scenarios")
    assert (today["Scenario"], today["Fitted distance (m)"], today["Recent distance (m)"]) == (
        "Today",
        82,
        36,
    )
    assert frequency["Scenario"] == "Frequency storage"
    assert (near["Scenario"], near["Moves"], near["Fitted saving"]) == ("=Near", 1, pytest.approx(8 / 82))
    assert later["Notes"] == "Not run yet."
    assert [r["Distance (m)"] for r in records_of(path, "Zones") if r["Scenario"] == "=Near"] == [52, 22]
    assert records_of(path, "Shift")[0]["Busy hours"] == pytest.approx(82 / 3600)
    slots = {record["SKU"]: (record["Today"], record["=Near"]) for record in records_of(path, "Plans")}
    assert slots["b"] == ("01-R-03-1", "01-R-01-1")
    assert rows_of(path, "Assumptions")[1:] == list(map(list, assumptions(project)))


def test_the_comparison_labels_synthetic_orders_a_random_baseline_and_stale_plans(tmp_path):
    project = paper_project()
    project = project.with_scenario(scenario_by_hand(project, "Old", project.current))
    write_comparison(replace(project, current=None, synthetic=True, unit="ft"), path := tmp_path / "r.xlsx")
    baseline, _, old = records_of(path)
    assert baseline["Scenario"] == "Random storage"
    assert SYNTHETIC in baseline["Notes"]
    assert RANDOM_BASELINE in baseline["Notes"]
    assert STALE in old["Notes"]
    assert old["Fitted distance (ft)"] == pytest.approx(82 / 0.3048)


def test_the_assumptions_state_the_depot_and_the_dimensions():
    stated = dict(assumptions(paper_project()))
    assert stated["Depot"] == "Trips begin and end at D at x 0 m, y -1 m, for every zone."
    assert stated["Dimensions"].startswith("The floor is 12 m by 8 m. Aisles are 7 m long and 2 m wide.")


def test_a_file_that_cannot_be_written_is_refused_plainly(tmp_path):
    project = paper_project()
    with pytest.raises(InputError, match=r"must end in \.csv, \.tsv or \.xlsx"):
        write_plan(project, project.current, tmp_path / "plan.xls")
    with pytest.raises(InputError, match="the folder does not exist"):
        write_plan(project, project.current, tmp_path / "missing" / "plan.xlsx")
    with pytest.raises(InputError, match=r"must end in \.xlsx"):
        write_comparison(project, tmp_path / "report.csv")
    with pytest.raises(InputError, match="no figures to report"):
        write_comparison(Project(), tmp_path / "report.xlsx")
    assert not list(tmp_path.iterdir())


def read_back(project, path):
    """The plan that the commands would read, given the project's layout."""
    write_layout(project.layout, layout_path := path.with_name("layout.json"))
    return load_project(Sources(layout_path, current=path)).project.current.for_skus(project.skus)


@pytest.mark.parametrize("suffix", [".csv", ".tsv", ".xlsx"])
@pytest.mark.parametrize("code", ["=A1", "0017", "-3", "1E5", "Süd 1"])
def test_an_exported_plan_reads_back_unchanged(tmp_path, suffix, code):
    project = with_codes(awkward_project(), {(1, 1, 1): code, (2, 1, 1): "17.0", (3, 1, 1): "NA"})
    project = replace(project, current=Plan(AWKWARD, range(len(AWKWARD))), sku_names={"NA": "+name"})
    write_plan(project, project.current, path := tmp_path / f"plan{suffix}")
    assert read_back(project, path) == project.current


@pytest.mark.parametrize("name", ["plan.csv", "plan.xlsx"])
@pytest.mark.parametrize(
    ("slots", "has_gaps"), [([2, 0, 1, 3], False), ([2, 1, 5, 3], True), ([0, 2, 4, 5], True)]
)
def test_skus_that_share_a_shelfs_code_keep_their_positions(tmp_path, name, slots, has_gaps):
    project = paper_project()
    codes = {(bay, 1, position): f"A{bay}" for bay in (1, 2) for position in (1, 2, 3)}
    first = replace(project.layout.aisles[0], left=Rack(2, 1, 3, codes=codes))
    layout = replace(project.layout, aisles=(first, *project.layout.aisles[1:]))
    project = replace(project, layout=layout, current=Plan(project.skus, slots))
    write_plan(project, project.current, path := tmp_path / name)
    assert {record["slot"] for record in records_of(path)} == {"A1", "A2"}
    assert ("shelf position" in records_of(path)[0]) == has_gaps
    assert read_back(project, path).slots.tolist() == slots


@pytest.mark.parametrize("name", ["plan.csv", "plan.xlsx"])
def test_half_a_character_does_not_stop_an_export(tmp_path, name):
    write_sheet(Sheet("Plan", [SheetColumn("sku"), SheetColumn("slot")], [["a\ud800", "1"]]), tmp_path / name)
    assert open_table(TableFile(tmp_path / name), Role.CURRENT).grid.head[1] == ["a?", "1"]
