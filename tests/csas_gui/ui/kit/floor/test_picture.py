from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtGui import QColor, QImage, QPainter

from csas_gui.ui.kit.floor.picture import FloorPicture
from csas_gui.ui.kit.floor.shapes import shapes_of
from csas_gui.ui.kit.floor.viewport import Viewport
from csas_gui.ui.kit.theme import LIGHT
from sim import Aisle, Rack
from sim.layout import HEADINGS
from tests.instances import row


@pytest.mark.parametrize("heading", HEADINGS)
def test_each_slot_has_its_own_colour_unless_it_is_blocked(qapp, heading):
    left = Rack(3, 2, 2, blocked=frozenset({(1, 2, 1)}))
    layout = replace(row("1"), aisles=(Aisle("01", "1", 0, 0, heading, left, Rack(2)),))
    colours = np.arange(14, dtype=np.uint32) + np.uint32(0xFF204000)
    viewport, image = Viewport.fitting(layout.bounds, 600, 600), QImage(600, 600, QImage.Format.Format_RGB32)
    with QPainter(image) as painter:
        FloorPicture(layout, LIGHT, colours).paint(painter, viewport)
    centres = [viewport.to_screen(shapes_of(layout).rect(slot).centre).toPoint() for slot in range(14)]
    seen = [image.pixel(centre) for centre in centres]
    assert np.flatnonzero(seen != colours).tolist() == [left.offset((1, 2, 1))]
    assert QColor(seen[2]).lightness() > 128


@pytest.mark.parametrize("rear", [None, 1.5])
def test_only_a_dead_end_is_barred(qapp, rear):
    aisle = replace(row("1").aisles[0], rear=rear)
    viewport, image = Viewport(400, 400, (0, 4), 30), QImage(400, 400, QImage.Format.Format_RGB32)
    with QPainter(image) as painter:
        FloorPicture(replace(row("1"), aisles=(aisle,)), LIGHT).paint(painter, viewport)
    end, walkway = (image.pixelColor(viewport.to_screen((0, depth)).toPoint()).name() for depth in (7, 4))
    assert (end == LIGHT.wall) == (walkway == LIGHT.floor) == (rear is None)
