"""The search's tuning values. Lengths of work are in sweeps: one visit to each SKU."""

from collections.abc import Mapping
from dataclasses import dataclass, field


@dataclass(frozen=True)
class TimingParameters:
    """Rough running times, measured on one core. They share out a time limit, and never end a run."""

    sweep_seconds_per_line: float = 5e-8
    sweep_seconds_per_sku: float = 1e-6
    model_factors: Mapping[str, float] = field(
        default_factory=lambda: {"tracks": 1, "graph": 16, "tours": 12}
    )
    """How much longer a sweep of swaps takes under each trip model. The relaxation always has tracks."""
    split_bay_exponent: float = 1.5
    """Where shelves or a pick sequence split bays into cells, a visit slows by that number to this power."""
    sweep_overhead_seconds: float = 2e-5
    setup_seconds_per_line: float = 1e-7
    setup_seconds_per_order_and_aisle: float = 3e-8
    """Setup is building one subproblem of the whole floor, which cannot be interrupted."""
    undo_seconds_per_line: float = 3e-6
    """For undoing needless moves, once that subproblem is built."""
    undo_overhead_seconds: float = 0.01
    max_undo_share: float = 1 / 7
    """The most of a run that is set aside for undoing needless moves."""
    grace_seconds: float = 0.25
    """Even a cancelled run has this long to undo needless moves."""


@dataclass(frozen=True)
class ScheduleParameters:
    """How a run is cut into phases, and the floor into subproblems. A share is of the work that is left."""

    weighting_share: float = 0.25
    """The most that choosing the half-life may take."""
    unbalanced_share: float = 0.25
    """Of a run that seeks balance: the search without it, which shows what balance costs."""
    alternation_shares: tuple[float, ...] = (0.5, 0.33, 0.5, 1.0)
    """With carts of nearby orders: the search on carts by arrival, and then each on carts grouped anew."""
    least_gain: float = 0.01
    """A plan that saves less than this over frequency storage says so."""
    assignment_size: int = 1_500_000
    """The most SKUs times slots for which a linear assignment gives a start. It cannot be interrupted."""
    repeatable_lanes: int = 2
    """Subproblems at once under a step limit, where the plan must not depend on the machine."""

    relaxation_aisles: int = 40
    """The most aisles in a subproblem of the relaxation."""
    swap_aisles: int = 16
    """The most aisles in a subproblem of the local search."""
    narrow_aisles: int = 8
    """The same, where many sweeps matter more than a wide view."""
    restart_aisles: tuple[int, int] = (2, 7)
    """The range from which the size of a small subproblem that is planned afresh is drawn."""
    vast_floor_aisles: int = 120
    """Beyond this no subproblem sees much of the floor, and only swaps run."""
    multi_start_skus: int = 100
    """The largest subproblem that is searched from many random plans."""

    full_sweeps: int = 120
    """The sweeps in which a fresh plan comes close to all that its settings can give."""
    ample_sweeps: int = 200
    """With so many sweeps for one job, swaps alone can compete with the relaxation."""
    long_run_sweeps: int = 2000
    """A run of more than this is long. Pairs below give the value for a short run, then for a long one."""
    wide_start_sweeps: int = 40
    """A shorter run begins with narrow subproblems."""
    least_relaxation_sweeps: int = 5
    vast_round_sweeps: int = 10

    construction_share: float = 0.5
    first_polish_share: float = 0.2
    improvement_share: tuple[float, float] = (0.6, 0.85)
    rework_probability: tuple[float, float] = (0.3, 0.8)
    """How often a round of improvement keeps the plan as its start, and does not plan afresh."""
    relaxation_share: tuple[float, float] = (0.6, 0.3)
    """Of a job that relaxes and then polishes, with fewer than `ample_sweeps` and with more."""
    perturbation_share: float = 0.85
    """Of a job of iterated local search; the rest polishes."""
    multi_start_probability: float = 0.6
    hot_start_probability: float = 0.5
    """With `ample_sweeps`: how often a fresh plan comes from swaps alone."""
    whole_zones_probability: float = 0.5
    """How often the small subproblems that are planned afresh keep each zone together."""

    sparse_skus: int = 1000
    sparse_picks: float = 6.0
    sparse_sweeps: int = 1200
    """A history of so many SKUs with so few picks each is sparse. So long a run cools it once, slowly."""
    sparse_shares: tuple[float, float] = (0.04, 0.95)
    """Its start, and the cooling. The rest polishes."""

    budget_first_share: float = 0.03
    """Under a move budget: the polish that gives an early answer."""
    budget_construction_share: tuple[float, float] = (0.7, 0.3)
    budget_hurried_shares: tuple[float, ...] = (0.3, 0.5, 1.0)
    """The rounds of a budgeted run that is shorter than `full_sweeps`."""

    max_rounds: int = 12
    """The most rounds in a phase of construction or improvement."""
    slow_polish_sweeps: int = 10
    """The shortest round of a polish by a slow trip model, which takes the place of improvement."""
    max_slow_polish_rounds: int = 5
    max_polish_rounds: int = 3
    max_budget_rounds: int = 6
    max_vast_rounds: int = 60


