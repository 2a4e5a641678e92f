"""The warehouse and what work in it costs. The names exported here are public; the modules are not."""

from sim.distance import Comparison, Trips, compare, walk
from sim.errors import InputError
from sim.labour import Labour, labour_of
from sim.layout import Aisle, Crossing, Depot, Layout, Rack, ShelfKind, Wall, Zone
from sim.orders import Orders
from sim.picking import Picking
from sim.plan import Plan
from sim.shelves import ItemSize
from sim.shift import Shift, work_shift
from sim.shift_figures import ShiftFigures, Work, shift_figures
from sim.shift_settings import ShiftSettings

__all__ = [
    "Aisle",
    "Comparison",
    "Crossing",
    "Depot",
    "InputError",
    "ItemSize",
    "Labour",
    "Layout",
    "Orders",
    "Picking",
    "Plan",
    "Rack",
    "ShelfKind",
    "Shift",
    "ShiftFigures",
    "ShiftSettings",
    "Trips",
    "Wall",
    "Work",
    "Zone",
    "compare",
    "labour_of",
    "shift_figures",
    "walk",
    "work_shift",
]
