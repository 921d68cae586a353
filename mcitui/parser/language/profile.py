"""The age and sex that a clause gives its patients."""

from collections.abc import Sequence

from mcitui.common.errors import InputError
from mcitui.common.text import profile_text
from mcitui.model import Patient, Sex
from mcitui.parser import vocabulary
from mcitui.parser.details import Details
from mcitui.parser.language import clinical
from mcitui.parser.language.attempt import Attempt
from mcitui.parser.language.spans import FILLERS, GLUE, STOPS, Clause, Kind, Span, use
from mcitui.parser.vocabulary import OLDEST, Profile

_NOT_AN_AGE = frozenset({"pregnant", "preg", "gestation", "ago", "along", "postpartum", "post"})
_FIELDS = frozenset({"age", "sex", "gender"})
_PRONOUNS: dict[str, Sex] = {"he": "M", "hes": "M", "she": "F", "shes": "F"}
_DESCRIBING = frozenset(
    {
        "white",
        "black",
        "asian",
        "hispanic",
        "caucasian",
        "aa",
        "elderly",
        "young",
        "old",
        "kid",
        "child",
        "teen",
        "teenage",
        "toddler",
        "infant",
        "baby",
        "peds",
        "ped",
        "pediatric",
        "driver",
        "passenger",
        "pregnant",
        "unknown",
        "unk",
    }
)


def take_profile(
    attempt: Attempt, clause: Clause, known: Sequence[Patient], details: Details
) -> None:
    age: float | None = None
    sex: Sex | None = None
    is_correction = clause.has(Kind.CORRECTION) or clause.mentions(_FIELDS)
    is_opening = True  # no description has begun
    for span in clause:
        is_opening = is_opening or (span.used and span.is_a(Kind.TAG))
        if span.used or span.is_a(Kind.OPTION):
            continue
        profile = _profile_of(span, known, is_opening)
        if is_opening and age is None and not profile and span.is_a(Kind.NUMBER) and not known:
            if span.word in tuple("123456789") and span.next.is_a(Kind.WORD):
                details.hints.append(f'"{span.text}" is read as text; a child is {span.text}y')
        if profile is None or (
            span.hedge and not span.negated and not span.previous.is_a(Kind.WISH)
        ):
            is_race = span.word in _DESCRIBING and span.next.is_a(
                Kind.PROFILE, Kind.NUMBER, Kind.BREAK
            )
            is_opening = is_opening and (is_race or not span.is_text)
        elif span.negated:
            is_correction = span.used = span.before(GLUE).used = bool(known) and is_opening
        elif (profile.age is None or age is None) and not (
            profile.sex and sex and profile.sex != sex
        ):
            if is_opening or _is_late_but_theirs(span, profile, known):
                _check_possible(span, profile)
                age, sex = age if profile.age is None else profile.age, sex or profile.sex
                span.used = True
                if not known:  # she is 81
                    sex = (
                        sex
                        or _PRONOUNS.get(span.previous.word)
                        or _PRONOUNS.get(span.previous.previous.word)
                    )
                is_stated = (
                    span.previous.word in ("is", "a")
                    and span.before().is_a(Kind.TAG)
                    and span.next.is_a(Kind.EDGE)
                )
                is_correction = (
                    is_correction or span.word.startswith("age") or (is_stated and None in profile)
                )
                use(s for s in (span.before(GLUE),) if s.word in _FIELDS)
        elif span.previous.used and age and profile.age and profile.age < 1 <= age and not known:
            age, sex, span.used = round(age + profile.age, 1), sex or profile.sex, True  # 2yr 6mo
        elif is_opening and known and span.before(GLUE).used and span.previous.is_a(Kind.TO):
            age, sex = age if profile.age is None else profile.age, profile.sex or sex
            is_correction = span.used = True  # `age 34 to 43`
    _set(attempt, clause, known, details, Profile(age, sex), is_correction)


