"""Keeps an error in an overridden Qt method, such as `showEvent`, from ending the program.

Python 3.11 builds the object of a built-in error only when something catches it. PySide 6.12 reads that
object as the error leaves an override, and crashes if there is none yet. So each override gets a catcher.
"""

import sys
from collections.abc import Callable
from functools import wraps
from inspect import isfunction
from typing import Any

from PySide6.QtCore import QObject


def guard_overrides() -> None:
    """For this program's Qt classes, those that are loaded and those to come."""
    if sys.version_info < (3, 12):
        _guard(QObject)
        setattr(QObject, "__init_subclass__", classmethod(_guard))  # noqa: B010


def _guard(kind: type[object]) -> None:
    if kind.__module__.startswith("csas_gui."):
        from_qt = next(base for base in kind.__mro__ if base.__module__.startswith("PySide6."))
        for name, member in list(vars(kind).items()):
            if isfunction(member) and not name.startswith("_") and hasattr(from_qt, name):
                setattr(kind, name, _catching(member))
    for subclass in kind.__subclasses__():
        _guard(subclass)


def _catching(method: Callable[..., Any]) -> Callable[..., Any]:
    @wraps(method)
    def caught(*arguments: Any, **options: Any) -> Any:
        try:
            return method(*arguments, **options)
        except Exception as error:
            raise error

    return caught