@dataclass(frozen=True)
class AnnealingParameters:
    """Temperatures are multiples of each item's temperature scale."""

    hot: float = 0.2
    """Hot enough to forget the start."""
    polish: float = 0.007
    polish_sweeps: int = 50
    """A polish of this length starts at `polish`. A longer one starts warmer, within `polish_range`."""
    polish_range: tuple[float, float] = (0.5, 2.5)
    stand_in_warmth: float = 3.0
    """A plan from the relaxation's stand-in floor has more to change, so its polish is so much warmer."""
    final: float = 0.0005
    slow_cooling: tuple[float, float] = (0.07, 0.008)
    """The temperatures between which the SKUs of a sparse history settle."""
    descent_share: float = 0.1
    """The end of a run, in which only improving swaps are taken."""

    perturbed: tuple[float, float] = (0.005, 0.015)
    """After a perturbation, without a move budget and with one."""
    perturbed_sweeps: tuple[int, int] = (10, 20)
    accepted_loss: float = 0.002
    """Under a budget, better plans often lie two perturbations away, so one may lose about this share."""
    unperturbed_probability: float = 0.4
    """Under a budget: how often annealing alone is left to trade the weakest moves for others."""
    second_family_probability: float = 0.4
    """Or else, how often a second order's SKUs are sent home, to free moves."""
    multi_start: float = 0.004
    multi_start_sweeps: int = 20


@dataclass(frozen=True)
class RelaxationParameters:
    start_temperature: float = 0.025
    """About where even the most picked item still wanders."""
    rework_temperature: float = 0.25
    """The share of it at which a relaxation keeps much of the plan that it starts from."""
    final_temperature: float = 0.003
    damping: float = 0.6
    """All items answer at once, so a full step would set those picked together chasing each other."""
    momentum: float = 0.7
    """Extrapolating the costs' last change speeds up slow drifts."""
    multiplier_rate: float = 0.1
    """The step of the Lagrange multipliers on the zones' workloads."""
    most_segments: int = 240

    # The ranges from which each run draws its `MeanFieldSettings`.
    segments: tuple[int, int] = (6, 10)
    taper: tuple[float, float] = (1.0, 2.2)
    levelling: tuple[float, float] = (-0.1, 0.3)
    aisle_noise: float = 0.06
    aisle_noise_probability: float = 0.3
    start_factor: tuple[float, float] = (0.8, 1.5)
    through_shares: Mapping[str, tuple[float, float]] = field(
        default_factory=lambda: {
            "s-shape": (0.6, 0.95),
            "largest-gap": (0.3, 0.7),
            "sequence": (0.1, 0.4),
            "shortest": (0.2, 0.5),
        }
    )


@dataclass(frozen=True)
class ForecastParameters:
    """How the orders that were become those to plan for. Half-lives are shares of the history."""

    fewest_orders: int = 1000
    """Fewer than these cannot tell a shift in demand from chance, and are fitted as they were."""
    held_out: float = 0.25
    half_lives: tuple[float, ...] = (1 / 2, 1 / 4, 1 / 8)
    usual_half_life: float = 1 / 4
    half_life_factors: tuple[float, ...] = (1 / 4, 1, 4)
    """Fashions pass fast and pairings last, so `auto` averages over these multiples of its choice."""
    dated_evidence: tuple[float, float] = (0.003, 2)
    """The share of the walking that a half-life must save on the held-out orders, and the standard errors."""
    undated_evidence: tuple[float, float] = (0.01, 5)
    """The order of a file need not be that of time, so it has to make a stronger case than dates."""
    ample_picks: int = 30
    """Unless most SKUs have so many, a shorter half-life than usual leaves too few to learn pairings from."""

    prior_picks: float = 0.5
    short_order: float = 10
    """In orders of more lines than this, a pick rarely has a trip to itself, so the prior weighs less."""

    debut_share: float = 0.25
    """SKUs without picks may be new or dead. They are expected to sell this share of what newcomers did."""

    sibling_width: int = 1
    """In the order of SKU numbers: the places over which a sibling's weight falls by a factor of e."""
    trend_width: int = 64
    """The same for the wide mean that tells a trend along the numbers from true siblings."""
    sibling_evidence: float = 3.0
    """The standard errors by which siblings must foretell demand."""
    sibling_factor: float = 4.0
    """The share of its siblings' picks that a SKU is given, as a multiple of their measured influence."""
    sibling_share: float = 0.6
    """The most that this share may be."""

    rare_picks: int = 5
    """What a SKU with no more picks than this shared a cart with is mostly chance."""

    most_dealings: int = 4
    dealt_lines: int = 700_000
    """The most lines in all dealings together."""
    arrival_spread: float = 1.0
    """By about how many carts a dealing shifts each order. Orders that arrive together are often alike."""
    fully_grouped_lines: int = 500
    """On more lines, the search groups nearby orders by the quick first step alone."""


@dataclass(frozen=True)
class SearchParameters:
    forecast: ForecastParameters = ForecastParameters()
    timing: TimingParameters = TimingParameters()
    schedule: ScheduleParameters = ScheduleParameters()
    annealing: AnnealingParameters = AnnealingParameters()
    relaxation: RelaxationParameters = RelaxationParameters()


DEFAULT_PARAMETERS = SearchParameters()
