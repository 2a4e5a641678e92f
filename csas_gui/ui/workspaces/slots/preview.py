"""What a move would do, and the card that says so."""

from dataclasses import dataclass

from PySide6.QtCore import QPoint, Qt, QTimer
from PySide6.QtWidgets import QFrame, QWidget

from csas_gui.ui.kit import spacing
from csas_gui.ui.kit.widgets import column, label, restyle
from sim.slots import NO_SLOT

_BUBBLE_WIDTH = 250
_NOTICE_MILLISECONDS = 4000


@dataclass(frozen=True)
class Preview:
    headline: str
    detail: str = ""
    remark: str = ""
    tone: str = ""
    """Of the headline: good, bad or muted."""
    slot: int = NO_SLOT
    change: float | None = None
    """Metres over all orders; None where it is not known, or the move is not allowed."""
    allowed: bool = False
    parts: str = ""
    """What the headline's figure is made of."""


class PreviewCard(QFrame):
    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.setProperty("role", "card")
        self.setAccessibleName("What the move would do")
        self._headline = label(role="heading", wrap=True)
        self._detail, self._remark = label(wrap=True), label(role="caution", wrap=True)
        self._lines = self._headline, label(role="muted"), self._detail, self._remark
        self.setLayout(column(*self._lines, margin=spacing.SMALL, gap=2))

    def present(self, preview: Preview) -> None:
        restyle(self._headline, "tone", preview.tone)
        texts = preview.headline, preview.parts, preview.detail, preview.remark
        for part, text in zip(self._lines, texts, strict=True):
            part.setText(text)
            part.setVisible(bool(text))
        self.setAccessibleDescription("\n".join(filter(None, texts)))


class Bubble(PreviewCard):
    """Floats over its parent, beside the cursor."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self._area = parent
        self._fading = QTimer(self, singleShot=True, interval=_NOTICE_MILLISECONDS)
        self._fading.timeout.connect(self.hide)
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.hide()

    def pop_up(self, preview: Preview, on_screen: QPoint, *, briefly: bool = False) -> None:
        self.present(preview)
        self.resize(_BUBBLE_WIDTH, self.heightForWidth(_BUBBLE_WIDTH))
        at = self._area.mapFromGlobal(on_screen)
        self.move(
            _beside(at.x(), self.width(), self._area.width()),
            _beside(at.y(), self.height(), self._area.height()),
        )
        self.raise_()
        self.show()
        if briefly:
            self._fading.start()
        else:
            self._fading.stop()


def _beside(cursor: int, size: int, room: int) -> int:
    """Along one axis: after the cursor if that fits, or else before it."""
    after, before = cursor + spacing.LARGE, cursor - spacing.LARGE - size
    return max(min(after if after + size <= room else before, room - size), 0)
