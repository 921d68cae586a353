"""Applies a triage method to one patient's findings."""

import operator
from collections.abc import Iterable, Iterator, Mapping

from msgspec import Struct

from mcitui.common.errors import InputError
from mcitui.common.text import joined, listed
from mcitui.model import Category
from mcitui.plans.schema import Plan
from mcitui.plans.triage_methods import NOT_GIVEN, SCORE, Condition, Method, Step, TriageFinding

_SHORT = {"y": "yes", "n": "no"}
_DECIMAL = ("refill",)  # the other numbers are whole
_COMPARISONS = {
    "=": operator.eq,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}
# The Triage Revised Trauma Score's bands: the least value of each, and its code.
_BANDS = {
    "gcs": ((13, 4), (9, 3), (6, 2), (4, 1), (0, 0)),
    "rr": ((30, 3), (10, 4), (6, 2), (1, 1), (0, 0)),
    "sbp": ((90, 4), (76, 3), (50, 2), (1, 1), (0, 0)),
}
# Pairs that cannot both be true. Acting on either could mark a living patient dead.
_CONTRADICTIONS = (
    ("walk=yes", "rr=0"),
    ("walk=yes", "breathing=no"),
    ("airway=yes", "breathing=no"),
    ("obeys=yes", "breathing=no"),
)


class TriageResult(Struct, frozen=True):
    category: Category
    rule: str


class MissingFinding(InputError):
    """The method needs this finding, and will not guess it."""

    def __init__(self, finding: TriageFinding) -> None:
        super().__init__(f"{finding.question} Add {finding.key}={finding.hint}", field=finding.key)


def triage(method: Method, findings: Mapping[str, str]) -> TriageResult:
    """`findings` come from `read_findings`."""
    assessment = _Assessment(method, findings)
    step = next(filter(assessment.meets, method.steps), None)
    if step is None:  # only in a damaged file: `plan check` asks for a step that always holds
        raise InputError(f"No step of {method.name} fits these findings. Type the category.")
    rule = joined(assessment.score, step.why, by=": ") or step.when or "no earlier step fits"
    return TriageResult(Category(step.category), rule)


def method_named(methods: Mapping[str, Method], name: str) -> Method:
    if name.lower() not in methods:
        raise InputError(f'"{name}" is not a triage method. Use {listed(methods)}.', word=name)
    return methods[name.lower()]


def method_for(plan: Plan, age: float | None, child: bool) -> Method:
    """The first of the plan's methods that is meant for this age."""
    methods = [plan.all_methods()[key] for key in plan.triage]
    return next((m for m in methods if not _age_problem(m, age, child)), methods[0])


def method_choices(plan: Plan) -> str:
    """The keys to type, with the plan's own choices first."""
    methods = plan.all_methods()
    keys = dict.fromkeys((*plan.triage, *methods))
    return listed(key if methods[key].max_age is None else f"{key} (children)" for key in keys)


def cautions(
    plan: Plan, method: Method, result: TriageResult, age: float | None, child: bool
) -> Iterator[str]:
    """Reasons not to trust the result."""
    if problem := _age_problem(method, age, child):
        better = method_for(plan, age, child)
        yield joined(problem, better != method and f"use {better.name}", by="; ")
    if method.caution and result.category in (Category.YELLOW, Category.GREEN):
        yield method.caution


def _age_problem(method: Method, age: float | None, child: bool) -> str:
    if method.min_age and (child if age is None else age < method.min_age):
        return f"{method.name} is not for a child under {method.min_age}"
    if method.max_age is not None and age is not None and int(age) > method.max_age:
        return f"{method.name} is for children, not an adult of {int(age)}"
    return ""


def read_findings(method: Method, pairs: Iterable[tuple[str, str]]) -> dict[str, str]:
    """Check each `key=value`, and refuse what is impossible."""
    known, findings = method.findings_by_key(), dict[str, str]()
    for typed_key, typed in pairs:
        key, value, word = typed_key.lower(), typed.lower(), f"{typed_key}={typed}"
        if key not in known:
            raise InputError(f'"{typed_key}" is not a finding. Use {", ".join(known)}.', word=word)
        if value not in known[key].answers:
            value = _SHORT.get(value, value)
        if not _is_possible(known[key], value):
            hint = known[key].hint
            raise InputError(f'"{word}" is not possible. Use {key}={hint}.', word=word, field=key)
        value = f"{float(value):g}" if known[key].between else value
        if findings.setdefault(key, value) != value:
            raise InputError(f"{key} is given twice, with two values. Keep one.", word=word)
    _refuse_contradictions(findings)
    return findings


def unused_findings(method: Method, findings: Iterable[str]) -> list[str]:
    """The keys that no step of this method looks at, such as `walk` under SALT."""
    used = {condition.finding for step in method.steps for condition in step.conditions()}
    if SCORE in used:
        used.update(_BANDS)
    return [key for key in findings if key not in used]


def _refuse_contradictions(findings: Mapping[str, str]) -> None:
    stated = {f"{key}={value}" for key, value in findings.items()}
    pairs = list(_CONTRADICTIONS)
    if findings.get("rr", "0") != "0":
        pairs.append((f"rr={findings['rr']}", "breathing=no"))
    for first, second in pairs:
        if {first, second} <= stated:
            message = f"{first} and {second} cannot both be true. Check again, and change one."
            raise InputError(message, word=second, field=second.partition("=")[0])


def _is_possible(finding: TriageFinding, value: str) -> bool:
    if finding.between is None:
        return value in finding.answers
    digits = value.replace(".", "", 1) if finding.key in _DECIMAL else value
    low, high = finding.between
    return digits.isascii() and digits.isdigit() and low <= float(value) <= high


class _Assessment:
    """One patient's findings, tested against the steps of one method."""

    def __init__(self, method: Method, findings: Mapping[str, str]) -> None:
        self.known, self.findings = method.findings_by_key(), findings
        self.score = ""  # with its parts, once a step has used it

    def meets(self, step: Step) -> bool:
        try:
            return all(map(self.holds, step.conditions()))
        except MissingFinding:
            if step.ask:
                raise
            return False

    def holds(self, condition: Condition) -> bool:
        key, comparison, wanted = condition
        if wanted == NOT_GIVEN:
            return key not in self.findings
        if key == SCORE:
            return bool(_COMPARISONS[comparison](self.total_score(), float(wanted)))
        if self.known[key].between:
            return bool(_COMPARISONS[comparison](float(self.answer(key)), float(wanted)))
        return self.answer(key) in wanted.split("|")

    def answer(self, key: str) -> str:
        if key not in self.findings:
            raise MissingFinding(self.known[key])
        return self.findings[key]

    def total_score(self) -> int:
        codes = {
            key: next(code for least, code in bands if float(self.answer(key)) >= least)
            for key, bands in _BANDS.items()
        }
        parts = ", ".join(f"{key} {code}" for key, code in codes.items())
        self.score = f"score {sum(codes.values())} ({parts})"
        return sum(codes.values())
