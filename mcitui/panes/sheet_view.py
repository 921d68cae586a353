"""Any sheet as a pane. It draws only the rows in sight, and its cursor follows a row's key."""

from bisect import bisect_right
from collections.abc import Collection, Iterator, Sequence
from itertools import accumulate

from rich.segment import Segment
from textual.geometry import Size

from mcitui.panes.grid import Grid
from mcitui.panes.toolkit.canvas import Canvas, Line
from mcitui.worksheets.cells import PatientRows
from mcitui.worksheets.sheet import Row, Sheet

_TRAIL = 4  # rows above the cursor that are remembered, in case its own row goes
_TALL = 20  # lines, from which a blank one separates the blocks
_SEARCHED = 200  # rows on each side of where the cursor's row last was


class SheetView(Canvas):
    """Its items are numbered down the sheet: each block's title, then that block's rows."""

    def __init__(self, id: str) -> None:
        super().__init__(id)
        self.cursor: int | None = None
        self.touched: Collection[str] = ()  # keys of the rows that the last entry was about
        self.more = ""  # which way the sheet goes on
        self._area = Size(80, 15)
        self._grids: list[Grid] = []
        self._starts = [0]
        self._top = 0
        self._pinned = ""  # the key of a row that shows even if it is below the rest
        self._pinned_item: int | None = None
        self._item_on_line: list[int] = []

    @property
    def picked(self) -> Row | None:
        return None if self.cursor is None else self._row(self.cursor)

    @property
    def parts(self) -> int:
        return sum(bool(grid.table.rows) for grid in self._grids)

    @property
    def row_count(self) -> int:
        return self._starts[-1] - len(self._grids)

    def load(self, sheet: Sheet, area: Size, *, fresh: bool = False) -> None:
        cursor, self._area = self.cursor, area
        # If the cursor's row goes, it takes whatever now follows the rows that were above it.
        above = () if cursor is None else map(self._row, range(cursor, cursor - _TRAIL, -1))
        trail = [row.key for row in above if row]
        self._grids = [Grid(block, area, self.text_styles) for block in sheet.blocks]
        self._starts = [0, *accumulate(len(grid.table.rows) + 1 for grid in self._grids)]
        if fresh:
            self._top, self.cursor, self._pinned, self.touched = 0, None, "", ()
        elif cursor is not None:
            places = ((self._find(key, cursor), place > 0) for place, key in enumerate(trail))
            found = next((item + after for item, after in places if item is not None), cursor)
            self._pick(min(found, self._starts[-1] - 1), +1)
        self._find_pinned()
        self._move_top(self._top)

    def reveal(self, key: str) -> None:
        if (item := self._find(key, self._top)) is not None:
            self._reveal(item)

    def pin(self, key: str) -> None:
        """Show the top of the sheet, and this row as well."""
        self._top, self._pinned = 0, key
        self._find_pinned()

    def _find_pinned(self) -> None:
        self._pinned_item = self._find(self._pinned, 0) if self._pinned else None
        if self._pinned_item is not None:
            grid, place = self._locate(self._pinned_item)
            grid.measure_also(place)

    def pick(self, key: str) -> bool:
        if (item := self._find(key, self._top)) is not None:
            self._pick(item, +1)
        return item is not None

    def start_picking(self) -> None:
        """At the first row in sight that does something."""
        rows = ((item, self._row(item)) for item in self._item_on_line)
        self._pick(
            next((item for item, row in rows if row and (row.do or row.edit)), self._top), +1
        )

    def move(self, steps: int) -> None:
        self._pinned = ""
        if self.cursor is None:
            self._move_top(self._top + steps)
        else:
            item = max(0, min(self.cursor + steps, self._starts[-1] - 1))
            self._pick(item, +1 if steps > 0 else -1)

    def jump(self, step: int) -> None:
        """To the first row of the next block that has any, or of the one before."""
        firsts = [start + 1 for start in self._starts if self._row(start + 1)]
        if self.cursor is not None and len(firsts) > 1:
            self.cursor = firsts[(bisect_right(firsts, self.cursor) - 1 + step) % len(firsts)]
            self._move_top(self.cursor - 1)

    def page(self, pages: int) -> None:
        in_sight = {self._top, *self._item_on_line} - {-1}
        if pages > 0:
            self.move(max(1, len(in_sight) - 1))
        else:
            self.move(min(-1, self._top_showing(self._top) - self._top))

    def row_at(self, y: int) -> int | None:
        item = self._item_on_line[y] if 0 <= y < len(self._item_on_line) else None
        return item if item is not None and self._row(item) else None

    def draw(self) -> None:
        lines: list[Line] = []
        self._item_on_line, height = [], self._area.height
        item = self._top
        while item < self._starts[-1] and len(lines) < height:
            drawn = self._lines(item, at_top=item == self._top)
            lines += drawn
            self._item_on_line += [item] * len(drawn)
            item += 1
        below = item < self._starts[-1] or len(lines) > height
        self.more = " ".join(["PgUp"] * (self._top > 0) + ["PgDn"] * below)
        del lines[height:], self._item_on_line[height:]
        if below and self._pinned and self.cursor is None:
            self._draw_pinned(lines)
        self.show(lines)

    def _draw_pinned(self, lines: list[Line]) -> None:
        """In place of the last two lines, under a count of the rows in between."""
        item = self._pinned_item
        if item is None or item <= self._item_on_line[-1] or len(lines) < 4:
            return
        grid, place = self._locate(item)
        hidden = range(self._item_on_line[-2], item)
        count = len(hidden) - sum(start in hidden for start in self._starts)
        gap = [Segment(f" … {count} more", self.text_styles.quiet)]
        lines[-2:] = [gap, grid.lines(place, touched=True)[0]]
        self._item_on_line[-2:] = [-1, item]

    def _lines(self, item: int, at_top: bool) -> list[Line]:
        grid, place = self._locate(item)
        if at_top or place < 0:
            grid.measure_near(max(0, place))
        if place < 0:
            return [[], *grid.title()] if self._spaced and not at_top else grid.title()
        touched = grid.row(place).key in self.touched
        lines = grid.lines(place, picked=item == self.cursor, touched=touched)
        return [*grid.sticky, *lines] if at_top else lines

    @property
    def _spaced(self) -> bool:
        return self._area.height >= _TALL

    def _locate(self, item: int) -> tuple[Grid, int]:
        block = bisect_right(self._starts, item) - 1
        return self._grids[block], item - self._starts[block] - 1

    def _row(self, item: int) -> Row | None:
        if not 0 <= item < self._starts[-1]:
            return None
        grid, place = self._locate(item)
        return grid.row(place) if place >= 0 else None

    def _pick(self, item: int, direction: int) -> None:
        """The nearest row, since a title cannot be picked."""
        onward, back = range(item, self._starts[-1]), range(item, -1, -1)
        ways: Sequence[range] = (onward, back) if direction > 0 else (back, onward)
        self.cursor = next((near for way in ways for near in way if self._row(near)), None)
        if self.cursor is not None:
            self._reveal(self.cursor)

    def _reveal(self, item: int) -> None:
        first = item - 1 if self._locate(item)[1] == 0 else item  # a first row brings its title
        self._top = max(min(self._top, first), self._top_showing(item))

    def _move_top(self, top: int) -> None:
        """But never so far that the pane ends in empty space."""
        last = self._starts[-1] - 1
        near_end = top > 0 and top + self._area.height > last
        self._top = min(top, self._top_showing(last)) if near_end else max(0, top)

    def _top_showing(self, last: int) -> int:
        """The highest top from which this item is still wholly in sight."""
        if last <= 0:
            return 0
        used = 0
        for item in range(last, -1, -1):
            grid, place = self._locate(item)
            grid.measure_near(max(0, place))
            # At the top a row has its headings above it, and a title has no blank line.
            height = (
                len(grid.title()) if place < 0 else grid.height(place, picked=item == self.cursor)
            )
            if used + height + (0 if place < 0 else len(grid.sticky)) > self._area.height:
                return min(item + 1, last)
            used += height + (place < 0 and self._spaced)
        return 0

    def _find(self, key: str, near: int) -> int | None:
        for grid, start in zip(self._grids, self._starts, strict=False):
            rows = grid.table.rows
            if isinstance(rows, PatientRows) and (place := rows.place_of(key)) is not None:
                return start + 1 + place
        return next((i for i in _outward(near) if (row := self._row(i)) and row.key == key), None)


def _outward(item: int) -> Iterator[int]:
    yield item
    for distance in range(1, _SEARCHED):
        yield from (item + distance, item - distance)
