"""What an edit changed, so that each view redraws only for its own concerns."""

from enum import Flag, auto

from csas_gui.project.project import Project


class Change(Flag):
    LAYOUT = auto()
    ORDERS = auto()
    """The history, or the list of SKUs that codes everything."""
    CURRENT = auto()
    """Today's plan, the other stock, or the record of moves."""
    PINS = auto()
    SKU_DETAILS = auto()
    SCENARIOS = auto()
    SHIFT = auto()
    """The shift's settings, or the way of picking."""
    SETTINGS = auto()
    """The name, unit, backdrop or handling."""
    SELECTION = auto()
    """Another scenario is selected."""
    PLAN = auto()
    """`Document.plan` is another."""
    FIGURES = auto()
    """`Document.evaluation` has caught up with the project."""
    PROJECT = auto()
    """Another project was opened. Every other flag is set with it."""


EVERYTHING = ~Change(0)

_FIELDS = {
    Change.LAYOUT: ("layout",),
    Change.ORDERS: ("history",),
    Change.CURRENT: ("current", "stock", "move_record"),
    Change.PINS: ("pinned",),
    Change.SKU_DETAILS: ("sku_names", "sku_classes", "sku_sizes"),
    Change.SCENARIOS: ("scenarios",),
    Change.SHIFT: ("shift", "picking"),
    Change.SETTINGS: ("name", "unit", "backdrop", "handling", "synthetic", "assumed"),
}


def changes_between(old: Project, new: Project) -> Change:
    found = Change(0)
    for change, names in _FIELDS.items():
        # Lists compare identity first, which spares comparing large values that were carried over.
        if [getattr(old, name) for name in names] != [getattr(new, name) for name in names]:
            found |= change
    return found
