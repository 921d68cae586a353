"""A list of patients: what its section rows, sheet names and check-mark headings can mean."""

import re
from collections.abc import Mapping
from datetime import datetime
from functools import cache

from mcitui.incident import Incident
from mcitui.intake.cells.reader import CellReader
from mcitui.intake.cells.statuses import plain
from mcitui.intake.cells.times import Calendar
from mcitui.intake.files.tables import TableFile
from mcitui.intake.layout.blocks import Block
from mcitui.intake.layout.finder import Layout, find_layout
from mcitui.intake.layout.headings import ListColumn
from mcitui.intake.layout.list_kind import ListKind
from mcitui.intake.notes import Note
from mcitui.intake.patients.column_fields import settle_columns
from mcitui.intake.patients.column_survey import ColumnSurvey
from mcitui.intake.patients.headings import PATIENT_HEADINGS
from mcitui.parser import vocabulary, words
from mcitui.parser.unit_names import UnitName, is_unit_word

_LONGEST_LABEL = 80
_AROUND_A_LABEL = re.compile(
    r"\((n ?= ?)?\d+( patients?| pts?)?\)|[-:] ?\d+ (patients?|pts?)$"
    r"|\b(patients?|pts?|victims|tags|tagged|section|treatment area|area|tarp"
    r"|list|arrivals|cont(inued|'?d))\b"
    r"|^\W*(destination|hospital|unit|category|triage|priority|status) ?:"
    r"|^\W*((transported|sent|taken) )?to\b",
    re.I,
)
_BETWEEN_LABELS = re.compile(r" to | ?-?> ?| [-\u2013\u2014/] |, ", re.I)
_PERSON = re.compile(r"[^\W\d_][\w'\u2019.-]*(,? [^\W\d_][\w'\u2019.-]*){0,3}")
_STATUS_LABELS = {*vocabulary.RELEASES, *vocabulary.STATUSES, "incoming", "diverted", "missing"}
_ONLY_IN_OUR_LOG = {"Other tags", "Tallied", "Release"}
_CHILD = ("child", "ped", "peds", "pediatric")


def find_patients(
    table: TableFile,
    incident: Incident,
    now: datetime,
    mapping: Mapping[str, str],
    tab: str,
    *,
    at_hospital: bool = False,
) -> Layout:
    kind = PatientList(
        incident, Calendar(incident.started, now, incident.zone), at_hospital=at_hospital
    )
    return find_layout(table, kind, mapping, tab)


class PatientList(ListKind):
    noun = "patients"
    key = "tag"
    headings = PATIENT_HEADINGS

    def __init__(self, incident: Incident, calendar: Calendar, *, at_hospital: bool = False):
        self._incident = incident
        self._at_hospital = at_hospital
        self._cells = CellReader(incident, calendar)
        self._labels = cache(self._read_label)

    def label(self, text: str) -> dict[str, str]:
        return self._labels(text) if len(text) <= _LONGEST_LABEL else {}

    def is_key(self, text: str) -> bool:
        return words.as_tag(text) is not None and not re.search("[:@]|/.*/", text)

    def could_stand_alone(self, column: ListColumn, text: str) -> bool:
        if column.field in ("name", "first-name", "last-name"):
            is_whole = " " in text or column.field != "name"
            return is_whole and bool(_PERSON.fullmatch(text)) and (text.istitle() or "," in text)
        is_about_a_person = column.field in ("category", "age", "dob", "sex")
        return is_about_a_person and bool(
            column.checked or self._cells.try_read(column.field, text)
        )

    def group_of(self, text: str) -> str:
        if category := (self._cells.try_read("category", text) or {}).get("category"):
            return str(category)
        place = self._cells.try_read("destination", self.label(text).get("destination", ""))
        return str((place or {}).get("destination", ""))

    def is_check_heading(self, heading: str) -> bool:
        return bool(self._checked(heading))

    def settle_columns(self, block: Block, label: dict[str, str]) -> list[Note]:
        block.at_hospital = self._at_hospital
        block.is_own_log = {column.heading for column in block.columns} >= _ONLY_IN_OUR_LOG
        if block.is_own_log:
            return []
        return settle_columns(
            ColumnSurvey(block, self._incident, self._cells, self._checked, label)
        )

    def _checked(self, heading: str) -> dict[str, str]:
        """By field, what a check mark under this heading would say. `M` may be minor or male."""
        if heading.upper().endswith("D (2)") and not heading[-6:-5].isalpha():
            return {}  # a second D could be delayed or dead
        value = re.sub(r"(?<=^\w) \(2\)$", "", heading.rpartition(" / ")[2].strip(" ?"))
        word, meanings = plain(value), {}
        for text in (value, heading):
            if not text.isdigit() and (self._cells.try_read("category", text) or {}):
                meanings["category"] = text
        if value in ("1", "2", "3") and self.headings.field_of(heading[:-4]) == "category":
            meanings["category"] = value
        if word in ("e", "exp"):
            meanings["category"] = "expectant"
        if word in vocabulary.SEXES:
            meanings["sex"] = word
        if word in _CHILD or word in self._incident.plan.flag_names():
            meanings["flags"] = "ped" if word in _CHILD else word
        if word in vocabulary.RELEASES or word in ("morgue", "released", "admitted", "on scene"):
            meanings["disposition"] = word
        if not meanings and len(value) <= _LONGEST_LABEL and self._cells.hospitals.is_known(value):
            meanings["destination"] = value
        return meanings

    def _read_label(self, text: str) -> dict[str, str]:
        bare = " ".join(_AROUND_A_LABEL.sub(" ", text).split()).strip(" -=*#:_[]\u2013\u2014")
        if label := self._one_label(bare.replace("()", "").strip()):
            return label
        parts = [self._one_label(part) for part in _BETWEEN_LABELS.split(bare)]
        if all(plain(part.get("status", "")) in vocabulary.RELEASES for part in parts):
            return parts[0] | {"notes": text}  # as in `Uninjured / refused`
        label = {field: value for part in parts for field, value in part.items()}
        return label if len(label) == len(parts) else {}

    def _one_label(self, text: str) -> dict[str, str]:
        word = plain(text)
        if len(word) < 2 or not re.search("[a-z]", word):
            return {}
        if word in ("refusals", "refused"):
            return {"status": "refused"}
        if word != "morgue" and self._cells.try_read("category", text):
            return {"category": text}
        is_brief = 1 < len(word.split()) <= 4 and not words.as_tag(text)
        if word in _STATUS_LABELS or (is_brief and self._cells.try_read("status", text)):
            return {"status": text}
        if self._cells.hospitals.is_hospital(text):
            return {"destination": text}
        stem = UnitName.of(text).stem
        is_unit = stem in ("M", "A") or is_unit_word(self._incident, stem)
        return {"unit": text} if is_unit and words.is_call_sign(text) else {}
