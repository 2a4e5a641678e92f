"""What the moves that are done have saved: the orders since, under the old slotting and the new."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from csas_gui.project.assumed import saving_withheld
from csas_gui.project.expected import Expected, expected_saving
from csas_gui.project.move_record import Worklist
from csas_gui.project.payback import Payback
from csas_gui.project.project import History, Project
from csas_gui.project.slotting import plan_of, slotting_of
from csas_gui.project.wording import count
from sim import Orders


@dataclass(frozen=True)
class RoundResult:
    worklist: Worklist
    moves: int
    expected: float | None
    """The share that the steps which are done were expected to save."""
    orders: Orders
    """From this round to the next. No order that its plan was made from is among them."""
    measured: Expected | None
    """The slotting after the round against the one before it, on those orders."""
    predates: bool
    """The orders are older than the round's date, though newer than its list."""
    strayed: int
    """The SKUs that it moved and that now lie elsewhere, although no other list has moved them."""

    @property
    def achieved(self) -> float | None:
        return self.measured.share if self.measured else None


@dataclass(frozen=True)
class Results:
    rounds: tuple[RoundResult, ...] = ()
    periods: tuple[Expected, ...] = ()
    """For the orders after each round, its slotting against the one from before the first round."""

    @property
    def moves(self) -> int:
        return sum(result.moves for result in self.rounds)

    @property
    def is_in_doubt(self) -> bool:
        """Today's locations contradict some of the moves that the saving rests on."""
        return any(result.strayed for result in self.rounds if result.measured)

    @property
    def seconds_saved(self) -> float:
        return sum(period.seconds_saved for period in self.periods)

    @property
    def share(self) -> float | None:
        """Of the walking, or with shelves the labour, that the old slotting would have taken."""
        before = after = 0.0
        for period in self.periods:
            by_labour = period.measure == "labour"
            before += period.before.seconds if by_labour else period.before.metres
            after += period.after.seconds if by_labour else period.after.metres
        return 1 - after / before if before else None


def results_of(project: Project, on_round: Callable[[float], None] = lambda _: None) -> Results:
    """`on_round` hears the share that is measured, and may raise to stop."""
    orders = project.history.whole
    starts = {worklist.number: _first_since(orders, worklist) for worklist in project.move_record.rounds}
    rounds = sorted(project.move_record.rounds, key=lambda worklist: starts[worklist.number][0])
    results: list[RoundResult] = []
    periods: dict[int, Expected] = {}
    for worklist in rounds:
        on_round(len(results) / len(rounds))
        first, predates = starts[worklist.number]
        end = min((later for later, _ in starts.values() if later > first), default=len(orders))
        since, measured = orders.take(np.arange(first, end)), None
        if len(since) and not saving_withheld(project):
            period = replace(project, history=History(*since.split(len(since))), scenarios=())
            after = plan_of(worklist.slotting(only_done=True))
            measured = expected_saving(period, plan_of(worklist.before), after)
            oldest = plan_of(rounds[0].before)
            periods[first] = expected_saving(period, oldest, after) if results else measured
        moves = sum(step.is_move for step in worklist.steps if step.done)
        expected = Payback(project, worklist).share_done()
        results.append(
            RoundResult(worklist, moves, expected, since, measured, predates, _strayed(project, worklist))
        )
    return Results(tuple(results), tuple(periods.values()))


def doubt_about(*rounds: RoundResult) -> str:
    """Says so where newer locations contradict moves that are recorded as done."""
    strayed = sum(result.strayed for result in rounds)
    if not strayed:
        return ""
    return (
        f"Today's locations show {count(strayed, 'moved SKU')} elsewhere. The saving assumes that those "
        "moves were made and kept, so the real one may be less."
    )


def _strayed(project: Project, worklist: Worklist) -> int:
    def moved_by(each: Worklist) -> set[str]:
        return {step.sku for step in each.steps if step.done and not step.clears}

    later = (moved_by(each) for each in project.move_record.rounds if each.number > worklist.number)
    today, placed = slotting_of(project.current), worklist.slotting(only_done=True)
    return sum(
        today.get(sku) != placed.get(sku)
        for sku in moved_by(worklist).difference(*later, project.stock.retired)
    )


def _first_since(orders: Orders, worklist: Worklist) -> tuple[int, bool]:
    """The first order that counts for a round, and whether it is older than the round's date.

    Moves are often ticked off late, with the next import. Then the date says little, and every order counts
    that came after the list was made.
    """
    if orders.days is None or worklist.last_order_day is None or worklist.done_on is None:
        known = [place for place, name in enumerate(orders.ids) if name == worklist.last_order]
        return (known[-1] + 1 if known else 0), False
    unseen = int(orders.days.searchsorted(np.datetime64(worklist.last_order_day), "right"))
    after_moves = int(orders.days.searchsorted(np.datetime64(worklist.done_on[1])))
    if after_moves < len(orders):
        return max(unseen, after_moves), False
    return unseen, unseen < len(orders)
