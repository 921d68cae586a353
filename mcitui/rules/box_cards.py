"""Box cards: which card covers a place, and whom it says to call."""

import re
from collections.abc import Iterable
from datetime import datetime

from msgspec import Struct
from msgspec.structs import replace

from mcitui.common.text import normalize_name
from mcitui.incident import Incident
from mcitui.incident import events as ev
from mcitui.plans.schema import Box, Level, Plan, Service
from mcitui.rules.alarms import Alarm, is_above

_COLUMNS = {
    "ambulances": "Ambulance",
    "qrs": "QRS",
    "equipment": "Special equipment",
    "quarters": "Change of quarters",
}


class BoxCall(Struct, frozen=True):
    name: str
    column: str
    level: int | None  # None for a service from the directory, beyond the card
    phone: str
    by_request: bool = False
    instead_of: str = ""
    coming: bool | None = None  # None until it has been called
    called: datetime | None = None


def boxes_for(plan: Plan, place: str) -> list[Box]:
    """The boxes for a number, an area or a mile marker. A marker on a boundary gives two."""
    words = place.strip().lower()
    numbered = [box for box in plan.boxes if words.removeprefix("box").strip() == str(box.number)]
    if numbered:
        return numbered
    for highway in {box.highway.lower() for box in plan.boxes if box.highway}:
        words = words.replace(highway, "").replace(normalize_name(highway).lower(), "").strip()
    if marker := re.fullmatch(
        r"(?:mm|mile|mile marker)? ?([0-9]{1,4}(?:\.[0-9]+)?) ?(?:mm)?", words
    ):
        mile = float(marker[1])
        return [box for box in plan.boxes if box.miles and box.miles[0] <= mile <= box.miles[1]]
    if not (wanted := normalize_name(words)):
        return []
    exact = [box for box in plan.boxes if wanted in map(normalize_name, box.areas)]
    return exact or [box for box in plan.boxes if any(_has_word(a, wanted) for a in box.areas)]


def _has_word(area: str, start: str) -> bool:
    words = area.split()
    return any(normalize_name("".join(words[at:])).startswith(start) for at in range(len(words)))


def chosen_box(incident: Incident) -> Box | None:
    fact = incident.scene.last(ev.BoxChosen)
    return next((box for box in incident.plan.boxes if fact and box.number == fact.event.box), None)


def call_list(incident: Incident, alarm: Alarm) -> list[BoxCall]:
    """The card's rows up to the level in force, then a backup for each that cannot come."""
    plan, box = incident.plan, chosen_box(incident)
    level = alarm.level if is_above(plan, alarm.level, alarm.declared) else alarm.declared
    if box is None or level is None:
        return []
    in_force = _numbers_up_to(plan, level)
    card = [
        _call(incident, name, column, row.level)
        for row in box.alarms
        for attribute, column in _COLUMNS.items()
        for name in getattr(row, attribute)
    ]
    calls = _once_each(call for call in card if call.level in in_force)
    others = [call for call in card if call.column == "Ambulance"] + [
        _call(incident, service.name, "Ambulance", None)
        for service in plan.directory
        if service.kind == "ambulance"
    ]
    listed = {call.name for call in calls}
    spare = _once_each(call for call in others if call.name not in listed)
    for call in calls:  # grows as we go, since a backup may be unavailable too
        if call.coming is False and call.column == "Ambulance" and spare:
            calls.append(replace(spare.pop(0), instead_of=call.name))
    return calls


def _numbers_up_to(plan: Plan, level: Level) -> set[int | None]:
    return {lower.number for lower in plan.levels[: plan.levels.index(level) + 1]}


def _once_each(rows: Iterable[BoxCall]) -> list[BoxCall]:
    """Each service once: its first automatic row, or else its first by-request row."""
    calls: dict[tuple[str, str], BoxCall] = {}
    for call in rows:
        first = calls.setdefault((call.name, call.column), call)
        if first.by_request and not call.by_request:
            del calls[call.name, call.column]
            calls[call.name, call.column] = call
    return list(calls.values())


def _call(incident: Incident, written: str, column: str, level: int | None) -> BoxCall:
    name = written.removesuffix("*").strip()
    service = next(
        (entry for entry in incident.plan.directory if entry.name == name), Service(name)
    )
    answer = incident.scene.last_by(ev.ServiceCalled, lambda event: event.service).get(name)
    return BoxCall(
        name=name,
        column=column,
        level=level,
        phone=service.phone,
        by_request=written.endswith("*"),
        coming=answer.event.coming if answer else None,
        called=answer.at if answer else None,
    )
