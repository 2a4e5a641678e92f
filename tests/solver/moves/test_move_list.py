import threading
from concurrent.futures import CancelledError
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from sim import InputError, Orders, Picking, Plan, ShiftSettings, compare
from sim.slots import NO_SLOT, slots_of
from solver import Frequency, Problem, Random, Rules, move_list, solve
from solver.moves import CLEARED, STAGING
from solver.placement import SlotRules
from tests.instances import paper_project, random_orders, random_plan, row, scattered_layout
from tests.solver.brute_force import LARGE, shelved, sized_problem


def carry_out(moves, to_clear=()):
    """Do as the floor would, and yield the slots after each batch."""
    holder = {slot: sku for sku, slot in enumerate(moves.start.slots.tolist()) if slot != NO_SLOT}
    stocked = set(to_clear)
    for batch in moves.batches:
        assert 1 <= batch.moves <= (len(moves.skus) if moves.warnings else moves.batch_size)
        for step in batch.steps:
            assert step.destination not in stocked
            if step.clears:
                assert to_clear[step.source] == moves.skus[step.sku]
                stocked.remove(step.source)
                continue
            if step.source == NO_SLOT:
                assert step.sku not in holder.values()
            else:
                assert holder.pop(step.source) == step.sku
            assert step.destination != NO_SLOT
            assert step.destination not in holder
            holder[step.destination] = step.sku
        assert STAGING not in holder
        slots = np.full(len(moves.skus), NO_SLOT)
        slots[list(holder.values())] = list(holder)
        yield Plan(moves.skus, slots)


def spoken(layout, moves):
    def place(slot):
        return {STAGING: "staging", NO_SLOT: "new"}.get(slot) or slots_of(layout).label(slot)

    return [
        [(moves.skus[step.sku], place(step.source), place(step.destination)) for step in batch.steps]
        for batch in moves.batches
    ]


def moves_to(project, batch_size=10, **changes):
    target = Plan.from_names(project.layout, project.current.to_names(project.layout) | changes)
    return move_list(project.layout, project.fitted, project.current, target, batch_size)


def rotation(slots, layout=None, batch_size=3, **rules):
    """One cycle: each SKU goes to the slot of the one before it."""
    orders = random_orders(0, len(slots))
    current, target = Plan(orders.skus, np.array(slots)), Plan(orders.skus, np.roll(slots, 1))
    moves = move_list(layout or row("11"), orders, current, target, batch_size, **rules)
    assert list(carry_out(moves, rules.get("to_clear", ())))[-1].for_skus(orders.skus) == target
    return moves


@given(st.integers(0, 10_000), st.integers(2, 7), st.integers(0, 8), st.floats(0, 0.3))
def test_carrying_out_a_list_gives_the_plan_and_never_fills_an_occupied_slot(seed, size, empty, new_share):
    layout = scattered_layout(seed % 5)
    orders = random_orders(seed, len(slots_of(layout)) - empty, 80)
    current = random_plan(seed, layout, orders.skus)
    current = current.only(np.random.default_rng(seed).random(len(orders.skus)) >= new_share)
    target = random_plan(seed + 1, layout, orders.skus)

    moves = move_list(layout, orders, current, target, size)

    for done, plan in enumerate(carry_out(moves), 1):
        assert plan == moves.plan_after(done)
        assert plan.placed[current.placed].all()
        measured = compare(layout, orders, current, plan)
        assert moves.saving(done) == pytest.approx(measured.before.total - measured.after.total, abs=1e-6)
    assert plan == target
    assert sum(batch.saving for batch in moves.batches) == pytest.approx(moves.saving(), abs=1e-6)
    assert moves.moves == target.moved_from(current).sum()
    assert moves.first_placings == (~current.placed).sum()


