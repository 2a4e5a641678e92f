"""Makes plans. The names exported here are public; the modules are not."""

from solver.baselines import Frequency, Random
from solver.moves import MoveList, move_list
from solver.problem import Problem, Rules
from solver.run import Progress, Stop
from solver.search.curve import CurvePoint, saving_curve
from solver.search.method import Distance
from solver.solve import Result, solve

__all__ = [
    "CurvePoint",
    "Distance",
    "Frequency",
    "MoveList",
    "Problem",
    "Progress",
    "Random",
    "Result",
    "Rules",
    "Stop",
    "move_list",
    "saving_curve",
    "solve",
]
