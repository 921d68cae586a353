"""Whether two spellings of a name may be one person's."""

import re
import unicodedata
from functools import lru_cache

from mcitui.common.nicknames import full_name
from mcitui.common.text import normalize_name

_TITLES = frozenset({"MR", "MRS", "MS", "DR", "JR", "SR", "II", "III"})
# What a hospital registers someone under until it learns who they are.
_ALIAS = re.compile(
    r"\b(disaster|trauma|mci|unknown|unk|unidentified|anonymous|alias|zz\w*|victim|casualty)\b"
    r"|\b(john|jane|baby) doe\b|\bdoe,? (john|jane|baby|alpha|bravo|charlie|delta|male|female)\b",
    re.I,
)


def is_alias(name: str) -> bool:
    return bool(_ALIAS.search(name))


def same_name(one: str, other: str) -> bool:
    """`Ruiz, Ana M`, `A. Ruiz` and `Ana` may all be one person. An alias could be anyone."""
    if is_alias(one) or is_alias(other) or normalize_name(one) == normalize_name(other):
        return True
    fewer, more = sorted((_words(one), _words(other)), key=len)
    if len(fewer) == len(more) and sum(map(len, fewer)) > sum(map(len, more)):
        fewer, more = more, fewer
    spare = {word[0] for word in more - fewer}
    return all(word in more or word in spare for word in fewer)


def name_keys(name: str) -> list[str]:
    """Each pair of its words, to find it by. One word alone is too common to go on."""
    words = [] if is_alias(name) else sorted(word for word in _words(name) if len(word) > 1)[:5]
    return [f"{first} {second}" for at, first in enumerate(words) for second in words[at + 1 :]]


@lru_cache(maxsize=1024)
def _words(name: str) -> frozenset[str]:
    words = map(normalize_name, re.split(r"[\s,^-]+", unicodedata.normalize("NFKD", name)))
    return frozenset(full_name(word.lower()) for word in words if word and word not in _TITLES)
