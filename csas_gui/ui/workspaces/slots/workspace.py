"""The Slots workspace: it lays its parts out, and keeps them in step with the document."""

from functools import partial

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtGui import QAction, QContextMenuEvent, QHideEvent, QKeySequence
from PySide6.QtWidgets import QComboBox, QMenu, QToolButton, QWidget

from csas_gui.ui.document.changes import Change
from csas_gui.ui.document.document import Document
from csas_gui.ui.kit import spacing
from csas_gui.ui.kit.floor.legend import LegendView
from csas_gui.ui.kit.icons import icon
from csas_gui.ui.kit.theme import theme
from csas_gui.ui.kit.widgets import action, captioned, framed, label, row
from csas_gui.ui.workspaces.base import Workspace
from csas_gui.ui.workspaces.slots.adviser import Adviser
from csas_gui.ui.workspaces.slots.colourings import (
    AFFINITY,
    COLOURINGS,
    Colouring,
    colourings_for,
    with_extra_stock,
)
from csas_gui.ui.workspaces.slots.commands import Commands
from csas_gui.ui.workspaces.slots.floor_tool import SlotTool
from csas_gui.ui.workspaces.slots.hand import Hand
from csas_gui.ui.workspaces.slots.marks import Marks
from csas_gui.ui.workspaces.slots.preview import Bubble
from csas_gui.ui.workspaces.slots.rack_view import RackView
from csas_gui.ui.workspaces.slots.selection import Selection
from csas_gui.ui.workspaces.slots.shown import Shown
from csas_gui.ui.workspaces.slots.sku_card import SkuCard
from csas_gui.ui.workspaces.slots.sku_list import SkuList
from csas_gui.ui.workspaces.slots.sku_model import TITLES
from csas_gui.ui.workspaces.slots.stock_commands import StockCommands
from sim import Plan
from sim.slots import NO_SLOT
from solver import Rules

_PANEL_WIDTH = 480
_NOT_SHOWN = Change.FIGURES | Change.SCENARIOS | Change.SELECTION
"""These matter only where they bring another plan or other rules."""


