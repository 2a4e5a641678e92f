import pytest
from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDropEvent
from PySide6.QtWidgets import QCheckBox, QLabel, QPushButton, QTableView

from csas_gui.files.tables.options import Field
from csas_gui.project.project import Project
from csas_gui.ui.panels.importing.dialog import ImportDialog
from csas_gui.ui.panels.new_floor.floor_dialog import FloorDialog
from csas_gui.ui.panels.settings import picking_page
from sim.slots import slots_of
from tests.instances import paper_project, row
from tests.tables import baskets, days, layout_file, slotting, write, write_xlsx

ORDERS = "order,sku,date\n1,a,2024-01-01\n2,b,2024-01-02\n3,a,2024-01-03\n4,b,2024-01-04\n"
SLOTS = "sku,slot\na,01-L-01-1\nb,02-R-01-1\n"


@pytest.fixture
def start(qtbot, settle, tmp_path, monkeypatch):
    monkeypatch.setattr(picking_page, "example_trip", lambda *_: None)  # Pictures would compile each routing.

    def start(project=None, paths=(), **files):
        paths = [*paths, *(write(tmp_path, f"{name}.csv", text) for name, text in files.items())]
        dialog = ImportDialog(project or Project(), paths)
        qtbot.addWidget(dialog)
        dialog.show()
        settle()
        return dialog

    return start


@pytest.fixture
def press(settle):
    def press(dialog, *names):
        for name in names:
            buttons = dialog.review.findChildren(QPushButton) + dialog.findChildren(QPushButton)
            next(
                each for each in buttons if each.accessibleName() == name and each.isVisibleTo(dialog)
            ).click()
            settle()
        return dialog.result_project()

    return press


@pytest.fixture
def floor_is_accepted(monkeypatch, settle):
    def accept(dialog):
        dialog.show()
        settle()
        dialog.place_depot(0)
        settle()
        dialog.accept()
        return dialog.result()

    monkeypatch.setattr(FloorDialog, "exec", accept)


def choose(combo, text):
    combo.setCurrentIndex(combo.findText(text))
    combo.activated.emit(combo.currentIndex())


def shown(dialog):
    return " ".join(each.text() for each in dialog.findChildren(QLabel) if each.isVisibleTo(dialog))


def test_roles_are_guessed_and_the_last_quarter_is_held_out(start, press, tmp_path):
    dialog = start(
        paths=[layout_file(tmp_path)],
        march=ORDERS,
        stock=SLOTS,
        pins="sku,slot\na,01-L-01-1",
        x="sku,name\na,Axe",
    )
    kinds = [entry.kind for entry in dialog.files.entries]
    assert kinds == ["Layout", "Orders", "Current locations", "Pinned SKUs", "SKU details"]
    assert press(dialog, "Next") is None
    assert "4 orders of 2 SKUs" in shown(dialog)
    project = press(dialog, "Import")
    assert (project.name, project.fitted.ids, project.recent.ids) == ("march", ("1", "2", "3"), ("4",))
    assert slotting(project) == {"a": "01-L-01-1", "b": "02-R-01-1"}
    assert (project.pinned.placed.sum(), project.sku_names) == (1, {"a": "Axe"})


def test_files_can_be_dropped_and_removed(start, press, settle, tmp_path):
    dialog, data = start(), QMimeData()
    assert not dialog.forward.isEnabled()
    data.setUrls([QUrl.fromLocalFile(str(write(tmp_path, "a.csv", ORDERS)))])
    keys = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier
    dialog.dropEvent(QDropEvent(QPointF(), Qt.DropAction.CopyAction, data, *keys))
    settle()
    assert dialog.forward.isEnabled()
    press(dialog, "Remove")
    assert "Drop your files here" in shown(dialog)


