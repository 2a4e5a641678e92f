"""Planners’ files in and results out. Nothing here needs Qt."""
