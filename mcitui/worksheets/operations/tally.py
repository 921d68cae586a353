"""The patient tally: those waiting, the most urgent on top, and then those gone, newest first."""

import re
from collections.abc import Callable, Sequence
from datetime import datetime
from operator import attrgetter
from typing import Any

from mcitui.common.text import joined, listed
from mcitui.incident import Incident
from mcitui.model import Category, Patient, Status
from mcitui.rules import loads
from mcitui.worksheets.cells import Cells, PatientRows, complaint_cell, patient_category_cell
from mcitui.worksheets.formatting import hospital_name, span
from mcitui.worksheets.sheet import Column, Row, Sheet, Table, Tone

BY_PRIORITY = "priority"

_SORT_KEYS: dict[str, Callable[[Patient], Any]] = {
    "tag": lambda patient: _naturally(patient.tag),
    "time": attrgetter("order"),
    "category": lambda patient: (not patient.waiting, patient.category.rank),
    "destination": lambda patient: patient.destination or "",
    "unit": lambda patient: _naturally(patient.unit or ""),
}
ORDERS = (BY_PRIORITY, *_SORT_KEYS)

_ABOUT = (20, 56)  # the least and greatest width kept for the complaint and name
_SAMPLE = 200  # patients measured for those widths
_FLAG = len("+unstable ")

_EMPTY = (
    "No patients yet. Type what you hear, then press Enter:\n"
    "  4869 red 34f chest wound     a tag, a color, and whatever else you know\n"
    "  ? yellow                     a patient with no tag\n"
    "  /unit Medic 12 als           a unit checks in at staging\n"
    "  4869 > medic 12 HOSPITAL     they left; with no hospital, the plan picks\n\n"
    "When there is a moment:\n"
    "  /estimate 20                 your size-up\n"
    "  /poll                        each hospital's beds\n"
    "  /me Pat Rivera               your name, for the ICS 214"
)


def sheet(incident: Incident, now: datetime, order: str = BY_PRIORITY) -> Sheet:
    if not incident.patients:
        tables = [Table("", [], [], f"{_EMPTY}\n\n{_about_plan(incident)}")]
    elif order == BY_PRIORITY:
        columns = _columns(incident)
        tables = [_on_scene(incident, now, columns), *filter(None, [_gone(incident, columns)])]
    else:
        tables = [_everyone(incident, now, order)]
    return Sheet("tally", "Patient Tally", tables)


def _about_plan(incident: Incident) -> str:
    """So that a start under the wrong plan is seen before the first patient."""
    hospitals = listed((place.hospital.label for place in incident.hospitals.values()), 5)
    has = f"Hospitals: {hospitals}" if hospitals else "It has no hospitals: /hospital adds one"
    return f"The plan is {incident.plan.name}. Not yours? Type /plan.\n{has}."


def _columns(incident: Incident) -> list[Column]:
    """The same widths in both tables, so that they read as one."""
    labels = [incident.plan.label(category) for category in +incident.counts]
    labels += ["UNINJURED"] if incident.uninjured else []
    sample = incident.patients[-_SAMPLE:]
    longest = max(len(p.complaint) + len(p.name) + _FLAG * len(p.flags) for p in sample)
    return [
        Column("", min_width=max(len(patient.tag) for patient in sample)),
        Column("", min_width=max(map(len, labels))),
        Column("", min_width=len("34 F")),
        Column("", wraps=True, min_width=min(max(longest + len(" · "), _ABOUT[0]), _ABOUT[1])),
        Column("", number=True, min_width=len("1402")),
        Column("", min_width=len("needs ALS, only BLS staged")),
    ]


def _who(incident: Incident, patient: Patient) -> Cells:
    category = patient_category_cell(incident.plan, patient)
    about = [complaint_cell(patient), patient.name]
    if not patient.waiting:  # families ask by name, and the cell's end may be cut off
        about.reverse()
    return [patient.tag, category, patient.profile, joined(*about, by=" · ")]


