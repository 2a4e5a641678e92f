"""Small builders, so that every view is spaced, labelled and reachable in the same way."""

import html
from collections.abc import Callable
from typing import Literal, TypeVar

from PySide6.QtCore import QObject, Qt
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import (
    QBoxLayout,
    QCheckBox,
    QFrame,
    QHBoxLayout,
    QLabel,
    QLayout,
    QMessageBox,
    QPushButton,
    QScrollArea,
    QVBoxLayout,
    QWidget,
)

from csas_gui.ui.kit import spacing
from csas_gui.ui.kit.icons import icon

Role = Literal["", "muted", "heading", "figure", "title", "good", "caution", "bad"]
Widget = TypeVar("Widget", bound=QWidget)
Box = TypeVar("Box", bound=QBoxLayout)

STRETCH = None
"""In a row or column, the space that is left over."""


def label(text: str = "", role: Role = "", *, wrap: bool = False) -> QLabel:
    """A label that shows its text as it is, never as markup."""
    widget = QLabel(text, textFormat=Qt.TextFormat.PlainText, wordWrap=wrap)
    widget.setProperty("role", role)
    return widget


def named(widget: Widget, name: str) -> Widget:
    """Give a widget that has no label a name for screen readers."""
    widget.setAccessibleName(name)
    return widget


def captioned(text: str, field: Widget, role: Role = "") -> tuple[QLabel, Widget]:
    """A field and its label, whose mnemonic leads to it."""
    caption = label(text, role)
    caption.setBuddy(field)
    return caption, named(field, text.replace("&", ""))


def check_box(text: str, checked: bool) -> QCheckBox:
    box = QCheckBox(text)
    box.setChecked(checked)
    return box


def restyle(widget: QWidget, name: str, value: object) -> None:
    """Set a property that the style sheet looks at, such as `role`, `tone` or `invalid`."""
    if widget.property(name) != value:
        widget.setProperty(name, value)
        widget.style().unpolish(widget)
        widget.style().polish(widget)


def plain_tip(text: str) -> str:
    """A tooltip that wraps, and shows its text as it is."""
    return f"<qt>{html.escape(text).replace(chr(10), '<br>')}</qt>" if text else ""


def button(
    text: str, on_click: Callable[[], object], icon_name: str = "", *, tip: str = "", primary: bool = False
) -> QPushButton:
    widget = QPushButton(text, autoDefault=False)
    widget.setProperty("role", "primary" if primary else "")
    widget.setToolTip(plain_tip(tip))
    widget.setAccessibleName(text.replace("&", "") or tip)
    if icon_name:
        widget.setIcon(icon(icon_name, "on_accent" if primary else "text"))
    widget.clicked.connect(lambda: on_click())
    return widget


def action(
    parent: QObject,
    text: str,
    on_trigger: Callable[[], object],
    icon_name: str = "",
    *,
    keys: str | QKeySequence.StandardKey = "",
    tip: str = "",
) -> QAction:
    made = QAction(text, parent)
    made.setMenuRole(QAction.MenuRole.NoRole)  # macOS would move any “Settings…” to the application menu.
    made.setShortcuts(QKeySequence.keyBindings(keys) if not isinstance(keys, str) else [QKeySequence(keys)])
    if icon_name:
        made.setIcon(icon(icon_name))
    shortcut = made.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
    made.setToolTip((tip or made.iconText()) + (f" ({shortcut})" if shortcut else ""))
    made.setStatusTip(tip)
    made.triggered.connect(lambda: on_trigger())
    return made


def row(*items: QWidget | QLayout | None, margin: int = 0, gap: int = spacing.SMALL) -> QHBoxLayout:
    return _filled(QHBoxLayout(), items, margin, gap)


def column(*items: QWidget | QLayout | None, margin: int = 0, gap: int = spacing.SMALL) -> QVBoxLayout:
    return _filled(QVBoxLayout(), items, margin, gap)


def framed(content: QLayout, role: Literal["", "card", "bar", "panel"] = "") -> QFrame:
    frame = QFrame()
    frame.setProperty("role", role)
    frame.setLayout(content)
    return frame


def scrolled(content: QWidget) -> QScrollArea:
    """For a panel that may be taller than a small screen."""
    area = QScrollArea(widgetResizable=True)
    area.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
    area.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    area.viewport().setProperty("role", "viewport")
    content.setProperty("role", "scrolled")
    area.setWidget(content)
    return area


def message_box(parent: QWidget | None, kind: QMessageBox.Icon, text: str) -> QMessageBox:
    """A message box that shows its text as it is. The caller adds buttons and runs it."""
    box = QMessageBox(kind, "CSAS Planner", text, parent=parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    return box


def show_error(parent: QWidget | None, text: str) -> None:
    box = message_box(parent, QMessageBox.Icon.Warning, text)
    box.exec()
    box.deleteLater()


def ask(
    parent: QWidget,
    question: str,
    choices: dict[str, QMessageBox.ButtonRole],
    detail: str = "",
    way_out: str = "Cancel",
) -> str | None:
    """The choice that was made, or None for the way out. The first choice is the default."""
    box = message_box(parent, QMessageBox.Icon.Question, question)
    box.setInformativeText(detail)
    buttons = {box.addButton(text, role): text for text, role in choices.items()}
    box.setDefaultButton(next(iter(buttons)))
    box.addButton(way_out, QMessageBox.ButtonRole.RejectRole)
    box.exec()
    box.deleteLater()
    return next((text for made, text in buttons.items() if made is box.clickedButton()), None)


def _filled(box: Box, items: tuple[QWidget | QLayout | None, ...], margin: int, gap: int) -> Box:
    box.setContentsMargins(margin, margin, margin, margin)
    box.setSpacing(gap)
    for item in items:
        if item is STRETCH:
            box.addStretch()
        elif isinstance(item, QLayout):
            box.addLayout(item)
        else:
            box.addWidget(item)
    return box
