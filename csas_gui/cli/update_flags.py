"""The flags of `csas update`, apart from the command so that parsing stays quick."""

from argparse import BooleanOptionalAction, _SubParsersAction
from pathlib import Path
from typing import Any

from csas_gui.cli.flags import add_reading_flags
from csas_gui.files.tables.options import Role
from csas_gui.project.stock_edits import IDLE_DAYS


def add_update_command(commands: "_SubParsersAction[Any]") -> None:
    parser = commands.add_parser("update", help="bring new files into a project, and save it")
    add = parser.add_argument
    add("project", type=Path, metavar="FILE.csas")
    add("--orders", type=Path, metavar="FILE", nargs="+", action="extend", default=[], help="new order lines")
    add("--current", type=Path, metavar="FILE", help="a full list of locations, which replaces the slotting")
    add("--skus", type=Path, metavar="FILE", help="SKU details")
    add(
        "--unblock",
        action=BooleanOptionalAction,
        help="unblock slots that turn out to hold stock (if they have codes)",
    )
    add("--retire-idle", action="store_true", help=f"retire the SKUs not picked for {IDLE_DAYS} days")
    add("--dry-run", action="store_true", help="say what would change, and save nothing")
    add("--json", action="store_true", help="print one JSON object")
    add_reading_flags(parser, (Role.ORDERS, Role.CURRENT, Role.SKUS))
