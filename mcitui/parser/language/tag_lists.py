"""Whom each part of a clause is about. `4869 red, 4870 green` has two, `4869 and 4870 red` one."""

from mcitui.parser.language import clinical
from mcitui.parser.language.attempt import Attempt
from mcitui.parser.language.spans import GLUE, MOVES, STOPS, WHOLE, Clause, Kind, Span, kinds, use
from mcitui.parser.language.tag_numbers import SEPARATORS, shape
from mcitui.parser.lookup import is_known_tag, latest_tag
from mcitui.parser.vocabulary import as_number

_OWN_NEWS = kinds(
    Kind.CATEGORY, Kind.PROFILE, Kind.DIED, Kind.RELEASE, Kind.UNIT, Kind.HOSPITAL, Kind.ARRIVED
)
_BEFORE_NEWS = (GLUE | SEPARATORS | MOVES | {Kind.TAG, Kind.RETRIAGE, Kind.NUMBER}) - _OWN_NEWS


def split_by_patient(clause: Clause) -> list[Clause]:
    first, *others = (span for span in clause.every(Kind.TAG) if not _is_listed(span))
    is_color_first = first.before(GLUE).is_a(Kind.CATEGORY)
    is_unit_first = first.before(GLUE | MOVES).is_a(Kind.UNIT)
    starts = []
    for tag in others:
        color, unit = tag.before(GLUE), tag.before(GLUE | MOVES)
        has_news = tag.after(_BEFORE_NEWS).is_a(*_OWN_NEWS)
        if is_color_first and color.is_a(Kind.CATEGORY):
            starts.append(color)
        elif is_unit_first and unit.is_a(Kind.UNIT):
            starts.append(unit)
        elif tag.before().is_a(Kind.BREAK, Kind.AND) or (
            has_news and not tag.before().is_a(Kind.WITH, Kind.NOT)
        ):
            starts.append(_start_of(tag))
    return clause.cut_before(starts)


def _is_listed(tag: Span) -> bool:
    """Whether it continues a list. One that starts a sentence does not."""
    last = tag.before(SEPARATORS)
    is_subject = tag.next.word in ("is", "stays", "needs") and last.before().is_a(Kind.WITH, *MOVES)
    return last.is_a(Kind.TAG) and tag.before().word != "." and not is_subject


def _start_of(tag: Span) -> Span:
    """Where a patient's part begins: at the tag, or at a sentence that gives their age first."""
    ages = [span for span in tag.earlier(WHOLE) if span.is_a(Kind.PROFILE) and not span.weak]
    has_own = any(span.is_a(Kind.PROFILE) for span in tag.later(kinds(Kind.TAG)))
    is_between = len(ages) > 1 and ages[0] in tag.earlier(kinds(Kind.TAG))
    if is_between and not has_own and ages[0].before().word in (".", ";"):
        return ages[0]
    subject = list(tag.earlier(STOPS | {Kind.AND}))
    if (
        tag.previous.word == "is"
        and len(subject) < 5
        and not any(s.is_a(Kind.TAG) for s in subject)
    ):
        return subject[-1]  # mom is 4869, the boy is 4870
    if tag.previous.word in clinical.COMPANIONS:  # and her son 4870
        return tag.previous
    is_introduced = tag.previous.is_a(Kind.TAG_WORD, Kind.PATIENT) or tag.previous.word in (
        "hes",
        "shes",
    )
    return tag.previous if is_introduced else tag


def take_tags(attempt: Attempt, clause: Clause) -> list[str]:
    first, *others = clause.live(Kind.TAG) or clause.every(Kind.TAG)
    spans = [first]
    for span in others:
        if span.before(SEPARATORS) is spans[-1]:
            question = f"Is {span.text} a second patient?"
            if _is_plainly_next(attempt, clause, span) or attempt.confirm(
                question, span.text, forceable=True
            ):
                spans.append(span)
            else:
                span.become(Kind.NUMBER, as_number(span.text))
        elif clause.has(Kind.UNIT, Kind.RELEASE) and span.before().is_a(Kind.WITH, Kind.WORD):
            link = span.previous if span.previous.word in clinical.COMPANIONS else span
            is_plain = link.before(GLUE) is spans[-1]  # 4861 with her son 4863 to UIHC
            if is_plain or attempt.confirm(f"Does this go for {span.text} too?", span.text):
                spans.append(span)
    use(spans)
    tags = (_as_meant(attempt, clause, span, tag) for span in spans for tag in span.value)
    return list(dict.fromkeys(tags))


def _as_meant(attempt: Attempt, clause: Clause, span: Span, tag: str) -> str:
    """A tag that nobody has may be a known one cut short or mistyped, or `T` may stand for tag."""
    incident = attempt.incident
    if span.text[0] == "#" or span.value[1:] or is_known_tag(incident, tag):
        return tag
    if tag[0] == "T" and tag[1:].isdigit() and shape(tag[1:]) == shape(latest_tag(incident)):
        question = f"Is the tag {tag}, or {tag[1:]}?"
        return tag if attempt.confirm(question, span.text, forceable=True) else tag[1:]
    is_moved = clause.has(Kind.UNIT, Kind.HOSPITAL, Kind.RELEASE) and not clause.has(
        Kind.CATEGORY, Kind.PROFILE, Kind.ARROW
    )
    waiting = (patient.tag for patient in incident.patients if patient.waiting) if is_moved else ()
    alike = [known for known in waiting if known.endswith(tag) or sorted(known) == sorted(tag)]
    return attempt.choose(f"No patient has the tag {tag}. Who is meant?", [*alike[:8], tag], tag)


def _is_plainly_next(attempt: Attempt, clause: Clause, span: Span) -> bool:
    """With only a space before it, it may be an age, or a slip of the scanner."""
    last = span.previous
    if not last.is_a(Kind.TAG):
        return True
    if len(span.word) < 3 and span.next.is_a(Kind.CATEGORY, Kind.EDGE):
        return False
    known = [is_known_tag(attempt.incident, tag) for tag in (last.value[-1], span.value[0])]
    return all(known) or (not any(known) and clause.has(Kind.CATEGORY))
