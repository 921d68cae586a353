"""One patient's facts, folded into a Patient."""

from collections.abc import Callable, Sequence
from typing import Any

from msgspec import UNSET

from mcitui.common.text import age_text
from mcitui.incident import events as ev
from mcitui.incident.record import Entry, Fact
from mcitui.model import Assessment, Category, Claim, Leg, Patient, Status


def fold_patient(
    facts: Sequence[Fact[Any]], keys: frozenset[str], tag_of: Callable[[str], str], child_under: int
) -> Patient:
    disowned = frozenset(
        entry for fact in facts if isinstance(fact.event, ev.Parted) for entry in fact.event.entries
    )
    facts = [fact for fact in facts if is_theirs(fact, disowned)] if disowned else facts
    first = facts[0]
    key = first.event.patient
    patient = Patient(id=key, keys=keys, order=first.order, tallied=first.at, tag=tag_of(key))
    fold = _Fold(patient, tag_of)
    for fact in facts:
        fold.apply(fact)
    if len(keys) > 1:
        patient.other_tags = tuple(sorted({tag_of(key) for key in keys} - {patient.tag}))
    young = patient.age is not None and patient.age < child_under
    patient.child = young or "ped" in patient.flags
    patient.disputes, patient.disowned = fold.disputes(), disowned
    return patient


def is_theirs(fact: Fact[Any], disowned: frozenset[str]) -> bool:
    return fact.entry.id not in disowned or isinstance(fact.event, ev.Parted)


def _typed_before(entry: Entry, other: Entry | None) -> bool:
    return other is not None and entry.tick < other.tick and other.knew_of(entry)


