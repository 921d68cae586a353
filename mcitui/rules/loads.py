"""Who should go next, and in what."""

from collections import Counter
from collections.abc import Sequence
from itertools import chain, islice
from operator import attrgetter

from msgspec import Struct

from mcitui.common.text import quote
from mcitui.incident import Incident
from mcitui.incident.units import Unit
from mcitui.model import Category, Destination, Patient, Status
from mcitui.rules.beds import has_beds
from mcitui.rules.routing import route_for, suggest, unfit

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
        if not self.unit:
            return ""
        tags = ",".join(patient.tag for patient in self.patients)
        return f"{tags} > {self.unit} {quote(self.hospital) if self.hospital else '?'}"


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
        color = patient.category.routed_as
        has_one = patient.assigned == destination.code
        if has_one or has_beds(incident, destination, color, needs + Counter([color])):
            kept.append(patient)
            needs[color] += not has_one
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
    rules, color = incident.plan.loads, first.category.routed_as
    kind = unit.kind if unit else None
    if kind == "air" or "unstable" in first.flags:
        return []
    if color is Category.GREEN:
        seats = _IN_A_BUS if kind == "bus" else rules.patients or _GREENS_IN_AN_AMBULANCE
    elif color is Category.RED:
        seats = 1 if rules.red_alone else rules.patients or 1
    else:
        seats = rules.patients or _IN_AN_AMBULANCE
    if seats == 1:
        return []
    others = [
        line
        for category, line in lines.items()
        if category.routed_as.rank >= color.rank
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
