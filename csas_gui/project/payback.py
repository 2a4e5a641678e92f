"""What the batches of a move list are expected to save, and when they pay back.

Only a whole plan is tested on unseen orders. A batch is given the part of that saving which it has of the
saving on the orders that the list was made from.
"""

import math
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate

from csas_gui.project.assumed import saving_withheld
from csas_gui.project.expected import Expected, expected_saving
from csas_gui.project.move_record import Forecast, Worklist
from csas_gui.project.project import Project
from csas_gui.project.scenario import Scenario
from csas_gui.project.trial import valid_trial
from csas_gui.project.wording import MISSING, count, saving_range
from sim import Plan

_LEAST_SAVING = 1e-3
"""Fewer metres or seconds than this are rounding."""


def forecast_for(project: Project, scenario: Scenario, start: Plan) -> Forecast | None:
    """What the moves from `start` to a scenario's plan are expected to save."""
    if scenario.plan is None or not project.fitted.lines:
        return None
    return forecast_from(
        project, expected_saving(project, start, scenario.plan, valid_trial(project, scenario))
    )


def forecast_from(project: Project, expected: Expected) -> Forecast | None:
    if expected.share is None:
        return None
    tested_on = project.recent if len(project.recent) else project.fitted
    before, after = expected.before, expected.after
    return Forecast(
        expected.measure,
        expected.share,
        saving_range(expected),
        expected.unseen,
        len(tested_on),
        None if tested_on.days is None else expected.days,
        before.metres - after.metres,
        before.picking_seconds + before.refill_seconds - after.picking_seconds - after.refill_seconds,
    )


@dataclass(frozen=True)
class Payback:
    """`batches` always means the first so many, and None all of them."""

    project: Project
    worklist: Worklist

    @property
    def forecast(self) -> Forecast | None:
        return None if saving_withheld(self.project) else self.worklist.forecast

    @property
    def orders_a_day(self) -> float | None:
        forecast = self.forecast
        return (
            forecast.orders / forecast.days
            if forecast and forecast.days
            else self.project.shift.orders_per_day
        )

    def share(self, batches: int | None = None) -> float | None:
        """The share of the walking, or labour, that is expected to be saved."""
        return (
            self.forecast.share * self._parts[-1 if batches is None else batches] if self.forecast else None
        )

    def share_done(self) -> float | None:
        """The same for the steps that are done. A batch that is begun counts by its steps."""
        part = sum(
            (self._parts[index + 1] - self._parts[index]) * sum(bool(s.done) for s in b.steps) / len(b.steps)
            for index, b in enumerate(self.worklist.batches)
        )
        return self.forecast.share * part if self.forecast else None

    def work_seconds(self, batches: int | None = None) -> float:
        return self.project.handling.seconds_for(self.worklist.moves.handled(batches))

    def days(self, batches: int | None = None) -> float | None:
        """The working days until the time saved equals the time spent. None if unknown, or never."""
        orders, a_day = self._orders_to_pay_back(batches, 0), self.orders_a_day
        return orders / a_day if orders is not None and a_day else None

    def in_words(self, batches: int | None = None, after: int = 0) -> str:
        """'4.5 days', 'never', or '1,200 orders' where days are unknown. The first `after` are left out."""
        if self.forecast is None or not any(self._optional_moves[after:batches]):
            return MISSING
        orders = self._orders_to_pay_back(batches, after)
        if orders is None:
            return "never"
        return (
            days_in_words(orders / a_day)
            if (a_day := self.orders_a_day)
            else count(math.ceil(orders), "order")
        )

    def batches_that_pay(self) -> int | None:
        """Where stopping gains most within the planner's period: later moves do not pay back in it."""
        if self.forecast is None or not self.orders_a_day:
            return None
        orders = self.project.handling.payback_days * self.orders_a_day
        seconds_a_move = self.project.handling.seconds_for(1)
        gains = [
            self._seconds_an_order * orders * part - moves * seconds_a_move
            for part, moves in zip(self._parts, [0, *accumulate(self._optional_moves)], strict=True)
        ]
        best = gains.index(max(gains))
        return next(
            (n for n, moves in enumerate(self._optional_moves) if n >= best and moves), len(gains) - 1
        )

    def skus_moved(self, batches: int) -> int:
        """As a limit on moves counts them: each SKU once, and no first placing or clearing."""
        steps = self.worklist.steps[: self.worklist.batch_starts[batches]]
        return len({step.sku for step in steps if not step.clears} & self.worklist.before.keys())

    def _orders_to_pay_back(self, batches: int | None, after: int) -> float | None:
        saved = self._seconds_an_order * (
            self._parts[-1 if batches is None else batches] - self._parts[after]
        )
        if self._seconds_an_order <= 0 or saved <= 0:
            return None
        return (self.work_seconds(batches) - self.work_seconds(after)) / saved

    @property
    def _seconds_an_order(self) -> float:
        """Saved by the whole list."""
        forecast = self.forecast
        seconds = forecast.metres / self.project.shift.speed + forecast.other_seconds if forecast else 0.0
        return seconds / forecast.orders if forecast and abs(seconds) > _LEAST_SAVING else 0.0

    @cached_property
    def _optional_moves(self) -> list[int]:
        """Of each batch. Upkeep is not weighed against a saving."""
        return [sum(s.is_move and not s.is_upkeep for s in batch.steps) for batch in self.worklist.batches]

    @cached_property
    def _parts(self) -> list[float]:
        """The part of the whole saving that each number of batches gives."""
        batches, forecast = self.worklist.batches, self.worklist.forecast
        by_labour = forecast is not None and forecast.measure == "labour"
        gains = [batch.seconds if by_labour else batch.saving for batch in batches]
        if forecast is None or sum(gains) * math.copysign(1, forecast.share) < _LEAST_SAVING:
            # The list's own orders show no such saving, so they cannot say which batch it comes from.
            gains = [len(batch.steps) for batch in batches]
        whole = sum(gains)
        return [0.0, *(so_far / whole for so_far in accumulate(gains))]


def days_in_words(days: float) -> str:
    return f"{max(days, 0.1):,.{1 if days < 100 else 0}f} days"
