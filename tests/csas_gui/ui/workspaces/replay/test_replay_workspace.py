from dataclasses import replace

import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtWidgets import QApplication

from csas_gui.project.project import History, Project
from csas_gui.ui.kit.floor.tool import Pointer
from csas_gui.ui.kit.style import apply_theme
from csas_gui.ui.kit.theme import DARK, LIGHT
from sim import Orders, ShiftSettings, Wall
from tests.instances import paper_project, random_project

Key, SHIFT, LEFT = Qt.Key, Qt.KeyboardModifier.ShiftModifier, Qt.MouseButton.LeftButton


def summaries(replay):
    return [scene.summary() for scene in replay.stage.scenes]


def pointer_at(floor, point):
    return Pointer(point, floor.viewport.to_screen(point), Qt.KeyboardModifier.NoModifier, held=False)


def search(qtbot, replay, number):
    replay.orders.search.setText(number)
    qtbot.keyClick(replay.orders.search, Key.Key_Return)


def test_it_opens_playing_today_beside_the_proposal(qtbot, open_replay, proposed):
    replay = open_replay(proposed)
    assert [scene.name for scene in replay.stage.scenes] == ["Today", "<b>Nearer"]
    assert all(pane.isVisible() for pane in replay.stage.panes)
    started = replay.player.clock.time
    qtbot.waitUntil(lambda: replay.stage.scenes[1].moment.time > started)
    assert replay.minimumSizeHint().width() < 1000
    assert replay.minimumSizeHint().height() < 380


def test_both_sides_run_on_one_clock(replay):
    replay.player.clock.seek(25)
    assert summaries(replay) == [
        "Today: 25.0 m walked. 3 of 4 picks · 1 order done",
        "<b>Nearer: 20.0 m walked. Done after 20.0 s",
    ]


def test_scrubbing_paints_what_playing_paints(qtbot, replay):
    clock, lanes = replay.player.clock, replay.stage.panes[0].lanes
    start = replay.stage.grab().toImage()
    clock.seek(33)
    qtbot.mouseClick(lanes, LEFT, pos=QPoint(round(lanes.x_of(18)), 8))
    assert clock.time == pytest.approx(18, abs=0.1)
    target, scrubbed = clock.time, replay.stage.grab().toImage()
    clock.seek(0)
    for _ in range(32):
        clock.advance(target / 32)
        replay.stage.grab()
    assert replay.stage.grab().toImage() == scrubbed != start


def test_a_picker_is_painted_where_they_are_in_their_zones_colour(replay):
    replay.player.clock.seek(22)
    picture, spot = replay.floor.grab().toImage(), replay.floor.viewport.to_screen((0, 1))
    replay.player.clock.seek(2)
    beside_name = (spot + QPointF(7, 0)).toPoint()
    assert replay.floor.grab().toImage().pixelColor(beside_name) == LIGHT.category(0)
    assert picture.pixelColor(beside_name) != LIGHT.category(0)


def test_keys_step_and_set_the_speed(qtbot, replay):
    clock, times = replay.player.clock, []
    for key in [(Key.Key_Right,), (Key.Key_Right,), (Key.Key_Right, SHIFT), (Key.Key_Left,), (Key.Key_End,)]:
        qtbot.keyClick(replay.floor, *key)
        times.append(clock.time)
    assert times == [3, 7, 14, 7, 36]
    for _ in range(12):
        qtbot.keyClick(replay.floor, Key.Key_Up)
    assert (clock.speed, replay.transport.speed.currentText()) == (1000, "1000×")


def test_space_plays_from_the_start_again_and_the_end_stops_it(qtbot, replay):
    clock = replay.player.clock
    clock.seek(clock.length)
    qtbot.keyClick(replay.floor, Key.Key_Space)
    assert clock.playing
    assert clock.time < 1
    clock.advance(100)
    assert (clock.playing, clock.time) == (False, 36)


def test_a_focused_list_and_an_open_one_keep_their_arrows(qtbot, replay):
    days = replay.transport.days
    days.showPopup()
    qtbot.keyClick(days.view(), Key.Key_Down)
    assert days.view().currentIndex().row() == 1
    days.hidePopup()
    days.setFocus()
    qtbot.keyClick(days, Key.Key_Down)
    assert (replay.player.day, replay.player.clock.speed) == (1, 1)


def test_the_clock_stands_still_while_out_of_sight(qtbot, replay):
    clock = replay.player.clock
    clock.play()
    replay.hide()
    qtbot.wait(60)
    assert clock.time == 0
    replay.show()
    qtbot.waitUntil(lambda: clock.time > 0)


