from dataclasses import replace

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication

from csas_gui.project.project import History, Project
from csas_gui.project.running import scenario_by_hand, with_plan
from csas_gui.project.scenario import Scenario
from csas_gui.project.wording import length
from csas_gui.ui.document.document import Document
from csas_gui.ui.kit.floor.colouring import by_zone
from csas_gui.ui.kit.floor.shapes import shapes_of
from csas_gui.ui.kit.floor.tool import Pointer
from csas_gui.ui.kit.theme import LIGHT
from csas_gui.ui.workspaces.compare.abc_curve import AbcPage
from csas_gui.ui.workspaces.compare.centroids import CentroidsPage
from csas_gui.ui.workspaces.compare.correlation import CorrelationPage
from csas_gui.ui.workspaces.compare.page import WORKING
from csas_gui.ui.workspaces.compare.progress import ProgressPage
from csas_gui.ui.workspaces.compare.savings import SavingsPage
from csas_gui.ui.workspaces.compare.ways import WaysPage
from csas_gui.ui.workspaces.compare.weeks import WeeksPage
from csas_gui.ui.workspaces.compare.workspace import CompareWorkspace
from csas_gui.ui.workspaces.compare.zone_key import by_origin
from csas_gui.ui.workspaces.compare.zones import ZonesPage
from sim import Orders, ShelfKind
from sim.slots import slots_of
from solver import Frequency
from solver.csas.method import Csas
from solver.csas.model import BlockModel
from tests.csas_gui.conftest import PATIENCE
from tests.instances import paper_project, random_project


def moved(project, sku, slot):
    return project.current.with_sku_at(project.skus.index(sku), slots_of(project.layout).find(slot)[0])


def two_scenarios():
    """'Better' saves 8 m of 82 fitted and 8 of 36 recent, all in zone 1. It is selected."""
    project = paper_project()
    for name, plan in (
        ("Worse", moved(project, "d", "03-L-03-1")),
        ("Better", moved(project, "b", "01-R-01-1")),
    ):
        project = project.with_scenario(scenario_by_hand(project, name, plan))
    return project


@pytest.fixture
def opened(qtbot, settle):
    def open_at(project, kind=SavingsPage):
        workspace = CompareWorkspace(Document(project))
        qtbot.addWidget(workspace)
        workspace.resize(1366, 440)
        workspace.tabs.setCurrentWidget(workspace.findChild(kind))
        workspace.show()
        settle()
        QApplication.processEvents()
        return workspace

    return open_at


@pytest.fixture
def read(qtbot):
    def readouts(chart, count=1):
        """What the keyboard reads out, from the chart's first spot on."""
        qtbot.keyClick(chart, Qt.Key.Key_Escape)
        texts = []
        for _ in range(count):
            qtbot.keyClick(chart, Qt.Key.Key_Right)
            texts.append(chart.readout)
        return texts

    return readouts


def test_savings_run_best_first_with_frequency_storage_last(opened, read):
    better, worse, frequency = read(opened(two_scenarios()).page.chart, 3)
    assert better.startswith("Better\nEarlier orders: 9.8%\nLatest orders: 22.2%\n1 move")
    assert worse.startswith("Worse\nEarlier orders: −9.8%")
    assert frequency.startswith("ABC slotting")


def with_a_slow_shelf():
    """Every pick takes 10 s at the shelf, so a plan saves a smaller share of labour than of walking."""
    project = two_scenarios()
    rack = replace(project.layout.aisles[0].left, shelves=("high",))
    aisles = tuple(replace(aisle, left=rack, right=rack) for aisle in project.layout.aisles)
    return replace(
        project, layout=replace(project.layout, aisles=aisles, shelves={"high": ShelfKind(seconds=10)})
    )


@pytest.mark.parametrize(("kind", "caption"), [(SavingsPage, "Latest orders"), (WeeksPage, "Labour saved")])
def test_with_shelves_savings_are_of_labour_like_the_headline(opened, read, kind, caption):
    page = opened(with_a_slow_shelf(), kind).page
    share = page.document.figures.expected.labour_share
    assert 0 < share < 0.2
    assert f"{caption}: {share:.1%}" in "\n".join(read(page.chart, 2))


def test_a_click_selects_a_scenario_and_frequency_storage_is_none(qtbot, opened):
    workspace = opened(two_scenarios())
    chart = workspace.page.chart
    for row in (1, 2):
        qtbot.mouseClick(chart, Qt.MouseButton.LeftButton, pos=chart.position_of((0, row)))
        assert workspace.document.scenario.name == "Worse"


def test_a_stale_scenario_is_marked_until_the_edit_is_undone(opened, read, settle):
    project = paper_project()
    project = project.with_scenario(
        with_plan(project, Scenario("Old", Csas()), moved(project, "b", "01-R-01-1"))
    )
    workspace = opened(project)
    workspace.document.edit("Split", replace(project, history=History.split(project.history.whole, 2)))
    settle()
    assert read(workspace.page.chart)[0].startswith("Old (out of date)\n")
    workspace.document.undo_stack.undo()
    settle()
    assert read(workspace.page.chart)[0].startswith("Old\n")


