"""A location code in large letters, each of which the planner can give a meaning."""

from PySide6.QtCore import QRectF, QSize, Qt, Signal
from PySide6.QtGui import QColor, QKeyEvent, QMouseEvent, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QWidget

from csas_gui.project.floor_edits.code_pattern import ROLES, CodePattern, Role
from csas_gui.ui.kit import spacing
from csas_gui.ui.kit.theme import mix, theme

ROLE_NAMES: dict[Role, str] = {role: role.capitalize() for role in ROLES} | {"other": "Ignore"}

_HEIGHT, _CAPTION = 64, 20
_PIECE_WIDTH, _LETTER_WIDTH, _SEPARATOR_WIDTH = 48, 12, 16


def role_colour(role: Role) -> QColor:
    return QColor(theme().muted) if role == "other" else theme().category(ROLES.index(role))


class CodeMarker(QWidget):
    """Pieces are chosen like text, by dragging or with Shift and the arrows. A role's initial marks them."""

    marked = Signal(object)
    """Carries the corrected pattern."""

    def __init__(self) -> None:
        super().__init__()
        self._pattern: CodePattern | None = None
        self._texts: tuple[str, ...] = ()
        self._anchor = self._cursor = 0
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setFixedHeight(_HEIGHT)
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.setAccessibleName("Parts of the code")
        self.setToolTip("Choose characters, then press A, S, B, L, P or I, or one of the buttons")

    def show_code(self, pattern: CodePattern, code: str) -> None:
        self._pattern, self._texts = pattern, pattern.shape.cut(code) or ()
        self._go_to(self._cursor, extend=self._anchor < len(self._texts))
        self.setAccessibleDescription(
            ", ".join(map(" is ".join, zip(self._texts, pattern.roles, strict=False)))
        )
        self.update()

    def mark(self, role: Role) -> None:
        """Give the chosen pieces a role, and move on to the next one."""
        if self._pattern and self._texts:
            for piece in self._chosen:
                self._pattern = self._pattern.with_role(piece, role)
            self._go_to(self._chosen.stop, extend=False)
            self.marked.emit(self._pattern)

    def piece_rects(self) -> list[QRectF]:
        pieces = self._pattern.shape.pieces if self._pattern and self._texts else ()
        gaps = [_SEPARATOR_WIDTH if piece.separator else 2 for piece in pieces]
        wanted = [_PIECE_WIDTH + _LETTER_WIDTH * (len(text) - 1) for text in self._texts]
        scale = min(1.0, max(self.width() - sum(gaps) - 2, 0) / max(1, sum(wanted)))
        return [
            QRectF(
                scale * sum(wanted[:index]) + sum(gaps[: index + 1]), 2, scale * width, _HEIGHT - _CAPTION - 4
            )
            for index, width in enumerate(wanted)
        ]

    def sizeHint(self) -> QSize:
        return QSize(8 * _PIECE_WIDTH, _HEIGHT)

    def paintEvent(self, event: QPaintEvent) -> None:
        if self._pattern is None:
            return
        large = self.font()
        large.setPointSizeF(1.6 * large.pointSizeF())
        roles, centred = self._pattern.roles, Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextDontClip
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            span = QRectF()
            for index, rect in enumerate(self.piece_rects()):
                edge = QColor(theme().accent if self.hasFocus() else theme().text)
                painter.setPen(QPen(edge, 2) if index in self._chosen else QPen(Qt.PenStyle.NoPen))
                painter.setBrush(mix(theme().surface, role_colour(roles[index]), 0.35))
                painter.drawRoundedRect(rect, spacing.TINY, spacing.TINY)
                painter.setPen(QColor(theme().text))
                painter.setFont(large)
                if painter.fontMetrics().horizontalAdvance(self._texts[index]) > rect.width():
                    painter.setFont(self.font())
                painter.drawText(rect, centred, self._texts[index])
                gap = QRectF(rect.left() - _SEPARATOR_WIDTH, rect.top(), _SEPARATOR_WIDTH, rect.height())
                painter.drawText(gap, centred, self._pattern.shape.pieces[index].separator)
                span = span.united(rect)
                if roles[index + 1 : index + 2] != (roles[index],):
                    painter.setFont(self.font())
                    caption = QRectF(span.left(), span.bottom() + 2, span.width(), _CAPTION)
                    painter.drawText(caption, centred, ROLE_NAMES[roles[index]])
                    span = QRectF()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._go_to(self._piece_at(event), bool(event.modifiers() & Qt.KeyboardModifier.ShiftModifier))

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self._go_to(self._piece_at(event), extend=True)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        initials = {name[0]: role for role, name in ROLE_NAMES.items()}
        if event.key() in (Qt.Key.Key_Left, Qt.Key.Key_Right):
            step = 1 if event.key() == Qt.Key.Key_Right else -1
            self._go_to(self._cursor + step, bool(event.modifiers() & Qt.KeyboardModifier.ShiftModifier))
        elif event.text().upper() in initials:
            self.mark(initials[event.text().upper()])
        else:
            super().keyPressEvent(event)

    @property
    def _chosen(self) -> range:
        return range(min(self._anchor, self._cursor), max(self._anchor, self._cursor) + 1)

    def _piece_at(self, event: QMouseEvent) -> int:
        return sum(rect.right() < event.position().x() for rect in self.piece_rects())

    def _go_to(self, piece: int, extend: bool) -> None:
        self._cursor = max(0, min(piece, len(self._texts) - 1))
        self._anchor = self._anchor if extend else self._cursor
        self.update()