class SlotsWorkspace(Workspace):
    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__(document, parent, _PANEL_WIDTH)
        self.selection, self.adviser, self.bubble = Selection(self), Adviser(self), Bubble(self)
        self.hand = Hand(document, self.selection, self.adviser, self.bubble)
        self.marks = Marks(self.selection, self.adviser, self.hand)
        self.tool = SlotTool(self.floor, self.selection, self.adviser, self.hand, self.marks)
        self.rack = RackView(self.selection, self.hand, self.marks)
        self.hand.surfaces += [self.tool, self.rack]
        self.floor.set_tool(self.tool)
        self.commands = Commands(self, document, self.selection, self.adviser, self.hand)
        self.stock = StockCommands(self, document, self.selection)
        self.sku_list = SkuList(self.selection, self.hand, self.stock)
        self.card = SkuCard(self.selection, self.adviser, self.hand)
        self.colouring, self.legend, self.rack_title = QComboBox(), LegendView(), label(role="heading")
        self._colourings: tuple[Colouring, ...] = ()
        self._add_commands()
        self._fill_toolbar()
        self._lay_out()

        self.colouring.currentIndexChanged.connect(self._recolour)
        self.selection.changed.connect(self._follow_selection)
        self.selection.cursor_moved.connect(self._follow_cursor)
        self.adviser.studied.connect(self._follow_demand)
        self.adviser.advised.connect(self._repaint_marks)
        self.hand.changed.connect(self.floor.update)
        self.hand.changed.connect(self.rack.follow_hand)
        self.hand.said.connect(self.status)
        self.commands.said.connect(self.status)
        self.stock.said.connect(self.status)
        self.sku_list.table.pick_up_asked.connect(self._pick_up)

    def refresh(self, change: Change) -> None:
        project, scenario = self.document.project, self.document.scenario
        rules = scenario.rules if scenario else Rules()
        if not change & ~_NOT_SHOWN and rules == self.selection.shown.rules:
            return
        shown = Shown(project, self.document.plan or Plan.empty(project.skus), rules)
        if change & (Change.LAYOUT | Change.ORDERS):
            self.hand.put_back()
        self.selection.follow(shown)
        self.marks.follow(shown, self.font())
        self.adviser.follow(shown, self.selection.sku)
        self.stock.refresh()
        self._offer_colourings(colourings_for(shown))
        self._recolour()
        self.sku_list.follow(self.adviser.trends)
        if Change.LAYOUT in change:
            self.rack.follow_layout()
        self._show_rack()
        self.hand.look_again()
        if Change.PROJECT in change:
            self._start_afresh()

    def hideEvent(self, event: QHideEvent) -> None:
        self.hand.put_back()

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        self.hand.put_back()
        if event.reason() == QContextMenuEvent.Reason.Mouse:
            shown, slot = self.selection.shown, self.hand.slot_under(event.globalPos())
            if slot != NO_SLOT and (
                slot in shown.extra_stock or shown.sku_in(slot) not in self.selection.skus
            ):
                self.selection.choose_slot(slot)
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        menu.addActions(self.commands.on_skus)
        menu.addSeparator()
        menu.addActions(self.stock.both)
        menu.addSeparator()
        menu.addActions(self.commands.exact)
        menu.popup(event.globalPos())

    def _add_commands(self) -> None:
        commands = self.commands
        self.show_rack = action(
            self,
            "Show the rack",
            self._switch_rack,
            "rack",
            keys="R",
            tip="Show or hide the front view of the rack",
        )
        self.show_rack.setCheckable(True)
        self.show_rack.setChecked(True)
        for command in (
            action(
                self, "Find a SKU", self.sku_list.start_search, "search", keys=QKeySequence.StandardKey.Find
            ),
            *commands.on_skus,
            *self.stock.both,
            commands.unpin_all,
            commands.keep_blocks,
            commands.optimize,
            *commands.exact,
            *(
                action(
                    self,
                    f"Sort SKUs by {title if title.isupper() else title.lower()}",
                    partial(self.sku_list.sort_by, number),
                    keys=f"Alt+{number + 1}",
                )
                for number, title in enumerate(TITLES)
            ),
            action(self, "Next colouring", self._next_colouring, keys="C"),
            self.show_rack,
            action(self, "Put back or deselect", self._escape, keys="Esc"),
        ):
            self.add_command(command)

    def _fill_toolbar(self) -> None:
        self._offer_colourings(COLOURINGS)
        self.colouring.setToolTip("What the colours of the slots show (C)")
        commands, toolbar = self.commands, self.toolbar
        toolbar.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        toolbar.addWidget(framed(row(*captioned("Colour by", self.colouring, "muted"))))
        toolbar.addSeparator()
        toolbar.addActions([commands.best_slots, commands.move, commands.pin])
        toolbar.addSeparator()
        toolbar.addAction(commands.optimize)
        toolbar.addWidget(
            _menu_button("Solve exactly", "exact", "Prove the best plan for a few SKUs", commands.exact)
        )
        toolbar.addWidget(_menu_button("", "more", "More commands", [*self.stock.both, *commands.rarer]))

    def _lay_out(self) -> None:
        switch = QToolButton()
        switch.setDefaultAction(self.show_rack)
        caption = row(switch, self.rack_title, self.legend)
        caption.setContentsMargins(spacing.SMALL, 2, 0, 0)
        self.centre.addWidget(framed(caption, "panel"))
        self.centre.addWidget(self.rack, 1)
        self.centre.setStretchFactor(self.floor, 3)
        self.panel.setContentsMargins(spacing.MEDIUM, spacing.SMALL, spacing.MEDIUM, spacing.SMALL)
        self.panel.addWidget(self.sku_list, 3)
        self.panel.addWidget(self.card, 2)

    def _start_afresh(self) -> None:
        """Begin on the most picked SKU, so that the rack and the card have something to show."""
        picks = self.selection.shown.orders.frequency
        self.adviser.seek(False)
        self.sku_list.show_all()
        self.selection.choose([int(picks.argmax())] if len(picks) else [])

    def _offer_colourings(self, colourings: tuple[Colouring, ...]) -> None:
        if len(colourings) == self.colouring.count():
            return
        self._colourings, chosen = colourings, self.colouring.currentText()
        with QSignalBlocker(self.colouring):
            self.colouring.clear()
            for number, colouring in enumerate(colourings):
                self.colouring.addItem(colouring.name)
                self.colouring.setItemData(number, colouring.tip, Qt.ItemDataRole.ToolTipRole)
            self.colouring.setCurrentText(chosen)

    def _recolour(self) -> None:
        shown, colouring = self.selection.shown, self._colourings[self.colouring.currentIndex()]
        painted = colouring.paint(shown, self.adviser.affinity, theme())
        self.marks.colours, legend = with_extra_stock(shown, painted, theme())
        self.legend.present(legend)
        self.floor.show_floor(shown.project.layout, self.marks.colours)
        self._repaint_marks()

    def _repaint_marks(self) -> None:
        self.floor.update()
        self.rack.viewport().update()

    def _follow_selection(self) -> None:
        self.marks.follow_selection()
        self.adviser.focus_on(self.selection.sku)
        self._follow_affinity()

    def _follow_demand(self) -> None:
        self.sku_list.follow(self.adviser.trends)
        self._follow_affinity()

    def _follow_affinity(self) -> None:
        if self._colourings[self.colouring.currentIndex()] is AFFINITY:
            self._recolour()
        self._repaint_marks()

    def _follow_cursor(self) -> None:
        self._show_rack()
        if self.selection.slot != NO_SLOT:
            self.tool.reveal(self.selection.slot)
        self._repaint_marks()

    def _show_rack(self) -> None:
        self.rack.follow_cursor()
        self.rack_title.setText(self.rack.title)

    def _switch_rack(self) -> None:
        self.rack.setVisible(self.show_rack.isChecked())

    def _next_colouring(self) -> None:
        self.colouring.setCurrentIndex((self.colouring.currentIndex() + 1) % len(self._colourings))

    def _pick_up(self) -> None:
        self.floor.setFocus()
        self.hand.pick_up(self.tool)

    def _escape(self) -> None:
        if self.hand.held is not None:
            self.hand.put_back()
            self.selection.choose(self.selection.skus)
        elif self.adviser.seeking:
            self.adviser.seek(False)
        else:
            self.selection.choose_slot(NO_SLOT)


def _menu_button(text: str, icon_name: str, tip: str, commands: list[QAction]) -> QToolButton:
    button = QToolButton()
    button.setText(text)
    button.setIcon(icon(icon_name))
    button.setToolTip(tip)
    button.setAccessibleName(text or tip)
    button.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
    if text:
        button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
    menu = QMenu(button, toolTipsVisible=True)
    menu.addActions(commands)
    button.setMenu(menu)
    return button
