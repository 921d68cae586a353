"""How a patient, hospital, unit or request stands on some topics, in a few words."""

from collections.abc import Collection

from mcitui.common.text import age_text, joined
from mcitui.incident import Incident
from mcitui.incident.units import Unit
from mcitui.model import Destination, Patient, Poll, Request, Status

State = Patient | Destination | Unit | Request

_HOSPITAL_STATUS = {"open": "open", "divert": "on divert", "closed": "closed"}
_RELEASES = {"ama": "refused", "treated": "released", "uninjured": "uninjured"}


def name_of(state: State) -> str:
    match state:
        case Patient():
            return state.tag
        case Destination():
            return state.hospital.label
        case Unit():
            return state.label
    return f"request {state.number or state.what}"


def standing(incident: Incident, state: State, topics: Collection[str]) -> str:
    """Words that follow "is", as in `RED, en route in M12`."""
    if isinstance(state, Patient):
        if "status" in topics:
            topics = dict.fromkeys(["category", "status", *topics])
        return joined(*(_of_patient(incident, state, topic) for topic in topics)) or "blank"
    return joined(*(_of_other(state, topic) for topic in topics))


def _of_patient(incident: Incident, patient: Patient, topic: str) -> str:
    match topic:
        case "category":
            return incident.plan.distinct_label(patient.category)
        case "status" if patient.status is Status.MORGUE:
            return "with the morgue"
        case "status":
            return _RELEASES[patient.release] if patient.release else patient.status.words
        case "unit":
            return f"in {incident.unit_label(patient.unit)}" if patient.unit else ""
        case "to":
            return (
                f"to {incident.hospital_label(patient.destination)}" if patient.destination else ""
            )
        case "age":
            return f"age {age_text(patient.age)}" if patient.age is not None else ""
        case "flags":
            return " ".join(f"+{flag}" for flag in sorted(patient.flags)) or "not flagged"
    return _field(topic, getattr(patient, topic))


def _of_other(state: Destination | Unit | Request, topic: str) -> str:
    if not isinstance(state, Destination):
        return (
            str(getattr(state, topic))
            if topic == "status"
            else _field(topic, getattr(state, topic))
        )
    if topic == "status":
        return _HOSPITAL_STATUS[state.status]
    if topic == "beds":
        return f"taking {_beds(state.poll)}" if state.poll else "no beds stated"
    return _field(topic, getattr(state if hasattr(state, topic) else state.hospital, topic))


def _beds(poll: Poll) -> str:
    stated = (f"{count} {color}" for color, count in poll.beds.items() if count is not None)
    flagged = (f"{count} {flag}" for flag, count in poll.flags.items())
    return joined(*stated, poll.total is not None and f"{poll.total} in all", *flagged) or "unknown"


def _field(topic: str, value: object) -> str:
    name = topic.replace("_", " ")
    if isinstance(value, tuple):
        value = joined(*value)
    if value is True or value is False or value in (None, ""):
        return name if value else f"no {name}"
    return f"{name} {value}"
