"""One patient's facts, folded into a Patient."""

from collections.abc import Callable, Sequence
from typing import Any

from msgspec import UNSET

from mcitui.incident import events as ev
from mcitui.incident.identity import joined_with
from mcitui.incident.record import Entry, Fact
from mcitui.model import Assessment, Category, Leg, Patient, Status

# Each text that can hold several statements, and the event's field that adds one.
_TEXTS = {"complaint": "also", "notes": "also_notes", "band": ""}


def fold_patient(
    first: Fact[Any],
    keys: frozenset[str],
    tag_of: Callable[[str], str],
    child_under: int,
    facts: Sequence[Fact[Any]],
) -> Patient:
    """`first` gives the patient their id and place, even if it is left out of `facts`."""
    key = first.event.patient
    patient = Patient(id=key, keys=keys, order=first.order, tallied=first.at, tag=tag_of(key))
    fold = _Fold(patient, tag_of, facts)
    for fact in facts:
        if step := _STEPS.get(type(fact.event)):
            step(fold, fact)
    if len(keys) > 1:
        patient.other_tags = tuple(sorted({tag_of(key) for key in keys} - {patient.tag}))
    young = patient.age is not None and patient.age < child_under
    patient.child = young or "ped" in patient.flags
    return patient


def _typed_before(entry: Entry, other: Entry | None) -> bool:
    return other is not None and entry.tick < other.tick and other.saw(entry)


class _Fold:
    def __init__(
        self, patient: Patient, tag_of: Callable[[str], str], facts: Sequence[Fact[Any]]
    ) -> None:
        self.patient = patient
        self.tag_of = tag_of
        self.facts = facts
        self.texts: dict[str, list[tuple[str, Fact[Any]]]] = {}
        # The entries behind the present state. Some facts are typed after later ones.
        self.last_departure: Entry | None = None
        self.last_arrival: Entry | None = None
        self.last_release: Entry | None = None

    def triage(self, fact: Fact[ev.Triaged]) -> None:
        patient, category = self.patient, fact.event.category
        is_tally = not patient.assessments and _typed_before(fact.entry, self.last_release)
        changed = category is not patient.category and not is_tally
        patient.category = category
        patient.assessments.append(Assessment(fact.at, category, fact.event.method))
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
        for name in ("age", "sex", "name", "family"):
            if (value := getattr(event, name)) is not UNSET:
                setattr(patient, name, value)
        for name, adds in _TEXTS.items():
            if (text := getattr(event, name)) is not UNSET:
                unseen = [t for t in self.texts.get(name, ()) if not self.had_in_view(fact, t[1])]
                self.texts[name] = unseen
                self.add_text(name, text, fact)
            if adds and (more := getattr(event, adds)):
                self.add_text(name, more, fact)
        if event.flags or event.unflags:
            patient.flags = patient.flags.union(event.flags).difference(event.unflags)

    def add_text(self, name: str, text: str, fact: Fact[Any]) -> None:
        texts = self.texts.setdefault(name, [])
        texts.append((text, fact))
        if len(texts) > 1:
            parts = (part for said, _ in texts if said for part in said.split("; "))
            text = "; ".join(dict.fromkeys(parts))
        setattr(self.patient, name, text)

    def had_in_view(self, fact: Fact[Any], earlier: Fact[Any]) -> bool:
        """New words replace only those that were on the record that they were typed into."""
        if fact.entry.crossed(earlier.entry):
            return False
        links = (f for f in self.facts if type(f.event) is ev.Linked and fact.entry.saw(f.entry))
        key, other = fact.event.patient, earlier.event.patient
        return key == other or other in joined_with(key, links)

    def assign(self, fact: Fact[ev.Routed]) -> None:
        leg = self.patient.leg
        if leg and leg.hospital and _typed_before(fact.entry, self.last_departure):
            return  # typed before a back-dated departure
        self.route(fact, fact.event.hospital)
        if leg:
            leg.breaches += fact.event.breaches

    def route(self, fact: Fact[Any], hospital: str | None) -> None:
        patient = self.patient
        if patient.leg:
            patient.leg.hospital = hospital
        else:
            patient.assigned = hospital
        patient.routed = fact.order

    def depart(self, fact: Fact[ev.Departed]) -> None:
        patient, event = self.patient, fact.event
        last, unit, hospital = patient.leg, event.unit, event.hospital
        crossed = self.last_departure is not None and self.last_departure.crossed(fact.entry)
        arrived_first = self.ends_this_ride(fact.entry, told_twice=crossed)
        if last and (crossed or arrived_first or (last.unit == unit and not last.arrived)):
            patient.legs.pop()  # one ride told twice, not a transfer
            unit, hospital = unit or last.unit, hospital or last.hospital
        left = fact.at if event.time_known else None
        trip = last.trip if last and unit != event.unit else event.trip
        leg = Leg(fact.order, trip, unit, hospital, left, event.eta)
        leg.reason, leg.breaches = event.reason, event.breaches
        self.last_departure = fact.entry
        self.begin(leg)
        if last and arrived_first:
            leg.arrived, patient.status = last.arrived, Status.ARRIVED
            hospital = last.hospital or hospital
        self.route(fact, hospital)

    def correct_departure(self, fact: Fact[ev.DepartureCorrected]) -> None:
        event, leg = fact.event, self.patient.leg
        if leg is None:
            return
        for name, value in ev.stated(event, "unit", "trip", "left", "arrived", "eta").items():
            setattr(leg, name, value)
        if event.hospital is not UNSET:
            self.route(fact, event.hospital)

    def ends_this_ride(self, departure: Entry, *, told_twice: bool) -> bool:
        """Whether the arrival on record belongs to a departure that is placed after it."""
        leg, arrival = self.patient.leg, self.last_arrival
        if not (leg and leg.arrived and arrival) or (leg.left and not told_twice):
            return False
        return arrival.crossed(departure) or (not leg.left and _typed_before(departure, arrival))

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
            if patient.leg and not patient.leg.arrived and not fact.event.keeps_ride:
                patient.legs.pop()
            self.settle(fact, Status.RELEASED)
        patient.release, self.last_release = reason, fact.entry

    def place_in_morgue(self, fact: Fact[ev.PlacedInMorgue]) -> None:
        self.settle(fact, Status.MORGUE)
        self.patient.morgue = fact.event.place

    def return_to_scene(self, _: Fact[ev.Returned]) -> None:
        self.patient.legs.clear()
        self.reopen()

    def link(self, fact: Fact[ev.Linked]) -> None:
        self.patient.tag = self.tag_of(fact.event.other)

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


_STEPS: dict[type[ev.Event], Callable[[_Fold, Fact[Any]], None]] = {
    ev.Triaged: _Fold.triage,
    ev.Described: _Fold.describe,
    ev.Routed: _Fold.assign,
    ev.Departed: _Fold.depart,
    ev.DepartureCorrected: _Fold.correct_departure,
    ev.Arrived: _Fold.arrive,
    ev.Released: _Fold.release,
    ev.PlacedInMorgue: _Fold.place_in_morgue,
    ev.Returned: _Fold.return_to_scene,
    ev.Linked: _Fold.link,
}
