"""Text as rows of cells: delimited, lined up with spaces as in an email, or an HTML table."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from html.parser import HTMLParser
from itertools import chain, islice

from mcitui.common.errors import McituiError

MAX_CELLS = 4_000_000

Rows = Iterator[tuple[int, list[str]]]  # each with its number

_DELIMITERS = "\t;,|"
_SAMPLE = 65_536
_LONGEST_LINE = 100_000
_WIDEST_SPAN = 100
_END = "\0"  # which no decoded text holds
# The apostrophe that output/spreadsheet.py puts before text that Excel would run as a formula.
_GUARDED = re.compile(r"'+[=+\-@\t\r]")
_REPLY_MARK = re.compile(r"^(> ?)+", re.M)
_CHUNK = re.compile(r"\S+(?: \S+)*")


def split_text(text: str) -> tuple[str, Rows]:
    """The delimiter, if there is one, and the rows."""
    text = re.sub(r"\x1b\[[0-9;]*m", "", text)  # a terminal's colors would shift the columns
    if hint := re.match(r'"?sep=([^\w\n"])"?\n', text, re.I):  # which Excel obeys and hides
        return hint[1], _delimited(text[hint.end() :], hint[1])
    if len(_REPLY_MARK.findall(text[:_SAMPLE])) > 1 and "\n> " in text:
        text = _REPLY_MARK.sub("", text)
    text = text.replace("\u2502", "|") if "\u2500\u2500" in text else text  # a drawn box
    sample = text[:_SAMPLE]
    scores = {mark: _regularity(_widths(sample, mark)) for mark in _DELIMITERS}
    delimiter = max(scores, key=scores.__getitem__)
    spaced = [_CHUNK.findall(line.replace("\xa0", " ")) for line in sample.split("\n")[:200]]
    if delimiter in ",;" or not scores[delimiter][0]:
        lines = sum(len(chunks) > 1 for chunks in spaced)
        padded = sum(
            chunk.endswith(delimiter) or chunk[0] == delimiter for c in spaced for chunk in c
        )
        if lines > max(1, padded) and _regularity(list(map(len, spaced))) > scores[delimiter]:
            return "", _aligned(text)
    delimiter = delimiter if scores[delimiter][0] else ","
    return delimiter, _delimited(text, delimiter)


def html_tables(text: str) -> list[list[list[str]]]:
    parser = _HtmlTables()
    parser.feed(text)
    parser.close()
    return [rows for rows in parser.tables if rows]


def _widths(sample: str, delimiter: str) -> list[int]:
    rows = islice(csv.reader(io.StringIO(sample), delimiter=delimiter), 200)
    # `Thanks,` is not two cells.
    return [len(row) for row in rows if len(row) > 2 or all(row)]


def _regularity(widths: Sequence[int]) -> tuple[int, int]:
    """The most cuts that fall in lines of one width, and that width."""
    counts = Counter(width for width in widths if width > 1)
    scores = ((1 + (lines - 1) * width, width) for width, lines in counts.items())
    return max(scores, default=(0, 0))


def _delimited(text: str, delimiter: str) -> Rows:
    # An open quote takes in the rest of the file without a word, so see that the end comes out.
    reader = csv.reader(chain(_lines(text), [_END]), delimiter=delimiter, skipinitialspace=True)
    number, cells, count = 0, [_END], 0
    try:
        for number, cells in enumerate(reader, start=1):
            count += len(cells) + 1  # so that an empty line counts
            _check_count(count)
            if any(cells) and cells != [_END]:
                yield number, [cell[1:] if _GUARDED.match(cell) else cell for cell in cells]
    except csv.Error as error:
        raise McituiError(
            f"Row {number + 1} has a quotation mark that is never closed, or it is not a table."
        ) from error
    if cells != [_END]:
        raise McituiError(f"Row {number} has a quotation mark that is never closed.")


def _aligned(text: str) -> Rows:
    """Two spaces end a cell. In a line with empty cells, position tells the column."""
    text = text.replace("\xa0", " ")
    sample = [list(_CHUNK.finditer(line)) for line in text[:_SAMPLE].split("\n")[:200]]
    starts = [chunk.start() for chunk in max(sample, key=len)]
    for number, line in enumerate(_lines(text), start=1):
        _check_count(number * len(starts))
        chunks = list(_CHUNK.finditer(line))
        if len(chunks) == len(starts) or (len(chunks) == 1 and chunks[0].start() <= starts[0]):
            yield number, [chunk[0] for chunk in chunks]
        elif chunks:
            yield number, _by_position(chunks, starts)


def _by_position(chunks: Sequence[re.Match[str]], starts: Sequence[int]) -> list[str]:
    cells: list[list[str]] = [[] for _ in starts]
    for chunk in chunks:
        place = min(range(len(starts)), key=lambda at: abs(starts[at] - chunk.start()))
        for word in re.finditer(r"\S+", chunk[0]):
            # A cell that fills its column is only one space from the next.
            if (start := chunk.start() + word.start()) in starts:
                place = starts.index(start)
            cells[place].append(word[0])
    return [" ".join(words) for words in cells]


def _lines(text: str) -> Iterator[str]:
    """One at a time, so that a file past a limit is never held as lines."""
    for line in re.finditer(r".*\n|.+", text):
        if line.end() - line.start() > _LONGEST_LINE:
            raise McituiError(f"It has a line of over {_LONGEST_LINE:,} characters.")
        yield line[0]


def _check_count(cells: int) -> None:
    if cells > MAX_CELLS:
        raise McituiError(f"It is past the limit of {MAX_CELLS:,} cells, empty or not.")


class _HtmlTables(HTMLParser):
    """Record systems often save an HTML table under a name that ends in .xls."""

    def __init__(self) -> None:
        super().__init__()
        self.tables: list[list[list[str]]] = []
        self._cell: list[str] | None = None
        self._span = (1, 1)  # across, down
        self._merged: dict[int, tuple[int, str]] = {}  # by column: rows to go, and the text
        self._count = 0

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag in ("table", "tr", "td", "th"):
            self._end_cell()
        if tag == "table":
            self.tables.append([])
            self._merged = {}
        elif tag == "tr" and self.tables:
            self.tables[-1].append([])
            self._repeat_merged()
        elif tag in ("td", "th") and self.tables and self.tables[-1]:
            given = dict(attrs)
            self._cell, self._span = [], (_span(given.get("colspan")), _span(given.get("rowspan")))
        elif tag in ("br", "p", "div"):
            self.handle_data(" ")

    def handle_endtag(self, tag: str) -> None:
        if tag in ("table", "tr", "td", "th"):
            self._end_cell()

    def handle_data(self, data: str) -> None:
        if self._cell is not None:
            self._cell.append(data)

    def _end_cell(self) -> None:
        if self._cell is None:
            return
        row, text = self.tables[-1][-1], " ".join("".join(self._cell).split())
        across, down = self._span
        for cell in (text, *[""] * (across - 1)):
            self._merged[len(row)] = (down - 1, cell)
            row.append(cell)
        self._cell = None
        self._repeat_merged()

    def _repeat_merged(self) -> None:
        row = self.tables[-1][-1]
        while (merged := self._merged.get(len(row))) and merged[0]:
            self._merged[len(row)] = (merged[0] - 1, merged[1])
            row.append(merged[1])
        self._count += 1
        _check_count(self._count)


def _span(written: str | None) -> int:
    number = re.fullmatch("[1-9][0-9]{0,3}", written or "")
    return min(int(number[0]), _WIDEST_SPAN) if number else 1
