"""What the selected scenario saves and takes. It is always in sight."""

from PySide6.QtWidgets import QWidget

from csas_gui.project import wording
from csas_gui.project.assumed import saving_withheld, walking_only
from csas_gui.project.expected import Expected, measure_of
from csas_gui.project.figures import Figures
from csas_gui.ui.document.document import Document
from csas_gui.ui.kit import spacing
from csas_gui.ui.kit.elided_label import ElidedLabel
from csas_gui.ui.kit.widgets import STRETCH, column, label, plain_tip, restyle, row


class _Figure(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.value, self.caption = label(wording.MISSING, "figure"), label(role="muted")
        self.setLayout(column(STRETCH, self.value, self.caption, STRETCH, gap=0))

    def show_figure(self, text: str, caption: str, tip: str = "", tone: str = "") -> None:
        self.value.setText(text)
        self.caption.setText(caption)
        self.setToolTip(plain_tip(tip))
        self.setAccessibleName(f"{text} {caption}")
        restyle(self.value, "tone", "muted" if text == wording.MISSING else tone)


class Headline(QWidget):
    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._document = document
        self.saving, self.hours, self.moves = _Figure(), _Figure(), _Figure()
        self.title, self.footing = ElidedLabel(role="heading"), ElidedLabel(role="muted")
        content = row(self.saving, self.hours, self.moves, gap=spacing.LARGE)
        content.addLayout(column(STRETCH, self.title, self.footing, STRETCH, gap=0), 1)
        self.setLayout(content)
        document.changed.connect(self._update)
        document.began_measuring.connect(self._update)
        document.runs.progressed.connect(self._update)
        self._update()

    def _update(self) -> None:
        document = self._document
        project, scenario, figures = document.project, document.scenario, document.figures
        expected = None if figures is None or (scenario and saving_withheld(project)) else figures.expected
        stale = document.measuring or document.selected_id in document.stale
        self._show_saving(expected if scenario else None, stale)
        self._show_hours(expected, "muted" if stale else "")
        moves = wording.count(figures.moves if figures and scenario else None)
        caption = "moves left" if figures and figures.begun else "move" if moves == "1" else "moves"
        self.moves.show_figure(moves, caption, "The SKUs whose slot differs from today's.")
        against = "today" if project.current else "random storage"
        if figures and figures.begun:
            against = "before its moves"
        self.title.set_text(f"{scenario.name}, against {against}" if scenario else against.capitalize())
        self.footing.set_text(self._footing(figures))

    def _show_saving(self, expected: Expected | None, stale: bool) -> None:
        share = expected.share if expected else None
        if expected is None or share is None:
            self.saving.show_figure(wording.MISSING, f"less {measure_of(self._document.project)}")
            return
        caption = f"{'more' if round(share, 3) < 0 else 'less'} {expected.measure}"
        tone = "muted" if stale else "" if not round(share, 3) else "good" if share > 0 else "bad"
        self.saving.show_figure(
            wording.percent(abs(share)), caption, wording.FOOTINGS[expected.footing], tone
        )

    def _show_hours(self, expected: Expected | None, tone: str) -> None:
        """Labour before and after where there are shelves, and else the hours saved."""
        self.hours.setVisible(expected is not None and (expected.measure == "labour" or bool(expected.days)))
        if expected is None:
            return
        before, after, compared = expected.before.seconds, expected.after.seconds, self._document.scenario
        unit = "hours a year" if expected.days else "hours"
        if expected.measure == "labour":
            text = " → ".join(
                wording.hours(expected, each) for each in (before, after)[: 2 if compared else 1]
            )
            caption = f"labour {unit}"
        elif compared:
            text = wording.hours(expected, abs(before - after))
            caption = f"{unit} {'more' if after > before else 'saved'}"
        else:
            text, caption = wording.hours(expected, before), unit
            caption += " walking" * walking_only(self._document.project)
        tip = f"{wording.labour_split(expected, with_after=compared is not None)}."
        if compared and expected.money_a_year is not None:
            money = expected.money_a_year
            tip += f"\nThat {'saves' if money >= 0 else 'costs'} {abs(money):,.0f} a year in wages."
        self.hours.show_figure(text, caption, tip, tone)

    def _footing(self, figures: Figures | None) -> str:
        """What the figures rest on, or why there are none."""
        document = self._document
        scenario = document.scenario
        if run := document.runs.of(document.selected_id):
            return f"{run.progress.stage}… {run.progress.fraction:.0%}" if run.progress else "Queued"
        if document.measuring:
            return "Measuring…"
        if document.evaluation.obstacle:
            return "No figures yet."
        if figures is None and scenario and scenario.error:
            return "The run failed."
        if figures is None:
            return "Not run yet." if scenario and scenario.outcome is None else "Measuring…"
        if scenario is None:
            return "Press Optimize to find a better slotting."
        if saving_withheld(document.project):
            return "Place the depot to see the saving."
        tag, spread = wording.FOOTING_TAGS[figures.expected.footing], wording.saving_range(figures.expected)
        return f"{tag.capitalize()}: {spread}" if spread else tag.capitalize()
