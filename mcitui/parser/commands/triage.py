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
from mcitui.rules import triage

GROUP = Group("Patients")


@GROUP.command(
    "/triage 4869 start walk=no rr=36",
    "Triage by START, JumpSTART or the secondary score, a question at a time",
    TAG,
    Param("method", "The method", "start", optional=True, choices=tuple(triage.METHODS)),
    *(key(name, each.question, each.hint, each.answers) for name, each in triage.FINDINGS.items()),
    keywords="assess algorithm jumpstart sort helper",
)
def by_algorithm(context: ParseContext, values: Values) -> ParsedLine:
    typed = values["tag"] if values["tag"] == "?" else values.read("tag", words.read_tag)
    subject = untagged(context) if typed == "?" else lookup.named(context.incident, typed)
    known = within_limits(context, [subject])[0].patient
    given = ((name, values[name]) for name in triage.FINDINGS if values.get(name))
    findings = triage.read_findings(given)
    listing = " ".join(f"{name}={value}" for name, value in findings.items())
    start = f"{as_typed(context.timed, context.now)} " if context.timed else ""
    start += f"/triage {typed}"
    young = known is not None and known.age is not None and known.age <= triage.JUMPSTART_UP_TO
    if "method" not in values:
        offer = "jumpstart" if young else "start"
        ask = f"Which method? {triage.METHOD_CHOICE}."
        raise NeedsAnswer(ask, f"{start} {offer} {listing}".strip())
    method = values.read("method", partial(words.read_choice, choices=triage.METHODS))
    try:
        verdict = triage.triage(method, findings)
    except triage.MissingFinding as missing:
        line = joined(start, method, listing, f"{missing.field}=", by=" ")
        raise NeedsAnswer(str(missing), line) from missing
    category = verdict.category
    event = ev.Triaged(
        patient=subject.key, category=category, method=method, findings=listing, rule=verdict.rule
    )
    change = tally.Change(subject, [event], context.preview_patient(subject.key, [event]))
    details = Details(category)
    if young and method == "start":
        details.hints.append("JumpSTART is meant for a child of this age")
    text = f"{tally.in_words(context, [change], details)} by {triage.METHOD_NAMES[method]}"
    warnings = tally.warnings_for(context, [change], details)
    return ParsedLine(f"{text}: {verdict.rule}", [event], [change.after.tag], warnings)
