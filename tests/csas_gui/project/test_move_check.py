import csv
import random
from collections import Counter
from dataclasses import replace

import pytest

from csas_gui.files.loading.load import read_tables
from csas_gui.files.loading.update import Choices, update_project
from csas_gui.files.results import write_moves, write_plan
from csas_gui.files.tables.options import Reading, Role, TableFile
from csas_gui.files.tables.watch import Watch
from csas_gui.project.basis import is_stale
from csas_gui.project.floor_edits.marking import BayRange, Mark, mark_slots
from csas_gui.project.move_check import GUESSED_DEPOT, STALE, check_list
from csas_gui.project.project import Handling
from csas_gui.project.running import run_scenario, scenario_by_hand, with_edited_plan
from csas_gui.project.scenario import Scenario
from csas_gui.project.slotting import slotting_of
from csas_gui.project.stock import Stock
from csas_gui.project.stock_edits import free_extra_slots, keep_extra_slots, retire
from csas_gui.project.ticking import with_batches_done, with_batches_open, with_list_issued, with_plan_adopted
from csas_gui.project.worklist import worklist_of
from sim import Depot, InputError, ItemSize, Plan, ShelfKind
from sim.slots import slots_of
from solver import Random
from tests.instances import paper_project, random_project, row

TARGET = "01-R-01-1"


def slot_of(project, name=TARGET):
    return slots_of(project.layout).find(name)[0]


def blocked(project, slot):
    aisle, side, (bay, level, position) = slots_of(project.layout).place(slot)
    mark = Mark("block", "", level, position)
    return project.with_layout(mark_slots(project.layout, [BayRange(aisle, side, bay, bay)], mark))


def pinned(project, sku, name):
    return replace(project, pinned=Plan.from_names(project.layout, {sku: name}))


def with_small_shelves(project):
    aisles = tuple(replace(a, right=replace(a.right, shelves=("bin",))) for a in project.layout.aisles)
    layout = replace(project.layout, aisles=aisles, shelves={"bin": ShelfKind(max_weight=1)})
    return replace(project, layout=layout, sku_sizes={"b": ItemSize(weight=2)})


@pytest.fixture
def project():
    """Its printed list moves b to TARGET."""
    made = paper_project()
    made = made.with_scenario(scenario_by_hand(made, "Near", made.current.with_sku_at(1, slot_of(made))))
    return with_list_issued(made, worklist_of(made, *made.scenarios))


def records_of(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        (lambda p: blocked(p, slot_of(p)), "slot 01-R-01-1 is blocked"),
        (lambda p: pinned(p, "b", "01-R-03-1"), "it is pinned to 01-R-03-1"),
        (lambda p: pinned(p, "c", TARGET), "SKU c is pinned to 01-R-01-1"),
        (lambda p: p.with_stock(Stock({slot_of(p): "a"})), "holds SKU a"),
        (lambda p: replace(p, sku_classes={"b": "cold"}), "it needs a cold slot"),
        (with_small_shelves, "it weighs 2 kg"),
        (lambda p: retire(p, ["b"]), "it is retired"),
    ],
)
def test_what_breaks_a_rule_is_not_written(project, change, reason, tmp_path):
    project = change(project)
    (scenario,) = project.scenarios
    with pytest.raises(InputError, match=rf"Batch 1, step 1 \(SKU b\): .*{reason}"):
        write_moves(project, worklist_of(project, scenario), tmp_path / "moves.xlsx")
    with pytest.raises(InputError, match=f"SKU b cannot go to 01-R-01-1: .*{reason}"):
        write_plan(project, scenario.plan, tmp_path / "plan.csv")
    with pytest.raises(InputError, match=reason):
        with_plan_adopted(project, scenario)
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("sku", "name", "reason"), [(1, "02-R-01-1", "it now lies in 02-R-01-1"), (2, TARGET, "holds SKU c")]
)
def test_a_printed_list_is_refused_once_the_stock_has_moved(project, sku, name, reason):
    project = project.with_current(project.current.with_sku_at(sku, slot_of(project, name)))
    with pytest.raises(InputError, match=reason):
        check_list(project, worklist_of(project, *project.scenarios))


def test_a_stale_plan_says_so_on_every_row_and_owns_up_to_walking_more(project, tmp_path):
    (scenario,) = project.scenarios
    assert check_list(project, worklist_of(project, scenario)) is None
    worse = project.with_scenario(
        with_edited_plan(project, scenario, project.current.with_sku_at(0, slot_of(project, "02-R-03-1")))
    )
    worse = worse.with_layout(replace(worse.layout, depots=(Depot("D", 0.0, -2.0),)))
    write_moves(worse, worklist_of(worse, *worse.scenarios), tmp_path / "moves.csv")
    write_plan(worse, worse.scenarios[0].plan, tmp_path / "plan.csv")
    (warning,) = {record["warning"] for path in tmp_path.iterdir() for record in records_of(path)}
    assert warning.startswith(f"{STALE} It now walks ")


