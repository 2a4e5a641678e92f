"""The floor in the colours of its zones, blocks, storage classes or shelves, with a legend for each."""

from typing import NamedTuple

import numpy as np
from PySide6.QtGui import QColor

from csas_gui.project.floor_edits.marking import storage_classes
from csas_gui.ui.kit.floor.colouring import tint
from csas_gui.ui.kit.theme import mix, theme
from sim import Layout
from sim.arrays import Ints
from sim.shelves import slot_sizes_of
from sim.slots import slots_of

Swatches = tuple[tuple[str, QColor], ...]


class Colours(NamedTuple):
    slots: Ints
    legend: Swatches


def zones(layout: Layout) -> Colours:
    return _coded(slots_of(layout).zone, _legend([f"Zone {zone.id}" for zone in layout.zones]))


def blocks(layout: Layout) -> Colours:
    return _coded(slots_of(layout).block, _legend([f"Block {block}" for block in layout.blocks]))


def classes(layout: Layout) -> Colours:
    names, slots = storage_classes(layout), slots_of(layout)
    entries = np.full(len(slots), len(names))
    entries[list(slots.storage_class)] = [names.index(name) for name in slots.storage_class.values()]
    return _coded(entries, (*_legend(names), _neither("No class")))


def shelves(layout: Layout) -> Colours:
    sizes, names = slot_sizes_of(layout), [*layout.shelves, None]
    return _coded(np.array([names.index(name) for name in sizes.shelf])[sizes.of_slot], shelf_legend(layout))


def shelf_legend(layout: Layout) -> Swatches:
    return (*_legend(list(layout.shelves)), _neither("No kind: anything fits"))


def _neither(text: str) -> tuple[str, QColor]:
    return text, mix(theme().floor, theme().wall, 0.4)


def _legend(names: list[str]) -> Swatches:
    return tuple((name, tint(index, theme())) for index, name in enumerate(names))


def _coded(entries: Ints, legend: Swatches) -> Colours:
    return Colours(np.array([colour.rgba() for _, colour in legend], np.uint32)[entries], legend)
