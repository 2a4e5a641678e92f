from PySide6.QtCore import QPoint, Qt

from csas_gui.project.project import History
from csas_gui.ui.panels.settings.recent_dialog import RecentOrdersDialog
from tests.instances import paper_project, random_orders


def opened(qtbot, history):
    dialog = RecentOrdersDialog(history)
    qtbot.addWidget(dialog)
    dialog.show()
    return dialog


def test_an_unmoved_line_gives_the_same_history(qtbot):
    for history in (History.split(random_orders(0, orders=333), 7), History.empty()):
        assert opened(qtbot, history).history() is history


def test_the_line_moves_by_whole_days(qtbot):
    dialog = opened(qtbot, paper_project().history)
    qtbot.keyClick(dialog.line.timeline, Qt.Key.Key_Left)
    assert (len(dialog.history().fitted), len(dialog.history().recent)) == (2, 4)
    assert dialog.line.recent.text() == "Held back: 4 orders (66.7%)\n2026-01-06 to 2026-01-07"


def test_without_dates_it_moves_by_percent_and_some_orders_stay_fitted(qtbot):
    dialog = opened(qtbot, History.split(random_orders(0, orders=200)))
    timeline = dialog.line.timeline
    for x, fitted in ((timeline.width() // 2, 100), (1, 2)):
        qtbot.mouseClick(timeline, Qt.MouseButton.LeftButton, pos=QPoint(x, 10))
        assert len(dialog.history().fitted) == fitted


def test_fitting_on_everything_can_be_taken_back(qtbot):
    history = paper_project().history
    dialog = opened(qtbot, history)
    dialog.line.everything.click()
    assert len(dialog.history().recent) == 0
    dialog.line.everything.click()
    assert dialog.history() is history
