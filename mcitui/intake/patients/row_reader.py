"""The rows of a list of patients, each read into what it says of one person."""

import hashlib
import re
from collections import Counter
from collections.abc import Mapping
from datetime import date, datetime
from typing import Any

from mcitui.common.errors import InputError
from mcitui.common.text import age_text, date_and_time, joined, listed
from mcitui.incident import Incident
from mcitui.intake.cells.ages import PLACEHOLDER_AGE
from mcitui.intake.cells.marks import says_nothing, yes_or_no
from mcitui.intake.cells.names import same_name
from mcitui.intake.cells.reader import COLOR_FIELDS, TIME_FIELDS, CellReader
from mcitui.intake.cells.statuses import Said
from mcitui.intake.cells.times import Calendar, writes_day_first
from mcitui.intake.layout.blocks import Block, ListItem
from mcitui.intake.layout.finder import Layout
from mcitui.intake.layout.headings import IGNORE, ListColumn, words_of
from mcitui.intake.notes import BadRow, Note, about_column
from mcitui.intake.patients.remarks import RemarkChecker
from mcitui.intake.patients.row import PatientRow
from mcitui.model import Category, Status

_WHEREABOUTS = ("arrived", "status", "disposition")
_NOT_COMPARED = ("left", "tallied", "release", "flags", "triage-history", "ride-history")
_DITTO = re.compile(r"\"|''|[\u201c\u201d\u3003]|ditto", re.I)
_SAME = re.compile(r"\^|same( as above)?", re.I)  # under a color, these could mean a re-triage
_RIDE_FIELDS = ("unit", "destination", "left", "arrived", "date")
_NEVER_REPEATED = ("tag", "other-tags", "band", "name", "retriage")
_DATED_FIELDS = ("date", *TIME_FIELDS, "age", "dob")
_ADDED_TO = ("complaint", "notes", "doubt", "unclear", "eta")
_MONTHS_OR_MALE = re.compile(r"([0-9]|[12][0-9]|3[0-6]) ?m", re.I)
_DOTTED = re.compile(r"[1-9][0-9]{0,2}(\.[0-9]{3})+")
_CODED = re.compile(r"\(?(\S)\)?(?=$|[ /@-]+[0-9])")  # `A`, or `A 1530`


def read_rows(
    layout: Layout, incident: Incident, now: datetime, *, comparing: bool = False
) -> tuple[list[PatientRow], list[BadRow]]:
    """One row for each person. Warnings are added to the layout's notes.

    When `comparing`, only who someone is must be readable. An unreadable status becomes a doubt.
    """
    rows: dict[int, PatientRow] = {}
    owners: dict[str, int] = {}
    bad = list(layout.bad)
    for block in layout.blocks:
        reader = _RowReader(block, incident, now, comparing)
        for record in block.records:
            said, faults = reader.read(record)
            bad += faults
            if faults:
                continue
            row = PatientRow(
                block, record, len(rows), reader.fingerprint(record, said), said=said, **said
            )
            if not said.keys() - {"drill"}:
                layout.notes.append(row.note("Passed over, as none of its cells says anything."))
                continue
            if tag := next((tag for tag in row.tags if tag in owners), None):
                try:
                    row = _one_person(rows[owners[tag]], row, tag)
                except InputError as error:
                    bad.append(row.bad("tag", str(error)))
                    continue
            rows[row.index] = row
            owners |= dict.fromkeys(row.tags, row.index)
        layout.notes += reader.warnings()
    RemarkChecker(incident, list(rows.values())).check_passed_over(layout)
    return list(rows.values()), bad


