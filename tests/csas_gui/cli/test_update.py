import json

import pytest

from csas_gui.cli.main import run_command
from csas_gui.files.project_file import open_project, save_project
from tests.instances import paper_project
from tests.tables import slotting, write

ORDERS = "order,sku,location,date\n7,a,02-R-01-1,2026-02-01\n8,new,03-L-04-1,2026-02-02\n"


@pytest.fixture
def saved(tmp_path):
    save_project(paper_project(), tmp_path / "mine.csas")
    return tmp_path / "mine.csas"


def test_new_orders_are_brought_in_and_saved(saved, tmp_path, capsys):
    assert (
        run_command(["update", str(saved), "--orders", str(write(tmp_path, "feb.csv", ORDERS)), "--json"])
        == 0
    )
    said = json.loads(capsys.readouterr().out)
    assert (said["orders"], said["new_orders"]) == (8, 2)
    assert said["changes"]["moved"] == [{"sku": "a", "from": "01-L-01-1", "to": "02-R-01-1"}]
    assert slotting(open_project(saved))["new"] == "03-L-04-1"


@pytest.mark.parametrize(
    ("orders", "flags", "code"), [(ORDERS, ["--dry-run"], 0), ("order,sku\n", [], 2), (None, [], 2)]
)
def test_a_dry_run_and_bad_input_leave_the_file_as_it_is(saved, tmp_path, orders, flags, code):
    before = saved.read_bytes()
    files = ["--orders", str(write(tmp_path, "feb.csv", orders))] if orders else []
    assert (run_command(["update", str(saved), *files, *flags]), saved.read_bytes()) == (code, before)
