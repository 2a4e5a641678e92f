"""The CSAS Planner application: its window, its commands and its files."""

__version__ = "1.1.0"
