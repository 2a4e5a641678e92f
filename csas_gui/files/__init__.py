"""Planners' tables in, the layout and project files, and results out. Nothing here needs Qt."""
