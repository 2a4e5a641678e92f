"""The paper's method, as a scenario holds it."""

from collections import Counter
from dataclasses import dataclass
from typing import TYPE_CHECKING, ClassVar

from sim import InputError
from solver.csas.blocks import ALL_ZONES, Block, blocks_of, fastest_block, walks_to_zones
from solver.csas.model import RANKINGS, BlockModel, Ranking
from solver.csas.ranking import ranked_plan
from solver.csas.scenarios import SCENARIOS, scenario_model
from solver.csas.table import block_tables
from solver.problem import Problem
from solver.run import Run, Solution

if TYPE_CHECKING:
    from solver.csas.zoning import Zoning


@dataclass(frozen=True)
class Csas:
    """One of the paper's scenarios, perhaps with another ranking, or other models for some blocks."""

    preset: int = 15
    ranking: Ranking | None = None
    """None for the preset's."""
    blocks: tuple[BlockModel, ...] = ()
    """A block that is not listed takes the preset's model. ALL_ZONES serves when blocks are ignored."""

    kind: ClassVar[str] = "csas"
    limits_moves: ClassVar[bool] = False
    balances: ClassVar[bool] = False
    serves: ClassVar[str] = (
        "Plans by the paper's model, which knows single orders only, and is measured under any way of "
        "picking. SKUs go only where they fit. It neither keeps a move budget nor balances workloads."
    )

    def __post_init__(self) -> None:
        object.__setattr__(self, "blocks", tuple(self.blocks))
        if self.preset not in SCENARIOS:
            raise InputError(f"The paper's scenarios are numbered 1 to {len(SCENARIOS)}, not {self.preset}.")
        if self.ranking not in (None, *RANKINGS):
            raise InputError(f"The ranking must be A, B or C, not {self.ranking!r}.")
        for block, count in Counter(model.block for model in self.blocks).items():
            if count > 1:
                raise InputError(f"Block {block} has {count} models, and can have only one.")

    @property
    def is_custom(self) -> bool:
        return bool(self.blocks) or self.chosen_ranking != SCENARIOS[self.preset].ranking

    @property
    def name(self) -> str:
        return self.kind if self.is_custom else f"{self.kind}-{self.preset}"

    @property
    def chosen_ranking(self) -> Ranking:
        return self.ranking or SCENARIOS[self.preset].ranking

    def models(self, problem: Problem) -> dict[Block, BlockModel]:
        """The model of each of a problem's blocks. Raises InputError if the settings do not fit them."""
        blocks = blocks_of(problem.layout, problem.rules.keep_blocks)
        own = {model.block: model for model in self.blocks}
        for name in sorted(own.keys() - {*problem.layout.blocks, ALL_ZONES}):
            raise InputError(f"The scenario has settings for block {name}, which the layout does not have.")
        if own and not any(block.name in own for block in blocks):
            raise InputError(
                f"The scenario has settings for {', '.join(own)}, but with these rules it needs them for "
                f"{', '.join(block.name for block in blocks)}."
            )
        walks, fastest = walks_to_zones(problem.layout), fastest_block(problem)
        models = {
            block: own.get(block.name) or scenario_model(self.preset, block, walks, fastest=block == fastest)
            for block in blocks
        }
        for block, model in models.items():
            if model.form == "centroids" and len(model.score_ratio) != len(block.zones):
                raise InputError(
                    f"Block {block.name} has {len(block.zones)} zones with racks, but the scenario has "
                    f"ratios for {len(model.score_ratio)}."
                )
        return models

    def refusal(self, problem: Problem) -> str | None:
        return None

    def prepare(self, problem: Problem | None = None) -> None:
        from solver.csas.zoning import warm_up  # It loads PuLP, which start-up does without.

        warm_up()

    def run(self, problem: Problem, run: Run) -> Solution:
        from solver.csas.zoning import solve_blocks

        tasks = list(self.models(problem).items())
        return self.solution(problem, solve_blocks(problem, tasks, run.stop, run, run.report))

    def solution(self, problem: Problem, zonings: "list[Zoning]") -> Solution:
        """Stage 2, given the outcome of stage 1 for every block."""
        from solver.csas.zoning import joined

        plan = ranked_plan(problem, joined(problem, zonings), self.chosen_ranking)
        return Solution(
            plan,
            notes=tuple(zoning.note for zoning in zonings),
            details={
                "blocks": [table.as_json() for table in block_tables(problem, self.models(problem), plan)]
            },
        )
