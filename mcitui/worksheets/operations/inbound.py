"""One hospital: its phone, its beds, and who is coming to it."""

from collections import Counter
from collections.abc import Callable, Sequence
from datetime import datetime

from mcitui.common.text import joined
from mcitui.incident import Incident
from mcitui.model import Patient, Status
from mcitui.rules.radio import by_color
from mcitui.worksheets.cells import Cells, PatientRows, complaint_cell, patient_category_cell
from mcitui.worksheets.formatting import line, span
from mcitui.worksheets.operations.hospitals import beds_left, poll_line, status_text
from mcitui.worksheets.sheet import Column, Field, Fields, Prose, Row, Sheet, Table

_WHO = (*map(Column, ("Tag", "Category", "Age")), Column("Complaint", wraps=True))


def sheet(incident: Incident, now: datetime, code: str) -> Sheet:
    destination = incident.hospitals.get(code)
    if destination is None:  # the entry that added it was undone
        return Sheet("inbound", "Inbound", [Prose("", [f"There is no hospital {code} now."])])
    hospital = destination.hospital
    other_status = "/divert" if destination.status == "open" else "/open"
    beds = beds_left(incident, destination) or "not reported"
    fields = [
        Field("Phone", hospital.phone, line("/hospital", code)),
        Field("Status", status_text(destination, now), line(other_status, code)),
        Field("Beds left", beds, poll_line(incident, destination)),
    ]
    if destination.liaison:
        fields.append(Field("Liaison", destination.liaison, line("/liaison", code)))

    def ride(patient: Patient) -> Cells:
        leg = patient.legs[-1]
        return [
            incident.unit_label(leg.unit),
            incident.clock(leg.left),
            incident.clock(leg.arrived or leg.due),
        ]

    def table(
        title: str, status: Status, headings: Sequence[str], more: Callable[[Patient], Cells]
    ) -> Table:
        patients = [p for p in incident.census[code].patients.values() if p.status is status]
        patients.sort(key=lambda patient: patient.leg.order if patient.leg else patient.order)
        return _table(incident, title, patients, headings, more)

    inbound = table("Inbound", Status.EN_ROUTE, ("Unit", "Departed", "ETA"), ride)
    others = (
        table(
            "Assigned, still on scene", Status.ON_SCENE, ["Wait"], lambda p: [span(now - p.tallied)]
        ),
        table("Arrived", Status.ARRIVED, ("Unit", "Departed", "Arrived"), ride),
    )
    about = Fields(f"{hospital.name} ({code})", fields)
    return Sheet("inbound", "Inbound", [about, inbound, *(other for other in others if other.rows)])


def _table(
    incident: Incident,
    title: str,
    patients: Sequence[Patient],
    headings: Sequence[str],
    more: Callable[[Patient], Cells],
) -> Table:
    def row(patient: Patient) -> Row:
        category = patient_category_cell(incident.plan, patient)
        cells = [patient.tag, category, patient.profile, complaint_cell(patient), *more(patient)]
        arrived = line("/arrived", patient.tag) if patient.status is Status.EN_ROUTE else ""
        return Row(patient.id, cells, do=arrived, edit=f"/edit {patient.tag}", patient=patient.tag)

    colors = by_color(incident.plan, Counter(p.category for p in patients)) if patients else ""
    columns = [*_WHO, *map(Column, headings)]
    return Table(
        joined(title, colors, by=": "), columns, PatientRows(patients, row), "Nobody", terse=True
    )
