"""Recognizes a name in the other ways that a hurried typist might spell it."""

import re
import unicodedata
from collections.abc import Iterable

# Letters that Unicode does not take apart into a base and an accent.
_PLAIN = str.maketrans(
    {"ø": "o", "ł": "l", "đ": "d", "ð": "d", "þ": "th", "æ": "ae", "œ": "oe", "\u0131": "i"}
)
# Spellings of one sound, applied in order.
_SOUNDS = [
    (re.compile(pattern), sound)
    for pattern, sound in (
        ("^mac", "mc"),
        ("^sean|^shaw|^shau", "shon"),
        ("ph|(?<=e)v(?=e)", "f"),
        ("c(?=[eiy])|z", "s"),
        ("ck|ch(?=r)|c(?!h)|q", "k"),
        ("x", "ks"),
        ("(?<![sc])(?<!^)h", ""),
        ("(?<=[aou])e|(?<=..)e$", ""),
        ("ey$|ie$|ee$|y", "i"),
        ("(.)\\1+", "\\1"),
    )
]
_SHORTEST_BY_SOUND, _SHORTEST_WITH_A_TYPO = 3, 5  # letters


def folded(word: str) -> str:
    """Lowercase and without accents, so that `nguyen` is known for `Nguyễn`."""
    if word.isascii():
        return word.lower()
    letters = unicodedata.normalize("NFKD", word.casefold()).translate(_PLAIN)
    return "".join(
        c for c in letters if not unicodedata.combining(c) and unicodedata.category(c) != "Cf"
    )


class NearSpellings:
    """`word in spellings` if it sounds like one of the names or is one typo away from one."""

    def __init__(self, names: Iterable[str]) -> None:
        long_enough = [name for name in names if len(name) >= _SHORTEST_BY_SOUND]
        self._sounds = set(map(_sound, long_enough))
        self._typos = {
            key for name in long_enough if len(name) >= _SHORTEST_WITH_A_TYPO for key in _keys(name)
        }

    def __contains__(self, word: str) -> bool:
        if len(word) < _SHORTEST_BY_SOUND:
            return False
        keys = _keys(word) if len(word) >= _SHORTEST_WITH_A_TYPO else {word}
        return _sound(word) in self._sounds or not self._typos.isdisjoint(keys)


def _sound(word: str) -> str:
    for pattern, sound in _SOUNDS:
        word = pattern.sub(sound, word)
    return word


def _keys(word: str) -> set[str]:
    """Two words that differ by one added, dropped, changed or swapped letter share a key."""
    return {word, *(word[:at] + word[at + 1 :] for at in range(min(len(word), 30)))}
