from dataclasses import replace

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from csas_gui.project.project import Project
from sim import Zone
from tests.instances import row


def test_an_empty_zone_can_be_changed_and_removed(planner_with):
    layout = replace(row("1"), zones=(*row("1").zones, Zone("spare")))
    planner = planner_with(Project(layout=layout))
    zones = planner.side.zones
    planner.side.setCurrentWidget(zones)

    def choose_spare():
        place = zones.table.visualItemRect(zones.table.topLevelItem(1)).center()
        QTest.mouseClick(zones.table.viewport(), Qt.MouseButton.LeftButton, pos=place)

    choose_spare()
    planner.type(zones.pickers, "3")
    planner.click((0, 3))
    assert not zones.remove.isVisible()
    planner.type(zones.pickers, "2")
    assert [zone.pickers for zone in planner.layout.zones] == [2, 3]
    choose_spare()
    QTest.mouseClick(zones.remove, Qt.MouseButton.LeftButton)
    assert [zone.id for zone in planner.layout.zones] == ["1"]
    planner.steps.undo()
    assert [zone.id for zone in planner.layout.zones] == ["1", "spare"]
