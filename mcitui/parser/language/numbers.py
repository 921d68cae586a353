"""Which of a line's numbers are tags, times, counts and units, by the words around them."""

from mcitui.model import Sex
from mcitui.parser.language import clinical, patterns
from mcitui.parser.language.color_evidence import is_bare_age
from mcitui.parser.language.spans import FILLERS, GLUE, MOVES, WHOLE, Clause, Kind, Span, kinds
from mcitui.parser.language.tag_numbers import SEPARATORS, TagFinder, is_quantity
from mcitui.parser.language.unit_numbers import UnitFinder
from mcitui.parser.result import ParseContext
from mcitui.parser.vocabulary import Profile

_SEX_SLIPS: dict[str, Sex] = {
    **dict.fromkeys(("make", "mail", "mael", "mlae", "mal", "mle", "nale", "mam", "mab"), "M"),
    **dict.fromkeys(("femake", "wpman", "womam", "ladie"), "F"),
}
_HURT = frozenset({"hurt", "injured", "wounded", "down"})
_BETWEEN_COUNT_AND_NOUN = kinds(Kind.MORE, Kind.NO_TAG, Kind.FILLER)


def resolve_numbers(context: ParseContext, line: Clause) -> Clause:
    tags, units = TagFinder(context, line), UnitFinder(context.incident, line)
    for span in line:
        _resolve_slip(span)
    for span in line:
        if span.used:
            continue
        if span.is_a(Kind.NUMBER):
            _resolve(span, tags, units)
        elif span.is_a(Kind.TAG) and span.text.isdigit() and is_quantity(span):
            span.become(Kind.NUMBER)
        elif span.word == "bus":
            units.resolve_bus(span)
        elif span.is_a(Kind.PROFILE):
            units.resolve_age_or_unit(span)
        elif span.word in ("a", "an", "another") and span.next.is_a(Kind.CATEGORY):
            span.kinds, span.value = span.kinds | {Kind.COUNT}, 1
        if span.is_a(Kind.WALK_INS) and span.previous.is_a(Kind.COUNT):
            span.become(Kind.WALK_INS)
        if (
            span.is_a(Kind.INBOUND)
            and span.next.is_a(Kind.TO)
            and span.after(GLUE).is_a(Kind.HOSPITAL)
        ):
            span.become(Kind.LEFT)
        if span.word == "left" and span.previous.word in ("bed", "beds"):
            span.become(Kind.FILLER)
        if span.is_a(Kind.TIME) and span.previous.word == "out at":  # and not at a hospital
            span.previous.become(Kind.LEFT)
        if span.is_a(Kind.TAG):
            tags.note(span)
            units.after_tag = True
    return Clause(span for span in line if not span.used)


def _resolve_slip(span: Span) -> None:
    """A real word is a slip only by its place: `make` in `red make 48`, `bf` in `her bf`."""
    before, after = span.previous, span.next
    is_someones = before.word.lstrip("'\u2019") in ("s", "her", "his")
    if span.word == "bf" and (is_someones or after.is_a(Kind.LEFT, Kind.GOING)):
        span.become(Kind.WORD)
        span.word = "boyfriend"
    elif span.word in _SEX_SLIPS and (
        (before.is_a(Kind.CATEGORY, Kind.TAG) and _may_be_an_age(after))
        or (_may_be_an_age(before) and before.before(SEPARATORS).is_a(Kind.CATEGORY, Kind.NUMBER))
    ):
        span.become(Kind.PROFILE, Profile(sex=_SEX_SLIPS[span.word]))


def _may_be_an_age(span: Span) -> bool:
    if isinstance(span.value, Profile):
        return span.value.sex is None
    return is_bare_age(span)


def _resolve(span: Span, tags: TagFinder, units: UnitFinder) -> None:
    if span.word == "2" and span.previous.is_a(Kind.TAG, *MOVES) and span.next.is_a(Kind.HOSPITAL):
        span.become(Kind.TO)
    elif _is_count(span, tags):
        span.become(Kind.COUNT, span.value)
    elif not (_is_about_beds(span) and tags.last is None and _has_beds(span)) and (
        found := tags.tags_of(span)
    ):
        span.become(Kind.TAG, found)
    elif patterns.MILITARY_TIME.fullmatch(span.word) and not is_quantity(span):
        span.become(Kind.TIME, f"@{span.word}")
    else:
        units.resolve_number(span)


def _is_count(span: Span, tags: TagFinder) -> bool:
    """`3 more greens`, `2 pts`, or `red: 2` said of a hospital."""
    if span.value is None or span.previous.is_a(Kind.TAG_WORD) or tags.is_long(span):
        return False
    is_load = span.before().is_a(*MOVES, Kind.WITH) and span.after(SEPARATORS).is_a(
        Kind.TAG, Kind.NUMBER
    )
    if (span.next.is_a(Kind.PROFILE) and span.next.word.endswith("s")) or (
        is_load and span.word.isalpha() and span.value < 10
    ):
        return True
    if span.after().is_a(Kind.STAGED) and span.previous.is_text:  # Victor 1 showed up
        return False
    if span.next.word in _HURT and not (
        tags.last
        or span.previous.is_a(Kind.UNIT)
        or span.next.next.word in clinical.BODY_PARTS
        or any(s.is_a(Kind.PROFILE) for s in span.earlier())
    ):
        span.next.become(Kind.PATIENT)
    noun = span.after(_BETWEEN_COUNT_AND_NOUN)
    if span.value > 1 and not noun.word.endswith("s") and _is_of_one_person(span):
        return False
    if noun.is_a(Kind.PATIENT, Kind.WALK_INS) or span.next.is_a(Kind.MORE, Kind.NO_TAG):
        return span.next.word not in ("pt", "patient", "found", "new") or span.value < 10
    if not noun.is_a(Kind.CATEGORY):
        is_color_first = span.before(SEPARATORS).is_a(Kind.CATEGORY) and tags.last is None
        return is_color_first and _is_about_beds(span)
    if noun.word.endswith("s") or " " in noun.word or not span.word.isdigit():
        return span.value < 100 or noun is span.next
    if span.before(FILLERS | {Kind.BREAK}).is_a(Kind.PROFILE):
        return False
    is_tagged = tags.last or (span.value > 9 and any(tags.is_long(s) for s in span.later(WHOLE)))
    is_age = is_tagged and not span.before(FILLERS).is_a(*MOVES, Kind.WITH)
    is_tag = tags.is_known(span) or tags.fits(span) or span.value >= 100
    return not (span.previous.is_a(Kind.EDGE) or is_age or (is_tag and not _is_about_beds(span)))


def _is_of_one_person(number: Span) -> bool:
    """`woman from upstairs 48 yellow` is one patient."""
    earlier = list(number.earlier(kinds(Kind.AND, Kind.CATEGORY, Kind.COUNT)))
    people = [s.word for s in earlier if s.is_a(Kind.PROFILE) and len(s.word) > 1]
    is_one = bool(people) and not people[0].endswith(("s", "men"))
    return is_one or number.next.word in ("he", "she", "hes", "shes")


def _is_about_beds(span: Span) -> bool:
    earlier = {kind for other in span.earlier(WHOLE) for kind in other.kinds}
    return Kind.HOSPITAL in earlier and Kind.UNIT not in earlier


def _has_beds(span: Span) -> bool:
    """`UIHC availability 0300: red 1`, in which 0300 is no new patient."""
    return span.previous.is_a(Kind.CAPACITY) or span.previous.word == "as of"
