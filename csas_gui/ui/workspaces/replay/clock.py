"""The replay's one clock."""

from PySide6.QtCore import QElapsedTimer, QObject, Qt, QTimer, Signal

SPEEDS = (1, 2, 5, 10, 20, 50, 100, 200, 500, 1000)
DEFAULT_SPEED = 20

_FRAME_MILLISECONDS = 16
_LONGEST_STEP_SECONDS = 0.25
"""After a stall the replay carries on from where it was."""


def clock_text(seconds: float) -> str:
    """'2:05:09'."""
    minutes, second = divmod(int(seconds + 1e-6), 60)
    return f"{minutes // 60:,}:{minutes % 60:02d}:{second:02d}"


class Clock(QObject):
    moved = Signal()
    changed = Signal()
    """It started or stopped, or has another speed or length."""

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.time = 0.0
        self.length = 0.0
        self.speed = DEFAULT_SPEED
        self.playing = False
        self._held = False
        self._since_frame = QElapsedTimer()
        self._frames = QTimer(self, interval=_FRAME_MILLISECONDS, timerType=Qt.TimerType.PreciseTimer)
        self._frames.timeout.connect(self._tick)

    def load(self, length: float, time: float = 0.0) -> None:
        self.length = length
        self.seek(time)
        self.changed.emit()

    def seek(self, time: float) -> None:
        self.time = min(max(time, 0.0), self.length)
        self.moved.emit()

    def advance(self, real_seconds: float) -> None:
        self.seek(self.time + real_seconds * self.speed)
        if self.time >= self.length:
            self.pause()

    def play(self) -> None:
        if self.time >= self.length:
            self.seek(0.0)
        self._set_playing(self.length > 0)

    def pause(self) -> None:
        self._set_playing(False)

    def toggle(self) -> None:
        (self.pause if self.playing else self.play)()

    def hold(self, held: bool) -> None:
        """Stand still while out of sight or being scrubbed, and then go on as before."""
        self._held = held
        self._set_playing(self.playing)

    def set_speed(self, speed: float) -> None:
        """Take the nearest of `SPEEDS`."""
        self.speed = min(SPEEDS, key=lambda choice: abs(choice - speed))
        self.changed.emit()
        self.moved.emit()

    def shift_gear(self, steps: int) -> None:
        self.set_speed(SPEEDS[min(max(SPEEDS.index(self.speed) + steps, 0), len(SPEEDS) - 1)])

    def _set_playing(self, playing: bool) -> None:
        self.playing = playing
        if playing and not self._held:
            self._since_frame.start()
            self._frames.start()
        else:
            self._frames.stop()
        self.changed.emit()

    def _tick(self) -> None:
        seconds = self._since_frame.nsecsElapsed() / 1e9
        self._since_frame.start()
        self.advance(min(seconds, _LONGEST_STEP_SECONDS))
