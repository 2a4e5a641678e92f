"""Sets up a scenario: its name, method, rules and time."""

from dataclasses import replace

from PySide6.QtCore import Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QDoubleSpinBox,
    QFormLayout,
    QLayout,
    QLineEdit,
    QPlainTextEdit,
    QSpinBox,
    QWidget,
)

from csas_gui.project.by_hand import ByHand
from csas_gui.project.method_kinds import METHOD_KINDS, method_title
from csas_gui.project.project import Project
from csas_gui.project.scenario import Scenario
from csas_gui.project.wording import count
from csas_gui.ui.kit import spacing
from csas_gui.ui.kit.fields import ChoiceField
from csas_gui.ui.kit.widgets import (
    STRETCH,
    captioned,
    check_box,
    column,
    framed,
    label,
    named,
    plain_tip,
    row,
)
from csas_gui.ui.panels.scenarios.method_pages import MethodPage, method_page
from sim.shelves import has_shelves
from solver import Distance, Exact, FindRatios, Rules, Stop
from solver.baselines import Immediate
from solver.csas.find_ratios import FIND_RATIOS_STOP

_LARGEST = 2**31 - 1
_WIDTH = 520
_OBJECTIVES = {"auto": "Labour: walking, reaching and refilling", "walking": "Walking only"}