def test_zones_against_the_baseline_on_fitted_and_recent_orders(opened, read, settle):
    page = opened(two_scenarios(), ZonesPage).page
    assert read(page.distance) == ["Zone 1\nToday: 60.0 m\nBetter: 52.0 m\nChange: −13.3%"]
    assert read(page.trips)[0].startswith("Zone 1\nToday: 4\n")
    assert read(page.lines)[0].startswith("Zone 1\nToday: 1.50\n")
    page.orders.setCurrentText("Latest")
    settle()
    assert read(page.distance)[0].startswith("Zone 1\nToday: 14.0 m\nBetter: 6.0 m")
    page.document.select(None)
    settle()
    assert read(page.distance) == ["Zone 1\nToday: 14.0 m"]


def test_ways_to_pick_sets_today_beside_the_plan_in_every_box(opened):
    page = opened(two_scenarios(), WaysPage).page
    assert page.verdict.text().startswith("Re-slotting alone: 22% less walking.")
    assert page.table.item(0, 0).data(Qt.ItemDataRole.AccessibleTextRole) == (
        "Today: 36.0 m, the same walking as now. Better: 28.0 m, 22.2% less walking than now"
    )


def test_a_change_of_unit_reaches_the_charts(opened, read, settle):
    page = opened(two_scenarios(), ZonesPage).page
    page.document.edit("Use feet", replace(page.document.project, unit="ft"))
    settle()
    assert "Today: 196.9 ft" in read(page.distance)[0]


def test_weeks_and_days(opened, read, settle):
    page = opened(two_scenarios(), WeeksPage).page
    fitted, recent = read(page.chart, 2)
    assert "9.8%\n74.0 m in place of 82.0 m\n4 orders, to 6 Jan 2026" in fitted
    assert "22.2%" in recent
    assert recent.endswith("2 orders")
    page.span.setCurrentText("Day")
    settle()
    assert "Day: 6 Jan 2026\nWalking saved: 0.0%" in read(page.chart, 2)[1]


def test_undated_orders_offer_no_weeks(opened, read):
    project = random_project(days=None)
    page = opened(project.with_scenario(scenario_by_hand(project, "Same", project.current)), WeeksPage).page
    assert page.span.isHidden()
    assert "From order: 11\n" in read(page.chart, 2)[1]


def even_model(block):
    return BlockModel(block, (1, 1), (1, 1), ("absolute",) * 2, ("absolute",) * 2)


def test_centroids_show_table_1(opened):
    """Scores 2 and 0, picks 6 and 1, slots 12 and 6: equal ratios give zone 1 a share of 7/12.

    Both zones are 5/6 off in score and 23/12 in picks: Z = 2 + 2 g(5/6) + 2 (2/7) g(23/12) = 0.19.
    """
    project = paper_project()
    model = even_model("A")
    scenario = with_plan(project, Scenario("Mine", Csas(blocks=(model,))), project.current)
    table = opened(project.with_scenario(scenario), CentroidsPage).page.table
    assert [table.item(1, column).text() for column in range(8)] == [
        "1",
        "12",
        "2",
        "1",
        "+1",
        "6",
        "4",
        "+2",
    ]
    assert table.item(0, 0).text() == "Block A:  Z 0.2 = score 2 − penalty 1.8"
    table.copy.trigger()
    headings, zone = (line.split("\t") for line in QApplication.clipboard().text().splitlines()[:2])
    copied = dict(zip(headings, (cell.replace(",", ".") for cell in zone), strict=True))
    assert (copied["Score"], copied["Score centroid"], copied["Block's Z"]) == ("2", "1.17", "0.19")


def test_centroids_say_why_a_scenario_no_longer_fits(opened):
    project = paper_project()
    method = Csas(blocks=(even_model("Gone"),))
    scenario = with_plan(project, Scenario("Mine", method), project.current)
    page = opened(project.with_scenario(scenario), CentroidsPage).page
    assert "block Gone" in page.score.hint
    assert page.table.isHidden()


def test_the_matrix_sets_the_scenario_beside_the_baseline(opened, read):
    project = paper_project()
    scenario = scenario_by_hand(project, "Joined", moved(project, "d", "02-R-01-1"))
    page = opened(project.with_scenario(scenario), CorrelationPage).page
    assert page.before.title == "Today: 66.7% of pairs in one zone"
    assert page.after.title == "Joined: 100.0% of pairs in one zone"
    assert any("zone 1\nTogether in 1 order\n" in text for text in read(page.after, 4))


