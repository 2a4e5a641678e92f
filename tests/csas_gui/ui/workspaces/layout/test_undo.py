import random
from dataclasses import replace

import pytest

from csas_gui.project.floor_edits.selection import rect_of, things_of
from csas_gui.project.running import scenario_by_hand
from sim.slots import NO_SLOT, slots_of
from tests.instances import random_plan, random_project

KEYS = ["R", "Shift+R", "Ctrl+D", "Del", "Ctrl+X", "Ctrl+C Ctrl+V", "Left", "Shift+Up", "N", "Shift+N", "G"]


def do_something(planner, chance):
    def point():
        things = list(things_of(planner.layout).values())
        if things and chance.random() < 0.6:
            return rect_of(chance.choice(things)).centre
        return chance.uniform(-5, 25), chance.uniform(-5, 20)

    kind = chance.choice(["tool", "tool", "keys", "keys", "stretch", "value", "arrange"])
    if kind == "tool":
        planner.keys(chance.choice("VVVAWDZBSCCH"))
        planner.drag(*(point() for _ in range(chance.randint(1, 3))))
        planner.keys("V")
    elif kind == "keys":
        planner.keys(f"N {chance.choice(KEYS)}")
    elif kind == "arrange":
        planner.keys("Shift+N Shift+N")
        chance.choice(planner.workspace.commands.arranging).trigger()
    elif planner.layout.aisles:
        aisle = chance.choice(planner.layout.aisles)
        planner.click(aisle.rect.centre)
        if kind == "stretch":
            planner.drag(aisle.point(aisle.length), point())
        else:
            form = planner.side.details.forms["aisle"]
            field = chance.choice([*form.sizes.values(), *form.lengths.values()])
            if field.isVisible() and field.isEnabled():
                planner.type(field, str(chance.randint(1, 5)))


def plans(project):
    return [project.current, project.pinned, project.scenarios[0].plan]


def assert_skus_stayed(before, after):
    old, new = slots_of(before.layout), slots_of(after.layout)
    for was, now in zip(plans(before), plans(after), strict=True):
        for sku, slot, kept in zip(was.skus, was.slots, now.slots, strict=True):
            if slot != NO_SLOT:
                assert kept == new.at(*old.place(slot))
            elif kept != NO_SLOT:  # The slot in which its stock lies was drawn again.
                assert any(kept in new.find(place) for name, place in before.stock.strays if name == sku)


@pytest.mark.parametrize("seed", range(6))
def test_any_run_of_edits_keeps_the_skus_that_it_can_and_is_undone_exactly(planner_with, seed):
    project = random_project(seed, orders=20)
    project = replace(project, pinned=project.current.only(project.current.slots % 5 == 0))
    other_plan = random_plan(seed + 1, project.layout, project.skus)
    project = project.with_scenario(scenario_by_hand(project, "Mine", other_plan))
    planner, chance = planner_with(project), random.Random(seed)
    states = {0: project}
    planner.steps.indexChanged.connect(
        record := lambda index: states.update({index: planner.document.project})
    )
    for _ in range(40):
        do_something(planner, chance)
        assert planner.floor.picture.layout is planner.layout
    planner.steps.indexChanged.disconnect(record)

    count = planner.steps.count()
    assert count >= 15
    for index in reversed(range(count)):
        assert states[index].layout != states[index + 1].layout
        assert_skus_stayed(states[index], states[index + 1])
        planner.steps.undo()
        assert planner.document.project == states[index]
    assert planner.document.project == project
    assert not planner.document.modified
    planner.steps.setIndex(count)
    assert planner.document.project == states[count]
