"""The settings of the `exact` method."""

from dataclasses import dataclass
from typing import ClassVar

from sim import InputError
from solver.problem import Problem
from solver.run import Run, Solution
from solver.search.method import Distance


@dataclass(frozen=True)
class Exact:
    """Minimize the walking, or the labour, with PuLP, to a proof or a stated gap.

    Naming SKUs or aisles frees only that part. The rest stays as in the run's start, or the current plan.
    """

    skus: tuple[str, ...] = ()
    aisles: tuple[str, ...] = ()

    kind: ClassVar[str] = "exact"
    limits_moves: ClassVar[bool] = True
    balances: ClassVar[bool] = False
    serves: ClassVar[str] = (
        "Return and S-shape routing, with single orders or carts filled by arrival or as recorded. It keeps "
        "a move budget, but does not balance workloads."
    )

    def __post_init__(self) -> None:
        for field, label in (("skus", "SKUs"), ("aisles", "aisles")):
            names = getattr(self, field)
            if isinstance(names, str) or not all(isinstance(name, str) for name in names):
                raise InputError(f"The {label} to solve must be a list of names.")
            object.__setattr__(self, field, tuple(names))

    @property
    def name(self) -> str:
        return self.kind

    def refusal(self, problem: Problem) -> str | None:
        picking = problem.picking
        if picking.routing not in ("return", "s-shape"):
            lack = f"serves return and s-shape routing, not {picking.routing}"
        elif picking.carts_depend_on_plan:
            lack = "cannot plan for carts of nearby orders, since those change with the plan"
        else:
            return None
        return f"The exact method {lack}. Use the distance method."

    def prepare(self, problem: Problem | None = None) -> None:
        import solver.exact.proof  # noqa: F401  It loads PuLP, which start-up does without.

        Distance().prepare(problem)

    def run(self, problem: Problem, run: Run) -> Solution:
        from solver.exact.proof import solve_exactly

        return solve_exactly(problem, run, self.skus, self.aisles)
