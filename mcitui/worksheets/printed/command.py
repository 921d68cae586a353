"""The command worksheet: the scene, who held each position, and whom they called."""

import re
from collections.abc import Iterator
from datetime import datetime

from mcitui.common.text import joined, plural
from mcitui.incident import Incident
from mcitui.incident import events as ev
from mcitui.model import BENCHMARKS, DETAILS, Category
from mcitui.rules.alarms import assess, notifications_due
from mcitui.rules.benchmarks import benchmarks
from mcitui.rules.box_cards import call_list, chosen_box
from mcitui.rules.radio import by_color
from mcitui.worksheets import agency
from mcitui.worksheets.activity.slips import without_retyped
from mcitui.worksheets.cells import dated_cell, trimmed
from mcitui.worksheets.formatting import patient_totals
from mcitui.worksheets.operations import alarm, directory
from mcitui.worksheets.sheet import Block, Column, Field, Fields, Row, Sheet, Table

_ON_PAGE_ONE = ("nature", "location", "hazards", "dispatch")
# A number, with the word before it if that is the kind of unit: M12, 412, Medic 12.
_UNIT = re.compile(
    r"(?i)\b(?:(?:medic|med|unit|engine|amb|ambulance|chief|car|ems|rescue) #?)?[a-z]*-?\d\w*"
)


def sheet(incident: Incident, now: datetime, brief: bool = False) -> Sheet | None:
    """The packet's copy has only what was filled in, and not what page 1 already says."""
    form = agency.form_for(incident.plan, "command")
    at_top = {field.shows for field in form.fields if not isinstance(field, str)} if form else set()
    elsewhere = {"name", *at_top, *(_ON_PAGE_ONE if brief else ())}
    details = {key: incident.scene.detail(key) for key in DETAILS if key not in elsewhere}
    scene = [*_response(incident), *(Field(DETAILS[key], text) for key, text in details.items())]
    scene = [field for field in scene if field.value or not brief]
    advice = [] if brief else alarm.advice(incident, assess(incident))
    blocks: list[Block | None] = [
        Fields("", scene) if scene else None,
        Fields("Advice", advice) if advice else None,
        None if brief else benchmark_times(incident),
        _positions(incident, brief),
        _box_card(incident, brief),
        _notifications(incident, brief),
        _liaisons(incident, form.liaisons if form else (), brief),
    ]
    if not brief:
        blocks += directory.sheet(incident, now).blocks
    elif form and form.directory:
        blocks.append(_resource_list(incident))
    if not any(blocks):
        return None
    return agency.worksheet(incident, "command", "Command Worksheet", blocks)


def benchmark_times(incident: Incident) -> Fields:
    times = benchmarks(incident).items()
    return Fields("Benchmarks", [Field(BENCHMARKS[key], incident.clock(at)) for key, at in times])


def _response(incident: Incident) -> Iterator[Field]:
    scene = incident.scene
    statuses = (f"{f.event.status} {incident.clock(f.at)}" for f in scene.every(ev.MciStatusSet))
    yield Field("MCI status", joined(*statuses))
    if incident.plan.levels:
        levels = (f"{f.event.level} at {incident.clock(f.at)}" for f in scene.every(ev.AlarmSet))
        yield Field("Alarm level", joined(*levels))
    size_up = ""
    if fact := scene.last(ev.Estimated):
        named = {c: count for c in Category if (count := getattr(fact.event, c, 0))}
        colors = named and f"({by_color(incident.plan, named)})"
        estimate = plural(fact.event.patients, "patient")
        size_up = joined("about", estimate, colors, f"at {incident.clock(fact.at)}", by=" ")
    yield Field("Size-up", size_up)
    yield Field("Tallied", patient_totals(incident) if incident.patients else "")
    if incident.plan.boxes:
        box = chosen_box(incident)
        yield Field("Box", f"{box.number}: {joined(*box.areas)}" if box else "")


def _positions(incident: Incident, brief: bool) -> Table | None:
    """A row for each holder, so that a transfer of command shows as two."""
    held: dict[str, list[list[str]]] = {position.key: [] for position in incident.plan.positions}
    for fact in without_retyped(incident.scene.every(ev.PositionAssigned)):
        at, event = fact.at, fact.event
        terms = held.setdefault(event.position, [])
        if terms and not terms[-1][3]:
            if terms[-1][0] == event.name:
                terms[-1][1] = event.agency or terms[-1][1]
                continue
            terms[-1][3] = incident.clock(at)
        if event.name:
            terms.append([event.name, event.agency, incident.clock(at), ""])
    rows = [
        Row(key, [incident.plan.title_of(key), *term])
        for key, terms in held.items()
        for term in terms or ([] if brief else [[""] * 4])
    ]
    columns = [Column(heading, wraps=True) for heading in ("Position", "Name", "Agency")]
    table = Table("Organization", [*columns, Column("From"), Column("Until")], rows)
    return None if not rows else trimmed(table, "Agency", "Until") if brief else table


def _box_card(incident: Incident, brief: bool) -> Table | None:
    calls = call_list(incident, assess(incident)) if incident.plan.boxes else []
    rows = []
    for call in calls:
        name = joined(call.name, call.instead_of, by=", in place of ")
        answer = {True: "called", False: "could not come", None: ""}[call.coming]
        status = answer and f"{answer} {incident.clock(call.called)}"
        if status or not brief:
            rows.append(Row(name, [str(call.level or ""), name, call.phone, status]))
    columns = [Column("Alarm"), Column("Service", wraps=True), Column("Phone"), Column("Called")]
    return Table("Box card calls", columns, rows) if rows else None


def _notifications(incident: Incident, brief: bool) -> Table | None:
    due, made = notifications_due(incident, assess(incident)), incident.scene.notified
    rows = []
    for notification in incident.plan.notifications:
        fact = made.get(notification.key)
        if fact or notification in due or not brief:
            missed = "not recorded" if notification in due else ""
            told = dated_cell(incident, fact.at) if fact else missed
            rows.append(Row(notification.key, [notification.who, notification.phone, told]))
    columns = [Column("Who", wraps=True), Column("Phone"), Column("Notified")]
    return trimmed(Table("Notifications", columns, rows), "Phone") if rows else None


def _liaisons(incident: Incident, listed: tuple[str, ...], brief: bool) -> Table | None:
    """The hospitals that the plan lists for a liaison, and any other that was sent one."""
    rows = []
    for code in dict.fromkeys((*listed, *incident.hospitals)):
        destination = incident.hospitals[code]
        if code in listed or destination.liaison:
            name, unit = _split_unit(destination.liaison)
            rows.append(Row(code, [destination.hospital.name, name, unit]))
    columns = [Column("Hospital", wraps=True), Column("Liaison", wraps=True), Column("Unit #")]
    return Table("Hospital liaisons", columns, rows, to_write_in=not brief) if rows else None


def _split_unit(liaison: str) -> tuple[str, str]:
    """`K. Berg, Medic 12` as the person and the unit."""
    found = _UNIT.search(liaison)
    if found is None:
        return liaison, ""
    return (liaison[: found.start()] + liaison[found.end() :]).strip(" ,()-"), found[0]


def _resource_list(incident: Incident) -> Fields:
    """The directory in a few lines, for the packet. The worksheet alone has it in full."""
    fields = []
    for kind, title in directory.TITLES.items():
        services = [service for service in incident.plan.directory if service.kind == kind]
        if services:
            names = (
                joined(s.name, s.note and not s.phone and f"({s.note})", by=" ") for s in services
            )
            fields.append(Field(title, "; ".join(names)))
    return Fields("Resource list", fields)
