"""The flags of `csas floor`. Cheap to import, since every command's parser needs them."""

from argparse import ArgumentParser, _SubParsersAction
from pathlib import Path
from typing import TypeVar

from csas_gui.cli.flags import add_reading_flags
from csas_gui.files.tables.options import Role
from sim.layout import Aisle, Crossing

Parser = TypeVar("Parser", bound=ArgumentParser)

LENGTH_FLAGS = {
    "bay_width": ("--bay-width", "a bay's length along the aisle"),
    "rack_depth": ("--rack-depth", "from the walkway to the back of the rack"),
    "width": ("--walkway", "the clear width between the racks"),
    "setback": ("--setback", "from the middle of the front cross aisle to the first bay"),
}


def add_floor_command(commands: "_SubParsersAction[Parser]") -> None:
    parser = commands.add_parser("floor", help="build a layout from the location codes in any table")
    add = parser.add_argument
    add("file", type=Path, metavar="FILE", help="orders, a plan or a list of locations")
    add("--out", type=Path, metavar="LAYOUT.json", required=True, help="where to write the layout")
    add("--json", action="store_true", help="print one JSON object")
    add(
        "--depot",
        metavar="AISLE",
        help="the aisle that it stands in front of, or first (default), middle, last, or X,Y in metres",
    )
    add("--depot-behind", action="store_true", help="it stands at that aisle's far end")
    add("--zones", type=int, default=1, metavar="N", help="share the aisles out among this many (1)")

    add = parser.add_argument_group("reading the codes").add_argument
    add("--rack-rows", action="store_true", help="codes name rack rows, two of which face an aisle")
    add("--first-row-alone", action="store_true", help="the same, but the first row has an aisle to itself")
    add("--bays", choices=("odd-left", "odd-right", "one-side"), help="where bays stand (odd-left)")
    add("--codes-only", action="store_true", help="pass over coordinates and columns for aisle and level")

    add = parser.add_argument_group("the building", "Lengths are in metres.").add_argument
    for name, (flag, meaning) in LENGTH_FLAGS.items():
        add(flag, dest=name, type=float, metavar="M", help=f"{meaning} ({getattr(Aisle, name):g})")
    add("--rear-aisle", action="store_true", help="a cross aisle joins the far ends")
    add("--middle-aisles", type=int, default=0, metavar="N", help="evenly spaced cross aisles in between (0)")
    add("--cross-width", type=float, default=Crossing.width, metavar="M", help="of those (%(default)g)")
    add_reading_flags(parser, [Role.LOCATIONS])
