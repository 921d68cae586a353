"""Patients' names kept off the papers that go to the public, to a review or over the radio."""

import re
import unicodedata
from collections.abc import Iterable
from typing import TypeVar

from msgspec import UNSET
from msgspec.structs import replace

from mcitui import events as ev
from mcitui.incident import Incident
from mcitui.record import Entry, Header

STRUCK = "(name)"

E = TypeVar("E", bound=ev.Event)

# Not \w, which would split the words of scripts that write vowels as marks.
_WORD = re.compile(r"[^\s\d!-/:-@\[-`{-\xbf\u2000-\u206f\u3000-\u303f]+")
_UNSPACED = re.compile(r"[\u0e00-\u0eff\u3040-\u9fff\uac00-\ud7af]+")  # Thai, Lao, CJK
_PART = rf"(?:\b\w')?{re.escape(STRUCK)}"  # with the O' of O'Hara
_WHOLE_NAME = re.compile(f"{_PART}(?:[ -]{_PART})*")
# Typed in the name field, yet they identify no one and would be missed from every sentence.
_NOT_NAMES = {"unknown", "unk", "male", "female", "child", "family", "the", "of", "and"}

# Where a user may have typed anything. Responders' own names are not among these.
_FREE_TEXT: dict[type[ev.Event], tuple[str, ...]] = {
    ev.Triaged: ("findings",),
    ev.Described: ("complaint", "also"),
    ev.PlacedInMorgue: ("place",),
    ev.Requested: ("what", "source", "callback"),
    ev.RequestAmended: ("source", "callback"),
    ev.Logged: ("text",),
    ev.DetailSet: ("value",),
    ev.AreaDescribed: ("needs",),
    ev.SupplyIssued: ("item", "to"),
    ev.ReportGiven: ("text",),
    ev.QuestionAnswered: ("answer",),
    ev.LessonNoted: ("text", "owner", "due"),
    ev.ListImported: ("name",),
    ev.Closed: ("reason",),
}


class Names:
    """Every word ever given as a patient's name or family, even if since corrected or undone."""

    def __init__(self, entries: Iterable[Entry]) -> None:
        given = {
            text
            for entry in entries
            for event in entry.events
            if isinstance(event, ev.Described)
            for text in (event.name, event.family)
            if text
        }
        words = {_folded(word) for text in given for word in _WORD.findall(text) if len(word) > 1}
        self._words = words - _NOT_NAMES
        self._unspaced = {run for text in given for run in _UNSPACED.findall(text)}

    def strike(self, text: str) -> str:
        if self._unspaced and _UNSPACED.search(text):
            for name in sorted(self._unspaced, key=lambda name: (-len(name), name)):
                text = text.replace(name, STRUCK)
        if not self._words:
            return text
        text = _WORD.sub(lambda word: STRUCK if self._is_name(word[0]) else word[0], text)
        return _WHOLE_NAME.sub(STRUCK, text)

    def struck_from(self, event: E) -> E:
        fields = _FREE_TEXT.get(type(event))
        if not fields:
            return event
        typed = ev.stated(event, *fields)
        return replace(event, **{field: self.strike(str(text)) for field, text in typed.items()})

    def _is_name(self, word: str) -> bool:
        return word != "name" and _folded(word) in self._words


def without_names(header: Header, entries: Iterable[Entry]) -> Incident:
    """The incident as if no name, family or note had been typed, so that no sheet need know."""
    every = list(entries)
    names = Names(every)
    return Incident(
        replace(header, name=names.strike(header.name)),
        (
            replace(entry, line="", events=tuple(_public(event, names) for event in entry.events))
            for entry in every
        ),
    )


def _public(event: ev.AnyEvent, names: Names) -> ev.AnyEvent:
    if isinstance(event, ev.Described):
        event = replace(event, name=UNSET, family=UNSET, notes=UNSET)
    return names.struck_from(event)


def _folded(word: str) -> str:
    """So that `nguyen`, typed in haste, is known for `Nguyễn`."""
    if word.isascii():
        return word.lower()
    letters = unicodedata.normalize("NFKD", word.casefold())
    return "".join(letter for letter in letters if not unicodedata.combining(letter))
