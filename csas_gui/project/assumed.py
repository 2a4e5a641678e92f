"""What the figures rest on that the planner has not stated, so that no guess is shown as a fact."""

from typing import Literal, NamedTuple

from csas_gui.project.project import Project
from sim import ShiftSettings
from sim.shelves import has_shelves

DEPOT_UNKNOWN = "No saving is shown until you place the depot, where every trip begins and ends."


class Assumed(NamedTuple):
    topic: Literal["depot", "dimensions", "picking", "speed", "pick time", "refill time", "wage"]
    name: str
    """A few words, for a list after 'Assumed:'."""
    sentence: str


_ALL = (
    Assumed("depot", "the depot's place", "The depot's place is a guess."),
    Assumed("dimensions", "the floor's dimensions", "The floor's dimensions are assumed, not measured."),
    Assumed("picking", "the way of picking", "The way of picking is assumed, not confirmed."),
    Assumed("speed", "the walking speed", "The walking speed is assumed."),
    Assumed(
        "pick time", "no time per pick", "No time per pick is set, so hours leave out the picking itself."
    ),
    Assumed("refill time", "the time per refill", "The time per refill is assumed."),
    Assumed("wage", "no wage", "No wage is set, so no cost is shown."),
)


def saving_withheld(project: Project) -> str | None:
    """Why no saving may be shown. With the depot elsewhere, the same plan can walk more than today's."""
    return DEPOT_UNKNOWN if "depot" in project.assumed else None


def walking_only(project: Project) -> bool:
    """Whether a pick takes no time, so that hours and picks an hour are no throughput."""
    return not project.shift.pick_seconds


def only_walking_takes_time(project: Project) -> bool:
    """Whether the hours hold nothing for picks, shelves or refills."""
    return walking_only(project) and not has_shelves(project.layout)


def still_assumed(project: Project) -> list[Assumed]:
    """The guesses, and the times that are still the program's own, the weightiest first."""
    shift, usual = project.shift, ShiftSettings()
    refills = has_shelves(project.layout) and bool(project.sku_sizes)
    applies: dict[str, bool] = {
        **dict.fromkeys(project.assumed, True),
        "speed": shift.speed == usual.speed,
        "pick time": walking_only(project),
        "refill time": refills and shift.refill_seconds == usual.refill_seconds,
        "wage": shift.wage is None,
    }
    return [assumed for assumed in _ALL if applies.get(assumed.topic)]
