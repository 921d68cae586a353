"""A list of hospitals: its headings, and what its section rows can mean."""

import re

from mcitui.intake.cells.marks import as_yes_or_no
from mcitui.intake.hospitals.trauma_levels import trauma_levels
from mcitui.intake.layout.blocks import Block
from mcitui.intake.layout.headings import IGNORE, Headings, ListColumn, words_of
from mcitui.intake.layout.list_kind import ListKind
from mcitui.intake.notes import Note, about_column

_TRAUMA_SECTION = re.compile(
    r"(?=.*\b(level|trauma)\b)(\W|level|trauma|adult|pediatric|peds|and|centers?|hospitals"
    r"|facilities|designated|verified|\b(iv|v|i{1,3}|[1-5])\b)+",
    re.I,
)
_CHILDREN_SECTION = re.compile(
    r"(children\W?s|pediatric)( (hospitals|centers|facilities))?\W*", re.I
)
_COUNTY_SECTION = re.compile(r"([\w.' ]+ (?:county|parish))( hospitals)?\W*", re.I)
_OTHER_SECTION = re.compile(
    r".*\b(hospitals|centers|facilities)\W*|(region|district|tier) \w+", re.I
)
_HOSPITAL_WORD = re.compile(r"\b(hospital|hosp|medical|health\w*|clinic|center|memorial)\b", re.I)


class HospitalListKind(ListKind):
    noun = "hospitals"
    key = "name"
    headings = Headings(
        usual={
            "name": "hospital,hospital name,facility,facility name,receiving facility,"
            "receiving hospital,provider name",
            "code": "abbreviation,abbr,abbrev",
            "short": "short name",
            "aliases": "alias,also known as,aka",
            "groups": "group,tier",
            "phone": "telephone,tel,ed phone,er phone,main phone",
            "address": "street,street address",
            "city": "town,city/town",
            "state": "st",
            "county": "county name,parish,county/parish",
            "type": "subtype",
            "status": "operating status",
            "emergency": "emergency services,emergency department,emergency dept,emergency room,"
            "ed,er,has ed,has er,24 hour ed,24/7 ed,24/7 er",
            "latitude": "lat",
            "longitude": "lon,long,lng",
            "trauma": "trauma level,level,trauma center,trauma designation,trauma center level,"
            "adult trauma,adult trauma level,adult level,adult trauma designation,designation",
            "ped-trauma": "pediatric trauma,pediatric trauma level,pediatric level,peds trauma,"
            "peds trauma level,peds level,ped trauma level,pediatric trauma designation",
            "helipad": "heliport,helicopter pad,pad,helistop",
            "ped": "peds,pediatric,pediatrics,paediatric",
            "children-only": "pediatric only,peds only,childrens,children's",
            "burn": "burns,burn center,burn unit",
            "minutes": "min,mins,drive time,travel time,transport time,minutes away,drive minutes",
        },
        hints={"trauma": "adult"},
        fillers="hospital facility number no acs verified",
    )

    def label(self, text: str) -> dict[str, str]:
        if len(text) > 80:
            return {}
        if _TRAUMA_SECTION.fullmatch(text):
            return {"trauma": text if any(trauma_levels(text)[:2]) else "yes"}
        if _CHILDREN_SECTION.fullmatch(text):
            return {"type": "children"}
        county = _COUNTY_SECTION.fullmatch(text)
        return {"county": county[1]} if county else {}

    def is_key(self, text: str) -> bool:
        return bool(_HOSPITAL_WORD.search(text)) and ":" not in text and not self._is_heading(text)

    def could_stand_alone(self, column: ListColumn, text: str) -> bool:
        return (
            column.field in ("name", "code")
            and len(text.split()) < 6
            and not self._is_heading(text)
        )

    def settle_columns(self, block: Block, label: dict[str, str]) -> list[Note]:
        notes = []
        for column in (column for column in block.columns if not column.mapped):
            cells = {cell for line in block.body if (cell := column.of(line))}
            words = set(words_of(column.heading))
            levels = [cell for cell in cells if any(trauma_levels(cell)[:2])]
            if column.field == IGNORE and self._is_level_mark(column.heading, cells):
                column.field, column.checked = "trauma", column.heading
            elif column.field == "ped" and any(as_yes_or_no(cell) is None for cell in levels):
                column.field = "ped-trauma"
            elif column.field == IGNORE and words == {"adult"} and levels:
                column.field = "trauma"
            elif column.field == IGNORE and (field := _likely_field(words, levels)):
                text = "was NOT READ, yet it may bear on who can be sent there."
                notes.append(about_column(column.heading, text, "warning", field, IGNORE))
        return notes

    def _is_level_mark(self, heading: str, cells: set[str]) -> bool:
        return "trauma" in self.label(heading) and None not in map(as_yes_or_no, cells)

    def _is_heading(self, text: str) -> bool:
        return bool(self.label(text) or _OTHER_SECTION.fullmatch(text))


def _likely_field(words: set[str], levels: list[str]) -> str:
    for_children = any(word.startswith(("ped", "child")) for word in words)
    if "trauma" in words or any("level" in cell.lower() for cell in levels):
        return "ped-trauma" if for_children else "trauma"
    return "children-only" if for_children or "ages" in words else ""
