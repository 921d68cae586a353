"""The patients in the codes of NEMSIS 3.5, for matching with patient care reports."""

from datetime import datetime

from mcitui.common.text import iso
from mcitui.incident import Incident
from mcitui.model import Category, Patient
from mcitui.worksheets.sheet import Column, Row, Sheet, Table

TITLE = "NEMSIS 3.5 Patient Columns"

_TRIAGE_TAG = "4303001"
_INITIAL_TRIAGE = {
    Category.RED: "2708001",
    Category.YELLOW: "2708003",
    Category.GREEN: "2708005",
    Category.GRAY: "2708007",
    Category.BLACK: "2708009",
}
_SEX = {"F": "9919001", "M": "9919003", None: "9919005"}
_HEADINGS = (
    *("eOutcome.04", "eOutcome.03", "eScene.08", "ePatient.25", "eTimes.09", "eTimes.11"),
    *("Unit", "Destination"),
)


def sheet(incident: Incident, now: datetime) -> Sheet:
    rows = [_row(patient) for patient in incident.injured]
    table = Table("", [Column(heading) for heading in _HEADINGS], rows)
    return Sheet("nemsis", TITLE, [table], landscape=True)


def _row(patient: Patient) -> Row:
    """The first triage and the ride from the scene: a transfer has a care report of its own."""
    first = patient.assessments[0].category if patient.assessments else Category.UNTRIAGED
    cells = [patient.tag, _TRIAGE_TAG, _INITIAL_TRIAGE.get(first, ""), _SEX[patient.sex]]
    if not patient.legs:
        return Row(patient.id, [*cells, "", "", "", ""])
    leg = patient.legs[0]
    ride = [iso(leg.left), iso(leg.arrived), leg.unit or "", leg.hospital or ""]
    return Row(patient.id, [*cells, *ride])
