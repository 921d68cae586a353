"""What a patient line says of its patients: category, age, sex, complaint, keys and flags."""

from msgspec import Struct

from mcitui.common.errors import InputError
from mcitui.common.text import joined, quote
from mcitui.model import Category, Sex
from mcitui.parser.tokens import Token
from mcitui.parser.vocabulary import AGE_UNITS, Profile
from mcitui.parser.words import one_slip_from, quote_always
from mcitui.plans.schema import Plan

TEXT_KEYS = ("complaint", "name", "family", "band", "notes")
KEYS = (*TEXT_KEYS, "age", "sex", "eta")
_OTHER_SPELLINGS = {"note": "notes"}
_LETTERS = {Category.RED: "r", Category.YELLOW: "y", Category.GREEN: "g", Category.BLACK: "b"}


class Details(Struct):
    category: Category | None = None
    age: float | None = None
    sex: Sex | None = None
    complaint: str = ""  # added to what is there
    stated: dict[str, str] = {}  # `key=value`, which replaces it
    flags: dict[str, bool] = {}
    hints: list[str] = []

    @property
    def says_something(self) -> bool:
        return bool(self.as_typed())

    def take(self, option: Token) -> None:
        key = _OTHER_SPELLINGS.get(option.key, option.key)
        if not key:
            self.flags[option.bare[1:]] = option.bare[0] == "+"
        elif self.stated.setdefault(key, option.text) != option.text:
            raise InputError(f"{key}= is given twice. Keep one.", word=option.raw)

    def correct(self, profile: Profile) -> None:
        if profile.age is not None:
            self.stated["age"] = _age_word(profile.age).removesuffix("yo")
        if profile.sex:
            self.stated["sex"] = profile.sex.lower()

    def as_typed(self) -> str:
        age = "" if self.age is None else _age_word(self.age)
        if age.endswith("yo") and self.sex:
            profile = age.removesuffix("yo") + self.sex.lower()
        else:
            profile = joined(age, self.sex and {"F": "female", "M": "male"}[self.sex], by=" ")
        return joined(
            self.category and _LETTERS.get(self.category, self.category),
            profile,
            self.complaint and quote_always(self.complaint),
            *(f"{key}={quote(value) if value else ''}" for key, value in self.stated.items()),
            *(f"{'+' if on else '-'}{flag}" for flag, on in self.flags.items()),
            by=" ",
        )


def is_option(plan: Plan, word: Token) -> bool:
    """Whether this is a key or a flag. `bp=90` and `+loc` are a medic's text."""
    key, sign, flag = _OTHER_SPELLINGS.get(word.key, word.key), word.bare[:1], word.bare[1:]
    if key in KEYS or (sign in ("+", "-") and flag in plan.flag_names()):
        return True
    if len(key) > 3 and (near := one_slip_from(key, KEYS)):
        raise InputError(f'Did you mean {near}=? For text, type "{word.raw}".', word=word.raw)
    if sign == "+" and len(flag) > 3 and (near := one_slip_from(flag, plan.flag_names())):
        raise InputError(f'Did you mean +{near}? For text, type "{word.raw}".', word=word.raw)
    return False


def _age_word(years: float) -> str:
    """In the largest unit that loses nothing."""
    counts = {unit: round(years * AGE_UNITS[unit], 1) for unit in ("yo", "mo", "wk", "do")}
    exact = [unit for unit, count in counts.items() if round(count / AGE_UNITS[unit], 4) == years]
    unit = next((u for u in exact if years >= 2 or counts[u].is_integer()), [*exact, "yo"][0])
    return f"{counts[unit]:g}{unit}"
