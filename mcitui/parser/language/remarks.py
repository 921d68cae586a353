"""Lines about no patient, unit or hospital: requests, and remarks for the log."""

import re

from mcitui.common.errors import InputError
from mcitui.common.text import joined
from mcitui.parser.hospital_names import name_words
from mcitui.parser.language import clinical
from mcitui.parser.language.attempt import Attempt
from mcitui.parser.language.spans import GLUE, Clause, Kind
from mcitui.parser.language.statements import parts_of, statements_in
from mcitui.parser.patient_line import Step
from mcitui.parser.words import quote_always

_AMBULANCES = frozenset(
    {"ambulance", "ambulances", "amb", "ambs", "rigs", "units", "medics", "squads"}
)
_NO_TAG = "Start with the tag, as in 4869 r 34f, or ? for none. Commands start with /."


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
    is_raised = re.search(r" (going to|upgrad|declar|strik|struck|rais|activat)", said)
    for level in reversed(attempt.incident.plan.levels):
        before, name, after = said.partition(f" {' '.join(name_words(level.name))} ")
        if name and (is_raised or (not before and after[:4] in ("", "per ", "now "))):
            return [*steps, f"/alarm {quote_always(level.name)}"]
    return steps


def fit_remark(attempt: Attempt, clause: Clause, *, is_whole_line: bool) -> list[Step]:
    """A remark is logged, unless it may be about a patient whose tag was left out."""
    text = attempt.text_of(clause).strip(" ,;")
    if is_whole_line and (commands := statements_in(text)):
        is_all_said = len(commands) == len(parts_of(text))
        return [*([] if is_all_said else [log_line(text)]), *commands]
    names = [
        s
        for s in clause.live(Kind.UNIT, Kind.HOSPITAL)
        if not (s.weak or s.hedge or s.after().is_a(Kind.SAYS))
    ]
    is_poll = clause.has(Kind.HOSPITAL) and any(
        s.is_a(Kind.COUNT, Kind.NUMBER) and s.next.is_a(Kind.CATEGORY) for s in clause
    )
    is_ride = clause.has(Kind.PATIENT) and any(s.before().is_a(Kind.TO) for s in names)
    if names and (is_poll or is_ride or not is_whole_line) and not attempt.doubts:
        attempt.insist(f'"{text}" was not understood. Only log it?', names[0].text)
    if is_whole_line and not attempt.doubts:
        if len(text.split()) < 2:
            raise InputError(f'"{clause[0].text}" is not a tag. {_NO_TAG}', word=clause[0].text)
        news = clause.live(Kind.STAGED, Kind.INBOUND, Kind.UNIT_KIND)
        statuses = [span for span in news if not (span.weak or span.hedge)]
        if statuses and any(
            s.is_a(Kind.NUMBER, Kind.COUNT)
            and (s.start < statuses[0].start or s.previous.previous is statuses[-1])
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
