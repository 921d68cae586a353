"""A list of hospitals, the federal HIFLD one or an agency's own, as a plan file's hospitals."""

import json
import math
import re
from collections.abc import Mapping, Sequence
from itertools import count
from typing import NamedTuple

import msgspec
from msgspec import Struct

from mcitui.common.errors import InputError
from mcitui.common.text import clean, joined, normalize_name
from mcitui.intake.cells.marks import as_yes_or_no, says_nothing, yes_or_no
from mcitui.intake.files.tables import TableFile
from mcitui.intake.hospitals.geography import Point, county_key, miles_between, point, state_key
from mcitui.intake.hospitals.list_kind import HospitalListKind
from mcitui.intake.hospitals.trauma_levels import TraumaLevels, trauma_levels
from mcitui.intake.layout.blocks import Block, ListItem
from mcitui.intake.layout.finder import Layout, find_layout
from mcitui.intake.layout.headings import IGNORE
from mcitui.intake.notes import BadRow, Note
from mcitui.model import CARRIERS, Hospital
from mcitui.plans.schema import BUILT_IN_GROUPS
from mcitui.rules.eligibility import looks_like_va

_MISSING = {"NOT AVAILABLE", "-999", "N/A", "NA", "UNKNOWN", "-", "?"}
_NO_EMERGENCIES = re.compile(r"psych|behavioral|rehab|long.term|chronic|ltac|hospice", re.I)
_CHILDREN = re.compile(
    r"\b(children\w*|child(['\u2019]?s)?|childrn\w*|chldrn\w*|chld\w*|pa?ediatri\w*|peds|kids"
    r"|shriners?|ni[n\xf1]os|infants?|youth|boys town)\b",
    re.I,
)
_ONLY_CHILDREN = re.compile(
    r"\b(ped|child|kid)\w*( patients)? only|no adults|under (18|21) only", re.I
)
_ONLY_ADULTS = re.compile(r"\badults? only|\bno (ped|child)|veterans? (affairs|health|admin)", re.I)
_SMALL_WORDS = {"OF", "AND", "THE", "AT", "FOR", "IN"}
_CAPITALS = {"VA", "CHI", "PO", "US", "NE", "NW", "SE", "SW", "II", "III"}


class Area(Struct, frozen=True):
    """Which hospitals are wanted. Each part that is given narrows them."""

    states: Sequence[str] = ()
    counties: Sequence[str] = ()
    near: Point | None = None
    miles: float = math.inf


class Listed(NamedTuple):
    row: int
    hospital: Hospital
    doubts: Sequence[str]  # what to check
    miles: float | None


class HospitalList(Struct):
    layout: Layout
    hospitals: list[Listed] = []  # nearest first, given a point
    unfit: list[str] = []  # closed, or not for emergencies
    bad: list[BadRow] = []

    def as_toml(self) -> str:
        return "\n".join(map(_toml, self.hospitals))


def read_hospitals(
    table: TableFile, area: Area, *, mapping: Mapping[str, str] = {}, tab: str = ""
) -> HospitalList:
    layout = find_layout(table, HospitalListKind(), mapping, tab)
    needs = {"name": True, "state": area.states, "county": area.counties}
    for name, needed in (needs | dict.fromkeys(("latitude", "longitude"), area.near)).items():
        labeled = any(name in record.label for block in layout.blocks for record in block.records)
        if needed and not (labeled or layout.heading_of(name)):
            advice = f'Add --map "Their heading={name}".'
            raise InputError(f"{table.name} has no {name} column. {advice}")
    result = HospitalList(layout, bad=list(layout.bad))
    for block, record in ((b, record) for b in layout.blocks for record in b.records):
        line, row = record.line, _fields_of(block, record)
        try:
            if (miles := _distance_within(area, row)) is None:
                continue
            if why := _unfit(row):
                result.unfit.append(f"{_titled(row.get('name', 'One'))} ({why})")
            else:
                result.hospitals.append(_listed(line.number, row, miles if area.near else None))
        except InputError as error:
            result.bad.append(
                BadRow(line.number, block.heading_of(error.field), str(error), block.sheet)
            )
    result.hospitals.sort(key=lambda entry: entry.miles or 0)
    layout.notes += (
        Note(None, f"{entry.hospital.name}: {doubt}.", "warning")
        for entry in result.hospitals
        for doubt in entry.doubts
    )
    _give_codes(result)
    return result


