"""What is left of a patient's clause: a description, unless it holds a word that matters."""

from collections.abc import Sequence
from itertools import groupby

from mcitui.model import Patient
from mcitui.parser.language import clinical
from mcitui.parser.language.attempt import Attempt
from mcitui.parser.language.ride_evidence import is_narrative, is_side, is_unnumbered
from mcitui.parser.language.spans import GLUE, STOPS, Clause, Hedge, Kind, Span, kinds
from mcitui.parser.language.tag_numbers import is_quantity, shape
from mcitui.parser.unit_names import kind_named

UNSAID = GLUE | {Kind.BREAK, Kind.NO_TAG, Kind.COUNT, Kind.ESTIMATE}
_LEADING_VERBS = kinds(Kind.GOING, Kind.CORRECTION, Kind.RETRIAGE)  # `has` in `has died`
_NAMES = (Kind.TAG, Kind.UNIT, Kind.HOSPITAL)
_EVENTS = (Kind.CATEGORY, Kind.DIED, Kind.RELEASE, Kind.LEFT, Kind.ARRIVED, Kind.DIVERT)
_CHANGES = (Kind.CORRECTION, Kind.RETRIAGE, Kind.SAME, Kind.MORGUE, Kind.DISMISSED)


def ask_about_leftovers(
    attempt: Attempt, clause: Clause, known: Sequence[Patient], tag: str, *, is_only_a_note: bool
) -> None:
    """A word that could change the record is text only if its phrase shows that it is."""
    if is_narrative(clause, known):
        return
    asked = {doubt.word for doubt in attempt.doubts}
    for span in clause.live(*_NAMES, *_EVENTS, *_CHANGES, Kind.NUMBER):
        is_event = is_only_a_note and bool(known) and not is_side(span) and len(span.word) > 1
        if span.is_a(Kind.NUMBER):
            matters = (
                len(span.word) > 2 and shape(span.text) == shape(tag) and not is_quantity(span)
            )
        elif span.is_a(*_NAMES):
            matters = not span.weak and not (span.is_a(Kind.UNIT) and is_unnumbered(span))
        else:
            matters = is_event and not (span.weak and span.is_a(*_CHANGES))
        if matters and span.hedge is Hedge.NONE and not asked and not _is_explained(span, known):
            question = f'"{span.text}" was not understood here. Keep it only as a note?'
            attempt.insist(question, span.text)
            return


def _is_explained(span: Span, known: Sequence[Patient]) -> bool:
    if (
        span.word in clinical.OTHERS
        or span.before().is_a(Kind.FROM)
        or span.previous.word == "per"
        or span.next.is_a(Kind.SAYS)
    ):
        return True
    if span.is_a(Kind.RELEASE) and (
        span.next.is_text or span.previous.is_text or span.previous.is_a(Kind.UNIT)
    ):
        return True  # it has an object of its own: refused oxygen, tourniquet released
    if span.is_a(Kind.CATEGORY) and all(patient.category is span.value for patient in known):
        return True
    if span.is_a(Kind.UNIT) and kind_named(span.value) == "engine":
        return True
    phrase = (*span.earlier(), *span.later())
    if span.is_a(Kind.NUMBER, Kind.TAG):
        return any(other.word in clinical.OTHERS | clinical.CONDITIONS for other in phrase)
    return any(other.word in clinical.DESCRIPTION or other.is_a(Kind.WISH) for other in phrase)


def description(clause: Clause) -> str:
    """The words that are left, as typed, without those that only joined the ones used."""
    pieces = []
    for is_used, group in groupby(clause, key=lambda span: span.used):
        spans = list(group)
        dropped = UNSAID | _LEADING_VERBS if spans[-1].next.used else UNSAID
        if is_used or all(span.is_a(*dropped) for span in spans):
            continue
        while spans and _trails_used(spans[0]):
            del spans[0]
        while spans and _leads_to_used(spans[-1]):
            del spans[-1]
        pieces.append("".join(" " * (s.start > s.previous.end) + s.prose for s in spans).strip())
    return " ".join(filter(None, pieces))


def _trails_used(span: Span) -> bool:
    is_punctuation = span.is_a(Kind.BREAK) and span.text in ",.;:-/)"
    return is_punctuation or (span.is_a(Kind.TAG_WORD, Kind.AND) and span.previous.used)


def _leads_to_used(span: Span) -> bool:
    after = span.after(GLUE)
    is_link = span.is_a(*GLUE) and after.used and not after.is_a(Kind.OPTION, Kind.ARROW, *STOPS)
    return is_link or (span.is_a(Kind.BREAK) and span.text in ",;:-/(")
