"""The one owner of the open project, its undo stack and its modified flag."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import QObject, QTimer, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from csas_gui.project.basis import is_stale
from csas_gui.project.by_hand import ByHand
from csas_gui.project.figures import Evaluation, Figures, evaluate
from csas_gui.project.project import Project
from csas_gui.project.running import as_fresh, scenario_by_hand, with_edited_plan
from csas_gui.project.scenario import Scenario, new_id
from csas_gui.ui.document.changes import EVERYTHING, Change, changes_between
from csas_gui.ui.document.run_queue import RunQueue
from csas_gui.ui.document.tasks import Latest
from sim import Layout, Plan
from sim.derived import derived
from sim.slots import slots_of

_UNNOTICED_MILLISECONDS = 300
"""Figures that follow an edit sooner than this replace the old ones without a word."""


class Document(QObject):
    """Views read `project`, call `edit`, and follow `changed`."""

    changed = Signal(Change)
    began_measuring = Signal()
    """`measuring` has become true. It ends with `Change.FIGURES`."""

    def __init__(self, project: Project | None = None, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.undo_stack = QUndoStack(self)
        self.runs = RunQueue(self)
        self.runs.ended.connect(self._land)
        self.runs.dropped.connect(self._drop)
        self._scoring = Latest(self, self._take_evaluation)
        self._patience = QTimer(self, singleShot=True, interval=_UNNOTICED_MILLISECONDS)
        self._patience.timeout.connect(self.began_measuring)
        self._landed: dict[str, tuple[Layout, Scenario]] = {}
        self._dropped: set[str] = set()
        self.open(project or Project())

    @property
    def project(self) -> Project:
        return self._project

    @property
    def to_save(self) -> Project:
        """The project with what is selected, which is no edit and so is not kept in `project`."""
        return replace(self._project, selected=self._selected_id or "")

    @property
    def modified(self) -> bool:
        return not self.undo_stack.isClean()

    @property
    def evaluation(self) -> Evaluation:
        """The newest figures. They lag a moment behind an edit, so read them with their own `.project`."""
        return self._evaluation

    @property
    def evaluated(self) -> bool:
        """Whether `evaluation` is that of the project as it is now."""
        return self._evaluation.project is self._project

    @property
    def measuring(self) -> bool:
        """Whether `evaluation` has lagged for so long that views should say so."""
        return not self.evaluated and not self._patience.isActive()

    @property
    def stale(self) -> frozenset[str]:
        """The scenarios that are out of date, which is known long before slow figures are."""
        return _stale_in(self._project) if self.measuring else self._evaluation.stale

    @property
    def selected_id(self) -> str | None:
        """None stands for the baseline."""
        return self._selected_id

    @property
    def scenario(self) -> Scenario | None:
        return self._project.scenario(self._selected_id)

    @property
    def figures(self) -> Figures | None:
        """Those of the selected scenario, or of the baseline if none is selected."""
        return self._evaluation.of(self._selected_id)

    @property
    def baseline_plan(self) -> Plan | None:
        """The current plan, or else random storage once that has been drawn for this layout."""
        project, scored = self._project, self._evaluation
        if project.current or scored.baseline is None or scored.project.current:
            return project.current
        still_fits = scored.project.layout == project.layout and scored.project.history is project.history
        return scored.baseline.plan if still_fits else None

    @property
    def plan(self) -> Plan | None:
        """The plan to show: the selected scenario's, or else the baseline's. It fits `project`."""
        return (self.scenario.plan if self.scenario else None) or self.baseline_plan

    def open(self, project: Project) -> None:
        """Start afresh with another project."""
        self.runs.keep_only(set())
        self.runs.traces.clear()
        self._landed.clear()
        self._project, self._evaluation = project, Evaluation(project=Project())
        solved = [scenario.id for scenario in project.scenarios if scenario.outcome]
        wanted = solved[-1] if solved and project.selected is None else project.selected
        self._selected_id = wanted if project.scenario(wanted) else None
        self.undo_stack.clear()
        self._patience.start()
        self._score()
        self.changed.emit(EVERYTHING)

    def edit(self, verb: str, project: Project, *, gesture: object = None, select: str | None = None) -> None:
        """Make `project` the next undo step, named like 'Move aisle'. No change leaves no step.

        Edits in a row with the same verb and an equal `gesture` become one step.
        """
        if changes_between(self._project, project):
            self.undo_stack.push(_Edit(self, verb, project, gesture, select))

    def edit_plan(self, verb: str, plan: Plan, *, pinned: Plan | None = None) -> None:
        """Change the shown plan by hand. The baseline stays as it is: its changes start a new scenario."""
        project = self._project if pinned is None else replace(self._project, pinned=pinned)
        if plan == self.plan:
            self.edit(verb, project)
        elif (scenario := self.scenario) and scenario.outcome:
            edited = with_edited_plan(self._project, scenario, plan)
            if isinstance(scenario.method, ByHand) and not is_stale(self._project, scenario):
                edited = as_fresh(project, edited)  # Its new pins are part of the change.
            self.edit(verb, project.with_scenario(edited))
        else:
            self.add_scenario(verb, scenario_by_hand(project, "My changes", plan), project)

    def add_scenario(self, verb: str, scenario: Scenario, project: Project | None = None) -> None:
        self.edit(verb, (project or self._project).with_scenario(scenario), select=scenario.id)

    def run(self, verb: str, scenarios: list[Scenario]) -> None:
        """Add or update scenarios and queue their runs, as one undo step that their results join."""
        scenarios = [replace(scenario, ticket=new_id(), error=None) for scenario in scenarios]
        project = self._project
        for scenario in scenarios:
            project = project.with_scenario(scenario)
        if scenarios:
            self.edit(verb, project, select=scenarios[0].id)
            self.runs.add(self._project, scenarios)

    def select(self, scenario_id: str | None) -> None:
        self._show(self._project, scenario_id)

    def _show(self, project: Project, selected_id: str | None) -> None:
        project = self._with_results(project)
        change, plan = changes_between(self._project, project), self.plan
        if change:
            if self.evaluated:
                self._patience.start()
            self._project = project
            self._score()
        selected_id = selected_id if project.scenario(selected_id) else None
        if selected_id != self._selected_id:
            self._selected_id = selected_id
            change |= Change.SELECTION
        self._announce(change, plan)
        self.runs.keep_only({scenario.ticket for scenario in self._project.scenarios if scenario.ticket})

    def _announce(self, change: Change, plan_before: Plan | None) -> None:
        if self.plan is not plan_before:
            change |= Change.PLAN
        if change:
            self.changed.emit(change)

    def _score(self) -> None:
        project, previous = self._project, self._evaluation
        self._scoring.request(lambda _: evaluate(project, previous))

    def _take_evaluation(self, evaluation: Evaluation) -> None:
        self._patience.stop()
        plan, self._evaluation = self.plan, evaluation
        self._announce(Change.FIGURES, plan)

    def _land(self, layout: Layout, finished: Scenario) -> None:
        if finished.ticket:
            self._landed[finished.ticket] = layout, finished
        before = self._project
        self._show(before, self._selected_id)
        if self._project is not before:
            self.undo_stack.resetClean()

    def _drop(self, ticket: str) -> None:
        self._dropped.add(ticket)
        if any(scenario.ticket == ticket for scenario in self._project.scenarios):
            self._show(self._project, self._selected_id)

    def _with_results(self, project: Project) -> Project:
        """Fill in the runs that have ended. Undo steps made meanwhile thus never lose a result."""
        for waiting in project.scenarios:
            if waiting.ticket in self._dropped:
                project = project.with_scenario(replace(waiting, ticket=None))
            if waiting.ticket not in self._landed:
                continue
            layout, finished = self._landed[waiting.ticket]
            settled = replace(waiting, ticket=None, error=finished.error)
            if finished.outcome and not finished.error:
                numbers = slots_of(layout).numbers_in(
                    slots_of(project.layout), _renamed(layout, project.layout)
                )
                outcome = finished.outcome.with_plans(partial(Plan.renumbered, numbers=numbers))
                settled = replace(settled, method=finished.method, outcome=outcome)
            project = project.with_scenario(settled)
        return project


@derived
def _stale_in(project: Project) -> frozenset[str]:
    return frozenset(scenario.id for scenario in project.scenarios if is_stale(project, scenario))


def _renamed(old: Layout, new: Layout) -> dict[str, str]:
    """The new names of aisles that stand where they stood, and whose old name is gone."""
    old_ids, new_ids = ({aisle.id for aisle in layout.aisles} for layout in (old, new))
    arrived = {(aisle.mouth, aisle.heading): aisle.id for aisle in new.aisles if aisle.id not in old_ids}
    gone = {(aisle.mouth, aisle.heading): aisle.id for aisle in old.aisles if aisle.id not in new_ids}
    return {gone[place]: arrived[place] for place in gone.keys() & arrived.keys()}


class _Edit(QUndoCommand):
    """Projects are immutable and share what they can, so a step simply holds the one before and after."""

    def __init__(
        self, document: Document, verb: str, after: Project, gesture: object, select: str | None
    ) -> None:
        super().__init__(verb)
        self._document, self._gesture = document, gesture
        self._before, self._after = document.project, after
        self._selected_before, self._select = document.selected_id, select

    def id(self) -> int:
        return -1 if self._gesture is None else 1

    def mergeWith(self, other: QUndoCommand) -> bool:
        if not isinstance(other, _Edit) or (other.text(), other._gesture) != (self.text(), self._gesture):
            return False
        self._after = other._after
        self.setObsolete(not changes_between(self._before, self._after))
        return True

    def redo(self) -> None:
        self._document._show(self._after, self._select or self._document.selected_id)

    def undo(self) -> None:
        selected = self._document.selected_id
        keeps_selection = self._before.scenario(selected) is not None
        self._document._show(self._before, selected if keeps_selection else self._selected_before)
