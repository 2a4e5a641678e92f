import threading
from argparse import ArgumentParser
from dataclasses import replace

import pytest

from csas_gui.cli.flags import add_reading_flags, reading_options
from csas_gui.files.loading.load import Reading, ReadingCancelled, Sources, load_project
from csas_gui.files.results.plan import write_plan
from csas_gui.files.tables.options import Field, Role
from csas_gui.files.tables.problems import ShelfConflict, UnknownSlots
from csas_gui.project.project import History, Project
from sim import InputError, Orders, Rack
from sim.faults import faults_of
from sim.slots import slots_of
from tests.instances import random_plan, row
from tests.tables import baskets, days, layout_file, left_out, load, slotting, write

ORDERS = "order,sku\n1,a\n1,b\n2,b\n"


def coded_layout():
    """One rack of two shelves, K1 and K2, with two positions each."""
    codes = {(bay, 1, position): f"K{bay}" for bay in (1, 2) for position in (1, 2)}
    layout = row("1")
    return replace(layout, aisles=(replace(layout.aisles[0], left=Rack(2, 1, 2, codes=codes), right=None),))


@pytest.mark.parametrize("quantity", ["0", "0,00", "-1", "−2", "3-", "(4)", "-1.234,5", "0 pcs", "-"])
def test_returns_and_cancelled_lines_are_no_picks(tmp_path, quantity):
    loaded = load(tmp_path, f"order;sku;qty\n1;a;0,5\n1;b;{quantity}\n1;c;1 200\n1;d;\n")
    assert baskets(loaded.project.fitted) == {"1": {"a", "c", "d"}}
    assert "1 row without a readable quantity stayed in (row 5)" in str(loaded.summaries[0])


def test_orders_follow_time_and_not_their_numbers(tmp_path):
    text = "order,sku,date\n1,a,2024-01-03\n2,a,2024-01-02 15:00\n3,a,2024-01-02 9:00\n3,b,2024-01-04\n4,a,\n"
    loaded = load(tmp_path, text)
    assert loaded.project.fitted.ids == ("3", "4", "2", "1")
    assert [remark.text[-8:] for remark in loaded.summaries[0].warnings] == ["(row 5).", "(row 6)."]


def test_several_files_are_one_history(tmp_path):
    may = "order,sku,date\n1,a,2024-05-30\n2,a,2024-05-31\n"
    june = "Item;Invoice;Day\nb;1;13.06.2024\na;2;31.05.2024\nb;2;31.05.2024\n"
    loaded = load(tmp_path, june, may)
    orders = loaded.project.fitted
    assert (orders.ids, orders.sizes.tolist()) == (("1", "2", "1"), [1, 2, 1])
    assert days(orders) == ["2024-05-30", "2024-05-31", "2024-06-13"]
    assert [summary.rows_merged for summary in loaded.summaries] == [0, 1]


def test_recent_orders_stay_apart_and_an_overlap_is_pointed_out(tmp_path):
    first = "order,sku,date\n1,a,2024-05-30\n"
    loaded = load(tmp_path, first, recent=first + "2,new,2024-05-31\n")
    assert (len(loaded.project.fitted), len(loaded.project.recent), loaded.project.current) == (1, 2, None)
    assert "1 of its orders are among the earlier ones" in str(loaded.summaries[1])


def test_skus_are_matched_across_files_in_their_fullest_spelling(tmp_path):
    current = "sku,slot\n0017,01-L-01-1\nab,01-L-02-1\n5,01-L-03-1\n90.750,02-L-01-1\n"
    loaded = load(tmp_path, "order,sku\n1,17\n1,AB\n1,5.0\n1,90.75\n", layout=row(), current=current)
    assert baskets(loaded.project.fitted) == {"1": {"0017", "AB", "5", "90.75"}}
    assert [summary.matched for summary in loaded.summaries] == [{"17": "0017", "5.0": "5"}, {"ab": "AB"}]
    assert "No slot is given for 1 picked SKU, with 25.0% of the picks: 90.75" in str(loaded.summaries[1])


def test_skus_are_not_matched_where_that_is_ambiguous(tmp_path):
    current = "sku,slot\n017,01-L-01-1\n0017,01-L-02-1\n"
    loaded = load(tmp_path, "order,sku\n1,17\n", layout=row(), current=current)
    assert set(loaded.project.skus) == {"17", "017", "0017"}
    assert "were not matched: 17" in str(loaded.summaries[0])


def test_a_slotting_file_gives_each_sku_its_lowest_location(tmp_path):
    current = (
        "sku,slot\na,01-L-01-2\na,2-l-3-1\na,BULK\nb,01-R-10-1\nb,01-R-2-1\nidle,03-L-01-1\nc,\nTotal,6\n"
    )
    loaded = load(tmp_path, ORDERS, layout=row(bays=10, levels=2), current=current)
    assert slotting(loaded.project) == {"a": "02-L-03-1", "b": "01-R-02-1", "idle": "03-L-01-1"}
    assert left_out(loaded.summaries[1]) == {
        "totals": [9],
        "no location": [8],
        "the layout has no such slot": [4],
    }
    assert loaded.summaries[1].merged[0].numbers.tolist() == [2, 5]


def test_a_location_column_gives_each_sku_the_one_picked_from_most(tmp_path):
    text = "order,sku,bin\n1,a,K1\n2,a,K2\n3,a,K2\n3,b,k02\n"
    assert slotting(load(tmp_path, text, layout=coded_layout()).project) == {"a": "K2", "b": "K2"}


def test_a_location_column_that_is_foreign_to_the_layout_is_not_used(tmp_path):
    loaded = load(tmp_path, "order,sku,location\n1,a,Leeds\n", layout=row())
    assert loaded.project.current is None
    assert "was not used" in str(loaded.summaries[0])