def test_a_found_order_is_listed_and_replayed_alone(qtbot, replay):
    replay.player.clock.seek(9)
    search(qtbot, replay, "3")
    assert [row for row in replay.orders.table.rows() if len(row) > 1] == [
        ["Walk", "40.0 m", "28.0 m"],
        ["Parts wait", "4.0 s", "16.0 s"],
        ["Zone 1", "18.0 m (1)", "6.0 m (1)"],
        ["Zone 2", "22.0 m (1)", "22.0 m (1)"],
        ["c", "02-L-02-1", "01-R-01-1"],
        ["d", "03-L-01-1", "03-L-01-1"],
    ]
    assert (replay.player.reel.title, replay.player.clock.playing) == ("Order 3", True)
    replay.transport.back.trigger()
    assert (replay.player.reel.title, replay.player.clock.time) == ("Mon 5 Jan 2026", 9)


def test_a_search_reaches_the_recent_orders_and_says_when_it_fails(qtbot, replay, settle):
    search(qtbot, replay, "5")
    settle()
    assert (replay.order_set.currentText(), replay.player.reel.title) == ("Latest orders", "Order 5")
    search(qtbot, replay, "<i>9")
    assert replay.orders.title.text() == "There is no order <i>9."


@pytest.mark.parametrize(("ranking", "orders"), [("longest", "321"), ("improved", "232")])
def test_each_press_takes_the_next_order_of_a_ranking(qtbot, replay, ranking, orders):
    titles = []
    for _ in orders:
        qtbot.mouseClick(getattr(replay.orders, ranking), LEFT)
        titles.append(replay.player.reel.title)
    assert titles == [f"Order {number}" for number in orders]
    assert replay.floor.hasFocus()


def test_an_order_is_shown_in_its_day(qtbot, replay):
    search(qtbot, replay, "4")
    qtbot.mouseClick(replay.orders.in_day, LEFT)
    assert (replay.player.reel.title, replay.player.clock.time) == ("Tue 6 Jan 2026", 6)


def test_a_picker_names_their_order_and_a_click_lists_it(qtbot, replay):
    replay.player.clock.seek(5)
    replay.floor.grab()
    pointer = pointer_at(replay.floor, (0, 4))
    assert replay.floor.tool.tip(pointer) == "Zone 1\nOrder 1: 1 of 2 picked\n5.0 m walked"
    qtbot.mouseClick(replay.floor, LEFT, pos=pointer.screen.toPoint())
    assert replay.orders.title.text().startswith("Order 1 ")


def test_deleting_the_scenario_while_it_plays_leaves_today_playing(replay, settle):
    clock, document = replay.player.clock, replay.document
    clock.seek(8)
    clock.play()
    document.edit("Delete", document.project.without_scenarios({"nearer"}))
    replay.grab()
    settle()
    assert [scene.name for scene in replay.stage.scenes] == ["Today"]
    assert clock.time >= 8
    assert clock.playing
    assert "Optimize" in replay.stage.notice.text()
    assert not replay.side_by_side.isEnabled()


def test_another_plan_plays_a_day_that_had_ended_again(replay, settle):
    clock = replay.player.clock
    clock.seek(clock.length)
    replay.document.select(None)
    settle()
    assert clock.playing
    assert clock.time < clock.length


@pytest.mark.parametrize("paused", [False, True])
def test_a_first_proposal_starts_the_day_afresh_unless_it_was_paused(open_replay, proposed, settle, paused):
    replay = open_replay(paper_project())
    clock = replay.player.clock
    clock.seek(15)
    if paused:
        clock.pause()
    replay.document.add_scenario("Add", proposed.scenarios[0])
    settle()
    assert len(replay.stage.scenes) == 2
    assert (clock.time >= 15, clock.playing) == (paused, not paused)


def test_an_empty_day_says_so_and_does_not_play(open_replay):
    orders = Orders.from_lists(["x", "a"], ["2026-01-05", "2026-01-06"])
    replay = open_replay(replace(paper_project(), history=History.split(orders, 2)))
    replay.player.play_day(0)
    replay.grab()
    assert summaries(replay) == ["Today: 0.0 m walked. Nothing to pick"]
    assert not replay.player.clock.playing
    assert not replay.transport.play.isEnabled()
    assert not replay.animation.isEnabled()
    assert "1 pick left out" in replay.figures.note.text()


def test_a_zone_without_picks_is_idle_all_day(replay):
    lanes = replay.stage.panes[0].lanes
    assert lanes.tip(QPointF(100, 25)).startswith("Zone 2: busy 0.0 s, idle 36.0 s")


@pytest.mark.parametrize(
    ("project", "says"),
    [
        (Project(), "no racks"),
        (replace(paper_project(), history=History.empty()), "Import an order history"),
        (paper_project().with_layout(replace(paper_project().layout, walls=(Wall(-1, 2, 2, 1),))), "A wall"),
    ],
)
def test_a_project_that_cannot_be_simulated_says_why(replay, settle, project, says):
    replay.document.open(project)
    settle()
    assert says in replay.stage.notice.text()
    assert (replay.stage.scenes, replay.player.clock.playing) == ((), False)


