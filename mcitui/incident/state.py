"""The incident as it stands, kept current as entries come in."""

from collections import defaultdict
from collections.abc import Iterable
from datetime import datetime, timedelta, timezone, tzinfo
from operator import attrgetter
from typing import Any

from mcitui.common.text import hhmm, normalize_name
from mcitui.incident import backdating
from mcitui.incident import events as ev
from mcitui.incident.conflicts import Conflict, Folding, resolve
from mcitui.incident.decisions import without_overruled
from mcitui.incident.hospitals import hospital_folding
from mcitui.incident.ledger import Ledger, Subject, subjects_of
from mcitui.incident.record import Entry, Fact, Facts, Header, facts_of
from mcitui.incident.requests import issued_numbers, number_requests, request_folding
from mcitui.incident.roster import Roster
from mcitui.incident.scene import Scene
from mcitui.incident.tags import ENDING
from mcitui.incident.units import Trip, Unit, unit_facts, unit_folding
from mcitui.incident.zone import Zone
from mcitui.model import CARRIERS, Destination, Hospital, Patient, Request

_by_order = attrgetter("order")


class Incident:
    def __init__(
        self, header: Header, entries: Iterable[Entry] = (), laptop_zone: tzinfo | None = None
    ) -> None:
        self.header = header
        self.plan = header.plan
        self._planned = {hospital.code: hospital for hospital in self.plan.hospitals}
        self._start_over(Zone(header.started, laptop_zone), entries)

    def _start_over(self, zone: Zone, entries: Iterable[Entry]) -> None:
        self.zone = zone
        self.started = zone.local(self.header.started)
        self.ledger = Ledger()
        self.scene = Scene(self.ledger)
        self.roster = roster = Roster(self.ledger, self.plan.routing.child_under)
        self.tags, self.census = roster.tags, roster.census
        self.counts, self.on_scene = roster.counts, roster.on_scene  # without the uninjured
        self.hospitals = {code: Destination(known) for code, known in self._planned.items()}
        self.requests: list[Request] = []  # oldest first
        self.last_request = 0  # undone ones count, since the number may have been said
        self._requests_made: dict[str, Fact[ev.Requested]] = {}
        self._units: dict[str, Unit] = {}
        self._conflicts: dict[Subject, list[Conflict[Any]]] = {}
        self.add(entries)

    @property
    def name(self) -> str:
        return self.scene.detail("name") or self.header.name

    @property
    def patients(self) -> list[Patient]:
        """Everyone, the uninjured too, in the order that they were tallied."""
        return self.roster.in_order

    @property
    def injured(self) -> list[Patient]:
        """Those who are in the counts."""
        return [patient for patient in self.patients if not patient.uninjured]

    @property
    def uninjured(self) -> int:
        return self.roster.uninjured

    @property
    def units_in_order(self) -> list[Unit]:
        """As they were first heard of."""
        return sorted(self.units.values(), key=_by_order)

    @property
    def units(self) -> dict[str, Unit]:
        """Tracked units by name, in no set order."""
        self._refold_units()
        return self._units

    @property
    def conflicts(self) -> dict[Subject, list[Conflict[Any]]]:
        """About hospitals, units and requests. The roster has those about patients."""
        self._refold_units()
        return self._conflicts

    def find(self, tag: str) -> Patient | None:
        """The patient who has or had exactly this tag."""
        return self.roster.by_tag.get(tag)

    def patient_of(self, key: str) -> Patient | None:
        """The patient whom an event names."""
        return self.roster.by_key.get(key)

    def with_band(self, band: str) -> list[Patient]:
        """The patients who wear this band, however it is spelled."""
        wearers = self.roster.by_band and self.roster.by_band.get(normalize_name(band) or " ")
        return sorted(wearers.values(), key=_by_order) if wearers else []

    def tags_ending_like(self, tag: str) -> list[str]:
        """The tags that share its last digits, as many of them as the plan asks for."""
        digits, alike = self.plan.short_tag_digits, self.roster.by_ending.get(tag[-ENDING:], ())
        return sorted(other for other in alike if other[-digits:] == tag[-digits:])

    def trip_of(self, patient: Patient) -> Trip | None:
        leg = patient.leg
        if not (leg and leg.unit):
            return None
        self._refold_units()
        trips = self.roster.trips[leg.unit]
        return trips.joined.get(leg.trip) or trips.by_id.get(leg.trip)

    def history(self, patient: Patient) -> list[Fact[Any]]:
        chart = self.roster.charts.get(patient.id)
        decisions = self.ledger.decisions(ev.PatientEvent, patient.keys)
        return without_overruled(chart.facts, decisions) if chart else []

    @property
    def timeline(self) -> Facts:
        """Every fact in order, but for those that were struck or overruled."""
        decisions = self.scene.every(ev.Decided)
        return (
            without_overruled(self.ledger.timeline, decisions)
            if decisions
            else self.ledger.timeline
        )

    def preview_patient(self, key: str, entry: Entry) -> Patient:
        """The patient as they would stand after an entry that is about them alone."""
        told = [fact for fact in facts_of(entry) if isinstance(fact.event, ev.PatientEvent)]
        return self.roster.preview(key, told)

    def preview(self, subject: Subject, entry: Entry) -> tuple[Any, Any]:
        """A hospital, unit or request as it would stand after an entry, and its view."""
        told = [fact for fact in facts_of(entry) if subject in subjects_of(fact.event)]
        facts, folding = self._folding(*subject, told)
        state, _ = resolve(facts, self.ledger.decisions(subject[0], subject[1:]), folding)
        return state, folding.view(state)

    def facts_beside(self, event: ev.Event) -> Facts:
        """The facts whose order against this event can matter."""
        if isinstance(event, ev.PatientEvent):
            patient = self.patient_of(event.patient)
            return self.history(patient) if patient else ()
        if isinstance(event, ev.UnitEvent) and (unit := self.units.get(event.unit)):
            facts = self.ledger.facts(ev.UnitEvent, unit.name)
            return unit_facts(facts, unit.trips, self.ledger.entries)
        return self.scene.rivals(event) or self.ledger.facts(*subjects_of(event)[0])

    def placed(self, entry: Entry) -> Entry:
        """A new entry, with anything back-dated in its place among what is known."""
        return backdating.placed(entry, self.ledger, self.facts_beside)

    def hospital_label(self, code: str | None) -> str:
        known = self.hospitals.get(code or "")
        return known.hospital.label if known else code or ""

    def unit_label(self, key: str | None) -> str:
        """A unit's name as it was typed, or else its key."""
        known = self.units.get(key or "")
        return known.label if known else key or ""

    def station_name(self, station: str) -> str:
        return self.ledger.by_station[station][-1].station_name or station[:2].upper()

    @property
    def spans_days(self) -> bool:
        first = self.started.date()
        return any(count and day != first for day, count in self.ledger.days.items())

    def clock(self, moment: datetime | None) -> str:
        """A time for people to read: in the incident's zone, and dated if it has several days."""
        if moment is None:
            return ""
        moment = self.zone.local(moment)
        is_plain = moment.date() == self.started.date() and not self.spans_days
        return hhmm(moment) if is_plain else f"{moment:%m/%d} {hhmm(moment)}"

    def set_laptop_zone(self, laptop: tzinfo | None) -> None:
        if laptop is not self.zone.laptop:
            self._start_over(Zone(self.zone.reference, laptop), self.ledger.entries.values())

    def is_late(self, entry: Entry) -> bool:
        closed = self.scene.closed
        return closed is not None and entry.tick > closed.entry.tick

    def add(self, entries: Iterable[Entry]) -> None:
        touched: dict[type[ev.Event], list[str]] = defaultdict(list)
        for kind, key in self.ledger.add(map(self.zone.local_entry, entries)):
            touched[kind].append(key)
        if ev.ZoneSet in touched and self._follow_zone():
            return
        # Undone entries too: an id that was once issued is spent.
        for key in [key for key in touched[ev.PatientEvent] if key.startswith("U")]:
            touched[ev.PatientEvent] += self.tags.note(key)
        self._refold_hospitals(touched[ev.HospitalEvent])
        self.roster.refold(touched[ev.PatientEvent])
        self._refold_requests(set(touched[ev.RequestEvent]))
        self.roster.stale_units.update(touched[ev.UnitEvent])

    def _follow_zone(self) -> bool:
        """Start over if the time zone has been changed, and say whether it was."""
        reference = self.header.started
        if fact := self.scene.last(ev.ZoneSet):
            reference = fact.at.astimezone(timezone(timedelta(minutes=fact.event.offset)))
        if reference.isoformat() == self.zone.reference.isoformat():
            return False
        self._start_over(Zone(reference, self.zone.laptop), self.ledger.entries.values())
        return True

    def _folding(
        self, kind: type[ev.Event], key: str, more: Facts = ()
    ) -> tuple[Facts, Folding[Any]]:
        facts = self.ledger.facts(kind, key)
        facts = sorted([*facts, *more]) if more else facts
        if kind is ev.HospitalEvent:
            return facts, hospital_folding(self._planned.get(key) or Hospital(code=key, name=key))
        if kind is ev.RequestEvent:
            return facts, request_folding(self._requests_made[key])
        is_current = key in self._units and key not in self.roster.stale_units
        trips = self._units[key].trips if is_current else self.roster.trips[key].loads(self.ledger)
        orders = [fact.order for fact in facts[:1]] + [trip.first.order for trip in trips[:1]]
        return unit_facts(facts, trips, self.ledger.entries), unit_folding(key, min(orders), trips)

    def _resolve(self, kind: type[ev.Event], key: str) -> Any:
        facts, folding = self._folding(kind, key)
        decisions = self.ledger.decisions(kind, [key])
        state, conflicts = resolve(facts, decisions, folding, self.ledger.standing_since)
        self._conflicts.pop((kind, key), None)
        if conflicts:
            self._conflicts[kind, key] = conflicts
        return state

    def _refold_units(self) -> None:
        if not self.roster.stale_units:
            return
        for name in self.roster.stale_units - CARRIERS.keys():
            if self.ledger.facts(ev.UnitEvent, name) or self.roster.trips[name].by_id:
                self._units[name] = self._resolve(ev.UnitEvent, name)
            else:
                self._units.pop(name, None)
                self._conflicts.pop((ev.UnitEvent, name), None)
        self.roster.stale_units.clear()

    def _refold_hospitals(self, codes: list[str]) -> None:
        for code in codes:
            self.hospitals[code] = self._resolve(ev.HospitalEvent, code)
            self.census[code].count_from(self.hospitals[code].poll)
        if any(code not in self._planned for code in codes):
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
        self.requests = [request for request in self.requests if request.id not in ids]
        for id in ids:
            self._conflicts.pop((ev.RequestEvent, id), None)
            for filed in (self.ledger.facts, self.ledger.undone_facts):
                for fact in filed(ev.RequestEvent, id):
                    if isinstance(fact.event, ev.Requested):
                        self._requests_made[id] = fact
            made = self._requests_made.get(id)
            if made and not self.ledger.is_undone(made.entry.id):
                self.requests.append(self._resolve(ev.RequestEvent, id))
        self.requests.sort(key=_by_order)
        issued = issued_numbers(list(self._requests_made.values()), self.ledger)
        self.last_request = max(issued.values(), default=0)
        number_requests(self.requests, issued)
