"""The many ways to say one hospital's name: `the U`, `Saint Lukes`, `mercy cedar rapids`."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from mcitui.incident import Incident
from mcitui.model import Hospital
from mcitui.parser.words import one_slip_from

_SPELLED_OUT = {
    "saint": "st",
    "veterans": "va",
    "co": "county",
    "cty": "county",
    "univ": "university",
    "uni": "university",
    "mem": "memorial",
    "reg": "regional",
    "hosp": "hospital",
    "med": "medical",
    "ctr": "center",
}
_AFTER_ANY_NAME = frozenset({"hospital", "hospitals", "medical", "center", "er", "ed", "main"})
_JOINING = frozenset({"of", "and", "the", "st", "san", "el", "in"})
_COMMON = _AFTER_ANY_NAME | _JOINING | {"county", "regional", "community", "health", "city"}
_SHORTEST_START = 4


class HospitalMatch(NamedTuple):
    length: int  # in words
    codes: tuple[str, ...]
    exact: bool  # a code, a name or an alias, and not just some words of a name


class _Index(NamedTuple):
    by_name: dict[str, list[str]]
    by_word: dict[str, set[str]]
    order: tuple[str, ...]
    starts: set[str]  # the first word of each short name


class HospitalNames:
    def __init__(self, incident: Incident) -> None:
        self._index = _index(tuple(known.hospital for known in incident.hospitals.values()))

    def may_start(self, word: str) -> bool:
        word = _SPELLED_OUT.get(word, word)
        return word in self._index.by_word or word in self._index.by_name or word in ("the", "u")

    def match(self, words: Sequence[str], *, loosely: bool = False) -> HospitalMatch | None:
        """The longest name that these words start with. `loosely` allows starts and slips."""
        words = [_SPELLED_OUT.get(word, word) for word in words]
        if loosely and len(words[0]) > 3 and not self.may_start(words[0]):  # UHIC
            swapped = (
                c.lower() for c in self._index.order if sorted(c.lower()) == sorted(words[0])
            )
            words[0] = one_slip_from(words[0], swapped) or words[0]
        found = [*self._by_words(words, loosely), *self._by_name(words)]
        if not found:
            return None
        best = max(found, key=lambda match: (match.length, match.exact))
        length = best.length
        while length < len(words) and words[length] in _AFTER_ANY_NAME:
            length += 1
        named = any(match.exact and match.codes == best.codes for match in found)
        return HospitalMatch(length, best.codes, named or length > 1)

    def _by_name(self, words: Sequence[str]) -> Iterator[HospitalMatch]:
        for length in range(1, len(words) + 1):
            name, by_name = "".join(words[:length]), self._index.by_name
            if codes := by_name.get(name) or (length > 1 and by_name.get(name.removesuffix("s"))):
                yield HospitalMatch(length, tuple(codes), True)

    def _by_words(self, words: Sequence[str], loosely: bool) -> Iterator[HospitalMatch]:
        codes, telling = set(self._index.order), False
        for length, word in enumerate(words, start=1):
            if telling and word == "in":  # Mercy in Iowa City
                continue
            codes &= self._having(word, loosely or length > 1)
            if not codes:
                return
            if not (telling or word in self._index.by_word) and _is_like_a_common_word(word):
                return
            telling = telling or (word not in _COMMON and (len(word) > 2 or word == "va"))
            telling = telling or (loosely and word in self._index.starts - _JOINING)
            if telling and word not in _JOINING:
                yield HospitalMatch(
                    length, tuple(c for c in self._index.order if c in codes), False
                )

    def _having(self, word: str, loosely: bool) -> set[str]:
        by_word = self._index.by_word
        if word in by_word or not loosely or len(word) < _SHORTEST_START or not word.isalpha():
            return by_word.get(word, set())
        meant = [known for known in by_word if known.startswith(word)]
        if not meant and (len(word) > _SHORTEST_START or word.endswith("s")):
            alike = (known for known in by_word if known[0] == word[0])
            meant = list(filter(None, [one_slip_from(word, alike)]))
        return {code for known in meant for code in by_word[known]}


def _is_like_a_common_word(word: str) -> bool:
    """`medic` and `centre` name no medical center."""
    return bool(any(common.startswith(word) for common in _COMMON) or one_slip_from(word, _COMMON))


def name_words(name: str) -> list[str]:
    words = re.findall(r"[^\W_]+", re.sub("['\u2019]", "", name.lower()))
    return [_SPELLED_OUT.get(word, word) for word in words]


@lru_cache(maxsize=1)
def _index(hospitals: tuple[Hospital, ...]) -> _Index:
    starts = {word for hospital in hospitals for word in name_words(hospital.label)[:1]}
    index = _Index(defaultdict(list), defaultdict(set), tuple(h.code for h in hospitals), starts)
    for hospital in hospitals:
        names = [name_words(name) for name in (hospital.name, hospital.short, *hospital.aliases)]
        for word in (word for name in names for word in name):
            index.by_word[word].add(hospital.code)
        for name in dict.fromkeys([*map("".join, names), *_nicknames(names[0])]):
            index.by_name[name].append(hospital.code)
    index.by_name.pop("", None)
    index.by_name.update({"".join(name_words(code)): [code] for code in index.order})
    return index


def _nicknames(name: list[str]) -> Iterator[str]:
    if "university" in name:
        yield "theu"
    if name[:2] == ["university", "of"] and name[2:]:
        yield from (f"uof{name[2]}", f"uof{name[2][0]}", f"u{name[2][0]}", f"u{name[2]}", "u")
