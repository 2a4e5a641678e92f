import random
from dataclasses import replace
from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st

from csas_gui.project.floor_edits.code_guess import guess_patterns
from csas_gui.project.floor_edits.from_codes import racks_from_codes
from csas_gui.project.floor_edits.grid import Arrangement
from csas_gui.project.floor_edits.marking import BayRange, Mark, mark_slots
from csas_gui.project.floor_edits.numbering import bay_labels, level_labels
from csas_gui.project.floor_edits.survey import Survey
from sim import InputError, Plan, Rack
from sim.faults import faults_of
from sim.slots import slots_of


def codes_like(form, *counts, share=0.6):
    axes = [range(1, count + 1) if isinstance(count, int) else count for count in counts]
    every = [form.format(*parts) for parts in product(*axes)]
    return dict.fromkeys(random.Random(1).sample(every, round(share * len(every))), 1)


def guess_pattern(codes):
    return guess_patterns(codes)[0]


def racks(codes, pattern=None, facing=None):
    return racks_from_codes(Survey(codes), [pattern] if pattern else guess_patterns(codes), facing)


def floor(codes, pattern=None, facing=None):
    return racks(codes, pattern, facing).layout(Arrangement())


def address(layout, code):
    slots = slots_of(layout)
    return slots.address(slots.find(code)[0])


@pytest.mark.parametrize(
    ("form", "counts", "code", "meaning"),
    [
        ("A{:02d}{:02d}{}{:02d}", (11, 22, 5, 4), "A1119504", "aisle=A11 bay=19 level=5 position=04"),
        ("A{:02d}{:02d}{}{:02d}", (4, 8, 3, 2), "A0307201", "aisle=A03 bay=07 level=2 position=01"),
        ("{}-{:02d}-{}", ("ABCDEF", 20, 4), "C-12-3", "aisle=C bay=12 level=3"),
        ("{}-{}-{}", (12, 24, 3), "10-7-2", "aisle=10 bay=7 level=2"),
        ("{:02d}-{}-{:02d}-{}", (7, "LR", 30, 2), "03-L-07-2", "aisle=03 side=L bay=07 level=2"),
        ("{:02d}-{}-{:02d}-{}", (7, "LR", 30, 1), "03-L-07-1", "aisle=03 side=L bay=07 level=1"),
        ("{:02d}-{:02d}{}-{}", (7, 15, "LR", 4), "03-07R-2", "aisle=03 side=R bay=07 level=2"),
        ("{:02d}.{:02d}.{}.{}", (9, 20, "ABCD", 3), "04.11.C.2", "aisle=04 bay=11 level=C position=2"),
        ("{}{:02d}-{:02d}-{}", ("AB", 6, 18, 4), "B02-11-3", "aisle=B02 bay=11 level=3"),
        ("{}-{:02d}-{:02d}-{}", ("AB", 6, 30, 4), "B-02-11-3", "aisle=B-02 bay=11 level=3"),
        ("{}-{:02d}-{:02d}-{:02d}", ("ABCD", 20, 4, 3), "B-12-04-03", "aisle=B bay=12 level=04 position=03"),
        ("WH1/{}/{:03d}/{}", ("ABCD", 20, 4), "WH1/B/012/3", "aisle=B bay=012 level=3 other=WH1"),
        ("{}{:02d}{}", ("ABCDE", 14, "ABC"), "D09B", "aisle=D bay=09 level=B"),
        ("{:02d}{:02d}{:02d}", (12, 25, 4), "110703", "aisle=11 bay=07 level=03"),
        ("{}{:02d}{}", (12, 25, 4), "11073", "aisle=11 bay=07 level=3"),
        ("01-{}{:02d}{:02d}0", ("ABCDEFGH", 20, 5), "01-H04050", "aisle=01-H bay=04 level=050"),
        ("{:02d}排{:02d}列{}层", (6, 12, 4), "06排10列4层", "aisle=06 bay=10 level=4"),
        ("{}{}", ("ABC", 30), "B17", "aisle=B bay=17"),
        ("{}-{:02d}", (5, 40), "2-17", "aisle=2 bay=17"),
        ("{}-{:02d}-{}0", ("ABC", 12, 4), "B-11-30", "aisle=B bay=11 level=30"),
        (
            "A{:02d}.B{:02d}.L{:02d}.S{}",
            (3, 30, 4, 3),
            "A01.B05.L02.S3",
            "aisle=A01 bay=05 level=02 position=3 other=BLS",
        ),
        ("A{:02d}-L{}-B{:02d}", (4, 3, 12), "A04-L3-B08", "aisle=A04 bay=08 level=3 other=LB"),
        ("K{}{}{}{}", ("ABCDEFGHIJ", 12, range(4), "ABC"), "KC102B", "aisle=KC bay=10 level=2 position=B"),
        ("K{}{}{}{}", ("ABCD", 6, range(5), "AB"), "KC52B", "aisle=KC bay=5 level=2 position=B"),
        ("K{}{}{}", ("ABCD", 25, "ABC"), "KC21B", "aisle=KC bay=21 level=B"),
        ("0050/{:02d}-{:03d}-{}", (8, 40, "ABCD"), "0050/08-040-D", "aisle=08 bay=040 level=D other=0050"),
        ("WH/Stock/A-{:02d}-{}", (10, 3), "WH/Stock/A-10-1", "aisle=A bay=10 level=1 other=WHStock"),
        (
            "WH/Stock/Aisle {}/Rack {}/Shelf {}",
            ("ABC", 12, 4),
            "WH/Stock/Aisle C/Rack 9/Shelf 4",
            "aisle=Aisle C bay=9 level=4 other=WHStockRackShelf",
        ),
    ],
)
def test_usual_codes_are_read_unaided(form, counts, code, meaning):
    parts = guess_pattern(codes_like(form, *counts)).read(code)
    assert " ".join(f"{role}={text}" for role, text in parts.items() if text) == meaning


