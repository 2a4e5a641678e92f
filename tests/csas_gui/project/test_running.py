import threading
from dataclasses import replace

import numpy as np
import pytest

from csas_gui.project.project import History, Project
from csas_gui.project.running import (
    run_on_earlier_orders,
    run_scenario,
    usual_stop,
    with_current_plan,
    with_plan,
)
from csas_gui.project.scenario import Scenario
from sim import InputError, Orders
from solver import Distance, Exact, FindRatios, Frequency, Rules, Stop, solve
from tests.instances import paper_project, random_orders, random_project


@pytest.mark.parametrize(("lines", "seconds"), [(3, 5), (500_000, 20), (9_000_000, 180)])
def test_a_longer_history_is_searched_for_longer(lines, seconds):
    orders = Orders(("a",), ("1",), np.array([0, lines]), np.zeros(lines, int))
    assert usual_stop(Project(history=History.split(orders, 1))).seconds == seconds


def test_the_trial_does_not_depend_on_the_latest_orders():
    project = random_project()
    other = replace(project, history=History(project.fitted, random_orders(9, 24, 300)))
    scenario = Scenario("S", Distance(), Rules(max_moves=4), Stop(steps=2_000))
    first, second = (run_scenario(each, scenario).outcome for each in (project, other))
    assert first.trial.plan == second.trial.plan == run_on_earlier_orders(project, scenario).plan
    assert first.trial.plan.moved_from(project.current).sum() <= 4


def test_ratios_are_tuned_without_the_latest_orders(monkeypatch):
    project, solved = random_project(), []

    def noted(problem, method, **options):
        solved.append((method, len(problem.orders)))
        return solve(problem, method, **options)

    monkeypatch.setattr("csas_gui.project.running.solve", noted)
    done = run_scenario(project, Scenario("S", FindRatios(), stop=Stop(0.2)))
    assert solved == [(FindRatios(), len(project.fitted)), (done.method, len(project.history.whole))]
    assert done.method.kind == "csas"


def test_a_sku_first_sold_in_the_latest_orders_gets_a_slot():
    project = paper_project()
    project = replace(project, history=History(project.fitted, Orders.from_lists([["new"]] * 9)))
    plan = run_scenario(project, Scenario("F", Frequency())).plan
    assert plan.to_names(project.layout)["new"] in ("01-L-01-1", "01-R-01-1")


def test_a_stopped_run_has_both_plans():
    cancel = threading.Event()
    scenario = Scenario("S", Distance(), stop=Stop(3600))
    outcome = run_scenario(
        random_project(), scenario, on_progress=lambda _: cancel.set(), cancel=cancel
    ).outcome
    assert outcome.cancelled
    assert outcome.trial.stands_for == outcome.plan


def test_a_failure_is_the_runs_and_does_not_wait_for_the_trial(monkeypatch):
    project, stopped = random_project(), []

    def failing(problem, cancel, **options):
        if len(problem.orders) > len(project.fitted):
            raise InputError("No room.")
        stopped.append(cancel.wait(10))

    monkeypatch.setattr("csas_gui.project.running.solve", failing)
    with pytest.raises(InputError, match="No room"):
        run_scenario(project, Scenario("S", Distance()))
    assert stopped == [True]


@pytest.mark.parametrize(("rules", "proven"), [(Rules(), True), (Rules(max_moves=1), False)])
def test_a_proof_within_a_move_limit_ends_once_its_moves_are_done(rules, proven):
    project = paper_project()
    scenario = with_plan(project, Scenario("S", Exact(), rules), project.current.with_sku_at(1, 1))
    scenario = replace(scenario, outcome=replace(scenario.outcome, proven=True))
    assert with_current_plan(project, scenario.plan, scenario).scenarios[0].outcome.proven == proven
