import random
from dataclasses import replace
from datetime import date, timedelta

import pytest

from csas_gui.files.loading.load import Reading, Sources, read_sources
from csas_gui.files.loading.update import Choices, update_project
from csas_gui.files.tables.watch import Watch
from csas_gui.project.move_check import check_list
from csas_gui.project.planning import planning_problem
from csas_gui.project.running import scenario_by_hand
from csas_gui.project.stock_edits import retire
from csas_gui.project.ticking import with_batches_done, with_list_issued
from csas_gui.project.worklist import worklist_of
from sim import Plan, Rack
from sim.slots import slots_of
from solver import Frequency, solve
from tests.instances import paper_project, row
from tests.tables import load, slotting, write

A, B, C, D = "01-L-01-1", "01-R-03-1", "02-L-02-1", "03-L-01-1"
FREE, OTHER = "02-R-01-1", "03-R-02-1"
TODAY = {"a": A, "b": B, "c": C, "d": D}


def picks(*lines):
    """Each line is a SKU, its location and a day of February 2026, and is an order of its own."""
    rows = [f"F{day}{sku}{code},{sku},{code},2026-02-{day:02d}\n" for sku, code, day in lines]
    return "order number,sku,location,date\n" + "".join(rows)


def listing(pairs):
    return "sku,slot\n" + "".join(f"{sku},{code}\n" for sku, code in pairs)


def extra(project):
    return {slots_of(project.layout).label(slot): sku for slot, sku in project.stock.extra_slots.items()}


def changes(update):
    return [(change.kind.name, change.sku, change.before, change.after) for change in update.changes]


def with_list(project, **moves):
    plan = Plan.from_names(project.layout, slotting(project) | moves)
    scenario = scenario_by_hand(project, "Next", plan)
    project = project.with_scenario(scenario)
    project = with_list_issued(project, worklist_of(project, project.scenario(scenario.id)))
    return project, project.move_record.lists[-1]


@pytest.fixture
def update(tmp_path):
    def update(project, orders=None, current=None, **choices):
        sources = Sources(
            orders=[write(tmp_path, "orders.csv", orders)] if orders else [],
            current=current and write(tmp_path, "current.csv", current),
        )
        return update_project(project, read_sources(sources, Watch()), Reading(), Watch(), Choices(**choices))

    return update


@pytest.mark.parametrize(
    "files",
    [
        {"current": listing([("a", A), ("a", "01-R-01-1"), ("b", D)])},
        {"orders": picks(("a", A, 1), ("a", A, 2), ("a", "01-R-01-1", 3), ("b", D, 3))},
    ],
)
def test_a_second_location_is_never_a_target(tmp_path, files):
    orders = files.get("orders", "order,sku\n1,a\n2,a\n2,b\n")
    project = load(tmp_path, orders, layout=row(), current=files.get("current")).project
    assert (slotting(project), extra(project)) == ({"a": A, "b": D}, {"01-R-01-1": "a"})
    assert "01-R-01-1" not in solve(project.problem(), Frequency()).plan.to_names(project.layout).values()


def test_a_floor_from_codes_has_room_for_second_locations(tmp_path):
    assert load(tmp_path, picks(("a", "K1", 1), ("a", "K2", 2), ("b", "K3", 2))).codes.keys() == {
        "K1",
        "K2",
        "K3",
    }


def test_a_sku_that_a_crowded_shelf_has_no_room_for_keeps_it_occupied(tmp_path):
    current = listing([("a", D), ("b", D)])
    project = load(
        tmp_path, "order,sku\n1,a\n2,a\n2,b\n", layout=row(), current=current, crowding="unslot"
    ).project
    assert extra(project) == {D: "b"}
    assert solve(project.problem(), Frequency()).plan.to_names(project.layout)["a"] == D


def test_order_lines_speak_only_for_the_skus_that_they_name(update):
    result = update(paper_project(), picks(("a", A, 1), ("a", FREE, 2), ("new", OTHER, 2)))
    assert (slotting(result.project), extra(result.project)) == (TODAY | {"a": FREE, "new": OTHER}, {})
    assert changes(result) == [("MOVED", "a", A, FREE), ("APPEARED", "new", None, OTHER)]
    assert (result.new_orders, len(result.project.history.whole)) == (3, 9)


def test_a_location_that_is_still_picked_from_is_an_extra_slot(update):
    result = update(paper_project(), picks(("a", A, 1), ("a", FREE, 2), ("a", A, 3)))
    assert (slotting(result.project), changes(result)) == (TODAY, [("EXTRA", "a", None, FREE)])
    later = update(result.project, picks(("a", OTHER, 9))).project
    assert (slotting(later)["a"], extra(later)) == (OTHER, {FREE: "a"})


