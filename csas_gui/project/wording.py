"""How figures are written, in the window, the reports and the commands alike."""

from csas_gui.project.expected import Expected, Footing
from csas_gui.project.picking_words import ROUTING_WORDS
from csas_gui.project.project import Unit
from sim import Picking, errors
from sim.shift_figures import HOUR

METRES_PER: dict[Unit, float] = {"m": 1.0, "ft": 0.3048}
LONG_UNIT: dict[Unit, tuple[str, float]] = {"m": ("km", 1000.0), "ft": ("mi", 1609.344)}
"""The unit for long walks, and its metres."""

MISSING = "–"
ABC_NAME = "ABC slotting"

FOOTINGS: dict[Footing, str] = {
    "unseen": "A trial plan, made the same way without the latest orders, saved this on them.",
    "edited": "A trial plan's saving on the latest orders, which it never saw, plus the effect on them of "
    "the changes made since.",
    "seen": "Measured on the latest orders. The plan may have seen them, so later orders can save less.",
    "untested": "No orders are held back as a test. This is the saving on the orders that the plan was made "
    "from, and later ones usually save less.",
}
"""What an expected saving rests on, in a sentence."""

FOOTING_TAGS: dict[Footing, str] = {
    "unseen": "on unseen orders",
    "edited": "with later changes",
    "seen": "not tested on unseen orders",
    "untested": "not tested on unseen orders",
}
"""The same, to follow a figure."""


def length(metres: float | None, unit: Unit = "m", signed: bool = False) -> str:
    """'12.5 m' or '3,041.9 km'."""
    if metres is None:
        return MISSING
    name, size = LONG_UNIT[unit] if abs(metres) >= LONG_UNIT[unit][1] else (unit, METRES_PER[unit])
    return f"{_number(metres / size, 1, signed)} {name}"


def percent(share: float | None, signed: bool = False) -> str:
    return MISSING if share is None else f"{_number(100 * share, 1, signed)}%"


def less_or_more(share: float | None, measure: str = "walking", than: str = "", decimals: int = 1) -> str:
    """A share saved: '19.5% less walking', '11% more walking than ABC slotting' or 'the same walking'."""
    if share is None:
        return MISSING
    if not round(100 * share, decimals):
        return f"the same {measure}".rstrip() + (f" as {than}" if than else "")
    change = f"{abs(100 * share):,.{decimals}f}% {'less' if share > 0 else 'more'} {measure}".rstrip()
    return f"{change} than {than}" if than else change


def saving(expected: Expected) -> str:
    """'19.5% less walking' or '3.0% more labour'."""
    return less_or_more(expected.share, expected.measure)


def saving_range(expected: Expected) -> str:
    """'17% to 22% less over 4 weeks', or '' where there is one period only."""
    spread = expected.spread
    if spread is None:
        return ""
    low, high = round(100 * spread.low), round(100 * spread.high)
    if low < 0 < high:
        span = f"{-low}% more to {high}% less"
    else:
        ends = " to ".join(f"{end}%" for end in sorted({abs(low), abs(high)}))
        span = f"{ends} {'more' if low < 0 else 'less'}"
    period = "equal part" if spread.period == "part" else spread.period
    return f"{span} over {count(spread.periods, period)}"


def labour_split(expected: Expected, *, with_after: bool = True) -> str:
    """'Hours a year: walking 900 → 610, picking 300 → 280, refilling 95 → 70'."""

    def part(name: str, field: str) -> str:
        efforts = (expected.before, expected.after)[: 1 + with_after]
        return f"{name} {' → '.join(hours(expected, getattr(effort, field)) for effort in efforts)}"

    parts = ("walking", "walking_seconds"), ("picking", "picking_seconds"), ("refilling", "refill_seconds")
    return f"Hours{' a year' if expected.days else ''}: {', '.join(part(*each) for each in parts)}"


def hours(expected: Expected, seconds: float) -> str:
    """A time spent on the orders of an expected saving, as hours: a year's, where their days are known."""
    yearly = expected.yearly_hours(seconds)
    value = seconds / HOUR if yearly is None else yearly
    return f"{value:z,.{0 if abs(value) >= 10 or not value else 1}f}"


def way_of_picking(picking: Picking) -> str:
    """'S-shape, 12 orders a cart'."""
    limits = [count(picking.cart_orders, "order")] if picking.cart_orders else []
    limits += [f"{picking.cart_units:,g} units"] if picking.cart_units else []
    carts = f"{' or '.join(limits)} a cart" if picking.uses_carts else "one order at a time"
    carts = "carts as recorded" if picking.batching == "recorded" else carts
    return f"{ROUTING_WORDS[picking.routing].title}, {carts}"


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
