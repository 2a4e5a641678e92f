"""The zones: their names, blocks, depots and pickers."""

from functools import partial

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import QHeaderView, QTreeWidget, QTreeWidgetItem, QWidget

from csas_gui.project import wording
from csas_gui.project.floor_edits.selection import Key
from csas_gui.project.floor_edits.shaping import checked_name
from csas_gui.project.floor_edits.zoning import empty_zones, rename_zone, set_zones, without_zones
from csas_gui.ui.kit import spacing
from csas_gui.ui.kit.fields import ChoiceField, NameField, NumberField, field_grid, shared
from csas_gui.ui.kit.floor.colouring import tint
from csas_gui.ui.kit.theme import theme
from csas_gui.ui.kit.widgets import button, column, framed, label
from csas_gui.ui.workspaces.layout.editor import Editor
from sim import Zone
from sim.layout import MAX_PICKERS

_COLUMNS = ["Zone", "Block", "Depot", "Pickers", "Slots"]


class ZonesPanel(QWidget):
    """The chosen zones are those of the selected aisles, and any empty ones that are marked in the list."""

    def __init__(self, editor: Editor) -> None:
        super().__init__()
        self._editor = editor
        self._chosen: set[str] = set()
        self.table = QTreeWidget()
        self.table.setAccessibleName("Zones")
        self.table.setRootIsDecorated(False)
        self.table.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.table.header().setStretchLastSection(False)
        self.table.setHeaderLabels(_COLUMNS)
        self.table.setSelectionMode(QTreeWidget.SelectionMode.ExtendedSelection)
        self.table.header().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        self.table.header().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        self.name = NameField("Zone name")
        self.block = NameField("Block", "Zones with the same block name hold one class of SKUs")
        self.depot = ChoiceField("Depot", tip="Where the zone’s trips begin and end")
        self.pickers = NumberField("Pickers", 1, MAX_PICKERS, tip="How many pickers work in the zone at once")
        self._form = framed(
            field_grid(("Name, block", self.name, self.block), ("Depot, pickers", self.depot, self.pickers))
        )
        self._advice = label(
            "Choose a zone to change it. Make new ones with the Zone tool.", "muted", wrap=True
        )
        self.remove = button("Remove empty zone", self._remove, "delete", tip="It has no aisles")
        self.setLayout(column(self.table, self._form, self.remove, self._advice, margin=spacing.MEDIUM))
        self.table.itemSelectionChanged.connect(self._select_aisles)
        self.name.entered.connect(self._rename)
        self.block.entered.connect(self._set_block)
        self.depot.entered.connect(partial(self._set, "depot"))
        self.pickers.entered.connect(partial(self._set, "pickers"))

    def refresh(self) -> None:
        layout, selection = self._editor.saved, self._editor.selection
        slots = dict.fromkeys(layout.zone_index, 0)
        for aisle in layout.aisles:
            slots[aisle.zone] += sum(rack.size - len(rack.blocked) for _, rack in aisle.racks())
        self._chosen = {aisle.zone for aisle in layout.aisles if Key("aisle", aisle.id) in selection}
        empty = empty_zones(layout)
        if self._chosen <= self._marked():  # Or else the planner has since chosen on the floor.
            self._chosen |= self._marked() & empty
        self.remove.setVisible(bool(self._chosen & empty))
        with QSignalBlocker(self.table):
            while self.table.topLevelItemCount() > len(layout.zones):
                self.table.takeTopLevelItem(len(layout.zones))
            for index, zone in enumerate(layout.zones):
                item = self.table.topLevelItem(index) or QTreeWidgetItem(self.table)
                texts = (
                    zone.id,
                    zone.block,
                    zone.depot or wording.MISSING,
                    f"{zone.pickers:,}",
                    f"{slots[zone.id]:,}",
                )
                for place, text in enumerate(texts):
                    item.setText(place, text)
                item.setData(0, Qt.ItemDataRole.DecorationRole, tint(index, theme()))
                item.setSelected(zone.id in self._chosen)
        self._show_zones([zone for zone in layout.zones if zone.id in self._chosen])

    def _show_zones(self, zones: list[Zone]) -> None:
        self._form.setVisible(bool(zones))
        self._advice.setVisible(not zones)
        self.name.setEnabled(len(zones) == 1)
        self.name.setText(shared(zone.id for zone in zones) or "")
        self.block.setText(shared(zone.block for zone in zones) or "")
        depots = {depot.id: depot.id for depot in self._editor.saved.depots}
        self.depot.setEnabled(bool(depots))
        self.depot.offer(depots, shared(zone.depot for zone in zones))
        self.pickers.show_value(shared(zone.pickers for zone in zones))

    def _marked(self) -> set[str]:
        return {item.text(0) for item in self.table.selectedItems()}

    def _select_aisles(self) -> None:
        zones, aisles = self._marked(), self._editor.saved.aisles
        self._editor.select(frozenset(Key("aisle", aisle.id) for aisle in aisles if aisle.zone in zones))
        self.refresh()

    def _remove(self) -> None:
        self._editor.apply(
            "Remove zone", lambda layout: without_zones(layout, self._chosen & empty_zones(layout))
        )

    def _rename(self, name: str) -> None:
        for zone in self._chosen:
            self._editor.apply("Rename zone", partial(rename_zone, old=zone, new=name))

    def _set_block(self, block: str) -> None:
        self._editor.apply(
            "Change block", lambda layout: set_zones(layout, self._chosen, block=checked_name(block))
        )

    def _set(self, name: str, value: object) -> None:
        self._editor.apply(f"Change {name}", lambda layout: set_zones(layout, self._chosen, **{name: value}))
