"""Loading a picture of the floor to trace over."""

from pathlib import Path

from PySide6.QtCore import QBuffer, Qt
from PySide6.QtGui import QImageReader, QImageWriter

from csas_gui.project.project import Backdrop
from csas_gui.ui.document.waiting import wait_for
from csas_gui.ui.kit.file_dialogs import ask_to_open
from csas_gui.ui.kit.floor.view import FloorView
from csas_gui.ui.workspaces.layout.editor import Editor
from sim import InputError
from sim.geometry import Rect

NARROWEST_PICTURE = 0.5
LONGEST_SIDE = 3_000
"""Pixels. Larger pictures are scaled down, since they are kept in the project file."""


def choose_backdrop(editor: Editor, view: FloorView) -> None:
    path = ask_to_open(view, "Picture to trace over", "Pictures (*.png *.jpg *.jpeg *.bmp *.gif *.svg)")
    area = view.viewport.visible
    if path and (backdrop := wait_for(view, "Reading the picture…", lambda _: read_backdrop(path, area))):
        editor.change_project("Add picture", backdrop=backdrop)


def read_backdrop(path: Path, area: Rect) -> Backdrop:
    """The picture, placed so that it nearly fills an area of the floor."""
    reader = QImageReader(str(path))
    reader.setAutoTransform(True)
    size = reader.size()
    if max(size.width(), size.height()) > LONGEST_SIDE:
        reader.setScaledSize(size.scaled(LONGEST_SIDE, LONGEST_SIDE, Qt.AspectRatioMode.KeepAspectRatio))
    image = reader.read()
    if image.isNull():
        raise InputError(f"{path.name} cannot be read as a picture: {reader.errorString().lower()}.")
    png = QBuffer()
    QImageWriter(png, b"png").write(image)
    aspect = image.width() / image.height()
    width = max(NARROWEST_PICTURE, round(0.9 * min(area.width, area.height * aspect), 1))
    x, y = area.centre
    return Backdrop(bytes(png.data().data()), x - width / 2, y - width / aspect / 2, width)
