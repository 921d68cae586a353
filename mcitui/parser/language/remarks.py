"""Lines about no patient, unit or hospital: requests, and remarks for the log."""

import re

from mcitui.common.errors import InputError
from mcitui.common.text import joined
from mcitui.parser.hospital_names import name_words
from mcitui.parser.language import clinical
from mcitui.parser.language.attempt import Attempt
from mcitui.parser.language.lexicon import expand
from mcitui.parser.language.person_names import is_person
from mcitui.parser.language.phrases import COMMAND_LINES
from mcitui.parser.language.spans import GLUE, Clause, Kind
from mcitui.parser.patient_line import Step
from mcitui.parser.words import quote_always

_AMBULANCES = frozenset(
    {"ambulance", "ambulances", "amb", "ambs", "rigs", "units", "medics", "squads"}
)
_COMMAND_LINES = {words: line for line, table in COMMAND_LINES.items() for words in expand(table)}
_PLAN_CHANGE = re.compile(r"(?i)(?:change|switch) (?:the )?(?:plan|county) to (\w[\w ]*)")
_INTRODUCTION = re.compile(
    r"(?i:i['\u2019]?m|i am|my name is) ([A-Z][^\W\d_]+ [A-Z][\w'-]+)"
    r"(?:,? (?i:(transport|triage|treatment|staging)[a-z ]*))?\.?"
)
_POSITION = r"((?i:ic|incident commander|command|triage|treatment|staging))(?i: officer| leader)?"
_PERSON = r"((?:[^\W\d]+\.? ){1,2}[^\W\d][\w'-]+)"
_ASSIGNMENT = re.compile(rf"{_POSITION} is {_PERSON}\.?|{_PERSON} (?:is|has) {_POSITION}\.?")
_INCIDENT_NAME = re.compile(
    r"(?i)(?:incident name(?: is|:)?|(?:name|call) (?:this|the) incident) (.+)"
)
# These say what has happened, so they may share a line with a remark.
_STATEMENTS = frozenset(COMMAND_LINES) - {"/undo", "/print", "/plan"}
_NO_TAG = "Start with the tag, as in 4869 r 34f, or ? for none. Commands start with /."


def whole_line_command(line: str) -> str:
    """The command for `triage complete`, or for `log` without its slash."""
    word, _, rest = line.partition(" ")
    if word.lower().rstrip(":") == "log" and rest:
        return f"/log {rest}"
    if plan := _PLAN_CHANGE.fullmatch(line):
        return f"/plan {plan[1]}"
    if (job := _ASSIGNMENT.fullmatch(line)) and is_person(name := job[2] or job[3]):
        position = (job[1] or job[4]).lower()
        return f"/assign {'ic' if 'command' in position else position} {quote_always(name)}"
    if title := _INCIDENT_NAME.fullmatch(line):
        return f"/set name {quote_always(title[1])}"
    if me := _INTRODUCTION.fullmatch(line):
        return joined("/me", me[1], me[2] and f"position={quote_always(me[2])}", by=" ")
    return _COMMAND_LINES.get(" ".join(name_words(line)), "")


def fit_request(attempt: Attempt, clause: Clause) -> list[Step]:
    """`need 5 more ambulances`. Anything else that the line says is logged beside it."""
    counts = [s for s in clause.every(Kind.COUNT, Kind.NUMBER) if isinstance(s.value, int)]
    if (
        not clause.has(Kind.REQUEST)
        or len(counts) != 1
        or any(s.negated for s in (*counts, *clause.every(Kind.REQUEST)))
    ):
        return []
    count, what = counts[0], counts[0].after(GLUE)
    is_asked = count.before(GLUE).is_a(Kind.REQUEST) or clause[-1].is_a(Kind.REQUEST)
    if (
        not is_asked
        or clause.has(Kind.IF)
        or not count.value
        or not what.is_a(Kind.WORD, Kind.UNIT, Kind.UNIT_KIND)
    ):
        return []
    if what.word in clinical.MEASURES - _AMBULANCES:
        return []
    nouns = [what]
    while what.is_a(Kind.WORD) and nouns[-1].next.is_a(Kind.WORD) and len(nouns) < 2:
        nouns.append(nouns[-1].next)
    name = "ambulance" if what.word in _AMBULANCES else attempt.text_of(nouns)
    eta = next((f"eta={s.value}" for s in clause.every(Kind.ETA)), "")
    steps: list[Step] = [joined("/request", count.value, quote_always(name), eta, by=" ")]
    says_more = any(
        (s.is_text or s.is_a(Kind.UNIT, Kind.UNIT_KIND))
        and s not in (count, *nouns)
        and s.word not in _AMBULANCES
        for s in clause
    )
    return (
        [*steps, log_line(attempt.text_of(clause))]
        if says_more or clause.has(Kind.HOSPITAL)
        else steps
    )


