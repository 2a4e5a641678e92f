"""What the selected scenario saves and takes. It is always in sight."""

from PySide6.QtWidgets import QWidget

from csas_gui.project import wording
from csas_gui.ui.document.document import Document
from csas_gui.ui.document.run_queue import QueuedRun
from csas_gui.ui.kit import spacing
from csas_gui.ui.kit.elided_label import ElidedLabel
from csas_gui.ui.kit.widgets import STRETCH, column, label, plain_tip, restyle, row


class _Figure(QWidget):
    def __init__(self, caption: str, tip: str) -> None:
        super().__init__()
        self.value, self._caption = label(wording.MISSING, "figure"), label(caption, "muted")
        self.setToolTip(plain_tip(tip))
        self.setLayout(column(STRETCH, self.value, self._caption, STRETCH, gap=0))

    def show_figure(self, text: str, tone: str = "") -> None:
        self.value.setText(text)
        self.setAccessibleName(f"{text} {self._caption.text()}")
        restyle(self.value, "tone", "muted" if text == wording.MISSING else tone)

    def show_saving(self, share: float | None, stale: bool) -> None:
        tone = "muted" if stale else "" if not share else "good" if share > 0 else "bad"
        self.show_figure(wording.typeset(wording.percent(share)), tone)


class Headline(QWidget):
    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._document = document
        self.title, self.remark = ElidedLabel(role="heading"), ElidedLabel(role="muted")
        self.more_cautions = ElidedLabel(role="caution")
        self.fitted = _Figure(
            "less walking", "The saving on the fitted orders, which the plan was made from."
        )
        self.recent = _Figure(
            "on recent orders",
            "The saving on later orders that no solver sees: the best guide to next month.",
        )
        self.moves = _Figure("moves", "The SKUs whose slot differs from today's.")
        content = row(self.fitted, self.recent, self.moves, gap=spacing.LARGE)
        content.addLayout(column(STRETCH, self.title, self.remark, self.more_cautions, STRETCH, gap=0), 1)
        self.setLayout(content)
        document.changed.connect(self._update)
        document.runs.progressed.connect(self._update)
        self._update()

    def _update(self) -> None:
        document = self._document
        scenario, evaluation = document.scenario, document.evaluation
        figures = document.figures if scenario else None
        stale = document.selected_id in evaluation.stale
        self.fitted.show_saving(figures.fitted_saving if figures else None, stale)
        self.recent.show_saving(figures.recent_saving if figures else None, stale)
        self.moves.show_figure(wording.count(figures.moves if figures else None))
        against = "today" if document.project.current else "random storage"
        self.title.set_text(f"{scenario.name}, against {against}" if scenario else against.capitalize())
        remark, role = self._remark()
        first, _, others = remark.partition("\n")
        self.remark.set_text(first)
        self.more_cautions.set_text(others)
        self.more_cautions.setVisible(bool(others))
        restyle(self.remark, "role", role)

    def _how_far(self, run: QueuedRun) -> str:
        if run.progress is None:
            return "Queued"
        text, evaluation = f"{run.progress.stage}… {run.progress.fraction:.0%}", self._document.evaluation
        before, given = evaluation.baseline and evaluation.baseline.fitted, run.problems.project
        same_work = (given.layout, given.history) == (evaluation.project.layout, evaluation.project.history)
        if run.trace and before and before.total and not before.unslotted_lines and same_work:
            text += f" · {wording.typeset(wording.percent(1 - run.trace[-1][1] / before.total))} saved so far"
        return text

    def _remark(self) -> tuple[str, str]:
        document = self._document
        scenario, evaluation, figures = document.scenario, document.evaluation, document.figures
        if run := document.runs.of(document.selected_id):
            return self._how_far(run), "muted"
        if obstacle := (scenario.error if scenario else None) or evaluation.obstacle:
            return obstacle, "caution"
        if figures is None:
            return "Not run yet." if scenario and scenario.outcome is None else "Measuring…", "muted"
        cautions = evaluation.cautions(figures)
        if scenario and scenario.outcome:
            cautions += scenario.outcome.warnings
        stale = "Stale: run it again. " if document.selected_id in evaluation.stale else ""
        if stale or cautions:
            return stale + "\n".join(cautions), "caution"
        if scenario and evaluation.frequency:
            saving = wording.typeset(wording.percent(evaluation.frequency.fitted_saving))
            return f"Frequency storage saves {saving}.", "muted"
        walking = wording.length(figures.fitted.total, document.project.unit)
        return f"{walking} of walking. Press Optimize.", "muted"
