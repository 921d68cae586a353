"""How a load, or its destination, departs from the plan."""

from collections import Counter
from collections.abc import Iterator, Sequence

from mcitui.common.text import hhmm, listed, plural
from mcitui.incident import Incident
from mcitui.incident.units import Trip
from mcitui.model import CARRIERS, Category, Patient
from mcitui.rules.beds import has_beds, is_among, is_trauma_center, room
from mcitui.rules.routing import most_urgent, route_for, unfit


def load_breaches(
    incident: Incident, load: Sequence[Patient], unit: str, hospital: str | None, joins: Trip | None
) -> Iterator[str]:
    """How putting these patients in this unit, with any already aboard, breaks the plan."""
    rules = incident.plan.loads
    known = incident.units.get(unit)
    kind = known.kind if known else None
    injured = [patient for patient in load if not patient.uninjured]
    colors = Counter(patient.category for patient in injured)
    unstable = any("unstable" in patient.flags for patient in injured)
    if rules.red_needs_paramedic and (unit in CARRIERS or kind not in ("als", "air", None)):
        carrier = CARRIERS.get(unit) or f"{unit}, which is {str(kind).upper()}"
        if colors[Category.RED]:
            yield f"a red needs a paramedic, but goes by {carrier}"
        elif unstable and colors[Category.YELLOW]:
            yield f"an unstable yellow needs a paramedic, but goes by {carrier}"
    if colors[Category.BLACK]:
        yield "the dead stay on scene"
    if rules.band and (bare := [patient.tag for patient in injured if not patient.band]):
        yield f"no {rules.band} band is recorded for {listed(bare)}"
    if joins:
        colors += joins.colors
        unstable = unstable or joins.unstable > 0
        if joins.hospital and hospital and hospital != joins.hospital:
            other = incident.hospital_label(joins.hospital)
            yield f"{unit} has two destinations: its load is bound for {other}"
    if unit in CARRIERS:
        return
    aboard, reds, yellows = colors.total(), colors[Category.RED], colors[Category.YELLOW]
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
    for color in new:
        if not has_beds(incident, destination, color, new):
            yield f"{label} is full for {color}"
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