def test_the_abc_curve(opened, read):
    page = opened(paper_project(), AbcPage).page
    assert read(page.chart) == ["Earlier orders\nMost picked SKUs: 1\nShare of picks: 42.9%\nDown to SKU a"]
    assert page.summary.text() == "A: 4 SKUs, 100.0% of picks"


class Held(Frequency):
    """Reports one distance, until it is cancelled."""

    def run(self, problem, run):
        while not run.cancel.wait(0.06):
            run.report(0.4, "Searching", 80.0)
        return super().run(problem, run)


def test_a_running_solve_is_shown_live_and_its_curve_stays(qtbot, opened, read, settle):
    page = opened(paper_project(), ProgressPage).page
    document = page.document
    document.run("Optimize", [Scenario("Slow", Held())])
    qtbot.waitUntil(lambda: page.chart.hint is None, timeout=PATIENCE)
    assert read(page.chart)[0].endswith("Distance: 80.0 m")
    assert read(page.done) == ["Slow\nShare done: 40%\nSearching"]

    document.runs.cancel()
    settle()
    final = f"Distance: {document.figures.fitted.total:.1f} m"
    qtbot.waitUntil(lambda: page.done.isHidden() and read(page.chart, 300)[-1].endswith(final))
    assert read(page.chart)[0].endswith("Distance: 80.0 m")

    document.open(paper_project())
    settle()
    assert "Choose Optimize" in page.chart.hint


def test_a_run_that_ended_before_compare_was_opened_has_its_curve(qtbot, document, read, settle):
    document.run("Optimize", [Scenario("Early", Frequency())])
    settle()
    page = ProgressPage(document)
    qtbot.addWidget(page)
    page.resize(800, 400)
    page.show()
    trial = document.project.walk(document.project.fitted, document.scenario.outcome.trial.plan)
    assert read(page.chart)[0].endswith(f"Distance: {length(trial.total)}")


def test_a_tab_out_of_sight_computes_nothing(opened, settle, monkeypatch):
    workspace = opened(two_scenarios())
    page, computed = workspace.findChild(CorrelationPage), []
    monkeypatch.setattr(page, "compute", computed.append)
    workspace.document.select(None)
    settle()
    assert not computed
    workspace.tabs.setCurrentWidget(page)
    assert len(computed) == 1


def _awkward_projects():
    paper, two = paper_project(), two_scenarios()
    yield "blank", Project()
    yield "no orders", Project(layout=paper.layout)
    yield "no scenario", paper
    yield "no current plan", replace(two, current=None)
    yield "no recent orders", replace(two, history=History.split(two.history.whole, 6))
    yield "one line", replace(two, history=History.split(Orders.from_lists(["a"])))
    yield "nothing slotted", replace(two, history=History.split(Orders.from_lists(["xy", "z"]), 1))


@pytest.mark.parametrize("project", [pytest.param(project, id=name) for name, project in _awkward_projects()])
def test_every_tab_draws_or_says_why_not(opened, settle, project):
    workspace = opened(project)
    for page in workspace.pages:
        workspace.tabs.setCurrentWidget(page)
        settle()
        workspace.grab()
        assert (page.charts[0].hint if page.charts else page.verdict.text()) not in ("", WORKING)
    assert workspace.minimumSizeHint().width() < 1000


def test_a_scenario_without_a_plan_is_named(opened, settle):
    page = opened(two_scenarios(), ZonesPage).page
    page.document.add_scenario("Add", Scenario("Later", Frequency()))
    settle()
    assert page.distance.hint.startswith("Later has no plan yet")


def test_commands_turn_the_tabs_and_save_the_chart_in_sight(opened, settle, tmp_path, monkeypatch):
    workspace = opened(two_scenarios())
    commands = {command.text(): command for command in workspace.actions()}
    monkeypatch.setattr("csas_gui.ui.kit.charts.chart.ask_to_save", lambda *_: tmp_path / "chart.svg")
    commands["Next chart"].trigger()
    commands["Next chart"].trigger()
    settle()
    commands["Save chart as picture…"].trigger()
    assert "Distance by zone" in (tmp_path / "chart.svg").read_text(encoding="utf-8")


def test_the_floor_shows_where_a_sku_comes_from(opened):
    project = paper_project()
    plan, slots = moved(project, "d", "02-R-01-1"), slots_of(project.layout)
    (new,), (old,) = slots.find("02-R-01-1"), slots.find("03-L-01-1")
    assert (
        by_origin(project.layout, plan, project.current, LIGHT)[new]
        == by_zone(project.layout, LIGHT, 0.85)[old]
    )

    floor = opened(project.with_scenario(scenario_by_hand(project, "Joined", plan))).floor
    west, south, east, north = shapes_of(project.layout).rects[new]
    pointer = Pointer(((west + east) / 2, (south + north) / 2), None, Qt.KeyboardModifier.NoModifier, False)
    assert floor.tool.tip(pointer) == "Zone 1, slot 02-R-01-1\nd: 2 picks\nFrom zone 2, slot 03-L-01-1"
