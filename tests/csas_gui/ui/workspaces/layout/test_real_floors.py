"""Cross aisles, shelves, guesses and stock."""

from dataclasses import replace

from csas_gui.project.stock import Stock
from sim import Crossing, ItemSize
from sim.slots import slots_of
from tests.instances import paper_project

GUESSES = frozenset({"depot", "dimensions", "picking"})


def test_one_stroke_opens_every_aisle_and_another_cuts_them(planner_with):
    planner = planner_with(paper_project())
    planner.keys("C")
    planner.drag((-3, 8.5), (11, 9))
    planner.drag((-3, 3.2), (5, 3.2))
    assert [aisle.rear for aisle in planner.layout.aisles] == [1.5] * 3
    assert [aisle.crossings for aisle in planner.layout.aisles] == [(Crossing(1),), (Crossing(1),), ()]
    assert planner.steps.count() == 2
    assert planner.document.project.current == paper_project().current
    planner.choose(planner.workspace.toolbox.tool.adds, "Remove")
    planner.drag((-3, 4.5), (11, 4.5))
    planner.drag((-3, 8.5), (11, 8.5))
    assert planner.layout == paper_project().layout


def test_cross_aisles_take_exact_values_and_refuse_a_bay_past_the_last(planner_with):
    planner = planner_with(paper_project())
    planner.click((0, 3))
    form = planner.side.details.forms["aisle"].cross_aisles
    planner.choose(form.far_end, "Open")
    planner.type(form.rear, "2")
    form.add.click()
    planner.type(form.rows[0].after_bay, "2")
    planner.type(form.rows[0].gap, "4")
    planner.type(form.rows[0].after_bay, "3")
    assert "cannot have a crossing after bay 3" in planner.workspace.toolbox.message.full_text
    assert (planner.layout.aisles[0].openings, form.rows[0].after_bay.number) == ((0, 7, 13), 2)
    form.rows[0].remove.click()
    assert planner.layout.aisles[0].openings == (0, 9)


def test_the_grip_shortens_an_aisle_past_its_crossing(planner_with):
    planner = planner_with(paper_project())
    planner.keys("C")
    planner.click((0, 5))
    planner.keys("V")
    planner.click((0, 2))
    assert planner.layout.aisles[0].crossings == (Crossing(2),)
    planner.drag((0, 10), (0, 5))
    assert (planner.layout.aisles[0].bays, planner.layout.aisles[0].crossings) == (2, ())


def test_a_usual_kind_is_painted_renamed_and_resized(planner_with):
    planner = planner_with(replace(paper_project(), sku_sizes={"a": ItemSize(0.5, 0.5, 0.5)}))
    planner.keys("H")
    panel = planner.workspace.toolbox.tool.kinds
    planner.click((30, 0))
    assert panel.isVisible()
    assert not planner.steps.count()
    planner.drag((-2.5, 1.5), (-1.2, 4))
    planner.type(panel.name, "Floor")
    planner.type(panel.sizes["height"], "0.4")
    planner.type(panel.load, "0")
    planner.type(panel.seconds, "2.5")
    assert [planner.layout.aisles[0].left.shelf(bay, 1) for bay in (1, 2, 3)] == ["Floor", "Floor", None]
    kind = planner.layout.shelves["Floor"]
    assert (kind.height, kind.max_weight, kind.seconds) == (0.4, None, 2.5)
    assert planner.listed(planner.side.problems)[0].startswith("Too large or too heavy for the slot: a.")
    panel.add.click()
    assert planner.layout.shelves[panel.chosen] == kind
    panel.remove.click()
    assert "Kind 1" not in planner.layout.shelves


def test_only_an_edit_of_what_was_guessed_settles_the_guess(planner_with):
    planner = planner_with(replace(paper_project(), assumed=GUESSES))
    details = planner.side.details
    planner.keys("Ctrl+A Up Down Esc")
    assert planner.document.project.assumed == GUESSES
    assert all(note.isVisible() for note in details.guesses.values())
    planner.keys("D")
    planner.click((8, -2))
    assert [(depot.x, depot.y) for depot in planner.layout.depots] == [(8, -2)]
    assert planner.document.project.assumed == {"dimensions", "picking"}
    planner.keys("V")
    planner.click((0, 3))
    planner.type(details.forms["aisle"].lengths["bay_width"], "1")
    assert planner.document.project.assumed == {"picking"}
    planner.steps.undo()
    details.guesses["dimensions"].confirm.click()
    assert planner.document.project.assumed == {"picking"}


def test_stock_in_a_deleted_slot_is_named(planner_with):
    project = paper_project()
    (slot,) = slots_of(project.layout).find("03-R-02-1")
    planner = planner_with(replace(project, stock=Stock({slot: "a"})))
    planner.click((8, 3))
    planner.keys("Del")
    assert "03-L-01-1 (d), 03-R-02-1 (a)" in planner.listed(planner.side.problems)[0]
    assert "Stock lies in 2 places" in planner.workspace.toolbox.message.full_text
