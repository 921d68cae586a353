"""A table's columns sized and its text broken into lines, for table.typ to draw. In points."""

from collections.abc import Iterator, Sequence
from itertools import accumulate, groupby
from typing import Any, NamedTuple

from mcitui.model import Category
from mcitui.output.text_metrics import TextMetrics
from mcitui.worksheets.sheet import Cell, Column, Row, Table, text_of

_SIZE, _SMALLEST_SIZE = 9.0, 7.0
_INSET = 3.5
_LEADING = 1.2  # ems from one line to the next, as style.typ sets it
_PADDING = 4.6  # above and below a row's text, together
_WRITING_HEIGHT = 21.0
_MOST_LINES = 12  # a longer row is drawn in parts, so that it can continue on the next page
_LONG_TABLE, _BAND_HEIGHT = 100, 80.0  # rows, and points
_CHOICE_WIDTH = 3.0  # ems for each word to circle


class _Needs(NamedTuple):
    """A column's widest word and widest cell, in ems."""

    word: float
    cell: float


def lay_out(table: Table, width: float, metrics: TextMetrics) -> dict[str, Any]:
    if not table.columns:
        return {"type": "Prose", "title": table.title, "paragraphs": []}
    layout = _TableLayout(table, width, metrics)
    headings = Row("", [Cell(column.heading, column.category) for column in table.columns])
    blank = Row("", [""] * len(table.columns))
    rows = [*table.rows, *[blank] * table.blank_rows]
    return {
        "title": metrics.drawable(table.title),
        "size": layout.size,
        "edges": layout.edges if layout.ruled else [],
        "head": [*layout.groups(), *layout.parts(headings, heading=True)],
        "bands": list(_bands([part for row in rows for part in layout.parts(row)])),
        "new_page": table.new_page,
    }


def _bands(rows: Sequence[dict[str, Any]]) -> Iterator[list[dict[str, Any]]]:
    """Groups of rows that stay on one page. Larger groups take Typst less memory."""
    most = _BAND_HEIGHT if len(rows) > _LONG_TABLE else 0
    band: list[dict[str, Any]] = []
    for row in rows:
        if band and ("shaded" in row or sum(r["height"] for r in (*band, row)) > most):
            yield band
            band = []
        band.append(row)
    if band:
        yield band


