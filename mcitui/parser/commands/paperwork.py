"""The activity log, the after-action checklist, and closing."""

from functools import partial

from mcitui.common.errors import InputError
from mcitui.common.text import joined, listed, plural
from mcitui.incident import events as ev
from mcitui.parser import words
from mcitui.parser.commands.params import REPLACES, replaced
from mcitui.parser.commands.spec import Group, Param, Values, key
from mcitui.parser.result import ParseContext, ParsedLine
from mcitui.rules.audit import problems

GROUP = Group("Log and demobilization")

_ANSWERS = {"y": "yes", "yes": "yes", "n": "no", "no": "no", "na": "n/a", "n/a": "n/a"}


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
    number = len(context.incident.scene.every(ev.PeriodBegun)) + 2
    return ParsedLine(f"operational period {number} begins", [ev.PeriodBegun()])


@GROUP.command(
    "/answer well Staging was quick",
    "Answer a question of the After-Action Checklist",
    Param("question", "The question", "well", choices=lambda i: [q.key for q in i.plan.questions]),
    Param("answer", "The answer (- clears it)", "yes, no, or a few words", "prose"),
)
def answer(context: ParseContext, values: Values) -> ParsedLine:
    questions = {each.key: each for each in context.incident.plan.questions}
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
    key("owner", "Who will see to it", "J. Ortiz"),
    key("due", "By when", "2027-01-15"),
    REPLACES,
    keywords="hotwash debrief improve",
)
def lesson(context: ParseContext, values: Values) -> ParsedLine:
    owner, due = values.get("owner", ""), values.get("due", "")
    event = ev.LessonNoted(text=values["text"], owner=owner, due=due)
    text = joined(f"lesson: {values['text']}", owner, due and f"due {due}")
    return ParsedLine(text, [event, *replaced(context, values, ev.LessonNoted)])


def _close(context: ParseContext, values: Values, *, anyway: bool) -> ParsedLine:
    if context.incident.scene.closed:
        return ParsedLine("the incident is closed")
    open_ = [each for each in problems(context.incident, context.now) if each.blocks]
    if open_ and not anyway:
        first = listed((each.text for each in open_), 2)
        advice = "Fix them in Demob (F9), or type /close! REASON."
        raise InputError(f"{plural(len(open_), 'open problem')}: {first}. {advice}")
    reason = values.get("reason", "")
    despite = f" with {plural(len(open_), 'open problem')}" if open_ else ""
    text = f"the incident is closed{despite}" + (f": {reason}" if reason else "")
    return ParsedLine(text, [ev.Closed(reason=reason, problems=len(open_))])


@GROUP.command(
    "/close",
    "Demobilize, once everyone is accounted for",
    Param("reason", "A closing remark", "All patients accounted for", "prose", optional=True),
    keywords="end finish done",
)
def close(context: ParseContext, values: Values) -> ParsedLine:
    return _close(context, values, anyway=False)


@GROUP.command(
    "/close! Handed over to the county",
    "Demobilize with problems open, and say why",
    Param("reason", "The reason", "Handed over to the county", "prose"),
    keywords="force",
)
def close_anyway(context: ParseContext, values: Values) -> ParsedLine:
    return _close(context, values, anyway=True)


@GROUP.command("/reopen", "The incident is not over after all")
def reopen(context: ParseContext, values: Values) -> ParsedLine:
    return ParsedLine(
        "the incident is open", [ev.Reopened()] if context.incident.scene.closed else []
    )
