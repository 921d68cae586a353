"""The cells, columns and rows that many worksheets have in common."""

from collections.abc import Callable, Iterator, Sequence
from datetime import datetime
from typing import Generic, TypeVar, overload

from msgspec.structs import replace

from mcitui.common.text import iso, joined
from mcitui.incident import Incident
from mcitui.model import Category, Leg, Patient
from mcitui.plans.schema import Plan
from mcitui.worksheets.formatting import clock
from mcitui.worksheets.sheet import Cell, Column, Row, Table, text_of

T = TypeVar("T")
Cells = list[str | Cell]

_HEADING = 7  # characters; a longer label would crowd a table of counts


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


class PatientRows(Rows[Patient]):
    """Rows whose keys are their patients' ids."""

    def place_of(self, key: str) -> int | None:
        """Without making a row for everyone on the way."""
        return next((place for place, patient in enumerate(self.items) if patient.id == key), None)


def complaint_cell(patient: Patient) -> str:
    return joined(*(f"+{flag}" for flag in sorted(patient.flags)), patient.complaint, by=" ")


def category_cell(plan: Plan, category: Category) -> Cell:
    return Cell(plan.label(category), category)


def distinct_cell(plan: Plan, category: Category) -> Cell:
    return Cell(plan.distinct_label(category), category)


def patient_category_cell(plan: Plan, patient: Patient) -> Cell:
    """With the stored category for spreadsheets, so that an import can read it back."""
    if patient.uninjured:  # they are in no color's count
        return Cell("UNINJURED", exact=patient.category.value)
    return Cell(plan.label(patient.category), patient.category, exact=patient.category.value)


def color_column(plan: Plan, color: Category) -> Column:
    """A column of counts, headed by the plan's own letter or word."""
    label = plan.label(color)
    heading = label[:1] if plan.labels.letters else label
    return Column(
        heading if len(heading) <= _HEADING else color.upper(), number=True, category=color
    )


def dated_cell(incident: Incident, moment: datetime | None) -> Cell:
    """For what is read after the incident: a time past its first day shows its date too."""
    return Cell(clock(incident, moment), exact=iso(moment))


def trimmed(table: Table, *headings: str) -> Table:
    """The table without those of the named columns that are blank all the way down."""
    kept = [
        index
        for index, column in enumerate(table.columns)
        if column.heading not in headings or any(text_of(row.cells[index]) for row in table.rows)
    ]
    rows = [replace(row, cells=[row.cells[index] for index in kept]) for row in table.rows]
    return replace(table, columns=[table.columns[index] for index in kept], rows=rows)


def transfer_cells(
    incident: Incident, patient: Patient, before: Leg, leg: Leg, *, unknown: str
) -> Cells:
    """A ride from one hospital to another. `unknown` stands for a hospital that is not known."""
    return [
        patient.tag,
        category_cell(incident.plan, patient.category),
        incident.hospital_label(before.hospital) or unknown,
        incident.hospital_label(leg.hospital) or unknown,
        incident.unit_label(leg.unit),
        dated_cell(incident, leg.left),
        dated_cell(incident, leg.arrived),
    ]
