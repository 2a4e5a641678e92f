"""The import's second step: progress, then any question, then the summary and the last choices."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QProgressBar, QRadioButton, QWidget

from csas_gui.files.loading.load import Loaded
from csas_gui.files.tables.options import Reading, Role
from csas_gui.files.tables.problems import AmbiguousDates, ShelfConflict, UnknownSlots
from csas_gui.project.project import Project
from csas_gui.project.wording import count, percent
from csas_gui.ui.kit import spacing
from csas_gui.ui.kit.widgets import STRETCH, column, framed, label, row, scrolled
from csas_gui.ui.panels.importing.cards import card, choice, question_card, summary_card
from csas_gui.ui.panels.importing.entry import message_of
from csas_gui.ui.panels.importing.job import Job
from csas_gui.ui.panels.settings.recent_dialog import EXPLANATION
from csas_gui.ui.panels.settings.recent_line import RecentLine
from sim import InputError, Plan
from sim.slots import slots_of
from solver.run import Progress

_BAR_STEPS = 1000
_QUESTIONS: dict[type, tuple[str, dict[tuple[str, str], dict[str, Any]]]] = {
    AmbiguousDates: (
        "Does the day or the month come first?",
        {
            ("&Day first", "01/02 is 1 February, as in most of the world."): {"day_first": True},
            ("&Month first", "01/02 is 2 January, as in the United States."): {"day_first": False},
        },
    ),
    ShelfConflict: (
        "A shelf has more SKUs than it holds",
        {
            ("&Add positions", "Those shelves get room for all their SKUs."): {"crowding": "add-positions"},
            ("&Keep the fastest", "The others are left without a slot today."): {"crowding": "unslot"},
        },
    ),
    UnknownSlots: (
        "The layout lacks some locations",
        {("&Leave them out", "Those SKUs are left without a slot today."): {"skip_unknown_slots": True}},
    ),
}


class ReviewPage(QWidget):
    answered = Signal(Reading)
    went_back = Signal()
    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.line: RecentLine | None = None
        self.build_floor: QRadioButton | None = None
        self._progress: Callable[[Progress], None] | None = None
        self._area = scrolled(QWidget())
        self.setLayout(column(self._area))

    @property
    def wants_floor(self) -> bool:
        return self.build_floor is not None and self.build_floor.isChecked()

    def show_reading(self) -> None:
        stage, bar = label("Reading…"), QProgressBar(maximum=0, textVisible=False)
        bar.setAccessibleName("Progress")
        self._show(framed(column(STRETCH, stage, bar, STRETCH, margin=spacing.HUGE), "card"))

        def advance(progress: Progress) -> None:
            stage.setText(f"{progress.stage}…")
            bar.setMaximum(_BAR_STEPS if progress.fraction else 0)
            bar.setValue(round(progress.fraction * _BAR_STEPS))

        self._progress = advance

    def advance(self, progress: Progress) -> None:
        if self._progress:
            self._progress(progress)

    def show_problem(self, error: InputError, answers: Reading) -> None:
        title, options = _QUESTIONS.get(type(error), ("The files cannot be imported as they are", {}))
        actions: dict[tuple[str, str], Callable[[], None]] = {
            texts: partial(self.answered.emit, replace(answers, **change))
            for texts, change in options.items()
        }
        if not isinstance(error, AmbiguousDates):
            actions["&Go back", "Correct the file, or choose other columns."] = self.went_back.emit
        question = question_card(title, message_of(error), actions)
        self._show(framed(column(question, STRETCH)))
        question.setFocus()

    def show_summary(self, job: Job, loaded: Loaded, first_recent: int | None) -> None:
        project = loaded.project
        is_split_here = job.has(Role.ORDERS) and not job.has(Role.RECENT)
        line = RecentLine(project.fitted, first_recent) if is_split_here else None
        build_floor = None
        choices = []
        if not len(slots_of(project.layout)):
            build_floor, floor_card = self._floor_card(loaded)
            choices.append(floor_card)
        if line:
            choices.append(card("Recent orders", label(EXPLANATION, "muted", wrap=True), line))
        if effects := _effects(job, loaded):
            choices.append(card("Your project", *(label(text, wrap=True) for text in effects)))
        sides = [cards for cards in (list(map(summary_card, loaded.summaries)), choices) if cards]
        content = row(gap=spacing.MEDIUM)
        for cards in sides:
            content.addLayout(column(*cards, STRETCH, gap=spacing.MEDIUM), 1)
        self._show(framed(content))
        self.line, self.build_floor = line, build_floor

    def _floor_card(self, loaded: Loaded) -> tuple[QRadioButton, QWidget]:
        if loaded.codes:
            text = f"There is no layout yet, but your files name {count(len(loaded.codes), 'location')}."
            build = choice(
                "Build it from the &location codes", "Say which part is aisle, bay and level.", True
            )
            blank = choice("&Draw it myself, without today's slotting", "You can import the locations later.")
        else:
            text = "There is no layout yet."
            build = choice("Start from a &grid of aisles", "Give a few sizes, and refine it later.", True)
            blank = choice("&Draw it myself on a blank floor", "Opens a blank floor to draw on.")
        build.toggled.connect(self.changed)
        return build, card("Floor plan", label(text, "muted", wrap=True), build, blank)

    def _show(self, content: QWidget) -> None:
        self.line = self.build_floor = self._progress = None
        if old := self._area.takeWidget():
            old.deleteLater()  # Not at once: one of its buttons may be the cause of this call.
        content.setProperty("role", "scrolled")
        self._area.setWidget(content)


def _effects(job: Job, loaded: Loaded) -> list[str]:
    """What the import does to the project, beyond what the files' summaries say."""
    old, new = job.project, loaded.project
    effects = []
    if job.has(None):
        usable = int((~slots_of(new.layout).blocked).sum())
        effects.append(f"The layout has {count(usable, 'usable slot')}.")
    if job.has(Role.ORDERS) and len(old.history.whole):
        verb = "are kept, and the new ones added" if job.add_orders else "are replaced"
        effects.append(f"Its {count(len(old.history.whole), 'order')} {verb}.")
    elif job.has(Role.RECENT) and len(old.recent):
        effects.append(f"The {count(len(old.recent), 'order')} that were recent become fitted.")
    if _placed(old.current) and _slotting(old) != _slotting(new):
        counts = f"{count(_placed(new.current), 'SKU')} have a slot, where {_placed(old.current):,} had one"
        effects.append(f"Today's slotting changes: {counts}.")
    elif new.current and new.history is not old.history:
        effects += _unslotted(new)
    if new.current is None and not loaded.codes and len(new.fitted):
        effects.append("There is no current slotting, so savings are measured against random storage.")
    return effects


def _unslotted(project: Project) -> list[str]:
    lost, share = project.picked_without_slot()
    if not lost:
        return []
    skus = count(len(lost), "picked SKU")
    return [f"Today's slotting has no slot for {skus}, with {percent(share)} of the picks."]


def _placed(plan: Plan | None) -> int:
    return int(plan.placed.sum()) if plan else 0


def _slotting(project: Project) -> dict[str, int]:
    plan = project.current or Plan.empty()
    return {sku: slot for sku, slot in zip(plan.skus, plan.slots.tolist(), strict=True) if slot >= 0}
