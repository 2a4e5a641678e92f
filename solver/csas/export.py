"""A block's whole linear model as a file, for any other solver."""

import re
import tempfile
from collections.abc import Callable
from pathlib import Path

import numpy as np

from sim import InputError
from solver.csas.budget import WorkBudget
from solver.csas.linear import LinearModel, pair_count
from solver.csas.method import Csas
from solver.csas.objective import objective_of
from solver.csas.search import search
from solver.csas.zoning import instance_of
from solver.problem import Problem

MAX_VARIABLES = 150_000
INCUMBENT_STEPS = 3_000_000


def model_file(
    problem: Problem,
    method: Csas,
    block: str,
    name: str,
    on_progress: Callable[[float], None] = lambda fraction: None,
) -> bytes:
    """The content of an LP or MPS file, as its name's suffix says. `on_progress` may raise to call it off."""
    suffix = Path(name).suffix.lower()
    if suffix not in (".lp", ".mps"):
        raise InputError(f"{name}: the name of a model file must end in .lp or .mps.")
    lp = whole_model(problem, method, block, lambda fraction: on_progress(fraction / 2)).lp
    with tempfile.TemporaryDirectory() as folder:  # PuLP writes only to a path.
        draft = Path(folder, "model")
        (lp.writeLP if suffix == ".lp" else lp.writeMPS)(str(draft))
        on_progress(1.0)
        return draft.read_bytes()


def whole_model(
    problem: Problem, method: Csas, block: str, on_progress: Callable[[float], None] = lambda fraction: None
) -> LinearModel:
    """The linear model with every SKU free that is not pinned, and C / P as a short search finds it."""
    models = {own.name: (own, model) for own, model in method.models(problem).items()}
    if block not in models:
        raise InputError(f"There is no block {block}. Choose from {', '.join(models)}.")
    own, model = models[block]
    instance, goal = instance_of(problem, own), objective_of(model, own.slots)
    if not len(instance.free):
        raise InputError(f"Block {block} has no SKU that may move, so there is no model to write.")
    variables = (len(instance.free) + pair_count(instance, instance.free)) * instance.zone_count
    if variables > MAX_VARIABLES:
        raise InputError(
            f"The model of block {block} has {variables:,} variables, one for each zone and each SKU or "
            f"pair of SKUs ordered together. Up to {MAX_VARIABLES:,} can be written."
        )
    zones = search(instance, goal, WorkBudget(steps=INCUMBENT_STEPS), 1.0, np.random.default_rng(0))
    labels = [_label(number, problem.skus[sku]) for number, sku in enumerate(instance.skus.tolist())]
    return LinearModel(instance, goal, zones, instance.free, range(instance.zone_count), labels, on_progress)


def _label(number: int, sku: str) -> str:
    """The formats allow few characters in a name, and the number keeps SKUs apart that lose theirs."""
    return f"{number}_{re.sub('[^A-Za-z0-9]', '_', sku)[:40]}"
