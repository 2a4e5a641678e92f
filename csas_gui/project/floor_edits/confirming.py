"""Which of the program's guesses about a floor an edit settles."""

from csas_gui.project.project import Assumption
from sim import Aisle, Layout


def confirmed_by(before: Layout, after: Layout) -> frozenset[Assumption]:
    """To move or turn the depot together with the racks says nothing about where it stands among them."""
    old = {aisle.id: aisle for aisle in before.aisles}
    kept = [(old[aisle.id], aisle) for aisle in after.aisles if aisle.id in old]
    new_places = {(d.x, d.y) for d in after.depots} - {(d.x, d.y) for d in before.depots}
    confirmed: set[Assumption] = set()
    if new_places and all(was.mouth == now.mouth for was, now in kept):
        confirmed.add("depot")
    if any(_dimensions(was) != _dimensions(now) for was, now in kept):
        confirmed.add("dimensions")
    return frozenset(confirmed)


def _dimensions(aisle: Aisle) -> tuple[float, ...]:
    return aisle.bay_width, aisle.rack_depth, aisle.width, aisle.setback
