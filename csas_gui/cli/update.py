"""`csas update`: new files into a saved project, as the window's import does by default."""

from argparse import Namespace
from collections import Counter
from dataclasses import replace
from typing import Any

from csas_gui.cli.flags import reading_options
from csas_gui.cli.inputs import check_outputs, tell_if_noteworthy
from csas_gui.cli.terminal import ProgressBar, print_json, print_table, tell
from csas_gui.files.loading.load import READING_SHARE, Sources, read_sources
from csas_gui.files.loading.update import Choices, Update, update_project
from csas_gui.files.project_file import open_project, save_project
from csas_gui.files.tables.watch import Watch
from csas_gui.project.changes import ChangeKind
from csas_gui.project.stock_edits import IDLE_DAYS
from csas_gui.project.wording import count
from sim import InputError
from sim.errors import name_some


def run(options: Namespace) -> None:
    if not (options.orders or options.current or options.skus):
        raise InputError("There is nothing to bring in. Give --orders, --current or --skus.")
    project = open_project(options.project)
    if not options.dry_run:
        check_outputs([options.project], [*options.orders, options.current, options.skus])
    reading = reading_options(options)
    reading = replace(
        reading, recorded_carts=reading.recorded_carts or project.picking.batching == "recorded"
    )
    choices = Choices(
        add_locations=False if reading.skip_unknown_slots else None,
        free_blocked=options.unblock,
        retire_idle=options.retire_idle,
    )
    sources = Sources(None, options.orders, current=options.current, skus=options.skus, reading=reading)
    with ProgressBar() as bar:
        watch = Watch(bar.show)
        files = read_sources(sources, watch.part(0, READING_SHARE))
        update = update_project(project, files, reading, watch.part(READING_SHARE, 1), choices)
    tell_if_noteworthy(*update.loaded.summaries)
    for text in [*update.cautions, *_offers(update)]:
        tell(text)
    if not options.dry_run:
        save_project(update.project, options.project)
    if options.json:
        print_json(_record(update))
    else:
        _print_changes(update)


def _offers(update: Update) -> list[str]:
    choices, offers = update.choices, []
    if update.blocked and choices.free_blocked:
        offers.append(f"Unblocked the slots that hold stock: {name_some(update.blocked)}.")
    elif update.blocked:
        offers.append(f"Blocked slots hold stock: {name_some(update.blocked)}. --unblock makes them usable.")
    if (idle := update.suggestions.idle) and not choices.retire_idle:
        cause = f"Not picked for {IDLE_DAYS} days: {name_some(idle)}."
        offers.append(f"{cause} --retire-idle has their slots cleared.")
    return offers


def _record(update: Update) -> dict[str, Any]:
    changes: dict[str, list[object]] = {kind.name.lower(): [] for kind in ChangeKind}
    for change in update.changes:
        entry = {"sku": change.sku, "from": change.before, "to": change.after}
        changes[change.kind.name.lower()].append(entry | ({"with": change.other} if change.other else {}))
    return {
        "orders": len(update.project.history.whole),
        "new_orders": update.new_orders,
        "changes": changes,
        "idle": update.suggestions.idle,
        "achieved_saving": update.results.share,
    }


def _print_changes(update: Update) -> None:
    print(f"{count(update.new_orders, 'new order')}, {len(update.project.history.whole):,} in all.")
    if kinds := Counter(change.kind.value for change in update.changes):
        print_table([(kind, count(number)) for kind, number in kinds.items()])
    if update.earned:
        print(update.earned)
