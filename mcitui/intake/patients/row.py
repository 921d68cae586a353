"""What one row of a list says of one person."""

from datetime import datetime

from msgspec import Struct

from mcitui.common.text import profile_text
from mcitui.intake.cells.history import ListedRide
from mcitui.intake.cells.statuses import Said
from mcitui.intake.layout.blocks import Block, ListItem
from mcitui.intake.notes import BadRow, Level, Note, row_name
from mcitui.model import Assessment, Category, Release, Sex, Status


class PatientRow(Struct):
    """What the row does not say is None or empty."""

    block: Block
    record: ListItem
    index: int  # among the rows of the whole file
    fingerprint: str = ""  # recognizes a row with no tag when its list comes again
    tag: str = ""
    other_tags: tuple[str, ...] = ()
    category: Category | None = None
    earlier: tuple[Category, ...] = ()  # colors before a re-triage
    assessments: tuple[Assessment, ...] = ()  # the same with their times, from our own log
    age: float | None = None
    sex: Sex | None = None
    name: str = ""
    complaint: str = ""
    notes: str = ""
    family: str = ""
    band: str = ""
    flags: tuple[str, ...] = ()
    unit: str | None = None
    destination: str | None = None
    tallied: datetime | None = None
    left: datetime | None = None
    arrived: datetime | None = None
    rides: tuple[ListedRide, ...] = ()  # of a transfer, from our own log
    status: Status | None = None
    release: Release | None = None
    eta: str = ""
    doubt: str = ""  # words that deny an arrival, or that could not be read
    unproven: str = ""  # why a row with no such words still does not show an arrival
    present: bool = False  # a hospital gives an outcome that happened there
    unclear: str = ""  # a hospital's words, which may or may not follow an arrival
    drill: bool = False
    said: Said = {}

    @property
    def row(self) -> int:
        return self.record.line.number

    @property
    def where(self) -> str:
        return f"row {row_name(self.row, self.block.sheet)}"

    @property
    def tags(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(filter(None, (self.tag, *self.other_tags))))

    @property
    def profile(self) -> str:
        return profile_text(self.age, self.sex)

    def note(self, text: str, level: Level = "note", do: str = "", edit: str = "") -> Note:
        return Note(self.row, text, level, do, edit, self.block.sheet)

    def bad(self, field: str, cause: str) -> BadRow:
        return BadRow(self.row, self.block.heading_of(field), cause, self.block.sheet)
