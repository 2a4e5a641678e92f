"""The spacing scale, in device-independent pixels."""

TINY = 4
SMALL = 8
MEDIUM = 12
LARGE = 16
HUGE = 32

RADIUS = 6
ICON = 18
PANEL_WIDTH = 330
