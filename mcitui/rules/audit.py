"""The audit: who is not accounted for, and which duties are still open."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from datetime import datetime
from itertools import pairwise

from msgspec import Struct

from mcitui.common.text import joined, listed, normalize_name, quote
from mcitui.incident import Incident
from mcitui.incident import events as ev
from mcitui.incident.record import Fact
from mcitui.incident.tags import abbreviates
from mcitui.model import Category, Patient, Status
from mcitui.plans.schema import Notification
from mcitui.rules.alarms import assess, notifications_due
from mcitui.rules.disagreements import Disagreement, clock_differences, disagreements
from mcitui.rules.repeats import repeated_entries

# The kinds of problem that are about no patient. They never stop closing.
DUTIES = ("notification_missing", "unit_not_released", "request_open")

# How several problems of one kind are told together.
_OF_SEVERAL = {
    "untriaged": "not triaged",
    "on_scene": "still on scene",
    "no_destination": "gone with no destination",
    "unknown_hospital": "gone to an unknown hospital",
    "arrival_unconfirmed": "not confirmed at a hospital",
}


class SuggestedFix(Struct, frozen=True):
    label: str
    line: str  # an entry line
    whole: bool = True  # as it stands; otherwise it opens as a form to be finished


class Problem(Struct, frozen=True):
    kind: str
    text: str
    tags: Sequence[str] = ()
    fixes: Sequence[SuggestedFix] = ()
    blocks: bool = True  # closing needs a stated reason while it stands; only patients do that
    hospital: str = ""  # where an arrival is to be confirmed


def problems(incident: Incident, now: datetime) -> list[Problem]:
    dismissed = {fact.event.problem for fact in incident.scene.every(ev.ProblemDismissed)}
    found = [
        *_from_stations(disagreements(incident)),
        *_from_stations(clock_differences(incident, now), blocks=False),
        *_from_stations(repeated_entries(incident), blocks=False),
        *(problem for patient in incident.patients for problem in _patient(incident, patient)),
        *_duplicates(incident, dismissed),
        *_head_counts(incident),
        *_size_up(incident),
        *_resources(incident),
        *_notifications(incident),
    ]
    return sorted(found, key=lambda problem: not problem.blocks)


def in_brief(found: Iterable[Problem]) -> str:
    """Every kind of problem with the patients, in one sentence."""
    kinds: dict[str, list[Problem]] = defaultdict(list)
    for problem in found:
        if problem.blocks or problem.kind == "arrival_unconfirmed":
            kinds[problem.kind].append(problem)
    in_order = sorted(kinds.values(), key=lambda alike: alike[0].kind == "arrival_unconfirmed")
    return "; ".join(map(_told_together, in_order))


def _told_together(alike: Sequence[Problem]) -> str:
    first, *others = alike
    if others and first.kind in _OF_SEVERAL:
        tags = listed((problem.tags[0] for problem in alike), 5)
        return f"{len(alike)} {_OF_SEVERAL[first.kind]} ({tags})"
    text = first.text.rstrip(".").replace("The ", "the ", first.text.startswith("The "))
    return f"{text} (and {len(others)} more like it)" if others else text


def not_found(incident: Incident) -> int:
    """How many fewer were found than the size-up said, until someone confirms that is everyone."""
    size_up = incident.scene.last(ev.Estimated)
    dismissed = (fact.event.problem for fact in incident.scene.every(ev.ProblemDismissed))
    if size_up is None or all_found(incident).problem in dismissed:
        return 0
    return max(0, size_up.event.patients - len(incident.patients))


def all_found(incident: Incident) -> ev.ProblemDismissed:
    """The answer to the latest size-up. A higher one asks again."""
    size_up = incident.scene.last(ev.Estimated)
    return ev.ProblemDismissed(problem=f"estimate:{size_up.event.patients if size_up else 0}")


def notifications_open(incident: Incident) -> list[Notification]:
    made = incident.scene.notified
    return [due for due in notifications_due(incident, assess(incident)) if due.key not in made]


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
        send = SuggestedFix("Send", f"/send {tag}", whole=False)
        yield Problem("on_scene", f"{who} is still on scene", tags, [send])
    elif patient.status is Status.ON_SCENE:
        fix = SuggestedFix("In the morgue", f"/morgue {tag}")
        yield Problem("on_scene", f"{who} is not in the morgue yet", tags, [fix])
    if patient.status not in (Status.EN_ROUTE, Status.ARRIVED):
        return
    where = incident.hospital_label(patient.destination)
    if patient.destination is None:
        yield Problem("no_destination", f"{who} left with no destination", tags, edit)
    elif patient.destination not in incident.hospitals:
        text = f'{who} went to "{where}", which is not a known hospital'
        yield Problem("unknown_hospital", text, tags, edit)
    if patient.status is Status.EN_ROUTE:
        where, blocks = where or "a hospital", incident.plan.reconcile_before_closing
        text = f"{who} is not confirmed at {where}"
        fix = SuggestedFix("Arrived", f"/arrived {tag}")
        yield Problem("arrival_unconfirmed", text, tags, [fix], blocks, where)


def _from_stations(found: Iterable[Disagreement], *, blocks: bool = True) -> Iterator[Problem]:
    for disagreement in found:
        fixes = [SuggestedFix(answer.label, answer.line) for answer in disagreement.answers]
        yield Problem(disagreement.kind, disagreement.text, disagreement.tags, fixes, blocks)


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
            when = incident.clock(fact.at)
            text = f"The {area} area counted {counted} at {when}; the tally had {tallied}"
            fix = SuggestedFix("Count again", f"/count {category}", whole=False)
            yield Problem("count_differs", text, fixes=[fix])


def _size_up(incident: Incident) -> Iterator[Problem]:
    if missing := not_found(incident):
        found = len(incident.patients)
        text = f"The size-up said {found + missing}, but {found} were found"
        fix = SuggestedFix("That is everyone", "/all-found")
        yield Problem("fewer_than_estimate", text, fixes=[fix])


def _resources(incident: Incident) -> Iterator[Problem]:
    for request in incident.requests:
        if request.outstanding:
            text = f"Request {request.number} is open: {request.outstanding} {request.what} to come"
            fixes = [
                SuggestedFix("Cancel it", f"/cancel {request.number}"),
                SuggestedFix("It came", f"/filled {request.number}"),
            ]
            yield Problem("request_open", text, fixes=fixes, blocks=False)
    for unit in incident.units_in_order:
        if unit.status != "released":
            text, fix = f"{unit.label} is not released", f"/release {quote(unit.name)}"
            yield Problem("unit_not_released", text, (), [SuggestedFix("Release", fix)], False)


def _notifications(incident: Incident) -> Iterator[Problem]:
    for notification in notifications_open(incident):
        duty = notification.by and f"({notification.by}'s duty)"
        text = joined(f"Not yet notified: {notification.who}", duty, by=" ")
        fix = SuggestedFix("Notified", f"/notified {quote(notification.key)}")
        yield Problem("notification_missing", text, fixes=[fix], blocks=False)
