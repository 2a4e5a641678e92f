"""The routings, by the names that the commands and the project file give them."""

from sim.derived import derived
from sim.layout import Layout
from sim.picking import RoutingName
from sim.routing.base import Routing
from sim.routing.return_routing import ReturnRouting

ROUTINGS: dict[RoutingName, type[Routing]] = {"return": ReturnRouting}


def routing_of(layout: Layout, name: RoutingName = "return") -> Routing:
    """A routing on a layout. Raises InputError if the layout has a fault, or the routing cannot serve it."""
    built = _built(layout)
    return built.get(name) or built.setdefault(name, ROUTINGS[name](layout))


@derived
def _built(_: Layout) -> dict[RoutingName, Routing]:
    return {}
