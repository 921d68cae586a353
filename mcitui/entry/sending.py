"""Patients leaving, being assigned a destination, or being diverted."""

from collections.abc import Sequence
from datetime import timedelta

from msgspec import UNSET

from mcitui import events as ev
from mcitui.entry.carriage import UNKNOWN, Carriage
from mcitui.entry.lookup import new_unit_warnings
from mcitui.entry.reading import Context, Reading
from mcitui.entry.tally import Change
from mcitui.incident.units import Trip
from mcitui.model import CARRIERS, Category, Patient, Status
from mcitui.rules.loads import destination_breaches, load_breaches
from mcitui.rules.routing import most_urgent, suggest
from mcitui.text import hhmm, listed

JOINS_WITHIN = timedelta(minutes=5)


def send(
    context: Context, changes: Sequence[Change], carriage: Carriage, eta: int | None
) -> Reading:
    """Its text carries on from the patients' names."""
    sending = _Sending(context, carriage, eta)
    leaving, assigned, aboard = [], [], []
    for change in changes:
        patient = change.after
        if patient.status is Status.EN_ROUTE and carriage.unit in ("", patient.unit or UNKNOWN):
            aboard.append(change)
        elif carriage.unit or (patient.legs and patient.destination != carriage.hospital):
            leaving.append(change)
        else:
            assigned.append(change)
    if aboard:
        sending.amend(aboard)
    if assigned:
        sending.assign(assigned)
    if leaving:
        sending.depart(leaving)
    warnings = list(dict.fromkeys(sending.warnings))
    return Reading("; ".join(sending.phrases), sending.events, sending.others, warnings)


