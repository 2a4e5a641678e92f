"""Picks one of the paper's scenarios, or changes any of its settings, block by block."""

from collections.abc import Sequence

import numpy as np
from PySide6.QtCore import QSignalBlocker, Signal
from PySide6.QtWidgets import QComboBox, QTabWidget, QWidget

from csas_gui.ui.kit.widgets import captioned, column, label, plain_tip, row
from csas_gui.ui.panels.scenarios.block_model_editor import BlockModelEditor, ratio_text
from sim import InputError, Layout
from sim.arrays import Floats
from solver import Csas
from solver.csas.blocks import ALL_ZONES, Block, blocks_of, walks_to_zones
from solver.csas.model import BlockModel, Ranking
from solver.csas.scenarios import SCENARIOS, scenario_model

_RANKINGS: dict[Ranking, str] = {
    "A": "A: picks plus correlation",
    "B": "B: picks over trip size",
    "C": "C: share of each trip",
}


class CsasEditor(QWidget):
    changed = Signal()

    def __init__(
        self, layout: Layout, method: Csas, parent: QWidget | None = None, *, fastest_block: str | None = None
    ) -> None:
        """A preset's own row is shown for `fastest_block`, by default the one nearest the depot."""
        super().__init__(parent)
        self._walks = _walks(layout)
        blocks = blocks_of(layout)
        nearest = min(blocks, key=self._mean_walk).name if blocks else None
        self._fastest = fastest_block or nearest
        self._spelled_out: set[str] = set()

        self.preset = QComboBox(maxVisibleItems=len(SCENARIOS))
        self.preset.setToolTip(
            plain_tip("The paper's scenarios, with their ratios from far to near. 15 is its best.")
        )
        for number in SCENARIOS:
            self.preset.addItem(_preset_title(number), number)
        self.ranking = QComboBox()
        self.ranking.setToolTip(
            plain_tip("Within a zone, the SKU that ranks highest lies nearest the depot.")
        )
        for ranking, title in _RANKINGS.items():
            self.ranking.addItem(title, ranking)

        self.tabs = QTabWidget()
        self.tabs.setAccessibleName("Blocks")
        self.blocks: dict[Block, BlockModelEditor] = {}
        for block in dict.fromkeys((*blocks, *blocks_of(layout, keep_blocks=False))):
            self.blocks[block] = BlockModelEditor(block.name, [layout.zones[zone].id for zone in block.zones])
            self.blocks[block].changed.connect(self._announce)
            title = "If blocks are ignored" if block.name == ALL_ZONES else f"Block {block.name}"
            self.tabs.addTab(self.blocks[block], title.replace("&", "&&"))
        self.status = label(role="muted")

        choices = row(*captioned("&Preset", self.preset), *captioned("Rankin&g", self.ranking), None)
        self.setLayout(column(choices, self.tabs, self.status))
        self.tabs.setHidden(not blocks)
        self.preset.activated.connect(self._take_preset)
        self.ranking.currentIndexChanged.connect(self._announce)
        self.set_method(method)

    def method(self) -> Csas | None:
        """None while a field is invalid."""
        models = {block: model for block, editor in self.blocks.items() if (model := editor.model())}
        if len(models) < len(self.blocks):
            return None
        # One changed block spells out its fellows too, so that what is run is what was seen.
        custom = {
            block.name == ALL_ZONES
            for block, model in models.items()
            if block.name in self._spelled_out or model != self._preset_model(block)
        }
        listed = tuple(model for model in models.values() if (model.block == ALL_ZONES) in custom)
        number, ranking = self.preset.currentData(), self.ranking.currentData()
        return Csas(number, None if ranking == SCENARIOS[number].ranking else ranking, listed)

    def set_method(self, method: Csas) -> None:
        own = {model.block: model for model in method.blocks}
        self._spelled_out = set(own)
        with QSignalBlocker(self.ranking):
            self.preset.setCurrentIndex(self.preset.findData(method.preset))
            self.ranking.setCurrentIndex(self.ranking.findData(method.chosen_ranking))
        for block, editor in self.blocks.items():
            with QSignalBlocker(editor):
                editor.set_model(own.get(block.name) or self._preset_model(block))
        self._announce()

    def _take_preset(self) -> None:
        self.set_method(Csas(self.preset.currentData()))

    def _preset_model(self, block: Block) -> BlockModel:
        fastest = block.name in (self._fastest, ALL_ZONES)
        return scenario_model(self.preset.currentData(), block, self._walks, fastest=fastest)

    def _mean_walk(self, block: Block) -> float:
        return float(self._walks[list(block.zones)].mean())

    def _announce(self) -> None:
        self.status.setText(self._status([editor.model() for editor in self.blocks.values()]))
        self.changed.emit()

    def _status(self, models: Sequence[BlockModel | None]) -> str:
        method = self.method()
        if method is None:
            return (
                f"A ratio needs mending under “{self.tabs.tabText(models.index(None)).replace('&&', '&')}”."
            )
        if method.is_custom:
            return "Custom settings. Choose a preset to go back to the paper's."
        return f"The paper's scenario {method.preset}. Change any field to make it your own."


def _preset_title(number: int) -> str:
    scenario = SCENARIOS[number]
    ratios = scenario.score_ratio, scenario.pick_ratio
    written = [ratio_text(ratio).replace(" ", "") for ratio in ratios if ratio]
    return ", ".join([f"{number}: model {scenario.model}", *written, f"rank {scenario.ranking}"])


def _walks(layout: Layout) -> Floats:
    try:
        return walks_to_zones(layout)
    except InputError:  # The layout is unfinished, so its zones have no order yet.
        return np.zeros(len(layout.zones))
