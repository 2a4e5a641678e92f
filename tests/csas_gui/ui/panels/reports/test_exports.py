import re
from dataclasses import replace

import pytest
from PySide6.QtPrintSupport import QPrintDialog
from PySide6.QtWidgets import QWidget

from csas_gui.files.results.assumptions import RANDOM_BASELINE, SYNTHETIC
from csas_gui.project.move_check import STALE
from csas_gui.project.project import Handling, History, Project
from csas_gui.project.running import scenario_by_hand
from csas_gui.project.scenario import Scenario
from csas_gui.project.ticking import with_batches_done
from csas_gui.project.worklist import worklist_of
from csas_gui.ui.document import waiting
from csas_gui.ui.panels.reports import actions
from csas_gui.ui.panels.reports.actions import Exports, export_actions
from csas_gui.ui.panels.reports.batch_range import BatchRangeDialog
from csas_gui.ui.panels.reports.pages import Pages
from sim import Orders, Plan, ShelfKind
from solver import Frequency
from tests.instances import paper_project, random_project, row, scattered_layout


@pytest.fixture
def parent(qtbot):
    qtbot.addWidget(widget := QWidget())
    return widget


@pytest.fixture
def exports(document, settle, parent, tmp_path, monkeypatch):
    """Every file is saved as `out`, with the last suffix on offer, and every batch goes on the sheet."""

    def ask_to_save(_parent, _title, _stem, filters):
        return tmp_path / f"out{re.findall(r'[.][a-z]+', filters)[-1]}"

    monkeypatch.setattr(actions, "ask_to_save", ask_to_save)
    monkeypatch.setattr(BatchRangeDialog, "exec", lambda _: True)
    document.run("Optimize", [Scenario("Fast first", Frequency())])
    settle()
    return Exports(document, parent)


@pytest.fixture
def words(monkeypatch):
    """All the text that is put on paper."""
    seen = []

    def noting(draw):
        return lambda pages, box, text, *style: (seen.append(text), draw(pages, box, text, *style))

    for name in ("write", "wrap"):
        monkeypatch.setattr(Pages, name, noting(getattr(Pages, name)))
    return seen


def page_count(path):
    return len(re.findall(rb"/Type /Page\b", path.read_bytes()))


def show(document, settle, project, name="Near", **slots):
    plan = Plan.from_names(project.layout, paper_project().current.to_names(project.layout) | slots)
    document.open(project.with_scenario(scenario_by_hand(project, name, plan)))
    settle()


def test_commands_are_enabled_once_they_have_something_to_export(document, settle, parent):
    commands = export_actions(document, parent)

    def enabled():
        settle()
        return [command.isEnabled() for command in commands]

    assert enabled() == [True, False, True, True, False, False, False]
    document.run("Optimize", [Scenario("Fast first", Frequency())])
    assert all(enabled())
    document.edit("Forget", replace(document.project, current=None))
    assert enabled() == [True, False, True, True, True, False, False]
    document.open(Project())
    assert not any(enabled())


def test_the_plan_the_workbook_and_the_pick_sequence_are_written(exports, document, tmp_path):
    exports.plan.trigger()
    rows = [line.split(",")[:2] for line in (tmp_path / "out.csv").read_text().splitlines()[1:]]
    assert dict(rows) == document.scenario.plan.to_names(document.project.layout)
    exports.comparison.trigger()
    assert (tmp_path / "out.xlsx").read_bytes().startswith(b"PK")
    exports.pick_sequence.trigger()
    assert len((tmp_path / "out.csv").read_text().splitlines()) == 1 + 64


def test_batches_that_are_done_are_left_out(exports, document, tmp_path, words):
    project, scenario = document.project, document.scenario
    document.edit("Mark", with_batches_done(project, worklist_of(project, scenario), 1))
    exports.moves.trigger()
    exports.move_sheet.trigger()
    assert (tmp_path / "out.csv").read_text().splitlines()[1].startswith("2,1,")
    assert "Batch 2" in words
    assert "Batch 1" not in words


def test_the_report_leads_with_the_recent_saving_and_states_its_assumptions(
    exports, document, settle, tmp_path, words
):
    show(document, settle, paper_project(), "<b>x", b="01-R-01-1")
    exports.report.trigger()
    assert "22.2% less walking than today" in words  # 8 of 36 m.
    assert "After: <b>x" in words
    assert {"37.5 days", "0.6 hours"} <= set(words)  # Both from the same 8 s a day.
    assert {"Depot", "Dimensions"} <= set(words)
    assert page_count(tmp_path / "out.pdf") == 2


def test_the_report_owns_up_to_a_worse_plan(exports, document, settle, words):
    show(document, settle, paper_project(), d="03-L-03-1")
    exports.report.trigger()
    assert "22.2% more walking than today" in words
    assert "never" in words


def test_the_report_labels_synthetic_orders_and_a_random_baseline(exports, document, settle, words):
    show(document, settle, replace(paper_project(), current=None, synthetic=True))
    exports.report.trigger()
    assert any(text.endswith("walking than random storage") for text in words)
    assert any(text.startswith(f"{SYNTHETIC}\n{RANDOM_BASELINE}") for text in words)