@given(st.integers(0, 10_000), st.integers(2, 5))
def test_between_lawful_plans_every_temporary_slot_is_lawful(seed, size):
    layout = row("112", bays=3, levels=2)
    cold = {(bay, level, 1): "cold" for bay in (1, 2) for level in (1, 2)}
    marked = replace(layout.aisles[0].left, classes=cold, blocked=frozenset({(3, 1, 1)}))
    layout = replace(layout, aisles=(replace(layout.aisles[0], left=marked), *layout.aisles[1:]))
    orders = random_orders(seed, 35 - seed % 4, 300)
    classes = {f"s{sku}": "cold" if sku < 4 else "heavy" for sku in range(14)}
    problem = Problem(layout, orders, classes=classes)
    current, target = solve(problem, Random(), seed=seed).plan, solve(problem, Frequency()).plan

    moves = move_list(layout, orders, current, target, size, classes=classes)

    assert not moves.warnings
    for step in moves.steps:
        if step.destination != STAGING:
            assert SlotRules(layout, classes).objection(moves.skus[step.sku], step.destination) is None


def test_a_chain_starts_at_its_empty_slot():
    project = paper_project()
    moves = moves_to(project, c="01-R-03-1", b="01-R-01-1")
    assert spoken(project.layout, moves) == [
        [("b", "01-R-03-1", "01-R-01-1"), ("c", "02-L-02-1", "01-R-03-1")]
    ]
    assert moves.saving() == pytest.approx(82 - (6 + 14 + 14 + 22 + 6))


def test_a_swap_stages_the_less_picked_sku_and_counts_two_moves():
    project = paper_project()
    moves = moves_to(project, a="01-R-03-1", b="01-L-01-1")
    assert spoken(project.layout, moves) == [
        [("b", "01-R-03-1", "staging"), ("a", "01-L-01-1", "01-R-03-1"), ("b", "staging", "01-L-01-1")]
    ]
    assert (moves.moves, moves.extra_moves, moves.handled()) == (2, 0, 2)


def test_the_best_saving_per_move_comes_first():
    layout = row("111")
    orders = Orders.from_lists(["a"] * 1 + ["b"] * 9 + ["c"] * 5 + ["xyz"])
    far = {"a": "01-L-03-1", "b": "02-L-03-1", "c": "03-L-03-1"}
    near = {"x": "01-L-01-1", "y": "02-L-01-1", "z": "03-L-01-1"}
    current = Plan.from_names(layout, far | near)
    target = Plan.from_names(layout, dict(zip("xyzabc", [*far.values(), *near.values()], strict=True)))
    moves = move_list(layout, orders, current, target, 2)
    assert [batch.saving for batch in moves.batches] == pytest.approx([9 * 8 - 8, 5 * 8 - 8, 0])


@pytest.mark.parametrize(("length", "size", "extra"), [(4, 4, 0), (5, 4, 1), (10, 4, 2), (12, 2, 10)])
def test_a_short_list_is_split_for_the_fewest_extra_moves(length, size, extra):
    moves = rotation(range(length), batch_size=size)
    assert (moves.moves, moves.extra_moves, moves.handled()) == (length, extra, length + extra)


@pytest.mark.parametrize(("picks", "extra"), [(0, 0), (50, 1)])
def test_a_long_chain_is_split_only_to_reach_a_much_richer_move(picks, extra):
    layout = row("1", bays=20)
    skus = tuple(f"s{sku}" for sku in range(19))
    orders = Orders.from_lists([[sku] for sku in skus] + [["s15"]] * picks).for_skus(skus)
    current = Plan(skus, np.arange(1, 20))
    moves = move_list(layout, orders, current, Plan(skus, np.arange(19)), 3)
    assert moves.extra_moves == extra
    assert (15 in {step.sku for step in moves.batches[0].steps}) == bool(extra)


def classed_row(names):
    layout = row("1", bays=len(names))
    only = layout.aisles[0]
    marks = {(bay, 1, 1): name for bay, name in enumerate(names, 1)}
    return replace(layout, aisles=(replace(only, left=replace(only.left, classes=marks), right=None),))


def test_a_spare_slot_opens_a_cycle_that_has_no_lawful_slot_to_wait_in():
    classes = {"s1": "cold", "s2": "bulky", "s0": "controlled"}
    moves = rotation(range(3), classed_row(["cold", "bulky", "controlled", "bulky"]), 2, classes=classes)
    assert moves.steps[0][:4] == (2, 2, 3, True)
    assert not moves.warnings


