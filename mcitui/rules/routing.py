"""Which hospital a load should go to, and why."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence

from msgspec import Struct

from mcitui.common.text import joined, plural
from mcitui.incident import Incident
from mcitui.model import Category, Destination, Hospital, Patient
from mcitui.plans.schema import Route
from mcitui.rules.beds import BedCapacity, has_beds, incident_type, is_among, is_trauma_center, room

_ANYWHERE = Route(colors=("red", "yellow", "green"), to=("all",))
_FAR = 10**9


class Suggestion(Struct, frozen=True):
    hospital: str
    reason: str
    warning: str = ""


def suggest(incident: Incident, load: Sequence[Patient], by_air: bool = False) -> Suggestion | None:
    """One destination for the whole load, chosen for its most urgent patient."""
    living = [patient for patient in load if patient.category is not Category.BLACK]
    injured = [patient for patient in living if not patient.uninjured]
    if injured:
        return _Choice(incident, injured, by_air).make()
    shelters = (d for d in incident.hospitals.values() if d.hospital.shelter and d.status == "open")
    shelter = next(shelters, None) if living else None
    return Suggestion(shelter.code, "collection point") if shelter else None


def unfit(destination: Destination, load: Sequence[Patient], by_air: bool) -> str:
    """Why this hospital must never be suggested for this load, if there is a reason."""
    hospital = destination.hospital
    if destination.status != "open":
        return "is closed" if destination.status == "closed" else "is on divert"
    if hospital.shelter and not all(patient.uninjured for patient in load):
        return "is a collection point, not for the injured"
    if hospital.children_only and not all(patient.child for patient in load):
        return "takes only children"
    if by_air and hospital.helipad is False:
        return "has no helipad"
    return ""


def most_urgent(load: Sequence[Patient]) -> Patient:
    return min(load, key=lambda patient: (patient.category.routed_as.rank, not patient.child))


def route_for(incident: Incident, patient: Patient, by_air: bool) -> Route:
    kind = incident_type(incident)
    for route in incident.plan.routes:
        if (
            patient.category.routed_as in route.colors
            and (patient.child or not route.children)
            and (by_air or not route.by_air)
            and ("unstable" in patient.flags or not route.unstable)
            and (not route.incident_types or kind in route.incident_types)
        ):
            return route
    return _ANYWHERE


class _Choice:
    def __init__(self, incident: Incident, load: Sequence[Patient], by_air: bool) -> None:
        self.incident = incident
        self.patient = most_urgent(load)
        self.color = self.patient.category.routed_as
        self.needs = Counter(patient.category.routed_as for patient in load)
        self.families = {patient.family.casefold() for patient in load if patient.family}
        self.route = route_for(incident, self.patient, by_air)
        every = incident.hospitals.values()
        self.fit = [each for each in every if not unfit(each, load, by_air)]
        polled = any(each.poll for each in every)
        routing = incident.plan.routing
        self.polled_only = polled and routing.polled_only
        self.awaits_poll = not polled and (routing.polled_only or bool(self.route.before_poll))
        self.places = {code: place for place, code in enumerate(incident.hospitals)}
        self.far_first = routing.farthest_after_first_wave and incident.scene.wave > 1

    def make(self) -> Suggestion | None:
        tiers = self.tiers()
        for number, tier in tiers.items():
            if free := [each for each in tier if self.has_room(each)]:
                return self.pick(free, number, passed_full=number != min(tiers))
        candidates = [each for tier in tiers.values() for each in tier]
        if not candidates:
            return None
        chosen = min(candidates, key=self.overload)
        where = self.route.why if self.route.stay_when_full and 0 in tiers else ""
        beds = plural(self.needs[self.color], f"{self.color} bed")
        warning = f"no {where or 'hospital'} is known to have {beds} left"
        if self.room(chosen).left is None:
            return Suggestion(chosen.code, f"{where or 'open'}, but not polled", warning)
        return Suggestion(chosen.code, "all are full, least overloaded", warning)

    def tiers(self) -> dict[int, list[Destination]]:
        """The tiers that hold a fit hospital, by their place in the route."""
        plan, route = self.incident.plan, self.route
        first = (self.awaits_poll and route.before_poll) or route.to
        tiers: dict[int, list[Destination]] = {}
        for number, names in enumerate((first, *route.then, ("all",))):
            tier = [each for each in self.fit if is_among(plan, each.hospital, names)]
            if tiers and route.stay_when_full:
                tier = [each for each in tier if is_trauma_center(plan, each.hospital)]
            if tier:
                tiers[number] = tier
        return tiers

    def knows_a_first_choice(self) -> bool:
        every = self.incident.hospitals.values()
        return any(is_among(self.incident.plan, each.hospital, self.route.to) for each in every)

    def room(self, destination: Destination) -> BedCapacity:
        return room(self.incident, destination, self.color)

    def has_room(self, destination: Destination) -> bool:
        if self.polled_only and self.room(destination).beds is None:
            return False
        return has_beds(self.incident, destination, self.color, self.needs)

    def overload(self, destination: Destination) -> tuple[object, ...]:
        left = self.room(destination).left
        return (left is None, -(left or 0), *self.evenness(destination))

    def pick(self, free: list[Destination], tier: int, passed_full: bool) -> Suggestion:
        reasons, warning = [self.route.why] if tier == 0 else [], ""
        if passed_full:
            lack = "have no polled beds" if self.polled_only else "are full"
            reasons = [f"next tier, as the first choices {lack}"]
        elif tier and self.knows_a_first_choice():
            reasons = ["next tier, as no first choice can take them"]
            if self.route.stay_when_full:
                warning = f"no {self.route.why or 'first-choice hospital'} is open to them"
        elif self.color is Category.RED and tier:
            reasons = [f"next tier, as no {self.route.why or 'first choice'} is known"]
        elif self.color is Category.RED and self.route is _ANYWHERE:
            reasons = ["no route of the plan fits"]
        for prefers, reason in self.preferences():
            if preferred := [each for each in free if prefers(each.hospital)]:
                free = preferred
                reasons.append(reason)
                break
        chosen, reason = self.by_order(free)
        reasons.append(reason if len(free) > 1 else "")
        if (left := self.room(chosen).left) is not None:
            reasons.append(f"{plural(left, f'{self.color} bed')} left")
        if self.awaits_poll:
            reasons.append("no poll is in")
        elif self.incident.plan.routing.base_hospital_directs:
            reasons.append("unless the base hospital directs")
        return Suggestion(chosen.code, joined(*reasons) or "the only one", warning)

    def preferences(self) -> Iterator[tuple[Callable[[Hospital], bool], str]]:
        """These choose among the hospitals that acuity allows; they never widen the choice."""
        if self.route.unstable:
            return
        if "burn" in self.patient.flags:
            yield (lambda hospital: hospital.burn), "burn center"
        if self.families:
            census = self.incident.census
            yield (lambda h: any(census[h.code].families[f] for f in self.families)), "with family"

    def by_order(self, free: list[Destination]) -> tuple[Destination, str]:
        timed = [each for each in free if each.hospital.minutes is not None]
        if self.route.order == "nearest" and timed:
            chosen = min(timed, key=lambda each: (each.hospital.minutes, self.evenness(each)))
            return chosen, f"nearest, {chosen.hospital.minutes} min"
        if self.route.order == "far-then-inward":
            return self.far_then_inward(free)
        chosen = min(free, key=self.evenness)
        reason = "fewest children" if self.patient.child else f"fewest {self.color}"
        if self.route.spare_those_with_reds and not self.load(chosen, Category.RED):
            reason += ", no reds"
        if self.route.order == "nearest":
            reason += ", distance unknown"
        return chosen, reason

    def far_then_inward(self, free: list[Destination]) -> tuple[Destination, str]:
        """Fill the farthest and work back; with no beds stated, one each in turn."""

        def key(each: Destination) -> tuple[object, ...]:
            turn = 0 if self.room(each).left is not None else self.load(each, self.color)
            return (turn, *self.distance(each, far_first=True))

        return min(free, key=key), "farthest first"

    def load(self, destination: Destination, color: Category) -> int:
        walked_in = 0 if color is Category.RED else destination.self_presented
        return self.incident.census[destination.code].load[color] + walked_in

    def evenness(self, destination: Destination) -> tuple[int, ...]:
        census = self.incident.census[destination.code]
        return (
            census.children if self.patient.child else 0,
            self.load(destination, self.color),
            self.route.spare_those_with_reds and census.load[Category.RED] > 0,
            census.load.total() + destination.self_presented,
            *self.distance(destination, self.far_first),
        )

    def distance(self, destination: Destination, far_first: bool) -> tuple[int, int]:
        """The plan's own order stands in where minutes are not known."""
        minutes = destination.hospital.minutes
        sign = -1 if far_first else 1
        return (_FAR if minutes is None else sign * minutes, sign * self.places[destination.code])
