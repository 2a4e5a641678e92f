"""Shares a run's time among phases, subproblems and threads."""
