"""The patients in the codes of NEMSIS, for matching with patient care reports.

ePatient.25 needs version 3.5.1, or 3.5.0 with critical patch 5.
"""

from datetime import datetime

from mcitui.common.text import iso
from mcitui.incident import Incident
from mcitui.model import Category, Patient
from mcitui.worksheets.activity.slips import first_category
from mcitui.worksheets.sheet import Column, Row, Sheet, Table

TITLE = "NEMSIS 3.5.1 Patient Columns"

_TRIAGE_TAG = "4303001"
_SHORTEST_ID = 2  # characters that eOutcome.04 takes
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
    rows = [_row(incident, patient) for patient in incident.injured]
    table = Table("", [Column(heading) for heading in _HEADINGS], rows)
    return Sheet("nemsis", TITLE, [table], landscape=True)


def _row(incident: Incident, patient: Patient) -> Row:
    """The first triage and the ride from the scene: a transfer has a care report of its own."""
    first = first_category(incident, patient)
    tag = patient.tag.zfill(_SHORTEST_ID)
    cells = [tag, _TRIAGE_TAG, _INITIAL_TRIAGE.get(first, ""), _SEX[patient.sex]]
    if not patient.legs:
        return Row(patient.id, [*cells, "", "", "", ""])
    leg = patient.legs[0]
    ride = [iso(leg.left), iso(leg.arrived), leg.unit or "", leg.hospital or ""]
    return Row(patient.id, [*cells, *ride])
