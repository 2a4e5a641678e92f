"""The commands' flags."""

import argparse
from pathlib import Path
from typing import Any, NoReturn

from csas_gui import __version__
from csas_gui.cli.flags import add_check_command, add_reading_flags
from csas_gui.cli.floor_flags import add_floor_command
from csas_gui.cli.update_flags import add_update_command
from sim import InputError, ShiftSettings
from sim.picking import BATCHINGS, DEFAULT_WAVE, ROUTING_NAMES


class _Parser(argparse.ArgumentParser):
    def __init__(self, **settings: Any) -> None:
        # With abbreviations, every new flag could break somebody's script.
        super().__init__(allow_abbrev=False, **settings)

    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message}. See `{self.prog} --help`.")


def command_parser() -> argparse.ArgumentParser:
    parser = _Parser(
        prog="csas",
        description="Finds the slotting that saves pickers the most work. "
        "`csas` alone opens the window, and `csas FILE.csas` a project in it.",
    )
    parser.add_argument("--version", action="version", version=f"CSAS Planner {__version__}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")

    demo = commands.add_parser("demo", help="optimize the synthetic sample and print the savings")
    _add_run_flags(demo)

    simulate = commands.add_parser("simulate", help="measure a plan on an order history")
    _add_inputs(simulate, required=True)
    _add_file(simulate, "--plan", "a table with the columns sku and slot", required=True)
    _add_file(simulate, "--skus", "SKU details: sizes and weights, for refills")
    _add_picking_flags(simulate)
    _add_shift_flags(simulate)
    add_reading_flags(simulate)

    optimize = commands.add_parser("optimize", help="make a plan")
    _add_inputs(optimize, required=False)
    _add_file(optimize, "--project", "a .csas project to plan from, in place of the input files")
    _add_plan_flags(optimize)
    _add_run_flags(optimize)
    _add_picking_flags(optimize)
    _add_shift_flags(optimize)
    add_reading_flags(optimize)

    report = commands.add_parser("report", help="compare the scenarios of a project")
    report.add_argument("project", type=Path, metavar="FILE.csas")
    _add_file(report, "--out", "write the comparison as an .xlsx workbook")

    add_check_command(commands)
    add_floor_command(commands)
    add_update_command(commands)

    for command in (simulate, optimize, report):
        command.add_argument("--json", action="store_true", help="print one JSON object")
    return parser


def _add_file(parser: argparse.ArgumentParser, flag: str, text: str, required: bool = False) -> None:
    parser.add_argument(flag, type=Path, metavar="FILE", help=text, required=required)


def _add_inputs(parser: argparse.ArgumentParser, required: bool) -> None:
    _add_file(parser, "--layout", "the layout, as JSON", required)
    parser.add_argument(
        "--orders",
        type=Path,
        metavar="FILE",
        nargs="+",
        action="extend",
        required=required,
        help="the order lines; several files make one history",
    )


def _add_plan_flags(parser: argparse.ArgumentParser) -> None:
    _add_file(parser, "--out", "where to write the plan, as .csv or .xlsx")
    _add_file(parser, "--current", "today's plan: the baseline of the saving")
    _add_file(parser, "--recent", "later orders, held back to test the plan")
    _add_file(parser, "--pinned", "SKUs that must lie in the given slots")
    _add_file(parser, "--skus", "SKU details: names, storage classes, sizes and weights")
    _add_file(parser, "--moves-out", "where to write the move list, as .csv or .xlsx")
    add = parser.add_argument
    add(
        "--method",
        default="distance",
        help="distance (default), exact, frequency, random, find-ratios, csas-1..16",
    )
    add(
        "--half-life",
        type=_half_life,
        metavar="DAYS|auto|none",
        help="how fast old orders lose weight (auto)",
    )
    add(
        "--objective",
        choices=("walking", "labour"),
        help="what to minimize (labour where shelves have sizes or times, and else walking)",
    )
    add("--ignore-blocks", action="store_true", help="let SKUs leave their block")
    add("--max-moves", type=int, metavar="N", help="move at most this many SKUs")
    add("--balance", type=float, metavar="PERCENT", help="how far a picker may lie above their block's mean")
    add("--batch-size", type=int, metavar="N", help="moves in a batch of the move list (10)")
    add("--minutes-per-move", type=float, metavar="N", help="for the move list's payback (5)")


def _add_run_flags(parser: argparse.ArgumentParser) -> None:
    stop = parser.add_mutually_exclusive_group()
    stop.add_argument("--seconds", type=float, metavar="N", help="stop after this long (10)")
    stop.add_argument("--steps", type=int, metavar="N", help="stop after this many steps; repeats exactly")
    parser.add_argument("--seed", type=int, default=0, metavar="N", help="of the random choices (0)")
    _add_file(parser, "--save-project", "save everything as a .csas project for the window")


def _add_picking_flags(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("the way of picking").add_argument
    add("--routing", choices=ROUTING_NAMES, help="how pickers walk the aisles (return)")
    add("--cart-orders", type=int, metavar="N", help="the most orders on a cart (1)")
    add("--cart-units", type=float, metavar="N", help="the most units on a cart, by the lines' quantities")
    add("--batching", choices=BATCHINGS, help="which orders share a cart (arrival)")
    add(
        "--wave",
        type=int,
        metavar="N",
        help=f"orders that nearby may choose among (a day's, up to {DEFAULT_WAVE})",
    )


def _add_shift_flags(parser: argparse.ArgumentParser) -> None:
    usual = ShiftSettings()
    add = parser.add_argument_group("the shift").add_argument
    add("--speed", type=float, metavar="M/S", help=f"walking speed ({usual.speed:g})")
    add("--pick-seconds", type=float, metavar="N", help=f"per pick ({usual.pick_seconds:g})")
    add("--depot-seconds", type=float, metavar="N", help=f"per trip, at the depot ({usual.depot_seconds:g})")
    add("--refill-seconds", type=float, metavar="N", help=f"per refill of a slot ({usual.refill_seconds:g})")
    add("--shift-hours", type=float, metavar="N", help=f"the length of a shift ({usual.shift_hours:g})")
    add("--pickers", type=int, metavar="N", help="per zone, in place of the layout's")
    add("--release", choices=("day", "order"), help=f"how work is handed out ({usual.release})")
    add("--orders-per-day", type=int, metavar="N", help="cuts orders without dates into days")
    add("--wage", type=float, metavar="N", help="per hour, for the cost a year")
    add("--days-per-year", type=int, metavar="N", help=f"working days ({usual.days_per_year})")


def _half_life(text: str) -> float | str:
    if text.lower() in ("auto", "none"):
        return text.lower()
    try:
        return float(text)
    except ValueError:
        raise argparse.ArgumentTypeError(f"give a number of days, auto or none, not {text!r}") from None
