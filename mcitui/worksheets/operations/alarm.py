"""The command worksheet's top: MCI status, the alarm level, whom to call and whom to tell."""

from collections.abc import Iterator

from mcitui.common.text import joined, plural
from mcitui.incident import Incident
from mcitui.incident import events as ev
from mcitui.model import Category
from mcitui.plans.schema import Level, Notification, Plan, Position
from mcitui.rules.alarms import Alarm, calls_for, is_above, job_aids, notifications_due
from mcitui.rules.box_cards import BoxCall, call_list, chosen_box
from mcitui.rules.radio import by_color
from mcitui.worksheets.cells import dated_cell, trimmed
from mcitui.worksheets.formatting import line
from mcitui.worksheets.sheet import Cell, Column, Field, Fields, Prose, Row, Table, Tone


def situation(incident: Incident, alarm: Alarm) -> Fields:
    counts = incident.counts
    tally = f"{counts.total()} ({by_color(incident.plan, counts)})" if counts.total() else "0"
    uninjured = f"{incident.uninjured} uninjured" if incident.uninjured else ""
    fields = [
        _mci(incident, alarm),
        _size_up(incident),
        Field("Tallied", joined(tally, uninjured, by=" and ")),
        *_level(incident, alarm),
        ambulances(alarm),
        *(_job_aid(incident, position) for position in job_aids(incident)),
    ]
    if incident.plan.boxes:
        fields.append(_box(incident))
    return Fields("Situation", fields)


def advice(incident: Incident, alarm: Alarm) -> list[Field]:
    """What the plan calls for now, for a worksheet that is printed while the incident is open."""
    if alarm.over or not (alarm.patients or alarm.declared):
        return []
    level = _highest(incident.plan, alarm)
    called_for = level and joined(level.name, " · ".join(_calls(incident.plan, level)), by=": ")
    aids = (Field(f"Job aid: {aid.title}", " · ".join(aid.duties)) for aid in job_aids(incident))
    fields = [
        Field("The plan calls for", called_for or ""),
        Field("Ambulances", ambulances(alarm).value),
    ]
    return [field for field in (*fields, *aids) if field.value]


def calls(incident: Incident, alarm: Alarm) -> Prose | None:
    """For the screen, one thing to a line."""
    level = _highest(incident.plan, alarm)
    if level and (items := _calls(incident.plan, level)):
        return Prose(f"What {level.name} calls for", [f"• {item}" for item in items])
    return None


def _highest(plan: Plan, alarm: Alarm) -> Level | None:
    """Of the level called and the level advised."""
    return alarm.level if is_above(plan, alarm.level, alarm.declared) else alarm.declared


def _calls(plan: Plan, level: Level) -> list[str]:
    engines = [plural(level.engines, "engine")] if level.engines else []
    return [*engines, *calls_for(plan, level)]


def ambulances(alarm: Alarm) -> Field:
    have = f"{alarm.arrived} arrived, {alarm.coming} coming"
    note = f"; {alarm.note}" if alarm.note else ""
    if not alarm.ambulances:
        if note and alarm.ambulances is None:
            return Field("Ambulances", have + note, "/estimate", tone="attention")
        return Field("Ambulances", have + note, "/request")
    more = " or more" if alarm.level and alarm.level.or_more else ""
    need = (
        f"{alarm.ambulances}{more} {'needed (our estimate)' if alarm.estimated else 'called for'}"
    )
    if not alarm.shortfall:
        return Field("Ambulances", f"{need}: {have}{note}", "/request")
    ask = line("/request", alarm.shortfall, "ambulance")
    text = f"{need}: {have}, {alarm.shortfall} SHORT{note}"
    return Field("Ambulances", text, ask, tone="attention")


def _job_aid(incident: Incident, position: Position) -> Field:
    holder = incident.scene.holders.get(position.key)
    who = holder.event.name if holder else "not assigned"
    text = f"{position.title}: {who}. Its job aid is on the treatment worksheet"
    label = incident.scene.detail("type").replace("-", " ").capitalize()
    return Field(
        label, text, line("/assign", position.key), tone="plain" if holder else "attention"
    )


def _mci(incident: Incident, alarm: Alarm) -> Field:
    said = incident.scene.every(ev.MciStatusSet)
    status = incident.scene.mci_status
    history = (
        joined(*(f"{fact.event.status} {incident.clock(fact.at)}" for fact in said))
        or "not declared"
    )
    if alarm.mci and status in (None, "potential"):
        text = f"{history}; an MCI by the plan ({alarm.why})"
        return Field("MCI status", text, "/mci declared", tone="attention")
    return Field("MCI status", history, line("/mci", status))


