"""The results of the rounds of moves in the planner's words, for the window and the reports."""

from typing import NamedTuple

from csas_gui.files.results.sheets import Cell, Sheet, SheetColumn
from csas_gui.project.achieved import Results, RoundResult, doubt_about
from csas_gui.project.assumed import saving_withheld
from csas_gui.project.expected import measure_of
from csas_gui.project.project import Project
from csas_gui.project.wording import MISSING, count, duration, less_or_more
from sim.shift_figures import HOUR

METHOD = "The orders after each round, up to the next, are walked in the old slotting and in the new one."
NO_ORDERS_YET = "Import newer orders to see what the latest moves have saved."
PREDATES = (
    "* No order is dated after these moves, so they are measured on the orders that came after their list "
    "was made."
)


class RoundRow(NamedTuple):
    done: str
    name: str
    moves: str
    orders: str
    expected: str
    achieved: str
    time_saved: str


TITLES = RoundRow("Done on", "List", "Moves", "Orders since", "Expected", "Achieved", "Time saved")


def round_row(project: Project, result: RoundResult) -> RoundRow:
    worklist, forecast = result.worklist, result.worklist.forecast
    measure = forecast.measure if forecast and forecast.measure != measure_of(project) else ""
    return RoundRow(
        _days(result),
        f"{worklist.number}: {worklist.name}",
        count(result.moves),
        count(len(result.orders)) + " *" * result.predates if len(result.orders) else "none yet",
        less_or_more(result.expected, measure).strip(),
        less_or_more(result.achieved, "").strip(),
        signed_duration(_seconds_saved(result)),
    )


def remarks_on(project: Project, results: Results) -> list[str]:
    if withheld := saving_withheld(project):
        return [withheld]
    waiting = any(not len(result.orders) for result in results.rounds)
    return [NO_ORDERS_YET] * waiting + [PREDATES] * any(result.predates for result in results.rounds)


def rounds_sheet(project: Project, results: Results) -> Sheet:
    columns = [
        SheetColumn(TITLES.done),
        SheetColumn(TITLES.name),
        SheetColumn(TITLES.moves, "whole"),
        SheetColumn(TITLES.orders, "whole"),
        SheetColumn("Expected saving", "percent"),
        SheetColumn(f"Achieved saving ({measure_of(project)})", "percent"),
        SheetColumn("Hours saved", "decimal"),
        SheetColumn("Notes", "prose"),
    ]

    def row(result: RoundResult) -> list[Cell]:
        seconds, words = _seconds_saved(result), round_row(project, result)
        figures = [result.moves, len(result.orders), result.expected, result.achieved]
        note = f"{doubt_about(result)} {PREDATES.removeprefix('* ') * result.predates}".strip()
        return [words.done, words.name, *figures, None if seconds is None else seconds / HOUR, note]

    return Sheet("Results", columns, list(map(row, results.rounds))).without_empty_columns("Notes")


def signed_duration(seconds: float | None) -> str:
    return MISSING if seconds is None else "−" * (seconds < 0) + duration(abs(seconds))


def _seconds_saved(result: RoundResult) -> float | None:
    return result.measured.seconds_saved if result.measured else None


def _days(result: RoundResult) -> str:
    return " to ".join(day.isoformat() for day in dict.fromkeys(result.worklist.done_on or ()))
