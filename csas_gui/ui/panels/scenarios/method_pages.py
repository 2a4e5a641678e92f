"""The part of the scenario dialog that differs from method to method."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QComboBox, QDoubleSpinBox, QWidget

from csas_gui.project.method_kinds import METHOD_KINDS
from csas_gui.project.project import Project
from csas_gui.project.wording import count
from csas_gui.ui.kit.widgets import STRETCH, captioned, column, label, plain_tip, row
from sim import InputError
from solver import Csas, Distance, Exact, preset
from solver.csas.blocks import fastest_block
from solver.run import Method

_BEST_PRESET = 15


class MethodPage(QWidget):
    """For a method that has no settings."""

    changed = Signal()

    def __init__(self, method: Method) -> None:
        super().__init__()
        self._method = method

    def method(self) -> Method | None:
        """None while a field is invalid."""
        return self._method


class _DistancePage(MethodPage):
    def __init__(self, method: Distance, dated: bool) -> None:
        super().__init__(method)
        self._weighting = QComboBox()
        self._weighting.setToolTip(
            plain_tip("Automatic tries several weightings on the newest orders, and keeps the best.")
        )
        self._weighting.addItem("Automatic", "auto")
        self._weighting.addItem("All orders count the same", "none")
        self._days = QDoubleSpinBox(minimum=0.1, maximum=36500, decimals=1, value=90, suffix=" days")
        self._days.setAccessibleName("Half-life in days")
        if dated or not isinstance(method.half_life, str):
            self._weighting.addItem("Their weight halves every…", None)
        self._weighting.currentIndexChanged.connect(self._show_days)
        self.setLayout(row(*captioned("O&lder orders", self._weighting), self._days, STRETCH))
        if isinstance(method.half_life, str):
            self._weighting.setCurrentIndex(self._weighting.findData(method.half_life))
        else:
            self._weighting.setCurrentIndex(self._weighting.count() - 1)
            self._days.setValue(method.half_life)
        self._show_days()

    def method(self) -> Method:
        return Distance(self._weighting.currentData() or self._days.value())

    def _show_days(self) -> None:
        self._days.setVisible(self._weighting.currentData() is None)


class _CsasPage(MethodPage):
    def __init__(self, method: Csas, project: Project) -> None:
        super().__init__(method)
        from csas_gui.ui.panels.scenarios.csas_editor import CsasEditor

        self._editor = CsasEditor(project.layout, method, fastest_block=_fastest_block(project))
        self._editor.changed.connect(self.changed)
        self.setLayout(column(self._editor))

    def method(self) -> Method | None:
        return self._editor.method()


def _fastest_block(project: Project) -> str | None:
    """The block that a preset's own row applies to, if the project is far enough along to tell."""
    try:
        return fastest_block(project.problem()).name
    except InputError:
        return None


def method_page(kind: str, project: Project, given: Method) -> MethodPage:
    """The page for a kind of method, filled from `given` if that is of the kind."""
    method = given
    if given.kind != kind:
        method = preset(_BEST_PRESET) if kind == Csas.kind else METHOD_KINDS[kind].type()
    if isinstance(method, Distance):
        return _DistancePage(method, dated=project.fitted.days is not None)
    if isinstance(method, Csas):
        return _CsasPage(method, project)
    page = MethodPage(method)
    if isinstance(method, Exact):
        part = [
            count(len(names), noun)
            for names, noun in ((method.skus, "SKU"), (method.aisles, "aisle"))
            if names
        ]
        whole = "Covers the whole warehouse. For a part, select SKUs or a rack in Slots and solve those."
        page.setLayout(column(label(f"Covers {' and '.join(part)}." if part else whole, "muted", wrap=True)))
    return page