def _profile_of(span: Span, known: Sequence[Patient], is_opening: bool) -> Profile | None:
    after = span.next
    if span.word in _FIELDS:
        span.become(Kind.CORRECTION if known else Kind.FILLER)
        return None
    if span.is_a(Kind.PROFILE):
        profile = (
            span.value if isinstance(span.value, Profile) else vocabulary.as_profile(span.word)
        )
        is_aged = all(patient.age is not None for patient in known) and bool(known)
        if span.weak and (
            after.word in _NOT_AN_AGE
            or (is_aged and after.is_text and not (profile and profile.sex))
        ):
            return None
        return profile
    if not (is_opening and span.is_a(Kind.NUMBER)) or span.value is None or span.value > OLDEST:
        return None
    if span.previous.is_a(Kind.EDGE) and not after.is_a(Kind.PROFILE, Kind.CATEGORY, *STOPS):
        return None
    if after.word == "y" and not after.used:
        after.used = True
    elif after.is_text or after.word in ("%", '"', "'") or after.is_a(Kind.COUNT):
        is_aged = any(patient.age is not None for patient in known)
        is_after_sex = span.previous.is_a(Kind.PROFILE) and not after.word.endswith("s")
        is_after_sex = is_after_sex and after.word in clinical.BODY_PARTS | {"fell", "burn"}
        is_measure = after.word in clinical.MEASURES or not after.is_text
        is_child = span.previous.word in ("boy", "girl", "kid", "child") or is_after_sex
        if is_aged or is_measure or (span.value < 10 and not is_child):
            return None
    if span.previous.is_a(Kind.ARROW, Kind.AT, Kind.WITH, Kind.FROM) or (
        not span.word.isdigit() and span.value < 2
    ):
        return None
    return Profile(float(span.value))


def _is_late_but_theirs(span: Span, profile: Profile, known: Sequence[Patient]) -> bool:
    """An age after the description has begun is the patient's only if they have none yet."""
    if any(patient.age is not None for patient in known):
        return span.before(GLUE).is_a(Kind.CORRECTION)
    if span.previous.word in clinical.NUMBERED_THINGS:
        return False
    is_apart = span.previous.is_a(Kind.BREAK, Kind.CATEGORY, Kind.ALL) or span.previous.used
    ends_phrase = span.next.is_a(*STOPS, Kind.CATEGORY, Kind.ARROW)
    if profile.age is None:
        return (
            is_apart
            and (ends_phrase or len(span.word) > 1)
            and not any(s.word in clinical.OTHERS for s in span.earlier(STOPS - {Kind.BREAK}))
        )
    if span.weak and not (profile.sex and ends_phrase):
        return False
    introduced = span.before(FILLERS | {Kind.BREAK})
    is_anothers = introduced.word in clinical.OTHERS - {"driver", "passenger"} or introduced.is_a(
        Kind.WITH, Kind.AND
    )
    return not (
        is_anothers
        or span.previous.word in ("her", "his")
        or span.next.word in clinical.OTHERS - {"driver", "passenger"}
    )


def _check_possible(span: Span, profile: Profile) -> None:
    if (profile.age or 0) > OLDEST:
        raise InputError(
            f'"{span.text}" is not an age, as 34f is. Put text in quotes.', word=span.text
        )


def _set(
    attempt: Attempt,
    clause: Clause,
    known: Sequence[Patient],
    details: Details,
    profile: Profile,
    is_correction: bool,
) -> None:
    other = next((patient for patient in known if _differs(patient, profile)), None)
    if other is None:
        details.age, details.sex = profile
        return
    label, typed = attempt.context.patient_label(other), profile_text(*profile)
    question = f"{label} is {other.profile}, not {typed}. Is this a correction, or another patient?"
    if is_correction or attempt.confirm(question, forceable=True):
        use(clause.every(Kind.CORRECTION))
        details.correct(profile)
    else:
        details.age, details.sex = profile
        raise AnotherPatient


class AnotherPatient(Exception):
    """The age or sex is that of someone else, who gets an id."""


def _differs(patient: Patient, profile: Profile) -> bool:
    other_age = None not in (patient.age, profile.age) and patient.age != profile.age
    return other_age or bool(patient.sex and profile.sex and patient.sex != profile.sex)
