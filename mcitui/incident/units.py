"""Units, the trips that they make, and the requests that bring them."""

from bisect import bisect_left, insort
from collections import Counter
from collections.abc import Sequence
from datetime import datetime, timedelta
from typing import Any, Literal

from msgspec import Struct

from mcitui.incident import events as ev
from mcitui.incident.record import Fact
from mcitui.model import Category, Leg, Order, Patient, Request, Status, UnitKind

UnitStatus = Literal["inbound", "staged", "transporting", "at hospital", "rehab", "released"]


class Trip:
    """One load: the patients who left together in one unit."""

    def __init__(self, first: Leg) -> None:
        self.first = first  # the earliest leg, whose time and order are the trip's
        self.riders: dict[str, tuple[Patient, Leg]] = {}
        self.aboard: dict[str, Patient] = {}
        self.colors: Counter[Category] = Counter()
        self.unstable = 0
        self.hospitals: Counter[str | None] = Counter()

    @property
    def hospital(self) -> str | None:
        """Where it is bound: its first patient's hospital, or else one that another has."""
        return self.first.hospital or min(filter(None, +self.hospitals), default=None)

    @property
    def due(self) -> datetime | None:
        return self.first.due

    @property
    def arrived(self) -> datetime | None:
        return max(filter(None, (leg.arrived for _, leg in self.riders.values())), default=None)

    def count(self, patient: Patient, leg: Leg, step: int) -> None:
        self.colors[patient.category] += step
        self.unstable += step * ("unstable" in patient.flags)
        self.hospitals[leg.hospital] += step
        if step > 0:
            self.riders[patient.id] = (patient, leg)
            self.first = min(self.first, leg, key=lambda each: each.order)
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

    def count(self, patient: Patient, leg: Leg, step: int) -> None:
        if trip := self.by_id.pop(leg.trip, None):
            del self.in_order[bisect_left(self.in_order, trip.first.order, key=_begun)]
        trip = trip or Trip(leg)
        trip.count(patient, leg, step)
        if trip.riders:
            self.by_id[leg.trip] = trip
            insort(self.in_order, trip, key=_begun)


def _begun(trip: Trip) -> Order:
    return trip.first.order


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


def fold_unit(name: str, facts: Sequence[Fact[Any]], trips: Trips) -> Unit:
    made = list(trips.in_order)
    orders = [fact.order for fact in facts[:1]] + [trip.first.order for trip in made[:1]]
    unit = Unit(name, min(orders), label=name, trips=made)
    moved: Order | None = None
    for fact in facts:
        match event := fact.event:
            case ev.UnitDescribed():
                for attribute, value in ev.stated(event, "kind", "agency", "phone").items():
                    setattr(unit, attribute, value)
                unit.label = event.label or unit.label
            case ev.UnitMoved():
                unit.status, unit.since, moved = event.to, fact.at, fact.order
                unit.due = _after(fact.at, event.eta)
                unit.on_task = (unit.on_task or fact.at) if event.to == "staged" else None
                unit.checked_in = unit.checked_in or unit.on_task
    if made and (moved is None or moved < made[-1].first.order):
        trip = made[-1]
        unit.status = "transporting" if trip.aboard else "at hospital"
        unit.since = trip.first.left if trip.aboard else trip.arrived
        unit.due = None
        unit.on_task = unit.on_task or (trip if unit.checked_in else made[0]).first.left
    return unit


def fold_request(facts: Sequence[Fact[Any]]) -> Request | None:
    made = next((fact for fact in facts if isinstance(fact.event, ev.Requested)), None)
    if made is None:
        return None
    asked: ev.Requested = made.event
    request = Request(
        id=asked.request,
        order=made.order,
        at=made.at,
        count=asked.count,
        what=asked.what,
        due=_after(made.at, asked.eta),
        source=asked.source,
        callback=asked.callback,
    )
    for fact in facts:
        match event := fact.event:
            case ev.RequestAmended():
                for name, value in ev.stated(event, "count", "due", "source", "callback").items():
                    setattr(request, name, value)
            # Two stations may each check the same unit in.
            case ev.RequestFilled() if event.unit not in request.units:
                request.filled += event.count
                request.arrivals.append(fact.at)
                request.units += filter(None, [event.unit])
            case ev.RequestCancelled():
                request.cancelled = fact.at
    return request


def _after(moment: datetime | None, minutes: int | None) -> datetime | None:
    return moment + timedelta(minutes=minutes) if moment and minutes is not None else None
