"""What the words beside a color show: that it is a triage category, or describes something."""

from itertools import takewhile

from mcitui.model import Category
from mcitui.parser import vocabulary
from mcitui.parser.language import clinical
from mcitui.parser.language.spans import FILLERS, GLUE, STOPS, Kind, Span, kinds

_ARTICLES = frozenset({"the", "his", "her", "their", "very", "bright", "dark"})
_SUBJECTS = frozenset({"he", "she", "hes", "shes", "him", "her", "them", "theyre"})
_CUES = kinds(Kind.RETRIAGE, Kind.NOW, Kind.CORRECTION)
AFTER_A_CUE = FILLERS | {Kind.TO, Kind.BREAK, Kind.ARROW}


def category_of(span: Span) -> Category:
    return span.value if isinstance(span.value, Category) else Category.BLACK


def standing_out(span: Span) -> int:
    """How much a color looks like the category, where a line holds more than one."""
    beside = (span.before(GLUE | {Kind.BREAK}), span.after(FILLERS | {Kind.BREAK}))
    is_by_tag = any(other.is_a(Kind.TAG) for other in beside)
    is_worn = span.before().word in ("in", "wearing") or span.previous.word in clinical.APPEARANCES
    is_complete = not span.next.is_a(Kind.WORD) or span.next.word in clinical.CLINICAL
    is_stated = is_cued(span) and span.previous.word not in ("turned", "turning")
    return 3 * is_stated + 2 * is_by_tag + is_complete - 2 * is_worn - 4 * is_appearance(span)


def is_cued(span: Span) -> bool:
    """`now red`, `red tag`, `upgrade 4869 to red`, `second triage: minor`."""
    subject = span.previous.previous if span.previous.word in ("a", "an", "is") else span.previous
    is_stated = subject.word in _SUBJECTS or any(
        s.word == "triage" for s in span.earlier(kinds(Kind.TAG))
    )
    is_ordered = span.before(AFTER_A_CUE | {Kind.TAG, Kind.AND}).is_a(Kind.RETRIAGE)
    is_after_cue = span.is_a(Kind.NOW) or span.before(AFTER_A_CUE).is_a(*_CUES)
    is_after_cue = is_after_cue or span.before(kinds(Kind.BREAK)).word == "triage"
    is_before_cue = span.next.word in ("now", "tag", "tagged")
    return is_ordered or is_after_cue or is_before_cue or (is_stated and _ends_phrase(span))


def _ends_phrase(span: Span) -> bool:
    return span.next.is_a(Kind.PROFILE, Kind.NUMBER, Kind.NOW, Kind.TAG, *STOPS) or (
        span.previous.word in ("hes", "shes") and not span.next.is_a(Kind.WITH, Kind.AND, Kind.AT)
    )


def cues_of(span: Span) -> list[Span]:
    verb = span.before(AFTER_A_CUE | {Kind.FROM, Kind.TAG})
    is_cue = verb.is_a(Kind.RETRIAGE) or verb.word in ("went", "going", "gone", "goes", "moved")
    beside = [
        s for s in span.stretch().spans if s.is_a(Kind.RETRIAGE, Kind.CORRECTION) and not s.weak
    ]
    return [verb, *beside] if is_cue else beside


def is_appearance(span: Span) -> bool:
    """`red jacket`, `red and swollen`, `delayed cap refill`."""
    after = span.next.next if span.next.is_a(Kind.AND) else span.next
    is_joined = span.next.text == "/" or span.next.is_a(Kind.AND)
    is_paired = is_joined and span.next.next.word in ("swollen", "painful", "blue", "white")
    words = list(takewhile(_is_unknown_word, span.later()))
    is_worn = any(word.word in clinical.BELONGINGS for word in words[:2]) or (
        after.word == "dog" and after.next.is_a(Kind.TAG_WORD)
    )
    is_after_article = span.previous.word in _ARTICLES or (
        span.previous.word == "a" and span.before().is_a(Kind.GOING, Kind.WITH, Kind.FROM, Kind.AT)
    )
    is_of_a_thing = is_after_article and bool(words) and not is_cued(span)
    is_worn = is_worn and span.previous.word not in clinical.CLINICAL
    is_name = span.before(kinds(Kind.BREAK)).word in clinical.TITLES
    is_paired = is_paired or any(
        slash.text in "/-"
        and slash.end == slash.next.start
        and (other.is_a(Kind.CATEGORY) or other.word in clinical.SHADES)
        and other.word != span.word
        and len(other.word) > 1
        for slash, other in ((span.next, span.next.next), (span.previous, span.previous.previous))
    )
    return len(span.word) > 1 and (
        is_paired or is_worn or is_of_a_thing or is_name or after.word in clinical.COLORED_THINGS
    )


def is_of_another(span: Span) -> bool:
    """`his buddy is dead`, `the phone is dead`."""
    earlier = span.earlier(STOPS | {Kind.TAG, Kind.AND, Kind.SAYS})
    return any(other.word in clinical.OTHERS for other in earlier)


def _is_unknown_word(span: Span) -> bool:
    return span.is_a(Kind.WORD) and span.word not in clinical.CLINICAL


def is_bare_age(span: Span) -> bool:
    return span.is_a(Kind.NUMBER) and span.value is not None and span.value <= vocabulary.OLDEST