def test_odd_and_even_cells_face_each_other():
    layout = floor(codes_like("A{:02d}{:02d}{}{:02d}", 11, 22, 5, 4, share=1))
    assert address(layout, "A1119504") == "A11-L-10-5-4"
    assert address(layout, "A1120504") == "A11-R-10-5-4"
    assert not faults_of(layout)


@pytest.mark.parametrize(
    ("facing", "expected"), [("odd left", "A-L-02-1"), ("odd right", "A-R-02-1"), ("one side", "A-L-03-1")]
)
def test_the_planner_says_how_bays_face(facing, expected):
    codes = codes_like("{}-{}", "AB", 6, share=1)
    assert address(floor(codes, facing=facing), "A-3") == expected


def test_aisles_sort_naturally():
    layout = floor(codes_like("R{}-{}-{}", 12, 6, 2))
    assert [aisle.id for aisle in layout.aisles] == [f"R{number}" for number in range(1, 13)]


def test_only_listed_codes_are_usable_until_the_others_are_freed():
    every = codes_like("{}-{:02d}-{}", "AB", 6, 3, share=1)
    layout = floor({code: 1 for code in every if code != "B-03-2"})
    slots = slots_of(layout)
    assert [slots.address(slot) for slot in slots.blocked.nonzero()[0]] == ["B-L-02-2"]

    freed = slots_of(mark_slots(layout, [BayRange("B", "L", 2, 2)], Mark("free")))
    assert not freed.blocked.any()
    assert {freed.label(slot) for slot in range(len(freed))} == set(every)


@pytest.mark.parametrize("seed", range(12))
def test_however_codes_are_marked_each_sku_gets_a_usable_slot_under_its_own_code(seed):
    chance = random.Random(seed)
    codes = {code: chance.randint(1, 3) for code in codes_like("{}-{:02d}-{}{}", "AB", 12, "xyz", 2)}
    pattern = guess_pattern(codes)
    for _ in range(seed % 4):
        role = chance.choice(["aisle", "bay", "level", "position", "other"])
        pattern = pattern.with_role(chance.randrange(len(pattern.roles)), role)
    layout = floor(codes, pattern)
    names = {f"{code}/{number}": code for code, count in codes.items() for number in range(count)}
    plan = Plan.from_names(layout, names)
    assert plan.to_names(layout) == names
    assert sorted(plan.slots) == list((~slots_of(layout).blocked).nonzero()[0])
    assert not faults_of(layout)


def test_counting_from_zero_in_tens_or_from_a_hundred_leaves_no_empty_bays():
    layout = floor(codes_like("{}-{}-{}", "AB", range(101, 111), ["00", "10", "20"], share=1))
    assert address(layout, "A-101-00") == "A-L-01-1"
    assert address(layout, "B-110-20") == "B-R-05-3"


def test_a_check_digit_is_not_made_up():
    codes = {"A-1-7": 1, "A-5-3": 1}
    slots = slots_of(floor(codes, guess_pattern(codes).with_role(1, "bay").with_role(2, "other")))
    assert [slots.label(slot) for slot in range(3)] == ["A-1-7", "A-L-02-1", "A-5-3"]


def test_codes_of_another_shape_are_named_and_not_misread():
    codes = codes_like("A{:02d}{:02d}{}", 9, 20, 4) | {"DOCK": 3, "A011": 1, "": 1}
    assert racks(codes).misfits == ("", "A011", "DOCK")


def test_places_outside_the_racks_make_no_aisle():
    others = ("99-99-99", "DOCK-01", "DOCK-02", "STAGE 1", "WH2/Stock")
    found = racks(codes_like("{}-{:02d}-{}", "AB", 6, 2) | dict.fromkeys(others, 1))
    assert ([pair.aisle for pair in found.pairs], found.misfits) == (["A", "B"], others)
    with pytest.raises(InputError, match="None of the location codes names a place in a rack"):
        racks({"DOCK": 1})


