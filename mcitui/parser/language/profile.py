"""The age and sex that a clause gives its patients."""

from collections.abc import Sequence

from mcitui.common.errors import InputError
from mcitui.common.text import profile_text
from mcitui.model import Patient, Sex
from mcitui.parser.details import Details
from mcitui.parser.language import clinical
from mcitui.parser.language.attempt import Attempt
from mcitui.parser.language.profile_evidence import (
    COMPANIONS,
    ROLES,
    UNITS,
    as_age_or_sex,
    belongs_to_another,
    implied_sex,
    is_explained,
    is_own_role,
    is_said_to_be,
    is_set_off,
)
from mcitui.parser.language.spans import (
    FILLERS,
    GLUE,
    MOVES,
    STOPS,
    WHOLE,
    Clause,
    Kind,
    Span,
    kinds,
    use,
)
from mcitui.parser.vocabulary import OLDEST, SEXES, Profile, as_profile

_FIELDS = frozenset({"age", "sex", "gender"})
_GUESSES = frozenset({"call it", "it", "maybe", "say", "probably", "like", "approx"})
_OLDEST_LIKELY = 105


class AnotherPatient(Exception):
    """The age or sex is that of someone else, who gets an id."""


def take_profile(
    attempt: Attempt, clause: Clause, known: Sequence[Patient], details: Details
) -> None:
    reader = _ProfileReader(attempt, clause, known, details.hints)
    profile = reader.read()
    other = next((patient for patient in known if _differs(patient, profile)), None)
    if other is None:
        details.age, details.sex = profile
        return
    label, typed = attempt.context.patient_label(other), profile_text(*profile)
    question = f"{label} is {other.profile}, not {typed}. Is this a correction, or another patient?"
    if reader.is_correction or attempt.confirm(question, forceable=True):
        use(clause.every(Kind.CORRECTION))
        details.correct(profile)
    else:
        details.age, details.sex = profile
        raise AnotherPatient


