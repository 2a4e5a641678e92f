"""The `distance` method, a search for the slotting with the least walking.

`costs` models what a plan costs, `relaxation` builds plans, `local_search` improves them, and `schedule`
decides which of the two works where, and for how long.
"""
