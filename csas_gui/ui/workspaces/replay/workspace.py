"""The Replay workspace: joins the document, the player, the stage and the side panel."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QAction, QHideEvent, QKeyEvent, QShowEvent
from PySide6.QtWidgets import QSizePolicy, QTabWidget, QToolButton, QWidget

from csas_gui.ui.document.changes import Change
from csas_gui.ui.document.document import Document
from csas_gui.ui.kit import spacing
from csas_gui.ui.kit.floor.view import FloorView
from csas_gui.ui.kit.theme import theme
from csas_gui.ui.kit.widgets import action
from csas_gui.ui.panels.settings.shift_dialog import edit_shift
from csas_gui.ui.workspaces.base import Workspace
from csas_gui.ui.workspaces.replay import saving
from csas_gui.ui.workspaces.replay.chooser import Chooser
from csas_gui.ui.workspaces.replay.clock import clock_text
from csas_gui.ui.workspaces.replay.dashboard import Dashboard
from csas_gui.ui.workspaces.replay.figures_panel import FiguresPanel
from csas_gui.ui.workspaces.replay.order_panel import OrderPanel
from csas_gui.ui.workspaces.replay.picker_scene import PickerScene
from csas_gui.ui.workspaces.replay.player import Player
from csas_gui.ui.workspaces.replay.scene import Scene
from csas_gui.ui.workspaces.replay.source import Source
from csas_gui.ui.workspaces.replay.stage import Stage
from csas_gui.ui.workspaces.replay.study import find_order
from csas_gui.ui.workspaces.replay.traffic_scene import TrafficScene
from csas_gui.ui.workspaces.replay.transport import Transport

_CONTROLS_OWN_KEYS = {
    Qt.Key[f"Key_{name}"] for name in ("Space", "Left", "Right", "Up", "Down", "Home", "End")
}


class ReplayWorkspace(Workspace):
    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__(document, parent)
        self.source, self.player = Source(document, self), Player(self)
        self.centre.removeWidget(self.floor)
        self.stage = Stage(self.floor, self.player.clock)
        self.centre.addWidget(self.stage, 1)
        self._sought: int | None = None
        """An order that was found among the other orders, to play once those are simulated."""
        self._build_toolbar()
        self._build_panel()
        self.source.changed.connect(self._take_study)
        self.source.traffic_counted.connect(self._dress_stage)
        self.player.changed.connect(self._follow_player)

    def refresh(self, change: Change) -> None:
        if Change.PROJECT in change:
            self.source.reset()
        self.order_set.setEnabled(len(self.document.project.recent) > 0)
        self.source.follow()
        self.order_set.setCurrentIndex(self.source.recent)
        if change & (Change.SETTINGS | Change.SKU_DETAILS):
            self._follow_player()

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._hold_clock()

    def hideEvent(self, event: QHideEvent) -> None:
        self.player.clock.hold(True)

    def event(self, event: QEvent) -> bool:
        """A control that was reached with Tab keeps the keys that it is worked with."""
        if event.type() == QEvent.Type.ShortcutOverride and isinstance(event, QKeyEvent):
            on_control = self.focusWidget() is not None and not isinstance(self.focusWidget(), FloorView)
            if on_control and event.key() in _CONTROLS_OWN_KEYS:
                event.accept()
                return True
        return super().event(event)

    def _build_toolbar(self) -> None:
        self.order_set = Chooser("Orders to replay", "The earlier orders, or the latest ones")
        self.order_set.addItems(["Earlier orders", "Latest orders"])
        self.order_set.activated.connect(self._choose_orders)
        self.toolbar.addWidget(self.order_set)
        self.transport = Transport(self.player, self.stage.time_window, self.toolbar)
        for command in (*self.transport.commands, self.transport.back):
            self.add_command(command)
        gap = QWidget()
        gap.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        self.toolbar.addWidget(gap)
        self.side_by_side = self._tool(
            "Side by side",
            self._toggle_sides,
            "side-by-side",
            "B",
            "Show today's slotting beside the selected plan",
            True,
        )
        self.side_by_side.setChecked(True)
        self.traffic = self._tool(
            "Traffic", self._toggle_traffic, "traffic", "T", "How often each stretch of floor is walked", True
        )
        self.toolbar.addSeparator()
        self.settings = self._tool(
            "Shift settings…", self._edit_shift, "settings", "S", "Speed, pickers, shift and wage"
        )
        self.picture = self._tool("Save the view as PNG…", self._save_picture, "picture", "P")
        self.animation = self._tool("Save an animated GIF…", self._save_animation, "film", "G")
        self.add_command(action(self, "Find an order", self._start_search, "search", keys="Ctrl+F"))

    def _tool(
        self,
        text: str,
        run: Callable[[], object],
        icon_name: str,
        keys: str,
        tip: str = "",
        switch: bool = False,
    ) -> QAction:
        command = self.add_command(action(self, text, run, icon_name, keys=keys, tip=tip))
        command.setCheckable(switch)
        self.toolbar.addAction(command)
        if switch and isinstance(button := self.toolbar.widgetForAction(command), QToolButton):
            button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        return command

    def _build_panel(self) -> None:
        self.orders, self.dashboard, self.figures = OrderPanel(), Dashboard(), FiguresPanel()
        self.tabs = QTabWidget()
        self.tabs.tabBar().setAccessibleName("Replay details")
        for page, name in ((self.orders, "Order"), (self.dashboard, "Charts"), (self.figures, "Figures")):
            self.tabs.addTab(page, name)
        self.panel.setContentsMargins(spacing.MEDIUM, 0, spacing.MEDIUM, spacing.SMALL)
        self.panel.addWidget(self.tabs)
        self.tabs.tabBarClicked.connect(self._return_focus, Qt.ConnectionType.QueuedConnection)
        self.orders.searched.connect(self._search)
        self.orders.play_alone.connect(self._play_order)
        self.orders.show_in_day.connect(self._show_in_day)
        self.dashboard.day_chosen.connect(self._play_day)

    def _take_study(self) -> None:
        study = self.source.study
        if study is self.player.study:
            self._dress_stage()
            return
        self.player.load(study)
        if study and self._sought is not None:
            self._play_order(self._sought)
        elif study and self.orders.order is None:
            self.orders.show_order(int([*study.most_improved_orders[:1], study.longest_orders[0]][0]))
        self._sought = None

    def _follow_player(self) -> None:
        project, player = self.document.project, self.player
        self.orders.show_study(player.study, project.unit, project.sku_names)
        self.dashboard.show_study(player.study, project.unit, player.day)
        self.figures.show_study(player.study, project.unit, player.day)
        self.stage.time_window.show_all()
        self._dress_stage()

    def _dress_stage(self) -> None:
        study, scenes = self.player.study, self._scenes()
        notice = self.source.notice
        if study and not scenes:
            notice = "Counting the traffic…"
        self.stage.show_scenes(study.layout if study else self.document.project.layout, scenes, notice)
        self.side_by_side.setEnabled(study is not None and len(study.sides) > 1)
        self.traffic.setEnabled(study is not None)
        self.picture.setEnabled(bool(scenes))
        self.animation.setEnabled(self.player.clock.length > 0 and not self.traffic.isChecked())
        self.transport.set_in_use(not self.traffic.isChecked())
        self._hold_clock()

    def _scenes(self) -> list[Scene]:
        study, reel, unit = self.player.study, self.player.reel, self.document.project.unit
        if study is None or reel is None:
            return []
        if self.traffic.isChecked():
            maps, sides = self.source.traffic(), range(len(study.sides))[-len(reel.timelines) :]
            return [TrafficScene(study, maps, side, theme(), unit) for side in sides] if maps else []
        pickers = [PickerScene(reel, side, theme(), unit) for side in range(len(reel.timelines))]
        if not reel.single_order:
            for scene in pickers:
                scene.on_order_clicked = self._show_order
        return [*pickers]

    def _hold_clock(self) -> None:
        self.player.clock.hold(self.traffic.isChecked() or not self.isVisible())

    def _return_focus(self) -> None:
        self.floor.setFocus()

    def _choose_orders(self, index: int) -> None:
        self.source.recent = bool(index)
        self.order_set.setCurrentIndex(index)
        self.source.follow()

    def _toggle_sides(self) -> None:
        self.player.set_side_by_side(self.side_by_side.isChecked())

    def _toggle_traffic(self) -> None:
        if self.traffic.isChecked():
            self.tabs.setCurrentWidget(self.dashboard)
        self._dress_stage()

    def _edit_shift(self) -> None:
        edit_shift(self.document, self)

    def _start_search(self) -> None:
        self.tabs.setCurrentWidget(self.orders)
        self.orders.search.setFocus()
        self.orders.search.selectAll()

    def _search(self, number: str) -> None:
        study, project = self.player.study, self.document.project
        others = project.fitted if self.source.recent else project.recent
        exactly_in_others = study and number in others.ids and number not in study.orders.ids
        if study and not exactly_in_others and (order := find_order(study.orders, number)) is not None:
            self._play_order(order)
        elif (order := find_order(others, number)) is not None:
            self._sought = order
            self._choose_orders(not self.source.recent)
        else:
            self.orders.show_order(None)
            self.orders.say(f"There is no order {number}.", "bad")
            return
        self._return_focus()

    def _show_order(self, order: int) -> None:
        self.tabs.setCurrentWidget(self.orders)
        self.orders.show_order(order)

    def _play_order(self, order: int) -> None:
        self.traffic.setChecked(False)
        self.orders.order = order
        self.player.play_order(order)

    def _show_in_day(self, order: int) -> None:
        self.traffic.setChecked(False)
        self.player.show_in_day(order)

    def _play_day(self, day: int) -> None:
        self.traffic.setChecked(False)
        self.player.play_day(day)

    def _caption(self) -> str:
        project, reel = self.document.project, self.player.reel
        subject = reel.title if reel and not self.traffic.isChecked() else self.order_set.currentText()
        return " · ".join([project.name, subject, *(["Synthetic data"] if project.synthetic else [])])

    def _save_picture(self) -> None:
        self.player.clock.pause()
        time = "" if self.traffic.isChecked() else clock_text(self.player.clock.time)
        self._report(saving.save_picture(self.stage, self._caption(), time))

    def _save_animation(self) -> None:
        self.player.clock.pause()
        if self.player.reel:
            self._report(
                saving.save_animation(self.stage, self.player.reel, self.player.clock, self._caption())
            )

    def _report(self, saved: Path | None) -> None:
        if saved:
            self.status.emit(f"Saved {saved.name}")
