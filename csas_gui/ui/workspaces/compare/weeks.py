"""The saving as time goes by, through the earlier orders and on into the latest."""

from functools import partial

from csas_gui.project import wording
from csas_gui.project.expected import measure_of
from csas_gui.project.project import Project
from csas_gui.project.series import Periods, is_dated, saving_by_period
from csas_gui.ui.document.document import Document
from csas_gui.ui.kit import spacing
from csas_gui.ui.kit.charts import Axis, Band, Line, LineChart
from csas_gui.ui.kit.widgets import STRETCH, column, row
from csas_gui.ui.workspaces.compare.page import Page, Shown
from csas_gui.ui.workspaces.compare.savings import FITTED_INK, RECENT_INK
from sim import Trips
from sim.arrays import Floats

_SPANS = {"Week": 7, "Day": 1}


class WeeksPage(Page):
    def __init__(self, document: Document) -> None:
        self.chart = LineChart(
            "Saving week by week",
            tip="Each period's saving against the baseline. A line that falls in the latest orders means "
            "that demand has moved on from the orders that the plan was made from.",
        )
        super().__init__(document, self.chart)
        self._caption, self.span = self.choice("One point per", *_SPANS)
        self.setLayout(column(self.chart, row(STRETCH, self._caption, self.span), gap=spacing.TINY))

    def refresh(self) -> None:
        baseline, shown, evaluation = self.baseline(), self.selected(), self.document.evaluation
        if shown is None:
            return
        if shown == baseline:
            self.show_hint("Select a scenario below to see how its saving holds over time.")
            return
        plans = [shown, *([Shown(wording.ABC_NAME, evaluation.frequency)] if evaluation.frequency else [])]
        project, span = evaluation.project, self.span.currentText()
        for widget in (self._caption, self.span):
            widget.setVisible(is_dated(project.history))
        by_period = partial(
            saving_by_period, project.history, days=_SPANS[span], by_order=partial(_effort_by_order, project)
        )
        self.compute(lambda: (project, span, [(plan.name, by_period(plan.figures)) for plan in plans]))

    def present(self, result: tuple[Project, str, list[tuple[str, Periods]]]) -> None:
        project, span, plans = result
        periods = plans[0][1]
        if not periods.before.any():
            self.show_hint("No ordered SKU has a slot in both this plan and the baseline.")
            return
        if periods.dated:
            self.chart.set_title(f"Saving {span.lower()} by {span.lower()}")
            x_axis = Axis.dates("Week from" if _SPANS[span] > 1 else "Day")
        else:
            self.chart.set_title("Saving along the orders, which have no dates")
            x_axis = Axis.count("From order")
        lines = [
            Line(
                name,
                each.first.astype(float),
                each.saving,
                "muted" if index else FITTED_INK,
                dots=True,
                dashed=index > 0,
                notes=_notes(each, x_axis, project),
            )
            for index, (name, each) in enumerate(plans)
        ]
        bands = [
            Band(name, periods.first[part].min() - 0.5, periods.last[part].max() + 0.5, ink)
            for name, part, ink in (
                ("Earlier orders", ~periods.recent, FITTED_INK),
                ("Latest orders", periods.recent, RECENT_INK),
            )
            if part.any()
        ]
        y_axis = Axis.percent(f"{measure_of(project).capitalize()} saved")
        self.chart.show_lines(lines, x_axis, y_axis, bands=bands)


def _effort_by_order(project: Project, trips: Trips) -> Floats:
    """In the headline's measure: seconds of labour, or metres."""
    labour = measure_of(project) == "labour"
    return project.labour(trips).seconds_by_order if labour else trips.distance_by_order


def _notes(periods: Periods, x_axis: Axis, project: Project) -> list[str]:
    labour = measure_of(project) == "labour"
    said = wording.duration if labour else partial(wording.length, unit=project.unit)
    notes = []
    for index, last in enumerate(periods.last):
        orders = wording.count(int(periods.orders[index]), "order")
        until = f", to {x_axis.text(last)}" if last > periods.first[index] else ""
        after, before = (said(spent[index]) for spent in (periods.after, periods.before))
        notes.append(f"{after} in place of {before}\n{orders}{until}")
    return notes
