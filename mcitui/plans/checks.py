"""What a well-formed plan can still get wrong: names that lead nowhere, levels that clash."""

import re
import unicodedata
from collections.abc import Iterable, Iterator
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise

from mcitui.common.text import listed, normalize_name
from mcitui.model import CARRIERS
from mcitui.plans import schema
from mcitui.plans.blanks import BLANKS
from mcitui.plans.error_text import place, shown, suggest_value
from mcitui.plans.forms import form_errors
from mcitui.plans.schema import Level, Plan, Route

# In each list of tables, the keys whose values must tell its members apart.
_UNIQUE = {
    "flags": ("key",),
    "levels": ("name", "number"),
    "directory": ("name",),
    "boxes": ("number",),
    "notifications": ("key",),
    "reports": ("key",),
    "questions": ("key",),
}


def faults(plan: Plan) -> Iterator[str]:
    for check in (_names, _hospitals, _routes, _levels, _boxes, _positions, _reports, _questions):
        yield from check(plan)
    duties = {position.key: len(position.duties) for position in plan.positions}
    yield from form_errors(plan.forms, {hospital.code for hospital in plan.hospitals}, duties)


def _names(plan: Plan) -> Iterator[str]:
    for key in ("id", "name"):
        if not normalize_name(getattr(plan, key)):
            yield f"{key} is empty. Give the plan one."
    for table, keys in _UNIQUE.items():
        for key in keys:
            values = ((n, getattr(each, key)) for n, each in enumerate(getattr(plan, table), 1))
            yield from _repeats(table, key, ((n, v) for n, v in values if v is not None))
    for table in ("flags", "positions", "notifications", "reports", "questions"):
        for number, each in enumerate(getattr(plan, table), start=1):
            if not re.fullmatch(r"[a-z0-9]+(-[a-z0-9]+)*", each.key):
                yield (
                    f"{place(table, number, each.key)}: key is typed in commands. "
                    'Make it one word of small letters, digits and hyphens, such as "air-ops".'
                )


def _repeats(table: str, key: str, values: Iterable[tuple[int, object]]) -> Iterator[str]:
    """Names are typed in any case and with any marks, so those do not tell two apart."""
    owners: dict[str, int] = {}
    for number, value in values:
        if not (typed := normalize_name(str(value))):
            yield f"{place(table, number)}: {key} has no letter or digit. Fill it in."
        elif (owner := owners.setdefault(typed, number)) != number:
            yield (
                f"{place(table, number)}: {key} {shown(value)} is taken by "
                f"{place(table, owner)}. Give each its own."
            )


def _hospitals(plan: Plan) -> Iterator[str]:
    numbered = list(enumerate(plan.hospitals, start=1))
    names = ((number, name) for number, each in numbered for name in (each.code, *each.aliases))
    yield from _repeats("hospitals", "code or alias", names)
    for number, hospital in numbered:
        where = place("hospitals", number, hospital.code)
        code = normalize_name(
            unicodedata.normalize("NFKC", hospital.code)
        )  # as a keyboard types it
        if code != hospital.code:
            yield f"{where}: code takes only capitals and digits. Write it as {shown(code)}."
        if not normalize_name(hospital.name):
            yield f"{where}: name is empty. Fill it in."
        for name in (hospital.code, *hospital.aliases):
            if means := CARRIERS.get(normalize_name(name)):
                yield f"{where}: the code or alias {shown(name)} means {means}. Choose another."
        for group in sorted(set(hospital.groups) & set(schema.BUILT_IN_GROUPS)):
            yield (
                f"{where}: groups has {shown(group)}, which is worked out from trauma, "
                "trauma_center and ped. Set those, and take it out."
            )


def _routes(plan: Plan) -> Iterator[str]:
    names = (name for each in plan.hospitals for name in (each.code, *each.groups))
    known = dict.fromkeys((*schema.BUILT_IN_GROUPS, *names))
    lists: list[tuple[str, str, tuple[str, ...]]] = []
    for number, route in enumerate(plan.routes, start=1):
        where = place("routes", number)
        yield from _filled(where, colors=route.colors, to=route.to)
        lists += [(where, "to", route.to), (where, "before_poll", route.before_poll)]
        lists += [(where, "then", tier) for tier in route.then]
        earlier = enumerate(plan.routes[: number - 1], start=1)
        if hider := next((n for n, other in earlier if _covers(other, route)), None):
            yield f"{where} is never used: {place('routes', hider)} fits first. Move it above that."
    for number, pool in enumerate(plan.default_beds, start=1):
        where = place("default_beds", number)
        yield from _filled(where, colors=pool.colors, hospitals=pool.hospitals)
        lists.append((where, "hospitals", pool.hospitals))
    for where, key, named in lists:
        for name in (name for name in named if name not in known):
            yield (
                f"{where}: {key} has {shown(name)}, which is no hospital's code or group. "
                f"{suggest_value(name, known)}"
            )


def _covers(route: Route, other: Route) -> bool:
    """Whether the first route fits every patient that the other does."""
    types, other_types = set(route.incident_types), set(other.incident_types)
    return (
        set(other.colors) <= set(route.colors)
        and all(getattr(route, k) <= getattr(other, k) for k in ("children", "unstable", "by_air"))
        and (not types or (bool(other_types) and other_types <= types))
    )


