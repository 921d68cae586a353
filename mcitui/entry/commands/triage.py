"""Triage by algorithm, a question at a time."""

from functools import partial

from mcitui import events as ev
from mcitui.entry import lookup, tally, words
from mcitui.entry.command import Group, Param, Values, key
from mcitui.entry.commands.params import TAG
from mcitui.entry.details import Details
from mcitui.entry.reading import Context, Question, Reading
from mcitui.entry.subjects import untagged, within_limits
from mcitui.entry.times import as_typed
from mcitui.rules import triage
from mcitui.text import joined

GROUP = Group("Patients")


@GROUP.command(
    "/triage 4869 start walk=no rr=36",
    "Triage by START, JumpSTART or the secondary score, a question at a time",
    TAG,
    Param("method", "The method", "start", optional=True, choices=tuple(triage.METHODS)),
    *(key(name, each.question, each.hint, each.answers) for name, each in triage.FINDINGS.items()),
    keywords="assess algorithm jumpstart sort helper",
)
def by_algorithm(context: Context, values: Values) -> Reading:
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
        raise Question(ask, f"{start} {offer} {listing}".strip())
    method = values.read("method", partial(words.read_choice, choices=triage.METHODS))
    try:
        verdict = triage.triage(method, findings)
    except triage.MissingFinding as missing:
        line = joined(start, method, listing, f"{missing.field}=", by=" ")
        raise Question(str(missing), line) from missing
    category = verdict.category
    event = ev.Triaged(
        patient=subject.key, category=category, method=method, findings=listing, rule=verdict.rule
    )
    change = tally.Change(subject, [event], context.foresee(subject.key, [event]))
    details = Details(category)
    if young and method == "start":
        details.hints.append("JumpSTART is meant for a child of this age")
    text = f"{tally.in_words(context, [change], details)} by {triage.METHOD_NAMES[method]}"
    warnings = tally.warnings_for(context, [change], details)
    return Reading(f"{text}: {verdict.rule}", [event], [change.after.tag], warnings)