def test_a_layout_that_cannot_be_walked_stops_the_replay_until_it_is_undone(replay, settle):
    project = replay.document.project
    replay.document.edit("Wall", project.with_layout(replace(project.layout, walls=(Wall(-1, 2, 2, 1),))))
    settle()
    assert replay.stage.scenes == ()
    replay.document.undo_stack.undo()
    settle()
    assert len(replay.stage.scenes) == 2


def test_without_a_current_plan_random_storage_is_replayed(open_replay):
    replay = open_replay(replace(random_project(), current=None))
    assert [scene.name for scene in replay.stage.scenes] == ["Random storage"]


def test_the_traffic_map_comes_with_the_charts(replay, settle):
    replay.traffic.trigger()
    settle()
    replay.grab()
    assert summaries(replay) == ["Today: 41.0 m walked a day.", "<b>Nearer: 27.0 m walked a day."]
    tips = [pane.floor.tool.tip(pointer_at(pane.floor, (4, 2))) for pane in replay.stage.panes]
    assert tips == ["2 passes a day", ""]
    assert replay.dashboard.isVisible()
    assert not replay.transport.play.isEnabled()


def test_a_days_bar_replays_that_day(qtbot, replay):
    replay.tabs.setCurrentWidget(replay.dashboard)
    replay.dashboard.grouping.setCurrentText("By day")
    QApplication.processEvents()
    chart = replay.dashboard.charts["distance"]
    chart.setFocus()
    for key in (Key.Key_Right, Key.Key_Right, Key.Key_Return):
        qtbot.keyClick(chart, key)
    assert chart.readout == "Tue 6 Jan 2026\nToday: 46.0 m\n<b>Nearer: 34.0 m"
    assert replay.player.day == 1


def test_the_figures_follow_the_shift_settings(replay, settle):
    shift = ShiftSettings(wage=36, days_per_year=360, speed=0.5)
    replay.document.edit("Shift", replace(replay.document.project, shift=shift))
    settle()
    assert ["Cost a year", "295", "194"] in replay.figures.table.rows()
    assert "leave out the picking" in replay.figures.note.text()
    replay.figures.scope.setCurrentText("Zone 2")
    assert ["Busy", "44.0 s", "44.0 s"] in replay.figures.table.rows()


def test_side_by_side_can_be_turned_off(qtbot, replay):
    qtbot.keyClick(replay.floor, Key.Key_B)
    assert [scene.name for scene in replay.stage.scenes] == ["<b>Nearer"]
    assert (replay.player.clock.length, replay.stage.panes[1].isVisible()) == (20, False)


def test_the_two_floors_pan_and_zoom_together(replay):
    first, second = (pane.floor for pane in replay.stage.panes)
    scale = first.viewport.scale
    replay.resize(1366, 700)
    QApplication.processEvents()
    assert second.viewport.scale == first.viewport.scale > scale
    for floor in (first, second):
        scale = floor.viewport.scale
        floor.zoom(2)
        assert first.viewport.scale == second.viewport.scale == 2 * scale


def test_a_zoomed_timeline_turns_the_page_with_the_clock(replay):
    window = replay.stage.time_window
    window.zoom(100)
    assert (window.start, window.span) == (0, 30)
    replay.player.clock.seek(33)
    assert window.start == 6


def test_a_new_theme_recolours_the_replay_and_keeps_its_time(replay):
    replay.player.clock.seek(8)
    apply_theme(DARK)
    try:
        assert [(scene.theme, scene.moment.time) for scene in replay.stage.scenes] == [(DARK, 8)] * 2
    finally:
        apply_theme(LIGHT)


def test_the_proposal_counts_what_it_has_saved_on_the_orders_that_it_has_done(replay):
    today, proposal = replay.stage.scenes
    replay.player.clock.seek(15)
    assert proposal.saving() == ("", False)
    replay.player.clock.seek(20)
    assert today.moment.distance == proposal.moment.distance
    assert (today.saving()[0], proposal.saving()) == ("", ("16.0 m less walking on 2 orders", True))


@pytest.mark.parametrize(("per_day", "advised"), [(None, True), (2, False)])
def test_orders_without_dates_that_outlast_a_shift_bring_advice(open_replay, proposed, per_day, advised):
    history = History.split(replace(proposed.fitted, days=None))
    shift = ShiftSettings(shift_hours=0.001, orders_per_day=per_day)
    replay = open_replay(replace(proposed, history=history, shift=shift))
    assert ("Orders a day" in replay.stage.notice.text()) == advised


def test_the_badge_covers_nothing_of_a_fitted_floor(replay):
    floor, scene = replay.stage.panes[1].floor, replay.stage.scenes[1]
    replay.player.clock.seek(20)
    picture = floor.grab().toImage()
    rows, columns = range(picture.height() // 4), range(picture.width())
    badge_foot = max(y for y in rows for x in columns if picture.pixelColor(x, y) == scene.theme.good)
    top = floor.viewport.rect(floor.picture.layout.bounds).top()
    assert badge_foot < top - floor.fontMetrics().height()
