"""Picks one of several suitable hospitals, and gives the reason."""

from collections.abc import Sequence

from mcitui.common.text import joined
from mcitui.incident import Incident
from mcitui.model import Category, Destination, Patient
from mcitui.plans.schema import Route
from mcitui.rules.beds import BedBoard

# An unknown time ranks between near and far, so one known time does not win by default.
_UNKNOWN_MINUTES = 30


class Ranking:
    def __init__(self, incident: Incident, beds: BedBoard, route: Route, patient: Patient) -> None:
        self.incident, self.beds, self.route, self.patient = incident, beds, route, patient
        self.color = patient.category.routed_as
        self.places = {code: place for place, code in enumerate(incident.hospitals)}
        self.far_first = incident.plan.routing.farthest_after_first_wave and incident.scene.wave > 1

    def best(self, candidates: Sequence[Destination]) -> Destination:
        if self.route.order == "far-then-inward":
            return min(candidates, key=self._far_then_inward)
        if self.route.order == "nearest" and any(map(_is_timed, candidates)):
            # A hospital with no time may be the nearest, so it shares with the nearest known.
            nearest = min(map(_minutes, filter(_is_timed, candidates)))
            candidates = [d for d in candidates if not _is_timed(d) or _minutes(d) == nearest]
        return min(candidates, key=self.evenness)

    def reason(
        self, chosen: Destination, candidates: Sequence[Destination], tier: Sequence[Destination]
    ) -> str:
        """`tier` also holds the hospitals that were full or passed over."""
        route, timed = self.route, all(map(_is_timed, candidates))
        if route.order == "far-then-inward":
            return "working from far to near" if timed else "far to near, distance unknown"
        distance = ""
        if "nearest" in (route.order, route.ties):
            is_nearest = all(_is_timed(d) and _minutes(d) >= _minutes(chosen) for d in tier)
            distance = joined(is_nearest and "nearest", f"{_minutes(chosen)} min")
            distance = distance if timed else "distance unknown"
        if route.order == "nearest" and any(map(_is_timed, candidates)):
            return distance
        fewest = "fewest children" if self.patient.child else f"fewest {self.color}"
        spared = route.spare_those_with_reds and not self._load(chosen, Category.RED)
        return joined(fewest, spared and "no reds", distance)

    def evenness(self, destination: Destination) -> tuple[int, ...]:
        """Lower is better. Each part only breaks the ties of those before it."""
        census, hospital = self.incident.census[destination.code], destination.hospital
        route, child, minutes = self.route, self.patient.child, _minutes(destination)
        direction = -1 if self.far_first else 1
        return (
            census.children if child else 0,
            self._load(destination, self.color),
            minutes if route.ties == "nearest" else 0,
            route.spare_those_with_reds and census.load[Category.RED] > 0,
            child and not (hospital.ped or hospital.children_only),
            -minutes if route.ties == "farthest" else 0,
            destination.poll is None or self.beds.room(destination, self.color).beds is None,
            census.load.total() + destination.self_presented,
            direction * minutes,
            direction * self.places[destination.code],
        )

    def _far_then_inward(self, destination: Destination) -> tuple[int, ...]:
        """Fill the farthest and work back; with no beds stated, one each in turn."""
        limited = self.beds.room(destination, self.color).left is not None
        turn = 0 if limited else self._load(destination, self.color)
        return (turn, -_minutes(destination), -self.places[destination.code])

    def _load(self, destination: Destination, color: Category) -> int:
        walked_in = 0 if color is Category.RED else destination.self_presented
        return self.incident.census[destination.code].load[color] + walked_in


def within_reach(candidates: Sequence[Destination], extra_minutes: int) -> list[Destination]:
    """Drop the hospitals known to be more than this many minutes past the nearest."""
    nearest = min(map(_minutes, filter(_is_timed, candidates)), default=0)
    return [d for d in candidates if not _is_timed(d) or _minutes(d) <= nearest + extra_minutes]


def _is_timed(destination: Destination) -> bool:
    return destination.hospital.minutes is not None


def _minutes(destination: Destination) -> int:
    minutes = destination.hospital.minutes
    return _UNKNOWN_MINUTES if minutes is None else minutes
