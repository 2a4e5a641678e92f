"""The routings, by the names that the commands and the project file give them."""

from sim.derived import derived
from sim.layout import Layout
from sim.picking import DEFAULT_PICKING, Picking, RoutingName
from sim.routing.base import Routing
from sim.routing.largest_gap import LargestGapRouting
from sim.routing.return_routing import ReturnRouting
from sim.routing.s_shape import SShapeRouting
from sim.routing.sequence import SequenceRouting, SerpentineRouting, has_own_order
from sim.routing.shortest import ShortestRouting

ROUTINGS: dict[RoutingName, type[Routing]] = {
    "return": ReturnRouting,
    "s-shape": SShapeRouting,
    "largest-gap": LargestGapRouting,
    "sequence": SequenceRouting,
    "shortest": ShortestRouting,
}


def routing_of(layout: Layout, picking: Picking = DEFAULT_PICKING) -> Routing:
    """Raises InputError if the layout has a fault, or the routing cannot serve it."""
    kind, built = ROUTINGS[picking.routing], _built(layout)
    if kind is SequenceRouting and not (picking.own_sequence and has_own_order(layout)):
        kind = SerpentineRouting
    return built.get(kind) or built.setdefault(kind, kind(layout))


@derived
def _built(_: Layout) -> dict[type[Routing], Routing]:
    return {}
