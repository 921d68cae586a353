"""The incident as it stands, kept current as entries come in."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from datetime import datetime, timedelta, timezone, tzinfo
from operator import attrgetter
from typing import Any

from mcitui.common.text import hhmm, normalize_name
from mcitui.incident import events as ev
from mcitui.incident.hospitals import Census, fold_hospital
from mcitui.incident.ledger import Ledger
from mcitui.incident.patients import fold_patient, is_theirs
from mcitui.incident.record import Entry, Fact, Header, facts_of
from mcitui.incident.scene import Scene
from mcitui.incident.tags import ENDING, Tags
from mcitui.incident.units import Trip, Trips, Unit, fold_request, fold_unit
from mcitui.incident.zone import Zone
from mcitui.model import CARRIERS, Category, Destination, Hospital, Patient, Request, Status

_by_order = attrgetter("order")
# Paperwork done the next morning does not make an incident span days.
_OPERATIONS = (ev.PatientEvent, ev.HospitalEvent, ev.UnitEvent, ev.RequestEvent, ev.Logged)


class Incident:
    def __init__(
        self, header: Header, entries: Iterable[Entry] = (), laptop_zone: tzinfo | None = None
    ) -> None:
        self.header = header
        self.plan = header.plan
        self._start_over(Zone(header.started, laptop_zone), entries)

    def _start_over(self, zone: Zone, entries: Iterable[Entry]) -> None:
        self.zone = zone
        self.started = zone.local(self.header.started)
        self._days = {self.started.date()}
        self.ledger = Ledger()
        self.scene = Scene(self.ledger)
        self.tags = Tags()
        self.hospitals = {each.code: Destination(each) for each in self.plan.hospitals}
        self.census: dict[str, Census] = defaultdict(Census)  # by code, known to us or not
        self.counts: Counter[Category] = Counter()  # without the uninjured
        self.on_scene: Counter[Category] = Counter()
        self.uninjured = 0
        self.requests: list[Request] = []  # oldest first
        self._planned = {each.code: each for each in self.plan.hospitals}
        self._by_id: dict[str, Patient] = {}
        self._by_key: dict[str, Patient] = {}
        self._by_tag: dict[str, Patient] = {}
        self._endings: dict[str, set[str]] = defaultdict(set)
        self._by_band: dict[str, dict[str, Patient]] = defaultdict(dict)
        self._roster: list[Patient] | None = None
        self._units: dict[str, Unit] = {}
        self._stale_units: set[str] = set()
        self._trips: dict[str, Trips] = defaultdict(Trips)
        self.add(entries)

    @property
    def name(self) -> str:
        return self.scene.detail("name") or self.header.name

    @property
    def patients(self) -> list[Patient]:
        """Everyone, the uninjured too, in the order that they were tallied."""
        if self._roster is None:
            self._roster = sorted(self._by_id.values(), key=_by_order)
        return self._roster

    @property
    def injured(self) -> list[Patient]:
        """Those who are in the counts."""
        return [patient for patient in self.patients if not patient.uninjured]

    @property
    def units_in_order(self) -> list[Unit]:
        """As they were first heard of."""
        return sorted(self.units.values(), key=_by_order)

    @property
    def units(self) -> dict[str, Unit]:
        """Tracked units by name, in no set order."""
        for name in self._stale_units - CARRIERS.keys():
            facts, trips = self.ledger.facts(ev.UnitEvent, name), self._trips[name]
            if facts or trips.by_id:
                self._units[name] = fold_unit(name, facts, trips)
            else:
                self._units.pop(name, None)
        self._stale_units.clear()
        return self._units

    def find(self, tag: str) -> Patient | None:
        """The patient who has or had exactly this tag."""
        return self._by_tag.get(tag)

    def patient_of(self, key: str) -> Patient | None:
        """The patient whom an event names."""
        return self._by_key.get(key)

    def tags_ending_like(self, tag: str) -> list[str]:
        """The tags that share its last digits, as many of them as the plan asks for."""
        ending = tag[-self.plan.short_tag_digits :]
        alike = self._endings.get(tag[-ENDING:], ())
        return sorted(other for other in alike if other[-self.plan.short_tag_digits :] == ending)

    def trip_of(self, patient: Patient) -> Trip | None:
        leg = patient.leg
        return self._trips[leg.unit].by_id.get(leg.trip) if leg and leg.unit else None

    def history(self, patient: Patient) -> list[Fact[Any]]:
        return [f for f in self._facts_of(patient.keys) if is_theirs(f, patient.disowned)]

    def preview_patient(self, key: str, entry: Entry) -> Patient:
        """The patient as they would stand after an entry that is about them alone."""
        known = self._by_key.get(key)
        keys = known.keys if known else frozenset([key])
        facts = sorted([*self._facts_of(keys), *facts_of(entry)])
        return fold_patient(facts, keys, self.tags.tag_of, self.plan.routing.child_under)

    def hospital_label(self, code: str | None) -> str:
        known = self.hospitals.get(code or "")
        return known.hospital.label if known else code or ""

    def unit_label(self, key: str | None) -> str:
        """A unit's name as it was typed, or else its key."""
        known = self.units.get(key or "")
        return known.label if known else key or ""

    def with_band(self, band: str) -> list[Patient]:
        """The patients who wear this band, however it is spelled."""
        wearers = self._by_band.get(normalize_name(band), {})
        return sorted(wearers.values(), key=_by_order)

    @property
    def spans_days(self) -> bool:
        return len(self._days) > 1

    def clock(self, moment: datetime | None) -> str:
        """A time for people to read: in the incident's zone, and dated if it has several days."""
        if moment is None:
            return ""
        moment = self.zone.local(moment)
        is_plain = not self.spans_days and moment.date() in self._days
        return hhmm(moment) if is_plain else f"{moment:%m/%d} {hhmm(moment)}"

    def set_laptop_zone(self, laptop: tzinfo | None) -> None:
        if laptop is not self.zone.laptop:
            self._start_over(Zone(self.zone.reference, laptop), self.ledger.entries.values())

    def station_name(self, station: str) -> str:
        return self.ledger.by_station[station][-1].station_name or station[:2].upper()

    def is_late(self, entry: Entry) -> bool:
        closed = self.scene.closed
        return closed is not None and entry.tick > closed.entry.tick

    def add(self, entries: Iterable[Entry]) -> None:
        fresh = list(map(self.zone.local_entry, entries))
        touched: dict[type[ev.Event], set[str]] = defaultdict(set)
        for kind, key in self.ledger.add(fresh):
            touched[kind].add(key)
        if ev.ZoneSet in touched and self._follow_zone():
            return
        self._days.update(
            (event.at or entry.at).date()
            for entry in fresh
            for event in entry.events
            if isinstance(event, _OPERATIONS)
        )
        # Undone entries too: an id that was once issued is spent.
        told = [e for entry in fresh for e in entry.events if isinstance(e, ev.PatientEvent)]
        for key in {e.patient for e in told} | {e.other for e in told if isinstance(e, ev.Linked)}:
            if key.startswith("U"):
                touched[ev.PatientEvent] |= self.tags.note(key)
        self._refold_hospitals(touched[ev.HospitalEvent])
        self._refold_patients(touched[ev.PatientEvent])
        self._refold_requests(touched[ev.RequestEvent])
        self._stale_units |= touched[ev.UnitEvent]

    def _follow_zone(self) -> bool:
        """Start over if the time zone has been changed, and say whether it was."""
        reference = self.header.started
        if fact := self.scene.last(ev.ZoneSet):
            reference = fact.at.astimezone(timezone(timedelta(minutes=fact.event.offset)))
        if reference.isoformat() == self.zone.reference.isoformat():
            return False
        self._start_over(Zone(reference, self.zone.laptop), self.ledger.entries.values())
        return True

    def _refold_patients(self, keys: set[str]) -> None:
        before = {old.id: old for key in keys if (old := self._by_key.get(key))}
        for old in before.values():
            self._count(old, -1)
        for key in keys.union(*(old.keys for old in before.values())):
            if key not in self._by_key and self.ledger.facts(ev.PatientEvent, key):
                linked = self._linked_to(key)
                facts = self._facts_of(linked)
                limit = self.plan.routing.child_under
                self._count(fold_patient(facts, linked, self.tags.tag_of, limit), +1)

    def _linked_to(self, key: str) -> frozenset[str]:
        found = [key]
        for each in found:
            for fact in self.ledger.facts(ev.PatientEvent, each):
                if isinstance(fact.event, ev.Linked):
                    found += {fact.event.patient, fact.event.other}.difference(found)
        return frozenset(found)

    def _facts_of(self, keys: frozenset[str]) -> list[Fact[Any]]:
        if len(keys) == 1:
            return list(self.ledger.facts(ev.PatientEvent, *keys))
        every = {f.order: f for key in keys for f in self.ledger.facts(ev.PatientEvent, key)}
        return sorted(every.values())

    def _count(self, patient: Patient, step: int) -> None:
        """Put a patient into every index and counter (+1), or take them out again (-1)."""
        self._roster = None
        tags = (patient.tag, *patient.other_tags)
        indexes = ((self._by_id, [patient.id]), (self._by_key, patient.keys), (self._by_tag, tags))
        for index, names in indexes:
            for name in names:
                if step > 0:
                    index[name] = patient
                else:
                    index.pop(name, None)
        for tag in tags:
            endings = self._endings[tag[-ENDING:]]
            if step > 0:
                endings.add(tag)
            else:
                endings.discard(tag)
        for band in filter(None, map(normalize_name, patient.bands)):
            if step > 0:
                self._by_band[band][patient.id] = patient
            else:
                self._by_band[band].pop(patient.id, None)
        if patient.uninjured:
            self.uninjured += step
        else:
            self.counts[patient.category] += step
            self.on_scene[patient.category] += step * (patient.status is Status.ON_SCENE)
        if patient.destination:
            self.census[patient.destination].count(patient, step)
        for leg in {(leg.unit, leg.trip): leg for leg in patient.legs}.values():
            if leg.unit:
                self._trips[leg.unit].count(patient, leg, step)
                self._stale_units.add(leg.unit)

    def _refold_hospitals(self, codes: set[str]) -> None:
        for code in codes:
            facts = self.ledger.facts(ev.HospitalEvent, code)
            hospital = self._planned.get(code) or Hospital(code=code, name=code)
            self.hospitals[code] = fold_hospital(hospital, facts)
            self.census[code].count_from(self.hospitals[code].poll)
        if codes - self._planned.keys():
            added = sorted(
                (facts[0].order, code)
                for code in self.hospitals.keys() - self._planned.keys()
                if (facts := self.ledger.facts(ev.HospitalEvent, code))
            )
            order = [*self._planned, *(code for _, code in added)]
            self.hospitals = {code: self.hospitals[code] for code in order}

    def _refold_requests(self, ids: set[str]) -> None:
        if not ids:
            return
        kept = [request for request in self.requests if request.id not in ids]
        made = (fold_request(self.ledger.facts(ev.RequestEvent, each)) for each in ids)
        self.requests = sorted([*kept, *filter(None, made)], key=_by_order)
        for number, request in enumerate(self.requests, start=1):
            request.number = number
