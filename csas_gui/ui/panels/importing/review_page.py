"""The import's second step: progress, then any question, then the summary and the last choices."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QProgressBar, QRadioButton, QWidget

from csas_gui.files.loading.load import Loaded
from csas_gui.files.loading.update import Update
from csas_gui.files.tables.options import Field, Role
from csas_gui.files.tables.problems import AmbiguousDates, ShelfConflict, UnknownSlots
from csas_gui.project.floor_edits.review import usable_slots
from csas_gui.project.slotting import slotting_of
from csas_gui.project.wording import count, percent
from csas_gui.ui.kit import spacing
from csas_gui.ui.kit.widgets import STRETCH, check_box, column, framed, label, row, scrolled
from csas_gui.ui.panels.importing.cards import card, choice, question_card, summary_card
from csas_gui.ui.panels.importing.changes_card import changes_card
from csas_gui.ui.panels.importing.entry import message_of
from csas_gui.ui.panels.importing.job import Job
from csas_gui.ui.panels.settings.picking_page import TITLE as PICKING_TITLE
from csas_gui.ui.panels.settings.picking_page import PickingPage
from sim import InputError
from sim.errors import name_some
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
    answered = Signal(Job)
    chose = Signal(Job)
    """A check box was changed. The page stays while the job runs again."""
    went_back = Signal()
    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.picking: PickingPage | None = None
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

    def show_problem(self, error: InputError, job: Job) -> None:
        title, options = _QUESTIONS.get(type(error), ("The files cannot be imported as they are", {}))
        jobs = {
            texts: replace(job, answers=replace(job.answers, **change)) for texts, change in options.items()
        }
        if isinstance(error, UnknownSlots) and not job.choices.add_locations:
            adding = replace(job, choices=replace(job.choices, add_locations=True))
            jobs = {("&Add them", "Racks are extended where the codes say, if there is room."): adding} | jobs
        actions: dict[tuple[str, str], Callable[[], None]] = {
            texts: partial(self.answered.emit, answered) for texts, answered in jobs.items()
        }
        if not isinstance(error, AmbiguousDates):
            actions["&Go back", "Correct the file, or choose other columns."] = self.went_back.emit
        question = question_card(title, message_of(error), actions)
        self._show(framed(column(question, STRETCH)))
        question.setFocus()

    def show_summary(self, job: Job, update: Update, asks_picking: bool) -> None:
        project, summaries = update.project, update.loaded.summaries
        files: list[QWidget] = list(map(summary_card, summaries))
        if job.answers.merge_twins or any(summary.twins for summary in summaries):
            files.append(self._twins_box(job))
        build_floor, picking, cards = None, None, []
        if not len(slots_of(project.layout)):
            build_floor, floor_card = self._floor_card(update.loaded)
            cards.append(floor_card)
        elif asks_picking:
            picking = PickingPage(project.layout, project.picking, project.history.whole)
            picking.changed.connect(self.changed)
        if effects := _effects(job, update):
            cards.append(card("Your project", *(label(text, wrap=True) for text in effects)))
        sides = [column(*side, STRETCH, gap=spacing.MEDIUM) for side in (files, cards) if side]
        widths = [1] * len(sides)
        if update.is_routine:
            changes = changes_card(update, lambda new: self.chose.emit(replace(job, choices=new)))
            sides = [column(changes), column(*cards, *files, STRETCH, gap=spacing.MEDIUM)]
            widths = [3, 2]
            if not update.changes:
                sides[0].addStretch()
        content = row(gap=spacing.MEDIUM)
        for side, width in zip(sides, widths, strict=True):
            content.addLayout(side, width)
        page = column(content, gap=spacing.MEDIUM)
        if picking:
            page.insertWidget(
                0 if not any(s.warnings for s in summaries) else 1, card(PICKING_TITLE, picking)
            )
        self._show(framed(page))
        self.build_floor, self.picking = build_floor, picking

    def _twins_box(self, job: Job) -> QWidget:
        box = check_box("&Merge SKUs that differ only by letter case or a final .0", job.answers.merge_twins)
        box.setObjectName("merge_twins")
        box.toggled.connect(
            lambda on: self.chose.emit(replace(job, answers=replace(job.answers, merge_twins=on)))
        )
        return box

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
        self.picking = self.build_floor = self._progress = None
        if old := self._area.takeWidget():
            old.deleteLater()  # Not at once: one of its buttons may be the cause of this call.
        content.setProperty("role", "scrolled")
        self._area.setWidget(content)


def _effects(job: Job, update: Update) -> list[str]:
    """What the import does to the project, beyond what the files' summaries say."""
    old, new, effects = job.project, update.project, []
    if job.has(None):
        effects.append(f"The layout has {count(usable_slots(new.layout), 'usable slot')}.")
        unslotted = slotting_of(old.current).keys() - slotting_of(new.current).keys()
        if off_floor := sorted(unslotted.intersection(sku for sku, _ in new.stock.strays)):
            effects.append(f"It lacks the slots of {count(len(off_floor), 'SKU')}: {name_some(off_floor)}.")
    if job.has(Role.ORDERS) and len(old.history.whole):
        verb = "are kept" if job.choices.add_orders else "are replaced"
        effects.append(f"Its {count(len(old.history.whole), 'order')} {verb}.")
    elif job.has(Role.RECENT) and len(old.recent):
        effects.append(f"The {count(len(old.recent), 'order')} that were held back join the earlier ones.")
    lost, share = new.picked_without_slot()
    has_warned = any(Field.SLOT.value in summary.columns for summary in update.loaded.summaries)
    if new.current and lost and not has_warned:
        skus = count(len(lost), "picked SKU")
        effects.append(f"Today's slotting has no slot for {skus}, with {percent(share)} of the picks.")
    if new.current is None and not update.loaded.codes and len(new.fitted):
        effects.append("There is no current slotting, so savings are measured against random storage.")
    return effects
