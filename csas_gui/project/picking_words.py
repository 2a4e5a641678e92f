"""The ways of picking, in the planner's words."""

from typing import NamedTuple

from sim.picking import Batching, RoutingName


class Words(NamedTuple):
    title: str
    sentence: str


ROUTING_WORDS: dict[RoutingName, Words] = {
    "return": Words("In and out", "Each aisle is entered as far as its deepest pick, and left the same way."),
    "s-shape": Words("S-shape", "Each aisle with a pick is walked through, up one and down the next."),
    "largest-gap": Words(
        "Largest gap",
        "The outer aisles with picks are walked through, and the others are entered from both ends.",
    ),
    "sequence": Words(
        "Pick sequence",
        "Picks are visited in the order of the pick list, as most warehouse systems print it.",
    ),
    "shortest": Words("Shortest", "Each trip is the shortest round past its picks."),
}

BATCHING_WORDS: dict[Batching, Words] = {
    "arrival": Words("As orders arrive", "Orders fill carts in the order in which they came."),
    "nearby": Words("With nearby orders", "Orders whose picks lie close together share a cart."),
    "recorded": Words("As the order file says", "Orders share the carts that the order file records."),
}
