"""The account that an import gives of each file."""

from dataclasses import dataclass, field

import numpy as np

from csas_gui.files.tables.options import Role
from sim.arrays import Ints
from sim.errors import count

_RANGES_SHOWN = 8


@dataclass(frozen=True, eq=False)
class Rows:
    reason: str
    numbers: Ints
    """In rising order, as a spreadsheet counts them."""

    def __len__(self) -> int:
        return len(self.numbers)

    def listed(self, most: int = _RANGES_SHOWN) -> str:
        """As in 'rows 4, 7–9 and 120 more'."""
        ends = np.append(np.flatnonzero(np.diff(self.numbers) > 1), len(self) - 1)[:most]
        spans = zip(self.numbers[np.append(0, ends[:-1] + 1)], self.numbers[ends], strict=True)
        shown = ", ".join(f"{first}" if first == last else f"{first}–{last}" for first, last in spans)
        more = len(self) - 1 - ends[-1]
        return f"{'row' if len(self) == 1 else 'rows'} {shown}" + (f" and {more:,} more" if more else "")


@dataclass(frozen=True)
class Remark:
    text: str
    remedy: str = ""
    """A sentence that names the flag which changes it. The window has its own controls."""

    def __str__(self) -> str:
        return f"{self.text} {self.remedy}".strip()


@dataclass
class Summary:
    """Filled in as a file is read. Every row read is used, merged or left out."""

    source: str
    role: Role
    columns: dict[str, str] = field(default_factory=dict)
    """The heading that each field was read from."""
    rows_read: int = 0
    merged: list[Rows] = field(default_factory=list)
    left_out: list[Rows] = field(default_factory=list)
    result: str = ""
    """What came of it, as in '3,584 orders of 1,050 SKUs'."""
    locations: int = 0
    """How many different location codes an order file's picks have."""
    matched: dict[str, str] = field(default_factory=dict)
    """SKUs that another file spells differently, and the spelling that is used."""
    twins: list[tuple[str, ...]] = field(default_factory=list)
    """SKUs that are spelled nearly alike and were kept apart, which `Reading.merge_twins` would join."""
    notes: list[Remark] = field(default_factory=list)
    warnings: list[Remark] = field(default_factory=list)
    """What was guessed or looks wrong, and should be checked."""

    @property
    def rows_merged(self) -> int:
        return sum(map(len, self.merged))

    @property
    def rows_left_out(self) -> int:
        return sum(map(len, self.left_out))

    @property
    def rows_used(self) -> int:
        return self.rows_read - self.rows_merged - self.rows_left_out

    @property
    def noteworthy(self) -> bool:
        """Whether the file was anything but read as it stands."""
        return bool(self.merged or self.left_out or self.notes or self.warnings)

    @property
    def headline(self) -> str:
        return (
            f"{count(self.rows_read, 'row')} read, {self.rows_merged:,} merged, "
            f"{self.rows_left_out:,} left out: {self.result}."
        )

    def row_lines(self, most: int = _RANGES_SHOWN) -> list[str]:
        return [
            f"{verb} {count(len(rows), 'row')}: {rows.reason} ({rows.listed(most)})."
            for verb, groups in (("Merged", self.merged), ("Left out", self.left_out))
            for rows in groups
        ]

    def __str__(self) -> str:
        columns = ", ".join(f"{name} from “{heading}”" for name, heading in self.columns.items())
        lines = [f"{self.source}: {self.headline}", *([f"Read the {columns}."] if columns else [])]
        lines += [*self.row_lines(), *map(str, self.notes), *(f"Check: {each}" for each in self.warnings)]
        return "\n  ".join(lines)
