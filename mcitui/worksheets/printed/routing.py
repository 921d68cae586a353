"""The routing worksheet: each hospital, the beds that it offered, and whom it was sent."""

from collections import Counter
from collections.abc import Iterator, Sequence
from datetime import datetime
from itertools import pairwise

from msgspec.structs import replace

from mcitui.common.text import joined
from mcitui.incident import Incident
from mcitui.incident import events as ev
from mcitui.model import Beds, Category, Destination, Hospital, Patient
from mcitui.rules import loads
from mcitui.worksheets import agency
from mcitui.worksheets.cells import (
    Cells,
    category_cell,
    color_column,
    dated_cell,
    transfer_cells,
    trimmed,
)
from mcitui.worksheets.closeout import whereabouts
from mcitui.worksheets.formatting import unless_zero
from mcitui.worksheets.sheet import Column, Row, Sheet, Table

_MOST_WAVES = 4  # that fit across the page; later ones are counted with the last
_ORDINALS = ("1st", "2nd", "3rd", "4th")


def sheet(incident: Incident, now: datetime, brief: bool = False) -> Sheet | None:
    """The packet's copy leaves out the hospitals that had no part, and the transport queue."""
    sent = whereabouts.by_hospital(incident)
    hospitals = [
        destination
        for code, destination in incident.hospitals.items()
        if not brief or code in sent or destination.heard or destination.self_presented
    ]
    if brief and not (hospitals or sent):
        return None
    blocks = [
        _board(incident, hospitals, sent, brief),
        _notices(incident),
        _transfers(incident),
        None if brief else _waiting(incident),
    ]
    worksheet = agency.worksheet(incident, "routing", "Patient Routing Worksheet", blocks)
    return replace(worksheet, landscape=not brief)


def _board(
    incident: Incident,
    hospitals: Sequence[Destination],
    sent: dict[str, list[Patient]],
    brief: bool,
) -> Table:
    plan, scene = incident.plan, incident.scene
    everyone = [patient for patients in sent.values() for patient in patients]
    form = agency.form_for(plan, "routing")
    waves = min(_MOST_WAVES, max(form.waves if form else 1, scene.wave))
    shown = whereabouts.categories(whereabouts.colors(everyone))
    slots = [(wave, category) for wave in range(1, waves + 1) for category in shown]

    def counts(patients: Sequence[Patient]) -> list[str]:
        found = Counter((min(waves, scene.wave_at(p.legs[0].order)), p.category) for p in patients)
        return [*(unless_zero(found[slot]) for slot in slots), unless_zero(len(patients))]

    rows = [
        Row(known.code, [*_describe(incident, known), *counts(sent.get(known.code, []))])
        for known in hospitals
    ]
    rows += [
        Row(code, [code or whereabouts.UNKNOWN, "", "", "", "", *counts(patients)])
        for code, patients in sent.items()
        if code not in incident.hospitals
    ]
    if rows:
        rows.append(Row("total", ["Total transported", "", "", "", "", *counts(everyone)], "total"))
    initials = "/".join(plan.label(color)[:1] for color in shown[:3])
    columns = [
        Column("Hospital", wraps=True),
        Column("Phone"),
        Column("Trauma level", wraps=brief),
        Column("Helipad"),
        Column(f"Available beds {initials}"),
        *(_count_column(incident, wave, waves, category) for wave, category in slots),
        Column("Total", number=True),
    ]
    blank = not everyone and not brief
    table = Table("", columns, rows, blank_rows=0 if rows else 12, to_write_in=blank)
    return trimmed(table, "Phone") if rows else table


def _count_column(incident: Incident, wave: int, waves: int, category: Category) -> Column:
    heading = color_column(incident.plan, category).heading
    group = "Transported"
    if waves > 1:
        later = " and later" if wave == waves < incident.scene.wave else ""
        heading, group = heading[:1], f"{_ORDINALS[wave - 1]} wave{later}"
        if category in (Category.GRAY, Category.BLACK, Category.UNTRIAGED):
            heading = category.value[:2].title()  # their initials are other colors' too
    return Column(heading, number=True, category=category, group=group)


def _describe(incident: Incident, destination: Destination) -> list[str]:
    hospital, poll = destination.hospital, destination.poll
    beds = ""
    if poll:
        by_color = "/".join(map(_beds, poll.beds.values()))
        stated = joined(
            by_color.strip("?/") and by_color, poll.total is not None and f"{poll.total} in all"
        )
        beds = f"{stated or 'no count'} at {incident.clock(poll.at)}"
    if destination.status != "open":
        beds = joined(beds, "on divert" if destination.status == "divert" else "closed", by="; ")
    name = joined(hospital.name, hospital.base and "(base station)", by=" ")
    helipad = {True: "Yes", False: "No", None: ""}[hospital.helipad]
    return [name, hospital.phone, _trauma(hospital), helipad, beds]


def _beds(beds: Beds) -> str:
    return "?" if beds is None else "any" if beds == "unlimited" else str(beds)


def _trauma(hospital: Hospital) -> str:
    numeral = ("I", "II", "III", "IV", "V")[hospital.trauma - 1] if hospital.trauma else ""
    children = hospital.ped or hospital.children_only
    return joined(
        numeral or (hospital.trauma_center and "Yes"),
        children and "peds",
        hospital.burn and "burns",
    )


def _notices(incident: Incident) -> Table | None:
    rows = [
        Row(code, [destination.hospital.label, reported])
        for code, destination in incident.hospitals.items()
        if (reported := joined(*_reports(incident, destination), by="; "))
    ]
    columns = [Column("Hospital"), Column("Reported", wraps=True)]
    return Table("Diversions and walk-ins", columns, rows) if rows else None


def _reports(incident: Incident, destination: Destination) -> Iterator[str]:
    words, status = {"divert": "on divert", "closed": "closed", "open": "open again"}, "open"
    for fact in incident.ledger.facts(ev.HospitalEvent, destination.code):
        if isinstance(fact.event, ev.HospitalStatusSet) and fact.event.status != status:
            status = fact.event.status
            yield f"{words[status]} from {incident.clock(fact.at)}"
    if destination.self_presented:
        yield f"{destination.self_presented} came on their own, and are not in the counts"


def _transfers(incident: Incident) -> Table | None:
    rows = []
    for patient in incident.patients:
        for before, leg in pairwise(patient.legs):
            cells = transfer_cells(incident, patient, before, leg, unknown="unknown")
            rows.append(Row(f"{patient.id} {leg.trip}", cells))
    headings = ("Tag", "Category", "From", "To", "Unit", "Departed", "Arrived")
    columns = [Column(heading, wraps=heading in ("From", "To")) for heading in headings]
    return Table("Transfers, counted above at the last hospital", columns, rows) if rows else None


def _waiting(incident: Incident) -> Table | None:
    rows = []
    for patient in loads.queue(incident):
        cells: Cells = [
            patient.tag,
            category_cell(incident.plan, patient.category),
            patient.profile,
            dated_cell(incident, patient.tallied),
            incident.hospital_label(patient.assigned),
            joined(patient.complaint, *sorted(patient.flags), by="; "),
        ]
        rows.append(Row(patient.id, cells))
    headings = ("Tag", "Category", "Age/sex", "Tallied", "Assigned to")
    columns = [*map(Column, headings), Column("Complaint", wraps=True)]
    return Table("Waiting, in order of transport", columns, rows) if rows else None
