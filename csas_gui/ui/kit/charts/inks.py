"""Colours by name, so that a chart can be inked again when the theme changes."""

from dataclasses import dataclass
from typing import TypeAlias

from PySide6.QtGui import QColor

from csas_gui.ui.kit.theme import mix, theme


@dataclass(frozen=True)
class Pale:
    """A lighter shade of an ink, for the figure that another is compared with."""

    ink: int | str


Ink: TypeAlias = int | str | Pale
"""A category's index, such as a zone's in `layout.zones`, or a colour of the theme, such as 'accent'."""


def colour_of(ink: Ink) -> QColor:
    if isinstance(ink, Pale):
        return mix(colour_of(ink.ink), theme().surface, 0.6)
    return QColor(getattr(theme(), ink)) if isinstance(ink, str) else theme().category(ink)
