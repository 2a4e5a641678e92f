"""The icon set: line drawings on a 24-unit grid, in `resources/icons`, inked in the theme's colours."""

from functools import cache
from pathlib import Path

from PySide6.QtCore import QRect, QRectF, QSize, Qt
from PySide6.QtGui import QIcon, QIconEngine, QPainter, QPixmap
from PySide6.QtSvg import QSvgRenderer

from csas_gui.bundled import bundled_folder
from csas_gui.ui.kit.theme import mix, theme


@cache
def icon(name: str, ink: str = "text") -> QIcon:
    """`ink` names a colour of the theme. The icon follows when the theme changes."""
    return QIcon(_InkedIcon(icon_file(name).read_text(encoding="utf-8"), ink))


def icon_file(name: str) -> Path:
    return bundled_folder("resources") / "icons" / f"{name}.svg"


@cache
def _renderer(drawing: str, colour: str) -> QSvgRenderer:
    return QSvgRenderer(drawing.replace("currentColor", colour).encode())


class _InkedIcon(QIconEngine):
    def __init__(self, drawing: str, ink: str) -> None:
        super().__init__()
        self._drawing, self._ink = drawing, ink

    def paint(self, painter: QPainter, rect: QRect, mode: QIcon.Mode, state: QIcon.State) -> None:
        colour = getattr(theme(), self._ink)
        if mode == QIcon.Mode.Disabled:
            colour = mix(theme().muted, theme().window, 0.5).name()
        square = QRectF(0, 0, side := min(rect.width(), rect.height()), side)
        square.moveCenter(QRectF(rect).center())
        _renderer(self._drawing, colour).render(painter, square)

    def pixmap(self, size: QSize, mode: QIcon.Mode, state: QIcon.State) -> QPixmap:
        pixmap = QPixmap(size)
        pixmap.fill(Qt.GlobalColor.transparent)
        with QPainter(pixmap) as painter:
            self.paint(painter, pixmap.rect(), mode, state)
        return pixmap

    def clone(self) -> QIconEngine:
        return _InkedIcon(self._drawing, self._ink)
