import pytest
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QCheckBox, QRadioButton, QToolBar, QToolButton

from csas_gui.ui.kit.style import apply_theme
from csas_gui.ui.kit.theme import DARK, LIGHT


@pytest.fixture
def dark():
    apply_theme(DARK)
    yield
    apply_theme(LIGHT)


@pytest.mark.parametrize("kind", [QCheckBox, QRadioButton])
def test_an_unticked_choice_stands_out_in_dark(qtbot, dark, kind):
    choice = kind()
    qtbot.addWidget(choice)
    image = choice.grab().toImage()
    brightest = max(image.pixelColor(x, image.height() // 2).lightness() for x in range(image.width()))
    assert brightest > QColor(DARK.window).lightness() + 90


def test_the_overflow_arrow_stands_out_in_dark(qtbot, dark):
    bar = QToolBar()
    qtbot.addWidget(bar)
    for number in range(9):
        bar.addAction(f"Command {number}")
    bar.setFixedWidth(200)
    bar.show()
    image = bar.findChild(QToolButton, "qt_toolbar_ext_button").grab().toImage()
    pixels = [image.pixelColor(x, y) for x in range(image.width()) for y in range(image.height())]
    assert max(pixel.lightness() for pixel in pixels) > QColor(DARK.surface).lightness() + 120
