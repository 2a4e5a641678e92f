"""A scenario: a method with its settings and rules, and what came of running it."""

import uuid
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from sim import Plan
from solver import Rules, Stop
from solver.run import Method


def new_id() -> str:
    return uuid.uuid4().hex


@dataclass(frozen=True)
class Trial:
    """A plan made as the scenario's was, but without the latest orders, so that they can test it."""

    plan: Plan
    stands_for: Plan
    """The plan for the floor that was made beside it, before any change by hand."""
    orders: str
    """A digest of the orders that it was made from."""


@dataclass(frozen=True)
class Outcome:
    """A run's plan and its account of itself. Distances are not kept: `sim` gives them from the plan."""

    plan: Plan
    """The plan for the floor."""
    basis: str
    """A digest of all that the run was given. The outcome is stale once the project's differs."""
    seconds: float = 0.0
    proven: bool = False
    cancelled: bool = False
    edited: bool = False
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    details: Mapping[str, Any] = field(default_factory=dict, hash=False)
    every_order: bool = False
    """Whether the plan rests on the latest orders too. If not, it needs no trial."""
    trial: Trial | None = None
    began_from: Plan | None = None
    """Today's plan as it was before the first of this plan's moves was done."""

    def with_plans(self, change: Callable[[Plan], Plan]) -> "Outcome":
        """The outcome with each of its plans changed."""
        trial = self.trial
        return replace(
            self,
            plan=change(self.plan),
            trial=trial and replace(trial, plan=change(trial.plan), stands_for=change(trial.stands_for)),
            began_from=self.began_from and change(self.began_from),
        )


@dataclass(frozen=True)
class Scenario:
    name: str
    method: Method
    rules: Rules = field(default_factory=Rules)
    stop: Stop = field(default_factory=Stop)
    seed: int = 0
    outcome: Outcome | None = None
    error: str | None = None
    """Why the last run failed."""
    id: str = field(default_factory=new_id)
    ticket: str | None = None
    """Names the run that this scenario waits for, so that its result finds it through undo and redo."""

    @property
    def plan(self) -> Plan | None:
        return self.outcome.plan if self.outcome else None
