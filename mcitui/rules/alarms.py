"""Whether this is an MCI, the level that the plan calls for, and what is still short."""

from collections import Counter
from collections.abc import Sequence

from msgspec import Struct

from mcitui.incident import Incident
from mcitui.incident import events as ev
from mcitui.model import COLORS, Category
from mcitui.plans.schema import Deadline, Level, Notification, Plan, Position, Report
from mcitui.rules.ambulances import OUR_ESTIMATE, Fleet, fleet, needed, shares

_Sizes = Sequence[Counter[Category]]  # the tally and the last size-up


class Alarm(Struct, frozen=True):
    """Advice, at the larger of the estimate and the tally. Only the user declares."""

    patients: int
    mci: bool
    why: str  # what makes it an MCI
    level: Level | None
    declared: Level | None
    ambulances: int | None  # called for in all; None where the plan gives no figure
    estimated: bool  # the figure is mcitui's estimate, not the agency's
    arrived: int
    coming: int
    note: str = ""  # shown beside the figure
    over: bool = False  # the scene is clear, or the MCI has ended

    @property
    def shortfall(self) -> int:
        return 0 if self.over else max(0, (self.ambulances or 0) - self.arrived - self.coming)


def assess(incident: Incident) -> Alarm:
    return _assess(incident, fleet(incident))


def _assess(incident: Incident, ambulances: Fleet) -> Alarm:
    plan, sizes = incident.plan, (incident.counts, _rest_walking(estimate(incident)))
    patients = max(size.total() for size in sizes)
    reds = max(size[Category.RED] for size in sizes)
    units = ambulances.counted(plan.mci.units_count)
    named = incident.scene.last(ev.AlarmSet)
    declared = plan.level_named(named.event.level) if named else None
    on_word = incident.scene.mci_status in ("declared", "terminated") or (
        incident.scene.mci_status != "cancelled"
        and any(level.on_declaration for level in _levels_up_to(plan, declared))
    )
    why = _criterion(plan, patients, reds, units, on_word)
    in_teams = bool(why or on_word or declared) or not _has_criteria(plan)
    need, note = _formula(incident, sizes, in_teams)
    reached = [
        level
        for level in plan.levels
        if _reaches(patients, level.min_patients)
        or _reaches(reds, level.min_reds)
        or _reaches(units, level.min_units)
        or (level.on_declaration and on_word)
    ]
    if plan.levels and plan.ambulances and plan.ambulances.picks_level and in_teams and patients:
        enough = (level for level in plan.levels if (level.ambulances or 0) >= (need or 0))
        reached.append(next(enough, plan.levels[-1]))
    level = max(reached[-2:], key=plan.levels.index, default=None)
    if any(listed.on_declaration for listed in plan.levels):
        # In such a plan the commander names the level, and the first level means no MCI.
        level = plan.levels[max(0, _severity(plan, declared), _severity(plan, level))]
    if not plan.ambulances:
        figures = (
            lower.ambulances for lower in _levels_up_to(plan, _higher(plan, level, declared))
        )
        need = next((figure for figure in reversed([*figures]) if figure is not None), None)
    over = _is_over(incident, patients)
    return Alarm(
        patients=patients,
        mci=bool(why),
        why=why,
        level=level,
        declared=declared,
        ambulances=need,
        estimated=bool(plan.ambulances and plan.ambulances.estimate),
        arrived=ambulances.arrived,
        coming=ambulances.coming,
        note="" if over else note,
        over=over,
    )


def is_above(plan: Plan, level: Level | None, other: Level | None) -> bool:
    return _severity(plan, level) > _severity(plan, other)


def levels_reached(plan: Plan, alarm: Alarm) -> set[int | None]:
    """The numbers of the level that is advised or declared, and of every one below it."""
    return {
        level.number for level in _levels_up_to(plan, _higher(plan, alarm.level, alarm.declared))
    }


def levels_in_force(incident: Incident) -> set[int | None]:
    """`levels_reached` for this incident. It counts ambulances only if a level needs that."""
    plan = incident.plan
    by_units = plan.mci.units or any(level.min_units for level in plan.levels)
    return levels_reached(plan, _assess(incident, fleet(incident) if by_units else Fleet()))


def calls_for(plan: Plan, level: Level) -> list[str]:
    """What a level calls for, which includes all that the lower levels do."""
    return list(
        dict.fromkeys(call for lower in _levels_up_to(plan, level) for call in lower.calls_for)
    )


def notifications_due(incident: Incident, alarm: Alarm) -> list[Notification]:
    """The notifications that the plan calls for by now, whether or not they were made."""
    plan, status = incident.plan, incident.scene.mci_status
    come = {"any", *(fact.event.status for fact in incident.scene.every(ev.MciStatusSet))}
    if status == "cancelled":
        come = {"any", "cancelled"}
    elif alarm.mci or "declared" in come:
        come |= {"potential", "declared"}
    if incident.scene.closed and "declared" in come:
        come.add("terminated")
    if status != "cancelled" and (incident.counts.total() or "declared" in come):
        come.add("transport")
    reached = {None, *levels_reached(plan, alarm)}
    return [
        notification
        for notification in plan.notifications
        if notification.when in come
        and notification.from_level in reached
        and alarm.patients >= (notification.min_patients or 0)
    ]


