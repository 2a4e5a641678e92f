"""The middle of the workspace: for each side a banner, the floor and its timeline."""

from collections.abc import Sequence

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from csas_gui.ui.kit import spacing
from csas_gui.ui.kit.floor.tool import Tool
from csas_gui.ui.kit.floor.view import FloorView
from csas_gui.ui.kit.floor.viewport import Viewport
from csas_gui.ui.kit.theme import theme
from csas_gui.ui.kit.widgets import column, framed, label, row
from csas_gui.ui.workspaces.replay.clock import Clock
from csas_gui.ui.workspaces.replay.lanes import Lanes, TimeWindow
from csas_gui.ui.workspaces.replay.picker_scene import BADGE_ROOM, PickerScene
from csas_gui.ui.workspaces.replay.scene import BANNER_HEIGHT, Scene
from sim import Layout

_LANES_SHARE = 0.16
"""Of the stage's height."""


class _Banner(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.scene: Scene | None = None
        self.setFixedHeight(BANNER_HEIGHT)

    def paintEvent(self, event: QPaintEvent) -> None:
        if self.scene:
            with QPainter(self) as painter:
                self.scene.paint_banner(painter, QRectF(self.rect()))


class Pane(QWidget):
    def __init__(self, floor: FloorView, window: TimeWindow) -> None:
        super().__init__()
        self.floor, self.banner, self.lanes = floor, _Banner(), Lanes(window)
        self.setLayout(column(self.banner, floor, self.lanes, gap=0))

    def show_scene(self, layout: Layout, scene: Scene | None) -> None:
        self.banner.scene = scene
        self.banner.setVisible(scene is not None)
        self.banner.update()
        self.lanes.show_timeline(scene.timeline if isinstance(scene, PickerScene) else None)
        self.lanes.setVisible(isinstance(scene, PickerScene))
        self.floor.show_floor(layout, scene.slot_colours if scene else None)
        self.floor.set_tool(scene or Tool())
        if scene:
            self.floor.unit = scene.unit


class Stage(QWidget):
    """The second floor looks wherever the first does, and the other way round."""

    def __init__(self, floor: FloorView, clock: Clock) -> None:
        super().__init__()
        self.scenes: tuple[Scene, ...] = ()
        self.time_window = TimeWindow(clock)
        self.panes = Pane(floor, self.time_window), Pane(FloorView(), self.time_window)
        self.notice = label(role="muted", wrap=True)
        self.notice.setContentsMargins(spacing.SMALL, 0, spacing.SMALL, 0)
        self._notice_bar = framed(row(self.notice, margin=spacing.TINY), "bar")
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
        self._clock, self._mirroring = clock, False
        floor.headroom = BADGE_ROOM
        second = self.panes[1].floor
        second.setAccessibleName("Floor plan of the proposal")
        second.setFocusPolicy(Qt.FocusPolicy.ClickFocus)
        sides = row(*self.panes, gap=1)
        for pane in self.panes:
            sides.setStretchFactor(pane, 1)
        whole = column(self._notice_bar, sides, gap=0)
        whole.setStretchFactor(sides, 1)
        self.setLayout(whole)
        floor.viewport_changed.connect(self._lead_second)
        second.viewport_changed.connect(self._lead_first)
        clock.moved.connect(self._follow_clock)
        clock.changed.connect(self._describe)
        self.show_scenes(Layout(), ())

    def show_scenes(self, layout: Layout, scenes: Sequence[Scene], notice: str = "") -> None:
        first = self.panes[0].floor
        other_floor = layout.bounds != first.picture.layout.bounds
        self.scenes = tuple(scenes)
        self.notice.setText(notice)
        self._notice_bar.setVisible(bool(notice))
        for index, pane in enumerate(self.panes):
            pane.show_scene(layout, scenes[index] if index < len(scenes) else None)
        self.panes[1].setVisible(len(scenes) > 1)
        self._fit_lanes()
        if other_floor:
            first.fit()
        self._follow_clock()
        self._describe()

    def paintEvent(self, event: QPaintEvent) -> None:
        """The gap between the panes shows this as a dividing line."""
        with QPainter(self) as painter:
            painter.fillRect(event.rect(), theme().border)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit_lanes()

    def _fit_lanes(self) -> None:
        for pane in self.panes:
            pane.lanes.fit_height(max(round(self.height() * _LANES_SHARE), 24))

    def _follow_clock(self) -> None:
        for pane, scene in zip(self.panes, self.scenes, strict=False):
            if isinstance(scene, PickerScene):
                scene.go_to(self._clock.time, self._clock.speed)
                for part in (pane.banner, pane.floor, pane.lanes):
                    part.update()

    def _describe(self) -> None:
        for pane, scene in zip(self.panes, self.scenes, strict=False):
            pane.banner.setAccessibleName(scene.summary())

    def _lead_second(self, viewport: Viewport) -> None:
        self._mirroring = True
        self.panes[1].floor.look_at(viewport)
        self._mirroring = False

    def _lead_first(self, viewport: Viewport) -> None:
        """Only a pan or zoom is passed on. A resize would end the first floor's fitting to the window."""
        first = self.panes[0].floor
        looks_elsewhere = (viewport.centre, viewport.scale) != (first.viewport.centre, first.viewport.scale)
        if looks_elsewhere and not self._mirroring:
            first.look_at(viewport)
