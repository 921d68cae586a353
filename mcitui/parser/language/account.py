"""What is left of a patient's clause: a description, unless it holds a word that matters."""

from collections.abc import Sequence
from itertools import groupby, islice

from mcitui.model import Patient
from mcitui.parser.language import clinical
from mcitui.parser.language.attempt import Attempt
from mcitui.parser.language.private_rides import carries_patient, is_the_patient
from mcitui.parser.language.ride_evidence import (
    is_about_another,
    is_narrative,
    is_side,
    is_unnumbered,
)
from mcitui.parser.language.spans import GLUE, STOPS, TEXT, WHOLE, Clause, Kind, Span, kinds
from mcitui.parser.language.tag_numbers import TAG_LIKE, is_quantity, shape
from mcitui.parser.patient_line import UNTAGGED
from mcitui.parser.unit_names import kind_named
from mcitui.parser.words import one_slip_from, unit_key

UNSAID = GLUE | {Kind.BREAK, Kind.NO_TAG, Kind.COUNT, Kind.ESTIMATE}
_LEADING_VERBS = kinds(Kind.GOING, Kind.CORRECTION, Kind.RETRIAGE)  # `has` in `has died`
_NEARBY = 4  # words
_GRAVE_VERBS = ("died", "dead", "expired", "refused", "released", "arrived", "upgraded", "signed")
_UNCHANGED = frozenset({"unchanged", "no change", "remains", "same", "no", "not"})
_WRONG = frozenset({"wrong", "incorrect", "typo"})
_NAMES = (Kind.TAG, Kind.UNIT, Kind.HOSPITAL)
_EVENTS = (Kind.CATEGORY, Kind.DIED, Kind.RELEASE, Kind.LEFT, Kind.ARRIVED, Kind.DIVERT)
_CHANGES = (Kind.CORRECTION, Kind.RETRIAGE, Kind.SAME, Kind.MORGUE, Kind.DISMISSED)


def ask_about_leftovers(
    attempt: Attempt, clause: Clause, known: Sequence[Patient], tag: str, *, is_only_a_note: bool
) -> None:
    """A word that could change the record is text only if its phrase shows that it is."""
    if is_narrative(clause, known) and tag != UNTAGGED:
        return
    is_second = any(span.previous.is_a(Kind.AND) for span in clause.every(Kind.TAG)[:1])
    if is_second and clause.has(Kind.UNIT) and (someone := clause.live(Kind.PROFILE)):
        attempt.insist(f'"{someone[0].text}" has no tag here. Record only {tag}?', someone[0].text)
    live = clause.live(*_NAMES, *_EVENTS, *_CHANGES, *TEXT)
    hedged = [s for s in clause.every(Kind.NUMBER) if s.hedge and not s.used and len(s.word) > 3]
    for span in () if attempt.doubts else (*live, *hedged):
        if span.is_a(Kind.NUMBER):
            is_a_new_value = span.next.is_a(*STOPS) and clause.mentions(_WRONG) and bool(known)
            matters = _is_like_a_tag(span, tag) or is_a_new_value
        elif span.is_a(*_NAMES):
            is_refusing = span.after().is_a(Kind.NOT, Kind.FULL)
            matters = not (span.weak or span.hedge or is_refusing or _is_explained(span, known))
        elif not (is_only_a_note and known):
            matters = False
        elif span.is_text:
            matters = not span.hedge and _is_garbled_event(span)
        else:
            matters = not (span.hedge or _is_explained(span, known))
        if matters:
            attempt.insist(f'"{span.text}" was not understood. Keep it only as a note?', span.text)
            return


def _is_like_a_tag(number: Span, tag: str) -> bool:
    if tag == UNTAGGED:
        return bool(TAG_LIKE.fullmatch(number.word)) and not is_quantity(number)
    is_alike = len(number.word) > 2 and shape(number.text) == shape(tag) and not is_quantity(number)
    is_near = number.word[0] == tag[0].lower() and number.next.is_a(*STOPS)
    is_reading = (
        len(number.word) == 3 and (number.previous.is_text or number.next.is_text) and not is_near
    )
    is_anothers = number.stretch().left.word in clinical.OTHERS and number.next.is_a(*STOPS)
    return is_alike and not (is_reading or is_anothers)


