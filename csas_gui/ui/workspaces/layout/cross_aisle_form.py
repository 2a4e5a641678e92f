"""The exact values of the selected aisles' cross aisles."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtWidgets import QToolButton, QWidget

from csas_gui.project.floor_edits.cross_aisles import USUAL_WIDTH, with_another_crossing, without_crossing
from csas_gui.project.project import Unit
from csas_gui.ui.kit import spacing
from csas_gui.ui.kit.fields import MOST_BAYS, ChoiceField, LengthField, NumberField, field_grid, shared
from csas_gui.ui.kit.widgets import action, button, column, framed, label, row
from sim import Aisle

ChangeAisles = Callable[[str, Callable[[Aisle], Aisle]], None]
"""Makes an undo step of the given name, in which each selected aisle is changed."""

_CROSSING = "After bay, width"


class CrossAisleForm(QWidget):
    def __init__(self, change: ChangeAisles) -> None:
        super().__init__()
        self._change = change
        self.far_end = ChoiceField(
            "Far end", {False: "Dead end", True: "Open"}, "Whether pickers can leave there"
        )
        self.rear = LengthField("Rear", 0, tip="From the last bay to the middle of the rear cross aisle")
        self.rows: list[_CrossingRow] = []
        self.add = button(
            "Add a middle cross aisle", partial(change, "Add cross aisle", with_another_crossing)
        )
        self._differ = label("Their middle cross aisles differ.", "muted")
        self._list = column(gap=spacing.TINY)
        far_end = field_grid(("Far end, rear", self.far_end, self.rear))
        far_end.setColumnMinimumWidth(0, self.fontMetrics().horizontalAdvance(_CROSSING))
        title = label("Cross aisles", "heading")
        self.setLayout(column(title, far_end, self._list, self._differ, self.add, gap=spacing.TINY))
        self.far_end.entered.connect(self._set_far_end)
        self.rear.entered.connect(self._set_rear)

    def show_aisles(self, aisles: list[Aisle], unit: Unit) -> None:
        is_open = shared(aisle.rear is not None for aisle in aisles)
        self.far_end.show_value(is_open)
        self.rear.setEnabled(bool(is_open))
        self.rear.show_length(shared(aisle.rear for aisle in aisles), unit)
        count = shared(len(aisle.crossings) for aisle in aisles)
        self._differ.setVisible(count is None)
        while len(self.rows) < (count or 0):
            self.rows.append(_CrossingRow(len(self.rows), self._change))
            self._list.addWidget(self.rows[-1])
        for number, crossing_row in enumerate(self.rows):
            crossing_row.setVisible(number < (count or 0))
            if number < (count or 0):
                crossings = [aisle.crossings[number] for aisle in aisles]
                crossing_row.after_bay.show_value(shared(each.after_bay for each in crossings))
                crossing_row.gap.show_length(shared(each.width for each in crossings), unit)

    def _set_far_end(self, is_open: bool) -> None:
        def changed(aisle: Aisle) -> Aisle:
            rear = USUAL_WIDTH / 2 if aisle.rear is None else aisle.rear
            return replace(aisle, rear=rear if is_open else None)

        self._change("Open far end" if is_open else "Close far end", changed)

    def _set_rear(self, rear: float) -> None:
        self._change("Change cross aisle", lambda aisle: replace(aisle, rear=rear))


class _CrossingRow(QWidget):
    """The first, second or a later middle cross aisle of each selected aisle."""

    def __init__(self, number: int, change: ChangeAisles) -> None:
        super().__init__()
        self._number, self._change = number, change
        self.after_bay = NumberField("After bay", 1, MOST_BAYS, tip="Bays are counted from the entrance")
        self.gap = LengthField("Width of the cross aisle", 0.01)
        self.remove = QToolButton()
        self.remove.setDefaultAction(action(self, "Remove this cross aisle", self._remove, "close"))
        fields = framed(field_grid((_CROSSING, self.after_bay, self.gap)))
        self.setLayout(row(fields, self.remove, gap=spacing.TINY))
        self.after_bay.entered.connect(partial(self._set, "after_bay"))
        self.gap.entered.connect(partial(self._set, "width"))

    def _set(self, name: str, value: Any) -> None:
        def changed(aisle: Aisle) -> Aisle:
            crossings = list(aisle.crossings)
            crossings[self._number] = replace(crossings[self._number], **{name: value})
            return replace(aisle, crossings=tuple(crossings))

        self._change("Change cross aisle", changed)

    def _remove(self) -> None:
        self._change(
            "Remove cross aisle",
            lambda aisle: without_crossing(aisle, aisle.crossings[self._number].after_bay),
        )
