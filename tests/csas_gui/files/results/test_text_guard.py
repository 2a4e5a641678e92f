import pytest
from hypothesis import given
from hypothesis import strategies as st

from csas_gui.files.results.text_guard import guard, unguard


@pytest.mark.parametrize("text", ["=1+1", "+A1", "-2+3", "@SUM(A1)", "\t=1", "'=1"])
def test_what_a_spreadsheet_would_run_gets_an_apostrophe(text):
    assert guard(text) == f"'{text}"


@pytest.mark.parametrize("text", ["0017", "'x", "a=b", ""])
def test_other_text_is_left_alone(text):
    assert guard(text) == unguard(text) == text


@given(st.text("'=+-@\tx1", max_size=5))
def test_unguard_undoes_guard(text):
    assert unguard(guard(text)) == text