def _filled(where: str, **lists: tuple[object, ...]) -> Iterator[str]:
    return (f"{where}: {key} is empty. List one or more." for key in lists if not lists[key])


def _levels(plan: Plan) -> Iterator[str]:
    levels = [(place("levels", n, each.name), each) for n, each in enumerate(plan.levels, start=1)]
    for where, level in levels:
        least, most = level.min_patients, level.max_patients
        if most is not None and (least is None or least > most):
            yield f"{where}: max_patients is {most}, so it needs a min_patients of {most} or less."
        if plan.ambulances and plan.ambulances.picks_level and level.ambulances is None:
            yield f"{where}: ambulances is missing, and picks_level goes by it. Add it."
    for key in ("min_patients", "min_reds", "min_units"):
        stated = [(where, level) for where, level in levels if getattr(level, key) is not None]
        for (before, lower), (where, higher) in pairwise(stated):
            if getattr(higher, key) <= getattr(lower, key):
                yield (
                    f"{where}: {key} is {getattr(higher, key)}, which is not above the "
                    f"{getattr(lower, key)} of {before}. List levels from least to most severe."
                )
            elif key == "min_patients" and (clash := _clash(lower, higher)):
                yield f"{before} and {where} {clash}"
    ranged = [(where, level) for where, level in levels if level.min_patients is not None]
    for where, top in ranged[-1:]:
        if top.max_patients is not None:
            yield f"{where}: no level covers over {top.max_patients}. Take out its max_patients."
    for number, each in enumerate(plan.notifications, start=1):
        yield from _level_number(
            plan, place("notifications", number, each.key), "from_level", each.from_level
        )


def _clash(lower: Level, higher: Level) -> str:
    ends, begins = lower.max_patients, higher.min_patients
    if ends is None or begins is None or ends + 1 == begins:
        return ""
    fault = f"overlap at {begins}" if ends >= begins else f"leave a gap at {ends + 1}"
    return (
        f"{fault} patients. Make the first's max_patients {begins - 1}, "
        f"or the second's min_patients {ends + 1}."
    )


def _level_number(plan: Plan, where: str, key: str, number: int | None) -> Iterator[str]:
    if number is not None and not any(level.number == number for level in plan.levels):
        numbers = listed(str(level.number) for level in plan.levels if level.number is not None)
        advice = f"Use one of: {numbers}." if numbers else "Give your [[levels]] numbers."
        yield f"{where}: {key} is {number}, which is no level's number. {advice}"


def _boxes(plan: Plan) -> Iterator[str]:
    for number, box in enumerate(plan.boxes, start=1):
        where = place("boxes", number, box.number)
        yield from _filled(where, alarms=box.alarms)
        if box.miles and box.miles[0] > box.miles[1]:
            yield f"{where}: miles runs backward. Put the lower marker first."
        for row in box.alarms:
            yield from _level_number(plan, where, "level", row.level)


def _positions(plan: Plan) -> Iterator[str]:
    numbered = list(enumerate(plan.positions, start=1))
    names = ((number, name) for number, each in numbered for name in (each.key, *each.aliases))
    yield from _repeats("positions", "key or alias", names)
    bosses = {each.key: each.reports_to for each in plan.positions}
    if missing := [shown(key) for key in schema.CORE_POSITIONS if key not in bosses]:
        yield f"[[positions]]: the forms need one for each key of {listed(missing)}. Add them."
    for number, each in numbered:
        if each.reports_to and each.reports_to not in bosses:
            yield (
                f"{place('positions', number, each.key)}: reports_to is {shown(each.reports_to)}, "
                f"which is no position's key. {suggest_value(each.reports_to, bosses)}"
            )
    try:
        TopologicalSorter({key: [boss] for key, boss in bosses.items() if boss}).prepare()
    except CycleError as cycle:
        ring = listed(shown(key) for key in cycle.args[1][1:])
        yield f"[[positions]]: reports_to goes in a circle through {ring}. Change one of them."


def _reports(plan: Plan) -> Iterator[str]:
    for number, report in enumerate(plan.reports, start=1):
        where, known = place("reports", number, report.key), BLANKS[report.per]
        yield from _filled(where, lines=report.lines)
        for line in report.lines:
            if re.search(r"[{}]", re.sub(r"\{[^{}]*\}", "", line)):
                yield f"{where}: lines has a brace with no partner, in {shown(line)}. Pair it."
            for blank in re.findall(r"\{([^{}]*)\}", line):
                if blank not in known:
                    per = next((per for per in BLANKS if blank in BLANKS[per]), None)
                    advice = f'It needs per = "{per}".' if per else suggest_value(blank, known)
                    yield f"{where}: lines has the unknown blank {shown(blank)}. {advice}"


def _questions(plan: Plan) -> Iterator[str]:
    notified = (f"notified:{each.key}" for each in plan.notifications)
    assigned = (f"assigned:{each.key}" for each in plan.positions)
    known = dict.fromkeys((*schema.EVIDENCE, *notified, *assigned))
    for number, question in enumerate(plan.questions, start=1):
        for sign in (sign for sign in question.evidence if sign not in known):
            where = place("questions", number, question.key)
            yield f"{where}: evidence has the unknown {shown(sign)}. {suggest_value(sign, known)}"
