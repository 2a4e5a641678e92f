"""Shows a layout file before it is imported."""

from PySide6.QtWidgets import QWidget

from csas_gui.project.wording import count
from csas_gui.ui.kit import spacing
from csas_gui.ui.kit.floor.view import FloorView
from csas_gui.ui.kit.widgets import column, label, restyle
from csas_gui.ui.panels.importing.entry import Entry
from sim import Layout
from sim.faults import faults_of
from sim.slots import slots_of


class LayoutPanel(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.message = label(wrap=True)
        self._floor = FloorView()
        box = column(self.message, gap=spacing.MEDIUM)
        box.addWidget(self._floor, 1)
        self.setLayout(box)

    def show_entry(self, entry: Entry) -> None:
        layout = entry.layout
        if layout is None:
            text, tone = (entry.error, "bad") if entry.error else ("Opening…", "muted")
        elif faults := faults_of(layout):
            text, tone = (
                f"{faults[0].message} You can import it, and mend it in the Layout workspace.",
                "caution",
            )
        else:
            slots, aisles = count(len(slots_of(layout)), "slot"), count(len(layout.aisles), "aisle")
            text, tone = f"{slots} in {aisles} and {count(len(layout.zones), 'zone')}.", ""
        self.message.setText(text)
        restyle(self.message, "role", tone)
        self._floor.show_floor(layout or Layout())
        self._floor.fit()
