"""Takes back the moves that gain nothing."""

from sim.arrays import Ints
from solver.problem import Problem
from solver.search.space import seated, space_of


def without_needless_moves(problem: Problem, slots: Ints) -> Ints:
    """A lawful plan's slots with fewer moves, and no more walking."""
    return seated(problem, space_of(problem).slot_cell[slots])
