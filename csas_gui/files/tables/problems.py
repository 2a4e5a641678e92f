"""Problems in a file that the planner can settle: by a flag in a command, by a choice in the window."""

from sim import InputError


class Unsettled(InputError):
    """The message is `problem` and then `remedy`, which names the flag. The window shows `problem` alone."""

    def __init__(self, problem: str, remedy: str) -> None:
        super().__init__(f"{problem} {remedy}".strip())
        self.problem, self.remedy = problem, remedy


class AmbiguousDates(Unsettled):
    """Every date of a column can be read with the day first and with the month first."""


class ShelfConflict(Unsettled):
    """A shelf is given more SKUs than it has positions."""


class UnknownSlots(Unsettled):
    """SKUs lie at locations that the layout does not have."""


class UnknownUnit(Unsettled):
    """Sizes or weights do not say what they are measured in."""
