"""What a well-formed plan can still get wrong: unknown names, levels that overlap."""

import re
import unicodedata
from collections.abc import Iterable, Iterator, Mapping
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise

from mcitui.common.text import listed, normalize_name
from mcitui.model import CARRIERS
from mcitui.plans import schema
from mcitui.plans.error_text import empty_lists, place, shown, suggest_value
from mcitui.plans.forms import form_errors
from mcitui.plans.method_checks import method_errors
from mcitui.plans.report_blanks import BLANKS
from mcitui.plans.route_checks import route_errors
from mcitui.plans.schema import CategoryWords, Level, Plan

# In each list of tables, the keys whose values must tell its members apart.
_UNIQUE = {
    "flags": ("key",),
    "methods": ("key",),
    "levels": ("name", "number"),
    "directory": ("name",),
    "boxes": ("number",),
    "notifications": ("key",),
    "reports": ("key",),
    "questions": ("key",),
}


def errors(plan: Plan) -> Iterator[str]:
    checks = (_names, _words, _hospitals, route_errors, _levels, _boxes, _positions, _reports)
    for check in (*checks, _questions, method_errors):
        yield from check(plan)
    duties = {position.key: len(position.duties) for position in plan.positions}
    yield from form_errors(plan.forms, {hospital.code for hospital in plan.hospitals}, duties)


def _names(plan: Plan) -> Iterator[str]:
    for key in ("id", "name"):
        if not normalize_name(getattr(plan, key)):
            yield f"{key} is empty. Give the plan one."
    for table, keys in _UNIQUE.items():
        for key in keys:
            values = ((n, getattr(item, key)) for n, item in enumerate(getattr(plan, table), 1))
            yield from _repeats(table, key, ((n, v) for n, v in values if v is not None))
    for table in ("flags", "methods", "positions", "notifications", "reports", "questions"):
        for number, item in enumerate(getattr(plan, table), start=1):
            if not re.fullmatch(r"[a-z0-9]+(-[a-z0-9]+)*", item.key):
                yield (
                    f"{place(table, number, item.key)}: key is typed in commands. "
                    'Make it one word of lowercase letters, digits and hyphens, such as "air-ops".'
                )


def _repeats(table: str, key: str, values: Iterable[tuple[int, object]]) -> Iterator[str]:
    """Names that differ only in case or punctuation are the same name when typed."""
    owners: dict[str, int] = {}
    for number, value in values:
        if not (typed := normalize_name(str(value))):
            yield f"{place(table, number)}: {key} has no letter or digit. Fill it in."
        elif (owner := owners.setdefault(typed, number)) != number:
            yield (
                f"{place(table, number)}: {key} {shown(value)} is taken by "
                f"{place(table, owner)}. Give each its own."
            )


def _words(plan: Plan) -> Iterator[str]:
    names = CategoryWords.__struct_fields__
    taken = {getattr(plan.labels, name).lower(): name for name in reversed(names)}
    taken |= {name: name for name in names}
    for name in names:
        for word in getattr(plan.labels.words, name):
            where = f"[labels.words]: {name} has {shown(word)}"
            if not any(map(str.isalpha, word)):
                yield f"{where}, which would be read as a tag or an age. Use a word, such as p1."
            elif (owner := taken.setdefault(word.lower(), name)) != name:
                yield f"{where}, which already means {owner}. Remove it."


def _hospitals(plan: Plan) -> Iterator[str]:
    numbered = list(enumerate(plan.hospitals, start=1))
    names = ((number, name) for number, h in numbered for name in (h.code, *h.aliases))
    yield from _repeats("hospitals", "code or alias", names)
    for number, hospital in numbered:
        where = place("hospitals", number, hospital.code)
        code = normalize_name(unicodedata.normalize("NFKC", hospital.code))  # as it is typed
        if code != hospital.code:
            yield f"{where}: code takes only capitals and digits. Write it as {shown(code)}."
        if not normalize_name(hospital.name):
            yield f"{where}: name is empty. Fill it in."
        if hospital.adults_only and (hospital.children_only or hospital.ped):
            yield f"{where}: adults_only contradicts ped and children_only. Keep one."
        for name in (hospital.code, *hospital.aliases):
            if means := CARRIERS.get(normalize_name(name)):
                yield f"{where}: the code or alias {shown(name)} means {means}. Choose another."
        for group in sorted(set(hospital.groups) & set(schema.BUILT_IN_GROUPS)):
            yield (
                f"{where}: groups has {shown(group)}, which is worked out from trauma, "
                "trauma_center and ped. Set those, and remove it."
            )


