"""Charts in the program's look. Importing this loads pyqtgraph, so keep it out of start-up.

    chart = BarChart("Distance by zone", hint="Import orders to see this.")
    chart.show_bars(["Z1", "Z2"], [Bars("Today", [4100.0, 2600.0])], Axis.length("Distance", "m", 4100.0))

Every chart follows the theme, reads out values under the pointer, is walked with the arrow keys (Enter
clicks), and saves itself as PNG or SVG. All text is shown as it is, never as markup.
"""

from csas_gui.ui.kit.charts.axes import Axis
from csas_gui.ui.kit.charts.bars import BarChart, Bars
from csas_gui.ui.kit.charts.chart import Chart
from csas_gui.ui.kit.charts.inks import Ink, Pale
from csas_gui.ui.kit.charts.lines import Band, Line, LineChart
from csas_gui.ui.kit.charts.matrix import Group, MatrixChart
from csas_gui.ui.kit.charts.overlay import Reference

__all__ = [
    "Axis",
    "Band",
    "BarChart",
    "Bars",
    "Chart",
    "Group",
    "Ink",
    "Line",
    "LineChart",
    "MatrixChart",
    "Pale",
    "Reference",
]
