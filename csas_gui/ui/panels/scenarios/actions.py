"""What can be done with scenarios."""

from collections.abc import Callable
from dataclasses import replace

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QInputDialog, QWidget

from csas_gui.files.safe_write import replacing
from csas_gui.project.method_kinds import method_title
from csas_gui.project.planning import planning_problem
from csas_gui.project.running import scenario_by_hand, usual_stop
from csas_gui.project.scenario import Scenario, new_id
from csas_gui.project.ticking import with_plan_adopted
from csas_gui.project.wording import count
from csas_gui.ui.document.document import Document
from csas_gui.ui.document.tasks import Task
from csas_gui.ui.document.waiting import wait_for
from csas_gui.ui.kit.file_dialogs import ask_to_save
from csas_gui.ui.kit.widgets import action, show_error
from csas_gui.ui.panels.scenarios.dialog import ScenarioDialog
from csas_gui.ui.panels.scenarios.move_limit import MoveLimit
from sim import InputError
from solver import Csas, Distance, Rules, Stop, preset
from solver.csas.presets import PAPER_STOP
from solver.methods import PAPER_SCENARIOS
from solver.run import DEFAULT_SECONDS


class ScenarioActions(QObject):
    """`chosen` gives the scenarios that Run, Stop and Delete are meant for."""

    said = Signal(str)

    def __init__(self, document: Document, parent: QWidget, chosen: Callable[[], list[Scenario]]) -> None:
        super().__init__(parent)
        self._document, self._widget, self._chosen = document, parent, chosen
        self.move_limit = MoveLimit(document)
        """Optimize keeps to it. The window places it beside that button."""
        self.move_limit.said.connect(self.said)
        self.optimize = action(
            self, "&Optimize", self._optimize, "optimize", keys="Ctrl+R", tip="Search for a better slotting"
        )
        self.new = action(
            self,
            "&New scenario…",
            self._new,
            "add",
            keys="Ctrl+T",
            tip="Choose a method and its rules",
        )
        self.run_paper = action(
            self,
            "Compare &CSAS variants",
            self._run_paper,
            "paper",
            keys="Ctrl+Shift+R",
            tip="Run all 16 variants of CSAS, a published method that puts SKUs ordered together in one zone",
        )
        self.run = action(self, "&Run", self._run, "play", keys="F5", tip="Run the selected scenarios")
        self.stop = action(
            self, "&Stop", self._stop, "stop", tip="Stop the selected scenarios, keeping the best plan so far"
        )
        self.stop_all = action(
            self, "Stop &all", document.runs.cancel, "stop", keys="Ctrl+.", tip="Keep the best plans so far"
        )
        self.edit = action(
            self, "S&ettings…", self._edit, "settings", tip="The scenario's settings and notes"
        )
        self.duplicate = action(
            self, "D&uplicate", self._duplicate, "duplicate", keys="Ctrl+D", tip="Duplicate the scenario"
        )
        self.delete = action(
            self, "&Delete", self._delete, "delete", keys="Del", tip="Delete the selected scenarios"
        )
        self.adopt = action(
            self,
            "Make this &today's plan",
            self._adopt,
            "check",
            tip="Record that SKUs now lie as in this plan",
        )
        self.export_model = action(
            self,
            "Export the &linear model…",
            self._export_model,
            tip="Write a block's CSAS model as LP or MPS",
        )

    def update(self) -> None:
        document, chosen = self._document, self._chosen()
        scenario, running = document.scenario, [document.runs.of(each.id) is not None for each in chosen]
        self.run.setEnabled(not all(running))
        self.stop.setEnabled(any(running))
        self.stop_all.setEnabled(len(document.runs) > 0)
        self.delete.setEnabled(bool(chosen))
        self.edit.setEnabled(scenario is not None)
        self.duplicate.setEnabled(scenario is not None or document.plan is not None)
        self.adopt.setEnabled(scenario is not None and scenario.plan not in (None, document.project.current))
        self.export_model.setEnabled(scenario is not None and isinstance(scenario.method, Csas))

    def _start(self, verb: str, scenarios: list[Scenario]) -> None:
        obstacle = self._document.evaluation.obstacle if self._document.evaluated else None
        if obstacle:
            show_error(self._widget, f"No plan can be made yet. {obstacle}")
        else:
            self._document.run(verb, scenarios)

    def _optimize(self) -> None:
        project, limit = self._document.project, self.move_limit.limit
        name = project.free_name("Optimized" if limit is None else count(limit, "move"))
        self._start("Optimize", [Scenario(name, Distance(), Rules(max_moves=limit), usual_stop(project))])

    def _run(self) -> None:
        self._start(
            "Run", [scenario for scenario in self._chosen() if not self._document.runs.of(scenario.id)]
        )

    def _stop(self) -> None:
        self._document.runs.cancel({scenario.id for scenario in self._chosen()})

    def _run_paper(self) -> None:
        project, scenarios = self._document.project, []
        for method in map(preset, PAPER_SCENARIOS):
            name = method_title(method)
            earlier = (each for each in project.scenarios if (each.name, each.method) == (name, method))
            scenarios.append(next(earlier, Scenario(project.free_name(name), method, stop=PAPER_STOP)))
        self._start("Compare CSAS variants", scenarios)

    def _new(self) -> None:
        seconds = max(usual_stop(self._document.project).seconds or 0, DEFAULT_SECONDS)  # Rules take longer.
        self._set_up("Add scenario", Scenario("", Distance(), stop=Stop(seconds)))

    def _edit(self) -> None:
        if self._document.scenario:
            self._set_up("Change scenario", self._document.scenario)

    def _set_up(self, verb: str, scenario: Scenario) -> None:
        dialog = ScenarioDialog(self._document.project, scenario, self._widget)
        if dialog.exec():
            # A run may have ended while the dialog was open.
            scenario = dialog.applied_to(self._document.project.scenario(scenario.id) or scenario)
            if dialog.wants_run:
                self._start(verb, [scenario])
            if not dialog.wants_run or self._document.runs.of(scenario.id) is None:
                self._document.add_scenario(verb, scenario)
        dialog.deleteLater()

    def _duplicate(self) -> None:
        document = self._document
        if scenario := document.scenario:
            name = document.project.free_name(scenario.name)
            document.add_scenario(
                "Duplicate scenario", replace(scenario, name=name, id=new_id(), ticket=None)
            )
        elif document.plan:
            document.add_scenario(
                "Add scenario", scenario_by_hand(document.project, "My changes", document.plan)
            )

    def _delete(self) -> None:
        ids = {scenario.id for scenario in self._chosen()}
        verb = "Delete scenario" if len(ids) == 1 else "Delete scenarios"
        self._document.edit(verb, self._document.project.without_scenarios(ids))

    def _adopt(self) -> None:
        scenario = self._document.scenario
        if scenario is None or scenario.plan is None:
            return
        try:
            self._document.edit("Make today's plan", with_plan_adopted(self._document.project, scenario))
        except InputError as error:
            show_error(self._widget, str(error))

    def _export_model(self) -> None:
        from solver.csas.export import model_file  # Loads PuLP.

        project, scenario = self._document.project, self._document.scenario
        if scenario is None or not isinstance(method := scenario.method, Csas):
            return
        blocks = project.layout.blocks if scenario.rules.keep_blocks else project.layout.blocks[:1]
        title, block, chosen = "Export the linear model", next(iter(blocks), ""), True
        if len(blocks) > 1:
            block, chosen = QInputDialog.getItem(self._widget, title, "Block:", blocks, editable=False)
        filters = "LP model (*.lp);;MPS model (*.mps)"
        path = chosen and ask_to_save(self._widget, title, f"{scenario.name} block {block}", filters)
        if not path:
            return

        def write(task: Task) -> str:
            model = model_file(
                planning_problem(project, scenario.rules), method, block, path.name, task.advance
            )
            with replacing(path) as draft:
                draft.write_bytes(model)
            return f"Exported {path}"

        if done := wait_for(self._widget, "Writing the model…", write):
            self.said.emit(done)
