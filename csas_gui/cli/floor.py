"""`csas floor`: a layout from the location codes in any table."""

from argparse import Namespace
from collections.abc import Iterator
from dataclasses import replace
from math import isfinite

from csas_gui.cli.flags import reading_options
from csas_gui.cli.floor_flags import LENGTH_FLAGS
from csas_gui.cli.inputs import check_outputs, tell_if_noteworthy
from csas_gui.cli.terminal import print_json, tell
from csas_gui.files.layout_file import write_layout
from csas_gui.files.loading.location_table import survey_of, with_places
from csas_gui.files.tables.options import TableFile
from csas_gui.files.tables.places import read_places
from csas_gui.project.floor_edits.code_guess import guess_patterns
from csas_gui.project.floor_edits.code_pattern import CodePattern
from csas_gui.project.floor_edits.code_racks import Facing
from csas_gui.project.floor_edits.depot_check import depot_doubt_by_code
from csas_gui.project.floor_edits.from_codes import CodedRacks, racks_from_codes
from csas_gui.project.floor_edits.grid import AisleEnd, Arrangement, DepotPlace
from csas_gui.project.floor_edits.survey import Survey
from sim import Depot, InputError, Layout
from sim.errors import count, name_some
from sim.faults import check_layout
from sim.names import natural

_BAYS: dict[str | None, Facing] = {"odd-left": "odd left", "odd-right": "odd right", "one-side": "one side"}
_PATTERNS_SHOWN = 6


def run(options: Namespace) -> None:
    check_outputs([options.out], [options.file])
    _check_numbers(options)
    facing = _facing(options)
    places = read_places(TableFile(options.file, reading_options(options)))
    survey = survey_of(places)
    survey = Survey(survey.codes, survey.picks) if options.codes_only else survey
    patterns = guess_patterns(survey.codes, survey.columns)
    try:
        racks = racks_from_codes(survey, patterns, facing)
    except InputError as error:
        raise InputError(f"{places.source}: {error}") from None
    layout = with_places(racks.layout(_arrangement(options, racks)), places, places.summary)
    check_layout(layout)
    write_layout(layout, options.out)

    tell_if_noteworthy(places.summary)
    doubt = racks.doubt and f"{racks.doubt} In the window you can mark what each part of a code means."
    for warning in filter(None, (doubt, racks.left_out, depot_doubt_by_code(layout, survey.picks))):
        tell(f"Check: {warning}")
    readings = list(map(_reading, patterns[:_PATTERNS_SHOWN])) if racks.from_codes else []
    assumed = [*readings, *racks.notes, *_assumptions(options, racks, layout)]
    placed, unplaced = len(survey.codes) - len(racks.misfits), len(racks.misfits)
    if options.json:
        tell("\n".join(assumed))
        print_json({"aisles": len(layout.aisles), "placed": placed, "unplaced": unplaced, "assumed": assumed})
    else:
        aisles = count(len(layout.aisles), "aisle")
        print(f"Wrote {options.out}: {aisles}, {count(placed, 'code')} placed, {unplaced:,} unplaced.")
        print(*(f"  {sentence}" for sentence in assumed), sep="\n")


def _check_numbers(options: Namespace) -> None:
    for name, (flag, _) in {**LENGTH_FLAGS, "cross_width": ("--cross-width", "")}.items():
        metres, least = getattr(options, name), 0.0 if name == "setback" else 0.01
        if metres is not None and not (isfinite(metres) and metres >= least):
            raise InputError(f"{flag} must be at least {least:g} m, not {metres:g}.")
    for flag, number, fewest in (
        ("--zones", options.zones, 1),
        ("--middle-aisles", options.middle_aisles, 0),
    ):
        if number < fewest:
            raise InputError(f"{flag} must be at least {fewest}, not {number}.")


def _facing(options: Namespace) -> Facing | None:
    if not (options.rack_rows or options.first_row_alone):
        return _BAYS.get(options.bays)
    if options.bays:
        raise InputError("A rack row is one side of an aisle, so --bays does not go with it.")
    return "rack rows after one" if options.first_row_alone else "rack rows"


def _arrangement(options: Namespace, racks: CodedRacks) -> Arrangement:
    lengths = {name: metres for name in LENGTH_FLAGS if (metres := getattr(options, name)) is not None}
    return replace(
        racks.measured or Arrangement(),
        zones=options.zones,
        depot=_depot(options, [pair.aisle for pair in racks.pairs]),
        rear_aisle=options.rear_aisle,
        middle_aisles=options.middle_aisles,
        cross_width=options.cross_width,
        **lengths,
    )


def _depot(options: Namespace, aisles: list[str]) -> DepotPlace:
    """First and last go by the aisles' names, wherever coordinates have put them."""
    wanted = options.depot or "first"
    by_name = sorted(aisles, key=natural)
    names = {"first": by_name[0], "last": by_name[-1]} | {name.casefold(): name for name in aisles}
    if name := names.get(wanted.casefold()):
        return AisleEnd(aisles.index(name), options.depot_behind)
    if wanted.casefold() == "middle":
        return AisleEnd(len(aisles) // 2, rear=True) if options.depot_behind else "middle"
    try:
        x, y = map(float, wanted.split(","))
    except ValueError:
        choices = f"first, middle, last, X,Y or one of the aisles {name_some(by_name, 12)}"
        raise InputError(f"--depot must be {choices}, not “{wanted}”.") from None
    return Depot("D1", x, y)


def _reading(pattern: CodePattern) -> str:
    parts = pattern.read(pattern.example) or {}
    meaning = ", ".join(f"{role} {text}" for role, text in parts.items() if text and role != "other")
    return f"{pattern.example} is read as {meaning} ({count(len(pattern.codes), 'code')} like it)."


def _assumptions(options: Namespace, racks: CodedRacks, layout: Layout) -> Iterator[str]:
    if "rows" not in racks.facing and not (racks.names_sides or racks.measured or options.bays):
        yield "Assumed that odd and even bays face each other (--bays, --rack-rows)."
    if options.depot is None:
        first = min((aisle.id for aisle in layout.aisles), key=natural)
        end = "behind" if options.depot_behind else "in front of"
        yield f"Assumed the depot {end} aisle {first}. Every saving depends on that (--depot)."
    unsaid = [name for name in LENGTH_FLAGS if getattr(options, name) is None]
    measured = [name for name in unsaid if racks.measured and name != "setback"]
    typical = [name for name in unsaid if name not in measured]
    for opening, names in (("The coordinates give", measured), ("Assumed the typical", typical)):
        if names:
            lengths = (f"{LENGTH_FLAGS[name][0]} {getattr(layout.aisles[0], name):g}" for name in names)
            yield f"{opening} {', '.join(lengths)} (metres)."
    if not options.rear_aisle:
        yield "Assumed that the aisles are dead ends (--rear-aisle, --middle-aisles)."
    if any(rack.blocked for aisle in layout.aisles for _, rack in aisle.racks()):
        yield "Places that the table does not list are blocked."
