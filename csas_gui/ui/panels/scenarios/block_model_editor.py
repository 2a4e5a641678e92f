"""The fields of one block's CSAS model."""

import re
from collections.abc import Sequence
from dataclasses import replace

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtWidgets import (
    QComboBox,
    QDoubleSpinBox,
    QFormLayout,
    QGridLayout,
    QLineEdit,
    QScrollArea,
    QWidget,
)

from csas_gui.ui.kit import spacing
from csas_gui.ui.kit.widgets import (
    STRETCH,
    captioned,
    column,
    label,
    named,
    plain_tip,
    restyle,
    row,
    scrolled,
)
from solver.csas.model import MAX_T, MODELS, BlockModel, Deviation, Letter, ratio_objection

_MODEL_TITLES: dict[Letter, str] = {
    "A": "A: penalize either side",
    "B": "B: penalize excess",
    "C": "C: reward high scores",
    "D": "D: penalize excess more",
    "E": "E: penalize low scores and excess picks",
}
_DEVIATION_TITLES: dict[Deviation, str] = {
    "absolute": "Either side",
    "positive": "Above",
    "negative": "Below",
}
_DEVIATION_ROWS = "Penalize score", "Penalize picks"
_DEVIATION_TIP = (
    "Which side of the zone's centroid is penalized. The paper calls these the absolute, positive and "
    "negative deviation."
)
_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?", re.ASCII | re.IGNORECASE)


def ratio_text(ratio: Sequence[float]) -> str:
    return " : ".join(repr(float(share)).removesuffix(".0") for share in ratio)


class RatioField(QLineEdit):
    """Numbers with colons between them. `reason` is a label that says what is wrong with them."""

    def __init__(self, zones: int, tip: str) -> None:
        super().__init__(maxLength=1_000_000)
        self.setToolTip(plain_tip(tip))
        self._zones = zones
        self.reason = label(role="bad")
        self.textChanged.connect(self.check)

    def ratio(self) -> tuple[float, ...] | None:
        return None if self._objection() else tuple(map(float, self._words()))

    def check(self) -> None:
        objection = (self.isEnabled() and self._objection()) or ""
        self.reason.setText(objection)
        self.reason.setVisible(bool(objection))
        self.setAccessibleDescription(objection)
        restyle(self, "invalid", bool(objection))

    def _words(self) -> list[str]:
        return re.split(r"\s*[:;]\s*|\s+", self.text().strip()) if self.text().strip() else []

    def _objection(self) -> str | None:
        if not all(map(_NUMBER.fullmatch, self._words())):
            return "Write numbers and colons, as in 2 : 1.5 : 1."
        return ratio_objection(list(map(float, self._words())), self._zones)


