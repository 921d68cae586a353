"""How the activity log words a fact that needs no knowledge of the facts before it."""

from datetime import timedelta, timezone
from typing import Literal, NamedTuple

from mcitui.common.text import joined, plural
from mcitui.incident import Incident
from mcitui.incident import events as ev
from mcitui.model import BENCHMARKS, COLORS, DETAILS, Category
from mcitui.rules.radio import by_color
from mcitui.worksheets.formatting import resource

# Decides which positions' logs show it. "all" is in every position's log.
Topic = Literal["all", "command", "triage", "treatment", "morgue", "transport", "beds", "staging"]

_MCI = {
    "potential": "Potential MCI reported",
    "declared": "MCI declared",
    "cancelled": "MCI canceled",
    "terminated": "MCI terminated",
}
_STATUSES = {"open": "open to patients", "divert": "on divert", "closed": "closed"}
_MOVES = {
    "inbound": "inbound",
    "staged": "checked in at staging",
    "rehab": "sent to rehab",
    "released": "released",
}


class Phrase(NamedTuple):
    """A sentence without its period. In one entry, subjects that share the rest are joined."""

    topic: Topic
    rest: str
    subject: str = ""


def quantity(count: int, what: str) -> str:
    """Of something requested: `3 ambulances`, `3 ALS`, or free text as typed."""
    plurals = {"ambulance": "ambulances", "bus": "buses", "engine": "engines"}
    return plural(count, resource(what), plurals.get(what, resource(what)))


def phrase(incident: Incident, event: ev.Event) -> Phrase | None:
    """None for what is routine."""
    match event:
        case ev.HospitalEvent():
            said = _hospital(incident, event)
            return Phrase("beds", said, incident.hospital_label(event.hospital)) if said else None
        case ev.UnitMoved():
            unit = incident.units.get(event.unit)
            typed = unit and unit.kind not in (None, "other") and event.to in ("inbound", "staged")
            kind = f" ({resource(unit.kind)})" if unit and unit.kind and typed else ""
            return Phrase(
                "staging",
                _MOVES[event.to] + _eta(event.eta),
                incident.unit_label(event.unit) + kind,
            )
        case ev.RequestEvent():
            return Phrase("staging", said) if (said := _request(incident, event)) else None
    if said := _for_all(incident, event):
        return Phrase("all", said)
    if said := _command(incident, event):
        return Phrase("command", said)
    return _area(incident, event)


def _for_all(incident: Incident, event: ev.Event) -> str:
    match event:
        case ev.MciStatusSet():
            return _MCI[event.status]
        case ev.AlarmSet():
            return f"Response level set: {event.level}"
        case ev.DetailSet(detail="hazards") if event.value:
            return f"Hazards: {event.value}"
        case ev.PeriodBegun():
            return "New operational period begun"
        case ev.Closed():
            standing = f" with {plural(event.problems, 'item')} open" if event.problems else ""
            return joined(f"Incident closed{standing}", event.reason, by=". Reason: ")
        case ev.ZoneSet():
            return f"Time zone set to {timezone(timedelta(minutes=event.offset))}"
        case ev.Reopened():
            return "Incident reopened"
    return ""


def _command(incident: Incident, event: ev.Event) -> str:
    plan = incident.plan
    match event:
        case ev.Logged() | ev.Decided():
            return event.text
        case ev.Estimated():
            counts = {color: getattr(event, color) for color in (*COLORS, Category.BLACK)}
            colors = f" ({by_color(plan, counts)})" if any(counts.values()) else ""
            return f"Size-up: about {plural(event.patients, 'patient')}{colors}"
        case ev.DetailSet() if event.value:
            return f"{DETAILS.get(event.detail, event.detail)}: {event.value}"
        case ev.BoxChosen():
            return f"Box card {event.box} in use"
        case ev.ServiceCalled():
            return f"Called {event.service}" if event.coming else f"{event.service} cannot come"
        case ev.Notified():
            who = (n.who for n in plan.notifications if n.key == event.notification)
            return f"Notified: {next(who, event.notification)}"
        case ev.PositionAssigned(name=""):
            return f"{plan.title_of(event.position)} position vacated"
        case ev.PositionAssigned():
            agency = f" ({event.agency})" if event.agency else ""
            return f"{event.name}{agency} assigned as {plan.title_of(event.position)}"
        case ev.ReportGiven():
            report = next((r for r in plan.reports if r.key == event.report), None)
            if report and report.per == "patient":
                return ""
            given = f"{report.title if report else event.report} given"
            return joined(given, incident.hospital_label(event.about), by=" for ")
        case ev.ListImported():
            return f"Imported {plural(event.rows, 'row')} from {event.name}"
    return ""


def _area(incident: Incident, event: ev.Event) -> Phrase | None:
    label = incident.plan.label
    match event:
        case ev.BenchmarkReached():
            topic: Topic = "triage" if event.benchmark.startswith("triage") else "transport"
            return Phrase(topic, BENCHMARKS.get(event.benchmark, event.benchmark))
        case ev.WaveBegun():
            return Phrase("transport", f"Wave {event.wave} of transports begun")
        case ev.HeadsCounted():
            return Phrase("treatment", f"{label(event.category)} area counted {event.count}")
        case ev.AreaDescribed() if event.manager or event.needs:
            manager = f"managed by {event.manager}" if event.manager else ""
            news = joined(manager, f"needs {event.needs}" if event.needs else "", by="; ")
            return Phrase("treatment", f"{label(event.category)} area {news}")
        case ev.SupplyIssued():
            return Phrase(
                "treatment", joined(f"Issued {event.count} {event.item}", event.to, by=" to ")
            )
    return None


def _hospital(incident: Incident, event: ev.HospitalEvent) -> str:
    match event:
        case ev.HospitalStatusSet():
            return _STATUSES[event.status]
        case ev.BedsPolled():
            beds = ((getattr(event, c), incident.plan.label(c).lower()) for c in COLORS)
            known = ", ".join(f"{count} {color}" for count, color in beds if count is not None)
            known = joined(known, event.total is not None and f"{event.total} in all")
            return f"can take {known}" if known else "gave no bed count"
        case ev.SelfPresented():
            return f"reported {event.count} so far who came on their own"
        case ev.LiaisonAssigned() if event.name:
            return f"has {event.name} as liaison"
    return ""


def _request(incident: Incident, event: ev.RequestEvent) -> str:
    request = next((r for r in incident.requests if r.id == event.request), None)
    if request is None:
        return ""
    which = f"Request {request.number} ({resource(request.what)})"
    match event:
        case ev.Requested():
            asked = joined(
                f"Requested {quantity(event.count, event.what)}", event.source, by=" from "
            )
            return asked + _eta(event.eta)
        case ev.RequestAmended():
            count = f"{event.count} in all" if isinstance(event.count, int) else ""
            due = f"due {incident.clock(event.due)}" if event.due else ""
            return joined(f"{which} amended", joined(count, due), by=": ")
        case ev.RequestFilled(unit=""):  # otherwise the unit's check-in is logged instead
            return f"{which}: {event.count} came"
        case ev.RequestCancelled():
            return f"{which} canceled"
    return ""


def _eta(minutes: int | None) -> str:
    return "" if minutes is None else f", ETA {minutes} min"
