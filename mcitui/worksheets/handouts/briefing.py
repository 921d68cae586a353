"""The handoff briefing: one page for whoever takes the vest next."""

from collections import Counter
from collections.abc import Iterator
from datetime import datetime

from mcitui.common.text import date_and_time, joined, listed, plural
from mcitui.incident import Incident
from mcitui.model import COLORS, DETAILS, Category
from mcitui.rules.alarms import assess, notifications_due
from mcitui.rules.beds import room
from mcitui.rules.loads import queue
from mcitui.worksheets.activity.activities import activities
from mcitui.worksheets.activity.event_text import quantity
from mcitui.worksheets.cells import Cells, dated_cell
from mcitui.worksheets.closeout import whereabouts
from mcitui.worksheets.formatting import patient_totals
from mcitui.worksheets.sheet import Block, Column, Field, Fields, Row, Sheet, Table

TITLE = "Handoff Briefing"

# Limits that keep it to one page. Whatever is left out is counted, and is on another sheet.
_HOSPITALS, _ACTIVITIES, _LONGEST_ACTIVITY = 8, 5, 200
_PLACES = ("nature", "location", "hazards", "command", "staging", "treatment", "lz", "channels")


def sheet(incident: Incident, now: datetime) -> Sheet:
    blocks: list[Block] = [
        Fields("Situation", list(_situation(incident))),
        Fields(patient_totals(incident), list(_patients(incident))),
        _hospitals(incident),
        Fields("Resources and open items", list(_open_items(incident))),
        _latest(incident),
        Fields("", [Field("Handed over by", ""), Field("Taken over by", "")]),
    ]
    return Sheet("briefing", TITLE, blocks, one_page=True)


def _situation(incident: Incident) -> Iterator[Field]:
    scene, alarm, started = incident.scene, assess(incident), incident.started
    level = (
        alarm.declared.name
        if alarm.declared
        else alarm.level and f"plan calls for {alarm.level.name}"
    )
    yield Field("Began", date_and_time(started))
    yield Field("MCI", joined(scene.mci_status or "not declared", level))
    if closed := scene.closed:
        yield Field("Closed", joined(date_and_time(closed.at), closed.event.reason, by=": "))
    for key in _PLACES:
        if value := scene.detail(key):
            yield Field(DETAILS[key], value, tone="attention" if key == "hazards" else "plain")
    holders = (
        f"{f.event.name} ({incident.plan.title_of(key)})" for key, f in scene.holders.items()
    )
    yield Field("Positions", listed(holders, 6) or "none assigned")


def _patients(incident: Incident) -> Iterator[Field]:
    yield Field("Where", whereabouts.in_a_line(incident) or "none tallied")
    waiting = queue(incident)
    for category in Category:
        if group := [patient for patient in waiting if patient.category is category]:
            since = incident.clock(min(patient.tallied for patient in group))
            tags = f"{listed((patient.tag for patient in group), 6)} (since {since})"
            label = f"{incident.plan.label(category)} waiting"
            yield Field(label, tags, tone="attention" if category is Category.RED else "plain")


def _hospitals(incident: Incident) -> Table:
    known = [d for d in incident.hospitals.values() if d.heard or incident.census[d.code].patients]
    known.sort(key=lambda d: (d.status == "open", -len(incident.census[d.code].patients)))
    rows = []
    for destination in known[:_HOSPITALS]:
        rooms = (room(incident, destination, color) for color in COLORS)
        left = (("any" if r.beds else "?") if r.left is None else str(r.left) for r in rooms)
        status = destination.status if destination.heard else "no report"
        cells: Cells = [destination.hospital.label, status, dated_cell(incident, destination.heard)]
        cells += [str(incident.census[destination.code].sent.total()), *left]
        rows.append(
            Row(destination.code, cells, "plain" if destination.status == "open" else "attention")
        )
    columns = [
        Column("Hospital", wraps=True),
        Column("Status"),
        Column("Heard"),
        Column("Sent", number=True),
    ]
    columns += [Column(f"{incident.plan.label(c)} open", number=True, category=c) for c in COLORS]
    more = len(known) - len(rows)
    return Table(
        joined("Hospitals and beds", more and f"({more} more on the routing sheet)", by=" "),
        columns,
        rows,
    )


def _open_items(incident: Incident) -> Iterator[Field]:
    units = incident.units_in_order
    statuses = Counter(unit.status for unit in units)
    yield Field(
        "Units", ", ".join(f"{count} {status}" for status, count in statuses.items()) or "none"
    )
    yield Field("Staged", listed(unit.label for unit in units if unit.status == "staged") or "none")
    requests = [
        joined(
            quantity(request.outstanding, request.what),
            incident.clock(request.due),
            by=" due ",
        )
        for request in incident.requests
        if request.outstanding
    ]
    yield Field("Still to come", listed(requests, 4) or "nothing")
    due = notifications_due(incident, assess(incident))
    if untold := [n for n in due if n.key not in incident.scene.notified]:
        yield Field(
            "To notify", f"{plural(len(untold), 'party', 'parties')}: see the command sheet"
        )


def _latest(incident: Incident) -> Table:
    rows = []
    for activity in activities(incident)[-_ACTIVITIES:]:
        text = (
            activity.text
            if len(activity.text) <= _LONGEST_ACTIVITY
            else "A long entry: see the ICS 214."
        )
        rows.append(Row(activity.entry, [dated_cell(incident, activity.at), text]))
    return Table("Latest activity", [Column("Time"), Column("What", wraps=True)], rows)