def _fields_of(block: Block, record: ListItem) -> dict[str, str]:
    """Of two columns for one field, the first wins. Unread columns are kept as remarks."""
    row, remarks = dict(record.label), []
    for column in reversed(block.columns):
        text = clean(column.of(record.line))
        if column.field == IGNORE or (column.field == "ped" and _ONLY_ADULTS.match(text)):
            remarks.append(text)
        elif column.field == "ped" and _ONLY_CHILDREN.fullmatch(text):
            row["children-only"] = "yes"
        elif column.checked:
            row |= {column.field: column.checked} if as_yes_or_no(text) else {}
        elif text and text.upper() not in _MISSING:
            row[column.field] = text
    return row | {"remarks": "\n".join(remarks)}


def _distance_within(area: Area, row: Mapping[str, str]) -> float | None:
    """None outside the area; otherwise miles from its point, if it has one."""
    filters = (("state", area.states, state_key), ("county", area.counties, county_key))
    for name, wanted, key in filters:
        if wanted and key(row.get(name, "")) not in map(key, wanted):
            return None
    if area.near is None:
        return 0
    miles = miles_between(area.near, point(row.get("latitude", ""), row.get("longitude", "")))
    return miles if miles <= area.miles else None


def _unfit(row: Mapping[str, str]) -> str:
    if re.search(r"\b(closed|inactive|terminated)\b", row.get("status", ""), re.I):
        return "closed"
    if re.match(r"(n|no|none|false|0|closed)\b", row.get("emergency", ""), re.I):
        return "no emergency services"
    if remark := re.search(r"^(closed( in)?[ 0-9/-]*|no e[dr])$", row["remarks"], re.I | re.M):
        return remark[0]
    return row["type"].lower() if _NO_EMERGENCIES.search(row.get("type", "")) else ""


def _listed(number: int, row: Mapping[str, str], miles: float | None) -> Listed:
    if not normalize_name(row.get("name", "")):
        raise InputError("The hospital has no name.", field="name")
    marks = {name: yes_or_no(row[name], name) for name in ("helipad", "ped", "burn") if name in row}
    levels, doubts = _trauma(row)
    children_only, why = _only_for_children(row, levels)
    doubts += filter(None, [why])
    if re.search(r"\b(closed|closing|no e[dr])\b", row["remarks"], re.I):
        doubts.append("A remark in its row says that it may be closed to emergencies")
    adults_only = looks_like_va(row["name"]) or _ONLY_ADULTS.search(
        f"{row.get('type')} {row['remarks']}"
    )
    is_center = bool(as_yes_or_no(row.get("trauma", ""))) and not levels.adult
    place = (_titled(row.get("address", "")), _titled(row.get("city", "")), row.get("state"))
    hospital = Hospital(
        code=normalize_name(row.get("code", "")),
        name=_titled(row["name"]) if " " in row["name"] else row["name"],  # UIHC stays so
        short=row.get("short", ""),
        aliases=_several(row.get("aliases", "")),
        groups=tuple(
            g for g in _several(row.get("groups", "").lower()) if g not in BUILT_IN_GROUPS
        ),
        phone=row.get("phone", ""),
        address=joined(*place) if any(place[:2]) else "",
        trauma=(levels.pediatric if children_only else None) or levels.adult,
        trauma_center=is_center,
        helipad=marks.get("helipad"),
        ped=marks.get("ped", levels.mentions_children) or children_only,
        children_only=children_only,
        adults_only=bool(adults_only) and not children_only,
        burn=marks.get("burn", False),
        minutes=_minutes(row["minutes"]) if "minutes" in row else None,
    )
    return Listed(number, hospital, doubts, miles)