def test_a_corrected_column_is_used_and_remembered(start, press):
    text = "customer,sku,price\nAnn,a,1\nAnn,b,2\n"
    dialog = start(paper_project(), orders=text)
    assert not dialog.forward.isEnabled()
    assert "no column was recognized as the order number" in shown(dialog)
    assert "--order-column" not in shown(dialog)
    choose(dialog.files.table_panel.fields[Field.ORDER], "A: customer")
    dialog.add_orders.setChecked(False)
    assert baskets(press(dialog, "Next", "Import").fitted) == {"Ann": {"a", "b"}}
    assert start(next_month=text).files.table_panel.fields[Field.ORDER].currentText() == "A: customer"


def test_sheet_and_encoding_can_be_chosen(start, press, settle, tmp_path):
    book = write_xlsx(
        tmp_path / "a.xlsx", May=[["order", "sku"], [1, "a"]], Other=[["x", "y"], [7, "b"], [7, "c"]]
    )
    dialog = start(paper_project(), [book], polish="order,sku\n2,Łoś\n".encode("cp1250"))
    choose(dialog.files.table_panel.sheet, "Other")
    dialog.files.list.setCurrentRow(1)
    choose(dialog.files.table_panel.encoding, "Central European (Windows)")
    settle()
    dialog.add_orders.setChecked(False)
    assert baskets(press(dialog, "Next", "Import").history.whole) == {"7": {"b", "c"}, "2": {"Łoś"}}


def test_two_files_cannot_share_a_role_that_takes_one(start):
    dialog = start(one=SLOTS, two=SLOTS)
    assert not dialog.forward.isEnabled()
    choose(dialog.files.table_panel.role, "Pinned SKUs")
    assert dialog.forward.isEnabled()


@pytest.mark.parametrize(("answer", "day"), [("Day first", "2024-02-01"), ("Month first", "2024-01-02")])
def test_ambiguous_dates_are_asked_about(start, press, tmp_path, answer, day):
    dialog = start(paths=[layout_file(tmp_path)], orders="order,sku,date\n1,a,01/02/2024\n")
    press(dialog, "Next")
    assert not dialog.forward.isEnabled()
    assert days(press(dialog, answer, "Import").fitted) == [day]


def test_a_shelf_conflict_is_mended_and_the_rest_of_the_project_is_kept(start, press):
    old = paper_project()
    dialog = start(old, stock="sku,slot\nA,01-L-01-1\nb,01-L-01-1\n")
    press(dialog, "Next")
    assert "are both in slot 01-L-01-1" in shown(dialog)
    project = press(dialog, "Add positions", "Import")
    assert slotting(project) == {"a": "01-L-01-1-1", "b": "01-L-01-1-2"}
    assert project.history is old.history


def test_orders_are_added_unless_the_planner_replaces_them(start, press):
    orders = "order,sku,date\n9,a,2026-02-01\n"
    project = press(start(paper_project(), orders=orders), "Next", "Import")
    assert (len(project.fitted), project.recent.ids) == (6, ("9",))
    dialog = start(paper_project(), orders=orders)
    dialog.add_orders.setChecked(False)
    project = press(dialog, "Next", "Import")
    assert project.history.whole.ids == ("9",)
    assert slotting(project) == slotting(paper_project())


def test_an_update_is_reviewed_and_the_planner_has_a_say(start, press, settle):
    dialog = start(paper_project(), stock="sku,slot\na,02-R-01-1\nb,01-R-03-1\nc,02-L-02-1\nnew,03-L-04-1\n")
    press(dialog, "Next")
    model = dialog.review.findChild(QTableView).model()
    assert [model.cells(row) for row in range(model.rowCount())] == [
        ("Moved", "a", "01-L-01-1", "02-R-01-1"),
        ("New", "new", "", "03-L-04-1"),
        ("Gone", "d", "03-L-01-1", ""),
    ]
    assert model.headerData(9, Qt.Orientation.Vertical) is None
    assert "lacks 25.0% of the SKUs" in shown(dialog)
    dialog.review.findChild(QCheckBox, "retire_gone").click()
    settle()
    project = press(dialog, "Import")
    assert (slotting(project)["new"], project.stock.retired) == ("03-L-04-1", set())


def test_a_first_import_can_add_an_unknown_location(start, press, tmp_path):
    dialog = start(paths=[layout_file(tmp_path)], orders=ORDERS, stock=SLOTS.replace("02-R-01", "02-R-04"))
    assert slotting(press(dialog, "Next", "Add them", "Import"))["b"] == "02-R-04-1"


