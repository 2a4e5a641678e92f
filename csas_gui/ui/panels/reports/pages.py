"""Paper that content flows down, page after page. It needs no widget, so any thread may paint it."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import date
from pathlib import Path

from PySide6.QtCore import QBuffer, QLocale, QMarginsF, QPointF, QRectF, Qt
from PySide6.QtGui import (
    QColor,
    QFont,
    QFontMetricsF,
    QPagedPaintDevice,
    QPageLayout,
    QPageSize,
    QPainter,
    QPdfWriter,
    QPen,
    QTextOption,
)

from csas_gui import __version__
from csas_gui.files.safe_write import replacing
from csas_gui.ui.kit.theme import LIGHT, mix
from sim import InputError

WIDTH = 700.0
"""Between the margins, in the units that everything is drawn in, whatever the paper and its resolution."""
INK = LIGHT
"""Paper is white in either theme."""
LEFT, CENTRE, RIGHT = Qt.AlignmentFlag.AlignLeft, Qt.AlignmentFlag.AlignHCenter, Qt.AlignmentFlag.AlignRight

_MARGIN_MILLIMETRES = 15
_FOOTER_HEIGHT = 28
_CELL_PADDING = 4
_WARNING_PADDING = 7


@dataclass(frozen=True)
class Style:
    size: int = 11
    colour: str = INK.text
    bold: bool = False
    align: Qt.AlignmentFlag = LEFT


BODY, STRONG, SMALL = Style(), Style(bold=True), Style(10, INK.muted)
HEADING, CAUTION = Style(15, bold=True), Style(10, INK.caution)


class Pages:
    """`y` is how far down the page the content has come. Text is always plain, never markup."""

    def __init__(
        self, device: QPagedPaintDevice, painter: QPainter, footer: str, warning: str | None
    ) -> None:
        self.painter, self._device, self._footer, self._warning = painter, device, footer, warning
        scale = device.width() / WIDTH
        painter.scale(scale, scale)
        painter.setRenderHints(QPainter.RenderHint.Antialiasing | QPainter.RenderHint.LosslessImageRendering)
        self.height = device.height() / scale - _FOOTER_HEIGHT
        self.y = self._top = 0.0
        self._number = 0
        self._fonts: dict[tuple[int, bool], QFont] = {}
        self._begin_page()

    def make_room(self, height: float) -> bool:
        """Turn the page unless `height` fits on this one, and say whether it was turned."""
        if self.y == self._top or self.y + height <= self.height:
            return False
        if not self._device.newPage():
            raise InputError("The printer stopped taking pages.")
        self._begin_page()
        return True

    def block(self, height: float, gap: float = 0) -> QRectF:
        """Take the next `height` of paper, and leave a gap below it."""
        self.make_room(height)
        box = QRectF(0, self.y, WIDTH, height)
        self.y += height + gap
        return box

    def paragraph(self, text: str, style: Style = BODY, gap: float = 4) -> None:
        self.wrap(self.block(self.height_of(text, WIDTH, style), gap), text, style)

    def caution(self, text: str, style: Style = CAUTION, gap: float = 10) -> None:
        """Text in a tinted box."""
        box = self.block(self.height_of(text, WIDTH - 24, style) + 2 * _WARNING_PADDING, gap)
        self.panel(box, mix(INK.category(1), INK.surface, 0.88))
        self.wrap(box.adjusted(12, _WARNING_PADDING, -12, 0), text, style)

    def section(self, title: str, lead: str, first_block: float) -> None:
        """A heading, kept on one page with the first block under it."""
        self.make_room(first_block + 50)
        self.paragraph(title, HEADING, 2 if lead else 6)
        if lead:
            self.paragraph(lead, SMALL, 8)

    def row_height(self, cells: Sequence[str], widths: Sequence[float], styles: Sequence[Style]) -> float:
        parts = zip(cells, widths, styles, strict=True)
        heights = (self.height_of(text, width - 2 * _CELL_PADDING, style) for text, width, style in parts)
        return max(heights) + 2 * _CELL_PADDING

    def table_row(self, cells: Sequence[str], widths: Sequence[float], styles: Sequence[Style]) -> QRectF:
        """A ruled row, as tall as its text needs."""
        box, left = self.block(self.row_height(cells, widths, styles)), 0.0
        for text, width, style in zip(cells, widths, styles, strict=True):
            if text:
                inner = (
                    left + _CELL_PADDING,
                    box.top() + _CELL_PADDING,
                    width - 2 * _CELL_PADDING,
                    box.height(),
                )
                self.wrap(QRectF(*inner), text, style)
            left += width
        self.rule(box.bottomLeft(), box.bottomRight())
        return box

    def write(self, box: QRectF, text: str, style: Style = BODY) -> None:
        """One line, centred in the box's height and cut short where it is too long."""
        self._use(style)
        line = self._metrics(style).elidedText(
            " ".join(text.split()), Qt.TextElideMode.ElideRight, box.width()
        )
        self.painter.drawText(
            box, style.align | Qt.AlignmentFlag.AlignVCenter | Qt.TextFlag.TextDontClip, line
        )

    def wrap(self, box: QRectF, text: str, style: Style = BODY) -> None:
        self._use(style)
        self.painter.drawText(box, text, _wrapping(style))

    def height_of(self, text: str, width: float, style: Style) -> float:
        if "\n" not in text and self.width_of(text, style) < width - 2:
            return self._metrics(style).height()
        self._use(style)
        return self.painter.boundingRect(QRectF(0, 0, width, self.height), text, _wrapping(style)).height()

    def width_of(self, text: str, style: Style) -> float:
        return self._metrics(style).horizontalAdvance(text)

    def rule(self, start: QPointF, end: QPointF, colour: str = INK.border, width: float = 0.6) -> None:
        self.painter.setPen(QPen(QColor(colour), width))
        self.painter.drawLine(start, end)

    def panel(
        self, box: QRectF, fill: QColor | str | None, edge: str | None = None, radius: float = 5
    ) -> None:
        self.painter.setPen(QPen(QColor(edge), 0.8) if edge else QPen(Qt.PenStyle.NoPen))
        self.painter.setBrush(QColor(fill) if fill else Qt.BrushStyle.NoBrush)
        self.painter.drawRoundedRect(box, radius, radius)

    def font(self, style: Style) -> QFont:
        if (style.size, style.bold) not in self._fonts:
            font = self._fonts[style.size, style.bold] = QFont()
            font.setPixelSize(style.size)
            font.setBold(style.bold)
            font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)  # The painter scales it.
        return self._fonts[style.size, style.bold]

    def _metrics(self, style: Style) -> QFontMetricsF:
        return QFontMetricsF(self.font(style), self._device)

    def _use(self, style: Style) -> None:
        self.painter.setFont(self.font(style))
        self.painter.setPen(QColor(style.colour))

    def _begin_page(self) -> None:
        self.y = self._top = 0.0
        self._number += 1
        self._write_footer()
        if self._warning:
            self.caution(self._warning, Style(12, INK.caution, bold=True))
            self._top = self.y

    def _write_footer(self) -> None:
        top = self.height + _FOOTER_HEIGHT / 2
        self.rule(QPointF(0, top - 2), QPointF(WIDTH, top - 2))
        self.write(QRectF(0, top, WIDTH - 240, 14), self._footer, Style(9, INK.muted))
        credit = f"CSAS Planner · {date.today().isoformat()} · page {self._number:,}"
        self.write(QRectF(WIDTH - 240, top, 240, 14), credit, Style(9, INK.muted, align=RIGHT))


