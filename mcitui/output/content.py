"""What every format takes from a form, before it lays anything out."""

from typing import Literal

from msgspec.structs import replace

from mcitui.common.errors import McituiError
from mcitui.common.text import clean, date_and_time, joined
from mcitui.output import ics214
from mcitui.worksheets.sheet import Cell, Chart, Column, Field, Form, Letterhead, Row, Sheet, Table

Paper = Literal["letter", "a4"]

DRILL = "DRILL"


class RenderError(McituiError):
    """A form cannot be written in the format that was asked for, though plain text would do."""


def printable(text: str) -> str:
    """The text with its line breaks, and no other control character."""
    return "\n".join(map(clean, text.splitlines()))


def printed(letterhead: Letterhead) -> str:
    return f"Printed {date_and_time(letterhead.printed)}"


def source(letterhead: Letterhead) -> str:
    return joined(*dict.fromkeys((letterhead.agency, letterhead.plan)), by=" · ")


def as_sheet(form: Form) -> Sheet:
    return form if isinstance(form, Sheet) else ics214.as_sheet(form)


def as_table(chart: Chart) -> Table:
    """A chart's figures, for the formats that cannot draw."""
    columns = [Column("Time" if chart.kind == "steps" else "Name")]
    columns += [Column(series.name, number=True) for series in chart.series]
    rows = [
        Row(label, [label, *(str(series.values[index]) for series in chart.series)])
        for index, label in enumerate(chart.labels)
    ]
    return Table(chart.title, columns, rows)


def shown(table: Table, medium: Literal["paper", "spreadsheet"]) -> Table:
    """The table without the columns that are meant for somewhere else.

    A column for this medium alone takes the place of one that has the same heading.
    """
    own = {column.heading for column in table.columns if column.only == medium}
    kept = [
        index
        for index, column in enumerate(table.columns)
        if column.only == medium or (column.only in (None, "paper") and column.heading not in own)
    ]
    return replace(
        table,
        columns=[table.columns[i] for i in kept],
        rows=[replace(row, cells=[row.cells[i] for i in kept]) for row in table.rows],
    )


def full_heading(column: Column) -> str:
    """For the formats that cannot put one heading over several columns."""
    return joined(column.group, column.heading, by=" ")


def filled_in(field: Field) -> str:
    """Its value, or its boxes with the chosen one checked."""
    boxes = (f"[{'X' if choice == field.value else ' '}] {choice}" for choice in field.choices)
    return "  ".join(boxes) or field.value


def exact(cell: str | Cell) -> str:
    return cell if isinstance(cell, str) else cell.exact or cell.text
