"""Writes results: the plan, the move list and the workbook that compares scenarios."""

from csas_gui.files.results.comparison import write_comparison
from csas_gui.files.results.moves import write_moves
from csas_gui.files.results.plan import write_plan

__all__ = ["write_comparison", "write_moves", "write_plan"]
