"""Where each SKU may lie: pins, blocked and occupied slots, blocks, storage classes and fit."""

from solver.placement.build import by_picks, by_reach, mended, placement_of, planners_rules, unplaceable
from solver.placement.slot_rules import HEAVY, STORAGE_CLASSES, SlotRules, class_name
from solver.placement.table import CLOSED, PINNED, Placement

__all__ = [
    "CLOSED",
    "HEAVY",
    "PINNED",
    "STORAGE_CLASSES",
    "Placement",
    "SlotRules",
    "by_picks",
    "by_reach",
    "class_name",
    "mended",
    "placement_of",
    "planners_rules",
    "unplaceable",
]
