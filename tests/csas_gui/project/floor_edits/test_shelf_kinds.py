from collections import Counter
from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from csas_gui.project.floor_edits.adding import delete, extract, paste
from csas_gui.project.floor_edits.arranging import move
from csas_gui.project.floor_edits.marking import BayRange
from csas_gui.project.floor_edits.selection import Key
from csas_gui.project.floor_edits.shelf_kinds import (
    paint_shelves,
    rename_kind,
    shelves_by_kind,
    with_kind,
    without_kind,
)
from sim import InputError, ShelfKind
from tests.instances import row

KINDS = {"bin": ShelfKind(0.4), "pallet": ShelfKind(1.2)}
BARE = replace(row("11", bays=4, levels=2), shelves=KINDS)
BINS = paint_shelves(BARE, [BayRange("01", "L", 1, 3)], "bin", level=2)
FIRST = frozenset({Key("aisle", "01")})


@given(
    st.lists(
        st.tuples(st.integers(1, 4), st.integers(1, 4), st.sampled_from([*KINDS, None]), st.integers(0, 2))
    )
)
def test_each_shelf_has_the_kind_that_was_painted_on_it_last(strokes):
    layout, expected = BARE, {(bay, level): None for bay in range(1, 5) for level in (1, 2)}
    for first, last, name, level in strokes:
        layout = paint_shelves(layout, [BayRange("01", "L", first, last)], name, level)
        expected |= {
            shelf: name for shelf in expected if first <= shelf[0] <= last and level in (0, shelf[1])
        }
    assert {shelf: layout.aisles[0].left.shelf(*shelf) for shelf in expected} == expected
    assert shelves_by_kind(layout.aisles) == Counter(expected.values()) + Counter({None: 24})


def test_shelves_follow_their_kind_when_it_is_renamed_or_removed():
    assert shelves_by_kind(rename_kind(BINS, "bin", "tote").aisles)["tote"] == 3
    assert without_kind(BINS, "bin").aisles == BARE.aisles
    with pytest.raises(InputError, match="named pallet already"):
        rename_kind(BINS, "bin", "pallet")


def test_other_edits_keep_the_kinds():
    assert move(BINS, FIRST, 0, 1).shelves == delete(BINS, FIRST).layout.shelves == KINDS


def test_a_pasted_aisle_brings_its_kinds_and_overwrites_none():
    part = extract(BINS, FIRST)
    assert paste(row("1"), part).layout.shelves == {"bin": KINDS["bin"]}
    assert paste(BINS, part).layout.shelves == KINDS
    pasted = paste(with_kind(BARE, "bin", ShelfKind(0.9)), part).layout
    assert (pasted.shelves["bin"].width, pasted.shelves["bin 2"].width) == (0.9, 0.4)
    assert pasted.aisles[-1].left.shelf(1, 2) == "bin 2"
