"""Who should go next, and in what."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import chain, islice
from operator import attrgetter

from msgspec import Struct

from mcitui.common.text import joined, quote
from mcitui.incident import Incident
from mcitui.incident.units import Unit
from mcitui.model import Category, Destination, Patient, Status
from mcitui.plans.schema import Plan, Route
from mcitui.rules.alarms import estimate
from mcitui.rules.beds import BedBoard
from mcitui.rules.eligibility import has_flag, route_for, unfit
from mcitui.rules.routing import Suggestion, suggest

# How many go together where the plan does not say.
_IN_AN_AMBULANCE = 2
_GREENS_IN_AN_AMBULANCE = 3
_IN_A_BUS = 20

# The kinds of unit to offer, best first. None is a unit whose kind nobody gave.
_UNITS_FOR: dict[Category, tuple[str | None, ...]] = {
    Category.RED: ("als", "air", None, "bls"),
    Category.YELLOW: ("bls", None, "als", "air"),
    Category.GREEN: ("bus", "bls", None, "als"),
}
_KIND_NAMES = {"als": "ALS", "bls": "BLS", "air": "air", "bus": "a bus"}

_Lines = dict[Category, list[Patient]]


class Proposal(Struct, frozen=True):
    patients: Sequence[Patient]
    unit: str | None  # None while the load cannot go
    hospital: str | None
    reason: str
    warning: str = ""
    needs: str = ""  # why it cannot go, such as "needs ALS, only BLS staged"
    suggestion: Suggestion | None = None  # unless the hospital was assigned

    @property
    def route(self) -> Route | None:
        """The plan's route that chose the hospital, if one did."""
        return self.suggestion.route if self.suggestion else None

    @property
    def line(self) -> str:
        """The entry line that accepts it, or nothing while it lacks a unit."""
        if not self.unit:
            return ""
        tags = ",".join(patient.tag for patient in self.patients)
        return f"{tags} > {self.unit} {quote(self.hospital) if self.hospital else '?'}"


def queue(incident: Incident) -> list[Patient]:
    """The untriaged, then red, yellow, gray and green; the longest wait first."""
    return list(chain.from_iterable(_waiting(incident).values()))


def next_load(incident: Incident) -> Proposal | None:
    """The most urgent load that can go now, or else the head of the queue."""
    lines = _lines_to_send(incident)
    heads = list(_heads(incident.plan, lines))
    if not heads:
        return None
    # A bus need not stand idle while a red waits for a paramedic.
    ready = ((head, unit) for head in heads if (unit := _unit_for(incident, head)))
    first, unit = next(ready, (heads[0], None))
    return _propose(incident, first, lines, unit)


def unit_needed(incident: Incident, patient: Patient) -> str:
    """Why this patient cannot go now, or nothing if a staged unit would do."""
    if held := hold_on(incident.plan, patient):
        return f"held until cleared: {patient.tag} -{held}"
    if _unit_for(incident, patient):
        return ""
    wanted = "an ambulance" if "bls" in _kinds_for(incident, patient) else "ALS"
    staged = {unit.kind for unit in incident.units.values() if unit.status == "staged"}
    names = " and ".join(name for kind, name in _KIND_NAMES.items() if kind in staged)
    return f"needs {wanted}, " + (f"only {names} staged" if names else "none staged")


def hold_on(plan: Plan, patient: Patient) -> str:
    """The key of a flag that keeps this patient on scene."""
    return next((flag.key for flag in plan.flags if flag.hold and flag.key in patient.flags), "")


def _waiting(incident: Incident) -> _Lines:
    plan, on_scene = incident.plan, Status.ON_SCENE
    lines: _Lines = {category: [] for category in Category}
    for patient in incident.patients:
        if patient.status is on_scene:
            lines[patient.category].append(patient)
    del lines[Category.BLACK]
    if plan.gray_goes_last:
        lines[Category.GRAY] = lines.pop(Category.GRAY)
    if ahead := [(flag.key,) for flag in plan.flags if flag.first]:
        for line in lines.values():
            line.sort(key=lambda patient: [not has_flag(patient, flag) for flag in ahead])
    return lines


def _lines_to_send(incident: Incident) -> _Lines:
    """The untriaged are flagged above the queue, so they go only when nobody else waits."""
    lines = _waiting(incident)
    untriaged = lines.pop(Category.UNTRIAGED)
    return lines if any(lines.values()) else {Category.UNTRIAGED: untriaged}


def _heads(plan: Plan, lines: _Lines) -> Iterator[Patient]:
    """Each category's first patient and, in case they cannot go, the next who might."""
    for line in filter(None, lines.values()):
        yield line[0]
        if hold_on(plan, line[0]) or "unstable" in line[0].flags:
            free = [patient for patient in line if not hold_on(plan, patient)]
            yield from free[:1]
            yield from islice((patient for patient in free if "unstable" not in patient.flags), 1)