class _TableLayout:
    def __init__(self, table: Table, width: float, metrics: TextMetrics) -> None:
        self.columns, self.metrics = table.columns, metrics
        self.to_write_in = table.to_write_in or not table.rows
        self.ruled = bool(
            table.to_write_in or table.blank_rows or any(column.group for column in self.columns)
        )
        needs = [self._needs(index, table.rows) for index in range(len(self.columns))]
        room = width - 2 * _INSET * len(self.columns)
        self.size, self.widths = _arrange(self.columns, needs, room, self.to_write_in)
        self.edges = [0.0, *accumulate(round(w + 2 * _INSET, 2) for w in self.widths)]

    def _needs(self, index: int, rows: Sequence[Row]) -> _Needs:
        width, drawable = self.metrics.width, self.metrics.drawable
        cells = {(row.cells[index], row.tone) for row in rows}
        texts = {(drawable(text_of(cell)), _is_bold(cell, tone)) for cell, tone in cells}
        words = {(word, bold) for text, bold in texts for word in text.split()}
        words |= {(word, True) for word in drawable(self.columns[index].heading).split()}
        choices = (len(cell.choices) * _CHOICE_WIDTH for cell, _ in cells if isinstance(cell, Cell))
        word = max([1.0, *(width(*word) for word in words), *choices]) + 0.05
        return _Needs(word, max([word, *(width(*text) + 0.05 for text in texts)]))

    def groups(self) -> Iterator[dict[str, Any]]:
        """The row of headings that each span several columns, if there are any."""
        texts, spans, first = [], [0.0], 0
        for group, columns in groupby(column.group for column in self.columns):
            last = first + len(list(columns))
            if group:
                middle = (self.edges[first] + self.edges[last]) / 2
                texts.append(
                    (middle - self.metrics.width(group, True) * self.size / 2, group, True)
                )
            spans += self.edges[last if group else first + 1 : last + 1]
            first = last
        if texts:
            height = self.size * _LEADING + _PADDING
            yield {"height": height, "lines": [([], texts)], "spans": spans, "shaded": True}

    def parts(self, row: Row, heading: bool = False) -> Iterator[dict[str, Any]]:
        """The row's height, and each text's left edge. Only a very long row has several parts."""
        placed, marks = [], []
        for index, cell in enumerate(row.cells):
            left, text = self.edges[index], text_of(cell)
            if isinstance(cell, Cell) and cell.choices and text.upper() in ("", *cell.choices):
                marks.append((left + _INSET, cell.choices, text.upper()))
            elif text:
                bold = heading or _is_bold(cell, row.tone)
                room = self.widths[index] / self.size
                lines = self.metrics.wrap(self.metrics.drawable(text), room, bold)
                if self.columns[index].number:
                    left += (room - max(self.metrics.width(s, bold) for s in lines)) * self.size / 2
                placed.append((left + _INSET, lines, bold))
        tints = [
            (self.edges[index], self.edges[index + 1], cell.category)
            for index, cell in enumerate(row.cells)
            if isinstance(cell, Cell) and cell.category and cell.text
        ]
        count = max((len(lines) for _, lines, _ in placed), default=1)
        writable = not heading and (self.to_write_in or not placed)
        for first in range(0, count, _MOST_LINES):
            height = min(count - first, _MOST_LINES) * self.size * _LEADING + _PADDING
            runs = [
                self.metrics.split_runs(
                    ((x, s[n], b) for x, s, b in placed if n < len(s)), self.size
                )
                for n in range(first, min(count, first + _MOST_LINES))
            ]
            part = {"height": max(height, _WRITING_HEIGHT * writable), "lines": runs}
            extras = {
                "tints": tints,
                "choices": not first and marks,
                "shaded": heading or row.tone == "total",
                "continues": first + _MOST_LINES < count,
            }
            yield part | {key: value for key, value in extras.items() if value}


def _is_bold(cell: str | Cell, tone: str) -> bool:
    """Without color, weight is what makes a red stand out."""
    red = isinstance(cell, Cell) and cell.category is Category.RED
    return red or tone in ("attention", "total")


def _arrange(
    columns: Sequence[Column], needs: Sequence[_Needs], room: float, to_write_in: bool
) -> tuple[float, list[float]]:
    """The type size and each column's width.

    Whole words come first, then whole cells in the columns that are not free text. A crowded
    table is set smaller before any word is broken.
    """
    pairs = list(zip(columns, needs, strict=True))
    words = [min(need.word, 10 if column.wraps else 26) for column, need in pairs]
    legible = [min(need.cell, 9) if column.wraps else 0 for column, need in pairs]
    cells = [min(need.cell, 9 if column.wraps else 18) for column, need in pairs]
    size = round(max(_SMALLEST_SIZE, min(_SIZE, room / sum(map(max, words, cells))) - 0.049), 1)
    writing = [30 if column.wraps else 2.5 if column.number else 5 for column in columns]
    headings = [min(0.62 * len(column.heading), 13) for column in columns]
    wishes = (
        *(words, legible, cells),
        *((headings, writing) if to_write_in else ()),
        [need.cell for need in needs],
        headings,
    )
    widths = [0.0] * len(columns)
    for wish in wishes:
        _grow(widths, [ems * size for ems in wish], room)
    _grow(widths, [width + 12 for width in widths], room)
    # What is still left goes to free text, or failing that to every column.
    _grow(widths, [room * column.wraps for column in columns], room)
    _grow(widths, [room] * len(columns), room)
    return size, widths


def _grow(widths: list[float], wanted: Sequence[float], room: float) -> None:
    """Share the room that is left equally among the columns that are narrower than they want."""
    short = sorted((wanted[i] - width, i) for i, width in enumerate(widths) if wanted[i] > width)
    spare = room - sum(widths)
    for done, (lack, index) in enumerate(short):
        share = min(lack, spare / (len(short) - done))
        widths[index] += share
        spare -= share