def test_racks_with_their_own_shape_of_code_share_a_building():
    codes = (
        codes_like("K{}{}{}{}", "AB", 4, range(3), "AB", share=1)
        | codes_like("TC{}{}", 5, "ABC", share=1)
        | codes_like("UD{:02d}{:02d}", 4, range(3), share=1)
    )
    layout = floor(codes)
    assert [address(layout, code) for code in ("KB32B", "TC4C", "UD0301")] == [
        "KB-L-02-3-2",
        "TC-R-02-3",
        "UD-L-02-2",
    ]


@pytest.mark.parametrize(
    ("code", "shelf"),
    [
        ("A-03-2-B", "A-L-02-2"),
        ("A-03-2b", "A-L-02-2"),
        ("A-03B-2", "A-L-02-2"),
        ("B-07", "B-L-04-1"),
        ("b-08-2", "B-R-04-2"),
    ],
)
def test_a_suffix_more_or_less_stays_in_its_rack(code, shelf):
    layout = floor(codes_like("{}-{:02d}-{}", "AB", 6, 3, share=1) | {code: 1})
    assert address(layout, code).startswith(shelf)
    assert (len(layout.aisles), faults_of(layout)) == (2, ())


def test_aisles_of_one_name_in_two_rooms_stay_apart():
    codes = codes_like("WH/Stock/Cold Room/{}-{:02d}-{}", "AB", 8, 3) | codes_like(
        "WH/Stock/{}-{:02d}-{}", "AB", 8, 3
    )
    assert [aisle.id for aisle in floor(codes).aisles] == ["A", "B", "Cold Room A", "Cold Room B"]


@pytest.mark.parametrize(
    ("facing", "aisles", "place"),
    [
        ("rack rows", ["04/05", "07", "08/09"], "07-R-03-2"),
        ("rack rows after one", ["04", "05", "07/08", "09"], "07/08-L-03-2"),
    ],
)
def test_rack_rows_pair_by_number_though_one_is_missing(facing, aisles, place):
    layout = floor(codes_like("{:02d}.{:03d}.{}0", [4, 5, 7, 8, 9], 4, 2, share=1), facing=facing)
    assert ([aisle.id for aisle in layout.aisles], address(layout, "07.003.20")) == (aisles, place)


def test_an_implausible_building_is_called_so():
    codes = codes_like("{}-{:02d}-{}", "ABCD", 30, 2, share=1)
    assert not racks(codes).doubt
    wrong = replace(guess_pattern(codes), roles=("aisle", "level", "level", "bay"))
    assert racks(codes, wrong).doubt == "This is hardly a real building: it has racks 30 levels high."


@given(st.lists(st.text("AB019-/ .é", max_size=7), min_size=1, max_size=12))
def test_any_codes_give_a_sound_floor_or_a_plain_refusal(texts):
    try:
        found = racks(dict.fromkeys(texts, 1))
    except InputError:
        return
    layout = found.layout(Arrangement())
    slots = slots_of(layout)
    usable = [slots.label(slot) for slot in (~slots.blocked).nonzero()[0]]
    assert sorted([*usable, *found.misfits]) == sorted(set(texts))
    assert not faults_of(layout)


def test_readings_that_cannot_be_right_say_why():
    codes = codes_like("{}-{}-{}", "ABC", 4, 2)
    with pytest.raises(InputError, match="two sides, but the part marked as the side reads A, B, C"):
        floor(codes, guess_pattern(codes).with_role(0, "side"))
    with pytest.raises(InputError, match="no location codes"):
        floor({})
    far_apart = {"A-000000001": 1, "A-999999998": 1}
    guess = guess_pattern(far_apart)
    for role in ("bay", "level", "position"):
        with pytest.raises(InputError, match="scattered"):
            floor(far_apart, replace(guess, roles=("aisle", *[role] * 9)))


def test_bays_and_levels_are_called_as_in_the_codes():
    aisle = floor(codes_like("{}-{:02d}-{}", "ABCD", 12, "ABC", share=0.9)).aisles[0]
    assert bay_labels(aisle.left) == ["01", "03", "05", "07", "09", "11"]
    assert level_labels(aisle.right) == ["A", "B", "C"]


@pytest.mark.parametrize("codes", [(), ("A-05-1", ""), ("A-05-1-K", "A-07-1-X"), ("BULK", "BULK")])
def test_bays_are_counted_where_the_codes_do_not_tell(codes):
    rack = Rack(2, codes={(bay, 1, 1): code for bay, code in enumerate(codes, 1)})
    assert (bay_labels(rack), level_labels(rack)) == (["1", "2"], ["1"])
