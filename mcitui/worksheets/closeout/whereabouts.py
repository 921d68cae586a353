"""Where every patient ended up. Each printed total comes from here, so that pages agree."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping

from mcitui.incident import Incident
from mcitui.model import COLORS, COUNTED, Category, Patient, Status
from mcitui.worksheets.sheet import Column

ON_SCENE = "Still on scene"
UNKNOWN = "Destination unknown"

_NOT_TRANSPORTED = {"ama": "Refused", "treated": "Treated and released"}


def outcome(patient: Patient) -> str:
    """In a word or two, for a patient who has not gone to a hospital."""
    if patient.uninjured:
        return "Uninjured"
    if patient.status is Status.MORGUE:
        return "Morgue"
    return _NOT_TRANSPORTED.get(patient.release or "", ON_SCENE)


def by_hospital(incident: Incident) -> dict[str, list[Patient]]:
    """The transported, by the code of their last hospital, busiest first. "" is unknown."""
    groups = defaultdict(list)
    for patient in incident.injured:
        if patient.legs:
            groups[patient.destination or ""].append(patient)
    return dict(sorted(groups.items(), key=lambda group: (not group[0], -len(group[1]))))


def not_transported(incident: Incident) -> dict[str, list[Patient]]:
    groups = defaultdict(list)
    for patient in incident.injured:
        if not patient.legs:
            groups[outcome(patient)].append(patient)
    return dict(sorted(groups.items()))


def in_a_line(incident: Incident) -> str:
    """`21 transported, 1 refused, 3 still on scene`."""
    counts = {"Transported": sum(map(len, by_hospital(incident).values()))}
    counts |= {place: len(patients) for place, patients in not_transported(incident).items()}
    return ", ".join(f"{count} {place.lower()}" for place, count in counts.items() if count)


def colors(patients: Iterable[Patient]) -> Counter[Category]:
    return Counter(patient.category for patient in patients)


def categories(counts: Mapping[Category, int]) -> list[Category]:
    """Red, yellow and green, and any other that has patients."""
    return [category for category in COUNTED if category in COLORS or counts.get(category)]


def count_columns(incident: Incident, shown: Iterable[Category], group: str = "") -> list[Column]:
    label = incident.plan.distinct_label
    return [Column(label(c), number=True, category=c, group=group) for c in shown]
