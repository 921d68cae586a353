"""One typed value, checked: a tag, a category, an age, a number."""

import re
from collections.abc import Collection, Iterable
from typing import TypeVar

from mcitui.common.errors import InputError
from mcitui.common.text import listed, normalize_name
from mcitui.model import MAX_RUN, Category, Sex
from mcitui.parser.vocabulary import CATEGORIES, OLDEST, SEXES, as_profile

T = TypeVar("T", bound=str)

MAX_TAG = 64

_SCANNER_PREFIX = re.compile(r"^\][A-Za-z][0-9A-Za-z]")
_NOT_IN_A_TAG = re.compile(r'[\s,<>=~"?!|{}]|://|\.\.|^[/+@#*\]]')
_NUMBERED = re.compile(r"(.*?)([0-9]{1,18})")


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
        raise InputError(f'"{word}" is not a run of tags. Type it as 4870..4879.', word=word)
    numbers = range(int(first[2]), int(last[2]) + 1)
    if len(numbers) > MAX_RUN:
        raise InputError(f"A run holds at most {MAX_RUN:,} tags, not {len(numbers):,}.", word=word)
    return [f"{first[1]}{number:0{len(first[2])}}" for number in numbers]


def read_category(word: str) -> Category:
    if category := CATEGORIES.get(word.lower()):
        return category
    raise InputError(
        f'"{word}" is not a category. Use red, yellow, green, black or gray.', word=word
    )


def read_age(word: str) -> float:
    profile = as_profile(word)
    if profile is None or profile.age is None or profile.sex or profile.age > OLDEST:
        raise InputError(f'"{word}" is not an age. Type 34, or 6mo for a baby.', word=word)
    return profile.age


def read_sex(word: str) -> Sex:
    if sex := SEXES.get(word.lower()):
        return sex
    raise InputError(f'"{word}" is not a sex. Type f or m.', word=word)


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


def unit_key(typed: str) -> str:
    """In capitals, with no punctuation but a hyphen between numbers: Medic 1-12 is not 11-2."""
    return "-".join(map(normalize_name, re.split(r"(?<=[0-9])\W+(?=[0-9])", typed)))


def read_unit_name(word: str) -> str:
    name = unit_key(word)
    if not 0 < len(name) <= 24:
        raise InputError(f'"{word}" is not a name for a unit. Keep it short, as in M12.', word=word)
    return name


def quote_always(text: str) -> str:
    """The text in quotes, so that no word of it is read as anything else."""
    return '"' + text.replace('"', '""') + '"'


def is_call_sign(word: str) -> bool:
    """Letters then digits, which nothing but a unit is likely to be."""
    return bool(re.fullmatch(r"[^\W\d_]+[-_ ]?[0-9]+", word))


def one_slip_from(word: str, known: Iterable[str]) -> str | None:
    """A known word that differs by one letter added, dropped, changed or swapped."""
    from rapidfuzz import process
    from rapidfuzz.distance import OSA

    near = process.extractOne(word, list(known), scorer=OSA.distance, score_cutoff=1)
    return near[0] if near else None
