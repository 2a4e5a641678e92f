"""`csas simulate`: what one plan costs on an order history."""

from argparse import Namespace
from dataclasses import asdict
from typing import Any

from csas_gui.cli.flags import reading_options
from csas_gui.cli.inputs import load
from csas_gui.cli.terminal import print_json, print_table, tell
from csas_gui.files.loading.load import Sources
from csas_gui.project.assumed import walking_only
from csas_gui.project.project import Project
from csas_gui.project.wording import count, duration, percent
from sim import Plan, Trips
from sim.errors import name_some
from sim.shelves import has_shelves
from sim.shift import work_shift
from sim.shift_figures import ShiftFigures, Work, shift_figures


def run(options: Namespace) -> None:
    sources = Sources(
        options.layout,
        tuple(options.orders),
        current=options.plan,
        skus=options.skus,
        reading=reading_options(options),
    )
    project = load(options, sources)
    orders, plan = project.fitted, project.current or Plan.empty(project.skus)
    trips = project.walk(orders, plan)
    shift = shift_figures(work_shift(project.layout, orders, trips, project.shift))
    if trips.unslotted_lines:
        lost = (orders.frequency > 0) & ~plan.placed
        skus = name_some([sku for sku, is_lost in zip(project.skus, lost, strict=True) if is_lost])
        tell(f"Warning: {count(trips.unslotted_lines, 'pick')} left out, of SKUs that have no slot: {skus}.")
    if len(misfits := project.labour(trips).misfits):
        skus = name_some([project.skus[sku] for sku in misfits])
        tell(f"Warning: too large or heavy for their slot, and refilled unit by unit: {skus}.")
    if options.json:
        print_json(_record(project, trips, shift))
    else:
        _print(project, trips, shift)


def _record(project: Project, trips: Trips, shift: ShiftFigures) -> dict[str, Any]:
    def record(work: Work) -> dict[str, Any]:
        return asdict(work) | {"utilization": work.utilization, "picks_per_hour": work.picks_per_hour}

    labour = project.labour(trips)
    return {
        **record(shift.overall),
        "distance": trips.total,
        "orders": len(project.fitted),
        "batches": len(trips.batches),
        "labour_seconds": labour.seconds,
        "refills": labour.refills,
        "misfits": len(labour.misfits),
        "lines": project.fitted.lines,
        "unslotted_lines": trips.unslotted_lines,
        "days": len(shift.days),
        "mean_wait_seconds": shift.mean_wait_seconds,
        "hours_per_year": shift.hours_per_year,
        "cost_per_year": shift.cost_per_year,
        "zones": [
            {"id": zone.id} | record(work)
            for zone, work in zip(project.layout.zones, shift.zones, strict=True)
        ],
    }


def _print(project: Project, trips: Trips, shift: ShiftFigures) -> None:
    def row(name: str, work: Work) -> list[str]:
        figures = f"{work.distance:,.1f} m", count(work.trips), f"{work.picks_per_hour:,.0f}"
        return [
            name,
            *figures,
            duration(work.busy_seconds),
            duration(work.idle_seconds),
            percent(work.utilization),
        ]

    sizes = (
        count(len(project.fitted), "order"),
        count(project.fitted.lines, "pick"),
        count(len(shift.days), "day"),
        *[count(len(trips.batches), "cart")] * project.picking.uses_carts,
    )
    print(", ".join(sizes), end="\n\n")
    zones = [
        row(f"Zone {zone.id}", work) for zone, work in zip(project.layout.zones, shift.zones, strict=True)
    ]
    heading = ["", "Distance", "Trips", "Picks/hour", "Busy", "Idle", "Utilization"]
    print_table([heading, *zones, row("Total", shift.overall)])
    print(f"\nA day takes {duration(shift.mean_day_seconds)} on average.")
    print(f"Days over the shift: {shift.days_over_shift:,}.")
    print(f"The parts of a split order wait {duration(shift.mean_wait_seconds)} for each other, on average.")
    if walking_only(project):
        print("No time per pick is given (--pick-seconds), so times and picks an hour leave it out.")
    if has_shelves(project.layout):
        _print_labour(project, trips)
    if shift.hours_per_year is not None:
        cost = "" if shift.cost_per_year is None else f", which cost {shift.cost_per_year:,.0f}"
        print(f"A year takes the pickers {shift.hours_per_year:,.0f} hours{cost}.")


def _print_labour(project: Project, trips: Trips) -> None:
    labour = project.labour(trips)
    walking, picking = duration(labour.walking_seconds), duration(labour.picking_seconds)
    refilling = f"refilling {duration(labour.refill_seconds)} ({labour.refills:,.0f} refills)"
    print(f"Labour is {duration(labour.seconds)}: walking {walking}, picking {picking}, {refilling}.")
    if labour.unsized_picks:
        share = percent(labour.unsized_picks / project.fitted.lines)
        print(f"{share} of the picks cause no refills, since their SKU or shelf has no sizes.")
