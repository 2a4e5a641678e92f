"""The controls that move the clock: the day, play and steps, the speed and the time."""

from collections.abc import Callable

from PySide6.QtCore import QObject, QSignalBlocker, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QToolBar, QWidget

from csas_gui.ui.kit import spacing
from csas_gui.ui.kit.icons import icon
from csas_gui.ui.kit.widgets import action, label
from csas_gui.ui.workspaces.replay.chooser import Chooser
from csas_gui.ui.workspaces.replay.clock import SPEEDS, clock_text
from csas_gui.ui.workspaces.replay.lanes import TimeWindow
from csas_gui.ui.workspaces.replay.player import Player


class Transport(QObject):
    def __init__(self, player: Player, window: TimeWindow, toolbar: QToolBar) -> None:
        super().__init__(toolbar)
        self._player, self._in_use = player, True
        self._day_names: list[str] = []
        self.commands: list[QAction] = []
        clock = player.clock

        def command(text: str, run: Callable[[], object], keys: str, icon_name: str = "") -> QAction:
            self.commands.append(action(self, text, run, icon_name, keys=keys))
            return self.commands[-1]

        self.play = command("Play or pause", clock.toggle, "Space", "play")
        before = [
            command("Previous order", lambda: player.step_order(False), "Shift+Left", "first"),
            command("Previous pick", lambda: player.step_pick(False), "Left", "previous"),
        ]
        after = [
            command("Next pick", lambda: player.step_pick(True), "Right", "next"),
            command("Next order", lambda: player.step_order(True), "Shift+Right", "last"),
        ]
        command("Faster", lambda: clock.shift_gear(1), "Up")
        command("Slower", lambda: clock.shift_gear(-1), "Down")
        command("Go to the start", lambda: clock.seek(0), "Home")
        command("Go to the end", lambda: clock.seek(clock.length), "End")
        command("Zoom the timeline in", lambda: window.zoom(2), "Shift+Up")
        command("Zoom the timeline out", lambda: window.zoom(0.5), "Shift+Down")
        self.back = action(self, "Back to the day", player.back_to_day, "undo", keys="Esc")

        self.days = Chooser("Day", "The day to replay")
        self.days.ignore_width_of_items()
        self.days.setMinimumWidth(self.days.fontMetrics().horizontalAdvance("Wed 30 May 2000") + spacing.HUGE)
        self.days.activated.connect(player.play_day)
        self.speed = Chooser("Speed", "How much faster than life the replay runs (Up, Down)")
        self.speed.addItems([f"{speed}×" for speed in SPEEDS])
        self.speed.activated.connect(self._choose_speed)
        self.time = label(role="heading")
        self.time.setToolTip("The time since the start")
        self.time.setAlignment(Qt.AlignmentFlag.AlignCenter)

        toolbar.addWidget(self.days)
        toolbar.addActions([self.back, *before, self.play, *after])
        toolbar.addWidget(self.speed)
        toolbar.addWidget(self.time)
        player.changed.connect(self._follow_player)
        clock.changed.connect(self._follow_state)
        clock.moved.connect(self._follow_time)
        self._follow_player()

    def set_in_use(self, in_use: bool) -> None:
        """The controls rest while something other than the replay is shown."""
        self._in_use = in_use
        self._follow_player()

    def _choose_speed(self, index: int) -> None:
        self._player.clock.set_speed(SPEEDS[index])

    def _follow_player(self) -> None:
        player = self._player
        names = player.study.day_names if player.study else []
        with QSignalBlocker(self.days):
            if names != self._day_names:
                self._day_names = names
                self.days.clear()
                self.days.addItems(names)
            alone = player.reel is not None and player.reel.single_order
            self.days.setPlaceholderText(
                "No days" if not names else "One order" if self._in_use else "All days"
            )
            self.days.setCurrentIndex(player.day if self._in_use and not alone else -1)
        self.days.setEnabled(self._in_use and bool(names))
        self.back.setVisible(self._in_use and alone)
        # A fixed width, so that the running time never lays the tool bar out afresh.
        widest = self.time.fontMetrics().horizontalAdvance(f"0{clock_text(player.clock.length)}")
        self.time.setFixedSize(widest + spacing.SMALL, self.speed.sizeHint().height())
        self._follow_state()
        self._follow_time()

    def _follow_state(self) -> None:
        clock = self._player.clock
        controls: list[QAction | QWidget] = [*self.commands, self.speed, self.time]
        for control in controls:
            control.setEnabled(self._in_use and clock.length > 0)
        self.play.setIcon(icon("pause" if clock.playing else "play", "accent"))
        self.speed.setCurrentIndex(SPEEDS.index(clock.speed))

    def _follow_time(self) -> None:
        self.time.setText(clock_text(self._player.clock.time))
