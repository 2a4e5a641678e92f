from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from sim import InputError, Orders, Plan, Rack
from solver import Distance, Frequency, Problem, Random, Rules, Stop, solve
from solver.placement import SlotRules, mended
from tests.instances import aisle, random_orders, random_plan, row

TWO_BLOCKS = row("12", bays=1, blocks={"2": "B"})
ORDERS = Orders.from_lists(["abc", "ab", "a"])


def aisles(problem):
    plan = solve(problem, Frequency()).plan
    return "".join(name[1] for name in plan.to_names(problem.layout).values())


def test_the_fastest_skus_are_dealt_to_the_nearest_block():
    assert aisles(Problem(TWO_BLOCKS, ORDERS)) == "112"


def test_a_sku_keeps_its_block_unless_that_is_lifted():
    current = Plan.from_names(TWO_BLOCKS, {"a": "02-L-01-1"})
    assert aisles(Problem(TWO_BLOCKS, ORDERS, current)) == "211"
    assert aisles(Problem(TWO_BLOCKS, ORDERS, current, rules=Rules(keep_blocks=False))) == "112"


def test_a_pin_outranks_the_block():
    current, pinned = (Plan.from_names(TWO_BLOCKS, {"a": slot}) for slot in ("01-L-01-1", "02-R-01-1"))
    assert aisles(Problem(TWO_BLOCKS, ORDERS, current, pinned)) == "211"


def test_skus_that_only_later_orders_hold_are_unknown_to_the_solver():
    assert Problem(TWO_BLOCKS, ORDERS.for_skus(("later", "c", "b", "a"))).skus == ("a", "b", "c")


TALL = replace(row("1"), aisles=(replace(aisle("01", "1", 0), left=None, right=Rack(1, 3)),))


@pytest.mark.parametrize(
    ("problem", "message"),
    [
        (Problem(row("1", bays=1), ORDERS), "3 SKUs but only 2 usable slots"),
        (Problem(TALL, ORDERS, classes={"a": "Cold"}), "block A has 1 cold SKU for 0 cold slots"),
        (
            Problem(TALL, ORDERS, classes=dict.fromkeys("ab", "heavy")),
            "2 heavy SKUs for 1 slot on the lowest",
        ),
        (
            Problem(TALL, ORDERS, pinned=Plan(("a",), [2]), classes={"a": "heavy"}),
            "SKU a cannot be pinned there: it is heavy",
        ),
        (Problem(TALL, ORDERS, rules=Rules(balance=5)), "frequency method cannot balance"),
        (Problem(TALL, ORDERS, Plan(("a",), [0]), rules=Rules(max_moves=5)), "cannot keep a move budget"),
    ],
)
def test_rules_that_cannot_hold_are_named_before_the_solve(problem, message):
    with pytest.raises(InputError, match=message):
        solve(problem, Frequency())


def test_a_budget_below_the_forced_moves_is_refused():
    problem = Problem(
        TALL, ORDERS, Plan(tuple("abc"), [0, 1, 2]), classes={"c": "heavy"}, rules=Rules(max_moves=1)
    )
    with pytest.raises(InputError, match=r"force 2 moves \(a, c\), but the budget is 1"):
        solve(problem, Distance())


@given(st.integers(0, 10_000), st.sampled_from([Frequency(), Random(), None]))
def test_no_baseline_or_mended_plan_breaks_a_rule(seed, method):
    rack = Rack(3, 2, blocked=frozenset({(1, 2, 1)}), classes={(3, 1, 1): "cold", (3, 2, 1): "cold"})
    layout = row("12", levels=2, blocks={"2": "B"})
    layout = replace(layout, aisles=tuple(replace(each, left=rack) for each in layout.aisles))
    orders = random_orders(seed, skus=14)
    chosen = np.random.default_rng(seed).permutation(orders.skus).tolist()
    classes = dict(zip(chosen, ["cold"] * 2 + ["heavy"] * 5, strict=False))
    problem = Problem(
        layout, orders, random_plan(seed, layout, orders.skus), classes=classes, rules=Rules(False)
    )
    plan = (
        solve(problem, method, seed=seed).plan
        if method
        else Plan(problem.skus, mended(problem, problem.current))
    )
    assert plan.placed.all()
    assert not any(map(SlotRules(layout, classes).objection, plan.skus, plan.slots.tolist()))


@pytest.mark.parametrize(
    "settings", [{"seconds": 0}, {"seconds": float("nan")}, {"steps": 0}, {"seconds": 1, "steps": 1}]
)
def test_a_stop_rule_checks_itself(settings):
    with pytest.raises(InputError):
        Stop(**settings)
