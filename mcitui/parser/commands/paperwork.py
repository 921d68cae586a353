"""The activity log, the after-action checklist, and closing."""

from collections import Counter
from collections.abc import Sequence
from functools import partial

from mcitui.common.errors import InputError, NotReady
from mcitui.common.text import joined, plural, quote
from mcitui.incident import Incident
from mcitui.incident import events as ev
from mcitui.parser import words
from mcitui.parser.commands.params import REPLACES, replaced
from mcitui.parser.commands.spec import Group, Param, Values, key
from mcitui.parser.result import AmbiguousInput, ParseContext, ParsedLine, Reading
from mcitui.rules import audit

GROUP = Group("Log and demobilization")

_ANSWERS = {"y": "yes", "yes": "yes", "n": "no", "no": "no", "na": "n/a", "n/a": "n/a"}
_DUTIES = {
    "notification_missing": ("notification not made", "notifications not made"),
    "unit_not_released": ("unit not released", "units not released"),
    "request_open": ("request open", "requests open"),
}


def _question_keys(incident: Incident) -> list[str]:
    return [question.key for question in incident.plan.questions]


@GROUP.command(
    "/log Second landing zone opened",
    "A notable activity for the ICS 214",
    Param("text", "What happened", "Second landing zone opened", "prose"),
    REPLACES,
    keywords="note write",
)
def log(context: ParseContext, values: Values) -> ParsedLine:
    events = [ev.Logged(text=values["text"]), *replaced(context, values, ev.Logged)]
    return ParsedLine(f"log: {values['text']}", events)


@GROUP.command("/period", "The next operational period begins", keywords="shift")
def period(context: ParseContext, values: Values) -> ParsedLine:
    incident, begun = context.incident, context.incident.scene.every(ev.PeriodBegun)
    number = len(begun) + 2
    if incident.scene.repeats_period(context.entry_of([ev.PeriodBegun()])):
        return ParsedLine(f"operational period {number - 1} has just begun")
    if begun and context.timed and context.timed < begun[-1].at:
        began = f"Period {number - 1} began at {incident.clock(begun[-1].at)}"
        raise InputError(f"{began}, so the next begins later. If it did not, /strike it.")
    return ParsedLine(f"operational period {number} begins", [ev.PeriodBegun()])


@GROUP.command(
    "/answer well Staging was quick",
    "Answer a question of the After-Action Checklist",
    Param("question", "The question", "well", choices=_question_keys),
    Param("answer", "The answer (- clears it)", "yes, no, or a few words", "prose"),
)
def answer(context: ParseContext, values: Values) -> ParsedLine:
    questions = {question.key: question for question in context.incident.plan.questions}
    question = questions[values.read("question", partial(words.read_choice, choices=questions))]
    text = "" if values["answer"] == "-" else values["answer"]
    if question.kind == "yes-no":
        text = _ANSWERS.get(text.lower(), text)
    event = ev.QuestionAnswered(question=question.key, answer=text)
    return ParsedLine(f"{question.text} {text or 'Left blank'}", [event])


@GROUP.command(
    '/lesson Carry more tags owner="J. Ortiz" due=2027-01-15',
    "A hot-wash note",
    Param("text", "The lesson", "Carry more tags", "prose"),
    key("owner", "Who is responsible", "J. Ortiz"),
    key("due", "By when", "2027-01-15"),
    REPLACES,
    keywords="hotwash debrief improve",
)
def lesson(context: ParseContext, values: Values) -> ParsedLine:
    owner, due = values.get("owner", ""), values.get("due", "")
    event = ev.LessonNoted(text=values["text"], owner=owner, due=due)
    text = joined(f"lesson: {values['text']}", owner, due and f"due {due}")
    return ParsedLine(text, [event, *replaced(context, values, ev.LessonNoted)])


@GROUP.command("/all-found", "Everyone has been found, though the size-up said more")
def everyone_found(context: ParseContext, values: Values) -> ParsedLine:
    incident = context.incident
    events = [audit.all_found(incident)] if audit.not_found(incident) else []
    return ParsedLine(f"everyone is found: {len(incident.patients)} in all", events)


