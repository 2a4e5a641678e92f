import csv
import re
import zipfile
from dataclasses import replace

import pytest
from python_calamine import CalamineWorkbook

from csas_gui.files.layout_file import write_layout
from csas_gui.files.loading.load import Sources, load_project
from csas_gui.files.results import write_comparison, write_moves, write_plan
from csas_gui.files.results.assumptions import RANDOM_BASELINE, SYNTHETIC, assumptions
from csas_gui.files.results.sheets import Sheet, SheetColumn, write_sheet
from csas_gui.files.tables.options import Role, TableFile
from csas_gui.files.tables.table import open_table
from csas_gui.project.move_check import STALE
from csas_gui.project.project import Handling, History, Project
from csas_gui.project.running import scenario_by_hand
from csas_gui.project.scenario import Scenario
from csas_gui.project.ticking import with_batches_done
from csas_gui.project.worklist import worklist_of
from sim import InputError, ItemSize, Orders, Picking, Plan, Rack, ShelfKind, ShiftSettings
from solver import Frequency
from tests.instances import paper_project, random_plan, row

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
        b"b,01-R-03-1,Bolt,1,2",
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
    project = replace(project, handling=Handling(batch_size=2))
    project = project.with_scenario(scenario_by_hand(project, "Near", target))
    moves = worklist_of(project, *project.scenarios)
    write_moves(project, moves, path := tmp_path / f"moves{suffix}")

    records = records_of(path)
    assert [(int(r["batch"]), r["sku"], r["from"], r["to"]) for r in records] == [
        (1, "d", "03-L-01-1", "01-R-01-1"),
        (2, "b", "01-R-03-1", "Staging"),
        (2, "a", "A0101", "01-R-03-1"),
        (2, "b", "Staging", "A0101"),
    ]
    assert float(records[0]["saving so far (m)"]) == 18 + 16  # Two trips become one, and d is nearer.
    # On the latest day's orders, d's trip falls from 22 to 6 m and b's from 14 to 6 m. The list has 3 moves.
    assert float(records[-1]["expected saving so far (%)"]) == pytest.approx(100 * 24 / 36, abs=1e-3)
    assert float(records[-1]["days to pay back"]) == pytest.approx(900 / 24)
    assert records[1]["saving so far (m)"] == ""

    project = with_batches_done(project, moves, 1)
    write_moves(project, worklist_of(project, *project.scenarios), path)
    assert {int(record["batch"]) for record in records_of(path)} == {2}


def test_with_shelves_the_plan_has_capacities_and_the_workbook_splits_labour(tmp_path):
    project = paper_project()
    aisles = tuple(replace(a, left=replace(a.left, shelves=("bin",))) for a in project.layout.aisles)
    layout = replace(project.layout, aisles=aisles, shelves={"bin": ShelfKind(max_weight=10, seconds=3)})
    project = replace(project, layout=layout, sku_sizes={"d": ItemSize(weight=2)})
    write_plan(project, project.current, tmp_path / "plan.csv")
    assert [record["capacity"] for record in records_of(tmp_path / "plan.csv")] == ["", "", "", "5"]
    write_comparison(project, tmp_path / "report.xlsx")
    seconds_a_day = 36, 3, 120 / 5, 63
    assert rows_of(tmp_path / "report.xlsx", "Labour")[1][1:] == pytest.approx(
        [s * 250 / 3600 for s in seconds_a_day]
    )


def test_plans_side_by_side_cover_the_same_picks(tmp_path):
    project = paper_project()
    whole, project = (
        project.current,
        replace(project, current=project.current.only([True, True, True, False])),
    )
    write_comparison(project.with_scenario(scenario_by_hand(project, "With d", whole)), tmp_path / "r.xlsx")
    today, _, with_d = records_of(tmp_path / "r.xlsx")
    assert today["Distance on the earlier orders (m)"] == with_d["Distance on the earlier orders (m)"] == 60
    today, _, with_d = rows_of(tmp_path / "r.xlsx", "Shift")[1:]
    assert today[1:] == with_d[1:]


def test_guesses_are_marked_and_a_guessed_depot_gives_no_saving(tmp_path):
    project = replace(paper_project(), assumed=frozenset({"dimensions"}), picking=Picking("s-shape", 4))
    write_comparison(project, path := tmp_path / "r.xlsx")
    stated = dict(rows_of(path, "Assumptions"))
    assert stated["Dimensions"].startswith("The floor's dimensions are assumed")
    assert stated["Way of picking"].startswith("S-shape, 4 orders a cart.")
    assert "Picks an hour (walking only)" in rows_of(path, "Shift")[0]
    write_comparison(replace(project, shift=ShiftSettings(pick_seconds=9)), path)
    assert "Picks per busy hour" in rows_of(path, "Shift")[0]
    with pytest.raises(InputError, match="place the depot"):
        write_comparison(replace(project, assumed=frozenset({"depot"})), path)


def test_a_sheet_makes_room_for_wrapped_text_and_prints_its_warning_on_every_page(tmp_path):
    sheet = Sheet("Notes", [SheetColumn("Note", "prose")], [["word " * 50]]).with_warning("Old & wrong")
    write_sheet(sheet, tmp_path / "notes.xlsx")
    xml = zipfile.ZipFile(tmp_path / "notes.xlsx").read("xl/worksheets/sheet1.xml").decode()
    assert float(re.search(r'<row r="2"[^>]* ht="([\d.]+)"', xml)[1]) >= 4 * 15
    assert "Old &amp;&amp; wrong</oddHeader>" in xml


def test_the_comparison_holds_every_plan_with_its_figures(tmp_path):
    project = paper_project()
    project = project.with_scenario(scenario_by_hand(project, "=Near", changed(project, b="01-R-01-1")))
    project = project.with_scenario(Scenario("Later", Frequency()))
    write_comparison(project, path := tmp_path / "report.xlsx")

    today, frequency, near, later = records_of(path, "Scenarios")
    assert (
        today["Scenario"],
        today["Distance on the earlier orders (m)"],
        today["Distance on the latest orders (m)"],
    ) == (
        "Today",
        82,
        36,
    )
    assert frequency["Scenario"] == "ABC slotting"
    assert (near["Scenario"], near["Moves"], near["Expected saving (walking)"]) == (
        "=Near",
        1,
        pytest.approx(8 / 36),
    )
    assert near["Hours saved a year"] == pytest.approx(8 * 250 / 3600)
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
    assert old["Distance on the earlier orders (ft)"] == pytest.approx(82 / 0.3048)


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