class _ProfileReader:
    def __init__(
        self, attempt: Attempt, clause: Clause, known: Sequence[Patient], hints: list[str]
    ) -> None:
        self.attempt, self.clause, self.known, self.hints = attempt, clause, known, hints
        self.not_ages: list[str] = []  # hints, wanted only if no age is found
        self.age: float | None = None
        self.sex: Sex | None = None
        self.is_aged = any(patient.age is not None for patient in known)
        self.is_correction = clause.has(Kind.CORRECTION) or clause.mentions(_FIELDS)

    def read(self) -> Profile:
        self.take_contrast()
        is_opening = True  # no description has begun since the tag
        for span in self.clause:
            is_opening = is_opening or span.is_a(Kind.TAG)
            if span.word in _FIELDS:
                span.become(Kind.CORRECTION if self.known else Kind.FILLER)
            if (is_opening or span.after().used) and not self.known and is_own_role(span):
                self.sex = self.sex or ROLES[span.word]
                continue
            if span.used or span.is_a(Kind.OPTION):
                continue
            profile = self.profile_of(span, is_opening)
            is_wrong = self.known and span.after().word in ("in error", "wrong", "by mistake")
            if profile and is_wrong:
                span.used = self.is_correction = is_opening = True
            elif profile and span.negated and not span.previous.is_text:
                span.used = span.before(GLUE).used = bool(self.known) and is_opening
                self.is_correction = self.is_correction or span.used
            elif profile and (is_opening or self.is_late_but_theirs(span, profile)):
                self.take(span, profile, is_opening)
            elif span.is_text and span.word not in clinical.PERSONS and span.word != "one":
                is_opening = False
        if self.age is None:
            self.take_unread_age()
        if self.age is None:
            self.hints += self.not_ages
        if not (self.known or self.sex):
            self.sex = implied_sex(self.clause)
        return Profile(self.age, self.sex)

    def take_contrast(self) -> None:
        """`I said female, that's a male`: beside what the record holds, the other value is new."""
        if len(self.known) != 1 or not (self.is_correction or self.clause.has(Kind.NOT, Kind.WAS)):
            return
        patient, spans = self.known[0], self.clause.every(Kind.PROFILE, Kind.NUMBER)
        said = {
            span: span.value if isinstance(span.value, Profile) else as_age_or_sex(span)
            for span in spans
            if not (span.used or belongs_to_another(span) or span.next.word in COMPANIONS)
        }
        for field, standing in enumerate((patient.age, patient.sex)):
            old = [span for span, value in said.items() if value[field] == standing]
            new = [span for span, value in said.items() if value[field] not in (None, standing)]
            if standing is not None and old and len(new) == 1 and not new[0].negated:
                self.age, self.sex = said[new[0]].age or self.age, said[new[0]].sex or self.sex
                self.is_correction = True
                use([*old, *new, *(s.previous for s in old if s.previous.is_a(Kind.NOT))])

    def take_unread_age(self) -> None:
        """A number that nothing else explains is not left in the description without a question."""
        for span in self.clause.live(Kind.NUMBER, Kind.PROFILE):
            profile = span.value if isinstance(span.value, Profile) else Profile(span.value)
            if not (isinstance(profile.age, int | float) and 0 < profile.age <= _OLDEST_LIKELY):
                continue
            is_contrasted = span.next.is_a(Kind.NOT) and span.next.next.is_a(Kind.NUMBER)
            is_labeled = any(other.word == "age" for other in span.earlier(WHOLE))
            is_stated = is_contrasted or is_labeled or is_said_to_be(span)
            is_stated = is_stated and not is_explained(span)
            is_stated = is_stated and span.previous.word not in ("his", "her")
            if self.is_aged:
                is_new = any(_differs(patient, profile) for patient in self.known)
                is_theirs = (
                    is_stated
                    and is_new
                    and not any(s.word in COMPANIONS for s in span.earlier(kinds(Kind.SAYS)))
                    and self.confirm(span)
                )
            elif is_stated or (span.is_a(Kind.PROFILE) and (not span.weak or is_set_off(span))):
                is_anothers = belongs_to_another(span) or any(
                    s.word in COMPANIONS
                    for s in span.earlier()
                    if s.previous.word in ("his", "her")
                )
                is_theirs = not is_anothers or self.attempt.confirm(
                    f'Is "{span.text}" this patient?', span.text
                )
            elif (
                profile.age > 9
                and not is_explained(span)
                and (not self.known or span.next.is_a(*STOPS))
            ):
                is_plain = not self.known and bool(
                    profile.sex
                    or span.after().is_a(Kind.CATEGORY, Kind.TAG)
                    or span.previous.word in ("f", "m")
                )
                is_theirs = is_plain or self.attempt.confirm(
                    f'Is "{span.text}" their age?', span.text
                )
            else:
                continue
            if is_theirs:
                self.take(span, Profile(float(profile.age), profile.sex), is_opening=False)
                if span.previous.word in ("f", "m") and not span.previous.used:
                    self.take(
                        span.previous, Profile(sex=SEXES[span.previous.word]), is_opening=False
                    )
            return

    def take(self, span: Span, profile: Profile, is_opening: bool) -> None:
        if (profile.age or 0) > OLDEST and self.age is None:
            if not is_opening:
                return
            message = f'"{span.text}" is not an age, as 34f is. Put text in quotes.'
            raise InputError(message, word=span.text)
        age, sex = profile
        has_both = (age is not None and self.age is not None) or (
            sex and self.sex not in (None, sex)
        )
        if has_both and self.known and is_opening and span.previous.is_a(Kind.TO):
            self.is_correction = True  # age 34 to 43
        elif (
            has_both
            and span.previous.is_a(Kind.PROFILE)
            and age
            and self.age
            and age < 1 <= self.age < 10
            and not self.sex
        ):
            age = round(self.age + age, 1)  # 2yr 6mo
        elif has_both:
            return
        self.age, self.sex = self.age if age is None else age, sex or self.sex
        span.used = True
        is_stated = span.previous.word in ("is", "a", "only", "was", "=") and span.before(
            FILLERS | {Kind.BREAK}
        ).is_a(Kind.TAG)
        if span.word.startswith(("age", "is a")) or (
            is_stated and None in profile and not span.next.is_text
        ):
            self.is_correction = True

    def profile_of(self, span: Span, is_opening: bool) -> Profile | None:
        if span.is_a(Kind.NUMBER):
            return Profile(float(span.value)) if self.is_bare_age(span, is_opening) else None
        is_anothers = (
            span.next.word in COMPANIONS
            or span.previous.word in ("his", "her")
            or (span.previous.word == "a" and span.before().word in ("has", "have"))
        )
        if not span.is_a(Kind.PROFILE) or (self.known and is_anothers):
            return None
        profile = span.value if isinstance(span.value, Profile) else as_profile(span.word)
        is_duration = self.is_aged and span.next.is_text and not (profile and profile.sex)
        return (
            None if span.weak and (is_duration or span.next.word in clinical.DURATIONS) else profile
        )

    def is_bare_age(self, span: Span, is_opening: bool) -> bool:
        """`34 gsw` is 34 years old, but `2 gsw` is two wounds."""
        before, after = span.previous, span.next
        if (
            span.value is None
            or span.value > OLDEST
            or span.word == "one"
            or before.word == "wants"
        ):
            return False
        is_load = self.known and (
            before.is_a(*MOVES) or after.is_a(*MOVES) or after.word == "never"
        )
        if is_load or (before.is_a(Kind.EDGE) and after.word.endswith("males")):
            return False
        is_after_sex = span.before().used and span.before().is_a(Kind.PROFILE)
        if not is_opening and not is_after_sex:
            is_guess = span.before(kinds(Kind.BREAK)).word in _GUESSES and not self.known
            is_stated = (
                is_guess
                or before.word in ("hes", "shes")
                or (before.word == "is" and self.is_correction)
            )
            is_last = after.is_a(*STOPS) or (is_guess and not is_explained(span))
            return is_last and (is_stated or span.before().word == ",")
        if before.word == "per" or before.is_a(
            Kind.ARROW, Kind.AT, Kind.WITH, Kind.FROM, Kind.COUNT, Kind.CAPACITY
        ):
            return False
        is_before_tag = any(other.is_a(Kind.TAG) for other in span.later(WHOLE))
        is_beside = after.is_a(Kind.PROFILE, Kind.CATEGORY, *STOPS) or span.before().is_a(
            Kind.PROFILE
        )
        if (is_before_tag or before.is_a(Kind.EDGE)) and not is_beside:
            return False
        if after.word == "y" and not after.used:
            after.used = True
        elif is_after_sex and after.word in clinical.BODY_PARTS and span.value > 9:
            return True  # woman 52 foot
        elif after.word in UNITS:
            return False
        elif after.is_text and span.value < 10 and self.age is None and not self.is_aged:
            is_hurt = after.word in clinical.CLINICAL and not after.word.endswith("s")
            if before.word in ("boy", "girl", "kid", "child") or (
                before.used and before.is_a(Kind.PROFILE) and is_hurt
            ):
                return True
            self.not_ages.append(f'"{span.text}" is read as text; a child is {span.text}y')
            return False
        return not (after.is_text and self.is_aged)

    def is_late_but_theirs(self, span: Span, profile: Profile) -> bool:
        """Once the description has begun, an age may be a relative's, and `15 M` a distance."""
        before, after = span.previous, span.next
        is_measured = before.word in clinical.NUMBERED_THINGS and profile.age is not None
        if is_measured or before.word in ("her", "his"):
            return False
        is_anothers = any(s.word in COMPANIONS for s in (*span.earlier(), after))
        if self.is_aged:
            if self.is_correction and not before.is_text:
                return self.clause.mentions(_FIELDS) or not is_anothers or self.confirm(span)
            is_apart = not (after.is_text or span.weak or span.is_a(Kind.NUMBER))
            is_new = any(_differs(patient, profile) for patient in self.known)
            return (
                is_apart and is_new and not self.clause.mentions(COMPANIONS) and self.confirm(span)
            )
        is_paired = after.is_a(Kind.PROFILE) or (before.used and before.is_a(Kind.PROFILE))
        if is_paired and None in profile and not (self.known or is_anothers):
            return True  # M 30s
        ends_phrase = after.is_a(*STOPS, Kind.CATEGORY, Kind.ARROW)
        if profile.age is None:
            is_apart = before.is_a(Kind.BREAK, Kind.CATEGORY, Kind.ALL) or before.used
            is_apart = is_apart or before.word in ("adult", "sex")
            is_word = len(span.word) > 1
            is_apart = is_apart or span.after().is_a(Kind.NUMBER)  # a little girl about 5
            if is_word and not (self.known or is_anothers or span.before().is_a(Kind.WITH)):
                return ends_phrase or is_apart or before.word in clinical.CONDITIONS
            return not is_anothers and (
                (is_apart and (ends_phrase or is_word)) or (is_word and ends_phrase)
            )
        is_apart = before.is_a(Kind.BREAK) or before.used
        is_early = profile.sex and before.follows_tag() and before.word not in clinical.DESCRIPTION
        is_early = is_early or (profile.sex and after.word in clinical.CLINICAL)
        if span.weak and not (is_early or ((profile.sex or is_apart) and ends_phrase)):
            return False
        introduction = before if before.word == "." else span.before(FILLERS | {Kind.BREAK})
        is_anothers = introduction.word in COMPANIONS or after.word in COMPANIONS
        return span.is_a(Kind.NUMBER) or not (is_anothers or introduction.is_a(Kind.WITH, Kind.AND))

    def confirm(self, span: Span) -> bool:
        self.is_correction = True
        return self.attempt.confirm(f'Does "{span.text}" correct their age or sex?', span.text)


def _differs(patient: Patient, profile: Profile) -> bool:
    other_age = None not in (patient.age, profile.age) and patient.age != profile.age
    return other_age or bool(patient.sex and profile.sex and patient.sex != profile.sex)
