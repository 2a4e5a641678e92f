"""The warehouse and what work in it costs. The names exported here are public; the modules are not."""

from sim.distance import Comparison, Trips, compare, walk
from sim.errors import InputError
from sim.layout import Aisle, Depot, Layout, Rack, Wall, Zone
from sim.orders import Orders
from sim.picking import Picking
from sim.plan import Plan
from sim.shift import Shift, work_shift
from sim.shift_figures import ShiftFigures, Work, shift_figures
from sim.shift_settings import ShiftSettings

__all__ = [
    "Aisle",
    "Comparison",
    "Depot",
    "InputError",
    "Layout",
    "Orders",
    "Picking",
    "Plan",
    "Rack",
    "Shift",
    "ShiftFigures",
    "ShiftSettings",
    "Trips",
    "Wall",
    "Work",
    "Zone",
    "compare",
    "shift_figures",
    "walk",
    "work_shift",
]
