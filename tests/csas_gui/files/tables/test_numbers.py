import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from csas_gui.files.tables.numbers import read_numbers


@given(
    cents=st.lists(st.integers(-(10**9), 10**9), min_size=1, max_size=5),
    marks=st.sampled_from([",.", ".,", " ,", "'.", "\xa0,"]),
    mostly_whole=st.booleans(),
)
def test_every_countrys_spelling_gives_the_same_number(cents, marks, mostly_whole):
    texts = [f"{each / 100:,.2f}".translate(str.maketrans(",.", marks)) for each in cents]
    assert read_numbers(texts, mostly_whole).values.tolist() == [each / 100 for each in cents]


@pytest.mark.parametrize(
    ("texts", "mostly_whole", "values", "is_open"),
    [
        (["1,200", "40"], True, [1200, 40], True),
        (["1,000", "12,000"], True, [1, 12], True),
        (["1.250", "2"], False, [1.25, 2], False),
        (["1.200", "2,5"], True, [1200, 2.5], False),
        (["1,200", "0,125"], True, [1.2, 0.125], False),
        (["(3)", "3-", "-", "2 pcs", "1e3"], True, [-3, -3, 0, 2, 1000], False),
    ],
)
def test_the_column_settles_what_one_number_leaves_open(texts, mostly_whole, values, is_open):
    numbers = read_numbers(texts, mostly_whole)
    assert (numbers.values.tolist(), numbers.doubt is not None) == (values, is_open)


@pytest.mark.parametrize("text", ["", "many", "1e999", "10x20", "1.2,3.4,5"])
def test_anything_else_is_no_number(text):
    assert math.isnan(read_numbers([text]).values[0])