def _propose(incident: Incident, first: Patient, lines: _Lines, unit: Unit | None) -> Proposal:
    name, by_air = unit.name if unit else None, unit is not None and unit.kind == "air"
    needs = "" if unit else unit_needed(incident, first)
    caution = "contaminated: decontaminate first" if "decon" in first.flags else ""
    load = [first, *_companions(incident, first, lines, unit)]
    assigned, change = incident.hospitals.get(first.assigned or ""), ""
    if assigned and (problem := unfit(assigned, [first], by_air)):
        change = f"{assigned.hospital.label} {problem}; "
    elif first.assigned:
        load = _who_fits(incident, assigned, load) if assigned else load
        return Proposal(load, name, first.assigned, "already assigned", caution, needs)
    load, found = _with_destination(incident, load, by_air)
    if found is None:
        return Proposal(load, name, None, f"{change}no hospital to suggest", caution, needs)
    warning = joined(caution, found.warning, by="; ")
    return Proposal(load, name, found.hospital, change + found.reason, warning, needs, found)


def _with_destination(
    incident: Incident, load: list[Patient], by_air: bool
) -> tuple[list[Patient], Suggestion | None]:
    """As many of the load as can go without costing the first patient a better hospital."""
    alone, beds = suggest(incident, load[:1], by_air), BedBoard(incident)
    if alone is None:
        return load, None
    polled_only = incident.plan.routing.polled_only
    for size in range(len(load), 1, -1):
        found = suggest(incident, load[:size], by_air)
        if found is None or found.tier > alone.tier or (polled_only and found.rule != alone.rule):
            continue
        if alone.rule == "overload" or beds.has_room(
            incident.hospitals[found.hospital], load[:size]
        ):
            return load[:size], found
    return load[:1], alone


def _who_fits(incident: Incident, destination: Destination, load: list[Patient]) -> list[Patient]:
    """The load without companions the hospital cannot take, unless it is full anyway."""
    suited = [load[0], *(p for p in load[1:] if not unfit(destination, [p], by_air=False))]
    beds, kept = BedBoard(incident), suited[:1]
    if not beds.has_room(destination, kept):
        return suited
    for patient in suited[1:]:
        if beds.has_room(destination, [*kept, patient]):
            kept.append(patient)
    return kept


def _kinds_for(incident: Incident, patient: Patient) -> list[str | None]:
    rules, color = incident.plan.loads, patient.category.routed_as
    critical = color is Category.RED or "unstable" in patient.flags
    bound_for = incident.hospitals.get(patient.assigned or "")
    no_helipad = bound_for is not None and bound_for.hospital.helipad is False
    barred = {
        "bls": critical and rules.red_needs_paramedic,
        "air": no_helipad or color not in rules.by_air or not (critical or _all_triaged(incident)),
    }
    kinds = _UNITS_FOR[Category.RED if critical else color]
    return [kind for kind in kinds if not barred.get(kind or "")]


def _all_triaged(incident: Incident) -> bool:
    """Until everyone is triaged, an aircraft is kept for the next red."""
    found = incident.counts.total() + incident.uninjured >= estimate(incident).total()
    return found and not incident.on_scene[Category.UNTRIAGED]


def _unit_for(incident: Incident, patient: Patient) -> Unit | None:
    if hold_on(incident.plan, patient):
        return None
    staged = [unit for unit in incident.units.values() if unit.status == "staged"]
    for kind in _kinds_for(incident, patient):
        if fit := [unit for unit in staged if unit.kind == kind]:
            return min(fit, key=attrgetter("order"))
    return None


def _seats(plan: Plan, first: Patient, kind: str | None) -> int:
    rules, color = plan.loads, first.category.routed_as
    if kind == "air" or "unstable" in first.flags or hold_on(plan, first):
        return 1
    if color is Category.GREEN:
        return _IN_A_BUS if kind == "bus" else rules.patients or _GREENS_IN_AN_AMBULANCE
    if color is Category.RED:
        return 1 if rules.red_alone else rules.patients or 1
    return min(rules.patients or _IN_AN_AMBULANCE, 2 if rules.one_yellow else _IN_A_BUS)


def _companions(
    incident: Incident, first: Patient, lines: _Lines, unit: Unit | None
) -> list[Patient]:
    plan, color = incident.plan, first.category.routed_as
    seats = _seats(plan, first, unit.kind if unit else None)
    if seats == 1:
        return []
    others = [
        line
        for category, line in lines.items()
        if category.routed_as.rank >= color.rank
        and (category is Category.GREEN or not plan.loads.one_yellow)
    ]
    route = route_for(incident, first, by_air=False)

    def may_ride(other: Patient) -> bool:
        theirs = route_for(incident, other, by_air=False)
        return (
            other is not first
            and other.assigned in (None, first.assigned)
            and "unstable" not in other.flags
            and ("decon" in other.flags) == ("decon" in first.flags)
            and not hold_on(plan, other)
            and (other.child or not route.children)  # an adult would rule out a children's hospital
            and (theirs.to == route.to or not (theirs.is_specialty or "burn" in other.flags))
        )

    families = defaultdict(list)
    for patient in chain(*others):
        if patient.family and may_ride(patient):
            families[patient.family.casefold()].append(patient)
    riders = families.pop(first.family.casefold(), [])[: seats - 1]
    for patient in chain(*others):
        if len(riders) == seats - 1:
            break
        if patient.family:  # another family boards whole or waits
            kin = families.pop(patient.family.casefold(), [])
            riders += kin if len(riders) + len(kin) < seats else []
        elif may_ride(patient):
            riders.append(patient)
    return riders
