"""The best plans for a range of move budgets, and scenarios made of them. Nothing here needs Qt."""

from dataclasses import dataclass, replace

from csas_gui.project.expected import Expected, expected_saving
from csas_gui.project.planning import planning_problem
from csas_gui.project.project import Project
from csas_gui.project.running import usual_stop
from csas_gui.project.scenario import Scenario
from csas_gui.project.wording import count
from sim import InputError
from solver import Rules
from solver.run import Run
from solver.search.curve import saving_curve
from solver.search.method import Distance
from solver.solve import check


@dataclass(frozen=True)
class BudgetPlan:
    moves: int
    expected: Expected
    """Of a plan made from the earlier orders, on the latest ones."""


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
        current = project.current
        if current is None:
            raise InputError("Moves are counted from the current plan, and there is none.")
        problem = planning_problem(project, self.rules, project.fitted)
        check(problem, self.method)
        self.method.prepare()
        # A copy of the run starts its clock afresh, so that compiling takes none of the search's time.
        points = saving_curve(problem, self.method, replace(run, seed=self.seed))
        return [BudgetPlan(point.moves, expected_saving(project, current, point.plan)) for point in points]

    def within(self, project: Project, moves: int) -> Scenario:
        """A scenario to run, so that its plan rests on every order and has a trial."""
        scenario = self.scenario(project.free_name(f"Within {count(moves, 'move')}"), moves)
        return replace(scenario, stop=usual_stop(project))