class BlockModelEditor(QWidget):
    changed = Signal()

    def __init__(self, block: str, zones: Sequence[str]) -> None:
        super().__init__()
        self._block, self._zones = block, len(zones)
        self._rewards = False
        self.letter = QComboBox(placeholderText="Custom")
        self.letter.setToolTip("Sets the deviations and t as the paper does.")
        for letter, title in _MODEL_TITLES.items():
            self.letter.addItem(title, letter)
        self.t = QDoubleSpinBox(minimum=1, maximum=MAX_T, decimals=2)
        self.t.setToolTip(plain_tip("The higher t, the more a deviation D costs: about (1 − 1/t) × D."))
        order = f"One number for each zone, in the order {', '.join(zones)}."
        self.score_ratio = RatioField(
            len(zones), f"How the score, the pairs of SKUs picked on one trip, should divide. {order}"
        )
        self.pick_ratio = RatioField(len(zones), f"How the picks should divide. {order}")
        self.score_deviation = [_deviation_box(f"Score deviation of zone {zone}") for zone in zones]
        self.pick_deviation = [_deviation_box(f"Pick deviation of zone {zone}") for zone in zones]

        self._deviations = self._deviation_grid(zones)
        fields = QFormLayout()
        fields.setSpacing(spacing.TINY)
        fields.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        caption, _ = captioned("Mod&el", self.letter)
        caption.setMinimumWidth(label(_DEVIATION_ROWS[0]).sizeHint().width())
        fields.addRow(caption, row(self.letter, *captioned("&t", self.t), STRETCH))
        for text, field in (("S&core ratio", self.score_ratio), ("P&ick ratio", self.pick_ratio)):
            fields.addRow(captioned(text, field)[0], column(field, field.reason, gap=0))
            field.textChanged.connect(self._announce)
        self.setLayout(column(fields, self._deviations, STRETCH, margin=spacing.SMALL, gap=spacing.TINY))

        self.letter.activated.connect(self._take_letter)
        self.t.valueChanged.connect(self._announce)
        for box in (*self.score_deviation, *self.pick_deviation):
            box.activated.connect(self._announce)

    def model(self) -> BlockModel | None:
        """None while a ratio is invalid."""
        score, pick = self.score_ratio.ratio(), self.pick_ratio.ratio()
        if self._rewards:
            return self._shape()
        return replace(self._shape(), score_ratio=score, pick_ratio=pick) if score and pick else None

    def set_model(self, model: BlockModel) -> None:
        """Ratios for another number of zones are shown as they are, and refused."""
        with QSignalBlocker(self):
            for field, ratio in ((self.score_ratio, model.score_ratio), (self.pick_ratio, model.pick_ratio)):
                field.setText(ratio_text(ratio or (1,) * self._zones))
                field.setCursorPosition(0)
        self._set_shape(model)

    def _shape(self) -> BlockModel:
        """The model with even ratios."""
        if self._rewards:
            return BlockModel(self._block, t=self.t.value(), form="reward")
        even = (1.0,) * self._zones
        score = tuple(box.currentData() for box in self.score_deviation)
        pick = tuple(box.currentData() for box in self.pick_deviation)
        return BlockModel(self._block, even, even, score, pick, self.t.value())

    def _set_shape(self, model: BlockModel) -> None:
        """Take all of a model but its ratios."""
        self._rewards = model.form == "reward"
        for boxes, kinds in (
            (self.score_deviation, model.score_deviation),
            (self.pick_deviation, model.pick_deviation),
        ):
            for zone, box in enumerate(boxes if kinds else ()):
                box.setCurrentIndex(box.findData(kinds[min(zone, len(kinds) - 1)]))
        self._deviations.setEnabled(not self._rewards)
        for field in (self.score_ratio, self.pick_ratio):
            field.setEnabled(not self._rewards)
            field.check()
        with QSignalBlocker(self.t):
            self.t.setValue(model.t)
        self._announce()

    def _take_letter(self) -> None:
        even = (1.0,) * self._zones
        self._set_shape(BlockModel.of(self.letter.currentData(), self._block, even, even))

    def _announce(self) -> None:
        letter = "C" if self._rewards else self._shape().letter
        self.letter.setCurrentIndex(list(MODELS).index(letter) if letter else -1)
        self.changed.emit()

    def _deviation_grid(self, zones: Sequence[str]) -> QScrollArea:
        content = QWidget()
        grid = QGridLayout(content)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setSpacing(spacing.TINY)
        grid.setAlignment(Qt.AlignmentFlag.AlignTop | Qt.AlignmentFlag.AlignLeft)
        for place, zone in enumerate(zones, 1):
            grid.addWidget(label(f"Zone {zone}", "muted"), 0, place)
        for line, boxes in enumerate((self.score_deviation, self.pick_deviation)):
            for place, widget in enumerate((label(_DEVIATION_ROWS[line]), *boxes)):
                grid.addWidget(widget, line + 1, place)
        area = scrolled(content)
        area.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAsNeeded)
        area.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        area.setFixedHeight(
            content.sizeHint().height() + area.horizontalScrollBar().sizeHint().height() + spacing.TINY
        )
        return area


def _deviation_box(name: str) -> QComboBox:
    box = named(QComboBox(), name)
    box.setToolTip(plain_tip(_DEVIATION_TIP))
    for deviation, title in _DEVIATION_TITLES.items():
        box.addItem(title, deviation)
    return box
