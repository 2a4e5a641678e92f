"""Which plan may stand in a test on the latest orders: only one that never saw them."""

from csas_gui.project.basis import is_stale, orders_digest
from csas_gui.project.by_hand import is_by_hand
from csas_gui.project.project import Project
from csas_gui.project.scenario import Scenario, Trial
from sim import Plan


def trial_of(project: Project, trial_plan: Plan, plan: Plan) -> Trial:
    """The trial for `plan`, given one that was made the same way from the project's earlier orders."""
    skus = project.skus
    return Trial(trial_plan.for_skus(skus), plan.for_skus(skus), orders_digest(project.fitted))


def valid_trial(project: Project, scenario: Scenario) -> Trial | None:
    """The scenario's trial, if it is certain not to have seen the orders that are held back now."""
    outcome = scenario.outcome
    if outcome is None or not len(project.recent):
        return None
    if outcome.trial:
        return outcome.trial if outcome.trial.orders == orders_digest(project.fitted) else None
    if outcome.every_order or is_by_hand(scenario) or is_stale(project, scenario):
        return None
    return trial_of(project, outcome.plan, outcome.plan)
