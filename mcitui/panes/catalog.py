"""The panes: each one's key, and the worksheet behind it."""

from datetime import datetime
from importlib import import_module
from typing import TYPE_CHECKING

from msgspec import Struct
from msgspec.structs import replace

from mcitui.incident import Incident
from mcitui.panes.grid import table_of
from mcitui.worksheets import tally
from mcitui.worksheets.sheet import Prose, Row, Sheet, Table, text_of

if TYPE_CHECKING:
    from mcitui.panes.lists import Review

# Each F-key's label, and a shorter one for 80 columns.
TABS = {
    "f1": ("Help", "Help"),
    "f2": ("Tally", "Tally"),
    "f3": ("Routing", "Route"),
    "f4": ("Command", "Command"),
    "f5": ("Treatment", "Treat"),
    "f6": ("Resources", "Units"),
    "f7": ("Jobs", "Jobs"),
    "f8": ("Log", "Log"),
    "f9": ("Demob", "Demob"),
}


class Pane(Struct, frozen=True):
    key: str  # pressed again, it goes on to the next pane that has it
    label: str
    worksheet: str  # a function in mcitui.worksheets, imported only when wanted, for a quick start
    tip: str = ""  # what to type here


# By the command that shows each.
PANES = {
    "help": Pane("f1", "Help", "help.sheet"),
    "tally": Pane("f2", "Tally", "tally.sheet", "/sort"),
    "routing": Pane("f3", "Routing", "routing.sheet", "/poll /divert /hospital"),
    "command": Pane("f4", "Command", "command.sheet", "/estimate /mci /alarm"),
    "treatment": Pane("f5", "Treatment", "treatment.sheet", "/count /triage"),
    "resources": Pane("f6", "Requests", "resources.sheet", "/request /unit /supply"),
    "staging": Pane("f6", "Staging", "staging.sheet", "/unit /release"),
    "jobs": Pane("f7", "Jobs", "checklists.sheet", "/jobs POSITION /me"),
    "radio": Pane("f7", "Radio reports", "radio.sheet", "/set fills in what is unknown"),
    "activity": Pane("f8", "Activity log", "log.activity", "/log"),
    "entries": Pane("f8", "Every line typed", "log.entries", "/undo"),
    "demob": Pane("f9", "Demob", "demob.sheet", "/print /close"),
    "review": Pane("f9", "After action", "after_action.sheet", "/lesson"),
    "summary": Pane("f9", "Summary", "summary.sheet"),
    "history": Pane("", "History", "history.sheet"),
}


class Showing(Struct, frozen=True):
    """What the user has asked to see."""

    name: str = "tally"
    about: str = ""  # a tag, or a position
    find: str = ""
    order: str = "time"
    review: "Review | None" = None  # an import or a reconciliation, in place of a pane

    @property
    def pane(self) -> Pane:
        return Pane("", self.name, "", "/apply") if self.review else PANES[self.name]

    def build(self, incident: Incident, now: datetime) -> Sheet:
        if self.review:
            return _filtered(self.review.sheet, self.find)
        if self.name == "tally":
            return tally.sheet(incident, now, self.find, self.order)
        module, function = self.pane.worksheet.split(".")
        worksheet = getattr(import_module(f"mcitui.worksheets.{module}"), function)
        given = () if self.name == "help" else (incident, now, *filter(None, [self.about]))
        return _filtered(worksheet(*given), self.find)


def pane_after(current: str, key: str) -> str:
    """The pane that an F-key brings up."""
    names = [name for name, pane in PANES.items() if pane.key == key]
    return names[(names.index(current) + 1) % len(names) if current in names else 0]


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
