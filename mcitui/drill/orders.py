"""Finds the loads that the user has ordered, and checks each against the plan."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from datetime import timedelta
from typing import NamedTuple

from mcitui.drill.facts import Order, same_patient, unit_numbered_like
from mcitui.drill.radio import order_item
from mcitui.drill.simulator import Simulator
from mcitui.incident import Incident
from mcitui.incident import events as ev
from mcitui.model import Patient, Status

_STILL_LOADING = timedelta(minutes=5)  # as long as the parser lets a patient join a load


class Decision(NamedTuple):
    order: Order
    suggested: Order | None
    faults: tuple[str, ...]  # empty if the order is as good as the suggestion

    @property
    def was_suggested(self) -> bool:
        plan, order = self.suggested, self.order
        if plan is None or (plan.unit, plan.hospital) != (order.unit, order.hospital):
            return False
        return set(order.tags) <= set(plan.tags)


def changed_orders(simulator: Simulator, record: Incident, ordered: Collection[str]) -> list[Order]:
    """Recalls for the `ordered` patients whose order the user has since undone or changed."""
    tags = tuple(
        patient.tag
        for patient in simulator.truth.patients
        if patient.id in ordered
        and patient.status is Status.EN_ROUTE
        and _ride(simulator.truth, record, patient) != (patient.unit, patient.destination)
    )
    return [Order(tags)] if tags else []


def new_orders(simulator: Simulator, record: Incident) -> list[Order]:
    """Loads that the record has sent, of patients who are waiting, in units that are there."""
    truth = simulator.truth
    loads: dict[tuple[str, str | None], list[str]] = defaultdict(list)
    for patient in truth.patients:
        if patient.waiting and (ride := _ride(truth, record, patient)):
            unit = truth.units[ride[0]]
            left = unit.load.first.left if unit.load else None
            if unit.status == "staged" or (left and simulator.now - left < _STILL_LOADING):
                loads[ride].append(patient.tag)
    return [Order(tuple(tags), *ride) for ride, tags in loads.items()]


def weigh(simulator: Simulator, order: Order) -> Decision:
    """Check an order against the plan. Call this before the simulator carries it out."""
    suggested = simulator.suggested_order()
    return Decision(order, suggested, tuple(_faults(simulator, order, suggested)))


def _faults(simulator: Simulator, order: Order, suggested: Order | None) -> Iterator[str]:
    breaches = _breaches(simulator, order)
    # When every hospital is full, the suggestion for the same patients breaks the plan too.
    comparable = suggested and not set(order.tags).isdisjoint(suggested.tags)
    unavoidable = _breaches(simulator, suggested) if suggested and comparable else []
    if len(breaches) > len(unavoidable):
        yield from (breach for breach in breaches if breach not in unavoidable)
    if suggested and suggested.hospital and not order.hospital:
        yield "no destination was given"


def _breaches(simulator: Simulator, order: Order) -> list[str]:
    events = simulator.preview(order_item(order).line).events
    departures = (event for event in events if isinstance(event, ev.Departed))
    return list(dict.fromkeys(breach for event in departures for breach in event.breaches))


def _ride(truth: Incident, record: Incident, patient: Patient) -> tuple[str, str | None] | None:
    """The unit and hospital that the record gives a patient, if both exist."""
    recorded = same_patient(record, patient)
    unit = unit_numbered_like(truth, recorded.unit) if recorded and recorded.unit else None
    if not (recorded and unit) or recorded.destination not in (None, *truth.hospitals):
        return None
    return unit.name, recorded.destination
