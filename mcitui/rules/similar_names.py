"""Whether two words could be one name: by a slip of the keys, by sound, or as a nickname."""

import re
from functools import lru_cache

# Spellings of one sound, so that Katherine is near Cathryn and Steven near Stephen.
_SOUNDS = (("ph|v", "f"), ("ck|ch|q|c(?![eiy])", "k"), ("c|z", "s"), ("(?<=.)[aeiouyhw]", ""))

# Only short forms that are not the start of the name, which a search finds anyway.
_NICKNAMES = """andrew andy drew, anthony tony, charles charlie chuck, daniel danny, david dave,
    edward eddie ted, elizabeth beth betty liz lizzie, francisco paco pancho, guadalupe lupe,
    guillermo memo, henry hank, jacob jake, james jim jimmy, jennifer jenny, jesus chuy,
    john jack johnny, jose pepe, joseph joe joey, katherine kate kathy katie, lawrence larry,
    margaret maggie meg peggy, michael mike mikey, nicholas nick, patricia patty trish,
    rebecca becky, richard dick rick ricky, robert bob bobby, susan sue, thomas tom tommy,
    victoria tori vicky, william bill billy liam"""
_FULL_NAMES = {name: group.split()[0] for group in _NICKNAMES.split(",") for name in group.split()}


def are_similar(word: str, other: str) -> bool:
    """Both are in lower case, without accents."""
    if _FULL_NAMES.get(word, word) == _FULL_NAMES.get(other, other):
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
