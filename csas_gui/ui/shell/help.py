"""The manual, read offline from the pages that are installed with the program, and About."""

from PySide6.QtCore import QRegularExpression, Qt, QUrl
from PySide6.QtGui import (
    QColor,
    QDesktopServices,
    QImage,
    QKeySequence,
    QTextCursor,
    QTextDocument,
    QTextFrameFormat,
    QTextTable,
)
from PySide6.QtWidgets import (
    QDialog,
    QLineEdit,
    QListWidget,
    QListWidgetItem,
    QMessageBox,
    QTextBrowser,
    QTextEdit,
    QWidget,
)

import csas_gui
from csas_gui.bundled import bundled_folder
from csas_gui.ui.kit import spacing
from csas_gui.ui.kit.icons import icon
from csas_gui.ui.kit.theme import mix, theme
from csas_gui.ui.kit.widgets import STRETCH, action, button, column, message_box, named, row
from csas_gui.ui.shell.manual_search import Section, search, sections_of, word_start

_PICTURE_WIDTH = 800
_RESULTS_WIDTH = 250


class Manual(QDialog):
    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent, Qt.WindowType.Window)
        self.setWindowTitle("CSAS Planner manual")
        self.resize(_PICTURE_WIDTH + _RESULTS_WIDTH + 3 * spacing.HUGE, 640)
        self.pages = _Pages()
        back = button("Back", self.pages.backward, "previous")
        back.setEnabled(False)
        self.pages.backwardAvailable.connect(back.setEnabled)
        self.query = named(QLineEdit(placeholderText="Search the manual", clearButtonEnabled=True), "Search")
        self.query.setFixedWidth(_RESULTS_WIDTH)
        self.query.addAction(icon("search", "muted"), QLineEdit.ActionPosition.LeadingPosition)
        self.results = named(QListWidget(), "Search results")
        self.results.setWordWrap(True)
        self.results.setSpacing(2)
        self.results.hide()
        self.results.setFixedWidth(_RESULTS_WIDTH)
        self._sections = sections_of(bundled_folder("docs"))
        self._found: list[Section] = []
        self.query.textChanged.connect(self._search)
        self.query.returnPressed.connect(self._show_next)
        self.results.currentRowChanged.connect(self._show_found)
        self.addAction(action(self, "Search", self.query.setFocus, keys=QKeySequence.StandardKey.Find))
        bar = row(back, button("Contents", self.pages.home), STRETCH, self.query)
        self.setLayout(column(bar, row(self.pages, self.results), margin=spacing.SMALL))
        self.pages.setSource(QUrl.fromLocalFile(bundled_folder("docs") / "README.md"))
        self.pages.setFocus()

    def _search(self, query: str) -> None:
        self.results.clear()
        self._found = search(self._sections, query)
        for found in self._found:
            self.results.addItem(": ".join(dict.fromkeys((found.page_title, found.heading))))
        if not self._found:
            QListWidgetItem("Nothing found. Try fewer words.", self.results).setFlags(Qt.ItemFlag.NoItemFlags)
        self.results.setVisible(bool(query.strip()))
        self._show_next()

    def _show_next(self) -> None:
        if self._found:
            self.results.setCurrentRow((self.results.currentRow() + 1) % len(self._found))
        else:
            self.pages.setExtraSelections([])

    def _show_found(self, place: int) -> None:
        if 0 <= place < len(self._found):
            self.pages.show_section(self._found[place], self.query.text().split())


class _Pages(QTextBrowser):
    def __init__(self) -> None:
        super().__init__(openLinks=False)
        self.setAccessibleName("Manual")
        self.anchorClicked.connect(self._follow_link)
        self.sourceChanged.connect(self._dress)

    def show_section(self, section: Section, words: list[str]) -> None:
        """Scroll to a section's heading, and mark the words on its page."""
        self.setSource(QUrl.fromLocalFile(section.page))
        page, marks = self.document(), []
        for word in words:
            cursor, pattern = QTextCursor(page), QRegularExpression(word_start(word))
            while not (cursor := page.find(pattern, cursor)).isNull():
                marks.append(QTextEdit.ExtraSelection())
                marks[-1].cursor = cursor
                marks[-1].format.setBackground(mix(theme().surface, theme().caution, 0.35))
        self.setExtraSelections(marks)
        block = page.begin()
        while block.isValid() and not (
            block.blockFormat().headingLevel() and block.text() == section.heading
        ):
            block = block.next()
        self.verticalScrollBar().setValue(round(page.documentLayout().blockBoundingRect(block).top()))

    def _follow_link(self, link: QUrl) -> None:
        if link.isRelative() or link.isLocalFile():
            self.setSource(self.source().resolved(link))
        else:
            QDesktopServices.openUrl(link)

    def loadResource(self, kind: int, name: QUrl | str) -> object:
        if kind == QTextDocument.ResourceType.ImageResource.value:
            picture = QImage(self.source().resolved(QUrl(name)).toLocalFile())
            width = min(picture.width(), round(_PICTURE_WIDTH * self.devicePixelRatioF()))
            scaled = picture.scaledToWidth(width, Qt.TransformationMode.SmoothTransformation)
            scaled.setDevicePixelRatio(max(width / _PICTURE_WIDTH, 1))
            return scaled
        return super().loadResource(kind, name)

    def _dress(self) -> None:
        """Qt sets Markdown very tight."""
        self.setExtraSelections([])
        page = self.document()
        page.setDocumentMargin(spacing.LARGE)
        for table in page.rootFrame().childFrames():
            if isinstance(table, QTextTable):
                style = table.format()
                style.setCellPadding(spacing.TINY)
                style.setBorderBrush(QColor(theme().border))
                style.setBorderStyle(QTextFrameFormat.BorderStyle.BorderStyle_Solid)
                style.setBorderCollapse(True)
                style.setTopMargin(spacing.SMALL)
                style.setBottomMargin(spacing.SMALL)
                table.setFormat(style)
        cursor = QTextCursor(page)
        while cursor.movePosition(QTextCursor.MoveOperation.NextBlock):
            block = cursor.blockFormat()
            if block.headingLevel():
                block.setTopMargin(spacing.LARGE)
                cursor.setBlockFormat(block)


def show_about(parent: QWidget) -> None:
    box = message_box(parent, QMessageBox.Icon.NoIcon, f"CSAS Planner {csas_gui.__version__}")
    box.setIconPixmap(icon("app").pixmap(64))
    box.setInformativeText(
        "Finds the slotting that saves pickers the most work.\n\n"
        "The CSAS method is from “Optimizing Travel Distance in a Synchronized-Zone Order Picking System: "
        "A Mathematical Programming Approach” (preprint, February 2024, CC BY 4.0).\n\n"
        "MIT licence. Built on Qt for Python (LGPL), pyqtgraph, NumPy, SciPy, Numba, pandas, PuLP and HiGHS."
    )
    box.exec()
    box.deleteLater()
