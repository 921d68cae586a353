"""For a clause that seems to give no category: is one misspelled, or was one passed over?"""

import re
from collections.abc import Sequence

from mcitui.model import Category, Patient
from mcitui.parser import vocabulary
from mcitui.parser.language import clinical
from mcitui.parser.language.attempt import Attempt
from mcitui.parser.language.color_evidence import category_of, is_bare_age
from mcitui.parser.language.spans import WHOLE, Clause, Kind, Span
from mcitui.parser.words import one_slip_from

_NAMES = ("red", "yellow", "green", "black", "immediate", "delayed", "deceased")


def misspelled_category(
    attempt: Attempt, clause: Clause, known: Sequence[Patient]
) -> Category | None:
    """A word in the category's place that is close to one, or is another agency's."""
    is_triaged = any(patient.category is not Category.UNTRIAGED for patient in known)
    tag = next(iter(clause.every(Kind.TAG)), None)
    spans = tag.later(WHOLE) if tag else clause
    span = next((s for s in spans if s.is_text or s.is_a(Kind.PROFILE, Kind.UNIT)), None)
    if span is None or span.used or span.is_a(Kind.QUOTED, Kind.PROFILE) or len(span.word) < 2:
        return None
    is_before_age = not known and (span.next.is_a(Kind.PROFILE) or is_bare_age(span.next))
    is_placed = span.before().is_a(Kind.TAG, Kind.NOW, Kind.TO) and not span.next.is_text
    is_race = span.word == "white" and span.next.is_a(Kind.PROFILE)
    is_ordinary = span.word in clinical.DESCRIPTION | clinical.NOT_SLIPS or len(span.word) < 3
    is_ordinary = is_ordinary and not (
        (span.word == "rd" and span.previous.is_a(Kind.TAG))
        or (is_before_age and span.word not in clinical.DESCRIPTION)
    )
    category, question = None, f'"{span.text}" is not a category in this plan. Which is meant?'
    if span.word in clinical.UNKNOWN_CATEGORIES and is_placed and not is_race:
        category = attempt.choose(question, [*list(Category)[1:], None], span.text)
    elif near := _name_near(span.word, is_ordinary=is_ordinary) or (
        not (is_triaged or is_ordinary) and _name_shortened_to(span.word)
    ):
        is_plain = near in ("yellow", "green") and not (is_triaged or is_ordinary)
        is_slip = span.word[0] == "r" and not span.text.istitle()  # and no name, as Rod is
        is_plain = is_plain or (near == "red" and is_before_age and is_slip)
        is_meant = is_plain or attempt.confirm(f'Is "{span.text}" {near}?', span.text)
        category = vocabulary.CATEGORIES[near] if is_meant else None
    elif is_before_age and _is_unlisted(span):
        category = attempt.choose(question, [None, *list(Category)[1:]], span.text)
    span.used = category is not None
    return category


def overlooked_category(attempt: Attempt, colors: Sequence[Span]) -> Category | None:
    """A line that holds a color leaves nobody untriaged without a question."""
    for span in () if attempt.doubts else colors:
        is_of_injury = span.next.word in clinical.CLINICAL
        is_of_a_thing = span.next.word in clinical.COLORED_THINGS - {"smoke"}
        is_text = span.used or span.weak or span.negated or is_of_a_thing
        is_letter = (
            span.word in ("r", "y", "g") and not span.next.is_text and span.previous.word != "on"
        )
        is_color = (
            is_letter
            or span.word in ("yellow", "green", "red")
            or (len(span.word) > 2 and not is_of_injury)
        )
        question = f'Is "{span.text}" the triage category?'
        if is_color and not is_text and attempt.confirm(question, span.text):
            span.used = True
            return category_of(span)
    return None


def _name_shortened_to(word: str) -> str:
    """`del` or `dlyd` for delayed."""
    letters = ".*".join(map(re.escape, word.rstrip(".")))
    names = ("yellow", "green", "black", "immediate", "delayed", "minor", "expectant", "deceased")
    return next((name for name in names if len(word) < 6 and re.match(letters, name)), "")


def _name_near(word: str, *, is_ordinary: bool) -> str | None:
    cut_short = (name for name in _NAMES if len(word) > 3 and name.startswith(word))
    return next(cut_short, None) or (None if is_ordinary else one_slip_from(word, _NAMES))


def _is_unlisted(span: Span) -> bool:
    """A word where the color goes, which is not one for a person or an injury."""
    is_listed = span.word in clinical.DESCRIPTION | clinical.PERSONS or span.text.istitle()
    return span.is_a(Kind.WORD) and span.previous.is_a(Kind.TAG) and not is_listed
