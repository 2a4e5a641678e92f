"""Building a floor from a few numbers."""

from collections.abc import Callable

from PySide6.QtWidgets import QWidget

from csas_gui.project.floor_edits.grid import Arrangement, Grid
from csas_gui.project.floor_edits.review import usable_slots
from csas_gui.project.project import Unit
from csas_gui.ui.kit.fields import MOST_BAYS, MOST_LEVELS, MOST_POSITIONS, ChoiceField, NumberField
from csas_gui.ui.panels.new_floor.floor_dialog import Draft, FloorDialog
from sim.layout import MAX_AISLES


class GridDialog(FloorDialog):
    """It starts with a floor that holds `sku_count` SKUs."""

    def __init__(self, parent: QWidget | None = None, sku_count: int = 0, unit: Unit = "m") -> None:
        super().__init__(parent, "Floor from a few numbers", unit)
        self._sku_count = sku_count
        start = Grid.to_hold(sku_count)
        self.aisles = NumberField("Aisles", 1, MAX_AISLES, start.aisles)
        self.bays = NumberField("Bays", 1, MOST_BAYS, start.bays, "Bays along one side of an aisle")
        self.levels = NumberField("Levels", 1, MOST_LEVELS, start.levels, "Shelves above each other in a bay")
        self.positions = NumberField("Positions", 1, MOST_POSITIONS, tip="SKUs side by side on one shelf")
        self.sides = ChoiceField("Racks", {True: "On both sides", False: "On one side"})
        fields = self.aisles, self.bays, self.levels, self.positions, self.sides
        self.ask("Aisles and racks", *fields)
        self.aisles.setFocus()
        self.rebuild()

    def recipe(self) -> Callable[[], Draft]:
        numbers = self.aisles.number, self.bays.number, self.levels.number, self.positions.number
        grid, skus = Grid(*numbers, self.sides.choice, Arrangement(**self.answers)), self._sku_count

        def build() -> Draft:
            layout = grid.layout()
            short = usable_slots(layout) < skus
            return Draft(layout, (f"These are too few slots for your {skus:,} SKUs.",) if short else ())

        return build
