"""Builds plans by mean-field annealing, a continuous relaxation of the assignment."""
