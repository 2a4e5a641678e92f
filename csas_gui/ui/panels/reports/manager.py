"""The report for a manager: what a scenario saves, what it takes, and what that rests on."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path

from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor

from csas_gui.files.results.assumptions import assumptions, provisos, terms_of
from csas_gui.files.results.comparison import FREQUENCY_NAME, Entry, cautions_on, entries_of
from csas_gui.files.results.moves import payback_text, working_days
from csas_gui.project.figures import Evaluation, Figures
from csas_gui.project.project import Project
from csas_gui.project.scenario import Scenario
from csas_gui.project.wording import count, duration, length, percent
from csas_gui.ui.kit.theme import mix
from csas_gui.ui.panels.reports.drawings import (
    FLOOR_MARGIN,
    Bar,
    BarGroup,
    draw_bars,
    draw_floor,
    draw_heat_key,
    draw_saving_line,
    pale,
)
from csas_gui.ui.panels.reports.pages import BODY, INK, RIGHT, SMALL, STRONG, WIDTH, Pages, Style, write_pdf
from sim.shift_figures import BATCHING_CAVEAT, HOUR, ShiftFigures
from solver import MoveList

_GAP, _SECTION_GAP = 10.0, 20.0
_MOST_PLANS = 6
_MOST_OF_THE_SAVING = 0.8
_WIDE_FLOOR = 1.6
"""A floor so many times wider than deep is drawn across the page, the new one below the old."""


def write_report(evaluation: Evaluation, scenario: Scenario, moves: MoveList | None, path: Path) -> None:
    """`moves` leads from the current plan to the scenario's, and is None where there is no current plan."""
    baseline, *others = entries_of(evaluation)
    chosen = next(entry for entry in others if entry.scenario and entry.scenario.id == scenario.id)
    report = _Report(evaluation, scenario, baseline, chosen, others, moves)
    write_pdf(path, f"{evaluation.project.name}: {scenario.name}", report.draw)


