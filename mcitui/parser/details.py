"""The middle of a patient line: category, age, sex, complaint, keys and flags."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from msgspec import Struct

from mcitui.common.errors import InputError
from mcitui.common.text import age_text
from mcitui.model import Category, Flag, Patient, Sex
from mcitui.parser import words as vocabulary
from mcitui.parser.lookup import hospitals_matching
from mcitui.parser.result import ParseContext
from mcitui.parser.tokens import Token
from mcitui.parser.words import AGE_UNITS, CATEGORIES, FLAGS, OLDEST, Profile, as_profile

TEXT_KEYS = ("complaint", "name", "family", "band", "notes")
KEYS = (*TEXT_KEYS, "age", "sex", "eta")
_OTHER_SPELLINGS = {"note": "notes"}
_LONG = ("yellow", "green", "immediate", "delayed")  # long enough for a slip to be plain
_OUTCOMES = {
    **dict.fromkeys(("refused", "refusal", "ama", "rma"), "/release TAG ama"),
    **dict.fromkeys(("released", "treated"), "/release TAG treated"),
    **dict.fromkeys(("died", "expired", "doa"), "TAG black"),
    "uninjured": "/release TAG uninjured",
    "arrived": "/arrived TAG",
}


class Details(Struct):
    category: Category | None = None
    age: float | None = None
    sex: Sex | None = None
    complaint: str = ""  # added to what is there
    stated: dict[str, str] = {}  # `key=value`, which replaces it
    flags: dict[Flag, bool] = {}
    hints: list[str] = []

    @property
    def profiled(self) -> bool:
        return self.age is not None or self.sex is not None

    def take(self, word: Token) -> bool:
        """Keep the word if it is a key or a flag. `bp=90` and `+loc` are a medic's text."""
        key, sign, flag = _OTHER_SPELLINGS.get(word.key, word.key), word.bare[:1], word.bare[1:]
        if key in KEYS:
            if self.stated.setdefault(key, word.text) != word.text:
                raise InputError(f"{key}= is given twice. Keep one.", word=word.raw)
            return True
        if sign in ("+", "-") and flag in FLAGS:
            self.flags[flag] = sign == "+"
            return True
        if len(key) > 3 and (near := vocabulary.one_slip_from(key, KEYS)):
            raise InputError(f'Did you mean {near}=? For text, type "{word.raw}".', word=word.raw)
        if sign == "+" and len(flag) > 3 and (near := vocabulary.one_slip_from(flag, FLAGS)):
            raise InputError(f'Did you mean +{near}? For text, type "{word.raw}".', word=word.raw)
        return False


def read_details(
    context: ParseContext, words: Sequence[Token], patients: Sequence[Patient]
) -> Details:
    """`patients` are those of the line's subjects who are known already."""
    details = Details()
    rest = [word for word in words if not details.take(word)]
    _take_times(context, rest)
    _check_unit_or_age(context, rest)
    if rest and rest[0].term in CATEGORIES:
        word = rest.pop(0)
        details.category = CATEGORIES[word.term]
        _take_profile(details, rest)
        _check_minor_or_male(context, word, details, patients)
        if rest and rest[0].bare and not details.profiled:
            _check_category_or_complaint(context, word, rest[0], patients)
    else:
        _take_profile(details, rest)
        if details.profiled and len(rest) == 1 and rest[0].term in CATEGORIES:
            details.category = CATEGORIES[rest.pop().term]
    details.complaint = " ".join(filter(None, (word.prose for word in rest)))
    details.hints += _hints(context, details, words, rest)
    return details


def _hints(
    context: ParseContext, details: Details, words: Sequence[Token], complaint: Sequence[Token]
) -> Iterator[str]:
    """Words that are recorded as complaint, and may have been meant as more."""
    first = complaint[0].term if complaint else ""
    if first in CATEGORIES and (len(complaint) == 1 or not details.category):
        yield f'"{complaint[0].raw}" is read as text; the category goes straight after the tag'
    elif (
        len(first) > 3 and not details.category and (near := vocabulary.one_slip_from(first, _LONG))
    ):
        yield f'"{complaint[0].raw}" is read as text; did you mean {near}?'
    elif len(complaint) <= 2 and first in _OUTCOMES and details.category is not Category.BLACK:
        yield f'"{complaint[0].raw}" is only text; to record it, type {_OUTCOMES[first]}'
    elif first == "to" and hospitals_matching(
        context.incident, " ".join(w.text for w in complaint[1:])
    ):
        yield "that is only text; to send, type > in place of to"
    elif first.upper() in context.incident.units:
        yield f'"{complaint[0].raw}" is only text; to send, type > {first}'
    for word in complaint:
        if word.key in ("unit", "to", "hospital"):
            yield f'"{word.raw}" is read as text; to send, type > {word.text}'
        elif len(word.term) > 2 and (other := context.incident.find(word.term.upper())):
            yield f'"{word.raw}" is read as text; for two patients, type TAG,{other.tag}'
    for word, after in pairwise(words):
        if word.key == "name" and not word.quoted and after in complaint:
            yield f'"{after.raw}" is read as complaint; a full name is name="Ana Ruiz"'


