"""The two questions that the workspace asks: which slot, and which storage class."""

from collections.abc import Iterable

from PySide6.QtWidgets import QComboBox, QDialog, QDialogButtonBox, QLineEdit, QWidget

from csas_gui.ui.kit import spacing
from csas_gui.ui.kit.widgets import STRETCH, column, label
from csas_gui.ui.workspaces.slots.adviser import Adviser
from csas_gui.ui.workspaces.slots.hand import Hand
from csas_gui.ui.workspaces.slots.preview import Preview, PreviewCard
from csas_gui.ui.workspaces.slots.shown import Shown
from sim.slots import NO_SLOT
from solver.placement import STORAGE_CLASSES, class_name

_ORDINARY = "ordinary"


class _Question(QDialog):
    def __init__(self, parent: QWidget, title: str, question: str, field: QWidget, below: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.setMinimumWidth(380)
        field.setAccessibleName(question)
        buttons = QDialogButtonBox(
            QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel
        )
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self.ok = buttons.button(QDialogButtonBox.StandardButton.Ok)
        self.setLayout(
            column(label(question, wrap=True), field, below, STRETCH, buttons, margin=spacing.LARGE)
        )


class MoveDialog(_Question):
    """Takes a slot's address or code, and previews the move as it is typed."""

    def __init__(self, parent: QWidget, shown: Shown, sku: int, hand: Hand, adviser: Adviser) -> None:
        field, card = QLineEdit(), PreviewCard()
        super().__init__(parent, "Move to slot", f"Move SKU {shown.code(sku)} to which slot?", field, card)
        self.field, self.card, self.slot = field, card, NO_SLOT
        self._shown, self._sku, self._hand = shown, sku, hand
        self.ok.setText("Move")
        card.setMinimumHeight((9 if shown.counts_labour else 6) * self.fontMetrics().height())
        field.textChanged.connect(self._preview)
        adviser.answered.connect(self._preview)
        self._preview()

    def _preview(self) -> None:
        shown, typed = self._shown, self.field.text().strip()
        # Of a shelf's positions, an empty one spares a swap.
        named = sorted(
            shown.slots.find(typed) or shown.slots.find(typed.upper()),
            key=lambda slot: (
                shown.slots.blocked[slot] or slot in shown.extra_stock,
                shown.sku_in(slot) is not None,
            ),
        )
        if named:
            preview = self._hand.preview_of(self._sku, named[0])
        else:
            example = shown.slots.label(max(shown.slot_of(self._sku), 0))
            headline = "No slot has that name" if typed else "Type a slot"
            preview = Preview(headline, f"Slots have names like {example}.", tone="muted")
        self.slot = preview.slot
        self.card.present(preview)
        self.ok.setEnabled(preview.allowed)


class ClassDialog(_Question):
    def __init__(self, parent: QWidget, subject: str, now: str, in_use: Iterable[str]) -> None:
        field = QComboBox(editable=True)
        note = "A heavy SKU lies on the lowest level. Other classes need slots marked in Layout."
        super().__init__(
            parent, "Storage class", f"Storage class of {subject}:", field, label(note, "muted", wrap=True)
        )
        self.field = field
        field.addItems(
            list(dict.fromkeys([_ORDINARY, *STORAGE_CLASSES, *sorted(map(class_name, set(in_use)))]))
        )
        field.setCurrentText(class_name(now) or _ORDINARY)

    @property
    def storage_class(self) -> str:
        """Empty for an ordinary SKU."""
        name = class_name(self.field.currentText())
        return "" if name == _ORDINARY else name
