import threading
from dataclasses import replace

import numpy as np
import pytest

from sim import InputError, Orders, Picking, Plan, ShiftSettings, walk
from sim.routing.tour_kernels import LOOP, SWEEP, TABLE
from sim.routing.tours import tours_of
from sim.slots import slots_of
from solver import Exact, Problem, Rules, Stop, solve
from solver.exact import model, proof
from solver.placement import mended, planners_rules
from tests.instances import paper_project, random_orders, random_plan, random_project, row, scattered_layout
from tests.solver.brute_force import lawful_plans, ruled_problem, sized_problem

AMPLE = Stop(steps=100_000)


@pytest.fixture
def unaided(monkeypatch):
    """The search would find these optima before the model had to."""
    monkeypatch.setattr(proof, "_searched", lambda problem, run, slots: slots)


def shortest(problem, plans):
    return min(cost(problem, plan) for plan in plans)


def cost(problem, plan):
    trips = problem.walk(plan)
    return problem.labour(trips).seconds if problem.minimizes_labour else trips.total


def assert_proves(problem, optimum):
    result = solve(problem, Exact(), AMPLE)
    assert result.proven
    assert cost(problem, result.plan) == pytest.approx(optimum)


def test_a_case_worked_on_paper():
    # a and b share the first bay, 6 m a trip. c and d share the second, 10 m. The trips are ab, ac, cd and a.
    assert_proves(paper_project().problem(), 6 + 10 + 10 + 6)


@pytest.mark.parametrize(
    "layout", [row("1", bays=4), row("111", bays=1), row("112", bays=1), row("12", bays=2)]
)
def test_it_equals_brute_force_on_one_cross_aisle(unaided, layout):
    problem = Problem(layout, random_orders(len(layout.aisles), 4, 12))
    assert_proves(problem, shortest(problem, lawful_plans(problem)))


@pytest.mark.parametrize(
    ("seed", "zones", "kind"), [(0, 1, TABLE), (1, 1, SWEEP), (2, 1, TABLE), (3, 2, SWEEP)]
)
def test_it_equals_brute_force_on_scattered_aisles(unaided, seed, zones, kind):
    layout = scattered_layout(seed, aisles=4, zones=zones, bays=1, levels=1)
    problem = Problem(layout, random_orders(seed, 4, 15))
    assert kind in tours_of(layout).kind
    assert_proves(problem, shortest(problem, lawful_plans(problem)))


@pytest.mark.parametrize("seed", range(6))
def test_it_equals_brute_force_under_every_rule_and_a_move_budget(unaided, seed):
    layout = row("112", bays=1, levels=2) if seed % 2 else row("1", bays=3, levels=2)
    problem = ruled_problem(seed, layout, 5, Rules())
    forced = int(Plan(problem.skus, mended(problem, problem.current)).moved_from(problem.current).sum())
    plans = list(lawful_plans(problem))
    assert_proves(problem, shortest(problem, plans))
    for budget in (forced, forced + 1):
        within = (plan for plan in plans if plan.moved_from(problem.current).sum() <= budget)
        assert_proves(replace(problem, rules=Rules(max_moves=budget)), shortest(problem, within))


@pytest.mark.parametrize(("seed", "aisles", "zones"), [(0, 4, 1), (1, 5, 2), (2, 16, 1)])
def test_a_part_is_solved_to_brute_force_while_the_rest_stays(unaided, seed, aisles, zones):
    layout = scattered_layout(seed, aisles, zones, bays=2, levels=1)
    orders = random_orders(seed, len(slots_of(layout)) - 2, 150)
    problem = Problem(layout, orders, random_plan(seed, layout, orders.skus))
    assert (LOOP in tours_of(layout).kind) == (aisles == 16)
    chosen, aisle_of = ("s0", "s1", "s2", "s5"), slots_of(layout).aisle
    free = np.isin(problem.skus, chosen)
    plans = lawful_plans(replace(problem, pinned=problem.current.only(~free)))
    own_aisles = aisle_of[problem.current.slots[free]]
    optimum = shortest(
        problem, (plan for plan in plans if np.isin(aisle_of[plan.slots[free]], own_aisles).all())
    )

    result = solve(problem, Exact(skus=chosen), AMPLE)
    assert result.distance == pytest.approx(optimum)
    assert not result.plan.moved_from(problem.current)[~free].any()
    assert not result.proven
    assert result.notes == (
        "Proven: no plan that changes only the selected part (4 SKUs) takes less walking on the orders "
        "that it was made from.",
    )