@pytest.mark.parametrize("layout", [scattered_layout(3), row("abcdefghijklmnopqrstuvwxyzABCDEFGHIJ")])
def test_the_report_takes_any_floor_and_orders_without_dates(exports, document, settle, words, layout):
    document.open(random_project(layout=layout, days=None))
    document.run("Optimize", [Scenario("Fast first", Frequency())])
    settle()
    exports.report.trigger()
    assert {f"Zone {zone.id}" for zone in layout.zones} <= set(words)
    assert any(re.fullmatch(r"[\d,]+ orders", text) for text in words)


def test_a_batch_longer_than_a_page_goes_on_under_its_name(exports, document, settle, tmp_path, words):
    document.open(replace(random_project(skus=60), handling=Handling(batch_size=100)))
    document.run("Optimize", [Scenario("Fast first", Frequency())])
    settle()
    exports.move_sheet.trigger()
    moves = worklist_of(document.project, document.scenario).moves
    assert [text for text in words if re.fullmatch(r"s\d+", text)] == [moves.skus[s.sku] for s in moves.steps]
    assert "Batch 1, continued" in words
    assert page_count(tmp_path / "out.pdf") == 2


def test_printing_sends_the_chosen_batches_to_the_printer(exports, tmp_path, monkeypatch, words):
    monkeypatch.setattr(BatchRangeDialog, "exec", lambda dialog: dialog.last.setValue(1) or True)
    paper = tmp_path / "printed.pdf"
    monkeypatch.setattr(
        QPrintDialog, "exec", lambda dialog: dialog.printer().setOutputFileName(str(paper)) or True
    )
    exports.print_some.trigger()
    assert [text for text in words if re.fullmatch(r"Batch \d+", text)] == ["Batch 1"]
    assert page_count(paper) == 1


def test_printing_asks_only_for_the_printer_and_keeps_the_list(exports, document, tmp_path, monkeypatch):
    monkeypatch.setattr(BatchRangeDialog, "exec", lambda _: pytest.fail("A short list is printed whole."))
    paper = str(tmp_path / "printed.pdf")
    monkeypatch.setattr(
        QPrintDialog, "exec", lambda dialog: dialog.printer().setOutputFileName(paper) or True
    )
    exports.print_sheet.trigger()
    assert [worklist.number for worklist in document.project.move_record.lists] == [1]


@pytest.mark.parametrize("way_out", ["move_sheet", "report"])
def test_every_page_of_a_stale_plan_says_so(exports, document, settle, tmp_path, words, way_out):
    document.open(random_project(skus=60))
    document.run("Optimize", [Scenario("Fast first", Frequency())])
    settle()
    document.edit("Classify", replace(document.project, sku_classes={"gone": "heavy"}))
    getattr(exports, way_out).trigger()
    assert words.count(STALE) == page_count(tmp_path / "out.pdf") > 1


@pytest.mark.parametrize("way_out", ["plan", "moves", "move_sheet", "print_sheet", "print_some"])
def test_a_plan_that_moves_a_pinned_sku_has_no_way_out(exports, document, tmp_path, monkeypatch, way_out):
    errors = []
    monkeypatch.setattr(waiting, "show_error", lambda _, text: errors.append(text))
    document.edit("Pin", replace(document.project, pinned=document.project.current))
    getattr(exports, way_out).trigger()
    assert "it is pinned to" in errors[0]
    assert not list(tmp_path.iterdir())


def test_a_plan_that_fails_on_the_latest_orders_never_pays_back(exports, document, settle, words):
    show(document, settle, paper_project(), c="01-R-01-1", b="02-R-03-1")  # Saves on the earlier orders.
    assert document.figures.fitted_saving > 0
    exports.report.trigger()
    assert {"22.2% more walking than today", "never", "Walking added a year"} <= set(words)


def test_with_shelves_the_report_leads_with_labour(exports, document, settle, words):
    project = paper_project()
    aisles = tuple(replace(a, left=replace(a.left, shelves=("high",))) for a in project.layout.aisles)
    layout = replace(project.layout, aisles=aisles, shelves={"high": ShelfKind(seconds=14)})
    show(document, settle, replace(project, layout=layout), d="03-R-01-1")
    exports.report.trigger()
    assert {"28.0% less labour than today", "Refilling", "21.4 days"} <= set(words)  # 14 of 50 s.


def test_the_report_shows_what_earlier_moves_achieved(exports, document, settle, words):
    show(document, settle, paper_project(), b="01-R-01-1")
    project = with_batches_done(document.project, worklist_of(document.project, document.scenario), 1)
    later = project.history.whole.followed_by(Orders.from_lists(["b"], ["2026-01-12"]))
    project = project.with_current(paper_project().current)
    document.edit("Import", replace(project, history=History.split(later)))
    exports.report.trigger()
    assert {"22.2% less", "57.1% less"} <= set(words)
    assert any("1 moved SKU elsewhere" in text for text in words)


def test_a_failed_export_says_why(exports, tmp_path, monkeypatch):
    errors = []
    monkeypatch.setattr(waiting, "show_error", lambda _, text: errors.append(text))
    monkeypatch.setattr(actions, "ask_to_save", lambda *_: tmp_path / "missing" / "report.pdf")
    exports.report.trigger()
    assert errors == [f"{tmp_path / 'missing' / 'report.pdf'} was not written: the folder does not exist."]
