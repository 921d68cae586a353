"""What has waited too long, for the alert line."""

from collections import Counter
from collections.abc import Iterator
from datetime import datetime, timedelta

from msgspec import Struct

from mcitui.common.text import duration, listed, minutes, plural
from mcitui.incident import Incident
from mcitui.incident import events as ev
from mcitui.model import Category, Destination, Patient, Request, Status
from mcitui.plans.schema import Report
from mcitui.rules.alarms import assess, calls_before_transport, is_above, job_aids, reports_in_force
from mcitui.rules.ambulances import AMBULANCES, OUR_ESTIMATE, needed
from mcitui.rules.audit import not_found
from mcitui.rules.secondary_triage import secondary_triage_due


class Alert(Struct, frozen=True):
    kind: str
    text: str
    urgent: bool = False


def alerts(incident: Incident, now: datetime) -> list[Alert]:
    """The most pressing first."""
    if incident.scene.closed:
        return []
    found = [*_patients(incident, now), *_advice(incident), *_resources(incident, now)]
    if unscored := secondary_triage_due(incident):  # last, since it is Treatment's job
        text = f"{plural(len(unscored), 'needs', 'need')} secondary triage (F5)"
        found.append(Alert("secondary", text))
    return sorted(found, key=lambda alert: not alert.urgent)


def reassessments_due(incident: Incident, now: datetime) -> list[Patient]:
    return sorted(_unseen(incident, now), key=lambda p: (p.category.rank, p.assessed))


def _unseen(incident: Incident, now: datetime) -> list[Patient]:
    every = incident.plan.timers.reassess
    if every is None:
        return []
    before, on_scene, dead = now - timedelta(minutes=every), Status.ON_SCENE, Category.BLACK
    # Written out, without Patient's properties: this runs over everyone after each entry.
    return [
        patient
        for patient in incident.patients
        if patient.status is on_scene
        and patient.category is not dead
        and patient.assessments
        and patient.assessments[-1].at <= before
    ]


def report_due(incident: Incident, report: Report) -> datetime | None:
    """A repeating report is due from when it was last given, or else from the start."""
    if report.every is None:
        return None
    given = incident.scene.last_by(ev.ReportGiven, lambda event: event.report).get(report.key)
    return (given.at if given else incident.header.started) + timedelta(minutes=report.every)


def is_overdue(request: Request, now: datetime) -> bool:
    return bool(request.outstanding and request.due and request.due < now)


def is_stale(incident: Incident, destination: Destination, now: datetime) -> bool:
    heard = destination.heard
    return heard is not None and minutes(now - heard) >= incident.plan.timers.hospital_status


def needs_rehab(incident: Incident, on_task: datetime | None, now: datetime) -> bool:
    limit = incident.plan.timers.rehab
    return bool(limit and on_task and minutes(now - on_task) >= limit)


def _patients(incident: Incident, now: datetime) -> Iterator[Alert]:
    if incident.on_scene[Category.RED]:
        on_scene = Status.ON_SCENE
        waiting = (patient for patient in incident.patients if patient.status is on_scene)
        red = next(patient for patient in waiting if patient.category is Category.RED)
        wait = now - red.tallied
        late = minutes(wait) >= incident.plan.timers.red_waiting
        yield Alert("red_waiting", f"Red {red.tag} waiting {duration(wait)}", late)
    if tags := [p.tag for p in incident.patients if "decon" in p.flags and p.waiting]:
        yield Alert("decon", f"Decon first: {listed(tags, 2)}", True)
    en_route = Status.EN_ROUTE
    if tags := [p.tag for p in incident.patients if p.status is en_route and not p.destination]:
        yield Alert("no_destination", f"No destination for {listed(tags, 2)}", True)
    if untriaged := incident.on_scene[Category.UNTRIAGED]:
        yield Alert("untriaged", f"{untriaged} untriaged")
    if due := _unseen(incident, now):
        yield Alert("reassess", f"{plural(len(due), 'reassessment')} due", True)


def _advice(incident: Incident) -> Iterator[Alert]:
    if incident.scene.stood_down:
        return
    alarm = assess(incident)
    if alarm.mci and incident.scene.mci_status != "declared":
        yield Alert("declare", f"An MCI by the plan ({alarm.why}): /mci declared")
    elif alarm.level and alarm.declared and is_above(incident.plan, alarm.level, alarm.declared):
        yield Alert("raise", f"The plan calls for {alarm.level.name}: /alarm")
    tallied, waiting = incident.counts.total(), incident.on_scene.total()
    waiting -= incident.on_scene[Category.BLACK]
    missing = not_found(incident)
    if tallied and missing and not waiting:
        yield Alert("not_found", f"Nobody waiting; the size-up said {missing} more")
    elif alarm.mci and alarm.shortfall and (count := _still_needed(incident, missing)) > 0:
        basis = "the size-up of" if alarm.patients > tallied else "the tally of"
        fix = " (/estimate)" if missing and tallied else ""
        short = plural(min(alarm.shortfall, count), "ambulance")
        yield Alert("shortfall", f"{short} short for {basis} {alarm.patients}{fix}")
    elif alarm.ambulances is None and alarm.note:
        yield Alert("size_up", alarm.note[0].upper() + alarm.note[1:])
    for call in calls_before_transport(incident) if incident.counts.total() else ():
        yield Alert("notify", f"Before transport: /notified {call.key}")
    for position in job_aids(incident):
        if position.key not in incident.scene.holders:
            yield Alert("job_aid", f"Job aid (F5); /assign {position.key}")


def _still_needed(incident: Incident, missing: int) -> int:
    """For those who have yet to go. Once most are found, the rest of the size-up is left out."""
    staged = [unit.kind for unit in incident.units.values() if unit.status == "staged"]
    to_go = Counter(incident.on_scene)
    to_go[Category.UNTRIAGED] += missing if missing > incident.counts.total() else 0
    to_go[Category.GREEN] *= "bus" not in staged
    return needed(OUR_ESTIMATE, to_go) - sum(kind in (*AMBULANCES, "air", None) for kind in staged)


def _resources(incident: Incident, now: datetime) -> Iterator[Alert]:
    if not incident.scene.stood_down:
        for report in reports_in_force(incident):
            if (due := report_due(incident, report)) and due <= now:
                yield Alert("report", f"{report.title} due", True)
    if overdue := [request for request in incident.requests if is_overdue(request, now)]:
        yield Alert("request_overdue", f"{plural(len(overdue), 'request')} overdue", True)
    if stale := [d for d in incident.hospitals.values() if is_stale(incident, d, now)]:
        names = listed((destination.hospital.label for destination in stale), 2)
        yield Alert("stale_status", f"Old status: {names}")
    timed = incident.units.values() if incident.plan.timers.rehab else ()
    if tired := sorted(unit.label for unit in timed if needs_rehab(incident, unit.on_task, now)):
        yield Alert("rehab", f"Rehab due: {listed(tired, 2)}")
