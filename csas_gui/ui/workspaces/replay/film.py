"""The replay as a picture or an animated GIF. It takes a QGuiApplication but no widget, so any thread may."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from PIL import Image
from PySide6.QtCore import QBuffer, QIODevice, QRectF, Qt
from PySide6.QtGui import QColor, QImage, QImageWriter, QPainter

from csas_gui.files.safe_write import replacing
from csas_gui.project.project import Unit
from csas_gui.ui.kit import spacing
from csas_gui.ui.kit.floor.picture import FloorPicture, paint_scale_bar
from csas_gui.ui.kit.floor.viewport import Viewport
from csas_gui.ui.kit.theme import LIGHT, Theme
from csas_gui.ui.workspaces.replay.clock import DEFAULT_SPEED, clock_text
from csas_gui.ui.workspaces.replay.picker_scene import BADGE_ROOM, PickerScene
from csas_gui.ui.workspaces.replay.scene import BANNER_HEIGHT, Scene, write
from csas_gui.ui.workspaces.replay.study import Reel
from sim import InputError, Layout

FRAMES_PER_SECOND = 20
LONGEST_SECONDS = 30
"""Pillow holds all of a GIF's frames in memory until it writes them."""

_FOOTER_HEIGHT = 24
_LAST_FRAME_MILLISECONDS = 1500
_PALETTE_FRAMES = 4


@dataclass(frozen=True)
class Clip:
    """A stretch of a reel that starts at `start` and takes `seconds` to watch, or less if the reel ends."""

    start: float = 0.0
    seconds: float = 10.0
    speed: float = DEFAULT_SPEED

    def __post_init__(self) -> None:
        if not (0 <= self.start < math.inf and 0 < self.speed < math.inf):
            raise InputError("An animation starts at 0 or later, and its speed is above 0.")
        if not 0 < self.seconds <= LONGEST_SECONDS:
            raise InputError(f"An animation lasts more than 0 and at most {LONGEST_SECONDS} seconds.")

    def times(self, length: float) -> list[float]:
        """The time of each frame."""
        step, end = self.speed / FRAMES_PER_SECOND, min(self.start + self.seconds * self.speed, length)
        return [self.start + frame * step for frame in range(math.ceil((end - self.start) / step))] + [end]


class Camera:
    """Paints scenes side by side, each through one viewport, above a line of text."""

    def __init__(
        self, layout: Layout, scenes: Sequence[Scene], viewport: Viewport, sharpness: int = 1
    ) -> None:
        self._scenes, self._theme = scenes, scenes[0].theme
        self._viewport = replace(viewport, width=int(viewport.width), height=int(viewport.height))
        self._width = (int(viewport.width) + 1) * len(scenes) - 1
        self._height = BANNER_HEIGHT + int(viewport.height) + _FOOTER_HEIGHT
        self._ground = QImage(self._width * sharpness, self._height * sharpness, QImage.Format.Format_RGB32)
        self._ground.setDevicePixelRatio(sharpness)
        self._ground.fill(QColor(self._theme.border))
        with QPainter(self._ground) as painter:
            for scene in self._on_floors(painter):
                FloorPicture(layout, self._theme, scene.slot_colours).paint(painter, self._viewport)

    def shoot(self, caption: str, time: str = "") -> QImage:
        image, theme = self._ground.copy(), self._theme
        with QPainter(image) as painter:
            for scene in self._on_floors(painter):
                scene.paint_banner(painter, QRectF(0, -BANNER_HEIGHT, self._viewport.width, BANNER_HEIGHT))
                painter.setClipRect(QRectF(0, 0, self._viewport.width, self._viewport.height))
                painter.setRenderHint(QPainter.RenderHint.Antialiasing)
                painter.save()
                scene.paint(painter, self._viewport)
                painter.restore()
                paint_scale_bar(painter, self._viewport, scene.unit, theme, [scene.keep_clear])
            footer = QRectF(0, self._height - _FOOTER_HEIGHT + 1, self._width, _FOOTER_HEIGHT - 1)
            painter.fillRect(footer, QColor(theme.surface))
            footer.adjust(spacing.MEDIUM, 0, -spacing.MEDIUM, 0)
            footer.setRight(write(painter, footer, time, theme.text, Qt.AlignmentFlag.AlignRight))
            write(painter, footer, caption, theme.muted)
        return image

    def _on_floors(self, painter: QPainter) -> Iterator[Scene]:
        """Each scene, with the painter's origin at the corner of its floor."""
        for index, scene in enumerate(self._scenes):
            painter.save()
            painter.translate(index * (self._viewport.width + 1), BANNER_HEIGHT)
            yield scene
            painter.restore()


def write_png(path: Path, image: QImage) -> None:
    # Python writes the bytes, because its errors say why a write failed and Qt's do not.
    buffer = QBuffer()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    QImageWriter(buffer, b"png").write(image)
    with replacing(path) as draft:
        draft.write_bytes(buffer.data().data())


def write_gif(
    path: Path,
    reel: Reel,
    clip: Clip,
    *,
    viewport: Viewport | None = None,
    theme: Theme = LIGHT,
    unit: Unit = "m",
    caption: str | None = None,
    on_progress: Callable[[float], object] = lambda share: None,
) -> None:
    """Film a clip. `viewport` is one side's floor, by default all of it in a picture 960 pixels wide.

    If `on_progress` raises, no file is written.
    """
    scenes = [PickerScene(reel, side, theme, unit) for side in range(len(reel.timelines))]
    viewport = viewport or Viewport.fitting(reel.layout.bounds, 960 // len(scenes), 420, headroom=BADGE_ROOM)
    camera, times = Camera(reel.layout, scenes, viewport), clip.times(reel.length)

    def frame(time: float) -> Image.Image:
        for scene in scenes:
            scene.go_to(time, clip.speed)
        image = camera.shoot(caption or reel.title, f"{clip.speed:g}×    {clock_text(time)}")
        return Image.frombytes(
            "RGB", (image.width(), image.height()), bytes(image.constBits()), "raw", "BGRX"
        )

    with replacing(path) as draft:
        # One palette for all frames, so that what stands still neither flickers nor is stored again.
        palette = _palette([frame(time) for time in times[:: -max(len(times) // _PALETTE_FRAMES, 1)]])

        def frames() -> Iterator[Image.Image]:
            for done, time in enumerate(times):
                on_progress(done / len(times))
                yield frame(time).quantize(palette=palette, dither=Image.Dither.NONE)

        rest = frames()
        pauses = [1000 // FRAMES_PER_SECOND] * (len(times) - 1) + [_LAST_FRAME_MILLISECONDS]
        next(rest).save(
            draft, "GIF", save_all=True, append_images=rest, duration=pauses, loop=0, optimize=True
        )
        on_progress(1.0)


def _palette(samples: list[Image.Image]) -> Image.Image:
    width, height = samples[0].size
    sheet = Image.new("RGB", (width, height * len(samples)))
    for index, sample in enumerate(samples):
        sheet.paste(sample, (0, index * height))
    return sheet.quantize(255, Image.Quantize.MEDIANCUT)
