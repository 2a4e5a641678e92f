"""What the window shows before a project is open."""

from pathlib import Path

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtGui import QAction, QPainter, QPaintEvent, QShowEvent
from PySide6.QtWidgets import QFrame, QLabel, QListWidget, QListWidgetItem, QWidget

from csas_gui.ui.kit import spacing
from csas_gui.ui.kit.icons import icon
from csas_gui.ui.kit.widgets import STRETCH, button, column, framed, label, named, plain_tip, row
from csas_gui.ui.shell.preferences import recent_projects

_CARD = QSize(280, 270)


class Welcome(QWidget):
    recent_chosen = Signal(Path)

    def __init__(
        self, sample: QAction, shop_sample: QAction, own_files: QAction, open_project: QAction
    ) -> None:
        super().__init__()
        self.sample = button("Open the pharmacy", sample.trigger, primary=True)
        self.shop_sample = button("Open the online shop", shop_sample.trigger)
        self.own_files = button("Start from my files", own_files.trigger)
        self.open_project = button("Open a project…", open_project.trigger)
        self.recent = named(QListWidget(), "Recent projects")
        self.recent.setStyleSheet(
            "QListWidget:!focus { border-color: transparent; } ::item { padding: 2px; }"
        )
        self.recent.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.recent.itemClicked.connect(self._choose)
        self.recent.itemActivated.connect(self._choose)
        self._no_recent = _paragraph("Projects that you save will be listed here.")

        about_sample = (
            "Two made-up warehouses. The pharmacy picks one order at a time, in zones. The shop has carts, "
            "through aisles and sized shelves."
        )
        about_files = (
            "Bring an order export and, if you have it, where things lie today. Excel and CSV both work. "
            "You can also drop the files here."
        )
        cards = row(
            STRETCH,
            _card("sample", "Try it out", _paragraph(about_sample), self.sample, self.shop_sample),
            _card("import", "Your warehouse", _paragraph(about_files), self.own_files),
            _card("clock", "Recent projects", self.recent, self._no_recent, self.open_project),
            STRETCH,
            gap=spacing.LARGE,
        )
        pitch = label("Find the slotting that saves your pickers the most work.", "muted")
        title = row(
            STRETCH,
            _Picture("app", 56),
            column(label("CSAS Planner", "title"), pitch, gap=0),
            STRETCH,
            gap=spacing.LARGE,
        )
        self.setLayout(column(STRETCH, title, cards, STRETCH, margin=spacing.HUGE, gap=spacing.HUGE))
        for choice in (self.sample, self.shop_sample, self.own_files, self.open_project):
            choice.setAutoDefault(True)  # Enter presses the one that has the focus.
        self.setFocusProxy(self.sample)

    def showEvent(self, event: QShowEvent) -> None:
        self.recent.clear()
        for path in recent_projects():
            item = QListWidgetItem(path.stem, self.recent)
            item.setData(Qt.ItemDataRole.UserRole, str(path))
            item.setToolTip(plain_tip(str(path)))
        self.recent.setVisible(self.recent.count() > 0)
        self._no_recent.setVisible(self.recent.count() == 0)

    def _choose(self, item: QListWidgetItem) -> None:
        if self.isVisible():  # A double click comes as a click and an activation.
            self.recent_chosen.emit(Path(item.data(Qt.ItemDataRole.UserRole)))


def _paragraph(text: str) -> QLabel:
    paragraph = label(text, "muted", wrap=True)
    paragraph.setAlignment(Qt.AlignmentFlag.AlignTop)
    return paragraph


class _Picture(QWidget):
    """Painted afresh, so that it follows the theme and the screen's scale."""

    def __init__(self, name: str, size: int) -> None:
        super().__init__()
        self._icon = icon(name, "accent")
        self.setFixedSize(size, size)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            self._icon.paint(painter, self.rect())


def _card(icon_name: str, title: str, *parts: QWidget) -> QFrame:
    content = column(
        row(_Picture(icon_name, 28), label(title, "heading"), STRETCH),
        margin=spacing.LARGE,
        gap=spacing.MEDIUM,
    )
    for part in parts:
        content.addWidget(part, 1)
    card = framed(content, "card")
    card.setFixedSize(_CARD)
    return card
