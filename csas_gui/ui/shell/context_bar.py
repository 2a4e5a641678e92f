"""The line under the headline: what qualifies its figures, and the inputs that they rest on."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QFrame, QMenu, QSizePolicy, QToolButton

from csas_gui.project import wording
from csas_gui.project.assumed import saving_withheld, still_assumed
from csas_gui.project.by_hand import is_by_hand
from csas_gui.project.project import Assumption
from csas_gui.ui.document.document import Document
from csas_gui.ui.kit import spacing
from csas_gui.ui.kit.elided_label import ElidedLabel
from csas_gui.ui.kit.icons import icon
from csas_gui.ui.kit.widgets import action, label, plain_tip, restyle, row
from csas_gui.ui.shell.menus import Menus

_TIMES = {
    "speed": "Set the &walking speed…",
    "pick time": "Set the &time per pick…",
    "refill time": "Set the time per &refill…",
    "wage": "Set a wa&ge, to see costs…",
}
_WIDTH_FOR_ALL = 1250
"""In a narrower window, the split of the labour makes room for a caution."""


class ContextBar(QFrame):
    def __init__(self, document: Document, menus: Menus, show_layout: Callable[[], object]) -> None:
        super().__init__()
        self.setProperty("role", "bar")
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Fixed)
        self._document = document
        self.split, self.remark = label(), ElidedLabel(role="muted")
        self.picking = _flat_button("aisle")
        self.picking.setToolTip(plain_tip("How you pick: the route through the aisles, and the carts."))
        self.picking.clicked.connect(menus.picking.trigger)
        self._remedies = {
            "depot": [
                action(self, "&Place the depot in Layout", show_layout),
                action(self, "The &depot is in the right place", partial(self._confirm, "depot")),
            ],
            "dimensions": [
                action(self, "&Enter the dimensions in Layout", show_layout),
                action(self, "The di&mensions are right", partial(self._confirm, "dimensions")),
            ],
            "picking": [action(self, "&Say how you pick…", menus.picking.trigger)],
            **{topic: [action(self, text, menus.shift.trigger)] for topic, text in _TIMES.items()},
        }
        self.assumed = _flat_button("warning")
        self.assumed.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        self.assumed.setMenu(QMenu(self))
        for remedies in self._remedies.values():
            self.assumed.menu().addActions(remedies)
        self.import_files = _flat_button("import")
        self.import_files.setDefaultAction(menus.import_files)
        content = row(
            self.split, self.remark, self.assumed, self.picking, self.import_files, gap=spacing.SMALL
        )
        content.setContentsMargins(spacing.MEDIUM, 0, spacing.SMALL, 1)
        self.setLayout(content)
        document.changed.connect(self._update)
        document.began_measuring.connect(self._update)
        self._update()

    def resizeEvent(self, event: QResizeEvent) -> None:
        if (event.oldSize().width() < _WIDTH_FOR_ALL) != (self.width() < _WIDTH_FOR_ALL):
            self._update()

    def _confirm(self, guess: Assumption) -> None:
        project = self._document.project
        self._document.edit(f"Confirm the {guess}", replace(project, assumed=project.assumed - {guess}))

    def _update(self) -> None:
        document = self._document
        project, figures, compared = document.project, document.figures, document.scenario is not None
        self.picking.setText(f"Picking: {wording.way_of_picking(project.picking)}")
        assumed = still_assumed(project)
        for topic, remedies in self._remedies.items():
            for remedy in remedies:
                remedy.setVisible(any(each.topic == topic for each in assumed))
        self.assumed.setVisible(bool(assumed))
        urgent = saving_withheld(project)
        self.assumed.setText("Place the depot" if urgent else wording.count(len(assumed), "assumption"))
        self.assumed.setIcon(icon("warning", "caution") if project.assumed else icon("help", "muted"))
        self.assumed.setToolTip(plain_tip("\n".join(each.sentence for each in assumed)))

        expected = None if figures is None or urgent or document.measuring else figures.expected
        split = wording.labour_split(expected, with_after=compared) if expected else ""
        self.split.setText(f"{split}.")
        cautions = self._cautions()
        crowded = bool(cautions) and self.width() < _WIDTH_FOR_ALL
        self.split.setVisible(expected is not None and expected.measure == "labour" and not crowded)
        self.remark.set_text("\n".join(filter(None, (*cautions, *self._remarks()))))
        restyle(self.remark, "role", "caution" if cautions else "muted")

    def _cautions(self) -> list[str]:
        document = self._document
        scenario, evaluation, figures = document.scenario, document.evaluation, document.figures
        if obstacle := evaluation.obstacle or (scenario and scenario.error):
            return [obstacle]
        if withheld := saving_withheld(document.project):
            return [withheld]
        found = ["Out of date: run it again."] * (document.selected_id in document.stale)
        if fault := evaluation.faults.get(document.selected_id or ""):
            found.append(fault)
        found += evaluation.cautions(figures) if figures else []
        return found + list(scenario.outcome.warnings if scenario and scenario.outcome else ())

    def _remarks(self) -> list[str]:
        project, scenario = self._document.project, self._document.scenario
        if self._document.measuring:
            return [
                "Filling carts with nearby orders takes a while." * (project.picking.batching == "nearby")
            ]
        if scenario is None or scenario.outcome is None or saving_withheld(project):
            return [self._document.evaluation.depot_doubt]
        remarks = [self._document.evaluation.against_yardstick(scenario)]
        if len(project.recent) and not scenario.outcome.every_order and not is_by_hand(scenario):
            remarks.append("This plan was made without the latest orders. Run it again to use them too.")
        return remarks


def _flat_button(icon_name: str) -> QToolButton:
    made = QToolButton(toolButtonStyle=Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
    made.setIcon(icon(icon_name))
    made.setFocusPolicy(Qt.FocusPolicy.TabFocus)
    return made
