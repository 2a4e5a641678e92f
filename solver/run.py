"""One run of a method: when it stops, how it reports, and what it returns."""

import math
import os
import threading
import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any, ClassVar, Protocol

from sim import InputError, Plan
from solver.problem import Problem

DEFAULT_SECONDS = 10.0


@dataclass(frozen=True)
class Stop:
    """Stop after some seconds, or after some steps, which repeats exactly. The default is 10 seconds."""

    seconds: float | None = None
    steps: int | None = None

    def __post_init__(self) -> None:
        if self.seconds is not None and self.steps is not None:
            raise InputError("Give a time limit or a number of steps, not both.")
        if self.seconds is not None and not 0 < self.seconds < math.inf:
            raise InputError("The time limit must be above 0 seconds.")
        if self.steps is not None and self.steps < 1:
            raise InputError("The number of steps must be 1 or more.")
        if self.seconds is None and self.steps is None:
            object.__setattr__(self, "seconds", DEFAULT_SECONDS)


@dataclass(frozen=True)
class Progress:
    fraction: float
    stage: str
    """What is going on, in the planner's words."""
    distance: float | None = None
    """The best plan's distance so far on the fitted orders, where the method knows it."""


@dataclass(frozen=True, eq=False)
class Solution:
    """What a method hands back."""

    plan: Plan
    proven: bool = False
    """No plan that keeps the planner's rules does better on the problem's orders, by what it minimizes."""
    notes: tuple[str, ...] = ()
    """Sentences for the planner on how the plan came about."""
    warnings: tuple[str, ...] = ()
    """Sentences on what was asked for and not reached."""
    details: Mapping[str, Any] = field(default_factory=dict)
    """The method's own figures, as JSON values."""
    found_method: "Method | None" = None
    """From a method that searches for settings: the ordinary method that it settled on."""


def available_cores() -> int:
    affinity = getattr(os, "sched_getaffinity", None)
    return len(affinity(0)) if affinity else os.cpu_count() or 1


@dataclass(eq=False)
class Run:
    """A method's view of its caller. Every method may be called from any thread."""

    stop: Stop = field(default_factory=Stop)
    seed: int = 0
    start: Plan | None = None
    on_progress: Callable[[Progress], None] | None = None
    cancel: threading.Event = field(default_factory=threading.Event)
    threads: int = field(default_factory=available_cores)
    """How many cores to use. Under a step limit it must not change the plan."""
    _began: float = field(default_factory=time.perf_counter, init=False)

    @property
    def cancelled(self) -> bool:
        return self.cancel.is_set()

    @property
    def elapsed(self) -> float:
        return time.perf_counter() - self._began

    @property
    def seconds_left(self) -> float:
        """Infinite under a step limit."""
        return math.inf if self.stop.seconds is None else max(self.stop.seconds - self.elapsed, 0.0)

    def report(self, fraction: float, stage: str, distance: float | None = None) -> None:
        if self.on_progress:
            self.on_progress(Progress(min(max(fraction, 0.0), 1.0), stage, distance))


class Method(Protocol):
    """A way to make a plan: a frozen dataclass of its settings."""

    kind: ClassVar[str]
    """Names the class in project files."""
    limits_moves: ClassVar[bool]
    balances: ClassVar[bool]
    serves: ClassVar[str]
    """The routings, carts and rules that it serves, in the planner's words."""

    @property
    def name(self) -> str:
        """As on the command line."""

    def refusal(self, problem: Problem) -> str | None:
        """Why it cannot serve a problem's way of picking, or None if it can."""

    def prepare(self, problem: Problem | None = None) -> None:
        """Compile or load what `run` needs, for a problem or for a plain one. The clock starts after this."""

    def run(self, problem: Problem, run: Run) -> Solution:
        """Return a lawful plan; when cancelled, the best so far."""
