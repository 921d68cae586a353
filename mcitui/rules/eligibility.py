"""Which hospitals a load may go to, in the tiers of the plan's route."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from mcitui.incident import Incident
from mcitui.model import Destination, Patient
from mcitui.plans.schema import ALL_COLORS, Route
from mcitui.rules.beds import incident_type, is_among, is_trauma_center

ANYWHERE = Route(colors=ALL_COLORS, to=("all",))  # for a patient whom no route fits


class Tier(NamedTuple):
    number: int  # 0 for the route's first choices
    hospitals: list[Destination]


def unfit(destination: Destination, load: Sequence[Patient], by_air: bool) -> str:
    """Why this hospital must never be suggested for this load, if there is a reason."""
    hospital = destination.hospital
    injured = [patient for patient in load if not patient.uninjured]  # a parent may ride along
    if destination.status != "open":
        return "is closed" if destination.status == "closed" else "is on divert"
    if hospital.shelter and injured:
        return "is a collection point, not for the injured"
    if hospital.children_only and not all(patient.child for patient in injured):
        return "takes only children"
    if hospital.adults_only and any(patient.child for patient in injured):
        return "takes only adults"
    if by_air and hospital.helipad is False:
        return "has no helipad"
    return ""


def looks_like_va(name: str) -> bool:
    """VA hospitals take no children. A Veterans Memorial Hospital is a community one."""
    return bool(re.search(r"\bVA(MC)?\b|(?i:\bveterans'? (affairs|administration))", name))


def most_urgent(load: Sequence[Patient]) -> Patient:
    return min(load, key=urgency)


def urgency(patient: Patient) -> tuple[int, ...]:
    """Lower is more urgent. The expectant are routed as red, but never ahead of a red."""
    category, stable = patient.category, "unstable" not in patient.flags
    return (category.routed_as.rank, category != category.routed_as, stable, not patient.child)


def route_for(incident: Incident, patient: Patient, by_air: bool) -> Route:
    for route in incident.plan.routes:
        if (
            patient.category.routed_as in route.colors
            and (patient.child or not route.children)
            and (by_air or not route.by_air)
            and ("unstable" in patient.flags or not route.unstable)
            and (not route.flags or has_flag(patient, route.flags))
            and (not route.incident_types or incident_type(incident) in route.incident_types)
        ):
            return route
    return ANYWHERE


def has_flag(patient: Patient, flags: Sequence[str]) -> bool:
    return not patient.flags.isdisjoint(flags) or (patient.child and "ped" in flags)


def tiers(
    incident: Incident, route: Route, first: tuple[str, ...], fit: Sequence[Destination]
) -> Iterator[Tier]:
    """Each eligible hospital, in the earliest tier that names it. `first` is the first tier."""
    plan, rest = incident.plan, {destination.code: destination for destination in fit}
    for number, names in enumerate((first, *route.then, ("all",))):
        tier = [d for d in rest.values() if is_among(plan, d.hospital, names)]
        if not tier:
            continue
        yield Tier(number, tier)
        for destination in tier:
            del rest[destination.code]
        if route.stay_when_full and (
            number == 0 or any(is_trauma_center(plan, d.hospital) for d in tier)
        ):
            rest = {code: d for code, d in rest.items() if is_trauma_center(plan, d.hospital)}