def through(layout, rears):
    aisles = (replace(aisle, rear=rear) for aisle, rear in zip(layout.aisles, rears, strict=True))
    return replace(layout, aisles=tuple(aisles))


@pytest.mark.parametrize(
    ("seed", "zones", "rears", "picking"),
    [
        (0, "11", (1, 1), Picking("s-shape")),
        (1, "111", (1, 1, 1), Picking("s-shape", cart_orders=2)),
        (2, "111", (1, None, 3), Picking("s-shape", cart_orders=3)),
        (3, "112", (1, 1, 1), Picking("s-shape")),
        (4, "111", (1, 1, 1), Picking(cart_orders=3)),
    ],
)
def test_it_equals_brute_force_with_s_shapes_and_carts(unaided, seed, zones, rears, picking):
    layout = through(row(zones, bays=2), rears)
    layout = replace(layout, aisles=tuple(replace(aisle, right=None) for aisle in layout.aisles))
    problem = Problem(layout, random_orders(seed, len(zones) + 2, 14), picking=picking)
    assert_proves(problem, shortest(problem, lawful_plans(problem)))


@pytest.mark.parametrize("seed", range(4))
def test_under_s_shapes_a_part_counts_the_aisles_that_held_skus_open(unaided, seed):
    layout = through(row("1111"), (1, 1, None if seed % 2 else 1, 1))
    orders = random_orders(seed, 22, 40)
    current = random_plan(seed, layout, orders.skus)
    held = current.only(~np.isin(orders.skus, ("s0", "s1", "s3", "s6")))
    problem = Problem(layout, orders, current, held, picking=Picking("s-shape", cart_orders=2))
    assert_proves(problem, shortest(problem, lawful_plans(problem)))


@pytest.mark.parametrize(
    ("seed", "rules"), [*enumerate([Rules(), Rules(objective="walking"), *[Rules(max_moves=2)] * 3])]
)
def test_it_equals_brute_force_with_shelves(unaided, seed, rules):
    layout = through(row("12", bays=1, levels=2, blocks={"2": "AB"[seed % 2]}), (1, 1))
    problem = replace(
        sized_problem(seed, layout, 5, rules),
        shift=ShiftSettings(speed=0.7, pick_seconds=2, depot_seconds=9),
        picking=Picking("s-shape", cart_orders=2) if seed > 2 else Picking(),
    )
    plans = lawful_plans(problem, planners_rules)
    within = (plan for plan in plans if plan.moved_from(problem.current).sum() <= (rules.max_moves or 5))
    assert_proves(problem, shortest(problem, within))


def new_skus_in_two_blocks():
    """The most picked SKUs are dealt to one block, which parts both pairs that are ordered together."""
    orders = Orders.from_lists(["ac"] * 5 + ["bd"] * 5 + ["a", "b"])
    return Problem(row("12", bays=1, blocks={"2": "B"}), orders)


@pytest.mark.parametrize("current", [None, Plan(("a",), [0])])
def test_a_proof_covers_every_block_that_skus_without_a_slot_could_go_to(current):
    problem = replace(new_skus_in_two_blocks(), current=current)
    assert shortest(problem, lawful_plans(problem)) == 12 * 6 + 10 * 14
    assert_proves(problem, 6 * 6 + 6 * 14)


def test_a_model_that_had_to_fix_those_blocks_proves_nothing_of_others(monkeypatch):
    monkeypatch.setattr(model, "MAX_CHOICES", 4)
    result = solve(new_skus_in_two_blocks(), Exact(), AMPLE)
    assert not result.proven
    assert "no plan that gives the SKUs without a slot the same blocks" in result.notes[0]


