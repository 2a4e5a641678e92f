"""A chart as a PNG picture or an SVG drawing."""

import re
from dataclasses import dataclass
from pathlib import Path

from PySide6.QtCore import QBuffer, QRect, QRectF, QSize
from PySide6.QtGui import QImage, QImageWriter, QPaintDevice, QPainter
from PySide6.QtSvg import QSvgGenerator
from PySide6.QtWidgets import QGraphicsView

from csas_gui.files.safe_write import replacing
from csas_gui.ui.kit import spacing
from csas_gui.ui.kit.charts.heading import Heading
from csas_gui.ui.kit.charts.inks import colour_of

_SHARPNESS = 3
"""A PNG's pixels to each of the screen's, so that it stays sharp on a slide."""
_NOT_XML = re.compile(rb"[\x00-\x08\x0b\x0c\x0e-\x1f]")
"""Control characters, which a name may hold and which would make the whole drawing unreadable."""


@dataclass(frozen=True)
class Subject:
    """The parts of a chart that belong in its picture."""

    heading: Heading
    canvas: QGraphicsView

    @property
    def size(self) -> QSize:
        return self.canvas.size() + QSize(2 * spacing.MEDIUM, 2 * spacing.MEDIUM + self.heading.height())

    def draw(self, device: QPaintDevice) -> None:
        with QPainter(device) as painter:
            painter.fillRect(0, 0, self.size.width(), self.size.height(), colour_of("surface"))
            painter.translate(spacing.MEDIUM, spacing.MEDIUM)
            self.heading.draw(painter)
            area = self.canvas.viewport().rect()
            target = QRectF(area).translated(0, self.heading.height())
            self.canvas.render(painter, target, area)


def image_of(subject: Subject) -> QImage:
    image = QImage(subject.size * _SHARPNESS, QImage.Format.Format_RGB32)
    image.setDevicePixelRatio(_SHARPNESS)
    subject.draw(image)
    return image


def save(path: Path, subject: Subject) -> None:
    # Qt draws into memory, since it would not say why a file could not be written.
    content = _as_svg(subject) if path.suffix.lower() == ".svg" else _as_png(subject)
    with replacing(path) as draft:
        draft.write_bytes(content)


def _as_png(subject: Subject) -> bytes:
    buffer = QBuffer()
    QImageWriter(buffer, b"png").write(image_of(subject))
    return bytes(buffer.data().data())


def _as_svg(subject: Subject) -> bytes:
    buffer, drawing = QBuffer(), QSvgGenerator()
    drawing.setOutputDevice(buffer)
    drawing.setSize(subject.size)
    drawing.setViewBox(QRect(0, 0, subject.size.width(), subject.size.height()))
    drawing.setResolution(subject.canvas.logicalDpiX())
    drawing.setTitle(subject.heading.title)
    drawing.setDescription("")
    subject.draw(drawing)
    return _NOT_XML.sub(b" ", buffer.data().data())
