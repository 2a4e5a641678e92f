"""The figures above the move list."""

from PySide6.QtWidgets import QFrame, QSizePolicy, QWidget

from csas_gui.project.assumed import saving_withheld, still_assumed
from csas_gui.project.move_check import is_list_stale
from csas_gui.project.move_record import Forecast
from csas_gui.project.payback import Payback
from csas_gui.project.wording import MISSING, count, duration, less_or_more
from csas_gui.ui.kit import spacing
from csas_gui.ui.kit.widgets import column, label, plain_tip, row


class Card(QFrame):
    def __init__(self, title: str, tip: str) -> None:
        super().__init__()
        self.setProperty("role", "card")
        self.setToolTip(plain_tip(tip))
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self._title = title
        self.figure, self.detail = label("", "figure"), label("", "muted", wrap=True)
        content = column(label(title, "muted"), self.figure, self.detail, None, margin=spacing.SMALL, gap=0)
        content.setContentsMargins(spacing.MEDIUM, spacing.SMALL, spacing.MEDIUM, spacing.SMALL)
        self.setLayout(content)

    def show_figure(self, figure: str, detail: str) -> None:
        self.figure.setText(figure)
        self.detail.setText(detail)
        self.setAccessibleName(f"{self._title}: {figure}, {detail}")


class Summary(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.saving = Card(
            "Expected saving",
            "Of the whole list. Unseen orders are the latest ones, walked under a trial plan that was made "
            "without them. The range is that of their days or weeks.",
        )
        self.payback = Card(
            "Pays back in", "The time that the whole list takes ÷ the time that it saves on a working day."
        )
        self.work = Card("Work left", "Every move that is not yet done × minutes per move.")
        self.setLayout(cards := row(self.saving, self.payback, self.work))
        for place, share in enumerate((4, 3, 3)):
            cards.setStretch(place, share)

    def show_payback(self, payback: Payback) -> None:
        project, worklist, forecast = payback.project, payback.worklist, payback.forecast
        # A stored list keeps the forecast of its day, which a change may have turned into a loss.
        outdated = bool(worklist.number) and is_list_stale(project, worklist)
        if forecast and outdated:
            then = less_or_more(forecast.share, forecast.measure)
            self.saving.show_figure("Out of date", f"{then} was expected on {worklist.made}")
        elif forecast:
            detail = "with the moves that are done, " * bool(worklist.done_on) + _footing(forecast)
            self.saving.show_figure(less_or_more(forecast.share, forecast.measure), detail)
        else:
            self.saving.show_figure(
                MISSING, saving_withheld(project) or "There are no orders to measure it on."
            )
        guesses = [a.topic for a in still_assumed(project) if a.topic in ("dimensions", "speed")]
        terms = f"with assumed {' and '.join(guesses)}" if guesses else "working days, for the whole list"
        unknown_days = forecast and not payback.orders_a_day
        if outdated:
            self.payback.show_figure(MISSING, "the project has changed")
        else:
            self.payback.show_figure(
                payback.in_words(), "for days, set the shift's orders a day" if unknown_days else terms
            )
        left, batches = sum(step.is_move and not step.done for step in worklist.steps), len(worklist.batches)
        self.work.show_figure(
            duration(project.handling.seconds_for(left)) if left else "None",
            f"{batches - len(worklist.remaining):,} of {count(batches, 'batch', 'batches')} done",
        )


def _footing(forecast: Forecast) -> str:
    footing = "on unseen orders" if forecast.unseen else "not tested on unseen orders"
    return f"{footing}; {forecast.spread}" if forecast.spread else footing