def fit_declaration(attempt: Attempt, clause: Clause) -> list[Step]:
    """`we are going to 3rd alarm`, or `I am declaring an MCI`."""
    if clause.has(Kind.WISH, Kind.IF, Kind.NOT, Kind.WHEN):
        return []
    said = f" {' '.join(name_words(attempt.text_of(clause)))} "
    steps: list[Step] = (
        ["/mci declared"] if re.search(r" declar\w+ .*mci | mci .*declared ", said) else []
    )
    if re.search(r" (going to|upgrad|declar|strik|struck|rais|activat)", said):
        levels = attempt.incident.plan.levels
        named = [level for level in levels if f" {' '.join(name_words(level.name))} " in said]
        steps += [f"/alarm {quote_always(level.name)}" for level in named[-1:]]
    return steps


def fit_remark(attempt: Attempt, clause: Clause, *, is_whole_line: bool) -> list[Step]:
    """A remark is logged, unless it may be about a patient whose tag was left out."""
    text = attempt.text_of(clause).strip(" ,;")
    commands = [whole_line_command(part) for part in re.split("[,.;] ", text)]
    if is_whole_line and any(command in _STATEMENTS for command in commands):
        return [log_line(text), *(command for command in commands if command in _STATEMENTS)]
    names = [
        s
        for s in clause.live(Kind.UNIT, Kind.HOSPITAL)
        if not (s.weak or s.hedge or s.after().is_a(Kind.SAYS))
    ]
    is_poll = clause.has(Kind.HOSPITAL) and any(
        s.is_a(Kind.COUNT, Kind.NUMBER) and s.next.is_a(Kind.CATEGORY) for s in clause
    )
    if names and (is_poll or not is_whole_line) and not attempt.doubts:
        attempt.insist(f'"{text}" was not understood. Only log it?', names[0].text)
    if is_whole_line and not attempt.doubts:
        if len(text.split()) < 2:
            raise InputError(f'"{clause[0].text}" is not a tag. {_NO_TAG}', word=clause[0].text)
        news = clause.live(Kind.STAGED, Kind.INBOUND, Kind.UNIT_KIND)
        statuses = [span for span in news if not (span.weak or span.hedge)]
        if statuses and any(
            s.is_a(Kind.NUMBER, Kind.COUNT)
            and s.start < statuses[0].start
            and (s.previous.is_text or s.previous.is_a(Kind.HOSPITAL))
            for s in clause
        ):
            attempt.insist(
                "Is a unit checking in? Type /unit and its name, or log the line as it is."
            )
        elif _may_be_about_a_patient(clause):
            question = "Which patient is this about? Start with the tag, or log the line as it is."
            if not attempt.confirm(question):
                raise InputError(_NO_TAG)
    return [log_line(text)]


def log_line(text: str) -> str:
    return f"/log {quote_always(text)}"


def _may_be_about_a_patient(clause: Clause) -> bool:
    if any(
        span.is_a(Kind.NUMBER)
        and len(span.word) > 3
        and span.word.isdigit()
        and not span.previous.is_a(Kind.AT, Kind.WITH)
        and (not span.next.is_text or clause.has(Kind.PROFILE))
        for span in clause
    ):
        return True
    colors = [
        s
        for s in clause.live(Kind.CATEGORY)
        if len(s.word) > 1 and not s.next.is_a(Kind.WORD, Kind.TAG_WORD)
    ]
    people = [s for s in clause.live(Kind.PROFILE) if not s.weak]
    is_counted = any(s.next.is_a(Kind.MORE, Kind.PATIENT) for s in clause.live(Kind.COUNT))
    if (
        colors and (people or clause.has(Kind.NUMBER, Kind.PATIENT)) and not clause.has(Kind.TOTAL)
    ) or (
        (colors or people or is_counted)
        and any(s.word.startswith("tag") or s.is_a(Kind.NO_TAG) for s in clause)
    ):
        return True
    if clause.mentions(clinical.SCENE_WORDS) or clause.has(Kind.NOT, Kind.WISH):
        return False
    events = (Kind.RETRIAGE, Kind.DIED, Kind.RELEASE, Kind.CORRECTION, Kind.OPTION)
    is_event = any(
        not (span.weak or span.hedge or span.stretch().left.is_text or span.stretch().right.is_text)
        for span in clause.every(*events)
    )
    words = clause.every(Kind.WORD)
    return (
        is_event
        or (
            not words
            and clause.has(Kind.CATEGORY, Kind.LEFT, Kind.ARRIVED, Kind.PROFILE)
            and not clause.has(Kind.WISH, Kind.TOTAL, Kind.ALL)
        )
        or 2 * sum(span.word in clinical.CLINICAL for span in words) > len(words)
    )
