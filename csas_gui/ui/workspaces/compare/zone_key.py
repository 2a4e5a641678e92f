"""The floor as the charts' key: slots in their zone's colour, and each zone's name on it."""

import numpy as np
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QPainter, QPen

from csas_gui.project import wording
from csas_gui.ui.document.document import Document
from csas_gui.ui.kit import spacing
from csas_gui.ui.kit.floor.colouring import by_sku, by_zone
from csas_gui.ui.kit.floor.shapes import shapes_of
from csas_gui.ui.kit.floor.tool import Pointer, Tool
from csas_gui.ui.kit.floor.viewport import Viewport
from csas_gui.ui.kit.theme import Theme, ink_on, theme
from sim import Layout, Plan
from sim.arrays import Ints
from sim.slots import NO_SLOT, slots_of

_SHADES = np.linspace(0.22, 1.0, 8)


def by_zone_and_picks(layout: Layout, plan: Plan, picks: Ints, theme: Theme) -> Ints:
    """The zone's colour, the stronger the more the slot's SKU is picked."""
    logs = np.log1p(picks)
    shade = np.rint((logs - logs.min()) / (np.ptp(logs) or 1) * (len(_SHADES) - 1)).astype(int)
    shades = np.array([by_zone(layout, theme, strength) for strength in _SHADES])
    return by_sku(layout, plan, shades[shade, plan.slots], theme)


def by_origin(layout: Layout, plan: Plan, baseline: Plan, theme: Theme) -> Ints:
    """Each SKU in the colour of the zone where the baseline has it."""
    return by_sku(layout, plan.only(baseline.placed), by_zone(layout, theme, 0.85)[baseline.slots], theme)


class ZoneKey(Tool):
    def __init__(self, document: Document) -> None:
        self._document = document

    def paint(self, painter: QPainter, viewport: Viewport) -> None:
        layout, metrics = self._document.project.layout, painter.fontMetrics()
        for index, zone in enumerate(layout.zones):
            aisles = [aisle for aisle in layout.aisles if aisle.zone == zone.id]
            if not aisles:
                continue
            middle, colour = aisles[len(aisles) // 2], theme().category(index)
            height = metrics.height() + 2
            badge = QRectF(0, 0, max(metrics.horizontalAdvance(zone.id) + spacing.SMALL, height), height)
            badge.moveCenter(viewport.to_screen(middle.point(middle.length / 2)))
            painter.setPen(QPen(ink_on(colour), 1))
            painter.setBrush(colour)
            painter.drawRoundedRect(badge, height / 2, height / 2)
            painter.drawText(badge, Qt.AlignmentFlag.AlignCenter, zone.id)

    def tip(self, pointer: Pointer) -> str:
        project, plan, baseline = self._document.project, self._document.plan, self._document.baseline_plan
        slots, slot = slots_of(project.layout), shapes_of(project.layout).slot_at(pointer.floor)
        if slot == NO_SLOT:
            return ""
        lines = [f"Zone {project.layout.zones[slots.zone[slot]].id}, slot {slots.label(slot)}"]
        if plan and (sku := plan.occupants(len(slots))[slot]) >= 0:
            lines.append(
                f"{project.skus[sku]}: {wording.count(int(project.history.whole.frequency[sku]), 'pick')}"
            )
            if baseline and (origin := int(baseline.slots[sku])) not in (NO_SLOT, slot):
                lines.append(
                    f"From zone {project.layout.zones[slots.zone[origin]].id}, slot {slots.label(origin)}"
                )
        return "\n".join(lines)
