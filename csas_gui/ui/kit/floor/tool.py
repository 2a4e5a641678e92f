"""What a workspace adds to the floor view."""

from dataclasses import dataclass

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QKeyEvent, QPainter

from csas_gui.ui.kit.floor.viewport import Viewport
from sim.geometry import Point


@dataclass(frozen=True)
class Pointer:
    floor: Point
    screen: QPointF
    modifiers: Qt.KeyboardModifier
    held: bool
    """Whether the left button is down."""


class Layer:
    """Something painted over the floor, in screen coordinates."""

    keep_clear = QRectF()
    """What the layer last painted that the scale bar must not cover."""

    def paint(self, painter: QPainter, viewport: Viewport) -> None:
        """The painter's state is restored afterwards."""


class Tool(Layer):
    """Takes the view's left button and keys. The view repaints after each of these calls."""

    cursor = Qt.CursorShape.ArrowCursor

    def press(self, pointer: Pointer) -> bool:
        """Return True to take the drag that may follow; otherwise it pans the view."""
        return False

    def move(self, pointer: Pointer) -> None:
        """The pointer moved, with or without the button."""

    def release(self, pointer: Pointer) -> None:
        """Ends a drag that `press` took."""

    def click(self, pointer: Pointer) -> None:
        """A press that `press` did not take ended without panning."""

    def double_click(self, pointer: Pointer) -> None:
        """Comes in place of the second press."""

    def key(self, event: QKeyEvent) -> bool:
        """Return True if the key was used; otherwise arrows pan the view."""
        return False

    def leave(self) -> None:
        """The pointer left the view."""

    def abort(self) -> None:
        """Drop whatever is under way, because another tool takes over."""

    def tip(self, pointer: Pointer) -> str:
        """Plain text for a tooltip at the pointer."""
        return ""
