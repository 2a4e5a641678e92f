"""The manual, read offline from the pages that are installed with the program, and About."""

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import (
    QColor,
    QDesktopServices,
    QImage,
    QTextCursor,
    QTextDocument,
    QTextFrameFormat,
    QTextTable,
)
from PySide6.QtWidgets import QDialog, QMessageBox, QTextBrowser, QWidget

import csas_gui
from csas_gui.bundled import bundled_folder
from csas_gui.ui.kit import spacing
from csas_gui.ui.kit.icons import icon
from csas_gui.ui.kit.theme import theme
from csas_gui.ui.kit.widgets import STRETCH, button, column, message_box, row

_PICTURE_WIDTH = 800


class Manual(QDialog):
    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent, Qt.WindowType.Window)
        self.setWindowTitle("CSAS Planner manual")
        self.resize(_PICTURE_WIDTH + 3 * spacing.HUGE, 640)
        self.pages = _Pages()
        back = button("Back", self.pages.backward, "previous")
        back.setEnabled(False)
        self.pages.backwardAvailable.connect(back.setEnabled)
        self.setLayout(
            column(row(back, button("Contents", self.pages.home), STRETCH), self.pages, margin=spacing.SMALL)
        )
        self.pages.setSource(QUrl.fromLocalFile(bundled_folder("docs") / "README.md"))
        self.pages.setFocus()


class _Pages(QTextBrowser):
    def __init__(self) -> None:
        super().__init__(openLinks=False)
        self.setAccessibleName("Manual")
        self.anchorClicked.connect(self._follow_link)
        self.sourceChanged.connect(self._dress)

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
        "Finds the slotting that makes pickers walk least.\n\n"
        "The CSAS method is from “Optimizing Travel Distance in a Synchronized-Zone Order Picking System: "
        "A Mathematical Programming Approach” (preprint, February 2024, CC BY 4.0).\n\n"
        "MIT licence. Built on Qt for Python (LGPL), pyqtgraph, NumPy, SciPy, Numba, pandas, PuLP and HiGHS."
    )
    box.exec()
    box.deleteLater()
