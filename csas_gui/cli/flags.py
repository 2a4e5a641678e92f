"""The flags that say how tables are read, the same for every command."""

from argparse import ArgumentParser, ArgumentTypeError, Namespace
from typing import get_args

from csas_gui.files.tables.options import Crowding, Field, Reading, Role

_SEPARATOR_NAMES = {"tab": "\t", "\\t": "\t", "space": " ", "comma": ",", "semicolon": ";"}


def add_reading_flags(parser: ArgumentParser) -> None:
    group = parser.add_argument_group("reading tables", "Needed only where a file leaves room for doubt.")
    for field in Field:
        optional = "" if field in (Field.ORDER, Field.SKU) else ", or 'none'"
        group.add_argument(
            field.flag,
            metavar="NAME",
            help=f"the column of the {field.value}: its heading or number{optional}",
        )
    for role in Role:
        group.add_argument(
            role.sheet_flag,
            *(["--plan-sheet"] if role is Role.CURRENT else []),
            dest=f"{role.name.lower()}_sheet",
            metavar="NAME",
            help=f"the workbook's sheet for: {role.value}",
        )
    order = group.add_mutually_exclusive_group()
    order.add_argument("--day-first", action="store_const", const=True, help="01/02 is 1 February")
    order.add_argument(
        "--month-first", dest="day_first", action="store_const", const=False, help="01/02 is 2 January"
    )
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
    columns = {field: getattr(args, f"{field.name.lower()}_column") for field in Field}
    sheets = {role: getattr(args, f"{role.name.lower()}_sheet") for role in Role}
    return Reading(
        {field: _column(choice) for field, choice in columns.items() if choice is not None},
        {role: sheet for role, sheet in sheets.items() if sheet is not None},
        args.day_first,
        args.encoding,
        args.separator,
        args.header_row,
        args.crowded_shelves,
        args.skip_unknown_slots,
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
