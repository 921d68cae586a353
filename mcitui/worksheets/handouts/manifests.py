"""A manifest for each receiving hospital, which shows it no other hospital's patients."""

from collections import Counter
from datetime import datetime

from mcitui.common.errors import InputError
from mcitui.common.text import joined, plural
from mcitui.incident import Incident
from mcitui.model import Leg, Patient
from mcitui.rules.radio import by_color
from mcitui.worksheets.cells import Cells, dated_cell
from mcitui.worksheets.closeout import tracking
from mcitui.worksheets.sheet import Column, Row, Sheet, Table

TITLE = "Hospital Manifest"

_COLUMNS = (
    *tracking.ON_PAPER[:7],
    Column("Destination", only="spreadsheet"),
    Column("Departed"),
    Column("Arrived"),
    Column("Notes", wraps=True),
)


def sheets(incident: Incident, now: datetime, hospital: str = "") -> list[Sheet]:
    """For the hospital with this code, or for each that was sent someone."""
    riders: dict[str, dict[str, tuple[Patient, Leg]]] = {}
    for patient in incident.patients:
        for leg in patient.legs:
            if leg.hospital:
                riders.setdefault(leg.hospital, {})[patient.id] = (patient, leg)
    if not riders and not hospital:
        raise InputError("There is no manifest yet, because nobody has been sent to a hospital.")
    codes = [hospital] if hospital else sorted(riders)
    return [_sheet(incident, code, list(riders.get(code, {}).values())) for code in codes]


def _sheet(incident: Incident, code: str, riders: list[tuple[Patient, Leg]]) -> Sheet:
    riders = sorted(riders, key=lambda rider: rider[1].order)
    colors = Counter(patient.category for patient, _ in riders if not patient.uninjured)
    uninjured = len(riders) - colors.total()
    known = incident.hospitals.get(code)
    title = f"{known.hospital.name if known else code}: {plural(colors.total(), 'patient')}"
    title += f" ({by_color(incident.plan, colors)})" if colors else ""
    title += f" and {uninjured} uninjured" if uninjured else ""
    rows = [_row(incident, patient, leg) for patient, leg in riders]
    table = Table(title, _COLUMNS, rows, blank_rows=0 if rows else 10)
    return Sheet(
        f"manifest-{code}", f"Manifest for {incident.hospital_label(code)}", [table], landscape=True
    )


def _row(incident: Incident, patient: Patient, leg: Leg) -> Row:
    onward = leg is not patient.leg and "since transferred"
    cells: Cells = [
        *tracking.who(incident, patient),
        tracking.unit_cell(incident, leg.unit),
        leg.hospital or "",
        dated_cell(incident, leg.left),
        dated_cell(incident, leg.arrived),
        joined(patient.notes, *tracking.remarks(incident, patient), onward, by="; "),
    ]
    return Row(patient.id, cells, patient=patient.tag)
