"""What stands between now and accounting foreveryone."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import datetime, timedelta
from itertools import pairwise

from msgspec import Struct

from mcitui.common.text import duration, hhmm, normalize_name, quote
from mcitui.incident import Incident
from mcitui.incident import events as ev
from mcitui.incident.record import Fact
from mcitui.incident.tags import abbreviates
from mcitui.model import Category, Patient, Status
from mcitui.rules.alarms import assess, notifications_due

_CLOCKS_DIFFER = timedelta(minutes=3)


class SuggestedFix(Struct, frozen=True):
    label: str
    line: str  # an entry line
    whole: bool = True  # as it stands; otherwise it opens as a form to be finished


class Problem(Struct, frozen=True):
    kind: str
    text: str
    tags: Sequence[str] = ()
    fixes: Sequence[SuggestedFix] = ()
    blocks: bool = True  # closing needs a stated reason while it stands


def problems(incident: Incident, now: datetime) -> list[Problem]:
    dismissed = {fact.event.problem for fact in incident.scene.every(ev.ProblemDismissed)}
    found = [
        *_disagreements(incident),
        *_clocks(incident, now, dismissed),
        *(problem for patient in incident.patients for problem in _patient(incident, patient)),
        *_duplicates(incident, dismissed),
        *_head_counts(incident),
        *_resources(incident),
        *_notifications(incident),
    ]
    return sorted(found, key=lambda problem: not problem.blocks)


def tally_at(incident: Incident, count: Fact[ev.HeadsCounted]) -> int:
    """How many the tally has in a treatment area at the time that its heads were counted."""
    return sum(_was_there(incident, patient, count) for patient in incident.patients)


def _was_there(incident: Incident, patient: Patient, count: Fact[ev.HeadsCounted]) -> bool:
    # Someone tallied afterwards was there to be counted: the tally has only caught up.
    category = patient.assessments[0].category if patient.assessments else Category.UNTRIAGED
    if category is not count.event.category and len(patient.assessments) < 2:
        return False
    gone = False
    for fact in incident.history(patient):
        if fact.order > count.order:
            break
        match fact.event:
            case ev.Triaged(category=later):
                gone = gone and (later is category or bool(patient.legs))
                category = later
            case ev.Departed() | ev.Arrived() | ev.Released():
                gone = True
            case ev.Returned():
                gone = False
    return category is count.event.category and not gone


def _patient(incident: Incident, patient: Patient) -> Iterator[Problem]:
    tag, tags = patient.tag, [patient.tag]
    who = f"{incident.plan.label(patient.category)} {tag}"
    edit = [SuggestedFix("Edit", f"/edit {tag}", whole=False)]
    if patient.category is Category.UNTRIAGED and not patient.uninjured:
        yield Problem("untriaged", f"{tag} has not been triaged", tags, edit)
    if patient.waiting:
        yield Problem("on_scene", f"{who} is still on scene", tags, edit)
    elif patient.status is Status.ON_SCENE:
        fix = SuggestedFix("Accounted for", f"/morgue {tag}")
        yield Problem("on_scene", f"{who} is not accounted for by the morgue", tags, [fix])
    if patient.status not in (Status.EN_ROUTE, Status.ARRIVED):
        return
    where = incident.hospital_label(patient.destination)
    if patient.destination is None:
        yield Problem("no_destination", f"{who} left with no destination", tags, edit)
    elif patient.destination not in incident.hospitals:
        text = f'{who} went to "{where}", which is not a known hospital'
        yield Problem("unknown_hospital", text, tags, edit)
    if patient.status is Status.EN_ROUTE:
        text = f"{who} is not confirmed at {where or 'a hospital'}"
        fix = SuggestedFix("Arrived", f"/arrived {tag}")
        yield Problem(
            "arrival_unconfirmed", text, tags, [fix], incident.plan.reconcile_before_closing
        )


def _disagreements(incident: Incident) -> Iterator[Problem]:
    for patient in incident.patients:
        for topic, claims in patient.disputes.items():
            noun = "destination" if topic == "to" else topic
            said = " but ".join(f"{c.value} at {incident.station_name(c.station)}" for c in claims)
            fixes = [
                SuggestedFix(f"Keep {value}", f"/settle {patient.tag} {topic}={quote(value)}")
                for value in dict.fromkeys(claim.value for claim in claims)
            ]
            if topic in ("age", "sex", "name", "unit"):
                fixes.append(
                    SuggestedFix("Two people", f"/split {patient.tag} {quote(claims[-1].station)}")
                )
            text = f"Stations disagree: the {noun} of {patient.tag} is {said}"
            yield Problem(f"{noun}_conflict", text, [patient.tag], fixes)


def _clocks(incident: Incident, now: datetime, dismissed: set[str]) -> Iterator[Problem]:
    """A clock is ahead if an entry was seen elsewhere before the time that it says it was typed."""
    stations = incident.ledger.by_station
    if len(stations) < 2:
        return
    for station, entries in sorted(stations.items()):
        typed = {entry.tick: entry.typed for entry in entries}
        leads = [
            typed[tick] - entry.typed
            for others in stations.values()
            for entry in others
            if (tick := entry.seen.get(station, -1)) in typed
        ]
        lead = max([entries[-1].typed - now, *leads])
        if lead >= _CLOCKS_DIFFER and f"clock:{station}" not in dismissed:
            name = incident.station_name(station)
            text = f"The clock at {name} is ahead of another's by {duration(lead)} or more"
            fix = SuggestedFix("Noted", f"/dismiss clock:{station}")
            yield Problem("clocks_differ", text, fixes=[fix])


def _duplicates(incident: Incident, dismissed: set[str]) -> Iterator[Problem]:
    pairs: dict[frozenset[str], tuple[Patient, Patient, str]] = {}
    alike: dict[tuple[str, str], list[Patient]] = defaultdict(list)
    for patient in incident.patients:
        for why, value in (
            ("name", normalize_name(patient.name)),
            ("band", normalize_name(patient.band)),
        ):
            if value and (why == "band" or " " in patient.name):
                alike[f"the same {why}", value].append(patient)
        bare_tag = normalize_name(patient.tag).lstrip("0")
        alike["tags that differ only in zeros or marks", bare_tag].append(patient)
        for tag in incident.tags_ending_like(patient.tag):
            other = incident.find(tag)
            if other and other is not patient and abbreviates(patient.tag, tag):
                pairs[frozenset((patient.id, other.id))] = (patient, other, "the same last digits")
    for (why, _), group in alike.items():
        for first, second in pairwise(group):
            pairs.setdefault(frozenset((first.id, second.id)), (first, second, why))
    for first, second, why in pairs.values():
        key = "pair:" + ":".join(sorted((first.tag, second.tag)))
        if key not in dismissed:
            fixes = [
                SuggestedFix("One person", f"/same {first.tag} {second.tag}"),
                SuggestedFix("Two people", f"/dismiss {quote(key)}"),
            ]
            text = f"{first.tag} and {second.tag} may be one person: {why}"
            yield Problem("likely_duplicate", text, [first.tag, second.tag], fixes)


def _head_counts(incident: Incident) -> Iterator[Problem]:
    for category, fact in incident.scene.head_counts.items():
        counted, tallied = fact.event.count, tally_at(incident, fact)
        if counted not in (tallied, incident.on_scene[category]):
            area = incident.plan.label(category)
            text = f"The {area} area counted {counted} at {hhmm(fact.at)}; the tally had {tallied}"
            fix = SuggestedFix("Count again", f"/count {category}", whole=False)
            yield Problem("count_differs", text, fixes=[fix])


def _resources(incident: Incident) -> Iterator[Problem]:
    for request in incident.requests:
        if request.outstanding:
            text = f"Request {request.number} is open: {request.outstanding} {request.what} to come"
            fixes = [
                SuggestedFix("Cancel it", f"/cancel {request.number}"),
                SuggestedFix("It came", f"/filled {request.number}"),
            ]
            yield Problem("request_open", text, fixes=fixes)
    for unit in incident.units_in_order:
        if unit.status != "released":
            fix = SuggestedFix("Release it", f"/release {unit.name}")
            yield Problem("unit_not_released", f"{unit.name} is not released", fixes=[fix])


def _notifications(incident: Incident) -> Iterator[Problem]:
    made = incident.scene.notified
    for each in notifications_due(incident, assess(incident)):
        if each.key not in made:
            fix = SuggestedFix("Notified", f"/notified {quote(each.key)}")
            yield Problem("notification_missing", f"Not yet notified: {each.who}", fixes=[fix])
