"""The command worksheet: the situation, the scene, the organization and the phone directory."""

from datetime import datetime

from mcitui.incident import Incident
from mcitui.incident import events as ev
from mcitui.model import BENCHMARKS, DETAILS
from mcitui.rules.alarms import assess
from mcitui.rules.benchmarks import benchmarks
from mcitui.rules.timers import alerts
from mcitui.worksheets.formatting import line
from mcitui.worksheets.operations import alarm, directory, organization
from mcitui.worksheets.sheet import Block, Column, Field, Fields, Row, Sheet, Table


def sheet(incident: Incident, now: datetime) -> Sheet:
    advice = assess(incident)
    blocks: list[Block | None] = [
        alarm.situation(incident, advice),
        _alerts(incident, now),
        alarm.calls(incident, advice),
        alarm.box_card(incident, advice),
        alarm.notifications(incident, advice),
        _scene(incident),
        _benchmarks(incident),
        organization.tree(incident),
        organization.handovers(incident),
        organization.liaisons(incident),
        *directory.sheet(incident, now).blocks,
    ]
    return Sheet("command", "Command Worksheet", [*filter(None, blocks)])


def _alerts(incident: Incident, now: datetime) -> Table | None:
    """All of them, since the alert line has room for few."""
    rows = [
        Row(f"alert {alert.text}", [alert.text], "attention" if alert.urgent else "plain")
        for alert in alerts(incident, now)
    ]
    return Table("Alerts", [Column("", wraps=True)], rows) if rows else None


def _scene(incident: Incident) -> Fields:
    values = {key: incident.scene.detail(key) for key in DETAILS} | {"name": incident.name}
    fields = [Field(DETAILS[key], value, line("/set", key, value)) for key, value in values.items()]
    return Fields("Incident and scene", fields)


def _benchmarks(incident: Incident) -> Fields:
    stated = incident.scene.last_by(ev.BenchmarkReached, lambda event: event.benchmark)
    fields = []
    for key, at in benchmarks(incident).items():
        label, reached = BENCHMARKS[key], line("/benchmark", key)
        if key in stated:
            fields.append(Field(label, incident.clock(at), line("/undo", stated[key].entry.id)))
        elif at:
            fields.append(Field(label, f"{incident.clock(at)} (from the tally)", reached))
        else:
            fields.append(Field(label, "", reached, do=reached))
    return Fields("Benchmarks", fields)
