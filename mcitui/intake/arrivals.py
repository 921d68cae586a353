"""Whether a row of someone else's list shows that the patient has arrived.

It takes positive evidence: a time, a mark or a status that says so, or a place on a hospital's
list that has no such column. Anything in the row that denies or doubts it outweighs all of those.
"""

import re

from mcitui.common.text import clean
from mcitui.intake.cells.hospitals import HospitalFinder
from mcitui.intake.cells.marks import as_yes_or_no, says_nothing
from mcitui.intake.cells.statuses import denies_arrival
from mcitui.intake.layout.blocks import Block
from mcitui.intake.layout.headings import IGNORE, Column, words_of
from mcitui.intake.notes import excerpt
from mcitui.intake.patients.headings import PATIENT_HEADINGS
from mcitui.intake.patients.row import PatientRow
from mcitui.model import Status

# Yes-or-no columns that are known not to be about the arrival.
_OTHER_QUESTIONS = re.compile(
    r"family|notified|decon|ct|x?ray|labs|blood|imaging|belongings|identified|id|minor|interpreter"
    r"|admit|surgery|or|icu|intubated|consent|isolation|allerg\w+|language"
)
# `Intubated on scene` and `missing teeth` are about the patient's care.
_CLINICAL = re.compile(
    r"(?<=\w) (on|at) (the )?scene|(?<=\w) en ?route|missing (?=\w)|due to", re.I
)


_TIME = re.compile(r"\b[0-2]?[0-9]:[0-5][0-9]|^[0-2][0-9][0-5][0-9]$")
# In a remark, any of these is enough to hold back a row that has no other evidence.
_HEDGE = re.compile(
    r"\?|n['\u2019]t\b|\b(not?|never|pending|unsure|unknown|unk|maybe|possibl\w+|tbd|wrong|instead"
    r"|elsewhere|a?waiting|verify|checking|looking|transfer\w*|duplicate|error|void)\b",
    re.I,
)


class ArrivalEvidence:
    def __init__(self, block: Block, hospitals: HospitalFinder) -> None:
        lines = [record.line for record in block.records]
        unread = list(filter(_is_unread, block.columns))
        self._hospitals = hospitals
        self._texts = [*block.having("notes", "unit", "complaint", "name"), *unread]
        self._remarks = [*block.having("notes"), *(c for c in unread if not _is_other_matter(c))]
        # Where such a column is blank, nobody has said that the patient came.
        self._expected_in = [
            column
            for column in block.having("arrived", "status")
            if column.field == "arrived" or any(map(column.of, lines))
        ]
        self._unexplained = [
            column
            for column in unread
            if not _is_other_matter(column) and _are_marks({column.of(line) for line in lines})
        ]
        titles = (cell for line in block.above for cell in line.cells if denies_arrival(cell))
        self._has_etas = any(column.of(line) for column in block.having("eta") for line in lines)
        self._title = next(titles, "")

    def shows_arrival(self, row: PatientRow) -> bool:
        return bool(row.arrived or row.present or row.status is Status.ARRIVED)

    def doubt(self, row: PatientRow) -> str:
        """The words in the row that deny or question an arrival."""
        if row.doubt:
            return row.doubt
        for column in self._texts:
            text = column.of(row.record.line)
            if column.field == "name":  # only what is added to it, as in `Lia Wong (no show)`
                text = " ".join(re.split(r"\(| - ", text)[1:])
            about_care = column.field == "complaint" or self.shows_arrival(row)
            if about_care and not re.search(r"\b(still|is|remains) (on|at|en)", text, re.I):
                text = _CLINICAL.sub(" ", text)
            if text and denies_arrival(text):
                return f"{column.heading}: {clean(column.of(row.record.line))}"
        return ""

    def what_is_lacking(self, row: PatientRow) -> str:
        """Why being listed is not enough for this row, even on a hospital's own list."""
        line = row.record.line
        if self.shows_arrival(row):
            return ""
        if row.unclear:
            return f'it says only "{row.unclear}"'
        if row.eta or self._has_etas:
            return "it lists who is expected"
        if self._expected_in:
            return f'nothing under "{self._expected_in[0].heading}" says so'
        if above := row.record.under or self._title:
            return f"it is listed under {excerpt(above)}"
        for column in self._unexplained:
            if not _is_marked(column.of(line)):
                return f'"{column.heading}" is not marked; map it to arrived or ignore'
        for column in self._remarks:
            text = column.of(line)
            if _HEDGE.search(text) or self._names_another_hospital(text, row.destination):
                return f"{column.heading} says {excerpt(text)}"
        return ""

    def _names_another_hospital(self, text: str, ours: str | None) -> bool:
        place = re.search(r"\b(?:at|to) ((?:[A-Z][\w.']* ?)+)", text)
        if named := self._hospitals.named_in(text):
            return named != {ours}
        return bool(place and self._hospitals.is_hospital(place[1].strip()))


def _is_unread(column: Column) -> bool:
    return column.field == IGNORE and not column.mapped


def _is_other_matter(column: Column) -> bool:
    is_question = any(map(_OTHER_QUESTIONS.fullmatch, words_of(column.heading)))
    return is_question or PATIENT_HEADINGS.is_unrelated(column.heading)


def _are_marks(cells: set[str]) -> bool:
    said = [cell for cell in cells if not says_nothing(cell)]
    return bool(said) and all(_is_marked(cell) or as_yes_or_no(cell) is False for cell in said)


def _is_marked(cell: str) -> bool:
    return bool(as_yes_or_no(cell) or _TIME.search(cell))