class ScenarioDialog(QDialog):
    def __init__(self, project: Project, scenario: Scenario, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.setWindowTitle("Scenario settings" if scenario.name else "New scenario")
        self.wants_run = False
        self._project, self._scenario = project, scenario
        self._pages: dict[str, MethodPage] = {}
        self._page_area = column()
        self._summary = label(role="muted", wrap=True)
        self._summary.setMinimumWidth(_WIDTH - 100)

        self.name = QLineEdit(scenario.name)
        self.kind = QComboBox()
        for key, kind in METHOD_KINDS.items():
            if key != ByHand.kind or scenario.method.kind == key:
                self.kind.addItem(kind.title, key)
        self.kind.setCurrentIndex(self.kind.findData(scenario.method.kind))
        form = QFormLayout()
        form.addRow("&Name", self.name)
        form.addRow("&Method", self.kind)
        form.addRow("", self._summary)

        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.save = buttons.addButton("&Save", QDialogButtonBox.ButtonRole.AcceptRole)
        self.run = buttons.addButton("Save and &run", QDialogButtonBox.ButtonRole.ActionRole)
        self.save.setAutoDefault(False)
        self.run.clicked.connect(self._accept_and_run)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)

        self._rules, self._time = self._make_rules(scenario.rules), self._make_time(scenario)
        content = column(
            form, self._page_area, self._rules, self._time, margin=spacing.LARGE, gap=spacing.MEDIUM
        )
        if account := _account(scenario):
            notes = named(
                QPlainTextEdit(account, readOnly=True, tabChangesFocus=True), "Notes of the last run"
            )
            notes.setFixedHeight(5 * notes.fontMetrics().height())
            content.addWidget(notes)
        content.addWidget(buttons)
        content.setSizeConstraint(QLayout.SizeConstraint.SetFixedSize)
        self.setLayout(content)
        self.run.setDefault(True)
        self.kind.currentIndexChanged.connect(self._change_kind)
        self._show_page()

    def applied_to(self, scenario: Scenario) -> Scenario:
        method = self._page.method() or scenario.method
        name = " ".join(self.name.text().split()) or self.name.placeholderText()
        name = name if name == scenario.name else self._project.free_name(name)
        seconds = self.seconds.value()
        stop = scenario.stop if seconds == self._seconds_shown else Stop(seconds)
        settings = method, self._chosen_rules(), stop, self.seed.value()
        if settings == (scenario.method, scenario.rules, scenario.stop, scenario.seed):
            return replace(scenario, name=name)
        # A run that is under way was given the old settings, so the scenario stops waiting for it.
        return Scenario(name, *settings, outcome=scenario.outcome, id=scenario.id)

    def resizeEvent(self, event: QResizeEvent) -> None:
        """A taller page must not push the buttons off the screen."""
        overhang = self.frameGeometry().bottom() - self.screen().availableGeometry().bottom()
        if self.isVisible() and overhang > 0:
            self.move(self.x(), max(self.y() - overhang, self.screen().availableGeometry().top()))

    @property
    def _page(self) -> MethodPage:
        return self._pages[self.kind.currentData()]

    @property
    def _offers_objective(self) -> bool:
        return has_shelves(self._project.layout) and self.kind.currentData() in (Distance.kind, Exact.kind)

    def _make_rules(self, rules: Rules) -> QLayout:
        self.keep_blocks = check_box("&Keep each SKU in its block", rules.keep_blocks)
        self.limit_moves = check_box("Move at m&ost", rules.max_moves is not None)
        self.moves = named(QSpinBox(maximum=_LARGEST, suffix=" SKUs"), "Move limit")
        self.moves.setValue(40 if rules.max_moves is None else min(rules.max_moves, _LARGEST))
        balance = "&Balance: no picker above their block's mean by more than"
        self.balance = check_box(balance, rules.balance is not None)
        self.percent = named(QDoubleSpinBox(maximum=10_000, decimals=1, suffix=" %"), "Balance")
        self.percent.setValue(10 if rules.balance is None else rules.balance)
        for box in (self.limit_moves, self.balance):
            box.toggled.connect(self._update)
        self.moves.valueChanged.connect(self._update)
        limits = row(self.limit_moves, self.moves, STRETCH), row(self.balance, self.percent, STRETCH)
        self.objective = ChoiceField("Minimize", _OBJECTIVES)
        self.objective.show_value("walking" if rules.objective == "walking" else "auto")
        self._objective = framed(row(*captioned("M&inimize", self.objective), STRETCH))
        return column(label("Rules", "heading"), self._objective, self.keep_blocks, *limits, gap=spacing.TINY)

    def _make_time(self, scenario: Scenario) -> QLayout:
        self.seconds = QDoubleSpinBox(minimum=0.1, maximum=86_400, decimals=1, suffix=" s")
        if scenario.stop.steps:
            self.seconds.setMinimum(0)
            self.seconds.setSpecialValueText(count(scenario.stop.steps, "step"))
            self.seconds.setToolTip(plain_tip("Steps repeat exactly. Type seconds for a time limit instead."))
        self.seconds.setValue(scenario.stop.seconds or 0)
        self._seconds_shown = self._seconds_offered = self.seconds.value()
        self.seed = QSpinBox(maximum=_LARGEST, value=min(scenario.seed, _LARGEST))
        self.seed.setToolTip(
            plain_tip("Another seed makes other random choices, and so a slightly different plan.")
        )
        return row(*captioned("Search &for", self.seconds), *captioned("See&d", self.seed), STRETCH)

    def _chosen_rules(self) -> Rules:
        def on(box: QCheckBox) -> bool:
            return box.isEnabled() and box.isChecked()

        moves = self.moves.value() if on(self.limit_moves) else None
        balance, objective = (
            self.percent.value() if on(self.balance) else None,
            self._scenario.rules.objective,
        )
        if self._offers_objective and (self.objective.choice == "walking") != (objective == "walking"):
            objective = self.objective.choice
        return Rules(self.keep_blocks.isChecked(), moves, balance, objective)

    def _change_kind(self) -> None:
        """Find ratios needs longer. A time that the planner typed stays."""
        finds_ratios = self.kind.currentData() == FindRatios.kind
        if self.seconds.value() == self._seconds_offered:
            least = FIND_RATIOS_STOP.seconds if finds_ratios else None
            self._seconds_offered = max(self._seconds_shown, least or 0)
            self.seconds.setValue(self._seconds_offered)
        self._show_page()

    def _show_page(self) -> None:
        kind = self.kind.currentData()
        if kind not in self._pages:
            self._pages[kind] = method_page(kind, self._project, self._scenario.method)
            self._page.changed.connect(self._update)
            self._page_area.addWidget(self._page)
            _tab_through(self.kind, self._page)
        for page in self._pages.values():
            page.setVisible(page is self._page)
        self._summary.setText(METHOD_KINDS[kind].summary)
        for part in (self.kind, self._summary):
            part.setToolTip(plain_tip(METHOD_KINDS[kind].type.serves))
        self._update()

    def _update(self) -> None:
        method, kind = self._page.method(), METHOD_KINDS[self.kind.currentData()].type
        refusal = "This method cannot keep this rule. Best slotting can."
        no_budget = refusal if self._project.current else "A move limit needs today's locations."
        for box, field, possible, why_not in (
            (
                self.limit_moves,
                self.moves,
                kind.limits_moves and self._project.current is not None,
                no_budget,
            ),
            (self.balance, self.percent, kind.balances, refusal),
        ):
            box.setEnabled(possible)
            box.setToolTip("" if possible else why_not)
            field.setEnabled(possible and box.isChecked())
        self._objective.setVisible(self._offers_objective)
        self.seconds.setEnabled(not issubclass(kind, Immediate))
        self.save.setEnabled(method is not None)
        self.run.setEnabled(method is not None)
        if method:
            budget = self._chosen_rules().max_moves
            self.name.setPlaceholderText(method_title(method) if budget is None else count(budget, "move"))

    def _accept_and_run(self) -> None:
        self.wants_run = True
        self.accept()


def _account(scenario: Scenario) -> str:
    remarks = (*scenario.outcome.warnings, *scenario.outcome.notes) if scenario.outcome else ()
    return "\n".join(filter(None, (scenario.error, *remarks)))


def _tab_through(previous: QWidget, page: QWidget) -> None:
    """A page that is added late would otherwise come last in the tab order."""
    for field in page.findChildren(QWidget):
        takes_tab = field.focusPolicy() & Qt.FocusPolicy.TabFocus and field.focusProxy() is None
        if takes_tab and field.window() is page.window():  # A combo box's list is a window of its own.
            QWidget.setTabOrder(previous, field)
            previous = field
