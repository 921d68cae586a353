"""Whether two words could be one name: by a slip of the keys, by sound, or as a nickname."""

import re
from functools import lru_cache

from mcitui.common.nicknames import full_name

# Spellings of one sound, so that Katherine is near Cathryn and Steven near Stephen.
_SOUNDS = (("ph|v", "f"), ("ck|ch|q|c(?![eiy])", "k"), ("c|z", "s"), ("(?<=.)[aeiouyhw]", ""))


def are_similar(word: str, other: str) -> bool:
    """Both are in lower case, without accents."""
    if full_name(word) == full_name(other):
        return True
    shorter = min(len(word), len(other))
    if shorter < 3:
        return False
    if word.startswith(other) and shorter > 3:  # the record has Chris, and the caller Christopher
        return True
    sound = _sound(word)
    allowed = 2 if shorter > 5 else 1 if shorter > 3 or word[0] == other[0] else 0
    return (len(sound) > 2 and sound == _sound(other)) or slips(word, other) <= allowed


def slips(word: str, other: str) -> int:
    """How many letters are added, dropped, changed or swapped. It stops counting at three."""
    from rapidfuzz.distance import OSA

    return OSA.distance(word, other, score_cutoff=2)


@lru_cache(maxsize=1 << 15)
def _sound(word: str) -> str:
    for spellings, sound in _SOUNDS:
        word = re.sub(spellings, sound, word)
    return re.sub(r"(.)\1+", r"\1", word)
