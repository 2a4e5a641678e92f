"""The flags that say how tables are read, the same for every command."""

from argparse import SUPPRESS, ArgumentParser, ArgumentTypeError, Namespace, _ArgumentGroup, _SubParsersAction
from collections.abc import Sequence
from pathlib import Path
from typing import Any, get_args

from csas_gui.files.tables.measures import LENGTH_UNITS, WEIGHT_UNITS
from csas_gui.files.tables.options import IMPORTED_ROLES, Crowding, Field, Reading, Role

_SEPARATOR_NAMES = {"tab": "\t", "\\t": "\t", "space": " ", "comma": ",", "semicolon": ";"}


def add_check_command(commands: "_SubParsersAction[Any]") -> None:
    check = commands.add_parser("check", help="show how an order file is read")
    check.add_argument("file", type=Path, metavar="FILE", help="the order lines")
    check.add_argument("--json", action="store_true", help="print one JSON object")
    add_reading_flags(check, [Role.ORDERS])


def add_reading_flags(parser: ArgumentParser, roles: Sequence[Role] = IMPORTED_ROLES) -> None:
    """The flags for the kinds of table that a command reads."""
    fields = [field for field in Field if any(field in role.fields for role in roles)]
    usual = {Field.VARIANT, Field.POSITION, *(field for role in roles for field in role.usual_fields)}
    rare = [field for field in fields if field not in usual]
    names = ", ".join(field.flag.removeprefix("--").removesuffix("-column") for field in rare)
    group = parser.add_argument_group(
        "reading tables",
        f"Needed only where a file leaves room for doubt. There is also a --...-column flag for: {names}.",
    )
    for field in fields:
        optional = "" if field in (Field.ORDER, Field.SKU) else ", or 'none'"
        text = f"the column of the {field.value}: its heading or number{optional}"
        group.add_argument(field.flag, metavar="NAME", help=SUPPRESS if field in rare else text)
    for role in roles:
        group.add_argument(
            role.sheet_flag,
            *(["--plan-sheet"] if role is Role.CURRENT else []),
            dest=f"{role.name.lower()}_sheet",
            metavar="NAME",
            help=f"the workbook's sheet for: {role.value}",
        )
    if Field.LENGTH_UNIT in fields:
        group.add_argument("--length-unit", choices=LENGTH_UNITS, help="of sizes that do not say theirs")
        group.add_argument("--weight-unit", choices=WEIGHT_UNITS, help="of weights that do not say theirs")
    _add_text_flags(group)
    if Role.ORDERS in roles:
        _add_order_flags(group)
    if Role.CURRENT in roles:
        _add_slotting_flags(group)


def _add_order_flags(group: _ArgumentGroup) -> None:
    order = group.add_mutually_exclusive_group()
    order.add_argument("--day-first", action="store_const", const=True, help="01/02 is 1 February")
    order.add_argument(
        "--month-first", dest="day_first", action="store_const", const=False, help="01/02 is 2 January"
    )
    group.add_argument(
        "--negative-picks", action="store_true", help="picks have negative quantities, as in a stock ledger"
    )
    group.add_argument(
        "--merge-similar-skus",
        action="store_true",
        help="take SKUs that differ only by letter case or a final .0 for one",
    )


def _add_text_flags(group: _ArgumentGroup) -> None:
    group.add_argument("--encoding", metavar="NAME", help="of text that is not Unicode, such as cp1250")
    group.add_argument(
        "--separator",
        type=_separator,
        metavar="CHAR",
        help="of the order files: a character, 'tab' or 'space'",
    )
    group.add_argument(
        "--header-row",
        type=int,
        metavar="N",
        help="the row of the order files' headings; 0 if there are none",
    )


def _add_slotting_flags(group: _ArgumentGroup) -> None:
    group.add_argument(
        "--crowded-shelves",
        choices=get_args(Crowding),
        default="refuse",
        help="what to do if a shelf has more SKUs than positions (default: refuse)",
    )
    group.add_argument(
        "--skip-unknown-slots",
        action="store_true",
        help="leave SKUs without a slot if the layout lacks their location",
    )


def reading_options(args: Namespace) -> Reading:
    given = vars(args).get
    columns = {field: given(f"{field.name.lower()}_column") for field in Field}
    sheets = {role: given(f"{role.name.lower()}_sheet") for role in Role}
    return Reading(
        {field: _column(choice) for field, choice in columns.items() if choice is not None},
        {role: sheet for role, sheet in sheets.items() if sheet is not None},
        day_first=given("day_first"),
        encoding=args.encoding,
        separator=args.separator,
        header_row=args.header_row,
        crowding=given("crowded_shelves", "refuse"),
        skip_unknown_slots=given("skip_unknown_slots", False),
        recorded_carts=given("batching") == "recorded",
        negative_picks=given("negative_picks", False),
        merge_twins=given("merge_similar_skus", False),
        length_unit=given("length_unit"),
        weight_unit=given("weight_unit"),
    )


def _column(choice: str) -> str | int | None:
    if choice.lower() == "none":
        return None
    return int(choice) if choice.isdecimal() else choice


def _separator(text: str) -> str:
    separator = _SEPARATOR_NAMES.get(text.lower(), text)
    if len(separator) != 1 or not separator.isascii() or separator in '"\r\n':
        raise ArgumentTypeError("give one plain character, 'tab' or 'space'")
    return separator
