"""A layout from the planner's own location codes, and whatever else their table tells."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from csas_gui.project.floor_edits.code_pattern import CodePattern
from csas_gui.project.floor_edits.code_places import addresses_of
from csas_gui.project.floor_edits.code_racks import Facing, rack_pairs
from csas_gui.project.floor_edits.grid import Arrangement, RackPair
from csas_gui.project.floor_edits.measuring import faces_one_way, measure
from csas_gui.project.floor_edits.survey import Survey
from sim import InputError, Layout
from sim.errors import count, name_some
from sim.faults import check_layout, faults_of
from sim.names import natural

MOST_LEVELS = 20
MOST_BAYS = 300
MOST_AISLES_PER_BAY = 8
LEAST_LISTED_SHARE = 0.02
"""These four bound what is taken for a plausible building."""


@dataclass(frozen=True)
class CodedRacks:
    pairs: tuple[RackPair, ...]
    misfits: tuple[str, ...]
    """The codes that name no place in a rack, and so get no slot."""
    facing: Facing
    names_sides: bool
    from_codes: bool
    """False where the table's columns or coordinates overruled the codes."""
    measured: Arrangement | None = None
    """The dimensions, where coordinates gave them."""
    notes: tuple[str, ...] = ()

    def layout(self, arrangement: Arrangement) -> Layout:
        layout = arrangement.lay_out(self.pairs)
        if self.measured:  # The aisles stay where they are, so other dimensions may not fit between them.
            check_layout(layout)
        return layout

    @property
    def left_out(self) -> str:
        if not self.misfits:
            return ""
        codes = name_some([code or "(blank)" for code in self.misfits])
        return f"Left out {count(len(self.misfits), 'code')} with no place in a rack: {codes}."

    @property
    def doubt(self) -> str:
        """Why this is hardly a building, or nothing if it may be one."""
        racks = [rack for pair in self.pairs for rack in (pair.left, pair.right) if rack]
        bays, levels = max(rack.bays for rack in racks), max(rack.levels for rack in racks)
        places = sum(rack.size for rack in racks)
        listed = places - sum(len(rack.blocked) for rack in racks)
        traits = {
            f"racks {levels:,} levels high": levels > MOST_LEVELS,
            f"aisles {bays:,} bays long": bays > MOST_BAYS,
            f"{len(self.pairs):,} aisles of {count(bays, 'bay')}": len(self.pairs)
            > MOST_AISLES_PER_BAY * bays,
            f"{count(listed, 'slot')} among {places:,} places": listed < LEAST_LISTED_SHARE * places,
            "no slot for most of the codes": len(self.misfits) > listed,
        }
        found = " and ".join(trait for trait, holds in traits.items() if holds)
        return found and f"This is hardly a real building: it has {found}."


def racks_from_codes(
    survey: Survey, patterns: Sequence[CodePattern], facing: Facing | None = None
) -> CodedRacks:
    """Without `facing`, odd and even bays face each other, unless coordinates show that they do not."""
    addresses = addresses_of(survey, patterns)
    if not addresses:
        if not survey.codes:
            raise InputError("There are no location codes to build a floor from.")
        some = name_some(list(survey.codes))
        raise InputError(f"None of the location codes names a place in a rack, as A-12-3 does: {some}.")
    names_sides = any(address.parts["side"] for address in addresses.values())
    pairs = rack_pairs(survey.codes, addresses, facing or "odd left")
    if facing is None and not names_sides and faces_one_way(pairs, survey.points):
        return racks_from_codes(survey, patterns, "one side")
    misfits = tuple(sorted(survey.codes.keys() - addresses.keys(), key=natural))
    from_codes = all(address.pattern for address in addresses.values())
    racks = CodedRacks(tuple(pairs), misfits, facing or "odd left", names_sides, from_codes)
    return _measured(racks, survey) if survey.points else racks


def _measured(racks: CodedRacks, survey: Survey) -> CodedRacks:
    try:
        found = measure(racks.pairs, survey.points)
        if faults_of(found.arrangement.lay_out(found.pairs)):
            raise InputError("they leave no room between the racks")
    except InputError as reason:
        return replace(racks, notes=(f"The coordinates were not used, since {str(reason).rstrip('.')}.",))
    return replace(racks, pairs=found.pairs, measured=found.arrangement, notes=found.notes)