class _Sending:
    def __init__(self, context: Context, carriage: Carriage, eta: int | None) -> None:
        self.context = context
        self.incident = context.incident
        self.carriage = carriage
        self.eta = eta
        self.unit = None if carriage.unit in ("", UNKNOWN) else carriage.unit
        self.hospital = None if carriage.hospital in ("", UNKNOWN) else carriage.hospital
        self.events: list[ev.AnyEvent] = []
        self.phrases: list[str] = []
        self.warnings: list[str] = []
        self.others: list[str] = []  # tags that the line moves without naming them

    def assign(self, changes: Sequence[Change]) -> None:
        moved = [each for each in changes if each.after.destination != self.hospital]
        self.events += [ev.Routed(patient=each.key, hospital=self.hospital) for each in moved]
        self.warnings += self.check_destination([each.after for each in moved], self.hospital, None)
        waits = not changes[0].after.legs
        self.phrases.append(
            f"assigned to {self.label()}, waiting for a unit" if waits else f"at {self.label()}"
        )

    def amend(self, changes: Sequence[Change]) -> None:
        """They have left already, so this corrects their departure or diverts them."""
        context, first = self.context, changes[0].after
        diverted = [each.after for each in changes if each.after.destination != self.hospital]
        if self.hospital and diverted:
            was = diverted[0].destination
            self.divert(self.whole_loads(diverted), [each.after for each in changes])
            since = f"diverted from {self.incident.hospital_label(was)} " if was else "bound "
            self.phrases.append(f"{_by(first.unit)} {since}{'to' if was else 'for'} {self.label()}")
        else:
            where = self.incident.hospital_label(first.destination) or "an unknown destination"
            self.phrases.append(f"{_by(first.unit)} to {where}")
        # With a new hospital, the time is that of the diversion.
        left = context.timed if self.unit and not (self.hospital and diverted) else None
        for change in changes:
            leg = change.after.legs[-1]
            if left not in (None, leg.left) or self.eta not in (None, leg.eta):
                eta = UNSET if self.eta is None else self.eta
                self.events.append(
                    ev.DepartureCorrected(
                        at=context.now, patient=change.key, left=left or UNSET, eta=eta
                    )
                )
        self.phrases[-1] += (f", left at {hhmm(left)}" if left else "") + self.eta_words()

    def divert(self, load: Sequence[Patient], named: Sequence[Patient]) -> None:
        breaches = self.check_destination(load, self.hospital, load[0].unit)
        self.events += [
            ev.Routed(patient=each.id, hospital=self.hospital, breaches=breaches) for each in load
        ]
        self.warnings += breaches
        ids = {patient.id for patient in named}
        if others := [patient.tag for patient in load if patient.id not in ids]:
            self.others += others
            self.warnings.append(f"the rest of the load goes too: {listed(others)}")

    def whole_loads(self, patients: Sequence[Patient]) -> list[Patient]:
        load: dict[str, Patient] = {}
        for patient in patients:
            if patient.id not in load and (trip := self.incident.trip_of(patient)):
                load |= trip.aboard
            load[patient.id] = patient
        return list(load.values())

    def depart(self, changes: Sequence[Change]) -> None:
        incident, unit = self.incident, self.unit
        load = [change.after for change in changes]
        joins = self.trip_to_join()
        hospital, reason = self.destination(load, joins)
        breaches = self.check_destination(load, hospital, unit)
        if unit:
            breaches += tuple(load_breaches(incident, load, unit, hospital, joins))
            self.warnings += new_unit_warnings(incident, unit)
        self.warnings += [*breaches, *filter(None, map(self.surprise, changes))]
        trip = joins.first.trip if joins else self.context.blank.id
        self.events += [
            ev.Departed(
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
        where = (
            f"to {incident.hospital_label(hospital)}" if hospital else "to an unknown destination"
        )
        why = f": {reason}" if reason else ", joining its load" if joins else ""
        self.phrases.append(f"{verb}{_by(unit)} {where}{self.eta_words()}{why}")

    def trip_to_join(self) -> Trip | None:
        unit = self.incident.units.get(self.unit or "")
        if unit is None:
            return None
        trips = unit.trips if self.context.timed else filter(None, [unit.load])
        for trip in reversed(list(trips)):
            left = trip.first.left
            in_time = left is not None and abs(self.context.at - left) <= JOINS_WITHIN
            if in_time and len(trip.aboard) == len(trip.riders):
                return trip
        return None

    def destination(self, load: Sequence[Patient], joins: Trip | None) -> tuple[str | None, str]:
        """The hospital, and the plan's reason if it was the plan that chose."""
        if self.carriage.hospital:
            return self.hospital, ""
        bound = [each for each in load if each.destination and each.status is not Status.ARRIVED]
        settled = most_urgent(bound).destination if bound else None
        hospital = (joins.hospital if joins else None) or settled
        self.warnings += [
            f"{each.tag} was assigned to {self.incident.hospital_label(each.destination)}"
            for each in bound
            if each.destination != hospital
        ]
        if hospital or joins:
            return hospital, ""
        suggestion = suggest(self.incident, load, by_air=self.flies(self.unit))
        if suggestion is None or suggestion.hospital == load[0].destination:
            self.warnings.append(f"no hospital to suggest; name it later: {load[0].tag} > HOSPITAL")
            return None, ""
        self.warnings += filter(None, [suggestion.warning])
        return suggestion.hospital, suggestion.reason

    def surprise(self, change: Change) -> str:
        patient = change.after
        if change.named.patient is None and patient.category is Category.UNTRIAGED:
            return f"{patient.tag} was never tallied, so is added as untriaged"
        if patient.status is Status.EN_ROUTE:
            return (
                f"{patient.tag} had left {_by(patient.unit)}; if that was wrong, /edit it instead"
            )
        if patient.status is Status.RELEASED and not patient.uninjured:
            return f"{patient.tag} had been released"
        return ""

    def check_destination(
        self, load: Sequence[Patient], hospital: str | None, unit: str | None
    ) -> tuple[str, ...]:
        if hospital is None:
            return ()
        return tuple(destination_breaches(self.incident, load, hospital, self.flies(unit)))

    def flies(self, name: str | None) -> bool:
        unit = self.incident.units.get(name or "")
        return unit is not None and unit.kind == "air"

    def label(self) -> str:
        return self.incident.hospital_label(self.hospital)

    def eta_words(self) -> str:
        return "" if self.eta is None else f", ETA {self.eta} min"


def _by(unit: str | None) -> str:
    if unit is None:
        return "in an unknown unit"
    return CARRIERS[unit] if unit == "WALK" else f"in {CARRIERS.get(unit, unit)}"
