"""The sheet that the floor ticks off, batch by batch."""

from collections.abc import Callable
from dataclasses import dataclass

from PySide6.QtCore import QRectF

from csas_gui.files.results.moves import NEW_NAME, STAGING_NAME, instructions
from csas_gui.project.project import Project
from csas_gui.project.wording import count, duration
from csas_gui.ui.panels.reports.pages import BODY, INK, RIGHT, SMALL, STRONG, WIDTH, Pages, Style
from solver import MoveList

_TITLES = ("", "Step", "SKU", "From", "To", "Note")
_WIDTHS = (24, 36, 200, 130, 130, WIDTH - 520)
_STYLES = (BODY, Style(12, INK.muted), Style(12), Style(12), Style(12, bold=True), SMALL)
_BAND_HEIGHT, _TITLES_HEIGHT, _BOX = 26.0, 22.0, 11.0


@dataclass(frozen=True)
class MoveSheet:
    project: Project
    scenario_name: str
    moves: MoveList
    batches: range
    """Counted from 0."""

    @property
    def title(self) -> str:
        return f"Move sheet · {self.project.name} · {self.scenario_name}"

    def draw(self, pages: Pages, on_batch: Callable[[float], None] = lambda _: None) -> None:
        """`on_batch` hears the share that is drawn, and may raise to stop."""
        first, last = self.batches[0] + 1, self.batches[-1] + 1
        which = f"Batch {first:,}" if first == last else f"Batches {first:,} to {last:,}"
        pages.paragraph("Move sheet", Style(24, bold=True), 2)
        pages.paragraph(
            f"{self.project.name} · {self.scenario_name} · {which} of {len(self.moves.batches):,}"
        )
        new = f" {NEW_NAME} marks a SKU that has no slot yet." if self.moves.first_placings else ""
        pages.paragraph(
            "Work in order, and finish a batch once it is begun: after it every SKU is in a slot. "
            f"{STAGING_NAME} is a cart or a spare place that holds one SKU.{new}",
            SMALL,
            14,
        )
        for place, batch in enumerate(self.batches):
            on_batch(place / len(self.batches))
            self._draw_batch(pages, batch)

    def _draw_batch(self, pages: Pages, batch: int) -> None:
        rows = [
            ("", str(number), f"{step.sku}\n{step.name}".rstrip(), step.source, step.destination, step.note)
            for number, step in enumerate(instructions(self.project, self.moves, batch), 1)
        ]
        heights = [pages.row_height(row, _WIDTHS, _STYLES) for row in rows]
        whole = _BAND_HEIGHT + _TITLES_HEIGHT + sum(heights)
        pages.make_room(whole if whole < 0.8 * pages.height else _BAND_HEIGHT + _TITLES_HEIGHT + heights[0])
        self._draw_band(pages, batch, f"Batch {batch + 1:,}")
        for row, height in zip(rows, heights, strict=True):
            if pages.make_room(height):
                self._draw_band(pages, batch, f"Batch {batch + 1:,}, continued")
            top = pages.table_row(row, _WIDTHS, _STYLES).top()
            pages.panel(QRectF(6, top + 5.5, _BOX, _BOX), None, INK.text, radius=1.5)
        pages.y += 14

    def _draw_band(self, pages: Pages, batch: int, title: str) -> None:
        moves = self.moves.batches[batch].moves
        work = duration(moves * self.project.handling.minutes_per_move * 60)
        band = pages.block(_BAND_HEIGHT)
        pages.panel(band, INK.empty_slot, radius=3)
        pages.write(band.adjusted(6, 0, 0, 0), title, STRONG)
        pages.write(
            band.adjusted(sum(_WIDTHS[:2]) + 110, 0, 0, 0), f"{count(moves, 'move')}, about {work}", SMALL
        )
        signing = "Done by ________________   Date __________"
        pages.write(band.adjusted(0, 0, -6, 0), signing, Style(10, INK.muted, align=RIGHT))
        pages.table_row(_TITLES, _WIDTHS, [SMALL] * len(_TITLES))
