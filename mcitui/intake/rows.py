"""The rows of a list of patients, each read into what it says of one person."""

import hashlib
import re
from collections import Counter
from collections.abc import Collection, Mapping
from datetime import date, datetime
from typing import Any

from msgspec import Struct

from mcitui.common.errors import InputError
from mcitui.common.text import age_text, date_and_time, joined, normalize_name, profile_text
from mcitui.incident import Incident
from mcitui.intake.cells import CellReader, Said
from mcitui.intake.columns import BadRow, Column, Layout, Vocabulary
from mcitui.intake.tables import Line
from mcitui.intake.times import Calendar, writes_day_first
from mcitui.model import Category, Flag, Release, Sex, Status

PATIENT_FIELDS = Vocabulary(
    "patients",
    "tag",
    {
        "tag": "tags,triage tag,tag id,triage tag id,mettag,smart tag,patient tag,tracking,barcode,"
        "patient id,tracking id,triage id,pt tag,pt id",
        "category": "cat,triage,triage category,priority,triage priority,color,colour,triage color,"
        "triage colour,tag color,tag colour,triage status,pri,prio,clr",
        "age": "age/sex,sex/age,age/gender,approx age,est age,age in years",
        "dob": "age/dob,dob/age,age or dob,date of birth,birth date,born",
        "sex": "gender,m/f,f/m",
        "complaint": "chief complaint,complaint/comments,cc,injury,injuries,injury/illness,inj",
        "name": "patient name,pt name,full name",
        "first-name": "first,given name",
        "last-name": "last,surname,family name",
        "unit": "unit id,transporting unit,transport unit,transport unit/agency,ambulance,amb,"
        "ambulance id,ems unit,medic unit,transported by,ambo,medic,rig,squad,vehicle,veh",
        "destination": "dest,hospital,destination hospital,receiving hospital,facility,"
        "receiving facility,transported to,taken to,sent to,hosp,hosp name,hospital name,"
        "dest hosp,dest hospital,hosp dest,hospital/destination,rec hosp,receiving hosp,fac",
        "left": "time left,time left scene,left scene,time enroute,enroute,enroute time,time,"
        "departed,time departed,departure,departure time,time out,transport time,time transported,"
        "dep,dep time,depart,depart time",
        "arrived": "arrival,arrival time,time arrived,time of arrival,arrived at,time in,"
        "arr,arr time",
        "tallied": "time triaged,triage time,time tagged",
        "date": "incident date",
        "status": "transport status,disposition",
        "release": "",
        "notes": "note,comments,comment,remarks",
        "other-tags": "other tag,old tag,previous tag",
        "family": "",
        "band": "wristband,tracking band,wi trac,wi trac band",
        "flags": "",
        "drill": "",
    },
)

_DITTO = re.compile(r"\"|''|[\u201c\u201d\u3003]|ditto|same", re.I)
_DITTO_FIELDS = ("unit", "destination", "left", "arrived", "date")
_DATED_FIELDS = ("date", "left", "arrived", "tallied", "age", "dob")
_ADDED_TO = ("complaint", "notes")


class PatientRow(Struct):
    """What a list says of one person. What it does not say is None or empty."""

    row: int
    fingerprint: str = ""  # which knows a row with no tag when its list comes again
    tag: str = ""
    other_tags: tuple[str, ...] = ()
    category: Category | None = None
    age: float | None = None
    sex: Sex | None = None
    name: str = ""
    complaint: str = ""
    notes: str = ""
    family: str = ""
    band: str = ""
    flags: tuple[Flag, ...] = ()
    unit: str | None = None
    destination: str | None = None
    tallied: datetime | None = None
    left: datetime | None = None
    arrived: datetime | None = None
    status: Status | None = None
    release: Release | None = None
    expected: bool = False  # marked as not arrived
    drill: bool = False
    said: Said = {}

    @property
    def tags(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(filter(None, (self.tag, *self.other_tags))))

    @property
    def profile(self) -> str:
        return profile_text(self.age, self.sex)


