"""`csas check`: how an order file is read."""

from argparse import Namespace

from csas_gui.cli.flags import reading_options
from csas_gui.cli.inputs import tell_if_noteworthy
from csas_gui.cli.terminal import ProgressBar, print_json
from csas_gui.files.loading.load import Sources, load_project
from csas_gui.files.tables.options import Field
from sim.errors import count


def run(options: Namespace) -> None:
    with ProgressBar() as bar:
        loaded = load_project(Sources(orders=[options.file], reading=reading_options(options)), bar.show)
    orders, (summary,) = loaded.project.fitted, loaded.summaries
    if not options.json:
        print(summary)
        print(
            f"{count(orders.lines, 'pick')}, from {count(summary.locations, 'location')}."
            if summary.locations
            else f"{count(orders.lines, 'pick')}."
        )
        return
    tell_if_noteworthy(summary)
    first, last = (None, None) if orders.days is None else (str(orders.days[0]), str(orders.days[-1]))
    print_json(
        {
            "picks": orders.lines,
            "orders": len(orders),
            "skus": int((orders.frequency > 0).sum()),
            "first_date": first,
            "last_date": last,
            "locations": summary.locations,
            "columns": {_key(Field(name)): heading for name, heading in summary.columns.items()},
        }
    )


def _key(field: Field) -> str:
    return "location" if field is Field.SLOT else field.name.lower()
