"""A plan in plain words, so that its writer can compare it with the agency's text."""

from collections.abc import Iterator

from mcitui.common.text import joined, plural
from mcitui.model import Hospital
from mcitui.plans.schema import (
    AmbulanceFormula,
    Box,
    DefaultBeds,
    Level,
    Notification,
    Plan,
    PlanFlag,
    Route,
)
from mcitui.plans.triage_methods import Method

_ORDERS = {"evenly": "evenly over", "nearest": "the nearest of", "far-then-inward": "farthest of"}


def lines(plan: Plan) -> Iterator[str]:
    yield f"{plan.name} ({plan.id})"
    yield from filter(None, (plan.agency, joined(plan.title, plan.edition), plan.notice))
    sections = {
        "Alarms": [*_alarms(plan), *(_level(plan, level) for level in plan.levels)],
        "Triage": [line for method in _methods(plan) for line in _method(method)],
        "Category words": [f"{word}: {color}" for word, color in plan.category_words().items()],
        "Flags": list(map(_flag, plan.flags)),
        "Hospitals": list(map(_hospital, plan.hospitals)),
        "Routes (the first that fits decides)": list(map(route_line, plan.routes)),
        "Beds until a poll": list(map(_pool, plan.default_beds)),
        "Rules": list(_rules(plan)),
        "Timers": list(_timers(plan)),
        "Box cards": [line for box in plan.boxes for line in _box(box)],
        "Directory": [joined(entry.name, entry.phone, entry.care) for entry in plan.directory],
        "Notifications": list(map(_notification, plan.notifications)),
        "Positions": [
            f"{position.key}: {position.title}, {plural(len(position.duties), 'duty', 'duties')}"
            + (f", under {position.reports_to}" if position.reports_to else "")
            for position in plan.positions
        ],
        "Radio reports": [f"{r.key}: {r.title}{_from_level(r.from_level)}" for r in plan.reports],
        "Rulings (ours, not the agency's)": [f"{r.unclear} -> {r.ruling}" for r in plan.rulings],
    }
    for title, rows in sections.items():
        if rows:
            yield from ("", title, *(f"  {row}" for row in rows))


def _from_level(number: int | None) -> str:
    return "" if number is None else f", from level {number}"


def _methods(plan: Plan) -> list[Method]:
    keys = dict.fromkeys((*plan.triage, *(method.key for method in plan.methods)))
    return [plan.all_methods()[key] for key in keys]


def _method(method: Method) -> Iterator[str]:
    ages = (
        method.min_age and f"from age {method.min_age}",
        method.max_age is not None and f"up to age {method.max_age}",
    )
    yield joined(f"{method.key}: {method.name}", *ages)
    for step in method.steps:
        yield f"  {step.when or 'otherwise'}{'' if step.ask else ' (if given)'}: {step.category}"


def _flag(flag: PlanFlag) -> str:
    first, hold = flag.first and "goes first in its color", flag.hold and "held until cleared"
    return joined(f"+{flag.key}", flag.name, first, hold)


def _pool(pool: DefaultBeds) -> str:
    return joined(
        f"{joined(*pool.hospitals)}: {pool.beds} each",
        f"for {' and '.join(pool.colors)}{_from_level(pool.from_level)}",
        pool.flags and "on top, only for +" + " or +".join(pool.flags),
        *(f"{kind} incident" for kind in pool.incident_types),
    )


def _triggers(plan: Plan, patients: object, reds: int | None, units: int | None) -> str:
    counts = {"patients": patients, "red": reds, f"ambulances {plan.mci.units_count}": units}
    return " or ".join(f"{count} {noun}" for noun, count in counts.items() if count)


def _alarms(plan: Plan) -> Iterator[str]:
    triggers = _triggers(plan, plan.mci.patients, plan.mci.reds, plan.mci.units)
    yield f"An MCI at {triggers}" if triggers else "An MCI on the commander's word"
    if plan.ambulances:
        yield _formula(plan.ambulances)


def _formula(formula: AmbulanceFormula) -> str:
    shares = {name: getattr(formula, name) for name in ("red", "yellow", "green", "untriaged")}
    return joined(
        "Ambulances: " + " + ".join(f"{n:g} per {name}" for name, n in shares.items() if n),
        "rounded up",
        formula.plus and f"plus {formula.plus}",
        formula.team > 1 and f"in teams of {formula.team}",
        formula.size_up_max and f"at most {formula.size_up_max} on a size-up alone",
        formula.estimate and "an estimate",
    )


