"""Every scenario's saving, on the earlier and on the latest orders."""

from dataclasses import dataclass

from csas_gui.project import wording
from csas_gui.project.expected import measure_of
from csas_gui.project.figures import Evaluation, Figures
from csas_gui.project.project import Project
from csas_gui.ui.document.document import Document
from csas_gui.ui.kit.charts import Axis, BarChart, Bars, Ink, Pale, Reference
from csas_gui.ui.kit.widgets import column, scrolled
from csas_gui.ui.workspaces.compare.page import Page, marked_name
from sim import Comparison

FITTED_INK = "accent"
RECENT_INK = 1

_ROWS_AROUND_THE_BARS = 6
"""What the heading and the axis take, in lines of text."""


@dataclass(frozen=True)
class _Row:
    scenario_id: str | None
    """None for ABC slotting."""
    name: str
    fitted: float | None
    recent: float | None
    stale: bool
    note: str


class SavingsPage(Page):
    def __init__(self, document: Document) -> None:
        self.chart = BarChart(
            "Walking saved",
            tip="The latest orders are held back from a trial plan, and show whether a saving holds. "
            "Click a scenario to select it.",
        )
        super().__init__(document, self.chart)
        self._rows: list[_Row] = []
        self.chart.sideways = self.chart.clickable = True
        self.chart.clicked.connect(self._select)
        self.setLayout(column(scrolled(self.chart)))

    def refresh(self) -> None:
        evaluation = self.document.evaluation
        if not self.baseline():
            return
        if evaluation.scenarios:
            self.compute(lambda: (evaluation, _rows(evaluation)))
        elif len(self.document.runs):
            self.show_hint("Savings show here as runs end. The Progress tab shows them live.")
        else:
            self.show_hint("There is no plan to compare yet. Choose Optimize, or add a scenario below.")

    def present(self, result: tuple[Evaluation, list[_Row]]) -> None:
        evaluation, rows = result
        self._rows = rows

        def inks(ink: int | str, of_frequency: Ink) -> list[Ink]:
            return [
                of_frequency if row.scenario_id is None else Pale(ink) if row.stale else ink for row in rows
            ]

        series = [Bars("Earlier orders", [row.fitted for row in rows], FITTED_INK, inks(FITTED_INK, "muted"))]
        if len(evaluation.project.recent):
            recent = [row.recent for row in rows]
            series.append(Bars("Latest orders", recent, RECENT_INK, inks(RECENT_INK, Pale("muted"))))
        to_beat = next((_judged(row) for row in rows if row.scenario_id is None), None)
        judged_on = "latest orders" if len(series) > 1 else "earlier orders"
        ids = [row.scenario_id or "" for row in rows]
        measure = measure_of(evaluation.project).capitalize()
        self.chart.set_title(f"{measure} saved against {evaluation.baseline_name.lower()}")
        self.chart.setMinimumHeight(self.fontMetrics().ascent() * (len(rows) + _ROWS_AROUND_THE_BARS))
        self.chart.show_bars(
            [row.name for row in rows],
            series,
            Axis.percent(),
            references=[] if to_beat is None else [Reference(f"{wording.ABC_NAME}, {judged_on}", to_beat)],
            selected=ids.index(selected) if (selected := self.document.selected_id) in ids else None,
            notes=[row.note for row in rows],
        )

    def _select(self, index: int) -> None:
        self.document.select(self._rows[index].scenario_id or self.document.selected_id)


def _rows(evaluation: Evaluation) -> list[_Row]:
    """The scenarios, best first, and under them ABC slotting."""
    rows = [
        _row(evaluation, scenario_id, marked_name(evaluation, scenario_id), figures)
        for scenario_id, figures in evaluation.scenarios.items()
    ]
    rows.sort(key=lambda row: -(_judged(row) or 0))
    if evaluation.frequency:
        rows.append(_row(evaluation, None, wording.ABC_NAME, evaluation.frequency))
    return rows


def _row(evaluation: Evaluation, scenario_id: str | None, name: str, figures: Figures) -> _Row:
    stale = scenario_id in evaluation.stale
    notes = [] if figures.moves is None else [wording.count(figures.moves, "move")]
    if scenario_id is None:
        pattern = f", {evaluation.pattern}" * bool(evaluation.pattern)
        notes.append(f"The usual rule: the most picked SKUs take the best slots{pattern}.")
    if stale:
        notes.append("Made before the layout, orders or rules changed. Run it again.")
    note = "\n".join(notes + evaluation.cautions(figures))
    return _Row(scenario_id, name, *_savings(evaluation.project, figures), stale, note)


def _savings(project: Project, figures: Figures) -> tuple[float | None, float | None]:
    """On the earlier and on the latest orders, in the headline's measure."""
    if figures.expected.measure == "walking":
        return figures.fitted_saving, figures.recent_saving
    earlier = _labour_saved(project, figures.on_fitted)
    if figures.on_recent is None:
        return earlier, None
    return earlier, _labour_saved(project, figures.on_recent) if figures.begun else figures.expected.share


def _labour_saved(project: Project, comparison: Comparison) -> float | None:
    before, after = (project.labour(trips).seconds for trips in (comparison.before, comparison.after))
    return 1 - after / before if before else None


def _judged(row: _Row) -> float | None:
    return row.fitted if row.recent is None else row.recent
