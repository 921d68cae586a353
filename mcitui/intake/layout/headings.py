"""What a heading says about its column, before any value is looked at."""

import re
from collections.abc import Iterator, Mapping
from functools import lru_cache

from msgspec import Struct

from mcitui.common.errors import InputError
from mcitui.common.text import clean, normalize_name
from mcitui.intake.files.tables import Line

IGNORE = "ignore"

_LONGEST = 200
_ASIDE = re.compile(r"\(.*?\)|\[.*?\]")
_WORD = re.compile(r"[A-Z]+(?![a-z])|[A-Z]?[a-z]+|[^\W_]+")  # which also splits CamelCase
_LEGEND = re.compile(r"\((\w)\) ?([a-z]{3,})|\b(\w) ?= ?([a-z]+)", re.I)


class ListColumn(Struct, eq=False):
    place: int
    heading: str
    field: str = IGNORE
    guesses: tuple[str, ...] = ()  # fields that the heading allows, if the values agree
    mapped: bool = False  # the user chose the field
    checked: str = ""  # in a column of check marks, the value that a mark stands for
    legend: dict[str, str] = {}  # codes that the heading explains, as in `(A) Admit`

    def of(self, line: Line) -> str:
        return line.cells[self.place] if self.place < len(line.cells) else ""


class Headings:
    """The fields of one kind of list, and the headings that each goes by.

    `usual` headings settle the field, in any word order and with or without `fillers`. A word in
    `hints` only suggests one. A heading with one of the `unrelated` words is about something else.
    """

    def __init__(
        self,
        usual: Mapping[str, str],
        hints: Mapping[str, str] = {},
        fillers: str = "",
        unrelated: str = "",
    ) -> None:
        self.fields = tuple(usual)
        self._hints = {field: tuple(stems.split()) for field, stems in hints.items()}
        self._fillers = frozenset(fillers.split())
        self._unrelated = frozenset(unrelated.split())
        self._fields: dict[object, str] = {}
        for field, headings in usual.items():
            for heading in filter(None, (field, *headings.split(","))):
                self._fields[normalize_name(heading)] = field
                self._fields.setdefault(tuple(sorted(words_of(heading))), field)

    def field_of(self, heading: str) -> str | None:
        if not 0 < len(heading) <= _LONGEST:
            return None
        if found := self._lookup(heading):
            return found
        if self.is_unrelated(heading):
            return None
        return next(filter(None, map(self._lookup, _shortened(heading))), None)

    def guesses(self, heading: str) -> tuple[str, ...]:
        if len(heading) > _LONGEST or self.is_unrelated(heading):
            return ()
        words = words_of(heading)
        return tuple(
            field
            for field, stems in self._hints.items()
            if any(_has_stem(word, stem) for word in words for stem in stems)
        )

    def is_unrelated(self, heading: str) -> bool:
        return not self._unrelated.isdisjoint(words_of(heading))

    def field_named(self, name: str) -> str:
        if found := IGNORE if name.lower() == IGNORE else self.field_of(name):
            return found
        fields = ", ".join((*self.fields, IGNORE))
        raise InputError(f'There is no field "{clean(name)}". Use one of: {fields}.', field="field")

    def _lookup(self, heading: str) -> str | None:
        words = sorted(words_of(heading))
        bare = tuple(word for word in words if word not in self._fillers)
        keys = (normalize_name(heading), tuple(words), bare)
        return next((self._fields[key] for key in keys if key in self._fields), None)


@lru_cache(maxsize=4096)
def words_of(heading: str) -> tuple[str, ...]:
    return tuple(word.lower() for word in _WORD.findall(heading[:_LONGEST]))


def legend_of(heading: str) -> dict[str, str]:
    return {(a or c).upper(): b or d for a, b, c, d in _LEGEND.findall(heading)}


def spelling(heading: str) -> str:
    """What `--map` compares."""
    return normalize_name(heading) or heading.strip()


def _shortened(heading: str) -> Iterator[str]:
    """Without what forms add to a heading: asides, a legend, or a box number."""
    yield re.sub(r"^\d{1,2}[a-z]?[.)] ", "", _ASIDE.sub(" ", heading))
    if legend := _LEGEND.search(heading):
        yield heading[: legend.start()]


def _has_stem(word: str, stem: str) -> bool:
    return word.startswith(stem[:-1]) if stem.endswith("*") else word == stem