def _is_garbled_event(word: Span) -> bool:
    """`dided` or `refsed`, with no other word to explain it."""
    is_ordinary = word.word in clinical.DESCRIPTION or word.word in clinical.NOT_SLIPS
    alike = (verb for verb in _GRAVE_VERBS if verb[:2] == word.word[:2])
    return not (is_ordinary or word.is_a(Kind.QUOTED)) and bool(one_slip_from(word.word, alike))


def _is_explained(span: Span, known: Sequence[Patient]) -> bool:
    """By the word on either side of it, or because it changes nothing."""
    stretch = span.stretch()
    if span.is_a(Kind.TAG):
        return bool({span.before(GLUE).word, span.after().word} & clinical.OTHERS)
    if span.is_a(Kind.UNIT) and known and all(p.unit == unit_key(span.value) for p in known):
        return True
    if span.is_a(Kind.UNIT) and (is_unnumbered(span) or kind_named(span.value) == "engine"):
        return True
    is_carried = any(s.is_a(Kind.WITH) and is_the_patient(s.next) for s in span.later())
    if span.is_a(Kind.UNIT) and is_carried and not span.next.is_a(Kind.WITH):
        return False
    if span.is_a(Kind.LEFT) and span.next.is_a(Kind.TAG) and carries_patient(span):
        return all(patient.leg for patient in known)
    if span.word.endswith("home") and span.previous.is_a(Kind.TAG):  # let 4869 go home
        return False
    if span.word == "loose" and any(s.word == "cut" for s in span.earlier()):
        return span.next.is_a(Kind.FROM)
    is_source = (
        span.before().is_a(Kind.FROM) or span.previous.word == "per" or span.next.is_a(Kind.SAYS)
    )
    is_ordinary = len(span.word) == 1 or is_side(span) or span.word in clinical.OTHERS
    if (
        is_source
        or is_ordinary
        or (span.weak and (span.is_a(*_CHANGES) or not stretch.stands_alone))
    ):
        return True
    if span.previous.word == "triage" or span.next.is_a(Kind.NOT):
        return True
    if span.is_a(Kind.RETRIAGE) and any(
        s.word in _UNCHANGED for s in (*span.earlier(WHOLE), *span.later(WHOLE))
    ):
        return True
    if span.is_a(Kind.LEFT) and all(patient.leg for patient in known):
        return True
    if span.is_a(Kind.RELEASE) and " " not in span.word:  # refused oxygen, tourniquet released
        has_subject = (
            span.previous.is_text and span.previous.word not in ("fine", "good")
        ) or span.previous.is_a(Kind.UNIT)
        return (
            has_subject
            or span.next.is_text
            or span.next.word in ("to", "from", "the", "a", "an", "c")
        )
    is_shade = span.previous.text in "/-" and span.previous.previous.end == span.previous.start
    if span.is_a(Kind.CATEGORY) and (
        (is_shade and not span.previous.previous.used)
        or span.next.is_text
        or all(p.category is span.value for p in known)
    ):
        return True
    nearby = [*islice(span.earlier(), _NEARBY), *islice(span.later(), _NEARBY)]
    is_destination = span.is_a(Kind.HOSPITAL) and span.before().is_a(Kind.TO)
    if is_destination and is_about_another(span):
        return True
    ordinary = clinical.CIRCUMSTANCES | clinical.OTHERS if is_destination else clinical.DESCRIPTION
    return any(other.word in ordinary or other.is_a(Kind.WISH) for other in nearby)


def description(clause: Clause) -> str:
    """The words that are left, as typed, without those that only joined the ones used."""
    pieces = []
    for is_used, group in groupby(clause, key=lambda span: span.used):
        spans = list(group)
        dropped = UNSAID | _LEADING_VERBS if spans[-1].next.used else UNSAID
        if is_used or all(span.is_a(*dropped) for span in spans):
            continue
        if spans[0].start == spans[0].previous.end and spans[0].word.strip("'\u2019") == "s":
            spans.insert(0, spans[0].previous)  # 4869's wife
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
