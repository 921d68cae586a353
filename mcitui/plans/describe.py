"""A plan said in plain words, so that its writer can read it against the agency's text."""

from collections.abc import Iterator

from mcitui.common.text import joined, plural
from mcitui.model import Hospital
from mcitui.plans.schema import AmbulanceFormula, Box, Level, Notification, Plan, Route

_ORDERS = {"evenly": "evenly over", "nearest": "the nearest of", "far-then-inward": "farthest of"}


def lines(plan: Plan) -> Iterator[str]:
    yield f"{plan.name} ({plan.id})"
    yield from filter(None, (plan.agency, joined(plan.title, plan.edition), plan.notice))
    sections = {
        "Alarms": [*_alarms(plan), *map(_level, plan.levels)],
        "Hospitals": [_hospital(each) for each in plan.hospitals],
        "Routes (the first that fits decides)": [route_line(each) for each in plan.routes],
        "Beds until a poll": [
            f"{', '.join(pool.hospitals)}: {pool.beds} each, for {' and '.join(pool.colors)}"
            + (f" ({', '.join(pool.incident_types)})" if pool.incident_types else "")
            for pool in plan.default_beds
        ],
        "Rules": list(_rules(plan)),
        "Timers": list(_timers(plan)),
        "Box cards": [line for box in plan.boxes for line in _box(box)],
        "Directory": [joined(each.name, each.phone, each.care) for each in plan.directory],
        "Notifications": [_notification(each) for each in plan.notifications],
        "Positions": [
            f"{each.key}: {each.title}, {plural(len(each.duties), 'duty', 'duties')}"
            + (f", under {each.reports_to}" if each.reports_to else "")
            for each in plan.positions
        ],
        "Radio reports": [f"{each.key}: {each.title}" for each in plan.reports],
        "Rulings (ours, not the agency's)": [f"{r.unclear} -> {r.ruling}" for r in plan.rulings],
    }
    for title, rows in sections.items():
        if rows:
            yield from ("", title, *(f"  {row}" for row in rows))


def _triggers(patients: object, reds: int | None, units: int | None) -> str:
    counts = {"patients": patients, "red": reds, "ambulances on scene": units}
    return " or ".join(f"{count} {noun}" for noun, count in counts.items() if count)


def _alarms(plan: Plan) -> Iterator[str]:
    triggers = _triggers(plan.mci.patients, plan.mci.reds, plan.mci.units)
    yield f"An MCI at {triggers}" if triggers else "An MCI on the commander's word"
    if plan.ambulances:
        yield _formula(plan.ambulances)


def _formula(formula: AmbulanceFormula) -> str:
    shares = {each: getattr(formula, each) for each in ("red", "yellow", "green", "untriaged")}
    return joined(
        "Ambulances: " + " + ".join(f"{n:g} per {each}" for each, n in shares.items() if n),
        "rounded up",
        formula.plus and f"plus {formula.plus}",
        formula.team > 1 and f"in teams of {formula.team}",
        formula.estimate and "an estimate",
    )


def _level(level: Level) -> str:
    span = f"-{level.max_patients}" if level.max_patients is not None else "+"
    patients = level.min_patients is not None and f"{level.min_patients}{span}"
    more = " or more" if level.or_more else ""
    said = joined(
        _triggers(patients, level.min_reds, level.min_units),
        level.on_declaration and "once an MCI is declared",
        level.ambulances and plural(level.ambulances, "ambulance") + more,
        level.engines and plural(level.engines, "engine"),
        by="; ",
    )
    return joined(level.name, said, by=": ")


def _hospital(hospital: Hospital) -> str:
    marks = ("trauma_center", "helipad", "ped", "children_only", "burn", "shelter", "base")
    return joined(
        f"{hospital.code:6} {hospital.name}",
        hospital.phone,
        hospital.trauma and f"trauma {hospital.trauma}",
        *(mark.replace("_", " ") for mark in marks if getattr(hospital, mark)),
        hospital.helipad is False and "no helipad",
        hospital.minutes and f"{hospital.minutes} min",
        *(f"in {group}" for group in hospital.groups),
    )


def route_line(route: Route) -> str:
    narrowed = joined(
        route.children and "children",
        route.unstable and "unstable",
        route.by_air and "by air",
        *(f"{kind} incident" for kind in route.incident_types),
    )
    return joined(
        f"{joined(*route.colors)}{narrowed and f' ({narrowed})'}: "
        f"{_ORDERS[route.order]} {joined(*route.to)}",
        route.before_poll and f"before a poll, {joined(*route.before_poll)}",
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
        "After any poll, only hospitals with beds left": routing.polled_only,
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
    yield from (f"{each.what}: within {each.hours} h" for each in plan.deadlines)


def _box(box: Box) -> Iterator[str]:
    miles = box.miles and f"{box.highway} miles {box.miles[0]:g}-{box.miles[1]:g}".strip()
    yield f"Box {box.number}: {joined(*box.areas, miles)}"
    for row in box.alarms:
        columns = (row.ambulances, row.qrs, row.equipment, row.quarters)
        yield f"  {row.level}: " + joined(*(joined(*names) for names in columns), by="; ")


def _notification(each: Notification) -> str:
    when = joined(
        each.when != "any" and f"when {each.when}",
        each.from_level is not None and f"from level {each.from_level}",
        each.min_patients and f"from {each.min_patients} patients",
    )
    return joined(each.who, each.phone) + (f" ({when})" if when else "")
