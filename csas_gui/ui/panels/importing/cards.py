"""The cards of the import's second step."""

from collections.abc import Callable, Mapping

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QLayout, QRadioButton, QWidget

from csas_gui.files.tables.summary import Summary
from csas_gui.project.wording import count
from csas_gui.ui.kit import spacing
from csas_gui.ui.kit.widgets import STRETCH, button, column, framed, label, plain_tip, row

_RANGES_SHOWN = 20


def card(title: str, *parts: QWidget | QLayout) -> QFrame:
    return framed(column(label(title, "heading", wrap=True), *parts, margin=spacing.MEDIUM), "card")


def tiles(figures: Mapping[str, int]) -> QLayout:
    each = [column(label(count(n), "figure"), label(name, "muted"), gap=0) for name, n in figures.items()]
    return row(*each, STRETCH, gap=spacing.HUGE)


def summary_card(summary: Summary) -> QFrame:
    figures = {
        "rows read": summary.rows_read,
        "used": summary.rows_used,
        "merged": summary.rows_merged,
        "left out": summary.rows_left_out,
    }
    result = label(f"{summary.result[:1].upper()}{summary.result[1:]}.", wrap=True)
    lines = [label(remark.text, "caution", wrap=True) for remark in summary.warnings]
    details = [*summary.row_lines(_RANGES_SHOWN), *(remark.text for remark in summary.notes)]
    lines += [label(text, "muted", wrap=True) for text in details]
    for line in lines:
        line.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
    return card(f"{summary.role.value}: {summary.source}", result, tiles(figures), *lines)


def question_card(title: str, text: str, answers: Mapping[tuple[str, str], Callable[[], None]]) -> QFrame:
    """Each answer is keyed by its button's text and the sentence that stands beside it."""
    buttons = [button(name, answer, tip=meaning) for (name, meaning), answer in answers.items()]
    widest = max(each.sizeHint().width() for each in buttons)
    rows = []
    for each, (_, meaning) in zip(buttons, answers, strict=True):
        each.setFixedWidth(widest)
        rows.append(row(each, label(meaning, "muted", wrap=True), gap=spacing.MEDIUM))
    made = card(title, label(text, wrap=True), *rows)
    made.setFocusProxy(buttons[0])
    return made


def choice(text: str, tip: str, checked: bool = False) -> QRadioButton:
    made = QRadioButton(text)
    made.setChecked(checked)
    made.setToolTip(plain_tip(tip))
    return made
