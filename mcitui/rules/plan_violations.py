"""How a load, or its destination, departs from the plan."""

from collections import Counter
from collections.abc import Iterator, Sequence

from mcitui.common.text import joined, listed, plural
from mcitui.incident import Incident
from mcitui.incident.units import Trip
from mcitui.model import CARRIERS, Category, Destination, Patient, Status
from mcitui.plans.schema import Route
from mcitui.rules.alarms import calls_before_transport
from mcitui.rules.beds import BedBoard, is_among, is_trauma_center
from mcitui.rules.eligibility import route_for, unfit
from mcitui.rules.loads import hold_on
from mcitui.rules.routing import suggest

_SPLIT = "if it has not left, split the load"


def load_breaches(
    incident: Incident, load: Sequence[Patient], unit: str, hospital: str | None, joins: Trip | None
) -> Iterator[str]:
    """How putting these patients in this unit, with any already aboard, breaks the plan."""
    known = incident.units.get(unit)
    kind = known.kind if known else None
    label = incident.unit_label(unit)
    injured = [patient for patient in load if not patient.uninjured]
    yield from _not_ready(incident, injured)
    yield from _wrong_unit(incident, injured, unit, kind)
    if kind in ("als", "air") and not joins:
        yield from _ahead_of_a_red(incident, injured, label)
    if joins and joins.hospital and hospital and hospital != joins.hospital:
        other = incident.hospital_label(joins.hospital)
        yield f"{label} has two destinations: its load is bound for {other}"
    if unit not in CARRIERS:
        yield from _too_many(incident, injured, label, kind, joins)
    if hospital is None and injured:
        yield from _calls_first(incident)
        alone, together = (suggest(incident, who, kind == "air") for who in (injured[:1], injured))
        if alone and not together:
            yield f"no hospital takes everyone in {label}; {_SPLIT}"


def destination_breaches(
    incident: Incident, load: Sequence[Patient], hospital: str, by_air: bool
) -> Iterator[str]:
    destination = incident.hospitals.get(hospital)
    living = [patient for patient in load if patient.category is not Category.BLACK]
    if destination is None or not living:
        return
    label = destination.hospital.label
    if problem := unfit(destination, living, by_air):
        since = (
            f" since {incident.clock(destination.status_at)}"
            if destination.status != "open"
            else ""
        )
        takes_some = any(not unfit(destination, [patient], by_air) for patient in living)
        yield joined(f"{label} {problem}{since}", takes_some and _SPLIT, by="; ")
    injured = [patient for patient in living if not patient.uninjured]
    beds = BedBoard(incident)
    for color in beds.full_for(destination, injured):
        takes_some = any(beds.has_room(destination, [patient]) for patient in injured)
        yield joined(f"{label} is full for {color}", takes_some and _SPLIT, by="; ")
    if contaminated := [patient.tag for patient in injured if "decon" in patient.flags]:
        yield f"tell {label} before arrival: contaminated, tag {listed(contaminated)}"
    by_route: dict[Route, list[Patient]] = {}
    for patient in injured:
        by_route.setdefault(route_for(incident, patient, by_air), []).append(patient)
    for route, patients in by_route.items():
        if _is_off_route(incident, route, patients, destination, by_air):
            yield _off_route(incident, route, patients, label, by_air, len(patients) < len(living))
    if injured:
        yield from _calls_first(incident)


def _not_ready(incident: Incident, load: Sequence[Patient]) -> Iterator[str]:
    plan = incident.plan
    if any(patient.category is Category.BLACK for patient in load):
        yield "the dead stay on scene"
    if plan.loads.band and (bare := [patient.tag for patient in load if not patient.band]):
        yield f"no {plan.loads.band} band is recorded for {listed(bare)}"
    if tags := [patient.tag for patient in load if "decon" in patient.flags]:
        yield f"decontaminate before transport: tag {listed(tags)}; when done, {tags[0]} -decon"
    for patient in load:
        if (flag := hold_on(plan, patient)) not in ("", "decon"):
            yield f"the plan holds {patient.tag} on scene while +{flag} is set"


