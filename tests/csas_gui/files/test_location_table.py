from dataclasses import replace

import pytest

from csas_gui.files.loading.location_table import with_location_table
from csas_gui.files.results.pick_sequence import write_pick_sequence
from csas_gui.files.tables.options import TableFile
from csas_gui.files.tables.places import read_places
from csas_gui.project.floor_edits.grid import Grid
from csas_gui.project.project import Project
from sim.layout import ShelfKind
from sim.routing.sequence import pick_order
from sim.slots import slots_of
from tests.tables import load, write

SIZES = "location,width (cm),depth (cm),height (cm),max weight (kg)\n"


def applied(project, path):
    places = read_places(TableFile(path))
    return with_location_table(project, places, places.summary), str(places.summary)


def kind_at(layout, bay, level):
    return layout.shelves.get(layout.aisles[0].right.shelf(bay, level))


def test_an_exported_sequence_reads_back_as_the_same_order(tmp_path):
    project = Project(layout=Grid(3, 4, 2).layout())
    write_pick_sequence(project, tmp_path / "sequence.csv")
    back, _ = applied(project, tmp_path / "sequence.csv")
    assert len(slots_of(back.layout).sequence) == 48
    assert (
        pick_order(back.layout, back.picking).tolist() == pick_order(project.layout, project.picking).tolist()
    )


def test_the_planners_sequence_is_followed_and_unknown_locations_are_named(tmp_path):
    table = "bin,pick sequence\n01-R-01-1,30\n01-R-02-1,4\n01-R-03-1,10\nX9,1\n"
    project, said = applied(
        Project(layout=Grid(1, 3, 1, two_sided=False).layout()), write(tmp_path, "t.csv", table)
    )
    write_pick_sequence(project, tmp_path / "out.csv")
    assert (tmp_path / "out.csv").read_text().split()[2:] == ["01-R-02-1,10", "01-R-03-1,20", "01-R-01-1,30"]
    assert "The floor lacks 1 location, whose details were not used: X9." in said


def test_equal_shelves_become_one_kind_and_unlisted_ones_stay_without_limits(tmp_path):
    rows = "01-R-01-1,120,60,40,80\n01-R-02-1,120,60,40,80\n01-R-01-2,120,60,0,\n"
    project, said = applied(Project(layout=Grid(1, 2, 2).layout()), write(tmp_path, "t.csv", SIZES + rows))
    assert project.layout.aisles[0].right.shelves == ("120 × 60 × 40 cm, 80 kg",)
    kinds = [kind_at(project.layout, bay, level) for bay, level in ((2, 1), (1, 2), (2, 2))]
    assert kinds == [ShelfKind(1.2, 0.6, 0.4, 80), ShelfKind(1.2, 0.6), None]
    assert "zero or absurd" in said


def test_a_list_of_current_locations_brings_its_shelf_sizes_or_says_why_not(tmp_path):
    def loaded(heading):
        current = f"sku,location,{heading}\na,01-R-01-1,40\n"
        return load(tmp_path, "order,sku\n1,a\n", layout=Grid(1, 2, 2).layout(), current=current)

    assert kind_at(loaded("shelf height (cm)").project.layout, 1, 1) == ShelfKind(height=0.4)
    assert "no unit is given for: shelf height" in str(loaded("shelf height").summaries[-1])


@pytest.mark.parametrize(
    ("rows", "width", "load"),
    [("01-R-01-1,90,60,40,30\n", 0.9, 30), ("01-R-01-1-1,40,60,40,10\n01-R-01-1-2,30,60,40,20\n", 0.9, 30)],
    ids=["the whole shelf", "its positions"],
)
def test_no_position_gets_more_room_than_the_table_gives_it(tmp_path, rows, width, load):
    layout = Grid(1, 1, 1, positions=3, two_sided=False).layout()
    aisle = replace(layout.aisles[0], right=replace(layout.aisles[0].right, shelves=("low",)))
    layout = replace(layout, aisles=(aisle,), shelves={"low": ShelfKind(seconds=4)})
    project, _ = applied(Project(layout=layout), write(tmp_path, "t.csv", SIZES + rows))
    assert kind_at(project.layout, 1, 1) == ShelfKind(width, 0.6, 0.4, load, seconds=4)
