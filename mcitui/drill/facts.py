"""What a radio call says, in a form that can be checked against anyone's record.

A fact is read from a record as a few words, and two records agree when the words do. Complaints
and names are free text, so they are never compared.
"""

import re
from typing import Literal, NamedTuple, get_args

from msgspec import Struct

from mcitui.common.text import joined
from mcitui.incident import Incident
from mcitui.incident.units import Unit
from mcitui.model import CARRIERS, COLORS, Category, Patient, Status
from mcitui.rules.alarms import assess, estimate

PatientTopic = Literal[
    "color", "age and sex", "condition", "decon", "band", "tags", "status", "arrival"
]
OtherTopic = Literal["unit", "beds", "divert", "walk-ins", "size-up", "declaration", "alarm"]

_PATIENT_TOPICS = get_args(PatientTopic)
NOTHING = "nothing"
UNTAGGED = "U1"  # the true record's id for the one patient who is called in with no tag


class CallFact(NamedTuple):
    topic: PatientTopic | OtherTopic
    subject: str = ""  # a tag, a unit's name or a hospital's code

    @property
    def is_about_patient(self) -> bool:
        return self.topic in _PATIENT_TOPICS


class Item(NamedTuple):
    """One line that a call asks for, and the facts that it puts in the record."""

    line: str
    facts: tuple[CallFact, ...]


class Order(Struct, frozen=True):
    """A load to send. With no unit, it takes back the order that sent these patients."""

    tags: tuple[str, ...]
    unit: str | None = None
    hospital: str | None = None


class Mismatch(NamedTuple):
    fact: CallFact
    happened: str
    recorded: str


def compare(truth: Incident, record: Incident, fact: CallFact) -> Mismatch | None:
    happened, recorded = _read(truth, fact), _read(record, fact)
    return None if happened == recorded else Mismatch(fact, happened, recorded)


def subject_name(incident: Incident, fact: CallFact) -> str:
    if fact.topic in ("beds", "divert", "walk-ins"):
        return incident.hospital_label(fact.subject)
    if fact.subject == UNTAGGED:
        return "the untagged patient"
    return fact.subject or f"the {fact.topic}"


def unit_number(name: str) -> str:
    """Simulated units all differ in number, so `m12` and `Medic 12` can be taken for one."""
    return re.sub(r"\D", "", name)


def unit_numbered_like(incident: Incident, name: str) -> Unit | None:
    number = unit_number(name)
    alike = [unit for unit in incident.units.values() if unit_number(unit.name) == number]
    return max(alike, key=lambda unit: unit.kind is not None, default=None)


def with_own_names(incident: Incident, line: str) -> str:
    """The line, with its units and its untagged patient renamed to match this record."""

    def own_name(named: re.Match[str]) -> str:
        unit = unit_numbered_like(incident, named[0])
        return unit.name.lower() if unit else named[0]

    match line.split():
        case ["/retag", old, new] if patient := find(incident, old):
            # The new tag may have been tallied as someone else.
            return f"{'/same' if incident.find(new) else '/retag'} {patient.tag} {new}"
    return re.sub(r"(?i)\b(medic|ambulance|bus|air) ?\d+", own_name, line)


def find(incident: Incident, tag: str) -> Patient | None:
    """An undo uses up an id, so the untagged patient is the one since tagged, or the latest."""
    if tag != UNTAGGED:
        return incident.find(tag)
    untagged = (p for p in incident.patients if any("~" in key for key in p.keys))
    return max(
        untagged, key=lambda patient: (bool(patient.other_tags), patient.order), default=None
    )


def same_patient(incident: Incident, patient: Patient) -> Patient | None:
    """Find another record's patient in this one, by any tag that they have had."""
    tags = [patient.tag, *patient.other_tags]
    tags += [UNTAGGED] * any("~" in key for key in patient.keys)
    return next(filter(None, (find(incident, tag) for tag in tags)), None)


def _read(incident: Incident, fact: CallFact) -> str:
    if fact.is_about_patient:
        patient = find(incident, fact.subject)
        return _of_patient(incident, patient, fact) if patient else NOTHING
    match fact.topic:
        case "unit":
            return _of_unit(unit_numbered_like(incident, fact.subject))
        case "size-up":
            size = estimate(incident)
            return f"{size.total()} patients, {size[Category.RED]} red" if size else NOTHING
        case "declaration":
            return f"MCI {incident.scene.mci_status}" if incident.scene.mci_status else NOTHING
        case "alarm":
            level = assess(incident).declared
            return level.name if level else NOTHING
    hospital = incident.hospitals[fact.subject]
    if fact.topic == "divert":
        return {"divert": "on divert"}.get(hospital.status, hospital.status)
    if fact.topic == "walk-ins":
        return f"{hospital.self_presented} on their own" if hospital.self_presented else NOTHING
    poll = hospital.poll
    return joined(*(f"{poll.beds[color]} {color}" for color in COLORS)) if poll else NOTHING


def _of_unit(unit: Unit | None) -> str:
    if unit is None:
        return NOTHING
    # Whether it has left is a fact about its patients.
    place = "" if unit.status in ("staged", "transporting", "at hospital") else unit.status
    back = unit.trips and unit.status == "staged" and "back in staging"
    return joined(unit.kind.upper() if unit.kind else "a unit of no kind", place, back)


def _of_patient(incident: Incident, patient: Patient, fact: CallFact) -> str:
    match fact.topic:
        case "color":
            return incident.plan.distinct_label(patient.category)
        case "age and sex":
            return patient.profile or "no age or sex"
        case "condition":
            return "unstable" if "unstable" in patient.flags else "not unstable"
        case "decon":
            return "contaminated" if "decon" in patient.flags else "not contaminated"
        case "band":
            return f"band {patient.band.upper()}" if patient.band else "no band"
        case "tags":
            return "a new tag on the same patient" if patient.other_tags else "a separate patient"
        case "arrival":
            return "arrived" if patient.status is Status.ARRIVED else "not arrived"
    if patient.status is Status.RELEASED:
        return "refused" if patient.release == "ama" else f"released, {patient.release}"
    if patient.leg is None:
        return "on scene"
    unit = patient.unit or ""
    ride = CARRIERS.get(unit) or (
        f"unit {unit_number(unit) or unit}" if unit else "an unknown unit"
    )
    where = incident.hospital_label(patient.destination)
    return f"left in {ride} for {where}" if where else f"left in {ride}, destination unknown"