def _wrong_unit(
    incident: Incident, load: Sequence[Patient], unit: str, kind: str | None
) -> Iterator[str]:
    rules, colors = incident.plan.loads, {patient.category for patient in load}
    if rules.red_needs_paramedic and (unit in CARRIERS or kind not in ("als", "air", None)):
        carrier = CARRIERS.get(unit) or f"{incident.unit_label(unit)}, which is {str(kind).upper()}"
        if Category.RED in colors:
            yield f"a red needs a paramedic, but goes by {carrier}"
        elif any(p.category is Category.YELLOW and "unstable" in p.flags for p in load):
            yield f"an unstable yellow needs a paramedic, but goes by {carrier}"
    if kind == "air" and colors and not any(color.routed_as in rules.by_air for color in colors):
        flown = " and ".join(rules.by_air)
        yield f"the plan flies only {flown}" if flown else "the plan flies nobody"


def _ahead_of_a_red(incident: Incident, load: Sequence[Patient], unit: str) -> Iterator[str]:
    if any(p.category is Category.RED or p.status is not Status.ON_SCENE for p in load):
        return
    # The line that sends them may also be lowering their category.
    before = filter(None, (incident.patient_of(patient.id) for patient in load))
    reds = incident.on_scene[Category.RED] - sum(p.category is Category.RED for p in before)
    if load and reds > 0:
        yield f"{plural(reds, 'red')} still waiting, and {unit} could take a red"


def _too_many(
    incident: Incident, load: Sequence[Patient], unit: str, kind: str | None, joins: Trip | None
) -> Iterator[str]:
    rules = incident.plan.loads
    colors = Counter(patient.category for patient in load) + (joins.colors if joins else Counter())
    unstable = any("unstable" in patient.flags for patient in load) or (joins and joins.unstable)
    aboard, reds, yellows = colors.total(), colors[Category.RED], colors[Category.YELLOW]
    if rules.red_alone and reds and aboard > 1:
        shared = plural(reds, "red") + " in" if reds > 1 else "a red shares"
        yield f"{shared} {unit}; the plan sends a red alone"
    elif rules.one_yellow and yellows and aboard > (1 if unstable or yellows > 1 else 2):
        yield f"{aboard} in {unit}; the plan sends a yellow alone, or a stable one with a green"
    elif rules.patients and aboard > rules.patients and kind != "bus":
        yield f"{aboard} in {unit}; the plan takes {rules.patients} to an ambulance"


def _calls_first(incident: Incident) -> Iterator[str]:
    """Only until someone has left. After that the alert line keeps the reminder."""
    calls = calls_before_transport(incident)
    if calls and not any(census.sent.total() for census in incident.census.values()):
        yield from (f"contact before transport: {c.who} (/notified {c.key})" for c in calls)


def _is_off_route(
    incident: Incident, route: Route, load: Sequence[Patient], to: Destination, by_air: bool
) -> bool:
    """Whether patients who need a certain kind of hospital are going to another."""
    plan = incident.plan
    stays = route.stay_when_full and any(patient.category is Category.RED for patient in load)
    if not (stays or route.is_specialty) or is_among(plan, to.hospital, route.to):
        return False
    named = [d for d in incident.hospitals.values() if is_among(plan, d.hospital, route.to)]
    beds, one = BedBoard(incident), load[:1]
    free = [d for d in named if not unfit(d, one, by_air) and beds.has_room(d, one)]
    if (
        plan.routing.polled_only
        and not route.flags
        and any(d.poll for d in incident.hospitals.values())
    ):
        free = [d for d in free if d.poll]
    # Another trauma center is the plan's own next choice once the named ones cannot take them.
    return bool(free or (stays and named and not is_trauma_center(plan, to.hospital)))


def _off_route(
    incident: Incident, route: Route, load: Sequence[Patient], label: str, by_air: bool, mixed: bool
) -> str:
    tags = listed((patient.tag for patient in load), 3)
    problem = f"{label} is not a {route.why or 'hospital'} that the plan names for tag {tags}"
    problem += " by air" if route.by_air else ""
    better = suggest(incident, load, by_air) if mixed else None
    if better is None or better.tier:
        return problem
    return f"{problem}; {_SPLIT} and send {tags} to {incident.hospital_label(better.hospital)}"
