"""The four figures above the move list."""

from PySide6.QtWidgets import QFrame, QSizePolicy, QWidget

from csas_gui.files.results.moves import payback_text, working_days
from csas_gui.project.project import Project
from csas_gui.project.wording import count, duration, percent
from csas_gui.project.worklist import Worklist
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
        self.moves = Card(
            "Moves",
            "SKUs that end in another slot. An extra move puts a SKU in a temporary slot, so that work can "
            "stop after any batch; larger batches need fewer. A first placing is for a SKU with no slot yet.",
        )
        self.work = Card(
            "Work left", "Moves, extra moves and first placings not yet done × minutes per move."
        )
        self.saving = Card("Saving so far", "The walking that the batches done save, on the fitted orders.")
        self.payback = Card(
            "Pays back in",
            "The time that the whole list takes ÷ the walking time that it saves on a working day of the "
            "fitted orders, at the shift's walking speed.",
        )
        self.setLayout(row(self.moves, self.work, self.saving, self.payback))

    def show_worklist(self, project: Project, worklist: Worklist) -> None:
        moves, done = worklist.moves, worklist.done
        extra, new = moves.extra_moves, moves.first_placings
        besides = [count(extra, "extra move")] * bool(extra) + [count(new, "first placing")] * bool(new)
        self.moves.show_figure(
            count(moves.moves), f"plus {' and '.join(besides)}" if besides else "no extra handling"
        )
        left = moves.handled() - moves.handled(done)
        self.work.show_figure(
            duration(left * project.handling.minutes_per_move * 60) if left else "None",
            f"{done:,} of {count(len(moves.batches), 'batch', 'batches')} done",
        )
        self.saving.show_figure(
            percent(moves.share_saved(done)), f"of {percent(moves.share_saved())} when all are done"
        )
        self.payback.show_figure(
            payback_text(project, moves),
            "for the whole list" if working_days(project) else "for days, set the shift's orders a day",
        )
