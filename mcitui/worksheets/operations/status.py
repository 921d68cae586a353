"""The present state, for `mcitui status`. The JSON's keys are a public contract."""

from datetime import datetime

from mcitui.common.text import iso
from mcitui.incident import Incident
from mcitui.model import COLORS, COUNTED, Category, Destination, Leg, Patient
from mcitui.rules.alarms import assess
from mcitui.rules.audit import problems
from mcitui.worksheets.formatting import patient_totals
from mcitui.worksheets.operations import hospitals, tally
from mcitui.worksheets.sheet import Field, Fields, Prose, Sheet

Json = dict[str, object]


def sheet(incident: Incident, now: datetime) -> Sheet:
    alarm = assess(incident)
    summary = [
        Field("Patients", patient_totals(incident)),
        Field("MCI", incident.scene.mci_status or ("by the plan" if alarm.mci else "no")),
        Field("Level called for", alarm.level.name if alarm.level else "none"),
        Field("Closed", "yes" if incident.scene.closed else "no"),
    ]
    found = [problem.text for problem in problems(incident, now)]
    blocks = [
        Fields("", summary),
        *tally.sheet(incident, now, "time").blocks,
        hospitals.brief_board(incident, now),
        Prose("Problems", found or ["None"]),
    ]
    return Sheet("status", "Status", blocks, landscape=True)


def as_json(incident: Incident, now: datetime) -> Json:
    alarm, header = assess(incident), incident.header
    return {
        "incident": {
            "name": incident.name,
            "plan": header.plan.id,
            "drill": header.drill,
            "closed": incident.scene.closed is not None,
            "started": iso(header.started),
        },
        "counts": {
            **{category.value: incident.counts[category] for category in COUNTED},
            "patients": incident.counts.total(),
            "uninjured": incident.uninjured,
        },
        "alarm": {
            "mci": alarm.mci,
            "level": alarm.level.number if alarm.level else None,
            "name": alarm.level.name if alarm.level else None,
            "ambulances": alarm.ambulances,
        },
        "patients": [_patient(patient) for patient in incident.patients],
        "hospitals": [_hospital(incident, known) for known in incident.hospitals.values()],
        "units": [
            {"name": unit.name, "kind": unit.kind, "status": unit.status.replace(" ", "_")}
            for unit in incident.units_in_order
        ],
        "problems": [
            {"kind": problem.kind, "text": problem.text, "tags": list(problem.tags)}
            for problem in problems(incident, now)
        ],
    }


def _patient(patient: Patient) -> Json:
    age = patient.age
    return {
        "tag": patient.tag,
        "other_tags": list(patient.other_tags),
        "category": None if patient.category is Category.UNTRIAGED else patient.category.value,
        "age": int(age) if age is not None and age == int(age) else age,
        "sex": patient.sex,
        "complaint": patient.complaint or None,
        "name": patient.name or None,
        "status": patient.status.value,
        "unit": patient.unit,
        "destination": patient.destination,
        "departed": iso(patient.leg.left if patient.leg else None) or None,
        "release": patient.release,
        "flags": sorted(patient.flags),
        "legs": [_leg(leg) for leg in patient.legs],
    }


def _leg(leg: Leg) -> Json:
    times = {"departed": iso(leg.left) or None, "arrived": iso(leg.arrived) or None}
    return {"unit": leg.unit, "destination": leg.hospital, **times}


def _hospital(incident: Incident, destination: Destination) -> Json:
    sent = incident.census[destination.code].sent
    beds = destination.poll.beds if destination.poll else {}
    return {
        "code": destination.code,
        "name": destination.hospital.name,
        "status": destination.status,
        "beds": {color.value: beds.get(color) for color in COLORS},
        "sent": {color.value: sent[color] for color in COLORS},
        "sent_in_all": sent.total(),
    }
