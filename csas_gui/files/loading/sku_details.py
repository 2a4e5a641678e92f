"""Names, storage classes, sizes and weights of SKUs, from the tables that have them."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from csas_gui.files.loading.item_sizes import with_item_sizes
from csas_gui.files.tables.column import NOTHING
from csas_gui.files.tables.options import Field, Role
from csas_gui.files.tables.records import Records
from csas_gui.files.tables.summary import Remark
from csas_gui.project.project import Project
from sim import InputError, Layout
from sim.errors import count, name_some
from sim.slots import slots_of
from solver.placement import HEAVY, class_name


def with_details(project: Project, tables: Sequence[Records]) -> Project:
    """SKU details outrank other tables, and later ones earlier. In a table, a SKU's first entry counts."""
    details = {Field.NAME: dict(project.sku_names), Field.CLASS: dict(project.sku_classes)}
    for records in sorted(tables, key=lambda records: records.summary.role is Role.SKUS):
        if records.summary.role is Role.SKUS:
            records = _one_row_per_sku(_without_filler_classes(records))
            project = with_item_sizes(project, records)
        for key in details.keys() & records.columns.keys():
            pairs, _ = records[Field.SKU].pairs_with(records[key])
            if key is Field.CLASS:  # An empty cell takes a class away, while a name is never lost.
                _warn_of_unknown_classes(records, project.layout)
                details[key] |= {sku: "" for sku, _ in pairs}
            details[key] |= {sku: text for sku, text in reversed(pairs) if text}
    classes = {sku: name for sku, name in details[Field.CLASS].items() if name}
    return replace(project, sku_names=details[Field.NAME], sku_classes=classes)


def _without_filler_classes(records: Records) -> Records:
    if Field.CLASS not in records.columns:
        return records
    classes = records[Field.CLASS].mapped(lambda name: "" if name.casefold() in NOTHING else name)
    return records.with_column(Field.CLASS, classes)


def _warn_of_unknown_classes(records: Records, layout: Layout) -> None:
    """An item list's "class" is often A, B or C, and its storage type "ambient": no rule could hold."""
    slots = slots_of(layout)
    known = {"", HEAVY, *map(class_name, slots.storage_class.values())}
    unknown = [f"“{name}”" for name in records[Field.CLASS].values if class_name(name) not in known]
    if unknown and len(slots):
        cause = f"No slot of the layout has the storage class {name_some(unknown)}."
        advice = "Give slots that class, or leave it empty for SKUs that may lie anywhere."
        remedy = f"If the column means something else, add {Field.CLASS.flag} none."
        records.summary.warnings.append(Remark(f"{cause} {advice}", remedy))


def _one_row_per_sku(records: Records) -> Records:
    skus = records[Field.SKU]
    if not len(records):
        raise InputError(f"{records.summary.source} has no rows below its headings.")
    first = np.unique(skus.codes, return_index=True)[1][skus.codes]
    if Field.CLASS in records.columns:
        classes = records[Field.CLASS].mapped(str.casefold)
        for row in np.flatnonzero(classes.codes != classes.codes[first])[:1].tolist():
            raise InputError(
                f"{records.place(row)}: SKU {skus.at(row)} has the storage class “{classes.at(row)}”, "
                f"but “{classes.at(first[row])}” in row {records.numbers[first[row]]}."
            )
    records.summary.result = f"details of {count(len(skus.values), 'SKU')}"
    return records.without({"listed twice": first != np.arange(len(records))}, merged=True)
