import pytest
from PySide6.QtCore import Qt

from csas_gui.files.tables.options import Field, Role
from csas_gui.ui.panels.importing.column_memory import remember
from csas_gui.ui.panels.importing.files_page import FilesPage
from tests.tables import write


@pytest.fixture
def page_with(qtbot, settle, tmp_path):
    def page_with(text):
        page = FilesPage()
        qtbot.addWidget(page)
        page.show()
        page.add([write(tmp_path, "table.csv", text)])
        settle()
        return page

    return page_with


def type_into(qtbot, combo, text):
    assert combo.isVisible()
    qtbot.keyClicks(combo, text)


def test_a_unit_is_asked_for_once(page_with, qtbot):
    page = page_with("sku,length,width,height\na,30,20,10\n")
    assert "“length” does not say its unit" in page.table_panel.message.text()
    assert page.obstacle
    assert not page.table_panel.choices.weight_unit.isVisible()
    type_into(qtbot, page.table_panel.choices.length_unit, "c")
    assert (page.obstacle, page.entries[0].file.reading.length_unit) == (None, "cm")
    remember(page.entries[0])
    assert page_with("sku,length,width,height\nb,1,2,3\n").obstacle is None


def test_the_cart_column_is_the_planners_to_choose(page_with, qtbot):
    page = page_with("order,sku,wave\n1,a,W1\n")
    assert Field.BATCH not in page.entries[0].table.shape.columns
    type_into(qtbot, page.table_panel.fields[Field.BATCH], "C")
    assert page.entries[0].table.shape.columns[Field.BATCH] == 2


def test_a_location_is_put_together_from_further_columns(page_with, qtbot):
    page = page_with("sku,Straße,Haus\na,1,1\nb,2,1\n")
    panel = page.table_panel
    type_into(qtbot, panel.role, "C")
    assert page.entries[0].role is Role.CURRENT
    assert page.obstacle
    for field, letter in ((Field.AISLE, "B"), (Field.BAY, "C")):
        next(item for item in panel.choices.more.menu().actions() if item.text() == field.title).trigger()
        type_into(qtbot, panel.fields[field], letter)
    assert (page.obstacle, panel.fields[Field.SLOT].currentText()) == (None, "From aisle and bay")


def test_negative_picks_are_offered_only_for_a_file_with_many(page_with, qtbot):
    assert not page_with("order,sku,qty\n1,a,1\n").table_panel.choices.sign.isVisible()
    page = page_with("order,sku,qty\n1,a,-1\n")
    qtbot.keyClick(page.table_panel.choices.sign, Qt.Key.Key_Down)
    assert page.entries[0].file.reading.negative_picks


def test_orders_without_a_number_are_not_taken_for_sku_details(page_with):
    page = page_with("Material,Description,Qty,Entry Date\na,Axe,1,2025-01-01\n")
    assert "no column was recognized as the order number" in page.table_panel.message.text()