def read_rows(
    layout: Layout, incident: Incident, now: datetime, lenient: Collection[str] = ()
) -> tuple[list[PatientRow], list[BadRow]]:
    """One row for each person. A cell of a `lenient` field that cannot be read says nothing."""
    dated = (
        c.of(line) for c in layout.columns if c.field in _DATED_FIELDS for line in layout.lines
    )
    calendar = Calendar(incident.header.started, now, writes_day_first(dated))
    reader = _RowReader(layout, CellReader(incident, calendar), lenient)
    rows: dict[int, PatientRow] = {}
    owners: dict[str, int] = {}
    bad = list(layout.bad)
    for line in layout.lines:
        said, faults = reader.read(line)
        row = PatientRow(line.number, reader.fingerprint(line, said), said=said, **said)
        bad += faults
        if faults or not said.keys() - {"drill"}:
            continue
        if tag := next((tag for tag in row.tags if tag in owners), None):
            try:
                row = _one_person(rows[owners[tag]], row, tag)
            except InputError as refusal:
                bad.append(BadRow(line.number, layout.heading_of("tag"), str(refusal)))
                continue
        rows[row.row] = row
        owners |= dict.fromkeys(row.tags, row.row)
    return list(rows.values()), bad


def same_name(one: str, other: str) -> bool:
    """`Ruiz, Ana`, `ANA RUIZ` and `Ana` may all be one person."""
    first, second = (
        {normalize_name(word) for word in re.split(r"[\s,-]+", n)} for n in (one, other)
    )
    return first <= second or second <= first or normalize_name(one) == normalize_name(other)


class _RowReader:
    def __init__(self, layout: Layout, cells: CellReader, lenient: Collection[str]) -> None:
        self._cells = cells
        self._lenient = lenient
        # The date comes first, since the times depend on it.
        self._columns = sorted(layout.columns, key=lambda column: column.field != "date")
        self._above: dict[Column, str] = {}
        self._seen: Counter[str] = Counter()

    def read(self, line: Line) -> tuple[Said, list[BadRow]]:
        said: Said = {}
        faults = []
        for column in self._columns:
            text = column.of(line)
            if column.field in _DITTO_FIELDS:
                if _DITTO.fullmatch(text):
                    text = self._above.get(column) or text
                self._above[column] = text
            try:
                if text:
                    _add(said, self._cells.read(column.field, text, said.get("date")))
            except InputError as refusal:
                if column.field not in self._lenient:
                    faults.append(BadRow(line.number, column.heading, str(refusal)))
        said.pop("date", None)
        if said.pop("waiting", False):
            _keep_waiting(said)
        if name := joined(said.pop("first-name", ""), said.pop("last-name", ""), by=" "):
            said.setdefault("name", name)
        return said, faults

    def fingerprint(self, line: Line, said: Said) -> str:
        """Rows that are alike in every cell are still two people, so they are counted."""
        if "tag" in said:
            return ""
        text = "\t".join(filter(None, line.cells))
        self._seen[text] += 1
        return hashlib.sha256(f"{self._seen[text]} {text}".encode()).hexdigest()[:12]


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


def _keep_waiting(said: Said) -> None:
    """`waiting` under Unit or Hospital gives way to an outcome, but not to `Arrived: no`."""
    if "release" not in said and ("status" not in said or "expected" in said):
        said["status"] = Status.ON_SCENE


def _one_person(first: PatientRow, second: PatientRow, tag: str) -> PatientRow:
    said = dict(first.said)
    try:
        _add(said, second.said)
    except InputError as refusal:
        text = f"Tag {tag} is also in row {first.row}, perhaps on a different person. {refusal}"
        raise InputError(text) from refusal
    return PatientRow(first.row, first.fingerprint, said=said, **said)


def _shown(value: object) -> str:
    match value:
        case datetime():
            return date_and_time(value)
        case float() | int():
            return age_text(value)
        case date():
            return f"{value:%m/%d/%Y}"
    return str(value)