def _on_scene(incident: Incident, now: datetime, columns: Sequence[Column]) -> Table:
    # A stack of tags scanned and not yet triaged must not push a red out of sight.
    queue, untriaged = loads.queue(incident), incident.on_scene[Category.UNTRIAGED]
    reds_end = untriaged + incident.on_scene[Category.RED]
    waiting = [*queue[untriaged:reds_end], *queue[:untriaged], *queue[reds_end:]]
    dead = []
    if incident.on_scene[Category.BLACK]:
        black = Category.BLACK
        dead = [p for p in incident.patients if p.category is black and p.status is Status.ON_SCENE]
    load = loads.next_load(incident)
    next_to_go = {patient.id for patient in load.patients} if load and load.unit else set()

    def row(patient: Patient) -> Row:
        wait, plan, urgent = "", "dead on scene", False
        if patient.waiting:
            wait, plan = span(now - patient.tallied), hospital_name(incident, patient.assigned)
            plan = plan and f"for {plan}"
        if load and patient.id in next_to_go:
            plan = f"next: {incident.unit_label(load.unit)}"
        elif patient.category is Category.RED and (needs := loads.unit_needed(incident, patient)):
            plan, urgent = joined(needs, plan), True
        return _row(
            patient, [*_who(incident, patient), wait, plan], "attention" if urgent else "plain"
        )

    title = joined(f"Waiting: {len(waiting)}", dead and f"dead on scene: {len(dead)}", by=" · ")
    return Table(title, columns, PatientRows([*waiting, *dead], row), "Nobody", terse=True)


def _gone(incident: Incident, columns: Sequence[Column]) -> Table | None:
    def row(patient: Patient) -> Row:
        unit, hospital = _ride(incident, patient)
        where = f"{'at' if patient.status is Status.ARRIVED else 'to'} {hospital}"
        outcome = joined(unit, where, by=" ") if patient.legs else _outcome(patient)
        return _row(
            patient, [*_who(incident, patient), incident.clock(_gone_at(patient)), outcome], "quiet"
        )

    on_scene = Status.ON_SCENE  # looked up once, since this runs over everyone after each entry
    gone = [patient for patient in incident.patients if patient.status is not on_scene]
    gone.sort(key=_gone_at)
    gone.reverse()
    title = f"Departed or released: {len(gone)}"
    return Table(title, columns, PatientRows(gone, row), terse=True) if gone else None


def _gone_at(patient: Patient) -> datetime:
    leg = patient.legs[-1] if patient.legs else None
    return patient.settled or (leg and (leg.left or leg.arrived)) or patient.tallied


def _everyone(incident: Incident, now: datetime, order: str) -> Table:
    def row(patient: Patient) -> Row:
        here = patient.status is Status.ON_SCENE
        status = f"wait {span(now - patient.tallied)}" if patient.waiting else _outcome(patient)
        departed = incident.clock(patient.leg.left) if patient.leg else ""
        cells = [*_who(incident, patient), *_ride(incident, patient), departed, status]
        return _row(patient, cells, "plain" if here else "quiet")

    columns = [
        *map(Column, ("Tag", "Category", "Age")),
        Column("Complaint", wraps=True),
        *map(Column, ("Unit", "Destination", "Departed", "Status")),
    ]
    patients = sorted(incident.patients, key=_SORT_KEYS[order])
    return Table(f"Patients by {order}", columns, PatientRows(patients, row), terse=True)


def _ride(incident: Incident, patient: Patient) -> tuple[str, str]:
    hospital = hospital_name(incident, patient.destination) or ("unknown" if patient.legs else "")
    return incident.unit_label(patient.unit), hospital


def _outcome(patient: Patient) -> str:
    if patient.status is Status.ON_SCENE:
        return "dead"
    return "refused" if patient.release == "ama" else patient.status.words


def _row(patient: Patient, cells: Cells, tone: Tone) -> Row:
    if patient.disputes or (patient.legs and patient.destination is None):
        tone = "attention"
    return Row(patient.id, cells, tone, edit=f"/edit {patient.tag}", patient=patient.tag)


def _naturally(name: str) -> str:
    """So that M2 comes before M10."""
    return re.sub("[0-9]+", lambda digits: digits[0].zfill(20), name)
