"""Patients leaving, being assigned a destination, or being diverted."""

from collections.abc import Sequence
from datetime import datetime, timedelta
from typing import Any

from mcitui.common.text import hhmm, listed
from mcitui.incident import Incident
from mcitui.incident import events as ev
from mcitui.incident.units import Trip
from mcitui.model import CARRIERS, Category, Patient, Status
from mcitui.parser import unit_names
from mcitui.parser.lookup import new_unit_warnings
from mcitui.parser.result import ParseContext, ParsedLine
from mcitui.parser.tally import Change
from mcitui.parser.transport_clause import UNKNOWN, TransportClause
from mcitui.parser.words import read_unit_name
from mcitui.rules.eligibility import most_urgent
from mcitui.rules.plan_violations import destination_breaches, load_breaches
from mcitui.rules.routing import suggest

JOINS_WITHIN = timedelta(minutes=5)
_TRIPS_SEARCHED = 50  # a unit's latest; more than a crew makes in a day


def send(
    context: ParseContext, changes: Sequence[Change], transport: TransportClause, eta: int | None
) -> ParsedLine:
    """Its text follows the patients' names."""
    sending = _Sending(context, transport, eta)
    leaving, assigned, aboard = [], [], []
    for change in changes:
        if sending.leaves_only_now(change.after):
            sending.events.append(ev.Returned(patient=change.key))
            leaving.append(change)
        elif sending.is_same_ride(change.after):
            aboard.append(change)
        elif transport.unit or change.after.legs:
            leaving.append(change)
        else:
            assigned.append(change)
    if aboard:
        sending.amend(aboard)
    if assigned:
        sending.assign(assigned)
    if leaving:
        sending.depart(leaving)
    if sending.events:
        sending.describe_new_unit()
    warnings = list(dict.fromkeys(sending.warnings))
    return ParsedLine("; ".join(sending.phrases), sending.events, sending.others, warnings)


def trip_near(incident: Incident, name: str, moment: datetime | None) -> Trip | None:
    """The load that someone who left in this unit at this time was part of."""
    unit = incident.units.get(name)
    if unit is None or moment is None:
        return None
    earliest, latest = moment - JOINS_WITHIN, moment + JOINS_WITHIN
    for trip in reversed(unit.trips[-_TRIPS_SEARCHED:]):
        left = trip.first.left
        if left and earliest <= left <= latest and len(trip.aboard) == len(trip.riders):
            return trip
    return None


def load_to_join(context: ParseContext, name: str, timed: datetime | None) -> Trip | None:
    unit = context.incident.units.get(name)
    if timed or unit is None:
        return trip_near(context.incident, name, timed)
    if unit.load is None or len(unit.load.aboard) < len(unit.load.riders):
        return None
    # By ticks too, since the laptop that recorded the load may have a fast clock.
    age = timedelta(microseconds=context.draft_entry.tick - unit.load.first.order[0])
    is_near = trip_near(context.incident, name, context.now) is unit.load
    return unit.load if is_near or age <= JOINS_WITHIN else None


