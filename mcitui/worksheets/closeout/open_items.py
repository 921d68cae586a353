"""The audit's problems gathered by kind, patients first, as paper lists them."""

from collections import defaultdict
from datetime import datetime
from typing import NamedTuple

from mcitui.incident import Incident
from mcitui.model import Category, Status
from mcitui.rules.alarms import assess, notifications_due
from mcitui.rules.audit import problems
from mcitui.worksheets.activity.event_text import quantity

# The kinds that would otherwise take a line for each patient, unit or phone call.
_ABOUT_PATIENTS = {
    "on_scene": "Still on scene",
    "untriaged": "Not triaged",
    "no_destination": "Left with no known destination",
}
_ROUTINE = {
    "arrival_unconfirmed": "Arrival not confirmed",
    "request_open": "Requests neither filled nor canceled",
    "unit_not_released": "Units not released",
    "notification_missing": "Notifications not recorded",
}


class OpenItem(NamedTuple):
    heading: str
    subjects: list[str]


def open_items(incident: Incident, now: datetime) -> list[OpenItem]:
    tags: dict[str, list[str]] = defaultdict(list)
    others = []
    for problem in problems(incident, now):
        if problem.kind in _ABOUT_PATIENTS | _ROUTINE:
            tags[problem.kind] += problem.tags[:1]
        else:
            others.append(OpenItem(problem.text, []))
    subjects = tags | {
        "on_scene": _on_scene(incident),
        "unit_not_released": [u.label for u in incident.units_in_order if u.status != "released"],
        "request_open": [
            f"{quantity(request.count, request.what)} ({request.filled} came)"
            for request in incident.requests
            if request.outstanding
        ],
        "notification_missing": [
            notification.who
            for notification in notifications_due(incident, assess(incident))
            if notification.key not in incident.scene.notified
        ],
    }

    def gathered(headings: dict[str, str]) -> list[OpenItem]:
        found = ((heading, subjects[kind]) for kind, heading in headings.items() if kind in tags)
        return [OpenItem(f"{heading} ({len(names)})", names) for heading, names in found]

    return [*gathered(_ABOUT_PATIENTS), *others, *gathered(_ROUTINE)]


def _on_scene(incident: Incident) -> list[str]:
    """The most urgent first. The dead are here until the morgue accounts for them."""
    here = [patient for patient in incident.injured if patient.status is Status.ON_SCENE]
    here.sort(key=lambda patient: patient.category.rank)
    label = incident.plan.label
    return [
        p.tag if p.category is Category.UNTRIAGED else f"{label(p.category)} {p.tag}" for p in here
    ]