def test_moves_planned_for_a_guessed_depot_say_so(project):
    project = replace(project, assumed=frozenset({"depot"}))
    assert check_list(project, worklist_of(project, *project.scenarios)) == GUESSED_DEPOT


class Planner:
    """Does random things to a project, as in the window."""

    def __init__(self, seed, folder):
        self.random, self.folder = random.Random(seed), folder
        made = random_project(seed, row("112", bays=2, levels=2), skus=14, orders=30)
        self.history = [replace(made, handling=Handling(batch_size=3))]
        self.history.append(self.solve(self.history[0].with_scenario(Scenario("Any", Random()))))

    def act(self):
        project, pick = self.history[-1], self.random.choice
        (scenario,), table = project.scenarios, slots_of(project.layout)
        slot, sku = pick(range(len(table))), pick(range(len(project.skus)))
        name, extra = project.skus[sku], list(project.stock.extra_slots)
        edits = [
            lambda: blocked(project, slot),
            lambda: pinned(project, name, table.label(pick([slot, max(project.current.slots[sku], 0)]))),
            lambda: replace(project, sku_classes={name: "heavy"}),
            lambda: retire(project, [name]),
            lambda: pick([free_extra_slots, keep_extra_slots])(project, extra[:2]),
            lambda: project.with_scenario(
                with_edited_plan(project, scenario, scenario.plan.with_sku_at(sku, slot))
            ),
            lambda: with_list_issued(project, worklist_of(project, scenario)),
            lambda: self.tick(project, pick([with_batches_done, with_batches_done, with_batches_open])),
            *[lambda: self.import_orders(project)] * 2,
            *[lambda: self.solve(project)] * 3,
        ]
        if len(self.history) > 2 and self.random.random() < 0.2:
            self.history.pop()
        else:
            self.history.append(pick(edits)())

    def solve(self, project):
        return project.with_scenario(
            run_scenario(project, replace(project.scenarios[0], seed=len(self.history)))
        )

    def tick(self, project, mark):
        worklist = worklist_of(project, *project.scenarios)
        return mark(project, worklist, self.random.randint(0, len(worklist.batches)))

    def import_orders(self, project):
        table, planned = slots_of(project.layout), slotting_of(project.scenarios[0].plan)
        lines = ["order,sku,date,location"]
        for number in range(4):
            sku = self.random.choice(list(planned))
            slot = self.random.choice([planned[sku], self.random.randrange(len(table))])
            lines.append(
                f"n{len(self.history)}-{number},{sku},2027-01-{len(self.history):02d},{table.label(slot)}"
            )
        (path := self.folder / "orders.csv").write_text("\n".join(lines))

        files = read_tables([(Role.ORDERS, TableFile(path))], Watch())
        return update_project(project, files, Reading(), Watch(), Choices()).project


def carry_out(project, records):
    """Follow a written list as the floor would, knowing nothing of the check."""
    table, pins = slots_of(project.layout), project.pinned.to_names(project.layout)
    stock = set(project.current.to_names(project.layout).items()) | project.stock.strays
    stock |= {(sku, table.label(slot)) for slot, sku in project.stock.extra_slots.items()}
    for sku, source, destination in ((r["sku"], r["from"], r["to"]) for r in records):
        if destination == "Clear out":
            stock.discard((sku, source))
            continue
        if source != "New":
            stock.remove((sku, source))
        assert source != pins.get(sku)
        assert destination not in {place for _, place in stock}
        for slot in table.find(destination):
            assert not table.blocked[slot]
            assert sku not in project.sku_classes or table.level[slot] == 1
        stock.add((sku, destination))
    assert "Staging" not in {place for _, place in stock}


def test_no_edits_imports_or_undos_let_out_a_list_that_cannot_be_followed(tmp_path):
    seen = Counter()
    for seed in range(6):
        planner = Planner(seed, tmp_path)
        for _ in range(16):
            try:
                planner.act()
                project = planner.history[-1]
                write_moves(project, worklist_of(project, *project.scenarios), tmp_path / "moves.csv")
            except InputError:
                project = planner.history[-1]
                seen["refused"] += 1
                continue
            carry_out(project, records := records_of(tmp_path / "moves.csv"))
            stale = is_stale(project, *project.scenarios)
            assert all(record.get("warning", "").startswith(STALE) == stale for record in records)
            seen["stale" if stale else "fresh"] += bool(records)
    assert min(seen[kind] for kind in ("refused", "stale", "fresh")) > 3
