"""Units, and the trips that they make."""

from bisect import bisect_left, insort
from collections import Counter
from collections.abc import Mapping, Sequence
from datetime import datetime, timedelta
from functools import partial
from itertools import combinations
from operator import attrgetter
from typing import Literal

from msgspec import Struct

from mcitui.incident import events as ev
from mcitui.incident.conflicts import Folding, Told, view_of
from mcitui.incident.ledger import Ledger
from mcitui.incident.record import Entry, Fact, Facts
from mcitui.model import Category, Leg, Order, Patient, Status, UnitKind

UnitStatus = Literal["inbound", "staged", "transporting", "at hospital", "rehab", "released"]

# Where stations disagree, it is safer not to count on a unit.
_AVAILABILITY = {
    "transporting": 0,
    "at hospital": 1,
    "rehab": 2,
    "released": 2,
    "inbound": 3,
    "staged": 3,
}
_IGNORED = ("order", "label", "since", "due", "checked_in", "on_task", "trips")
_USUAL_ORDER = set(combinations(("inbound", "staged", "Departed"), 2))
_ONE_LOAD = timedelta(minutes=15)  # no round trip is this quick, and clocks differ

_begun = attrgetter("first.order")


class Trip:
    """One load: the patients who left together in one unit."""

    def __init__(self, first: Leg) -> None:
        self.first = first  # the earliest leg, whose time and order are the trip's
        self.riders: dict[str, tuple[Patient, Leg]] = {}
        self.aboard: dict[str, Patient] = {}

    @property
    def colors(self) -> Counter[Category]:
        return Counter(patient.category for patient, _ in self.riders.values())

    @property
    def unstable(self) -> bool:
        return any("unstable" in patient.flags for patient, _ in self.riders.values())

    @property
    def hospitals(self) -> Counter[str | None]:
        return Counter(leg.hospital for _, leg in self.riders.values())

    @property
    def hospital(self) -> str | None:
        """Where it is bound: its first patient's hospital, or else one that another has."""
        return self.first.hospital or min(filter(None, self.hospitals), default=None)

    @property
    def due(self) -> datetime | None:
        return self.first.due

    @property
    def arrived(self) -> datetime | None:
        return max(filter(None, (leg.arrived for _, leg in self.riders.values())), default=None)

    def count(self, patient: Patient, leg: Leg, step: int) -> None:
        if step > 0:
            self.riders[patient.id] = (patient, leg)
            if leg.order < self.first.order:
                self.first = leg
            if leg is patient.leg and patient.status is Status.EN_ROUTE:
                self.aboard[patient.id] = patient
            return
        self.riders.pop(patient.id, None)
        self.aboard.pop(patient.id, None)
        if leg is self.first and self.riders:
            self.first = min((leg for _, leg in self.riders.values()), key=lambda leg: leg.order)


class Trips:
    """One unit's trips, kept in order as riders come and go."""

    def __init__(self) -> None:
        self.by_id: dict[str, Trip] = {}
        self.in_order: list[Trip] = []
        self.joined: dict[str, Trip] = {}  # by the id of each part; see `loads`

    def count(self, patient: Patient, leg: Leg, step: int) -> None:
        if trip := self.by_id.pop(leg.trip, None):
            del self.in_order[bisect_left(self.in_order, trip.first.order, key=_begun)]
        trip = trip or Trip(leg)
        trip.count(patient, leg, step)
        if trip.riders:
            self.by_id[leg.trip] = trip
            insort(self.in_order, trip, key=_begun)

    def loads(self, ledger: Ledger) -> list[Trip]:
        """The trips, with any that two stations each recorded a part of made one."""
        self.joined = {}
        if not ledger.is_shared:
            return list(self.in_order)
        loads: list[Trip] = []
        for trip in self.in_order:
            if loads and _are_one_load(loads[-1], trip, ledger.entries):
                riders = (*loads.pop().riders.values(), *trip.riders.values())
                loads.append(Trip(trip.first))
                for patient, leg in riders:
                    loads[-1].count(patient, leg, +1)
                    self.joined[leg.trip] = loads[-1]
            else:
                loads.append(trip)
        return loads


def _are_one_load(first: Trip, second: Trip, entries: Mapping[str, Entry]) -> bool:
    one, other = first.first, second.first
    return (
        entries[one.order[2]].crossed(entries[other.order[2]])
        and first.riders.keys().isdisjoint(second.riders)
        and len({first.hospital, second.hospital} - {None}) < 2
        and bool(one.left and other.left and abs(one.left - other.left) <= _ONE_LOAD)
    )


class Unit(Struct):
    name: str  # its key
    order: Order
    label: str  # as it was typed, or else the key
    kind: UnitKind | None = None
    agency: str = ""
    phone: str = ""
    status: UnitStatus = "staged"
    since: datetime | None = None
    due: datetime | None = None  # while inbound
    checked_in: datetime | None = None
    on_task: datetime | None = None  # since it came, or came back from rehab
    trips: list[Trip] = []

    @property
    def load(self) -> Trip | None:
        """The trip that it is on now."""
        return self.trips[-1] if self.status == "transporting" else None


def unit_facts(facts: Facts, trips: Sequence[Trip], entries: Mapping[str, Entry]) -> Facts:
    """A unit's own facts, and its last departure in its place among them."""
    if not trips:
        return facts
    leg = trips[-1].first
    entry = entries[leg.order[2]]
    departure = ev.Departed(patient="", unit=leg.unit, hospital=leg.hospital, trip=leg.trip)
    return sorted([*facts, Fact(leg.order, leg.left or entry.at, departure, entry)])


def unit_folding(name: str, order: Order, trips: list[Trip]) -> Folding[Unit]:
    return Folding(
        partial(_fold, name, order, trips),
        lambda unit: view_of(unit, _IGNORED),
        lambda unit: {"status": _AVAILABILITY[unit.status]},
        partial(_in_any_order, trips),
    )


def _in_any_order(trips: list[Trip], *told: Told[Unit]) -> tuple[str, ...] | None:
    """Stations that each saw one step of a unit's round, in the usual order, agree."""
    steps = [getattr(fact.event, "to", type(fact.event).__name__) for fact, _ in told]
    if "Departed" in steps and {"rehab", "released"} & set(steps):
        return ("status",) if trips[-1].aboard else None
    return None if tuple(steps) in _USUAL_ORDER else ()


def _fold(name: str, order: Order, trips: list[Trip], facts: Facts) -> Unit:
    unit = Unit(name, order, label=name, trips=trips)
    has_left = False
    for fact in facts:
        match event := fact.event:
            case ev.UnitDescribed():
                for attribute, value in ev.stated(event, "kind", "agency", "phone").items():
                    setattr(unit, attribute, value)
                unit.label = event.label or unit.label
            case ev.UnitMoved():
                unit.status, unit.since, has_left = event.to, fact.at, False
                unit.due = after(fact.at, event.eta)
                unit.on_task = (unit.on_task or fact.at) if event.to == "staged" else None
                unit.checked_in = unit.checked_in or unit.on_task
            case ev.Departed():
                has_left = True
    if has_left:
        trip = trips[-1]
        unit.status = "transporting" if trip.aboard else "at hospital"
        unit.since = trip.first.left if trip.aboard else trip.arrived
        unit.due = None
        unit.on_task = unit.on_task or (trip if unit.checked_in else trips[0]).first.left
    return unit


def after(moment: datetime | None, minutes: int | None) -> datetime | None:
    return moment + timedelta(minutes=minutes) if moment and minutes is not None else None