@pytest.mark.parametrize(("last_day", "stocked"), [(4, {OTHER}), (5, {FREE, OTHER}), (6, {FREE, OTHER})])
def test_a_location_was_left_unless_it_was_picked_from_since_the_next_began(update, last_day, stocked):
    project = update(paper_project(), picks(("a", FREE, 2), ("a", OTHER, 5), ("a", FREE, last_day))).project
    assert {slotting(project)["a"], *extra(project)} == stocked


def test_an_export_that_comes_again_changes_nothing(update):
    orders = "order,sku,qty,location,date\n7,a,3,01-L-01-1,2026-02-01\n8,a,2,02-R-01-1,2026-02-02\n"
    once = update(paper_project(), orders).project
    again = update(once, orders)
    assert (again.new_orders, again.changes, again.project.history) == (0, (), once.history)
    assert once.history.whole.units[once.skus.index("a")] == 3 + 5


def test_a_sku_in_anothers_slot_is_a_conflict_until_one_turns_up_elsewhere(update):
    result = update(paper_project(), picks(("a", D, 1)))
    assert changes(result) == [("CONFLICT", "a", A, D), ("MOVED", "a", A, D)]
    assert result.changes[0].other == "d"
    plan = solve(planning_problem(result.project), Frequency()).plan
    assert plan.to_names(result.project.layout)["a"] == D
    for sku, expected in (("a", {"a": FREE, "d": D}), ("d", {"a": D, "d": FREE})):
        later = update(result.project, picks((sku, FREE, 5))).project
        assert (slotting(later), extra(later)) == (TODAY | expected, {})


def test_a_stray_scan_or_a_pick_at_the_dock_frees_nothing(update):
    project = update(paper_project(), picks(("a", D, 1), ("d", D, 2), ("b", "DOCK", 2))).project
    assert (slotting(project), extra(project)) == (TODAY, {D: "a"})


def test_a_full_list_replaces_the_slotting_and_retires_what_is_gone(update):
    result = update(paper_project(), current=listing([("a", A), ("b", FREE), ("c", C), ("new", D)]))
    assert changes(result) == [
        ("MOVED", "b", B, FREE),
        ("APPEARED", "new", None, D),
        ("VANISHED", "d", D, None),
    ]
    assert planning_problem(result.project).skus == ("a", "b", "c", "new")
    back = update(result.project, "order,sku,date\n9,d,2026-02-01\n")
    assert (changes(back), back.project.stock.retired) == ([("RETURNED", "d", None, None)], set())


def test_a_full_list_keeps_the_pick_slot_that_a_move_gave_a_sku_with_two_slots(update):
    spare = [("a", "01-R-01-1")]
    project = update(paper_project(), current=listing([*TODAY.items(), *spare])).project
    project, _ = with_list(project, a=FREE)
    moved = listing([*(TODAY | {"a": FREE}).items(), *spare])
    first = update(project, current=moved)
    assert changes(first) == [("DONE", "a", A, FREE)]
    assert not changes(update(first.project, current=moved))


def test_a_retired_sku_in_a_full_list_stays_retired_and_its_slot_is_still_to_clear(update):
    project = update(retire(paper_project(), ["d"]), current=listing(TODAY.items())).project
    assert (extra(project), project.stock.retired, len(project.stock.to_clear)) == ({D: "d"}, {"d"}, 1)


def test_order_lines_from_before_a_full_list_do_not_undo_it(update):
    listed = update(paper_project(), current=listing((TODAY | {"a": FREE}).items())).project
    listed = listed.with_stock(replace(listed.stock, listed_on=date(2026, 2, 10)))
    assert slotting(update(listed, picks(("a", A, 8))).project)["a"] == FREE
    assert slotting(update(listed, picks(("a", A, 12))).project)["a"] == A


def test_long_unpicked_skus_are_only_suggested(update):
    orders = "order,sku,date\n9,a,2026-06-01\n9,b,2026-06-01\n9,c,2026-06-01\n"
    result = update(paper_project(), orders)
    assert (result.suggestions.idle, slotting(result.project)) == (("d",), TODAY)
    assert extra(update(paper_project(), orders, retire_idle=True).project) == {D: "d"}


def test_unknown_and_blocked_locations_can_be_added(update):
    project = paper_project()
    last = replace(project.layout.aisles[2], right=Rack(3, blocked=frozenset({(2, 1, 1)})))
    project = project.with_layout(replace(project.layout, aisles=(*project.layout.aisles[:2], last)))
    orders = picks(("a", "01-L-04-1", 1), ("b", OTHER, 1))
    result = update(project, orders, free_blocked=True)
    assert (result.loaded.unknown, result.blocked) == (("01-L-04-1",), (OTHER,))
    assert slotting(result.project) == TODAY | {"a": "01-L-04-1", "b": OTHER}
    assert not slots_of(result.project.layout).blocked.any()
    declined = update(project, orders, add_locations=False).project
    assert slots_of(declined.layout).blocked.any()
    assert (declined.layout, slotting(declined)["a"]) == (project.layout, A)
    assert extra(declined.with_layout(result.project.layout)) == {"01-L-04-1": "a"}


