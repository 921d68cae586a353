"""Whether a row of someone else's list shows that the patient has arrived.

It takes positive evidence: a time, a mark or a status that says so, or a place on a hospital's
list that has no such column. Anything in the row that denies or doubts it outweighs all of those.
"""

import re

from mcitui.common.text import clean
from mcitui.intake.cells.hospitals import HospitalFinder
from mcitui.intake.cells.marks import as_yes_or_no, says_nothing
from mcitui.intake.cells.statuses import (
    denies_arrival,
    is_about_care,
    is_ward,
    only_a_hospital_says,
)
from mcitui.intake.layout.blocks import Aside, Block
from mcitui.intake.layout.headings import ListColumn, words_of
from mcitui.intake.layout.sections import FOOTNOTE_MARKS
from mcitui.intake.notes import excerpt
from mcitui.intake.patients.headings import PATIENT_HEADINGS
from mcitui.intake.patients.remarks import without_care, words_with_digits
from mcitui.intake.patients.row import PatientRow
from mcitui.model import Status

# Yes-or-no columns that are known not to be about the arrival.
_OTHER_QUESTIONS = re.compile(
    r"family|notified|decon|ct|x?ray|labs|blood|imaging|belongings|identified|id|minor|interpreter"
    r"|admit|surgery|or|icu|intubated|consent|isolation|allerg\w+|language"
)
_NOT_YET = re.compile(r"\b(yet|pending|a?waiting|radio|unsure|maybe|possibl\w+|tentative)\b", re.I)
_OF_THE_OTHERS = re.compile(r"\b(only|except|but|others?|rest|all|else|none|nobody)\b", re.I)
_TIME = re.compile(r"\b[0-2]?[0-9]:[0-5][0-9]|^[0-2][0-9][0-5][0-9]$")
# In a remark, any of these is enough to hold back a row that has no other evidence.
_HEDGE = re.compile(
    r"\?|n['\u2019]t\b|\b(not?|never|pending|unsure|unknown|unk|maybe|possibl\w+|tbd|wrong|instead"
    r"|elsewhere|a?waiting|verify|checking|looking|transfer\w*|error|radio|will|shortly)\b",
    re.I,
)


class ArrivalEvidence:
    def __init__(self, block: Block, hospitals: HospitalFinder) -> None:
        lines = [record.line for record in block.records]
        unread = [column for column in block.free_text if column.field != "notes"]
        self._hospitals = hospitals
        self._texts = [*block.having("notes", "unit", "complaint", "name"), *unread]
        self._remarks = [c for c in block.free_text if c not in unread or not _is_other_matter(c)]
        # In these, every word must be understood. In other unread columns, a hedge is looked for.
        self._comments = [
            column
            for column in self._remarks
            if column.field == "notes" or _tells_where(column, {column.of(line) for line in lines})
        ]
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
        self._has_etas = any(column.of(line) for column in block.having("eta") for line in lines)
        self._footnotes = [a.text for a in block.asides if a.text[0] in FOOTNOTE_MARKS]
        self._by_tag = {tag: a.text for a in block.asides for tag in words_with_digits(a.text)}
        tags = {column.of(line).upper() for column in block.having("tag") for line in lines}
        self._about_all = next((a.text for a in block.asides if _doubts_all(a, tags, block)), "")

    def shows_arrival(self, row: PatientRow) -> bool:
        return bool(row.arrived or row.present or row.status is Status.ARRIVED)

    def doubt(self, row: PatientRow) -> str:
        """The words in the row that deny or question an arrival."""
        if row.doubt:
            return row.doubt
        if _has_footnote(row):
            return " ".join(self._footnotes) or f"{row.tag}*, with no footnote"
        aside = next(filter(None, map(self._by_tag.get, row.tags)), "")
        if aside and (len(row.tag) > 2 or denies_arrival(aside)):  # a short number may be a count
            return aside
        for column in self._texts:
            text = column.of(row.record.line)
            if column.field == "name":  # only what is added to it, as in `Lia Wong (no show)`
                text = " ".join(re.split(r"\(| - ", text)[1:])
            if column.field == "complaint" or self.shows_arrival(row):
                text = without_care(text)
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
        if row.record.under:
            return f"it is listed under {excerpt(row.record.under)}"
        if self._about_all:
            return f"the list says {excerpt(self._about_all)}"
        for column in self._unexplained:
            if not _is_marked(column.of(line)):
                return f'it has no mark under "{column.heading}", which may mean arrived'
        for column in self._remarks:
            text = column.of(line)
            if "?" not in text and (says_nothing(text) or is_about_care(text)):
                continue
            is_hedged = _HEDGE.search(text) or self._names_another_hospital(text, row.destination)
            if is_hedged or column in self._comments:
                return f"it says {excerpt(f'{column.heading}: {text}')}"
        return ""

    def _names_another_hospital(self, text: str, ours: str | None) -> bool:
        place = re.search(r"\b(?:at|to) ((?:[A-Z][\w.']* ?)+)", text)
        if named := self._hospitals.named_in(text):
            return named != {ours}
        return bool(place and self._hospitals.is_hospital(place[1].strip()))


def _doubts_all(aside: Aside, tags: set[str], block: Block) -> bool:
    """A line that names tags, or a footnote, is about those rows unless it speaks of the others."""
    is_about_some = aside.text[0] in FOOTNOTE_MARKS or tags & set(words_with_digits(aside.text))
    if is_about_some:
        return bool(_OF_THE_OTHERS.search(aside.text))
    is_last = bool(block.records) and (aside.note.row or 0) > block.records[-1].line.number
    is_unexplained = is_last and aside.note.loud and not is_about_care(aside.text)
    return is_unexplained or denies_arrival(aside.text) or bool(_NOT_YET.search(aside.text))


def _has_footnote(row: PatientRow) -> bool:
    """A mark that is alone in its cell is a check mark."""
    cells = (cell for cell in row.record.line.cells if cell.strip(FOOTNOTE_MARKS))
    return any(cell[-1] in FOOTNOTE_MARKS and cell[0] not in FOOTNOTE_MARKS for cell in cells)


def _tells_where(column: ListColumn, cells: set[str]) -> bool:
    is_named = not {"location", "where", "loc"}.isdisjoint(words_of(column.heading))
    return is_named or any(is_ward(cell) or only_a_hospital_says(cell) for cell in cells)


def _is_other_matter(column: ListColumn) -> bool:
    is_question = any(map(_OTHER_QUESTIONS.fullmatch, words_of(column.heading)))
    return is_question or PATIENT_HEADINGS.is_unrelated(column.heading)


def _are_marks(cells: set[str]) -> bool:
    said = [cell for cell in cells if not says_nothing(cell)]
    return bool(said) and all(_is_marked(cell) or as_yes_or_no(cell) is False for cell in said)


def _is_marked(cell: str) -> bool:
    return bool(as_yes_or_no(cell) or _TIME.search(cell))
