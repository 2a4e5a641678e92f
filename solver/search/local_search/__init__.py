"""Improves plans by swaps: simulated annealing and iterated local search."""
