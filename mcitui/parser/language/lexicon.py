"""The tables of phrases as one index, with the usual slips of spelling."""

import re
from collections import defaultdict
from collections.abc import Iterator
from functools import cache, lru_cache
from itertools import product
from typing import Any, NamedTuple

from mcitui.model import Category
from mcitui.parser import vocabulary
from mcitui.parser.language import clinical, phrases
from mcitui.parser.language.spans import Kind, Kinds

_SHORTEST_CORRECTED = 5  # letters; a shorter word is one slip from too many others
_SHORTEST_MISHEARD = 6  # letters, for a wrong vowel
_VOWELS = "aeiou"
_HELD_KEY = re.compile(r"(.)\1{2,}")
_SHORT_SLIPS = {
    "rde": "red",
    "redd": "red",
    "teh": "the",
    "hte": "the",
    "adn": "and",
    "wiht": "with",
    "wtih": "with",
    "nwo": "now",
    "ot": "to",
    "lfet": "left",
    "letf": "left",
    "nto": "not",
    "tga": "tag",
    "jsut": "just",
    "lef": "left",
    "opne": "open",
    "ful": "full",
    "gril": "girl",
    "blak": "black",
    "grean": "green",
    "yelo": "yellow",
    "yeller": "yellow",
    "shoud": "should",
    "shud": "should",
}
_PLURALS = {
    "fatalities": Category.BLACK,
    "fatals": Category.BLACK,
    "deaths": Category.BLACK,
    "criticals": Category.RED,
    "walkers": Category.GREEN,
}


class Meaning(NamedTuple):
    kinds: Kinds
    value: Any
    weak: bool


class Lexicon(NamedTuple):
    meanings: dict[str, Meaning]
    openings: frozenset[str]  # the first word or words of a longer phrase
    slips: dict[str, str]

    def corrected(self, word: str) -> str:
        """The known word that this is with a letter dropped, added or swapped, or a wrong vowel."""
        if word in _SHORT_SLIPS:
            return _SHORT_SLIPS[word]
        if word in self.meanings or word in self.openings or word in _ordinary_words():
            return word
        for typed in (word, _HELD_KEY.sub(r"\1\1", word), _HELD_KEY.sub(r"\1", word)):
            if typed in self.slips:
                return self.slips[typed]
        # An extra last letter is more often grammar than a slip.
        places = range(1, len(word) - (word[-1] != word[-2:-1])) if len(word) < 20 else ()
        shorter = (word[:place] + word[place + 1 :] for place in places)
        return next((known for known in shorter if self.slips.get(known) == known), word)


def expand(table: str) -> Iterator[str]:
    """Every phrase that a row of a table stands for."""
    for pattern in table.split(","):
        slots = [
            [*slot[1:-1].split("|"), ""] if slot.startswith("[") else slot.split("|")
            for slot in pattern.split()
        ]
        yield from (" ".join(filter(None, words)) for words in product(*slots))


@lru_cache(maxsize=4)
def lexicon(categories: tuple[tuple[str, Category], ...]) -> Lexicon:
    """`categories` are the plan's words for them."""
    kinds_of: dict[str, set[Kind]] = defaultdict(set)
    values: dict[str, Any] = {}
    for phrase, kind, value in _rows(dict(categories)):
        kinds_of[phrase].add(kind)
        if value is not None:
            values.setdefault(phrase, value)
    weak = set(expand(phrases.WEAK))
    meanings = {
        phrase: Meaning(frozenset(kinds), values.get(phrase), phrase in weak)
        for phrase, kinds in kinds_of.items()
    }
    split = [phrase.split() for phrase in meanings]
    openings = {" ".join(words[:count]) for words in split for count in range(1, len(words))}
    # A slip is corrected only toward a word that does something.
    acting = (p for p, meaning in meanings.items() if min(meaning.kinds) < Kind.PATIENT)
    words = {
        word
        for p in acting
        if Kind.WORD not in kinds_of[p] and (p not in weak or p == "really")
        for word in p.split()
    }
    correctable = sorted(word for word in words if len(word) >= _SHORTEST_CORRECTED)
    slips = {slip: word for word in correctable for slip in _slips_of(word)}
    return Lexicon(meanings, frozenset(openings), slips | {word: word for word in correctable})


def _rows(categories: dict[str, Category]) -> Iterator[tuple[str, Kind, Any]]:
    for word, category in (categories | _PLURALS).items():
        yield word.replace("-", " "), Kind.CATEGORY, category
        if len(word) > 2:
            yield from ((word + ending, Kind.CATEGORY, category) for ending in ("s", "tag"))
    for word, sex in vocabulary.SEXES.items():
        yield word, Kind.PROFILE, vocabulary.Profile(sex=sex)
    for sex, table in phrases.SEXES.items():
        yield from ((phrase, Kind.PROFILE, vocabulary.Profile(sex=sex)) for phrase in expand(table))
    for word, carrier in vocabulary.CARRIERS.items():
        yield word.replace("-", " "), Kind.UNIT, carrier
    for reason, table in phrases.RELEASES.items():
        yield from ((phrase, Kind.RELEASE, reason) for phrase in expand(table))
    for unit_kind, table in phrases.UNIT_KINDS.items():
        yield from ((phrase, Kind.UNIT_KIND, unit_kind) for phrase in expand(table))
    for kind, table in phrases.PHRASES.items():
        yield from ((phrase, kind, None) for phrase in expand(table))


def _slips_of(word: str) -> Iterator[str]:
    for place in range(1, len(word)):
        yield word[:place] + word[place + 1 :]
        yield word[:place] + word[place + 1 : place + 2] + word[place] + word[place + 2 :]
        if word[place] in _VOWELS and len(word) >= _SHORTEST_MISHEARD:
            yield from (word[:place] + vowel + word[place + 1 :] for vowel in _VOWELS)


@cache
def _ordinary_words() -> frozenset[str]:
    tables = (clinical.CLINICAL, clinical.COLORED_THINGS, clinical.OTHERS, clinical.CIRCUMSTANCES)
    return clinical.NOT_SLIPS.union(*tables, clinical.MEASURES, clinical.SCENE_WORDS)