class _Fold:
    def __init__(self, patient: Patient, tag_of: Callable[[str], str]) -> None:
        self.patient = patient
        self.tag_of = tag_of
        self.claims: dict[str, list[tuple[str, Entry]]] = {}
        # The entries behind the present state. Some facts are typed after later ones.
        self.last_departure: Entry | None = None
        self.last_arrival: Entry | None = None
        self.last_release: Entry | None = None

    def apply(self, fact: Fact[Any]) -> None:
        patient = self.patient
        match event := fact.event:
            case ev.Triaged():
                self.triage(fact)
            case ev.Described():
                self.describe(fact)
            case ev.Routed() if not self.was_gone_already(fact):
                self.route(fact, event.hospital)
                if patient.leg:
                    patient.leg.breaches += event.breaches
            case ev.Departed():
                self.depart(fact)
            case ev.DepartureCorrected() if patient.leg:
                for name, value in ev.stated(event, "unit", "trip", "left", "eta").items():
                    setattr(patient.leg, name, value)
                if event.unit is not UNSET:
                    self.claim("unit", event.unit or "", fact.entry)
                if event.hospital is not UNSET:
                    self.route(fact, event.hospital)
            case ev.Arrived():
                self.arrive(fact)
            case ev.Released():
                self.release(fact)
            case ev.PlacedInMorgue():
                self.settle(fact, Status.MORGUE)
                patient.morgue = event.place
            case ev.Returned():
                patient.legs.clear()
                self.claims.pop("to", None)
                self.claims.pop("unit", None)
                self.reopen()
            case ev.Linked():
                patient.tag = self.tag_of(event.other)

    def triage(self, fact: Fact[ev.Triaged]) -> None:
        patient, category = self.patient, fact.event.category
        is_tally = not patient.assessments and _typed_before(fact.entry, self.last_release)
        changed = category is not patient.category and not is_tally
        standing = self.claim("category", category.value, fact.entry)
        patient.category = category
        if len(standing) > 1:
            patient.category = min((Category(v) for v, _ in standing), key=lambda each: each.rank)
        patient.assessments.append(Assessment(fact.at, category))
        # A new color on someone written off means that they need care after all.
        if patient.status is Status.MORGUE:
            if patient.category is not Category.BLACK:
                self.reopen()
        elif changed and patient.release:
            self.reopen()
        if patient.category is Category.BLACK:
            patient.assigned = None

    def describe(self, fact: Fact[ev.Described]) -> None:
        patient, event = self.patient, fact.event
        stated = ev.stated(event, "age", "sex", "complaint", "name", "family", "band", "notes")
        for name, value in stated.items():
            setattr(patient, name, value)
        if event.also and event.also not in patient.complaint.split("; "):
            patient.complaint = "; ".join(filter(None, (patient.complaint, event.also)))
        if event.also_notes and event.also_notes not in patient.notes.split("; "):
            patient.notes = "; ".join(filter(None, (patient.notes, event.also_notes)))
        patient.flags = patient.flags.union(event.flags).difference(event.unflags)
        if "age" in stated:
            self.claim("age", age_text(patient.age), fact.entry)
        if "sex" in stated:
            self.claim("sex", patient.sex or "", fact.entry)
        if "name" in stated:
            self.claim("name", patient.name, fact.entry)

    def was_gone_already(self, fact: Fact[ev.Routed]) -> bool:
        """An assignment is no diversion, though word comes later that they had left by then."""
        leg = self.patient.leg
        return bool(leg and leg.hospital) and _typed_before(fact.entry, self.last_departure)

    def route(self, fact: Fact[Any], hospital: str | None) -> None:
        patient = self.patient
        if patient.leg:
            patient.leg.hospital = hospital
        else:
            patient.assigned = hospital
        patient.routed = fact.order
        self.claim("to", hospital or "", fact.entry)

    def depart(self, fact: Fact[ev.Departed]) -> None:
        patient, event = self.patient, fact.event
        last, hospital = patient.leg, event.hospital
        crossed = self.last_departure is not None and self.last_departure.crossed(fact.entry)
        outrun = last is not None and last.left is None and last.arrived is not None
        outrun = outrun and _typed_before(fact.entry, self.last_arrival)
        if last and (crossed or outrun or (last.unit == event.unit and not last.arrived)):
            patient.legs.pop()  # one ride told twice, not a transfer
            hospital = hospital or last.hospital
        left = fact.at if event.time_known else None
        leg = Leg(fact.order, event.trip, event.unit, hospital, left, event.eta)
        leg.reason, leg.breaches = event.reason, event.breaches
        self.last_departure = fact.entry
        self.claim("unit", event.unit or "", fact.entry)
        self.begin(leg)
        if last and outrun:  # the departure was typed late, and the arrival with its true time
            leg.arrived, patient.status = last.arrived, Status.ARRIVED
            hospital = last.hospital or hospital
        self.route(fact, hospital)

    def arrive(self, fact: Fact[ev.Arrived]) -> None:
        patient = self.patient
        hospital = fact.event.hospital or patient.destination
        leg = patient.leg
        if leg is None:  # they got there without our knowing how
            leg = Leg(fact.order, fact.entry.id, unit=None, hospital=None, left=None)
            self.begin(leg)
        if hospital != leg.hospital:
            self.route(fact, hospital)
        if not (leg.arrived and _typed_before(fact.entry, self.last_arrival)):
            leg.arrived, self.last_arrival = fact.at, fact.entry
        if patient.status is not Status.MORGUE:
            patient.status = Status.ARRIVED

    def release(self, fact: Fact[ev.Released]) -> None:
        patient, reason = self.patient, fact.event.reason
        # The uninjured may be on their way to a collection point, and must not be lost from it.
        if reason != "uninjured" or patient.status not in (Status.EN_ROUTE, Status.ARRIVED):
            if patient.leg and not patient.leg.arrived:
                patient.legs.pop()
            self.settle(fact, Status.RELEASED)
        patient.release, self.last_release = reason, fact.entry

    def begin(self, leg: Leg) -> None:
        patient = self.patient
        patient.legs.append(leg)
        patient.status, patient.assigned, patient.settled = Status.EN_ROUTE, None, None
        if not patient.uninjured:
            patient.release = None

    def settle(self, fact: Fact[Any], status: Status) -> None:
        patient = self.patient
        patient.status, patient.settled = status, fact.at
        patient.assigned = patient.release = None

    def reopen(self) -> None:
        patient = self.patient
        patient.release = patient.settled = None
        if patient.leg:
            patient.status = Status.ARRIVED if patient.leg.arrived else Status.EN_ROUTE
        else:
            patient.status = Status.ON_SCENE

    def claim(self, topic: str, value: str, entry: Entry) -> list[tuple[str, Entry]]:
        """A claim overrules only those that it knew of. Returns those that still stand."""
        earlier = self.claims.get(topic)
        standing = [each for each in earlier if each[1].crossed(entry)] if earlier else []
        standing.append((value, entry))
        self.claims[topic] = standing
        return standing

    def disputes(self) -> dict[str, list[Claim]]:
        return {
            topic: [Claim(value, entry.station) for value, entry in claims if value]
            for topic, claims in self.claims.items()
            if len(claims) > 1
            and len({value.casefold() for value, _ in claims if value}) > 1
            and (topic != "unit" or self.patient.legs)
        }