def test_a_new_layout_names_the_skus_whose_slots_it_lacks(start, press, tmp_path):
    dialog = start(paper_project(), [layout_file(tmp_path, row(bays=2))])
    press(dialog, "Next")
    assert "It lacks the slots of 1 SKU: b." in shown(dialog)


def test_twin_skus_can_be_merged(start, press, settle, tmp_path):
    dialog = start(paths=[layout_file(tmp_path)], orders="order,sku\n1,85123a\n2,85123A\n")
    press(dialog, "Next")
    dialog.review.picking.cart_orders.setValue(3)
    dialog.review.findChild(QCheckBox, "merge_twins").click()
    settle()
    project = press(dialog, "Import")
    assert (len(project.skus), project.picking.cart_orders) == (1, 3)


def test_the_way_of_picking_is_asked_once(start, press, tmp_path):
    dialog = start(paths=[layout_file(tmp_path)], orders=ORDERS)
    press(dialog, "Next")
    dialog.review.picking.cards["sequence"].setChecked(True)
    project = press(dialog, "Import")
    assert (project.picking.routing, project.assumed) == ("sequence", set())
    dialog = start(project, orders="order,sku,date\n9,a,2024-02-01\n")
    press(dialog, "Next")
    assert dialog.review.picking is None
    assert press(dialog, "Import").picking == project.picking


def test_a_separate_file_of_recent_orders_leaves_all_others_fitted(start, press):
    project = press(start(paper_project(), recent=ORDERS), "Next", "Import")
    assert (len(project.fitted), len(project.recent)) == (6, 4)


@pytest.mark.usefixtures("floor_is_accepted")
def test_location_codes_become_the_floor_and_the_current_plan(start, press):
    codes = {"a": "A-01-1", "b": "A-02-1", "c": "B-01-2", "d": "B-01-2"}
    text = "order,sku,bin\n" + "".join(f"{n},{sku},{code}\n" for n, (sku, code) in enumerate(codes.items()))
    project = press(start(orders=text), "Next", "Import")
    assert project.assumed == {"dimensions"}
    assert (slotting(project), len(project.recent)) == (codes, 1)


@pytest.mark.usefixtures("floor_is_accepted")
def test_without_codes_the_floor_is_a_grid_or_blank(start, press, monkeypatch):
    assert len(slots_of(press(start(orders=ORDERS), "Next", "Import").layout)) >= 2
    monkeypatch.setattr(FloorDialog, "exec", lambda _: 0)
    dialog = start(orders=ORDERS)
    press(dialog, "Next")
    assert "measured against random storage" in shown(dialog)
    next(
        each for each in dialog.findChildren(type(dialog.review.build_floor)) if not each.isChecked()
    ).click()
    project = press(dialog, "Import")
    assert (project.layout.aisles, project.assumed) == ((), {"picking"})


@pytest.mark.parametrize("way_out", ["Back", "Cancel"])
def test_leaving_during_a_read_imports_nothing(start, press, way_out):
    dialog = start(orders=ORDERS)
    dialog.forward.click()
    assert press(dialog, way_out) is None
    assert "rows read" not in shown(dialog)


def test_enter_presses_the_button_that_has_the_focus(start, press, qtbot, settle):
    dialog = start(paper_project(), orders="order,sku,date\n1,a,01/02/2024\n")
    press(dialog, "Next")
    qtbot.keyClick(dialog.focusWidget(), Qt.Key.Key_Return)
    settle()
    assert "1 February 2024" in shown(dialog)


def test_new_orders_say_how_many_of_their_picks_have_no_slot(start, press):
    dialog = start(paper_project(), orders=ORDERS.replace("4,b", "4,new").replace("2024-01", "2026-02"))
    press(dialog, "Next")
    said = [each.text() for each in dialog.review.findChildren(QLabel)]
    assert "Today's slotting has no slot for 1 picked SKU, with 7.7% of the picks." in said