@dataclass(frozen=True)
class _Report:
    evaluation: Evaluation
    scenario: Scenario
    baseline: Entry
    chosen: Entry
    others: list[Entry]
    moves: MoveList | None

    @property
    def project(self) -> Project:
        return self.evaluation.project

    @property
    def figures(self) -> Figures:
        return self.chosen.figures

    def draw(self, pages: Pages) -> None:
        self._headline(pages)
        self._cards(pages)
        self._cautions(pages)
        for section in (self._floors, self._plans, self._moves, self._shift, self._zones, self._assumptions):
            section(pages)
            pages.y += _SECTION_GAP

    def _headline(self, pages: Pages) -> None:
        """The saving on recent orders leads, since it is the one to expect."""
        fitted, recent = self.figures.fitted_saving or 0.0, self.figures.recent_saving
        than = "today" if self.project.current else "random storage"
        if recent is None:
            proof = "Measured on the orders that the plan was made from. On later orders it is usually less."
        else:
            proof = (
                f"Measured on {count(len(self.project.recent), 'recent order')} that the plan was not made "
                f"from. On the {count(len(self.project.fitted), 'fitted order')} that it was made from: "
                f"{_change(fitted)}."
            )
        box = pages.block(118, _GAP)
        pages.panel(box, mix(INK.accent, INK.text, 0.45), radius=7)
        light, inner = mix(INK.accent, INK.surface, 0.82).name(), box.adjusted(20, 14, -20, 0)
        title = f"Slotting proposal · {self.project.name} · {self.scenario.name}"
        pages.write(QRectF(inner.left(), inner.top(), inner.width(), 16), title, Style(12, light))
        claim = f"{_change(fitted if recent is None else recent)} walking than {than}"
        pages.write(
            QRectF(inner.left(), inner.top() + 18, inner.width(), 40), claim, Style(26, INK.surface, True)
        )
        pages.wrap(inner.adjusted(0, 62, 0, 0), proof, Style(11, light))

    def _cards(self, pages: Pages) -> None:
        cards = [*self._gains(), *self._costs()][:4]
        box = pages.block(78, 4)
        width = (WIDTH + _GAP) / len(cards) - _GAP
        for place, (title, figure, detail) in enumerate(cards):
            card = QRectF(place * (width + _GAP), box.top(), width, box.height())
            pages.panel(card, INK.window)
            left, room = card.left() + 12, width - 20
            size = min(20, int(20 * (room - 2) / pages.width_of(figure, Style(20, bold=True))))
            pages.write(QRectF(left, card.top() + 9, room, 14), title, SMALL)
            pages.write(QRectF(left, card.top() + 24, room, 28), figure, Style(size, bold=True))
            pages.write(QRectF(left, card.top() + 54, room, 14), detail, SMALL)
        pages.write(pages.block(14, _GAP), BATCHING_CAVEAT, SMALL)

    def _gains(self) -> list[tuple[str, str, str]]:
        project, comparison = self.project, self.figures.on_recent or self.figures.on_fitted
        orders = comparison.before.order_count
        before, after = (
            length(trips.total / orders, project.unit) for trips in (comparison.before, comparison.after)
        )
        cards = [("Walk per order", after, f"{before} before")]
        saved = self.figures.on_fitted.before.total - self.figures.on_fitted.after.total
        hours, days = saved / project.shift.speed / HOUR, working_days(project)
        if days is None:
            return [*cards, ("Walking saved", f"{hours:z,.0f} hours", "on the fitted orders")]
        hours *= project.shift.days_per_year / days
        wage = project.shift.wage
        detail = "on the fitted orders" if wage is None else f"{hours * wage:z,.0f} in wages, as fitted"
        return [*cards, ("Walking saved a year", f"{hours:z,.0f} hours", detail)]

    def _costs(self) -> list[tuple[str, str, str]]:
        if not self.moves or not self.moves.batches:
            return []
        minutes = self.project.handling.minutes_per_move
        work = duration(self.moves.handled() * minutes * 60)
        return [
            ("Moves", count(self.moves.moves), f"{work} of work"),
            (
                "Pays back in",
                payback_text(self.project, self.moves),
                f"fitted orders, {minutes:g} min a move",
            ),
        ]

    def _cautions(self, pages: Pages) -> None:
        if cautions := [*provisos(self.project), *cautions_on(self.evaluation, self.chosen)]:
            text, style = "\n".join(cautions), Style(10, INK.caution)
            box = pages.block(pages.height_of(text, WIDTH - 24, style) + 14, _GAP)
            pages.panel(box, mix(INK.category(1), INK.surface, 0.88))
            pages.wrap(box.adjusted(12, 7, -12, 0), text, style)
        pages.y += _GAP

    def _floors(self, pages: Pages) -> None:
        bounds = self.project.layout.bounds
        aspect = bounds.width / max(bounds.height, 1) if bounds else 1.0
        stacked = aspect > _WIDE_FLOOR
        width = WIDTH if stacked else (WIDTH - _GAP) / 2
        height = min(
            (width - 2 * FLOOR_MARGIN) / max(aspect, 0.1) + 2 * FLOOR_MARGIN, 245 if stacked else 340
        )
        lead = "Each slot is coloured by how often its SKU is picked."
        pages.section("The floor, before and after", lead, height + 20)
        box = QRectF()
        for place, (caption, entry) in enumerate((("Before", self.baseline), ("After", self.chosen))):
            if stacked or place == 0:
                box = pages.block(height + 18, 6)
            left = 0 if stacked else place * (width + _GAP)
            pages.write(QRectF(left, box.top(), width, 14), f"{caption}: {entry.name}", STRONG)
            draw_floor(pages, QRectF(left, box.top() + 18, width, height), self.project, entry.figures.plan)
        draw_heat_key(pages, pages.block(14))

    def _plans(self, pages: Pages) -> None:
        rivals = [entry for entry in self.others if entry.scenario and entry is not self.chosen]
        rivals.sort(key=lambda entry: -((entry.figures.on_recent or entry.figures.on_fitted).saving or 0))
        frequency = [entry for entry in self.others if entry.scenario is None]
        shown = [self.baseline, *frequency, self.chosen, *rivals][:_MOST_PLANS]

        def group(entry: Entry) -> BarGroup:
            comparison = entry.figures.on_recent or entry.figures.on_fitted
            text = length(comparison.after.total, self.project.unit)
            if entry is not self.baseline:
                moves = "" if entry.figures.moves is None else f" in {count(entry.figures.moves, 'move')}"
                text += f" · {_change(comparison.saving or 0)}{moves}"
            colour = QColor(INK.accent) if entry is self.chosen else pale(INK.wall)
            stale = entry.scenario is not None and entry.scenario.id in self.evaluation.stale
            name = entry.name + " (out of date)" * stale
            return BarGroup(name, [Bar(comparison.after.total, text, colour)], entry is self.chosen)

        groups = list(map(group, shown))
        lead = f"Distance walked on the {'recent' if self.figures.on_recent else 'fitted'} orders."
        if frequency:
            lead += f" {FREQUENCY_NAME} is the usual rule: the most picked SKUs nearest the depot."
        pages.section("Against the alternatives", lead, sum(group.height for group in groups))
        draw_bars(pages, groups)

    def _moves(self, pages: Pages) -> None:
        moves = self.moves
        if not moves or len(moves.batches) < 2:
            pages.y -= _SECTION_GAP
            return
        ends = range(len(moves.batches) + 1)
        shares = [moves.share_saved(done) for done in ends]
        lead = "On the fitted orders. The best moves come first, and work can stop after any batch."
        marked = ends[-1]
        if shares[-1] > 0:
            marked = next(done for done in ends if shares[done] >= _MOST_OF_THE_SAVING * shares[-1])
            lead += (
                f" The first {moves.handled(marked):,} of {count(moves.handled(), 'move')} (extra handling "
                f"included) give {shares[marked] / shares[-1]:.0%} of the saving, and pay back in "
                f"{payback_text(self.project, moves, marked)}."
            )
        pages.section("The saving, as the moves are done", lead, 165)
        draw_saving_line(pages, pages.block(160), [moves.handled(done) for done in ends], shares, marked)

    def _shift(self, pages: Pages) -> None:
        rows: list[tuple[str, Callable[[ShiftFigures], str]]] = [
            ("Trips", lambda shift: count(shift.overall.trips)),
            ("Picks per busy hour", lambda shift: f"{shift.overall.picks_per_hour:,.1f}"),
            ("Utilization of the pickers", lambda shift: percent(shift.overall.utilization)),
        ]
        if working_days(self.project):
            rows += [
                ("The busiest picker's mean day", lambda shift: duration(shift.busiest_picker_seconds)),
                ("The last picker is back after", lambda shift: duration(shift.mean_day_seconds)),
                ("Days over the shift", lambda shift: f"{shift.days_over_shift:,} of {len(shift.days):,}"),
            ]
        widths, number = (WIDTH - 280, 140, 140), Style(align=RIGHT)
        pages.section("The shift", "Simulated on the fitted orders.", 22 * (len(rows) + 1))
        pages.table_row(("", "Before", "After"), widths, [replace(SMALL, align=RIGHT)] * 3)
        for title, word in rows:
            cells = title, word(self.baseline.figures.shift), word(self.figures.shift)
            pages.table_row(cells, widths, (BODY, number, replace(number, bold=True)))

    def _zones(self, pages: Pages) -> None:
        comparison, unit = self.figures.on_fitted, self.project.unit
        walked = zip(comparison.before.distance_by_zone, comparison.after.distance_by_zone, strict=True)
        groups = []
        for index, (zone, (before, after)) in enumerate(zip(self.project.layout.zones, walked, strict=True)):
            colour = INK.category(index)
            bars = Bar(before, length(before, unit), pale(colour)), Bar(after, length(after, unit), colour)
            groups.append(BarGroup(f"Zone {zone.id}", bars))
        lead = "Distance on the fitted orders: before in the pale bar, after in the strong one."
        pages.section("Walking by zone", lead, sum(group.height for group in groups[:12]))
        draw_bars(pages, groups)

    def _assumptions(self, pages: Pages) -> None:
        notes = self.scenario.outcome.notes if self.scenario.outcome else ()
        plan = " ".join([terms_of(self.project, self.scenario), *notes])
        pages.section("What the figures rest on", "", 300)
        for cells in (("The plan", plan), *assumptions(self.project)):
            pages.table_row(cells, (120, WIDTH - 120), (Style(10, bold=True), Style(10)))


def _change(saving: float) -> str:
    return f"{percent(abs(saving))} {'less' if saving >= 0 else 'more'}"
