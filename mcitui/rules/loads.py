"""Who should go next and in what, and how a load departs from the plan."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import chain, islice
from operator import attrgetter

from msgspec import Struct

from mcitui.incident import Incident
from mcitui.incident.units import Trip, Unit
from mcitui.model import CARRIERS, Category, Destination, Patient, Status
from mcitui.rules.beds import has_beds, is_among, is_trauma_center, room
from mcitui.rules.routing import most_urgent, route_for, suggest, unfit
from mcitui.text import hhmm, listed, plural, quote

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


class Proposal(Struct, frozen=True):
    patients: Sequence[Patient]
    unit: str | None  # None while no fit unit is staged
    hospital: str | None
    reason: str

    @property
    def line(self) -> str:
        """The entry line that accepts it, or nothing while it lacks a unit."""
        tags = ",".join(patient.tag for patient in self.patients)
        return (
            f"{tags} > {self.unit} {quote(self.hospital) if self.hospital else '?'}"
            if self.unit
            else ""
        )


def queue(incident: Incident) -> list[Patient]:
    """The untriaged, then red, yellow, gray and green; the longest wait first."""
    return list(chain.from_iterable(_waiting(incident).values()))


def _waiting(incident: Incident) -> dict[Category, list[Patient]]:
    lines: dict[Category, list[Patient]] = {category: [] for category in Category}
    on_scene = Status.ON_SCENE
    for patient in incident.patients:
        if patient.status is on_scene:
            lines[patient.category].append(patient)
    del lines[Category.BLACK]
    return lines


def next_load(incident: Incident) -> Proposal | None:
    """The untriaged are flagged above the queue, so they go only when nobody else waits."""
    lines = _waiting(incident)
    untriaged = lines.pop(Category.UNTRIAGED)
    if not any(lines.values()):
        lines = {Category.UNTRIAGED: untriaged}
    heads = [line[0] for line in lines.values() if line]
    if not heads:
        return None
    # A bus need not stand idle while a red waits for a paramedic.
    fitted = ((head, unit) for head in heads if (unit := _unit_for(incident, head)))
    first, unit = next(fitted, (heads[0], None))
    name, by_air = unit.name if unit else None, unit is not None and unit.kind == "air"
    load = [first, *_companions(incident, first, lines, unit)]
    assigned, change = incident.hospitals.get(first.assigned or ""), ""
    if assigned and (problem := unfit(assigned, [first], by_air)):
        change = f"{assigned.hospital.label} {problem}; "
    elif first.assigned:
        load = _with_beds(incident, assigned, load) if assigned else load
        return Proposal(load, name, first.assigned, "already assigned")
    suggestion = suggest(incident, load, by_air)
    if suggestion:
        fitting = _with_beds(incident, incident.hospitals[suggestion.hospital], load)
        if len(fitting) < len(load):
            load, suggestion = fitting, suggest(incident, fitting, by_air)
    if suggestion is None:
        return Proposal(load, name, None, f"{change}no hospital to suggest")
    return Proposal(load, name, suggestion.hospital, change + suggestion.reason)


def _with_beds(incident: Incident, destination: Destination, load: list[Patient]) -> list[Patient]:
    """Leave behind any companion who would overfill the hospital, unless it is full anyway."""
    kept: list[Patient] = []
    needs: Counter[Category] = Counter()
    for patient in load:
        colour = patient.category.routed_as
        has_one = patient.assigned == destination.code
        if has_one or has_beds(incident, destination, colour, needs + Counter([colour])):
            kept.append(patient)
            needs[colour] += not has_one
        elif not kept:
            return load
    return kept


def _unit_for(incident: Incident, patient: Patient) -> Unit | None:
    kinds = _UNITS_FOR[Category.RED if "unstable" in patient.flags else patient.category.routed_as]
    if incident.plan.loads.red_needs_paramedic and kinds is _UNITS_FOR[Category.RED]:
        kinds = kinds[:-1]
    bound_for = incident.hospitals.get(patient.assigned or "")
    if bound_for and bound_for.hospital.helipad is False:
        kinds = tuple(kind for kind in kinds if kind != "air")
    staged = [unit for unit in incident.units.values() if unit.status == "staged"]
    for kind in kinds:
        if fit := [unit for unit in staged if unit.kind == kind]:
            return min(fit, key=attrgetter("order"))
    return None


def _companions(
    incident: Incident, first: Patient, lines: dict[Category, list[Patient]], unit: Unit | None
) -> list[Patient]:
    rules, colour = incident.plan.loads, first.category.routed_as
    kind = unit.kind if unit else None
    if kind == "air" or "unstable" in first.flags:
        return []
    if colour is Category.GREEN:
        seats = _IN_A_BUS if kind == "bus" else rules.patients or _GREENS_IN_AN_AMBULANCE
    elif colour is Category.RED:
        seats = 1 if rules.red_alone else rules.patients or 1
    else:
        seats = rules.patients or _IN_AN_AMBULANCE
    if seats == 1:
        return []
    others = [
        line
        for category, line in lines.items()
        if category.routed_as.rank >= colour.rank
        and (category is Category.GREEN or not rules.one_yellow)
    ]
    bound_for = incident.hospitals.get(first.assigned or "")
    # An adult aboard would keep a child from the children's hospital that the plan wants.
    children_only = route_for(incident, first, by_air=False).children
    family = first.family.casefold()
    kin = (
        [p for p in chain(*others) if p.family and p.family.casefold() == family] if family else []
    )
    strangers = (p for p in chain(*others) if not family or p.family.casefold() != family)
    fit = (
        other
        for other in chain(kin, strangers)
        if other is not first
        and other.assigned in (None, first.assigned)
        and "unstable" not in other.flags
        and (other.child or not children_only)
        and not (bound_for and unfit(bound_for, [other], by_air=False))
    )
    return list(islice(fit, seats - 1))


def load_breaches(
    incident: Incident, load: Sequence[Patient], unit: str, hospital: str | None, joins: Trip | None
) -> Iterator[str]:
    """How putting these patients in this unit, with any already aboard, breaks the plan."""
    rules = incident.plan.loads
    known = incident.units.get(unit)
    kind = known.kind if known else None
    injured = [patient for patient in load if not patient.uninjured]
    colours = Counter(patient.category for patient in injured)
    unstable = any("unstable" in patient.flags for patient in injured)
    if rules.red_needs_paramedic and (unit in CARRIERS or kind not in ("als", "air", None)):
        carrier = CARRIERS.get(unit) or f"{unit}, which is {str(kind).upper()}"
        if colours[Category.RED]:
            yield f"a red needs a paramedic, but goes by {carrier}"
        elif unstable and colours[Category.YELLOW]:
            yield f"an unstable yellow needs a paramedic, but goes by {carrier}"
    if colours[Category.BLACK]:
        yield "the dead stay on scene"
    if rules.band and (bare := [patient.tag for patient in injured if not patient.band]):
        yield f"no {rules.band} band is recorded for {listed(bare)}"
    if joins:
        colours += joins.colours
        unstable = unstable or joins.unstable > 0
        if joins.hospital and hospital and hospital != joins.hospital:
            other = incident.hospital_label(joins.hospital)
            yield f"{unit} has two destinations: its load is bound for {other}"
    if unit in CARRIERS:
        return
    aboard, reds, yellows = colours.total(), colours[Category.RED], colours[Category.YELLOW]
    if rules.red_alone and reds and aboard > 1:
        shared = plural(reds, "red") + " in" if reds > 1 else "a red shares"
        yield f"{shared} {unit}; the plan sends a red alone"
    elif rules.one_yellow and yellows and aboard > (1 if unstable or yellows > 1 else 2):
        yield f"{aboard} in {unit}; the plan sends a yellow alone, or a stable one with a green"
    elif rules.patients and aboard > rules.patients and kind != "bus":
        yield f"{aboard} in {unit}; the plan takes {rules.patients} to an ambulance"


def destination_breaches(
    incident: Incident, load: Sequence[Patient], hospital: str, by_air: bool
) -> Iterator[str]:
    destination = incident.hospitals.get(hospital)
    living = [patient for patient in load if patient.category is not Category.BLACK]
    if destination is None or not living:
        return
    label = destination.hospital.label
    if problem := unfit(destination, living, by_air):
        since = f" since {hhmm(destination.status_at)}" if destination.status != "open" else ""
        yield f"{label} {problem}{since}"
    injured = [patient for patient in living if not patient.uninjured]
    # Someone already assigned here has their bed.
    new = Counter(p.category.routed_as for p in injured if p.destination != hospital)
    for colour in new:
        if not has_beds(incident, destination, colour, new):
            yield f"{label} is full for {colour}"
    if injured and (patient := most_urgent(injured)).category is Category.RED:
        plan, route = incident.plan, route_for(incident, patient, by_air)
        chosen = [d for d in incident.hospitals.values() if is_among(plan, d.hospital, route.to)]
        # Another trauma center is the plan's own next choice once those cannot take them.
        excused = is_trauma_center(plan, destination.hospital) and not any(
            room(incident, each, Category.RED).holds() and not unfit(each, living, by_air)
            for each in chosen
        )
        if route.stay_when_full and chosen and destination not in chosen and not excused:
            yield f"{label} is not a {route.why or 'hospital'} that the plan names for a red"
