"""The activity log, the after-action checklist, and closing."""

from functools import partial

from mcitui import events as ev
from mcitui.entry import words
from mcitui.entry.command import Group, Param, Values, key
from mcitui.entry.commands.params import REPLACES, replaced
from mcitui.entry.reading import Context, Reading
from mcitui.errors import Refusal
from mcitui.rules.audit import problems
from mcitui.text import joined, listed, plural

GROUP = Group("Log and demobilization")

_ANSWERS = {"y": "yes", "yes": "yes", "n": "no", "no": "no", "na": "n/a", "n/a": "n/a"}


@GROUP.command(
    "/log Second landing zone opened",
    "A notable activity for the ICS 214",
    Param("text", "What happened", "Second landing zone opened", "prose"),
    REPLACES,
    keywords="note write",
)
def log(context: Context, values: Values) -> Reading:
    events = [ev.Logged(text=values["text"]), *replaced(context, values, ev.Logged)]
    return Reading(f"log: {values['text']}", events)


@GROUP.command("/period", "The next operational period begins", keywords="shift")
def period(context: Context, values: Values) -> Reading:
    number = len(context.incident.scene.every(ev.PeriodBegun)) + 2
    return Reading(f"operational period {number} begins", [ev.PeriodBegun()])


@GROUP.command(
    "/answer well Staging was quick",
    "Answer a question of the After-Action Checklist",
    Param("question", "The question", "well", choices=lambda i: [q.key for q in i.plan.questions]),
    Param("answer", "The answer (- clears it)", "yes, no, or a few words", "prose"),
)
def answer(context: Context, values: Values) -> Reading:
    questions = {each.key: each for each in context.incident.plan.questions}
    question = questions[values.read("question", partial(words.read_choice, choices=questions))]
    text = "" if values["answer"] == "-" else values["answer"]
    if question.kind == "yes-no":
        text = _ANSWERS.get(text.lower(), text)
    event = ev.QuestionAnswered(question=question.key, answer=text)
    return Reading(f"{question.text} {text or 'Left blank'}", [event])


@GROUP.command(
    '/lesson Carry more tags owner="J. Ortiz" due=2027-01-15',
    "A hot-wash note",
    Param("text", "The lesson", "Carry more tags", "prose"),
    key("owner", "Who will see to it", "J. Ortiz"),
    key("due", "By when", "2027-01-15"),
    REPLACES,
    keywords="hotwash debrief improve",
)
def lesson(context: Context, values: Values) -> Reading:
    owner, due = values.get("owner", ""), values.get("due", "")
    event = ev.LessonNoted(text=values["text"], owner=owner, due=due)
    text = joined(f"lesson: {values['text']}", owner, due and f"due {due}")
    return Reading(text, [event, *replaced(context, values, ev.LessonNoted)])


def _close(context: Context, values: Values, *, anyway: bool) -> Reading:
    if context.incident.scene.closed:
        return Reading("the incident is closed")
    open_ = [each for each in problems(context.incident, context.now) if each.blocks]
    if open_ and not anyway:
        first = listed((each.text for each in open_), 2)
        advice = "Mend them in Demob (F9), or type /close! REASON."
        raise Refusal(f"{plural(len(open_), 'open problem')}: {first}. {advice}")
    reason = values.get("reason", "")
    despite = f" with {plural(len(open_), 'open problem')}" if open_ else ""
    text = f"the incident is closed{despite}" + (f": {reason}" if reason else "")
    return Reading(text, [ev.Closed(reason=reason, problems=len(open_))])


@GROUP.command(
    "/close",
    "Demobilize, once everyone is accounted for",
    Param("reason", "A closing remark", "All patients accounted for", "prose", optional=True),
    keywords="end finish done",
)
def close(context: Context, values: Values) -> Reading:
    return _close(context, values, anyway=False)


@GROUP.command(
    "/close! Handed over to the county",
    "Demobilize with problems open, and say why",
    Param("reason", "The reason", "Handed over to the county", "prose"),
    keywords="force",
)
def close_anyway(context: Context, values: Values) -> Reading:
    return _close(context, values, anyway=True)


@GROUP.command("/reopen", "The incident is not over after all")
def reopen(context: Context, values: Values) -> Reading:
    return Reading("the incident is open", [ev.Reopened()] if context.incident.scene.closed else [])
