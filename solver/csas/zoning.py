"""Stage 1: SKUs to zones. The search finds an incumbent, and PuLP improves or proves it."""

import math
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

import numpy as np

from sim import Aisle, Depot, Layout, Orders, Rack, Zone
from sim.arrays import Ints
from sim.derived import derived
from sim.slots import slots_of
from solver.csas.blocks import Block, blocks_of
from solver.csas.budget import WorkBudget
from solver.csas.instance import Instance, build_instance
from solver.csas.memo import Memo
from solver.csas.model import BlockModel
from solver.csas.objective import objective_of
from solver.csas.polish import polish
from solver.csas.search import search
from solver.placement import mended
from solver.problem import Problem
from solver.run import Run, Stop

SEARCH_SHARE = 0.8
"""Of a block's budget. PuLP has the rest."""

Task = tuple[Block, BlockModel]


@dataclass(frozen=True, eq=False)
class Zoning:
    """One block's SKUs and the zones that they go to, as indices into the problem's and the layout's."""

    skus: Ints
    zones: Ints
    note: str


def warm_up() -> None:
    """Compile the search, by running it."""
    layout = Layout((Depot("D", 0, 0),), (Zone("1", depot="D"),), (Aisle("1", "1", 0, 0, left=Rack(1)),))
    (block,) = blocks_of(layout)
    instance = build_instance(Problem(layout, Orders.from_lists(["a"])), block)
    goal = objective_of(BlockModel.of("C", block.name), block.slots)
    search(instance, goal, WorkBudget(steps=1), 1.0, np.random.default_rng(0))


def instance_of(problem: Problem, block: Block) -> Instance:
    return _instances(problem).get(block, lambda: build_instance(problem, block))


def solve_blocks(
    problem: Problem,
    tasks: Sequence[Task],
    stop: Stop,
    run: Run,
    report: Callable[[float, str], None],
    *,
    with_pulp: bool = True,
) -> list[Zoning]:
    """Solve models side by side. They share `stop`'s seconds, or each takes its steps.

    A solve that another run of the same problem has made, or is making, is not repeated.
    """
    workers = min(run.threads, len(tasks))
    seconds = (stop.seconds or math.inf) / math.ceil(len(tasks) / workers)
    fractions = [0.0] * len(tasks)

    def solve_task(index: int) -> Zoning:
        block, model = tasks[index]
        cut_short = False

        def on_progress(fraction: float, stage: str) -> None:
            fractions[index] = fraction
            report(sum(fractions) / len(tasks), stage)

        def work() -> Zoning:
            nonlocal cut_short
            budget = WorkBudget(
                min(seconds, run.seconds_left), stop.steps or math.inf, run.cancel, on_progress
            )
            zoning = solve_block(instance_of(problem, block), model, budget, run.seed, with_pulp)
            cut_short = run.cancelled or (budget.is_over if stop.steps else budget.seconds < seconds / 2)
            return zoning

        zoning = _zonings(problem).get(
            (block, model, run.seed, seconds, stop.steps, with_pulp),
            work,
            keep=lambda _: not cut_short,
            give_up=lambda: run.cancelled or not run.seconds_left,
        )
        fractions[index] = 1.0
        return zoning

    with ThreadPoolExecutor(workers) as pool:
        return list(pool.map(solve_task, range(len(tasks))))


def solve_block(
    instance: Instance, model: BlockModel, budget: WorkBudget, seed: int, with_pulp: bool
) -> Zoning:
    block = instance.block
    zones, note = instance.start, "There was no choice of zone to make."
    if instance.zone_count > 1 and len(instance.free):
        goal, random = objective_of(model, block.slots), np.random.default_rng(seed)
        zones = search(instance, goal, budget, SEARCH_SHARE if with_pulp else 1.0, random)
        note = "Only the search ran."
        if with_pulp:
            zones, note = polish(instance, goal, zones, budget, random)
    return Zoning(instance.skus, np.array(block.zones)[zones], f"Block {block.name}: {note}")


def joined(problem: Problem, zonings: Sequence[Zoning]) -> Ints:
    """Every SKU's zone. Those of other blocks lie where frequency storage has them."""
    zones = slots_of(problem.layout).zone[mended(problem, None)]
    for zoning in zonings:
        zones[zoning.skus] = zoning.zones
    return zones


@derived
def _instances(problem: Problem) -> Memo[Instance]:
    return Memo()


@derived
def _zonings(problem: Problem) -> Memo[Zoning]:
    return Memo()