def _trauma(row: Mapping[str, str]) -> tuple[TraumaLevels, list[str]]:
    """The levels, and a remark for any wording that gave none."""
    stated, for_children = row.get("trauma", ""), row.get("ped-trauma", "")
    levels = trauma_levels(stated)
    own = trauma_levels(for_children)
    pediatric = own.adult or own.pediatric or levels.pediatric
    mentions = levels.mentions_children or bool(pediatric or as_yes_or_no(for_children))
    levels = TraumaLevels(levels.adult, pediatric, mentions)
    is_plain = as_yes_or_no(stated) is not None or says_nothing(stated)
    unread = not (is_plain or levels.adult or trauma_levels(stated).pediatric)
    return levels, [f'The list gives its trauma level as "{stated}"'] if unread else []


def _only_for_children(row: Mapping[str, str], levels: TraumaLevels) -> tuple[bool, str]:
    """Whether adults should be kept away, and why, where the list does not say so outright."""
    if "children-only" in row:
        return yes_or_no(row["children-only"], "children-only"), ""
    if _CHILDREN.search(row.get("type", "")):
        return True, ""
    undo = "If it also takes adults, remove children_only"
    if _CHILDREN.search(row["name"]) and levels.adult and levels.pediatric:
        return (
            False,
            "Its name says children, but it has an adult level too. Check that it takes adults",
        )
    if _ONLY_CHILDREN.search(row["remarks"]):
        return True, f"Set to children only, because of a remark in its row. {undo}"
    if _CHILDREN.search(row["name"]):
        return True, f"Set to children only, because of its name. {undo}"
    if levels.pediatric and not levels.adult:
        return True, f"Set to children only, as its only trauma level is pediatric. {undo}"
    return False, ""


def _minutes(text: str) -> int:
    if match := re.fullmatch(r"([0-9]{1,4})(?:[.,]0+)? ?(?:m|mins?|minutes)?", text, re.I):
        return int(match[1])
    raise InputError(f'"{text}" is not a whole number of minutes.', field="minutes")


def _several(text: str) -> tuple[str, ...]:
    return tuple(filter(None, map(str.strip, re.split("[,;]", text))))


def _titled(text: str) -> str:
    """HIFLD writes in capitals. Any other spelling is kept."""

    def word(match: re.Match[str]) -> str:
        if match[0] in _CAPITALS:
            return match[0]
        if match.start() and match[0] in _SMALL_WORDS:
            return match[0].lower()
        return match[0].capitalize()

    return re.sub(r"[\w'\u2019]+", word, text) if text.isupper() else text


def _give_codes(result: HospitalList) -> None:
    """A list's own codes stand. The rest are initials, numbered where two would be the same."""
    taken = dict(CARRIERS)
    for entry in list(result.hospitals):
        names = list(
            filter(None, map(normalize_name, (entry.hospital.code, *entry.hospital.aliases)))
        )
        if used := next((n for n in names if n in taken or names.count(n) > 1), None):
            cause = f"{used} already stands for {taken.get(used, 'this hospital')}."
            result.bad.append(BadRow(entry.row, result.layout.heading_of("code"), cause))
            result.hospitals.remove(entry)
        else:
            taken |= dict.fromkeys(names, f"the hospital in row {entry.row}")
    for index, entry in enumerate(result.hospitals):
        if not entry.hospital.code:
            stem = _initials(entry.hospital.name)
            numbered = (f"{stem}{number}" if number > 1 else stem for number in count(1))
            code = next(code for code in numbered if code not in taken)
            taken[code] = entry.hospital.name
            hospital = msgspec.structs.replace(entry.hospital, code=code)
            result.hospitals[index] = entry._replace(hospital=hospital)


def _initials(name: str) -> str:
    words = [word for word in re.findall(r"[A-Z][A-Z']*", name.upper()) if word not in _SMALL_WORDS]
    return (
        normalize_name(words[0])[:4] if len(words) == 1 else "".join(w[0] for w in words[:5]) or "H"
    )


def _toml(entry: Listed) -> str:
    # JSON writes clean strings, lists, numbers and booleans just as TOML does.
    pairs = msgspec.to_builtins(entry.hospital).items()
    lines = [f"{key} = {json.dumps(value, ensure_ascii=False)}" for key, value in pairs]
    distance = [] if entry.miles is None else [f"{entry.miles:.1f} miles in a straight line"]
    return "\n".join(
        ["[[hospitals]]", *(f"# {remark}" for remark in (*distance, *entry.doubts)), *lines, ""]
    )
