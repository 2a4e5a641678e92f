import json
from pathlib import Path

import pytest

from csas_gui.files.layout_file import read_layout
from csas_gui.start import main
from sim.slots import slots_of

FLOOR = ["floor", "bins.csv", "--out", "layout.json"]
CODES = [f"{row:02d}-{bay:02d}-{level}" for row in range(1, 5) for bay in range(1, 9) for level in (1, 2)]


@pytest.fixture(autouse=True)
def _bins(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("bins.csv").write_text("\n".join(["location", *CODES, "DOCK"]))


def built():
    return read_layout(Path("layout.json"), walkable=True)


def test_it_counts_the_codes_and_says_what_it_assumed(capsys):
    assert main([*FLOOR, "--json"]) == 0
    printed = capsys.readouterr()
    result = json.loads(printed.out)
    assert [result[key] for key in ("aisles", "placed", "unplaced")] == [4, 64, 1]
    assert "DOCK" in printed.err
    for flag in ("--depot", "--walkway 2", "--rack-rows", "--rear-aisle"):
        assert flag in " ".join(result["assumed"])
    assert set(slots_of(built()).by_code) == set(CODES)


def test_what_the_flags_give_is_built_and_not_called_assumed(capsys):
    lengths = ["--bay-width", "1", "--rack-depth", "0.5", "--walkway", "2", "--setback", "1"]
    crossing = ["--rear-aisle", "--middle-aisles", "1", "--cross-width", "2"]
    assert main([*FLOOR, "--rack-rows", "--depot", "03/04", "--depot-behind", *lengths, *crossing]) == 0
    assert "Assumed" not in capsys.readouterr().out
    layout = built()
    assert [(aisle.x, aisle.openings) for aisle in layout.aisles] == [(0, (0, 6, 12)), (3, (0, 6, 12))]
    assert (layout.depots[0].x, layout.depots[0].y) == (3, 14)


def test_a_table_gives_coordinates_sequence_and_sizes_at_once():
    rows = (f"{code},{3 * int(code[:2])},{int(code[3:5])},{-at},50" for at, code in enumerate(CODES))
    Path("bins.csv").write_text("\n".join(["location,x,y,pick sequence,height (cm)", *rows]))
    assert main(FLOOR) == 0
    layout, slots = built(), slots_of(built())
    assert [aisle.x for aisle in layout.aisles] == [3, 6, 9, 12]
    assert [kind.height for kind in layout.shelves.values()] == [0.5]
    assert slots.sequence[slots.find("01-02-1")[0]] == -2


@pytest.mark.parametrize(
    ("flags", "said"),
    [
        (["--depot", "Z9"], "one of the aisles 01, 02, 03, 04"),
        (["--depot", "1.5,3"], "stands in a rack"),
        (["--walkway", "0"], "--walkway must be at least 0.01 m"),
        (["--middle-aisles", "4"], "4 bays, which is too few for 4 middle cross aisles"),
        (["--rack-rows", "--bays", "one-side"], "--bays does not go with it"),
    ],
)
def test_bad_flags_get_one_sentence_and_no_file(capsys, flags, said):
    assert main([*FLOOR, *flags]) == 2
    assert said in capsys.readouterr().err
    assert not Path("layout.json").exists()
