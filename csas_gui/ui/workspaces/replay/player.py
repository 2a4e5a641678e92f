"""Which day or order of a study is on the clock."""

from PySide6.QtCore import QObject, Signal

from csas_gui.ui.workspaces.replay.clock import DEFAULT_SPEED, Clock
from csas_gui.ui.workspaces.replay.study import Reel, Study

_SECONDS_FOR_AN_ORDER = 12
"""An order alone plays at the speed that makes it last about this long."""


class Player(QObject):
    changed = Signal()
    """There is another reel."""

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.clock = Clock(self)
        self.study: Study | None = None
        self.reel: Reel | None = None
        self.day = 0
        self.order: int | None = None
        """The order that is replayed alone, if one is."""
        self.side_by_side = True
        self._left_day_at = 0.0, DEFAULT_SPEED

    def load(self, study: Study | None) -> None:
        """Other plans or settings go on at the same moment of the same day, or play it again if it had ended.

        Other orders start afresh, and so does a first proposal unless the planner has taken the controls.
        """
        old, self.study = self.study, study
        if not (study and old and study.orders is old.orders and study.day_names == old.day_names):
            self.play_day(study.typical_day if study else 0)
            return
        ended = self.clock.time >= self.clock.length
        left_alone = self.order is None and self.day == old.typical_day and (self.clock.playing or ended)
        if left_alone and len(study.sides) > len(old.sides):
            self.play_day(study.typical_day)
            return
        self._wind(0.0 if ended else self.clock.time)
        if ended:
            self.clock.play()

    def play_day(self, day: int) -> None:
        self._leave_order()
        self.day = day
        self._wind(0.0)
        self.clock.play()

    def play_order(self, order: int) -> None:
        if self.order is None:
            self._left_day_at = self.clock.time, self.clock.speed
        self.order = order
        self._wind(0.0)
        self.clock.set_speed(self.clock.length / _SECONDS_FOR_AN_ORDER)
        self.clock.play()

    def back_to_day(self) -> None:
        if self.order is not None:
            self._leave_order()
            self._wind(self._left_day_at[0])
            self.clock.play()

    def show_in_day(self, order: int) -> None:
        """Stop where the last side starts the order."""
        if self.study:
            self.play_day(self.study.day_of(order))
            self.clock.pause()
        if self.reel and (span := self.reel.timelines[-1].order_span(order)):
            self.clock.seek(span[0])

    def set_side_by_side(self, both: bool) -> None:
        self.side_by_side = both
        self._wind(self.clock.time)

    def step_pick(self, forward: bool) -> None:
        if self.reel:
            self.clock.pause()
            self.clock.seek(self.reel.next_pick(self.clock.time, forward))

    def step_order(self, forward: bool) -> None:
        if self.reel:
            self.clock.pause()
            self.clock.seek(self.reel.next_order(self.clock.time, forward))

    def _leave_order(self) -> None:
        if self.order is not None:
            self.order = None
            self.clock.set_speed(self._left_day_at[1])

    def _wind(self, time: float) -> None:
        self.reel = None
        if self.study:
            reel = self.study.day_reel(self.day) if self.order is None else self.study.order_reel(self.order)
            self.reel = reel if self.side_by_side else reel.last_side_alone()
        self.clock.load(self.reel.length if self.reel else 0.0, time)
        self.changed.emit()
