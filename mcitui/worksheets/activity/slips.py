"""Typing slips, which the record keeps but paper does not report as events of the incident."""

from collections.abc import Iterable, Sequence
from datetime import timedelta
from difflib import SequenceMatcher
from itertools import pairwise
from operator import attrgetter
from typing import Any, TypeVar

from msgspec import UNSET
from msgspec.structs import replace

from mcitui.incident import Incident
from mcitui.incident import events as ev
from mcitui.incident.record import Fact
from mcitui.model import CARRIERS, Assessment, Category, Order, Patient

# A change this soon corrects the typing. It is over a minute because typed times are whole minutes.
_SOON = timedelta(seconds=90)
_ALIKE = 0.8  # the share of two texts that must match

E = TypeVar("E", bound=ev.Event)


def corrected_timeline(incident: Incident) -> list[Fact[Any]]:
    """Every fact in order, with each departure as it was meant and without what corrected it."""
    facts: dict[Order, Fact[Any]] = {}
    others: list[Fact[Any]] = []  # about no patient
    departures: dict[str, Fact[ev.Departed]] = {}  # each patient's latest, as corrected
    for fact in incident.timeline:
        event = fact.event
        if not isinstance(event, ev.PatientEvent):
            others.append(fact)
            continue
        patient = incident.patient_of(event.patient)
        if patient is None or fact.entry.id in patient.disowned:
            continue
        facts[fact.order] = fact
        is_slip = isinstance(event, ev.Linked) and _corrects_a_tag(incident, fact)
        if last := departures.get(patient.id):
            if meant := _as_meant(incident, facts[last.order], fact):
                facts[last.order], is_slip = meant, not isinstance(event, ev.Arrived)
            elif _takes_back(patient, last, fact):
                del facts[last.order], departures[patient.id]
                is_slip = isinstance(event, ev.Returned)
        if isinstance(event, ev.Departed):
            departures[patient.id] = fact
        elif isinstance(event, ev.Returned):
            departures.pop(patient.id, None)
        if is_slip:
            # Keep a placeholder, so that the log can still mark the entry as late.
            facts[fact.order] = fact.with_event(ev.Tallied(patient=event.patient))
    return sorted([*facts.values(), *without_retyped(others)], key=attrgetter("order"))


def without_retyped(facts: Sequence[Fact[E]]) -> list[Fact[E]]:
    """Drop each number, name or place that the same station retyped soon after to fix it."""
    latest: dict[object, tuple[Fact[Any], str]] = {}
    retyped = set()
    for fact in facts:
        if stated := _stated(fact.event):
            subject, text = stated
            key = (type(fact.event), subject, fact.entry.station)
            if key in latest:
                before, old = latest[key]
                soon = fact.at - before.at <= _SOON
                if soon and SequenceMatcher(None, old.lower(), text.lower()).ratio() >= _ALIKE:
                    retyped.add(before.order)
            latest[key] = fact, text
    return [fact for fact in facts if fact.order not in retyped]


def _stated(event: ev.Event) -> tuple[str, str] | None:
    """What the event is about, and the text that must be much the same for it to be a retyping."""
    match event:
        case ev.DetailSet():
            return event.detail, event.value
        case ev.PositionAssigned():
            return event.position, event.name
        case ev.LiaisonAssigned():
            return event.hospital, event.name
        case ev.RecorderNamed():
            return event.position, event.name
        case ev.BedsPolled() | ev.SelfPresented():
            return event.hospital, ""
        case ev.Estimated():
            return "", ""
    return None


def corrects_a_color(before: Fact[ev.Triaged], fact: Fact[ev.Triaged]) -> bool:
    """Only with /edit: a patient can get worse in a minute, and paper must not hide that."""
    return fact.entry.line.startswith("/edit") and fact.at - before.at <= _SOON


def real_assessments(incident: Incident, patient: Patient) -> Sequence[Assessment]:
    """Each time the patient was triaged, with the color that was meant."""
    if len(patient.assessments) < 2:
        return patient.assessments
    facts = [fact for fact in incident.history(patient) if isinstance(fact.event, ev.Triaged)]
    fixes = {
        (f.at, f.event.category) for before, f in pairwise(facts) if corrects_a_color(before, f)
    }
    real: list[Assessment] = []
    for assessment in patient.assessments:
        if real and (assessment.at, assessment.category) in fixes:
            real[-1] = real[-1]._replace(category=assessment.category)
        else:
            real.append(assessment)
    return real


