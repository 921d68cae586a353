"""What the record shows toward an after-action question. The answer is still the user's."""

from collections.abc import Iterable
from datetime import datetime
from typing import NamedTuple

from mcitui.common.text import joined, listed, plural
from mcitui.incident import Incident
from mcitui.incident import events as ev
from mcitui.model import DETAILS, Category, Patient, Status
from mcitui.plans.schema import CORE_POSITIONS, Question
from mcitui.worksheets.activity.retriage import retriages


class AnswerEvidence(NamedTuple):
    text: str = ""
    answer: str = ""  # "yes", "no", or nothing where the record cannot tell


def evidence_for(incident: Incident, question: Question) -> AnswerEvidence:
    """A missing entry never counts as a no, since much happens that nobody types."""
    found = [_find(incident, key) for key in question.evidence]
    answers = {evidence.answer for evidence in found}
    answer = "no" if "no" in answers else "yes" if answers == {"yes"} else ""
    text = joined(*(evidence.text for evidence in found), by="; ")
    return AnswerEvidence(text, answer if question.kind == "yes-no" else "")


def _find(incident: Incident, key: str) -> AnswerEvidence:
    if key in ("triage", "destinations", "accounted"):
        return _everyone(incident, key)
    if key == "positions":
        return _positions(incident)
    what, moments = _happenings(incident, key)
    first = min(moments, default=None)
    return AnswerEvidence(f"{what} {incident.clock(first)}", "yes") if first else AnswerEvidence()


def _happenings(incident: Incident, key: str) -> tuple[str, Iterable[datetime]]:
    """A phrase such as "MCI declared", and every time that it happened."""
    scene = incident.scene
    match key.partition(":")[::2]:
        case "declared", _:
            statuses = scene.every(ev.MciStatusSet)
            return "MCI declared", (f.at for f in statuses if f.event.status == "declared")
        case "size-up", _:
            return "size-up given", (fact.at for fact in scene.every(ev.Estimated))
        case "requests", _:
            calls = [fact.at for fact in scene.every(ev.ServiceCalled)]
            calls += [request.at for request in incident.requests]
            return f"{plural(len(calls), 'request')}, the first", calls
        case "bed-poll", _:
            facts = [
                f
                for code in incident.hospitals
                for f in incident.ledger.facts(ev.HospitalEvent, code)
            ]
            polls = [fact for fact in facts if isinstance(fact.event, ev.BedsPolled)]
            polled = plural(len({fact.event.hospital for fact in polls}), "hospital")
            return f"beds from {polled}, the first", (fact.at for fact in polls)
        case "areas", _:
            areas = [*scene.every(ev.AreaDescribed), *scene.every(ev.HeadsCounted)]
            named = _details(incident, "treatment", "ccp")
            return "treatment area recorded", [*named, *(fact.at for fact in areas)]
        case "staging", _ if not scene.detail("staging"):
            staged = [unit.checked_in for unit in incident.units.values() if unit.checked_in]
            return f"{plural(len(staged), 'unit')} checked in at staging, the first", staged
        case "staging" | "hazards", _:
            return f"{DETAILS[key].lower()} recorded", _details(incident, key)
        case "retriage", _:
            changes = [new.at for p in incident.patients for _, new in retriages(incident, p)]
            return f"{plural(len(changes), 'change')} of category, the first", changes
        case "notified", whom:
            who = next((n.who for n in incident.plan.notifications if n.key == whom), whom)
            notices = scene.every(ev.Notified)
            return f"{who} notified", (f.at for f in notices if f.event.notification == whom)
        case "assigned", position:
            holders = (f for f in scene.every(ev.PositionAssigned) if f.event.name)
            title = incident.plan.title_of(position)
            return f"{title} assigned", (f.at for f in holders if f.event.position == position)
    return "", ()


def _positions(incident: Incident) -> AnswerEvidence:
    """A yes takes every core position. The record cannot show that the rest were not needed."""
    filled = {f.event.position for f in incident.scene.every(ev.PositionAssigned) if f.event.name}
    filled |= {fact.event.position for fact in incident.scene.every(ev.RecorderNamed)} - {""}
    if not filled:
        return AnswerEvidence()
    missing = [incident.plan.title_of(key) for key in CORE_POSITIONS if key not in filled]
    count = f"{plural(len(filled), 'position')} filled"
    return (
        AnswerEvidence(f"{count}; none for {listed(missing)}")
        if missing
        else AnswerEvidence(count, "yes")
    )


def _details(incident: Incident, *keys: str) -> list[datetime]:
    facts = incident.scene.every(ev.DetailSet)
    return [fact.at for fact in facts if fact.event.detail in keys and fact.event.value]


def _everyone(incident: Incident, key: str) -> AnswerEvidence:
    """The questions about every patient, where one exception makes a no."""
    patients = incident.injured
    lacking: list[Patient]
    moments: Iterable[datetime | None]
    if key == "triage":
        done, undone = "triaged", "untriaged"
        lacking = [p for p in patients if p.category is Category.UNTRIAGED]
        moments = (p.assessments[0].at for p in patients if p.assessments)
    elif key == "destinations":
        done, undone = "sent to a known destination", "no destination for"
        patients = [p for p in patients if p.legs]
        lacking = [p for p in patients if not p.destination]
        moments = (p.left_scene for p in patients)
    else:
        done, undone = "accounted for", "on scene or destination unknown"
        lacking = [
            p for p in patients if p.status is Status.ON_SCENE or (p.legs and not p.destination)
        ]
        moments = (p.left_scene or p.settled for p in patients)
    if lacking:
        return AnswerEvidence(f"{undone}: {listed((p.tag for p in lacking), 4)}", "no")
    if not patients:
        return AnswerEvidence()
    last = incident.clock(max(filter(None, moments), default=None))
    return AnswerEvidence(
        joined(f"{len(patients)} of {len(patients)} {done}", last, by=" by "), "yes"
    )
