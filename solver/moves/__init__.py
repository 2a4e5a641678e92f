"""Move lists: the way from the current plan to a new one, in an order that the floor can follow."""

from solver.moves.build import MIN_BATCH_SIZE, move_list
from solver.moves.steps import CLEARED, STAGING, Batch, MoveList, Step

__all__ = ["CLEARED", "MIN_BATCH_SIZE", "STAGING", "Batch", "MoveList", "Step", "move_list"]
