"""The patient tally: one line for each patient."""

import re
from collections.abc import Callable, Sequence
from datetime import datetime
from functools import partial
from typing import Any

from mcitui.common.text import hhmm, joined
from mcitui.incident import Incident
from mcitui.model import Patient, Status
from mcitui.worksheets.cells import Rows, patient_category_cell
from mcitui.worksheets.formatting import hospital_name, span
from mcitui.worksheets.operations import hospitals
from mcitui.worksheets.sheet import Column, Row, Sheet, Table, Tone

COLUMNS = (
    Column("Tag"),
    Column("Category"),
    Column("Age"),
    Column("Complaint", wraps=True),
    Column("Unit"),
    Column("Destination"),
    Column("Left"),
    Column("Status"),
    Column("Name", wraps=True, optional=True),
)

ORDERS: dict[str, Callable[[Patient], Any] | None] = {
    "time": None,
    "category": lambda patient: (not patient.waiting, patient.category.rank),
    "tag": lambda patient: _naturally(patient.tag),
    "destination": lambda patient: patient.destination or "",
    "unit": lambda patient: _naturally(patient.unit or ""),
}

_EMPTY = (
    "No patients yet. Type a tag, a color and what you know, then Enter:\n\n"
    "  4869 r 34f chest wound     a red, aged 34, female\n"
    "  ? y                        a yellow with no tag\n"
    "  4869 > m12                 left in unit M12, for the hospital suggested\n\n"
    "Or type /patient for a form. When there is a moment:\n\n"
    "  /me J. Ortiz               your name, for the ICS 214\n"
    "  /unit M12 als              a unit checks in at staging\n"
    "  /hospital                  add a hospital that F3 does not list"
)


class Roster(Rows[Patient]):
    def place_of(self, key: str) -> int | None:
        """Without making a row foreveryone on the way."""
        return next((place for place, each in enumerate(self.items) if each.id == key), None)


def sheet(incident: Incident, now: datetime, find: str = "", order: str = "time") -> Sheet:
    patients: Sequence[Patient] = incident.patients
    if wanted := find.casefold().split():
        patients = [each for each in patients if _fits(incident, each, wanted)]
    if key := ORDERS[order]:
        patients = sorted(patients, key=key)
    rows = Roster(patients, partial(_row, incident, now))
    empty = "Nobody fits. Esc shows everyone again." if find else _EMPTY
    return Sheet("tally", "Patient Tally", [Table("", COLUMNS, rows, empty, terse=True)])


def beside(incident: Incident, now: datetime) -> Sheet:
    """What a wide screen has room for next to the tally."""
    staged = [unit for unit in incident.units_in_order if unit.status == "staged"]
    units = Table(
        "Staged",
        [Column("Unit"), Column("Type"), Column("Since")],
        Rows(staged, lambda u: Row(u.name, [u.name, (u.kind or "").upper(), hhmm(u.since)])),
        "None. Check one in: /unit M12 als",
    )
    return Sheet("beside", "", [hospitals.beside(incident, now), units])


def _row(incident: Incident, now: datetime, patient: Patient) -> Row:
    flags = (f"+{flag}" for flag in sorted(patient.flags))
    cells = (
        patient.tag,
        patient_category_cell(incident.plan, patient),
        patient.profile,
        joined(*flags, patient.complaint, by=" "),
        patient.unit or "",
        hospital_name(incident, patient.destination) or ("?" if patient.legs else ""),
        hhmm(patient.leg.left) if patient.leg else "",
        _status(patient, now),
        patient.name,
    )
    lost = patient.disputes or (patient.legs and patient.destination is None)
    tone: Tone = "attention" if lost else "plain" if patient.status is Status.ON_SCENE else "quiet"
    return Row(patient.id, cells, tone, edit=f"/edit {patient.tag}", patient=patient.tag)


def _status(patient: Patient, now: datetime) -> str:
    if patient.waiting:
        return f"wait {span(now - patient.tallied)}"
    if patient.status is Status.ON_SCENE:
        return "dead"
    return "AMA" if patient.release == "ama" else patient.status.words


def _fits(incident: Incident, patient: Patient, wanted: Sequence[str]) -> bool:
    """Every word starts one of theirs, so `red` finds no `uninjured`; digits may end a tag."""
    about = (
        *(patient.tag, *patient.other_tags, patient.profile, patient.profile.replace(" ", "")),
        *(patient.category, incident.plan.label(patient.category), patient.status.words),
        *(patient.complaint, patient.name, patient.family, patient.band, patient.notes),
        *(patient.unit, patient.destination, incident.hospital_label(patient.destination)),
        *(patient.release, *patient.flags),
        *(patient.waiting and "waiting", patient.child and "child"),
    )
    text = f" {joined(*about, by=' ')} ".casefold()
    return all(f" {word}" in text or (word.isdigit() and word in text) for word in wanted)


def _naturally(name: str) -> str:
    """So that M2 comes before M10."""
    return re.sub("[0-9]+", lambda digits: digits[0].zfill(20), name)