@GROUP.command(
    "/wrapup",
    "Confirm the open duties: notifications made, units released, requests canceled",
    keywords="all duties notified demobilize",
)
def wrap_up(context: ParseContext, values: Values) -> ParsedLine:
    incident = context.incident
    told = [ev.Notified(notification=due.key) for due in audit.notifications_open(incident)]
    held = (unit for unit in incident.units_in_order if unit.status != "released")
    released = [ev.UnitMoved(unit=unit.name, to="released") for unit in held]
    canceled = [ev.RequestCancelled(request=r.id) for r in incident.requests if r.outstanding]
    text = joined(
        told and f"{plural(len(told), 'notification')} made",
        released and f"{plural(len(released), 'unit')} released",
        canceled and f"{plural(len(canceled), 'request')} canceled",
    )
    return ParsedLine(text or "no duty is open", [*told, *released, *canceled])


@GROUP.command(
    "/close",
    "Close the incident, once every patient is accounted for",
    Param("reason", "A closing remark", "All patients accounted for", "prose", optional=True),
    Param("all-found", "Everyone has been found", "yes", "flag", hidden=True),
    keywords="end finish done demobilize",
)
def close(context: ParseContext, values: Values) -> ParsedLine:
    incident, remark = context.incident, values.get("reason", "")
    if incident.scene.closed:
        return ParsedLine("the incident is closed")
    found = audit.problems(incident, context.now)
    if any(p.blocks and p.kind != "fewer_than_estimate" for p in found):
        advice = "Press F9 to fix that, or type /close! REASON to close anyway."
        raise NotReady(f"Not everyone is accounted for: {audit.in_brief(found)}. {advice}")
    missing = audit.not_found(incident)
    if missing and values.get("all-found") != "yes":
        raise _question_about(missing, len(incident.patients), remark)
    closing = _closing(found, remark, unresolved=0)
    closing.events = [*([audit.all_found(incident)] if missing else []), *closing.events]
    return closing


@GROUP.command(
    "/close! Handed over to the county",
    "Close with patients not accounted for, and say why",
    Param("reason", "The reason", "Handed over to the county", "prose"),
    keywords="force anyway",
)
def close_anyway(context: ParseContext, values: Values) -> ParsedLine:
    if context.incident.scene.closed:
        return ParsedLine("the incident is closed")
    found = audit.problems(context.incident, context.now)
    return _closing(found, values["reason"], sum(problem.blocks for problem in found))


def _question_about(missing: int, found: int, remark: str) -> AmbiguousInput:
    readings = (
        Reading(
            f"close: {found} is everyone, and the size-up was high",
            joined("/close +all-found", remark and quote(remark), by=" "),
        ),
        Reading(
            "stay open, and log that the search goes on",
            f"/log Still searching for {missing} of the {found + missing} in the size-up",
        ),
    )
    question = f"The size-up said {found + missing}, but {found} were found."
    return AmbiguousInput(f"{question} What about the other {missing}?", readings)


def _closing(found: Sequence[audit.Problem], reason: str, unresolved: int) -> ParsedLine:
    despite = f" with {plural(unresolved, 'open problem')}" if unresolved else ""
    text = joined(f"the incident is closed{despite}", reason, by=": ")
    kinds = Counter(problem.kind for problem in found)
    duties = joined(
        *(plural(kinds[kind], *words) for kind, words in _DUTIES.items() if kinds[kind])
    )
    still_open = f"{duties}. F9 lists them, and /wrapup marks them all done"
    riding = kinds["arrival_unconfirmed"]
    warnings = [
        *([f"{plural(riding, 'arrival')} not confirmed. Type /arrived all"] if riding else []),
        *([still_open] if duties else []),
    ]
    return ParsedLine(text, [ev.Closed(reason=reason, problems=unresolved)], warnings=warnings)


@GROUP.command("/reopen", "The incident is not over after all")
def reopen(context: ParseContext, values: Values) -> ParsedLine:
    return ParsedLine(
        "the incident is open", [ev.Reopened()] if context.incident.scene.closed else []
    )
