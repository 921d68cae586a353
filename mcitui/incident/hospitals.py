"""A hospital's facts folded into a Destination, and the census of who is bound for it."""

from collections import Counter
from collections.abc import Sequence
from functools import partial
from math import inf
from typing import Any

from msgspec.structs import replace

from mcitui.incident import events as ev
from mcitui.incident.conflicts import Folding, view_of
from mcitui.incident.record import Fact
from mcitui.model import COLORS, Category, Destination, Hospital, Order, Patient, Poll

_ATTRIBUTES = (
    *("name", "phone", "groups", "trauma", "minutes"),
    *("helipad", "ped", "children_only", "adults_only", "burn", "shelter"),
)
_CAUTION = ("closed", "divert", "open")


def hospital_folding(hospital: Hospital) -> Folding[Destination]:
    return Folding(partial(_fold, hospital), _view, _risk)


def _view(destination: Destination) -> dict[str, object]:
    poll = destination.poll
    return {
        **view_of(destination, ("hospital", "status_at", "poll")),
        "beds": poll and poll[2:],  # without when it was taken
        **view_of(destination.hospital, ("short",)),
    }


def _risk(destination: Destination) -> dict[str, Any]:
    poll = destination.poll
    beds = [*poll.beds.values(), poll.total] if poll else []
    return {
        "status": _CAUTION.index(destination.status),
        "beds": [count if isinstance(count, int) else inf for count in beds],
    }


def _fold(hospital: Hospital, facts: Sequence[Fact[Any]]) -> Destination:
    destination = Destination(hospital)
    for fact in facts:
        match event := fact.event:
            case ev.HospitalDescribed():
                stated = ev.stated(event, *_ATTRIBUTES)
                if "name" in stated:
                    stated["short"] = ""
                destination.hospital = replace(destination.hospital, **stated)
            case ev.BedsPolled():
                beds = {color: getattr(event, color) for color in COLORS}
                destination.poll = Poll(fact.order, fact.at, beds, event.total, event.flags)
            case ev.HospitalStatusSet():
                destination.status, destination.status_at = event.status, fact.at
            case ev.SelfPresented():
                destination.self_presented = event.count
            case ev.LiaisonAssigned():
                destination.liaison = event.name
    return destination


class Census:
    """Who is at, on the way to, or assigned to one hospital.

    The counters are kept as patients come and go, so that a suggestion costs the same in an
    incident of any size.
    """

    def __init__(self) -> None:
        self.patients: dict[str, Patient] = {}
        self.sent: Counter[Category] = Counter()  # those who have left; not the uninjured
        self.load: Counter[Category] = Counter()  # with the assigned, by the color of their bed
        self.since_poll: Counter[Category] = Counter()
        self.since_poll_flagged: Counter[tuple[Category, frozenset[str]]] = Counter()
        self.families: Counter[str] = Counter()
        self.children = 0
        self._poll: Order | None = None

    def count(self, patient: Patient, step: int) -> None:
        if step > 0:
            self.patients[patient.id] = patient
        else:
            del self.patients[patient.id]
        if patient.legs and not patient.uninjured:
            self.sent[patient.category] += step
        if not _needs_bed(patient):
            return
        color = patient.category.routed_as
        self.load[color] += step
        self.children += step * patient.child
        if patient.family:
            self.families[patient.family.casefold()] += step
        self._count_since_poll(patient, step)

    def count_from(self, poll: Poll | None) -> None:
        order = poll.order if poll else None
        if order != self._poll:
            self._poll = order
            self.since_poll, self.since_poll_flagged = Counter(), Counter()
            for patient in filter(_needs_bed, self.patients.values()):
                self._count_since_poll(patient, +1)

    def _count_since_poll(self, patient: Patient, step: int) -> None:
        if self._poll is None or (patient.routed is not None and patient.routed > self._poll):
            color = patient.category.routed_as
            self.since_poll[color] += step
            self.since_poll_flagged[color, patient.flags] += step


def _needs_bed(patient: Patient) -> bool:
    return not patient.uninjured and patient.category is not Category.BLACK
