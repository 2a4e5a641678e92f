"""Distance, trips and lines per trip in each zone, against the baseline."""

from dataclasses import dataclass

import numpy as np

from csas_gui.project import wording
from csas_gui.project.project import Project
from csas_gui.project.series import lines_per_trip_by_zone
from csas_gui.ui.document.document import Document
from csas_gui.ui.kit import spacing
from csas_gui.ui.kit.charts import Axis, BarChart, Bars, Pale
from csas_gui.ui.kit.widgets import STRETCH, column, row
from csas_gui.ui.workspaces.compare.page import Page
from sim import Trips
from sim.arrays import Floats


@dataclass(frozen=True, eq=False)
class _ByZone:
    project: Project
    names: list[str]
    values: Floats
    """By plan, chart and zone."""


class ZonesPage(Page):
    def __init__(self, document: Document) -> None:
        self.distance = BarChart("Distance by zone", tip="How far each zone's pickers walk in all.")
        self.trips = BarChart(
            "Trips by zone", tip="An order, or a cart, takes one trip in each zone that it has picks in."
        )
        self.lines = BarChart(
            "Picks per trip", tip="Picks ÷ trips. More means fewer walks for the same work."
        )
        super().__init__(document, self.distance, self.trips, self.lines)
        for chart in (self.distance, self.trips, self.lines):
            chart.sideways = True
        caption, self.orders = self.choice("Orders", "Earlier", "Latest")
        self.setLayout(column(row(*self.charts), row(STRETCH, caption, self.orders), gap=spacing.TINY))

    def refresh(self) -> None:
        baseline, shown = self.baseline(), self.selected()
        if baseline is None or shown is None:
            return
        self.orders.setEnabled(shown.figures.on_recent is not None)
        if shown.figures.on_recent is None:
            self.orders.setCurrentIndex(0)
        comparison = (self.orders.currentIndex() and shown.figures.on_recent) or shown.figures.on_fitted
        plans = [(baseline.name, comparison.before)]
        if shown != baseline:
            plans.append((shown.name, comparison.after))
        project, names = self.document.evaluation.project, [name for name, _ in plans]
        self.compute(lambda: _ByZone(project, names, np.array([_figures(trips) for _, trips in plans])))

    def present(self, result: _ByZone) -> None:
        zones = result.project.layout.zones
        axes = Axis.length("", result.project.unit, result.values[:, 0].max()), Axis.count(), Axis(decimals=2)
        self.show_only(len(self.charts))
        for index, chart in enumerate((self.distance, self.trips, self.lines)):
            *baseline, shown = result.values[:, index]
            series = [
                Bars(result.names[0], values, Pale("muted"), list(map(Pale, range(len(zones)))))
                for values in baseline
            ]
            series.append(Bars(result.names[-1], shown, "muted", range(len(zones))))
            notes = list(map(_change, baseline[0], shown)) if baseline else []
            chart.show_bars(
                [zone.id for zone in zones], series, axes[index], category_title="Zone", notes=notes
            )


def _figures(trips: Trips) -> Floats:
    return np.array([trips.distance_by_zone, trips.trips_by_zone, lines_per_trip_by_zone(trips)])


def _change(before: float, after: float) -> str:
    known = before > 0 and np.isfinite(after)
    return f"Change: {wording.percent(after / before - 1, signed=True)}" if known else ""
