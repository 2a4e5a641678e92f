"""The paper's sixteen scenarios, ready to run."""

from solver.csas.method import Csas
from solver.csas.scenarios import SCENARIOS
from solver.run import Stop

PRESET_NUMBERS = tuple(SCENARIOS)

PAPER_STOP = Stop(steps=30_000_000)
"""For running all sixteen. Steps give each the same effort however busy the machine is, and they repeat."""


def preset(number: int) -> Csas:
    """The scenario with this number in the paper's Table 1."""
    return Csas(preset=number)
