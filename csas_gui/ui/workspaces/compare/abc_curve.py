"""How few SKUs make most of the picks."""

from dataclasses import replace

from csas_gui.project import wording
from csas_gui.project.demand import ABC_LIMITS, ABC_NAMES
from csas_gui.project.series import AbcCurve, abc_curve
from csas_gui.ui.document.changes import Change
from csas_gui.ui.document.document import Document
from csas_gui.ui.kit.charts import Axis, Band, Ink, Line, LineChart, Pale, Reference
from csas_gui.ui.kit.widgets import column, label
from csas_gui.ui.workspaces.compare.page import Page
from csas_gui.ui.workspaces.compare.savings import FITTED_INK, RECENT_INK

_CLASS_INKS: tuple[Ink, ...] = ("text", "muted", Pale("muted"))


class AbcPage(Page):
    concerns = Change.ORDERS

    def __init__(self, document: Document) -> None:
        limits = " and ".join(f"{limit:.0%}" for limit in ABC_LIMITS)
        self.chart = LineChart(
            "ABC curve",
            tip=f"Classes A and B end at {limits} of the earlier picks. The other line keeps the same order "
            "of SKUs, so a gap between the two shows demand moving to other SKUs.",
        )
        super().__init__(document, self.chart)
        self.summary = label(role="muted", wrap=True)
        self.setLayout(column(self.chart, self.summary, gap=0))

    def refresh(self) -> None:
        project = self.document.project
        if project.fitted.lines:
            self.compute(lambda: (project.skus, abc_curve(project.history)))
        else:
            self.show_hint("There are no orders yet. Choose File > Import to load an order history.")

    def show_hint(self, hint: str) -> None:
        super().show_hint(hint)
        self.summary.clear()

    def present(self, result: tuple[tuple[str, ...], AbcCurve]) -> None:
        skus, curve = result
        counts, notes = curve.counts.astype(float), [f"Down to SKU {skus[sku]}" for sku in curve.last_skus]
        lines = [Line("Earlier orders", counts, curve.fitted, FITTED_INK, notes=notes)]
        if curve.recent is not None:
            lines.append(Line("Latest orders", counts, curve.recent, RECENT_INK, notes=notes))
        ends = curve.class_ends.tolist()
        reached = {0: 0.0} | dict(zip(curve.counts.tolist(), curve.fitted.tolist(), strict=True))
        bands, sentences = [], []
        for name, start, end, ink in zip(ABC_NAMES, [0, *ends], ends, _CLASS_INKS, strict=False):
            if end > start:
                bands.append(Band(name, start, end, ink))
                picks = wording.percent(reached[end] - reached[start])
                sentences.append(f"{name}: {wording.count(end - start, 'SKU')}, {picks} of picks")
        self.summary.setText("  ·  ".join(sentences))
        self.chart.show_lines(
            lines,
            Axis.count("Most picked SKUs"),
            replace(Axis.percent("Share of picks"), most=1.0),
            bands=bands,
            references=[Reference("", limit, Pale("text")) for limit in ABC_LIMITS],
        )