@contextmanager
def pages_on(device: QPagedPaintDevice, footer: str, warning: str | None = None) -> Iterator[Pages]:
    """A `warning` stands at the head of every page."""
    device.setPageMargins(QMarginsF(*[_MARGIN_MILLIMETRES] * 4), QPageLayout.Unit.Millimeter)
    painter = QPainter()
    if not painter.begin(device):
        raise InputError("The printer cannot be used. Check that it is on, or save a PDF instead.")
    try:
        yield Pages(device, painter, footer, warning)
    finally:
        painter.end()


def write_pdf(path: Path, title: str, draw: Callable[[Pages], None], warning: str | None = None) -> None:
    """Write a PDF on the paper of the user's country. `title` also stands at the foot of each page."""
    buffer = QBuffer()  # Qt would not say why a file could not be written.
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(buffer)
    writer.setTitle(title)
    writer.setCreator(f"CSAS Planner {__version__}")
    letter = QLocale.system().territory() in (QLocale.Country.UnitedStates, QLocale.Country.Canada)
    writer.setPageSize(QPageSize(QPageSize.PageSizeId.Letter if letter else QPageSize.PageSizeId.A4))
    with pages_on(writer, title, warning) as pages:
        draw(pages)
    with replacing(path) as draft:
        draft.write_bytes(buffer.data().data())


def _wrapping(style: Style) -> QTextOption:
    option = QTextOption(style.align)
    option.setWrapMode(QTextOption.WrapMode.WrapAtWordBoundaryOrAnywhere)
    return option
