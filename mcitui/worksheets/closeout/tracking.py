"""The patient tracking log. As a spreadsheet, `mcitui import` reads it back unchanged."""

from collections.abc import Iterator
from datetime import datetime

from mcitui.common.text import age_text, iso, joined
from mcitui.incident import Incident
from mcitui.model import Patient, Status
from mcitui.worksheets.activity.slips import real_assessments, real_other_tags
from mcitui.worksheets.agency import as_agency_form
from mcitui.worksheets.cells import Cells, dated_cell, patient_category_cell
from mcitui.worksheets.closeout.whereabouts import outcome
from mcitui.worksheets.formatting import RELEASES, patient_totals
from mcitui.worksheets.sheet import Cell, Column, Row, Sheet, Table

TITLE = "Patient Tracking Log"

ON_PAPER = (
    Column("Tag"),
    Column("Name", wraps=True),
    Column("Category"),
    Column("Age"),
    Column("Sex"),
    Column("Complaint", wraps=True),
    Column("Unit"),
    Column("Destination"),
    Column("Departed"),
    Column("Status"),
    Column("Notes", wraps=True),
)
# Paper gathers these under Notes. A spreadsheet's own Notes column takes the place of that one.
_APART = ("Notes", "Other tags", "Family", "Band", "Flags", "Tallied", "Arrived", "Release")
_HISTORY = ("Triage history", "Ride history")  # filled in after a re-triage or a transfer
_COLUMNS = (*ON_PAPER, *(Column(heading, only="spreadsheet") for heading in _APART + _HISTORY))


def sheet(incident: Incident, now: datetime) -> Sheet:
    rows = [_row(incident, patient) for patient in incident.patients]
    table = Table(patient_totals(incident), _COLUMNS, rows, blank_rows=0 if rows else 19)
    return as_agency_form(incident, Sheet("tracking", TITLE, [table], landscape=True, is_list=True))


def who(incident: Incident, patient: Patient) -> Cells:
    """The cells from Tag to Complaint."""
    category, age = patient_category_cell(incident.plan, patient), age_text(patient.age)
    return [patient.tag, patient.name, category, age, patient.sex or "", patient.complaint]


def remarks(incident: Incident, patient: Patient) -> Iterator[str]:
    """What whoever takes over the patient should know, beyond the complaint."""
    yield from sorted(patient.flags)
    if other_tags := real_other_tags(incident, patient):
        issued = {incident.tags.tag_of(key) for key in patient.keys if "~" in key}
        how = "recorded as" if issued.issuperset(other_tags) else "tagged"
        yield f"also {how} {', '.join(other_tags)}"
    if patient.band:
        yield f"band {patient.band}"
    triaged = real_assessments(incident, patient)
    if triaged and (first := triaged[0]).category != patient.category:
        yield f"first triaged {incident.plan.label(first.category)} {incident.clock(first.at)}"
    if patient.family:
        yield f"family {patient.family}"


def _row(incident: Incident, patient: Patient) -> Row:
    notes = (patient.notes, *remarks(incident, patient), *_movements(incident, patient))
    leg = patient.leg
    cells: Cells = [
        *who(incident, patient),
        unit_cell(incident, patient.unit),
        _destination(incident, patient),
        dated_cell(incident, patient.left_scene),
        Cell(_status(incident, patient), exact=patient.status.value),
        joined(*notes, by="; "),
        patient.notes,
        ", ".join(real_other_tags(incident, patient)),
        patient.family,
        patient.band,
        ", ".join(sorted(patient.flags)),
        iso(patient.tallied),
        iso(leg.arrived if leg else None),
        patient.release or "",
        _triage_history(patient),
        _ride_history(patient),
    ]
    return Row(patient.id, cells, patient=patient.tag)


def _triage_history(patient: Patient) -> str:
    steps = [f"{step.category.value} ({iso(step.at)})" for step in patient.assessments]
    return "; ".join(steps) if len(steps) > 1 else ""


def _ride_history(patient: Patient) -> str:
    rides = [
        f"{leg.unit or '?'} to {leg.hospital or '?'} "
        f"({iso(leg.left) or '?'} to {iso(leg.arrived) or '?'})"
        for leg in patient.legs
    ]
    return "; ".join(rides) if len(rides) > 1 else ""


def unit_cell(incident: Incident, unit: str | None) -> Cell:
    return Cell(incident.unit_label(unit), exact=unit or "")


def _destination(incident: Incident, patient: Patient) -> Cell:
    return Cell(incident.hospital_label(patient.destination), exact=patient.destination or "")


def _status(incident: Incident, patient: Patient) -> str:
    if patient.release and not patient.legs:
        return joined(outcome(patient), incident.clock(patient.settled), by=" ")
    moment = patient.settled
    if patient.status is Status.ARRIVED and patient.leg:
        moment = patient.leg.arrived
    words = "transported" if patient.status is Status.EN_ROUTE else patient.status.words
    return joined(words.capitalize(), incident.clock(moment), by=" ")


def _movements(incident: Incident, patient: Patient) -> Iterator[str]:
    if patient.release == "ama":
        yield RELEASES[patient.release]
    if patient.status is Status.MORGUE and patient.morgue:
        yield f"morgue: {patient.morgue}"
    if patient.leg and not patient.destination:
        yield "destination unknown"
    for leg, onward in zip(patient.legs, patient.legs[1:], strict=False):
        where = incident.hospital_label(leg.hospital) or "an unknown place"
        yield joined(f"went to {where}", incident.unit_label(leg.unit), by=" in ")
        yield joined("transferred", incident.clock(onward.left), by=" ")