class _RowReader:
    def __init__(self, block: Block, incident: Incident, now: datetime, comparing: bool) -> None:
        lines = [record.line for record in block.records]
        dated = (column.of(line) for column in block.having(*_DATED_FIELDS) for line in lines)
        calendar = Calendar(incident.started, now, incident.zone, writes_day_first(dated))
        self._cells = CellReader(incident, calendar, at_hospital=block.at_hospital)
        self._block = block
        self._incident = incident
        self._comparing = comparing
        # A hospital has its own uses for Unit, such as `waiting`.
        skipped = (IGNORE, "unit") if comparing else (IGNORE,)
        read = (column for column in block.columns if column.field not in skipped)
        self._columns = sorted(read, key=lambda column: column.field != "date")  # times need it
        self._above: dict[ListColumn, str] = {}
        self._seen: Counter[str] = Counter()
        self._holds_sex = {
            column: not {"sex", "gender"}.isdisjoint(words_of(column.heading))
            or any(re.search("[0-9][ /]?[fF]|[fF][ /]?[0-9]", column.of(line)) for line in lines)
            for column in block.having("age", "dob")
        }
        self._has_sex_column = any(c.of(line) for c in block.having("sex") for line in lines)
        self._maybe_months: dict[ListColumn, list[str]] = {}
        self._dotted: list[str] = []
        tags = [column.of(line) for column in block.having("tag") for line in lines]
        dotted = sum(bool(_DOTTED.fullmatch(tag)) for tag in tags)
        grouped = block.tab.delimiter == ";" or 2 * dotted < len(tags)
        self._dots_group = grouped and not block.is_own_log

    def read(self, record: ListItem) -> tuple[Said, list[BadRow]]:
        said: Said = {}
        faults = []
        if record.line.number in self._block.tab.struck_rows:
            cause = "It is struck through. Delete the row, or take the line off."
            return said, [BadRow(record.line.number, "", cause, self._block.sheet)]
        for column in self._columns:
            text = column.of(record.line)
            is_same = column.field in _RIDE_FIELDS and _SAME.fullmatch(text)
            if is_same or (_DITTO.fullmatch(text) and column.field not in _NEVER_REPEATED):
                text = self._above.get(column) or text
            self._above[column] = text
            try:
                if text:
                    self._read_cell(column, text, said)
            except InputError as error:
                if self._comparing and column.field in _WHEREABOUTS:
                    said["doubt"] = f"{column.heading}: {text}"
                elif not self._comparing or column.field not in _NOT_COMPARED:
                    faults.append(self._bad(record, column.heading, error))
        try:
            self._add_label(record.label, said)
            _combine(said, at_hospital=self._block.at_hospital)
        except InputError as error:
            faults.append(self._bad(record, "", error))
        return said, faults

    def fingerprint(self, record: ListItem, said: Said) -> str:
        """Rows that are alike in every cell are still two people, so they are counted."""
        if "tag" in said:
            return ""
        cells = (*record.line.cells, *record.label.values(), self._block.sheet)
        text = "\t".join(filter(None, cells))
        self._seen[text] += 1
        return hashlib.sha256(f"{self._seen[text]} {text}".encode()).hexdigest()[:12]

    def warnings(self) -> list[Note]:
        notes = []
        for column, cells in self._maybe_months.items():
            text = f"has {listed(cells)}, read as years and male. For months, write 9mo."
            notes.append(about_column(column.heading, text, "warning"))
        if self._dotted:
            text = f"The dots in tags {listed(self._dotted)} were dropped, as thousands separators."
            notes.append(Note(None, text, "warning"))
        return notes

    def _read_cell(self, column: ListColumn, text: str, said: Said) -> None:
        field = column.field
        if column.legend and (code := _CODED.match(text)):
            text = column.legend.get(code[1].upper(), code[0]) + text[code.end() :]
        if column.checked:
            repeats = self._cells.try_read(field, text) == self._cells.read(field, column.checked)
            if says_nothing(text) or not ((repeats and text.isalpha()) or yes_or_no(text)):
                return
            text = column.checked
        elif column in self._holds_sex and not self._holds_sex[column]:
            text = self._months_spelled_out(column, text)
        elif (
            field == "tag"
            and self._dots_group
            and _DOTTED.fullmatch(text)
            and not self._incident.find(text)
        ):
            self._dotted.append(text)
            text = text.replace(".", "")
        more = self._cells.read(field, text, said.get("date"))
        if "retriage" in more:
            said.pop("retriage", None)  # of several, the rightmost is the latest
        if field in ("age-months", "age-weeks", "age-days") and "age" in more:
            more = {"part_of_year": more["age"]}
        elif field == "dob" and "age" in more:
            more = {"age_by_birth" if name == "age" else name: v for name, v in more.items()}
        elif field == "age" and re.fullmatch("[0-9.,]+", text):
            said["bare_age"] = True
        _add(said, more)

    def _months_spelled_out(self, column: ListColumn, text: str) -> str:
        """`9m` is nine months where the sex has a column of its own."""
        if not _MONTHS_OR_MALE.fullmatch(text):
            return text
        if self._has_sex_column:
            return f"{text}o"
        if int(text[:-1]) < 24 or text.islower():
            self._maybe_months.setdefault(column, []).append(text)
        return text

    def _add_label(self, label: Mapping[str, str], said: Said) -> None:
        """A row's own cells win over its section's."""
        for field, text in label.items():
            if field not in said and not (field == "unit" and self._comparing):
                more = self._cells.read(field, text)
                said.update({name: value for name, value in more.items() if name not in said})
            elif field == "status" and self._comparing:
                said |= {n: v for n, v in self._cells.read(field, text).items() if n == "doubt"}

    def _bad(self, record: ListItem, heading: str, error: InputError) -> BadRow:
        return BadRow(record.line.number, heading, str(error), self._block.sheet)


