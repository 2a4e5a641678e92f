from datetime import date

import pytest
from hypothesis import given
from hypothesis import strategies as st

from csas_gui.files.tables.dates import read_dates
from csas_gui.files.tables.problems import AmbiguousDates
from sim import InputError


def read(*values, day_first=None):
    return read_dates(values, day_first, lambda index: f"row {index + 2}")


def days(*values, **options):
    return [str(time)[:10] for time in read(*values, **options).times]


@pytest.mark.parametrize(
    "text",
    [
        "2024-03-14",
        "2024/3/14",
        "20240314",
        "14032024",
        "14.03.2024",
        "14/3/24",
        "3/14/2024",
        "14-Mar-24",
        "14MAR2024",
        "14MAR2024:08:30:00",
        "2024-03-14-08.30.00.000000",
        "March 14th, 2024",
        "Thursday, 14 March 2024",
        "14. März 2024",
        "14 de marzo de 2024",
        "2024年3月14日",
        "45365",
        "45365,75",
        "1710417600",
        "2024-03-14T23:30:00-05:00",
        "2024-03-14 08:00:00.123 UTC",
        "3/14/2024 11:59 PM",
        "20240314083000",
        "Thu Mar 14 08:00:00 2024",
    ],
)
def test_usual_spellings(text):
    assert days(text) == ["2024-03-14"]


@pytest.mark.parametrize("text", ["", "soon", "31/02/2024", "0000-00-00", "9999-12-31", "17", "08:30"])
def test_what_is_no_date(text):
    assert days(text) == ["NaT"]


def test_times_of_day():
    times = read("2024-03-14 12:05 AM", "2024-03-14 12:05 pm", "45365.75").times
    assert [str(time)[11:16] for time in times] == ["00:05", "12:05", "18:00"]


@given(
    st.lists(st.dates(date(2023, 1, 1), date(2024, 12, 31)), max_size=8),
    st.sampled_from(["%d/%m/%Y", "%m/%d/%Y", "%d.%m.%y", "%m-%d-%Y %H:%M", "%Y%m%d"]),
)
def test_one_late_day_settles_the_whole_column(dates, spelling):
    dates = [*dates, date(2024, 5, 30), date(2024, 5, 13)]
    assert days(*(each.strftime(spelling) for each in dates)) == [each.isoformat() for each in dates]


def test_an_open_question_is_asked_and_an_answer_settles_it():
    with pytest.raises(AmbiguousDates, match=r"row 3.*1 February 2024 or 2 January 2024.*--day-first"):
        read("01/01/2024", "01/02/2024")
    assert days("01/02/2024", day_first=True) == ["2024-02-01"]
    assert days("01/02/2024", day_first=False) == ["2024-01-02"]


def test_the_column_outranks_the_answer():
    assert days("01/02/2024", "13/02/2024", day_first=False)[0] == "2024-02-01"


def test_both_orders_in_one_column_are_refused():
    with pytest.raises(InputError, match=r"row 2.*day first.*row 3.*month first"):
        read("13/01/2024", "01/13/2024")


def test_a_short_year_may_come_first():
    assert days("24-01-05", "24-01-28") == ["2024-01-05", "2024-01-28"]


def test_dates_that_a_spreadsheet_half_converted_are_noticed():
    assert read("2024-01-03", "2024-02-03", "2024-12-03", "13/03/2024").half_converted
    assert not read("2024-03-01", "2024-03-02", "2024-03-12", "13/03/2024").half_converted
