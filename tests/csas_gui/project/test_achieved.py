from dataclasses import replace
from datetime import date

import pytest

from csas_gui.project.achieved import results_of
from csas_gui.project.payback import Payback
from csas_gui.project.project import Handling, History
from csas_gui.project.running import scenario_by_hand
from csas_gui.project.ticking import with_batches_done, with_round_dated
from csas_gui.project.worklist import worklist_of
from sim import Orders, Plan
from tests.instances import paper_project


def planned(project, **slots):
    plan = Plan.from_names(project.layout, project.current.to_names(project.layout) | slots)
    project = project.with_scenario(scenario := scenario_by_hand(project, "Near", plan))
    return project, worklist_of(project, project.scenario(scenario.id))


def moved(project, day, **slots):
    return with_batches_done(*planned(project, **slots), 1, date.fromisoformat(day))


def with_orders(project, baskets, day):
    new = Orders.from_lists(baskets, day and [day] * len(baskets))
    new = replace(new, ids=tuple(f"{day}-{name}" for name in new.ids))
    return replace(project, history=History.split(project.history.whole.followed_by(new)))


def test_each_round_is_measured_on_its_own_orders_against_the_slotting_before_it():
    project = moved(paper_project(), "2026-01-09", b="01-R-01-1")  # b: from 14 m to 6 m.
    assert results_of(project).share is None
    project = with_orders(with_orders(project, ["b"], "2026-01-08"), ["b", "a"], "2026-01-12")
    project = moved(project, "2026-01-13", d="02-L-01-1")  # d: from 22 m to 14 m.
    results = results_of(with_orders(project, ["d", "b"], "2026-01-14"))

    first, second = results.rounds
    assert (len(first.orders), first.achieved, first.expected) == (
        2,
        pytest.approx(8 / 20),
        pytest.approx(8 / 36),
    )
    assert (len(second.orders), second.achieved) == (2, pytest.approx(8 / 28))
    assert (results.moves, results.seconds_saved, results.share) == (2, 24, pytest.approx(24 / 56))


def test_orders_that_the_plan_knew_never_count_whatever_the_date():
    project = with_orders(moved(paper_project(), "2030-01-01", b="01-R-01-1"), ["b"], "2026-01-08")
    (late,) = results_of(project).rounds
    (early,) = results_of(with_round_dated(project, late.worklist, date(2020, 1, 1))).rounds
    assert [(len(each.orders), each.predates) for each in (late, early)] == [(1, True), (1, False)]


def test_a_moved_sku_that_turns_up_elsewhere_is_counted_unless_a_later_list_moved_it():
    project = moved(paper_project(), "2026-01-09", b="01-R-01-1")
    assert results_of(project.with_current(paper_project().current)).rounds[0].strayed == 1
    assert [each.strayed for each in results_of(moved(project, "2026-01-10", b="01-R-02-1")).rounds] == [0, 0]


def test_orders_without_dates_count_from_the_last_one_known():
    project = paper_project()
    project = replace(project, history=History.split(replace(project.history.whole, days=None)))
    project = with_orders(moved(project, "2026-01-09", b="01-R-01-1"), ["b"], None)
    assert results_of(project).share == pytest.approx(8 / 14)


@pytest.mark.parametrize(("days", "batches"), [(10, 0), (100, 1), (10_000, 1)])
def test_moves_are_suggested_as_far_as_they_pay_back_within_the_period(days, batches):
    project = replace(paper_project(), handling=Handling(batch_size=2, payback_days=days))
    # Nothing comes of moving c across its aisle.
    payback = Payback(*planned(project, b="01-R-01-1", d="02-L-01-1", c="02-R-02-1"))
    assert payback.share() == pytest.approx(16 / 36)
    assert payback.days() == pytest.approx(3 * 300 / 16)
    assert (payback.batches_that_pay(), payback.skus_moved(batches)) == (batches, 2 * batches)


def test_placing_a_new_sku_is_not_advised_against():
    project = replace(paper_project(), handling=Handling(batch_size=2))
    project = replace(project, history=History(project.fitted, Orders.from_lists(["bdx"], ["2026-01-08"])))
    payback = Payback(*planned(project, b="01-R-01-1", d="02-L-01-1", x="03-R-02-1"))
    assert [step.sku for step in payback.worklist.batches[1].steps] == ["x"]
    assert payback.in_words(2, after=1) == "–"
    patient = replace(payback.project, handling=Handling(payback_days=10_000))
    assert replace(payback, project=patient).batches_that_pay() == 2
