"""Which pane the user has asked to see, and its sheet."""

from collections.abc import Callable
from datetime import datetime
from typing import Protocol

from msgspec import Struct
from msgspec.structs import replace

from mcitui.catalog.panes import PANES, Pane
from mcitui.incident import Incident
from mcitui.panes.grid import table_of
from mcitui.worksheets.loader import load_worksheet
from mcitui.worksheets.operations import tally
from mcitui.worksheets.sheet import Row, Sheet, Table, text_of


class PendingReview(Protocol):
    """An import or a reconciliation that is shown before it is recorded."""

    @property
    def sheet(self) -> Sheet: ...

    def apply(self) -> str: ...


class PaneSelection(Struct, frozen=True):
    """What the user has asked to see."""

    name: str = "tally"
    about: str = ""  # a tag, a hospital, a position, or a word to get help on
    find: str = ""
    order: str = tally.BY_PRIORITY
    review: PendingReview | None = None  # shown in place of a pane
    sheet: Sheet | None = None  # the same, with nothing to apply
    opened_from: str = "tally"  # where Esc goes back to

    @property
    def pane(self) -> Pane:
        if self.review or self.sheet:
            return Pane("", self.name, "", tip="/apply" if self.review else "")
        return PANES[self.name]

    @property
    def is_tally(self) -> bool:
        return self.name == "tally" and not self.find

    def build(self, incident: Incident, now: datetime) -> Sheet:
        """A search finds patients from any pane, and that pane's own rows too."""
        if not self.find:
            return self._whole(incident, now)
        from mcitui.worksheets.operations import search_results

        rows = [] if self.name == "tally" else _matching(self._whole(incident, now), self.find)
        return Sheet("search", "Search", search_results.tables(incident, self.find, rows))

    def _whole(self, incident: Incident, now: datetime) -> Sheet:
        if self.review:
            return self.review.sheet
        if self.sheet:
            return self.sheet
        if self.name == "tally":
            return tally.sheet(incident, now, self.order)
        worksheet: Callable[..., Sheet] = load_worksheet(self.pane.worksheet)
        if self.name != "help":
            return worksheet(incident, now, *filter(None, [self.about]))
        help = worksheet()
        return replace(help, blocks=_matching(help, self.about) or help.blocks)


def _matching(sheet: Sheet, find: str) -> list[Table]:
    wanted = find.casefold().split()

    def fits(table: Table, row: Row) -> bool:
        text = " ".join([table.title, *map(text_of, row.cells)]).casefold()
        return all(word in text for word in wanted)

    tables = (table_of(block) for block in sheet.blocks)
    kept = (
        replace(table, rows=[row for row in table.rows if fits(table, row)]) for table in tables
    )
    return [table for table in kept if table.rows]
