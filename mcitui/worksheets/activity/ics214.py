"""The ICS 214 of any position, one for each operational period."""

from collections.abc import Sequence
from datetime import datetime

from mcitui.common.errors import InputError
from mcitui.common.text import joined, plural
from mcitui.incident import Incident
from mcitui.incident import events as ev
from mcitui.plans.schema import Plan
from mcitui.worksheets.activity.activities import ActivityItem, merged, notables
from mcitui.worksheets.activity.event_text import Topic
from mcitui.worksheets.activity.slips import without_retyped
from mcitui.worksheets.formatting import patient_totals
from mcitui.worksheets.operations.organization import reporting_to
from mcitui.worksheets.sheet import Activity, ActivityLog

# What the holders of the usual position keys answer for. So do those above them.
_TOPICS: dict[str, set[Topic]] = {
    "triage": {"triage", "morgue"},
    "treatment": {"treatment", "triage"},
    "morgue": {"morgue"},
    "transport": {"transport", "beds"},
    "comms": {"beds"},
    "staging": {"staging"},
    "resources": {"staging"},
    "ground": {"staging", "transport"},
    "ambulances": {"staging", "transport"},
}
_CREWS = {
    "als": "ALS ambulance",
    "bls": "BLS ambulance",
    "air": "Air ambulance",
    "bus": "Bus",
    "engine": "Engine",
    "law": "Law enforcement",
    None: "Transport",
}
_RESOURCE_ROWS = 8  # on the form; with more, units of one kind share a row
_COMMANDER = "ic"
_HEADS = (" Leader", " Supervisor", " Director", " Chief", " Manager")


def logs(
    incident: Incident, now: datetime, position: str = "", period: int | None = None
) -> list[ActivityLog]:
    """`position` is a key of the plan's. With none, the log holds the whole record."""
    begun = incident.scene.every(ev.PeriodBegun)
    if period is not None and not 1 <= period <= len(begun) + 1:
        has = plural(len(begun) + 1, "operational period")
        raise InputError(f"There is no period {period}: this incident has {has}.", field="period")
    key = position or _keeper(incident)
    title = incident.plan.title_of(key)
    team = _team(incident.plan, key)
    told = notables(incident)
    if position and key != _COMMANDER:
        told = _concerning(team, told, _keeper(incident))
    closed = incident.scene.closed
    bounds = [incident.started, *(fact.at for fact in begun), closed.at if closed else now]
    by_period: list[list[Activity]] = [[] for _ in bounds[1:]]
    for item in merged(told):
        index = sum(fact.order <= item.fact.order for fact in begun)
        by_period[index].append(item.activity(incident))
    if incident.patients:
        last = max([bounds[-1], *(activity.at for activity in by_period[-1])])
        tally = "Final tally" if closed else "Tally so far"
        by_period[-1].append(Activity(last, f"{tally}: {patient_totals(incident)}."))
    preparer = _preparer(incident, key)
    forms = []
    for index in range(len(by_period)) if period is None else [period - 1]:
        start, end = bounds[index : index + 2]
        holder = _holder(incident, key, end if index < len(begun) else None)
        forms.append(
            ActivityLog(
                name=joined("ics214", position and key, begun and f"period-{index + 1}", by="-"),
                incident=incident.name,
                start=start,
                end=max(start, end),
                unit=_unit(key, title),
                leader=holder.name,
                position=title,
                agency=preparer.agency or holder.agency or incident.header.agency,
                resources=_resources(incident, key, team, end, everyone=not position),
                activities=by_period[index],
                prepared_by=preparer.name,
                prepared_position=incident.plan.title_of(preparer.position),
                prepared=now,
            )
        )
    return forms


def _recorders(incident: Incident) -> list[ev.RecorderNamed]:
    latest = {fact.entry.station: fact.event for fact in incident.scene.every(ev.RecorderNamed)}
    return list(latest.values())


def _keeper(incident: Incident) -> str:
    """The recorders' position if they share one, and otherwise Transport, who keeps the tally."""
    held = {r.position for r in _recorders(incident) if r.position}
    return held.pop() if len(held) == 1 else "transport"


def _preparer(incident: Incident, key: str) -> ev.RecorderNamed:
    recorders = _recorders(incident)
    found = [r for r in recorders if r.position == key] or recorders
    return found[0] if len(found) == 1 else ev.RecorderNamed(name="", position="")


def _holder(incident: Incident, key: str, until: datetime | None) -> ev.PositionAssigned:
    """The last to hold the position, or failing that a recorder who said that it was theirs."""
    for fact in reversed(incident.scene.every(ev.PositionAssigned)):
        if fact.event.position == key and fact.event.name and (until is None or fact.at < until):
            return fact.event
    name = next((r.name for r in _recorders(incident) if r.position == key), "")
    return ev.PositionAssigned(position=key, name=name)


def _team(plan: Plan, key: str) -> list[str]:
    """The position and all that report to it, however far down."""
    team = [key]
    for member in team:
        team += [p.key for p in reporting_to(plan, member) if p.key not in team]
    return team


def _topics(team: Sequence[str]) -> set[Topic]:
    return {"all", *(topic for key in team for topic in _TOPICS.get(key, ()))}


def _concerning(
    team: Sequence[str], told: Sequence[ActivityItem], keeper: str
) -> list[ActivityItem]:
    """What the team answers for, what it typed itself, and who joined it."""
    topics = _topics(team)
    return [
        item
        for item in told
        if item.topic in topics
        or (item.fact.entry.position or keeper) in team
        or (isinstance(item.fact.event, ev.PositionAssigned) and item.fact.event.position in team)
    ]


def _unit(key: str, title: str) -> str:
    """Block 3 is the unit's title: the Triage Unit Leader's is the Triage Unit."""
    if key == _COMMANDER:
        return "Incident Command"
    head = next((ending for ending in _HEADS if title.endswith(ending)), "")
    return title.removesuffix(head)


def _resources(
    incident: Incident, key: str, team: Sequence[str], end: datetime, *, everyone: bool
) -> list[tuple[str, str, str]]:
    """The people under the leader, then the units if those are the leader's to direct."""
    everyone = everyone or key == _COMMANDER
    assignments = without_retyped(incident.scene.every(ev.PositionAssigned))
    people = [
        (event.name, incident.plan.title_of(event.position), event.agency)
        for event in (fact.event for fact in assignments if fact.at <= end)
        if event.name and event.position != key
        if everyone or event.position in team
    ]
    topics = _topics(team)
    crews: dict[tuple[str, str], list[str]] = {}
    for unit in incident.units_in_order:
        came = unit.checked_in or (unit.trips and (unit.trips[0].first.left or end))
        ours = everyone or "staging" in topics or ("transport" in topics and unit.trips)
        if ours and came and came <= end:
            crews.setdefault((_CREWS.get(unit.kind, "Unit"), unit.agency), []).append(unit.label)
    units = [(", ".join(names), kind, agency) for (kind, agency), names in crews.items()]
    singly = [(name, *crew) for crew, names in crews.items() for name in names]
    people = list(dict.fromkeys(people))
    return [*people, *(singly if len(people) + len(singly) <= _RESOURCE_ROWS else units)]
