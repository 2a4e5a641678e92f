"""Finds the folders that come with the program."""

from pathlib import Path
from typing import Literal


def bundled_folder(name: Literal["resources", "docs"]) -> Path:
    """The wheel carries these inside the package. In a checkout they lie beside it."""
    package = Path(__file__).parent
    return package / name if (package / name).is_dir() else package.parent / name