class _Sending:
    def __init__(self, context: ParseContext, transport: TransportClause, eta: int | None) -> None:
        self.context = context
        self.incident = context.incident
        self.transport = transport
        self.eta = eta
        self.unit = None
        if transport.unit not in ("", UNKNOWN):
            known = unit_names.exact_unit(self.incident, transport.unit)
            self.unit = known or read_unit_name(transport.unit)
        self.hospital = None if transport.hospital in ("", UNKNOWN) else transport.hospital
        self.timed = transport.left or context.timed
        self.at = self.timed or context.now
        self.trip = context.draft_entry.id  # for a new load
        self.boarded: Trip | None = None  # the load that some of the line's patients are in already
        self.events: list[ev.AnyEvent] = []
        self.phrases: list[str] = []
        self.warnings: list[str] = []
        self.others: list[str] = []  # tags that the line moves without naming them

    def describe_new_unit(self) -> None:
        if self.unit and not unit_names.exact_unit(self.incident, self.unit):
            fields = unit_names.told_by_name(self.transport.unit)
            self.events += [ev.UnitDescribed(unit=self.unit, **fields)] if fields else []

    def leaves_only_now(self, patient: Patient) -> bool:
        """They were said to have left in an unknown unit, but this one checked in after that."""
        unit, leg = self.incident.units.get(self.unit or ""), patient.leg
        if not (unit and leg) or self.timed or leg.unit or leg.arrived or patient.legs[1:]:
            return False
        return unit.status == "staged" and unit.order > leg.order

    def is_same_ride(self, patient: Patient) -> bool:
        """Whether the line tells more of the ride that they took, and not of another."""
        leg = patient.leg
        if leg is None or (self.unit and leg.unit and self.unit != leg.unit):
            return False
        if patient.status is not Status.ARRIVED or leg.arrived is None:
            return patient.status is not Status.RELEASED
        if self.hospital:
            return leg.hospital in (None, self.hospital)
        return self.at < leg.arrived

    def assign(self, changes: Sequence[Change]) -> None:
        for change in changes:
            patient = change.after
            if patient.status is Status.RELEASED and not patient.uninjured:
                self.events.append(ev.Returned(patient=change.key))  # or no queue would hold them
                self.warnings.append(f"{patient.tag} had been released, and is on scene again")
            elif patient.category is Category.BLACK:
                self.warnings.append(f"{patient.tag} is recorded as dead")
            elif patient.destination == self.hospital:
                continue
            self.events.append(ev.Routed(patient=change.key, hospital=self.hospital))
        moved = [change.after for change in changes if change.after.destination != self.hospital]
        self.warnings += self.check_destination(moved, self.hospital, None)
        self.phrases.append(f"assigned to {self.label(self.hospital)}, waiting for a unit")

    def amend(self, changes: Sequence[Change]) -> None:
        """They have left already, so this corrects their departure or diverts them."""
        patients = [change.after for change in changes]
        moved = [
            patient for patient in patients if self.hospital not in (None, patient.destination)
        ]
        was = next(filter(None, (patient.destination for patient in moved)), None)
        if moved:
            self.divert(self.whole_loads(moved), patients)
        left = self.timed if self.unit and not was else None  # else it times the diversion
        self.events += filter(None, (self.correction(change, left) for change in changes))
        self.boarded = self.incident.trip_of(patients[0]) if self.unit else None
        where = self.label(self.hospital or patients[0].destination)
        since = f"diverted from {self.label(was)} " if was else ""
        when = f", left at {hhmm(left)}" if left else ""
        by = self.by(self.unit or patients[0].unit)
        self.phrases.append(f"{by} {since}to {where}{when}{self.eta_words()}")

    def correction(self, change: Change, left: datetime | None) -> ev.DepartureCorrected | None:
        leg, news = change.after.legs[-1], dict[str, Any]()
        if self.unit and leg.unit is None:
            joins = trip_near(self.incident, self.unit, left or leg.left)
            news |= {"unit": self.unit, "trip": joins.first.trip if joins else self.trip}
            self.warnings += new_unit_warnings(self.incident, self.unit)
        if left not in (None, leg.left):
            news["left"] = left
        if self.eta not in (None, leg.eta):
            news["eta"] = self.eta
        now = self.context.now
        return ev.DepartureCorrected(at=now, patient=change.key, **news) if news else None

    def divert(self, load: Sequence[Patient], named: Sequence[Patient]) -> None:
        breaches = self.check_destination(load, self.hospital, load[0].unit)
        for patient in load:
            # Filling in a blank overrides nothing, whatever time the line gives.
            at = None if patient.destination else self.context.now
            self.events.append(
                ev.Routed(at=at, patient=patient.id, hospital=self.hospital, breaches=breaches)
            )
        self.warnings += breaches
        ids = {patient.id for patient in named}
        if others := [patient.tag for patient in load if patient.id not in ids]:
            self.others += others
            self.warnings.append(f"the rest of the load goes too: {listed(others)}")

    def whole_loads(self, patients: Sequence[Patient]) -> list[Patient]:
        load: dict[str, Patient] = {}
        for patient in patients:
            trip = self.incident.trip_of(patient)
            if trip and patient.id in trip.aboard and patient.id not in load:
                load |= trip.aboard
            load[patient.id] = patient
        return sorted(load.values(), key=lambda patient: patient.order)

    def depart(self, changes: Sequence[Change]) -> None:
        incident, unit = self.incident, self.unit
        load = [change.after for change in changes]
        joins = self.trip_to_join()
        hospital, reason = self.destination(load, joins)
        breaches = self.check_destination(load, hospital, unit)
        if unit:
            apart = None if self.boarded else hospital  # a load named on the line is diverted too
            breaches += tuple(load_breaches(incident, load, unit, apart, joins))
            self.warnings += new_unit_warnings(incident, unit)
        self.warnings += [*breaches, *filter(None, map(self.status_warning, changes))]
        self.warnings += self.uncounted(load, hospital)
        if incident.plan.loads.band and (bare := [p.tag for p in load if not p.band]):
            self.warnings.append(f"to record a band, type: {bare[0]} band W123")
        trip = joins.first.trip if joins else self.trip
        self.events += [
            ev.Departed(
                at=self.transport.left,
                patient=change.key,
                unit=unit,
                hospital=hospital,
                trip=trip,
                eta=self.eta,
                reason=reason,
                breaches=breaches,
            )
            for change in changes
        ]
        if joins and hospital and not joins.hospital:
            self.events += [ev.Routed(patient=id_, hospital=hospital) for id_ in joins.aboard]
        verb = "transferred " if load[0].status is Status.ARRIVED else ""
        why = f": {reason}" if reason else ", joining its load" if joins else ""
        ride = f"{self.by(unit)} to {self.label(hospital)}"
        self.phrases.append(f"{verb}{ride}{self.eta_words()}{why}")

    def trip_to_join(self) -> Trip | None:
        return self.boarded or load_to_join(self.context, self.unit or "", self.timed)

    def destination(self, load: Sequence[Patient], joins: Trip | None) -> tuple[str | None, str]:
        """The hospital, and the plan's reason if it was the plan that chose."""
        if self.transport.hospital:
            return self.hospital, ""
        bound = [
            patient
            for patient in load
            if patient.destination and patient.status is not Status.ARRIVED
        ]
        settled = most_urgent(bound).destination if bound else None
        hospital = (joins.hospital if joins else None) or settled
        self.warnings += [
            f"{patient.tag} was assigned to {self.label(patient.destination)}"
            for patient in bound
            if patient.destination != hospital
        ]
        # Nobody here directed one who left unseen, on foot or by car.
        if hospital or joins or not self.unit or self.unit in CARRIERS:
            return hospital, ""
        suggestion = suggest(self.incident, load, by_air=self.flies(self.unit))
        if suggestion is None or suggestion.hospital == load[0].destination:
            self.warnings.append(f"no hospital to suggest; name it later: {load[0].tag} > HOSPITAL")
            return None, ""
        self.warnings += filter(None, [suggestion.warning])
        return suggestion.hospital, suggestion.reason

    def status_warning(self, change: Change) -> str:
        patient = change.after
        if change.named.patient is None and patient.category is Category.UNTRIAGED:
            return f"{patient.tag} was not in the list, and is added as untriaged"
        if patient.status is Status.EN_ROUTE:
            advice = "if that was wrong, /edit it instead"
            return f"{patient.tag} had left {self.by(patient.unit)}; {advice}"
        if patient.status is Status.RELEASED and not patient.uninjured:
            return f"{patient.tag} had been released"
        return ""

    def uncounted(self, load: Sequence[Patient], hospital: str | None) -> list[str]:
        uninjured = [patient.tag for patient in load if patient.uninjured]
        bound_for = self.incident.hospitals.get(hospital or "")
        if not (uninjured and bound_for) or bound_for.hospital.shelter:
            return []
        return [f"{listed(uninjured, 3)} still counted as uninjured; if hurt, /return them first"]

    def check_destination(
        self, load: Sequence[Patient], hospital: str | None, unit: str | None
    ) -> tuple[str, ...]:
        if hospital is None:
            return ()
        return tuple(destination_breaches(self.incident, load, hospital, self.flies(unit)))

    def flies(self, name: str | None) -> bool:
        unit = self.incident.units.get(name or "")
        return (unit.kind if unit else unit_names.kind_named(name or "")) == "air"

    def label(self, hospital: str | None) -> str:
        return self.incident.hospital_label(hospital) or "an unknown destination"

    def eta_words(self) -> str:
        return "" if self.eta is None else f", ETA {self.eta} min"

    def by(self, unit: str | None) -> str:
        if unit is None:
            return "in an unknown unit"
        if unit in CARRIERS:
            return CARRIERS[unit] if unit == "WALK" else f"in {CARRIERS[unit]}"
        if unit in self.incident.units:
            return f"in {self.incident.unit_label(unit)}"
        return f"in {unit_names.label_of(self.transport.unit)}"