def _size_up(incident: Incident) -> Field:
    fact = incident.scene.last(ev.Estimated)
    if fact is None:
        return Field("Size-up", "", "/estimate")
    named = {c: n for c in Category if (n := getattr(fact.event, c, 0))}
    colors = f"({by_color(incident.plan, named)})" if named else ""
    value = joined(
        plural(fact.event.patients, "patient"), colors, f"at {incident.clock(fact.at)}", by=" "
    )
    edit = line("/estimate", fact.event.patients, **{c.value: n for c, n in named.items()})
    return Field("Size-up", value, edit)


def _level(incident: Incident, alarm: Alarm) -> Iterator[Field]:
    if not incident.plan.levels:
        return
    fact, level = incident.scene.last(ev.AlarmSet), alarm.declared
    called = f"{level.name} at {incident.clock(fact.at)}" if level and fact else "none called"
    if alarm.level and is_above(incident.plan, alarm.level, level):
        level = alarm.level
        text = f"{called}; the plan calls for {level.name}"
        tone: Tone = "attention" if alarm.mci else "plain"
        yield Field("Alarm level", text, line("/alarm", level.name), tone=tone)
    else:
        yield Field("Alarm level", called, line("/alarm", level and level.name))


def _box(incident: Incident) -> Field:
    box = chosen_box(incident)
    if box is None:
        return Field("Box", "", "/box")
    miles = f"{box.highway} miles {box.miles[0]:g}-{box.miles[1]:g}" if box.miles else ""
    return Field("Box", f"{box.number}: {joined(*box.areas, miles)}", line("/box", box.number))


def box_card(incident: Incident, alarm: Alarm) -> Table | None:
    if not incident.plan.boxes:
        return None
    columns = [
        Column("Alarm", number=True),
        Column("Call", wraps=True),
        Column("Phone"),
        Column("Status"),
        Column("For", optional=True),
    ]
    rows = [_call_row(incident, call) for call in call_list(incident, alarm)]
    if box := chosen_box(incident):
        return Table(
            f"Box {box.number}: whom to call", columns, rows, "Give a size-up: /estimate 12"
        )
    example = line("/box", *incident.plan.boxes[0].areas[:1])
    return Table("Box card", columns, rows, f"Choose the box by area or mile marker: {example}")


def _call_row(incident: Incident, call: BoxCall) -> Row:
    name = f"{call.name}, in place of {call.instead_of}" if call.instead_of else call.name
    called, unavailable = line("/called", call.name), line("/unavailable", call.name)
    tone: Tone = "plain"
    if call.coming is None:
        status, do, edit = "by request" if call.by_request else "TO CALL", called, unavailable
    elif call.coming:
        status, do, edit, tone = f"called {incident.clock(call.called)}", "", unavailable, "quiet"
    else:
        status, do, edit, tone = f"cannot come {incident.clock(call.called)}", "", called, "quiet"
    cells = [str(call.level or ""), name, call.phone, status, call.column]
    return Row(f"call:{call.name}:{call.by_request}:{call.instead_of}", cells, tone, do, edit)


def notifications(incident: Incident, alarm: Alarm) -> Table | None:
    due, made = notifications_due(incident, alarm), incident.scene.notified
    rows = []
    for notification in incident.plan.notifications:
        told: str | Cell
        tone: Tone
        do = edit = line("/notified", notification.key)
        if fact := made.get(notification.key):
            told, tone, do, edit = (
                dated_cell(incident, fact.at),
                "plain",
                "",
                line("/undo", fact.entry.id),
            )
        elif notification in due:
            told, tone = "DUE", "attention"
        else:
            told, tone = _when(incident.plan, notification), "quiet"
        cells = [notification.who, told, notification.phone, notification.by]
        rows.append(Row(f"notify:{notification.key}", cells, tone, do, edit))
    columns = [
        Column("Who", wraps=True),
        Column("Told"),
        Column("Phone"),
        Column("By", wraps=True, optional=True),
    ]
    return trimmed(Table("Notifications", columns, rows), "Phone", "By") if rows else None


def _when(plan: Plan, notification: Notification) -> str:
    """What would make it due."""
    if notification.min_patients:
        return f"at {notification.min_patients} patients"
    if notification.from_level is not None:
        names = (level.name for level in plan.levels if level.number == notification.from_level)
        return f"at {next(names, notification.from_level)}"
    return "before transport" if notification.when == "transport" else f"if {notification.when}"
