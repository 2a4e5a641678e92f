import pytest
from PySide6.QtCore import QPoint, QPointF, Qt

from csas_gui.ui.kit.floor.shapes import shapes_of
from csas_gui.ui.kit.floor.view import FloorView
from csas_gui.ui.kit.floor.viewport import Viewport
from csas_gui.ui.kit.theme import theme
from sim.layout import SIDES
from sim.slots import slots_of
from tests.instances import scattered_layout


@pytest.mark.parametrize("seed", range(4))
def test_each_slot_is_drawn_in_its_bay_with_level_1_at_the_walkway(seed):
    layout = scattered_layout(seed, aisles=8)
    slots, shapes = slots_of(layout), shapes_of(layout)
    for slot in range(len(slots)):
        aisle, side = layout.aisles[slots.aisle[slot]], SIDES[slots.side[slot]]
        outward = aisle.width / 2 + aisle.rack_depth * (slots.level[slot] - 0.5) / aisle.rack(side).levels
        assert shapes.slot_at(aisle.point(slots.depth[slot], outward if side == "R" else -outward)) == slot


def test_zooming_keeps_the_floor_under_the_cursor():
    viewport, cursor = Viewport(800, 600, (3, 4), 12), QPointF(100, 50)
    assert viewport.zoomed(2.5, cursor).to_floor(cursor) == pytest.approx(viewport.to_floor(cursor))


def test_the_view_paints_each_slot_in_its_colour_after_a_pan(qtbot):
    layout, view = scattered_layout(1, aisles=2), FloorView()
    qtbot.addWidget(view)
    colours = theme().heat(slots_of(layout).depth / 6)
    view.resize(900, 900)
    view.show_floor(layout, colours)
    view.fit()
    before = view.viewport.to_screen((0, 0))
    qtbot.mousePress(view, Qt.LeftButton, pos=QPoint(50, 50))
    qtbot.mouseMove(view, QPoint(65, 60))
    qtbot.mouseRelease(view, Qt.LeftButton, pos=QPoint(65, 60))
    assert view.viewport.to_screen((0, 0)) - before == QPointF(15, 10)
    image = view.grab().toImage()
    centres = (view.viewport.to_screen(shapes_of(layout).rect(slot).centre) for slot in range(len(colours)))
    assert [image.pixel(centre.toPoint()) for centre in centres] == colours.tolist()
