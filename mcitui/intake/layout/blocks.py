"""Finds the tables in a sheet: their headings, in one row or two, and the lines under them.

A sheet may hold several, one under another or side by side.
"""

import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise, zip_longest
from typing import NamedTuple

from msgspec import Struct

from mcitui.common.text import clean, joined
from mcitui.intake.files.tables import Line, Tab
from mcitui.intake.layout.headings import IGNORE, ListColumn
from mcitui.intake.notes import Note

CHECK = "check"  # the kind of a heading that is itself a value, as Red is over check marks
GUESSED = "?"  # before a field that a heading only hints at

# The field that a heading names or hints at, CHECK, or None.
Recognize = Callable[[str], str | None]

_HEADING_WITHIN = 50  # lines from the top
_DATA = re.compile(r"[0-9]{3}|[0-9]:[0-9]")
_VALUE = re.compile(r"[A-Z]?[0-9]{3,}")  # which no heading is
_ASIDE = re.compile(r"\(.*\)")


class ListItem(Struct):
    """A line about one patient or hospital, with what its section or sheet adds, by field."""

    line: Line
    label: dict[str, str]
    under: str = ""  # a line above it that seems to start a section, and was not understood


class Aside(NamedTuple):
    """A line that was passed over and is not a total, such as a title or a footnote."""

    text: str
    note: Note  # what the user is told of it


class Block(Struct, eq=False):
    tab: Tab
    heading_row: int  # 0 if there is none
    width: int  # of the heading row
    columns: list[ListColumn]
    above: list[Line]
    body: list[Line]
    score: tuple[bool, int] = (False, 0)  # whether it has the key field, and how many fields
    sheet: str = ""  # for messages, when several sheets are read
    records: list[ListItem] = []
    asides: list[Aside] = []
    is_own_log: bool = False  # our tracking log, in which everything means what it says
    at_hospital: bool = False  # a hospital wrote it, so `waiting` is its waiting room

    @property
    def free_text(self) -> list[ListColumn]:
        """The notes, and the unread columns that the user has not told us to ignore."""
        return [c for c in self.having("notes", IGNORE) if c.field == "notes" or not c.mapped]

    def having(self, *fields: str) -> list[ListColumn]:
        return [column for column in self.columns if column.field in fields]

    def heading_of(self, field: str) -> str:
        return next((column.heading for column in self.having(field)), "")


class _Heading(Struct):
    start: int  # indexes of the sheet's lines
    stop: int
    cells: list[str]
    score: tuple[bool, int]


