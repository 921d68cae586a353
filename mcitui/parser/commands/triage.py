"""Triage by algorithm, a question at a time."""

from functools import partial

from mcitui.common.text import joined
from mcitui.incident import events as ev
from mcitui.parser import lookup, tally, words
from mcitui.parser.commands.params import TAG
from mcitui.parser.commands.spec import Group, Param, Values, key
from mcitui.parser.details import Details
from mcitui.parser.result import NeedsAnswer, ParseContext, ParsedLine
from mcitui.parser.tag_clause import untagged, within_limits
from mcitui.parser.times import as_typed
from mcitui.plans.triage_methods import FINDINGS, TriageFinding
from mcitui.rules import triage

GROUP = Group("Patients")


def _answers(finding: TriageFinding) -> tuple[str, ...]:
    return () if finding.between else finding.answers


@GROUP.command(
    "/triage 4869 start walk=no rr=36",
    "Triage by START, JumpSTART, SALT or score, one question at a time",
    TAG,
    Param("method", "The method", "start", optional=True, choices=lambda i: i.plan.all_methods()),
    Param("more", "The plan's own findings", "", "prose", optional=True, hidden=True),
    *(key(name, asked.question, asked.hint, _answers(asked)) for name, asked in FINDINGS.items()),
    keywords="assess algorithm jumpstart salt sort secondary helper",
)
def by_algorithm(context: ParseContext, values: Values) -> ParsedLine:
    typed = values["tag"] if values["tag"] == "?" else values.read("tag", words.read_tag)
    subject = untagged(context) if typed == "?" else lookup.named(context.incident, typed)
    known = within_limits(context, [subject])[0].patient
    plan, methods = context.incident.plan, context.incident.plan.all_methods()
    age, child = (known.age, known.child) if known else (None, False)
    method = triage.method_for(plan, age, child)
    if "method" in values:
        method = methods[values.read("method", partial(words.read_choice, choices=methods))]
    given = [(name, value) for name, value in values.items() if name in FINDINGS and value]
    given += [
        word.partition("=")[::2] for word in values.get("more", "").split() if word[-1] != "="
    ]
    findings = triage.read_findings(method, given)
    listing = " ".join(f"{name}={value}" for name, value in findings.items())
    timed = context.timed and as_typed(context.timed, context.now)
    line = joined(timed, "/triage", typed, method.key, listing, by=" ")
    if "method" not in values and len(plan.triage) > 1:
        raise NeedsAnswer(f"Which method? {triage.method_choices(plan)}.", line)
    try:
        result = triage.triage(method, findings)
    except triage.MissingFinding as missing:
        raise NeedsAnswer(str(missing), f"{line} {missing.field}=") from missing
    event = ev.Triaged(
        patient=subject.key,
        category=result.category,
        method=method.key,
        findings=listing,
        rule=result.rule,
    )
    change = tally.Change(subject, [event], context.preview_patient(subject.key, [event]))
    details = Details(result.category)
    text = f"{tally.in_words(context, [change], details)} by {method.name}: {result.rule}"
    cautions = triage.cautions(plan, method, result, age, child)
    warnings = [*cautions, *tally.warnings_for(context, [change], details)]
    return ParsedLine(text, [event], [change.after.tag], warnings)
