"""The routing worksheet: what each hospital has been sent, and who goes next."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from datetime import datetime

from mcitui.common.text import joined, listed
from mcitui.incident import Incident
from mcitui.model import Category, Patient
from mcitui.rules import loads
from mcitui.rules.routing import suggest
from mcitui.worksheets.cells import Cells, category_cell
from mcitui.worksheets.formatting import hospital_name, line
from mcitui.worksheets.operations import transports
from mcitui.worksheets.operations.hospitals import board
from mcitui.worksheets.sheet import Column, Row, Sheet, Table


def sheet(incident: Incident, now: datetime) -> Sheet:
    waiting = loads.queue(incident)
    gone = [patient for patient in incident.patients if patient.legs]
    blocks = [
        board(incident, now, _elsewhere(incident, gone)),
        _next_to_go(incident, waiting) if waiting else None,
        transports.en_route(incident, gone, now),
        _notices(incident),
        transports.waves(incident, gone),
        transports.transfers(incident, gone),
    ]
    return Sheet("routing", "Patient Routing Worksheet", [*filter(None, blocks)])


def _next_to_go(incident: Incident, waiting: Sequence[Patient]) -> Table:
    columns = [
        Column("Category"),
        Column("Who", wraps=True),
        Column("Unit"),
        Column("To"),
        Column("Why", wraps=True),
    ]
    proposal = loads.next_load(incident)
    rows = [_load(incident, proposal), *_heads(incident, waiting, proposal)] if proposal else []
    return Table("Next to go", columns, rows)


def _load(incident: Incident, proposal: loads.Proposal) -> Row:
    first = proposal.patients[0]
    cells: Cells = [
        category_cell(incident.plan, first.category),
        listed((patient.tag for patient in proposal.patients), 4),
        incident.unit_label(proposal.unit),
        hospital_name(incident, proposal.hospital) or "?",
        joined(proposal.needs, proposal.reason, proposal.warning, by="; "),
    ]
    edit = line("/edit", first.tag) if proposal.unit else "/unit"
    return Row(f"next:{first.id}", cells, do=proposal.line, edit=edit, patient=first.tag)


def _heads(incident: Incident, waiting: Sequence[Patient], load: loads.Proposal) -> Iterator[Row]:
    """The first in line of each other category, and where the plan would send them now."""
    aboard = {patient.id for patient in load.patients}
    shown = {load.patients[0].category}
    for patient in waiting:
        if patient.category in shown or patient.id in aboard:
            continue
        shown.add(patient.category)
        hospital, why = _advice(incident, patient)
        category = category_cell(incident.plan, patient.category)
        why = joined(loads.unit_needed(incident, patient), why, by="; ")
        cells: Cells = [category, patient.tag, "", hospital_name(incident, hospital), why]
        edit = line("/edit", patient.tag)
        yield Row(f"next:{patient.id}", cells, edit=edit, patient=patient.tag)


def _advice(incident: Incident, patient: Patient) -> tuple[str | None, str]:
    if patient.assigned:
        return patient.assigned, "already assigned"
    if patient.category is Category.UNTRIAGED:
        return None, "triage first"
    suggestion = suggest(incident, [patient])
    if suggestion is None:
        return None, "no hospital to suggest"
    return suggestion.hospital, suggestion.reason


def _elsewhere(incident: Incident, gone: Sequence[Patient]) -> dict[str, Counter[Category]]:
    places: dict[str, Counter[Category]] = defaultdict(Counter)
    for patient in gone:
        if patient.destination not in incident.hospitals and not patient.uninjured:
            places[patient.destination or ""][patient.category] += 1
    return places


def _notices(incident: Incident) -> Table | None:
    """A row for each, since a hospital's own row corrects only its beds."""
    rows = []
    for code, place in incident.hospitals.items():
        name = hospital_name(incident, code)
        if place.status != "open":
            state = "On diversion" if place.status == "divert" else "Closed"
            cells = [name, f"{state} since {incident.clock(place.status_at)}"]
            rows.append(Row(f"status:{code}", cells, edit=line("/open", code)))
        if count := place.self_presented:
            cells = [name, f"{count} came on their own"]
            rows.append(Row(f"self:{code}", cells, edit=line("/self", code, count)))
    columns = [Column("Hospital"), Column("Reports", wraps=True)]
    return Table("Diversions and self-presenters", columns, rows) if rows else None