def _level(plan: Plan, level: Level) -> str:
    span = f"-{level.max_patients}" if level.max_patients is not None else "+"
    patients = level.min_patients is not None and f"{level.min_patients}{span}"
    more = " or more" if level.or_more else ""
    said = joined(
        _triggers(plan, patients, level.min_reds, level.min_units),
        level.on_declaration and "once an MCI is declared",
        level.ambulances and plural(level.ambulances, "ambulance") + more,
        level.engines and plural(level.engines, "engine"),
        by="; ",
    )
    return joined(level.name, said, by=": ")


def _hospital(hospital: Hospital) -> str:
    marks = ("trauma_center", "helipad", "ped", "children_only", "adults_only", "burn")
    return joined(
        f"{hospital.code:6} {hospital.name}",
        hospital.phone,
        hospital.trauma and f"trauma {hospital.trauma}",
        *(
            mark.replace("_", " ")
            for mark in (*marks, "shelter", "base")
            if getattr(hospital, mark)
        ),
        hospital.helipad is False and "no helipad",
        hospital.minutes and f"{hospital.minutes} min",
        *(f"in {group}" for group in hospital.groups),
    )


def route_line(route: Route) -> str:
    narrowed = joined(
        route.children and "children",
        route.unstable and "unstable",
        route.by_air and "by air",
        " or ".join(f"+{flag}" for flag in route.flags),
        *(f"{kind} incident" for kind in route.incident_types),
    )
    return joined(
        f"{joined(*route.colors)}{narrowed and f' ({narrowed})'}: "
        f"{_ORDERS[route.order]} {joined(*route.to)}",
        route.before_poll and f"before a poll, {joined(*route.before_poll)}",
        route.ties and f"ties to the {route.ties}",
        route.spare_those_with_reds and "ties to those with no red",
        route.stay_when_full and "even when full",
        *(f"then {joined(*tier)}" for tier in route.then),
        by="; ",
    )


def _rules(plan: Plan) -> Iterator[str]:
    loads, routing = plan.loads, plan.routing
    rules = {
        f"A child is under {routing.child_under}": True,
        "A red rides alone": loads.red_alone,
        "A red or an unstable yellow needs a paramedic": loads.red_needs_paramedic,
        "A yellow rides alone, or with one green if stable": loads.one_yellow,
        f"{loads.patients} patients to an ambulance": loads.patients,
        f"A {loads.band} band before leaving": loads.band,
        f"Only {' and '.join(loads.by_air) or 'nobody'} by air": len(set(loads.by_air)) < 3,
        "Gray goes last": plan.gray_goes_last,
        f"A red is driven at most {routing.max_extra_minutes} min past the nearest bed": True,
        f"A long tag can be typed as its last {plan.short_tag_digits} digits": True,
        "After any poll, hospitals with beds left come first": routing.polled_only,
        "After the first wave, ties go to the farthest": routing.farthest_after_first_wave,
        "The base hospital directs": routing.base_hospital_directs,
        "A new tag on re-triage": plan.new_tag_on_retriage,
        "Secondary triage by score": plan.secondary_triage,
        "Every arrival confirmed before closing": plan.reconcile_before_closing,
    }
    return (rule for rule, holds in rules.items() if holds)


def _timers(plan: Plan) -> Iterator[str]:
    minutes = {
        "A waiting red is late after": plan.timers.red_waiting,
        "A hospital's status is old after": plan.timers.hospital_status,
        "Reassess every": plan.timers.reassess,
        "Rehab after": plan.timers.rehab,
        **{f"{report.title} every": report.every for report in plan.reports},
    }
    yield from (f"{what} {count} min" for what, count in minutes.items() if count)
    yield from (f"{d.what}: within {d.hours} h{_from_level(d.from_level)}" for d in plan.deadlines)


def _box(box: Box) -> Iterator[str]:
    miles = box.miles and f"{box.highway} miles {box.miles[0]:g}-{box.miles[1]:g}".strip()
    yield f"Box {box.number}: {joined(*box.areas, miles)}"
    for row in box.alarms:
        columns = (row.ambulances, row.qrs, row.equipment, row.quarters)
        yield f"  {row.level}: " + joined(*(joined(*names) for names in columns), by="; ")


def _notification(notification: Notification) -> str:
    when = joined(
        {"any": "", "transport": "before transport"}.get(
            notification.when, f"when {notification.when}"
        ),
        notification.from_level is not None and f"from level {notification.from_level}",
        notification.min_patients and f"from {notification.min_patients} patients",
    )
    return joined(notification.who, notification.phone) + (f" ({when})" if when else "")
