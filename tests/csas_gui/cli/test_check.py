import json

from csas_gui.cli.main import run_command
from tests.tables import write

LINES = "Day,Ref,Article,Bin\n2025-01-02,7,a,A-1\n2025-01-02,7,b,A-2\n2025-01-02,7,b,A-3\n2025-01-05,8,a,\n"


def test_check_says_how_a_file_is_read(tmp_path, capsys):
    path = str(write(tmp_path, "lines.csv", LINES))
    assert run_command(["check", path, "--json", "--order-column", "Ref"]) == 0
    assert json.loads(capsys.readouterr().out) == {
        "picks": 3,
        "orders": 2,
        "skus": 2,
        "first_date": "2025-01-02",
        "last_date": "2025-01-05",
        "locations": 3,
        "columns": {"order": "Ref", "sku": "Article", "date": "Day", "location": "Bin"},
    }
    assert run_command(["check", path, "--date-column", "none"]) == 0
    assert "3 picks, from 3 locations." in capsys.readouterr().out


def test_check_stops_with_the_headings_and_the_flag(tmp_path, capsys):
    assert run_command(["check", str(write(tmp_path, "stock.csv", "Material,Unit\na,PC\nb,PC\n"))]) == 2
    assert (
        "It has: Material, Unit. Head it “order”, or name it with --order-column." in capsys.readouterr().err
    )
