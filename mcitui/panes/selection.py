"""Which pane the user has asked to see, and its sheet."""

from datetime import datetime
from typing import Protocol

from msgspec import Struct
from msgspec.structs import replace

from mcitui.catalog.panes import PANES, Pane
from mcitui.incident import Incident
from mcitui.panes.grid import table_of
from mcitui.worksheets.loader import load_worksheet
from mcitui.worksheets.operations import tally
from mcitui.worksheets.sheet import Prose, Row, Sheet, Table, text_of


class PendingReview(Protocol):
    """An import or a reconciliation that is shown before it is recorded."""

    @property
    def sheet(self) -> Sheet: ...

    def apply(self) -> str: ...


class PaneSelection(Struct, frozen=True):
    """What the user has asked to see."""

    name: str = "tally"
    about: str = ""  # a tag, or a position
    find: str = ""
    order: str = "time"
    review: PendingReview | None = None  # shown in place of a pane

    @property
    def pane(self) -> Pane:
        return Pane("", self.name, "", tip="/apply") if self.review else PANES[self.name]

    def build(self, incident: Incident, now: datetime) -> Sheet:
        if self.review:
            return _filtered(self.review.sheet, self.find)
        if self.name == "tally":
            return tally.sheet(incident, now, self.find, self.order)
        worksheet = load_worksheet(self.pane.worksheet)
        given = () if self.name == "help" else (incident, now, *filter(None, [self.about]))
        return _filtered(worksheet(*given), self.find)


def _filtered(sheet: Sheet, find: str) -> Sheet:
    wanted = find.casefold().split()
    if not wanted:
        return sheet

    def fits(table: Table, row: Row) -> bool:
        text = " ".join([table.title, *map(text_of, row.cells)]).casefold()
        return all(word in text for word in wanted)

    tables = (table_of(block) for block in sheet.blocks)
    kept = [replace(each, rows=[row for row in each.rows if fits(each, row)]) for each in tables]
    nothing = Prose("", ["Nothing here fits. Esc shows everything again."])
    return replace(sheet, blocks=[each for each in kept if each.rows] or [nothing])
