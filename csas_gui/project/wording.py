"""How figures are written, in the window, the reports and the commands alike."""

from csas_gui.project.project import Unit
from sim import errors

METRES_PER: dict[Unit, float] = {"m": 1.0, "ft": 0.3048}
LONG_UNIT: dict[Unit, tuple[str, float]] = {"m": ("km", 1000.0), "ft": ("mi", 1609.344)}
"""The unit for long walks, and its metres."""

MISSING = "–"


def length(metres: float | None, unit: Unit = "m", signed: bool = False) -> str:
    """'12.5 m' or '3,041.9 km'."""
    if metres is None:
        return MISSING
    name, size = LONG_UNIT[unit] if abs(metres) >= LONG_UNIT[unit][1] else (unit, METRES_PER[unit])
    return f"{_number(metres / size, 1, signed)} {name}"


def percent(share: float | None, signed: bool = False) -> str:
    return MISSING if share is None else f"{_number(100 * share, 1, signed)}%"


def count(number: int | None, noun: str = "", plural: str = "") -> str:
    return MISSING if number is None else errors.count(number, noun, plural)


def duration(seconds: float | None) -> str:
    """'4.2 s', '12 min' or '7 h 05 min'."""
    if seconds is None:
        return MISSING
    if seconds < 120:
        return f"{seconds:.1f} s"
    hours, minutes = divmod(round(seconds / 60), 60)
    return f"{hours:,} h {minutes:02d} min" if hours else f"{minutes} min"


def typeset(figure: str) -> str:
    """With a true minus, for the screen. A terminal or a spreadsheet needs the hyphen."""
    return figure.replace("-", "−")


def _number(value: float, decimals: int, signed: bool) -> str:
    """Only the window and the reports show changes, so those are always typeset."""
    return typeset(f"{value:+z,.{decimals}f}") if signed else f"{value:z,.{decimals}f}"
