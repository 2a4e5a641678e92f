from dataclasses import replace

import pytest
from PySide6.QtCore import QPoint, QPointF, QRectF, Qt

from csas_gui.ui.kit.floor.shapes import shapes_of
from csas_gui.ui.kit.floor.tool import Layer
from csas_gui.ui.kit.floor.view import FloorView
from csas_gui.ui.kit.floor.viewport import Viewport
from csas_gui.ui.kit.theme import theme
from sim import Crossing
from sim.layout import SIDES
from sim.slots import NO_SLOT, slots_of
from tests.instances import scattered_layout


@pytest.mark.parametrize("crossings", [(), (Crossing(1, 2.0), Crossing(2, 0.5))])
@pytest.mark.parametrize("seed", range(4))
def test_each_slot_is_drawn_in_its_bay_with_level_1_at_the_walkway(seed, crossings):
    layout = scattered_layout(seed, aisles=8)
    layout = replace(
        layout,
        aisles=tuple(replace(a, x=50 * n, crossings=crossings) for n, a in enumerate(layout.aisles)),
    )
    slots, shapes = slots_of(layout), shapes_of(layout)
    for slot in range(len(slots)):
        aisle, side = layout.aisles[slots.aisle[slot]], SIDES[slots.side[slot]]
        outward = aisle.width / 2 + aisle.rack_depth * (slots.level[slot] - 0.5) / aisle.rack(side).levels
        assert shapes.slot_at(aisle.point(slots.depth[slot], outward if side == "R" else -outward)) == slot
        assert all(shapes.slot_at(aisle.point(depth, outward)) == NO_SLOT for depth in aisle.openings)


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


def test_the_scale_bar_gives_way_to_what_a_layer_keeps_clear(qtbot):
    view, layer = FloorView(), Layer()
    qtbot.addWidget(view)
    view.layers.append(layer)

    def colours_in_corner():
        image = view.grab().toImage()
        return len({image.pixel(x, y) for x in range(60) for y in range(16)})

    assert colours_in_corner() > 1
    layer.keep_clear = QRectF(30, 4, 150, 22)
    assert colours_in_corner() == 1