def first_category(incident: Incident, patient: Patient) -> Category:
    triaged = real_assessments(incident, patient)
    return triaged[0].category if triaged else Category.UNTRIAGED


def real_other_tags(incident: Incident, patient: Patient) -> list[str]:
    """The tags that the patient wore before this one, without any that was only mistyped."""
    if not patient.other_tags:
        return []
    links = (fact for fact in incident.history(patient) if isinstance(fact.event, ev.Linked))
    mistyped = {
        incident.tags.tag_of(link.event.patient)
        for link in links
        if _corrects_a_tag(incident, link)
    }
    return [tag for tag in patient.other_tags if tag not in mistyped]


def _as_meant(
    incident: Incident, departure: Fact[ev.Departed], later: Fact[Any]
) -> Fact[ev.Departed] | None:
    """The departure as a later fact corrects or completes it, if that fact does."""
    match event := later.event:
        case ev.Routed() if not departure.event.hospital or _is_slip(incident, departure, later):
            return _bound_for(incident, departure, event.hospital, event.breaches)
        case ev.Arrived() if event.hospital and not departure.event.hospital:
            return _bound_for(incident, departure, event.hospital)
        case ev.DepartureCorrected():
            if event.hospital is not UNSET:
                departure = _bound_for(incident, departure, event.hospital)
            told = replace(departure.event, **ev.stated(event, "unit", "trip"))
            if (old := departure.event.unit) and old != told.unit:
                names = {old, incident.unit_label(old), CARRIERS.get(old, old)}
                told = replace(told, breaches=_not_about(names, told.breaches))
            if not event.left:
                return departure.with_event(told)
            shift = (event.left - departure.at) // timedelta(microseconds=1)
            told = replace(told, time_known=True, trip=f"{told.trip} {event.left}")
            order = (departure.order[0] + shift, *departure.order[1:])
            return Fact(order, event.left, told, departure.entry)
    return None


def _is_slip(incident: Incident, departure: Fact[ev.Departed], change: Fact[Any]) -> bool:
    """A quick change of destination, unless the hospital went on divert or closed meanwhile."""
    news = incident.ledger.facts(ev.HospitalEvent, departure.event.hospital or "")
    return change.at - departure.at <= _SOON and not any(
        departure.order < fact.order < change.order
        for fact in news
        if isinstance(fact.event, ev.HospitalStatusSet)
    )


def _bound_for(
    incident: Incident,
    departure: Fact[ev.Departed],
    hospital: str | None,
    breaches: tuple[str, ...] = (),
) -> Fact[ev.Departed]:
    told = departure.event
    old = [incident.hospital_label(told.hospital), "two destinations"]
    kept = told.breaches if hospital == told.hospital else _not_about(old, told.breaches)
    return departure.with_event(replace(told, hospital=hospital, breaches=kept + breaches))


def _not_about(names: Iterable[str], breaches: Iterable[str]) -> tuple[str, ...]:
    return tuple(text for text in breaches if not any(name and name in text for name in names))


def _takes_back(patient: Patient, departure: Fact[ev.Departed], later: Fact[Any]) -> bool:
    return (
        isinstance(later.event, ev.Departed | ev.Returned | ev.Released)
        and later.at - departure.at <= _SOON
        and all(leg.order != departure.order for leg in patient.legs)
    )


def _corrects_a_tag(incident: Incident, link: Fact[ev.Linked]) -> bool:
    """A new tag from the same box can be one digit off too, but it has the same length."""
    key = link.event.patient
    old, new = incident.tags.tag_of(key), incident.tags.tag_of(link.event.other)
    if old != key or any(isinstance(event, ev.Triaged) for event in link.entry.events):
        return False  # they had no tag before, or were re-triaged onto a new one
    short, long = sorted((old, new), key=len)
    if len(short) != len(long):
        return any(long[:at] + long[at + 1 :] == short for at in range(len(long)))
    first_typed = incident.ledger.facts(ev.PatientEvent, key)[0].entry.typed
    differences = sum(a != b for a, b in zip(old, new, strict=True))
    return differences <= 2 and link.entry.typed - first_typed <= _SOON
