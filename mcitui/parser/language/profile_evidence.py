"""What the words beside an age or a sex show: whose it is, or that it is something else."""

from mcitui.model import Sex
from mcitui.parser.language import clinical
from mcitui.parser.language.spans import FILLERS, STOPS, WHOLE, Clause, Kind, Span
from mcitui.parser.vocabulary import OLDEST, SEXES, Profile

_PRONOUNS: dict[str, Sex] = {
    **dict.fromkeys(("he", "hes", "his", "him"), "M"),
    **dict.fromkeys(("she", "shes", "her"), "F"),
}
_MEN = "dad father grandpa grandfather husband son mr brother uncle groom grandson"
_WOMEN = "mom mother grandma grandmother wife daughter mrs ms miss sister aunt bride waitress"
ROLES: dict[str, Sex] = {
    **dict.fromkeys(clinical.words(_MEN) - {"mrs"}, "M"),
    **dict.fromkeys(clinical.words(_WOMEN), "F"),
}
_SAYS_AN_AGE = frozenset({"hes", "shes", "about", "around", "approx", "approximately", "abt"})
UNITS = clinical.MEASURES - {"in", "g", "l"} | {"%", '"', "'"}
COMPANIONS = clinical.COMPANIONS - clinical.PERSONS


def implied_sex(clause: Clause) -> Sex | None:
    """`we pulled out a woman`, `Mr. Brown`, or a `she` that can be no one else."""
    own = {
        span.value.sex if isinstance(span.value, Profile) else ROLES.get(span.word)
        for span in clause.live(Kind.PROFILE, Kind.WORD)
        if _introduces_patient(span)
    }
    own |= {_PRONOUNS.get(tag.previous.word) for tag in clause.every(Kind.TAG)}
    said = {_PRONOUNS[s.word] for s in clause if s.word in _PRONOUNS}
    if clause.mentions(frozenset({"pregnant", "gravid"})):
        said.add("F")
    is_alone = not clause.mentions(COMPANIONS)
    sexes = own - {None} or (said if is_alone else set())
    return sexes.pop() if len(sexes) == 1 else None


def as_age_or_sex(span: Span) -> Profile:
    if span.is_a(Kind.PROFILE):
        return Profile(sex=SEXES.get(span.word))
    is_age = span.value is not None and span.value <= OLDEST
    is_reading = span.previous.word in clinical.NUMBERED_THINGS or span.next.word in UNITS
    return Profile(float(span.value) if is_age and not is_reading else None)


def is_set_off(span: Span) -> bool:
    return span.previous.word == "," and span.next.is_a(*STOPS)


def is_own_role(span: Span) -> bool:
    """`34 year old mom`, `grandpa 77`, `4869 is the mom`."""
    is_by_age = span.previous.word.endswith("old") or span.after().is_a(Kind.NUMBER)
    is_named = span.previous.word in ("the", "a") or (
        span.next.word == "is" and span.after().is_a(Kind.TAG)
    )
    return span.word in ROLES and (is_by_age or is_named)


def _introduces_patient(span: Span) -> bool:
    """A word for a person, before the tag or the color, that brings in no companion."""
    is_early = any(s.is_a(Kind.TAG, Kind.CATEGORY) for s in span.later(WHOLE))
    is_own = span.word in clinical.TITLES or span.is_a(Kind.PROFILE) or span.previous.is_a(Kind.ALL)
    is_object = any(
        s.is_a(Kind.WITH, Kind.TO, Kind.AT, Kind.FROM, Kind.AND) or s.word.endswith(("ed", "ing"))
        for s in span.earlier(STOPS | {Kind.CATEGORY, Kind.TAG})
    )
    is_doer = span.is_text and span.next.word.endswith(("ed", "ought", "says", "said"))
    is_placed = (is_early and not is_doer) or (is_own and not is_object)
    is_placed = is_placed and not (
        span.is_text and Kind.AND in span.next.kinds | span.previous.kinds
    )
    return len(span.word) > 1 and is_placed and not belongs_to_another(span)


def belongs_to_another(span: Span) -> bool:
    """`with a 6 year old`, `her husband, 64`, `12 year old son`."""
    before = span.before(FILLERS | {Kind.BREAK})
    is_brought = span.previous.word in ("his", "her") or span.before().word in ("with", "w/", "by")
    is_relative = before.word in COMPANIONS and before.previous.word in ("his", "her")
    return is_brought or is_relative or (span.word[0].isdigit() and span.next.word in COMPANIONS)


def is_said_to_be(span: Span) -> bool:
    """`she is 84`, `makes him 32`, `a fella about 60`."""
    before = span.previous
    subject = before.previous if before.word in ("is", "only", "really", "actually") else before
    is_person = subject.word in _PRONOUNS or subject.word in ROLES or subject.is_a(Kind.PROFILE)
    return (
        is_person or before.word in _SAYS_AN_AGE or (before.word == "is" and subject.is_a(Kind.TAG))
    )


def is_explained(number: Span) -> bool:
    """`gcs 12`, `40 ft`, `20 minutes`, `row 14`, `12 stitches`."""
    before, after = number.previous, number.next
    things = UNITS | clinical.DURATIONS | COMPANIONS
    return (
        before.word in clinical.NUMBERED_THINGS | clinical.CARE
        or after.word in things
        or before.is_a(Kind.AT, Kind.WITH, Kind.TO, Kind.FROM, Kind.ARROW, Kind.TAG_WORD)
        or (
            number.is_a(Kind.NUMBER)
            and after.is_text
            and after.word.endswith("s")
            and after.word not in clinical.BODY_PARTS
        )
    )
