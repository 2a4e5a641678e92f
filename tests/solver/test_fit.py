from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from sim import InputError, ItemSize, Orders, Plan
from sim.slots import slots_of
from solver import Frequency, Problem, Random, Rules, Stop, preset, solve
from solver.placement import SlotRules, by_picks, mended, placement_of, unplaceable
from solver.search.method import Distance
from solver.solve import check
from tests.instances import row
from tests.solver.brute_force import LARGE, lawful_plans, shelved, sized_problem

FLOOR = shelved(row("12", bays=1, levels=2, blocks={"2": "B"}))
"""Each aisle has two pallet places below two bins."""
ORDERS = Orders.from_lists(["abcde", "abcd", "abc", "ab", "a"])
HUGE = ItemSize(9, 9, 9)
SEEDS = st.integers(0, 10_000)


def large(skus):
    return dict.fromkeys(skus, LARGE)


def names(problem, slots):
    return Plan(problem.skus, slots).to_names(problem.layout)


def test_a_fast_sku_leaves_the_large_shelves_to_those_that_need_them():
    problem = Problem(FLOOR, ORDERS, sizes=large("bcde"))
    places = names(problem, mended(problem, None))
    assert {sku: place[:2] + place[-1] for sku, place in places.items()} == {
        "a": "012",
        "b": "011",
        "c": "011",
        "d": "021",
        "e": "021",
    }


IN_BLOCK_A = Plan.from_names(FLOOR, {"a": "01-L-01-1", "b": "01-R-01-1", "c": "01-L-01-2"})


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        (
            {"sizes": large("abcde")},
            r"layout is 1 slot short of the shelf kind 'pallet': it has 4 for 5 SKUs \(a, b",
        ),
        (
            {"sizes": large("abc"), "current": IN_BLOCK_A},
            "block A is 1 slot short of the shelf kind 'pallet'",
        ),
        ({"sizes": {"d": HUGE}}, r"no shelf that is large and strong enough for 1 SKU \(d\)"),
        (
            {"sizes": large("a"), "occupied": frozenset({0, 2, 4, 6}), "orders": Orders.from_lists("a")},
            "pallet",
        ),
        ({"occupied": frozenset(range(4))}, "only 4 usable slots. Other stock takes up 4 slots more"),
        ({"sizes": large("c"), "pinned": IN_BLOCK_A}, "SKU c cannot be pinned there: at 50 × 50 × 50 cm"),
        ({"occupied": frozenset({0}), "pinned": IN_BLOCK_A}, "01-L-01-1 holds other stock"),
    ],
)
def test_a_shortage_names_the_shelf_and_the_number(settings, message):
    with pytest.raises(InputError, match=message):
        placement_of(Problem(FLOOR, **{"orders": ORDERS} | settings))


def test_todays_misfit_moves_unless_there_is_a_budget():
    problem = Problem(FLOOR, ORDERS, IN_BLOCK_A, sizes=large("ac"))
    assert names(problem, mended(problem, IN_BLOCK_A))["c"] == "01-R-01-1"
    problem = replace(problem, rules=Rules(max_moves=0))
    check(problem, Distance())
    assert names(problem, mended(problem, IN_BLOCK_A))["c"] == "01-L-01-2"


@pytest.mark.parametrize("settings", [{"sizes": {"c": HUGE}}, {"sizes": large("c"), "pinned": IN_BLOCK_A}])
def test_a_misfit_that_is_pinned_or_fits_no_shelf_stays_with_a_warning(settings):
    result = solve(Problem(FLOOR, ORDERS, IN_BLOCK_A, **settings), Frequency())
    assert result.plan.to_names(FLOOR)["c"] == "01-L-01-2"
    assert "leaves 1 SKU in a slot that is too small" in result.warnings[0]


@given(SEEDS, st.sampled_from([Frequency(), Random()]))
def test_no_baseline_puts_a_sku_where_it_may_not_lie(seed, method):
    problem = sized_problem(seed, row("1123", levels=2, blocks={"3": "B"}), 30, Rules())
    assert not objections(problem, solve(problem, method, seed=seed).plan)


@pytest.mark.parametrize("seed", range(4))
def test_the_papers_method_keeps_fit_although_its_model_knows_no_sizes(seed):
    problem = sized_problem(seed, row("123", bays=2, levels=2), 20, Rules())
    assert not objections(problem, solve(problem, preset(15), Stop(steps=2000)).plan)


def objections(problem, plan):
    rules = SlotRules(problem.layout, problem.classes, problem.sizes, problem.occupied)
    for sku in plan.skus[:3]:
        slots = range(len(slots_of(problem.layout)))
        assert rules.open_to(sku).tolist() == [not rules.objection(sku, slot) for slot in slots]
    return list(filter(None, map(rules.objection, plan.skus, plan.slots.tolist())))


@given(SEEDS, st.sampled_from([None, 9]))
def test_mending_makes_the_fewest_moves(seed, budget):
    problem = sized_problem(seed, row("12", bays=1, levels=2), 5, Rules(max_moves=budget))
    plan = Plan(problem.skus, mended(problem, problem.current))
    assert placement_of(problem).lawful(plan.slots).all()
    fewest = min(each.moved_from(problem.current).sum() for each in lawful_plans(problem))
    assert plan.moved_from(problem.current).sum() == fewest


@given(SEEDS)
def test_the_skus_left_out_are_the_fewest_and_least_picked(seed):
    random = np.random.default_rng(seed)
    sizes = large(sku for sku in "abcde" if random.random() < 0.6)
    occupied = frozenset(random.permutation(8)[: random.integers(2, 7)].tolist())
    problem = Problem(FLOOR, ORDERS, sizes=sizes, occupied=occupied)
    pallets = len({0, 2, 4, 6} - occupied)
    ranked = [problem.skus[sku] for sku in by_picks(problem)]
    fitting = (
        kept
        for size in range(min(5, 8 - len(occupied)), -1, -1)
        for kept in combinations(ranked, size)
        if len(sizes.keys() & kept) <= pallets
    )
    kept = next(fitting)
    assert unplaceable(problem) == tuple(sku for sku in ranked if sku not in kept)


def test_a_sku_on_the_shelf_is_never_left_out_for_a_faster_one():
    layout = row("1", bays=1)
    assert unplaceable(Problem(layout, ORDERS, Plan(("e",), [0]))) == ("b", "c", "d")


def test_under_a_budget_a_new_sku_goes_to_the_block_where_a_shelf_for_it_is_empty():
    problem = Problem(FLOOR, ORDERS, IN_BLOCK_A, sizes=large("d"), rules=Rules(max_moves=0))
    assert names(problem, mended(problem, IN_BLOCK_A))["d"] == "02-L-01-1"


def test_a_plan_by_hand_may_put_a_new_sku_in_any_block():
    plan = Plan.from_names(FLOOR, {"a": "02-L-01-1"})
    problem = Problem(FLOOR, ORDERS)
    assert names(problem, mended(problem, plan, any_block=True))["a"] == "02-L-01-1"