def calls_before_transport(incident: Incident) -> list[Notification]:
    """The notifications still to be made before any patient leaves."""
    calls = [n for n in incident.plan.notifications if n.when == "transport"]
    if not calls or incident.scene.stood_down:
        return []
    made, patients = (
        incident.scene.notified,
        max(incident.counts.total(), estimate(incident).total()),
    )
    return [
        call
        for call in calls
        if call.key not in made
        and patients >= (call.min_patients or 0)
        and (call.from_level is None or call.from_level in levels_in_force(incident))
    ]


def reports_in_force(incident: Incident) -> list[Report]:
    reports = incident.plan.reports
    by_level = any(report.from_level is not None for report in reports)
    reached = {None, *(levels_in_force(incident) if by_level else ())}
    return [report for report in reports if report.from_level in reached]


def deadlines_in_force(incident: Incident) -> list[Deadline]:
    reached = {None, *levels_in_force(incident)}
    return [deadline for deadline in incident.plan.deadlines if deadline.from_level in reached]


def job_aids(incident: Incident) -> list[Position]:
    """The positions that this type of incident calls for."""
    kind = incident.scene.detail("type")
    return [position for position in incident.plan.positions if kind in position.incident_types]


def estimate(incident: Incident) -> Counter[Category]:
    """The last size-up. Patients with no stated color count as untriaged."""
    fact = incident.scene.last(ev.Estimated)
    if fact is None:
        return Counter()
    size = Counter({color: getattr(fact.event, color) for color in (*COLORS, Category.BLACK)})
    size[Category.UNTRIAGED] = max(0, fact.event.patients - size.total())
    return size


def _rest_walking(size: Counter[Category]) -> Counter[Category]:
    """For ordering ambulances: if a size-up counts reds or yellows, the rest are green."""
    if size[Category.RED] or size[Category.YELLOW]:
        size[Category.GREEN] += size.pop(Category.UNTRIAGED)
    return size


def _formula(incident: Incident, sizes: _Sizes, in_teams: bool) -> tuple[int | None, str]:
    """The figure by the plan's formula, and a note to show beside it."""
    plan, formula = incident.plan, incident.plan.ambulances
    if formula is None:
        return None, ""
    tally, size_up = sizes
    no_color = max(tally[Category.UNTRIAGED], size_up[Category.UNTRIAGED] - tally.total())
    if no_color and not any(shares(formula, size) for size in sizes):
        patients, word = max(size.total() for size in sizes), plan.label(Category.RED).title()
        return None, f"how many are {word}? /estimate {patients} red=N"
    need = max(needed(formula, size, in_teams) for size in sizes)
    if formula.size_up_max and need > formula.size_up_max and not tally.total():
        return formula.size_up_max, f"{need} once the count is confirmed"
    if formula.yellow:
        return need, ""
    waiting = incident.on_scene | (size_up - (tally - incident.on_scene))
    loads = needed(OUR_ESTIMATE, waiting)
    who = "those still waiting" if waiting == +incident.on_scene else "the rest of the size-up"
    return need, f"{who} need about {loads} (our estimate)" if loads else ""


def _is_over(incident: Incident, patients: int) -> bool:
    scene, tallied = incident.scene, incident.counts.total()
    if scene.closed or scene.stood_down:
        return True
    if incident.on_scene.total() > incident.on_scene[Category.BLACK]:
        return False
    cleared = any(fact.event.benchmark == "cleared" for fact in scene.every(ev.BenchmarkReached))
    return cleared or 0 < patients <= tallied


def _has_criteria(plan: Plan) -> bool:
    return bool(plan.mci.patients or plan.mci.reds or plan.mci.units)


def _criterion(plan: Plan, patients: int, reds: int, units: int, on_word: bool) -> str:
    if not _has_criteria(plan):
        return "the commander's word" if on_word else ""
    criteria = (
        (reds, plan.mci.reds, "red"),
        (patients, plan.mci.patients, "patients"),
        (units, plan.mci.units, "ambulances"),
    )
    met = (f"{count} {noun}" for count, least, noun in criteria if _reaches(count, least))
    return next(met, "")


def _reaches(count: int, least: int | None) -> bool:
    return least is not None and count >= least


def _severity(plan: Plan, level: Level | None) -> int:
    return plan.levels.index(level) if level else -1


def _higher(plan: Plan, level: Level | None, other: Level | None) -> Level | None:
    return level if is_above(plan, level, other) else other


def _levels_up_to(plan: Plan, level: Level | None) -> tuple[Level, ...]:
    return plan.levels[: _severity(plan, level) + 1]
