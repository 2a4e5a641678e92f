import threading
from concurrent.futures import CancelledError
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from sim import InputError, Orders, Plan, compare
from sim.slots import NO_SLOT, slots_of
from solver import Frequency, Problem, Random, move_list, solve
from solver.moves import STAGING
from solver.placement import slot_objection
from tests.instances import paper_project, random_orders, random_plan, row, scattered_layout


def carry_out(moves):
    """Do as the floor would, and yield the slots after each batch."""
    holder = {slot: sku for sku, slot in enumerate(moves.start.slots.tolist()) if slot != NO_SLOT}
    for batch in moves.batches:
        assert 1 <= batch.moves <= moves.batch_size
        for step in batch.steps:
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


def rotation(slots, layout=None, batch_size=3, classes=None):
    """One cycle: each SKU goes to the slot of the one before it."""
    orders = random_orders(0, len(slots))
    current, target = Plan(orders.skus, np.array(slots)), Plan(orders.skus, np.roll(slots, 1))
    moves = move_list(layout or row("11"), orders, current, target, batch_size, classes=classes)
    assert list(carry_out(moves))[-1] == target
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
            storage_class = classes.get(moves.skus[step.sku], "")
            assert slot_objection(slots_of(layout), step.destination, storage_class) is None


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
    moves = rotation(range(3), classed_row(["cold", "bulky", "controlled", "bulky"]), 2, classes)
    assert moves.steps[0][:4] == (2, 2, 3, True)
    assert not moves.warnings


def test_an_unlawful_temporary_slot_is_named_where_there_is_no_other():
    classes = {"s1": "cold", "s2": "bulky", "s0": "controlled"}
    (warning,) = rotation(range(3), classed_row(["cold", "bulky", "controlled"]), 2, classes).warnings
    assert warning.startswith("Batch 1 leaves SKU s")
    assert "it needs a" in warning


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


def test_days_to_pay_back():
    moves = moves_to(paper_project(), b="01-R-01-1")  # Saves 8 m in 2 days: 8 s a day at 0.5 m/s.
    assert moves.days_to_pay_back(2, 0.5, 2) == pytest.approx(120 / 8)
    assert moves.days_to_pay_back(2, 0.5, None) is None
    assert moves_to(paper_project(), a="01-L-03-1").days_to_pay_back(2, 0.5, 2) is None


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
