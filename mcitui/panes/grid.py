"""One block of a sheet, fitted to a width. Free text wraps; a tag, time or count is never cut."""

from collections.abc import Sequence
from itertools import zip_longest

from rich.cells import cell_len
from rich.segment import Segment
from rich.style import Style

from mcitui.output.content import as_table
from mcitui.panes.toolkit.canvas import Line, Styles, paragraph, truncate, wrap
from mcitui.panes.triage_styles import triage_style
from mcitui.worksheets.sheet import Block, Cell, Chart, Column, Fields, Prose, Row, Table, text_of

_IN_SIGHT = 60  # rows measured on each side of the one asked for
_COMFORTABLE = 22  # characters of free text, below which optional columns give way
_CRAMPED = 9
_BAR = 6
_BLANK = "·"


def table_of(block: Block) -> Table:
    """Every block is drawn as a table, some with no headings."""
    match block:
        case Fields():
            rows = [
                Row(each.label, [each.label, each.value or _BLANK], each.tone, each.do, each.edit)
                for each in block.fields
            ]
            return Table(block.title, [Column(""), Column("", wraps=True)], rows)
        case Prose():
            rows = [Row(str(place), [text]) for place, text in enumerate(block.paragraphs)]
            return Table(block.title, [Column("", wraps=True)], rows)
        case Chart():
            return as_table(block)
    return block


class Grid:
    def __init__(self, block: Block, width: int, styles: Styles) -> None:
        self.table = table_of(block)
        self._labeled = isinstance(block, Fields)
        self._width = width
        self._ink = styles
        self._rows: dict[int, Row] = {}
        self._measured = range(0)
        self._widths: dict[int, int] = {}  # by column, for those shown
        self._gap = 2
        self._runs_on = False
        self.headings: list[Line] = []

    def row(self, place: int) -> Row:
        if place not in self._rows:
            self._rows[place] = self.table.rows[place]
        return self._rows[place]

    def measure_near(self, place: int) -> None:
        """Only rows that may come into sight count, so a long table costs no more than a short."""
        count = len(self.table.rows)
        if count and (
            place not in self._measured or min(count - 1, place + 45) not in self._measured
        ):
            self._measured = range(max(0, place - _IN_SIGHT), min(count, place + _IN_SIGHT))
            self._fit([self.row(each) for each in self._measured])

    def title(self) -> list[Line]:
        table, styles = self.table, self._ink
        lines = paragraph(table.title, self._width, styles.key) if table.title else []
        if not table.rows:
            return lines + paragraph(table.empty or "None", self._width, styles.quiet)
        return lines + self.headings

    def height(self, place: int, *, picked: bool) -> int:
        """A terse row is known to take one line, which spares drawing it."""
        if self.table.terse and not (picked or self._runs_on):
            return 1
        return len(self.lines(place, picked=picked))

    def lines(self, place: int, *, picked: bool = False, touched: bool = False) -> list[Line]:
        row, styles = self.row(place), self._ink
        tones = {"attention": styles.attention, "quiet": styles.quiet, "total": styles.strong}
        style = (
            styles.cursor
            if picked
            else styles.bar + styles.strong
            if touched
            else tones.get(row.tone)
        )
        mark = ">" if picked else "*" if touched else "!" if row.tone == "attention" else " "
        return self._lines(row.cells, style, mark, whole=picked or not self.table.terse)

    def _lines(
        self, cells: Sequence[str | Cell], style: Style | None, mark: str, whole: bool
    ) -> list[Line]:
        columns = [self._cell(cells[i], i, style, whole) for i in self._widths]
        lines: list[Line] = []
        for parts in zip_longest(*columns):
            line = [Segment(" " if lines else mark, style)]
            for part, width in zip(parts, self._widths.values(), strict=True):
                line += [*(part or [Segment(" " * width, style)]), Segment(" " * self._gap, style)]
            lines.append(line[:-1])
        return lines

    def _cell(self, cell: str | Cell, index: int, style: Style | None, whole: bool) -> list[Line]:
        column, width, text = self.table.columns[index], self._widths[index], _text(cell)
        texts = wrap(text, width) if whole or not column.wraps else [truncate(text, width)]
        color = triage_style(cell.category) if isinstance(cell, Cell) and cell.category else None
        style = style or (self._ink.quiet if self._labeled and index == 0 else None)
        lines = []
        for each in texts:
            padding = " " * (width - cell_len(each))
            padded = padding + each if column.number else each + padding
            if color and column.wraps:
                lines.append([Segment(each, color), Segment(padding, style)])
            else:
                lines.append([Segment(padded, color if color and each else style)])
        return lines

    def _fit(self, rows: Sequence[Row]) -> None:
        columns, room = self.table.columns, self._width - 2
        needs = {
            index: max(cell_len(column.heading), *(cell_len(_text(r.cells[index])) for r in rows))
            for index, column in enumerate(columns)
            if column.only in (None, "screen")
            and (not column.optional or any(text_of(row.cells[index]) for row in rows))
        }

        def taken(free_text: int, gap: int) -> int:
            widths = (min(n, free_text) if columns[i].wraps else n for i, n in needs.items())
            return sum(widths) + gap * (len(needs) - 1)

        for index in sorted(needs, reverse=True):
            if columns[index].optional and taken(_COMFORTABLE, 2) > room:
                del needs[index]
        self._gap = 2 if taken(_COMFORTABLE, 2) <= room else 1
        limit = next(
            (n for n in range(room, _CRAMPED, -1) if taken(n, self._gap) <= room), _CRAMPED
        )
        widths = {i: min(need, limit) if columns[i].wraps else need for i, need in needs.items()}
        # Still too wide: columns run on to another line, between words for as long as they can.
        excess = sum(widths.values()) + self._gap * (len(widths) - 1) - room
        words = {i: 0 if columns[i].wraps else _longest_word(rows, i) for i in widths if excess > 0}
        for _ in range(excess):
            widest = max(widths, key=lambda i: (widths[i] > max(words[i], 5), widths[i]))
            widths[widest] = max(2, widths[widest] - 1)
        self._widths, self._runs_on = widths, excess > 0
        if any(column.heading for column in columns):
            cells = [Cell(column.heading, column.category) for column in columns]
            self.headings = self._lines(cells, Style(bold=True, underline=True), " ", whole=True)


def _longest_word(rows: Sequence[Row], index: int) -> int:
    return max((cell_len(w) for row in rows for w in _text(row.cells[index]).split()), default=0)


def _text(cell: str | Cell) -> str:
    if isinstance(cell, Cell) and cell.bar is not None:
        full = min(_BAR, round(cell.bar * _BAR))
        return f"{'█' * full}{'░' * (_BAR - full)} {cell.text:>4}"
    return text_of(cell)
