"""The activity log as the ICS 214 will tell it, and every line as it was typed."""

from datetime import datetime
from functools import partial

from mcitui.common.text import joined
from mcitui.incident import Incident
from mcitui.incident import events as ev
from mcitui.incident.ledger import is_undo_or_redo
from mcitui.incident.record import Entry
from mcitui.worksheets.activity.activities import ActivityItem, notables
from mcitui.worksheets.cells import Rows, dated_cell
from mcitui.worksheets.formatting import line
from mcitui.worksheets.sheet import Column, Row, Sheet, Table, Tone


def activity(incident: Incident, now: datetime) -> Sheet:
    table = Table(
        "Activity log for the ICS 214, newest first",
        [Column("Time"), Column("Notable activity", wraps=True)],
        Rows(notables(incident)[::-1], partial(_activity, incident)),
        "It fills itself as you work. Add a line of your own: /log Landing zone opened",
    )
    return Sheet("activity", "Activity Log", [table])


def entries(incident: Incident, now: datetime) -> Sheet:
    typed = sorted(incident.ledger.entries.values(), key=lambda entry: -entry.tick)
    table = Table(
        "Every line typed, newest first",
        [Column("Typed"), Column("Line", wraps=True), Column(""), Column("By", optional=True)],
        Rows(typed, partial(_entry, incident)),
        "Nothing has been typed yet. Try: 4869 r 34f chest wound",
    )
    return Sheet("entries", "Entries", [table])


def _activity(incident: Incident, notable: ActivityItem) -> Row:
    told, event = notable.activity(incident), notable.fact.event
    edit, tag = f"/strike {told.entry}", ""
    if isinstance(event, ev.Logged):
        edit = line("/log", event.text, replaces=told.entry)
    elif isinstance(event, ev.PatientEvent) and (patient := incident.patient_of(event.patient)):
        edit, tag = f"/edit {patient.tag}", patient.tag
    key = f"{notable.fact.order} {told.text[:20]}"
    cells = (dated_cell(incident, told.at), told.text)
    return Row(key, cells, edit=edit, patient=tag, strike=f"/strike {told.entry}")


def _entry(incident: Incident, entry: Entry) -> Row:
    undone = incident.ledger.is_undone(entry.id)
    mark = "struck" if undone else "late" if incident.is_late(entry) else ""
    shared = incident.ledger.is_shared
    by = joined(entry.recorder[:20], incident.station_name(entry.station)[:16] if shared else "")
    command = "" if is_undo_or_redo(entry) else f"/{'restore' if undone else 'strike'} {entry.id}"
    cells = (dated_cell(incident, entry.typed), entry.line, mark, by)
    tone: Tone = "plain" if command and not undone else "quiet"
    return Row(entry.id, cells, tone, edit=command, strike="" if undone else command)
