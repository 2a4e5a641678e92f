"""CSV, TSV and other text with separators."""

import csv
import io
import re
from collections import Counter
from collections.abc import Sequence
from itertools import islice

import pandas as pd

from csas_gui.files.results.text_guard import unguard
from csas_gui.files.tables.column import TextColumn, tidy
from csas_gui.files.tables.grid import HEAD_ROWS, check_size
from csas_gui.files.tables.headings import fields_named
from csas_gui.files.tables.watch import Watch
from sim import InputError

SEPARATORS = ("\t", ";", ",", "|", " ")
_SAMPLE_CHARACTERS = 500_000
_CHUNK_CELLS = 300_000  # Larger chunks outgrow the cache, and smaller ones repeat more of their values.


class TextGrid:
    def __init__(self, text: str, source: str, separator: str | None = None) -> None:
        self._source = source
        if re.match(r'\s*(<(!doctype|html|table|\?xml)|\{\s*"|\[\s*\{)', text[:200], re.IGNORECASE):
            raise InputError(f"{source} holds a web page, XML or JSON, not a table. Save it as CSV or xlsx.")
        if declared := re.match(r'"?sep=(.)"?[,;\t ]*\n', text, re.IGNORECASE | re.ASCII):  # Excel's hint.
            text, separator = text[declared.end() - 1 :], separator or declared[1]
        self._lines = text.count("\n") + (not text.endswith("\n"))
        sample = text if len(text) <= _SAMPLE_CHARACTERS else text[:_SAMPLE_CHARACTERS].rpartition("\n")[0]
        self._quoted = True
        self._separator = separator or max(SEPARATORS, key=lambda candidate: self._fit(sample, candidate))
        self.guessed_spaces = not separator and self._separator == " "
        self._data = text.encode()
        if not self._separator.isascii():
            raise InputError(f"{source} uses the separator {self._separator}. Save it with commas or tabs.")
        if '"' in text:
            self._check_quotes()
        self.head = self._rows(sample, self._separator, HEAD_ROWS)
        ending = self._rows(
            text[-20_000:].rstrip(f"\n {self._separator}").rpartition("\n")[2], self._separator, 1
        )
        self.last = ending[0] if ending else []
        self._width = max(map(len, self.head), default=0)
        check_size(source, self._lines, self._width)

    def columns(self, indices: Sequence[int], watch: Watch) -> dict[int, TextColumn]:
        # A made-up first row fixes the width, so that pandas neither refuses nor shifts ragged rows.
        width = max(self._width, *indices) + 1
        numbers = self._separator.join(map(str, range(width))).encode() + b"\n"
        parts: dict[int, list[TextColumn]] = {index: [] for index in indices}
        done = 0
        try:
            with pd.read_csv(
                io.BytesIO(numbers + self._data),
                sep=self._separator,
                usecols=list(parts),
                index_col=False,
                dtype=object,
                na_filter=False,
                skip_blank_lines=False,
                skipinitialspace=True,
                quoting=csv.QUOTE_MINIMAL if self._quoted else csv.QUOTE_NONE,
                chunksize=max(_CHUNK_CELLS // width, 1),
                low_memory=False,
            ) as chunks:
                for chunk in chunks:
                    for index, pieces in parts.items():
                        pieces.append(TextColumn.of_array(chunk[str(index)].to_numpy()))
                    done += len(chunk)
                    watch.report(done / self._lines)
        except pd.errors.ParserError as error:
            raise InputError(f"{self._source} cannot be split into rows and columns: {error}") from None
        return {index: _tidied(TextColumn.joined(pieces)) for index, pieces in parts.items()}

    def _rows(self, text: str, separator: str, most: int) -> list[list[str]]:
        rows = csv.reader(
            io.StringIO(text),
            delimiter=separator,
            skipinitialspace=True,
            quoting=csv.QUOTE_MINIMAL if self._quoted else csv.QUOTE_NONE,
        )
        try:
            return [list(map(_cell_text, row)) for row in islice(rows, most)]
        except csv.Error:  # A cell too long for a table: this is not its separator.
            return []

    def _fit(self, sample: str, separator: str) -> tuple[int, bool, float]:
        """Known headings count most, then rows of equal width. Spaces also occur within cells."""
        rows = [row for row in self._rows(sample, separator, 60) if any(row)]
        widths = Counter(len(row) for row in rows if len(row) > 1)
        if not widths:
            return 0, False, 0.0
        width, count = widths.most_common(1)[0]
        share = count / len(rows)
        named = max(len(fields_named(row)) for row in rows if len(row) > 1)
        if separator == " ":
            return (named if share > 0.5 and len(rows[0]) <= width else 0), False, share / 2
        return named, share > 0.5, round(share, 1)

    def _check_quotes(self) -> None:
        """A quotation mark that is never closed would swallow the rows after it without a word."""
        quoted = rb'(?:^|(?<=[\n%b])) *"[^"]*(?:""[^"]*)*(?:"( *(?=[\n%b]|\Z))?|\Z)'
        separator = re.escape(self._separator.encode())
        # Only a line with an odd number of marks can leave one open.
        if not re.search(rb'(?m)^[^"\n]*+(?:"[^"\n]*+"[^"\n]*+)*+"', self._data):
            return
        for cell in re.finditer(quoted % (separator, separator), self._data):
            closed_well = cell[1] is not None
            if not closed_well and (b"\n" in cell[0] or cell.end() == len(self._data)):
                if self._separator == "\t":  # Programs that write tabs seldom quote at all.
                    self._quoted = False
                    return
                line = self._data.count(b"\n", 0, cell.start()) + 1
                raise InputError(f"{self._source}, line {line}: a quotation mark is opened and not closed.")


def _tidied(column: TextColumn) -> TextColumn:
    """One search of all values is much quicker than a look at each, and most columns need nothing."""
    values = "".join(column.values)
    return column if values.isascii() and not re.search(r"[\s'=]", values) else column.mapped(_cell_text)


def _cell_text(cell: str) -> str:
    cell = tidy(cell)
    if cell[:1] not in ("'", "="):
        return cell
    if cell.startswith('="') and cell.endswith('"'):  # How exports keep Excel from dropping zeros.
        return tidy(cell[2:-1])
    return unguard(cell)
