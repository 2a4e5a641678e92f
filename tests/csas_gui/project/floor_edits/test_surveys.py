"""Floors from a table's coordinates and columns."""

from dataclasses import replace
from itertools import product
from random import Random

import pytest

from csas_gui.project.floor_edits.code_guess import guess_patterns
from csas_gui.project.floor_edits.from_codes import racks_from_codes
from csas_gui.project.floor_edits.grid import Arrangement
from csas_gui.project.floor_edits.numbering import bay_labels
from csas_gui.project.floor_edits.survey import Survey
from sim import InputError
from sim.slots import slots_of

PLACES = {
    f"A{aisle}-{bay:02d}-{level}": (aisle, bay, level)
    for aisle, bay, level in product(range(1, 5), range(1, 13), (1, 2))
}


def point(aisle, bay):
    """Aisles 3.25 m apart from east to west, odd bays on the east side, 1.5 m to a bay."""
    return 20 - 3.25 * aisle + (0.625 if bay % 2 else -0.625), 4.5 + 1.5 * ((bay + 1) // 2)


def points(at=point):
    return {code: at(aisle, bay) for code, (aisle, bay, _) in PLACES.items()}


def build(codes=PLACES, **facts):
    survey = Survey(dict.fromkeys(codes, 1), **facts)
    racks = racks_from_codes(survey, guess_patterns(survey.codes, survey.columns))
    return racks, racks.layout(racks.measured or Arrangement())


def faces(layout):
    """Where each code's bay meets the walkway."""
    slots = slots_of(layout)
    aisles = {slot: layout.aisles[slots.aisle[slot]] for slot in slots.code}
    return {
        code: pytest.approx(
            aisles[slot].point(slots.depth[slot], (slots.side[slot] - 0.5) * aisles[slot].width)
        )
        for slot, code in slots.code.items()
    }


def shifted(by):
    return lambda aisle, bay: (point(aisle, bay)[0], point(aisle, bay)[1] + by * (bay > 4))


@pytest.mark.parametrize(
    "at",
    [
        point,
        shifted(1.5),
        shifted(3.2),
        lambda aisle, bay: point(aisle, bay if aisle % 2 == 0 or aisle == 1 else 13 - bay),
        lambda aisle, bay: (point(aisle % 2, bay)[0], point(aisle, bay)[1] + 14 * (aisle > 2)),
    ],
    ids=["plain", "a pillar", "a cross aisle", "an aisle counted backwards", "two blocks"],
)
def test_every_code_stands_at_its_coordinates(at):
    _, layout = build(points=points(at))
    assert faces(layout) == points(at)
    assert {(aisle.width, aisle.rack_depth, aisle.bay_width) for aisle in layout.aisles} == {(1.25, 1, 1.5)}


def test_a_narrow_gap_is_blocked_and_a_wide_one_is_a_cross_aisle():
    narrow, wide = (build(points=points(shifted(by)))[1].aisles[0] for by in (1.5, 3.2))
    assert (bay_labels(narrow.right), narrow.crossings) == (["01", "03", "", "05", "07", "09", "11"], ())
    assert [(crossing.after_bay, crossing.width) for crossing in wide.crossings] == [(2, 3.2)]


def test_aisles_that_run_east_in_millimetres_give_the_same_floor():
    racks, layout = build(points={code: (1000 * y, -1000 * x) for code, (x, y) in points().items()})
    assert faces(layout) == points()
    assert "millimetres" in racks.notes[0]


def test_bays_on_one_line_do_not_face_each_other():
    racks, layout = build(points=points(lambda aisle, bay: (4.0 * aisle, 1.0 * bay)))
    assert (racks.facing, layout.aisles[0].bays) == ("one side", 12)


def test_old_coordinates_of_moved_skus_do_not_bend_the_floor():
    stale = {"A5-01-1": point(2, 3), "A1-03-1": point(4, 8)}
    racks, layout = build([*PLACES, "A5-01-1"], points=points() | stale)
    assert [(aisle.id, aisle.x) for aisle in layout.aisles[:2]] == [("A5", 3.75), ("A4", 7)]
    assert faces(layout)["A1-03-1"] == point(1, 3)
    assert "A5" in racks.notes[0]


def test_useless_coordinates_are_passed_over_with_a_word():
    racks, layout = build(points=dict.fromkeys(PLACES, (0.0, 0.0)))
    assert racks.notes == ("The coordinates were not used, since they do not tell one bay from the next.",)
    assert layout == build()[1]


def test_dimensions_that_do_not_fit_between_measured_aisles_are_refused():
    racks, _ = build(points=points())
    with pytest.raises(InputError, match="overlap"):
        racks.layout(replace(racks.measured, width=2))


def serial_numbers():
    return dict(
        zip(map(str, Random(1).sample(range(500_000, 501_000), len(PLACES))), PLACES.values(), strict=True)
    )


def test_coordinates_alone_place_codes_that_mean_nothing():
    own = {code: point(aisle, bay) for code, (aisle, bay, _) in serial_numbers().items()}
    assert faces(build(own, points=own)[1]) == own


def test_columns_place_codes_that_mean_nothing():
    places = serial_numbers()
    columns = {
        code: dict(zip(("aisle", "bay", "level"), map(str, at), strict=True)) for code, at in places.items()
    }
    slots = slots_of(build(places, columns=columns)[1])
    for code, (aisle, bay, level) in places.items():
        assert slots.place(*slots.find(code)) == (str(aisle), "RL"[bay % 2], ((bay + 1) // 2, level, 1))


def test_columns_for_aisle_and_level_settle_a_code_that_could_be_read_two_ways():
    places = {
        f"{aisle}-{level}-{bay}": (aisle, level)
        for aisle, level, bay in product("AB", range(1, 6), range(1, 5))
    }
    columns = {code: {"aisle": aisle, "level": f"{level:02d}"} for code, (aisle, level) in places.items()}
    racks, layout = build(places, columns=columns)
    assert racks.from_codes
    assert slots_of(layout).address(*slots_of(layout).find("B-5-3")) == "B-L-02-5"
