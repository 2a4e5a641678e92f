from xml.etree import ElementTree

import numpy as np
import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QApplication

from csas_gui.ui.kit.charts import Axis, Band, BarChart, Bars, Group, Line, LineChart, MatrixChart, Reference
from csas_gui.ui.kit.style import apply_theme
from csas_gui.ui.kit.theme import DARK, LIGHT

MARKUP = "<b>x</b>&amp;"


@pytest.fixture
def shown(qtbot):
    def show(chart):
        qtbot.addWidget(chart)
        chart.resize(640, 320)
        with qtbot.waitExposed(chart):
            chart.show()
        QApplication.processEvents()
        return chart

    return show


@pytest.fixture(params=[False, True], ids=["upright", "sideways"])
def bars(request, shown):
    chart = BarChart("Saving", "Run something.")
    chart.sideways = request.param
    series = [Bars("Fitted", [0.25, -0.1, 0.4]), Bars("Recent", [0.2, None, 0.3], 1)]
    chart.show_bars(["One", "Two", "Three"], series, Axis.percent(), notes=["", "Stale", ""])
    return shown(chart)


@pytest.fixture
def lines(shown):
    chart = LineChart("Curve")
    both = [Line("Low", [0, 10, 20], [1, None, 3]), Line("High", [0, 10, 20], [7, 8, 9], 1, notes="abc")]
    chart.show_lines(both, Axis.count("Moves"), Axis("Saving", " km"))
    return shown(chart)


def texts_in(chart, folder):
    chart.save(folder / "chart.svg")
    return [node.text for node in ElementTree.parse(folder / "chart.svg").findall(".//{*}text")]


@pytest.mark.parametrize(
    ("axis", "value", "text"),
    [
        (Axis.percent(), -0.0001, "0.0%"),
        (Axis.count(), 12345, "12,345"),
        (Axis.length("", "m", 5000), 1500, "1.5 km"),
        (Axis.length("", "ft", 100), 30.48, "100.0 ft"),
        (Axis.dates(), 4, "5 Jan 1970"),
        (Axis(), float("nan"), "–"),
    ],
)
def test_values_are_written_in_the_planners_units(axis, value, text):
    assert axis.text(value) == text


def test_pointing_at_bars_reads_them_out_and_a_click_names_the_category(qtbot, bars):
    qtbot.mouseMove(bars, bars.position_of((0, 1)))
    qtbot.waitUntil(lambda: bars.readout == "Two\nFitted: −10.0%\nRecent: –\nStale")
    with qtbot.waitSignal(bars.clicked) as click:
        qtbot.mouseClick(bars, Qt.MouseButton.LeftButton, pos=bars.position_of((0, 2)))
    assert click.args == [2]


def test_the_keys_walk_the_bars_and_stop_at_the_end(qtbot, bars):
    for _ in range(5):
        qtbot.keyClick(bars, Qt.Key.Key_Down)
    assert bars.accessibleDescription().startswith("Three")
    with qtbot.waitSignal(bars.clicked) as click:
        qtbot.keyClick(bars, Qt.Key.Key_Return)
    assert click.args == [2]
    qtbot.keyClick(bars, Qt.Key.Key_Escape)
    assert bars.readout == ""


def test_without_data_a_chart_says_what_to_do_and_takes_no_input(qtbot, bars):
    bars.show_bars([], [], Axis())
    assert bars.hint == "Run something."
    assert not bars.export_action.isEnabled()
    with qtbot.assertNotEmitted(bars.clicked):
        qtbot.keyClick(bars, Qt.Key.Key_Down)
        qtbot.mouseClick(bars, Qt.MouseButton.LeftButton, pos=QPoint(300, 150))
    assert bars.readout == ""


def test_the_readout_follows_data_that_shrinks(qtbot, bars):
    qtbot.keyClick(bars, Qt.Key.Key_Down)
    qtbot.keyClick(bars, Qt.Key.Key_Down)
    bars.show_bars(["Only"], [Bars("Trips", [0])], Axis.count())
    assert bars.readout == "Only\nTrips: 0"


def test_a_click_finds_the_nearest_point(qtbot, lines):
    with qtbot.waitSignal(lines.clicked) as click:
        qtbot.mouseClick(lines, Qt.MouseButton.LeftButton, pos=lines.position_of((1, 1)) + QPoint(9, 9))
    assert click.args == [1, 1]


def test_the_keys_skip_gaps_and_change_lines(qtbot, lines):
    qtbot.keyClick(lines, Qt.Key.Key_Right)
    qtbot.keyClick(lines, Qt.Key.Key_Right)
    assert lines.readout == "Low\nMoves: 20\nSaving: 3.0 km"
    qtbot.keyClick(lines, Qt.Key.Key_Up)
    assert lines.readout == "High\nMoves: 20\nSaving: 9.0 km\nc"


def test_a_selected_point_that_the_data_lacks_is_ignored(lines, tmp_path):
    lines.show_lines([Line("Short", [1], [1])], Axis(), Axis(), selected=(0, 5))
    assert "Short" in texts_in(lines, tmp_path)


