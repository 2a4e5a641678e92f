"""The methods, by the names that the command line gives them."""

from sim import InputError
from solver.baselines import Frequency, Random
from solver.csas.find_ratios import FindRatios
from solver.csas.presets import preset
from solver.exact.method import Exact
from solver.run import Method
from solver.search.method import Distance

PAPER_SCENARIOS = range(1, 17)


def method_named(name: str) -> Method:
    """A method with its default settings."""
    plain: tuple[Method, ...] = (Distance(), Exact(), Frequency(), Random(), FindRatios())
    for method in (*plain, *map(preset, PAPER_SCENARIOS)):
        if method.name == name:
            return method
    names = ", ".join(method.name for method in plain)
    raise InputError(f"There is no method {name!r}. Choose {names}, or csas-1 to csas-16.")
