"""Whether this is an MCI, the level that the plan calls for, and what is still short."""

import math
from collections import Counter

from msgspec import Struct

from mcitui.incident import Incident
from mcitui.incident import events as ev
from mcitui.model import Category
from mcitui.plans.schema import AmbulanceFormula, Level, Notification, Plan

AMBULANCES = ("als", "bls", "ambulance")  # what counts as one, in a check-in or a request
_AMBULANCE_KINDS = {*AMBULANCES, None}  # a unit whose kind nobody gave is taken for one


class Alarm(Struct, frozen=True):
    """Advice, at the larger of the estimate and the tally. Only the user declares."""

    patients: int
    mci: bool
    why: str  # what makes it an MCI
    level: Level | None
    declared: Level | None
    ambulances: int | None  # called for in all; None where the plan gives no figure
    estimated: bool  # that figure is ours, not the agency's
    arrived: int
    coming: int

    @property
    def shortfall(self) -> int:
        return max(0, (self.ambulances or 0) - self.arrived - self.coming)


def assess(incident: Incident) -> Alarm:
    plan, sizes = incident.plan, (incident.counts, _rest_walking(estimate(incident)))
    patients = max(size.total() for size in sizes)
    reds = max(size[Category.RED] for size in sizes)
    units = [unit for unit in incident.units.values() if unit.kind in _AMBULANCE_KINDS]
    absent = [unit for unit in units if not unit.checked_in and not unit.trips]
    arrived = len(units) - len(absent)
    inbound = sum(unit.status == "inbound" for unit in absent)
    requested = sum(r.outstanding for r in incident.requests if r.what in AMBULANCES)
    need = max(_need(plan.ambulances, size) for size in sizes) if plan.ambulances else None
    named = incident.scene.last(ev.AlarmSet)
    declared = plan.level_named(named.event.level) if named else None
    on_word = incident.scene.mci_status in ("declared", "terminated") or (
        incident.scene.mci_status != "cancelled"
        and any(level.on_declaration for level in plan.levels[: _severity(plan, declared) + 1])
    )
    why = _criterion(plan, patients, reds, arrived, on_word)
    reached = [
        level
        for level in plan.levels
        if _reaches(patients, level.min_patients)
        or _reaches(reds, level.min_reds)
        or _reaches(arrived, level.min_units)
        or (level.on_declaration and on_word)
    ]
    if need and plan.ambulances and plan.ambulances.picks_level:
        enough = (level for level in plan.levels if (level.ambulances or 0) >= need)
        reached += [next(enough, plan.levels[-1])] if plan.levels else []
    level = max(reached, key=plan.levels.index, default=None)
    if any(each.on_declaration for each in plan.levels):
        # Such a plan's levels are the commander's to name, and its first is an ordinary day.
        level = plan.levels[max(0, _severity(plan, declared), _severity(plan, level))]
    return Alarm(
        patients=patients,
        mci=bool(why),
        why=why,
        level=level,
        declared=declared,
        ambulances=need if need is not None else level.ambulances if level else None,
        estimated=bool(plan.ambulances and plan.ambulances.estimate),
        arrived=arrived,
        coming=max(requested, inbound),
    )


def is_above(plan: Plan, level: Level | None, other: Level | None) -> bool:
    return _severity(plan, level) > _severity(plan, other)


def notifications_due(incident: Incident, alarm: Alarm) -> list[Notification]:
    """Those whom the plan says to tell by now, whether or not they have been told."""
    plan, status = incident.plan, incident.scene.mci_status
    come = {"any", *(fact.event.status for fact in incident.scene.every(ev.MciStatusSet))}
    if status == "cancelled":
        come = {"any", "cancelled"}
    elif alarm.mci or "declared" in come:
        come |= {"potential", "declared"}
    if incident.scene.closed and "declared" in come:
        come.add("terminated")
    severity = max(_severity(plan, alarm.level), _severity(plan, alarm.declared))
    reached = {level.number for level in plan.levels[: severity + 1]}
    return [
        each
        for each in plan.notifications
        if each.when in come
        and (each.from_level is None or each.from_level in reached)
        and alarm.patients >= (each.min_patients or 0)
    ]


def estimate(incident: Incident) -> Counter[Category]:
    """The last size-up. Those for whom it gave no color are untriaged."""
    fact = incident.scene.last(ev.Estimated)
    if fact is None:
        return Counter()
    colors = (Category.RED, Category.YELLOW, Category.GREEN, Category.BLACK)
    size = Counter({color: getattr(fact.event, color) for color in colors})
    size[Category.UNTRIAGED] = max(0, fact.event.patients - size.total())
    return size


def _rest_walking(size: Counter[Category]) -> Counter[Category]:
    """For ordering ambulances, a size-up that names its serious patients implies the rest walk."""
    if size[Category.RED] or size[Category.YELLOW]:
        size[Category.GREEN] += size.pop(Category.UNTRIAGED)
    return size


def _need(formula: AmbulanceFormula, size: Counter[Category]) -> int:
    if not size.total():
        return 0
    exact = (
        formula.red * (size[Category.RED] + size[Category.GRAY])
        + formula.yellow * size[Category.YELLOW]
        + formula.green * size[Category.GREEN]
        + formula.untriaged * size[Category.UNTRIAGED]
    )
    ambulances = math.ceil(round(exact, 6)) + formula.plus
    return math.ceil(ambulances / formula.team) * formula.team


def _criterion(plan: Plan, patients: int, reds: int, units: int, on_word: bool) -> str:
    criteria = (
        (reds, plan.mci.reds, "red"),
        (patients, plan.mci.patients, "patients"),
        (units, plan.mci.units, "ambulances"),
    )
    if all(least is None for _, least, _ in criteria):
        return "the commander's word" if on_word else ""
    met = (f"{count} {noun}" for count, least, noun in criteria if _reaches(count, least))
    return next(met, "")


def _reaches(count: int, least: int | None) -> bool:
    return least is not None and count >= least


def _severity(plan: Plan, level: Level | None) -> int:
    return plan.levels.index(level) if level else -1
