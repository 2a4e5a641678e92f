"""What a finished search tells the planner."""

from solver.search.costs.objective import Candidate, Objective


def on_gain(objective: Objective, best: Candidate, frequency: Candidate) -> list[str]:
    """A note if ABC slotting does about as well. That keeps no move budget, so under one there is none."""
    if objective.budget is not None or gain(best, frequency) >= objective.parameters.schedule.least_gain:
        return []
    return ["This plan saves next to nothing over ABC slotting, which is simpler to keep up."]


def gain(plan: Candidate, other: Candidate) -> float:
    """The share of another plan's walking or labour that a plan saves, on the weighted orders."""
    return 1 - plan.weighted / other.weighted


def on_balance(objective: Objective, best: Candidate, unbalanced: Candidate) -> tuple[list[str], list[str]]:
    """A note on what balance cost, and a warning if it was not reached."""
    above, without = (objective.balance.percent_above(plan.load) for plan in (best, unbalanced))
    extra = best.distance - unbalanced.distance
    busiest = f"The busiest picker is {above.max():.1f}% above the mean of their block"
    note = f"Balance cost no extra walking. {busiest}."
    if unbalanced.overload and extra > 0:
        cost = f"Balance costs about {extra:,.0f} m ({extra / unbalanced.distance:.1%}) more walking"
        note = f"{cost}. {busiest}, and without it {without.max():.1f}%."
    if not best.overload:
        return [note], []
    zone = objective.problem.layout.zones[int(above.argmax())].id
    return [note], [
        f"A balance of {objective.rules.balance:g}% was not reached. This is the closest plan found: "
        f"in zone {zone}, a picker's workload is {above.max():.2f}% above the mean of their block."
    ]
