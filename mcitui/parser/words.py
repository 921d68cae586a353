"""What single words mean, whatever the incident: tags, categories, ages, numbers."""

import re
from collections.abc import Collection, Iterable
from typing import NamedTuple, TypeVar, get_args

from mcitui.common.errors import InputError
from mcitui.common.text import listed, normalize_name
from mcitui.model import MAX_RUN, Category, Flag, Sex

T = TypeVar("T", bound=str)

MAX_TAG = 64
OLDEST = 130
FLAGS: tuple[Flag, ...] = get_args(Flag)

CATEGORIES = {
    word: category
    for category, words in {
        Category.RED: "r red i immediate p1",
        Category.YELLOW: "y yellow d delayed p2",
        Category.GREEN: "g green m minor p3",
        Category.BLACK: "b black x dead deceased",
        Category.GRAY: "gray grey expectant",
    }.items()
    for word in words.split()
}
SEXES: dict[str, Sex] = {"f": "F", "female": "F", "m": "M", "male": "M"}
AGE_UNITS = {  # how many make a year
    word: in_a_year
    for in_a_year, words in {
        1: "y yo y/o yr yrs year years",
        12: "mo mos month months",
        52: "wo wk wks",
        365: "do",
    }.items()
    for word in words.split()
}

_SEX = "|".join(SEXES)
_PROFILE = re.compile(
    rf"(?P<first>{_SEX})?/?(?P<number>(?:0|[1-9][0-9]{{0,2}})(?:\.[0-9])?)"
    rf"(?P<unit>{'|'.join(AGE_UNITS)})?/?(?P<last>{_SEX})?"
)
_SCANNER_PREFIX = re.compile(r"^\][A-Za-z][0-9A-Za-z]")
_NOT_IN_A_TAG = re.compile(r'[\s,>=~"?!]|\.\.|^[/+@#*\]]')
_NUMBERED = re.compile(r"(.*?)([0-9]{1,18})")


class Profile(NamedTuple):
    age: float | None = None
    sex: Sex | None = None


def as_tag(word: str) -> str | None:
    tag = _SCANNER_PREFIX.sub("", word.strip()).strip("*").removeprefix("#").upper()
    fits = len(tag) <= MAX_TAG and re.search("[0-9]", tag) and not _NOT_IN_A_TAG.search(tag)
    return tag if fits else None


def read_tag(word: str) -> str:
    if tag := as_tag(word):
        return tag
    if len(word) > MAX_TAG:
        raise InputError(f"A tag has at most {MAX_TAG} characters.", word=word)
    advice = "A tag is one word with a digit, as in 4869, and has none of ? ! = > ~"
    raise InputError(f'"{word}" is not a tag. {advice}', word=word)


def read_run(word: str) -> list[str]:
    """The tags from `4870..4879`, with their prefix and leading zeros."""
    first, last = (_NUMBERED.fullmatch(as_tag(end) or "") for end in word.split("..", 1))
    if not first or not last or last[1] not in ("", first[1]) or int(last[2]) < int(first[2]):
        raise InputError(f'"{word}" is no run of tags. Type it as 4870..4879.', word=word)
    numbers = range(int(first[2]), int(last[2]) + 1)
    if len(numbers) > MAX_RUN:
        raise InputError(f"A run holds at most {MAX_RUN:,} tags, not {len(numbers):,}.", word=word)
    return [f"{first[1]}{number:0{len(first[2])}}" for number in numbers]


def read_category(word: str) -> Category:
    if category := CATEGORIES.get(word.lower()):
        return category
    raise InputError(f'"{word}" is no category. Use red, yellow, green, black or gray.', word=word)


def as_profile(word: str) -> Profile | None:
    """`34f`, `f34`, `34`, `6mo` or `male`. The age may yet be impossible."""
    word = word.lower()
    if word in SEXES:
        return Profile(sex=SEXES[word])
    match = _PROFILE.fullmatch(word)
    if not match or (match["first"] and match["last"]):
        return None
    years = float(match["number"]) / AGE_UNITS.get(match["unit"], 1)
    return Profile(round(years, 4), SEXES.get(match["first"] or match["last"]))


def is_age(word: str) -> bool:
    """`34`, `34f` or `6mo`, and possible."""
    profile = as_profile(word)
    return profile is not None and profile.age is not None and profile.age <= OLDEST


def read_age(word: str) -> float:
    profile = as_profile(word.replace(" ", ""))
    if profile is None or profile.age is None or profile.sex or profile.age > OLDEST:
        raise InputError(f'"{word}" is no age. Type 34, or 6mo for a baby.', word=word)
    return profile.age


def read_sex(word: str) -> Sex:
    if sex := SEXES.get(word.lower()):
        return sex
    raise InputError(f'"{word}" is no sex. Type f or m.', word=word)


def read_number(word: str, least: int = 0, most: int = 100_000) -> int:
    if re.fullmatch("[0-9]{1,7}", word) and least <= int(word) <= most:
        return int(word)
    raise InputError(f'"{word}" should be a whole number from {least} to {most:,}.', word=word)


def read_minutes(word: str) -> int:
    if re.fullmatch("[0-9]{1,3}(?:m|min)?", word.lower()):
        return int(word.lower().rstrip("min"))
    raise InputError(f'"{word}" should be minutes, as in 15.', word=word)


def read_choice(word: str, choices: Collection[T]) -> T:
    """One of a few fixed words, of which the start will do."""
    typed = normalize_name(word)
    exact = [choice for choice in choices if normalize_name(choice) == typed]
    found = exact or [
        choice for choice in choices if typed and normalize_name(choice).startswith(typed)
    ]
    if len(found) != 1:
        raise InputError(f'"{word}" should be one of: {listed(found or choices, 16)}.', word=word)
    return found[0]


def read_unit_name(word: str) -> str:
    name = normalize_name(word)
    if not 0 < len(name) <= 24:
        raise InputError(f'"{word}" is no name for a unit. Keep it short, as in M12.', word=word)
    return name


def is_call_sign(word: str) -> bool:
    """Letters then digits, which nothing but a unit is likely to be."""
    return bool(re.fullmatch(r"[^\W\d_]+[-_ ]?[0-9]+", word))


def one_slip_from(word: str, known: Iterable[str]) -> str | None:
    """A known word that differs by one letter added, dropped, changed or swapped."""
    from rapidfuzz import process
    from rapidfuzz.distance import OSA

    near = process.extractOne(word, list(known), scorer=OSA.distance, score_cutoff=1)
    return near[0] if near else None
