"""The cells, columns and lines that many worksheets have in common."""

from collections.abc import Callable, Iterator, Sequence
from datetime import datetime, timedelta
from typing import Generic, TypeVar, overload

from msgspec.structs import replace

from mcitui.incident import Incident
from mcitui.model import Category
from mcitui.plans.schema import Plan
from mcitui.text import hhmm, minutes, quote
from mcitui.worksheets.sheet import Cell, Column, Row, Table, text_of

T = TypeVar("T")
Cells = list[str | Cell]

_HEADING = 7  # characters; a longer label would crowd a table of counts
_HOSPITAL = 16


class Rows(Sequence[Row], Generic[T]):
    """Rows made only when asked for, so that a pane pays only for those in sight."""

    def __init__(self, items: Sequence[T], make_row: Callable[[T], Row]) -> None:
        self.items = items
        self._make_row = make_row

    def __len__(self) -> int:
        return len(self.items)

    def __iter__(self) -> Iterator[Row]:
        return map(self._make_row, self.items)

    @overload
    def __getitem__(self, index: int) -> Row: ...

    @overload
    def __getitem__(self, index: slice) -> Sequence[Row]: ...

    def __getitem__(self, index: int | slice) -> Row | Sequence[Row]:
        if isinstance(index, slice):
            return Rows(self.items[index], self._make_row)
        return self._make_row(self.items[index])


def category_cell(plan: Plan, category: Category) -> Cell:
    return Cell(plan.label(category), category)


def colour_column(plan: Plan, colour: Category) -> Column:
    """A column of counts, headed by the plan's own letter or word."""
    label = plan.label(colour)
    heading = label[:1] if plan.labels.letters else label
    return Column(
        heading if len(heading) <= _HEADING else colour.upper(), number=True, category=colour
    )


def time_cell(moment: datetime | None) -> Cell:
    return Cell(hhmm(moment), exact=moment.isoformat(timespec="seconds") if moment else "")


def span(length: timedelta) -> str:
    """`11m` or `1h05`, for a narrow column."""
    hours, rest = divmod(minutes(length), 60)
    return f"{hours}h{rest:02}" if hours else f"{rest}m"


def unless_zero(count: int) -> str:
    return str(count) if count else ""


def joined(*parts: object, by: str = ", ") -> str:
    """Those of the parts that say something, so a part may be `condition and text`."""
    return by.join(str(part) for part in parts if part)


def hospital_name(incident: Incident, code: str | None) -> str:
    """Short enough for a column that never wraps: its code, where its name is long."""
    label = incident.hospital_label(code)
    return label if len(label) <= _HOSPITAL else code or ""


def line(command: str, /, *words: object, **options: object) -> str:
    """An entry line, quoted as needed. What is None or empty is left for the user to fill in."""
    said = [quote(str(word)) for word in words if word not in (None, "")]
    said += [f"{key}={quote(str(v))}" for key, v in options.items() if v not in (None, "")]
    return " ".join([command, *said])


def trimmed(table: Table, *headings: str) -> Table:
    """The table without those of the named columns that are blank all the way down."""
    kept = [
        index
        for index, column in enumerate(table.columns)
        if column.heading not in headings or any(text_of(row.cells[index]) for row in table.rows)
    ]
    rows = [replace(row, cells=[row.cells[index] for index in kept]) for row in table.rows]
    return replace(table, columns=[table.columns[index] for index in kept], rows=rows)
