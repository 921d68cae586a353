"""The columns of one table, with their values, while their fields are being settled."""

from collections.abc import Callable

from mcitui.incident import Incident
from mcitui.intake.cells.reader import CellReader
from mcitui.intake.layout.blocks import Block
from mcitui.intake.layout.headings import IGNORE, ListColumn, words_of
from mcitui.intake.layout.sections import likely_records
from mcitui.intake.notes import Level, Note, about_column
from mcitui.intake.patients.column_values import ColumnValues
from mcitui.intake.patients.headings import SCALE_WORDS


class ColumnSurvey:
    def __init__(
        self,
        block: Block,
        incident: Incident,
        cells: CellReader,
        checked: Callable[[str], dict[str, str]],
        label: dict[str, str],
    ) -> None:
        self.block = block
        self.checked = checked  # by field, what a mark under a heading would say
        self.label = label  # what the sheet's name says of every row
        self.lines = likely_records(block.body)
        self.values = {c: ColumnValues(c, self.lines, incident, cells) for c in block.columns}
        self.notes: list[Note] = []
        self._explained: set[ListColumn] = set()

    def open_columns(self) -> list[ListColumn]:
        """Those whose field may still be changed."""
        return [c for c in self.block.columns if not c.mapped and not c.checked]

    def unread(self) -> list[ListColumn]:
        """Those with no field yet, of which the user has not been told."""
        return [c for c in self.open_columns() if c.field == IGNORE and c not in self._explained]

    def has(self, *fields: str) -> bool:
        """Whether a column with values gives any of these."""
        return any(self.values[column].counts for column in self.block.having(*fields))

    def say(self, column: ListColumn, text: str, level: Level, *fields: str) -> None:
        self.notes.append(about_column(column.heading, text, level, *fields))
        self._explained.add(column)

    def say_own_scale(self, column: ListColumn) -> None:
        text = "was not read, as it may be a hospital's own scale. If it is field triage,"
        self.say(column, text, "note", "category")


def is_scale(column: ListColumn) -> bool:
    return not SCALE_WORDS.isdisjoint(words_of(column.heading))
