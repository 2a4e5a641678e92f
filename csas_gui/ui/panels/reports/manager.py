"""The report for a manager: what a scenario saves, what it takes, and what that rests on."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path

from PySide6.QtCore import QRectF, QSizeF
from PySide6.QtGui import QColor

from csas_gui.files.results.assumptions import assumptions, provisos, terms_of
from csas_gui.files.results.comparison import Entry, cautions_on, entries_of, picks_an_hour
from csas_gui.files.results.rounds import METHOD, TITLES, remarks_on, round_row, signed_duration
from csas_gui.project.achieved import Results, doubt_about, results_of
from csas_gui.project.figures import Evaluation, Figures
from csas_gui.project.move_check import STALE
from csas_gui.project.move_record import Worklist
from csas_gui.project.payback import Payback, forecast_from
from csas_gui.project.project import Project
from csas_gui.project.scenario import Scenario
from csas_gui.project.wording import ABC_NAME, count, duration, length, less_or_more, percent
from csas_gui.ui.panels.reports.drawings import (
    Bar,
    BarGroup,
    draw_bars,
    draw_floor,
    draw_heat_key,
    draw_saving_line,
    floor_size,
    pale,
)
from csas_gui.ui.panels.reports.headline import draw_headline
from csas_gui.ui.panels.reports.pages import BODY, INK, RIGHT, SMALL, STRONG, WIDTH, Pages, Style, write_pdf
from sim.shift_figures import ShiftFigures

_GAP, _SECTION_GAP = 10.0, 20.0
_MOST_PLANS = 6
_MOST_OF_THE_SAVING = 0.8
_CAPTION_HEIGHT, _FLOOR_TRIMMINGS = 18.0, 80.0
"""Above each floor, and for the section's heading and key."""
_LEAST_FLOOR_ROOM = 380.0
"""With less of the page left, the floors go on the next."""
_WORTH_STACKING = 1.4
"""Floors are compared best side by side, unless one below the other they are so many times larger."""
_ROUND_WIDTHS = (138, WIDTH - 538, 50, 86, 86, 86, 92)


def write_report(evaluation: Evaluation, scenario: Scenario, worklist: Worklist | None, path: Path) -> None:
    """`worklist` leads to the scenario's plan, and is None where there is no current plan."""
    project, (baseline, *others) = evaluation.project, entries_of(evaluation)
    chosen = next(entry for entry in others if entry.scenario and entry.scenario.id == scenario.id)
    if worklist and not chosen.figures.begun:  # The saving is against today, so the work is what is left.
        worklist = worklist.rest()
    # The payback must follow from the headline, not from what was expected when the list was printed.
    forecast = forecast_from(project, chosen.figures.expected)
    payback = Payback(project, replace(worklist, forecast=forecast)) if worklist else None
    report = _Report(evaluation, scenario, baseline, chosen, others, payback, results_of(project))
    warning = STALE if scenario.id in evaluation.stale else None
    write_pdf(path, f"{project.name}: {scenario.name}", report.draw, warning)