def test_an_aisle_is_solved_within_the_plan_that_the_run_starts_from():
    problem = random_project(skus=20).problem()
    start = random_plan(7, problem.layout, problem.skus)
    result = solve(problem, Exact(aisles=("02",)), AMPLE, start=start)
    moved, aisle_of = result.plan.moved_from(start), slots_of(problem.layout).aisle
    assert {*aisle_of[start.slots[moved]], *aisle_of[result.plan.slots[moved]]} == {1}
    assert result.distance < walk(problem.layout, problem.orders, start).total


def test_a_part_too_large_with_empty_slots_trades_its_own(monkeypatch):
    problem = random_project().problem()
    monkeypatch.setattr(model, "MAX_CHOICES", 16)
    result = solve(problem, Exact(skus=("s0", "s1", "s7", "s9")), AMPLE)
    assert sorted(result.plan.slots) == sorted(problem.current.slots)
    assert "uses no empty slot" in result.notes[0]


@pytest.mark.parametrize("seed", range(4))
def test_a_part_keeps_every_rule_and_the_move_budget(seed):
    problem = ruled_problem(seed, row("1122", bays=2, levels=2), 20, Rules())
    start = Plan(problem.skus, mended(problem, problem.current))
    budget = int(start.moved_from(problem.current).sum()) + 2
    result = solve(replace(problem, rules=Rules(max_moves=budget)), Exact(aisles=("01", "03")), AMPLE)
    assert result.plan.moved_from(problem.current).sum() <= budget
    assert set(slots_of(problem.layout).aisle[start.slots[result.plan.moved_from(start)]]) <= {0, 2}
    assert result.notes[0].startswith("Proven")


def test_a_run_that_stops_early_states_its_gap():
    problem = Problem(row("11", bays=3), random_orders(0, 11, 25))
    early, full = solve(problem, Exact(), Stop(steps=1)), solve(problem, Exact(), AMPLE)
    assert not early.proven
    assert 0 < early.details["bound"] < full.distance <= early.distance
    assert early.notes[0].startswith("Not proven: a plan may take up to")


def test_a_cancelled_run_keeps_its_start_and_claims_nothing():
    problem, cancel = paper_project().problem(), threading.Event()
    cancel.set()
    result = solve(problem, Exact(), cancel=cancel)
    assert (result.plan, result.proven, result.details["bound"]) == (problem.current, False, 0)


def test_with_everything_pinned_the_one_plan_is_proven():
    problem = paper_project().problem()
    assert_proves(replace(problem, pinned=problem.current), 82)


@pytest.mark.parametrize(
    ("skus", "orders", "reason"), [(300, 3000, "choices of bay"), (40, 3000, "combinations")]
)
def test_a_model_too_large_to_help_is_refused(skus, orders, reason):
    with pytest.raises(InputError, match=f"too many for the exact method.*{reason}"):
        solve(Problem(row("1122", bays=10, levels=4), random_orders(0, skus, orders)), Exact())


def test_trips_that_sim_only_estimates_are_refused():
    layout = scattered_layout(2, aisles=16, zones=1, bays=1, levels=1)
    skus = tuple(f"s{number}" for number in range(len(slots_of(layout))))
    with pytest.raises(InputError, match="cannot measure zone 1"):
        solve(Problem(layout, Orders.from_lists([skus]), random_plan(0, layout, skus)), Exact(skus=("s0",)))


@pytest.mark.parametrize(
    ("method", "change", "reason"),
    [
        (Exact(skus=("a", "zz")), {}, "neither ordered nor slotted: zz"),
        (Exact(aisles=("99",)), {}, "does not have: 99"),
        (Exact(aisles=("01",)), {"current": None}, "needs the current plan"),
        (Exact(), {"rules": Rules(balance=5)}, "cannot balance"),
        (Exact(), {"picking": Picking("shortest")}, "return and s-shape routing, not shortest"),
        (Exact(), {"picking": Picking(cart_orders=2, batching="nearby")}, "carts of nearby orders"),
    ],
)
def test_what_cannot_be_solved_is_refused(method, change, reason):
    with pytest.raises(InputError, match=reason):
        solve(replace(paper_project().problem(), **change), method)


def test_a_name_is_not_taken_for_a_list_of_its_letters():
    with pytest.raises(InputError, match="list of names"):
        Exact(skus="abc")
