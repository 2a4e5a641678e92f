"""What the commands print: results on standard output, all else on standard error."""

import json
import shutil
import sys
import time
from collections.abc import Sequence

from solver import Progress

_BAR_WIDTH = 24
_SECONDS_BETWEEN_FRAMES = 0.1


def tell(message: str) -> None:
    print(message, file=sys.stderr)


def print_json(value: object) -> None:
    print(json.dumps(value, indent=2, allow_nan=False))


def print_table(rows: Sequence[Sequence[str]]) -> None:
    """The first column is text, the others are figures."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for name, *figures in rows:
        print("  ".join([name.ljust(widths[0]), *map(str.rjust, figures, widths[1:])]).rstrip())


class ProgressBar:
    """Draws on a terminal, and stays silent in a pipe or a log."""

    def __init__(self) -> None:
        self._drawn_at = 0.0
        self._width = shutil.get_terminal_size().columns - 1

    def __enter__(self) -> "ProgressBar":
        return self

    def __exit__(self, *_: object) -> None:
        self._draw("")

    def show(self, progress: Progress) -> None:
        if time.monotonic() - self._drawn_at >= _SECONDS_BETWEEN_FRAMES:
            self._drawn_at = time.monotonic()
            bar = "#" * round(progress.fraction * _BAR_WIDTH)
            best = "" if progress.distance is None else f"  {progress.distance:,.0f} m"
            self._draw(f"[{bar:-<{_BAR_WIDTH}}] {progress.fraction:4.0%}{best}  {progress.stage}")

    def _draw(self, line: str) -> None:
        if sys.stderr.isatty():
            print(f"\r{line[: self._width]:<{self._width}}\r", end="", file=sys.stderr, flush=True)