@dataclass(frozen=True)
class _Report:
    evaluation: Evaluation
    scenario: Scenario
    baseline: Entry
    chosen: Entry
    others: list[Entry]
    payback: Payback | None
    results: Results

    @property
    def project(self) -> Project:
        return self.evaluation.project

    @property
    def figures(self) -> Figures:
        return self.chosen.figures

    def draw(self, pages: Pages) -> None:
        draw_headline(pages, self.project, self.scenario.name, self.figures.expected, self.payback)
        cautions = [*provisos(self.evaluation), *cautions_on(self.evaluation, self.chosen)]
        if cautions := [caution for caution in cautions if caution != STALE]:  # That heads every page.
            pages.caution("\n".join(cautions))
        pages.y += _GAP
        sections = self._results, self._floors, self._plans, self._moves, self._shift, self._zones
        for section in (*sections, self._assumptions):
            top = pages.y
            section(pages)
            pages.y += _SECTION_GAP * (pages.y != top)

    def _results(self, pages: Pages) -> None:
        results, project = self.results, self.project
        if not results.rounds:
            return
        lead = METHOD
        if results.share is not None:
            opening = "If the moves were made and kept," if results.is_in_doubt else "So far"
            lead = (
                f"{opening} {less_or_more(results.share, self.figures.expected.measure)} than in the "
                f"slotting before the first round: {signed_duration(results.seconds_saved)} saved. {lead}"
            )
        pages.section("What the moves so far have achieved", lead, 60)
        number = Style(10, align=RIGHT)
        pages.table_row(TITLES, _ROUND_WIDTHS, [SMALL] * 2 + [replace(SMALL, align=RIGHT)] * 5)
        for result in results.rounds:
            styles = [Style(10)] * 2 + [number] * 3 + [replace(number, bold=True), number]
            pages.table_row(round_row(project, result), _ROUND_WIDTHS, styles)
        if remarks := remarks_on(project, results):
            pages.y += 4
            pages.paragraph(" ".join(remarks), SMALL)
        if doubt := doubt_about(*results.rounds):
            pages.y += 4
            pages.caution(doubt, gap=0)

    def _floors(self, pages: Pages) -> None:
        """As large as what is left of the page allows."""
        pages.make_room(_LEAST_FLOOR_ROOM)
        layout, room = self.project.layout, pages.height - pages.y - _FLOOR_TRIMMINGS
        beside = floor_size(layout, QSizeF((WIDTH - _GAP) / 2, room - _CAPTION_HEIGHT))
        below = floor_size(layout, QSizeF(WIDTH, room / 2 - _CAPTION_HEIGHT))
        stacked = below.width() > _WORTH_STACKING * beside.width()
        size = below if stacked else beside
        pages.section(
            "The floor, before and after", "Each slot is coloured by how often its SKU is picked.", 0
        )
        box = QRectF()
        for place, (caption, entry) in enumerate((("Before", self.baseline), ("After", self.chosen))):
            if stacked or place == 0:
                box = pages.block(size.height() + _CAPTION_HEIGHT, 6)
            left = (WIDTH - size.width()) / 2 if stacked else place * (size.width() + _GAP)
            pages.write(QRectF(left, box.top(), size.width(), 14), f"{caption}: {entry.name}", STRONG)
            picture = QRectF(left, box.top() + _CAPTION_HEIGHT, size.width(), size.height())
            draw_floor(pages, picture, self.project, entry.figures.plan)
        draw_heat_key(pages, pages.block(14))

    def _plans(self, pages: Pages) -> None:
        """Plans that are out of date, such as last month's, are no alternative."""
        left_out = {self.scenario.id, *self.evaluation.stale}
        rivals = [entry for entry in self.others if entry.scenario and entry.scenario.id not in left_out]
        rivals.sort(key=lambda entry: -(entry.figures.expected.share or 0))
        yardstick = [entry for entry in self.others if entry.scenario is None]
        shown = [self.baseline, *yardstick, self.chosen, *rivals][:_MOST_PLANS]

        def group(entry: Entry) -> BarGroup:
            """Shares, not totals: each is of the picks that both its plan and the baseline can make."""
            figures, text = entry.figures, "100%"
            if entry is not self.baseline:
                moves = f" in {count(figures.moves, 'move')}" if figures.moves and not figures.begun else ""
                untested = "" if figures.expected.unseen or not len(self.project.recent) else ", not tested"
                text = less_or_more(figures.expected.share, "").strip() + moves + untested
            colour = QColor(INK.accent) if entry is self.chosen else pale(INK.wall)
            stale = entry.scenario is not None and entry.scenario.id in self.evaluation.stale
            bar = Bar(1 - (figures.expected.share or 0), text, colour)
            return BarGroup(entry.name + " (out of date)" * stale, [bar], entry is self.chosen)

        groups = list(map(group, shown))
        orders = "the latest orders (held back as a test)" if len(self.project.recent) else "all orders"
        lead = f"{self.figures.expected.measure.capitalize()} on {orders}."
        if yardstick:
            lead += f" {ABC_NAME} is the usual rule: the most picked SKUs in the nearest slots."
        pages.section("Against the alternatives", lead, sum(group.height for group in groups))
        draw_bars(pages, groups)

    def _moves(self, pages: Pages) -> None:
        payback = self.payback
        if payback is None or payback.forecast is None or len(payback.worklist.batches) < 2:
            return
        moves, ends = payback.worklist.moves, range(len(payback.worklist.batches) + 1)
        shares = [payback.share(done) or 0.0 for done in ends]
        lead = payback.worklist.work_in_words
        marked = ends[-1]
        if shares[-1] > 0:
            marked = next(done for done in ends if shares[done] >= _MOST_OF_THE_SAVING * shares[-1])
        if marked < ends[-1]:
            lead += (
                f" The first {count(moves.handled(marked), 'move')} should give "
                f"{shares[marked] / shares[-1]:.0%} of the saving and pay back in {payback.in_words(marked)}."
            )
        worthwhile = payback.batches_that_pay()
        if worthwhile and worthwhile < ends[-1]:
            lead += (
                f" After {count(moves.handled(worthwhile), 'move')}, the rest do not pay back within "
                f"{self.project.handling.payback_days:g} working days."
            )
        pages.section("The expected saving, as the moves are done", lead, 200)
        draw_saving_line(pages, pages.block(160), [moves.handled(done) for done in ends], shares, marked)

    @property
    def _own_orders_note(self) -> str:
        orders = "the earlier orders" if len(self.project.recent) else "all orders"
        return f"Simulated on {orders}. The plan was made from them, so this shows it at its best."

    def _shift(self, pages: Pages) -> None:
        rows: list[tuple[str, Callable[[ShiftFigures], str]]] = [
            ("Trips", lambda shift: count(shift.overall.trips)),
            (picks_an_hour(self.project), lambda shift: f"{shift.overall.picks_per_hour:,.1f}"),
            ("Utilization of the pickers", lambda shift: percent(shift.overall.utilization)),
        ]
        if self.figures.expected.days:
            rows += [
                ("The busiest picker's mean day", lambda shift: duration(shift.busiest_picker_seconds)),
                ("The last picker is back after", lambda shift: duration(shift.mean_day_seconds)),
                ("Days over the shift", lambda shift: f"{shift.days_over_shift:,} of {len(shift.days):,}"),
            ]
        widths, number = (WIDTH - 280, 140, 140), Style(align=RIGHT)
        lead = self._own_orders_note
        if self.figures.shift_before.days_over_shift:
            pickers = count(sum(zone.pickers for zone in self.project.layout.zones), "picker")
            lead += f" The shift settings have {pickers}, too few to finish every day in time."
        pages.section("The shift", lead, 22 * (len(rows) + 1))
        pages.table_row(("", "Before", "After"), widths, [replace(SMALL, align=RIGHT)] * 3)
        for title, word in rows:
            cells = title, word(self.figures.shift_before), word(self.figures.shift)
            pages.table_row(cells, widths, (BODY, number, replace(number, bold=True)))

    def _zones(self, pages: Pages) -> None:
        if len(self.project.layout.zones) < 2:
            return
        comparison, unit = self.figures.on_fitted, self.project.unit
        walked = zip(comparison.before.distance_by_zone, comparison.after.distance_by_zone, strict=True)
        groups = []
        for index, (zone, (before, after)) in enumerate(zip(self.project.layout.zones, walked, strict=True)):
            colour = INK.category(index)
            bars = Bar(before, length(before, unit), pale(colour)), Bar(after, length(after, unit), colour)
            groups.append(BarGroup(f"Zone {zone.id}", bars))
        lead = f"Before in the pale bar, after in the strong one. {self._own_orders_note}"
        pages.section("Walking by zone", lead, sum(group.height for group in groups[:12]))
        draw_bars(pages, groups)

    def _assumptions(self, pages: Pages) -> None:
        notes = self.scenario.outcome.notes if self.scenario.outcome else ()
        plan = " ".join([terms_of(self.project, self.scenario), *notes])
        pages.section("What the figures rest on", "", 300)
        for cells in (("The plan", plan), *assumptions(self.project)):
            pages.table_row(cells, (120, WIDTH - 120), (Style(10, bold=True), Style(10)))