def _combine(said: Said, *, at_hospital: bool) -> None:
    """Join what several cells say of one thing."""
    said.pop("date", None)
    if said.pop("waiting", False) and not said.keys() & {"release", "status"}:
        said["status"] = Status.ON_SCENE
    is_waiting = said.get("status") is Status.ON_SCENE and not said.keys() & {"left", "arrived"}
    if is_waiting and "unit" in said:
        _add(said, {"notes": f"assigned to {said.pop('unit')}"})
    if name := joined(said.pop("first-name", ""), said.pop("last-name", ""), by=" "):
        said.setdefault("name", name)
    if colors := [said.pop(field) for field in COLOR_FIELDS if field in said]:
        said["category"] = colors[-1]
        if earlier := tuple(color for color in dict.fromkeys(colors) if color is not colors[-1]):
            said["earlier"] = earlier
    elif said.get("status") is Status.MORGUE:
        said["category"] = Category.BLACK
    _combine_ages(said, at_hospital=at_hospital)


def _combine_ages(said: Said, *, at_hospital: bool) -> None:
    in_a_year, is_bare = said.pop("in_a_year", 1), said.pop("bare_age", False)
    if is_bare and "age" in said:
        said["age"] = round(said["age"] / in_a_year, 4)
    if at_hospital and said.get("age", 0) >= PLACEHOLDER_AGE:
        del said["age"]
    if (part := said.pop("part_of_year", None)) is not None:
        years = said.get("age", 0)
        # Years and months side by side, or the whole age in each.
        said["age"] = (
            round(years + part, 4) if part < 1 and years % 1 == 0 else said.get("age", part)
        )
    if (born := said.pop("age_by_birth", None)) is not None:
        _add(said, {"age": born})
        said["age"] = born if born < 2 else said["age"]


def _add(said: Said, more: Mapping[str, Any]) -> None:
    for name, value in more.items():
        known: Any = said.setdefault(name, value)
        if known == value or (name == "age" and abs(known - value) < 1):
            continue
        if isinstance(known, tuple):
            said[name] = tuple(dict.fromkeys(known + value))
        elif name in _ADDED_TO:
            said[name] = f"{known}; {value}"
        elif name == "status" and {known, value} == {Status.EN_ROUTE, Status.ARRIVED}:
            said[name] = Status.ARRIVED
        elif name != "name" or not same_name(known, value):
            raise InputError(f"The {name} is given as both {_shown(known)} and {_shown(value)}.")


def _one_person(first: PatientRow, second: PatientRow, tag: str) -> PatientRow:
    said = dict(first.said)
    try:
        _add(said, second.said)
    except InputError as error:
        text = f"Tag {tag} is also in {first.where}, perhaps on a different person. {error}"
        raise InputError(text) from error
    return PatientRow(first.block, first.record, first.index, first.fingerprint, said=said, **said)


def _shown(value: object) -> str:
    match value:
        case datetime():
            return date_and_time(value)
        case float() | int():
            return age_text(value)
        case date():
            return f"{value:%m/%d/%Y}"
    return str(value)
