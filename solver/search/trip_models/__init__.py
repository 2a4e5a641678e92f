"""Fast forms of the routings, which keep each trip's length up to date while SKUs move.

`interface` says what a model offers, and `choice` which one serves a problem. All are tested against `sim`.
"""