def test_a_cycle_with_no_lawful_slot_to_wait_in_is_done_in_one_long_batch():
    classes = {"s1": "cold", "s2": "bulky", "s0": "controlled"}
    moves = rotation(range(3), classed_row(["cold", "bulky", "controlled"]), 2, classes=classes)
    assert moves.extra_moves == 0
    assert moves.warnings[0].startswith("Batch 1 has 3 moves rather than 2")


@pytest.mark.parametrize("stock", [{"occupied": frozenset({3})}, {"to_clear": {3: "old"}}])
def test_a_slot_with_other_stock_is_no_temporary_slot(stock):
    classes = {"s1": "cold", "s2": "bulky", "s0": "controlled"}
    layout = classed_row(["cold", "bulky", "controlled", "bulky", "bulky"])
    assert rotation(range(3), layout, 2, classes=classes, **stock).steps[0][:4] == (2, 2, 4, True)


PICKINGS = [Picking(), Picking(cart_orders=3), Picking("sequence"), Picking("shortest", cart_orders=2)]


@given(st.integers(0, 10_000), st.integers(2, 5), st.sampled_from(PICKINGS))
def test_with_shelves_carts_and_stock_every_step_is_lawful_and_every_saving_is_sims(seed, size, picking):
    shift = ShiftSettings(speed=0.8, pick_seconds=3, depot_seconds=7)
    problem = sized_problem(seed, row("112", bays=2, levels=2), 18, Rules(), orders=60)
    problem = replace(problem, picking=picking, shift=shift)
    current, target = problem.current, solve(problem, Random(), seed=seed).plan
    empty = sorted({*range(24)} - {*current.slots.tolist(), *problem.occupied})
    to_clear = dict(zip(empty, ["s0", "retired", "s0"], strict=False))
    given = {name: getattr(problem, name) for name in ("classes", "picking", "shift", "sizes", "occupied")}

    moves = move_list(problem.layout, problem.orders, current, target, size, to_clear=to_clear, **given)

    for done, plan in enumerate(carry_out(moves, to_clear), 1):
        assert plan == moves.plan_after(done)
        trips = problem.walk(plan.for_skus(problem.skus).only(current.placed))
        assert moves.distance - moves.saving(done) == pytest.approx(trips.total)
        assert moves.seconds - moves.seconds_saved(done) == pytest.approx(problem.labour(trips).seconds)
    assert plan.for_skus(problem.skus) == target
    assert sorted(step.source for step in moves.steps if step.clears) == list(to_clear)
    assert moves.moves == target.moved_from(current).sum()
    rules = SlotRules(problem.layout, problem.classes, problem.sizes, problem.occupied)
    assert not any(rules.objection(moves.skus[s.sku], s.destination) for s in moves.steps if s.fills_slot)


def test_where_carts_follow_the_plan_the_whole_saving_is_measured_on_carts_formed_afresh():
    layout, orders, picking = row("1111"), random_orders(0, 20, 60), Picking(cart_orders=4, batching="nearby")
    plans = [random_plan(seed, layout, orders.skus) for seed in (1, 2)]
    moves, measured = (
        move_list(layout, orders, *plans, picking=picking),
        compare(layout, orders, *plans, picking),
    )
    assert moves.saving() == pytest.approx(measured.before.total - measured.after.total)


@pytest.mark.parametrize(("by_labour", "first"), [(True, "a"), (False, "b")])
def test_with_shelves_the_move_that_saves_most_labour_comes_first(by_labour, first):
    layout, orders = shelved(row("1", levels=2)), Orders.from_lists("ab")
    current = Plan.from_names(layout, {"a": "01-L-01-2", "b": "01-R-03-2"})
    target = Plan.from_names(layout, {"a": "01-L-01-1", "b": "01-R-01-2"})
    moves = move_list(layout, orders, current, target, sizes={"a": LARGE}, by_labour=by_labour)
    assert moves.skus[moves.steps[0].sku] == first
    # b is 8 m nearer. a takes 4 s more to reach, and an eighth of a refill instead of a whole one.
    assert (moves.saving(), moves.seconds_saved()) == pytest.approx((8, 8 - 4 + 120 * 7 / 8))


