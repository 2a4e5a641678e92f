"""The top of the report: the one saving to expect, and the hours, money and payback that follow from it."""

from PySide6.QtCore import QRectF

from csas_gui.project.assumed import still_assumed
from csas_gui.project.expected import Expected
from csas_gui.project.payback import Payback
from csas_gui.project.project import Project
from csas_gui.project.wording import (
    FOOTINGS,
    count,
    duration,
    hours,
    length,
    less_or_more,
    saving_range,
    typeset,
    way_of_picking,
)
from csas_gui.ui.kit.theme import mix
from csas_gui.ui.panels.reports.pages import BODY, INK, RIGHT, SMALL, STRONG, WIDTH, Pages, Style

Card = tuple[str, str, str]
"""A title, a figure and a detail."""

_GAP, _HOURS_WIDTH = 10.0, 120.0


def draw_headline(
    pages: Pages, project: Project, name: str, expected: Expected, payback: Payback | None
) -> None:
    _draw_claim(pages, project, name, expected)
    _draw_cards(pages, [*_gains(project, expected), *(_costs(payback) if payback else [])])
    if expected.measure == "labour":
        _draw_labour(pages, expected)
    guesses = [assumed.name for assumed in still_assumed(project) if assumed.topic != "wage"]
    terms = f"Way of picking: {way_of_picking(project.picking)}."
    pages.paragraph(terms + f" Assumed: {', '.join(guesses)}." * bool(guesses), SMALL, _GAP)


def _draw_claim(pages: Pages, project: Project, name: str, expected: Expected) -> None:
    spread = saving_range(expected)
    proof = FOOTINGS[expected.footing] + f" Range: {spread}." * bool(spread)
    light = Style(11, mix(INK.accent, INK.surface, 0.82).name())
    box = pages.block(90 + pages.height_of(proof, WIDTH - 40, light), _GAP)
    pages.panel(box, mix(INK.accent, INK.text, 0.45), radius=7)
    inner = box.adjusted(20, 14, -20, 0)
    title = f"Slotting proposal · {project.name} · {name}"
    pages.write(QRectF(inner.left(), inner.top(), inner.width(), 16), title, Style(12, light.colour))
    claim = less_or_more(expected.share, expected.measure, "today" if project.current else "random storage")
    claim_box = QRectF(inner.left(), inner.top() + 18, inner.width(), 40)
    pages.write(claim_box, claim[0].upper() + claim[1:], Style(26, INK.surface, True))
    pages.wrap(inner.adjusted(0, 62, 0, 0), proof, light)


def _draw_cards(pages: Pages, cards: list[Card]) -> None:
    box = pages.block(78, 6)
    width = (WIDTH + _GAP) / len(cards) - _GAP
    for place, (title, figure, detail) in enumerate(cards):
        card = QRectF(place * (width + _GAP), box.top(), width, box.height())
        pages.panel(card, INK.window)
        left, room = card.left() + 12, width - 20
        size = min(20, int(20 * (room - 2) / pages.width_of(figure, Style(20, bold=True))))
        pages.write(QRectF(left, card.top() + 9, room, 14), title, SMALL)
        pages.write(QRectF(left, card.top() + 24, room, 28), figure, Style(size, bold=True))
        pages.write(QRectF(left, card.top() + 54, room, 14), detail, SMALL)


def _gains(project: Project, expected: Expected) -> list[Card]:
    orders = len(project.recent) or len(project.fitted)
    before, after = (length(e.metres / orders, project.unit) for e in (expected.before, expected.after))
    saved = expected.seconds_saved
    title = f"{expected.measure.capitalize()} {'saved' if saved >= 0 else 'added'}"
    if expected.days is None:
        detail = f"on {count(orders, 'order')}"
    elif expected.money_a_year is None:
        title, detail = f"{title} a year", "set a wage to see the cost"
    else:
        title, detail = f"{title} a year", f"{abs(expected.money_a_year):,.0f} in wages"
    figure = f"{hours(expected, abs(saved))} hours"
    return [("Walk per order", after, f"{before} before"), (title, figure, detail)]


def _costs(payback: Payback) -> list[Card]:
    moves, minutes = payback.worklist.moves, payback.project.handling.minutes_per_move
    if not moves.batches:
        return []
    others = moves.handled() - moves.moves  # Temporary slots, first placings and clearings.
    work = count(moves.moves, "move") + (f" + {others:,} extra" if others else f" of {minutes:g} min")
    return [
        ("Work", duration(payback.work_seconds()), work),
        ("Pays back in", payback.in_words(), "from the saving above"),
    ]


def _draw_labour(pages: Pages, expected: Expected) -> None:
    before, after = (
        (effort.walking_seconds, effort.picking_seconds, effort.refill_seconds, effort.seconds)
        for effort in (expected.before, expected.after)
    )
    saved = [old - new for old, new in zip(before, after, strict=True)]
    widths = WIDTH - 4 * _HOURS_WIDTH, *[_HOURS_WIDTH] * 4
    titles = "Labour hours" + " a year" * bool(expected.days), "Walking", "Picking", "Refilling", "In all"
    pages.table_row(titles, widths, [STRONG, *[Style(10, INK.muted, align=RIGHT)] * 4])
    for name, row in (("Before", before), ("After", after), ("Saved", saved)):
        cells = [name, *(typeset(hours(expected, seconds)) for seconds in row)]
        pages.table_row(cells, widths, [BODY, *[Style(align=RIGHT)] * 3, Style(bold=True, align=RIGHT)])
    pages.y += 6
