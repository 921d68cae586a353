"""What was understood of a list, laid out for the user to check before anything is saved."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import islice

from msgspec import Struct

from mcitui.common.text import clean, joined, listed, plural
from mcitui.incident import Incident
from mcitui.incident.events import AnyEvent
from mcitui.intake.layout.finder import Layout
from mcitui.intake.layout.headings import IGNORE, ListColumn
from mcitui.intake.notes import BadRow, Note, as_option, column_command, row_name
from mcitui.intake.patients.row import PatientRow
from mcitui.intake.transport_events import status_of
from mcitui.model import Category
from mcitui.rules.radio import by_color
from mcitui.worksheets.cells import Cells, category_cell
from mcitui.worksheets.sheet import Block, Column, Field, Fields, Row, Sheet, Table, Tone

_ROW = Column("Row", number=True)
_MOST_SHOWN = 200  # new patients
_PATIENT_COLUMNS = (
    Column("Tag"),
    Column("Category"),
    Column("Age/sex"),
    Column("Name", wraps=True),
    Column("Status"),
    Column("Hospital", optional=True),
    Column("Unit", optional=True),
    Column("Complaint", wraps=True, optional=True),
)


class Import(Struct):
    name: str
    layout: Layout
    incident: Incident
    skip_bad: bool
    bad: list[BadRow]
    warnings: list[Note]
    new: list[PatientRow] = []
    filled_in: int = 0  # patients already in the incident, about whom the list says more
    held: int = 0  # and about whom it adds nothing
    events: Sequence[AnyEvent] = ()  # for one entry; none if refused, or if nothing is new

    @property
    def refused(self) -> bool:
        return bool(self.layout.questions or (self.bad and not self.skip_bad))

    @property
    def summary(self) -> str:
        if self.refused:
            cause = "a column is unclear" if self.layout.questions else count_bad(self.bad)
            return f"{self.name}: {cause}, so nothing is imported"
        colors = Counter(row.category or Category.UNTRIAGED for row in self.new)
        new = f"{plural(len(self.new), 'new patient')} ({by_color(self.incident.plan, colors)})"
        parts = (
            new if self.new else "no new patients",
            self.filled_in and f"{self.filled_in} filled in",
            self.held and f"{self.held} already held",
            self.bad and f"{count_bad(self.bad)} left out",
        )
        return f"{self.name}: {joined(*parts)}"

    def sheet(self, *, in_app: bool = False) -> Sheet:
        top = Fields("", [Field("Result", self.summary), *alerts(self.warnings, in_app=in_app)])
        blocks: list[Block] = [
            top,
            *bad_rows(self.bad),
            columns(self.layout),
            *self._new_patients(),
        ]
        return Sheet(
            "import", f"Import of {self.name}", [*blocks, *remarks(self.warnings, in_app=in_app)]
        )

    def _new_patients(self) -> Iterator[Table]:
        if rows := [self._patient(row) for row in self.new[:_MOST_SHOWN]]:
            part = f", the first {len(rows)}" if len(rows) < len(self.new) else ""
            yield Table(f"New patients{part}", _PATIENT_COLUMNS, rows)

    def _patient(self, row: PatientRow) -> Row:
        category = category_cell(self.incident.plan, row.category or Category.UNTRIAGED)
        ride = (
            status_of(row).words,
            self.incident.hospital_label(row.destination),
            self.incident.unit_label(row.unit),
        )
        cells: Cells = [row.tag or "none", category, row.profile, row.name, *ride, row.complaint]
        return Row(f"new {row.index}", cells)


def count_bad(bad: Sequence[BadRow]) -> str:
    return plural(len({(bad_row.sheet, bad_row.row) for bad_row in bad}), "bad row")


def how_to_proceed(layout: Layout, bad: Sequence[BadRow], *, in_app: bool = False) -> str:
    """After a refusal: the one option most likely to fix it."""
    if layout.questions:
        return (
            "Answer the question at the top."
            if in_app
            else layout.questions[0].worded(in_app=False)
        )
    skip = "type /apply +skip-bad" if in_app else "add --skip-bad"
    [(heading, count)] = Counter(bad_row.column for bad_row in bad).most_common(1)
    if heading not in ("", layout.heading_of("tag")) and 2 * count > layout.size:
        option = as_option("map", f"{heading}={IGNORE}", in_app=in_app)
        return f'Most of "{heading}" cannot be read. Fix it, or leave it out: {option}.'
    return f"Fix the list, or {skip} to take the rest."


def alerts(notes: Sequence[Note], *, in_app: bool = False) -> list[Field]:
    """For the top of a sheet. Questions come first."""
    loud = sorted((note for note in notes if note.loud), key=lambda note: note.level)
    return [
        Field(
            joined(note.level.upper(), in_app and len(loud) > 1 and number, by=" "),
            note.worded(in_app=in_app),
            edit=note.edit,
            tone="attention",
        )
        for number, note in enumerate(loud, start=1)
    ]


def how_read(layout: Layout) -> list[str]:
    places = dict.fromkeys(
        f"Row {block.heading_row}" + (f" of sheet {block.tab.name}" if block.tab.name else "")
        for block in layout.blocks
        if block.heading_row
    )
    return [
        f"Headings: {listed(places) or 'None'}",
        "Read: " + ", ".join(f"{column.heading}={_read_as(column)}" for column in layout.columns),
        "Ignored: " + (", ".join(column.heading for column in layout.ignored) or "No columns"),
    ]


def columns(layout: Layout) -> Table:
    """Enter on a row opens the form that reassigns its column."""
    rows: dict[str, Row] = {}
    for block in layout.blocks:
        for column in block.columns:
            cells = (column.of(record.line) for record in block.records)
            values = clean(" | ".join(islice(filter(None, cells), 3)))[:45]
            key = f"column {column.heading}"
            tone: Tone = "quiet" if column.field == IGNORE else "plain"
            edit = column_command(column.heading, column.field)
            row = Row(key, [column.heading[:28], _read_as(column), values], tone, edit=edit)
            rows.setdefault(key, row)
    heads = [Column("Their heading"), Column("Read as"), Column("First values", wraps=True)]
    return Table("Columns", heads, list(rows.values()), terse=True)


def bad_rows(bad: Sequence[BadRow]) -> Iterator[Table]:
    if rows := [
        Row(f"bad {index}", [row_name(row.row, row.sheet), row.column[:28], row.cause], "attention")
        for index, row in enumerate(bad)
    ]:
        yield Table("Bad rows", [_ROW, Column("Column"), Column("Cause", wraps=True)], rows)


def remarks(notes: Sequence[Note], *, in_app: bool) -> Iterator[Table]:
    if rows := [
        Row(f"note {index}", [note.worded(in_app=in_app)], do=note.do, edit=note.edit)
        for index, note in enumerate(notes)
        if not note.loud
    ]:
        yield Table("Notes", [Column("", wraps=True)], rows)


def _read_as(column: ListColumn) -> str:
    return f"{column.field} (if marked)" if column.checked else column.field