def test_a_slot_is_cleared_just_before_a_move_into_it_and_otherwise_last():
    layout, orders = row("1"), Orders.from_lists("a")
    moves = move_list(layout, orders, Plan(("a",), [2]), Plan(("a",), [1]), to_clear={0: "old", 1: "a"})
    assert [[step[:3] for step in batch.steps] for batch in moves.batches] == [
        [(0, 1, CLEARED), (0, 2, 1)],
        [(1, 0, CLEARED)],
    ]
    with pytest.raises(InputError, match=r"while it is a SKU's pick slot \(a\)"):
        move_list(layout, orders, Plan(("a",), [2]), Plan(("a",), [1]), to_clear={2: "old"})


def test_the_counts_of_the_work_add_up_to_the_steps():
    assert rotation(range(5), batch_size=4).work_in_words() == (
        "8 steps: 5 to move a SKU to its new slot; 2 to set a SKU aside until its new slot is free; "
        "1 to park a SKU in a temporary slot, so that work can stop after any batch. "
        "Larger batches need fewer temporary slots."
    )


def test_a_first_placing_waits_for_its_slot_and_is_no_saving():
    project = paper_project()
    project = replace(project, current=project.current.only(np.array([False, True, True, True])))
    moves = moves_to(project, a="01-R-03-1", b="01-L-03-1")
    assert spoken(project.layout, moves) == [[("b", "01-R-03-1", "01-L-03-1"), ("a", "new", "01-R-03-1")]]
    assert (moves.moves, moves.first_placings, moves.saving()) == (1, 1, 0)


def test_a_sku_that_the_plan_leaves_out_stays_unless_its_slot_is_needed():
    project = paper_project()
    layout, orders, current = project.layout, project.fitted, project.current
    moves = move_list(layout, orders, current, Plan.from_names(layout, {"b": "01-R-01-1"}))
    assert moves.plan_after(1).to_names(layout) == current.to_names(layout) | {"b": "01-R-01-1"}
    with pytest.raises(InputError, match=r"no new ones for them \(a\)"):
        move_list(layout, orders, current, Plan.from_names(layout, {"b": "01-L-01-1"}))


def test_the_same_plan_needs_no_moves():
    moves = moves_to(paper_project())
    assert (moves.batches, moves.saving(), moves.distance) == ((), 0, 82)


def test_a_batch_must_hold_a_swap():
    with pytest.raises(InputError, match="at least 2"):
        moves_to(paper_project(), batch_size=1)


def test_cancelling_ends_the_work_at_once():
    layout, orders = row(), random_orders(0)
    plans = [random_plan(seed, layout, orders.skus) for seed in (1, 2)]
    cancel, reports = threading.Event(), []

    def on_progress(progress):
        reports.append(progress)
        cancel.set()

    with pytest.raises(CancelledError):
        move_list(layout, orders, *plans, on_progress=on_progress, cancel=cancel)
    assert len(reports) == 1


def test_a_batch_is_left_short_rather_than_filled_with_poor_moves():
    layout = row("1234")
    far = {"a": "01-L-03-1", "b": "02-L-03-1", "c": "03-L-03-1", "d": "04-L-03-1"}
    near = {"x": "02-L-01-1", "y": "02-R-01-1"}
    orders = Orders.from_lists(["a"] * 10 + ["b"] * 24 + ["c", "d"])
    target = {"a": "01-L-01-1", "c": "03-L-01-1", "d": "04-L-01-1"}
    target |= {"b": near["x"], "x": near["y"], "y": far["b"]}
    moves = move_list(layout, orders, *(Plan.from_names(layout, each) for each in (far | near, target)), 3)
    assert [batch.saving / batch.moves for batch in moves.batches] == pytest.approx([80, 64, 8])


def test_the_rich_moves_of_a_long_cycle_are_taken_out_of_it_first():
    layout = row("1", bays=25)
    skus = tuple(f"s{sku}" for sku in range(25))
    orders = Orders.from_lists([[sku] for sku in skus] + [["s10"], ["s15"]] * 50).for_skus(skus)
    current, target = np.arange(25), (np.arange(25) - 9) % 25
    moves = move_list(layout, orders, Plan(skus, current), Plan(skus, target), 4)
    assert moves.saving(1) >= 0.95 * moves.saving() > 0
    assert [step.temporary for step in moves.batches[0].steps].count(True) == 2
