import pytest
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QCheckBox, QRadioButton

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
