"""Makes plans. The names exported here are public; the modules are not."""

from solver.baselines import Frequency, Random
from solver.csas.find_ratios import FindRatios
from solver.csas.method import Csas
from solver.csas.model import BlockModel
from solver.csas.presets import preset
from solver.exact.method import Exact
from solver.moves import MoveList, move_list
from solver.problem import Problem, Rules
from solver.run import Progress, Stop
from solver.search.method import Distance
from solver.solve import Result, solve

__all__ = [
    "BlockModel",
    "Csas",
    "Distance",
    "Exact",
    "FindRatios",
    "Frequency",
    "MoveList",
    "Problem",
    "Progress",
    "Random",
    "Result",
    "Rules",
    "Stop",
    "move_list",
    "preset",
    "solve",
]
