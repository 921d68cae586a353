"""Which hospital a load should go to, and why."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import Literal

from msgspec import Struct

from mcitui.common.text import joined, plural
from mcitui.incident import Incident
from mcitui.model import COLORS, Category, Destination, Patient
from mcitui.plans.schema import Route
from mcitui.rules.beds import BedBoard, BedCapacity, is_among, is_trauma_center
from mcitui.rules.eligibility import ANYWHERE, Tier, most_urgent, route_for, tiers, unfit
from mcitui.rules.ranking import Ranking, within_reach

Rule = Literal["stated beds", "unknown beds", "overload", "shelter"]

NOT_POLLED = "not polled: call first"


class Suggestion(Struct, frozen=True):
    hospital: str
    reason: str
    warning: str = ""
    route: Route | None = None  # None if no route of the plan fits
    tier: int = 0  # 0 for the route's first choices
    rule: Rule = "shelter"


def suggest(incident: Incident, load: Sequence[Patient], by_air: bool = False) -> Suggestion | None:
    """One destination that suits the whole load, chosen for its most urgent patient."""
    living = [patient for patient in load if patient.category is not Category.BLACK]
    injured = [patient for patient in living if not patient.uninjured]
    if injured:
        return _Router(incident, injured, by_air).suggest()
    shelters = (d for d in incident.hospitals.values() if d.hospital.shelter)
    shelter = next((d for d in shelters if not unfit(d, living, by_air)), None) if living else None
    return Suggestion(shelter.code, "collection point") if shelter else None


class _Router:
    def __init__(self, incident: Incident, load: Sequence[Patient], by_air: bool) -> None:
        self.incident, self.plan, self.load, self.by_air = incident, incident.plan, load, by_air
        self.patient = most_urgent(load)
        self.color = self.patient.category.routed_as
        self.route = route = route_for(incident, self.patient, by_air)
        self.plan_route = None if route is ANYWHERE else route
        self.beds = BedBoard(incident)
        self.ranking = Ranking(incident, self.beds, route, self.patient)
        hospitals, routing = incident.hospitals.values(), self.plan.routing
        self.fit = [d for d in hospitals if not unfit(d, load, by_air)]
        self.any_poll = any(d.poll for d in hospitals)
        self.polled_only = self.any_poll and routing.polled_only
        self.awaits_poll = not self.any_poll and (routing.polled_only or bool(route.before_poll))
        self.first_choices = (self.awaits_poll and route.before_poll) or route.to

    def suggest(self) -> Suggestion | None:
        most_urgent_only = [p for p in self.load if p.category.routed_as is self.color]
        loads: list[Sequence[Patient]] = [most_urgent_only]
        # The others' beds may move a load to a later tier, unless that would cost it a specialty.
        mixed = len(most_urgent_only) < len(self.load)
        if mixed and self.color is not Category.RED and not self.route.is_specialty:
            loads.insert(0, self.load)
        for load in loads:
            if found := self.first_with_room(load):
                return self.choose(*found, load)
        return self.overload(most_urgent_only)

    def tiers(self) -> Iterator[Tier]:
        return tiers(self.incident, self.route, self.first_choices, self.fit)

    def room(self, destination: Destination) -> BedCapacity:
        return self.beds.room(destination, self.color, self.patient.flags)

    def with_room(
        self, hospitals: Sequence[Destination], load: Sequence[Patient]
    ) -> list[Destination]:
        """The hospitals that are not known to be full."""
        return [d for d in hospitals if self.beds.has_room(d, load)]

    def first_with_room(self, load: Sequence[Patient]) -> tuple[Tier, list[Destination]] | None:
        """Where a tier's known beds have run out, a later tier's come before its unknown ones."""
        unknown_only = None
        for tier in self.tiers():
            free = self.with_room(tier.hospitals, load)
            stated = [d for d in free if self.room(d).beds is not None]
            if stated:
                return tier, stated if self.polled_only or unknown_only else free
            if free and not unknown_only:
                none_full = len(free) == len(tier.hospitals) and not self.polled_only
                if none_full or self.is_needed(tier):
                    return tier, free
                usual = (d for d in free if is_among(self.plan, d.hospital, self.route.before_poll))
                unknown_only = tier, list(usual) or free
        return unknown_only

    def is_needed(self, tier: Tier) -> bool:
        """Whether what this tier can treat matters more than a bed that is certain."""
        if self.polled_only:
            return bool(self.route.flags)
        trauma = (is_trauma_center(self.plan, d.hospital) for d in tier.hospitals)
        return self.route.is_specialty or (self.color is Category.RED and any(trauma))

    def in_reach(self, candidates: Sequence[Destination]) -> Sequence[Destination]:
        routing = self.plan.routing
        first_wave = routing.farthest_after_first_wave and self.incident.scene.wave == 1
        if self.by_air or not (self.color is Category.RED or first_wave):
            return candidates
        return within_reach(candidates, routing.max_extra_minutes)

    def choose(self, tier: Tier, free: list[Destination], load: Sequence[Patient]) -> Suggestion:
        reason, warning = self.why_this_tier(tier, load)
        reasons, candidates = [reason], self.in_reach(free)
        too_far = len(candidates) < len(free) and self.ranking.best(free) not in candidates
        for is_preferred, why in self.preferences():
            if preferred := [d for d in candidates if is_preferred(d)]:
                candidates = preferred
                reasons.append(why)
        chosen = self.ranking.best(candidates)
        if too_far:
            reasons.append(f"{self.ranking.best(free).hospital.label} is too far")
        elif len(candidates) > 1:
            reasons.append(self.ranking.reason(chosen, candidates, tier.hospitals))
        reasons += [self.beds_left(chosen), self.nearer_alternative(chosen, free)]
        if self.awaits_poll:
            reasons.append("no poll is in")
        if self.plan.routing.base_hospital_directs:
            reasons.append("unless the base hospital directs")
        said = joined(self.call_first(chosen), joined(*dict.fromkeys(reasons)), by="; ")
        said = said or "the only choice"
        rule: Rule = "unknown beds" if self.room(chosen).beds is None else "stated beds"
        return Suggestion(chosen.code, said, warning, self.plan_route, tier.number, rule)

    def why_this_tier(self, tier: Tier, load: Sequence[Patient]) -> tuple[str, str]:
        """A reason and a warning."""
        route, is_red = self.route, self.color is Category.RED
        if tier.number == 0:
            return ("no route of the plan fits" if is_red and route is ANYWHERE else route.why), ""
        first, wanted = next(self.tiers()), route.why or "first-choice hospital"
        matters = route.stay_when_full or route.is_specialty
        if first.number == 0:
            lack = "are full" if len(load) == 1 else "have too few beds"
            if self.with_room(first.hospitals, load):
                lack = "have no polled beds"
            warning = f"no {wanted} is known to have a bed" if route.flags else ""
            return f"next tier, as the first choices {lack}", warning
        hospitals = self.incident.hospitals.values()
        if any(is_among(self.plan, d.hospital, self.first_choices) for d in hospitals):
            warning = f"no {wanted} can take this load" if matters else ""
            return "next tier, as no first choice can take them", warning
        return (f"next tier, as no {wanted} is known" if is_red or matters else ""), ""

    def preferences(self) -> Iterator[tuple[Callable[[Destination], bool], str]]:
        """In order of weight. Each narrows the choice if it can, and none widens it."""
        plan, load = self.plan, self.load
        if self.by_air and self.color is Category.RED and not self.route.is_specialty:
            yield (lambda d: is_trauma_center(plan, d.hospital)), "trauma center"
        if len(load) > 1:
            yield partial(self.beds.has_room, load=load), ""
            routes = dict.fromkeys(route_for(self.incident, p, self.by_air) for p in load)
            for route in routes:
                if route.is_specialty and route is not self.route:
                    yield partial(self.is_among, names=route.to), route.why
        if self.route.unstable:
            return
        if any("burn" in patient.flags for patient in load):
            yield (lambda d: d.hospital.burn), "burn center"
        if families := {patient.family.casefold() for patient in load if patient.family}:
            census = self.incident.census
            yield (lambda d: any(census[d.code].families[f] for f in families)), "with family"

    def is_among(self, destination: Destination, names: tuple[str, ...]) -> bool:
        return is_among(self.plan, destination.hospital, names)

    def beds_left(self, chosen: Destination) -> str:
        beds = self.room(chosen)
        noun = "bed" if len(beds.shared) == len(COLORS) else f"{self.color} bed"
        return "" if beds.left is None else f"{plural(beds.left, noun)} left"

    def call_first(self, chosen: Destination) -> str:
        """A caution about unpolled beds. It goes first, so a narrow screen still shows it."""
        if chosen.poll is None:
            return NOT_POLLED if self.any_poll else ""
        return f"{self.color} beds {NOT_POLLED}" if self.room(chosen).beds is None else ""

    def nearer_alternative(self, chosen: Destination, choices: Sequence[Destination]) -> str:
        """If every choice for a red is a long drive, name a nearer hospital too."""
        times = [d.hospital.minutes for d in choices if d.hospital.minutes is not None]
        if self.by_air or self.color is not Category.RED or chosen.hospital.minutes is None:
            return ""
        limit = min(times) - self.plan.routing.max_extra_minutes
        nearer = [
            (minutes, d.hospital.label)
            for d in self.fit
            if (minutes := d.hospital.minutes) is not None and minutes < limit
        ]
        if not nearer:
            return ""
        minutes, label = min(nearer)
        return f"or {label}, {chosen.hospital.minutes - minutes} min closer"

    def overload(self, load: Sequence[Patient]) -> Suggestion | None:
        """Every hospital that the route allows is known to lack the beds."""
        numbers = {d.code: tier.number for tier in self.tiers() for d in tier.hospitals}
        allowed = [d for d in self.fit if d.code in numbers]
        if not allowed:
            return None
        chosen = min(
            self.in_reach(allowed),
            key=lambda d: (-(self.room(d).left or 0), numbers[d.code], self.ranking.evenness(d)),
        )
        beds = plural(len(load), f"{self.color} bed")
        kept = len(allowed) < len(self.fit)
        kind = (self.route.why or "first-choice hospital") if kept else "hospital"
        lack = f"no {kind} has {beds} left"
        if len(load) == 1:
            lack = f"every open {kind} is full" if kept else "all are full"
        least = all((self.room(d).left or 0) <= (self.room(chosen).left or 0) for d in allowed)
        reason = joined(
            lack,
            "least overloaded" if least else "the less loaded are too far",
            self.nearer_alternative(chosen, allowed),
        )
        reason = joined(self.call_first(chosen), reason, by="; ")
        warning = f"no {kind} is known to have {beds} left"
        return Suggestion(
            chosen.code, reason, warning, self.plan_route, numbers[chosen.code], "overload"
        )
