"""Which SKUs are ordered together, and whether a plan keeps them in one zone."""

from dataclasses import dataclass
from functools import partial

import numpy as np

from csas_gui.project import wording
from csas_gui.project.project import Project
from csas_gui.project.series import ZoneMatrix, zone_matrix
from csas_gui.ui.document.document import Document
from csas_gui.ui.kit.charts import Group, MatrixChart
from csas_gui.ui.kit.widgets import column, label, plain_tip, row
from csas_gui.ui.workspaces.compare.page import Page
from sim.arrays import Floats

_TIP = (
    "Pairs in the earlier orders: SKUs by zone, and within a zone by cluster, or by picks. The colour "
    "scale is logarithmic. The title gives the share of the pairs ordered together that lie in one zone."
)
_MEASURE_TIP = (
    "Much picked SKUs meet often by chance alone. Against chance divides that out: "
    "cell × all cells ÷ (its row's total × its column's total)."
)
_KEPT_IN_SCALE = (5, 99.5)
"""Percentiles. A few extreme pairs would otherwise take the whole colour scale."""


@dataclass(frozen=True, eq=False)
class _Picture:
    project: Project
    names: list[str]
    matrices: list[ZoneMatrix]
    shares: list[Floats]
    ends: tuple[str, str]


class CorrelationPage(Page):
    def __init__(self, document: Document) -> None:
        self.before, self.after = MatrixChart("Ordered together", tip=_TIP), MatrixChart("", tip=_TIP)
        super().__init__(document, self.before, self.after)
        self._caption = label(role="muted", wrap=True)
        caption, self.measure = self.choice("Colour by", "Orders per pair", "Against chance")
        self.measure.setToolTip(plain_tip(_MEASURE_TIP))
        below = row(self._caption, caption, self.measure)
        below.setStretchFactor(self._caption, 1)
        self.setLayout(column(row(*self.charts), below, gap=0))

    def refresh(self) -> None:
        baseline, shown = self.baseline(), self.selected()
        if baseline is None or shown is None:
            return
        project, plans = (
            self.document.evaluation.project,
            [baseline] if shown == baseline else [baseline, shown],
        )

        by_chance = self.measure.currentIndex() > 0

        def work() -> _Picture:
            matrices = [zone_matrix(project.layout, project.fitted, plan.figures.plan) for plan in plans]
            return _Picture(
                project, [plan.name for plan in plans], matrices, *_on_one_scale(matrices, by_chance)
            )

        self.compute(work)

    def show_hint(self, hint: str) -> None:
        super().show_hint(hint)
        self.before.set_title("Ordered together")
        self._caption.clear()

    def present(self, result: _Picture) -> None:
        if not any(matrix.together.any() for matrix in result.matrices):
            self.show_hint("No two SKUs that have a slot are ever ordered together.")
            return
        self.show_only(len(result.matrices))
        charts = self.before, self.after
        for chart, name, matrix, shares in zip(
            charts, result.names, result.matrices, result.shares, strict=False
        ):
            zones, starts, sizes = np.unique(matrix.zones, return_index=True, return_counts=True)
            groups = [
                Group(result.project.layout.zones[zone].id, start, start + size, zone)
                for zone, start, size in zip(zones.tolist(), starts.tolist(), sizes.tolist(), strict=True)
            ]
            chart.set_title(f"{name}: {wording.percent(matrix.share_within_zones)} of pairs in one zone")
            chart.show_matrix(shares, groups, result.ends, partial(_describe, result.project, matrix))
        merged = int(np.diff(result.matrices[0].starts).max(initial=1))
        cell = "Each cell is a pair of SKUs" if merged == 1 else f"Each row is up to {merged:,} SKUs"
        self._caption.setText(f"{cell}. Pairs inside a frame share a zone, and so a trip.")


def _on_one_scale(matrices: list[ZoneMatrix], by_chance: bool) -> tuple[list[Floats], tuple[str, str]]:
    """Each cell's place on the colour ramp, and the values at the ramp's ends."""
    cells = [matrix.against_chance if by_chance else matrix.per_pair for matrix in matrices]
    ordered = np.concatenate([each[each > 0] for each in cells])
    low, high = np.percentile(ordered, _KEPT_IN_SCALE) if len(ordered) else (1.0, 1.0)
    high = max(high, 2 * low)
    shares = [
        np.log(np.where(each > 0, each, np.nan).clip(low, high) / low) / np.log(high / low) for each in cells
    ]
    return shares, (f"{_rounded(low)}{'×' * by_chance}", f"{_rounded(high)}{'×' * by_chance}")


def _describe(project: Project, matrix: ZoneMatrix, *cell: int) -> str:
    lines, sizes = [], []
    for index in dict.fromkeys(cell):
        skus = matrix.skus_in(index)
        others = f" and {len(skus) - 1:,} more" if len(skus) > 1 else ""
        lines.append(f"{project.skus[skus[0]]}{others}, zone {project.layout.zones[matrix.zones[index]].id}")
        sizes.append(len(skus))
    if sizes == [1]:
        lines.append(wording.count(int(project.fitted.frequency[skus[0]]), "pick"))
    elif sizes == [1, 1]:
        lines.append(f"Together in {wording.count(int(matrix.together[cell]), 'order')}")
    else:
        lines.append(f"Orders per pair, on average: {_rounded(matrix.per_pair[cell])}")
    if matrix.together[cell]:
        lines.append(f"{_rounded(matrix.against_chance[cell])} times what chance would give")
    return "\n".join(lines)


def _rounded(mean: float) -> str:
    return f"{mean:,.0f}" if mean >= 10 else np.format_float_positional(mean, 2, fractional=False, trim="-")