def _check_unit_or_age(context: ParseContext, rest: Sequence[Token]) -> None:
    """`4869 m12` is a boy of twelve, or a send that lacks its `>`."""
    word = next((each for each in rest if each.term not in CATEGORIES), None)
    if word is None or word.term.upper() not in context.incident.units:
        return
    if (profile := as_profile(word.term)) and profile.age is not None and word.term[0].isalpha():
        age = f"or type {age_text(profile.age)}{word.term[0]} for the age"
        question = f'Is "{word.raw}" an age, or the unit?'
        context.doubt(word.raw, question, age, f"To send, type > {word.raw}")


def _take_times(context: ParseContext, rest: list[Token]) -> None:
    """Once the complaint has begun, `tq @1402` is part of it."""
    for word in list(rest):
        if word.term.startswith("@"):
            context.take_time(word.raw)
            rest.remove(word)
        elif not (word.term in CATEGORIES or word.term in AGE_UNITS or as_profile(word.term)):
            return


def _take_profile(details: Details, rest: list[Token]) -> None:
    while rest and (profile := as_profile(rest[0].term)):
        word, after = rest[0], rest[1].term if len(rest) > 1 else ""
        length = 1
        if word.term.replace(".", "").isdigit():
            last_is_category = len(rest) == 2 and after in CATEGORIES and not details.category
            if after in AGE_UNITS and after != "do" and not last_is_category:
                profile, length = as_profile(word.term + after) or profile, 2
            elif after not in vocabulary.SEXES and not _is_bare_age(details, profile, rest):
                return
        if (profile.age is not None and details.age is not None) or (profile.sex and details.sex):
            return
        if profile.age is not None and profile.age > OLDEST:
            raise InputError(
                f'"{word.raw}" is no age, as 34f is. Text goes in quotes.', word=word.raw
            )
        details.age = details.age if profile.age is None else profile.age
        details.sex = details.sex or profile.sex
        del rest[:length]


def _is_bare_age(details: Details, profile: Profile, rest: list[Token]) -> bool:
    """`34 gsw` is 34 years old, but `2 gsw` is two wounds."""
    age, followed = profile.age or 0, len(rest) > 1
    if followed and len(rest) == 2 and rest[1].term in CATEGORIES and not details.category:
        followed = False
    if age < 10 and followed and details.age is None:
        details.hints.append(f'"{rest[0].raw}" is read as text; a child is {rest[0].raw}y')
        return False
    return age <= OLDEST


def _check_minor_or_male(
    context: ParseContext, word: Token, details: Details, patients: Sequence[Patient]
) -> None:
    if word.term != "m" or details.sex or "sex" in details.stated:
        return
    sexed = bool(patients) and all(patient.sex for patient in patients)
    if details.age is not None or not (sexed or context.incident.plan.labels.letters):
        male = f"{age_text(details.age)} male".strip()
        question = f'Is "{word.raw}" Minor, or male?'
        context.doubt(word.raw, question, "or type g for Minor", f"For male, type {male}")


def _check_category_or_complaint(
    context: ParseContext, word: Token, after: Token, patients: Sequence[Patient]
) -> None:
    """`black eye` must not mark anyone dead, nor `minor burns` send a red to the back."""
    category = CATEGORIES.get(word.bare)  # with a comma after it, it is plainly the category
    is_text = word.bare == "x" and (after.term == "ray" or after.term.isdigit())  # x 2 gsw
    if category is None or (len(word.bare) < 3 and not is_text):
        return
    urgent = (Category.RED, Category.YELLOW, Category.GRAY)
    lowers = any(p.category in urgent and p.category.rank < category.rank for p in patients)
    if lowers or word.bare in ("black", "dead", "x"):
        context.doubt(
            word.raw,
            f'Is "{word.raw}" the category, or part of the complaint?',
            f"for {context.incident.plan.label(category)}",
            f'For a complaint, type "{word.raw} {after.raw}" in quotes',
        )
