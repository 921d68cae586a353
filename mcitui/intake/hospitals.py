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
from mcitui.intake.cells import yes_or_no
from mcitui.intake.columns import BadRow, Layout, Vocabulary, find_layout
from mcitui.intake.geography import Point, county_key, miles_between, point, state_key
from mcitui.intake.tables import Table
from mcitui.model import CARRIERS, Hospital
from mcitui.plans.schema import BUILT_IN_GROUPS

HOSPITAL_FIELDS = Vocabulary(
    "hospitals",
    "name",
    {
        "name": "hospital,hospital name,facility,facility name,receiving facility",
        "code": "abbreviation,abbr,abbrev,hospital code",
        "short": "short name",
        "aliases": "alias,also known as,aka",
        "groups": "group,tier",
        "phone": "telephone,tel,ed phone,er phone",
        "address": "street,street address",
        "city": "town,city/town",
        "state": "st",
        "county": "county name,parish,county/parish",
        "type": "hospital type,facility type",
        "status": "",
        "latitude": "lat",
        "longitude": "lon,long,lng",
        "trauma": "trauma level,level,trauma center,trauma designation",
        "helipad": "heliport,helicopter pad,pad",
        "ped": "peds,pediatric,pediatrics,paediatric",
        "children-only": "pediatric only,peds only",
        "burn": "burns,burn center,burn unit",
        "minutes": "min,mins,drive time,travel time,transport time,minutes away,drive minutes",
    },
)

_MISSING = {"NOT AVAILABLE", "-999", "N/A", "NA", "UNKNOWN", "-", "?"}
_NO_EMERGENCIES = re.compile(r"psychiatric|rehab|long.term|chronic", re.I)
_LEVELS = {"I": 1, "II": 2, "III": 3, "IV": 4, "V": 5} | {str(n): n for n in range(1, 6)}
_LEVEL = re.compile(r"\b(?:L|LEVEL)?(IV|V|I{1,3}|[1-5])(?:\.0)?\b")
_PEDIATRIC = re.compile(r"\bPA?ED")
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
    remarks: Sequence[str]
    miles: float


class HospitalList(Struct):
    layout: Layout
    hospitals: list[Listed] = []  # nearest first, given a point
    unfit: list[str] = []  # closed, or not for emergencies
    bad: list[BadRow] = []

    def as_toml(self) -> str:
        return "\n".join(map(_toml, self.hospitals))


def read_hospitals(
    table: Table, area: Area, *, mapping: Mapping[str, str] = {}, tab: str = ""
) -> HospitalList:
    layout = find_layout(table, HOSPITAL_FIELDS, mapping, tab)
    needs = {"name": True, "state": area.states, "county": area.counties}
    for name, needed in (needs | dict.fromkeys(("latitude", "longitude"), area.near)).items():
        if needed and not layout.heading_of(name):
            raise InputError(f'{table.name} has no {name} column. Map one: "Their heading={name}".')
    result = HospitalList(layout, bad=list(layout.bad))
    for line in layout.lines:
        cells = ((column.field, clean(column.of(line))) for column in reversed(layout.columns))
        row = {name: text for name, text in cells if text and text.upper() not in _MISSING}
        try:
            if (miles := _distance_within(area, row)) is None:
                continue
            if why := _unfit(row):
                result.unfit.append(f"{_titled(row.get('name', 'One'))} ({why})")
            else:
                result.hospitals.append(_listed(line.number, row, miles, area))
        except InputError as refusal:
            result.bad.append(BadRow(line.number, layout.heading_of(refusal.field), str(refusal)))
    result.hospitals.sort(key=lambda each: each.miles)
    _give_codes(result)
    return result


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
    if normalize_name(row.get("status", "")) == "CLOSED":
        return "closed"
    return row["type"].lower() if _NO_EMERGENCIES.search(row.get("type", "")) else ""


def _listed(number: int, row: Mapping[str, str], miles: float, area: Area) -> Listed:
    if not normalize_name(row.get("name", "")):
        raise InputError("The hospital has no name.", field="name")
    marks = {
        name: yes_or_no(row[name], name)
        for name in ("helipad", "ped", "children-only", "burn")
        if name in row
    }
    remarks = [f"{miles:.1f} miles in a straight line"] if area.near else []
    stated = row.get("trauma", "")
    adult, pediatric = _trauma_levels(stated)
    is_center = normalize_name(stated) in ("Y", "YES", "X", "TRUE")
    children_only = marks.get("children-only", "CHILDREN" in row.get("type", "").upper())
    if not (adult or is_center or normalize_name(stated) in ("", "N", "NO", "NONE", "FALSE", "0")):
        remarks.append(f'The list gives its trauma level as "{stated}"')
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
        trauma=adult or (pediatric if children_only else None),
        trauma_center=is_center,
        helipad=marks.get("helipad"),
        ped=marks.get("ped", bool(_PEDIATRIC.search(stated.upper()))) or children_only,
        children_only=children_only,
        burn=marks.get("burn", False),
        minutes=_minutes(row["minutes"]) if "minutes" in row else None,
    )
    return Listed(number, hospital, remarks, miles)


def _trauma_levels(text: str) -> tuple[int | None, int | None]:
    """For adults and for children, from the like of `LEVEL I, LEVEL II PEDIATRIC`."""
    adult, pediatric = [], []
    for part in re.split(r"[,;/]|(?<=.)(?<!PEDIATRIC )(?=LEVEL)", text.upper()):
        if (level := _LEVEL.search(part)) and "REHAB" not in part:
            for_children = _PEDIATRIC.search(part)
            if for_children:
                pediatric.append(_LEVELS[level[1]])
            if not for_children or "ADULT" in part:
                adult.append(_LEVELS[level[1]])
    return min(adult, default=None), min(pediatric, default=None)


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

    return re.sub(r"[\w']+", word, text) if text.isupper() else text


def _give_codes(result: HospitalList) -> None:
    """A list's own codes stand. The rest are initials, numbered where two would be the same."""
    taken = dict(CARRIERS)
    for each in list(result.hospitals):
        names = list(
            filter(None, map(normalize_name, (each.hospital.code, *each.hospital.aliases)))
        )
        if used := next((n for n in names if n in taken or names.count(n) > 1), None):
            cause = f"{used} already stands for {taken.get(used, 'this hospital')}."
            result.bad.append(BadRow(each.row, result.layout.heading_of("code"), cause))
            result.hospitals.remove(each)
        else:
            taken |= dict.fromkeys(names, f"the hospital in row {each.row}")
    for index, each in enumerate(result.hospitals):
        if not each.hospital.code:
            stem = _initials(each.hospital.name)
            numbered = (f"{stem}{number}" if number > 1 else stem for number in count(1))
            code = next(code for code in numbered if code not in taken)
            taken[code] = each.hospital.name
            hospital = msgspec.structs.replace(each.hospital, code=code)
            result.hospitals[index] = each._replace(hospital=hospital)


def _initials(name: str) -> str:
    words = [word for word in re.findall(r"[A-Z][A-Z']*", name.upper()) if word not in _SMALL_WORDS]
    return (
        normalize_name(words[0])[:4] if len(words) == 1 else "".join(w[0] for w in words[:5]) or "H"
    )


def _toml(each: Listed) -> str:
    # JSON writes clean strings, lists, numbers and booleans just as TOML does.
    pairs = msgspec.to_builtins(each.hospital).items()
    lines = [f"{key} = {json.dumps(value, ensure_ascii=False)}" for key, value in pairs]
    return "\n".join(["[[hospitals]]", *(f"# {remark}" for remark in each.remarks), *lines, ""])