def test_ticks_are_round_begin_at_zero_and_never_split_a_count(lines, tmp_path):
    lines.show_lines([Line("", [0, 2], [0, 3000])], Axis.count(), Axis.length("", "m", 3000))
    texts = texts_in(lines, tmp_path)
    assert [text for text in texts if text.isdigit()] == ["0", "1", "2"]
    assert {"0.0 km", "1.5 km", "3.0 km"} <= set(texts)


def test_figures_at_the_bars_are_left_out_rather_than_cut_off(shown, tmp_path):
    chart = BarChart("Trips")
    chart.sideways = True
    chart.show_bars(["a"], [Bars("", [123456789])], Axis.count())
    assert "123,456,789" in texts_in(shown(chart), tmp_path)
    chart.resize(180, 320)
    QApplication.processEvents()
    assert "123,456,789" not in texts_in(chart, tmp_path)


def test_markup_stays_text_everywhere(shown, tmp_path):
    bars, lines = BarChart(f"1{MARKUP}"), LineChart("")
    bars.show_bars(
        [f"2{MARKUP}"], [Bars(f"3{MARKUP}", [1])], Axis(f"4{MARKUP}"), references=[Reference(f"5{MARKUP}", 1)]
    )
    lines.show_lines([Line("", [0, 1], [0, 1])], Axis(f"6{MARKUP}"), Axis(), bands=[Band(f"7{MARKUP}", 0, 1)])
    texts = [text.strip() for chart in (bars, lines) for text in texts_in(shown(chart), tmp_path)]
    assert {f"{number}{MARKUP}" for number in range(1, 8)} <= set(texts)


def test_an_svg_stays_well_formed_whatever_the_names(bars, tmp_path):
    bars.show_bars(["a\x01b"], [Bars("c\x0bd", [1])], Axis())
    assert {"ab", "cd"} <= {text.replace(" ", "") for text in texts_in(bars, tmp_path)}


def test_a_picture_follows_the_theme(bars, tmp_path):
    def colours():
        bars.save(tmp_path / "chart.png")
        image = QImage(str(tmp_path / "chart.png"))
        assert image.width() > 2 * bars.width()
        places = [(x, y) for x in range(0, image.width(), 30) for y in range(0, image.height(), 30)]
        return {image.pixelColor(*place).name() for place in places}

    assert {LIGHT.surface, LIGHT.accent} <= colours()
    apply_theme(DARK)
    try:
        dark = colours()
    finally:
        apply_theme(LIGHT)
    assert {DARK.surface, DARK.accent} <= dark
    assert not {LIGHT.surface, LIGHT.accent} & dark


def test_a_failed_export_says_why(lines, tmp_path, monkeypatch):
    errors = []
    monkeypatch.setattr(
        "csas_gui.ui.kit.charts.chart.ask_to_save", lambda *_: tmp_path / "gone" / "chart.png"
    )
    monkeypatch.setattr("csas_gui.ui.kit.charts.chart.show_error", lambda _, text: errors.append(text))
    lines.export_action.trigger()
    assert "the folder does not exist" in errors[0]


def test_copy_puts_a_picture_on_the_clipboard(lines):
    QApplication.clipboard().clear()
    lines.copy_action.trigger()
    assert QApplication.clipboard().image().width() > lines.width()
    QApplication.clipboard().clear()


def test_a_matrix_reads_out_the_cell_under_the_pointer(qtbot, shown):
    chart = MatrixChart("Pairs")
    chart.show_matrix(np.eye(4), [Group("A", 0, 4, 0)], ("0", "1"), lambda row, column: f"{row} by {column}")
    qtbot.mouseMove(shown(chart), chart.position_of((1, 3)))
    qtbot.waitUntil(lambda: chart.readout == "1 by 3")
    qtbot.keyClick(chart, Qt.Key.Key_Down)
    qtbot.keyClick(chart, Qt.Key.Key_Right)
    assert chart.readout == "2 by 3"


def test_errors_of_rounding_are_drawn_as_zero(bars, lines, tmp_path):
    def drawn(values):
        bars.show_bars(["a", "b"], [Bars("", values)], Axis("", " min", 60))
        lines.show_lines([Line("", [0, 1], values)], Axis(), Axis.percent())
        return texts_in(bars, tmp_path), texts_in(lines, tmp_path)

    assert drawn([3e-11, -1e-11]) == drawn([0, 0])


def test_no_tick_stands_above_the_most_that_an_axis_can_be(lines, tmp_path):
    share = Axis("", "%", 0.01, most=1.0)
    lines.show_lines([Line("", [0, 1], [0, 1])], Axis(), share, references=[Reference("", 2)])
    assert [text for text in texts_in(lines, tmp_path) if text.endswith("%")][-1] == "100%"


def test_a_line_too_short_to_see_is_dotted(lines, tmp_path):
    lines.show_lines([Line("", [0, 9], [0, 9]), Line("", [5, 5.01], [1, 1])], Axis(), Axis())
    lines.save(tmp_path / "chart.svg")
    assert len(ElementTree.parse(tmp_path / "chart.svg").findall(".//{*}circle")) == 2
