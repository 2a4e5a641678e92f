"""A CSAS scenario as the paper's Table 1 shows it."""

from csas_gui.ui.document.document import Document
from csas_gui.ui.kit import spacing
from csas_gui.ui.kit.charts import Axis, BarChart, Bars, Pale
from csas_gui.ui.kit.widgets import column, row
from csas_gui.ui.workspaces.compare.centroid_table import CENTROID_TIP, PICKS_TIP, SCORE_TIP, CentroidTable
from csas_gui.ui.workspaces.compare.page import Page
from sim import Layout
from solver.csas.method import Csas
from solver.csas.table import BlockTable, block_tables


class CentroidsPage(Page):
    def __init__(self, document: Document) -> None:
        self.score = BarChart("Score", tip=f"{SCORE_TIP}\n{CENTROID_TIP}")
        self.picks = BarChart("Picks", tip=f"{PICKS_TIP}\n{CENTROID_TIP}")
        super().__init__(document, self.score, self.picks)
        self.table = CentroidTable()
        self.setLayout(row(self.table, column(*self.charts, gap=0), gap=spacing.MEDIUM))

    def refresh(self) -> None:
        shown, project = self.selected(), self.document.evaluation.project
        if shown is None:
            return
        scenario = project.scenario(self.document.selected_id)
        if scenario is None or not isinstance(method := scenario.method, Csas):
            self.show_hint(
                "Select a CSAS scenario below to see each zone's score and picks against its centroids."
            )
            return
        plan, rules = shown.figures.plan, scenario.rules

        def tables() -> tuple[BlockTable, ...]:
            problem = project.problem(rules)
            return block_tables(problem, method.models(problem), plan)

        self.compute(lambda: (shown.name, project.layout, tables()))

    def show_hint(self, hint: str) -> None:
        super().show_hint(hint)
        self.table.hide()

    def present(self, result: tuple[str, Layout, tuple[BlockTable, ...]]) -> None:
        name, layout, blocks = result
        self.show_only(len(self.charts))
        self.table.show_blocks(layout, blocks)
        self.table.show()
        zones = [zone for block in blocks for zone in block.zones]
        inks = [layout.zone_index[zone] for zone in zones]
        notes = [f"Block {block.block}" for block in blocks for _ in block.zones]
        for chart, achieved, centroids in (
            (self.score, [block.score for block in blocks], [block.score_centroid for block in blocks]),
            (self.picks, [block.picks for block in blocks], [block.pick_centroid for block in blocks]),
        ):
            series = [Bars(name, [value for block in achieved for value in block], "muted", inks)]
            aims = [value for block in centroids for value in block]
            if any(aim is not None for aim in aims):
                series.insert(0, Bars("Centroid", aims, Pale("muted"), list(map(Pale, inks))))
            chart.show_bars(zones, series, Axis.count(), category_title="Zone", notes=notes)
