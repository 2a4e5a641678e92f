"""“How do you pick?”: the routing, and how orders share carts."""

from dataclasses import replace

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QComboBox, QDialog, QDialogButtonBox, QLabel, QSpinBox, QWidget

from csas_gui.project.picking_words import BATCHING_WORDS, ROUTING_WORDS
from csas_gui.project.project import Project
from csas_gui.ui.document.document import Document
from csas_gui.ui.document.tasks import Latest, Task
from csas_gui.ui.kit import spacing
from csas_gui.ui.kit.widgets import (
    STRETCH,
    captioned,
    check_box,
    column,
    label,
    plain_tip,
    restyle,
    row,
)
from csas_gui.ui.panels.settings.routing_card import Example, RoutingCard, example_trip
from sim import InputError, Layout, Orders, Picking
from sim.batching import check_batching
from sim.errors import name_some
from sim.faults import faults_of
from sim.picking import DEFAULT_WAVE, ROUTING_NAMES, RoutingName
from sim.routing.choice import routing_of
from sim.routing.sequence import has_own_order

TITLE = "How do you pick?"
_DEAD_ENDS = "Your aisles are dead ends, so every route goes in and out. You can open them in Layout."
_MOST = 1_000_000


class PickingPage(QWidget):
    """A field is shown only where it matters."""

    changed = Signal()

    def __init__(
        self, layout: Layout, picking: Picking, orders: Orders, parent: QWidget | None = None
    ) -> None:
        super().__init__(parent)
        self._layout, self._given, self._orders = layout, picking, orders
        self.cards = {name: RoutingCard(name) for name in ROUTING_NAMES}
        self.cards[picking.routing].setChecked(True)
        self.message = label(wrap=True)
        self.message.setMinimumHeight(2 * self.fontMetrics().lineSpacing())
        self.own_sequence = check_box("&Follow my pick sequence or location codes", picking.own_sequence)
        self.own_sequence.setToolTip(plain_tip("Otherwise up the first aisle, down the second, and so on."))
        self._captions: dict[QWidget, QLabel] = {}
        self.setLayout(
            column(row(*self.cards.values()), self.message, self.own_sequence, self._cart_fields())
        )

        self._pictures = Latest(self, self._take_example)
        self._to_picture: list[RoutingName] = []
        for card in self.cards.values():
            card.toggled.connect(self._follow)
        self.own_sequence.toggled.connect(self._draw_examples)
        self._draw_examples()
        self._follow()

    def picking(self) -> Picking:
        routing = next(name for name, card in self.cards.items() if card.isChecked())
        units, orders, given = self.cart_units.value(), self.cart_orders.value(), self._given
        chosen = Picking(
            routing,
            None if orders == (0 if units else 1) else orders or 1,
            given.cart_units if units == round(given.cart_units or 0) else float(units) or None,
            self.batching.currentData(),
            self.wave.value() or None,
            self.own_sequence.isChecked(),
        )
        same_limit = chosen.most_orders == given.most_orders and chosen.cart_units == given.cart_units
        return replace(chosen, cart_orders=given.cart_orders) if same_limit else chosen

    def problem(self) -> str:
        """Why the choice cannot be used, or ''."""
        try:
            check_batching(self._orders, self.picking())
        except InputError as error:
            return str(error)
        return self.cards[self.picking().routing].refusal

    def _cart_fields(self) -> QWidget:
        given = self._given
        self.cart_orders, self.cart_units, self.wave = (QSpinBox(maximum=_MOST) for _ in range(3))
        self.cart_orders.setValue(given.cart_orders or (0 if given.cart_units else 1))
        self.cart_units.setValue(round(given.cart_units or 0))
        self.wave.setValue(given.wave or 0)
        self.wave.setSpecialValueText("A day's")
        self.batching = QComboBox()
        for name, words in BATCHING_WORDS.items():
            if name != "recorded" or self._orders.carts is not None or given.batching == name:
                self.batching.addItem(words.title, name)
        self.batching.setCurrentIndex(self.batching.findData(given.batching))
        self.batching.currentIndexChanged.connect(self._follow)
        fields = (
            ("&Orders on a cart", self.cart_orders, "1 if each order is picked on its own."),
            ("&Units on a cart", self.cart_units, "By the quantities of the order lines."),
            ("Fi&ll carts", self.batching, "Which orders share a cart. None spans two days."),
            (
                "Orders in a &wave",
                self.wave,
                f"Those that carts are chosen from: a day's, up to {DEFAULT_WAVE}.",
            ),
        )
        holder, columns = QWidget(), []
        for text, field, tip in fields:
            self._captions[field] = captioned(text, field, "muted")[0]
            field.setToolTip(plain_tip(tip))
            columns.append(column(self._captions[field], field, STRETCH, gap=spacing.TINY))
        for spin_box in (self.cart_orders, self.cart_units, self.wave):
            spin_box.valueChanged.connect(self._follow)
        self.cart_units.setSpecialValueText("No limit")
        holder.setLayout(row(*columns, STRETCH, gap=spacing.LARGE))
        return holder

    def _follow(self) -> None:
        self.cart_orders.setSpecialValueText("No limit" if self.cart_units.value() else "")
        self.cart_orders.setMinimum(0 if self.cart_units.value() else 1)
        picking = self.picking()
        has_limits = picking.batching != "recorded"
        shown = {
            self.cart_orders: has_limits,
            self.cart_units: has_limits and (self._orders.quantities is not None or bool(picking.cart_units)),
            self.batching: picking.uses_carts or self._orders.carts is not None,
            self.wave: picking.carts_depend_on_plan,
        }
        for field, matters in shown.items():
            field.setVisible(matters)
            self._captions[field].setVisible(matters)
        self.own_sequence.setVisible(picking.routing == "sequence" and has_own_order(self._layout))
        self.message.setText(self.problem() or self._explanation(picking))
        restyle(self.message, "role", "bad" if self.problem() else "")
        self.changed.emit()

    def _explanation(self, picking: Picking) -> str:
        sentence, layout = ROUTING_WORDS[picking.routing].sentence, self._layout
        if not self.cards[picking.routing].example:
            return sentence
        if all(len(aisle.openings) == 1 for aisle in layout.aisles):
            return f"{sentence} {_DEAD_ENDS}"
        if zones := [layout.zones[zone].id for zone in routing_of(layout, picking).inexact_zones]:
            return f"{sentence} In zone {name_some(zones)}, long trips are short, not always shortest."
        return sentence

    def _draw_examples(self) -> None:
        self._to_picture = list(ROUTING_NAMES)
        self._request_example()

    def _request_example(self) -> None:
        """One at a time, since a routing's first use compiles it."""
        layout, picking = self._layout, replace(self.picking(), routing=self._to_picture.pop(0))

        def trip(_: Task) -> tuple[RoutingName, Example | None, str]:
            try:
                return picking.routing, None if faults_of(layout) else example_trip(layout, picking), ""
            except InputError as error:
                return picking.routing, None, str(error)

        self._pictures.request(trip)

    def _take_example(self, result: tuple[RoutingName, Example | None, str]) -> None:
        self.cards[result[0]].show_example(*result[1:])
        self._follow()
        if self._to_picture:
            self._request_example()


class PickingDialog(QDialog):
    def __init__(self, project: Project, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.setWindowTitle(TITLE)
        self.page = PickingPage(project.layout, project.picking, project.history.whole)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.ok = buttons.addButton(QDialogButtonBox.StandardButton.Ok)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        heading = label("Which way do pickers walk, and how many orders do they take?", "heading")
        self.setLayout(column(heading, self.page, STRETCH, buttons, margin=spacing.LARGE, gap=spacing.MEDIUM))
        self.page.changed.connect(self._check)
        self.page.cards[project.picking.routing].setFocus()
        self._check()

    def _check(self) -> None:
        self.ok.setEnabled(not self.page.problem())


def edit_picking(document: Document, parent: QWidget | None) -> None:
    dialog = PickingDialog(document.project, parent)
    if dialog.exec():
        project = document.project  # A run may have ended meanwhile.
        changed = replace(project, picking=dialog.page.picking(), assumed=project.assumed - {"picking"})
        document.edit("Change the way of picking", changed)
    dialog.deleteLater()
