"""One block of a sheet, fitted to a width. Free text wraps; a tag, time or count is never cut."""

from collections.abc import Sequence
from itertools import zip_longest

from rich.cells import cell_len
from rich.segment import Segment
from rich.style import Style
from textual.geometry import Size

from mcitui.output.content import as_table
from mcitui.panes.toolkit.canvas import Line, Styles, paragraph, truncate, width_of, wrap
from mcitui.panes.triage_styles import triage_style
from mcitui.worksheets.sheet import Block, Cell, Chart, Column, Fields, Prose, Row, Table, text_of

_SLACK = 4  # rows measured beyond those in sight, so that widths hold still while scrolling
_COMFORTABLE = 22  # characters of free text, below which optional columns give way
_TERSE = 14  # the same for text that is cut short, below which the gaps narrow
_CRAMPED = 9
_BAR = 6
_BLANK = "·"


def table_of(block: Block) -> Table:
    """Every block is drawn as a table, some with no headings."""
    match block:
        case Fields():
            rows = [
                Row(
                    field.label,
                    [field.label, field.value or _BLANK],
                    field.tone,
                    field.do,
                    field.edit,
                )
                for field in block.fields
            ]
            return Table(block.title, [Column(""), Column("", wraps=True)], rows)
        case Prose():
            rows = [Row(str(place), [text]) for place, text in enumerate(block.paragraphs)]
            return Table(block.title, [Column("", wraps=True)], rows)
        case Chart():
            return as_table(block)
    return block


class Grid:
    def __init__(self, block: Block, area: Size, styles: Styles) -> None:
        self.table = table_of(block)
        self._labeled = isinstance(block, Fields)
        self._width, self._height = area
        self._styles = styles
        self._rows: dict[int, Row] = {}
        self._measured, self._also_measured = range(0), list[int]()
        self._widths: dict[int, int] = {}  # by column, for those shown
        self._gap = 2
        self._wraps_all = False
        self._headings: list[Line] = []

    def row(self, place: int) -> Row:
        if place not in self._rows:
            self._rows[place] = self.table.rows[place]
        return self._rows[place]

    def measure_near(self, place: int) -> None:
        """Only rows that may come into sight count, so a long table costs no more than a short."""
        count, reach = len(self.table.rows), self._height + _SLACK
        last = min(count - 1, place + self._height)
        if count and (place not in self._measured or last not in self._measured):
            self._measured = range(max(0, place - reach), min(count, place + reach))
            self._fit([self.row(index) for index in (*self._measured, *self._also_measured)])

    def measure_also(self, place: int) -> None:
        """A row that shows wherever the rest are scrolled to."""
        self._also_measured, self._measured = [place], range(0)
        self._fit([self.row(place)])

    def title(self) -> list[Line]:
        table, lines = self.table, self._rule()
        if not table.rows:
            return lines + paragraph(table.empty or "None", self._width, self._styles.quiet)
        return lines + self._headings

    @property
    def sticky(self) -> list[Line]:
        """What stays above its rows once its title has scrolled away."""
        return self._headings or self._rule()

    def _rule(self) -> list[Line]:
        if not self.table.title:
            return []
        *above, last = paragraph(self.table.title, self._width, self._styles.key)
        rule = " " + "─" * max(0, self._width - width_of(last) - 2)
        return [*above, [*last, Segment(rule, self._styles.quiet + Style(dim=True))]]

    def height(self, place: int, *, picked: bool) -> int:
        """A terse row is known to take one line, which spares drawing it."""
        if self.table.terse and not (picked or self._wraps_all):
            return 1
        return len(self.lines(place, picked=picked))

    def lines(self, place: int, *, picked: bool = False, touched: bool = False) -> list[Line]:
        row, styles = self.row(place), self._styles
        tones = {"attention": styles.attention, "quiet": styles.quiet, "total": styles.strong}
        style, mark = tones.get(row.tone), "!" if row.tone == "attention" else " "
        if picked:
            style, mark = styles.cursor, ">"
        elif touched:
            style, mark = styles.bar + (style if mark == "!" else styles.strong), "*"
        lines = self._lines(row.cells, style, mark, whole=picked or not self.table.terse)
        if picked or touched:  # the highlight runs across the pane
            return [
                [*line, Segment(" " * (self._width - 1 - width_of(line)), style)] for line in lines
            ]
        return lines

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
        style = style or (self._styles.quiet if self._labeled and index == 0 else None)
        lines = []
        for part in texts:
            padding = " " * (width - cell_len(part))
            padded = padding + part if column.number else part + padding
            if color and column.wraps:
                lines.append([Segment(part, color), Segment(padding, style)])
            else:
                lines.append([Segment(padded, color if color and part else style)])
        return lines

    def _fit(self, rows: Sequence[Row]) -> None:
        columns, room = self.table.columns, self._width - 2
        needs = {
            index: max(column.min_width, cell_len(column.heading), _widest(rows, index))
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
        self._gap = 2 if taken(_TERSE if self.table.terse else _COMFORTABLE, 2) <= room else 1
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
        self._widths, self._wraps_all = widths, excess > 0
        if any(column.heading for column in columns):
            cells = [Cell(column.heading, column.category) for column in columns]
            self._headings = self._lines(cells, Style(bold=True, underline=True), " ", whole=True)


def _widest(rows: Sequence[Row], index: int) -> int:
    return max(cell_len(_text(row.cells[index])) for row in rows)


def _longest_word(rows: Sequence[Row], index: int) -> int:
    return max((cell_len(w) for row in rows for w in _text(row.cells[index]).split()), default=0)


def _text(cell: str | Cell) -> str:
    if isinstance(cell, Cell) and cell.bar is not None:
        full = min(_BAR, round(cell.bar * _BAR))
        return f"{'█' * full}{'░' * (_BAR - full)} {cell.text:>4}"
    return text_of(cell)
