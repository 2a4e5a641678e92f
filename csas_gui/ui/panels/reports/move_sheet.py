"""The sheet that the floor ticks off, batch by batch."""

from collections.abc import Callable, Sequence
from concurrent.futures import CancelledError
from dataclasses import dataclass, replace
from pathlib import Path

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtPrintSupport import QPrinter

from csas_gui.files.results.moves import CLEARED_NAME, NEW_NAME, STAGING_NAME, instruction
from csas_gui.project.move_check import check_list
from csas_gui.project.move_record import Worklist
from csas_gui.project.project import Project
from csas_gui.project.wording import count, duration
from csas_gui.ui.panels.reports.pages import (
    BODY,
    INK,
    RIGHT,
    SMALL,
    STRONG,
    WIDTH,
    Pages,
    Style,
    pages_on,
    write_pdf,
)
from sim.slots import NO_SLOT
from solver.moves import STAGING

_TITLES = ("", "Step", "SKU", "From", "To", "Note")
_WIDTHS = (24, 36, 200, 130, 130, WIDTH - 520)
_STYLES = (BODY, Style(12, INK.muted), Style(12), Style(12), Style(12, bold=True), SMALL)
_DONE_STYLES = tuple(replace(style, colour=INK.muted, bold=False) for style in _STYLES)
_BAND_HEIGHT, _TITLES_HEIGHT, _BOX = 26.0, 22.0, 11.0


@dataclass(frozen=True)
class MoveSheet:
    """Both ways out check the list first. Their `on_batch` hears the share drawn, and may raise to stop."""

    project: Project
    worklist: Worklist
    batches: Sequence[int]
    """Counted from 0."""

    @property
    def title(self) -> str:
        return f"Move list {self._number} · {self.project.name} · {self.worklist.name}"

    def write(self, path: Path, on_batch: Callable[[float], None] = lambda _: None) -> None:
        warning = check_list(self.project, self.worklist)
        write_pdf(path, self.title, lambda pages: self._draw(pages, on_batch), warning)

    def print(self, printer: QPrinter, on_batch: Callable[[float], None] = lambda _: None) -> None:
        with pages_on(printer, self.title, check_list(self.project, self.worklist)) as pages:
            try:
                self._draw(pages, on_batch)
            except CancelledError:
                printer.abort()

    @property
    def _number(self) -> int:
        return self.project.move_record.numbered(self.worklist).number

    def _draw(self, pages: Pages, on_batch: Callable[[float], None]) -> None:
        worklist, first, last = self.worklist, self.batches[0] + 1, self.batches[-1] + 1
        which = f"Batch {first:,}" if first == last else f"Batches {first:,} to {last:,}"
        pages.paragraph(f"Move list {self._number}", Style(24, bold=True), 2)
        pages.paragraph(f"{self.project.name} · {worklist.name} · {which} of {len(worklist.batches):,}")
        shown = replace(worklist, batches=tuple(worklist.batches[batch] for batch in self.batches))
        pages.paragraph(shown.rest().work_in_words)
        pages.paragraph(self._guidance(), SMALL, 14)
        if old := self.project.move_record.unfinished_before(worklist):
            pages.caution(
                f"This list takes the place of list {old.number} of {old.made}. Do no more of that one."
            )
        if (waiting := worklist.remaining[0] + 1) < first:
            pages.caution(
                f"Begin only when the batches before {first:,} are done. Batch {waiting:,} is still open."
            )
        for place, batch in enumerate(self.batches):
            on_batch(place / len(self.batches))
            self._draw_batch(pages, batch)

    def _guidance(self) -> str:
        steps = [step for batch in self.batches for step in self.worklist.batches[batch].steps]
        sentences = {
            "Work in order, and finish a batch once it is begun: after it every SKU is in a slot.": True,
            f"{STAGING_NAME} is a cart or a spare place that holds one SKU.": any(
                step.destination == STAGING for step in steps
            ),
            f"{NEW_NAME} marks a SKU that has no slot yet.": any(step.source == NO_SLOT for step in steps),
            f"{CLEARED_NAME} means: leave the slot empty.": any(step.clears for step in steps),
        }
        return " ".join(sentence for sentence, applies in sentences.items() if applies)

    def _draw_batch(self, pages: Pages, batch: int) -> None:
        steps, rows = self.worklist.batches[batch].steps, []
        for number, step in enumerate(steps, 1):
            sku, name, source, destination, note = instruction(self.project, step)
            note = f"Done on {step.done.isoformat()}" if step.done else note
            rows.append(("", str(number), f"{sku}\n{name}".rstrip(), source, destination, note))
        heights = [pages.row_height(row, _WIDTHS, _STYLES) for row in rows]
        whole = _BAND_HEIGHT + _TITLES_HEIGHT + sum(heights)
        pages.make_room(whole if whole < 0.8 * pages.height else _BAND_HEIGHT + _TITLES_HEIGHT + heights[0])
        self._draw_band(pages, batch, f"Batch {batch + 1:,}")
        for step, row, height in zip(steps, rows, heights, strict=True):
            if pages.make_room(height):
                self._draw_band(pages, batch, f"Batch {batch + 1:,}, continued")
            top = pages.table_row(row, _WIDTHS, _DONE_STYLES if step.done else _STYLES).top()
            pages.panel(box := QRectF(6, top + 5.5, _BOX, _BOX), None, INK.text, radius=1.5)
            if step.done:
                foot = QPointF(box.center().x() - 1, box.bottom() - 2)
                for end in (QPointF(box.left() + 2, box.center().y()), box.topRight() + QPointF(-2, 2)):
                    pages.rule(foot, end, INK.text, 1.4)
        pages.y += 14

    def _draw_band(self, pages: Pages, batch: int, title: str) -> None:
        moves = sum(step.is_move and not step.done for step in self.worklist.batches[batch].steps)
        work = duration(self.project.handling.seconds_for(moves))
        band = pages.block(_BAND_HEIGHT)
        pages.panel(band, INK.empty_slot, radius=3)
        pages.write(band.adjusted(6, 0, 0, 0), title, STRONG)
        pages.write(
            band.adjusted(sum(_WIDTHS[:2]) + 110, 0, 0, 0), f"{count(moves, 'move')}, about {work}", SMALL
        )
        signing = "Done by ________________   Date __________"
        pages.write(band.adjusted(0, 0, -6, 0), signing, Style(10, INK.muted, align=RIGHT))
        pages.table_row(_TITLES, _WIDTHS, [SMALL] * len(_TITLES))