class BlockFinder:
    def __init__(self, tab: Tab, recognize: Recognize, key: str) -> None:
        self._tab = tab
        self._lines = tab.lines
        self._recognize = recognize
        self._key = key

    def blocks(self, fewest_fields: int = 2) -> list[Block]:
        """A heading row names the key field, or at least `fewest_fields` others."""
        candidates = (
            self._heading_at(index)
            for index, line in enumerate(self._lines[:_HEADING_WITHIN])
            if not any(map(_VALUE.fullmatch, line.cells))
        )
        fitting = [
            found
            for found in candidates
            if found.score[0] or (found.score[1] >= fewest_fields and _filled(found.cells) > 1)
        ]
        if not fitting:
            return []
        best = max(fitting, key=lambda found: (_filled(found.cells) > 1, found.score))
        headings = list(self._all_headings(best))
        blocks, above = [], list(self._lines[: headings[0].start])
        for heading, following in zip_longest(headings, headings[1:]):
            body = list(self._lines[heading.stop : following.start if following else None])
            repeats = [_spelled(line.cells) for line in self._lines[heading.start : heading.stop]]
            body = [line for line in body if _has_data(line) or _spelled(line.cells) not in repeats]
            title = [body.pop()] if following and body and _is_title(body[-1]) else []
            blocks += self._side_by_side(heading, above, body)
            above = title
        return blocks

    def without_headings(self) -> list[Block]:
        width = max((len(line.cells) for line in self._lines), default=0)
        heading = _Heading(0, 0, [""] * width, (False, 0))
        return [self._block(heading, range(width), [], list(self._lines))] if width else []

    def _all_headings(self, best: _Heading) -> Iterator[_Heading]:
        """The best, and each other that starts a different table."""
        index, last = 0, None
        while index < len(self._lines):
            found = best if index == best.start else self._other_heading(index, best)
            if found and (last is None or _spelled(found.cells) != _spelled(last.cells)):
                yield (last := found)
            index = found.stop if found else index + 1

    def _other_heading(self, index: int, best: _Heading) -> _Heading | None:
        if _has_data(self._lines[index]):
            return None
        found = self._heading_at(index)
        kinds = [self._recognize(cell) or GUESSED for cell in found.cells if cell]
        fields = {kind for kind in kinds if kind != CHECK and not kind.startswith(GUESSED)}
        if len(fields) < 2 or 2 * len(fields) <= len(kinds) - kinds.count(CHECK):
            return None
        identifies = not fields.isdisjoint((self._key, "name"))
        if index < best.start:
            is_form = any(cell.endswith(":") for cell in found.cells)
            return found if identifies and found.stop < best.start and not is_form else None
        after_gap = self._lines[index].number > self._lines[index - 1].number + 1
        return found if identifies or (after_gap and len(fields) == len(kinds)) else None

    def _heading_at(self, index: int) -> _Heading:
        upper = list(self._lines[index].cells)
        alone = _Heading(index, index + 1, upper, self._score(upper))
        lower = self._lines[index + 1] if index + 1 < len(self._lines) else None
        if (
            lower is None
            or lower.number > self._lines[index].number + 2
            or not self._are_two_rows(upper, lower)
        ):
            return alone
        cells = list(self._joined(upper, lower.cells))
        score = max(self._score(cells), alone.score)
        spans = any(sub and not top for top, sub in zip_longest(upper, lower.cells))
        better = score > max(alone.score, self._score(lower.cells))
        asides = all(_ASIDE.fullmatch(cell) for cell in lower.cells if cell)
        return _Heading(index, index + 2, cells, score) if spans or better or asides else alone

    def _are_two_rows(self, upper: Sequence[str], lower: Line) -> bool:
        if any(":" in cell or _DATA.search(cell) for cell in upper) or _has_data(lower):
            return False
        is_title = not any(upper[1:])
        if is_title or not any(self._recognize(cell) not in (None, CHECK) for cell in upper):
            return False
        cells = zip_longest(upper, lower.cells, self._joined(upper, lower.cells))
        subs = [both if sub.isdigit() else sub for top, sub, both in cells if sub and sub != top]
        kinds = [_ASIDE.fullmatch(sub) or self._sub_heading(sub) for sub in subs]
        # One color under the headings is a patient with no tag, or a section.
        return 2 * sum(map(bool, kinds)) > len(subs) and (kinds.count(CHECK) != 1 or len(subs) > 3)

    def _sub_heading(self, text: str) -> str | None:
        """A number is one only as a priority, as in `Priority / 1`."""
        kind = self._recognize(text)
        return kind if kind == CHECK or not text[-1].isdigit() else None

    def _joined(self, upper: Sequence[str], lower: Sequence[str]) -> Iterator[str]:
        """`Arrival` over `Date` and `Time` gives `Arrival / Date` and `Arrival / Time`."""
        group = ""
        for top, sub in zip_longest(upper, lower, fillvalue=""):
            group = (top or group) if sub and sub != top else ""
            yield joined(group, sub, by=" / ") or top

    def _score(self, cells: Sequence[str]) -> tuple[bool, int]:
        kinds = [kind for cell in cells if cell and (kind := self._recognize(cell))]
        checks = kinds.count(CHECK) > 2 and not any(map(_DATA.search, cells))
        return self._key in kinds, len(set(kinds) - {CHECK}) + 2 * checks

    def _side_by_side(self, heading: _Heading, above: list[Line], body: list[Line]) -> list[Block]:
        cells = _spelled(heading.cells)
        first = next(filter(None, cells))
        starts = [place for place, cell in enumerate(cells) if cell == first]
        keys = sum(self._recognize(cell) in (self._key, "name") for cell in heading.cells)
        width = max(len(line.cells) for line in (Line(0, cells), *body))
        if len(starts) == 1 or keys < len(starts) or _filled(cells) < 2 * len(starts):
            return [self._block(heading, range(width), above, body)]
        spans = [range(*ends) for ends in pairwise([0, *starts[1:], width])]
        return [
            self._block(heading, s, lines_within(s, above), lines_within(s, body)) for s in spans
        ]

    def _block(self, heading: _Heading, span: range, above: list[Line], body: list[Line]) -> Block:
        columns, seen = [], Counter[str]()
        for place in span:
            written = clean(heading.cells[place]) if place < len(heading.cells) else ""
            seen[written] += 1
            if written and seen[written] > 1:  # so that each can be mapped
                written = f"{written} ({seen[written]})"
            column = ListColumn(place, written or f"Column {_letters(place)}")
            if written or any(map(column.of, body)):
                columns.append(column)
        row = self._lines[heading.start].number if heading.stop else 0
        return Block(self._tab, row, len(heading.cells), columns, above, body, heading.score)


def lines_within(span: range, lines: Sequence[Line]) -> list[Line]:
    parts = ((line.number, line.cells[span.start : span.stop]) for line in lines)
    return [Line(number, [*[""] * span.start, *cells]) for number, cells in parts if any(cells)]


def _has_data(line: Line) -> bool:
    return any(len(cell) < 30 and _DATA.search(cell) for cell in line.cells)


def _is_title(line: Line) -> bool:
    return _filled(line.cells) == 1 and not _has_data(line)


def _filled(cells: Sequence[str]) -> int:
    return sum(map(bool, cells))


def _spelled(cells: Sequence[str]) -> list[str]:
    spelled = [cell.casefold() for cell in cells]
    while spelled and not spelled[-1]:
        spelled.pop()
    return spelled


def _letters(place: int) -> str:
    return (_letters(place // 26 - 1) if place >= 26 else "") + chr(ord("A") + place % 26)
