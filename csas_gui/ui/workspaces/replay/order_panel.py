"""Finding an order, and its split over zones and its pick list under each plan."""

from collections.abc import Mapping
from itertools import zip_longest

import numpy as np
from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QLineEdit, QWidget

from csas_gui.project import wording
from csas_gui.project.project import Unit
from csas_gui.ui.kit import spacing
from csas_gui.ui.kit.icons import icon
from csas_gui.ui.kit.swatch import swatch
from csas_gui.ui.kit.theme import theme
from csas_gui.ui.kit.widgets import button, column, label, restyle, row
from csas_gui.ui.workspaces.replay.side_table import SideTable
from csas_gui.ui.workspaces.replay.study import Side, Study
from sim.arrays import Ints
from sim.slots import NO_SLOT, slots_of

_HINT = "Find an order by its number, or click a picker on the floor."


class OrderPanel(QWidget):
    searched = Signal(str)
    play_alone = Signal(int)
    show_in_day = Signal(int)

    def __init__(self) -> None:
        super().__init__()
        self.order: int | None = None
        self._study: Study | None = None
        self._unit: Unit = "m"
        self._ranked = "", 0
        self._sku_names: Mapping[str, str] = {}
        self.search = QLineEdit(placeholderText="Order number", clearButtonEnabled=False)
        self.search.setAccessibleName("Find an order by number")
        self.search.setToolTip("Type an order's number and press Enter (Ctrl+F)")
        self.search.addAction(icon("search", "muted"), QLineEdit.ActionPosition.LeadingPosition)
        self.search.returnPressed.connect(self._search)
        again = "Press again for the next."
        self.longest = button("Longest", self._next_longest, tip=f"The order with the longest walk. {again}")
        self.improved = button(
            "Most improved", self._next_improved, tip=f"The order that the proposal shortens most. {again}"
        )
        self.alone = button(
            "Replay alone", self._play_alone, "play", tip="Replay only this order, or its cart"
        )
        self.in_day = button("Show in its day", self._show_in_day, "clock", tip="Go to when it is started")
        self.title = label(_HINT, "muted", wrap=True)
        self.title.setMinimumWidth(1)
        self.table = SideTable("The order's split over zones and its pick list", first_share=0.28)
        for each in (self.longest, self.improved, self.alone, self.in_day):
            each.setFocusPolicy(Qt.FocusPolicy.TabFocus)  # So that Space still pauses after a click.
        ranked, replays = row(self.longest, self.improved), row(self.alone, self.in_day)
        self.setLayout(column(self.search, ranked, self.title, self.table, replays, gap=6))
        self.setContentsMargins(0, spacing.SMALL, 0, 0)

    def show_study(self, study: Study | None, unit: Unit, sku_names: Mapping[str, str]) -> None:
        same_orders = study and self._study and study.orders is self._study.orders
        self._study, self._unit, self._sku_names = study, unit, sku_names
        self.search.setEnabled(study is not None)
        self.longest.setEnabled(study is not None)
        self.improved.setEnabled(study is not None and len(study.most_improved_orders) > 0)
        self.show_order(self.order if same_orders else None)

    def show_order(self, order: int | None) -> None:
        self.order, study = order, self._study
        self.alone.setEnabled(order is not None)
        self.in_day.setEnabled(order is not None)
        self.table.start([side.name for side in study.sides] if study else [])
        if study is None or order is None:
            self.say(_HINT, "muted")
            return
        picks = wording.count(len(study.orders.skus_in(order)), "pick")
        self.say(
            f"Order {study.orders.ids[order]} · {picks} · {study.day_names[study.day_of(order)]}", "heading"
        )
        self._list_split(study, order)
        self._list_picks(study, order)
        self._list_cart(study, order)

    def say(self, text: str, role: str) -> None:
        self.title.setText(text)
        restyle(self.title, "role", role)

    def _list_split(self, study: Study, order: int) -> None:
        walks, waits, parts = [], [], []
        for side in study.sides:
            trips = side.shift.trips
            batch = trips.batches.of_order[order]
            own = np.flatnonzero(trips.batch == batch)
            walks.append(wording.length(float(trips.distance[own].sum()), self._unit))
            waits.append(wording.duration(float(side.shift.waits[batch]) if len(own) > 1 else None))
            parts.append({int(trips.zone[trip]): (trips.lines[trip], trips.distance[trip]) for trip in own})
        on_carts = any(side.shift.trips.batches.sizes.max() > 1 for side in study.sides)
        self.table.add_row(["Cart's walk" if on_carts else "Walk", *walks])
        if len(study.layout.zones) == 1:
            return
        self.table.add_row(["Parts wait", *waits], "From its first part coming back to its last, in its day")
        self.table.add_heading("Split over zones: walk (picks)")
        for zone in sorted(set().union(*parts)):
            texts = [
                f"{wording.length(part[zone][1], self._unit)} ({part[zone][0]})"
                if zone in part
                else wording.MISSING
                for part in parts
            ]
            item = self.table.add_row([f"Zone {study.layout.zones[zone].id}", *texts])
            item.setIcon(0, swatch(theme().category(zone)))

    def _list_picks(self, study: Study, order: int) -> None:
        slots = slots_of(study.layout)
        self.table.add_heading("Pick list: SKU, slot")
        for sku in _in_walking_order(study.sides[-1], order):
            name, places = study.orders.skus[sku], [int(side.plan.slots[sku]) for side in study.sides]
            texts = ["Left out" if slot == NO_SLOT else slots.label(slot) for slot in places]
            tip = "A plan has no slot for this SKU." if NO_SLOT in places else self._sku_names.get(name, "")
            item = self.table.add_row([name, *texts], tip)
            for place, slot in enumerate(places, 1):
                if slot != NO_SLOT:
                    item.setIcon(place, swatch(theme().category(int(slots.zone[slot]))))

    def _list_cart(self, study: Study, order: int) -> None:
        batches = [side.shift.trips.batches for side in study.sides]
        carts = [each.orders_in(int(each.of_order[order])).tolist() for each in batches]
        if max(map(len, carts)) > 1:
            self.table.add_heading("Orders on its cart")
            for place, orders in enumerate(zip_longest(*carts), 1):
                self.table.add_row(
                    [str(place), *("" if each is None else study.orders.ids[each] for each in orders)]
                )

    def _search(self) -> None:
        if self.search.text().strip():
            self.searched.emit(self.search.text().strip())

    def _next_longest(self) -> None:
        if self._study:
            self._play_next_of(self._study.longest_orders, "longest")

    def _next_improved(self) -> None:
        if self._study:
            self._play_next_of(self._study.most_improved_orders, "improved")

    def _play_next_of(self, ranking: Ints, kind: str) -> None:
        last_kind, place = self._ranked
        goes_on = kind == last_kind and place < len(ranking) and ranking[place] == self.order
        place = (place + 1) % len(ranking) if goes_on else 0
        self._ranked = kind, place
        self.play_alone.emit(int(ranking[place]))

    def _play_alone(self) -> None:
        self.play_alone.emit(self.order)

    def _show_in_day(self) -> None:
        self.show_in_day.emit(self.order)


def _in_walking_order(side: Side, order: int) -> list[int]:
    """The order's SKUs zone by zone as they are reached, and last those without a slot."""
    shift = side.shift
    trips = np.flatnonzero(shift.trips.batch == shift.trips.batches.of_order[order]).tolist()
    reached = [slot for trip in trips for slot in shift.trips.route(trip).slots]
    turn = {slot: place for place, slot in enumerate(reached)}
    return sorted(
        shift.orders.skus_in(order).tolist(), key=lambda sku: turn.get(side.plan.slots[sku], len(turn))
    )