def test_without_a_layout_the_codes_are_counted_in_natural_order(tmp_path):
    loaded = load(tmp_path, "order,sku,bin\n1,a,A10\n1,b,A2\n1,c,A2\n1,d,A1\n")
    assert list(loaded.codes.items()) == [("A1", 1), ("A2", 2), ("A10", 1)]


def test_an_unknown_slot_is_named_and_can_be_skipped(tmp_path):
    files = {"layout": row(), "current": "sku,slot\na,01-L-01-1\nb,09-L-01-1\n"}
    with pytest.raises(UnknownSlots, match=r"^current\.csv, row 3: SKU b is in slot “09-L-01-1”"):
        load(tmp_path, ORDERS, **files)
    assert slotting(load(tmp_path, ORDERS, **files, skip_unknown_slots=True).project) == {"a": "01-L-01-1"}


def test_two_skus_in_one_slot_are_named_and_the_faster_can_keep_it(tmp_path):
    files = {"layout": row(), "current": "sku,slot\na,01-L-01-1\nb,01-L-01-1\n"}
    with pytest.raises(ShelfConflict, match=r"^current\.csv: SKUs a \(row 2\) and b \(row 3\) are both in"):
        load(tmp_path, ORDERS, **files)
    assert slotting(load(tmp_path, ORDERS, **files, crowding="unslot").project) == {"b": "01-L-01-1"}


def test_a_crowded_shelf_can_be_given_just_the_positions_that_it_needs(tmp_path):
    files = {"layout": coded_layout(), "current": "sku,slot\nd,K2\na,K1\nb,K1\nc,K1\n"}
    with pytest.raises(ShelfConflict, match="K1 holds 2 SKUs but is given 3"):
        load(tmp_path, ORDERS, **files)
    project = load(tmp_path, ORDERS, **files, crowding="add-positions").project
    assert slotting(project) == {"a": "K1", "b": "K1", "c": "K1", "d": "K2"}
    assert (~slots_of(project.layout).blocked).sum() == 5
    assert not faults_of(project.layout)


@pytest.mark.parametrize("pinned", ["", "sku,slot\n"])
def test_an_empty_list_of_pins_is_fine_and_an_empty_slotting_is_not(tmp_path, pinned):
    assert not load(tmp_path, ORDERS, layout=row(), pinned=pinned).project.pinned.placed.any()
    with pytest.raises(InputError, match=r"^current\.csv"):
        load(tmp_path, ORDERS, layout=row(), current=pinned)


def test_a_pin_to_a_shelf_keeps_the_position_that_the_sku_has(tmp_path):
    files = {"layout": coded_layout(), "current": "sku,slot\na,K1\nb,K1\n"}
    project = load(tmp_path, ORDERS, **files, pinned="sku,slot\nb,K1\n").project
    assert project.pinned.slots.tolist() == [-1, 1]
    with pytest.raises(InputError, match=r"row 3: SKU b is pinned to both K1 \(row 2\) and K2"):
        load(tmp_path, ORDERS, **files, pinned="sku,slot\nb,K1\nb,K2\n")


def test_sku_details(tmp_path):
    orders = "order,sku,description\n1,a,old\n1,b,Bolt\n"
    project = load(tmp_path, orders, skus="SKU,Name,Storage class\na,<b>Ice,cold\nb,,\n").project
    assert (project.sku_names, project.sku_classes) == ({"a": "<b>Ice", "b": "Bolt"}, {"a": "cold"})
    with pytest.raises(InputError, match=r"row 3: SKU a has the storage class “dry”, but “cold” in row 2"):
        load(tmp_path, orders, skus="sku,class\na,cold\na,dry\n")


@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
def test_a_written_plan_reads_back_unchanged(tmp_path, suffix):
    skus = [
        "=1+1",
        "'x",
        "'=2",
        '="7"',
        "-5",
        "NA",
        "0017",
        "17",
        "90.750",
        "1E5",
        "<b>x",
        "# 1",
        "sku",
        "Total",
    ]
    layout, orders = row(), Orders.from_lists([skus])
    plan = random_plan(0, layout, orders.skus)
    write_plan(Project("P", layout, History.split(orders), plan), plan, tmp_path / f"plan{suffix}")
    loaded = load_project(Sources(layout_file(tmp_path), current=tmp_path / f"plan{suffix}"))
    assert slotting(loaded.project) == plan.to_names(layout)


def test_progress_rises_to_the_end_and_a_read_can_be_cancelled(tmp_path):
    sources, seen, cancel = Sources(orders=[write(tmp_path, "a.csv", ORDERS)]), [], threading.Event()
    load_project(sources, lambda progress: seen.append(progress.fraction))
    assert seen == sorted(seen)
    assert (seen[0], seen[-1]) == (0, 1)
    with pytest.raises(ReadingCancelled):
        load_project(sources, lambda _: cancel.set(), cancel)


def test_flags_become_options():
    parser = ArgumentParser()
    add_reading_flags(parser)
    assert reading_options(parser.parse_args([])) == Reading()
    flags = (
        "--sku-column 3 --order-column Wave --date-column none --month-first --separator tab --plan-sheet S"
    )
    assert reading_options(parser.parse_args(flags.split())) == Reading(
        {Field.SKU: 3, Field.ORDER: "Wave", Field.DATE: None}, {Role.CURRENT: "S"}, False, separator="\t"
    )


def test_a_position_that_the_shelf_lacks_is_named(tmp_path):
    with pytest.raises(InputError, match="row 2: K1 has no position “3”"):
        load(tmp_path, ORDERS, layout=coded_layout(), current="sku,slot,shelf position\na,K1,3\n")
