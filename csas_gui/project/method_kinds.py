"""Every kind of method that a scenario can have, and what the planner calls it."""

from typing import NamedTuple

from csas_gui.project.by_hand import ByHand
from solver import Csas, Distance, Exact, FindRatios, Frequency, Random
from solver.run import Method


class MethodKind(NamedTuple):
    type: type[Method]
    title: str
    summary: str


METHOD_KINDS = {
    kind.type.kind: kind
    for kind in (
        MethodKind(
            Distance,
            "Best slotting",
            "Searches for the least walking, or with shelves the least labour. The usual choice.",
        ),
        MethodKind(Frequency, "ABC slotting", "The most picked SKUs take the best slots."),
        MethodKind(
            Csas,
            "CSAS",
            "A published method for zones that pick at the same time: SKUs ordered together share a zone.",
        ),
        MethodKind(FindRatios, "CSAS, tuned", "Searches for the CSAS ratios that give the least walking."),
        MethodKind(Exact, "Exact", "Proves the best plan, for a small warehouse or a small part of one."),
        MethodKind(Random, "Random", "Each SKU takes any slot that the rules allow."),
        MethodKind(ByHand, "By hand", "A plan of your own. Running it only mends what breaks a rule."),
    )
}


def method_title(method: Method) -> str:
    """'Best slotting', 'CSAS 15' or 'CSAS, custom'."""
    title = METHOD_KINDS[method.kind].title
    if isinstance(method, Csas):
        _, _, number = method.name.partition("-")
        return f"{title} {number}" if number else f"{title}, custom"
    return title