def test_new_locations_tick_off_printed_moves_and_show_what_they_earned(update):
    project, printed = with_list(paper_project(), b="01-R-01-1", d=FREE)
    result = update(project, picks(("b", B, 3), ("b", "01-R-01-1", 3), ("b", "01-R-01-1", 4)))
    (kept,) = result.project.move_record.lists
    assert {step.sku: step.done for step in kept.steps} == {"b": date(2026, 2, 3), "d": None}
    assert (kept.number, [step.sku for step in kept.steps]) == (
        printed.number,
        [s.sku for s in printed.steps],
    )
    assert (changes(result), extra(result.project)) == ([("DONE", "b", B, "01-R-01-1")], {})
    assert result.results.share == pytest.approx(1 - 6 / 14)
    check_list(result.project, kept)


def test_a_sku_that_is_picked_in_its_old_slot_after_another_arrived_has_not_moved(update):
    project, _ = with_list(paper_project(), a=B, b=FREE)
    updated = update(project, picks(("a", B, 1), ("b", B, 5), ("a", B, 9))).project
    assert not updated.move_record.rounds
    assert FREE not in slotting(updated).values()


def test_picks_from_before_a_done_move_do_not_take_it_back(update):
    project, printed = with_list(paper_project(), a=FREE)
    project = with_batches_done(project, printed, 1, date(2026, 2, 5))
    updated = update(project, picks(("a", A, 2), ("b", B, 9))).project
    assert (slotting(updated)["a"], extra(updated), updated.move_record) == (FREE, {}, project.move_record)
    contradicted = update(project, picks(("a", A, 9)))
    assert (slotting(contradicted.project)["a"], extra(contradicted.project)) == (A, {FREE: "a"})
    assert "1 moved SKU elsewhere" in contradicted.cautions[0]
    assert contradicted.earned.startswith("Had your")


def test_batches_that_were_marked_done_in_format_1_survive_an_update(update):
    project = paper_project()
    scenario = scenario_by_hand(project, "Old", Plan.from_names(project.layout, TODAY | {"d": FREE}))
    progress = {"moves_done": {"batches": 1, "batch_size": 10, "began_in": {"d": D}}}
    scenario = replace(scenario, outcome=replace(scenario.outcome, details=progress))
    project = project.with_scenario(scenario).with_current(scenario.plan)
    (kept,) = update(project, picks(("a", OTHER, 1))).project.move_record.rounds
    assert ([step.sku for step in kept.steps], kept.remaining) == (["d"], [])


class Warehouse:
    """Where stock really lies, and what of that its exports have told."""

    def __init__(self, seed):
        self.random, table = random.Random(seed), slots_of(paper_project().layout)
        self.codes = [table.label(slot) for slot in range(len(table))]
        self.stock = {code: sku for sku, code in TODAY.items()}
        self.told, self.lines, self.day = set(self.stock), [], date(2026, 1, 8)

    def places(self, sku):
        return [code for code, held in self.stock.items() if held == sku]

    def pass_a_day(self):
        self.day += timedelta(1)
        sku = self.random.choice(sorted(set(self.stock.values())))
        own, free = self.places(sku), [code for code in self.codes if code not in self.stock]
        event = self.random.choice(["move", "move", "second", "new", "none"]) if free else "none"
        if event == "move" and len(own) == 1:
            del self.stock[own[0]]
            self.told.discard(own[0])
        if event != "none":
            self.stock[self.random.choice(free)] = f"n{self.day:%m%d}" if event == "new" else sku
        for picked in self.random.choices(sorted(set(self.stock.values())), k=2):
            for code in self.places(picked):
                self.lines.append(f"N{len(self.lines)},{picked},{code},{self.day}\n")
                self.told.add(code)


@pytest.mark.parametrize("seed", range(12))
def test_no_sequence_of_updates_frees_an_occupied_slot(update, seed):
    project, real, exported = paper_project(), Warehouse(seed), 0
    for _ in range(5):
        for _ in range(real.random.randint(1, 6)):
            real.pass_a_day()
        overlap = real.random.choice([0, 0, 5, 1000])
        orders = "order number,sku,location,date\n" + "".join(real.lines[max(exported - overlap, 0) :])
        exported, current = len(real.lines), None
        if real.random.random() < 0.2:
            current, real.told = listing((sku, code) for code, sku in real.stock.items()), set(real.stock)
        project = update(project, orders, current).project
        if real.random.random() < 0.3:
            project = retire(project, [real.random.choice(project.skus)])
        if real.random.random() < 0.3:
            project = project.with_layout(row(bays=1)).with_layout(project.layout)
        assert real.told <= {*slotting(project).values(), *extra(project)}
