"""How many ambulances the plan's formula calls for, and how many have come or are coming."""

import math
from collections import Counter
from typing import NamedTuple

from mcitui.incident import Incident
from mcitui.incident import events as ev
from mcitui.model import Category, Order
from mcitui.plans.schema import AmbulanceFormula

AMBULANCES = ("als", "bls", "ambulance")  # what counts as one, in a check-in or a request
_AMBULANCE_KINDS = {*AMBULANCES, None}  # a unit of no stated kind counts too

# Our own rule of thumb, for the patients whom a plan's formula leaves out.
OUR_ESTIMATE = AmbulanceFormula(red=1, yellow=1, green=0.25, untriaged=1)


class Fleet(NamedTuple):
    arrived: int = 0
    responding: int = 0  # inbound, or from a service that was called and is coming
    coming: int = 0  # the same, or the open requests if that is more

    def counted(self, stage: str) -> int:
        """How many have reached a plan's `units_count`, or gone past it."""
        return self.arrived + {"responding": self.responding, "requested": self.coming}.get(
            stage, 0
        )


def fleet(incident: Incident) -> Fleet:
    """A request, a call and an inbound unit are often one ambulance, so they are not added."""
    units = [unit for unit in incident.units.values() if unit.kind in _AMBULANCE_KINDS]
    arrivals = [unit.order for unit in units if unit.checked_in or unit.trips]
    inbound = sum(u.status == "inbound" for u in units if not (u.checked_in or u.trips))
    requested = sum(r.outstanding for r in incident.requests if r.what in AMBULANCES)
    responding = max(inbound, _called(incident, arrivals))
    return Fleet(len(arrivals), responding, max(responding, requested))


def _called(incident: Incident, arrivals: list[Order]) -> int:
    """Each service that was called counts as one ambulance, until one arrives after the call."""
    answers = incident.scene.last_by(ev.ServiceCalled, lambda event: event.service)
    if not answers:
        return 0
    plan = incident.plan
    services = {service.name for service in plan.directory if service.kind == "ambulance"}
    rows = (row for box in plan.boxes for row in box.alarms)
    services |= {name.removesuffix("*").strip() for row in rows for name in row.ambulances}
    calls = (f.order for name, f in answers.items() if f.event.coming and name in services)
    open_calls = 0
    for _, step in sorted([*((o, +1) for o in calls), *((o, -1) for o in arrivals)]):
        open_calls = max(0, open_calls + step)
    return open_calls


def needed(formula: AmbulanceFormula, size: Counter[Category], in_teams: bool = False) -> int:
    if not size.total():
        return 0
    ambulances = math.ceil(round(shares(formula, size), 6)) + formula.plus
    return math.ceil(ambulances / formula.team) * formula.team if in_teams else ambulances


def shares(formula: AmbulanceFormula, size: Counter[Category]) -> float:
    return (
        formula.red * (size[Category.RED] + size[Category.GRAY])
        + formula.yellow * size[Category.YELLOW]
        + formula.green * size[Category.GREEN]
        + formula.untriaged * size[Category.UNTRIAGED]
    )
