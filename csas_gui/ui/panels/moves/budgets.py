"""The best plans for a range of move budgets, and scenarios made of them. Nothing here needs Qt."""

from dataclasses import dataclass, replace

from csas_gui.project.project import Project
from csas_gui.project.running import with_plan
from csas_gui.project.scenario import Scenario
from csas_gui.project.wording import count
from sim import InputError, Plan, compare
from solver import Rules
from solver.run import Run
from solver.search.curve import saving_curve
from solver.search.method import Distance
from solver.solve import check


@dataclass(frozen=True)
class BudgetPlan:
    moves: int
    plan: Plan
    fitted_saving: float | None
    recent_saving: float | None


@dataclass(frozen=True)
class Search:
    """How the plans are searched for: as the selected scenario was, but without its move budget."""

    method: Distance
    rules: Rules
    seed: int

    @classmethod
    def like(cls, scenario: Scenario | None) -> "Search":
        if scenario is None:
            return cls(Distance(), Rules(), 0)
        method = scenario.method if isinstance(scenario.method, Distance) else Distance()
        return cls(method, replace(scenario.rules, max_moves=None), scenario.seed)

    def scenario(self, name: str = "", max_moves: int | None = None) -> Scenario:
        return Scenario(name, self.method, replace(self.rules, max_moves=max_moves), seed=self.seed)

    def budgets(self, project: Project, run: Run) -> list[BudgetPlan]:
        """Those that were found before the time ran out, or the run was cancelled."""
        layout, current = project.layout, project.current
        if current is None:
            raise InputError("Moves are counted from the current plan, and there is none.")
        problem = project.problem(self.rules)
        check(problem, self.method)
        self.method.prepare()
        # A copy of the run starts its clock afresh, so that compiling takes none of the search's time.
        points = saving_curve(problem, self.method, replace(run, seed=self.seed))
        return [
            BudgetPlan(
                point.moves,
                point.plan,
                compare(layout, project.fitted, current, point.plan).saving,
                compare(layout, project.recent, current, point.plan).saving,
            )
            for point in points
        ]

    def scenario_of(self, project: Project, budget: BudgetPlan) -> Scenario:
        name = project.free_name(f"Within {count(budget.moves, 'move')}")
        return with_plan(project, self.scenario(name, budget.moves), budget.plan.for_skus(project.skus))
