"""Which trip model serves a problem."""

from typing import Literal

from sim.routing.choice import routing_of
from solver.problem import Problem
from solver.search.costs.space import space_of
from solver.search.trip_models.graphs import graph_model
from solver.search.trip_models.interface import ModelScope, TripModel
from solver.search.trip_models.tours import tour_model

ModelKind = Literal["tracks", "graph", "tours"]


def model_kind(problem: Problem) -> ModelKind:
    name, layout = problem.picking.routing, problem.layout
    has_dead_ends_only = all(len(aisle.openings) == 1 for aisle in layout.aisles)
    if name == "return" or (name == "shortest" and has_dead_ends_only):
        return "tracks"
    return "tours" if name == "sequence" or routing_of(layout, problem.picking).inexact_zones else "graph"


def other_model(problem: Problem, scope: ModelScope) -> TripModel | None:
    """The model of a problem that tracks do not serve, or None if they do."""
    match model_kind(problem):
        case "graph":
            return graph_model(routing_of(problem.layout, problem.picking), scope)
        case "tours":
            return tour_model(problem.layout, space_of(problem).slot_turn, scope)
    return None
