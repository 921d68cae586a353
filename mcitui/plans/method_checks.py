"""Errors in a plan's own triage methods."""

import re
from collections.abc import Iterator, Mapping

from mcitui.plans.error_text import place, shown, suggest_value
from mcitui.plans.schema import Plan
from mcitui.plans.triage_methods import (
    FINDINGS,
    NOT_GIVEN,
    SCORE,
    Condition,
    Method,
    TriageFinding,
)

_RESERVED = ("age", SCORE)
_WORD = re.compile(r"[a-z][a-z0-9]*")


def method_errors(plan: Plan) -> Iterator[str]:
    methods = plan.all_methods()
    if not plan.triage:
        yield 'triage is empty. List a method, as in triage = ["salt"].'
    for key in plan.triage:
        if key not in methods:
            yield f"triage has {shown(key)}, which is not a method. {suggest_value(key, methods)}"
    for number, method in enumerate(plan.methods, start=1):
        where = place("methods", number, method.key)
        if method.max_age is not None and (method.min_age or 0) > method.max_age:
            yield f"{where}: min_age is above max_age. Swap them."
        for finding in method.findings:
            if problem := _finding_problem(finding):
                yield f"{where}: the finding {shown(finding.key)} {problem}"
        yield from _step_errors(method, where)


def _finding_problem(finding: TriageFinding) -> str:
    usual = FINDINGS.get(finding.key)
    if not _WORD.fullmatch(finding.key) or finding.key in _RESERVED:
        return "needs another key: one word in lowercase, other than age and score."
    if usual and usual.between and not finding.between:
        return f"is a number. Add between = {list(usual.between)}."
    if usual and finding.between and not usual.between:
        return "is not a number. Remove between, or use another key."
    if finding.between and finding.between[0] > finding.between[1]:
        return "has between backward. Put the lower number first."
    if not finding.answers or not all(re.fullmatch("[a-z0-9]+", a) for a in finding.answers):
        return 'needs answers that are each one word in lowercase, such as ["yes", "no"].'
    return ""


def _step_errors(method: Method, where: str) -> Iterator[str]:
    known = method.findings_by_key() | {SCORE: TriageFinding(SCORE, "", between=(0, 12))}
    for number, step in enumerate(method.steps, start=1):
        try:
            problems = [_condition_problem(condition, known) for condition in step.conditions()]
        except ValueError as word:
            problems = [f'has {shown(str(word))}. Write it with no spaces, as "walk=no rr>30".']
        yield from (f"{where}, step {number}: when {problem}" for problem in problems if problem)
        if not step.when and number < len(method.steps):
            yield f"{where}, step {number} has no when, so later steps are never used. Put it last."
    if not method.steps or method.steps[-1].when:
        yield f"{where}: some patients would get no category. End with a step that has no when."


def _condition_problem(condition: Condition, known: Mapping[str, TriageFinding]) -> str:
    key, comparison, value = condition
    if key not in known:
        return f"has {shown(key)}, which is not a finding. {suggest_value(key, known)}"
    finding = known[key]
    if value == NOT_GIVEN:
        fits = comparison == "="
    elif finding.between:
        is_number = re.fullmatch(r"[0-9]{1,7}(\.[0-9]{1,3})?", value)
        fits = bool(is_number) and finding.between[0] <= float(value) <= finding.between[1]
    else:
        fits = comparison == "=" and set(value.split("|")) <= set(finding.answers)
    return "" if fits else f"has {shown(''.join(condition))}. Use {key}={finding.hint}."
