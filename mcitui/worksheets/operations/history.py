"""All that is recorded of one patient."""

from datetime import datetime
from typing import Any

from msgspec import UNSET

from mcitui.common.text import age_text, joined
from mcitui.incident import Incident
from mcitui.incident import events as ev
from mcitui.incident.record import Fact
from mcitui.worksheets.cells import dated_cell
from mcitui.worksheets.sheet import Column, Field, Fields, Prose, Row, Sheet, Table

_COLUMNS = (Column("Time"), Column("What", wraps=True), Column("Entered", optional=True))


def sheet(incident: Incident, now: datetime, tag: str) -> Sheet:
    patient = incident.find(tag)
    if patient is None:
        return Sheet("history", "History", [Prose("", [f"No patient has the tag {tag} now."])])
    edit = f"/edit {patient.tag}"
    facts = {
        "Now": joined(patient.status.words, patient.release, patient.morgue),
        "Other tags": joined(*patient.other_tags),
        "Name": patient.name,
        "Complaint": joined(patient.complaint, *(f"+{flag}" for flag in sorted(patient.flags))),
        "Family": patient.family,
        "Band": patient.band,
        "Notes": patient.notes,
    }
    title = joined(incident.plan.label(patient.category), patient.tag, patient.profile, by=" ")
    rows = [
        Row(
            str(fact.order),
            [dated_cell(incident, fact.at), _told(incident, fact.event), _entered(incident, fact)],
            edit=edit,
            patient=patient.tag,
            strike=f"/strike {fact.entry.id}",
        )
        for fact in incident.history(patient)
    ]
    rows += [
        Row(
            str(fact.order),
            [dated_cell(incident, fact.at), fact.event.text, _entered(incident, fact)],
            patient=patient.tag,
            strike=f"/strike {fact.entry.id}",
        )
        for fact in incident.ledger.decisions(ev.PatientEvent, patient.keys)
    ]
    fields = [Field(label, value, edit) for label, value in facts.items() if value]
    return Sheet("history", "History", [Fields(title, fields), Table("History", _COLUMNS, rows)])


def _entered(incident: Incident, fact: Fact[Any]) -> str:
    entry, shared = fact.entry, len(incident.ledger.by_station) > 1
    station = incident.station_name(entry.station) if shared else ""
    return joined(incident.clock(entry.typed), entry.recorder[:20], station[:16], by=" ")


def _told(incident: Incident, event: ev.PatientEvent) -> str:
    place = incident.hospital_label
    match event:
        case ev.Triaged():
            how = joined(event.method.upper(), event.findings, event.rule)
            return joined(f"Triaged {incident.plan.label(event.category)}", how, by=": ")
        case ev.Described():
            stated = ev.stated(event, "age", "sex", "complaint", "name", "family", "band", "notes")
            if event.age is not UNSET:
                stated["age"] = age_text(event.age)
            flags = [*(f"+{flag}" for flag in event.flags), *(f"-{flag}" for flag in event.unflags)]
            return f"Noted: {joined(*_changes(stated), event.also, event.also_notes, *flags)}"
        case ev.Routed():
            return joined(
                f"Destination: {place(event.hospital) or 'none'}", *event.breaches, by="; "
            )
        case ev.Departed():
            unit = incident.unit_label(event.unit) or "?"
            left = f"Left in {unit} for {place(event.hospital) or '?'}"
            return joined(left, event.reason, *event.breaches, by="; ")
        case ev.DepartureCorrected():
            stated = ev.stated(event, "unit", "hospital", "eta")
            stated |= {"left": incident.clock(event.left)} if event.left else {}
            return f"Corrected: {joined(*_changes(stated))}"
        case ev.Arrived():
            return joined("Arrived", place(event.hospital), by=" at ")
        case ev.Released():
            return f"Released: {event.reason}"
        case ev.PlacedInMorgue():
            return joined("Accounted for by the morgue", event.place, by=": ")
        case ev.Returned():
            return "On scene after all"
        case ev.Parted():
            return "Someone else had this tag too, and now has their own record"
        case ev.Linked():
            old, new = map(incident.tags.tag_of, (event.patient, event.other))
            return f"{old} {'retagged as' if event.reason == 'retag' else 'is the same as'} {new}"
    return "Tallied"


def _changes(stated: dict[str, object]) -> list[str]:
    return [
        f"{name} {'cleared' if value in (None, '') else value}" for name, value in stated.items()
    ]
