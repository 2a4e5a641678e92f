"""Writes results: the plan, the move list and the workbook that compares scenarios."""

from csas_gui.exchange.results.comparison import write_comparison
from csas_gui.exchange.results.moves import write_moves
from csas_gui.exchange.results.plan import write_plan

__all__ = ["write_comparison", "write_moves", "write_plan"]
