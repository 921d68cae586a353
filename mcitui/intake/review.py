"""What an import would do, laid out for the user to check before it is recorded."""

from collections import Counter
from collections.abc import Iterator, Sequence

from msgspec import Struct

from mcitui.common.text import joined, plural
from mcitui.incident.events import AnyEvent
from mcitui.intake.columns import BadRow, Layout, Note
from mcitui.intake.rows import PatientRow
from mcitui.model import Category
from mcitui.plans.schema import Plan
from mcitui.rules.radio import by_color
from mcitui.worksheets.sheet import Block, Column, Field, Fields, Row, Sheet, Table

_ROW = Column("Row", number=True)


class Import(Struct):
    name: str
    layout: Layout
    plan: Plan
    skip_bad: bool
    bad: list[BadRow]
    warnings: list[Note]
    new: list[PatientRow] = []
    filled_in: int = 0  # patients already held, about whom the list says more
    held: int = 0  # and about whom it adds nothing
    events: Sequence[AnyEvent] = ()  # for one entry; none if refused, or if nothing is new

    @property
    def refused(self) -> bool:
        return bool(self.bad) and not self.skip_bad

    @property
    def summary(self) -> str:
        if self.refused:
            return f"{self.name}: {count_bad(self.bad)}, so nothing is imported"
        colors = Counter(row.category or Category.UNTRIAGED for row in self.new)
        new = f"{plural(len(self.new), 'new patient')} ({by_color(self.plan, colors)})"
        parts = (
            new if self.new else "no new patients",
            self.filled_in and f"{self.filled_in} filled in",
            self.held and f"{self.held} already held",
            self.bad and f"{count_bad(self.bad)} left out",
        )
        return f"{self.name}: {joined(*parts)}"

    @property
    def sheet(self) -> Sheet:
        blocks = [Fields("", [Field("Result", self.summary), *alerts(self.warnings)])]
        return Sheet(
            "import",
            f"Import of {self.name}",
            [*blocks, *reading(self.layout, self.bad, self.warnings)],
        )


def count_bad(bad: Sequence[BadRow]) -> str:
    return plural(len({each.row for each in bad}), "bad row")


def alerts(notes: Sequence[Note]) -> list[Field]:
    """For the top of a sheet."""
    return [Field("WARNING", str(each), tone="attention") for each in notes if each.loud]


def how_read(layout: Layout) -> list[Field]:
    where = f"Row {layout.heading_row}" + (f" of sheet {layout.tab}" if layout.tab else "")
    return [
        Field("Headings", where),
        Field("Read", ", ".join(f"{each.heading}={each.field}" for each in layout.columns)),
        Field("Ignored", ", ".join(each.heading for each in layout.ignored) or "No columns"),
    ]


def reading(layout: Layout, bad: Sequence[BadRow], notes: Sequence[Note]) -> Iterator[Block]:
    """How a list was read, and what in it needs a look."""
    yield Fields("Columns", how_read(layout))
    if bad:
        rows = [
            Row(f"bad {index}", [str(each.row), each.column, each.cause], "attention")
            for index, each in enumerate(bad)
        ]
        yield Table("Bad rows", [_ROW, Column("Column"), Column("Cause", wraps=True)], rows)
    if notes := [each for each in notes if not each.loud]:
        rows = [
            Row(f"note {index}", [str(each.row or ""), each.text], do=each.do, edit=each.edit)
            for index, each in enumerate(notes)
        ]
        yield Table("Warnings", [_ROW, Column("Warning", wraps=True)], rows)
