"""A worksheet as plain data, which a pane draws and an export prints."""

from collections.abc import Sequence
from datetime import datetime
from typing import Literal

from msgspec import Struct

from mcitui.model import Category

Tone = Literal["plain", "attention", "quiet", "total"]

ICS_214 = "Activity Log (ICS 214)"


class Cell(Struct, frozen=True):
    """A cell that is more than its text."""

    text: str
    category: Category | None = None  # shown in its triage color
    exact: str = ""  # for spreadsheets, where it says more: a time with its date and offset
    bar: float | None = None  # a load, where 1.0 is full
    choices: tuple[str, ...] = ()  # on paper, words to circle; the text is the one circled


class Row(Struct, frozen=True):
    key: str  # the same from one build to the next, so that the cursor stays on it
    cells: Sequence[str | Cell]
    tone: Tone = "plain"
    do: str = ""  # a whole entry line that one key records: a check mark, a report given
    edit: str = ""  # an entry line that opens as a form, filled in with what stands now
    patient: str = ""  # the tag of the patient whom the row is about
    strike: str = ""  # the entry line that strikes what the row tells of; Delete proposes it


class Column(Struct, frozen=True):
    heading: str
    wraps: bool = False  # free text, which takes the spare width; no other column is ever cut
    number: bool = False
    only: Literal["screen", "paper", "spreadsheet"] | None = None  # "paper" includes spreadsheets
    optional: bool = False  # a narrow screen may drop it, rightmost first
    category: Category | None = None
    group: str = ""  # on paper, a heading above it and the neighbors that share it
    min_width: int = 0  # on screen, so that tables with the same first columns line up


class Table(Struct, frozen=True):
    title: str
    columns: Sequence[Column]
    rows: Sequence[Row]
    empty: str = ""  # on screen, what to type to fill it
    blank_rows: int = 0  # on paper, ruled rows to write in
    new_page: bool = False
    terse: bool = False  # on screen, a line to a row, but for the row under the cursor
    to_write_in: bool = False  # on paper, its empty cells need room for handwriting
    tiles: bool = False  # on paper, its one row is drawn as large figures


class Field(Struct, frozen=True):
    label: str
    value: str  # on paper, an empty one is a line to write on
    edit: str = ""
    do: str = ""
    tone: Tone = "plain"
    choices: tuple[str, ...] = ()  # on paper, boxes to check; the value is the one checked


class Fields(Struct, frozen=True):
    title: str
    fields: Sequence[Field]


class Prose(Struct, frozen=True):
    title: str
    paragraphs: Sequence[str]


class Series(Struct, frozen=True):
    name: str
    values: Sequence[int]
    category: Category | None = None


class Chart(Struct, frozen=True):
    """Steps over evenly spaced times, or a stacked bar for each label."""

    title: str
    kind: Literal["steps", "bars"]
    labels: Sequence[str]
    series: Sequence[Series]


Block = Table | Fields | Prose | Chart


class Sheet(Struct, frozen=True):
    name: str  # as `mcitui export` spells it, with a suffix where there are several
    title: str
    blocks: Sequence[Block]
    landscape: bool = False
    shares_page: bool = False  # with the sheets next to it that also do
    one_page: bool = False  # shrunk to fit, as far as it stays readable
    is_list: bool = False  # programs read it, so a spreadsheet has only its table


class Activity(Struct, frozen=True):
    at: datetime
    text: str
    entry: str = ""  # the id of the entry that it tells of


class ActivityLog(Struct, frozen=True):
    """An ICS 214, which has a layout of its own. The numbers are FEMA's blocks."""

    name: str
    incident: str  # 1
    start: datetime | None  # 2
    end: datetime | None
    unit: str  # 3
    leader: str  # 4
    position: str
    agency: str  # 5
    resources: Sequence[tuple[str, str, str]]  # 6: name, position, home agency
    activities: Sequence[Activity]  # 7
    prepared_by: str  # 8
    prepared_position: str
    prepared: datetime | None


Form = Sheet | ActivityLog


class Letterhead(Struct, frozen=True):
    """What every printed page carries."""

    incident: str
    plan: str
    agency: str
    drill: bool
    printed: datetime


def text_of(cell: str | Cell) -> str:
    return cell if isinstance(cell, str) else cell.text