def _levels(plan: Plan) -> Iterator[str]:
    levels = [(place("levels", n, level.name), level) for n, level in enumerate(plan.levels, 1)]
    for where, level in levels:
        least, most = level.min_patients, level.max_patients
        if most is not None and (least is None or least > most):
            yield f"{where}: max_patients is {most}, so it needs a min_patients of {most} or less."
        if plan.ambulances and plan.ambulances.picks_level and level.ambulances is None:
            yield f"{where}: ambulances is missing, and picks_level depends on it. Add it."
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
            yield f"{where}: no level covers over {top.max_patients}. Remove its max_patients."
    numbered = _numbered_levels(plan)
    for table in ("notifications", "reports", "deadlines", "default_beds"):
        for number, item in enumerate(getattr(plan, table), start=1):
            where = place(table, number, getattr(item, "key", ""))
            yield from _level_number(numbered, where, "from_level", item.from_level)


def _clash(lower: Level, higher: Level) -> str:
    ends, begins = lower.max_patients, higher.min_patients
    if ends is None or begins is None or ends + 1 == begins:
        return ""
    problem = f"overlap at {begins}" if ends >= begins else f"leave a gap at {ends + 1}"
    return (
        f"{problem} patients. Make the first's max_patients {begins - 1}, "
        f"or the second's min_patients {ends + 1}."
    )


def _level_number(
    known: Mapping[int, Level], where: str, key: str, number: int | None
) -> Iterator[str]:
    if number is not None and number not in known:
        numbers = listed(map(str, known))
        advice = f"Use one of: {numbers}." if numbers else "Give your [[levels]] numbers."
        yield f"{where}: {key} is {number}, which is not a level's number. {advice}"


def _numbered_levels(plan: Plan) -> dict[int, Level]:
    return {level.number: level for level in plan.levels if level.number is not None}


def _boxes(plan: Plan) -> Iterator[str]:
    numbered = _numbered_levels(plan)
    for number, box in enumerate(plan.boxes, start=1):
        where = place("boxes", number, box.number)
        yield from empty_lists(where, alarms=box.alarms)
        if box.miles and box.miles[0] > box.miles[1]:
            yield f"{where}: miles runs backward. Put the lower marker first."
        for row in box.alarms:
            yield from _level_number(numbered, where, "level", row.level)


def _positions(plan: Plan) -> Iterator[str]:
    numbered = list(enumerate(plan.positions, start=1))
    names = ((number, name) for number, p in numbered for name in (p.key, *p.aliases))
    yield from _repeats("positions", "key or alias", names)
    bosses = {position.key: position.reports_to for position in plan.positions}
    if missing := [shown(key) for key in schema.CORE_POSITIONS if key not in bosses]:
        yield f"[[positions]]: the forms need one for each key of {listed(missing)}. Add them."
    for number, position in numbered:
        if (boss := position.reports_to) and boss not in bosses:
            yield (
                f"{place('positions', number, position.key)}: reports_to is {shown(boss)}, "
                f"which is not a position's key. {suggest_value(boss, bosses)}"
            )
    try:
        TopologicalSorter({key: [boss] for key, boss in bosses.items() if boss}).prepare()
    except CycleError as cycle:
        ring = listed(shown(key) for key in cycle.args[1][1:])
        yield f"[[positions]]: reports_to goes in a circle through {ring}. Change one of them."


def _reports(plan: Plan) -> Iterator[str]:
    for number, report in enumerate(plan.reports, start=1):
        where, known = place("reports", number, report.key), BLANKS[report.per]
        yield from empty_lists(where, lines=report.lines)
        for line in report.lines:
            if re.search(r"[{}]", re.sub(r"\{[^{}]*\}", "", line)):
                yield f"{where}: lines has an unmatched brace, in {shown(line)}. Add the other one."
            for blank in re.findall(r"\{([^{}]*)\}", line):
                if blank not in known:
                    per = next((per for per in BLANKS if blank in BLANKS[per]), None)
                    advice = f'It needs per = "{per}".' if per else suggest_value(blank, known)
                    yield f"{where}: lines has the unknown blank {shown(blank)}. {advice}"


def _questions(plan: Plan) -> Iterator[str]:
    notified = (f"notified:{notification.key}" for notification in plan.notifications)
    assigned = (f"assigned:{position.key}" for position in plan.positions)
    known = dict.fromkeys((*schema.EVIDENCE, *notified, *assigned))
    for number, question in enumerate(plan.questions, start=1):
        for sign in (sign for sign in question.evidence if sign not in known):
            where = place("questions", number, question.key)
            yield f"{where}: evidence has the unknown {shown(sign)}. {suggest_value(sign, known)}"
