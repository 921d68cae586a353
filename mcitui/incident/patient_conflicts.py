"""What stations must agree on about a patient, and which of two accounts is the safer."""

from collections.abc import Callable, Collection, Sequence
from typing import Any

from mcitui.common.text import age_text, normalize_name
from mcitui.incident import events as ev
from mcitui.incident.conflicts import Conflict, Folding, Told
from mcitui.incident.record import Facts
from mcitui.model import Category, Claim, Patient, Status

# Bookkeeping and times, and fields that `patient_view` shows another way.
_IGNORED = {
    *("id", "keys", "order", "tallied", "other_tags", "assessments", "routed", "settled"),
    *(
        "disputes",
        "disowned",
        "child",
        "morgue",
        "category",
        "status",
        "release",
        "legs",
        "assigned",
    ),
}
_COMPARED = [name for name in Patient.__struct_fields__ if name not in _IGNORED]
_NORMALIZED: dict[str, Callable[[str], object]] = {
    **dict.fromkeys(("name", "family"), normalize_name),
    # Both stations' words are kept, in either order.
    **dict.fromkeys(("complaint", "notes", "band"), lambda text: set(text.split("; "))),
}
_URGENCY = (
    *(Category.RED, Category.YELLOW, Category.GRAY, Category.GREEN),
    *(Category.UNTRIAGED, Category.BLACK),
)
_CARE = (Status.ARRIVED, Status.EN_ROUTE, Status.ON_SCENE, Status.RELEASED, Status.MORGUE)
# These say who a patient is. Any other event, unless it ends their care, shows that it goes on.
_DESCRIPTIONS = (ev.Tallied, ev.Described, ev.Linked)
# The fold is known to read a description apart from each of these, so need not try both orders.
_INDEPENDENT = {
    *_DESCRIPTIONS,
    *(ev.Triaged, ev.Routed, ev.Departed, ev.DepartureCorrected, ev.Arrived),
    *(ev.Released, ev.PlacedInMorgue, ev.Returned),
}


def folding(fold: Callable[[Facts], Patient]) -> Folding[Patient]:
    return Folding(fold, patient_view, _risk, _in_any_order)


def patient_view(patient: Patient) -> dict[str, object]:
    view = care_of(patient)
    for name in _COMPARED:
        value = getattr(patient, name)
        view[name] = _NORMALIZED[name](value) if value and name in _NORMALIZED else value
    return view


def care_of(patient: Patient) -> dict[str, object]:
    return {
        "category": patient.category,
        "status": (patient.status, patient.release),
        "unit": patient.unit,
        "to": patient.destination,
    }


def _risk(patient: Patient) -> dict[str, Any]:
    return {
        "status": (_is_dead(patient), is_out_of_care(patient), _CARE.index(patient.status)),
        "category": _URGENCY.index(patient.category),
        "unit": patient.unit is None,
        "to": (patient.destination is None, _CARE.index(patient.status)),
        "flags": -len(patient.flags),
        **{topic: getattr(patient, topic) in (None, "") for topic in ("age", "sex", "name")},
    }


def _is_dead(patient: Patient) -> bool:
    return patient.category is Category.BLACK or patient.status is Status.MORGUE


def is_out_of_care(patient: Patient) -> bool:
    return _is_dead(patient) or patient.release is not None


def is_safer(patient: Patient, other: Patient) -> bool:
    return list(_risk(patient).values()) < list(_risk(other).values())


def _in_any_order(first: Told[Patient], second: Told[Patient]) -> Collection[str] | None:
    """A death or a release conflicts with care given elsewhere, and an arrival with a diversion."""
    kinds = {type(first[0].event), type(second[0].event)}
    if len(kinds) > 1 and not kinds.isdisjoint(_DESCRIPTIONS) and kinds <= _INDEPENDENT:
        return None
    for (ending, patient), (care, _) in ((first, second), (second, first)):
        one, other = ending.event, care.event
        if isinstance(one, ev.Arrived) and isinstance(other, ev.Routed | ev.DepartureCorrected):
            return ("to",)
        # Two stations may each see that the same person is walking. But a green typed over a
        # release may have reopened it, and crosses an answer that upholds the release.
        is_green = isinstance(other, ev.Triaged) and other.category is Category.GREEN
        agrees = is_green and not care.entry.saw(ending.entry)
        goes_on = not (ends_care(other) or agrees or only_describes(other))
        if ends_care(one) and is_out_of_care(patient) and goes_on:
            return ends_care(one)
    return ()


def only_describes(event: ev.Event) -> bool:
    return isinstance(event, _DESCRIPTIONS)


def ends_care(event: ev.Event) -> tuple[str, ...]:
    """The topic on which an event ends a patient's care, if it does."""
    if isinstance(event, ev.Triaged) and event.category is Category.BLACK:
        return ("category",)
    return ("status",) if isinstance(event, ev.Released | ev.PlacedInMorgue) else ()


def joining_hides(one: Patient, other: Patient, joined: Patient) -> bool:
    """Whether two records, taken for one person, lose a ride or some of their urgency."""
    if one.unit and other.unit and one.unit != other.unit:
        return True
    return any(
        is_out_of_care(joined)
        or _URGENCY.index(joined.category) > _URGENCY.index(part.category)
        or (bool(part.legs) and not joined.legs)
        for part in (one, other)
        if not is_out_of_care(part)
    )


def claims(conflicts: Sequence[Conflict[Patient]]) -> dict[str, list[Claim]]:
    return {
        topic: [Claim(_claimed(side.state, topic), side.station) for side in conflict.sides]
        for conflict in conflicts
        for topic in conflict.topics
    }


def _claimed(patient: Patient, topic: str) -> str:
    match topic:
        case "age":
            return age_text(patient.age)
        case "to":
            return patient.destination or ""
        case "flags":
            return " ".join(f"+{flag}" for flag in sorted(patient.flags))
    return str(getattr(patient, topic) or "")
